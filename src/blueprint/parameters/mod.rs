//! `+ Parameters`, in MSON's syntax and in the one before it.

mod content;
mod signature;

use smallvec::SmallVec;

use super::uri::Variables;
use super::{Parameter, Parameters, Parser};
use crate::arena::{ArenaVec, new_map, pop_slice};
use crate::diagnostic::Problem;
use crate::json::may_repeat;
use crate::mson::Prose;
use crate::source::Loc;
use crate::syntax::Block;
use signature::Syntax;

/// Up to this many parameters, searching them for a repeated name is faster than hashing.
const FEW: usize = 32;

impl<'a> Parser<'a, '_> {
    /// Reads a section. In a dialect where sections add up, its parameters join the `earlier` ones.
    pub(super) fn parameters(&mut self, item: &Block, earlier: Option<&Parameters<'a>>) -> &'a Parameters<'a> {
        let (tree, revision_9) = (self.tree, self.rules.revision_9_sections);
        let (mark, unrecognized) = (self.parameters.len(), self.unrecognized.len());
        self.parameters.extend_from_slice(earlier.filter(|_| revision_9).map_or(&[], |earlier| earlier.list));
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
        if revision_9 {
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
        let Some(earlier) = earlier.filter(|_| self.rules.revision_9_sections) else { return Some(added) };
        let list = ArenaVec::from_iter_in(earlier.list.iter().chain(added.list).copied(), self.bump).into_bump_slice();
        Some(self.bump.alloc(Parameters { list, extent: earlier.extent.join(added.extent), ..*added }))
    }

    /// Of the parameters from `mark` on that have one name, keeps the last.
    fn drop_replaced_parameters(&mut self, mark: usize) {
        let list = &self.parameters[mark..];
        if !may_repeat(list, |parameter| Some(parameter.name)) {
            return;
        }
        let mut next_of_name = (list.len() > FEW).then(|| new_map(self.mson.bump));
        let mut replaced = SmallVec::<[usize; 8]>::new();
        for (index, parameter) in list.iter().enumerate().rev() {
            let later = match &mut next_of_name {
                Some(next_of_name) => next_of_name.insert(parameter.name, parameter.loc),
                None => list[index + 1..].iter().find(|later| later.name == parameter.name).map(|later| later.loc),
            };
            if let Some(loc) = later {
                self.mson.report.add(loc, Problem::RepeatedParameter(parameter.name));
                replaced.push(mark + index);
            }
        }
        if !replaced.is_empty() {
            let mut indices = 0..;
            self.parameters.retain(|_| replaced.last().copied() != indices.next() || replaced.pop().is_none());
        }
    }

    pub(super) fn check_parameters(&mut self, parameters: &Parameters<'a>, variables: &mut Variables<'a>, loc: Loc) {
        for parameter in parameters.list.iter().filter(|_| !self.mson.rules.variables_need_parameters) {
            if !variables.has(parameter.name) {
                self.mson.report.add(loc, Problem::ParameterNotInUri(parameter.name, variables.uri));
            }
        }
    }

    /// The parameter that a block is, if any.
    fn parameter(&mut self, item: &Block) -> Option<&'a Parameter<'a>> {
        let (syntax, (parameter, description)) = match self.plain_parameter(item) {
            Some(plain) => (Syntax::Mson, plain),
            None => self.parameter_syntax(item).map(|syntax| (syntax, self.any_parameter(item, syntax)))?,
        };
        if self.tree.is_one_line(item) {
            parameter.description = self.describe(description, "", Prose::NONE, parameter.loc);
        } else {
            self.parameter_content(item, syntax, description, parameter);
        }
        if self.rules.strict_signatures || parameter.default.is_some() || parameter.members.is_some() {
            self.check_parameter(parameter, item);
        }
        Some(parameter)
    }

    fn check_parameter(&mut self, parameter: &Parameter<'a>, item: &Block) {
        let (name, loc, strict) = (parameter.name, self.tree.loc(item), self.rules.strict_signatures);
        let is_required = if strict { parameter.flags.contains(&"required") } else { !parameter.is_optional };
        if is_required && parameter.is_optional {
            self.report.add_unless_tolerant(loc, Problem::RequiredAndOptional(name));
        }
        if is_required && parameter.default.is_some() {
            self.report.add(loc, Problem::DefaultOfRequiredParameter(name));
        }
        if strict && matches!(parameter.type_name.split('[').next().map(str::trim_ascii), Some("array" | "object")) {
            self.report.add(loc, Problem::StructuredParameter(name));
        }
        if let Some(members) = parameter.members.filter(|_| !strict) {
            let default = parameter.default.and_then(|default| default.literal?.scalar_text()).unwrap_or_default();
            let is_unlisted = |value: &&str| !value.is_empty() && !members.iter().any(|member| member.value == *value);
            if let Some(value) = [parameter.example.text, default].into_iter().find(is_unlisted) {
                self.report.add(loc, Problem::ValueNotListed(value, name));
            }
        }
    }
}
