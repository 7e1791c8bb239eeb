//! List items whose marker or keyword has a slip. What stands around such a line shows whether it is meant as one.

use super::{FourSpace, LEVEL, has_marker};
use crate::diagnostic::Slip;
use crate::record::Kind;
use crate::scan::{LineKind, NO_BREAK_SPACE};
use crate::syntax::slips::{Correction, correct_keyword};
use crate::syntax::{Role, is_plainly_payload};
use crate::vocabulary::Content;

impl FourSpace<'_, '_, '_> {
    /// The role of the item in line `at` once its keyword is spelt out, if it has the place and the content for that.
    #[cold]
    pub(super) fn loose_role(&self, at: usize) -> Role {
        let Some(correction) = correct_keyword(self.signature(at)) else { return Role::None };
        let text = correction.apply(self.writer.bump()).read;
        let parent = self.nesting.items.last().map(|parent| parent.role);
        let role = self.writer.keywords.item(text, parent.is_none(), true);
        let nested = self.next_text(at).map(|next| self.writer.lines[next]);
        let nested = nested.filter(|next| next.indent() > self.writer.lines[at].indent() + 1);
        let has_list = nested.is_some_and(|next| {
            let after_marker = self.writer.content(&next).strip_prefix(['+', '-', '*']).unwrap_or_default();
            has_marker(self.writer, &next) || after_marker.starts_with(NO_BREAK_SPACE)
        });
        let is_in_payload = self.nesting.items.len() == 1 && parent.is_some_and(Role::is_payload);
        let has_code = nested.is_some_and(|next| {
            let is_deep = next.indent() >= self.writer.lines[at].indent() + 2 * LEVEL;
            is_deep || next.kind == LineKind::Fence || self.writer.content(&next).starts_with(['{', '['])
        });
        let is_meant = match role {
            // With more words, only code under it tells a section from a list in prose.
            _ if !correction.keeps_every_word() => is_in_payload && has_code && text.starts_with(char::is_uppercase),
            _ if role.is_payload() => parent.is_none() && (nested.is_some() || is_plainly_payload(role, text)),
            _ if role.holds(Content::Code) => is_in_payload && nested.is_some(),
            _ if role.is_payload_section() => (parent.is_none() || is_in_payload) && (has_list || text.contains('(')),
            _ if role.is_section_of(Kind::Action, self.writer.keywords.rules) => parent.is_none(),
            // In lower case, or straight under Parameters, these are names.
            _ if !text.starts_with(char::is_uppercase) || parent == Some(Role::Parameters) => false,
            Role::Include => !self.signature(at).contains(':'),
            _ if role.holds(Content::Value) => nested.is_some() || text.contains(':'),
            _ => has_list,
        };
        if is_meant { role } else { Role::None }
    }

    /// Looks at the text in the current line. Returns whether it is a list item with no ordinary space after its
    /// marker, and has been placed as one.
    #[inline]
    pub(super) fn add_space_if_meant(&mut self) -> bool {
        let line = &self.writer.lines[self.nesting.at];
        matches!(self.writer.sources.bytes(line.text, line.end), [b'+' | b'-' | b'*', _, ..]) && self.add_space()
    }

    #[cold]
    fn add_space(&mut self) -> bool {
        let at = self.nesting.at;
        let line = self.writer.lines[at];
        let text = self.writer.content(&line);
        let gap = if text[1..].starts_with(NO_BREAK_SPACE) { NO_BREAK_SPACE.len() } else { 0 };
        if line.kind != LineKind::Text || self.indent(&line) >= LEVEL || !self.is_meant_as_item(at, gap > 0) {
            return false;
        }
        // Above an underline, even a proper item is a heading.
        if self.is_underline(at + 1) {
            return false;
        }
        self.writer.lines[at].kind = LineKind::Bullet;
        let mut correction = Correction::of_lines(Slip::NoSpaceAfterMarker(text));
        correction.replace_span(line.text + 1, line.text + 1 + gap as u32, " ");
        self.writer.report_slip(at, &correction);
        self.nesting.place_again(self.writer);
        true
    }

    fn is_meant_as_item(&mut self, at: usize, has_gap: bool) -> bool {
        let line = self.writer.lines[at];
        let (marker, signature) = (self.writer.content(&line).as_bytes()[0], self.signature(at));
        if !signature.starts_with(|c: char| c.is_alphabetic() || "`$@".contains(c) || (has_gap && !c.is_whitespace())) {
            return false;
        }
        if is_plainly_payload(self.role_of_line(at), signature) || self.is_payload_section(at) {
            return has_gap || marker != b'*';
        }
        if has_gap && (self.role_of_line(at) != Role::None || correct_keyword(signature).is_some()) {
            return true;
        }
        let sibling = self.nesting.items.iter().find(|item| item.first.indent == line.indent);
        let sibling_marker = sibling.map(|item| self.writer.content(&item.first).as_bytes()[0]);
        let own = self.as_member(at);
        let is_property = !own.name.contains(' ') && (own.value.is_some() || !own.definition.is_empty());
        let is_among_members = match marker {
            b'-' => sibling_marker == Some(b'-') || (sibling_marker.is_some() && is_property),
            b'*' => sibling_marker.is_some() && is_property && !signature.contains('*'),
            _ => true,
        };
        (has_gap || is_among_members) && self.holds_members()
    }
}
