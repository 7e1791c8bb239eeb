//! Turns the syntax tree into tokens, and links them.

use std::ops::Range;

use super::{Lexer, Token};
use crate::Document;
use crate::json;
use crate::source::FileId;
use crate::tree::{Kind, Node};

/// A structure whose end has not been reached.
struct Open {
    start: u32,
    name: &'static str,
    /// The bracket that ends it. A section has none.
    closer: Option<&'static str>,
}

struct Table<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    open: Vec<Open>,
    /// The end of the last token.
    at: usize,
    /// A section that starts with the next token.
    pending: Option<(&'static str, Lexer)>,
    /// Whether the payload being read has a JSON media type, if it has any.
    is_json: Option<bool>,
}

pub(super) fn build<'a>(document: &'a Document<'a>, file: FileId) -> Vec<Token<'a>> {
    let text = document.tree.sources.files[file as usize].text;
    let at = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    let mut table = Table { text, tokens: Vec::new(), open: Vec::new(), at, pending: None, is_json: None };
    document.tree_at(file).root().children().for_each(|node| table.node(node, Lexer::Apib));
    let mut tokens = table.tokens;
    for index in 0..tokens.len() {
        let Token { begin, ender, .. } = tokens[index];
        tokens[index].ender = ender.or_else(|| tokens[begin? as usize].ender);
    }
    tokens
}

