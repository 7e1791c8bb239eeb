//! Adds blocks to the tree, within the limits on memory and nesting.

use bumpalo::Bump;

use super::keyword::{Keywords, Role, may_be_keyword};
use super::slips::{Correction, may_be_loose_keyword};
use super::{Block, BlockId, BlockKind, skip_blank_lines};
use crate::arena::ArenaVec;
use crate::diagnostic::{Problem, Report};
use crate::scan::{Line, LineKind, NO_BREAK_SPACE};
use crate::source::{Loc, Sources, Span};

/// What the two list rules share: they find where blocks end, and this adds them to the tree.
pub(super) struct BlockWriter<'a, 'w> {
    pub sources: &'w Sources<'a>,
    pub lines: &'w mut [Line],
    pub keywords: Keywords,
    blocks: &'w mut ArenaVec<'a, Block>,
    /// The top-level headings so far.
    headings: ArenaVec<'a, BlockId>,
    /// How many of those have been looked at, and the role of the last that opens a section.
    section: (usize, Role),
    report: &'w Report<'a>,
    max_nesting: usize,
}

impl<'a, 'w> BlockWriter<'a, 'w> {
    pub fn new(
        sources: &'w Sources<'a>,
        lines: &'w mut [Line],
        blocks: &'w mut ArenaVec<'a, Block>,
        keywords: Keywords,
        report: &'w Report<'a>,
        max_nesting: usize,
    ) -> Self {
        let headings = ArenaVec::new_in(blocks.bump());
        Self { sources, lines, keywords, blocks, headings, section: (0, Role::None), report, max_nesting }
    }

