//! Resources, with their parameters, attributes and models.

use smallvec::SmallVec;

use super::Parser;
use super::action::Scope;
use super::uri::{self, Variables};
use crate::diagnostic::Problem;
use crate::model::{Attrs, Frame, Payload, Resource, Section, Structure};
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::{Block, Cursor, Heading, Role};

impl<'a> Parser<'a> {
    /// `# Name [/uri]` or `# /uri`. With a method, the heading is also that of the resource's one action.
    pub(super) fn resource(&mut self, heading: &'a Block, blocks: &mut Cursor<'a>) {
        let endpoints_are_resources = self.rules.endpoints_are_resources;
        let is_endpoint = heading.role != Role::Resource;
        let is_action = |block: &Block| {
            !is_endpoint
                && (matches!(block.role, Role::Action | Role::NamedEndpoint)
                    || (block.role == Role::Endpoint && !endpoints_are_resources))
        };
        let rules = self.rules;
        let is_section = |block: &Block| block.role.is_section_of(Kind::Resource, rules);
        let ends = |block: &Block| {
            let is_other = block.role.is_top_level()
                || block.role.opens_resource()
                || matches!(block.role, Role::SubGroup | Role::Message);
            (is_other && !is_action(block)) || (is_endpoint && endpoints_are_resources)
        };

        let mut open =
            self.open(heading, blocks, |block| is_endpoint || ends(block) || is_action(block) || is_section(block));
        if !open.frame.heading.prototypes.is_empty()
            && (heading.role == Role::NamedEndpoint || (is_endpoint && endpoints_are_resources))
        {
            open.frame.heading = self.bump.alloc(Heading { prototypes: "", ..*open.frame.heading });
        }
        let inherited = self.inherit(&open.frame);
        let Frame { heading: title, heading_loc: loc, .. } = open.frame;
        let mut scope = Scope {
            block: self.tree.id_of(heading),
            uri: title.uri,
            variables: Variables::new(title.uri),
            parameters: None,
            headers: &[],
        };
        let mut actions = SmallVec::<[_; 16]>::new();
        let mut attributes = None;
        let mut model = None;
        if is_endpoint {
            actions.push(self.action(heading, blocks, &mut scope));
        }
        while let Some(block) = self.next_inside(blocks, ends) {
            match block.role {
                _ if is_action(block) => actions.push(self.action(block, blocks, &mut scope)),
                _ if !is_section(block) => self.skip_unrecognized(block),
                Role::Parameters => {
                    let added = self.parameters(block, None);
                    if !self.rules.variables_need_parameters {
                        self.check_parameters(added, &mut scope.variables);
                    }
                    scope.parameters = self.join_parameters(scope.parameters, added);
                }
                Role::Headers => scope.headers = self.deprecated_headers(block, scope.headers),
                Role::Model => model = Some(self.resource_model(block, blocks, title.name, model.is_some())),
                _ => attributes = self.attributes_section(block, title.name, loc),
            }
        }
        if self.rules.checks_uris {
            uri::check(title.uri, loc, self.report);
        }
        if self.rules.warns_of_repeats {
            self.check_resource_is_new(title.uri, loc, &actions, is_endpoint);
        }
        self.inherited.truncate(inherited);
        let frame = self.close(&open, blocks);
        let actions = self.bump.alloc_slice_copy(&actions);
        let resource = &*self.bump.alloc(Resource { frame, parameters: scope.parameters, attributes, model, actions });
        self.record_section(Kind::Resource, heading, title, blocks, Subject::Resource(resource));
        self.sections.push(Section::Resource(resource));
    }

    /// `+ Attributes`, which defines a type if it has a `name`. Gives nothing for a section that says nothing.
    pub(super) fn attributes_section(
        &mut self,
        item: &'a Block,
        name: &'a str,
        name_loc: Loc,
    ) -> Option<&'a Structure<'a>> {
        let id = self.mson.types.defined_by(self.tree.id_of(item));
        let value = id.and_then(|id| self.mson.types[id].value).unwrap_or_else(|| self.mson.attributes(item));
        let structure = &*self.bump.alloc(Structure { name, name_loc, id, value, extent: self.tree.loc(item) });
        self.record.item(Kind::Attributes, item, Subject::Structure(structure));
        self.has_attributes = true;
        let has_content =
            value.is_typed || value.has_list || value.attrs != Attrs::NONE || !value.more.description.is_empty();
        (!name.is_empty() || has_content || self.rules.keeps_empty_nodes).then_some(structure)
    }

    /// `+ Model`. It has the name of its resource unless it has its own.
    fn resource_model(
        &mut self,
        item: &'a Block,
        blocks: &mut Cursor<'a>,
        resource_name: &'a str,
        is_second: bool,
    ) -> &'a Payload<'a> {
        let (model, loc) = (self.payload(item, blocks, resource_name), self.tree.loc(item));
        if is_second {
            self.report.add(loc, Problem::SecondModel);
        }
        if model.name.is_empty() {
            self.report.add(loc, Problem::ModelWithoutName);
        } else if self.is_repeat(Role::Model, 0, (model.name, "")) {
            self.report.add(loc, Problem::RepeatedModel(model.name));
        }
        model
    }
}
