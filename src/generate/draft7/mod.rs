//! The standard dialect's bodies and draft-07 schemas.

mod body;
mod inherit;
mod one_of;
mod schema;

use bumpalo::Bump;

use super::Key;
use crate::arena::{ArenaMap, ArenaVec, map_for, new_map};
use crate::json::Json;
use crate::mson::{Attrs, BaseType, Value};

pub(super) struct State<'a> {
    /// Each named type with all that it inherits, once it has been needed.
    complete: &'a mut [Option<&'a Value<'a>>],
    /// The named types that the body being built is inside of.
    is_open: &'a mut [bool],
    /// How often a body has been cut short at a type that it was already inside of.
    cuts: usize,
    /// The uses of types for which a smallest body is being built.
    cut_places: ArenaVec<'a, Key>,
    /// Whether that has met a type that requires itself, so that no body is valid.
    is_endless: bool,

    bodies: ArenaMap<'a, Key, Json<'a>>,
    schemas: ArenaMap<'a, Key, schema::Progress<'a>>,
    definitions: ArenaMap<'a, &'a str, Option<Json<'a>>>,
    required: ArenaVec<'a, (&'a str, bool)>,
}

impl<'a> State<'a> {
    pub fn new(bump: &'a Bump, types: usize) -> Self {
        Self {
            complete: bump.alloc_slice_fill_copy(types, None),
            is_open: bump.alloc_slice_fill_copy(types, false),
            cuts: 0,
            cut_places: ArenaVec::new_in(bump),
            is_endless: false,

            bodies: map_for(types, bump),
            schemas: map_for(2 * types, bump),
            definitions: new_map(bump),
            required: ArenaVec::new_in(bump),
        }
    }

    /// Whether a body gets only what its schema requires.
    fn is_cutting(&self) -> bool {
        !self.cut_places.is_empty()
    }
}

/// Whether a value has content, a sample or a default.
fn defines_value(value: &Value<'_>) -> bool {
    value.has_content() || !value.more.samples.is_empty() || value.more.default.is_some()
}

/// Whether `fixed` on a container reaches this complete value: only if there is something to fix it to.
fn inherits_fixed(value: &Value<'_>) -> bool {
    match (value.base, value.more.selected) {
        (BaseType::Object, _) => true,
        (BaseType::Enum, Some(selected)) => inherits_fixed(selected),
        (BaseType::Enum, None) => value.more.default.is_some(),
        _ => defines_value(value),
    }
}

/// The attributes that reach a complete value from its container's `flags`.
fn inherited(flags: Attrs, value: &Value<'_>) -> Attrs {
    if flags.has(Attrs::FIXED) && inherits_fixed(value) { Attrs::FIXED } else { Attrs::NONE }
}

/// The attributes that shape a value, as opposed to its presence.
fn shaping(attrs: Attrs) -> Attrs {
    attrs.only(Attrs::CLOSED.with(Attrs::NULLABLE))
}
