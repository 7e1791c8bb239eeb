//! The parse result as API Elements, in the [`Shape`] of the dialect.
//!
//! `inline(always)` marks the functions that pass a constant word or the state of an element on. As a group, they are
//! measured to matter.

mod api;
mod data;
mod http;
mod parameters;
mod source_map;
mod syntax;

use std::io::{self, Write};

use crate::diagnostic::DiagnosticData;
use crate::dialect::{InlineValues, Shape};
use crate::model::{Api, Category, Section};
use crate::output::{Format, Output, Sink};
use crate::position::Offsets;
use crate::simd::ReadAhead;
use crate::syntax::Tree;
use crate::{Arena, Document};
use syntax::Element;

impl Document<'_> {
    /// Writes the parse result as [API Elements](https://apielements.org), in the shape of the document's dialect.
    /// The output is buffered, so `out` need not be.
    ///
    /// # Errors
    ///
    /// The first error of `out`.
    pub fn write_elements(&self, out: &mut dyn Write, output: &Output) -> io::Result<()> {
        let mut result = ResultWriter::new(self.arena, out, output);
        if output.only_error
            && let Some(error) = self.diagnostics.iter().find(|found| found.rule.severity() == crate::Severity::Error)
        {
            result.open_without_api(self);
            result.annotations(self, &[*error]);
            return result.finish(self);
        }
        result.api(self);
        result.annotations(self, self.diagnostics);
        result.finish(self)
    }
}

/// Writes a parse result piece by piece. It keeps nothing of a document, so each call may bring another.
pub(crate) struct ResultWriter<'w> {
    sink: Sink<'w>,
    output: Output,
}

/// Calls a method of the [`Writer`] that suits the format.
macro_rules! in_format {
    ($result:ident, $document:ident, $method:ident($($argument:expr),*)) => {
        if $result.output.format == Format::Compact {
            Writer::<true>::new($result, $document).$method($($argument),*)
        } else {
            Writer::<false>::new($result, $document).$method($($argument),*)
        }
    };
}

impl<'w> ResultWriter<'w> {
    /// `arena` only lends its buffers.
    pub fn new(arena: &'w Arena, out: &'w mut dyn Write, output: &Output) -> Self {
        Self { sink: Sink::new(arena, out, output), output: *output }
    }

    /// Starts the result with the whole API.
    pub fn api(&mut self, document: &Document<'_>) {
        self.open_api(document, &document.api);
        for section in document.api.sections {
            if let Section::Category(category) = section {
                self.open_category(document, category);
                self.sections(document, category.sections);
                self.close_category(document);
            } else {
                self.sections(document, std::slice::from_ref(section));
            }
        }
        self.close_category(document);
    }

    /// Starts the result, and in it the API's category with its title, metadata and description.
    pub fn open_api<'a>(&mut self, document: &Document<'a>, api: &Api<'a>) {
        in_format!(self, document, open_api(api));
    }

    fn open_without_api(&mut self, document: &Document<'_>) {
        in_format!(self, document, open_result());
    }

    /// Starts a category, up to its first section.
    pub fn open_category<'a>(&mut self, document: &Document<'a>, category: &Category<'a>) {
        in_format!(self, document, open_category(category));
    }

    /// Adds sections to the innermost open category.
    pub fn sections<'a>(&mut self, document: &Document<'a>, sections: &[Section<'a>]) {
        in_format!(self, document, sections(sections));
        self.sink.forget_values();
    }

    /// Ends the innermost open category. The outermost is the API.
    pub fn close_category(&mut self, document: &Document<'_>) {
        in_format!(self, document, close(Element::ContentList));
    }

    /// These follow the API.
    pub fn annotations<'a>(&mut self, document: &Document<'a>, diagnostics: &[DiagnosticData<'a>]) {
        let mut message = String::new();
        for diagnostic in diagnostics {
            diagnostic.print_to(&mut message);
            in_format!(self, document, annotation(diagnostic, &message));
            self.sink.flush_if_full();
        }
    }

    pub fn has_failed(&self) -> bool {
        self.sink.has_failed()
    }

    /// Ends the result, and returns the first error of the writer.
    pub fn finish(mut self, document: &Document<'_>) -> io::Result<()> {
        // The result ends as a category does.
        self.close_category(document);
        self.sink.finish()
    }
}

/// Writes parts of one document. With `TUPLES`, an element is a tuple. Otherwise it is an object.
struct Writer<'a, 's, 'w, const TUPLES: bool> {
    sink: &'s mut Sink<'w>,
    document: &'s Document<'a>,
    tree: &'s Tree<'a>,
    shape: Shape,
    inline_values: InlineValues,
    has_maps: bool,
    nodes_ahead: ReadAhead,
    assets_ahead: ReadAhead,
    element_offsets: Offsets,
    annotation_offsets: Offsets,
}

impl<'a, 's, 'w, const TUPLES: bool> Writer<'a, 's, 'w, TUPLES> {
    fn new(result: &'s mut ResultWriter<'w>, document: &'s Document<'a>) -> Self {
        let rules = document.tree.rules;
        let output = result.output;
        Self {
            sink: &mut result.sink,
            document,
            tree: document.tree,
            shape: rules.shape,
            inline_values: rules.inline_values,
            has_maps: output.source_maps,
            nodes_ahead: ReadAhead::new(),
            assets_ahead: ReadAhead::new(),
            element_offsets: output.offsets.unwrap_or(Offsets::Bytes),
            annotation_offsets: output.offsets.unwrap_or(rules.annotation_offsets),
        }
    }

    fn annotation(&mut self, diagnostic: &DiagnosticData<'a>, message: &str) {
        let mut element = self.open("annotation");
        self.class(&mut element, diagnostic.rule.severity().name());
        if self.shape.annotation_codes {
            self.attribute(&mut element, "code");
            self.plain_number(diagnostic.rule.code() as usize);
        }
        self.annotation_map(&mut element, diagnostic.loc);
        self.close_with_text(element, message);
    }
}
