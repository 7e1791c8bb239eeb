//! Data structures, as they were written: no named type is expanded.

use super::Writer;
use super::syntax::Element;
use crate::dialect::InlineValues;
use crate::json::Json;
use crate::model::{Attribute, Attrs, BaseType, Entry, OneOf, Property, Prose, Structure, Value};
use crate::source::Loc;

/// Which of a value's attributes an element lists.
#[derive(Clone, Copy)]
struct Listed {
    flags: Attrs,
    constraints: bool,
}

impl Listed {
    fn all_of(value: &Value<'_>) -> Self {
        Self { flags: value.attrs, constraints: true }
    }
}

impl<'a, const TUPLES: bool> Writer<'a, '_, '_, TUPLES> {
    pub(super) fn structure(&mut self, structure: &Structure<'a>) {
        self.nodes_ahead.reach(std::ptr::from_ref(structure).addr());
        let value = structure.value;
        let mut holder = self.open("dataStructure");
        self.extent(&mut holder, structure.extent, &[]);
        self.content(&mut holder);
        let mut element = self.open_value(value);
        if !structure.name.is_empty() {
            self.meta(&mut element, "id");
            self.word(structure.name, structure.name_loc);
        }
        // Where sections have no map, a named type is mapped by its name alone.
        let is_mapped = self.shape.maps_sections || value.loc != structure.name_loc;
        self.value_rest(element, value, Listed::all_of(value), if is_mapped { value.loc } else { Loc::NONE }, false);
        self.close(holder);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn description(&mut self, element: &mut Element, description: Prose<'a>) {
        if !description.is_empty() {
            self.meta(element, "description");
            self.plain_string(description.text, description.loc);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_value(&mut self, value: &Value<'a>) -> Element {
        match value.base {
            BaseType::String if value.named.is_none() => self.open("string"),
            BaseType::Number if value.named.is_none() => self.open("number"),
            _ => self.open_named(value.type_name),
        }
    }

    /// `is_fixed` says whether a container is fixed, which turns inline samples into content.
    fn value(&mut self, value: &Value<'a>, listed: Listed, is_fixed: bool) {
        let element = self.open_value(value);
        self.value_rest(element, value, listed, value.loc, is_fixed);
    }

    pub(super) fn sample(&mut self, sample: &Value<'a>) {
        if !self.shape.bare_samples {
            return self.value(sample, Listed::all_of(sample), false);
        }
        let mut element = self.open_value(sample);
        self.map(&mut element, sample.loc);
        if let Some(literal) = sample.literal {
            return self.close_with_literal(element, literal);
        }
        self.content_list(&mut element);
        for item in sample.entries.iter().filter_map(|entry| entry.as_item()) {
            self.sample(item);
        }
        self.close(element);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close_with_literal(&mut self, mut element: Element, literal: Json<'a>) {
        if let Json::String(text) = literal {
            return self.close_with_text(element, text);
        }
        self.content(&mut element);
        self.sink.json(literal);
        self.close(element);
    }

    /// All of a value's element but its name and id.
    fn value_rest(&mut self, mut element: Element, value: &Value<'a>, listed: Listed, loc: Loc, is_fixed: bool) {
        self.description(&mut element, value.more.description);
        self.type_attributes(&mut element, value, listed);
        self.map(&mut element, loc);
        self.unrecognized(&mut element, value.more.unrecognized);
        if value.base == BaseType::Enum && (!value.entries.is_empty() || (self.shape.empty_lists && value.has_list)) {
            self.attribute(&mut element, "enumerations");
            self.open_array();
            self.entries(value.entries, false);
            self.close_array();
        }
        self.samples(&mut element, value, is_fixed);
        if let Some(default) = value.more.default {
            self.attribute(&mut element, "default");
            self.sample(default);
        }
        self.close_value(element, value, is_fixed);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn samples(&mut self, element: &mut Element, value: &Value<'a>, is_fixed: bool) {
        let (inline, listed) = match self.inline_values {
            InlineValues::Content => (&[][..], value.more.samples),
            InlineValues::Samples => (value.shown_samples(is_fixed), value.section_samples()),
        };
        if inline.is_empty() && listed.is_empty() {
            return;
        }
        self.attribute(element, "samples");
        self.open_array();
        for sample in inline.iter().chain(listed) {
            self.sample(sample);
        }
        self.close_array();
    }

    /// Writes the content of a value, if it has any, and closes its element.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_value(&mut self, mut element: Element, value: &Value<'a>, is_fixed: bool) {
        let is_enum = value.base == BaseType::Enum;
        if let Some(selected) = value.more.selected {
            self.content(&mut element);
            self.value(selected, Listed::all_of(selected), false);
        } else if is_enum && self.shape.lone_mixin_is_selected && matches!(value.entries, [Entry::Mixin(_)]) {
            self.content(&mut element);
            self.entries(value.entries, false);
        } else if !is_enum && !value.entries.is_empty() {
            self.content_list(&mut element);
            self.entries(value.entries, self.fixes_samples(value, is_fixed));
        } else if let Some(literal) = self.shown_literal(value, is_fixed) {
            return self.close_with_literal(element, literal);
        }
        self.close(element);
    }

    fn shown_literal(&self, value: &Value<'a>, is_fixed: bool) -> Option<Json<'a>> {
        match self.inline_values {
            InlineValues::Content => value.literal,
            InlineValues::Samples if value.base == BaseType::Array => None,
            InlineValues::Samples => value.shown_literal(is_fixed).filter(|literal| *literal != Json::String("")),
        }
    }

    /// Whether the inline samples in a value count as content.
    fn fixes_samples(&self, value: &Value<'a>, is_in_fixed: bool) -> bool {
        let has_fixed_type = || value.named.is_some_and(|id| self.document.types[id].attrs.has(Attrs::FIXED));
        self.inline_values == InlineValues::Samples
            && (is_in_fixed || value.attrs.has(Attrs::FIXED) || has_fixed_type())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn type_attributes(&mut self, element: &mut Element, value: &Value<'a>, listed: Listed) {
        let has_constraints = listed.constraints && value.constraints().next().is_some();
        if has_constraints || listed.flags.without(Attrs::VALUE_ROLE) != Attrs::NONE {
            self.attribute(element, "typeAttributes");
            self.type_attribute_list(value, listed);
        }
    }

    fn type_attribute_list(&mut self, value: &Value<'a>, listed: Listed) {
        self.open_array();
        if !self.shape.attributes_as_written {
            self.flags(listed.flags);
        }
        for attribute in value.more.attributes {
            match *attribute {
                Attribute::Flag(flag) => self.flags(flag.only(listed.flags)),
                Attribute::Constraint(constraint, limit) if listed.constraints => {
                    self.constraint(constraint.element_name(), limit);
                }
                Attribute::Constraint(..) => {}
            }
        }
        self.close_array();
    }

    /// `required` comes first.
    #[inline]
    fn flags(&mut self, flags: Attrs) {
        if flags.has(Attrs::REQUIRED) {
            self.plain_word("required");
        }
        let others = flags.without(Attrs::REQUIRED);
        if others == Attrs::NONE {
            return;
        }
        for (flag, name) in Attrs::LISTED {
            if others.has(flag) {
                self.plain_word(name);
            }
        }
    }

    #[cold]
    fn constraint(&mut self, name: &str, limit: Json<'a>) {
        let member = self.open("member");
        self.named_pair(member, name, Loc::NONE);
        let is_number = self.shape.typed_limits && matches!(limit, Json::Number(_));
        let element = self.open(if is_number { "number" } else { "string" });
        self.close_with_literal(element, limit);
        self.close_pair();
    }

    fn entries(&mut self, entries: &[Entry<'a>], is_fixed: bool) {
        for entry in entries {
            match entry {
                Entry::Property(property) => self.property(property, is_fixed),
                Entry::Item(item) => self.value(item, Listed::all_of(item), is_fixed),
                Entry::OneOf(one_of) => self.select(one_of),
                Entry::Mixin(mixin) => {
                    let mut element = self.open("ref");
                    self.attribute(&mut element, "path");
                    self.plain_word("content");
                    self.extent(&mut element, mixin.loc, &[]);
                    self.close_with_text(element, mixin.name);
                }
            }
            self.sink.flush_if_full();
        }
    }

    fn property(&mut self, property: &Property<'a>, is_fixed: bool) {
        let value = &property.value;
        let on_member = if self.shape.flags_on_values { value.attrs.only(Attrs::PRESENCE) } else { value.attrs };
        let mut member = self.open("member");
        self.description(&mut member, property.description);
        if property.variable_type.is_some() {
            self.attribute(&mut member, "variable");
            self.plain_true();
        }
        self.type_attributes(&mut member, value, Listed { flags: on_member, constraints: false });
        self.extent(&mut member, property.loc, &[]);
        match property.variable_type {
            None => self.named_pair(member, property.name, self.word_loc(property.name, property.loc)),
            Some(key_type) => self.variable_pair(member, property, key_type),
        }
        let on_value = Listed { flags: value.attrs.without(on_member), constraints: true };
        self.value(value, on_value, self.fixes_samples(value, is_fixed));
        self.close_pair();
    }

    /// Starts the content of a member whose name is only a sample.
    #[cold]
    fn variable_pair(&mut self, member: Element, property: &Property<'a>, key_type: &str) {
        let literal = (!property.name.is_empty()).then_some(Json::String(property.name));
        let key = Value { literal, ..Value::of(BaseType::String) };
        self.pair_key(member);
        let element = self.open_named(key_type);
        self.value_rest(element, &key, Listed::all_of(&key), property.loc, false);
        self.pair_value();
    }

    fn select(&mut self, one_of: &OneOf<'a>) {
        let mut select = self.open("select");
        self.extent(&mut select, one_of.loc, &[]);
        if !one_of.choices.is_empty() || self.shape.empty_lists {
            self.content_list(&mut select);
        }
        for choice in one_of.choices {
            let description = Prose { text: choice.description, loc: self.word_loc(choice.description, Loc::NONE) };
            let mut option = self.open("option");
            self.description(&mut option, description);
            self.extent(&mut option, choice.loc, &[]);
            self.content_list(&mut option);
            self.entries(choice.entries, false);
            self.close(option);
        }
        self.close(select);
    }
}
