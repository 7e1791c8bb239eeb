//! Diagnostics and places, as the library's users see them.

use std::fmt;
use std::ops::Range;

use super::edit::{Edit, edits_of};
use crate::diagnostic::DiagnosticData;
use crate::source::{FileRange, Loc, Sources};
use crate::{Position, Rule, Severity};

/// A range of one file.
#[derive(Clone, Copy)]
pub struct Location<'a> {
    pub(super) sources: &'a Sources<'a>,
    pub(crate) range: FileRange,
}

impl<'a> Location<'a> {
    /// What was not written down is placed at the start of the entry file.
    pub(crate) fn new(sources: &'a Sources<'a>, loc: Loc) -> Self {
        Self { sources, range: sources.first_range(loc) }
    }

    /// The file's name: that of the [`Input`](crate::Input), or for another file its path from the same place.
    pub fn file(&self) -> &'a str {
        self.sources.files[self.range.file as usize].display_name
    }

    /// The whole text of the file, decoded.
    pub fn file_text(&self) -> &'a str {
        self.sources.files[self.range.file as usize].text
    }

    /// The range of bytes in [`file_text`](Self::file_text).
    pub fn bytes(&self) -> Range<usize> {
        self.range.start as usize..self.range.end as usize
    }

    /// Where the range starts.
    pub fn start(&self) -> Position {
        self.sources.position(self.range.file, self.range.start)
    }

    /// Just after its last character.
    pub fn end(&self) -> Position {
        self.sources.position(self.range.file, self.range.end)
    }
}

/// `file:line:column`
impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = self.start();
        write!(f, "{}:{}:{}", self.file(), start.line(), start.column())
    }
}

impl fmt::Debug for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// An error or a warning.
#[derive(Clone, Copy)]
pub struct Diagnostic<'a> {
    sources: &'a Sources<'a>,
    pub(crate) data: DiagnosticData<'a>,
    severity: Severity,
    /// Where it is, instead of the place in `data`.
    range: Option<FileRange>,
}

impl<'a> Diagnostic<'a> {
    pub(crate) fn new(sources: &'a Sources<'a>, data: DiagnosticData<'a>) -> Self {
        Self { sources, data, severity: data.rule.severity(), range: None }
    }

    #[cfg(feature = "check")]
    pub(crate) fn judged(self, range: FileRange, severity: Severity) -> Self {
        Self { severity, range: Some(range), ..self }
    }

    /// The kind of problem.
    pub fn rule(&self) -> Rule {
        self.data.rule
    }

    /// Whether it is an error or a warning: as its rule says, unless a check denies the rule.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong. It may quote the input, control characters included, and its wording may change.
    pub fn message(&self) -> &'a str {
        self.data.message()
    }

    /// The message with the suggestion after it, as an annotation of the parse result has it.
    pub fn full_message(&self) -> std::borrow::Cow<'a, str> {
        let mut text = String::new();
        self.data.print_to(&mut text);
        text.into()
    }

    /// For an unknown name, the defined name that is nearest to it.
    pub fn suggestion(&self) -> Option<&'a str> {
        Some(self.data.suggestion?.meant)
    }

    /// The edits that make the problem go away, in order, if it has a fix. [`Document::fix`](crate::Document::fix)
    /// applies all that are safe.
    pub fn fix(&self) -> Option<Vec<Edit<'a>>> {
        edits_of(self.data.fix?, self.sources)
    }

    /// Where the problem is.
    pub fn location(&self) -> Location<'a> {
        match self.range {
            Some(range) => Location { sources: self.sources, range },
            None => Location::new(self.sources, self.data.loc),
        }
    }
}

/// `file:line:column: severity: message`
impl fmt::Display for Diagnostic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}: {}", self.location(), self.severity(), self.full_message())
    }
}

impl fmt::Debug for Diagnostic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
