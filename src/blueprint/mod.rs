//! API Blueprint's sections, from the blocks of the tree to the model.
//!
//! Named types, models and prototypes may be used before they are defined, so [`declarations`] reads them first. After
//! that, a top-level section needs nothing from its neighbours.

mod action;
mod action_checks;
mod asset;
mod asset_fix;
mod declarations;
mod emptiness;
pub(crate) mod headers;
pub(crate) mod media_type;
mod metadata;
mod overview;
mod parameters;
mod parts;
mod payload;
mod payload_checks;
mod prototypes;
mod reference;
mod resource;
mod sections;
pub(crate) mod uri;

use std::hash::BuildHasher;
use std::ops::Deref;

use foldhash::quality::FixedState;

pub(crate) use parts::Parts;

use crate::arena::{ArenaMap, ArenaSet, ArenaVec, new_map, pop_slice, set_for};
use crate::context::Context;
use crate::model::{Api, Frame, Pair, Parameter, Parameters, Payload, Section};
use crate::mson::{MsonParser, Types};
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::{Block, BlockId, Cursor, Heading, Role, offset_in};

/// Reads the API that a tree describes, and its named types, as one part. [`Parts`] reads it as several.
pub(crate) fn read(context: Context<'_>) -> (Api<'_>, Types<'_>) {
    let mut parser = Parser::new(context);
    parser.read_declarations();
    let api = parser.start();
    parser.top_level_sections();
    parser.finish(api)
}

/// The section parsers.
struct Parser<'a> {
    mson: MsonParser<'a>,
    models: ArenaMap<'a, &'a str, &'a Payload<'a>>,
    prototypes: ArenaMap<'a, &'a str, prototypes::Known<'a>>,
    /// The prototypes that the open sections name, outermost first.
    inherited: ArenaVec<'a, &'a str>,
    /// Whether a plain heading starts the next definition, and so cannot be part of this one.
    is_in_definitions: bool,
    has_attributes: bool,
    position: parts::Position,
    /// How much more text the part may have, and the offset in the current unit at which that is used up.
    bytes_left: usize,
    stop_at: usize,
    /// The hashes of what may be defined only once, which need far less memory than the names.
    seen: ArenaSet<'a, u64>,
    /// The same over all parts, if there are several.
    is_new: Option<&'a dyn Fn(u64) -> bool>,
    // Working stacks: a section pushes its children, and takes them off as a slice when it ends.
    sections: ArenaVec<'a, Section<'a>>,
    headers: ArenaVec<'a, Pair<'a>>,
    parameters: ArenaVec<'a, &'a Parameter<'a>>,
    unrecognized: ArenaVec<'a, Loc>,
}

impl<'a> Deref for Parser<'a> {
    type Target = Context<'a>;

    fn deref(&self) -> &Context<'a> {
        &self.mson
    }
}

/// A section whose heading and description have been read.
struct Open<'a> {
    frame: Frame<'a>,
    unrecognized_mark: usize,
}

impl<'a> Parser<'a> {
    fn new(context: Context<'a>) -> Self {
        let Context { bump, tree, .. } = context;
        Self {
            mson: MsonParser::new(context),
            models: new_map(bump),
            prototypes: new_map(bump),
            inherited: ArenaVec::new_in(bump),
            is_in_definitions: false,
            has_attributes: false,
            position: parts::Position::default(),
            bytes_left: usize::MAX,
            stop_at: usize::MAX,
            seen: set_for(tree.heading_count().min(2048), bump),
            is_new: None,
            sections: ArenaVec::new_in(bump),
            headers: ArenaVec::new_in(bump),
            parameters: ArenaVec::new_in(bump),
            unrecognized: ArenaVec::new_in(bump),
        }
    }

