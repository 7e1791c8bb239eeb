//! Requests, responses and models.

use smallvec::SmallVec;

use super::Parser;
use super::asset_fix::may_be_prose;
use crate::arena::{ArenaVec, pop_slice};
use crate::diagnostic::{Fix, Problem, Slip, Word};
use crate::dialect::Rules;
use crate::model::{Pair, Part, Payload};
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::signature::split_media_type;
use crate::syntax::slips::{correct_payload, is_status};
use crate::syntax::{Block, Cursor, Role, split_model};

/// The keyword in the first line of a payload, the name or the status beside it, and the media type.
#[inline]
fn split_payload<'a>(role: Role, line: &'a str, rules: &Rules) -> Option<(&'a str, &'a str, &'a str)> {
    let (label, media_type) = split_media_type(line)?;
    let (keyword, name) = match role {
        Role::Request => label.split_at_checked("request".len())?,
        Role::Response => label.split_at_checked("response".len())?,
        _ => split_model(label).map(|(name, keyword)| (keyword, name))?,
    };
    let fits = match role {
        Role::Request => name.is_empty() || (name.starts_with([' ', '\t']) && !name.contains(['[', ']', ')'])),
        Role::Response => {
            name.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b' ' | b'\t'))
                || (rules.reads_slips && name.starts_with([' ', '\t']) && is_status(name.trim_ascii()))
        }
        _ => true,
    };
    fits.then_some((keyword, name, media_type))
}

impl<'a> Parser<'a> {
    /// Whether a payload has sections, and so text before them is its description and not its body.
    pub(super) fn has_sections(&self, item: &Block) -> bool {
        self.tree.children(item).any(|block| block.role.is_payload_section())
    }

    /// `+ Request name (media type)`, `+ Response 200 (media type)` or `+ Model (media type)`.
    ///
    /// Text among the `following` blocks is its body, which the author did not indent far enough. Without a name of
    /// its own, it has the `default_name`.
    pub(super) fn payload(
        &mut self,
        item: &'a Block,
        following: &mut Cursor<'a>,
        default_name: &'a str,
    ) -> &'a Payload<'a> {
        let tree = self.tree;
        let payload = self.bump.alloc_with(|| Payload {
            block: tree.id_of(item),
            signature_loc: tree.signature_loc(item),
            extent: tree.loc(item),
            ..Payload::default()
        });
        let unrecognized_mark = self.unrecognized.len();
        self.payload_signature(item, payload);
        if payload.name.is_empty() {
            payload.name = default_name;
        }
        if self.rules.implicit_bodies && !self.has_sections(item) {
            self.bare_content(item, following, payload);
        } else {
            self.content_with_sections(item, following, payload);
        }
        payload.unrecognized = self.take_unrecognized(unrecognized_mark);

        let payload = &*payload;
        if self.record.is_on() {
            self.record.section(item.role.kind(), item, tree.line_at(following), Subject::Payload(payload));
        }
        payload
    }

    /// Reads the name and the media type. That is pushed as the first header.
    fn payload_signature(&mut self, item: &Block, payload: &mut Payload<'a>) {
        let (line, loc) = (self.unescape(self.tree.signature(item)), payload.signature_loc);
        let keeps_spaces = self.rules.keeps_payload_spaces;
        let mut parts = split_payload(item.role, line, self.rules);
        if self.rules.reads_slips && (parts.is_none() || item.is_slip) {
            parts = self.corrected_payload(item.role, line, loc);
        } else if self.rules.reads_slips && item.role == Role::Response && parts.is_some_and(|parts| parts.1.len() < 3)
        {
            parts = self.corrected_payload(item.role, line, loc).or(parts);
        }
        if let Some((keyword, name, media_type)) = parts {
            payload.name = if keeps_spaces && item.role == Role::Request {
                name.get(1..).unwrap_or("")
            } else {
                name.trim_ascii()
            };
            payload.media_type = if keeps_spaces { media_type } else { media_type.trim_ascii() };
            self.record.word(Kind::Keyword, item, keyword);
            self.record.word(if item.role == Role::Response { Kind::Status } else { Kind::Name }, item, name);
            self.record.word(Kind::MediaType, item, media_type);
        } else {
            let form =
                if item.role == Role::Request { "Request name (media type)" } else { "Response 200 (media type)" };
            self.report.add(loc, Problem::UnreadablePayload(line, Word(form)));
        }
        if item.role == Role::Response && payload.name.is_empty() && self.rules.checks_payloads {
            self.report.add(loc, Problem::NoStatus);
        } else if item.role == Role::Response && payload.name.ends_with(|last: char| last.is_ascii_alphabetic()) {
            self.report.add(loc, Slip::StatusRange(payload.name));
        }
        if !payload.media_type.is_empty() {
            payload.headers_loc =
                if self.rules.shape.maps_words { self.tree.sources.loc_of(payload.media_type) } else { loc };
            self.check_media_type(payload.media_type, loc);
            self.headers.push(Pair { name: "Content-Type", value: payload.media_type, loc: payload.headers_loc });
        }
    }

    #[cold]
    fn corrected_payload(&self, role: Role, line: &'a str, loc: Loc) -> Option<(&'a str, &'a str, &'a str)> {
        let correction = correct_payload(line)?;
        split_payload(role, correction.apply(self.bump).read, self.rules)?;
        split_payload(role, self.correct(&correction, loc), self.rules)
    }

    /// Where the headers of a payload start on their stack, just after its signature has been read.
    fn headers_mark(&self, payload: &Payload<'a>) -> usize {
        self.headers.len() - usize::from(!payload.media_type.is_empty())
    }

