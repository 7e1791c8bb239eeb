//! Slips of indentation, which are read as the author meant them.
//!
//! A line with a slip is changed in the table of lines, and then placed anew. Its correction notes the same change
//! for the text. Only sections and members are touched: a list in prose stays as it is.

use super::nesting::OpenItem;
use super::{FourSpace, LEVEL, has_marker};
use crate::diagnostic::Slip;
use crate::scan::{Line, LineKind};
use crate::syntax::signature::{DescriptionMark, Grammar, Signature};
use crate::syntax::slips::Correction;
use crate::syntax::{Block, BlockKind, Role, is_plainly_payload, skip_blank_lines};
use crate::vocabulary::{Attrs, Content};

/// A payload above a doubtful line is looked for among this many blocks, which keeps the search linear.
const MAX_BLOCKS_ABOVE: usize = 64;

/// The item in line `at`, and the open items that it would nest in.
#[derive(Clone, Copy)]
struct Nested {
    at: usize,
    role: Role,
    top: OpenItem,
    parent: OpenItem,
    grandparent: Role,
    /// How many columns it is deeper than its parent.
    depth: usize,
}

impl<'a> FourSpace<'a, '_, '_> {
    pub(super) fn signature(&self, at: usize) -> &'a str {
        let line = &self.writer.lines[at];
        self.writer.sources.slice(self.writer.signature_start(line), line.end).trim_ascii_end()
    }

    pub(super) fn role_of_line(&self, at: usize) -> Role {
        self.writer.keywords.item(self.signature(at), false, true)
    }

    /// Whether a line is a section of a payload, and no property of that name.
    pub(super) fn is_payload_section(&self, at: usize) -> bool {
        self.role_of_line(at).is_payload_section() && self.signature(at).starts_with(char::is_uppercase)
    }

    /// Whether the items in the innermost open one are members or parameters.
    pub(super) fn holds_members(&mut self) -> bool {
        // A sample that starts with text is that text, to its last space.
        let is_text = |item: &OpenItem| {
            let first = item.role.holds(Content::Value).then(|| self.next_text(item.line)).flatten();
            first.is_some_and(|first| first < self.nesting.at && self.writer.lines[first].kind == LineKind::Text)
        };
        !self.nesting.items.iter().any(is_text)
            && (self.nesting.items.iter().any(|item| matches!(item.role, Role::Attributes | Role::Parameters))
                || self.writer.current_section() == Role::DataStructures)
    }

    /// A line read as a property, whose name and value may have hyphens.
    pub(super) fn as_member(&self, at: usize) -> Signature<'a> {
        let grammar = Grammar { description_mark: DescriptionMark::FreeHyphen, ..Grammar::PROPERTY };
        Signature::read(self.signature(at), grammar, true)
    }

    /// Whether a member has a value or a type that rules members of its own out.
    fn is_leaf(&self, at: usize) -> bool {
        let signature = self.as_member(at);
        let says_nothing = Attrs::PRESENCE.with(Attrs::NULLABLE);
        let mut types = signature.attribute_list().filter(|word| !says_nothing.names().any(|name| name == *word));
        match types.next() {
            Some(written) => {
                let name = written.split_whitespace().next().unwrap_or_default();
                ["string", "number", "boolean"].iter().any(|primitive| primitive.eq_ignore_ascii_case(name))
                    && !written.ends_with(']')
            }
            // A bare colon announces members, and so does a bracket of JSON.
            None => !signature.has_comma && !matches!(signature.value, None | Some("" | "{" | "[" | "{}" | "[]")),
        }
    }

    pub(super) fn next_text(&self, at: usize) -> Option<usize> {
        let next = skip_blank_lines(self.writer.lines, at + 1, self.writer.lines.len());
        (next < self.writer.lines.len()).then_some(next)
    }

    /// Looks at the list item in the current `line`, which has this `role` and would nest in the innermost open one.
    /// Returns whether it was meant to stand further out, and has been placed there.
    #[inline(always)]
    pub(super) fn is_moved_out(&mut self, line: &Line, role: Role) -> bool {
        let Some(parent) = self.nesting.items.last() else { return false };
        let is_doubtful = (line.indent() < parent.first.indent() + LEVEL && parent.role == Role::None)
            || line.indent() == parent.first.indent() + 1
            || role.is_payload()
            || (role.is_payload_section() && parent.role.is_payload_section());
        if is_doubtful && self.move_out_if_meant(role) {
            return true;
        }
        if line.indent() + LEVEL <= self.nesting.margin() {
            self.shallow_line.get_or_insert(self.nesting.at);
        }
        if let Some(parent) = self.nesting.items.last_mut() {
            parent.sublist_indent = line.indent();
        }
        false
    }

    #[cold]
    fn move_out_if_meant(&mut self, role: Role) -> bool {
        let at = self.nesting.at;
        let Some(column) = self.meant_column(at, role).filter(|column| *column < self.writer.lines[at].indent()) else {
            return false;
        };
        let line = self.writer.lines[at];
        // What is nested in the item moves along, unless it already stands where it should.
        let mut end = at + 1;
        if let Some(next) = self.next_text(at) {
            let nested = self.writer.lines[next];
            let levels = if has_marker(self.writer, &nested) { 1 } else { 2 };
            if nested.indent() != column + levels * LEVEL {
                end = self.end_of_lines_from(end, line.indent() + 1);
            }
        }
        self.move_left(at..end, line.indent() - column, Slip::Misindented(self.writer.content(&line), column))
    }

    /// The column that the item in line `at` is meant to have. The first slip that knows one decides.
    fn meant_column(&mut self, at: usize, role: Role) -> Option<usize> {
        let (top, parent) = (*self.nesting.items.first()?, *self.nesting.items.last()?);
        let grandparent = self.nesting.items.iter().rev().nth(1).map_or(Role::None, |item| item.role);
        let depth = self.writer.lines[at].indent().saturating_sub(parent.first.indent());
        let item = Nested { at, role, top, parent, grandparent, depth };
        [Self::nested_payload, Self::nested_payload_section, Self::nested_member]
            .iter()
            .find_map(|find| find(self, item))
    }

    /// A request or a response in another section.
    fn nested_payload(&mut self, Nested { at, role, top, depth, .. }: Nested) -> Option<usize> {
        let is_beside_top =
            role.is_payload() && self.nesting.items.len() == 1 && top.role.is_payload() && depth < LEVEL;
        let is_meant = (is_beside_top || is_plainly_payload(role, self.signature(at)))
            && top.role != Role::None
            && self.writer.current_section() != Role::DataStructures;
        is_meant.then(|| top.first.indent())
    }

    /// `+ Body` in `+ Headers`.
    fn nested_payload_section(&mut self, Nested { at, parent, grandparent, depth, .. }: Nested) -> Option<usize> {
        let are_sections =
            grandparent.is_payload() && self.is_payload_section(at) && self.is_payload_section(parent.line);
        (are_sections && (parent.role.holds(Content::Code) || depth == 1)).then(|| parent.first.indent())
    }

    /// A member that is less than a level deeper than the one above.
    fn nested_member(&mut self, Nested { at, role, parent, grandparent, depth, .. }: Nested) -> Option<usize> {
        if !(1..LEVEL).contains(&depth)
            || parent.role != Role::None
            || role.is_type_section()
            || role == Role::Values
            || is_plainly_payload(role, self.signature(at))
            || !self.holds_members()
        {
            return None;
        }
        let own = self.as_member(at);
        let is_property = own.value.is_some() || !own.definition.is_empty();
        // Two or three columns nest, except under a member that can hold none.
        if depth > 1 {
            return (is_property && grandparent != Role::Parameters && self.is_leaf(parent.line))
                .then(|| parent.first.indent());
        }
        let is_parameter = grandparent == Role::Parameters && is_property;
        let follows_deeper_list = parent.sublist_indent >= parent.first.indent() + 3;
        (is_parameter || follows_deeper_list || self.is_leaf(parent.line)).then(|| parent.first.indent())
    }

    /// Moves the list that starts in the current line left, if it belongs in the item that has just been opened, although it
    /// is indented as far as code.
    #[cold]
    pub(super) fn lift_list_if_meant(&mut self) {
        let next = self.nesting.at;
        let (item, column) = (self.nesting.items[self.nesting.items.len() - 1], self.nesting.margin());
        let is_meant = match item.role {
            role if role.is_payload() => self.is_payload_section(next),
            Role::Attributes | Role::Parameters => true,
            role if role.holds(Content::Members) => self.holds_members(),
            Role::None if self.holds_members() => {
                let is_parameter = self.nesting.items.iter().any(|item| item.role == Role::Parameters);
                let role = self.role_of_line(next);
                role.is_type_section() || role == Role::Values || !(is_parameter || self.is_leaf(item.line))
            }
            _ => false,
        };
        if is_meant {
            let line = self.writer.lines[next];
            let text = self.writer.content(&line);
            let slip =
                if item.role.is_payload() { Slip::DeepSection(text, column) } else { Slip::Misindented(text, column) };
            self.shift(next..self.end_of_lines_from(next, column + LEVEL), line.indent() - column, column, slip);
            self.nesting.place_again(self.writer);
        }
    }

    /// Moves the text in the current line into the payload that has just been opened, if sections of that follow it.
    #[cold]
    pub(super) fn indent_description_if_meant(&mut self) {
        let at = self.nesting.at;
        let is_prose = |line: &&Line| line.is_blank() || (line.indent == 0 && line.kind == LineKind::Text);
        let end = at + self.writer.lines[at..].iter().take_while(is_prose).count();
        let Some(next) = self.writer.lines.get(end) else { return };
        let is_json = self.writer.content(&self.writer.lines[at]).starts_with(['{', '[']);
        if next.kind == LineKind::Bullet
            && (2..2 * LEVEL).contains(&next.indent())
            && self.is_payload_section(end)
            && !is_json
        {
            self.shift(at..end, 0, LEVEL, Slip::Misindented(self.writer.content(&self.writer.lines[at]), LEVEL));
            self.nesting.place_again(self.writer);
        }
    }

    /// Looks at code outside every item. Returns whether it was meant as a section or as the members of a type, and has
    /// been placed so. After a colon, it is an example.
    #[cold]
    pub(super) fn lift_section_if_meant(&mut self) -> bool {
        let at = self.nesting.at;
        if self.writer.lines[at].kind != LineKind::Bullet {
            return false;
        }
        let (line, role, section) = (self.writer.lines[at], self.role_of_line(at), self.writer.current_section());
        let is_in_action = matches!(section, Role::Action | Role::Endpoint | Role::NamedEndpoint);
        let fits = match role {
            _ if self.is_under_type_heading() => self.is_list_of_members(at),
            Role::Parameters | Role::Attributes => {
                // After a payload, the section may as well be part of that.
                let mut own =
                    self.writer.blocks().iter().rev().take(MAX_BLOCKS_ABOVE).take_while(|block| !block.is_heading());
                (is_in_action || section == Role::Resource)
                    && self.is_payload_section(at)
                    && !own.any(|block| block.role.is_payload())
            }
            _ => is_in_action && is_plainly_payload(role, self.signature(at)),
        };
        let above =
            self.nesting.text_end.checked_sub(1).map_or("", |above| self.writer.content(&self.writer.lines[above]));
        if !fits || above.trim_ascii_end().ends_with(':') {
            return false;
        }
        let lines = at..self.end_of_lines_from(at, line.indent());
        self.move_left(lines, line.indent(), Slip::Misindented(self.writer.content(&line), 0))
    }

    /// Whether the code that starts with an item in line `at` is no example, such as a list in YAML.
    fn is_list_of_members(&self, at: usize) -> bool {
        let first = &self.writer.lines[at];
        let lines = &self.writer.lines[at..self.end_of_lines_from(at, first.indent())];
        self.writer.content(first).starts_with('+')
            || !self.as_member(at).definition.is_empty()
            || lines.iter().all(|line| line.is_blank() || line.kind == LineKind::Bullet)
    }

    /// The first line from `at` that is indented less than `columns`, apart from comments between the others.
    pub(super) fn end_of_lines_from(&self, at: usize, columns: usize) -> usize {
        let is_inside = |line: &Line| line.is_blank() || line.indent() >= columns;
        let is_comment = |line: &Line| {
            let text = self.writer.content(line).trim_ascii_end();
            text.starts_with("<!--") && text.ends_with("-->")
        };
        let lines = &self.writer.lines[at..];
        let run = &lines[..lines.iter().take_while(|line| is_inside(line) || is_comment(line)).count()];
        let text_end = at + run.iter().rposition(|line| !line.is_blank() && is_inside(line)).map_or(0, |last| last + 1);
        skip_blank_lines(self.writer.lines, text_end, self.writer.lines.len())
    }

    /// Moves the current line and some after it, and places it anew.
    fn move_left(&mut self, lines: std::ops::Range<usize>, columns: usize, slip: Slip<'a>) -> bool {
        let has_moved = self.shift(lines, columns, 0, slip);
        if has_moved {
            self.nesting.place_again(self.writer);
        }
        has_moved
    }

    /// Moves lines left by so many `columns`, and then right to `margin` if they fall short of it.
    pub(super) fn shift(
        &mut self,
        lines: std::ops::Range<usize>,
        columns: usize,
        margin: usize,
        slip: Slip<'a>,
    ) -> bool {
        let first = lines.start;
        if !self.writer.has_room_for_changes(lines.len(), first) {
            return false;
        }
        let (mut correction, bump) = (Correction::of_lines(slip), self.writer.bump());
        for line in self.writer.lines[lines].iter_mut().filter(|line| !line.is_blank()) {
            line.indent = line.indent().saturating_sub(columns).max(margin) as u16;
            correction.indent(line, line.indent(), bump);
        }
        self.writer.report_slip(first, &correction);
        true
    }

    /// Warns of line `at`, which only its two spaces nest, in the top-level item `id` that has just ended.
    #[cold]
    pub(super) fn report_two_space_nesting(&mut self, at: usize, id: usize) {
        let is_prose =
            self.writer.blocks()[id].role == Role::None && self.writer.current_section() != Role::DataStructures;
        if is_prose || !self.writer.has_room_for_changes(self.writer.blocks().len() - id, at) {
            return;
        }
        let mut correction = Correction::of_lines(Slip::TwoSpaceNesting);
        for Block { kind, margin, first_line, .. } in &self.writer.blocks()[id + 1..] {
            let line = &self.writer.lines[*first_line as usize];
            if line.indent < *margin && matches!(kind, BlockKind::Item | BlockKind::Paragraph) {
                correction.indent(line, usize::from(*margin), self.writer.bump());
            }
        }
        self.writer.report_slip(at, &correction);
    }
}
