//! The sections that hold others: groups, subgroups, and the lists of named types.

use super::declarations::{ends_definitions, is_definition};
use super::{Category, CategoryKind, Message, Open, Parser, Part, Payload, Section, Structure};
use crate::arena::pop_slice;
use crate::diagnostic::Problem;
use crate::source::Loc;
use crate::syntax::{Block, Cursor, Role};

fn is_messaging(block: &Block) -> bool {
    matches!(block.role, Role::SubGroup | Role::Message)
}

impl<'a, 't> Parser<'a, 't> {
    fn close_category(&mut self, kind: CategoryKind, open: Open<'a>, blocks: &Cursor<'t>, mark: usize) {
        let (frame, bump) = (self.close(open, blocks), self.bump);
        let sections = pop_slice(bump, &mut self.sections, mark);
        self.sections.push(Section::Category(bump.alloc(Category { kind, frame, sections })));
    }

    /// `# Group Name`
    pub(super) fn group(&mut self, heading: &Block, blocks: &mut Cursor<'t>) {
        let open = self.open(heading, blocks, |block| ends_definitions(block) || is_messaging(block));
        let (name, loc, mark) = (open.frame.heading.name, open.frame.heading_loc, self.sections.len());
        let inherited = self.inherit(&open.frame);
        let (mut has_resources, mut has_messages) = (false, false);
        while let Some(block) = self.next_inside(blocks, |block| block.role.is_top_level()) {
            if is_messaging(block) && !has_messages && self.inherited.len() > inherited {
                self.report.add(loc, Problem::PrototypesForMessages);
            }
            has_messages |= is_messaging(block);
            has_resources |= block.role.opens_resource();
            match block.role {
                Role::SubGroup => self.subgroup(block, blocks),
                Role::Message => self.message(block, blocks),
                role if role.opens_resource() => self.resource(block, blocks),
                _ => self.skip_unrecognized(block),
            }
        }
        if has_resources && has_messages && self.rules.strict_types {
            self.report.add(loc, Problem::ResourcesAndMessages(name));
        }
        if self.rules.checks_http && self.is_repeat(Role::Group, 0, (name, "")) {
            self.report.add(loc, Problem::RepeatedGroup(name));
        }
        self.inherited.truncate(inherited);
        self.close_category(CategoryKind::Group, open, blocks, mark);
    }

    /// `# SubGroup Name`
    fn subgroup(&mut self, heading: &Block, blocks: &mut Cursor<'t>) {
        let open = self.open(heading, blocks, |block| ends_definitions(block) || is_messaging(block));
        let mark = self.sections.len();
        while let Some(block) =
            self.next_inside(blocks, |block| ends_definitions(block) || block.role == Role::SubGroup)
        {
            if block.role == Role::Message { self.message(block, blocks) } else { self.skip_unrecognized(block) }
        }
        self.close_category(CategoryKind::SubGroup, open, blocks, mark);
    }

    /// `# Message Name`
    fn message(&mut self, heading: &Block, blocks: &mut Cursor<'t>) {
        let plain_heading_ends = !self.rules.extensions_need_context;
        let ends = |block: &Block| {
            ends_definitions(block) || is_messaging(block) || (plain_heading_ends && is_definition(block))
        };
        let message = self.message_content(heading, blocks, ends, &[Role::Body, Role::Schema, Role::Attributes]);
        self.sections.push(Section::Message(message));
    }

    /// A heading, a description, and the `allowed` sections of a payload.
    fn message_content(
        &mut self,
        heading: &Block,
        blocks: &mut Cursor<'t>,
        ends: impl Fn(&Block) -> bool,
        allowed: &[Role],
    ) -> &'a Message<'a> {
        let open = self.open(heading, blocks, |block| ends(block) || allowed.contains(&block.role));
        let mut payload =
            Payload { block: self.tree.id_of(heading), signature_loc: open.frame.heading_loc, ..Payload::default() };
        self.payload_sections(&mut payload, blocks.take_run(|block| !ends(block)), allowed);
        let frame = self.close(open, blocks);
        self.bump.alloc(Message { frame, payload: Payload { extent: frame.extent, ..payload } })
    }

    /// `# Data Structures`, `# Schema Structures` or `# Resource Prototypes`
    pub(super) fn definitions(&mut self, kind: CategoryKind, heading: &Block, blocks: &mut Cursor<'t>) {
        let (open, mark) = (self.open(heading, blocks, |_| true), self.sections.len());
        while let Some(block) = self.next_inside(blocks, ends_definitions) {
            let section = match kind {
                _ if !is_definition(block) => None,
                CategoryKind::SchemaStructures => Some(self.schema_type(block, blocks)),
                CategoryKind::Prototypes => self.prototype(block, blocks).map(Section::Prototype),
                _ => Some(self.structure(block, blocks)),
            };
            match section {
                Some(section) => self.sections.push(section),
                None => self.skip_unrecognized(block),
            }
        }
        self.close_category(kind, open, blocks, mark);
    }

    /// `## Name (type)`
    fn structure(&mut self, heading: &Block, blocks: &mut Cursor<'t>) -> Section<'a> {
        let (name, name_loc) = (self.type_signature(heading).name, self.tree.loc(heading));
        let id = self.declared_by(name, heading);
        let value = self.named_type(heading, blocks, id);
        let extent = Loc { end: self.tree.end_before(blocks), ..name_loc };
        Section::Structure(self.bump.alloc(Structure { name, name_loc, id, value, extent }))
    }

    /// `## Name`, with a Body and a Schema.
    fn schema_type(&mut self, heading: &Block, blocks: &mut Cursor<'t>) -> Section<'a> {
        let ends = |block: &Block| ends_definitions(block) || is_definition(block);
        let definition = self.message_content(heading, blocks, ends, &[Role::Body, Role::Schema]);
        let (name, loc, payload) = (definition.frame.heading.text, definition.frame.heading_loc, &definition.payload);
        let mut read = |asset: Option<super::Asset<'a>>| self.read_json(asset?);
        let json = read(payload.body()).zip(read(payload.schema()));
        let bodies = payload.parts.iter().filter(|part| matches!(part, Part::Body(_))).count();
        if bodies > 1 || payload.parts.len() > bodies + 1 {
            self.report.add(loc, Problem::RepeatedSchemaPart(name));
        } else if json.is_none() {
            self.report.add_unless_tolerant(loc, Problem::IncompleteSchemaType(name));
        }
        if let Some(id) = self.declared_by(name, heading) {
            self.types[id].json = json;
        }
        Section::SchemaType(definition)
    }
}
