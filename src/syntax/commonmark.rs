//! Blocks by CommonMark's rules: an item holds the lines that are indented as far as its own text.

use smallvec::SmallVec;

use super::blocks::BlockWriter;
use super::html::OpenHtml;
use super::{Block, BlockKind, is_underline, skip_blank_lines};
use crate::scan::{Line, LineKind};

/// Columns beyond the margin that make a line code.
const CODE_INDENT: usize = 4;
const MAX_MARKER_DIGITS: usize = 9;

/// The margin of the file and of each open item, outermost first.
type Margins = SmallVec<[usize; 16]>;

fn innermost(margins: &Margins) -> usize {
    margins.last().copied().unwrap_or(0)
}

pub(super) fn read(writer: &mut BlockWriter<'_, '_>, first_line: usize) {
    writer.commonmark_blocks(first_line, &mut Margins::from_slice(&[0]));
}

impl BlockWriter<'_, '_> {
    /// Reads blocks until a line falls short of the margin, and returns that line.
    fn commonmark_blocks(&mut self, from: usize, margins: &mut Margins) -> usize {
        let (margin, end) = (innermost(margins), self.lines.len());
        let mut at = skip_blank_lines(self.lines, from, end);
        while at < end && self.lines[at].indent() >= margin && self.has_room(at) {
            let line = self.lines[at];
            let leaf = |kind, end| Block::new(kind, margin, at, end);
            let block = match self.opening(&line) {
                _ if line.indent() >= margin + CODE_INDENT => self.indented_code(at, margin),
                Some(BlockKind::Item) => {
                    at = self.commonmark_item(at, margins);
                    continue;
                }
                Some(BlockKind::FencedCode) => self.commonmark_fence(at, margin),
                Some(BlockKind::Quote) => leaf(BlockKind::Quote, self.lazy_quote_end(at, margins)),
                Some(BlockKind::Html) => leaf(BlockKind::Html, self.open_html_end(at, margin)),
                Some(kind) => leaf(kind, at + 1),
                None => match self.lazy_paragraph_end(at, margins) {
                    after if after < end && self.underlines_at(after, margin) => leaf(BlockKind::Heading, after + 1),
                    after => leaf(BlockKind::Paragraph, after),
                },
            };
            at = self.push_leaf(block, end);
        }
        at
    }

    /// The block other than a paragraph that a line opens, if its indentation allows.
    #[inline]
    fn opening(&self, line: &Line) -> Option<BlockKind> {
        let run = |wanted: fn(&u8) -> bool| {
            let content = self.content(line).as_bytes();
            content.split_at(content.iter().take_while(|byte| wanted(byte)).count())
        };
        match line.kind {
            LineKind::Text | LineKind::Blank => None,
            LineKind::Bullet => Some(BlockKind::Item),
            LineKind::Ordered => (run(u8::is_ascii_digit).0.len() <= MAX_MARKER_DIGITS).then_some(BlockKind::Item),
            LineKind::Underline => (self.content(line).trim_ascii_end() == "-").then_some(BlockKind::Item),
            LineKind::Heading => {
                let (marks, rest) = run(|byte| *byte == b'#');
                (marks.len() <= 6 && matches!(rest, [] | [b' ' | b'\t', ..])).then_some(BlockKind::Heading)
            }
            LineKind::Fence => {
                let (backticks, info) = run(|byte| *byte == b'`');
                (backticks.is_empty() || !info.contains(&b'`')).then_some(BlockKind::FencedCode)
            }
            LineKind::Quote => Some(BlockKind::Quote),
            LineKind::Rule => Some(BlockKind::Rule),
            LineKind::Html => OpenHtml::at(self.content(line)).map(|_| BlockKind::Html),
        }
    }

    fn underlines_at(&self, at: usize, margin: usize) -> bool {
        (margin..margin + CODE_INDENT).contains(&self.lines[at].indent()) && is_underline(self.sources, &self.lines[at])
    }

    /// Whether a line carries on a paragraph, which it may do without the paragraph's indentation.
    #[inline]
    fn continues_paragraph(&self, line: &Line, margins: &Margins) -> bool {
        if matches!(line.kind, LineKind::Text | LineKind::Blank) {
            return !line.is_blank();
        }
        let margin = margins.iter().copied().rfind(|margin| *margin <= line.indent()).unwrap_or(0);
        match self.opening(line) {
            _ if line.indent() >= margin + CODE_INDENT => true,
            Some(BlockKind::Item) if margin == innermost(margins) => {
                let counts_from_one = line.kind != LineKind::Ordered
                    || matches!(self.content(line).trim_start_matches('0').as_bytes(), [b'1', b'.' | b')', ..]);
                !counts_from_one || self.signature_start(line) == line.end
            }
            Some(BlockKind::Html) => OpenHtml::at(self.content(line)) == Some(OpenHtml::LoneTag),
            opening => opening.is_none(),
        }
    }

