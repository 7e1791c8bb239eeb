//! Data structures, as they were written: no named type is expanded.

use super::Writer;
use super::syntax::Element;
use crate::blueprint::Structure;
use crate::dialect::Shape;
use crate::json::Json;
use crate::mson::{Attribute, Attrs, BaseType, Entry, OneOf, Property, Prose, Value};
use crate::source::Loc;

/// Which of a value's attributes an element lists.
#[derive(Clone, Copy)]
pub(super) struct Listed {
    flags: Attrs,
    constraints: bool,
}

impl Listed {
    pub const NOTHING: Self = Self { flags: Attrs::NONE, constraints: false };

    fn all_of(value: &Value<'_>) -> Self {
        Self { flags: value.attrs, constraints: true }
    }
}

impl<'a, const COMPACT: bool> Writer<'a, '_, COMPACT> {
    pub(super) fn structure(&mut self, structure: &Structure<'a>) {
        self.nodes_ahead.reach(std::ptr::from_ref(structure).addr());
        let (value, mut holder) = (structure.value, self.open("dataStructure"));
        self.extent(&mut holder, structure.extent, &[]);
        self.content(&mut holder);
        let mut element = self.open_value(value);
        if !structure.name.is_empty() {
            self.meta(&mut element, "id");
            self.word(structure.name, structure.name_loc);
        }
        // Drafter's shape maps a named type by its name alone.
        let is_mapped = self.shape == Shape::Crafter || value.loc != structure.name_loc;
        self.value_rest(element, value, Listed::all_of(value), if is_mapped { value.loc } else { Loc::NONE }, false);
        self.close(holder);
    }

    #[inline]
    pub(super) fn description(&mut self, element: &mut Element, description: Prose<'a>) {
        if !description.is_empty() {
            self.meta(element, "description");
            self.plain_string(description.text, description.loc);
        }
    }

    #[inline(always)]
    fn open_value(&mut self, value: &Value<'a>) -> Element {
        match value.base {
            BaseType::String if value.named.is_none() => self.open("string"),
            BaseType::Number if value.named.is_none() => self.open("number"),
            _ => self.open_named(value.type_name),
        }
    }

    /// `is_fixed` says whether a container is fixed, which in Crafter's shape turns samples into content.
    pub(super) fn value(&mut self, value: &Value<'a>, listed: Listed, is_fixed: bool) {
        let element = self.open_value(value);
        self.value_rest(element, value, listed, value.loc, is_fixed);
    }

    pub(super) fn sample(&mut self, sample: &Value<'a>) {
        if self.shape == Shape::Drafter {
            return self.value(sample, Listed::all_of(sample), false);
        }
        let mut element = self.open_value(sample);
        self.map(&mut element, sample.loc);
        if let Some(literal) = sample.literal {
            self.content(&mut element);
            self.sink.scalar(literal);
        } else {
            self.content_list(&mut element);
            sample.entries.iter().filter_map(|entry| entry.as_item()).for_each(|item| self.sample(item));
        }
        self.close(element);
    }

    #[inline]
    fn value_rest(&mut self, mut element: Element, value: &Value<'a>, listed: Listed, loc: Loc, is_fixed: bool) {
        let (more, is_crafter) = (value.more, self.shape == Shape::Crafter);
        self.description(&mut element, more.description);
        self.type_attributes(&mut element, value, listed);
        if is_crafter {
            self.extent(&mut element, loc, more.unrecognized)
        } else {
            self.map(&mut element, loc)
        }
        let are_members_fixed = is_crafter && (is_fixed || self.is_fixed(value));
        if value.base == BaseType::Enum && (!value.entries.is_empty() || (is_crafter && value.has_list)) {
            self.attribute(&mut element, "enumerations");
            self.plain_array(|writer| writer.entries(value.entries, false));
        }
        let samples =
            if is_crafter { [value.shown_samples(is_fixed), value.section_samples()] } else { [more.samples, &[]] };
        if samples.iter().any(|some| !some.is_empty()) {
            self.attribute(&mut element, "samples");
            self.plain_array(|writer| samples.into_iter().flatten().for_each(|sample| writer.sample(sample)));
        }
        if let Some(default) = more.default {
            self.attribute(&mut element, "default");
            self.sample(default);
        }

        let literal = match is_crafter {
            true => value
                .shown_literal(is_fixed)
                .filter(|literal| *literal != Json::String("") && value.base != BaseType::Array),
            false => value.literal,
        };
        if let Some(selected) = more.selected {
            self.content(&mut element);
            self.value(selected, Listed::all_of(selected), false);
        } else if value.base == BaseType::Enum && !is_crafter && matches!(value.entries, [Entry::Mixin(_)]) {
            self.content(&mut element);
            self.entries(value.entries, false);
        } else if value.base != BaseType::Enum && !value.entries.is_empty() {
            self.content_list(&mut element);
            self.entries(value.entries, are_members_fixed);
        } else if let Some(literal) = literal {
            self.content(&mut element);
            self.sink.scalar(literal);
        }
        self.close(element);
    }

    fn is_fixed(&self, value: &Value<'a>) -> bool {
        value.attrs.has(Attrs::FIXED) || value.named.is_some_and(|id| self.document.types[id].attrs.has(Attrs::FIXED))
    }

    #[inline(always)]
    fn type_attributes(&mut self, element: &mut Element, value: &Value<'a>, listed: Listed) {
        let has_constraints = listed.constraints && value.constraints().next().is_some();
        if has_constraints || listed.flags.without(Attrs::VALUE_ROLE) != Attrs::NONE {
            self.attribute(element, "typeAttributes");
            self.plain_array(|writer| writer.type_attribute_list(value, listed));
        }
    }

    /// In Drafter's shape the flags have a set order. In Crafter's, all stand as they were written.
    fn type_attribute_list(&mut self, value: &Value<'a>, listed: Listed) {
        let write_flags = |writer: &mut Self, flags: Attrs| {
            if flags.has(Attrs::REQUIRED) {
                writer.plain_word("required");
            }
            let others = flags.without(Attrs::REQUIRED);
            if others != Attrs::NONE {
                let listed = Attrs::LISTED.iter().filter(|(flag, _)| others.has(*flag));
                listed.for_each(|(_, name)| writer.plain_string(name, Loc::NONE));
            }
        };
        if self.shape == Shape::Drafter {
            write_flags(self, listed.flags);
        }
        for attribute in value.more.attributes {
            match *attribute {
                Attribute::Flag(flag) => write_flags(self, flag.only(listed.flags)),
                Attribute::Constraint(constraint, limit) if listed.constraints => {
                    let member = self.open("member");
                    self.pair(member, |writer| {
                        writer.string_element(constraint.element_name(), Loc::NONE);
                        writer.pair_value();
                        let is_number = matches!(limit, Json::Number(_)) && writer.shape == Shape::Drafter;
                        let mut element = if is_number { writer.open("number") } else { writer.open("string") };
                        writer.content(&mut element);
                        writer.sink.scalar(limit);
                        writer.close(element);
                    });
                }
                Attribute::Constraint(..) => {}
            }
        }
    }

    fn entries(&mut self, entries: &[Entry<'a>], is_fixed: bool) {
        for entry in entries {
            match entry {
                Entry::Property(property) if !COMPACT && self.plain_property(property) => {}
                Entry::Property(property) => self.property(property, is_fixed),
                Entry::Item(item) => self.value(item, Listed::all_of(item), is_fixed),
                Entry::OneOf(one_of) => self.select(one_of),
                Entry::Mixin(mixin) => {
                    let mut element = self.open("ref");
                    self.attribute(&mut element, "path");
                    self.plain_word("content");
                    self.extent(&mut element, mixin.loc, &[]);
                    self.content(&mut element);
                    self.sink.string(mixin.name);
                    self.close(element);
                }
            }
            self.sink.flush_if_full();
        }
    }

    #[inline(never)]
    fn property(&mut self, property: &Property<'a>, is_fixed: bool) {
        let value = &property.value;
        let on_member = if self.shape == Shape::Crafter { value.attrs.only(Attrs::PRESENCE) } else { value.attrs };
        let mut member = self.open("member");
        self.description(&mut member, property.description);
        if property.variable_type.is_some() {
            self.attribute(&mut member, "variable");
            self.sink.raw(if COMPACT { "true," } else { "{\"element\":\"boolean\",\"content\":true}," });
        }
        self.type_attributes(&mut member, value, Listed { flags: on_member, constraints: false });
        self.extent(&mut member, property.loc, &[]);
        self.pair(member, |writer| {
            match property.variable_type {
                None => writer.string_element(property.name, writer.word_loc(property.name, property.loc)),
                Some(key_type) => {
                    let literal = (!property.name.is_empty()).then_some(Json::String(property.name));
                    let (key, element) =
                        (Value { literal, ..Value::of(BaseType::String) }, writer.open_named(key_type));
                    writer.value_rest(element, &key, Listed::all_of(&key), property.loc, false);
                }
            }
            writer.pair_value();
            let is_fixed = writer.shape == Shape::Crafter && (is_fixed || writer.is_fixed(value));
            writer.value(value, Listed { flags: value.attrs.without(on_member), constraints: true }, is_fixed);
        });
    }

    fn select(&mut self, one_of: &OneOf<'a>) {
        let mut select = self.open("select");
        self.extent(&mut select, one_of.loc, &[]);
        if !one_of.choices.is_empty() || self.shape == Shape::Crafter {
            self.content_list(&mut select);
        }
        for choice in one_of.choices {
            let mut option = self.open("option");
            self.description(
                &mut option,
                Prose { text: choice.description, loc: self.word_loc(choice.description, Loc::NONE) },
            );
            self.extent(&mut option, choice.loc, &[]);
            self.content_list(&mut option);
            self.entries(choice.entries, false);
            self.close(option);
        }
        self.close(select);
    }
}
