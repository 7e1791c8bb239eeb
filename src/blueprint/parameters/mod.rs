//! `+ Parameters`, in MSON's syntax and in the one before it.

mod checks;
mod content;
mod signature;
mod slips;

use super::{Parameter, Parameters, Parser};
use crate::arena::{ArenaVec, pop_slice, set_for};
use crate::diagnostic::Problem;
use crate::json::{drop_overridden, may_repeat};
use crate::model::Prose;
use crate::record::{Kind, Subject};
use crate::syntax::Block;

impl<'a> Parser<'a> {
    /// Reads a section. In a dialect where sections add up, its parameters join the `earlier` ones.
    pub(super) fn parameters(&mut self, item: &'a Block, earlier: Option<&Parameters<'a>>) -> &'a Parameters<'a> {
        let (tree, joins_parameters) = (self.tree, self.rules.joins_parameters);
        let (mark, unrecognized) = (self.parameters.len(), self.unrecognized.len());
        self.record.keyword_item(Kind::Parameters, item);
        if joins_parameters && let Some(earlier) = earlier {
            self.parameters.extend_from_slice_copy(earlier.list);
        }
        if item.has_more_lines() {
            self.report.add(tree.signature_loc(item), Problem::TextUnderParameters);
        }
        let mut blocks = tree.children(item);
        while let Some(block) = self.next_inside(&mut blocks, |_| false) {
            match self.parameter(block) {
                Some(parameter) => self.parameters.push(parameter),
                None => self.skip_unrecognized(block),
            }
        }
        if joins_parameters {
            self.drop_replaced_parameters(mark);
            if self.parameters.len() == mark {
                self.report.add(tree.loc(item), Problem::NoParameters);
            }
        }
        let list = pop_slice(tree.bump, &mut self.parameters, mark);
        tree.bump.alloc(Parameters { list, extent: tree.loc(item), unrecognized: self.take_unrecognized(unrecognized) })
    }

    pub(super) fn join_parameters(
        &self,
        earlier: Option<&Parameters<'a>>,
        added: &'a Parameters<'a>,
    ) -> Option<&'a Parameters<'a>> {
        let (Some(earlier), true) = (earlier, self.rules.joins_parameters) else { return Some(added) };
        let list = ArenaVec::from_iter_in(earlier.list.iter().chain(added.list).copied(), self.bump).into_bump_slice();
        Some(self.bump.alloc(Parameters { list, extent: earlier.extent.join(added.extent), ..*added }))
    }

    /// Of the parameters from `mark` on that have one name, keeps the last.
    fn drop_replaced_parameters(&mut self, mark: usize) {
        if !may_repeat(&self.parameters[mark..], |parameter| Some(parameter.name)) {
            return;
        }
        let mut seen = set_for(self.parameters.len() - mark, self.bump);
        for parameter in &self.parameters[mark..] {
            if !seen.insert(parameter.name) {
                self.report.add(parameter.loc, Problem::RepeatedParameter(parameter.name));
            }
        }
        let count = drop_overridden(self.bump, &mut self.parameters[mark..], |parameter| Some(parameter.name));
        self.parameters.truncate(mark + count);
    }

    /// The parameter that a block is, if any.
    fn parameter(&mut self, item: &'a Block) -> Option<&'a Parameter<'a>> {
        let syntax = self.parameter_syntax(item)?;
        let parameter = self.bump.alloc_with(|| Parameter { loc: self.member_loc(item), ..Parameter::default() });
        let description = self.parameter_signature(item, syntax, parameter);
        if item.has_more_lines() || self.tree.children(item).peek().is_some() {
            self.parameter_content(item, syntax, description, parameter);
        } else {
            parameter.description = self.describe(description, "", Prose::NONE, parameter.loc);
        }
        if self.rules.typed_parameter_signatures || parameter.default.is_some() || parameter.members.is_some() {
            self.check_parameter(parameter, item);
        }
        if self.rules.reads_slips {
            self.check_parameter_values(parameter);
        }
        let parameter = &*parameter;
        self.record.item(Kind::Parameter, item, Subject::Parameter(parameter));
        Some(parameter)
    }
}