    fn lazy_paragraph_end(&self, from: usize, margins: &Margins) -> usize {
        let continues = |at: usize| {
            self.continues_paragraph(&self.lines[at], margins) && !self.underlines_at(at, innermost(margins))
        };
        (from + 1..self.lines.len()).find(|at| !continues(*at)).unwrap_or(self.lines.len())
    }

    fn lazy_quote_end(&self, from: usize, margins: &Margins) -> usize {
        let margin = innermost(margins);
        let continues = |at: usize| {
            let line = &self.lines[at];
            let above_has_text = || !self.content(&self.lines[at - 1]).trim_start_matches(['>', ' ']).is_empty();
            (line.kind == LineKind::Quote && (margin..margin + CODE_INDENT).contains(&line.indent()))
                || (self.continues_paragraph(line, margins) && above_has_text())
        };
        (from + 1..self.lines.len()).find(|at| !continues(*at)).unwrap_or(self.lines.len())
    }

    fn open_html_end(&self, from: usize, margin: usize) -> usize {
        let closer = OpenHtml::at(self.content(&self.lines[from])).and_then(OpenHtml::closer);
        for (line, at) in self.lines[from..].iter().zip(from..) {
            if if line.is_blank() { closer.is_none() } else { line.indent() < margin } {
                return at;
            }
            if closer.is_some_and(|closer| self.content(line).contains(closer)) {
                return at + 1;
            }
        }
        self.lines.len()
    }

    fn commonmark_fence(&self, at: usize, margin: usize) -> Block {
        let opening = self.content(&self.lines[at]);
        let marker = opening.chars().next().unwrap_or('`');
        let run = &opening[..opening.len() - opening.trim_start_matches(marker).len()];
        let is_outside = |line: &Line| line.indent() < margin && !line.is_blank();
        let closes = |line: &Line| {
            line.kind == LineKind::Fence
                && line.indent() < margin + CODE_INDENT
                && self
                    .content(line)
                    .strip_prefix(run)
                    .is_some_and(|rest| rest.trim_start_matches(marker).trim().is_empty())
        };
        let stop = self.lines[at + 1..].iter().position(|line| is_outside(line) || closes(line));
        let stop = stop.map_or(self.lines.len(), |found| at + 1 + found);
        let is_closed = self.lines.get(stop).is_some_and(|line| !is_outside(line));
        Block {
            inner_margin: self.lines[at].indent,
            end_line: (stop + usize::from(is_closed)) as u32,
            ..Block::new(BlockKind::FencedCode, margin, at, stop)
        }
    }

    /// Reads the item that starts at `at`, and returns the line after it.
    fn commonmark_item(&mut self, at: usize, margins: &mut Margins) -> usize {
        let (line, margin) = (&self.lines[at], innermost(margins));
        let content = self.content(line).as_bytes();
        let marker_width = content.iter().take_while(|byte| byte.is_ascii_digit()).count() + 1;
        let marker_end = line.indent() + marker_width;
        let text_start = (self.signature_start(line) - line.text) as usize;
        let gap = content.get(marker_width..text_start).unwrap_or_default().iter();
        let text_column = gap.fold(marker_end, |column, byte| column + if *byte == b'\t' { 4 - column % 4 } else { 1 });
        let has_text = text_start < content.len();
        let inner = if has_text && text_column - marker_end <= CODE_INDENT { text_column } else { marker_end + 1 };

        margins.push(inner);
        let signature_end = if has_text { self.lazy_paragraph_end(at, margins) } else { at + 1 };
        let id = self.open_item(self.item(at, margin, inner, signature_end == at + 1), signature_end);
        let is_inside = |line: &Line| line.is_blank() || line.indent() >= inner;
        let next = self.lines.get(skip_blank_lines(self.lines, signature_end, self.lines.len()));
        let end = if !next.is_some_and(is_inside) {
            signature_end
        } else if self.may_nest(margins.len() - 1, at) {
            self.commonmark_blocks(signature_end, margins)
        } else {
            signature_end + self.lines[signature_end..].iter().take_while(|line| is_inside(line)).count()
        };
        margins.pop();
        let end = skip_blank_lines(self.lines, end, self.lines.len());
        self.close_item(id, end);
        end
    }
}
