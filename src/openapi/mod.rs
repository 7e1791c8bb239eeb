//! The API as an OpenAPI 3.1 document.
//!
//! [`paths`] sorts the actions by path and method, since OpenAPI has one place for what a blueprint may say many
//! times. The document then streams from the model. Only [`schema`] builds values, because alternatives have to be
//! compared and defaults checked.

mod content;
mod groups;
mod info;
mod messages;
mod minify;
mod names;
mod operation;
mod parameters;
mod paths;
mod responses;
mod schema;
mod security;
mod template;
mod warnings;

use std::io::{self, Write};

use bumpalo::Bump;

use crate::arena::{ArenaSet, new_set};
use crate::json::Json;
use crate::output::{Output, Sink};
use crate::simd::Snippet;
use crate::source::Loc;
use crate::{Diagnostic, Document};
use groups::{Groups, distinct};
use minify::Minifier;
use names::Names;
use schema::Schemas;

struct Writer<'a, 'w> {
    sink: Sink<'w>,
    document: &'w Document<'a>,
    bump: &'a Bump,
    schemas: Schemas<'a>,
    operation_ids: Names<'a>,
    /// The values of the `Authorization` headers so far.
    credentials: Groups<security::Scheme, &'a str>,
    /// Where the responses that have been written stand. Kept only if the blueprint has prototypes.
    written_responses: Option<ArenaSet<'a, Loc>>,
    /// The text of the body being written.
    body: String,
    minifier: Minifier,
}

impl<'a> Document<'a> {
    /// Writes the API as an OpenAPI 3.1 document, and returns a warning for each thing that OpenAPI cannot hold. Such
    /// things are kept under keys that start with `x-apib-`. A document with errors gives as much as could be read.
    ///
    /// Generated [`bodies`](Options::bodies) become examples. Generated [`schemas`](Options::schemas) are not used, so
    /// parsing without them saves time. The output is buffered, so `out` need not be.
    ///
    /// ```
    /// let text = "# Notes\n\n## LINK /notes\n\n+ Response 204\n";
    /// let arena = apib::Arena::new();
    /// let document = apib::parse(&arena, text, &apib::Options::default().schemas(false));
    /// let mut yaml = Vec::new();
    /// let warnings = document.write_openapi(&mut yaml, &apib::Output::yaml())?;
    /// assert!(yaml.starts_with(b"openapi: \"3.1.0\"\n"));
    /// assert_eq!(warnings[0].rule(), apib::Rule::NotInOpenApi);
    /// assert_eq!(warnings[0].location().start().line(), 3);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first error of `out`.
    pub fn write_openapi(&self, out: &mut dyn Write, output: &Output) -> io::Result<Vec<Diagnostic<'a>>> {
        let (bump, sources) = (self.arena.bump(), &self.tree.sources);
        let mut diagnostics = &[][..];
        Sink::write(self.arena, out, output, |sink| {
            let mut writer = Writer {
                sink,
                document: self,
                bump,
                schemas: Schemas::new(self),
                operation_ids: Names::new(bump),
                credentials: Groups::new(),
                written_responses: responses::prototypes(&self.api).next().map(|_| new_set(bump)),
                body: String::new(),
                minifier: Minifier::default(),
            };
            writer.root();
            diagnostics = writer.schemas.warnings.into_sorted(sources);
            writer.sink
        })?;
        Ok(diagnostics.iter().map(|diagnostic| Diagnostic::new(sources, *diagnostic)).collect())
    }
}

