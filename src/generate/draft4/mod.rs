//! The Crafter dialect's bodies and draft-04 schemas. What Crafter writes depends on the ancestor in which each member
//! stands, so these print a value's layers, and not its shape.

mod body;
mod definitions;
mod lists;
mod object;
mod schema;

use super::workspace::Workspace;
use crate::arena::{ArenaMap, ArenaVec, new_map};
use crate::json::Json;
use crate::model::{Attrs, BaseType, TypeId, Value};
use crate::types::{Limit, Limited};

pub(super) struct Draft4<'a, 't> {
    pub work: Workspace<'a, 't>,
    /// The named types through which the value being written is reached.
    path: ArenaVec<'a, TypeId>,
    /// Whether the template being built has a One Of.
    has_choices: bool,
    /// The types that the schema being built refers to.
    referred: ArenaVec<'a, TypeId>,
    definitions: ArenaMap<'a, TypeId, definitions::Definition<'a>>,
}

/// Whether a value has a list of members, even an empty one.
fn has_members(value: &Value<'_>) -> bool {
    value.base == BaseType::Array || (value.has_list && !value.base.is_primitive())
}

impl<'a, 't> Draft4<'a, 't> {
    pub fn new(work: Workspace<'a, 't>) -> Self {
        let bump = work.bump;
        Self {
            path: ArenaVec::new_in(bump),
            work,
            has_choices: false,
            referred: ArenaVec::new_in(bump),
            definitions: new_map(bump),
        }
    }

    fn enter(&mut self, id: TypeId) -> Limited<()> {
        if self.path.len() > self.work.max_depth {
            return Err(Limit::Depth);
        }
        self.path.push(id);
        Ok(())
    }

    /// The content of the type that a value names.
    fn type_of(&self, value: &Value<'a>) -> Option<&'a Value<'a>> {
        self.work.types[value.named?].value
    }

    /// A value's samples start with those of its type. If both have a default, the value's own is the next sample.
    fn default_of(&self, value: &Value<'a>) -> Option<&'a Value<'a>> {
        let inherited = value.more.default?;
        if value.attrs.has(Attrs::DEFAULT)
            && let Some(Value { more, .. }) = self.type_of(value)
            && more.default.is_some()
            && let Some(own) = value.more.samples.get(more.samples.len() - more.section_samples)
        {
            return Some(own);
        }
        Some(inherited)
    }

    /// A sample or a default is a literal, or an array of literals.
    fn sample_json(&mut self, sample: &Value<'a>) -> Json<'a> {
        if let Some(literal) = sample.literal {
            return literal;
        }
        let mark = self.work.items.len();
        self.work.items.extend(sample.entries.iter().filter_map(|entry| entry.as_item()?.literal));
        self.work.take_array(mark)
    }
}
