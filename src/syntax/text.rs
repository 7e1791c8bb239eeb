//! The text of blocks, with margins cut off and line ends as LF. It is copied only where those change its bytes.

use std::borrow::Cow;
use std::ops::Range;

use super::{Block, BlockId, BlockKind, Tree, after_margin};
use crate::arena::ArenaString;
use crate::scan::{Line, LineKind, inline};

/// Text that may still lie in the input as an indented block. Bodies are most of a blueprint, so they stay there
/// until they are written.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Text<'a> {
    Plain(&'a str),
    Code(BlockId),
}

const PART_LINES: usize = 256;

/// Some lines of a code block.
#[derive(Clone, Copy)]
pub(crate) struct CodePart<'t> {
    block: &'t Block,
    lines: &'t [Line],
}

/// Makes `text` end in a blank line.
pub(crate) fn end_paragraph(text: &mut ArenaString<'_>) {
    let present = text.bytes().rev().take(2).take_while(|byte| *byte == b'\n').count();
    text.push_str(&"\n\n"[present..]);
}

/// Kept apart, or the compiler would make one call of this copy and that of a window.
#[inline(never)]
fn copy_line(line: &[u8], place: &mut [u8]) {
    place[..line.len()].copy_from_slice(line);
    place[line.len()] = b'\n';
}

impl<'a> Tree<'a> {
    /// Gives `push` a line after `margin` columns, with its indentation as spaces.
    #[inline]
    pub(super) fn push_line(&self, line: &Line, margin: u16, push: &mut impl FnMut(&str)) {
        if line.has_plain_indent() {
            push(self.sources.slice(after_margin(line, margin), line.end));
        } else {
            const SPACES: &str = "                                ";
            let columns = usize::from(line.indent.saturating_sub(margin));
            (0..columns).step_by(SPACES.len()).for_each(|done| push(&SPACES[..SPACES.len().min(columns - done)]));
            push(self.content(line));
        }
    }

    /// A code block in parts, so that a long one can be written a little at a time.
    #[inline]
    pub fn code_parts<'t>(&'t self, block: &'t Block) -> impl Iterator<Item = CodePart<'t>> {
        let first = block.first_line as usize + usize::from(block.kind == BlockKind::FencedCode);
        self.lines[first..block.text_end_line as usize].chunks(PART_LINES).map(move |lines| CodePart { block, lines })
    }

    /// Whether a line of code counts as empty, whatever white space it has.
    #[inline]
    fn is_empty_code(&self, line: &Line) -> bool {
        line.is_blank() && self.rules.empties_blank_lines
    }

    /// Gives `push` the content of a code block, piece by piece.
    #[inline]
    pub fn push_code(&self, block: &Block, mut push: impl FnMut(&str)) {
        self.code_parts(block).for_each(|part| self.push_code_part(part, &mut push));
    }

    #[inline]
    pub fn push_code_part(&self, part: CodePart<'_>, mut push: impl FnMut(&str)) {
        for line in part.lines {
            if !self.is_empty_code(line) {
                self.push_line(line, part.block.inner_margin, &mut push);
            }
            push("\n");
        }
    }

    /// A part as it stands in the input and the margin to cut off, if it starts and ends with a line of text.
    #[inline]
    pub fn written_code(&self, part: CodePart<'_>) -> Option<(&'a str, u32)> {
        let (first, last) = (part.lines.first()?, part.lines.last()?);
        let is_ordinary = first.has_plain_indent() && first.indent < u16::MAX && !first.is_blank() && !last.is_blank();
        Some((self.sources.contiguous(first.start, last.end).filter(|_| is_ordinary)?, part.block.inner_margin.into()))
    }

    /// The content of a part, copied together in `scratch`, unless it is too long, or has tabs or included files.
    #[inline(never)]
    pub fn joined_code<'s>(&self, part: CodePart<'_>, max_bytes: usize, scratch: &'s mut Vec<u8>) -> Option<&'s [u8]> {
        /// Most lines are copied as this many bytes, which takes a few instructions and no call.
        const WINDOW: usize = 64;
        let (base, end) = (part.lines.first()?.start, part.lines.last()?.end);
        let with_room = self.sources.contiguous(base, end.saturating_add(WINDOW as u32));
        let text = with_room.or_else(|| self.sources.contiguous(base, end))?.as_bytes();
        if text.len() > max_bytes {
            return None;
        }
        if scratch.len() <= text.len() {
            scratch.resize(text.len() + 1, 0);
        }
        let (joined, margin) = (&mut scratch[..=text.len()], u32::from(part.block.inner_margin));
        let mut filled = 0u32;
        for line in part.lines {
            if line.text - line.start != u32::from(line.indent) {
                return None;
            }
            let start = if self.is_empty_code(line) { line.end } else { line.text.min(line.start + margin) };
            let (from, length) = ((start - base) as usize, (line.end - start) as usize);
            if length < WINDOW
                && let Some(window) = text.get(from..from + WINDOW)
                && let Some(place) = joined.get_mut(filled as usize..filled as usize + WINDOW)
            {
                place.copy_from_slice(window);
                place[length] = b'\n';
            } else {
                copy_line(&text[from..from + length], &mut joined[filled as usize..]);
            }
            filled += length as u32 + 1;
        }
        Some(&joined[..filled as usize])
    }

