//! `[Name][]`: a request or a response that takes its content from a model.
//!
//! The reference must be the first thing in a payload that has no sections. The payload gets the model's description,
//! headers, parameters, body and schema. Its own media type counts only if the model has none.

use super::asset::Layout;
use super::{Parser, Part, Payload};
use crate::arena::ArenaVec;
use crate::diagnostic::Problem;
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::{Cursor, is_identifier};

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
    pub(super) fn reference(&self, layout: &Layout<'a>) -> Option<Reference<'a>> {
        let (tree, owner) = (self.tree, layout.owner);
        let mut rest = layout.nested;
        if owner.has_more_lines() {
            let name = model_name(tree.more_lines(owner))?;
            return Some(Reference { name, loc: tree.signature_loc(owner), line: owner.first_line + 1, rest });
        }
        let first = rest.next_if(|block| block.is_paragraph())?;
        Some(Reference { name: model_name(tree.paragraph(first))?, loc: tree.loc(first), line: first.first_line, rest })
    }

    pub(super) fn follow_reference(&self, reference: &Reference<'a>, payload: &mut Payload<'a>) {
        let Reference { name, loc, line, rest } = *reference;
        self.record.line(Kind::Signature, line);
        self.record.word_in_line(Kind::ModelName, line, name, Subject::Symbol(name));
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
