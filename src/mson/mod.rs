//! MSON: data structures and named types.
//!
//! One parser walks the members in both dialects. Only what an inline value means differs: see [`as_content`] and
//! [`as_samples`].

mod as_content;
mod as_samples;
mod constraint;
mod cycles;
mod definition;
mod doubts;
mod enums;
mod generic;
mod item_types;
mod member;
mod mixin;
mod named;
mod nested;
mod parts;
mod sample_text;
mod type_sections;
mod types;

use std::ops::Deref;

pub(crate) use parts::Leftovers;
pub(crate) use sample_text::{js_number, placeholder};
pub(crate) use types::{NamedType, Origin, Types};

use crate::arena::ArenaVec;
use crate::context::Context;
use crate::model::{Entry, TypeId};
use crate::syntax::UnitId;

/// Reads MSON from the blocks of a tree, and gathers the document's named types.
pub(crate) struct MsonParser<'a> {
    context: Context<'a>,
    pub types: Types<'a>,
    /// The file being read, which decides what names are in sight.
    pub unit: UnitId,
    /// The unit for which `in_sight` says which others it imports, directly or not.
    looking_from: Option<UnitId>,
    in_sight: ArenaVec<'a, bool>,
    /// The named type being read, and what its variables stand for if it is an instance.
    owner: Option<TypeId>,
    bindings: generic::Bindings<'a>,
    uses: ArenaVec<'a, cycles::Use>,
    /// Each instance of a generic type that has been looked up.
    named_instances: ArenaVec<'a, TypeId>,
    /// The entries of the lists being read, innermost last.
    entries: ArenaVec<'a, Entry<'a>>,
}

impl<'a> MsonParser<'a> {
    pub fn new(context: Context<'a>) -> Self {
        let bump = context.bump;
        Self {
            context,
            types: Types::new(bump),
            unit: 0,
            looking_from: None,
            in_sight: ArenaVec::new_in(bump),
            owner: None,
            bindings: &[],
            uses: ArenaVec::new_in(bump),
            named_instances: ArenaVec::new_in(bump),
            entries: ArenaVec::new_in(bump),
        }
    }
}

impl<'a> Deref for MsonParser<'a> {
    type Target = Context<'a>;

    fn deref(&self) -> &Context<'a> {
        &self.context
    }
}
