//! What must hold for any input. This file stands alone, so that the fuzz target can use it too.

use apib::tokens::{Layout, Token};
use apib::tree::SyntaxTree;
use apib::{Arena, Dialect, Document, Input, MemoryLoader, Offsets, Options, Output, Severity};

/// Panics if an invariant of the tree, the token table, the symbol index or the repairs fails for `bytes`.
pub fn check(bytes: &[u8]) {
    let files = MemoryLoader::new()
        .file("body.json", "{\n  \"id\": 1\n}\n")
        .file("part.apib", "# Group Part\n## /part\n### GET\n+ Response 200\n    + Attributes (Note)\n");
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        let (arena, options) = (Arena::new(), Options::default().dialect(dialect));
        let document = apib::parse_input(&arena, Input::bytes(bytes).loader(&files), &options);
        let tree = document.tree();
        prints_back(&tree, bytes);
        children_tile_their_parent(&tree);
        tokens_are_linked(&document.tokens());
        tokens_cover_the_text(&document.tokens(), tree.root().text());
        symbols_are_ordered(&document);
        tree.write_json(&mut std::io::sink(), &Output::json()).unwrap();
        document.write_tokens(&mut std::io::sink(), Layout::Html, &Output::json()).unwrap();
        document.write_index(&mut std::io::sink(), Default::default(), &Output::json()).unwrap();

        let fixed = document.fix();
        assert_eq!(fixed.repairs() == 0, fixed.bytes() == bytes, "repairs are counted");
        if fixed.repairs() > 0 {
            let reread = apib::parse_input(&arena, Input::bytes(fixed.bytes()).loader(&files), &options);
            assert_eq!(reread.fix().bytes(), fixed.bytes(), "a second fix changes nothing");
            nothing_is_lost(&document, &reread);
        }
    }
}

fn prints_back(tree: &SyntaxTree<'_>, bytes: &[u8]) {
    let mut printed = Vec::new();
    tree.write_source(&mut printed).unwrap();
    assert_eq!(printed, bytes, "the tree prints its input");
    let leaves = tree.root().descendants().filter(|node| node.children().next().is_none());
    let joined: Vec<u8> = leaves.flat_map(|leaf| &bytes[leaf.bytes()]).copied().collect();
    assert_eq!(joined, bytes, "the leaves add up to the input");
}

fn children_tile_their_parent(tree: &SyntaxTree<'_>) {
    for node in tree.root().descendants() {
        assert!(!node.text().is_empty() || node.parent().is_none(), "{node:?} has text");
        let (mut byte, mut position) = (node.bytes().start, node.start());
        for child in node.children() {
            assert_eq!(child.parent().map(|parent| parent.id()), Some(node.id()));
            assert_eq!((child.bytes().start, child.start()), (byte, position), "{child:?} leaves no gap");
            (byte, position) = (child.bytes().end, child.end());
        }
        if node.children().next().is_some() {
            assert_eq!((byte, position), (node.bytes().end, node.end()), "the children fill {node:?}");
        } else if !node.bytes().is_empty() {
            assert_eq!(tree.node_at(node.bytes().end - 1).map(|found| found.id()), Some(node.id()));
            let chars = node.end().offset(Offsets::Chars) - position.offset(Offsets::Chars);
            assert_eq!(chars, node.text().chars().count());
        }
    }
}

fn tokens_are_linked(tokens: &[Token<'_>]) {
    let mut open: Vec<usize> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        assert_eq!(token.begin(), open.last().copied(), "token {index} points to the start around it");
        assert_eq!(token.stack() == "global", open.is_empty());
        if token.types() == "start" {
            open.push(index);
            continue;
        }
        assert_eq!(token.ender(), open.last().and_then(|start| tokens[*start].ender()));
        assert_eq!(token.ender() == Some(index), token.types() == "end", "an end, and only an end, is its own ender");
        if token.types() == "end" {
            open.pop();
        }
    }
    assert!(open.is_empty(), "every start has an end");
}

fn tokens_cover_the_text(tokens: &[Token<'_>], text: &str) {
    let is_space = |gap: &str| gap.trim_matches([' ', '\t', '\r', '\n']).is_empty();
    let mut at = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    for token in tokens {
        let gap = text[at..token.range().start].replace("\r\n", "\n");
        assert!(is_space(&gap), "{gap:?} is in no token");
        assert_eq!(token.lines(), usize::from(!gap.is_empty()) + gap.matches(['\r', '\n']).count());
        assert_eq!(token.text(), &text[token.range()]);
        at = token.range().end;
    }
    assert!(is_space(&text[at..]), "the end of the text is in no token");
}

fn symbols_are_ordered(document: &Document<'_>) {
    let symbols = document.symbols();
    let ids: std::collections::HashSet<_> = symbols.iter().map(|symbol| symbol.id()).collect();
    assert_eq!(ids.len(), symbols.len(), "ids are unique");
    assert!(symbols.iter().enumerate().all(|(index, symbol)| symbol.parent().is_none_or(|parent| parent < index)));
}

fn nothing_is_lost(before: &Document<'_>, after: &Document<'_>) {
    let errors = |document: &Document<'_>| document.diagnostics().filter(|d| d.severity() == Severity::Error).count();
    assert!(errors(after) <= errors(before), "a fix adds no error");
    let counts = |document: &Document<'_>| {
        let responses = document.symbols().iter().filter(|s| s.kind() == apib::index::SymbolKind::Response).count();
        [document.api().resources().count(), document.api().actions().count(), responses]
    };
    assert!(
        counts(before).into_iter().zip(counts(after)).all(|(before, after)| before <= after),
        "a fix loses nothing"
    );
}
