//! Finds the symbols and their uses in the record.

use std::borrow::Cow;
use std::collections::HashMap;

use super::{Symbol, SymbolKind};
use crate::model::{Action, Resource};
use crate::record::{Kind, Mark, Subject};
use crate::source::{Loc, Span};
use crate::syntax::Tree;
use crate::{Document, Location};

/// What a use refers to: a kind of symbol, its name, and for a parameter the symbol that has its URI.
pub(super) type Key<'a> = (SymbolKind, &'a str, Option<usize>);

struct Collector<'a, 'm> {
    tree: &'a Tree<'a>,
    marks: &'m [Mark<'a>],
    symbols: Vec<Symbol<'a>>,
    /// How many symbols each file has so far.
    serials: Vec<u32>,
    uses: HashMap<Key<'a>, Vec<Location<'a>>>,
    /// Each symbol around the mark being read.
    open: Vec<Open>,
}

#[derive(Clone, Copy)]
struct Open {
    symbol: usize,
    /// The first mark outside it.
    next: u32,
    /// The innermost symbol that has a URI, which may be this one.
    uri_owner: Option<usize>,
}

pub(super) fn symbols<'a>(document: &'a Document<'a>, marks: &[Mark<'a>]) -> Vec<Symbol<'a>> {
    let tree = document.tree;
    let serials = vec![0; tree.sources.files.len()];
    let mut collector = Collector { tree, marks, symbols: Vec::new(), serials, uses: HashMap::new(), open: Vec::new() };
    // The members of an example or of a model define nothing.
    let mut examples_end = 0;
    for (mark, index) in marks.iter().zip(0..) {
        while collector.open.pop_if(|open| open.next <= index).is_some() {}
        collector.add_use(mark);
        if index >= examples_end {
            collector.add_symbol(index as usize);
        }
        if matches!(mark.kind, Kind::Sample | Kind::Default | Kind::Model) {
            examples_end = examples_end.max(mark.next);
        }
    }
    collector.finish()
}

pub(super) fn uri_of<'a>(action: &Action<'a>, resource: &Resource<'a>) -> &'a str {
    either(action.frame.heading.uri, resource.frame.heading.uri)
}

fn either<'a>(first: &'a str, second: &'a str) -> &'a str {
    if first.is_empty() { second } else { first }
}

fn symbol_kind(mark: &Mark<'_>) -> Option<SymbolKind> {
    Some(match (mark.kind, mark.subject) {
        (_, Subject::None | Subject::Symbol(_)) => return None,
        (Kind::Attributes, Subject::Structure(structure)) if !structure.name.is_empty() => SymbolKind::NamedType,
        (Kind::NamedType, _) => SymbolKind::NamedType,
        (Kind::Group | Kind::SubGroup, _) => SymbolKind::Group,
        (Kind::Resource, _) => SymbolKind::Resource,
        (Kind::Action, _) => SymbolKind::Action,
        (Kind::Parameter, _) => SymbolKind::Parameter,
        (Kind::Request, _) => SymbolKind::Request,
        (Kind::Response, _) => SymbolKind::Response,
        (Kind::Model, _) => SymbolKind::Model,
        (Kind::Member, _) => SymbolKind::Member,
        (Kind::Prototype, _) => SymbolKind::Prototype,
        (Kind::Message, _) => SymbolKind::Message,
        _ => return None,
    })
}

