//! The sections that hold others: groups, subgroups, and the lists of named types.

use super::declarations::{ends_definitions, is_definition};
use super::{Open, Parser};
use crate::arena::pop_slice;
use crate::diagnostic::Problem;
use crate::json::Json;
use crate::model::{Category, CategoryKind, Frame, Message, Part, Payload, Section, Structure};
use crate::mson::NamedType;
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::{Block, Cursor, Role};

fn is_messaging(block: &Block) -> bool {
    matches!(block.role, Role::SubGroup | Role::Message)
}

impl<'a> Parser<'a> {
    /// Ends a category. Its sections are on their stack from `mark` on.
    fn close_category(&mut self, heading: &Block, open: &Open<'a>, blocks: &Cursor<'a>, mark: usize) {
        let kind = match heading.role {
            Role::Group => CategoryKind::Group,
            Role::SubGroup => CategoryKind::SubGroup,
            Role::SchemaStructures => CategoryKind::SchemaStructures,
            Role::Prototypes => CategoryKind::Prototypes,
            _ => CategoryKind::DataStructures,
        };
        let frame = self.close(open, blocks);
        let sections = pop_slice(self.bump, &mut self.sections, mark);
        let category = &*self.bump.alloc(Category { kind, frame, sections });
        self.record_section(heading.role.kind(), heading, frame.heading, blocks, Subject::Category(category));
        self.sections.push(Section::Category(category));
    }

    /// `# Group Name`
    pub(super) fn group(&mut self, heading: &'a Block, blocks: &mut Cursor<'a>) {
        let open = self.open(heading, blocks, |block| ends_definitions(block) || is_messaging(block));
        let (name, loc, mark) = (open.frame.heading.name, open.frame.heading_loc, self.sections.len());
        let inherited = self.inherit(&open.frame);
        // Where the group ends is written before what it holds. One with messages is always read in one part.
        let mut end = *blocks;
        let may_be_cut =
            self.stop_at != usize::MAX && !end.take_run(|block| !block.role.is_top_level()).any(is_messaging);
        self.group_content(heading, blocks, may_be_cut, self.inherited.len() > inherited);
        if self.rules.warns_of_repeats && self.is_repeat(Role::Group, 0, (name, "")) {
            self.report.add(loc, Problem::RepeatedGroup(name));
        }
        self.inherited.truncate(inherited);
        self.close_category(heading, &open, if may_be_cut { &end } else { blocks }, mark);
    }

    /// The resources of a group that an earlier part has opened.
    pub(super) fn rest_of_group(&mut self, heading: &'a Block, blocks: &mut Cursor<'a>) {
        let frame = Frame { heading: self.tree.heading(heading), ..Frame::default() };
        let (open, mark) = (Open { frame, unrecognized_mark: self.unrecognized.len() }, self.sections.len());
        let report = self.report;
        let inherited = report.muted(|| self.inherit(&frame));
        self.group_content(heading, blocks, true, false);
        self.inherited.truncate(inherited);
        self.close_category(heading, &open, blocks, mark);
    }

    fn group_content(&mut self, heading: &'a Block, blocks: &mut Cursor<'a>, may_be_cut: bool, has_prototypes: bool) {
        let (mut has_resources, mut has_messages) = (false, false);
        while let Some(block) = self.next_inside(blocks, |block| block.role.is_top_level()) {
            if is_messaging(block) && !has_messages && has_prototypes {
                self.report.add(self.tree.loc(heading), Problem::PrototypesForMessages);
            }
            has_messages |= is_messaging(block);
            has_resources |= block.role.opens_resource();
            match block.role {
                Role::SubGroup => self.subgroup(block, blocks),
                Role::Message => self.message(block, blocks),
                role if role.opens_resource() => self.resource(block, blocks),
                _ => self.skip_unrecognized(block),
            }
            if may_be_cut && self.is_full(blocks) && blocks.peek().is_some_and(|next| next.role.opens_resource()) {
                self.position.group = Some(self.tree.id_of(heading));
                return;
            }
        }
        if has_resources && has_messages && self.rules.separates_messages {
            self.report.add(self.tree.loc(heading), Problem::ResourcesAndMessages(self.tree.heading(heading).name));
        }
    }

    /// `# SubGroup Name`
    fn subgroup(&mut self, heading: &'a Block, blocks: &mut Cursor<'a>) {
        let open = self.open(heading, blocks, |block| ends_definitions(block) || is_messaging(block));
        let mark = self.sections.len();
        while let Some(block) =
            self.next_inside(blocks, |block| ends_definitions(block) || block.role == Role::SubGroup)
        {
            if block.role == Role::Message { self.message(block, blocks) } else { self.skip_unrecognized(block) }
        }
        self.close_category(heading, &open, blocks, mark);
    }

