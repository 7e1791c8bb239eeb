//! Finds the sections that a line stands in. The line itself may not parse yet, so the lines above it decide.

use std::ops::Range;

use super::Completion;
use crate::Document;
use crate::record::{Kind, Mark};
use crate::scan::{Line, LineKind, Scanner};
use crate::source::{FileId, Sources, Span};

/// How much deeper than its item a line is that is code.
const CODE_DEPTH: usize = 8;

pub(super) struct Place<'a, 'm> {
    pub document: &'a Document<'a>,
    pub marks: &'m [Mark<'a>],
    /// The sections around the line, as indices of marks, outermost first.
    pub sections: Vec<usize>,
    /// The line in the document's offsets.
    pub span: Span,
    pub kind: LineKind,
    /// The columns of indentation, with those of the directives that include the file.
    pub indent: usize,
    /// Whether the line is too deep to be an item of the innermost section.
    pub is_deep: bool,
    /// The line without its indentation, up to the place and from there on.
    pub before: &'a str,
    pub after: &'a str,
    pub byte: usize,
}

/// The line of `text` that has this byte, and where that starts.
fn line_at(text: &str, byte: usize) -> (usize, Option<Line>) {
    let start = text[..byte].rfind(['\r', '\n']).map_or(0, |found| found + 1);
    (start, Scanner::new(&text[start..]).next())
}

/// The document's offset for a byte of a file. Text that a directive takes out has none.
fn offset_of(sources: &Sources<'_>, file: FileId, byte: u32) -> Option<u32> {
    let source = &sources.files[file as usize];
    if source.text.is_empty() {
        return Some(source.included_at.end);
    }
    let own = || sources.segments.iter().filter(|segment| segment.verbatim && segment.origin.file == file);
    let holding = own().find(|segment| (segment.origin.start..segment.origin.end).contains(&byte));
    if let Some(segment) = holding {
        return Some(segment.start + byte - segment.origin.start);
    }
    // The empty line at the end comes after all that the file includes.
    let last = sources.segments.iter().rposition(|segment| segment.origin.file == file)?;
    let is_deeper = |other: FileId| sources.files[other as usize].depth > source.depth;
    let has_include_last = !sources.segments[last].verbatim;
    let nested = sources.segments[last + 1..].iter().take_while(|own| has_include_last && is_deeper(own.origin.file));
    let segment = nested.last().unwrap_or(&sources.segments[last]);
    (byte as usize == source.text.len()).then_some(segment.start + segment.text.len() as u32)
}

/// The indentation that a file gets from the directives that lead to it, and the offset at which its unit starts.
fn surroundings(document: &Document<'_>, mut file: FileId) -> (usize, u32) {
    let (sources, mut indent) = (document.tree.sources, 0);
    while document.tree.units.iter().all(|unit| unit.file != file) {
        let directive = sources.first_range(sources.files[file as usize].included_at);
        let text = sources.files[directive.file as usize].text;
        indent += line_at(text, directive.start as usize).1.map_or(0, |line| line.indent());
        file = directive.file;
    }
    let first = sources.segments.iter().find(|segment| segment.origin.file == file);
    (indent, first.map_or(u32::MAX, |segment| segment.start))
}

impl<'a, 'm> Place<'a, 'm> {
    /// Nothing in fenced code, in the indentation of text, or in what a directive takes out.
    pub fn find(document: &'a Document<'a>, marks: &'m [Mark<'a>], file: FileId, byte: usize) -> Option<Self> {
        let tree = document.tree;
        let text = tree.sources.files[file as usize].text;
        let (start, line) = text.is_char_boundary(byte).then(|| line_at(text, byte))?;
        let content = line.map_or(0..0, |line| line.content());
        let (before, after) = (text.get(start + content.start..byte), text.get(byte..start + content.end)?);
        let offset = offset_of(tree.sources, file, start as u32)?;
        let (outer_indent, unit_start) = surroundings(document, file);
        let mut place = Self {
            document,
            marks,
            sections: Vec::new(),
            span: Span { start: offset, end: offset + content.end as u32 },
            kind: line.map_or(LineKind::Blank, |line| line.kind()),
            indent: outer_indent + line.map_or(0, |line| line.indent()),
            is_deep: false,
            before: before.or(content.is_empty().then_some(""))?,
            after,
            byte,
        };
        let lines_above = &tree.lines[..tree.lines.partition_point(|line| line.start < offset)];
        if let Some(above) = lines_above.iter().rfind(|line| !line.is_blank()).filter(|line| line.start >= unit_start) {
            place.enter_sections(above)?;
        }
        Some(place)
    }

    fn enter_sections(&mut self, above: &Line) -> Option<()> {
        let tree = self.document.tree;
        let holds_above = |mark: &Mark<'_>| (mark.span.start..mark.span.end).contains(&above.text);
        let mut has_left_item = false;
        for (index, mark) in self.marks.iter().enumerate().filter(|(_, mark)| holds_above(mark)) {
            let Some(block) = mark.block.map(|id| &tree.blocks[id as usize]) else { continue };
            let first = tree.line(block.first_line);
            if mark.kind == Kind::Code && first.kind == LineKind::Fence {
                let closing = tree.lines.get(block.text_end_line as usize).filter(|line| line.kind == LineKind::Fence);
                if closing.is_none_or(|closing| closing.start >= self.span.start) {
                    return None;
                }
            }
            has_left_item |= block.is_item() && first.indent() >= self.indent;
            if mark.kind.is_section() && !has_left_item {
                self.is_deep = block.is_item() && self.indent >= first.indent() + CODE_DEPTH;
                self.sections.push(index);
            }
        }
        Some(())
    }

    /// The sections around the line, innermost first.
    pub fn outwards(&self) -> impl Iterator<Item = &'m Mark<'a>> {
        self.sections.iter().rev().map(|index| &self.marks[*index])
    }

    pub fn parent(&self) -> Kind {
        self.outwards().next().map_or(Kind::Document, |mark| mark.kind)
    }

    pub fn is_in(&self, kind: Kind) -> bool {
        self.outwards().any(|mark| mark.kind == kind)
    }

    /// Whether a mark starts on another line than this one.
    pub fn is_elsewhere(&self, mark: &Mark<'_>) -> bool {
        !(self.span.start..self.span.end).contains(&mark.span.start)
    }

    /// The range of a word of which `typed` stands before the place, with the rest of it.
    pub fn word(&self, typed: &str) -> Range<usize> {
        let rest = self.after.find([' ', '\t', ',', ':', ';', '(', ')', '[', ']']).unwrap_or(self.after.len());
        self.byte - typed.len()..self.byte + rest
    }

    /// A completion that puts its label in the place of that word.
    pub fn offer(&self, kind: Kind, label: &'a str, detail: &'a str, typed: &str) -> Completion<'a> {
        Completion { kind, label, detail, text: label.to_owned(), range: self.word(typed) }
    }
}
