//! Actions, and how their requests and responses pair into examples.

use smallvec::SmallVec;

use super::Parser;
use super::uri::Variables;
use crate::arena::ArenaVec;
use crate::diagnostic::Problem;
use crate::model::{Action, Example, Pair, Parameters, Payload, Prose};
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::signature::{Grammar, Signature};
use crate::syntax::{Block, BlockId, Cursor, Heading, Role};

/// What an action takes from its resource.
pub(super) struct Scope<'a> {
    pub block: BlockId,
    pub uri: &'a str,
    pub variables: Variables<'a>,
    pub parameters: Option<&'a Parameters<'a>>,
    pub headers: &'a [Pair<'a>],
}

type Payloads<'a> = [(Role, &'a Payload<'a>)];

fn ends_action(block: &Block) -> bool {
    block.role == Role::Model || (block.is_heading() && block.role != Role::None && !block.role.is_type_section())
}

fn is_scheme(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
}

/// A request after a response starts a new example.
fn starts_example(before: Role, role: Role) -> bool {
    before == Role::Response && role == Role::Request
}

impl<'a> Parser<'a> {
    /// `## Name [METHOD /uri]`, where the name and the URI may be missing.
    pub(super) fn action(
        &mut self,
        heading: &'a Block,
        blocks: &mut Cursor<'a>,
        scope: &mut Scope<'a>,
    ) -> &'a Action<'a> {
        let (rules, endpoints_are_resources) = (self.rules, self.rules.endpoints_are_resources);
        let is_section = |block: &Block| block.role.is_section_of(Kind::Action, rules);
        let mut open = self.open(heading, blocks, |block| ends_action(block) || is_section(block));
        let inherited = self.inherit(&open.frame);

        let mut relation = Prose::NONE;
        let mut parameters = None;
        let mut attributes = None;
        let mut headers = &[][..];
        let mut payloads = SmallVec::<[_; 16]>::new();
        let mut example_start = 0;
        while let Some(block) = self.next_inside(blocks, ends_action) {
            match block.role {
                Role::Body | Role::Schema if self.rules.implicit_bodies => {
                    self.ignore(block, Problem::AssetOutsidePayload(self.tree.signature(block)));
                }
                _ if !is_section(block) => self.skip_unrecognized(block),
                Role::Relation => relation = self.relation(block).unwrap_or(relation),
                Role::Parameters => parameters = Some(self.parameters(block, parameters)),
                Role::Headers => headers = self.deprecated_headers(block, headers),
                Role::Attributes => attributes = self.attributes_section(block, "", Loc::NONE),
                role => {
                    if payloads.last().is_some_and(|(last, _)| starts_example(*last, role)) {
                        example_start = payloads.len();
                    }
                    let payload = self.payload(block, blocks, "");
                    if self.rules.checks_payloads {
                        let method = open.frame.heading.method;
                        self.check_payload_in_action(block, payload, method, &payloads[example_start..]);
                    }
                    payloads.push((role, payload));
                }
            }
        }
        if !scope.headers.is_empty() || !headers.is_empty() {
            self.share_headers([scope.headers, headers], &mut payloads);
        }
        let examples = self.examples(&payloads, open.frame.heading_loc);
        self.inherited.truncate(inherited);

        if heading.role == Role::Endpoint && endpoints_are_resources {
            open.frame.heading = self.bump.alloc(Heading { uri: "", ..*open.frame.heading });
        }
        let frame = self.close(&open, blocks);
        let action = &*self.bump.alloc_with(|| Action { frame, relation, parameters, attributes, examples });
        self.record_section(Kind::Action, heading, action.frame.heading, blocks, Subject::Action(action));
        if self.rules.variables_need_parameters {
            self.check_variables(action);
            self.check_endpoint_is_new(action, scope);
        } else {
            self.check_against_resource(action, scope);
        }
        action
    }

    /// `+ Relation: name`
    fn relation(&self, item: &Block) -> Option<Prose<'a>> {
        let loc = self.tree.signature_loc(item);
        let signature = Signature::read(self.tree.signature(item), Grammar::KEYWORD, false);
        let text = signature.value?;
        self.record.item(Kind::Relation, item, Subject::None);
        self.record.word(Kind::Keyword, item, signature.name);
        self.record.word(Kind::Name, item, text);
        self.ignore_blocks(self.tree.children(item));
        let is_name = text.starts_with(|c: char| c.is_ascii_lowercase())
            && text.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'-'));
        // RFC 8288: a relation that is not registered is a URI.
        let is_uri = text.split_once(':').is_some_and(|(scheme, _)| is_scheme(scheme)) && !text.contains([' ', '\t']);
        if !is_name && !is_uri && !text.is_empty() {
            self.report.add(loc, Problem::InvalidRelation(text));
            return None;
        }
        Some(Prose { text, loc })
    }

    /// Puts the headers of the resource and of the action before those of each payload.
    fn share_headers(&self, shared: [&[Pair<'a>]; 2], payloads: &mut Payloads<'a>) {
        for (_, payload) in payloads {
            if !self.report.has_room(size_of_val(shared[0]) + size_of_val(shared[1]), payload.extent) {
                return;
            }
            let mut headers = ArenaVec::new_in(self.bump);
            headers.extend_from_slices_copy(&[shared[0], shared[1], payload.headers]);
            *payload = self.bump.alloc(Payload { headers: headers.into_bump_slice(), ..payload.clone() });
        }
    }

    fn examples(&self, payloads: &Payloads<'a>, loc: Loc) -> &'a [Example<'a>] {
        let inherited = self.inherited_responses();
        let splits = self.rules.transaction_examples;
        let mut examples = SmallVec::<[Example<'a>; 4]>::new();
        for run in payloads.chunk_by(|(before, _), (after, _)| !(splits && starts_example(*before, *after))) {
            if self.report.has_room(2 * size_of_val(inherited), loc) {
                let requests = self.side(run, Role::Request, &[]);
                examples.push(Example { requests, responses: self.side(run, Role::Response, inherited) });
            }
        }
        if payloads.is_empty() && !inherited.is_empty() {
            examples.push(Example { requests: &[], responses: inherited });
        }
        match examples.last() {
            None => self.report.add(loc, Problem::NoResponse),
            Some(last) if last.responses.is_empty() => self.report.add(loc, Problem::NoResponseToLastRequest),
            Some(_) => {}
        }
        self.bump.alloc_slice_copy(&examples)
    }

    /// The requests or the responses of an example, and then `more`.
    fn side(&self, example: &Payloads<'a>, wanted: Role, more: &[&'a Payload<'a>]) -> &'a [&'a Payload<'a>] {
        let mut side = ArenaVec::with_capacity_in(example.len() + more.len(), self.bump);
        for (role, payload) in example {
            if *role == wanted {
                side.push(*payload);
            }
        }
        side.extend(more);
        side.into_bump_slice()
    }
}
