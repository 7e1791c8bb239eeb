//! Values where the text after the colon is content, and only italics or an attribute make it a sample.

use super::MsonParser;
use super::definition::{Definition, Place};
use super::nested::Nested;
use crate::arena::{ArenaVec, pop_slice};
use crate::diagnostic::{Problem, Slip, Word};
use crate::json::{Json, is_number};
use crate::model::{Attrs, BaseType, Entry, More, Prose, Value};
use crate::record::Kind;
use crate::scan::inline::{strip_code_span, strip_emphasis};
use crate::source::Loc;
use crate::syntax::signature::{Signature, split_values};
use crate::syntax::slips::Correction;

const CONFLICTS: [(Attrs, Attrs, &str); 4] = [
    (Attrs::FIXED, Attrs::OPTIONAL, "'fixed' and 'optional'"),
    (Attrs::REQUIRED, Attrs::OPTIONAL, "'required' and 'optional'"),
    (Attrs::DEFAULT, Attrs::SAMPLE, "'default' and 'sample'"),
    (Attrs::FIXED, Attrs::FIXED_TYPE, "'fixed' and 'fixed-type'"),
];

/// What the values in a signature are, where they are not the content of a primitive.
#[derive(Clone, Copy, Default)]
struct Inline<'a> {
    members: &'a [Entry<'a>],
    /// Samples, or defaults if the attribute says so.
    aside: &'a [&'a Value<'a>],
}

/// A value without its backticks or italics, and whether it is only a sample.
#[inline]
pub(super) fn plain(text: &str) -> (&str, bool) {
    match strip_emphasis(text) {
        Some(inside) => (strip_code_span(inside), true),
        None if text == "*" => ("", true),
        None => (strip_code_span(text), false),
    }
}

fn is_list(text: &str) -> bool {
    split_values(text).nth(1).is_some()
}

/// A comma after a single value only ends a list of one.
#[inline]
fn without_lone_comma(text: &str) -> &str {
    match text.strip_suffix(',') {
        Some(value) if !is_list(text) => value.trim_ascii_end(),
        _ => text,
    }
}

/// What is inside a list of values that is in italics as a whole, as in `*1, 2*`.
fn italic_list(text: &str) -> Option<&str> {
    strip_emphasis(text).filter(|inside| inside.contains(',') && !inside.contains(&text[..1]))
}

#[inline]
fn literal(base: BaseType, text: &str) -> Option<Json<'_>> {
    match base {
        BaseType::Number => is_number(text).then_some(Json::Number(text)),
        BaseType::Boolean => text.parse().ok().map(Json::Bool),
        _ => (!text.is_empty()).then_some(Json::String(text)),
    }
}

impl<'a> MsonParser<'a> {
    /// Several values make an untyped member an array.
    pub(super) fn infer_array(&self, signature: &Signature<'a>, definition: &mut Definition<'a>) {
        let text = signature.value.unwrap_or_default();
        if definition.base.is_none() && is_list(text) {
            definition.base = Some(BaseType::Array);
            if italic_list(text).is_some() {
                self.report.add(definition.loc, Problem::AmbiguousSampleList(text));
            } else {
                self.check_list_is_no_sentence(text, definition);
            }
        }
    }

    #[inline]
    pub(super) fn fill_with_content(
        &mut self,
        value: &mut Value<'a>,
        signature: &Signature<'a>,
        definition: &Definition<'a>,
        nested: Option<&Nested<'a>>,
        place: Place,
    ) {
        let (attrs, loc) = (definition.attrs, definition.loc);
        *value = Value { loc, ..definition.value() };
        let text = signature.value.unwrap_or_default();
        if place != Place::Root && attrs.may_conflict() {
            self.check_attributes(attrs, !text.is_empty() || value.base == BaseType::Object, loc);
        }
        value.is_null = self.is_null(text, definition);
        if !value.is_null {
            self.check_value_is_no_json(text, definition, place);
        }
        let inline = if text.is_empty() || value.is_null { None } else { self.inline_value(text, value, definition) };
        let has_details = inline.is_some()
            || !definition.item_types.is_empty()
            || !definition.attributes.is_empty()
            || value.base == BaseType::Enum;
        if let Some(nested) = nested {
            self.add_details(value, inline, definition, nested, place);
        } else if has_details {
            self.add_details(value, inline, definition, &Nested::default(), place);
        }
    }

