//! The parse result as API Elements, in Drafter's shape or in Crafter's.

mod api;
mod data;
mod http;
mod plain;
mod source_map;
mod syntax;

use std::io::{self, Write};

use crate::Document;
use crate::diagnostic::DiagnosticData;
use crate::dialect::Shape;
use crate::output::{Format, Output, Sink};
use crate::position::Offsets;
use crate::simd::ReadAhead;
use crate::syntax::Tree;

/// With `COMPACT`, an element is a tuple. Otherwise it is an object.
struct Writer<'a, 'w, const COMPACT: bool> {
    sink: Sink<'w>,
    document: &'w Document<'a>,
    tree: &'w Tree<'a>,
    shape: Shape,
    has_maps: bool,
    /// Whether the shortcuts of [`plain`] apply.
    is_plain: bool,
    nodes_ahead: ReadAhead,
    assets_ahead: ReadAhead,
    element_offsets: Offsets,
    annotation_offsets: Offsets,
}

impl Document<'_> {
    /// Writes the parse result as [API Elements](https://apielements.org), in the shape of the document's dialect.
    /// The output is buffered, so `out` need not be.
    ///
    /// # Errors
    ///
    /// The first error of `out`.
    pub fn write_elements(&self, out: &mut dyn Write, output: &Output) -> io::Result<()> {
        Sink::write(self.arena, out, output, |sink| match output.format {
            Format::Compact => Writer::<true>::new(sink, self, output).parse_result(),
            Format::Json | Format::Yaml => Writer::<false>::new(sink, self, output).parse_result(),
        })
    }
}

impl<'a, 'w, const COMPACT: bool> Writer<'a, 'w, COMPACT> {
    fn new(sink: Sink<'w>, document: &'w Document<'a>, output: &Output) -> Self {
        let rules = document.tree.rules;
        Self {
            sink,
            document,
            tree: document.tree,
            shape: rules.shape,
            has_maps: output.source_maps,
            is_plain: !COMPACT && !output.source_maps && rules.shape == Shape::Drafter,
            nodes_ahead: ReadAhead::new(),
            assets_ahead: ReadAhead::new(),
            element_offsets: output.offsets.unwrap_or(Offsets::Bytes),
            annotation_offsets: output.offsets.unwrap_or(rules.annotation_offsets),
        }
    }

    fn parse_result(mut self) -> Sink<'w> {
        let mut result = self.open("parseResult");
        self.content_list(&mut result);
        self.api(&self.document.api);
        for diagnostic in self.document.diagnostics {
            self.annotation(diagnostic);
            self.sink.flush_if_full();
        }
        self.close(result);
        self.sink
    }

    fn annotation(&mut self, diagnostic: &DiagnosticData<'a>) {
        let mut element = self.open("annotation");
        self.class(&mut element, diagnostic.rule.severity().name());
        if self.shape == Shape::Drafter {
            self.attribute(&mut element, "code");
            self.plain_number(diagnostic.rule.code() as usize);
        }
        self.annotation_map(&mut element, diagnostic.loc);
        self.content(&mut element);
        self.sink.string(&diagnostic.full_message());
        self.close(element);
    }
}
