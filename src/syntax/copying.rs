//! Copies of text ask for room first, since one description or body can be as large as the input.

use std::ops::Range;

use super::{Block, Tree};
use crate::arena::ArenaString;
use crate::source::Loc;

impl<'a> Tree<'a> {
    /// The most bytes that a copy of some lines can have.
    fn copy_size(&self, range: Range<u32>) -> usize {
        let lines = &self.lines[range.start as usize..range.end as usize];
        lines
            .iter()
            .map(|line| {
                usize::from(line.indent).max((line.text - line.start) as usize) + (line.end - line.text) as usize + 2
            })
            .sum()
    }

    /// Whether the arena may take `bytes` more for the text at a line.
    pub(super) fn may_copy(&self, bytes: usize, line: u32) -> bool {
        self.memory.allows(bytes) || {
            let line = &self.lines[(line as usize).min(self.lines.len() - 1)];
            self.memory.grants(bytes, Loc { start: line.start, end: line.next(), margin: 0 })
        }
    }

    /// Whether `text` may grow by a block. It may move twice as it does so.
    pub fn may_append(&self, text: &ArenaString<'a>, block: &Block) -> bool {
        let size = self.copy_size(block.first_line..block.end_line);
        text.capacity() - text.len() >= size || self.may_copy(4 * (text.len() + size), block.first_line)
    }

    /// What `write` makes of some lines, or nothing if there is no room for it.
    pub(super) fn copy(&self, range: Range<u32>, more: usize, write: impl FnOnce(&mut ArenaString<'a>)) -> &'a str {
        let size = self.copy_size(range.clone()) + more;
        if size == 0 || !self.may_copy(size, range.start) {
            return "";
        }
        let mut text = ArenaString::with_capacity_in(size, self.bump);
        write(&mut text);
        text.into_bump_str()
    }
}