    /// `# Message Name`
    fn message(&mut self, heading: &'a Block, blocks: &mut Cursor<'a>) {
        let plain_heading_ends = !self.rules.extensions_need_context;
        let ends = |block: &Block| {
            ends_definitions(block) || is_messaging(block) || (plain_heading_ends && is_definition(block))
        };
        let message = self.message_content(heading, blocks, ends, Kind::Message);
        self.record_section(Kind::Message, heading, message.frame.heading, blocks, Subject::Message(message));
        self.sections.push(Section::Message(message));
    }

    /// A heading, a description, and the sections of a payload that this `kind` may have.
    fn message_content(
        &mut self,
        heading: &'a Block,
        blocks: &mut Cursor<'a>,
        ends: impl Fn(&Block) -> bool,
        kind: Kind,
    ) -> &'a Message<'a> {
        let open = self.open(heading, blocks, |block| ends(block) || block.role.is_section_of(kind, self.rules));
        let mut payload =
            Payload { block: self.tree.id_of(heading), signature_loc: open.frame.heading_loc, ..Payload::default() };
        self.payload_sections(&mut payload, blocks.take_run(|block| !ends(block)), kind);
        let frame = self.close(&open, blocks);
        self.bump.alloc(Message { frame, payload: Payload { extent: frame.extent, ..payload } })
    }

    /// `# Data Structures`, `# Schema Structures` or `# Resource Prototypes`
    pub(super) fn definitions(&mut self, heading: &'a Block, blocks: &mut Cursor<'a>) {
        let (open, mark) = (self.open(heading, blocks, |_| true), self.sections.len());
        while let Some(block) = self.next_inside(blocks, ends_definitions) {
            let section = match heading.role {
                _ if !is_definition(block) => None,
                Role::SchemaStructures => Some(Section::SchemaType(self.schema_type(block, blocks))),
                Role::Prototypes => self.prototype(block, blocks).map(Section::Prototype),
                _ => Some(self.structure(block, blocks)),
            };
            match section {
                Some(section) => self.sections.push(section),
                None => self.skip_unrecognized(block),
            }
        }
        self.close_category(heading, &open, blocks, mark);
    }

    /// `## Name (type)`. It has been read already, unless an earlier type has its name.
    fn structure(&mut self, heading: &'a Block, blocks: &mut Cursor<'a>) -> Section<'a> {
        let id = self.mson.types.defined_by(self.tree.id_of(heading));
        let (name, value) = match id.map(|id| &self.mson.types[id]) {
            Some(&NamedType { name, value: Some(value), end, .. }) => {
                blocks.at = end;
                (name, value)
            }
            _ => self.mson.named_type(heading, blocks),
        };
        let name_loc = self.tree.loc(heading);
        let extent = Loc { end: self.tree.end_before(blocks), ..name_loc };
        let structure = &*self.bump.alloc(Structure { name, name_loc, id, value, extent });
        self.record.section(Kind::NamedType, heading, self.tree.line_at(blocks), Subject::Structure(structure));
        Section::Structure(structure)
    }

    /// `## Name`, with a Body and a Schema.
    pub(super) fn schema_type(&mut self, heading: &'a Block, blocks: &mut Cursor<'a>) -> &'a Message<'a> {
        let ends = |block: &Block| ends_definitions(block) || is_definition(block);
        let definition = self.message_content(heading, blocks, ends, Kind::SchemaStructures);
        let (name, loc, payload) = (definition.frame.heading.text, definition.frame.heading_loc, &definition.payload);
        self.record.section(Kind::NamedType, heading, self.tree.line_at(blocks), Subject::SchemaType(definition));
        self.record.word(Kind::Name, heading, name);
        let bodies = payload.parts.iter().filter(|part| matches!(part, Part::Body(_))).count();
        if bodies > 1 || payload.parts.len() > bodies + 1 {
            self.report.add(loc, Problem::RepeatedSchemaPart(name));
        } else if !self.report.is_muted() && self.body_and_schema(payload).is_none() {
            self.report.add_unless_tolerant(loc, Problem::IncompleteSchemaType(name));
        }
        definition
    }

    pub(super) fn body_and_schema(&self, payload: &Payload<'a>) -> Option<(Json<'a>, Json<'a>)> {
        Some((self.read_json(payload.body()?)?, self.read_json(payload.schema()?)?))
    }
}
