//! The Crafter dialect's bodies and draft-04 schemas.

mod body;
mod keywords;
mod schema;

use bumpalo::Bump;

use super::Generator;
use crate::arena::{ArenaMap, ArenaVec, new_map};
use crate::json::Json;
use crate::mson::{Attrs, BaseType, TypeId, Value};

pub(super) struct State<'a> {
    /// The named types that lead to the value being built, outermost first.
    path: ArenaVec<'a, TypeId>,
    /// The types that the schema being built refers to.
    referred: ArenaVec<'a, TypeId>,
    /// Each type's entry in `definitions`, with the types that it refers to.
    definitions: ArenaMap<'a, TypeId, (Json<'a>, &'a [TypeId])>,
    /// The body for each part of a template, by its address.
    bodies: ArenaMap<'a, usize, Json<'a>>,
    has_templates: bool,
}

impl<'a> State<'a> {
    pub fn new(bump: &'a Bump) -> Self {
        Self {
            path: ArenaVec::new_in(bump),
            referred: ArenaVec::new_in(bump),
            definitions: new_map(bump),
            bodies: new_map(bump),
            has_templates: false,
        }
    }

    /// Whether an object's type is on the path, or the path has just come back to a type.
    fn is_recursive(&self, value: &Value<'_>) -> bool {
        (value.base == BaseType::Object && value.named.is_some_and(|id| self.path.contains(&id)))
            || self.path.split_last().is_some_and(|(last, before)| before.contains(last))
    }
}

/// Whether a value has a list of members, even an empty one.
fn has_members(value: &Value<'_>) -> bool {
    value.base == BaseType::Array || (value.has_list && !value.base.is_primitive())
}

impl<'a> Generator<'a, '_> {
    /// Runs `build` with `types` added to the path.
    fn along<T>(&mut self, types: impl IntoIterator<Item = TypeId>, build: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.draft4.path.len();
        self.draft4.path.extend(types);
        let built = build(self);
        self.draft4.path.truncate(length);
        built
    }

    /// A value marked `default` comes before the default of its type, although the elements show that one.
    fn default_of(&self, value: &Value<'a>) -> Option<&'a Value<'a>> {
        let of_type = value.named.filter(|_| value.attrs.has(Attrs::DEFAULT)).and_then(|id| self.types[id].value);
        let of_type = of_type.map(|named| named.more).filter(|more| more.default.is_some());
        let own = of_type.and_then(|more| value.more.samples.get(more.samples.len() - more.section_samples));
        own.copied().or(value.more.default)
    }

    /// The content of a type that may be mixed in.
    fn included(&self, named: Option<TypeId>) -> Option<&'a Value<'a>> {
        named.map(|id| &self.types[id]).filter(|named| !named.is_circular)?.value
    }
}
