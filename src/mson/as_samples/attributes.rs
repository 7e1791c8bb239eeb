//! Which type attributes a value can have.

use super::Written;
use crate::arena::ArenaVec;
use crate::diagnostic::{Problem, Word};
use crate::model::{Attribute, Attrs, BaseType, Constraint, Value};
use crate::mson::MsonParser;
use crate::mson::definition::Place;

/// Whether an attribute says anything about a value of this type in this place.
fn has_meaning(attribute: Attribute<'_>, base: BaseType, place: Place) -> bool {
    match attribute {
        Attribute::Flag(Attrs::REQUIRED | Attrs::OPTIONAL) => place == Place::Property,
        // On an array it is needless, which is another problem.
        Attribute::Flag(Attrs::FIXED_TYPE) => matches!(base, BaseType::Object | BaseType::Array),
        Attribute::Flag(_) => true,
        Attribute::Constraint(constraint, _) => base.is_primitive() || constraint.keyword(base).is_some(),
    }
}

/// The type that the author must give in so many words to use a constraint. Lengths go with several.
fn needed_type(constraint: Constraint) -> Option<BaseType> {
    match constraint {
        Constraint::Pattern | Constraint::Format => Some(BaseType::String),
        Constraint::Minimum | Constraint::Maximum => Some(BaseType::Number),
        Constraint::MinLength | Constraint::MaxLength => None,
    }
}

impl<'a> MsonParser<'a> {
    /// The attributes, once it is settled whether the inline text is a `sample` or a `default`.
    ///
    /// Of a property that claims both, it is the default. An item has no default, and then no sample either.
    pub(super) fn settle_role(&self, written: &Written<'a, '_>) -> Attrs {
        let (attrs, loc) = (written.definition.attrs, written.definition.loc);
        match (written.place, attrs.only(Attrs::VALUE_ROLE)) {
            (Place::Item, Attrs::DEFAULT | Attrs::VALUE_ROLE) => attrs.without(Attrs::VALUE_ROLE),
            (Place::Property, Attrs::VALUE_ROLE) => {
                self.report.add(loc, Problem::DefaultAndSample);
                attrs.without(Attrs::SAMPLE)
            }
            (Place::Property, Attrs::SAMPLE) if written.signature.plain_value().is_empty() => {
                self.report.add(loc, Problem::SampleWithoutValue);
                attrs
            }
            _ => attrs,
        }
    }

    /// Warns of the attributes that do not fit. They all stay, but for `fixed-type` on an array.
    pub(super) fn fitting_attributes(&self, written: &Written<'a, '_>, value: &mut Value<'a>) -> &'a [Attribute<'a>] {
        let (base, loc, attributes) = (value.base, written.definition.loc, written.definition.attributes);
        let is_needless = base == BaseType::Array && value.attrs.has(Attrs::FIXED_TYPE);
        if is_needless {
            self.report.add(loc, Problem::FixedTypeArray);
        }
        if attributes.iter().any(|attribute| !has_meaning(*attribute, base, written.place)) {
            self.report.add(loc, Problem::UnfitAttributes(Word(base.name())));
        }
        for attribute in attributes {
            if let Attribute::Constraint(constraint, _) = *attribute
                && let Some(needed) = needed_type(constraint)
                && !(value.is_typed && base == needed)
            {
                self.report.add(loc, Problem::UnfitConstraint(Word(constraint.element_name()), Word(needed.name())));
            }
        }
        if !is_needless {
            return attributes;
        }
        value.attrs = value.attrs.without(Attrs::FIXED_TYPE);
        let others = attributes.iter().filter(|attribute| !matches!(attribute, Attribute::Flag(Attrs::FIXED_TYPE)));
        ArenaVec::from_iter_in(others.copied(), self.bump).into_bump_slice()
    }
}
