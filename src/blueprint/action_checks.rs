//! How an action must fit its resource, its URI and the other actions.

use smallvec::SmallVec;

use super::Parser;
use super::action::Scope;
use super::uri::{self, Variables};
use crate::arena::ArenaVec;
use crate::diagnostic::{Problem, Word};
use crate::model::{Action, Frame, Parameters};
use crate::source::Loc;
use crate::syntax::Role;

impl<'a> Parser<'a> {
    pub(super) fn check_against_resource(&mut self, action: &Action<'a>, scope: &mut Scope<'a>) {
        let Frame { heading, heading_loc: loc, .. } = action.frame;
        if self.is_repeat(Role::Action, scope.block, (heading.method, heading.uri)) {
            self.report.add(loc, Problem::RepeatedAction(scope.uri, Word(heading.method)));
        }
        if !action.relation.is_empty() && self.is_repeat(Role::Relation, scope.block, (action.relation.text, "")) {
            self.report.add(loc, Problem::RepeatedRelation(action.relation.text));
        }
        let Some(parameters) = action.parameters else { return };
        if heading.uri.is_empty() {
            self.check_parameters(parameters, &mut scope.variables);
        } else {
            self.check_parameters(parameters, &mut Variables::new(heading.uri));
        }
    }

    /// A URI may have several endpoints beside one resource, as long as their methods differ.
    pub(super) fn check_resource_is_new(&mut self, uri: &'a str, loc: Loc, actions: &[&Action<'a>], is_endpoint: bool) {
        let is_repeated = !is_endpoint && self.is_repeat(Role::Resource, 0, (uri, ""));
        if is_repeated {
            self.report.add(loc, Problem::RepeatedResource(uri));
        }
        // A method that one resource has twice is reported with its action.
        let mut methods = SmallVec::<[&str; 8]>::new();
        for Frame { heading, heading_loc, .. } in actions.iter().map(|action| action.frame) {
            if (heading.uri.is_empty() || heading.uri == uri) && !methods.contains(&heading.method) {
                methods.push(heading.method);
                if self.is_repeat(Role::Endpoint, 0, (heading.method, uri)) && !is_repeated {
                    self.report.add(heading_loc, Problem::RepeatedEndpoint(Word(heading.method), uri));
                }
            }
        }
    }

    /// Each parameter must be a variable of the URI.
    pub(super) fn check_parameters(&self, parameters: &Parameters<'a>, variables: &mut Variables<'a>) {
        for parameter in parameters.list {
            if !variables.has(parameter.name) {
                self.report.add(parameter.loc, Problem::ParameterNotInUri(parameter.name, variables.uri));
            }
        }
    }

    /// Each variable of an action's own URI must have a parameter.
    pub(super) fn check_variables(&self, action: &Action<'a>) {
        let Frame { heading, heading_loc: loc, .. } = action.frame;
        let Some(mut missing) = uri::simple_variables(heading.uri) else {
            return self.report.add(loc, Problem::UnreadableVariables(heading.uri));
        };
        let parameters = action.parameters.map_or(&[][..], |all| all.list);
        let defined = self.bump.alloc_slice_fill_iter(parameters.iter().map(|parameter| parameter.name));
        defined.sort_unstable();
        missing.retain(|name| defined.binary_search(name).is_err());
        if !missing.is_empty() {
            self.report.add(loc, Problem::VariablesWithoutParameters(&missing.join(", ")));
        }
    }

    /// An action must differ from all others in more than its optional variables.
    pub(super) fn check_endpoint_is_new(&mut self, action: &Action<'a>, scope: &Scope<'a>) {
        let Frame { heading, extent, .. } = action.frame;
        let uri = if heading.uri.is_empty() { scope.uri } else { heading.uri };
        let key = match action.parameters.or(scope.parameters) {
            Some(parameters) => self.without_optional_variables(uri, parameters),
            None => uri,
        };
        if self.is_repeat(Role::Action, 0, (heading.method, key)) {
            self.report.add(extent, Problem::RepeatedEndpoint(Word(heading.method), key));
        }
    }

    /// A URI whose last expression lists just the required parameters that are not in its path, in order.
    fn without_optional_variables(&self, uri: &'a str, parameters: &Parameters<'a>) -> &'a str {
        let path = match uri.rsplit_once('{') {
            Some((path, last)) if !last.contains('/') => path,
            _ => return uri,
        };
        let mut in_path = Variables::new(path);
        let mut required = ArenaVec::new_in(self.bump);
        for parameter in parameters.list {
            if parameter.flags.contains(&"required") && !in_path.has(parameter.name) {
                required.push(parameter.name);
            }
        }
        required.sort_unstable();
        if required.is_empty() { path } else { self.concat(&[path, "{?", &required.join(","), "}"]) }
    }
}