impl Table<'_> {
    /// `lexer` is the language of the node's parent.
    fn node(&mut self, node: Node<'_>, lexer: Lexer) {
        let kind = node.kind();
        if node.is_leaf() {
            return self.leaf(node, lexer);
        }
        let lexer = match kind {
            Kind::Attributes | Kind::NamedType => Lexer::Mson,
            Kind::Description | Kind::Error => Lexer::Markdown,
            Kind::Uri => Lexer::Uri,
            Kind::Body | Kind::Schema => Lexer::Apib,
            _ => lexer,
        };
        let is_line = kind.is_phrase() || matches!(kind, Kind::Metadata | Kind::Header);
        let is_section = !is_line && !matches!(kind, Kind::Description | Kind::Code | Kind::Error);
        if matches!(kind, Kind::Request | Kind::Response | Kind::Model | Kind::Message | Kind::NamedType) {
            self.is_json = None;
        }
        if kind == Kind::Header && node.text().trim_ascii_start().to_ascii_lowercase().starts_with("content-type") {
            self.is_json = Some(node.text().contains("json"));
        }
        if is_section || is_line {
            self.start_pending_unless(is_line);
        }
        let depth = self.open.len() + usize::from(self.pending.is_some() && !is_section);
        if is_section {
            self.pending = Some((kind.name(), lexer));
        }
        let code_lexer = if self.holds_json(node) { Lexer::Json } else { Lexer::Markdown };
        for child in node.children() {
            let is_code = child.kind() == Kind::Code;
            self.node(child, if is_code { code_lexer } else { lexer });
        }
        // Brackets that are left open end with their line or their section. JSON goes on from block to block.
        if is_section || is_line {
            self.start_pending_unless(false);
            while self.open.len() > depth {
                let start = self.open.last().map_or(0, |open| open.start as usize);
                let is_own = is_section && self.open.len() == depth + 1;
                self.end(self.at..self.at, if is_own { lexer } else { self.tokens[start].lexer });
            }
        }
    }

    fn holds_json(&self, node: Node<'_>) -> bool {
        let first_text = || {
            let mut leaves = node.children().filter(|child| child.kind() == Kind::Code).flat_map(Node::children);
            leaves.find(|leaf| leaf.kind() == Kind::Text).map_or("", Node::text)
        };
        match node.kind() {
            Kind::Body => self.is_json.unwrap_or_else(|| first_text().starts_with(['{', '['])),
            Kind::Schema => first_text().starts_with('{'),
            _ => false,
        }
    }

    fn leaf(&mut self, node: Node<'_>, lexer: Lexer) {
        let (kind, range) = (node.kind(), node.text_range());
        if kind.is_space() {
            return;
        }
        if let Some((name, _)) = self.pending.take_if(|_| kind == Kind::Marker) {
            return self.start(range, Lexer::Markdown, name, None);
        }
        self.start_pending_unless(false);
        if kind == Kind::MediaType {
            self.is_json = Some(node.text().contains("json"));
        }
        let opens = |section| node.parent().and_then(Node::parent).is_some_and(|owner| owner.kind() == section);
        let is_definition = || node.parent().is_some_and(|parent| parent.kind() == Kind::TypeDefinition);
        match (kind, node.text()) {
            (Kind::Text, _) if lexer == Lexer::Json => self.json_line(range),
            (Kind::Punctuation, "{") if lexer == Lexer::Uri => self.start(range, lexer, "expression", Some("}")),
            (Kind::Punctuation, "(") if is_definition() => self.start(range, lexer, "type_definition", Some(")")),
            (Kind::Punctuation, "[") if is_definition() => self.start(range, lexer, "type_list", Some("]")),
            (Kind::Punctuation, _) => self.end_or(range, lexer, kind.name()),
            (Kind::Marker | Kind::Fence | Kind::Comment | Kind::Error, _) => {
                self.push(range, Lexer::Markdown, kind.name())
            }
            (Kind::Ignored, _) => self.push(range, Lexer::Apib, "ignore"),
            (Kind::Include, _) => self.push(range, Lexer::Apib, kind.name()),
            (Kind::Keyword, _) if opens(Kind::Attributes) => self.push(range, Lexer::Apib, kind.name()),
            _ => self.push(range, lexer, kind.name()),
        }
    }

    /// Gives a section that has no marker an empty start, unless a marker `may_follow`.
    fn start_pending_unless(&mut self, may_follow: bool) {
        if let Some((name, lexer)) = self.pending.take_if(|_| !may_follow) {
            self.start(self.at..self.at, lexer, name, None);
        }
    }

    fn push(&mut self, range: Range<usize>, lexer: Lexer, types: &'static str) {
        let space = &self.text[self.at..range.start];
        let line_ends = space.matches(['\r', '\n']).count() - space.matches("\r\n").count();
        self.tokens.push(Token {
            begin: self.open.last().map(|open| open.start),
            ender: None,
            lexer,
            lines: (usize::from(!space.is_empty()) + line_ends) as u32,
            stack: self.open.last().map_or("global", |open| open.name),
            text: &self.text[range.clone()],
            types,
            start: range.start as u32,
        });
        self.at = range.end;
    }

    fn start(&mut self, range: Range<usize>, lexer: Lexer, name: &'static str, closer: Option<&'static str>) {
        self.push(range, lexer, "start");
        self.open.push(Open { start: self.tokens.len() as u32 - 1, name, closer });
    }

    fn end(&mut self, range: Range<usize>, lexer: Lexer) {
        self.push(range, lexer, "end");
        if let Some(open) = self.open.pop() {
            self.tokens[open.start as usize].ender = Some(self.tokens.len() as u32 - 1);
        }
    }

    /// Ends the innermost structure if the token is its closing bracket.
    fn end_or(&mut self, range: Range<usize>, lexer: Lexer, types: &'static str) {
        match self.open.last().is_some_and(|open| open.closer == Some(&self.text[range.clone()])) {
            true => self.end(range, lexer),
            false => self.push(range, lexer, types),
        }
    }

    /// Reads one line of JSON, which need not be valid.
    fn json_line(&mut self, line: Range<usize>) {
        let text = &self.text[..line.end];
        let mut at = json::skip_space(text, line.start);
        while let Some((token, end)) = json::token_at(text, at) {
            let range = at..end;
            at = json::skip_space(text, end);
            match token {
                json::Token::Punctuation(b'{') => self.start(range, Lexer::Json, "object", Some("}")),
                json::Token::Punctuation(b'[') => self.start(range, Lexer::Json, "array", Some("]")),
                json::Token::Punctuation(_) => self.end_or(range, Lexer::Json, "punctuation"),
                json::Token::String(_) if text[at..].starts_with(':') => self.push(range, Lexer::Json, "key"),
                json::Token::String(_) => self.push(range, Lexer::Json, "string"),
                json::Token::Number => self.push(range, Lexer::Json, "number"),
                json::Token::Bool(_) => self.push(range, Lexer::Json, "boolean"),
                json::Token::Null => self.push(range, Lexer::Json, "null"),
                json::Token::Word => self.push(range, Lexer::Json, "text"),
            }
        }
    }
}
