//! API Blueprint's sections, from the blocks of the tree to the model.
//!
//! Named types, models and prototypes may be used before they are defined, so [`declarations`] gathers them first.

mod action;
mod asset;
mod declarations;
mod headers;
pub(crate) mod media_type;
mod model;
mod overview;
mod parameters;
mod payload;
mod prototypes;
mod resource;
mod sections;
pub(crate) mod uri;

use std::ops::{Deref, DerefMut};

pub(crate) use model::{
    Action, Api, Asset, Category, CategoryKind, Example, Frame, Generated, Message, Pair, Parameter, ParameterMember,
    Parameters, Part, Payload, Prototype, Resource, Section, Structure,
};

use crate::Options;
use crate::arena::{ArenaMap, ArenaSet, ArenaVec, new_map, pop_slice, set_for};
use crate::diagnostic::Report;
use crate::mson::{self, Prose, Types};
use crate::source::Loc;
use crate::syntax::{Block, BlockId, Cursor, Role, Tree};

/// Reads the API that a tree describes, and its named types.
pub(crate) fn read<'a, 't>(tree: &'t Tree<'a>, options: &'t Options, report: &'t Report<'a>) -> (Api<'a>, Types<'a>) {
    let bump = tree.bump;
    let mut parser = Parser {
        mson: mson::MsonParser::new(tree, options, report),
        models: new_map(bump),
        prototypes: new_map(bump),
        inherited: ArenaVec::new_in(bump),
        resource_name: "",
        is_in_definitions: false,
        has_attributes: false,
        is_read: bump.alloc_slice_fill_copy(tree.units.len(), false),
        seen: set_for(tree.headings.len().min(1 << 16), bump),
        sections: ArenaVec::new_in(bump),
        headers: ArenaVec::new_in(bump),
        parameters: ArenaVec::new_in(bump),
        unrecognized: ArenaVec::new_in(bump),
    };
    parser.gather_declarations();
    let api = parser.api();
    (api, parser.mson.types)
}

/// The section parsers. They extend the MSON reader, which has the tree, the rules and the report.
struct Parser<'a, 't> {
    mson: mson::MsonParser<'a, 't>,
    models: ArenaMap<'a, &'a str, &'a Payload<'a>>,
    prototypes: ArenaMap<'a, &'a str, prototypes::Known<'a>>,
    /// The prototypes that the open sections name, outermost first.
    inherited: ArenaVec<'a, &'a str>,
    /// The name of the last resource that the gathering of declarations has passed.
    resource_name: &'a str,
    /// Whether a plain heading starts the next definition, and so cannot be part of this one.
    is_in_definitions: bool,
    has_attributes: bool,
    /// For each unit, whether an Import has brought it in.
    is_read: &'a mut [bool],
    /// What may be defined only once: its kind, the block that it must be unique in, and its two names.
    seen: ArenaSet<'a, (Role, BlockId, &'a str, &'a str)>,
    // Working stacks: a section pushes its children, and takes them off as a slice when it ends.
    sections: ArenaVec<'a, Section<'a>>,
    headers: ArenaVec<'a, Pair<'a>>,
    parameters: ArenaVec<'a, &'a Parameter<'a>>,
    unrecognized: ArenaVec<'a, Loc>,
}

impl<'a, 't> Deref for Parser<'a, 't> {
    type Target = mson::MsonParser<'a, 't>;

    fn deref(&self) -> &Self::Target {
        &self.mson
    }
}

impl DerefMut for Parser<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.mson
    }
}

/// A section whose heading and description have been read.
struct Open<'a> {
    frame: Frame<'a>,
    unrecognized_mark: usize,
}

impl<'a, 't> Parser<'a, 't> {
    /// Starts the section of `heading`. Its description runs to the first block that `ends_description`.
    #[inline(always)]
    fn open(
        &mut self,
        heading: &Block,
        blocks: &mut Cursor<'t>,
        ends_description: impl Fn(&Block) -> bool,
    ) -> Open<'a> {
        let (text, loc) = self.tree.description("", blocks.take_run(|block| !ends_description(block)));
        let heading_loc = self.tree.loc(heading);
        let has_room = self.mson.report.has_room_for_signature(self.mson.tree.heading(heading).text, heading_loc);
        let frame = Frame {
            heading: if has_room { self.tree.heading(heading) } else { Default::default() },
            heading_loc,
            extent: heading_loc,
            description: Prose { text, loc },
            unrecognized: &[],
        };
        Open { frame, unrecognized_mark: self.unrecognized.len() }
    }

    /// Ends a section just before the cursor.
    #[inline(always)]
    fn close(&mut self, open: Open<'a>, blocks: &Cursor<'t>) -> Frame<'a> {
        let extent = Loc { end: self.tree.end_before(blocks), ..open.frame.extent };
        Frame { extent, unrecognized: self.take_unrecognized(open.unrecognized_mark), ..open.frame }
    }

    /// The next block, unless it `ends` the section or the memory limit has been reached.
    #[inline]
    fn next_inside(&mut self, blocks: &mut Cursor<'t>, ends: impl Fn(&Block) -> bool) -> Option<&'t Block> {
        let block = blocks.next_if(|block| !ends(block))?;
        let start = self.tree.line(block.first_line).text;
        self.report.has_room(0, Loc { start, end: start + 1, margin: 0 }).then_some(block)
    }

    fn skip_unrecognized(&mut self, block: &Block) {
        if !self.tree.only_defines_links(block) {
            self.ignore_block(block);
            self.unrecognized.push(self.mson.tree.loc(block));
        }
    }

    fn take_unrecognized(&mut self, mark: usize) -> &'a [Loc] {
        pop_slice(self.mson.bump, &mut self.unrecognized, mark)
    }

    /// Whether something of this kind and these names has been seen in `scope` before.
    fn is_repeat(&mut self, kind: Role, scope: BlockId, names: (&'a str, &'a str)) -> bool {
        !self.report.is_muted() && !self.seen.insert((kind, scope, names.0, names.1))
    }
}
