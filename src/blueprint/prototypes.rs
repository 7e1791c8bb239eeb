//! Resource Prototypes: named sets of responses that groups, resources and actions take on.

use super::Parser;
use super::declarations::{ends_definitions, is_definition};
use crate::arena::{ArenaVec, new_set};
use crate::diagnostic::Problem;
use crate::model::{Frame, Payload, Prototype};
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::{Block, Cursor, Role, UnitId};

#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    definition: &'a Prototype<'a>,
    unit: UnitId,
    /// Its own responses, and those of its parents that have another status code. Absent until they are worked out.
    responses: Option<&'a [&'a Payload<'a>]>,
    is_being_resolved: bool,
}

impl<'a> Parser<'a> {
    /// `## Name (Parent, Parent)` and its responses.
    pub(super) fn prototype(&mut self, heading: &'a Block, blocks: &mut Cursor<'a>) -> Option<&'a Prototype<'a>> {
        let title = self.tree.prototype_heading(heading)?;
        let mut open = self.open(heading, blocks, |_| true);
        open.frame.heading = self.bump.alloc(title);
        let mut responses = ArenaVec::new_in(self.bump);
        self.is_in_definitions = true;
        while let Some(block) = self.next_inside(blocks, |block| ends_definitions(block) || is_definition(block)) {
            if block.role == Role::Response {
                responses.push(self.payload(block, blocks, ""));
            } else {
                self.skip_unrecognized(block);
            }
        }
        self.is_in_definitions = false;
        let frame = self.close(&open, blocks);
        let prototype = &*self.bump.alloc(Prototype { frame, responses: responses.into_bump_slice() });
        self.record_section(Kind::Prototype, heading, frame.heading, blocks, Subject::Prototype(prototype));
        Some(prototype)
    }

    pub(super) fn declare_prototype(&mut self, heading: &'a Block, mut rest: Cursor<'a>) {
        let report = self.report;
        let definition = report.muted(|| self.prototype(heading, &mut rest));
        let Some(definition) = definition else { return };
        let name = definition.frame.heading.name;
        if let Some(other) = self.prototypes.get(name).map(|earlier| earlier.unit) {
            self.report
                .add(self.mson.place_of_clash(other, definition.frame.heading_loc), Problem::RepeatedPrototype(name));
        } else {
            self.prototypes
                .insert(name, Known { definition, unit: self.mson.unit, responses: None, is_being_resolved: false });
        }
    }

    /// Gives each prototype the responses of its parents. The walk keeps its own stack, since chains can be long.
    pub(super) fn resolve_prototypes(&mut self) {
        let mut pending =
            ArenaVec::from_iter_in(self.prototypes.values().map(|known| (known.definition, false)), self.bump);
        pending.sort_by_key(|(definition, _)| std::cmp::Reverse(definition.frame.heading_loc.start));
        while let Some((definition, has_parents_done)) = pending.pop() {
            let Frame { heading, heading_loc, .. } = definition.frame;
            let mut known = self.prototypes[heading.name];
            if has_parents_done {
                known.responses = Some(self.with_inherited_responses(definition));
            } else if known.responses.is_some() {
                continue;
            } else if known.is_being_resolved {
                self.report.add(heading_loc, Problem::PrototypeCycle(heading.name));
                continue;
            } else {
                known.is_being_resolved = true;
                self.mson.unit = known.unit;
                pending.push((definition, true));
                for parent in heading.prototype_names() {
                    pending.extend(self.find_prototype(parent, heading_loc).map(|parent| (parent.definition, false)));
                }
            }
            self.prototypes.insert(heading.name, known);
        }
    }

    fn with_inherited_responses(&mut self, definition: &'a Prototype<'a>) -> &'a [&'a Payload<'a>] {
        let mut responses = ArenaVec::from_iter_in(definition.responses.iter().copied(), self.bump);
        let mut statuses = new_set(self.bump);
        statuses.extend(responses.iter().map(|response| response.status()));
        for parent in definition.frame.heading.prototype_names() {
            let inherited = self.prototypes.get(parent).and_then(|parent| parent.responses).unwrap_or_default();
            if self.report.has_room(size_of_val(inherited), definition.frame.heading_loc) {
                responses.extend(inherited.iter().filter(|response| statuses.insert(response.status())));
            }
        }
        responses.into_bump_slice()
    }

    fn find_prototype(&mut self, name: &str, loc: Loc) -> Option<Known<'a>> {
        let known = self.prototypes.get(name).copied().filter(|known| self.mson.can_see(known.unit));
        if known.is_none() {
            self.report.add_unknown(loc, Problem::UnknownPrototype(name), name, self.prototypes.keys().copied());
        }
        known
    }

    /// Puts the prototypes that a heading names in force. Returns how many were in force before.
    pub(super) fn inherit(&mut self, frame: &Frame<'a>) -> usize {
        let before = self.inherited.len();
        if !frame.heading.prototypes.is_empty() {
            for name in frame.heading.prototype_names() {
                if self.find_prototype(name, frame.heading_loc).is_some() {
                    self.inherited.push(name);
                }
            }
        }
        before
    }

    /// What is generated for a response belongs to one part, and the responses of prototypes stand in many.
    pub(super) fn forget_generated(&self) {
        let responses = self.prototypes.values().flat_map(|known| known.definition.responses);
        responses.for_each(|response| response.generated.set(None));
    }

    /// The responses of the prototypes in force.
    pub(super) fn inherited_responses(&self) -> &'a [&'a Payload<'a>] {
        if self.inherited.is_empty() {
            return &[];
        }
        let mut seen = new_set(self.bump);
        let mut responses = ArenaVec::new_in(self.bump);
        for name in &self.inherited {
            if seen.insert(*name) {
                responses.extend_from_slice_copy(self.prototypes[name].responses.unwrap_or_default());
            }
        }
        responses.into_bump_slice()
    }
}
