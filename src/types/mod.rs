//! What an MSON type means: what it allows, and what its sample is.
//!
//! A [`Use`] is a value where it stands. The [`Resolver`] makes a [`Type`] of it, whose [`Shape`] has no inheritance,
//! mixin or `fixed` left to interpret. The members of a shape are uses again, and are resolved when they are asked for.
//! So a named type is one node however often it is used, and a recursive one needs no care here.
//!
//! Bodies and schemas are printed from shapes, and [`validate`] holds JSON against them. An answer never depends on the
//! questions before it. Work is counted, and ends in a [`Limit`] on hostile input.

pub(crate) mod ecma;
mod inherit;
mod lists;
mod object;
pub(crate) mod pattern;
mod repair;
mod shape;
mod validate;

use bumpalo::Bump;
use smallvec::SmallVec;

pub(crate) use lists::{Array, Item, Role};
pub(crate) use object::{Counts, Member, Object, OneOf, Property, count_names, for_each_property, is_required};
pub(crate) use shape::{Key, Sample, Shape, Type, Use, is_bare, states_value};
#[cfg(feature = "check")]
pub(crate) use validate::{Fault, Refusal};
pub(crate) use validate::{Validator, number, type_name};

use crate::Options;
use crate::arena::{ArenaMap, new_map};
use crate::dialect::InlineValues;
use crate::model::{TypeId, Value};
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
    /// Whether inline values are samples. Then a property does not replace an inherited one, or a One Of that offers
    /// its name, before mixins are expanded.
    has_inline_samples: bool,
    /// The types with a parent that have been flattened.
    flattened: ArenaMap<'a, TypeId, &'a Value<'a>>,
    /// The same for values that add to their type, by their address.
    extended: ArenaMap<'a, usize, &'a Value<'a>>,
    shapes: ArenaMap<'a, Key, Shape<'a>>,
    memory: validate::Memory<'a>,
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
            has_inline_samples: options.dialect.rules().inline_values == InlineValues::Samples,
            flattened: new_map(bump),
            extended: new_map(bump),
            shapes: new_map(bump),
            memory: Default::default(),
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

    /// Makes room for the shapes of `count` named types. A table that grows is hashed anew.
    pub fn expect_types(&mut self, count: usize) {
        self.shapes.reserve(4 * count);
    }

    /// Drops what it has worked out for single values, so that its tables do not grow with the document. Call this
    /// between one piece of work and the next.
    pub fn forget(&mut self) {
        self.extended.clear();
        self.shapes.clear();
    }

    /// Allows this many steps between two calls of [`take_steps`](Self::take_steps).
    pub fn allow(&mut self, steps: usize) {
        self.max_steps = steps;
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

    /// A value that has a named type and says nothing else.
    pub fn use_of(&self, id: TypeId) -> &'a Value<'a> {
        let named = &self.types[id];
        self.bump.alloc(Value { named: Some(id), type_name: named.name, loc: named.loc, ..Value::of(named.base) })
    }
}
