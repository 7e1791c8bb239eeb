//! Actions, and how their requests and responses pair into examples.

use smallvec::SmallVec;

use super::uri::{self, Variables};
use super::{Action, Example, Frame, Pair, Parameters, Parser, Payload};
use crate::arena::ArenaVec;
use crate::diagnostic::{Problem, Word};
use crate::mson::Prose;
use crate::source::Loc;
use crate::syntax::{Block, BlockId, Cursor, Heading, Role};

/// A repeated payload is looked for among this many earlier ones, which keeps a huge example linear.
const REPEAT_WINDOW: usize = 128;

/// What an action takes from its resource.
pub(super) struct Scope<'a> {
    pub block: BlockId,
    pub uri: &'a str,
    pub variables: Variables<'a>,
    pub parameters: Option<&'a Parameters<'a>>,
    pub headers: &'a [Pair<'a>],
}

type Payloads<'a> = SmallVec<[(Role, &'a Payload<'a>); 16]>;

impl<'a, 't> Parser<'a, 't> {
    /// `## Name [METHOD /uri]`, where the name and the URI may be missing.
    pub(super) fn action(&mut self, heading: &Block, blocks: &mut Cursor<'t>, scope: &mut Scope<'a>) -> &'a Action<'a> {
        let (tree, revision_9) = (self.tree, self.rules.revision_9_sections);
        let is_section = |block: &Block| match block.role {
            Role::Request | Role::Response | Role::Parameters => true,
            role => revision_9 && matches!(role, Role::Relation | Role::Headers | Role::Attributes),
        };
        let ends = |block: &Block| {
            block.role == Role::Model
                || (block.is_heading() && block.role != Role::None && !block.role.is_type_section())
        };
        let mut open = self.open(heading, blocks, |block| ends(block) || is_section(block));
        let inherited = self.inherit(&open.frame);
        let method = open.frame.heading.method;

        let (mut relation, mut parameters, mut attributes, mut headers) = (Prose::NONE, None, None, &[][..]);
        let (mut payloads, mut example_start) = (Payloads::new(), 0);
        while let Some(block) = self.next_inside(blocks, ends) {
            match block.role {
                Role::Body | Role::Schema if self.rules.implicit_bodies => {
                    self.report.add(tree.loc(block), Problem::AssetOutsidePayload(tree.signature(block)));
                }
                _ if !is_section(block) => self.skip_unrecognized(block),
                Role::Relation => relation = self.relation(block).unwrap_or(relation),
                Role::Parameters => parameters = Some(self.parameters(block, parameters)),
                Role::Headers => headers = self.deprecated_headers(block, headers),
                Role::Attributes => attributes = self.attributes_section(block, "", Loc::NONE),
                role => {
                    if payloads.last().is_none_or(|(last, _)| (*last, role) == (Role::Response, Role::Request)) {
                        example_start = payloads.len();
                    }
                    let payload = &*self.payload(block, blocks);
                    if self.rules.checks_http {
                        self.check_payload_in_action(block, payload, method, &payloads[example_start..]);
                    }
                    payloads.push((role, payload));
                }
            }
        }
        for (_, payload) in payloads.iter_mut().filter(|_| !scope.headers.is_empty() || !headers.is_empty()) {
            if self.report.has_room(size_of_val(scope.headers) + size_of_val(headers), payload.extent) {
                let all = ArenaVec::from_iter_in(
                    [scope.headers, headers, payload.headers].into_iter().flatten().copied(),
                    self.bump,
                );
                *payload = self.bump.alloc(Payload { headers: all.into_bump_slice(), ..payload.clone() });
            }
        }
        let examples = self.examples(&payloads, open.frame.heading_loc);
        self.inherited.truncate(inherited);

        if heading.role == Role::Endpoint && revision_9 {
            open.frame.heading = self.bump.alloc(Heading { uri: "", ..*open.frame.heading });
        }
        let frame = self.close(open, blocks);
        let action = self.bump.alloc_with(|| Action { frame, relation, parameters, attributes, examples });
        if self.rules.variables_need_parameters {
            self.check_variables(action, scope);
        } else if heading.role != Role::Endpoint {
            self.check_against_resource(action, scope);
        }
        action
    }

