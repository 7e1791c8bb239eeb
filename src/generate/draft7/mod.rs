//! The standard dialect's bodies and draft-07 schemas.

mod body;
mod definitions;
mod enums;
mod object;
mod one_of;
mod placeholder;
mod sample;
mod schema;

use super::workspace::Workspace;
use crate::arena::{ArenaMap, new_map};
use crate::json::Json;
use crate::model::{Attrs, Value};
use crate::resolve::{Limited, fixed_by, item_fixed_by, shaping};

pub(super) struct Draft7<'a, 't> {
    pub work: Workspace<'a, 't>,
    /// The bodies and schemas of named types that are the same wherever they stand, and in whichever asset.
    bodies: ArenaMap<'a, Key, Json<'a>>,
    schemas: ArenaMap<'a, Key, Json<'a>>,
    recursion: body::Recursion<'a>,
    included_samples: sample::IncludedSamples,
    definitions: definitions::Definitions<'a>,
}

/// Tells values apart by where they are in the arena, with the attributes that they are under.
type Key = (usize, Attrs);

fn key(value: &Value<'_>, attrs: Attrs) -> Key {
    (std::ptr::from_ref(value).addr(), attrs)
}

/// Where a value stands, which decides the attributes that shape it.
#[derive(Clone, Copy)]
enum Place {
    /// In an array with these attributes.
    Item(Attrs),
    /// In an object with these attributes.
    Property(Attrs),
    /// In the stead of a value with these attributes: as its sample, its default or, for an enum, its member.
    StandIn(Attrs),
}

impl Place {
    const ROOT: Self = Self::Item(Attrs::NONE);

    /// The attributes that shape `value` here. `flat` is that with what it inherits.
    #[inline]
    fn attrs(self, value: &Value<'_>, flat: &Value<'_>) -> Attrs {
        let from_outside = match self {
            Self::Item(array) => item_fixed_by(array, flat),
            Self::Property(object) => fixed_by(object, flat).with(shaping(value.attrs)),
            Self::StandIn(attrs) => attrs,
        };
        from_outside.with(shaping(flat.attrs))
    }
}

impl<'a, 't> Draft7<'a, 't> {
    pub fn new(work: Workspace<'a, 't>) -> Self {
        let bump = work.bump;
        Self {
            work,
            bodies: new_map(bump),
            schemas: new_map(bump),
            recursion: body::Recursion::new(bump),
            included_samples: sample::IncludedSamples::NotMet,
            definitions: definitions::Definitions::new(bump),
        }
    }

    pub fn expect_types(&mut self, count: usize) {
        self.bodies.reserve(count);
        self.schemas.reserve(2 * count);
    }

    /// A value with what it inherits, and the attributes that shape it.
    #[inline]
    fn resolve(&mut self, value: &'a Value<'a>, place: Place) -> Limited<(&'a Value<'a>, Attrs)> {
        let flat = match place {
            Place::Property(_) => self.work.resolver.flatten_property(value)?,
            Place::Item(_) | Place::StandIn(_) => self.work.resolver.flatten(value)?,
        };
        Ok((flat, place.attrs(value, flat)))
    }
}
