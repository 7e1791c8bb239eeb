//! The sections that are offered at a place. A test parses each one there.

use super::Completion;
use super::place::Place;
use crate::dialect::InlineValues;
use crate::model::BaseType;
use crate::record::{Kind, Subject};
use crate::vocabulary::{Content, Form, KEYWORDS, Keyword, Role, Tail};

impl<'a> Place<'a, '_> {
    /// The type of the value whose members stand here, if this is MSON.
    pub fn base_type(&self) -> Option<BaseType> {
        if self.is_in(Kind::Parameter) {
            return None;
        }
        self.outwards().find_map(|mark| {
            let value = match mark.subject {
                _ if mark.kind == Kind::OneOf => return Some(BaseType::Object),
                Subject::Structure(structure) => structure.value,
                Subject::Property(property) => &property.value,
                Subject::Item(item) => item,
                _ => return None,
            };
            // Without a type or a value, its first member makes it an object.
            let is_open = !value.is_typed && value.literal.is_none() && value.base.is_primitive();
            Some(if is_open { BaseType::Object } else { value.base })
        })
    }

    /// The sections that a list item may open here.
    pub fn items(&self) -> Vec<&'static Keyword> {
        let rules = self.document.tree.rules;
        let parent = match self.parent() {
            Kind::NamedType if self.is_in(Kind::SchemaStructures) => Kind::SchemaStructures,
            Kind::SchemaStructures => return Vec::new(),
            kind => kind,
        };
        let base = self.base_type().filter(|_| !self.is_in(Kind::Sample) && !self.is_in(Kind::Default));
        let fits_value = |keyword: &Keyword, base: BaseType| match keyword.form {
            _ if !keyword.types.contains(&base) => false,
            Form::Item => parent != Kind::OneOf || !rules.flat_choices,
            // Under a named type, these are headings.
            _ => {
                let takes_samples = base != BaseType::Object || rules.inline_values == InlineValues::Content;
                matches!(parent, Kind::Attributes | Kind::Member)
                    && (takes_samples || keyword.content != Content::Value)
            }
        };
        let fits =
            |keyword: &Keyword| keyword.belongs_in(parent, rules) || base.is_some_and(|base| fits_value(keyword, base));
        KEYWORDS.iter().filter(|keyword| keyword.may_be_item() && fits(keyword)).collect()
    }

    /// The headings that may stand here. Those `with_marks` are for an empty line.
    pub fn headings(&self, typed: &str, with_marks: bool) -> Vec<Completion<'a>> {
        let named_type = self.outwards().find_map(|mark| match mark.subject {
            Subject::Structure(structure) if mark.kind == Kind::NamedType => Some(structure.value.base),
            _ => None,
        });
        let is_in_place = |keyword: &Keyword| {
            let mut around = self.outwards().map(|mark| mark.kind).chain([Kind::Document]);
            around.any(|kind| keyword.belongs_in(kind, self.document.tree.rules))
                && !(keyword.role == Role::SubGroup && self.is_in(Kind::Resource))
        };
        let offer = |keyword: &Keyword| {
            let marks = match keyword.form {
                Form::Heading(marks) if is_in_place(keyword) => marks,
                Form::Either if keyword.types.contains(&named_type?) => "###",
                _ => return None,
            };
            let plain = self.keyword(keyword, typed)?;
            Some(if with_marks { Completion { text: format!("{marks} {}", plain.text), ..plain } } else { plain })
        };
        KEYWORDS.iter().filter_map(offer).collect()
    }

    /// After the first word, only a keyword that goes on as `typed` does: the rest is a name or prose.
    pub fn keyword(&self, keyword: &Keyword, typed: &str) -> Option<Completion<'a>> {
        let (label, is_one_word) = (keyword.name(), typed.bytes().all(|byte| byte.is_ascii_alphabetic()));
        if !is_one_word && !label.get(..typed.len())?.eq_ignore_ascii_case(typed) {
            return None;
        }
        let mut completion = self.offer(keyword.kind, label, "", typed);
        if completion.range.end == self.byte + self.after.len() {
            completion.text += match keyword.tail {
                Tail::Value => ": ",
                Tail::OptionalValues if self.parent() == Kind::Parameter => ": ",
                Tail::Name | Tail::OptionalName | Tail::Path | Tail::Type | Tail::Status => " ",
                _ => "",
            };
        }
        Some(completion)
    }
}
