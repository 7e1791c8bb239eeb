//! Requests, responses and models.

use smallvec::SmallVec;

use super::asset::{AssetText, model_reference};
use super::{Pair, Parser, Part, Payload};
use crate::arena::{ArenaVec, pop_slice};
use crate::diagnostic::{Problem, Word};
use crate::mson::Prose;
use crate::source::Loc;
use crate::syntax::{Block, Cursor, Role, split_media_type};

const SECTIONS: [Role; 5] = [Role::Headers, Role::Body, Role::Schema, Role::Attributes, Role::Parameters];

fn is_text(block: &Block) -> bool {
    block.is_paragraph() || block.is_code()
}

/// The name and the media type in the few signatures that most payloads have.
#[inline]
fn plain_signature(line: &str) -> Option<(&str, &str)> {
    const JSON: &str = " (application/json)";
    let (label, media_type) = match line.strip_suffix(JSON) {
        Some(label) => (label, &line[label.len() + 2..line.len() - 1]),
        None => (line, ""),
    };
    match label.strip_prefix("Response ") {
        Some(status) => {
            matches!(status.as_bytes(), [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9']).then_some((status, media_type))
        }
        None => (label == "Request").then_some(("", media_type)),
    }
}

impl<'a, 't> Parser<'a, 't> {
    fn section_roles(&self) -> &'static [Role] {
        &SECTIONS[..SECTIONS.len() - usize::from(!self.rules.revision_9_sections)]
    }

    /// Whether a payload has sections, and so text before them is its description and not its body.
    pub(super) fn has_sections(&self, item: &Block) -> bool {
        self.tree.children(item).any(|block| block.role.is_payload_section())
    }

    /// `+ Request name (media type)`, `+ Response 200 (media type)` or `+ Model (media type)`.
    ///
    /// Text among the `following` blocks is its body, which the author did not indent far enough.
    pub(super) fn payload(&mut self, item: &Block, following: &mut Cursor<'t>) -> &'a mut Payload<'a> {
        let (tree, headers_mark) = (self.tree, self.headers.len());
        let payload = tree.bump.alloc_with(|| Payload { block: tree.id_of(item), ..Payload::default() });
        (payload.signature_loc, payload.extent) = (tree.signature_loc(item), tree.loc(item));
        self.payload_signature(item, payload);
        let (mut blocks, mark, mut reference) = (tree.children(item), self.unrecognized.len(), None);
        if self.rules.implicit_bodies && !self.has_sections(item) {
            reference = self.implicit_body(item, &mut blocks, payload);
            blocks.for_each(|block| self.skip_unrecognized(block));
        } else {
            let roles = self.section_roles();
            let opening = match self.rules.trims_descriptions {
                true => tree.trimmed_lines(item.first_line + 1..item.text_end_line),
                false => tree.unescape(tree.more_lines(item)),
            };
            let (text, loc) = tree.description(opening, blocks.take_run(|block| !roles.contains(&block.role)));
            payload.description =
                Prose { text, loc: if opening.is_empty() { loc } else { tree.more_lines_loc(item).join(loc) } };
            self.payload_sections(payload, blocks, roles);
        }
        payload.headers = pop_slice(tree.bump, &mut self.headers, headers_mark);
        payload.unrecognized = self.take_unrecognized(mark);
        if let Some((name, loc)) = reference {
            self.apply_model(payload, name, loc);
        }
        if self.rules.checks_http {
            self.check_body(item.role, payload, reference.is_some());
        }
        if self.rules.implicit_bodies && following.peek().is_some_and(|next| is_text(next) || next.role == Role::None) {
            let mut body = AssetText::from(payload.body());
            self.dangling_body(&mut body, following);
            let others = payload.parts.iter().copied().filter(|part| !matches!(part, Part::Body(_)));
            payload.parts =
                ArenaVec::from_iter_in(others.chain(body.finish().map(Part::Body)), tree.bump).into_bump_slice();
        }
        payload
    }

    fn payload_signature(&mut self, item: &Block, payload: &mut Payload<'a>) {
        let (line, loc) = (self.tree.signature(item), payload.signature_loc);
        match plain_signature(line).filter(|_| item.role != Role::Model) {
            Some((name, media_type)) => (payload.name, payload.media_type) = (name, media_type),
            None => self.any_signature(item, payload),
        }
        if !payload.media_type.is_empty() {
            payload.headers_loc =
                if self.rules.strict_signatures { self.tree.sources.loc_of(payload.media_type) } else { loc };
            self.headers.push(Pair { name: "Content-Type", value: payload.media_type, loc: payload.headers_loc });
        }
    }

    #[inline(never)]
    fn any_signature(&mut self, item: &Block, payload: &mut Payload<'a>) {
        let (line, loc) = (self.tree.unescape(self.tree.signature(item)), payload.signature_loc);
        let keyword = match item.role {
            Role::Request => "request",
            Role::Response => "response",
            _ => "",
        };
        let is_label = |label: &str| match item.role {
            Role::Request => label.is_empty() || (label.starts_with([' ', '\t']) && !label.contains(['[', ']', ')'])),
            Role::Response => label.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b' ' | b'\t')),
            _ => true,
        };
        match split_media_type(line.get(keyword.len()..).unwrap_or_default()).filter(|(label, _)| is_label(label)) {
            Some((label, media_type)) if self.rules.strict_signatures => {
                (payload.name, payload.media_type) = (label.get(1..).unwrap_or_default(), media_type)
            }
            Some((label, media_type)) => {
                (payload.name, payload.media_type) = (label.trim_ascii(), media_type.trim_ascii())
            }
            None => {
                let form =
                    if item.role == Role::Request { "Request name (media type)" } else { "Response 200 (media type)" };
                self.report.add(loc, Problem::UnreadablePayload(line, Word(form)));
            }
        }
        match item.role {
            Role::Model => {
                payload.name = payload
                    .name
                    .get(..payload.name.len().saturating_sub("model".len()))
                    .unwrap_or_default()
                    .trim_ascii()
            }
            Role::Response => payload.name = payload.name.trim_ascii(),
            _ => {}
        }
        if item.role == Role::Response && payload.name.is_empty() && self.rules.checks_http {
            self.report.add(loc, Problem::NoStatus);
        }
    }

    /// The content of a payload that has no sections: its body, or a reference to a model, which is returned.
    fn implicit_body(
        &mut self,
        item: &Block,
        blocks: &mut Cursor<'t>,
        payload: &mut Payload<'a>,
    ) -> Option<(&'a str, Loc)> {
        let mut body = AssetText::default();
        let mut reference = model_reference(self.tree.more_lines(item)).map(|name| (name, payload.signature_loc));
        if reference.is_none() && item.has_more_lines() {
            self.add_signature_lines(&mut body, item, "\n\n");
        }
        while let Some(block) = blocks.next_if(|block| block.role == Role::None) {
            let loc = self.tree.loc(block);
            if let Some((name, _)) = reference {
                self.report.add(loc, Problem::TextAfterReference(name));
                continue;
            }
            reference = (body.is_empty() && block.is_paragraph())
                .then(|| model_reference(self.tree.paragraph(block)))
                .flatten()
                .map(|name| (name, loc));
            if reference.is_none() {
                self.add_asset_block(&mut body, item, block);
            }
        }
        payload.parts = body.finish().map_or(&[], |asset| std::slice::from_ref(self.bump.alloc(Part::Body(asset))));
        reference
    }

    /// Reads the sections whose `roles` are allowed here. Headers are left on their stack.
    pub(super) fn payload_sections(&mut self, payload: &mut Payload<'a>, mut blocks: Cursor<'t>, roles: &[Role]) {
        let (tree, keeps_repeats) = (self.tree, !self.rules.implicit_bodies);
        let is_request = tree.blocks[payload.block as usize].role == Role::Request;
        let headers_mark = self.headers.len() - usize::from(!payload.media_type.is_empty());
        let mut parts = SmallVec::<[Part<'a>; 4]>::new();
        while let Some(block) = self.next_inside(&mut blocks, |_| false) {
            let part = match block.role {
                role if !roles.contains(&role) => {
                    self.skip_unrecognized(block);
                    continue;
                }
                Role::Headers => {
                    self.headers_section(block, headers_mark);
                    payload.headers_loc = payload.headers_loc.join(tree.loc(block));
                    continue;
                }
                Role::Parameters if is_request => {
                    payload.parameters = Some(self.parameters(block, payload.parameters));
                    continue;
                }
                Role::Parameters => {
                    self.report.add(tree.loc(block), Problem::ParametersOutsideRequest);
                    continue;
                }
                Role::Attributes => self.attributes_section(block, "", Loc::NONE).map(Part::Attributes),
                Role::Body => self.asset(block, &mut blocks).map(Part::Body),
                _ => self.asset(block, &mut blocks).map(Part::Schema),
            };
            let same_kind = |part: &Part<'a>| {
                matches!(
                    (part, block.role),
                    (Part::Attributes(_), Role::Attributes)
                        | (Part::Body(_), Role::Body)
                        | (Part::Schema(_), Role::Schema)
                )
            };
            if let Some(earlier) = (!keeps_repeats).then(|| parts.iter().position(same_kind)).flatten() {
                self.report.add(tree.loc(block), Problem::RepeatedSection(tree.signature(block)));
                parts.remove(earlier);
            }
            parts.extend(part);
        }
        payload.parts = tree.bump.alloc_slice_copy(&parts);
    }

    /// Takes the text that follows a request, a response or a Body into its body.
    pub(super) fn dangling_body(&mut self, body: &mut AssetText<'a>, following: &mut Cursor<'t>) {
        loop {
            // One stray block between pieces of text, such as a heading, does not end the body.
            let mut ahead = *following;
            let stray = ahead.next_if(|block| !is_text(block) && block.role == Role::None);
            let Some(block) = ahead.next_if(is_text) else { return };
            let is_next_definition = stray.is_some_and(Block::is_heading) && self.is_in_definitions;
            let loc = self.tree.loc(block);
            if is_next_definition || !self.report.has_room(0, loc) {
                return;
            }
            stray.into_iter().for_each(|stray| self.ignore_block(stray));
            self.add_dangling_block(body, block);
            *following = ahead;
        }
    }

    /// `[Name][]`: the payload becomes a copy of that model.
    fn apply_model(&mut self, payload: &mut Payload<'a>, name: &str, loc: Loc) {
        let Some(model) = self.models.get(name).copied() else {
            self.report.add_unknown(loc, Problem::UnknownModel(name), name, self.models.keys().copied());
            return;
        };
        let has_both_types = !payload.headers.is_empty() && model.header("Content-Type").is_some();
        if has_both_types {
            self.report.add(loc, Problem::MediaTypeBesideModel(name));
        }
        payload.headers = match has_both_types || payload.headers.is_empty() {
            true => model.headers,
            false => ArenaVec::from_iter_in(payload.headers.iter().chain(model.headers).copied(), self.bump)
                .into_bump_slice(),
        };
        let assets = model.parts.iter().copied().filter(|part| !matches!(part, Part::Attributes(_)));
        payload.parts = ArenaVec::from_iter_in(assets, self.bump).into_bump_slice();
        (payload.description, payload.parameters) = (model.description, model.parameters);
    }

    fn check_body(&mut self, role: Role, payload: &Payload<'a>, is_reference: bool) {
        let has_body = payload.body().is_some();
        if role == Role::Response && has_body && matches!(payload.name.as_bytes(), b"204" | b"304" | [b'1', _, _]) {
            self.report.add(payload.extent, Problem::BodyForbiddenByStatus(Word(payload.name)));
        }
        if role == Role::Request
            && !has_body
            && payload.attributes().is_none()
            && !(is_reference && payload.headers.is_empty())
        {
            let announces_body = ["Content-Length", "Transfer-Encoding"]
                .iter()
                .any(|name| payload.header(name).is_some_and(|value| !value.is_empty()));
            if announces_body {
                self.report.add(payload.extent, Problem::AnnouncedBodyMissing);
            } else if payload.headers.is_empty() && payload.parameters.is_none_or(|all| all.list.is_empty()) {
                self.report.add(payload.extent, Problem::EmptyRequest);
            }
        }
    }
}