    pub fn bump(&self) -> &'a Bump {
        self.blocks.bump()
    }

    /// The place that the next block will have.
    pub fn next_id(&self) -> usize {
        self.blocks.len()
    }

    pub fn blocks(&self) -> &[Block] {
        self.blocks
    }

    /// The role that a heading in this line has by its text alone.
    pub fn role_of_heading(&self, line: &Line) -> Role {
        self.keywords.role_of_heading_line(self.content(line))
    }

    /// The role of the last heading so far that opens a section.
    pub fn current_section(&mut self) -> Role {
        let (seen, known) = self.section;
        let lines = self.headings[seen..].iter().map(|id| &self.lines[self.blocks[*id as usize].first_line as usize]);
        let opens_section = |role: &Role| role.is_top_level() || role.opens_resource() || *role == Role::Action;
        let role = lines.rev().map(|line| self.role_of_heading(line)).find(opens_section).unwrap_or(known);
        self.section = (self.headings.len(), role);
        role
    }

    /// Whether a fix of `count` changes, for line `at`, stays within the memory limit.
    pub fn has_room_for_changes(&self, count: usize, at: usize) -> bool {
        self.report.has_room(count * size_of::<(Span, &str)>(), self.line_loc(at))
    }

    /// Warns of a slip in line `at`.
    pub fn report_slip(&self, at: usize, correction: &Correction<'a>) {
        correction.report(self.bump(), self.sources, self.report, self.line_loc(at));
    }

    pub fn into_headings(self) -> &'a [BlockId] {
        self.headings.into_bump_slice()
    }

    #[inline]
    pub fn content(&self, line: &Line) -> &'a str {
        self.sources.slice(line.text, line.end)
    }

    fn line_loc(&self, at: usize) -> Loc {
        Loc { start: self.lines[at].text, end: self.lines[at].next(), margin: 0 }
    }

    /// Makes room for a block that starts at line `at`, unless that would pass the memory limit.
    #[inline]
    pub fn has_room(&mut self, at: usize) -> bool {
        self.blocks.len() < self.blocks.capacity() || self.grow(at)
    }

    #[cold]
    fn grow(&mut self, at: usize) -> bool {
        const MANY_LINES: usize = 1 << 17;
        let rest = &self.lines[at..];
        // Few blueprints have a block for every other line. Where it matters, those that are likely to start one count.
        let starts_block =
            |pair: &&[Line]| !pair[1].is_blank() && (pair[1].kind != LineKind::Text || pair[0].kind != LineKind::Text);
        let expected =
            if rest.len() < MANY_LINES { rest.len() / 2 } else { rest.windows(2).filter(starts_block).count() };
        let loc = self.line_loc(at);
        self.report.memory.reserve(self.blocks, expected + rest.len().min(256), loc)
    }

    /// Whether the item at line `at`, which is `depth` levels deep, may have content.
    pub fn may_nest(&mut self, depth: usize, at: usize) -> bool {
        let limit = self.max_nesting;
        if depth >= limit {
            let loc = self.line_loc(at);
            self.report.add(loc, Problem::ListsTooDeep(limit));
        }
        depth < limit
    }

    /// Adds a block that holds no others, and returns the line after it and its blank lines.
    #[inline]
    pub fn push_leaf(&mut self, block: Block, end: usize) -> usize {
        let after = skip_blank_lines(self.lines, block.end_line as usize, end);
        if block.is_heading() && block.margin == 0 {
            self.headings.push(self.blocks.len() as BlockId);
        }
        self.blocks.push(Block { end_line: after as u32, next: self.blocks.len() as BlockId + 1, ..block });
        after
    }

    /// Lets the paragraph or heading just above line `at` run on to `end`, if there is one in the same margin.
    pub fn extend_prose(&mut self, at: usize, margin: usize, end: usize) -> bool {
        let Some(last) = self.blocks.last_mut() else { return false };
        let is_just_above = last.end_line as usize == at && usize::from(last.margin) == margin;
        let extends = is_just_above && (last.is_paragraph() || last.is_heading());
        if extends {
            last.end_line = end as u32;
        }
        extends
    }

    /// Code that is indented four columns beyond `margin`.
    pub fn indented_code(&self, at: usize, margin: usize) -> Block {
        let inner_margin = margin as u16 + 4;
        let lines = &self.lines[at..];
        let lines = &lines[..lines.iter().take_while(|line| line.depth() >= u32::from(inner_margin)).count()];
        let length = lines.iter().rposition(|line| !line.is_blank()).map_or(1, |last| last + 1);
        Block { inner_margin, ..Block::new(BlockKind::IndentedCode, margin, at, at + length) }
    }

    /// The offset of the text after a list marker.
    #[inline]
    pub fn signature_start(&self, line: &Line) -> u32 {
        line.end - after_marker(self.sources.bytes(line.text, line.end)).len() as u32
    }

    /// The item that starts in line `at`, with its role. Its signature is that one line until it is opened.
    #[inline(always)]
    pub fn item(&self, at: usize, margin: usize, inner_margin: usize, is_one_line: bool) -> Block {
        let line = &self.lines[at];
        let signature = after_marker(self.sources.bytes(line.text, line.end));
        let detail = line.end - signature.len() as u32;
        let mut item =
            Block { inner_margin: inner_margin as u16, detail, ..Block::new(BlockKind::Item, margin, at, at + 1) };
        if may_be_keyword(signature) || margin == 0 {
            let text = self.sources.slice(detail, line.end).trim_ascii_end();
            item.role = self.keywords.item(text, margin == 0, is_one_line);
            item.is_slip = item.role == Role::None && self.keywords.rules.reads_slips && may_be_loose_keyword(text);
        }
        item
    }

    /// Adds an item whose signature ends above line `signature_end`, and returns its place.
    #[inline(always)]
    pub fn open_item(&mut self, item: Block, signature_end: usize) -> usize {
        self.blocks.push(Block { text_end_line: signature_end as u32, ..item });
        self.blocks.len() - 1
    }

    /// Ends an item above line `end`.
    pub fn close_item(&mut self, id: usize, end: usize) {
        let next = self.blocks.len() as BlockId;
        let item = &mut self.blocks[id];
        item.end_line = end as u32;
        item.next = next;
    }
}

#[inline]
fn after_marker(content: &[u8]) -> &[u8] {
    let length = match content {
        [b'+' | b'-' | b'*', b' ', b'!'..=0xFF, ..] => 2,
        bytes => {
            let marker = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count() + 1;
            let gap = bytes.get(marker..).is_some_and(|rest| rest.starts_with(NO_BREAK_SPACE.as_bytes()));
            let marker = marker + if gap { NO_BREAK_SPACE.len() } else { 0 };
            marker + bytes.iter().skip(marker).take_while(|byte| matches!(byte, b' ' | b'\t')).count()
        }
    };
    content.get(length..).unwrap_or_default()
}
