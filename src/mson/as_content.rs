//! Values where the text after the colon is content, and only italics or an attribute make it a sample.

use smallvec::SmallVec;

use super::definition::{Definition, Place};
use super::nested::Nested;
use super::{Attrs, BaseType, Entry, More, MsonParser, Prose, Value};
use crate::arena::{ArenaString, ArenaVec, new_set, pop_slice};
use crate::diagnostic::{Problem, Word};
use crate::json::{Json, is_number};
use crate::scan::inline::{strip_code_span, strip_emphasis};
use crate::simd::ByteSet;
use crate::source::Loc;
use crate::syntax::signature::{Grammar, Signature, split_values};
use crate::syntax::{Block, Cursor, Role, end_paragraph};

static COMMA: ByteSet = ByteSet::of(b",");

const CONFLICTS: [(Attrs, Attrs, &str); 4] = [
    (Attrs::FIXED, Attrs::OPTIONAL, "'fixed' and 'optional'"),
    (Attrs::REQUIRED, Attrs::OPTIONAL, "'required' and 'optional'"),
    (Attrs::DEFAULT, Attrs::SAMPLE, "'default' and 'sample'"),
    (Attrs::FIXED, Attrs::FIXED_TYPE, "'fixed' and 'fixed-type'"),
];

/// A value without its backticks or italics, and whether it is only a sample.
#[inline]
fn plain(text: &str) -> (&str, bool) {
    match strip_emphasis(text) {
        Some(inside) => (strip_code_span(inside), true),
        None if text == "*" => ("", true),
        None => (strip_code_span(text), false),
    }
}

/// A comma after a single value only ends a list of one.
#[inline]
fn without_lone_comma(text: &str) -> &str {
    text.strip_suffix(',').filter(|_| split_values(text).nth(1).is_none()).map_or(text, str::trim_ascii_end)
}

/// What is inside a list of values that is in italics as a whole, as in `*1, 2*`.
fn italic_list(text: &str) -> Option<&str> {
    strip_emphasis(text).filter(|inside| inside.contains(',') && !inside.contains(&text[..1]))
}

#[inline]
pub(super) fn literal(base: BaseType, text: &str) -> Option<Json<'_>> {
    match (base, text.trim_ascii_end()) {
        (BaseType::Number, digits) => is_number(digits).then_some(Json::Number(digits)),
        (BaseType::Boolean, "true") => Some(Json::Bool(true)),
        (BaseType::Boolean, "false") => Some(Json::Bool(false)),
        (BaseType::Boolean, _) => None,
        _ => (!text.is_empty()).then_some(Json::String(text)),
    }
}

/// What makes a member of an enum the same as another. Members with nested content are never the same.
fn identity<'a>(value: &Value<'a>) -> Option<(&'a str, Option<Json<'a>>, Attrs, Option<Json<'a>>)> {
    let sample = value.more.samples.first().copied().or(value.more.default).and_then(|sample| sample.literal);
    value.entries.is_empty().then_some((value.type_name, value.literal, value.attrs, sample))
}

impl<'a, 't> MsonParser<'a, 't> {
    /// Several values make an untyped member an array.
    #[inline]
    pub(super) fn infer_array(&mut self, signature: &Signature<'a>, definition: &mut Definition<'a>) {
        let is_list = |text: &&str| COMMA.is_in(text) && split_values(text).nth(1).is_some();
        let Some(text) = signature.value.filter(|_| definition.base.is_none()).filter(is_list) else { return };
        definition.base = Some(BaseType::Array);
        if italic_list(text).is_some() {
            self.report.add(definition.loc, Problem::AmbiguousSampleList(text));
        }
    }

