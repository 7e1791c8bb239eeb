//! Reads the sections of a blueprint one part at a time, after its declarations have been read once.
//!
//! A part is a run of top-level sections, and may end between two resources of a group.

use smallvec::SmallVec;

use super::Parser;
use crate::context::Context;
use crate::model::Api;
use crate::mson::{Leftovers, Types};
use crate::syntax::{BlockId, Cursor, Tree, UnitId};

/// Each part copies the tables of declarations, so it has this much text for each of their entries.
const BYTES_PER_DECLARATION: usize = 16;

/// Where the reading of sections stands.
#[derive(Default)]
pub(super) struct Position {
    /// The next block of the entry file, and of each file that is being imported.
    pub open: SmallVec<[(UnitId, BlockId); 4]>,
    /// The heading of a group that goes on there.
    pub group: Option<BlockId>,
    /// For each unit, whether it has been brought in.
    pub is_read: SmallVec<[bool; 16]>,
}

/// One part, in an arena of its own.
pub(crate) struct Part<'p> {
    /// Only that of the first part has a name, a description and metadata.
    pub api: Api<'p>,
    pub types: Types<'p>,
    /// Whether its first section is the rest of a group, and whether its last goes on in the next part.
    pub continues_group: bool,
    pub leaves_group_open: bool,
}

pub(crate) struct Parts<'a> {
    /// It has read the declarations, and reports on them.
    declared: Parser<'a>,
    /// The same with every generic instance defined and every cycle known, if there can be any.
    finished: Option<Parser<'a>>,
    position: Option<Position>,
    size: usize,
    leftovers: Leftovers,
}

impl<'a> Parts<'a> {
    /// Reads the declarations, for parts of about `size` bytes.
    pub fn new(context: Context<'a>, size: usize) -> Self {
        let mut declared = Parser::new(context);
        declared.read_declarations();
        let mut finished = declared.mson.changes_when_finished().then(|| declared.copied_to(context));
        if let Some(copy) = &mut finished {
            context.report.muted(|| copy.mson.finish());
        }
        let count = declared.mson.types.all.len() + declared.models.len() + declared.prototypes.len();
        let size = size.max(count * BYTES_PER_DECLARATION);
        Self { declared, finished, position: None, size, leftovers: Leftovers::default() }
    }

    pub fn has_more(&self) -> bool {
        self.position.as_ref().is_none_or(|position| !position.open.is_empty())
    }

    /// `is_new` tells by their hashes which names no part has had.
    pub fn next<'p>(&mut self, context: Context<'p>, is_new: &'p dyn Fn(u64) -> bool) -> Part<'p>
    where
        'a: 'p,
    {
        let original = self.finished.as_ref().unwrap_or(&self.declared);
        let mut parser = original.copied_to(context);
        (parser.is_new, parser.bytes_left) = (Some(is_new), self.size);
        parser.forget_generated();
        let continues_group = self.position.as_ref().is_some_and(|position| position.group.is_some());
        let mut api = match self.position.take() {
            None => parser.start(),
            Some(position) => {
                parser.position = position;
                Api::default()
            }
        };
        parser.top_level_sections();
        parser.mson.finish_part(&original.mson, &mut self.leftovers);
        parser.take_sections(&mut api);
        let leaves_group_open = parser.position.group.is_some();
        self.position = Some(parser.position);
        Part { api, types: parser.mson.types, continues_group, leaves_group_open }
    }

    /// Checks how the types use one another. Gives the instances of generic types as the last sections.
    pub fn finish(mut self) -> (Api<'a>, Types<'a>) {
        self.declared.mson.take_over(self.leftovers);
        self.declared.finish(Api::default())
    }
}

impl<'a> Parser<'a> {
    /// A parser that knows the same declarations, in another arena.
    fn copied_to<'p>(&self, context: Context<'p>) -> Parser<'p>
    where
        'a: 'p,
    {
        let mut copy =
            Parser { mson: self.mson.copied_to(context), has_attributes: self.has_attributes, ..Parser::new(context) };
        copy.models.extend(self.models.iter().map(|(name, model)| (*name, *model)));
        copy.prototypes.extend(self.prototypes.iter().map(|(name, known)| (*name, *known)));
        copy
    }

    /// Whether the part has all the text that it may have, if it ends at the cursor.
    #[inline]
    pub(super) fn is_full(&self, blocks: &Cursor<'a>) -> bool {
        self.stop_at != usize::MAX && offset_of(self.tree, blocks).is_some_and(|offset| offset >= self.stop_at)
    }
}

pub(super) fn offset_of(tree: &Tree<'_>, blocks: &Cursor<'_>) -> Option<usize> {
    blocks.peek().map(|block| tree.line(block.first_line).start as usize)
}
