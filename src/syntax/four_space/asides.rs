//! Comments and rules that stand between sections or members. They are read as blank lines, so they hide nothing.
//!
//! In a description or a body, they stay part of that text.

use super::{FourSpace, LEVEL};
use crate::scan::LineKind;
use crate::syntax::{Block, Role, is_plainly_payload, skip_blank_lines};

impl FourSpace<'_, '_, '_> {
    /// Returns whether the current line was an aside, and has been passed.
    #[inline(always)]
    pub(super) fn skip_aside(&mut self) -> bool {
        match self.writer.lines.get(self.nesting.at).map(|line| line.kind) {
            Some(LineKind::Html) => self.skip_comments(),
            Some(LineKind::Rule) => self.skip_rule(),
            _ => false,
        }
    }

    /// Whether the outermost open item is a section or a member, and not a list in prose.
    fn is_in_section(&mut self) -> bool {
        let top = self.nesting.items.first().map(|top| top.role);
        top.is_some_and(|role| role != Role::None || self.writer.current_section() == Role::DataStructures)
    }

    /// Whether the item in line `at` is a section or a member, which a rule under it does not make a heading.
    #[cold]
    pub(super) fn is_section_above_rule(&mut self, at: usize) -> bool {
        self.is_lone_rule(at + 1)
            && (is_plainly_payload(self.role_of_line(at), self.signature(at))
                || self.is_payload_section(at)
                || self.is_in_section()
                || self.writer.current_section() == Role::DataStructures)
    }

    /// With text straight under them, dashes may as well open a body in YAML.
    fn is_lone_rule(&self, at: usize) -> bool {
        let ends_text = |kind| matches!(kind, LineKind::Blank | LineKind::Bullet | LineKind::Heading);
        self.writer.lines[at].kind == LineKind::Rule
            && self.writer.lines.get(at + 1).is_none_or(|next| ends_text(next.kind))
    }

    /// A rule straight under a section's line or its code, and outside it.
    #[cold]
    fn skip_rule(&mut self) -> bool {
        let at = self.nesting.at;
        let is_aside = !self.nesting.is_after_blank()
            && self.writer.lines[at].indent() < self.nesting.margin()
            && self.is_under_item_or_code()
            && self.is_lone_rule(at)
            && self.is_in_section();
        if is_aside {
            self.make_blank_up_to(at + 1);
        }
        is_aside
    }

    fn is_under_item_or_code(&self) -> bool {
        let above = &self.writer.lines[self.nesting.text_end - 1];
        matches!(above.kind, LineKind::Bullet | LineKind::Fence) || self.indent(above) >= LEVEL
    }

    #[cold]
    fn skip_comments(&mut self) -> bool {
        let at = self.nesting.at;
        if at < self.comments_end || !self.opens_comment(at) {
            return false;
        }
        let (line, is_under_type) = (self.writer.lines[at], self.is_under_type_heading());
        let has_place = if line.indent() < self.nesting.margin() {
            self.is_in_section()
        } else if self.indent(&line) < LEVEL {
            is_under_type || (self.is_in_section() && self.is_under_item_or_code())
        } else {
            is_under_type || (self.is_in_section() && self.is_under_item_or_code() && self.holds_members())
        };
        if !has_place {
            return false;
        }
        let end = self.end_of_comments(at);
        let is_aside = match self.writer.lines.get(end) {
            _ if end == at => false,
            next if is_under_type => next.is_some_and(|next| next.kind == LineKind::Bullet),
            None => true,
            Some(next) => {
                let is_apart = self.writer.lines[end - 1].is_blank() || next.kind != LineKind::Html;
                matches!(next.kind, LineKind::Bullet | LineKind::Heading | LineKind::Fence | LineKind::Rule)
                    || (is_apart && next.indent() > line.indent())
            }
        };
        self.comments_end = end;
        if is_aside {
            self.make_blank_up_to(end);
        }
        is_aside
    }

    pub(super) fn is_under_type_heading(&mut self) -> bool {
        self.nesting.items.is_empty()
            && self.writer.blocks().last().is_some_and(Block::is_heading)
            && self.writer.current_section() == Role::DataStructures
    }

    fn opens_comment(&self, at: usize) -> bool {
        self.writer.lines.get(at).is_some_and(|line| self.writer.content(line).starts_with("<!--"))
    }

    /// The first line with text after the comments that start in line `at`. A deeper one may open a body.
    fn end_of_comments(&mut self, mut at: usize) -> usize {
        let (count, deepest) = (self.writer.lines.len(), self.writer.lines[at].indent().max(self.nesting.margin()));
        while self.opens_comment(at)
            && self.writer.lines[at].indent() <= deepest
            && let Some(end) = self.comments.end(self.writer.sources, self.writer.lines, at..count, 0)
        {
            at = skip_blank_lines(self.writer.lines, end, count);
        }
        at
    }

    fn make_blank_up_to(&mut self, end: usize) {
        for line in &mut self.writer.lines[self.nesting.at..end] {
            line.kind = LineKind::Blank;
        }
        self.nesting.go_to(self.writer, self.nesting.text_end);
    }
}
