//! The structure of a file and of the workspace: symbols, folds and links.

// The protocol's types have a field that is itself deprecated, and that must be filled in.
#![allow(deprecated)]

use std::collections::BTreeSet;

use crate::index::SymbolKind as Indexed;
use crate::tree::{Kind, Node};
use gen_lsp_types::{
    BaseSymbolInformation, DocumentLink, DocumentSymbol, FoldingRange, FoldingRangeKind, Location, Range,
    SymbolInformation, SymbolKind,
};

use crate::cli::lsp::file::File;
use crate::cli::lsp::message::{Answer, Params, answer};
use crate::cli::lsp::reading::{Part, bytes_of};
use crate::cli::lsp::session::Session;

/// The heading or the signature of a section, if it has one in this file.
pub fn first_line(section: Node<'_>) -> Option<Node<'_>> {
    section
        .children()
        .find(|child| !child.kind().is_space())
        .filter(|first| matches!(first.kind(), Kind::Heading | Kind::Signature))
}

/// Without the white space at its ends.
fn extent(node: Node<'_>, part: &Part<'_>) -> Range {
    let (start, text) = (bytes_of(node).start, node.text().trim_ascii_end());
    part.text.range(start + text.len() - text.trim_ascii_start().len()..start + text.len())
}

fn symbol_kind(kind: Kind) -> Option<SymbolKind> {
    Some(match kind {
        Kind::Group | Kind::SubGroup => SymbolKind::Namespace,
        Kind::DataStructures | Kind::SchemaStructures | Kind::Prototypes => SymbolKind::Module,
        Kind::Resource => SymbolKind::Class,
        Kind::Action => SymbolKind::Method,
        Kind::Request | Kind::Response | Kind::Message => SymbolKind::Event,
        Kind::NamedType | Kind::Attributes => SymbolKind::Struct,
        Kind::Model => SymbolKind::Object,
        Kind::Prototype => SymbolKind::Interface,
        Kind::Parameter => SymbolKind::Variable,
        Kind::Member => SymbolKind::Field,
        _ => return None,
    })
}

/// A section's name with its keyword, and as the detail what else its first line has of method, URI and type.
fn symbol(section: Node<'_>, part: &Part<'_>) -> Option<DocumentSymbol> {
    let (kind, line) = (symbol_kind(section.kind())?, first_line(section)?);
    let joined = |is_wanted: &dyn Fn(Kind) -> bool| {
        line.children().filter(|word| is_wanted(word.kind())).map(Node::text).collect::<Vec<_>>().join(" ")
    };
    let has_keyword = !matches!(section.kind(), Kind::Group | Kind::SubGroup | Kind::Message);
    let own = joined(&|kind| matches!(kind, Kind::Name | Kind::Status) || (has_keyword && kind == Kind::Keyword));
    let rest = joined(&|kind| matches!(kind, Kind::Method | Kind::Uri | Kind::MediaType | Kind::TypeDefinition));
    let fallback = joined(&|kind| matches!(kind, Kind::Value | Kind::Keyword));
    // Editors refuse a symbol whose name is blank.
    let name = [&own, &fallback, &rest].into_iter().find(|name| !name.trim().is_empty())?.clone();
    let selected = line.children().find(|word| word.kind() == Kind::Name).unwrap_or(line);
    Some(DocumentSymbol {
        detail: Some(rest).filter(|rest| !rest.is_empty() && *rest != name),
        name,
        kind,
        tags: None,
        deprecated: None,
        range: part.text.range(bytes_of(line).start..bytes_of(section).start + section.text().trim_ascii_end().len()),
        selection_range: extent(selected, part),
        children: None,
    })
}

fn symbols_in(parent: Node<'_>, part: &Part<'_>) -> Vec<DocumentSymbol> {
    let mut all = Vec::new();
    for node in parent.children().filter(|node| !matches!(node.kind(), Kind::Sample | Kind::Default)) {
        match symbol(node, part) {
            Some(symbol) => all.push(DocumentSymbol { children: Some(symbols_in(node, part)), ..symbol }),
            None => all.extend(symbols_in(node, part)),
        }
    }
    all
}

fn information(
    name: &str,
    kind: SymbolKind,
    container: Option<&str>,
    (file, range): (&File, Range),
) -> SymbolInformation {
    let container_name = container.map(str::to_owned);
    SymbolInformation {
        deprecated: None,
        location: Location { uri: file.uri.as_str().into(), range },
        base_symbol_information: BaseSymbolInformation { name: name.to_owned(), kind, tags: None, container_name },
    }
}

fn flatten(symbols: &[DocumentSymbol], container: Option<&str>, file: &File, all: &mut Vec<SymbolInformation>) {
    for symbol in symbols {
        all.push(information(&symbol.name, symbol.kind, container, (file, symbol.range)));
        flatten(symbol.children.as_deref().unwrap_or_default(), Some(&symbol.name), file, all);
    }
}

pub fn symbols(session: &Session, file: &File, _: Params) -> Answer {
    let found =
        session.find(file, |reading, part| Some(symbols_in(reading.document.tree_of(part.name)?.root(), part)))?;
    let Some(symbols) = found.as_deref().filter(|_| !session.client.takes_symbol_tree) else { return answer(&found) };
    let mut all = Vec::new();
    flatten(symbols, None, file, &mut all);
    answer(&all)
}

/// Whether the letters of `query` are in `text` in their order, in any case.
fn fits(query: &str, text: &str) -> bool {
    let mut letters = text.chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| wanted == ' ' || letters.any(|letter| letter == wanted))
}

