//! The passes before the main one, which gather what may be used before it is defined.

use super::Parser;
use crate::diagnostic::Problem;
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

impl<'a, 't> Parser<'a, 't> {
    pub(super) fn gather_declarations(&mut self) {
        let (mut has_models, mut has_prototypes) = (false, false);
        self.for_each_top_level(|parser, section, block, rest| {
            if block.role == Role::DataStructures {
                parser.expect_types(
                    rest.take_while(|block| !ends_definitions(block)).filter(|block| is_definition(block)).count(),
                );
            }
            has_models |= block.role == Role::Model;
            has_prototypes |= block.role == Role::Prototypes;
            parser.declare_type(section, block);
            if block.is_heading() && block.role == Role::None && parser.rules.checks_http {
                parser.check_plain_heading(block);
            }
        });
        self.resolve_declared();
        if has_prototypes {
            self.for_each_top_level(|parser, section, block, rest| {
                if section.is_some_and(|section| section.role == Role::Prototypes) && is_definition(block) {
                    parser.declare_prototype(block, rest);
                }
            });
        }
        if has_models {
            self.for_each_top_level(|parser, section, block, mut rest| {
                let resource = section.filter(|section| section.role.opens_resource() || section.role == Role::Action);
                if resource.is_some() && block.role == Role::Model {
                    let report = parser.report;
                    let model = report.muted(|| parser.model(block, &mut rest, parser.resource_name));
                    parser.models.entry(model.name).or_insert(model);
                }
            });
        }
        if has_prototypes {
            self.resolve_prototypes();
        }
    }

    /// Visits the top-level blocks that can declare something, each with the heading of the section that it is in.
    fn for_each_top_level(&mut self, mut visit: impl FnMut(&mut Self, Option<&'t Block>, &'t Block, Cursor<'t>)) {
        let tree = self.tree;
        for (index, imported_first) in tree.imports_first.iter().enumerate() {
            let unit = if self.rules.scoped_imports { *imported_first } else { index as UnitId };
            self.unit = unit;
            let (mut rest, mut section) = (tree.top_level(unit), None::<&Block>);
            while let Some(block) =
                rest.find(|block| block.is_heading() || matches!(block.role, Role::Model | Role::Attributes))
            {
                let in_definitions =
                    section.is_some_and(|section| section.role.is_top_level() && section.role != Role::Group);
                if ends_definitions(block) || (block.role == Role::Action && !in_definitions) {
                    section = Some(block);
                }
                if block.role == Role::Resource {
                    self.resource_name = tree.heading(block).name;
                }
                visit(self, section, block, rest);
            }
        }
    }

    fn declare_type(&mut self, section: Option<&Block>, block: &Block) {
        let tree = self.tree;
        match section.map(|section| section.role) {
            Some(Role::DataStructures) if is_definition(block) => {
                let name = self.type_signature(block).name;
                self.declare(name, Origin::Structure, block);
            }
            Some(Role::SchemaStructures) if is_definition(block) => {
                self.declare(tree.heading(block).text, Origin::Schema, block)
            }
            Some(Role::Resource) if block.role == Role::Attributes && self.rules.revision_9_sections => {
                let name = self.resource_name;
                if !name.is_empty() {
                    self.declare(name, Origin::Resource, block);
                }
            }
            _ => {}
        }
    }

    /// Warns of a heading that is read as prose, but was probably meant as a section.
    fn check_plain_heading(&mut self, block: &Block) {
        let tree = self.tree;
        if tree.hides_section(block) {
            self.report.add(tree.loc(block), Problem::NoBreakSpaceInHeading);
        } else if tree.heading(block).has_relative_uri() {
            self.report.add(tree.loc(block), Problem::UriWithoutSlash(tree.heading(block).text));
        }
    }
}