    /// Starts the section of a heading. Its description runs to the first block that `ends_description`.
    #[inline]
    fn open(&self, block: &'a Block, blocks: &mut Cursor<'a>, ends_description: impl Fn(&Block) -> bool) -> Open<'a> {
        let prose = blocks.take_run(|block| !ends_description(block));
        self.check_prose(prose);
        if matches!(block.role, Role::Action | Role::Endpoint | Role::NamedEndpoint) {
            self.check_assets_in_prose(prose);
        }
        let description = self.description("", prose);
        let heading_loc = self.tree.loc(block);
        let mut heading = self.tree.heading(block);
        if !self.report.has_room_for_signature(heading.text, heading_loc) {
            heading = Default::default();
        }
        let frame = Frame { heading, heading_loc, extent: heading_loc, description, unrecognized: &[] };
        Open { frame, unrecognized_mark: self.unrecognized.len() }
    }

    /// Ends a section just before the cursor.
    #[inline]
    fn close(&mut self, open: &Open<'a>, blocks: &Cursor<'a>) -> Frame<'a> {
        let extent = Loc { end: self.tree.end_before(blocks), ..open.frame.extent };
        Frame { extent, unrecognized: self.take_unrecognized(open.unrecognized_mark), ..open.frame }
    }

    /// Marks a section that ends before the cursor, and the words that its `heading` has.
    #[inline]
    fn record_section(&self, kind: Kind, block: &Block, heading: &Heading<'a>, end: &Cursor<'a>, subject: Subject<'a>) {
        if self.record.is_on() {
            self.record.section(kind, block, self.tree.line_at(end), subject);
            self.record_heading(kind, block, heading);
        }
    }

    #[cold]
    fn record_heading(&self, kind: Kind, block: &Block, heading: &Heading<'a>) {
        if !matches!(kind, Kind::Resource | Kind::Action | Kind::Prototype) {
            let name_start = if heading.name.is_empty() { None } else { offset_in(heading.text, heading.name) };
            self.record.word(Kind::Keyword, block, &heading.text[..name_start.unwrap_or(heading.text.len())]);
        }
        self.record.word(Kind::Name, block, heading.name);
        self.record.word(Kind::Method, block, heading.method);
        uri::record(self.record, block, heading.uri);
        for name in heading.prototype_names() {
            self.record.reference(Kind::PrototypeName, block, name, name);
        }
    }

    /// The next block, unless it `ends` the section or the memory limit has been reached.
    #[inline]
    fn next_inside(&self, blocks: &mut Cursor<'a>, ends: impl Fn(&Block) -> bool) -> Option<&'a Block> {
        let block = blocks.next_if(|block| !ends(block))?;
        let start = self.tree.line(block.first_line).text;
        // A payload corrects all of its first line itself, and MSON its own keywords.
        let is_section_of = |parent| block.role.is_section_of(parent, self.rules);
        if block.is_slip
            && !block.role.is_payload()
            && [Kind::Resource, Kind::Action, Kind::Request].into_iter().any(is_section_of)
        {
            self.check_keyword(block);
        }
        self.report.has_room(0, Loc { start, end: start + 1, margin: 0 }).then_some(block)
    }

    fn skip_unrecognized(&mut self, block: &Block) {
        if self.tree.only_defines_links(block) || (self.rules.reads_slips && self.tree.is_comment(block)) {
            return self.record.lines(Kind::Description, block.first_line..block.end_line);
        }
        self.ignore_block(block);
        self.unrecognized.push(self.tree.loc(block));
    }

    fn take_unrecognized(&mut self, mark: usize) -> &'a [Loc] {
        pop_slice(self.bump, &mut self.unrecognized, mark)
    }

    /// Whether something of this kind and these names has been seen in `scope` before.
    fn is_repeat(&mut self, kind: Role, scope: BlockId, names: (&'a str, &'a str)) -> bool {
        let key = FixedState::default().hash_one((kind, scope, names));
        match self.is_new {
            _ if self.report.is_muted() => false,
            // Only the whole blueprint, which is the scope 0, reaches beyond a part.
            Some(is_new) if scope == 0 => !is_new(key),
            _ => !self.seen.insert(key),
        }
    }
}
