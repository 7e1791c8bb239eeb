//! Views of MSON data structures, as they were written: no named type is expanded.

use super::{BaseType, view};
use crate::mson::{self, Attrs, Entry};
use crate::{Document, Location};

view! {
    /// A type under Data Structures or Schema Structures, or the Attributes of a named resource.
    NamedType { node: &'a mson::NamedType<'a> }
}

impl<'a> NamedType<'a> {
    /// Its name.
    pub fn name(self) -> &'a str {
        self.node.name
    }

    /// Its content. A type under Schema Structures has none in MSON.
    pub fn value(self) -> Option<Value<'a>> {
        self.node.value.map(|node| Value { document: self.document, node })
    }

    /// Where it is defined.
    pub fn location(self) -> Location<'a> {
        Location::new(&self.document.tree.sources, self.node.loc)
    }
}

view! {
    /// A value, or the description of one.
    Value { node: &'a mson::Value<'a> }
}

impl<'a> Value<'a> {
    /// The type that it has in the end.
    pub fn base_type(self) -> BaseType {
        self.node.base
    }

    /// The named type that it inherits from.
    pub fn named_type(self) -> Option<NamedType<'a>> {
        self.node.named.map(|id| NamedType { document: self.document, node: &self.document.types[id] })
    }

    /// The text of a string, a number or a boolean.
    pub fn literal(self) -> Option<&'a str> {
        self.node.literal.or(self.node.more.selected.and_then(|selected| selected.literal))?.scalar_text()
    }

    /// The properties of an object, the items of an array, or the members of an enum.
    pub fn members(self) -> impl Iterator<Item = Member<'a>> {
        members(self.document, self.node.entries)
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

fn members<'a>(document: &'a Document<'a>, entries: &'a [Entry<'a>]) -> impl Iterator<Item = Member<'a>> {
    entries.iter().map(move |entry| match *entry {
        Entry::Property(node) => Member::Property(Property { document, node }),
        Entry::Item(node) => Member::Item(Value { document, node }),
        Entry::Mixin(mixin) => Member::Mixin(mixin.name),
        Entry::OneOf(node) => Member::OneOf(OneOf { document, node }),
    })
}

view! {
    /// `+ name: value (type) - description`
    Property { node: &'a mson::Property<'a> }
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

    /// Whether it is marked `required`.
    pub fn is_required(self) -> bool {
        self.node.value.attrs.has(Attrs::REQUIRED)
    }

    /// Its description.
    pub fn description(self) -> &'a str {
        self.node.description.text
    }

    /// Its value.
    pub fn value(self) -> Value<'a> {
        Value { document: self.document, node: &self.node.value }
    }

    /// Where it is defined.
    pub fn location(self) -> Location<'a> {
        Location::new(&self.document.tree.sources, self.node.loc)
    }
}

view! {
    /// Sets of properties that exclude one another.
    OneOf { node: &'a mson::OneOf<'a> }
}

impl<'a> OneOf<'a> {
    /// The sets.
    pub fn choices(self) -> impl Iterator<Item = Choice<'a>> {
        self.node.choices.iter().map(move |node| Choice { document: self.document, node })
    }
}

view! {
    /// One set of properties in a [`OneOf`].
    Choice { node: &'a mson::Choice<'a> }
}

impl<'a> Choice<'a> {
    /// Its members.
    pub fn members(self) -> impl Iterator<Item = Member<'a>> {
        members(self.document, self.node.entries)
    }
}
