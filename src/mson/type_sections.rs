//! Sample and Default sections, where inline values are content.

use super::MsonParser;
use super::as_content::plain;
use super::definition::Definition;
use super::nested::Nested;
use crate::arena::{ArenaString, pop_slice};
use crate::diagnostic::Problem;
use crate::model::{BaseType, Entry, Prose, Value};
use crate::record::{Kind, Subject};
use crate::scan::LineKind;
use crate::scan::inline::strip_code_span;
use crate::source::Loc;
use crate::syntax::signature::{Grammar, Signature, split_values};
use crate::syntax::slips::{correct_list, may_have_stray_marks, stray_marks};
use crate::syntax::{Block, Cursor, Role, end_paragraph};

impl<'a> MsonParser<'a> {
    /// `+ Sample: value` or `+ Default: value`, or the same with the value nested.
    pub(super) fn content_section(
        &mut self,
        definition: &mut Definition<'a>,
        section: &'a Block,
        content: Cursor<'a>,
        nested: &mut Nested<'a>,
    ) {
        let base = *definition.base.get_or_insert(definition.implied);
        let values = if section.role == Role::Sample {
            &mut nested.samples
        } else {
            nested.defaults_loc = nested.defaults_loc.join(self.tree.loc(section));
            &mut nested.defaults
        };
        if base.is_primitive() {
            let Prose { text, loc } = self.section_text(section, content);
            // A nested list is no text that a line end closes, but Markdown, which stays as it is written.
            let is_markdown = content.last().is_some_and(Block::is_item);
            let text = if is_markdown { text } else { text.trim_end_matches(['\n', '\r']) };
            let written = self.report.muted(|| self.section_values(section).0);
            if base == BaseType::String
                && may_have_stray_marks(written)
                && let Some(slip) = stray_marks(written)
            {
                self.report.add(loc, slip);
            }
            if !text.is_empty() && !self.is_null(written, definition) {
                values.push(self.scalar(base, text, loc));
            }
            return;
        }
        match self.section_members(definition, section, content) {
            [] => {}
            entries if base == BaseType::Enum => values.extend_from_slice(self.enums_holding(entries)),
            entries => values.push(self.bump.alloc(Value { entries, ..Value::of(base) })),
        }
    }

    /// The members in a section of an array, an enum or an object.
    fn section_members(
        &mut self,
        definition: &mut Definition<'a>,
        section: &'a Block,
        content: Cursor<'a>,
    ) -> &'a [Entry<'a>] {
        let (mut inline, loc) = self.section_values(section);
        if definition.base == Some(BaseType::Array)
            && inline.starts_with('[')
            && section.is_item()
            && let Some(correction) = correct_list(self.tree.signature(section), inline)
        {
            inline = Signature::read(self.correct(&correction, loc), Grammar::KEYWORD, false).value.unwrap_or_default();
        }
        let (mark, implied) = (self.entries.len(), definition.implied_item);
        if definition.base == Some(BaseType::Object) && !inline.is_empty() {
            if !self.has_faulty_type(definition) {
                self.report.add(loc, Problem::InlineSampleOfObject(inline));
            }
        } else {
            for written in split_values(inline) {
                self.record.word(Kind::Value, section, written);
                let literal = Some(self.content(implied, plain(written).0, loc));
                self.entries.push(Entry::Item(self.bump.alloc(Value { literal, loc, ..Value::of(implied) })));
            }
        }
        for block in content {
            if matches!(block.role, Role::Include | Role::OneOf) {
                self.ignore(block, Problem::ChoiceInSample);
            } else {
                self.member(definition, block, &mut Nested::default());
            }
        }
        pop_slice(self.bump, &mut self.entries, mark)
    }

    /// The text in a section of a primitive, and where it stands.
    pub fn section_text(&self, section: &Block, content: Cursor<'a>) -> Prose<'a> {
        let (written, mut loc) = self.section_values(section);
        self.record.word(Kind::Value, section, written);
        let inline = strip_code_span(written);
        let more_lines = if section.is_item() { self.tree.more_lines(section) } else { "" };
        if more_lines.is_empty() && content.peek().is_none() {
            return Prose { text: inline, loc };
        }
        if inline.is_empty() && more_lines.is_empty() {
            loc = Loc::NONE;
        }
        let mut text = ArenaString::from_str_in(inline, self.bump);
        text.push_str(more_lines);
        for block in content {
            if !text.is_empty() {
                end_paragraph(&mut text);
            }
            self.tree.push_source(block, &mut text);
            loc = loc.join(self.tree.loc(block));
        }
        if self.record.is_on() {
            let first = if section.is_item() { section.first_line + 1 } else { section.end_line };
            for at in first..content.last().map_or(section.end_line, |last| last.end_line) {
                self.record
                    .line(if self.tree.line(at).kind == LineKind::Fence { Kind::Fence } else { Kind::Value }, at);
            }
        }
        Prose { text: text.into_bump_str(), loc }
    }

    /// What follows `Sample:` or `Default:`.
    fn section_values(&self, section: &Block) -> (&'a str, Loc) {
        let loc = self.member_loc(section);
        let signature = if section.is_item() {
            self.member_signature(section, Grammar::KEYWORD, loc, |_| None)
        } else {
            Signature::read(self.tree.heading(section).text, Grammar::KEYWORD, false)
        };
        (signature.value.unwrap_or_default(), loc)
    }

    /// Marks a Sample, a Default or a group of members, which holds `content`, and its keyword.
    pub fn record_type_section(&self, section: &Block, content: Cursor<'a>) {
        if !self.record.is_on() {
            return;
        }
        let end_line = content.last().map_or(0, |last| last.end_line).max(section.end_line);
        self.record.section(section.role.kind(), section, end_line, Subject::None);
        let line = if section.is_item() { self.tree.signature(section) } else { self.tree.written_heading(section) };
        self.record.word(Kind::Keyword, section, Signature::read(line, Grammar::KEYWORD, false).name);
    }
}