impl<'a, 'm> Collector<'a, 'm> {
    fn location(&self, span: Span) -> Location<'a> {
        Location::new(self.tree.sources, Loc::from(span))
    }

    fn add_use(&mut self, mark: &Mark<'a>) {
        if let (Kind::Uri, Some(open)) = (mark.kind, self.open.last_mut()) {
            open.uri_owner = Some(open.symbol);
        }
        let Subject::Symbol(name) = mark.subject else { return };
        let key = match mark.kind {
            Kind::TypeName => (SymbolKind::NamedType, name, None),
            Kind::PrototypeName => (SymbolKind::Prototype, name, None),
            Kind::ModelName => (SymbolKind::Model, name, None),
            _ => (SymbolKind::Parameter, name, self.open.last().and_then(|open| open.uri_owner)),
        };
        let location = self.location(mark.span);
        self.uses.entry(key).or_default().push(location);
    }

    fn add_symbol(&mut self, index: usize) {
        let mark = &self.marks[index];
        let Some(kind) = symbol_kind(mark) else { return };
        let outer = self.open.last().copied();
        let parent = outer.map(|outer| &self.symbols[outer.symbol]);
        let words = self.words(index);
        let (spelling, comment) = name_and_description(mark.subject, kind);
        let is_name = |word: &&Mark<'a>| {
            matches!(word.kind, Kind::Name | Kind::Status) || (word.kind == Kind::Uri && kind == SymbolKind::Resource)
        };
        let location = match (words.iter().find(is_name), parent) {
            (Some(name), _) => self.location(name.span),
            // The Attributes and the Model of a resource have its name.
            (None, Some(parent)) if matches!(mark.kind, Kind::Attributes | Kind::Model) => parent.location,
            (None, _) => self.location(words.first().unwrap_or(mark).span),
        };
        let usage = match (mark.subject, parent.map(|parent| parent.subject)) {
            (Subject::Resource(resource), _) => resource.frame.heading.uri.into(),
            (Subject::Action(action), Some(Subject::Resource(resource))) => {
                format!("{} {}", action.frame.heading.method, uri_of(action, resource)).into()
            }
            _ => self.signature(mark, words),
        };
        let uri_owner = outer.and_then(|outer| outer.uri_owner);
        let serial = &mut self.serials[location.range.file as usize];
        *serial += 1;
        self.open.push(Open { symbol: self.symbols.len(), next: mark.next, uri_owner });
        self.symbols.push(Symbol {
            kind,
            spelling,
            location,
            serial: *serial,
            comment: comment.trim_ascii(),
            usage,
            parent: outer.map(|outer| outer.symbol),
            uri_owner: if kind == SymbolKind::Parameter { uri_owner } else { None },
            references: Default::default(),
            subject: mark.subject,
        });
    }

    /// Of two definitions with one name, the first is the one that counts. Several parameters may share a variable.
    fn finish(self) -> Vec<Symbol<'a>> {
        let mut uses: HashMap<_, std::rc::Rc<[_]>> =
            self.uses.into_iter().map(|(key, all)| (key, all.into())).collect();
        let mut symbols = self.symbols;
        for symbol in &mut symbols {
            let key = symbol.key();
            symbol.references =
                if symbol.kind == SymbolKind::Parameter { uses.get(&key).cloned() } else { uses.remove(&key) };
        }
        symbols
    }

    /// The marks in the heading or the signature of a section, after its marker.
    fn words(&self, section: usize) -> &'m [Mark<'a>] {
        let marks = self.marks;
        let mut inside = section..marks[section].next as usize;
        let Some(line) = inside.find(|index| marks[*index].kind.is_phrase()) else { return &[] };
        let words = &marks[line + 1..marks[line].next as usize];
        &words[words.iter().take_while(|word| word.kind == Kind::Marker).count()..]
    }

    /// The heading of a section, or its signature up to the description.
    fn signature(&self, mark: &Mark<'a>, words: &[Mark<'a>]) -> Cow<'a, str> {
        let tree = self.tree;
        let Some(block) = mark.block.map(|id| &tree.blocks[id as usize]) else { return "".into() };
        if block.is_heading() {
            return tree.heading(block).text.into();
        }
        let Some(description) = words.iter().position(|word| word.kind == Kind::Description) else {
            return tree.signature(block).into();
        };
        let end = words[..description].iter().map(|word| word.span.end).max();
        tree.sources.slice(block.detail, end.unwrap_or(block.detail)).into()
    }
}

fn name_and_description<'a>(subject: Subject<'a>, kind: SymbolKind) -> (&'a str, &'a str) {
    let (frame, fallback) = match subject {
        Subject::None | Subject::Symbol(_) => return ("", ""),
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
