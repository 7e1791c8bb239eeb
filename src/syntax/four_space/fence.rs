//! Fenced code. A fence that is never closed ends before the first section in it, so that the sections do not vanish.

use super::{FourSpace, LEVEL, fence_label};
use crate::arena::ArenaVec;
use crate::diagnostic::Slip;
use crate::scan::{Line, LineKind};
use crate::syntax::slips::Correction;
use crate::syntax::{Block, BlockKind, Role, fence_marks, is_plainly_payload};

/// The next fence line of the same level is looked for among this many, which keeps the search linear.
const MAX_DEEPER_FENCES: usize = 64;

impl<'a> FourSpace<'a, '_, '_> {
    /// Any fence line without a label closes a fence. One that is not closed ends with its item or file.
    pub(super) fn fenced_code(&mut self) {
        let first = self.nesting.at;
        let margin = self.nesting.margin();
        let mut may_be_unclosed = true;
        self.advance();
        while self.nesting.continues {
            let at = self.nesting.at;
            let line = self.writer.lines[at];
            if line.kind == LineKind::Text {
                self.nesting.advance_past_text(self.writer);
                continue;
            }
            if may_be_unclosed && line.indent == 0 && self.opens_section(at) {
                if self.is_unclosed(first, at) {
                    return self.end_fence_early(first, margin);
                }
                may_be_unclosed = false;
            }
            self.advance();
            if line.kind == LineKind::Fence && self.closes_fence(at, margin) {
                let block = Block { end_line: at as u32 + 1, ..Block::new(BlockKind::FencedCode, margin, first, at) };
                self.writer.push_leaf(block, self.nesting.block_end());
                return;
            }
        }
        if self.nesting.text_end > first + 1 {
            self.writer.report_slip(first, &Correction::of_lines(Slip::FenceToEnd));
        }
        let end = self.nesting.block_end();
        self.writer.push_leaf(Block::new(BlockKind::FencedCode, margin, first, end), end);
    }

    fn is_fence(&self, at: usize, margin: usize) -> bool {
        let line = &self.writer.lines[at];
        line.kind == LineKind::Fence && line.indent() < margin + LEVEL && fence_label(self.writer, line).is_some()
    }

    fn closes_fence(&self, at: usize, margin: usize) -> bool {
        self.is_fence(at, margin) && fence_label(self.writer, &self.writer.lines[at]) == Some("")
    }

    /// Whether an unindented line would open a group, a resource, an action, a request or a response.
    #[inline]
    fn opens_section(&self, at: usize) -> bool {
        let line = &self.writer.lines[at];
        match line.kind {
            LineKind::Heading => {
                let role = self.writer.role_of_heading(line);
                role.opens_resource() || matches!(role, Role::Group | Role::Action | Role::DataStructures)
            }
            LineKind::Bullet => is_plainly_payload(self.role_of_line(at), self.writer.content(line)[1..].trim_ascii()),
            _ => false,
        }
    }

    /// Whether the fence in line `first`, which holds a section in line `at`, was left open. The section may as well be
    /// an example. It is not if the next fence line opens another block, if the fence lines do not pair up, or if none
    /// has its marks.
    #[cold]
    fn is_unclosed(&mut self, first: usize, at: usize) -> bool {
        let margin = self.nesting.margin();
        let all = self.fence_lines();
        let later = &all[all.partition_point(|line| (*line as usize) < at)..];
        let mut near = later.iter().take(MAX_DEEPER_FENCES).map(|line| *line as usize);
        let Some(next) = near.clone().find(|line| self.is_fence(*line, margin)) else {
            return later.len() < MAX_DEEPER_FENCES;
        };
        let marks = |at: usize| fence_marks(self.writer.content(&self.writer.lines[at]));
        if marks(next) != marks(first) {
            return later.len() < MAX_DEEPER_FENCES && !near.any(|line| marks(line).starts_with(marks(first)));
        }
        !self.closes_fence(next, margin) || later.len().is_multiple_of(2)
    }

    fn fence_lines(&mut self) -> &'a [u32] {
        let writer = &*self.writer;
        self.fence_lines.get_or_insert_with(|| {
            let is_fence = |line: &Line| line.kind == LineKind::Fence && fence_label(writer, line).is_some();
            let lines = writer.lines.iter().zip(0..).filter(|(line, _)| is_fence(line));
            ArenaVec::from_iter_in(lines.map(|(_, at)| at), writer.bump()).into_bump_slice()
        })
    }

    /// Ends the fence in line `first` above the current line.
    #[cold]
    fn end_fence_early(&mut self, first: usize, margin: usize) {
        let (opening, last) = (self.writer.lines[first], self.writer.lines[self.nesting.text_end - 1]);
        let sources = self.writer.sources;
        let marks = fence_marks(self.writer.content(&opening));
        let closing = [sources.slice(last.end, last.next()), &" ".repeat(opening.indent()), marks].concat();
        let section = self.writer.content(&self.writer.lines[self.nesting.at]);
        let mut correction = Correction::of_lines(Slip::FenceEndsAt(section));
        correction.replace_span(last.end, last.end, self.writer.bump().alloc_str(&closing));
        self.writer.report_slip(first, &correction);
        self.nesting.leave_fence();
        self.nesting.place_again(self.writer);
        let block = Block::new(BlockKind::FencedCode, margin, first, self.nesting.text_end);
        self.writer.push_leaf(Block { is_slip: true, ..block }, self.nesting.block_end());
    }
}
