//! Which type attributes count, and which do not fit their value.

use super::Written;
use crate::arena::ArenaVec;
use crate::diagnostic::{Problem, Word};
use crate::model::{Attribute, Attrs, BaseType, Constraint, Value};
use crate::mson::MsonParser;
use crate::mson::definition::{Definition, Place};

impl<'a> MsonParser<'a> {
    /// The attributes, with at most one of `sample` and `default` on a member.
    pub(super) fn settle_role(&self, written: &Written<'a, '_>) -> Attrs {
        let Definition { attrs, loc, .. } = *written.definition;
        match (written.place, attrs.has(Attrs::DEFAULT), attrs.has(Attrs::SAMPLE)) {
            (Place::Item, true, _) => return attrs.without(Attrs::VALUE_ROLE),
            (Place::Property, true, true) => {
                self.report.add(loc, Problem::DefaultAndSample);
                return attrs.without(Attrs::SAMPLE);
            }
            (Place::Property, false, true) if written.signature.plain_value().is_empty() => {
                self.report.add(loc, Problem::SampleWithoutValue);
            }
            _ => {}
        }
        attrs
    }

    /// Warns of the attributes that do not fit `value`, and returns the list. Only an array's `fixed-type` is removed.
    pub(super) fn fitting_attributes(&self, written: &Written<'a, '_>, value: &mut Value<'a>) -> &'a [Attribute<'a>] {
        let Definition { mut attributes, loc, .. } = *written.definition;
        let base = value.base;
        if base == BaseType::Array && value.attrs.has(Attrs::FIXED_TYPE) {
            self.report.add(loc, Problem::FixedTypeArray);
            value.attrs = value.attrs.without(Attrs::FIXED_TYPE);
            let others = attributes.iter().filter(|it| !matches!(it, Attribute::Flag(Attrs::FIXED_TYPE)));
            attributes = ArenaVec::from_iter_in(others.copied(), self.bump).into_bump_slice();
        }
        let is_unfit = |attribute: &Attribute<'_>| match *attribute {
            Attribute::Flag(Attrs::FIXED_TYPE) => base != BaseType::Object,
            Attribute::Flag(flag) => flag.has(Attrs::PRESENCE) && written.place != Place::Property,
            Attribute::Constraint(constraint, _) => !base.is_primitive() && constraint.keyword(base).is_none(),
        };
        if attributes.iter().any(is_unfit) {
            self.report.add(loc, Problem::UnfitAttributes(Word(base.name())));
        }
        for attribute in attributes {
            let (constraint, needed) = match attribute {
                Attribute::Constraint(it @ (Constraint::Pattern | Constraint::Format), _) => (it, BaseType::String),
                Attribute::Constraint(it @ (Constraint::Minimum | Constraint::Maximum), _) => (it, BaseType::Number),
                _ => continue,
            };
            if !value.is_typed || base != needed {
                self.report.add(loc, Problem::UnfitConstraint(Word(constraint.element_name()), Word(needed.name())));
            }
        }
        attributes
    }
}
