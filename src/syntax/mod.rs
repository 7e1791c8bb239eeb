//! From lines to a tree of Markdown blocks, each marked with the blueprint keyword that it starts with.
//!
//! Blocks are ranges of lines, and lie in one vector in reading order. Their text is copied only where its bytes must
//! change: to join a description, cut a margin off, or remove escapes.

mod blocks;
mod commonmark;
mod copying;
mod description;
mod directive;
mod four_space;
mod heading;
mod html;
mod keyword;
mod outline;
mod reader;
pub(crate) mod signature;
pub(crate) mod slips;
mod text;

use bumpalo::Bump;

pub(crate) use directive::allowed_rules;
#[cfg(feature = "project")]
pub(crate) use directive::may_read_files;
pub(crate) use heading::Heading;
pub(crate) use keyword::{Role, after_keyword, is_identifier, is_plainly_payload, split_model};
pub(crate) use reader::{EntryFile, read};
pub(crate) use text::{Text, end_paragraph};

use crate::diagnostic::Report;
use crate::dialect::{ListRule, Rules};
use crate::memory::Memory;
use crate::scan::{Line, LineKind};
use crate::source::{FileId, Loc, Sources, Span};

pub(crate) type BlockId = u32;
pub(crate) type UnitId = u32;

/// The unit of the entry file.
pub(crate) const ENTRY: UnitId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BlockKind {
    Heading,
    Paragraph,
    /// A list item. Its first paragraph is its signature, and its other blocks are its children.
    Item,
    IndentedCode,
    FencedCode,
    Quote,
    Html,
    Rule,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub kind: BlockKind,
    pub role: Role,
    /// The item has its role only once its keyword is spelt out, or the fence is read as if it were closed.
    pub is_slip: bool,
    /// The columns that the items around this block take up.
    pub margin: u16,
    /// The same for the content of an item or a code block.
    pub inner_margin: u16,
    pub first_line: u32,
    /// The line after the text; in an item, after the signature; in a fence, the closing line.
    pub text_end_line: u32,
    /// The line after the block and the blank lines that follow it.
    pub end_line: u32,
    /// For an item, the offset of its signature. For a top-level heading, its place among those that are stored.
    pub detail: u32,
    /// The block after this one and all that it holds.
    pub next: BlockId,
}

impl Block {
    fn new(kind: BlockKind, margin: usize, first_line: usize, text_end_line: usize) -> Self {
        Self {
            kind,
            role: Role::None,
            is_slip: false,
            margin: margin as u16,
            inner_margin: margin as u16,
            first_line: first_line as u32,
            text_end_line: text_end_line as u32,
            end_line: text_end_line as u32,
            detail: 0,
            next: 0,
        }
    }

    pub fn is_code(&self) -> bool {
        matches!(self.kind, BlockKind::IndentedCode | BlockKind::FencedCode)
    }

    pub fn is_item(&self) -> bool {
        self.kind == BlockKind::Item
    }

    pub fn is_heading(&self) -> bool {
        self.kind == BlockKind::Heading
    }

    pub fn is_paragraph(&self) -> bool {
        self.kind == BlockKind::Paragraph
    }

    /// Whether an item's signature runs on past its first line.
    pub fn has_more_lines(&self) -> bool {
        self.text_end_line > self.first_line + 1
    }
}

/// The blocks of the entry file, or of one imported file.
#[derive(Clone, Copy)]
pub(crate) struct Unit<'a> {
    pub file: FileId,
    pub blocks: (BlockId, BlockId),
    /// Its top-level headings.
    pub headings: &'a [BlockId],
    /// Each Import heading that was followed, and where it led.
    pub imports: &'a [(BlockId, UnitId)],
}

pub(crate) struct Tree<'a> {
    /// Where text is copied to.
    pub bump: &'a Bump,
    pub rules: &'static Rules,
    is_tolerant: bool,
    pub sources: &'a Sources<'a>,
    pub lines: &'a [Line],
    pub blocks: &'a [Block],
    /// See [`Tree::heading`].
    headings: &'a [Heading<'a>],
    /// The headings whose text is not what was written.
    pub corrected_headings: &'a [slips::Corrected<'a>],
    /// The entry file comes first.
    pub units: &'a [Unit<'a>],
    /// The bytes that have been read.
    pub size: usize,
    /// The first import or include whose file was not read. A tolerant reading does not report it.
    pub unread: Option<Loc>,
    /// The units, each after those that it imports.
    pub imports_first: &'a [UnitId],
    memory: &'a Memory<'a>,
}

