//! Blocks by the original Markdown's rules, where each list level takes up to four columns.
//!
//! The lines are read once. [`Nesting`] tells which list item each belongs to, and this module which block. Indentation
//! counts from the margin of that item, and a line that falls short of the margin has none.

mod nesting;

use nesting::Nesting;

use super::blocks::BlockWriter;
use super::html::ClosedHtml;
use super::{Block, BlockKind, is_underline};
use crate::scan::{Line, LineKind};

const LEVEL: usize = 4;

struct FourSpace<'a, 'w, 'r> {
    writer: &'r mut BlockWriter<'a, 'w>,
    lines: &'w [Line],
    nesting: Nesting,
    html: ClosedHtml<'a>,
}

pub(super) fn read(writer: &mut BlockWriter<'_, '_>, first_line: usize) {
    let nesting = Nesting::new(writer, first_line);
    let html = ClosedHtml::new(writer.bump());
    let mut reader = FourSpace { lines: writer.lines, writer, nesting, html };
    while reader.nesting.at < reader.lines.len() && reader.writer.has_room(reader.nesting.at) {
        reader.block();
        reader.close_items();
    }
    reader.nesting.depth = 0;
    reader.close_items();
}

impl FourSpace<'_, '_, '_> {
    fn advance(&mut self) {
        self.nesting.advance(self.writer);
    }

    fn indent(&self, line: &Line) -> usize {
        line.indent().saturating_sub(self.nesting.margin())
    }

    /// Ends the items that do not hold the current line.
    fn close_items(&mut self) {
        while self.nesting.items.len() > self.nesting.depth
            && let Some(item) = self.nesting.items.pop()
        {
            self.writer.close_item(item.id, self.nesting.block_end());
        }
    }

    /// Reads the block that the current line starts. Of an item, that is the signature.
    fn block(&mut self) {
        let first = self.nesting.at;
        match self.opening() {
            Some(BlockKind::Item) => self.item(),
            Some(BlockKind::IndentedCode) => self.indented_code(),
            Some(BlockKind::FencedCode) => self.fenced_code(),
            Some(BlockKind::Heading) => self.heading(),
            Some(BlockKind::Quote) => self.quote(),
            Some(BlockKind::Html) => self.html(),
            Some(kind) => {
                self.advance();
                self.leaf(kind, first);
            }
            None => self.paragraph(),
        }
    }

    /// The block that the current line opens, unless it is plain text.
    ///
    /// A level of indentation makes code of any line. Headings and HTML allow none at all.
    #[inline(always)]
    fn opening(&mut self) -> Option<BlockKind> {
        let at = self.nesting.at;
        let line = &self.lines[at];
        let indent = self.indent(line);
        match line.kind {
            _ if indent >= LEVEL => Some(BlockKind::IndentedCode),
            _ if has_marker(self.writer, line) && !self.is_underline(at + 1) => Some(BlockKind::Item),
            LineKind::Heading if indent == 0 => Some(BlockKind::Heading),
            LineKind::Fence if fence_label(self.writer, line).is_some() => Some(BlockKind::FencedCode),
            LineKind::Html if indent == 0 && self.html_end().is_some() => Some(BlockKind::Html),
            LineKind::Quote => Some(BlockKind::Quote),
            LineKind::Rule => Some(BlockKind::Rule),
            _ => None,
        }
    }

    fn is_underline(&self, at: usize) -> bool {
        self.lines.get(at).is_some_and(|line| is_underline(self.writer.sources, line) && self.indent(line) == 0)
    }

    /// Adds a block with the lines from `first` to those above the current one.
    fn leaf(&mut self, kind: BlockKind, first: usize) {
        let block = Block::new(kind, self.nesting.margin(), first, self.nesting.text_end);
        self.writer.push_leaf(block, self.nesting.block_end());
    }

    /// A paragraph goes on to a blank line, an underline or another block. Code does not interrupt it, and neither does
    /// a number at the margin, since a sentence may wrap just before one.
    fn continues_paragraph(&mut self) -> bool {
        if !self.nesting.continues || self.nesting.is_after_blank() {
            return false;
        }
        let line = &self.lines[self.nesting.at];
        match line.kind {
            LineKind::Text => true,
            LineKind::Underline => self.indent(line) > 0,
            LineKind::Ordered if self.indent(line) == 0 => true,
            _ => matches!(self.opening(), None | Some(BlockKind::IndentedCode)),
        }
    }

    /// An underline makes a heading of the one line above it.
    fn paragraph(&mut self) {
        let first = self.nesting.at;
        self.advance();
        if self.is_underline(first + 1) {
            self.advance();
            return self.leaf(BlockKind::Heading, first);
        }
        while self.continues_paragraph() && !self.is_underline(self.nesting.at + 1) {
            self.advance();
        }
        self.leaf(BlockKind::Paragraph, first);
    }

    /// Opens an item. Its first paragraph is its signature.
    fn item(&mut self) {
        let first = self.nesting.at;
        let margin = self.nesting.margin();
        self.nesting.open(self.writer.next_id(), self.lines[first]);
        self.advance();
        while self.continues_paragraph() {
            self.advance();
        }
        let (_, role) = self.writer.open_item(first, self.nesting.text_end, margin, margin + LEVEL);
        let depth = self.nesting.items.len();
        self.nesting.items[depth - 1].role = role;
        if self.nesting.depth == depth && !self.writer.may_nest(depth, first) {
            while self.nesting.depth == depth {
                self.advance();
            }
        }
    }

    /// Marks with no text are no heading. They end the prose above them, or else stand as a rule.
    fn heading(&mut self) {
        let first = self.nesting.at;
        let text = self.writer.content(&self.lines[first]);
        self.advance();
        if text.bytes().rev().any(|byte| !matches!(byte, b'#' | b' ' | b'\t')) {
            self.leaf(BlockKind::Heading, first);
        } else if !self.writer.extend_prose(first, self.nesting.margin(), self.nesting.block_end()) {
            self.leaf(BlockKind::Rule, first);
        }
    }

    fn indented_code(&mut self) {
        let block = self.writer.indented_code(self.nesting.at, self.nesting.margin());
        self.nesting.go_to(self.writer, block.text_end_line as usize);
        self.writer.push_leaf(block, self.nesting.block_end());
    }

    /// Any fence line without a label closes a fence. One that is not closed ends with its item or file.
    fn fenced_code(&mut self) {
        let first = self.nesting.at;
        let margin = self.nesting.margin();
        self.advance();
        while self.nesting.continues {
            let at = self.nesting.at;
            let line = &self.lines[at];
            self.advance();
            if line.kind == LineKind::Fence && self.indent(line) < LEVEL && fence_label(self.writer, line) == Some("") {
                let block = Block { end_line: at as u32 + 1, ..Block::new(BlockKind::FencedCode, margin, first, at) };
                self.writer.push_leaf(block, self.nesting.block_end());
                return;
            }
        }
        let end = self.nesting.block_end();
        self.writer.push_leaf(Block::new(BlockKind::FencedCode, margin, first, end), end);
    }

    /// Only the first line of each paragraph in a quote needs a `>`.
    fn quote(&mut self) {
        let first = self.nesting.at;
        self.advance();
        while self.nesting.continues && (!self.nesting.is_after_blank() || self.opening() == Some(BlockKind::Quote)) {
            self.advance();
        }
        self.leaf(BlockKind::Quote, first);
    }

    fn html(&mut self) {
        let first = self.nesting.at;
        let end = self.html_end().unwrap_or(first + 1);
        while self.nesting.at < end {
            self.advance();
        }
        self.leaf(BlockKind::Html, first);
    }

    /// The line after the HTML block that opens at the current line, if it is closed inside the same item.
    #[cold]
    fn html_end(&mut self) -> Option<usize> {
        let within = self.nesting.at..self.nesting.run_end(self.writer);
        self.html.end(self.writer.sources, self.lines, within, self.nesting.margin())
    }
}

/// Whether a line starts with `+`, `-`, `*` or a number and a full stop, and then a space.
fn has_marker(writer: &BlockWriter<'_, '_>, line: &Line) -> bool {
    match line.kind {
        LineKind::Bullet => line.content().len() > 1,
        LineKind::Ordered => has_number_marker(writer.content(line)),
        _ => false,
    }
}

#[cold]
fn has_number_marker(text: &str) -> bool {
    let after_number = text.trim_start_matches(|c: char| c.is_ascii_digit());
    after_number.len() > 1 && after_number.starts_with('.')
}

/// What follows the backticks or tildes of a line. A fence has nothing there, one word, or one `{…}`.
fn fence_label<'a>(writer: &BlockWriter<'a, '_>, line: &Line) -> Option<&'a str> {
    let text = writer.content(line);
    let label = text.trim_start_matches(text.chars().next()?).trim_ascii();
    let is_one_piece =
        if label.starts_with('{') { label.find('}') == Some(label.len() - 1) } else { !label.contains([' ', '\t']) };
    is_one_piece.then_some(label)
}
