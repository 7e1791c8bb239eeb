//! The Markdown of a description, put together from its blocks.

use std::ops::Range;

use super::{Block, Cursor, Tree, end_paragraph, fence_marks};
use crate::arena::ArenaString;
use crate::source::Loc;

impl<'a> Tree<'a> {
    /// The description made of `opening` and then `blocks`, with a blank line between each two, and where it stands.
    #[inline]
    pub fn description(&self, opening: &'a str, blocks: Cursor<'_>) -> (&'a str, Loc) {
        let mut rest = blocks;
        let Some(first) = rest.next() else { return (opening, Loc::NONE) };
        let last = rest.last().unwrap_or(first);
        (self.description_text(opening, blocks, first, last), self.loc(first).join(self.loc(last)))
    }

    fn description_text(&self, opening: &'a str, blocks: Cursor<'_>, first: &Block, last: &Block) -> &'a str {
        if opening.is_empty() && std::ptr::eq(first, last) && !self.only_defines_links(first) {
            return self.description_block(first);
        }
        let join = |text: &mut ArenaString<'a>| self.join_description(text, opening, blocks);
        self.copy(first.first_line..last.end_line, opening.len() + 2, join)
    }

    fn join_description(&self, text: &mut ArenaString<'a>, opening: &str, blocks: Cursor<'_>) {
        text.push_str(opening);
        let mut paragraph_end = None;
        for block in blocks.filter(|block| !self.only_defines_links(block)) {
            let is_underlined_last_line =
                block.is_heading() && block.has_more_lines() && paragraph_end == Some(block.first_line);
            if is_underlined_last_line {
                text.push('\n');
            } else if !text.is_empty() {
                end_paragraph(text);
            }
            text.push_str(self.description_block(block));
            paragraph_end = block.is_paragraph().then_some(block.text_end_line);
        }
    }

    fn description_block(&self, block: &Block) -> &'a str {
        let lines = &self.lines[block.first_line as usize..block.end_line as usize];
        let count = lines.iter().rposition(|line| !line.is_blank()).map_or(0, |last| last as u32 + 1);
        let range = block.first_line..block.first_line + count;
        let text = match range.len() {
            _ if block.is_slip && block.is_code() => self.closed_fence(block, range),
            1 => self.content(&lines[0]),
            _ if !self.rules.trims_descriptions => self.joined_lines(range, block.margin),
            _ if block.is_item() || block.is_code() => self.outdented_lines(range),
            _ => self.trimmed_lines(range),
        };
        if self.rules.trims_descriptions { text.trim() } else { text.trim_ascii() }
    }

    /// The `lines` of a fence that was left open, and the line that closes it.
    #[cold]
    fn closed_fence(&self, fence: &Block, lines: Range<u32>) -> &'a str {
        let opening = self.line(fence.first_line);
        let (code, marks) = (self.joined_lines(lines.clone(), fence.margin), fence_marks(self.content(opening)));
        let indent = " ".repeat(opening.indent.saturating_sub(fence.margin).into());
        self.copy(lines, opening.range().len(), |text| text.extend([code.trim_end_matches('\n'), "\n", &indent, marks]))
    }

    /// Whether a paragraph only defines links, as in `[label]: target`. CommonMark makes no block of that.
    pub fn only_defines_links(&self, block: &Block) -> bool {
        let defines_link = |at: u32| {
            let definition = self.content(self.line(at)).strip_prefix('[').and_then(|rest| rest.split_once("]:"));
            definition.is_some_and(|(label, rest)| {
                let title = rest.trim().split_once([' ', '\t']).map_or("\"", |(_, title)| title.trim_start());
                !label.is_empty()
                    && !label.contains(['[', ']'])
                    && !rest.trim().is_empty()
                    && title.starts_with(['"', '\'', '('])
            })
        };
        self.rules.link_definitions && block.is_paragraph() && (block.first_line..block.text_end_line).all(defines_link)
    }

    /// The trimmed lines of a member after its first. Crafter loses a character for each space after that one.
    pub fn trimmed_more_lines(&self, item: &Block) -> &'a str {
        let lost = (self.line(item.first_line).end - item.detail) as usize - self.signature(item).len();
        let text = self.trimmed_lines(item.first_line + 1..item.text_end_line);
        text.char_indices().nth(lost).map_or("", |(at, _)| &text[at..])
    }

    /// The lines with no white space around them.
    pub fn trimmed_lines(&self, range: Range<u32>) -> &'a str {
        let lines = range.clone().flat_map(|at| [self.content(self.line(at)).trim(), "\n"]);
        self.copy(range, 0, |text| text.extend(lines)).trim_ascii()
    }

    /// The lines less the indentation of the first. One that has less keeps all it has.
    fn outdented_lines(&self, range: Range<u32>) -> &'a str {
        let margin = self.line(range.start).indent;
        self.copy(range.clone(), 0, |text| {
            for line in range.map(|at| self.line(at)) {
                let margin = if line.is_blank() || line.indent < margin { 0 } else { margin };
                self.push_line(line, margin, &mut |piece| text.push_str(piece));
                text.push('\n');
            }
        })
    }
}
