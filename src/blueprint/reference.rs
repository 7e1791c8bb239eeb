//! `[Name][]` in a request or a response, which stands for the content of a model.

use super::Parser;
use super::payload::role_of;
use crate::arena::{ArenaVec, set_for};
use crate::diagnostic::{Problem, Slip};
use crate::model::{ModelReference, Pair, Part, Payload};
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::{Block, Cursor, Role, is_identifier};

pub(super) struct Reference<'a> {
    name: &'a str,
    line: u32,
    loc: Loc,
    /// The content after it.
    rest: Cursor<'a>,
}

/// The name of the model, if all of `text` is a reference.
pub(super) fn model_name(text: &str) -> Option<&str> {
    let name = text.trim_ascii().strip_prefix('[')?.strip_suffix("][]")?;
    is_identifier(name).then(|| name.trim_ascii())
}

impl<'a> Parser<'a> {
    /// The reference that a payload starts with: the lines straight under its first, or else its first paragraph.
    #[inline]
    pub(super) fn reference(&self, owner: &Block, mut rest: Cursor<'a>) -> Option<Reference<'a>> {
        let tree = self.tree;
        if owner.has_more_lines() {
            let name = model_name(tree.more_lines(owner))?;
            return Some(Reference { name, line: owner.first_line + 1, loc: tree.signature_loc(owner), rest });
        }
        let first = rest.next_if(Block::is_paragraph)?;
        Some(Reference { name: model_name(tree.paragraph(first))?, line: first.first_line, loc: tree.loc(first), rest })
    }

    /// Before sections, a reference is a description unless it stands alone and its model exists.
    #[inline]
    pub(super) fn reference_beside_sections(&self, owner: &Block, prose: Cursor<'a>) -> Option<Reference<'a>> {
        if self.models.is_empty() || owner.role == Role::Model {
            return None;
        }
        self.reference(owner, prose).filter(|it| it.rest.peek().is_none() && self.models.contains_key(it.name))
    }

    /// Gives a payload without sections the content of the model. Its own media type counts if the model has none.
    pub(super) fn follow_reference(&self, reference: &Reference<'a>, payload: &mut Payload<'a>) {
        let Reference { name, loc, rest, .. } = *reference;
        for block in rest {
            self.ignore(block, Problem::TextAfterReference(name));
        }
        let Some(model) = self.take_from_model(reference, payload) else {
            return self.report.add_unknown(loc, Problem::UnknownModel(name), name, self.models.keys().copied());
        };
        if payload.headers.is_empty() {
            payload.headers = model.headers;
        } else if model.header("Content-Type").is_some() {
            self.report.add(loc, Problem::MediaTypeBesideModel(name));
            payload.headers = model.headers;
        } else if self.report.has_room(size_of_val(model.headers), loc) {
            payload.headers = self.headers_of(payload.headers.iter().chain(model.headers));
        }
    }

    /// Gives a payload with sections what the model has and it lacks.
    pub(super) fn join_model(&self, reference: &Reference<'a>, payload: &mut Payload<'a>) {
        self.report.add(reference.loc, Slip::ReferenceBesideSections(reference.name));
        if let Some(model) = self.take_from_model(reference, payload)
            && self.report.has_room(size_of_val(model.headers), reference.loc)
        {
            let mut own = set_for(payload.headers.len(), self.bump);
            own.extend(payload.headers.iter().map(|header| header.name));
            let others = model.headers.iter().filter(|header| !own.contains(header.name));
            payload.headers = self.headers_of(others.chain(payload.headers));
        }
    }

    /// Marks the reference, and fills in the model's description, parameters, Body and Schema. Returns the model.
    fn take_from_model(&self, reference: &Reference<'a>, payload: &mut Payload<'a>) -> Option<&'a Payload<'a>> {
        let Reference { name, line, .. } = *reference;
        if self.record.is_on() {
            self.record.line(Kind::Signature, line);
            self.record.word_in_line(Kind::ModelName, line, name, Subject::Symbol(name));
        }
        let (model, written) = (self.models.get(name).copied(), self.tree.line(line));
        let loc = Loc { start: written.text, end: written.end, margin: 0 };
        payload.reference = Some(self.bump.alloc(ModelReference { name, loc, model }));
        let (model, own) = (model?, payload.parts);
        let is_taken = |part: &&Part<'a>| {
            role_of(part) != Role::Attributes && own.iter().all(|other| role_of(other) != role_of(part))
        };
        let parts = model.parts.iter().filter(is_taken).chain(own);
        payload.parts = ArenaVec::from_iter_in(parts.copied(), self.bump).into_bump_slice();
        payload.description = model.description;
        payload.parameters = payload.parameters.or(model.parameters);
        Some(model)
    }

    fn headers_of(&self, headers: impl Iterator<Item = &'a Pair<'a>>) -> &'a [Pair<'a>] {
        ArenaVec::from_iter_in(headers.copied(), self.bump).into_bump_slice()
    }
}
