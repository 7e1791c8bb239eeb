//! Views of named types.

use bumpalo::Bump;

use super::view::view;
use super::{BaseType, Member, Value};
use crate::generate;
use crate::json::Json;
use crate::model::{self, Generated, Section, TypeId};
use crate::mson::{self, Origin};
use crate::types::Resolver;
use crate::{Document, Location};

view! {
    /// A type under Data Structures or Schema Structures, the Attributes of a named resource, or an instance of a
    /// generic type.
    NamedType { id: TypeId, node: &'a mson::NamedType<'a> }
    shows name, is_instance, value;
}

impl<'a> NamedType<'a> {
    pub(super) fn new(document: &'a Document<'a>, id: TypeId) -> Self {
        Self { document, id, node: &document.types[id] }
    }

    /// Its name.
    pub fn name(self) -> &'a str {
        self.node.name
    }

    /// The type that it has in the end.
    pub fn base_type(self) -> BaseType {
        self.node.base
    }

    /// Whether it is a generic type with its variables filled in, such as `Page(User)`.
    pub fn is_instance(self) -> bool {
        self.node.origin == Origin::Instance
    }

    /// Its content. A type under Schema Structures has none in MSON.
    pub fn value(self) -> Option<Value<'a>> {
        self.node.value.map(|node| Value { document: self.document, node })
    }

    /// Its description.
    pub fn description(self) -> &'a str {
        if let Some(value) = self.value() {
            return value.description();
        }
        let definition = self.document.api.all_sections().find_map(|section| match section {
            Section::SchemaType(own) if own.frame.heading.text == self.node.name => Some(own),
            _ => None,
        });
        definition.map_or("", |own| own.frame.description.text)
    }

    /// Its members with those that it inherits and includes. See [`Value::resolved_members`].
    pub fn resolved_members(self) -> Option<Vec<Member<'a>>> {
        let Some(value) = self.value() else { return Some(Vec::new()) };
        // Unlike its content, a use of the type is safe from a cycle of parents.
        Value { node: self.use_in(self.document.arena.bump()), ..value }.resolved_members()
    }

    /// The JSON body that a payload of this type gets, whatever the options say of bodies. Nothing if it is over the
    /// [`Limits`](crate::Limits).
    pub fn body(self) -> Option<String> {
        self.generated(&Bump::new()).body.map(Json::to_indented)
    }

    /// Its JSON Schema, in the same way.
    pub fn schema(self) -> Option<String> {
        self.generated(&Bump::new()).schema.map(Json::to_indented)
    }

    fn generated<'b>(self, scratch: &'b Bump) -> Generated<'b>
    where
        'a: 'b,
    {
        generate::for_value(scratch, self.document.types, &self.document.options, self.use_in(scratch))
    }

    fn use_in<'b>(self, bump: &'b Bump) -> &'b model::Value<'b>
    where
        'a: 'b,
    {
        Resolver::new(bump, self.document.types, &self.document.options).use_of(self.id)
    }

    /// Where it is defined.
    pub fn location(self) -> Location<'a> {
        self.document.place(self.node.loc)
    }
}
