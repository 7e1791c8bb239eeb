//! Finds the symbols and their uses among the marks of the syntax tree.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{Symbol, SymbolKind};
use crate::blueprint::{Action, Resource};
use crate::source::Loc;
use crate::tree::{Kind, Mark, Outline, Subject, plain};
use crate::{Document, Location};

pub(super) fn symbols<'a>(document: &'a Document<'a>) -> Vec<Symbol<'a>> {
    let (tree, sources) = (document.tree, &document.tree.sources);
    let outline = Outline::new(document, tree.units.len());
    let mut symbols: Vec<Symbol<'a>> = Vec::new();
    let mut serials = vec![0; sources.files.len()];
    let mut uses: HashMap<(SymbolKind, &str), Vec<Location<'a>>> = HashMap::new();
    // Each symbol around the mark, with the first mark outside it.
    let mut open: Vec<(usize, u32)> = Vec::new();
    for (mark, index) in outline.marks.iter().zip(0..) {
        while open.pop_if(|(_, next)| *next <= index).is_some() {}
        let used = match mark.kind {
            Kind::TypeName => Some(SymbolKind::NamedType),
            Kind::PrototypeName => Some(SymbolKind::Prototype),
            _ => None,
        };
        if let Some(kind) = used {
            let name = plain(tree, text_of(&outline, mark));
            uses.entry((kind, name)).or_default().push(Location::new(sources, mark.span.into()));
        }
        let parent = open.last().map(|(symbol, _)| *symbol);
        let Some((kind, subject)) = subject_of(&outline, mark) else { continue };
        let words = words(&outline.marks, index as usize);
        let (spelling, comment) = name_and_description(subject, kind);
        let loc = name_loc(words, kind).unwrap_or(mark.span.into());
        let serial = &mut serials[sources.first_range(loc).file as usize];
        *serial += 1;
        let usage = match (subject, parent.map(|parent| symbols[parent].subject)) {
            (Subject::Resource(resource), _) => resource.frame.heading.uri.into(),
            (Subject::Action(action), Some(Subject::Resource(resource))) => {
                format!("{} {}", action.frame.heading.method, uri_of(action, resource)).into()
            }
            _ => signature(&outline, mark, words),
        };
        open.push((symbols.len(), mark.next));
        let (location, comment) = (Location::new(sources, loc), comment.trim_ascii());
        let references = Vec::new();
        symbols.push(Symbol { kind, spelling, location, serial: *serial, comment, usage, parent, references, subject });
    }
    // Of two definitions with one name, the first is the one that counts.
    for symbol in &mut symbols {
        symbol.references = uses.remove(&(symbol.kind, symbol.spelling)).unwrap_or_default();
    }
    symbols
}

pub(super) fn uri_of<'a>(action: &Action<'a>, resource: &Resource<'a>) -> &'a str {
    either(action.frame.heading.uri, resource.frame.heading.uri)
}

fn either<'a>(first: &'a str, second: &'a str) -> &'a str {
    if first.is_empty() { second } else { first }
}

fn text_of<'a>(outline: &Outline<'a>, mark: &Mark) -> &'a str {
    outline.tree.sources.slice(mark.span.start, mark.span.end)
}

fn subject_of<'a>(outline: &Outline<'a>, mark: &Mark) -> Option<(SymbolKind, Subject<'a>)> {
    let subject = outline.facts.subject(mark.block?)?;
    let kind = match (mark.kind, subject) {
        (Kind::Action, Subject::Resource(resource)) => {
            return Some((SymbolKind::Action, Subject::Action(resource.actions.first()?)));
        }
        (Kind::Attributes, Subject::Structure(structure)) if !structure.name.is_empty() => SymbolKind::NamedType,
        (Kind::NamedType, _) => SymbolKind::NamedType,
        (Kind::Group | Kind::SubGroup, _) => SymbolKind::Group,
        (Kind::Resource, _) => SymbolKind::Resource,
        (Kind::Action, _) => SymbolKind::Action,
        (Kind::Parameter, _) => SymbolKind::Parameter,
        (Kind::Request, _) => SymbolKind::Request,
        (Kind::Response, _) => SymbolKind::Response,
        (Kind::Member, _) => SymbolKind::Member,
        (Kind::Prototype, _) => SymbolKind::Prototype,
        (Kind::Message, _) => SymbolKind::Message,
        _ => return None,
    };
    Some((kind, subject))
}

/// The marks in the heading or the signature of a section, after its marker.
fn words(marks: &[Mark], section: usize) -> &[Mark] {
    let inside = section..marks[section].next as usize;
    let Some(line) = inside.into_iter().find(|index| marks[*index].kind.is_phrase()) else { return &[] };
    let words = &marks[line + 1..marks[line].next as usize];
    &words[words.iter().take_while(|word| word.kind == Kind::Marker).count()..]
}

fn name_loc(words: &[Mark], kind: SymbolKind) -> Option<Loc> {
    let is_name = |word: &&Mark| match word.kind {
        Kind::Name | Kind::Status => true,
        Kind::Uri => kind == SymbolKind::Resource,
        _ => false,
    };
    words.iter().find(is_name).or(words.first()).map(|word| word.span.into())
}

fn name_and_description<'a>(subject: Subject<'a>, kind: SymbolKind) -> (&'a str, &'a str) {
    let (frame, fallback) = match subject {
        Subject::Title | Subject::Metadata => return ("", ""),
        Subject::Structure(structure) => return (structure.name, structure.value.more.description.text),
        Subject::Parameter(parameter) => return (parameter.name, parameter.description.text),
        Subject::Property(property) => return (property.name, property.description.text),
        Subject::Payload(payload) => {
            let is_response = kind == SymbolKind::Response;
            return (if is_response { payload.status() } else { payload.name }, payload.description.text);
        }
        Subject::Item(item) => {
            let literal = item.literal.and_then(|literal| literal.scalar_text());
            return (literal.unwrap_or(item.type_name), item.more.description.text);
        }
        Subject::SchemaType(definition) => return (definition.frame.heading.text, definition.frame.description.text),
        Subject::Category(category) => (&category.frame, ""),
        Subject::Message(message) => (&message.frame, ""),
        Subject::Prototype(prototype) => (&prototype.frame, ""),
        Subject::Resource(resource) => (&resource.frame, resource.frame.heading.uri),
        Subject::Action(action) => (&action.frame, action.frame.heading.method),
    };
    (either(frame.heading.name, fallback), frame.description.text)
}

/// The heading of a section, or its signature up to the description.
fn signature<'a>(outline: &Outline<'a>, mark: &Mark, words: &[Mark]) -> Cow<'a, str> {
    let tree = outline.tree;
    let Some(block) = mark.block.map(|id| &tree.blocks[id as usize]) else { return "".into() };
    if block.is_heading() {
        return tree.heading(block).text.into();
    }
    let Some(description) = words.iter().find(|word| word.kind == Kind::Description) else {
        return tree.signature(block).into();
    };
    let text = tree.sources.slice(block.detail, description.span.start).trim_ascii_end();
    text.strip_suffix('-').or(text.strip_suffix("...")).unwrap_or(text).trim_ascii_end().into()
}
