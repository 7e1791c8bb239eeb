//! MSON: data structures and named types.
//!
//! One reader walks the members in both dialects. Only what an inline value means differs: see [`as_content`] and
//! [`as_samples`].

mod as_content;
mod as_samples;
mod cycles;
mod definition;
mod generic;
mod member;
mod model;
mod nested;
mod plain;
mod sample_text;
mod types;

use bumpalo::Bump;

pub use model::BaseType;
pub(crate) use model::{Attribute, Attrs, Choice, Constraint, Entry, Mixin, More, OneOf, Property, Prose, Value};
pub(crate) use sample_text::{js_number, placeholder};
pub(crate) use types::{NamedType, Origin, TypeId, Types};

use crate::Options;
use crate::arena::ArenaVec;
use crate::diagnostic::Report;
use crate::dialect::Rules;
use crate::syntax::{Tree, UnitId};

/// Reads MSON from the blocks of a tree, and gathers the document's named types.
pub(crate) struct MsonParser<'a, 't> {
    pub bump: &'a Bump,
    pub tree: &'t Tree<'a>,
    pub rules: &'static Rules,
    pub options: &'t Options,
    pub report: &'t Report<'a>,
    pub types: Types<'a>,
    /// The file being read, which decides what names are in sight.
    pub unit: UnitId,
    /// The named type being read.
    owner: Option<TypeId>,
    uses: ArenaVec<'a, cycles::Use>,
    /// The entries of the lists being read, innermost last.
    entries: ArenaVec<'a, Entry<'a>>,
}

impl<'a, 't> MsonParser<'a, 't> {
    pub fn new(tree: &'t Tree<'a>, options: &'t Options, report: &'t Report<'a>) -> Self {
        let bump = tree.bump;
        Self {
            bump,
            tree,
            rules: tree.rules,
            options,
            report,
            types: Types::new(bump),
            unit: 0,
            owner: None,
            uses: ArenaVec::new_in(bump),
            entries: ArenaVec::new_in(bump),
        }
    }
}
