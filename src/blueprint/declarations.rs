//! The passes before the main one, which read what may be used before it is defined.

use super::Parser;
use crate::diagnostic::{Problem, Slip};
use crate::mson::Origin;
use crate::syntax::{Block, Cursor, Role, UnitId};

/// Whether a heading under Data Structures, Schema Structures or Resource Prototypes starts a definition.
pub(super) fn is_definition(block: &Block) -> bool {
    block.is_heading() && matches!(block.role, Role::None | Role::Message | Role::SubGroup)
}

/// Whether a heading ends a run of definitions.
pub(super) fn ends_definitions(block: &Block) -> bool {
    block.role.is_top_level() || block.role.opens_resource()
}

/// A top-level block that can declare something.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    block: &'a Block,
    /// The blocks after it.
    rest: Cursor<'a>,
    /// The role of the section that it is in, and the heading of the last resource before it.
    section: Role,
    resource: Option<&'a Block>,
}

impl Candidate<'_> {
    fn is_definition_in(&self, section: Role) -> bool {
        self.section == section && is_definition(self.block)
    }
}

impl<'a> Parser<'a> {
    /// Reads the named types, the prototypes and the models. The last two are read again in their turn, with their
    /// diagnostics.
    pub(super) fn read_declarations(&mut self) {
        let (mut has_models, mut has_prototypes, mut has_schema_types) = (false, false, false);
        self.for_each_candidate(|parser, candidate| {
            has_models |= candidate.block.role == Role::Model;
            has_prototypes |= candidate.block.role == Role::Prototypes;
            has_schema_types |= candidate.block.role == Role::SchemaStructures;
            parser.declare_type(candidate);
        });
        self.mson.resolve_declared();
        if has_prototypes {
            self.for_each_candidate(|parser, candidate| {
                if candidate.is_definition_in(Role::Prototypes) {
                    parser.declare_prototype(candidate.block, candidate.rest);
                }
            });
        }
        if has_models {
            self.for_each_candidate(Self::declare_model);
        }
        if has_prototypes {
            self.resolve_prototypes();
        }
        if has_schema_types {
            self.for_each_candidate(Self::define_schema_type);
        }
        self.mson.define_declared();
    }

    fn for_each_candidate(&mut self, mut visit: impl FnMut(&mut Self, Candidate<'a>)) {
        let tree = self.tree;
        let mut resource = None;
        for (index, imported_first) in tree.imports_first.iter().enumerate() {
            let unit = if self.rules.scoped_imports { *imported_first } else { index as UnitId };
            self.mson.unit = unit;
            let mut rest = tree.top_level(unit);
            let mut section = Role::None;
            while let Some(block) =
                rest.find(|block| block.is_heading() || matches!(block.role, Role::Model | Role::Attributes))
            {
                let is_in_definitions = section.is_top_level() && section != Role::Group;
                if ends_definitions(block) || (block.role == Role::Action && !is_in_definitions) {
                    section = block.role;
                }
                if block.role == Role::Resource {
                    resource = Some(block);
                }
                visit(self, Candidate { block, rest, section, resource });
            }
        }
    }

    fn declare_type(&mut self, candidate: Candidate<'a>) {
        let Candidate { block, rest, section, resource } = candidate;
        if block.role == Role::DataStructures {
            let definitions = rest.take_while(|block| !ends_definitions(block)).filter(|block| is_definition(block));
            self.mson.expect_types(definitions.count());
        } else if candidate.is_definition_in(Role::DataStructures) {
            self.mson.declare(None, Origin::Structure, block);
        } else if candidate.is_definition_in(Role::SchemaStructures) {
            self.mson.declare(Some(self.tree.heading(block).text), Origin::Schema, block);
        } else if block.role == Role::Attributes
            && section == Role::Resource
            && let resource_name = self.name_of(resource)
            && !resource_name.is_empty()
            && self.rules.resource_attributes
        {
            self.mson.declare(Some(resource_name), Origin::Resource, block);
        }
        if block.is_heading()
            && block.role == Role::None
            && self.rules.checks_uris
            && self.tree.written_heading(block).ends_with(']')
        {
            self.check_plain_heading(block);
        }
    }

    fn name_of(&self, resource: Option<&Block>) -> &'a str {
        resource.map_or("", |heading| self.tree.heading(heading).name)
    }

    fn declare_model(&mut self, mut candidate: Candidate<'a>) {
        let is_in_resource = candidate.section.opens_resource() || candidate.section == Role::Action;
        if is_in_resource && candidate.block.role == Role::Model {
            let report = self.report;
            let model =
                report.muted(|| self.payload(candidate.block, &mut candidate.rest, self.name_of(candidate.resource)));
            self.models.entry(model.name).or_insert(model);
        }
    }

    fn define_schema_type(&mut self, mut candidate: Candidate<'a>) {
        if candidate.is_definition_in(Role::SchemaStructures)
            && let Some(id) = self.mson.types.defined_by(self.tree.id_of(candidate.block))
        {
            let report = self.report;
            let definition = report.muted(|| self.schema_type(candidate.block, &mut candidate.rest));
            self.mson.types[id].json = self.body_and_schema(&definition.payload);
        }
    }

    /// Warns of a heading that is read as prose, but was probably meant as a section.
    fn check_plain_heading(&self, block: &Block) {
        let (heading, loc) = (self.tree.heading(block), self.tree.loc(block));
        match heading.written_target() {
            Some(target) if target.contains("://") => self.report.add(loc, Slip::UrlAsProse(heading.text)),
            Some(target) if !target.contains('/') => self.report.add(loc, Problem::UriWithoutSlash(heading.text)),
            _ => {}
        }
    }
}