    /// A bare `null` in a nullable member is no text.
    #[inline]
    pub(super) fn is_null(&self, text: &'a str, definition: &Definition<'a>) -> bool {
        let is_null = definition.attrs.has(Attrs::NULLABLE) && text.eq_ignore_ascii_case("null");
        if is_null {
            self.record.word(Kind::Value, definition.block, text);
        }
        is_null
    }

    /// Reads the text after the colon. The content of a primitive goes straight into `value`.
    #[inline]
    fn inline_value(
        &mut self,
        text: &'a str,
        value: &mut Value<'a>,
        definition: &Definition<'a>,
    ) -> Option<Inline<'a>> {
        if value.base == BaseType::Array && text == "[]" {
            self.record.word(Kind::Value, definition.block, text);
            self.report.add(value.loc, Slip::ListInBrackets(text));
            // A closed array needs the types in its brackets as entries, or it would allow no item.
            return (!value.attrs.has(Attrs::CLOSED)).then(Inline::default);
        }
        if !value.base.is_primitive() {
            return Some(self.inline_list(text, value, definition));
        }
        let written = without_lone_comma(text);
        self.record.word(Kind::Value, definition.block, written);
        let (text, is_sample) = plain(written);
        if is_sample || value.attrs.has(Attrs::VALUE_ROLE) {
            return Some(Inline { aside: self.bump.alloc([self.scalar(value.base, text, value.loc)]), members: &[] });
        }
        value.literal = Some(self.content(value.base, text, value.loc));
        None
    }

    fn inline_list(&mut self, text: &'a str, value: &Value<'a>, definition: &Definition<'a>) -> Inline<'a> {
        let has_role = value.attrs.has(Attrs::VALUE_ROLE);
        let mut inline = Inline::default();
        match value.base {
            BaseType::Array => {
                let samples = if value.is_typed { italic_list(text) } else { None };
                let items = self.inline_items(samples.unwrap_or(text), definition);
                if has_role || samples.is_some() {
                    let array = &*self.bump.alloc(Value { entries: items, ..Value::of(BaseType::Array) });
                    inline.aside = self.bump.alloc([array]);
                } else {
                    inline.members = items;
                }
            }
            BaseType::Enum => {
                let samples = italic_list(text);
                let items = self.inline_items(samples.unwrap_or(text), definition);
                if has_role || samples.is_some() || split_values(text).next().is_some_and(|first| plain(first).1) {
                    inline.aside = self.enums_holding(items);
                } else {
                    inline.members = items;
                }
            }
            // The type is undefined, which is reported. The values are kept as they are.
            _ if value.named.is_none() && value.type_name != "object" => {
                inline.members = self.inline_items(text, definition);
            }
            _ if self.has_faulty_type(definition) => {}
            _ => self.report.add(value.loc, Problem::ValueOfObject(text)),
        }
        inline
    }

    /// `value, value, *sample*`
    fn inline_items(&mut self, list: &'a str, definition: &Definition<'a>) -> &'a [Entry<'a>] {
        if let [Value { base: BaseType::Object, named: Some(_), type_name, .. }] = definition.item_types {
            self.report.add(definition.loc, Slip::ValuesForObjects(type_name));
        }
        let mark = self.entries.len();
        for written in split_values(list) {
            if self.entries.len().is_multiple_of(1024) && !self.report.has_room(0, Loc::NONE) {
                break;
            }
            self.record.word(Kind::Value, definition.block, written);
            let (text, is_sample) = plain(written);
            let base = self.type_of_member(definition, text).unwrap_or(definition.implied_item);
            let literal = self.meant_literal(base, text, definition.loc);
            if literal.is_none() && !text.is_empty() {
                self.report.add(definition.loc, Slip::WrongListValue(text, Word(base.name())));
            }
            let mut item = &*self.bump.alloc(Value { literal, ..Value::of(base) });
            if is_sample && item.literal.is_some() && definition.base == Some(BaseType::Array) {
                let more = More { samples: self.bump.alloc([item]), ..More::NONE }.store(self.bump);
                item = self.bump.alloc(Value { more, ..Value::of(base) });
            }
            self.entries.push(Entry::Item(item));
        }
        pop_slice(self.bump, &mut self.entries, mark)
    }

    /// Adds all that a value has beside its type and its literal.
    fn add_details(
        &mut self,
        value: &mut Value<'a>,
        inline: Option<Inline<'a>>,
        definition: &Definition<'a>,
        nested: &Nested<'a>,
        place: Place,
    ) {
        // One type in brackets only says what the inline values are.
        let hints = if inline.is_some() && definition.item_types.len() == 1 { &[] } else { definition.item_types };
        let Inline { members, aside } = inline.unwrap_or_default();
        let (samples, defaults) = if value.attrs.has(Attrs::DEFAULT) { (&[][..], aside) } else { (aside, &[][..]) };
        let samples = self.joined(samples, &nested.samples);
        let all_defaults = self.joined(defaults, &nested.defaults);
        let mut more = More {
            description: if place == Place::Root { nested.description } else { Prose::NONE },
            item_types: definition.item_types,
            attributes: definition.attributes,
            samples,
            default: all_defaults.last().copied(),
            ..More::NONE
        };
        value.has_list = nested.has_list;
        value.entries = nested.entries;
        if value.base == BaseType::Enum {
            if all_defaults.len() > 1 {
                let loc = if defaults.is_empty() { nested.defaults_loc } else { value.loc };
                self.report.add(loc, Problem::SeveralEnumDefaults);
            }
            more.selected = self.held_member(members, nested.entries);
            value.entries = self.enum_members(members, nested.entries, [samples, all_defaults], hints, value.loc);
        } else if let Some(choices) = self.enum_of_choices(definition, nested.entries) {
            more.item_types = std::slice::from_ref(choices);
            // With no other values to show, the choices are the items.
            if value.attrs.has(Attrs::CLOSED) && members.is_empty() {
                value.entries = self.bump.alloc([Entry::Item(choices)]);
            } else if !members.is_empty() || !samples.is_empty() || more.default.is_some() {
                value.entries = members;
            }
        } else if !hints.is_empty() || !members.is_empty() {
            let mut entries = ArenaVec::with_capacity_in(hints.len() + members.len() + nested.entries.len(), self.bump);
            entries.extend(hints.iter().map(Entry::Item));
            entries.extend_from_slices_copy(&[members, nested.entries]);
            value.entries = entries.into_bump_slice();
        }
        value.more = more.store(self.bump);
    }

    #[inline]
    fn joined(&self, inline: &'a [&'a Value<'a>], nested: &[&'a Value<'a>]) -> &'a [&'a Value<'a>] {
        if nested.is_empty() {
            return inline;
        }
        ArenaVec::from_iter_in(inline.iter().chain(nested).copied(), self.bump).into_bump_slice()
    }

    fn check_attributes(&self, attrs: Attrs, has_value: bool, loc: Loc) {
        for (one, other, names) in CONFLICTS {
            if attrs.has(one) && attrs.has(other) {
                self.report.add(loc, Problem::ContradictoryAttributes(Word(names)));
            }
        }
        for (flag, name) in [(Attrs::DEFAULT, "default"), (Attrs::SAMPLE, "sample")] {
            if attrs.has(flag) && !has_value {
                self.report.add(loc, Problem::AttributeWithoutValue(Word(name)));
            }
        }
    }

    /// A literal, where a boolean may be in any letter case.
    #[inline]
    fn meant_literal(&self, base: BaseType, text: &'a str, loc: Loc) -> Option<Json<'a>> {
        literal(base, text).or_else(|| {
            let meant = ["true", "false"].into_iter().find(|word| word.eq_ignore_ascii_case(text));
            let meant = meant.filter(|_| base == BaseType::Boolean)?;
            literal(base, self.correct(&Correction::of_word(text, meant), loc))
        })
    }

    #[inline]
    fn checked_literal(&self, base: BaseType, text: &'a str, loc: Loc) -> Option<Json<'a>> {
        if base == BaseType::String {
            return literal(base, text);
        }
        let literal = self.meant_literal(base, text.trim_ascii_end(), loc);
        if literal.is_none() {
            let wanted = if base == BaseType::Number { "a number as JSON writes it" } else { "true or false" };
            self.report.add(loc, Problem::WrongValue(text, Word(base.name()), Word(wanted)));
        }
        literal
    }

    /// The content of a primitive. Text that is not of the type gives the type's zero.
    #[inline]
    pub(super) fn content(&self, base: BaseType, text: &'a str, loc: Loc) -> Json<'a> {
        self.checked_literal(base, text, loc).unwrap_or(match base {
            BaseType::Number => Json::Number("0"),
            BaseType::Boolean => Json::Bool(false),
            _ => Json::String(""),
        })
    }

    pub(super) fn scalar(&self, base: BaseType, text: &'a str, loc: Loc) -> &'a Value<'a> {
        self.bump.alloc(Value { literal: self.checked_literal(base, text, loc), ..Value::of(base) })
    }
}
