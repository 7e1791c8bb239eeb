//! The symbol index as JSON.

use std::collections::HashMap;
use std::time::Duration;

use super::collect::uri_of;
use super::{Symbol, SymbolKind};
use crate::model::{Attrs, Entry, Frame, Parameter, Payload, TypeId, Value};
use crate::mson::Types;
use crate::output::Sink;
use crate::record::Subject;
use crate::{Document, Location};

struct Writer<'a, 'w> {
    document: &'a Document<'a>,
    types: &'a Types<'a>,
    symbols: &'a [Symbol<'a>],
    /// Where each named type and prototype is defined.
    definitions: HashMap<(SymbolKind, &'a str), Location<'a>>,
    sink: Sink<'w>,
}

/// `times` are those of parsing and of finding the symbols.
pub(super) fn write<'w>(
    document: &Document<'_>,
    types: &Types<'_>,
    symbols: &[Symbol<'_>],
    times: [Duration; 2],
    sink: Sink<'w>,
) -> Sink<'w> {
    let named =
        symbols.iter().rev().filter(|symbol| matches!(symbol.kind, SymbolKind::NamedType | SymbolKind::Prototype));
    let definitions = named.map(|symbol| ((symbol.kind, symbol.spelling), symbol.location)).collect();
    let mut writer = Writer { document, types, symbols, definitions, sink };
    writer.index(times);
    writer.sink
}

