//! The API as an OpenAPI 3.1 document.
//!
//! [`paths`] sorts the actions by path and method, since OpenAPI has one place for what a blueprint may say many
//! times. The document then streams from the model. Only [`schema`] builds values, because alternatives have to be
//! compared and defaults checked.

mod content;
mod groups;
mod info;
mod messages;
mod names;
mod operation;
mod parameters;
mod paths;
mod responses;
mod schema;
mod security;
mod template;
mod warnings;
mod write;

use std::io::{self, Write};

use bumpalo::Bump;

use crate::arena::{ArenaSet, new_set};
use crate::json::Minifier;
use crate::output::{Output, Sink};
use crate::source::Loc;
use crate::{Diagnostic, Document};
use groups::Groups;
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
            writer.item(Writer::root);
            diagnostics = writer.schemas.warnings.into_sorted(sources);
            writer.sink
        })?;
        Ok(diagnostics.iter().map(|diagnostic| Diagnostic::new(sources, *diagnostic)).collect())
    }
}

impl<'a> Writer<'a, '_> {
    fn root(&mut self) {
        self.text("openapi", "3.1.0");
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
                writer.named_field(name, schema);
                index += 1;
            }
        });
    }
}