    /// The content of a payload that has no sections: its body, or a reference to a model.
    fn bare_content(&mut self, item: &'a Block, following: &mut Cursor<'a>, payload: &mut Payload<'a>) {
        let mark = self.headers_mark(payload);
        payload.headers = pop_slice(self.bump, &mut self.headers, mark);
        let layout = self.layout(item, Some(following), payload.media_type);
        let reference = self.reference(item, layout.nested);
        if let Some(reference) = &reference {
            self.follow_reference(reference, payload);
        } else if let Some(body) = self.nested_asset(&layout) {
            payload.parts = self.bump.alloc([Part::Body(body)]);
        }
        if self.record.is_on() && reference.is_none() && !layout.is_empty() {
            let first = layout.nested.peek().filter(|_| !item.has_more_lines());
            let end = layout.surplus.peek().map_or(item.end_line, |surplus| surplus.first_line);
            self.record.lines(Kind::Body, first.map_or(item.first_line + 1, |first| first.first_line)..end);
        }
        for block in layout.surplus {
            self.skip_unrecognized(block);
        }
        self.check_body(item.role, payload, reference.is_some());
        self.add_dangling(payload, &layout.dangling, layout.fix);
    }

    fn content_with_sections(&mut self, item: &'a Block, following: &mut Cursor<'a>, payload: &mut Payload<'a>) {
        let tree = self.tree;
        let kind = item.role.kind();
        let opening = if self.rules.trims_descriptions {
            tree.trimmed_lines(item.first_line + 1..item.text_end_line)
        } else {
            tree.unescape(tree.more_lines(item))
        };
        let mut blocks = tree.children(item);
        let prose = blocks.take_run(|block| !block.role.is_section_of(kind, self.rules));
        let reference = self.reference_beside_sections(item, prose);
        if reference.is_none() {
            self.check_prose(prose);
            payload.description = self.item_description(item, opening, prose);
        }
        self.payload_sections(payload, blocks, kind);
        if let Some(reference) = &reference {
            self.join_model(reference, payload);
        } else if !payload.description.is_empty() && payload.body().is_none() {
            self.check_body_as_prose(item, prose);
        }
        self.check_body(item.role, payload, false);
        if self.rules.implicit_bodies {
            let mut dangling = SmallVec::new();
            self.take_dangling(following, &mut dangling);
            if !dangling.is_empty() {
                let fix = self.fix_after_sections(item, &dangling, payload.content_type());
                self.add_dangling(payload, &dangling, fix);
            }
        }
    }

    #[inline]
    fn add_dangling(&self, payload: &mut Payload<'a>, dangling: &[&'a Block], fix: Option<&'a Fix<'a>>) {
        let (Some(first), Some(last)) = (dangling.first(), dangling.last()) else { return };
        self.record.lines(Kind::Body, first.first_line..last.end_line);
        let may_be_words = may_be_prose(payload.content_type());
        let body = self.with_dangling(payload.body(), dangling, fix, may_be_words).map(Part::Body);
        let others = payload.parts.iter().copied().filter(|part| !matches!(part, Part::Body(_)));
        payload.parts = ArenaVec::from_iter_in(others.chain(body), self.bump).into_bump_slice();
    }

    /// Reads the sections that one of this `kind` may have.
    pub(super) fn payload_sections(&mut self, payload: &mut Payload<'a>, mut blocks: Cursor<'a>, kind: Kind) {
        let tree = self.tree;
        let is_request = tree.blocks[payload.block as usize].role == Role::Request;
        let headers_mark = self.headers_mark(payload);
        let mut parts = SmallVec::<[Part<'a>; 4]>::new();
        while let Some(block) = self.next_inside(&mut blocks, |_| false) {
            match block.role {
                role if !role.is_section_of(kind, self.rules) => self.skip_unrecognized(block),
                Role::Headers => {
                    self.headers_section(block, headers_mark);
                    payload.headers_loc = payload.headers_loc.join(tree.loc(block));
                }
                Role::Parameters if is_request => payload.parameters = Some(self.parameters(block, payload.parameters)),
                Role::Parameters => self.ignore(block, Problem::ParametersOutsideRequest),
                _ => {
                    let part = self.part(block, &mut blocks, headers_mark);
                    if self.rules.implicit_bodies
                        && let Some(earlier) = parts.iter().position(|part| role_of(part) == block.role)
                    {
                        self.report.add(tree.loc(block), Problem::RepeatedSection(tree.signature(block)));
                        parts.remove(earlier);
                    }
                    if let Some(part) = part {
                        parts.push(part);
                    }
                }
            }
        }
        payload.parts = self.bump.alloc_slice_copy(&parts);
        payload.headers = pop_slice(self.bump, &mut self.headers, headers_mark);
    }

    /// `+ Attributes`, `+ Body` or `+ Schema`, unless it is empty.
    fn part(&mut self, item: &'a Block, following: &mut Cursor<'a>, headers_mark: usize) -> Option<Part<'a>> {
        if item.role == Role::Attributes {
            return self.attributes_section(item, "", Loc::NONE).map(Part::Attributes);
        }
        let content_type = self.headers[headers_mark..].iter().find(|header| header.is_content_type());
        let asset = self.asset_section(item, following, content_type.map_or("", |header| header.value))?;
        Some(if item.role == Role::Body { Part::Body(asset) } else { Part::Schema(asset) })
    }
}

pub(super) fn role_of(part: &Part<'_>) -> Role {
    match part {
        Part::Attributes(_) => Role::Attributes,
        Part::Body(_) => Role::Body,
        Part::Schema(_) => Role::Schema,
    }
}