impl<'a> Writer<'a, '_> {
    fn text(&mut self, key: &'static str, text: &str) {
        self.sink.key(key);
        self.sink.string(text);
    }

    fn text_or_null(&mut self, key: &'static str, text: Option<&str>) {
        self.sink.key(key);
        match text.filter(|text| !text.is_empty()) {
            Some(text) => self.sink.string(text),
            None => self.sink.null(),
        }
    }

    fn flag(&mut self, key: &'static str, is_set: bool) {
        self.sink.key(key);
        self.sink.boolean(is_set);
    }

    fn list<T>(&mut self, key: &'static str, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        self.sink.key(key);
        self.sink.start_array();
        for item in items {
            if self.sink.has_failed() {
                break;
            }
            write(self, item);
            self.sink.flush_if_full();
        }
        self.sink.end_array();
    }

    fn objects<T>(
        &mut self,
        key: &'static str,
        items: impl IntoIterator<Item = T>,
        mut fields: impl FnMut(&mut Self, T),
    ) {
        self.list(key, items, |writer, item| {
            writer.sink.start_object();
            fields(writer, item);
            writer.sink.end_object();
        });
    }

    fn strings(&mut self, key: &'static str, items: impl IntoIterator<Item = impl ToString>) {
        self.list(key, items, |writer, item| writer.sink.string(&item.to_string()));
    }

    fn index(&mut self, times: [Duration; 2]) {
        let sources = self.document.tree.sources;
        self.sink.start_object();
        self.strings("errors", self.document.diagnostics());
        for (key, time) in ["time_parsing", "time_traversing"].into_iter().zip(times) {
            self.sink.key(key);
            self.sink.decimal(&format!("{:.6}", time.as_secs_f64()));
        }
        self.objects("includes", &sources.files[1..], |writer, file| {
            writer.text("file", file.display_name);
            writer.sink.key("depth");
            writer.sink.number(file.depth as usize);
            writer.text("included_at", &Location::new(sources, file.included_at).to_string());
        });
        self.objects("symbols", self.symbols, Self::symbol);
        self.sink.end_object();
    }

    fn symbol(&mut self, symbol: &'a Symbol<'a>) {
        let symbols = self.symbols;
        let parent_of = |symbol: &Symbol<'_>| symbol.parent.map(|parent| &symbols[parent]);
        let contexts: Vec<_> = std::iter::successors(parent_of(symbol), |context| parent_of(context)).collect();
        self.text("id", &symbol.id());
        self.text("spelling", symbol.spelling);
        self.text("kind", symbol.kind.name());
        self.text("parent_kind", contexts.first().map_or("(global)", |parent| parent.kind.name()));
        self.text("location", &symbol.location.to_string());
        self.text("comment", symbol.comment);
        self.text("usage", &symbol.usage);
        self.objects("hierarchy", contexts.iter().rev(), |writer, context| {
            writer.text("kind", context.kind.name());
            writer.text("location", &context.location.to_string());
            writer.text("spelling", context.spelling);
            writer.flag("transparent", context.kind == SymbolKind::Group);
        });
        self.details(symbol, contexts.first().map(|parent| parent.subject));
        if symbol.kind.has_uses() {
            self.strings("references", symbol.references());
        }
    }

    fn details(&mut self, symbol: &Symbol<'a>, parent: Option<Subject<'a>>) {
        match (symbol.subject, parent) {
            (Subject::Category(category), _) => self.prototypes("prototypes", &category.frame),
            (Subject::Prototype(prototype), _) => self.prototypes("parents", &prototype.frame),
            (Subject::Resource(resource), _) => {
                self.text("uri", resource.frame.heading.uri);
                self.prototypes("prototypes", &resource.frame);
            }
            (Subject::Action(action), Some(Subject::Resource(resource))) => {
                self.text("method", action.frame.heading.method);
                self.text("uri", uri_of(action, resource));
                self.text_or_null("relation", Some(action.relation.text));
                self.prototypes("prototypes", &action.frame);
            }
            (Subject::Parameter(parameter), _) => self.parameter(parameter),
            (Subject::Payload(payload), _) => {
                if symbol.kind == SymbolKind::Response {
                    self.text("status", payload.status());
                }
                self.text_or_null("media_type", Some(payload.content_type()));
                self.payload_type(payload);
            }
            (Subject::Message(message), _) => self.payload_type(&message.payload),
            (Subject::Structure(structure), _) => self.named_type(Some(structure.value)),
            (Subject::SchemaType(_), _) => self.named_type(None),
            (Subject::Property(property), _) => self.member(&property.value),
            (Subject::Item(item), _) => self.member(item),
            _ => {}
        }
    }

    /// Each name, with the place of its definition.
    fn links(&mut self, key: &'static str, kind: SymbolKind, names: impl Iterator<Item = &'a str>) {
        self.objects(key, names, |writer, name| {
            // An instance of a generic type is defined where that type is.
            let generic = name.split('(').next().unwrap_or(name);
            let place = [name, generic].into_iter().find_map(|name| writer.definitions.get(&(kind, name)));
            let place = place.map(Location::to_string);
            writer.text("spelling", name);
            writer.text_or_null("definition_location", place.as_deref());
        });
    }

    fn prototypes(&mut self, key: &'static str, frame: &Frame<'a>) {
        self.links(key, SymbolKind::Prototype, frame.heading.prototype_names());
    }

    fn parameter(&mut self, parameter: &Parameter<'a>) {
        self.text_or_null("type", Some(parameter.type_name));
        self.flag("required", !parameter.is_optional);
        self.text_or_null("example", Some(parameter.example.text));
        self.text_or_null("default", parameter.default.and_then(|default| default.literal?.scalar_text()));
        self.strings("values", parameter.members.unwrap_or_default().iter().map(|member| member.value));
    }

    fn payload_type(&mut self, payload: &Payload<'a>) {
        self.text_or_null("type", payload.attributes().map(|structure| structure.value.type_name));
    }

    /// A type under Schema Structures has no value.
    fn named_type(&mut self, value: Option<&Value<'a>>) {
        let types = self.types;
        self.text_or_null("base_type", value.map(|value| value.base.name()));
        // A chain can be as long as the document, and listing all of it for each link would take quadratic space.
        let ancestors = std::iter::successors(value.and_then(|value| value.named), |id: &TypeId| types[*id].parent);
        let ancestors = ancestors.take(self.document.options.limits.nesting.max(1));
        self.links("parents", SymbolKind::NamedType, ancestors.map(|id| types[id].name));
        let entries = value.iter().flat_map(|value| value.entries);
        let mixins = entries.filter_map(|entry| if let Entry::Mixin(mixin) = entry { Some(mixin.name) } else { None });
        self.links("mixins", SymbolKind::NamedType, mixins);
    }

    fn member(&mut self, value: &Value<'a>) {
        self.text("type", value.type_name);
        self.text("base_type", value.base.name());
        self.flag("required", value.attrs.has(Attrs::REQUIRED));
        self.flag("nullable", value.attrs.has(Attrs::NULLABLE));
        self.text_or_null("value", value.literal.and_then(|literal| literal.scalar_text()));
    }
}
