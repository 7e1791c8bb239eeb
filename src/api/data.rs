//! Views of MSON values. Only `resolved_members` and `body` look into named types; all else is as it was written.

use bumpalo::Bump;

use super::view::view;
use super::{BaseType, NamedType};
use crate::json::Json;

use crate::model::{self, Attrs, Entry};
use crate::types::Resolver;
use crate::{Document, Location, generate};

view! {
    /// A value, or the description of one.
    Value { node: &'a model::Value<'a> }
    shows type_name, literal, is_required, is_optional, is_nullable, is_fixed, is_fixed_type, default, description;
    lists constraints, members, samples;
}

impl<'a> Value<'a> {
    /// The type that it has in the end.
    pub fn base_type(self) -> BaseType {
        self.node.base
    }

    /// The named type that it inherits from.
    pub fn named_type(self) -> Option<NamedType<'a>> {
        self.node.named.map(|id| NamedType::new(self.document, id))
    }

    /// The name of its named type, even if that is not defined, or else of its base type.
    pub fn type_name(self) -> &'a str {
        self.node.type_name
    }

    /// The types in brackets, as in `array[string]`.
    pub fn item_types(self) -> impl Iterator<Item = Self> {
        self.node.more.item_types.iter().map(move |node| Self { node, ..self })
    }

    /// The text of a string, a number or a boolean.
    pub fn literal(self) -> Option<&'a str> {
        self.node.literal.or(self.node.more.selected.and_then(|selected| selected.literal))?.scalar_text()
    }

    /// The properties of an object, the items of an array, or the members of an enum.
    pub fn members(self) -> impl Iterator<Item = Member<'a>> {
        self.node.entries.iter().map(move |entry| member(self.document, *entry))
    }

    /// The same with those that it inherits, and with the members of each mixin in its place. Of the properties that
    /// have one name, the last stands in the place of the first. Nothing if that is over the [`Limits`](crate::Limits).
    ///
    /// Each call for a derived type takes some memory of the document's arena.
    pub fn resolved_members(self) -> Option<Vec<Member<'a>>> {
        resolved_members(self.document, self.node)
    }

    /// The JSON body that is generated from it, whatever the options say of bodies. Nothing if it is over the
    /// [`Limits`](crate::Limits).
    pub fn body(self) -> Option<String> {
        let scratch = Bump::new();
        let generated = generate::for_value(&scratch, self.document.types, &self.document.options, self.node);
        generated.body.map(Json::to_indented)
    }

    /// The `+ Include` lines among its members, with their types and places.
    pub fn mixins(self) -> impl Iterator<Item = Mixin<'a>> {
        mixins(self.document, self.node.entries)
    }

    /// The member that an enum holds.
    pub fn selected(self) -> Option<Self> {
        self.node.more.selected.map(|node| Self { node, ..self })
    }

    /// Its samples.
    pub fn samples(self) -> impl Iterator<Item = Self> {
        self.node.more.samples.iter().map(move |node| Self { node, ..self })
    }

    /// Its default.
    pub fn default(self) -> Option<Self> {
        self.node.more.default.map(|node| Self { node, ..self })
    }

    /// Its description. That of a property is on the [`Property`].
    pub fn description(self) -> &'a str {
        self.node.more.description.text
    }

    /// Where the description is.
    pub fn description_location(self) -> Option<Location<'a>> {
        self.document.place_of(self.node.more.description.loc)
    }

    /// Where it is written.
    pub fn location(self) -> Location<'a> {
        self.document.place(self.node.loc)
    }

    /// Its own validation attributes.
    pub fn constraints(self) -> impl Iterator<Item = Constraint<'a>> {
        self.node.constraints().map(|(kind, limit)| Constraint { kind, limit })
    }

    /// Whether it is marked `required`.
    pub fn is_required(self) -> bool {
        self.node.attrs.has(Attrs::REQUIRED)
    }

    /// Whether it is marked `optional`.
    pub fn is_optional(self) -> bool {
        self.node.attrs.has(Attrs::OPTIONAL)
    }

    /// The flags that are part of its type, as MSON spells them.
    #[cfg(feature = "cli")]
    pub(crate) fn flags(self) -> impl Iterator<Item = &'static str> {
        self.node.attrs.without(Attrs::VALUE_ROLE).names()
    }

    /// Whether it is marked `nullable`.
    pub fn is_nullable(self) -> bool {
        self.node.attrs.has(Attrs::NULLABLE)
    }

    /// Whether it is marked `fixed`.
    pub fn is_fixed(self) -> bool {
        self.node.attrs.has(Attrs::FIXED)
    }

    /// Whether it is marked `fixed-type`.
    pub fn is_fixed_type(self) -> bool {
        self.node.attrs.has(Attrs::FIXED_TYPE)
    }
}

/// A validation attribute, such as `pattern="^a"`.
#[derive(Clone, Copy, Debug)]
pub struct Constraint<'a> {
    kind: model::Constraint,
    limit: Json<'a>,
}

