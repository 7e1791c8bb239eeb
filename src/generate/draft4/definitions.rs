//! The root of a schema, and its `definitions`: each type that it refers to, directly or not.

use super::Draft4;
use super::schema::{Scope, TypeUse};
use crate::arena::{ArenaVec, new_set, pop_slice};
use crate::json::Json;
use crate::model::{Attrs, Entry, TypeId, Value};
use crate::resolve::Limited;

#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    schema: Json<'a>,
    refers_to: &'a [TypeId],
}

impl<'a> Draft4<'a, '_> {
    pub fn root_schema(&mut self, value: &'a Value<'a>) -> Limited<Json<'a>> {
        self.trail.back_to(0);
        self.referred.clear();
        let types = match value.named {
            Some(id) if self.has_itself_as_member(id)? => TypeUse::Referred,
            _ => TypeUse::InPlace,
        };
        let root = self.schema(value, Scope { attrs: Attrs::NONE, types }, "")?;
        let mark = self.work.fields.len();
        self.work.push_field("$schema", Json::String("http://json-schema.org/draft-04/schema#"));
        if !self.referred.is_empty() {
            let definitions = self.all_definitions()?;
            self.work.push_field("definitions", definitions);
        }
        self.work.fields.extend_from_slice_copy(root.fields());
        Ok(self.work.take_object(mark))
    }

    /// The types in the order in which they are first referred to, breadth first.
    fn all_definitions(&mut self) -> Limited<Json<'a>> {
        let mark = self.work.fields.len();
        let mut defined = new_set(self.work.bump);
        let mut next = 0;
        while let Some(&id) = self.referred.get(next) {
            next += 1;
            if defined.insert(id) {
                let Definition { schema, refers_to } = self.definition(id)?;
                self.work.resolver.spend(1 + refers_to.len())?;
                self.referred.extend_from_slice_copy(refers_to);
                self.work.push_field(self.work.types[id].name, schema);
            }
        }
        Ok(self.work.take_object(mark))
    }

    fn definition(&mut self, id: TypeId) -> Limited<Definition<'a>> {
        if let Some(known) = self.definitions.get(&id) {
            return Ok(*known);
        }
        let mark = self.referred.len();
        let named = &self.work.types[id];
        let schema = match (named.value, named.json) {
            (Some(content), _) => self.schema(content, Scope { attrs: Attrs::NONE, types: TypeUse::Defined }, "")?,
            (None, Some((_, written @ Json::Object(_)))) => written,
            (None, _) => Json::EMPTY_OBJECT,
        };
        let definition = Definition { schema, refers_to: pop_slice(self.work.bump, &mut self.referred, mark) };
        self.definitions.insert(id, definition);
        Ok(definition)
    }

    /// Whether a chain of properties leads from a type to itself, or to an array of it. Inherited and included
    /// properties do not count.
    fn has_itself_as_member(&mut self, id: TypeId) -> Limited<bool> {
        let mut entered = new_set(self.work.bump);
        let mut pending = ArenaVec::from_iter_in(self.work.types[id].value, self.work.bump);
        while let Some(holder) = pending.pop() {
            self.work.resolver.spend(1)?;
            if holder.more.item_types.iter().any(|item| item.named == Some(id)) {
                return Ok(true);
            }
            for entry in holder.entries {
                let Entry::Property(property) = entry else { continue };
                match property.value.named {
                    Some(named) if named == id => return Ok(true),
                    Some(named) if entered.insert(named) => pending.extend(self.work.types[named].value),
                    _ => {}
                }
                if super::has_members(&property.value) {
                    pending.push(&property.value);
                }
            }
        }
        Ok(false)
    }
}
