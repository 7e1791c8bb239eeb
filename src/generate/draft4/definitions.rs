//! The root of a schema, and `definitions`: each type that is referred to, once.

use super::schema::{Scope, TypeUse};
use super::{Draft4, has_members};
use crate::arena::pop_slice;
use crate::json::Json;
use crate::model::{Attrs, Entry, TypeId, Value};
use crate::types::Limited;

/// It is the same in every asset.
#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    schema: Json<'a>,
    referred: &'a [TypeId],
}

impl<'a> Draft4<'a, '_> {
    pub fn root_schema(&mut self, value: &'a Value<'a>) -> Limited<Json<'a>> {
        let is_recursive = value.named.map_or(Ok(false), |id| self.has_itself_as_member(id))?;
        let root = self.outermost(value, if is_recursive { TypeUse::Referred } else { TypeUse::InPlace })?;
        let mark = self.work.fields.len();
        self.work.push_field("$schema", Json::String("http://json-schema.org/draft-04/schema#"));
        let (mut listed, mut queue) = (foldhash::HashSet::default(), root.referred.to_vec());
        let (mut definitions, mut next) = (Vec::new(), 0);
        while let Some(&id) = queue.get(next) {
            next += 1;
            if listed.insert(id) {
                let definition = self.definition(id)?;
                self.work.resolver.spend(1 + definition.referred.len())?;
                definitions.push((self.work.types[id].name, definition.schema));
                queue.extend_from_slice(definition.referred);
            }
        }
        if !definitions.is_empty() {
            self.work.fields.extend_from_slice_copy(&definitions);
            let all = self.work.take_object(mark + 1);
            self.work.push_field("definitions", all);
        }
        self.work.fields.extend_from_slice_copy(root.schema.fields());
        Ok(self.work.take_object(mark))
    }

    /// The schema of a value that is inside no other.
    fn outermost(&mut self, value: &'a Value<'a>, types: TypeUse) -> Limited<Definition<'a>> {
        self.path.clear();
        self.referred.clear();
        let schema = self.schema(value, Scope { attrs: Attrs::NONE, types }, "")?;
        Ok(Definition { schema, referred: pop_slice(self.work.bump, &mut self.referred, 0) })
    }

    fn definition(&mut self, id: TypeId) -> Limited<Definition<'a>> {
        if let Some(known) = self.definitions.get(&id) {
            return Ok(*known);
        }
        let definition = match (self.work.types[id].json, self.work.types[id].value) {
            (Some((_, schema @ Json::Object(_))), _) => Definition { schema, referred: &[] },
            (None, Some(content)) => self.outermost(content, TypeUse::Defined)?,
            _ => Definition { schema: Json::EMPTY_OBJECT, referred: &[] },
        };
        self.definitions.insert(id, definition);
        Ok(definition)
    }

    /// Whether properties and their named types lead from a type to a property that has it, or has it in its brackets.
    fn has_itself_as_member(&mut self, id: TypeId) -> Limited<bool> {
        let (mut reached, mut pending) = (foldhash::HashSet::default(), Vec::from_iter(self.work.types[id].value));
        while let Some(list) = pending.pop() {
            self.work.resolver.spend(1 + list.entries.len() / 16)?;
            for entry in list.entries {
                let Entry::Property(property) = entry else { continue };
                let value = &property.value;
                let brackets = if has_members(value) { value.more.item_types } else { &[] };
                if value.named == Some(id) || brackets.iter().any(|own| own.named == Some(id)) {
                    return Ok(true);
                }
                pending.extend((!value.entries.is_empty()).then_some(value));
                pending
                    .extend(value.named.filter(|own| reached.insert(*own)).and_then(|own| self.work.types[own].value));
            }
        }
        Ok(false)
    }
}