impl<'a> Constraint<'a> {
    /// `pattern`, `format`, `minLength`, `maxLength`, `minimum` or `maximum`.
    pub fn name(self) -> &'static str {
        self.kind.element_name()
    }

    /// What stands after the `=`.
    pub fn value(self) -> &'a str {
        self.limit.scalar_text().unwrap_or_default()
    }
}

/// One entry in the list under a value.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Member<'a> {
    /// A property of an object.
    Property(Property<'a>),
    /// An item of an array, or a member of an enum.
    Item(Value<'a>),
    /// `+ Include Name`, with that name.
    Mixin(&'a str),
    /// `+ One Of`
    OneOf(OneOf<'a>),
}

fn member<'a>(document: &'a Document<'a>, entry: Entry<'a>) -> Member<'a> {
    match entry {
        Entry::Property(node) => Member::Property(Property { document, node }),
        Entry::Item(node) => Member::Item(Value { document, node }),
        Entry::Mixin(mixin) => Member::Mixin(mixin.name),
        Entry::OneOf(node) => Member::OneOf(OneOf { document, node }),
    }
}

fn resolved_members<'a>(document: &'a Document<'a>, value: &'a model::Value<'a>) -> Option<Vec<Member<'a>>> {
    let resolved = Resolver::new(document.arena.bump(), document.types, &document.options).members(value).ok()?;
    Some(resolved.iter().map(|own| member(document, own.entry)).collect())
}

fn mixins<'a>(document: &'a Document<'a>, entries: &'a [Entry<'a>]) -> impl Iterator<Item = Mixin<'a>> {
    entries.iter().filter_map(move |entry| match *entry {
        Entry::Mixin(node) => Some(Mixin { document, node }),
        _ => None,
    })
}

view! {
    /// `+ Include Name`
    Mixin { node: &'a model::Mixin<'a> }
    shows name;
}

impl<'a> Mixin<'a> {
    /// The name of the type.
    pub fn name(self) -> &'a str {
        self.node.name
    }

    /// The type, if it is defined.
    pub fn named_type(self) -> Option<NamedType<'a>> {
        self.node.named.map(|id| NamedType::new(self.document, id))
    }

    /// Where it is written.
    pub fn location(self) -> Location<'a> {
        self.document.place(self.node.loc)
    }
}

view! {
    /// `+ name: value (type) - description`
    Property { node: &'a model::Property<'a> }
    shows name, variable_type_name, description, value;
}

impl<'a> Property<'a> {
    /// Its name.
    pub fn name(self) -> &'a str {
        self.node.name
    }

    /// Whether the name is only a sample, as in `+ *key*`.
    pub fn has_variable_name(self) -> bool {
        self.node.variable_type.is_some()
    }

    /// The type of a name that is only a sample.
    pub fn variable_type_name(self) -> Option<&'a str> {
        self.node.variable_type
    }

    /// Whether it is marked `required`.
    pub fn is_required(self) -> bool {
        self.value().is_required()
    }

    /// Its description.
    pub fn description(self) -> &'a str {
        self.node.description.text
    }

    /// Where the description is.
    pub fn description_location(self) -> Option<Location<'a>> {
        self.document.place_of(self.node.description.loc)
    }

    /// Its value.
    pub fn value(self) -> Value<'a> {
        Value { document: self.document, node: &self.node.value }
    }

    /// Where it is defined.
    pub fn location(self) -> Location<'a> {
        self.document.place(self.node.loc)
    }
}

view! {
    /// Sets of properties that exclude one another.
    OneOf { node: &'a model::OneOf<'a> }
    lists choices;
}

impl<'a> OneOf<'a> {
    /// Where it is written.
    pub fn location(self) -> Location<'a> {
        self.document.place(self.node.loc)
    }

    /// The sets.
    pub fn choices(self) -> impl Iterator<Item = Choice<'a>> {
        self.node.choices.iter().map(move |node| Choice { document: self.document, node })
    }
}

view! {
    /// One set of properties in a [`OneOf`].
    Choice { node: &'a model::Choice<'a> }
    shows description;
    lists members;
}

impl<'a> Choice<'a> {
    /// Its description.
    pub fn description(self) -> &'a str {
        self.node.description
    }

    /// Where it is written.
    pub fn location(self) -> Location<'a> {
        self.document.place(self.node.loc)
    }

    /// The `+ Include` lines among its members.
    pub fn mixins(self) -> impl Iterator<Item = Mixin<'a>> {
        mixins(self.document, self.node.entries)
    }

    /// Its members, with those of each mixin in its place. See [`Value::resolved_members`].
    pub fn resolved_members(self) -> Option<Vec<Member<'a>>> {
        let object = model::Value { entries: self.node.entries, ..model::Value::of(BaseType::Object) };
        resolved_members(self.document, self.document.arena.bump().alloc(object))
    }

    /// Its members.
    pub fn members(self) -> impl Iterator<Item = Member<'a>> {
        self.node.entries.iter().map(move |entry| member(self.document, *entry))
    }
}
