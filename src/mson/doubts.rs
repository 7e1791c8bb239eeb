//! Warns of values and items that are regular MSON, but hardly say what their author meant.

use super::MsonParser;
use super::definition::{Definition, Place};
use super::nested::Nested;
use crate::diagnostic::Slip;
use crate::model::{Attrs, BaseType, Value};
use crate::scan::inline::strip_code_span;
use crate::syntax::Block;
use crate::syntax::signature::{DescriptionMark, Grammar, Signature, split_values};
use crate::syntax::slips::stray_marks;

/// A value of so many words between two commas is prose.
const WORDS_OF_A_CLAUSE: usize = 5;
const DIGITS_OF_A_NAME: usize = 3;

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_-.$@".contains(c))
}

/// An identifier such as `5aa6146d` is a value.
fn is_likely_name(text: &str) -> bool {
    is_name(text) && !text.starts_with(char::is_numeric) && text.matches(char::is_numeric).count() <= DIGITS_OF_A_NAME
}

/// Whether a text with commas reads as a sentence or a date, and not as a list.
fn is_sentence(text: &str) -> bool {
    let mut later = split_values(text).skip(1);
    let goes_on = |part: &str| part.contains(' ') && part.starts_with(|c: char| c.is_lowercase() || c.is_numeric());
    let has_full_stop = text.ends_with(['.', '!', '?']) && !text.ends_with("..");
    !text.contains('`')
        && ((text.starts_with(char::is_uppercase) && (has_full_stop || later.any(goes_on)))
            || split_values(text).any(|part| part.split(' ').count() >= WORDS_OF_A_CLAUSE))
}

impl<'a> MsonParser<'a> {
    /// For a `text` whose commas make an untyped member an array.
    pub(super) fn check_list_is_no_sentence(&self, text: &'a str, definition: &Definition<'a>) {
        if is_sentence(text) && stray_marks(text).is_none() {
            self.report.add(definition.loc, Slip::SplitSentence(text));
        }
    }

    /// Looks at the inline value of a member that is not null.
    #[inline]
    pub(super) fn check_value_is_no_json(&self, text: &'a str, definition: &Definition<'a>, place: Place) {
        if text.starts_with('[') || text.eq_ignore_ascii_case("null") {
            self.report_json_value(text, definition, place);
        }
    }

    #[cold]
    fn report_json_value(&self, text: &'a str, definition: &Definition<'a>, place: Place) {
        let base = definition.base.unwrap_or(definition.implied);
        // Of a value that does not fit its type, that is said.
        if base != BaseType::String && !(base.has_items() && definition.implied_item == BaseType::String) {
            return;
        }
        if base == BaseType::Array && text == "[]" {
            return;
        }
        if let Some(inside) = text.strip_prefix('[') {
            let is_json = inside.trim_start().starts_with(|c: char| c.is_ascii_digit() || "[]{\"".contains(c));
            if is_json && text.ends_with(']') && (definition.type_name.is_empty() || base == BaseType::Array) {
                self.report.add(definition.loc, Slip::JsonAsText(text));
            }
        } else if (text == "null" || place == Place::Property)
            && !definition.named.is_some_and(|id| self.types[id].attrs.has(Attrs::NULLABLE))
        {
            self.report.add(definition.loc, Slip::NullAsText(text));
        }
    }

    /// Warns of an `item` of an array that is written as a property.
    #[inline]
    pub(super) fn check_item_of_array(
        &self,
        block: &Block,
        item: &Value<'a>,
        array: &Definition<'a>,
        nested: &mut Nested<'a>,
    ) {
        let line = self.tree.signature(block);
        let is_object = |declared: &Value<'_>| declared.base == BaseType::Object && !declared.is_any;
        let is_among_objects = || !array.item_types.is_empty() && array.item_types.iter().all(is_object);
        let slip = match line.split_once(": ") {
            // That an object has no value is said already.
            _ if item.base == BaseType::Object => return,
            Some((name, value)) if is_name(strip_code_span(name)) && !value.is_empty() => Slip::PropertyAsItem(line),
            _ if nested.lacks_object || !item.has_content() => return,
            _ if item.attrs.has(Attrs::PRESENCE) || (item.base == BaseType::String && is_among_objects()) => {
                let Some(name) = self.value_of_item(block).filter(|name| is_likely_name(strip_code_span(name))) else {
                    return;
                };
                Slip::NameAsItem(strip_code_span(name))
            }
            _ => return,
        };
        nested.lacks_object = true;
        self.report.add(self.member_loc(block), slip);
    }

    /// Warns of a `member` of an enum that is written `value: text`.
    #[inline]
    pub(super) fn check_member_of_enum(&self, block: &Block, member: &Value<'a>) {
        if member.base == BaseType::String
            && self.tree.signature(block).contains(':')
            && let Some(text) = self.value_of_item(block)
            && let Signature { name, value: Some(value), .. } = Signature::read(text, Grammar::KEYWORD, false)
            && !name.is_empty()
            && text[..text.len() - value.len()].ends_with([' ', '\t'])
        {
            self.report.add(self.member_loc(block), Slip::TextInEnumMember(text));
        }
    }

    #[cold]
    fn value_of_item(&self, item: &Block) -> Option<&'a str> {
        let grammar = Grammar { description_mark: DescriptionMark::FreeHyphen, ..Grammar::ITEM };
        Signature::read(self.tree.signature(item), grammar, true).value
    }
}
