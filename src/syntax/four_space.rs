//! Blocks by the original Markdown's rules, which Drafter follows: each list level takes up to four columns.
//!
//! An item's extent is found first, from indentation alone, and its lines are then read as blocks of their own.

use super::blocks::BlockWriter;
use super::html::ClosedHtml;
use super::keyword::Role;
use super::{Block, BlockKind, is_underline, skip_blank_lines};
use crate::scan::{Line, LineKind};

const LEVEL: usize = 4;

/// The item, or the file, whose lines are being read.
#[derive(Clone, Copy)]
struct Container {
    end: usize,
    margin: usize,
    role: Role,
}

impl Container {
    fn indent(&self, line: &Line) -> usize {
        line.indent().saturating_sub(self.margin)
    }
}

pub(super) fn read(writer: &mut BlockWriter<'_, '_>, first_line: usize) {
    writer.four_space_blocks(first_line, Container { end: writer.lines.len(), margin: 0, role: Role::None });
}

impl BlockWriter<'_, '_> {
    fn four_space_blocks(&mut self, from: usize, within: Container) {
        let mut html = ClosedHtml::default();
        let mut at = skip_blank_lines(self.lines, from, within.end);
        while at < within.end && self.has_room(at) {
            let line = &self.lines[at];
            let indent = within.indent(line);
            let leaf = |kind, end| Block::new(kind, within.margin, at, end);
            let block = match line.kind {
                _ if indent >= LEVEL => self.indented_code(at, within.end, within.margin),
                // Most items have one line, with the next item just below.
                LineKind::Bullet if self.has_marker(line) && self.is_followed_by_item(at, within) => {
                    let (id, _) = self.open_item(at, at + 1, within.margin, within.margin + LEVEL);
                    at = self.close_item(id, at + 1, at + 1);
                    continue;
                }
                _ if self.starts_item(at, within) => {
                    at = self.four_space_item(at, within);
                    continue;
                }
                LineKind::Heading if indent == 0 => {
                    let is_empty = self
                        .sources
                        .bytes(line.text, line.end)
                        .iter()
                        .rev()
                        .all(|byte| matches!(byte, b'#' | b' ' | b'\t'));
                    if is_empty && let Some(after) = self.extend_last_leaf(at, within.margin, within.end) {
                        at = after;
                        continue;
                    }
                    leaf(if is_empty { BlockKind::Rule } else { BlockKind::Heading }, at + 1)
                }
                LineKind::Rule => leaf(BlockKind::Rule, at + 1),
                LineKind::Fence if self.fence_info(line).is_some() => self.four_space_fence(at, within),
                LineKind::Quote => leaf(BlockKind::Quote, self.quote_end(at, within)),
                _ => match self.html_end(at, within, &mut html) {
                    Some(end) => leaf(BlockKind::Html, end),
                    None => match self.paragraph_end(at, within, &mut html) {
                        end if end == within.end || !self.underlines(end, within) => leaf(BlockKind::Paragraph, end),
                        end if end > at + 1 => leaf(BlockKind::Paragraph, end - 1),
                        end => leaf(BlockKind::Heading, end + 1),
                    },
                },
            };
            at = self.push_leaf(block, within.end);
        }
    }

    #[inline(always)]
    fn underlines(&self, at: usize, within: Container) -> bool {
        within.indent(&self.lines[at]) == 0 && is_underline(self.sources, &self.lines[at])
    }

    /// `+ `, `- `, `* ` or `1. `
    #[inline(always)]
    fn has_marker(&self, line: &Line) -> bool {
        match line.kind {
            LineKind::Bullet => line.end > line.text + 1,
            LineKind::Ordered => self.has_ordered_marker(line),
            _ => false,
        }
    }

    #[cold]
    fn has_ordered_marker(&self, line: &Line) -> bool {
        matches!(self.content(line).trim_start_matches(|c: char| c.is_ascii_digit()).as_bytes(), [b'.', _, ..])
    }

    #[inline]
    fn starts_item(&self, at: usize, within: Container) -> bool {
        self.has_marker(&self.lines[at]) && !(at + 1 < within.end && self.underlines(at + 1, within))
    }

    /// Whether the line after `at` ends the container, or starts an item that is no deeper.
    #[inline(always)]
    fn is_followed_by_item(&self, at: usize, within: Container) -> bool {
        let is_item = |next: &Line| next.kind == LineKind::Bullet && self.has_marker(next);
        self.lines[..within.end].get(at + 1).is_none_or(|next| is_item(next) && next.indent <= self.lines[at].indent)
    }

    /// What follows the run of a fence line, if that is at most one word or one `{…}`.
    fn fence_info(&self, line: &Line) -> Option<&str> {
        let content = self.content(line);
        let info = content.trim_start_matches(char::from(*content.as_bytes().first()?)).trim_ascii();
        let is_valid = match info.strip_prefix('{') {
            Some(inside) => inside.find('}').is_some_and(|close| close + 1 == inside.len()),
            None => !info.contains([' ', '\t']),
        };
        is_valid.then_some(info)
    }

    fn four_space_fence(&self, at: usize, within: Container) -> Block {
        let closes = |line: &Line| {
            line.kind == LineKind::Fence && within.indent(line) < LEVEL && self.fence_info(line) == Some("")
        };
        let close = self.lines[at + 1..within.end].iter().position(closes).map_or(within.end, |found| at + 1 + found);
        Block {
            end_line: within.end.min(close + 1) as u32,
            ..Block::new(BlockKind::FencedCode, within.margin, at, close)
        }
    }