    #[inline]
    pub(super) fn with_content(
        &mut self,
        signature: &Signature<'a>,
        definition: &Definition<'a>,
        nested: &Nested<'a>,
        place: Place,
    ) -> Value<'a> {
        let (attrs, loc) = (definition.attrs, definition.loc);
        let mut value = Value { has_list: nested.has_list, entries: nested.entries, loc, ..definition.value() };
        let inline = signature.value.filter(|text| !text.is_empty());
        if place != Place::Root && attrs != Attrs::NONE {
            self.check_attributes(attrs, inline.is_some() || value.base == BaseType::Object, loc);
        }
        let has_more = !(nested.samples.is_empty()
            && nested.defaults.is_empty()
            && nested.description.is_empty()
            && definition.item_types.is_empty()
            && definition.attributes.is_empty());
        if inline.is_none() && !has_more && value.base != BaseType::Enum {
            return value;
        }
        let mut more = More {
            description: if place == Place::Root { nested.description } else { Prose::NONE },
            item_types: definition.item_types,
            attributes: definition.attributes,
            default: nested.defaults.last().copied(),
            ..More::NONE
        };
        // An inline value that is a sample or a default comes before those of the sections.
        let mut aside = SmallVec::<[&'a Value<'a>; 2]>::new();
        let is_aside = attrs.has(Attrs::VALUE_ROLE);
        let mut members = &[][..];
        match (value.base, inline) {
            (_, None) => {}
            // The type is undefined, which is reported. The values are kept as they are.
            (BaseType::Object, Some(text)) if value.named.is_none() && value.type_name != "object" => {
                members = self.inline_items(text, BaseType::String, false);
            }
            (BaseType::Object, Some(text)) => {
                self.report.add(loc, Problem::ValueOfObject(text));
            }
            (BaseType::Array, Some(text)) => {
                let sample_list = italic_list(text).filter(|_| value.is_typed);
                let items = self.inline_items(sample_list.unwrap_or(text), definition.implied_item(), true);
                if is_aside || sample_list.is_some() {
                    aside.push(self.bump.alloc(Value { entries: items, ..Value::of(BaseType::Array) }));
                } else {
                    members = items;
                }
            }
            (BaseType::Enum, Some(text)) => {
                let items = self.inline_items(italic_list(text).unwrap_or(text), definition.implied_item(), false);
                if is_aside
                    || italic_list(text).is_some()
                    || split_values(text).next().is_some_and(|first| plain(first).1)
                {
                    aside.extend(items.iter().filter_map(|item| item.as_item()).map(|item| self.enum_holding(item)));
                } else {
                    members = items;
                }
            }
            (base, Some(text)) => match plain(without_lone_comma(text)) {
                (text, is_sample) if is_sample || is_aside => aside.push(self.scalar(base, text, loc)),
                (text, _) => value.literal = Some(self.content(base, text, loc)),
            },
        }
        let (samples, defaults) = if attrs.has(Attrs::DEFAULT) { (&[][..], &aside[..]) } else { (&aside[..], &[][..]) };
        if samples.len() + nested.samples.len() > 0 {
            let all = samples.iter().chain(&nested.samples).copied();
            more.samples = ArenaVec::from_iter_in(all, self.bump).into_bump_slice();
        }
        more.default = more.default.or(defaults.last().copied());