    /// `+ Relation: name`
    fn relation(&mut self, item: &Block) -> Option<Prose<'a>> {
        let loc = self.tree.signature_loc(item);
        let text = self.tree.signature(item).split_once(':')?.1.trim_ascii();
        let is_valid = text.is_empty()
            || (text.starts_with(|c: char| c.is_ascii_lowercase())
                && text.bytes().all(|b| matches!(b, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'-')));
        if !is_valid {
            self.report.add(loc, Problem::InvalidRelation(text));
        }
        self.tree.children(item).for_each(|block| self.ignore_block(block));
        is_valid.then_some(Prose { text, loc })
    }

    fn examples(&mut self, payloads: &Payloads<'a>, loc: Loc) -> &'a [Example<'a>] {
        let (bump, inherited) = (self.bump, self.inherited_responses());
        let splits = self.rules.transaction_examples;
        let mut runs = payloads
            .chunk_by(|(before, _), (after, _)| !(splits && (*before, *after) == (Role::Response, Role::Request)));
        let first = runs.next().or((!inherited.is_empty()).then_some(&[]));
        let mut examples = SmallVec::<[Example<'a>; 4]>::new();
        for run in first.into_iter().chain(runs) {
            let side = |wanted, more: &[&'a Payload<'a>]| {
                let own = run.iter().filter(move |(role, _)| *role == wanted).map(|(_, payload)| *payload);
                let mut all = ArenaVec::with_capacity_in(run.len() + more.len(), bump);
                own.chain(more.iter().copied()).for_each(|payload| all.push(payload));
                all.into_bump_slice()
            };
            if self.report.has_room(2 * size_of_val(&inherited[..]), loc) {
                examples
                    .push(Example { requests: side(Role::Request, &[]), responses: side(Role::Response, &inherited) });
            }
        }
        match examples.last() {
            None => self.report.add(loc, Problem::NoResponse),
            Some(last) if last.responses.is_empty() => {
                self.report.add(loc, Problem::NoResponseToLastRequest);
            }
            Some(_) => {}
        }
        bump.alloc_slice_copy(&examples)
    }

    fn check_payload_in_action(
        &mut self,
        item: &Block,
        payload: &Payload<'a>,
        method: &str,
        earlier: &[(Role, &Payload<'a>)],
    ) {
        let name_of = |payload: &Payload<'a>| if item.role == Role::Response { payload.status() } else { payload.name };
        let name = name_of(payload);
        let is_same = |(role, other): &(Role, &Payload<'a>)| {
            *role == item.role && name_of(other) == name && other.content_type() == payload.content_type()
        };
        if earlier.iter().rev().take(REPEAT_WINDOW).any(is_same) && self.has_sections(item) {
            let (kind, name) = (if item.role == Role::Response { "response" } else { "request" }, name);
            self.report.add(payload.extent, Problem::RepeatedPayload(Word(kind), name));
        }
        let forbids_body = method == "HEAD" || (method == "CONNECT" && name.starts_with('2'));
        if item.role == Role::Response && forbids_body && payload.body().is_some() {
            self.report.add(payload.extent, Problem::BodyForbiddenByMethod(Word(method)));
        }
    }

    fn check_against_resource(&mut self, action: &Action<'a>, scope: &mut Scope<'a>) {
        let Frame { heading, heading_loc: loc, .. } = action.frame;
        if self.is_repeat(Role::Action, scope.block, (heading.method, heading.uri)) {
            self.report.add(loc, Problem::RepeatedAction(scope.uri, Word(heading.method)));
        }
        if !action.relation.is_empty() && self.is_repeat(Role::Relation, scope.block, (action.relation.text, "")) {
            self.report.add(loc, Problem::RepeatedRelation(action.relation.text));
        }
        match (action.parameters, heading.uri) {
            (Some(parameters), "") => self.check_parameters(parameters, &mut scope.variables, loc),
            (Some(parameters), uri) => self.check_parameters(parameters, &mut Variables::new(uri), loc),
            (None, _) => {}
        }
    }

    /// An action must define the variables of its own URI, and differ from the others in more than optional ones.
    fn check_variables(&mut self, action: &Action<'a>, scope: &Scope<'a>) {
        let Frame { heading, heading_loc: loc, extent, .. } = action.frame;
        let mut defined: SmallVec<[&str; 16]> =
            action.parameters.iter().flat_map(|all| all.list).map(|parameter| parameter.name).collect();
        defined.sort_unstable();
        match uri::simple_variables(heading.uri) {
            None => self.report.add(loc, Problem::UnreadableVariables(heading.uri)),
            Some(mut missing) => {
                missing.retain(|name| defined.binary_search(name).is_err());
                if !missing.is_empty() {
                    self.report.add(loc, Problem::VariablesWithoutParameters(&missing.join(", ")));
                }
            }
        }
        let mut path = if heading.uri.is_empty() { scope.uri } else { heading.uri };
        let mut required = SmallVec::<[&str; 8]>::new();
        if let Some(parameters) = action.parameters.or(scope.parameters)
            && let Some((before, _)) = path.rsplit_once('{').filter(|(_, last)| !last.contains('/'))
        {
            let mut in_path = Variables::new(before);
            let names = parameters
                .list
                .iter()
                .filter(|parameter| parameter.flags.contains(&"required"))
                .map(|parameter| parameter.name);
            (path, required) = (before, names.filter(|name| !in_path.has(name)).collect());
            required.sort_unstable();
        }
        let key =
            if required.is_empty() { path } else { self.bump.alloc_str(&format!("{path}{{?{}}}", required.join(","))) };
        if self.is_repeat(Role::Action, 0, (heading.method, key)) {
            self.report.add(extent, Problem::RepeatedEndpoint(Word(heading.method), key));
        }
    }
}
