//! The calls by which the parser says what it has read. White space and punctuation stay unmarked.

use std::ops::Range;

use super::{Kind, Recorder, Subject};
use crate::scan::LineKind;
use crate::source::Span;
use crate::syntax::signature::Signature;
use crate::syntax::slips::Corrected;
use crate::syntax::{Block, BlockKind, Cursor, offset_in};

impl<'a> Recorder<'a> {
    /// A list item, with its signature and all that it holds.
    #[inline]
    pub fn item(&self, kind: Kind, item: &Block, subject: Subject<'a>) {
        self.section(kind, item, item.end_line, subject);
    }

    /// A section that a heading or an item opens, and that ends before `end_line`.
    #[inline]
    pub fn section(&self, kind: Kind, first: &Block, end_line: u32, subject: Subject<'a>) {
        if self.is_on() {
            self.mark_section(kind, first, end_line, subject);
        }
    }

    /// An item or a heading that is only a keyword, and what it holds.
    #[inline]
    pub fn keyword_item(&self, kind: Kind, item: &Block) {
        if self.is_on() {
            self.mark_section(kind, item, item.end_line, Subject::None);
            self.mark_word(Kind::Keyword, item, self.tree.signature(item), Subject::None);
        }
    }

    /// A part of the first line of `block`.
    #[inline]
    pub fn word(&self, kind: Kind, block: &Block, text: &'a str) {
        if self.is_on() {
            self.mark_word(kind, block, text, Subject::None);
        }
    }

    /// A word that refers to the symbol with this `name`.
    pub fn reference(&self, kind: Kind, block: &Block, text: &'a str, name: &'a str) {
        if self.is_on() {
            self.mark_word(kind, block, text, Subject::Symbol(name));
        }
    }

    /// The parts of a signature whose meaning the lexer has settled. Its name is of the kind `name`.
    #[inline]
    pub fn signature(&self, name: Kind, block: &Block, signature: &Signature<'a>) {
        if self.is_on() {
            self.mark_word(name, block, signature.name, Subject::None);
            self.mark_word(Kind::TypeDefinition, block, signature.definition, Subject::None);
            self.mark_word(Kind::Description, block, signature.description, Subject::None);
        }
    }

    /// Whole lines, less the blank ones at their end.
    #[inline]
    pub fn lines(&self, kind: Kind, lines: Range<u32>) {
        if self.is_on() {
            self.push(kind, self.span_of_lines(lines), None, Subject::None);
        }
    }

    /// A run of blocks that is a description.
    #[inline]
    pub fn description(&self, blocks: Cursor<'_>) {
        if self.is_on() {
            self.mark_description(blocks);
        }
    }

    /// A code block, or a block that is read as one.
    #[inline]
    pub fn code(&self, block: &Block) {
        if self.is_on() {
            let span = self.span_of_lines(block.first_line..block.end_line);
            self.push(Kind::Code, span, Some(self.tree.id_of(block)), Subject::None);
            self.fences(block);
        }
    }

    /// The opening and the closing line of a block, if it is fenced.
    pub fn fences(&self, block: &Block) {
        if self.is_on() && block.kind == BlockKind::FencedCode {
            for at in [block.first_line, block.text_end_line] {
                if at < block.end_line && self.tree.line(at).kind == LineKind::Fence {
                    self.line(Kind::Fence, at);
                }
            }
        }
    }

    /// All of one line but the white space around it.
    pub fn line(&self, kind: Kind, at: u32) {
        self.word_in_line(kind, at, self.tree.content(self.tree.line(at)), Subject::None);
    }

    /// A line of the form `name: value`.
    #[inline]
    pub fn pair(&self, kind: Kind, at: u32, name: &'a str, value: &'a str) {
        if self.is_on() {
            self.lines(kind, at..at + 1);
            self.word_in_line(Kind::Name, at, name, Subject::None);
            self.word_in_line(Kind::Value, at, value, Subject::None);
        }
    }

    /// Says that the parser reads `read` in place of `written`, which has backslashes.
    #[cold]
    pub fn unescaped(&self, written: &'a str, read: &'a str) {
        if self.is_listening && read.len() != written.len() {
            self.copies.borrow_mut().add_unescaped(written, read);
        }
    }

    /// Says that the parser reads a text as it should have been spelt.
    pub fn corrected(&self, corrected: Corrected<'a>) {
        if self.is_listening {
            self.copies.borrow_mut().add_corrected(corrected);
        }
    }

    #[cold]
    pub fn word_in_line(&self, kind: Kind, at: u32, text: &'a str, subject: Subject<'a>) {
        let line = self.tree.line(at);
        let text = self.copies.borrow().written(text.trim_ascii());
        if self.is_on()
            && let Some(offset) = offset_in(self.tree.content(line), text)
        {
            let start = line.text + offset as u32;
            self.push(kind, Span { start, end: start + text.len() as u32 }, None, subject);
        }
    }

    #[cold]
    fn mark_word(&self, kind: Kind, block: &Block, text: &'a str, subject: Subject<'a>) {
        if block.is_heading() && block.margin == 0 && self.tree.rules.inline_markdown {
            self.unescaped(self.tree.written_heading(block), self.tree.heading(block).text);
        }
        self.word_in_line(kind, block.first_line, text, subject);
    }

    #[cold]
    fn mark_section(&self, kind: Kind, first: &Block, end_line: u32, subject: Subject<'a>) {
        self.push(kind, self.span_of_lines(first.first_line..end_line), Some(self.tree.id_of(first)), subject);
        if first.is_heading() {
            return self.heading(first);
        }
        let line = self.tree.line(first.first_line);
        self.line(Kind::Signature, first.first_line);
        self.mark_word(Kind::Marker, first, self.tree.sources.slice(line.text, first.detail), Subject::None);
    }

    /// A heading and its marks.
    pub fn heading(&self, heading: &Block) {
        if !self.is_on() {
            return;
        }
        let tree = self.tree;
        let (first, last) = (tree.line(heading.first_line), tree.line(heading.text_end_line - 1));
        let end = last.text + tree.content(last).trim_ascii_end().len() as u32;
        self.push(Kind::Heading, Span { start: first.text, end }, None, Subject::None);
        let (line, text) = (tree.content(first), tree.written_heading(heading));
        if heading.has_more_lines() {
            self.line(Kind::Marker, heading.text_end_line - 1);
        } else if let Some(start) = offset_in(line, text) {
            self.word(Kind::Marker, heading, &line[..start]);
            self.word(Kind::Marker, heading, &line[start + text.len()..]);
        }
    }

    #[cold]
    fn mark_description(&self, blocks: Cursor<'_>) {
        let (Some(first), Some(last)) = (blocks.peek(), blocks.last()) else { return };
        self.lines(Kind::Description, first.first_line..last.end_line);
        for block in blocks {
            if block.is_code() {
                self.code(block);
            }
        }
    }

    #[cold]
    fn span_of_lines(&self, lines: Range<u32>) -> Span {
        let lines = &self.tree.lines[lines.start as usize..lines.end.max(lines.start) as usize];
        match lines.iter().rfind(|line| !line.is_blank()) {
            Some(last) => Span { start: lines[0].start, end: last.next() },
            None => Span::default(),
        }
    }
}
