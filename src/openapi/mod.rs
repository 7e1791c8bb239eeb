//! The API as an OpenAPI document.
//!
//! [`paths`] sorts the actions by path and method, since OpenAPI has one place for what a blueprint may say many
//! times. The document then streams from the model. Only [`schema`] builds values, because alternatives have to be
//! compared and defaults checked. They are built for 3.1, and [`downgrade`] changes them on their way out.

mod content;
mod cookies;
mod descriptions;
mod downgrade;
mod editable;
mod examples;
mod form;
mod groups;
mod infer;
mod info;
mod messages;
mod names;
mod operation;
mod options;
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
use crate::json::{Json, Minifier};
use crate::output::{Output, Sink};
use crate::source::Loc;
use crate::syntax::BlockId;
use crate::{Diagnostic, Document};
use downgrade::Downgrade;
use groups::Groups;
use names::Names;
pub use options::{OpenApiOptions, OpenApiVersion};
use schema::Schemas;

struct Writer<'a, 'w> {
    sink: Sink<'w>,
    document: &'w Document<'a>,
    options: &'w OpenApiOptions,
    bump: &'a Bump,
    scratch: Bump,
    schemas: Schemas<'a>,
    operation_ids: Names<'a>,
    /// What `HOST` has in its query, and whether every host has it.
    host_query: Vec<(template::Variable<'a>, bool)>,
    inexact: downgrade::Inexact,
    /// Kept only for an editable document.
    routes: editable::Routes<'a>,
    /// The values of the `Authorization` headers so far.
    credentials: Groups<security::Scheme, &'a str>,
    /// Where the responses that have been written stand. Kept only if the blueprint has prototypes.
    written_responses: Option<ArenaSet<'a, Loc>>,
    /// The text of the body being written, and its block if it has one.
    body: String,
    loaded: Option<BlockId>,
    /// What the inference of a schema has found that text to be.
    verdict: Option<infer::Verdict>,
    joined_lines: Vec<u8>,
    minifier: Minifier,
}

impl<'a> Document<'a> {
    /// Writes the API as an OpenAPI 3.1 document, and returns a warning for each thing that OpenAPI cannot hold. Such
    /// things are kept under keys that start with `x-apib-`. A document with errors gives as much as could be read.
    ///
    /// Generated [`bodies`](crate::Options::bodies) become examples. Generated [`schemas`](crate::Options::schemas) are
    /// not used, so parsing without them saves time. The output is buffered, so `out` need not be.
    ///
    /// ```
    /// let text = "# Notes\n\n## LINK /notes\n\n+ Response 204\n";
    /// let arena = apib::Arena::new();
    /// let document = apib::parse(&arena, text, &apib::Options::default().schemas(false));
    /// let mut yaml = Vec::new();
    /// let warnings = document.write_openapi(&mut yaml, &apib::Output::yaml())?;
    /// assert!(yaml.starts_with(b"openapi: 3.1.0\n"));
    /// assert_eq!(warnings[0].rule(), apib::Rule::NotInOpenApi);
    /// assert_eq!(warnings[0].location().start().line(), 3);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first error of `out`.
    pub fn write_openapi(&self, out: &mut dyn Write, output: &Output) -> io::Result<Vec<Diagnostic<'a>>> {
        self.write_openapi_with(out, output, &OpenApiOptions::default())
    }

    /// The same, with a choice of version and of inferred schemas.
    ///
    /// ```
    /// let arena = apib::Arena::new();
    /// let document = apib::parse(&arena, "# Notes\n", &apib::Options::default());
    /// let options = apib::OpenApiOptions::default().version(apib::OpenApiVersion::V3_0).inferred_schemas(false);
    /// let mut json = Vec::new();
    /// document.write_openapi_with(&mut json, &apib::Output::json(), &options)?;
    /// assert!(json.starts_with(br#"{"openapi":"3.0.3","#));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first error of `out`, or [`OutOfMemory`](io::ErrorKind::OutOfMemory) if an
    /// [editable](OpenApiOptions::editable) document may pass the [limit](crate::Limits::memory).
    pub fn write_openapi_with(
        &self,
        out: &mut dyn Write,
        output: &Output,
        options: &OpenApiOptions,
    ) -> io::Result<Vec<Diagnostic<'a>>> {
        let (bump, sources) = (self.arena.bump(), self.tree.sources);
        let mut diagnostics = &[][..];
        let (mut draft, mut routes, json) = (editable::Draft::new(self), editable::Routes::default(), Output::json());
        let (target, form): (&mut dyn Write, _) = if options.editable { (&mut draft, &json) } else { (out, output) };
        Sink::write(self.arena, target, form, |sink| {
            let mut writer = Writer {
                sink: sink.readable(),
                document: self,
                options,
                bump,
                scratch: Bump::new(),
                loaded: None,
                verdict: None,
                joined_lines: Vec::new(),
                schemas: Schemas::new(self),
                operation_ids: Names::new(bump),
                host_query: Vec::new(),
                inexact: downgrade::Inexact::default(),
                routes: editable::Routes::default(),
                credentials: Groups::new(),
                written_responses: responses::prototypes(&self.api).next().map(|_| new_set(bump)),
                body: String::new(),
                minifier: Minifier::default(),
            };
            writer.item(Writer::root);
            diagnostics = writer.schemas.warnings.into_sorted(sources);
            routes = writer.routes;
            writer.sink
        })?;
        if options.editable {
            editable::write(self, draft, &routes, out, output)?;
        }
        Ok(diagnostics.iter().map(|diagnostic| Diagnostic::new(sources, *diagnostic)).collect())
    }

    /// The same, but it returns all that `apib openapi` shows: first the parser's diagnostics that
    /// [may change the contract](crate::Rule::may_change_contract), and then the converter's.
    ///
    /// # Errors
    ///
    /// The first error of `out`.
    pub fn convert_to_openapi(
        &self,
        out: &mut dyn Write,
        output: &Output,
        options: &OpenApiOptions,
    ) -> io::Result<Vec<Diagnostic<'a>>> {
        let of_parser = self.own_diagnostics().filter(|found| found.rule().may_change_contract());
        Ok(of_parser.chain(self.write_openapi_with(out, output, options)?).collect())
    }
}

impl<'a> Writer<'a, '_> {
    fn is_3_0(&self) -> bool {
        self.options.version == OpenApiVersion::V3_0
    }

    fn is_3_2(&self) -> bool {
        self.options.version == OpenApiVersion::V3_2
    }

    /// Lends an arena for what is dropped as soon as it is written.
    fn with_scratch<T>(&mut self, write: impl FnOnce(&mut Self, &Bump) -> T) -> T {
        let mut scratch = std::mem::take(&mut self.scratch);
        let result = write(self, &scratch);
        scratch.reset();
        self.scratch = scratch;
        result
    }

    /// Writes a schema that comes from `loc` in the form of the version.
    fn schema_field(&mut self, key: &str, schema: Json<'_>, loc: Loc) {
        if !self.is_3_0() {
            return self.named_field(key, schema);
        }
        let scratch = Bump::new();
        let schema = Downgrade::new(&scratch, &mut self.schemas, Some((loc, &mut self.inexact))).schema(schema);
        self.named_field(key, schema);
    }

    fn root(&mut self) {
        self.text("openapi", self.options.version.number());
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
                let (name, schema, loc) = writer.schemas.component(index);
                writer.schema_field(name, schema, loc);
                index += 1;
            }
        });
    }
}
