//! What a value holds once inheritance, mixins and attributes are applied. Whatever needs that asks a [`Resolver`].
//!
//! | Question | Answer |
//! |---|---|
//! | All that a value lists, each name once | [`Resolver::members`] |
//! | A list with its mixins in their place | [`Resolver::expand`], or one member at a time with a [`Walk`] |
//! | A value with the entries, literal, samples and constraints that it inherits | [`Resolver::flatten`] |
//! | The same, ancestor by ancestor | [`Resolver::layers`], [`Resolver::lineage`] |
//! | Whether a type is fixed, fixed-type or nullable | [`Resolver::attrs_of`] |
//!
//! Only one level is resolved: the value of a member is another question, so recursive types need no care here. An
//! answer never depends on the questions before it. Work is counted, and ends in a [`Limit`] on hostile input.

mod attributes;
mod inherit;
mod members;

use bumpalo::Bump;
use smallvec::SmallVec;

pub(crate) use attributes::{
    fixed_by, has_only_samples, is_bare, is_open_enum, is_required, is_tuple, is_wildcard, item_fixed_by, listed_items,
    shaping, states_value, trailing_samples, type_of_sample,
};
pub(crate) use members::{Expansion, Walk};

use crate::Options;
use crate::arena::{ArenaMap, new_map};
use crate::dialect::InlineValues;
use crate::model::{Attrs, Mixin, TypeId, Value};
use crate::mson::Types;

/// No value is shorter than this when printed, so the limit on an asset's bytes is also one on steps of work.
const BYTES_PER_STEP: usize = 6;

/// The limit that stopped the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Size,
    Depth,
}

pub(crate) type Limited<T> = Result<T, Limit>;

/// The contents of a value's ancestors, the furthest first, and then the value itself.
pub(crate) type Layers<'a> = SmallVec<[&'a Value<'a>; 4]>;

/// Setting one up allocates nothing.
pub(crate) struct Resolver<'a, 't> {
    bump: &'a Bump,
    types: &'t Types<'a>,
    /// Whether a property replaces an inherited one, or a One Of that offers its name, before mixins are expanded.
    /// Otherwise each layer is expanded by itself, and the last property of a name counts.
    overrides_before_mixins: bool,
    /// The types with a parent that have been flattened.
    flattened: ArenaMap<'a, TypeId, &'a Value<'a>>,
    /// The same for values that add to their type, by their address and their attributes.
    extended: ArenaMap<'a, (usize, Attrs), &'a Value<'a>>,
    steps: usize,
    max_steps: usize,
    max_depth: usize,
}

impl<'a, 't> Resolver<'a, 't> {
    /// The options give the dialect and the limits.
    pub fn new(bump: &'a Bump, types: &'t Types<'a>, options: &Options) -> Self {
        Self {
            bump,
            types,
            overrides_before_mixins: options.dialect.rules().inline_values == InlineValues::Content,
            flattened: new_map(bump),
            extended: new_map(bump),
            steps: 0,
            max_steps: options.limits.asset_size / BYTES_PER_STEP,
            max_depth: options.limits.nesting,
        }
    }

    /// Counts work, the resolver's or its caller's, against the size limit.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Limited<()> {
        self.steps += steps;
        if self.steps > self.max_steps { Err(Limit::Size) } else { Ok(()) }
    }

    /// The steps since the last call. The count starts again, so call this between one piece of work and the next.
    pub fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    /// The contents of a named type and of its ancestors, the nearest first, as far as the nesting limit.
    /// A type under Schema Structures has no content, and ends the line.
    pub fn lineage(&self, id: Option<TypeId>) -> impl Iterator<Item = &'a Value<'a>> + use<'a, 't> {
        let types = self.types;
        std::iter::successors(id, |id| types[*id].parent).map_while(|id| types[id].value).take(self.max_depth + 1)
    }

    /// The value after all its ancestors.
    pub fn layers(&mut self, value: &'a Value<'a>) -> Limited<Layers<'a>> {
        let mut layers = Layers::new();
        layers.push(value);
        if value.named.is_some() {
            layers.extend(self.lineage(value.named));
            layers.reverse();
            self.spend(layers.len())?;
            if layers.len() > self.max_depth + 1 {
                return Err(Limit::Depth);
            }
        }
        Ok(layers)
    }

    /// Which of `fixed`, `fixed-type` and `nullable` a named type or any of its ancestors has.
    pub fn attrs_of(&self, id: TypeId) -> Attrs {
        self.lineage(Some(id)).fold(Attrs::NONE, |attrs, content| attrs.with(shaping(content.attrs)))
    }

    /// The type that a mixin includes. One that is undefined or includes itself adds nothing.
    pub fn included(&self, mixin: &Mixin<'a>) -> Option<TypeId> {
        mixin.named.filter(|id| !self.types[*id].is_circular)
    }

    /// A value that has a named type and says nothing else.
    pub fn use_of(&self, id: TypeId) -> &'a Value<'a> {
        let named = &self.types[id];
        self.bump.alloc(Value { named: Some(id), type_name: named.name, loc: named.loc, ..Value::of(named.base) })
    }
}
