//! The token table: the leaves of the syntax tree in a flat list, each linked to the structure that it is in.
//!
//! ```
//! use apib::tokens::Lexer;
//!
//! let arena = apib::Arena::new();
//! let document = apib::parse(&arena, "# GET /notes/{id}\n+ Response 204\n", &apib::Options::default());
//! let tokens = document.tokens();
//! let id = tokens.iter().find(|token| token.text() == "id").unwrap();
//! assert_eq!((id.lexer(), id.stack()), (Lexer::Uri, "expression"));
//! assert_eq!(tokens[id.ender().unwrap()].text(), "}");
//! ```

mod html;
mod table;

use std::io::{self, Write};
use std::ops::Range;

use crate::output::Sink;
use crate::{Document, Output};

#[cfg(doctest)]
#[doc = include_str!("../../docs/token-table.md")]
struct ReferencePage;

/// The language that read a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Lexer {
    /// Marks, bullets, fences, prose, comments, and bodies that are not JSON.
    Markdown,
    /// The sections of API Blueprint.
    Apib,
    /// Attributes and named types.
    Mson,
    /// URI templates.
    Uri,
    /// JSON bodies and schemas.
    Json,
}

impl Lexer {
    /// The name in the table, such as `mson`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Markdown => "markdown",
            Self::Apib => "apib",
            Self::Mson => "mson",
            Self::Uri => "uri",
            Self::Json => "json",
        }
    }
}

/// How [`Document::write_tokens`] lays the table out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// One object of seven parallel arrays.
    #[default]
    Arrays,
    /// One array, with an object for each token.
    Objects,
    /// A self-contained page, with the source beside the table.
    Html,
}

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    begin: Option<u32>,
    ender: Option<u32>,
    lexer: Lexer,
    lines: u32,
    stack: &'static str,
    text: &'a str,
    types: &'static str,
    start: u32,
}

impl<'a> Token<'a> {
    /// The index of the `start` token of the structure that this token is in or ends. None at the top level.
    pub fn begin(&self) -> Option<usize> {
        self.begin.map(|index| index as usize)
    }

    /// The index of the `end` token of the structure that this token is in, starts or ends. None at the top level.
    pub fn ender(&self) -> Option<usize> {
        self.ender.map(|index| index as usize)
    }

    /// The language that read the token.
    pub fn lexer(&self) -> Lexer {
        self.lexer
    }

    /// The white space before the token: 0 for none, else 1 and another for each line end.
    pub fn lines(&self) -> usize {
        self.lines as usize
    }

    /// The name of the structure at [`begin`](Self::begin), such as `response`, or `global`.
    pub fn stack(&self) -> &'static str {
        self.stack
    }

    /// The text as it is written: the `token` column. It is empty where a structure has no mark of its own.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The token's category, such as `start`, `end` or `keyword`.
    pub fn types(&self) -> &'static str {
        self.types
    }

    /// The range of bytes in the file's text, once decoded to UTF-8.
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.text.len()
    }
}

/// What one token has in one column.
enum Cell<'a> {
    Link(Option<usize>),
    Count(usize),
    Text(&'a str),
}

const COLUMNS: [&str; 7] = ["begin", "ender", "lexer", "lines", "stack", "token", "types"];

impl<'a> Token<'a> {
    fn cells(&self) -> [Cell<'a>; COLUMNS.len()] {
        [
            Cell::Link(self.begin()),
            Cell::Link(self.ender()),
            Cell::Text(self.lexer.name()),
            Cell::Count(self.lines()),
            Cell::Text(self.stack),
            Cell::Text(self.text),
            Cell::Text(self.types),
        ]
    }
}

impl Document<'_> {
    /// The tokens of the entry file, in order. All of its text but white space is in exactly one.
    pub fn tokens(&self) -> Vec<Token<'_>> {
        table::build(self, 0)
    }

    /// The tokens of one of the [`files`](Self::files), which are those of its [tree](Self::tree_of).
    pub fn tokens_of(&self, file: &str) -> Option<Vec<Token<'_>>> {
        Some(table::build(self, self.file_named(file)?))
    }

    /// Writes the token table. `output` says whether arrays and objects are JSON, indented JSON or YAML.
    ///
    /// # Errors
    ///
    /// The first error of `out`.
    pub fn write_tokens(&self, out: &mut dyn Write, layout: Layout, output: &Output) -> io::Result<()> {
        let (tokens, file) = (self.tokens(), &self.tree.sources.files[0]);
        let write = match layout {
            Layout::Arrays => write_arrays,
            Layout::Objects => write_objects,
            Layout::Html => return html::write(out, file.display_name, file.text, &tokens),
        };
        Sink::write(self.arena, out, output, |mut sink| {
            write(&mut sink, &tokens);
            sink
        })
    }
}

fn write_cell(sink: &mut Sink<'_>, cell: &Cell<'_>) {
    match cell {
        Cell::Link(None) => sink.decimal("-1"),
        Cell::Link(Some(number)) | Cell::Count(number) => sink.number(*number),
        Cell::Text(text) => sink.string(text),
    }
    sink.flush_if_full();
}

fn write_arrays(sink: &mut Sink<'_>, tokens: &[Token<'_>]) {
    sink.start_object();
    for (column, key) in COLUMNS.into_iter().enumerate() {
        sink.key(key);
        sink.start_array();
        tokens.iter().for_each(|token| write_cell(sink, &token.cells()[column]));
        sink.end_array();
    }
    sink.end_object();
}

fn write_objects(sink: &mut Sink<'_>, tokens: &[Token<'_>]) {
    sink.start_array();
    for token in tokens {
        sink.start_object();
        for (key, cell) in COLUMNS.into_iter().zip(token.cells()) {
            sink.key(key);
            write_cell(sink, &cell);
        }
        sink.end_object();
    }
    sink.end_array();
}
