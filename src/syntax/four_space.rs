//! Blocks by the original Markdown's rules, where each list level takes up to four columns.
//!
//! The lines are read once. [`Nesting`] tells which list item each belongs to, and this module which block. Indentation
//! counts from the margin of that item, and a line that falls short of the margin has none.

mod asides;
mod bodies;
mod fence;
mod indentation;
mod loose_items;
mod nesting;

use nesting::Nesting;

use super::blocks::BlockWriter;
use super::html::ClosedHtml;
use super::{Block, BlockKind, Role, is_underline};
use crate::scan::{Line, LineKind};

const LEVEL: usize = 4;

struct FourSpace<'a, 'w, 'r> {
    writer: &'r mut BlockWriter<'a, 'w>,
    nesting: Nesting<'a>,
    html: ClosedHtml<'a>,
    /// The search for comments between sections, which runs ahead of the other, and the line that it has reached.
    comments: ClosedHtml<'a>,
    comments_end: usize,
    /// The lines that open or close a fence, found when first needed.
    fence_lines: Option<&'a [u32]>,
    /// The first line in the open top-level item that is nested by too few spaces for other parsers.
    shallow_line: Option<usize>,
}

#[inline(never)]
pub(super) fn read(writer: &mut BlockWriter<'_, '_>, first_line: usize) {
    let nesting = Nesting::new(writer, first_line);
    let (html, comments) = (ClosedHtml::new(writer.bump()), ClosedHtml::new(writer.bump()));
    let mut reader =
        FourSpace { writer, nesting, html, comments, comments_end: 0, fence_lines: None, shallow_line: None };
    while reader.nesting.at < reader.writer.lines.len() && reader.writer.has_room(reader.nesting.at) {
        reader.block();
        while reader.skip_aside() {}
        if reader.nesting.depth == 0 {
            reader.indent_section_if_meant();
        }
        reader.close_items();
    }
    reader.nesting.depth = 0;
    reader.close_items();
}

impl FourSpace<'_, '_, '_> {
    #[inline(always)]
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
            if self.nesting.items.is_empty()
                && let Some(at) = self.shallow_line.take()
            {
                self.report_two_space_nesting(at, item.id);
            }
        }
    }

    /// Reads the block that the current line starts. Of an item, that is the signature.
    fn block(&mut self) {
        let first = self.nesting.at;
        match self.opening() {
            Some(BlockKind::Item) => self.item(),
            Some(BlockKind::IndentedCode) if self.nesting.items.is_empty() && self.lift_section_if_meant() => {}
            Some(BlockKind::IndentedCode) if self.opens_deep_fence() => {}
            Some(BlockKind::IndentedCode) => self.indented_code(),
            Some(BlockKind::FencedCode) => self.fenced_code(),
            Some(BlockKind::Heading) => self.heading(),
            Some(BlockKind::Quote) => self.quote(),
            Some(BlockKind::Html) => self.html(),
            Some(kind) => {
                self.advance();
                self.leaf(kind, first);
            }
            None if self.add_space_if_meant() => {}
            None => self.paragraph(),
        }
    }

    /// The block that the current line opens, unless it is plain text.
    ///
    /// A level of indentation makes code of any line. Headings and HTML allow none at all.
    #[inline(always)]
    fn opening(&mut self) -> Option<BlockKind> {
        let at = self.nesting.at;
        let line = self.writer.lines[at];
        let indent = self.indent(&line);
        match line.kind {
            _ if indent >= LEVEL => Some(BlockKind::IndentedCode),
            _ if has_marker(self.writer, &line) && (!self.is_underline(at + 1) || self.is_section_above_rule(at)) => {
                Some(BlockKind::Item)
            }
            LineKind::Heading if indent == 0 => Some(BlockKind::Heading),
            LineKind::Fence if fence_label(self.writer, &line).is_some() => Some(BlockKind::FencedCode),
            LineKind::Html if indent == 0 && self.html_end().is_some() => Some(BlockKind::Html),
            LineKind::Quote => Some(BlockKind::Quote),
            LineKind::Rule => Some(BlockKind::Rule),
            _ => None,
        }
    }

    fn is_at(&self, kind: LineKind) -> bool {
        self.writer.lines.get(self.nesting.at).is_some_and(|line| line.kind == kind)
    }

    fn is_underline(&self, at: usize) -> bool {
        self.writer.lines.get(at).is_some_and(|line| is_underline(self.writer.sources, line) && self.indent(line) == 0)
    }

    /// Adds a block with the lines from `first` to those above the current one.
    #[inline(always)]
    fn leaf(&mut self, kind: BlockKind, first: usize) {
        let block = Block::new(kind, self.nesting.margin(), first, self.nesting.text_end);
        self.writer.push_leaf(block, self.nesting.block_end());
    }

    /// A paragraph goes on to a blank line, an underline or another block. Code does not interrupt it, and neither does
    /// a number at the margin, since a sentence may wrap just before one.
    #[inline(always)]
    fn continues_paragraph(&mut self) -> bool {
        if !self.nesting.continues || self.nesting.is_after_blank() {
            return false;
        }
        let line = &self.writer.lines[self.nesting.at];
        match line.kind {
            LineKind::Text => !self.add_space_if_meant(),
            LineKind::Underline => self.indent(line) > 0,
            LineKind::Ordered if self.indent(line) == 0 => true,
            _ => {
                !self.skip_aside()
                    && !self.opens_deep_fence()
                    && matches!(self.opening(), None | Some(BlockKind::IndentedCode))
            }
        }
    }

    #[inline(always)]
    fn opens_deep_fence(&mut self) -> bool {
        let line = &self.writer.lines[self.nesting.at];
        line.kind == LineKind::Fence && self.indent(line) >= LEVEL && self.lift_fence_if_meant()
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
        let line = self.writer.lines[first];
        let mut item = self.writer.item(first, margin, margin + LEVEL, true);
        if item.is_slip {
            item.role = self.loose_role(first);
            item.is_slip = item.role != Role::None;
        }
        if margin > 0 && self.is_moved_out(&line, item.role) {
            return;
        }
        self.nesting.open(self.writer.next_id(), first, line, item.role);
        self.advance();
        let is_deep_item = |next: &Line| next.kind == LineKind::Bullet && next.indent() >= margin + 2 * LEVEL;
        if self.writer.lines.get(self.nesting.at).is_some_and(is_deep_item) {
            self.lift_list_if_meant();
        } else if margin == 0 && item.role.is_payload() && self.nesting.depth == 0 && self.is_at(LineKind::Text) {
            self.indent_description_if_meant();
        }
        while self.continues_paragraph() {
            self.advance();
        }
        self.writer.open_item(item, self.nesting.text_end);
        let depth = self.nesting.items.len();
        if self.nesting.depth == depth && !self.writer.may_nest(depth, first) {
            while self.nesting.depth == depth {
                self.advance();
            }
        }
    }

    /// Marks with no text are no heading. They end the prose above them, or else stand as a rule.
    fn heading(&mut self) {
        let first = self.nesting.at;
        let text = self.writer.content(&self.writer.lines[first]);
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
        self.html.end(self.writer.sources, self.writer.lines, within, self.nesting.margin())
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