    /// A quote runs to the first blank line that no `>` follows.
    fn quote_end(&self, from: usize, within: Container) -> usize {
        let mut at = from + 1;
        loop {
            at += self.lines[at..within.end].iter().take_while(|line| !line.is_blank()).count();
            let next = skip_blank_lines(self.lines, at, within.end);
            if next == within.end
                || self.lines[next].kind != LineKind::Quote
                || within.indent(&self.lines[next]) >= LEVEL
            {
                return at;
            }
            at = next;
        }
    }

    fn html_end(&self, at: usize, within: Container, html: &mut ClosedHtml) -> Option<usize> {
        let line = &self.lines[at];
        (line.kind == LineKind::Html && within.indent(line) == 0)
            .then(|| html.end(self.sources, &self.lines[..within.end], at, within.margin))
            .flatten()
    }

    /// The first line after `from` that is blank, an underline, or the start of another block.
    #[inline]
    fn paragraph_end(&self, from: usize, within: Container, html: &mut ClosedHtml) -> usize {
        let mut ends_paragraph = |at: usize| {
            let line = &self.lines[at];
            let indent = within.indent(line);
            match line.kind {
                LineKind::Text => false,
                LineKind::Blank => true,
                _ if indent >= LEVEL => false,
                LineKind::Heading | LineKind::Underline => indent == 0,
                LineKind::Rule | LineKind::Quote => true,
                LineKind::Bullet => self.starts_item(at, within),
                // A sentence may wrap just before a number and a full stop.
                LineKind::Ordered => indent > 0 && self.starts_item(at, within),
                LineKind::Fence => self.fence_info(line).is_some(),
                LineKind::Html => self.html_end(at, within, html).is_some(),
            }
        };
        (from + 1..within.end).find(|at| ends_paragraph(*at)).unwrap_or(within.end)
    }

    /// Reads the item that starts at `at`, and returns the line after it.
    fn four_space_item(&mut self, at: usize, within: Container) -> usize {
        let (first_nested_item, content_end) = self.item_extent(at, within);
        let inside = Container { end: first_nested_item, margin: within.margin + LEVEL, role: Role::None };
        let signature_end =
            if inside.end == at + 1 { inside.end } else { self.paragraph_end(at, inside, &mut ClosedHtml::default()) };
        let (id, role) = self.open_item(at, signature_end, within.margin, inside.margin);
        if signature_end < content_end && self.may_nest(inside.margin / LEVEL, at) {
            let text = skip_blank_lines(self.lines, signature_end, first_nested_item);
            if text < first_nested_item {
                self.four_space_blocks(text, Container { role, ..inside });
            }
            if first_nested_item < content_end {
                self.four_space_blocks(first_nested_item, Container { end: content_end, role, ..inside });
            }
        }
        self.close_item(id, content_end, within.end)
    }

    /// The first item nested in the one at `first`, and the line after its last. They are equal if none is nested.
    fn item_extent(&self, first: usize, within: Container) -> (usize, usize) {
        let own = &self.lines[first];
        let lines = &self.lines[..within.end];
        let (mut at, mut first_nested, mut in_fence) = (first + 1, usize::MAX, false);
        let shallow = (within.margin + 2 * LEVEL).min(usize::from(u16::MAX)) as u32;
        while let Some(line) = lines.get(at) {
            if line.depth() < shallow {
                let (indent, after_blank) = (within.indent(line), lines[at - 1].is_blank());
                in_fence ^= line.kind == LineKind::Fence && self.fence_info(line).is_some();
                if !in_fence && self.has_marker(line) {
                    let changes_list = after_blank && line.kind != own.kind && (within.margin == 0 || indent >= LEVEL);
                    let is_sibling = indent.min(LEVEL) <= within.indent(own);
                    if changes_list || (is_sibling && !self.nests_by_two_spaces(own, line, within)) {
                        break;
                    }
                    first_nested = first_nested.min(at);
                } else if indent == 0
                    && (line.kind == LineKind::Heading || (after_blank && !self.nests_by_two_spaces(own, line, within)))
                {
                    break;
                }
            }
            at += 1;
        }
        let end = at - lines[first..at].iter().rev().take_while(|line| line.is_blank()).count();
        (first_nested.min(end), end)
    }

    /// Whether `line` belongs to the item `parent` although the four-space rule would end the item there.
    ///
    /// It does if it is two columns deeper, unless the keywords show that the indentation is only untidy: the
    /// sections of a payload do not nest in one another, and neither do parameters.
    #[inline(always)]
    fn nests_by_two_spaces(&self, parent: &Line, line: &Line, within: Container) -> bool {
        line.indent() >= parent.indent() + 2 && self.keywords_allow_nesting(parent, line, within)
    }

    #[inline(never)]
    fn keywords_allow_nesting(&self, parent: &Line, line: &Line, within: Container) -> bool {
        let section = |line: &Line| {
            let signature = self.sources.slice(self.signature_start(line), line.end).trim_ascii_end();
            let role = if self.has_marker(line) { self.keywords.item(signature, false, true) } else { Role::None };
            (role, signature.starts_with(|c: char| c.is_ascii_uppercase()))
        };
        match (section(parent), section(line)) {
            ((Role::Headers | Role::Body | Role::Schema, true), _) => false,
            (_, (role, true)) if role.is_payload_section() && within.role.is_payload() => false,
            (_, (role, _)) if within.role == Role::Parameters && self.has_marker(line) => {
                role.is_type_section() || role == Role::Values
            }
            _ => true,
        }
    }
}