/// A place in a run of sibling blocks.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    blocks: &'a [Block],
    pub at: BlockId,
}

impl<'a> Cursor<'a> {
    pub fn peek(&self) -> Option<&'a Block> {
        self.blocks.get(self.at as usize)
    }

    pub fn next_if(&mut self, wanted: impl FnOnce(&Block) -> bool) -> Option<&'a Block> {
        let block = self.peek().filter(|block| wanted(block))?;
        self.at = block.next;
        Some(block)
    }

    /// Moves past the blocks that are `wanted`, and returns them.
    pub fn take_run(&mut self, mut wanted: impl FnMut(&Block) -> bool) -> Self {
        let from = self.at;
        while self.next_if(&mut wanted).is_some() {}
        Self { blocks: &self.blocks[..(self.at as usize).min(self.blocks.len())], at: from }
    }
}

impl<'a> Iterator for Cursor<'a> {
    type Item = &'a Block;

    fn next(&mut self) -> Option<&'a Block> {
        self.next_if(|_| true)
    }
}

impl<'a> Tree<'a> {
    /// The same blocks, whose text is copied to another arena.
    pub fn copying_to<'p>(&self, bump: &'p Bump, report: &Report<'p>) -> Tree<'p>
    where
        'a: 'p,
    {
        Tree { bump, memory: report.memory, ..*self }
    }

