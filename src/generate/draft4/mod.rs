//! The Crafter dialect's bodies and draft-04 schemas. Both take a value's layers from the resolver, and write them out
//! in one go.

mod body;
mod definitions;
mod lists;
mod object;
mod schema;
mod trail;

use super::workspace::Workspace;
use crate::arena::{ArenaMap, ArenaVec, new_map};
use crate::json::Json;
use crate::model::{Attrs, BaseType, TypeId, Value};

pub(super) struct Draft4<'a, 't> {
    pub work: Workspace<'a, 't>,
    trail: trail::Trail<'a>,
    /// Whether the body being built is a template, which lists all the choices of each One Of.
    is_template: bool,
    /// Whether it has met a One Of.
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
            trail: trail::Trail::new(bump, work.max_depth),
            work,
            is_template: false,
            has_choices: false,
            referred: ArenaVec::new_in(bump),
            definitions: new_map(bump),
        }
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