    /// Appends the content of a code block to `out`. That is faster than [`Self::push_code`] if it has many lines.
    pub fn append_code(&self, block: &Block, scratch: &mut Vec<u8>, out: &mut String) {
        const MAX_JOINED: usize = 1 << 20;
        for part in self.code_parts(block) {
            match self.joined_code(part, MAX_JOINED, scratch).map(simdutf8::basic::from_utf8) {
                Some(Ok(code)) => out.push_str(code),
                _ => self.push_code_part(part, |piece| out.push_str(piece)),
            }
        }
    }

    pub fn resolve(&self, text: Text<'a>) -> Cow<'a, str> {
        match text {
            Text::Plain(text) => Cow::Borrowed(text),
            Text::Code(id) => {
                let mut code = String::new();
                self.push_code(&self.blocks[id as usize], |piece| code.push_str(piece));
                Cow::Owned(code)
            }
        }
    }

    pub fn resolve_in_arena(&self, text: Text<'a>) -> &'a str {
        match text {
            Text::Plain(text) => text,
            Text::Code(id) => {
                let block = &self.blocks[id as usize];
                self.copy(block.first_line..block.text_end_line, 0, |code| {
                    self.push_code(block, |piece| code.push_str(piece))
                })
            }
        }
    }

    pub fn code(&self, block: &Block) -> Text<'a> {
        let is_empty = block.kind == BlockKind::FencedCode && !block.has_more_lines();
        if is_empty { Text::Plain("") } else { Text::Code(self.id_of(block)) }
    }

    /// Appends a block as it was written, with the blank lines after it.
    pub fn push_source(&self, block: &Block, out: &mut ArenaString<'a>) {
        if self.may_append(out, block) {
            self.push_lines(block.first_line..block.end_line, block.margin, out);
        }
    }

    fn push_lines(&self, range: Range<u32>, margin: u16, out: &mut ArenaString<'a>) {
        for at in range {
            let line = self.line(at);
            if margin == 0 || !line.is_blank() {
                self.push_line(line, margin, &mut |piece| out.push_str(piece));
            } else if self.lines.get(at as usize + 1).is_some_and(|next| {
                // Inside an item, blank lines count as one, and as none before a nested item.
                next.is_blank()
                    || (matches!(next.kind, LineKind::Bullet | LineKind::Ordered) && next.indent < margin + 4)
            }) {
                continue;
            }
            out.push('\n');
        }
    }

    /// The lines of a range as one borrowed string, if the input has them just so.
    fn borrow_lines(&self, range: Range<u32>, margin: u16) -> Option<&'a str> {
        let lines = &self.lines[range.start as usize..range.end as usize];
        let (first, last) = (lines.first()?, lines.last()?);
        if lines.len() == 1 && first.has_plain_indent() {
            return Some(self.sources.slice(after_margin(first, margin), first.end));
        }
        let is_plain = |line: &Line| line.has_plain_indent() && line.has_short_line_end();
        let text = (margin == 0 && lines.iter().all(is_plain)).then(|| self.sources.contiguous(first.start, last.end));
        text.flatten().filter(|text| memchr::memchr(b'\r', text.as_bytes()).is_none())
    }

    pub(super) fn joined_lines(&self, range: Range<u32>, margin: u16) -> &'a str {
        self.borrow_lines(range.clone(), margin).unwrap_or_else(|| {
            self.copy(range.clone(), 0, |text| self.push_lines(range, margin, text)).trim_end_matches('\n')
        })
    }

    /// The text of a paragraph.
    pub fn paragraph(&self, block: &Block) -> &'a str {
        self.joined_lines(block.first_line..block.text_end_line, block.margin)
    }

    /// The lines of an item's signature after the first.
    #[inline]
    pub fn more_lines(&self, item: &Block) -> &'a str {
        if item.has_more_lines() {
            self.joined_lines(item.first_line + 1..item.text_end_line, item.inner_margin)
        } else {
            ""
        }
    }

    /// Removes backslash escapes, in the dialect that has them.
    #[inline]
    pub fn unescape(&self, text: &'a str) -> &'a str {
        if self.rules.inline_markdown && inline::has_backslash(text) && self.may_copy(text.len(), 0) {
            inline::unescape(self.bump, text)
        } else {
            text
        }
    }

    /// A heading without its marks.
    pub fn heading_text(&self, block: &Block) -> &'a str {
        self.unescape(self.written_heading(block))
    }

    /// The same with its backslashes.
    pub fn written_heading(&self, block: &Block) -> &'a str {
        let line = self.content(self.line(block.first_line)).trim_ascii_end();
        let text = match (block.has_more_lines(), self.rules.closing_marks) {
            (false, knows_closing_marks) => {
                let text = &line[line.bytes().take(6).take_while(|byte| *byte == b'#').count()..];
                if knows_closing_marks && text.ends_with('#') { text.trim_end_matches('#') } else { text }
            }
            (true, true) => line,
            // Crafter takes an underlined heading whole, and cuts off as many characters as it would have marks.
            (true, false) => {
                let mut chars = self.paragraph(block).trim_ascii().chars();
                chars.nth(usize::from(chars.as_str().ends_with('-')));
                chars.as_str()
            }
        };
        text.trim_ascii()
    }
}