impl<'a> Writer<'a, '_> {
    fn root(&mut self) {
        self.sink.raw(r#"{"openapi":"3.1.0","#);
        self.info();
        self.servers();
        self.tags();
        self.paths();
        self.messages();
        // These come last, when all that the paths refer to is known.
        self.object("components", |writer| {
            writer.unused_prototypes();
            writer.component_schemas();
            writer.security_schemes();
        });
        self.sink.end(b'}');
    }

    fn component_schemas(&mut self) {
        if self.schemas.component_count() == 0 {
            return;
        }
        self.object("schemas", |writer| {
            // Building one may add others.
            let mut index = 0;
            while index < writer.schemas.component_count() && !writer.sink.has_failed() {
                let (name, schema) = writer.schemas.component(index);
                writer.name(name);
                writer.json(schema);
                index += 1;
            }
        });
    }

    /// One of OpenAPI's keys or of ours, which needs no escapes.
    #[inline(always)]
    fn key(&mut self, key: &'static str) {
        self.sink.raw("\"");
        self.sink.raw(key);
        self.sink.raw("\":");
    }

    /// A key that comes from the blueprint.
    #[inline(always)]
    fn name(&mut self, name: &str) {
        self.sink.between(&const { Snippet::of("\"") }, name, &const { Snippet::of("\":") });
    }

    #[inline(always)]
    fn object(&mut self, key: &'static str, write: impl FnOnce(&mut Self)) {
        self.key(key);
        self.item(write);
    }

    #[inline]
    fn named_object(&mut self, name: &str, write: impl FnOnce(&mut Self)) {
        self.name(name);
        self.item(write);
    }

    /// An object with no key before it.
    #[inline]
    fn item(&mut self, write: impl FnOnce(&mut Self)) {
        self.sink.raw("{");
        write(self);
        self.sink.end(b'}');
        self.sink.flush_if_full();
    }

    /// Writes nothing if there are no items.
    fn list<T>(&mut self, key: &'static str, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        let mut items = items.into_iter().peekable();
        if items.peek().is_some() {
            self.key(key);
            self.sink.raw("[");
            items.for_each(|item| write(self, item));
            self.sink.end(b']');
        }
    }

    /// Writes nothing if there are no entries.
    fn map<'k, T>(
        &mut self,
        key: &'static str,
        entries: impl IntoIterator<Item = (&'k str, T)>,
        mut write: impl FnMut(&mut Self, &'k str, T),
    ) {
        let mut entries = entries.into_iter().peekable();
        if entries.peek().is_some() {
            self.object(key, |writer| {
                entries.for_each(|(key, entry)| writer.named_object(key, |writer| write(writer, key, entry)))
            });
        }
    }

    /// Writes nothing if the text is empty.
    #[inline(always)]
    fn text(&mut self, key: &'static str, text: &str) {
        if !text.is_empty() {
            self.key(key);
            self.sink.string(text);
        }
    }

    fn texts<'t>(&mut self, key: &'static str, texts: impl IntoIterator<Item = &'t str>) {
        self.list(key, distinct(texts.into_iter().filter(|text| !text.is_empty())), |writer, text| {
            writer.sink.string(text)
        });
    }

    /// Joins the texts as paragraphs, each once. Returns whether there was any.
    fn description<'t>(&mut self, texts: impl IntoIterator<Item = &'t str>) -> bool {
        self.titled_description(texts.into_iter().map(|text| ("", text)))
    }

    /// The same, with a title in bold before each text that has one.
    fn titled_description<'t>(&mut self, parts: impl IntoIterator<Item = (&'t str, &'t str)>) -> bool {
        let parts = parts.into_iter().map(|(title, text)| (title, text.trim_ascii_end()));
        let parts = distinct(parts.filter(|part| *part != ("", "")));
        for (index, (title, text)) in parts.iter().enumerate() {
            self.sink.raw(if index == 0 { r#""description":""# } else { r"\n\n" });
            if !title.is_empty() {
                self.sink.raw("**");
                self.sink.escaped(title);
                self.sink.raw(if text.is_empty() { "**" } else { r"**\n\n" });
            }
            self.sink.escaped(text);
        }
        self.sink.raw(if parts.is_empty() { "" } else { "\"," });
        !parts.is_empty()
    }

    #[inline(always)]
    fn field(&mut self, key: &'static str, value: Json<'_>) {
        self.key(key);
        self.json(value);
    }

    fn json(&mut self, value: Json<'_>) {
        match value {
            Json::Object(object) => self.item(|writer| {
                for (name, own) in object.items {
                    writer.name(name);
                    if own.address() == 0 { writer.sink.scalar(*own) } else { writer.json(*own) }
                }
            }),
            Json::Array(_) => {
                self.sink.raw("[");
                value.items().iter().for_each(|item| self.json(*item));
                self.sink.end(b']');
            }
            _ => self.sink.scalar(value),
        }
    }
}
