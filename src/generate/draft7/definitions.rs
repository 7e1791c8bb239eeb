//! `definitions`: a type that leads back to itself is written once, and referred to.
//!
//! Which type of a cycle that is depends on where the asset enters it, so nothing here outlives one asset.

use bumpalo::Bump;

use super::Draft7;
use crate::arena::{ArenaMap, ArenaVec, new_map, new_set};
use crate::generate::workspace::DEFINITIONS;
use crate::json::{Field, Json, reference_token};
use crate::model::TypeId;
use crate::types::{Key, Limited, Type};

pub(super) struct Definitions<'a> {
    /// The schemas being built, the innermost last. Each gets a name once something inside it refers to it.
    open: ArenaVec<'a, (Key, Option<&'a str>)>,
    /// The definition of each name, once it is complete.
    by_name: ArenaMap<'a, &'a str, Option<Json<'a>>>,
    /// The finished schemas that have a reference in them.
    referring: ArenaMap<'a, Key, Json<'a>>,
    /// How often a reference, or a schema that has one, has been used.
    uses: usize,
}

impl<'a> Definitions<'a> {
    pub fn new(bump: &'a Bump) -> Self {
        Self { open: ArenaVec::new_in(bump), by_name: new_map(bump), referring: new_map(bump), uses: 0 }
    }

    pub fn clear(&mut self) {
        self.open.clear();
        self.by_name.clear();
        self.referring.clear();
    }

    /// The complete definition that a schema refers to, if it is such a reference.
    pub fn target(&self, schema: Json<'a>) -> Option<Field<'a>> {
        let [("$ref", Json::String(pointer))] = schema.fields() else { return None };
        let (name, definition) = self.by_name.get_key_value(pointer.strip_prefix(DEFINITIONS)?)?;
        Some((name, (*definition)?))
    }

    /// A type has several definitions if it recurs under different attributes.
    fn new_name(&mut self, bump: &'a Bump, type_name: &str) -> &'a str {
        let mut name = reference_token(type_name);
        while self.by_name.contains_key(name.as_str()) {
            name = format!("{name}-{}", self.by_name.len());
        }
        let name = &*bump.alloc_str(&name);
        self.by_name.insert(name, None);
        name
    }
}

impl<'a> Draft7<'a, '_> {
    /// The schema of `of`, a use of the type `id`, or a reference to that.
    pub(super) fn once(&mut self, id: TypeId, of: Type<'a>) -> Limited<Json<'a>> {
        let key = of.key();
        if let Some(schema) = self.schemas.get(&key) {
            return Ok(*schema);
        }
        let definitions = &mut self.definitions;
        if let Some(schema) = definitions.referring.get(&key) {
            definitions.uses += 1;
            return Ok(*schema);
        }
        if let Some(index) = definitions.open.iter().position(|(open, _)| *open == key) {
            let known = definitions.open[index].1;
            let name = known.unwrap_or_else(|| definitions.new_name(self.work.bump, self.work.types[id].name));
            definitions.open[index].1 = Some(name);
            definitions.uses += 1;
            return Ok(self.reference(name));
        }

        let uses = definitions.uses;
        definitions.open.push((key, None));
        let mut schema = self.type_schema(of)?;
        if let Some((_, Some(name))) = self.definitions.open.pop() {
            self.definitions.by_name.insert(name, Some(schema));
            schema = self.reference(name);
        }
        let known = if uses == self.definitions.uses { &mut self.schemas } else { &mut self.definitions.referring };
        known.insert(key, schema);
        Ok(schema)
    }

    fn reference(&self, name: &str) -> Json<'a> {
        Json::object(self.work.bump, &[("$ref", self.work.pointer(name))])
    }

    /// Pushes the keyword `definitions`, with those that `root` leads to, if there are any.
    pub(super) fn push_definitions(&mut self, root: Json<'a>) -> Limited<()> {
        if self.definitions.by_name.is_empty() {
            return Ok(());
        }
        let mark = self.work.fields.len();
        let mut seen = new_set(self.work.bump);
        let mut pending = ArenaVec::from_iter_in([root], self.work.bump);
        while let Some(schema) = pending.pop() {
            self.work.resolver.spend(1)?;
            let definition = self.definitions.target(schema);
            self.work.fields.extend(definition);
            let values = schema.fields().iter().chain(&definition).map(|(_, value)| value);
            for child in values.chain(schema.items()) {
                if child.address() != 0 && seen.insert(child.address()) {
                    pending.push(*child);
                }
            }
        }
        if self.work.fields.len() > mark {
            let all = self.work.take_object(mark);
            self.work.push_field("definitions", all);
        }
        Ok(())
    }
}