        // One type in brackets only says what the inline values are.
        let hints = if inline.is_none() || definition.item_types.len() > 1 { definition.item_types } else { &[] };
        if value.base == BaseType::Enum {
            let defaults_loc = if defaults.is_empty() { nested.defaults_loc } else { loc };
            let defaults: SmallVec<[_; 2]> = defaults.iter().chain(&nested.defaults).copied().collect();
            if defaults.len() > 1 {
                self.report.add(defaults_loc, Problem::SeveralEnumDefaults);
            }
            (value.entries, more.selected) =
                self.enum_members(members, nested.entries, [more.samples, &defaults], hints, loc);
        } else if !hints.is_empty() || !members.is_empty() {
            let mark = self.entries.len();
            self.entries.extend(hints.iter().map(Entry::Item).chain(members.iter().chain(nested.entries).copied()));
            value.entries = pop_slice(self.bump, &mut self.entries, mark);
        }
        value.more = more.store(self.bump);
        value
    }

    fn check_attributes(&mut self, attrs: Attrs, has_value: bool, loc: Loc) {
        for (_, _, names) in CONFLICTS.iter().filter(|(one, other, _)| attrs.has(*one) && attrs.has(*other)) {
            self.report.add(loc, Problem::ContradictoryAttributes(Word(names)));
        }
        for (flag, name) in [(Attrs::DEFAULT, "default"), (Attrs::SAMPLE, "sample")] {
            if attrs.has(flag) && !has_value {
                self.report.add(loc, Problem::AttributeWithoutValue(Word(name)));
            }
        }
    }

    #[inline]
    fn checked_literal(&mut self, base: BaseType, text: &'a str, loc: Loc) -> Option<Json<'a>> {
        let literal = literal(base, text);
        if literal.is_none() && base != BaseType::String {
            let wanted = if base == BaseType::Number { "a number as JSON writes it" } else { "true or false" };
            self.report.add(loc, Problem::WrongValue(text, Word(base.name()), Word(wanted)));
        }
        literal
    }

    /// The content of a primitive. Text that is not of the type gives the type's zero.
    #[inline]
    fn content(&mut self, base: BaseType, text: &'a str, loc: Loc) -> Json<'a> {
        self.checked_literal(base, text, loc).unwrap_or(match base {
            BaseType::Number => Json::Number("0"),
            BaseType::Boolean => Json::Bool(false),
            _ => Json::String(""),
        })
    }

    fn scalar(&mut self, base: BaseType, text: &'a str, loc: Loc) -> &'a Value<'a> {
        self.bump.alloc(Value { literal: self.checked_literal(base, text, loc), ..Value::of(base) })
    }

    /// `value, value, *sample*`
    fn inline_items(&mut self, text: &'a str, base: BaseType, keeps_samples: bool) -> &'a [Entry<'a>] {
        let mark = self.entries.len();
        for (text, is_sample) in split_values(text).map(plain) {
            if self.entries.len().is_multiple_of(1024) && !self.report.has_room(0, Loc::NONE) {
                break;
            }
            let mut item = &*self.bump.alloc(Value { literal: literal(base, text), ..Value::of(base) });
            if is_sample && keeps_samples && item.literal.is_some() {
                let more = More { samples: self.bump.alloc([item]), ..More::NONE }.store(self.bump);
                item = self.bump.alloc(Value { more, ..Value::of(base) });
            }
            self.entries.push(Entry::Item(item));
        }
        pop_slice(self.bump, &mut self.entries, mark)
    }

    /// In an enum, a literal stands for just itself.
    fn as_member(&self, item: &'a Value<'a>) -> &'a Value<'a> {
        let is_open_literal = item.literal.is_some() && !item.attrs.has(Attrs::FIXED);
        if is_open_literal { self.bump.alloc(Value { attrs: item.attrs.with(Attrs::FIXED), ..*item }) } else { item }
    }

    fn enum_holding(&self, item: &'a Value<'a>) -> &'a Value<'a> {
        let more = More { selected: Some(self.as_member(item)), ..More::NONE }.store(self.bump);
        self.bump.alloc(Value { more, ..Value::of(BaseType::Enum) })
    }

    /// The members of an enum from everywhere that names one, each once, and the member that it holds.
    fn enum_members(
        &mut self,
        inline: &[Entry<'a>],
        nested: &[Entry<'a>],
        aside: [&[&'a Value<'a>]; 2],
        hints: &'a [Value<'a>],
        loc: Loc,
    ) -> (&'a [Entry<'a>], Option<&'a Value<'a>>) {
        let only = |entries: &[Entry<'a>]| {
            if let [Entry::Item(item)] = entries { Some(*item).filter(|item| item.has_content()) } else { None }
        };
        let selected = only(inline).or(only(nested)).map(|item| self.as_member(item));
        let mut listed = new_set(self.bump);
        if !inline.is_empty() {
            listed.extend(nested.iter().filter_map(|entry| identity(self.as_member(entry.as_item()?))));
        }
        let held = aside.into_iter().flatten().filter_map(|holder| holder.more.selected);
        // Each with whether it may repeat the members under the signature, and any member.
        let candidates = inline
            .iter()
            .map(|entry| (*entry, true, false))
            .chain(nested.iter().map(|entry| (*entry, false, false)))
            .chain(held.map(|item| (Entry::Item(item), false, true)))
            .chain(hints.iter().map(|item| (Entry::Item(item), false, false)));
        let (mark, mut seen, mut repeated) = (self.entries.len(), new_set(self.bump), None);
        seen.reserve(inline.len() + nested.len());
        for (entry, yields_to_listed, may_repeat) in candidates {
            let item = entry.as_item().map(|item| self.as_member(item));
            match item.and_then(identity) {
                Some(identity) if yields_to_listed && listed.contains(&identity) => {}
                Some(identity) if !seen.insert(identity) => repeated = repeated.or(item.filter(|_| !may_repeat)),
                _ => self.entries.push(item.map_or(entry, Entry::Item)),
            }
        }
        if let Some(item) = repeated {
            let text = item.literal.and_then(Json::scalar_text).unwrap_or(item.type_name);
            self.report.add(if item.loc.is_none() { loc } else { item.loc }, Problem::RepeatedEnumMember(text));
        }
        (pop_slice(self.bump, &mut self.entries, mark), selected)
    }

    /// The text of a Sample or Default section of a primitive, and where it stands.
    pub fn section_text(&mut self, section: &Block, content: Cursor<'t>) -> Prose<'a> {
        let (inline, mut loc) = self.section_values(section);
        let more_lines = if section.is_item() { self.tree.more_lines(section) } else { "" };
        let inline = strip_code_span(inline);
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
        Prose { text: text.into_bump_str(), loc }
    }

    /// What follows `Sample:` or `Default:`.
    fn section_values(&mut self, section: &Block) -> (&'a str, Loc) {
        let grammar = Grammar { has_attributes: false, description_mark: None, ..Grammar::PROPERTY };
        let (signature, loc) = match section.is_item() {
            true => self.member_signature(section, grammar),
            false => (Signature::read(self.tree.heading(section).text, grammar, false), self.tree.loc(section)),
        };
        (signature.value.unwrap_or_default(), loc)
    }

    /// `+ Sample: value` or `+ Default: value`, or the same with the value nested.
    pub(super) fn content_section(
        &mut self,
        definition: &mut Definition<'a>,
        section: &Block,
        content: Cursor<'t>,
        nested: &mut Nested<'a>,
    ) {
        let base = *definition.base.get_or_insert(definition.implied);
        if section.role == Role::Default {
            let loc = self.tree.loc(section);
            nested.defaults_loc = nested.defaults_loc.join(loc);
        }
        let values = if section.role == Role::Sample { &mut nested.samples } else { &mut nested.defaults };
        if base.is_primitive() {
            let Prose { text, loc } = self.section_text(section, content);
            return values.extend((!text.is_empty()).then(|| self.scalar(base, text, loc)));
        }
        let (inline, loc) = self.section_values(section);
        let (mark, implied) = (self.entries.len(), definition.implied_item());
        if base == BaseType::Object && !inline.is_empty() {
            self.report.add(loc, Problem::InlineSampleOfObject(inline));
        } else {
            for (text, _) in split_values(inline).map(plain) {
                let item = Value { literal: Some(self.content(implied, text, loc)), loc, ..Value::of(implied) };
                self.entries.push(Entry::Item(self.bump.alloc(item)));
            }
        }
        for block in content {
            if matches!(block.role, Role::Include | Role::OneOf) {
                self.report.add(self.tree.loc(block), Problem::ChoiceInSample);
            } else {
                self.member(definition, block, &mut Nested::default());
            }
        }
        match pop_slice(self.bump, &mut self.entries, mark) {
            [] => {}
            entries if base == BaseType::Enum => {
                values.extend(entries.iter().filter_map(|entry| entry.as_item()).map(|item| self.enum_holding(item)))
            }
            entries => values.push(self.bump.alloc(Value { entries, ..Value::of(base) })),
        }
    }
}
