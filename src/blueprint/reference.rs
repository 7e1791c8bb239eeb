//! `[Name][]`: a request or a response that takes its content from a model.
//!
//! The reference must be the first thing in a payload. The payload gets the model's description, headers, parameters,
//! body and schema. Without sections, its own media type counts only if the model has none. Sections add to the model.

use super::Parser;
use super::payload::role_of;
use crate::arena::ArenaVec;
use crate::diagnostic::{Problem, Slip};
use crate::model::{Part, Payload};
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::{Block, Cursor, Role, is_identifier};

pub(super) struct Reference<'a> {
    name: &'a str,
    loc: Loc,
    line: u32,
    /// The blocks of the payload that come after it.
    rest: Cursor<'a>,
}

/// The name in `[Name][]`.
#[inline]
pub(super) fn model_name(text: &str) -> Option<&str> {
    let name = text.trim_ascii().strip_prefix('[')?.strip_suffix("][]")?;
    is_identifier(name).then(|| name.trim_ascii())
}

impl<'a> Parser<'a> {
    /// The reference that the content of a payload starts with.
    #[inline]
    pub(super) fn reference(&self, owner: &Block, mut rest: Cursor<'a>) -> Option<Reference<'a>> {
        let tree = self.tree;
        if owner.has_more_lines() {
            let name = model_name(tree.more_lines(owner))?;
            return Some(Reference { name, loc: tree.signature_loc(owner), line: owner.first_line + 1, rest });
        }
        let first = rest.next_if(|block| block.is_paragraph())?;
        Some(Reference { name: model_name(tree.paragraph(first))?, loc: tree.loc(first), line: first.first_line, rest })
    }

    /// The reference that is all the `prose` before the sections of a payload, if there is such a model.
    #[inline]
    pub(super) fn reference_beside_sections(&self, owner: &Block, prose: Cursor<'a>) -> Option<Reference<'a>> {
        if self.models.is_empty() || owner.role == Role::Model {
            return None;
        }
        self.reference(owner, prose).filter(|found| found.rest.peek().is_none() && self.models.contains_key(found.name))
    }

    /// Gives a payload what its model has, except what it has itself.
    #[cold]
    pub(super) fn join_model(&self, reference: &Reference<'a>, payload: &mut Payload<'a>) {
        let Some(model) = self.models.get(reference.name) else { return };
        if !self.report.has_room(size_of_val(model.headers), reference.loc) {
            return;
        }
        self.record_reference(reference);
        self.report.add(reference.loc, Slip::ReferenceBesideSections(reference.name));
        let own_names = self.bump.alloc_slice_fill_iter(payload.headers.iter().map(|own| own.name));
        own_names.sort_unstable();
        let headers = model.headers.iter().filter(|header| own_names.binary_search(&header.name).is_err());
        let is_missing = |part: &&Part<'a>| payload.parts.iter().all(|own| role_of(own) != role_of(part));
        let parts = model.parts.iter().filter(|part| !matches!(part, Part::Attributes(_))).filter(is_missing);
        payload.parts = ArenaVec::from_iter_in(parts.chain(payload.parts).copied(), self.bump).into_bump_slice();
        payload.headers = ArenaVec::from_iter_in(headers.chain(payload.headers).copied(), self.bump).into_bump_slice();
        payload.description = model.description;
        payload.parameters = payload.parameters.or(model.parameters);
    }

    fn record_reference(&self, Reference { name, line, .. }: &Reference<'a>) {
        self.record.line(Kind::Signature, *line);
        self.record.word_in_line(Kind::ModelName, *line, name, Subject::Symbol(name));
    }

    pub(super) fn follow_reference(&self, reference: &Reference<'a>, payload: &mut Payload<'a>) {
        let Reference { name, loc, rest, .. } = *reference;
        self.record_reference(reference);
        for block in rest {
            self.ignore(block, Problem::TextAfterReference(name));
        }
        let Some(model) = self.models.get(name) else {
            return self.report.add_unknown(loc, Problem::UnknownModel(name), name, self.models.keys().copied());
        };
        let mut headers = ArenaVec::new_in(self.bump);
        if model.header("Content-Type").is_none() {
            headers.extend_from_slice_copy(payload.headers);
        } else if !payload.headers.is_empty() {
            self.report.add(loc, Problem::MediaTypeBesideModel(name));
        }
        payload.headers = if headers.is_empty() {
            model.headers
        } else {
            headers.extend_from_slice_copy(model.headers);
            headers.into_bump_slice()
        };
        let assets = model.parts.iter().copied().filter(|part| !matches!(part, Part::Attributes(_)));
        payload.parts = ArenaVec::from_iter_in(assets, self.bump).into_bump_slice();
        payload.description = model.description;
        payload.parameters = model.parameters;
    }
}
