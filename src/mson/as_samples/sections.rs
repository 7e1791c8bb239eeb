//! Sample and Default sections. They hold text, so only primitives, enums and arrays of primitives can have them.

use super::parts_of;
use super::stated::Samples;
use crate::diagnostic::Problem;
use crate::model::{Attrs, BaseType, Value};
use crate::mson::MsonParser;
use crate::mson::definition::Definition;
use crate::mson::nested::Nested;
use crate::mson::sample_text::split_samples;
use crate::record::{Kind, Subject};
use crate::syntax::{Block, Cursor, Role};

/// What becomes of a section.
enum Fate {
    Kept,
    /// Its values are checked, and not used.
    Dropped,
    /// It is shown as text that has no meaning.
    Unrecognized,
    Skipped,
}

impl<'a> MsonParser<'a> {
    pub(in crate::mson) fn samples_section(
        &mut self,
        definition: &Definition<'a>,
        section: &Block,
        content: Cursor<'a>,
        nested: &mut Nested<'a>,
    ) {
        let (owner, loc) = (definition.value(), self.tree.loc(section));
        let like = match owner.base {
            BaseType::Enum => Value::of(self.member_type(definition).unwrap_or(BaseType::String)),
            BaseType::Array => definition.item_types.first().copied().unwrap_or(Value::of(BaseType::String)),
            _ => Value { attrs: Attrs::NONE, ..owner },
        };
        let is_array = owner.base == BaseType::Array;
        let values = match self.fate(definition, section, nested) {
            Fate::Kept => self.section_samples(&like, section, content, is_array),
            Fate::Dropped => return drop(self.section_samples(&like, section, content, is_array)),
            Fate::Unrecognized => {
                return nested.unrecognized.push(content.fold(loc, |all, block| all.join(self.tree.loc(block))));
            }
            Fate::Skipped => return,
        };
        if owner.base.is_primitive() && section.is_item() {
            nested.keywords = nested.keywords.join(loc);
        }
        if section.role == Role::Sample {
            return nested.samples.extend(values);
        }
        nested.defaults.extend(values);
        // Only the first default counts. Under a heading, the others are shown as text that has no meaning.
        if section.is_heading() && definition.block.is_heading() {
            nested.unrecognized.extend(nested.defaults.iter().skip(1).flat_map(|default| parts_of(default)));
        }
    }

    /// Reports why a section is not kept.
    fn fate(&self, definition: &Definition<'a>, section: &Block, nested: &Nested<'a>) -> Fate {
        let (of_list, of_section) = (nested.list_loc(definition), self.tree.loc(section));
        let has_structured_items =
            definition.item_types.iter().any(|item| item.named.is_some() || !item.base.is_primitive());
        let (loc, problem, fate) = match definition.value().base {
            BaseType::Object => (of_list, Problem::SampleOfObject, Fate::Skipped),
            BaseType::Array if has_structured_items && section.is_heading() => {
                (of_section, Problem::SampleOfStructuredArray, Fate::Unrecognized)
            }
            BaseType::Array if has_structured_items => (of_list, Problem::SampleOfStructuredArray, Fate::Dropped),
            BaseType::Enum if section.is_heading() && self.entries.is_empty() => {
                (of_section, Problem::SampleBeforeMembers, Fate::Unrecognized)
            }
            _ => return Fate::Kept,
        };
        self.report.add(loc, problem);
        fate
    }

    /// The values of a section as values of the type `like`: a list after its colon, then one in each nested block.
    pub fn section_samples(
        &self,
        like: &Value<'a>,
        section: &Block,
        content: Cursor<'a>,
        as_array: bool,
    ) -> Samples<'a> {
        let tree = self.tree;
        let mut samples = Samples::new();
        let inline = self.after_colon(section);
        for text in split_samples(inline.unwrap_or_default()) {
            self.record.word(Kind::Value, section, text);
            let loc = tree.sources.loc_of(text);
            samples.extend(self.sample(&Value { loc, ..*like }, text, loc));
        }
        for block in content {
            let text = if block.is_item() {
                self.record.item(Kind::Member, block, Subject::None);
                tree.signature(block)
            } else if block.is_paragraph() {
                tree.paragraph(block).trim_ascii()
            } else {
                break;
            };
            self.record.word(Kind::Value, block, text);
            let loc = tree.loc(block);
            samples.extend(self.sample(&Value { loc, ..*like }, text, loc));
        }
        // A colon with nothing after it states an empty array.
        if as_array && (inline.is_some() || !samples.is_empty()) { self.as_one_array(&samples) } else { samples }
    }

    /// What follows the keyword of an item, less a backtick at either end.
    fn after_colon(&self, section: &Block) -> Option<&'a str> {
        if !section.is_item() {
            return None;
        }
        let text = self.tree.signature(section).split_once(':')?.1.trim_ascii_start();
        let text = text.strip_prefix('`').unwrap_or(text);
        let text = text.strip_suffix('`').unwrap_or(text);
        self.report.has_room_for_signature(text, self.tree.loc(section)).then_some(text)
    }
}
