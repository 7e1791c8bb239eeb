//! Slips in the indentation of a body: a section that stands outside its payload, and a fence as deep as code.

use super::{FourSpace, LEVEL, fence_label};
use crate::diagnostic::Slip;
use crate::scan::{Line, LineKind};
use crate::syntax::slips::Correction;
use crate::syntax::{Block, Role};

/// The media type of a payload is looked for in this many of its lines.
const MAX_LINES_ABOVE: usize = 64;

impl FourSpace<'_, '_, '_> {
    /// Looks at the current line, which ends every open item. Moves it into the payload above, if it is a section that
    /// the payload lacks.
    #[inline(always)]
    pub(super) fn indent_section_if_meant(&mut self) {
        if let Some(line) = self.writer.lines.get(self.nesting.at)
            && matches!(self.writer.sources.bytes(line.text, line.end), [_, b' ' | b'\t', b'B' | b'S' | b'H', ..])
            && line.kind == LineKind::Bullet
            && self.nesting.items.first().is_some_and(|top| top.role.is_payload())
        {
            self.indent_section();
        }
    }

    #[cold]
    fn indent_section(&mut self) {
        let (at, payload) = (self.nesting.at, self.nesting.items[0]);
        let (line, role) = (self.writer.lines[at], self.role_of_line(at));
        let end = self.end_of_lines_from(at + 1, line.indent() + 1);
        let Some(content) = self.next_text(at).filter(|next| *next < end) else { return };
        // An action may have Headers of its own, but no Body after them.
        let precedes_body = || {
            self.writer.lines.get(end).is_some_and(|next| next.kind == LineKind::Bullet)
                && self.role_of_line(end) == Role::Body
        };
        let is_asset = matches!(role, Role::Body | Role::Schema) || (role == Role::Headers && precedes_body());
        let (item, nested) = (&self.writer.blocks()[payload.id], &self.writer.blocks()[payload.id + 1..]);
        let mut own = nested.iter().filter(|block| usize::from(block.margin) == LEVEL);
        // Without sections, what a payload holds is its body.
        let has_bare_body =
            (item.has_more_lines() || !nested.is_empty()) && !own.clone().any(|block| block.role.is_payload_section());
        if !is_asset || has_bare_body || own.any(|block| block.role == role) {
            return;
        }
        let column = payload.first.indent() + LEVEL;
        let is_content_in_place = self.writer.lines[content].indent() >= column + 2 * LEVEL;
        let lines = at..if is_content_in_place { at + 1 } else { end };
        if line.indent() >= column || !self.writer.has_room_for_changes(lines.len(), at) {
            return;
        }
        let mut correction = Correction::of_lines(Slip::Misindented(self.writer.content(&line), column));
        let bump = self.writer.bump();
        for moved in self.writer.lines[lines].iter_mut().filter(|moved| !moved.is_blank()) {
            moved.indent = moved.indent.saturating_add((column - line.indent()) as u16);
            correction.indent(moved, moved.indent(), bump);
        }
        self.writer.report_slip(at, &correction);
        self.nesting.place_again(self.writer);
    }

    /// Looks at the current line, which is as deep as code. Returns whether it opens a fence around all of a body or a
    /// schema, and has been placed as one. In Markdown, the fence is part of the body.
    #[cold]
    pub(super) fn lift_fence_if_meant(&mut self) -> bool {
        let (at, margin) = (self.nesting.at, self.nesting.margin());
        let (Some(top), Some(owner)) = (self.nesting.items.first(), self.nesting.items.last()) else { return false };
        let holds_body = owner.role.is_payload() || matches!(owner.role, Role::Body | Role::Schema);
        if !holds_body || !top.role.is_payload() || self.nesting.text_end != owner.line + 1 {
            return false;
        }
        let Block { text_end_line, .. } = self.writer.indented_code(at, margin);
        let (writer, end) = (&*self.writer, text_end_line as usize);
        let [opening, inside @ .., closing] = &writer.lines[at..end] else { return false };
        let is_fence = |line: &Line| line.kind == LineKind::Fence;
        let is_one_fence = fence_label(writer, opening).is_some()
            && is_fence(closing)
            && closing.indent() < opening.indent() + LEVEL
            && fence_label(writer, closing) == Some("")
            && !inside.iter().any(is_fence);
        let is_all = self.next_text(end - 1).is_none_or(|next| writer.lines[next].indent() < margin);
        let mut above = writer.lines[top.line..at].iter().take(MAX_LINES_ABOVE);
        if !is_one_fence || !is_all || above.any(|line| writer.content(line).contains("markdown")) {
            return false;
        }
        let (columns, slip) = (opening.indent() - margin, Slip::Misindented(writer.content(opening), margin));
        let has_moved = self.shift(at..end, columns, margin, slip);
        if has_moved {
            self.nesting.place_again(self.writer);
        }
        has_moved
    }
}