pub fn workspace_symbols(session: &Session, query: &str) -> Answer {
    let (mut all, mut seen) = (Vec::new(), BTreeSet::new());
    for entry in session.blueprints.all_entries() {
        session.workspace.inspect(entry, |reading| {
            let symbols = reading.document.symbols();
            for symbol in &symbols {
                let kind = symbol_kind(match symbol.kind() {
                    Indexed::Group => Kind::Group,
                    Indexed::Resource => Kind::Resource,
                    Indexed::Action => Kind::Action,
                    Indexed::NamedType => Kind::NamedType,
                    Indexed::Model => Kind::Model,
                    Indexed::Prototype => Kind::Prototype,
                    Indexed::Message => Kind::Message,
                    _ => continue,
                });
                let (spelling, usage) = (symbol.spelling(), symbol.usage());
                let name = match symbol.kind() {
                    Indexed::Resource | Indexed::Action if usage.starts_with(spelling) => usage.to_owned(),
                    Indexed::Resource | Indexed::Action => format!("{spelling} [{usage}]"),
                    _ => spelling.to_owned(),
                };
                let Some(kind) = kind.filter(|_| !name.trim().is_empty() && fits(query, &name)) else { continue };
                let place = reading.place(symbol.location());
                if seen.insert((place.0.id.clone(), symbol.location().bytes().start, symbol.kind().name())) {
                    all.push(information(&name, kind, symbol.parent().map(|parent| symbols[parent].spelling()), place));
                }
            }
        })?;
    }
    answer(&all)
}

pub fn folds(session: &Session, file: &File, _: Params) -> Answer {
    answer(&session.find(file, |reading, part| {
        let (tree, mut all) = (reading.document.tree_of(part.name)?, Vec::<FoldingRange>::new());
        for node in tree.root().descendants().skip(1) {
            let kind = matches!(node.kind(), Kind::Comment | Kind::Ignored).then_some(FoldingRangeKind::Comment);
            let is_fenced = || node.children().any(|child| child.kind() == Kind::Fence);
            if kind.is_none() && first_line(node).is_none() && !is_fenced() {
                continue;
            }
            let Range { start, end } = extent(node, part);
            if start.line < end.line && all.last().is_none_or(|last| last.start_line != start.line) {
                all.push(FoldingRange { start_line: start.line, end_line: end.line, kind, ..FoldingRange::default() });
            }
        }
        Some(all).filter(|all| !all.is_empty())
    })?)
}

pub fn links(session: &Session, file: &File, _: Params) -> Answer {
    answer(&session.find(file, |reading, part| {
        let tree = reading.document.tree_of(part.name)?;
        let link = |node: Node<'_>| {
            let target = Some(reading.part_named(node.target()?).file.uri.as_str().into());
            let path = node.descendants().find(|word| word.kind() == Kind::Name).unwrap_or(node);
            let range = path.value_bytes().map_or_else(|| part.range_of(path), |bytes| part.text.range(bytes));
            Some(DocumentLink { range, target, tooltip: None, data: None })
        };
        Some(tree.root().descendants().filter_map(link).collect::<Vec<_>>())
    })?)
}