    pub fn top_level(&self, unit: UnitId) -> Cursor<'a> {
        let (at, end) = self.units[unit as usize].blocks;
        Cursor { blocks: &self.blocks[..end as usize], at }
    }

    /// `block` must be borrowed from this tree.
    pub fn id_of(&self, block: &Block) -> BlockId {
        ((std::ptr::from_ref(block) as usize - self.blocks.as_ptr() as usize) / size_of::<Block>()) as BlockId
    }

    pub fn children(&self, block: &Block) -> Cursor<'a> {
        Cursor { blocks: &self.blocks[..block.next as usize], at: self.id_of(block) + 1 }
    }

    pub fn line(&self, index: u32) -> &Line {
        &self.lines[index as usize]
    }

    /// A line without its indentation and line end.
    pub fn content(&self, line: &Line) -> &'a str {
        self.sources.slice(line.text, line.end)
    }

    /// A line without its indentation.
    pub fn line_loc(&self, index: u32) -> Loc {
        Loc { start: self.line(index).text, end: self.line(index).next(), margin: 0 }
    }

    /// The first line of a block, or that after its opening fence.
    pub fn first_text_line(&self, block: &Block) -> u32 {
        block.first_line + u32::from(block.kind == BlockKind::FencedCode)
    }

    /// The last line with text above a block.
    pub fn line_above(&self, block: &Block) -> Option<&Line> {
        self.lines[..block.first_line as usize].iter().rfind(|line| !line.is_blank())
    }

    /// Whether the text above a block ends in a colon, and so announces it.
    pub fn follows_colon(&self, block: &Block) -> bool {
        self.line_above(block)
            .is_some_and(|line| line.kind != LineKind::Bullet && self.content(line).trim_ascii_end().ends_with(':'))
    }

    /// Whether a block is an HTML comment and nothing else.
    pub fn is_comment(&self, block: &Block) -> bool {
        let may_be = block.kind == BlockKind::Html || (block.is_paragraph() && !block.has_more_lines());
        let text = |at| self.content(self.line(at)).trim_ascii_end();
        may_be && text(block.first_line).starts_with("<!--") && text(block.text_end_line - 1).ends_with("-->")
    }

    /// The first line of an item, without its marker.
    #[inline]
    pub fn signature(&self, item: &Block) -> &'a str {
        self.sources.slice(item.detail, self.line(item.first_line).end).trim_ascii_end()
    }

    /// The whole of a block, with the blank lines after it.
    #[inline]
    pub fn loc(&self, block: &Block) -> Loc {
        Loc { margin: self.loc_margin(block.margin), ..self.span(block).into() }
    }

    /// A span comes back in registers. A [`Loc`] would go through memory, in pieces that are slow to read as one.
    fn span(&self, block: &Block) -> Span {
        let line = self.line(block.first_line);
        let start = match (self.rules.lists, block.kind) {
            (ListRule::FourSpace, _) => after_margin(line, block.margin),
            (ListRule::CommonMark, BlockKind::IndentedCode) => after_margin(line, block.inner_margin),
            (ListRule::CommonMark, _) => line.text,
        };
        Span { start, end: self.line(block.end_line - 1).next() }
    }

    /// The first paragraph of an item, or the whole of another block.
    #[inline]
    pub fn signature_loc(&self, block: &Block) -> Loc {
        let margin = self.loc_margin(if block.is_item() { block.inner_margin } else { block.margin });
        Loc { margin, ..self.signature_span(block).into() }
    }

    fn signature_span(&self, block: &Block) -> Span {
        if !block.is_item() {
            return self.span(block);
        }
        let end_line = match self.children(block).peek() {
            Some(child) if !child.is_item() => child.first_line,
            _ => block.text_end_line,
        };
        Span { start: block.detail, end: self.line(end_line - 1).next() }
    }

    /// The lines of an item's signature after the first. Drafter's maps take the first one too.
    pub fn more_lines_loc(&self, item: &Block) -> Loc {
        let whole = self.signature_loc(item);
        if self.rules.maps_without_margins {
            whole
        } else {
            Loc { start: self.line(item.first_line + 1).text, ..whole }
        }
    }

    /// The line after the blocks that a cursor has passed. It must have passed at least one.
    pub fn line_at(&self, cursor: &Cursor<'_>) -> u32 {
        cursor.peek().map_or(self.blocks[cursor.at as usize - 1].end_line, |next| next.first_line)
    }

    /// The offset at which those blocks end.
    pub fn end_before(&self, cursor: &Cursor<'_>) -> u32 {
        self.line(self.line_at(cursor) - 1).next()
    }

    fn loc_margin(&self, margin: u16) -> u32 {
        if self.rules.maps_without_margins { u32::from(margin) } else { 0 }
    }

    /// The last character of an item's marker. Items with different ones belong to different lists.
    pub fn marker(&self, item: &Block) -> Option<u8> {
        let marker = self.sources.slice(self.line(item.first_line).text, item.detail);
        marker.trim_ascii_end().bytes().next_back()
    }

    /// Moves past the list that starts at the cursor, and returns its items.
    pub fn take_list<'t>(&self, cursor: &mut Cursor<'t>) -> Cursor<'t> {
        let marker = cursor.peek().filter(|first| first.is_item()).map(|first| self.marker(first));
        cursor.take_run(|block| block.is_item() && Some(self.marker(block)) == marker)
    }
}

/// The offset at which a line goes on after `margin` columns, or after its indentation if that is less.
pub(crate) fn after_margin(line: &Line, margin: u16) -> u32 {
    match margin {
        0 => line.start,
        _ if line.has_plain_indent() => line.text.min(line.start + u32::from(margin)),
        _ => line.text,
    }
}

/// Where `part` starts in `whole`, if it is a slice of it.
pub(crate) fn offset_in(whole: &str, part: &str) -> Option<usize> {
    let offset = part.as_ptr().addr().checked_sub(whole.as_ptr().addr())?;
    (offset + part.len() <= whole.len()).then_some(offset)
}

/// The backticks or tildes that a fence line starts with.
pub(crate) fn fence_marks(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches(['`', '~']).len()]
}

/// Whether a line makes the one above it a heading, if its indentation allows.
fn is_underline(sources: &Sources<'_>, line: &Line) -> bool {
    line.kind == LineKind::Underline
        || (line.kind == LineKind::Rule
            && sources.slice(line.text, line.end).trim_ascii_end().bytes().all(|byte| byte == b'-'))
}

/// The first line from `at` that is not blank, or `end`.
fn skip_blank_lines(lines: &[Line], at: usize, end: usize) -> usize {
    at + lines[at..end].iter().take_while(|line| line.is_blank()).count()
}

#[cfg(test)]
mod tests {
    #[test]
    fn nodes_stay_small() {
        assert_eq!(size_of::<super::Line>(), 16);
        assert_eq!(size_of::<super::Block>(), 28);
    }
}
