//! From a value where it stands to what it allows and what it shows.

use super::{Array, Item, Limited, Object, Resolver};
use crate::json::Json;
use crate::model::{Attrs, BaseType, Constraint, Entry, TypeId, Value};

/// The attributes that shape a value, as opposed to its presence or the role of its inline text.
const SHAPING: Attrs = Attrs::CLOSED.with(Attrs::NULLABLE);

/// A value where it stands.
#[derive(Clone, Copy)]
pub(crate) struct Use<'a> {
    pub value: &'a Value<'a>,
    place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// The value takes just these attributes from outside.
    Under(Attrs),
    InFixedObject,
    InFixedArray,
}

impl<'a> Use<'a> {
    /// A value that takes nothing from what is around it.
    pub fn of(value: &'a Value<'a>) -> Self {
        Self::under(value, Attrs::NONE)
    }

    pub(super) fn under(value: &'a Value<'a>, attrs: Attrs) -> Self {
        Self { value, place: Place::Under(attrs) }
    }

    pub(super) fn property(value: &'a Value<'a>, object: Attrs) -> Self {
        if object.has(Attrs::FIXED) { Self { value, place: Place::InFixedObject } } else { Self::of(value) }
    }

    pub(super) fn item(value: &'a Value<'a>, array: Attrs) -> Self {
        if array.has(Attrs::FIXED) { Self { value, place: Place::InFixedArray } } else { Self::of(value) }
    }

    /// Whether no attribute, its own or from outside, makes it `fixed` or `fixed-type`.
    #[inline]
    pub fn adds_no_rigour(self) -> bool {
        self.place == Place::Under(Attrs::NONE) && !self.value.attrs.has(Attrs::CLOSED)
    }

    /// The primitive type of a use that allows just any value of that, as most do. It needs no resolving.
    #[inline]
    pub fn plain_type(self) -> Option<BaseType> {
        let value = self.value;
        let is_plain = value.named.is_none() && value.base.is_primitive() && !value.is_any;
        let is_free = self.place == Place::Under(Attrs::NONE) && !value.attrs.has(SHAPING);
        (is_plain && is_free && value.more.attributes.is_empty()).then_some(value.base)
    }

    /// Whether a `fixed` container fixes this member, which is `flat` with all that it inherits. It does if the member
    /// states something: `+ a (string)` is still any string.
    fn is_fixed_by_container(self, flat: &Value<'_>) -> bool {
        let (mut held, mut is_item) = (flat, self.place == Place::InFixedArray);
        while let (BaseType::Enum, Some(member)) = (held.base, held.more.selected) {
            (held, is_item) = (member, false);
        }
        match held.base {
            BaseType::Object => !is_item || !held.entries.is_empty(),
            BaseType::Enum => held.more.default.is_some(),
            _ => states_value(held),
        }
    }
}

/// A resolved use. [`Resolver::shape`] says what it allows, besides null and its validation attributes.
#[derive(Clone, Copy)]
pub(crate) struct Type<'a> {
    pub(super) flat: &'a Value<'a>,
    pub(super) attrs: Attrs,
    /// The named type that it is, or adds to.
    pub named: Option<TypeId>,
}

/// Is the same for the uses of a named type that mean the same.
pub(crate) type Key = (usize, Attrs);

#[derive(Clone, Copy)]
pub(crate) enum Shape<'a> {
    Any,
    /// What the schema of this type under Schema Structures allows.
    Authored(TypeId),
    /// A `fixed` primitive value. Where inline values are samples, its first sample is allowed too.
    Constants(&'a [Json<'a>]),
    Primitive,
    Object(&'a Object<'a>),
    Array(&'a Array<'a>),
    /// What any of its members allows, or anything if it has none. No member leads back to it.
    Enum(&'a [Item<'a>]),
}

/// What the body of a type shows.
pub(crate) enum Sample<'a> {
    /// It has no value, no members, no sample and no default.
    Nothing,
    Literal(Json<'a>),
    /// Its sample or its default, or the member that an enum holds.
    Other(Use<'a>),
    Members,
    /// A sample or a default that says more than the members do. It was read with no regard to them.
    BesideMembers(Use<'a>),
}

impl<'a> Type<'a> {
    pub fn key(self) -> Key {
        (std::ptr::from_ref(self.flat).addr(), self.attrs)
    }

    pub fn base(self) -> BaseType {
        self.flat.base
    }

    /// Whether it is `fixed` or `fixed-type`.
    pub fn is_rigid(self) -> bool {
        self.attrs.has(Attrs::CLOSED)
    }

    pub fn is_wildcard(self) -> bool {
        is_wildcard(self.flat)
    }

    /// Whether its numbers are declared as integers, and it states no other one.
    pub fn is_integer(self) -> bool {
        let flat = self.flat;
        let items = flat.entries.iter().filter_map(|entry| entry.as_item());
        let stated = items.chain(flat.more.samples.iter().copied()).chain(flat.more.default).chain([flat]);
        let is_whole = |literal| super::number(literal).is_some_and(|number| number.fract() == 0.0);
        flat.is_integer && stated.filter_map(|value| value.literal).all(is_whole)
    }

    pub fn is_nullable(self) -> bool {
        self.attrs.has(Attrs::NULLABLE)
    }

    /// Whether its type is undefined, or the variable of a generic one. It could then be anything.
    pub fn is_undefined(self) -> bool {
        let flat = self.flat;
        let is_foreign = flat.base == BaseType::Object && flat.named.is_none() && flat.type_name != "object";
        is_foreign && self.named.is_none() && flat.entries.iter().all(|entry| entry.as_item().is_some())
    }

    /// Whether `fixed` and `fixed-type` do the same to its members as they do to those of `other`.
    pub fn is_as_rigid_as(self, other: Self) -> bool {
        let rigour = |own: Self| match own.base() {
            BaseType::Object if !own.attrs.has(Attrs::FIXED) => own.attrs.only(Attrs::CLOSED),
            BaseType::Array if own.attrs.has(Attrs::FIXED) || own.flat.entries.is_empty() => {
                own.attrs.only(Attrs::CLOSED)
            }
            _ => own.attrs.only(Attrs::FIXED),
        };
        rigour(self) == rigour(other)
    }

    /// Its validation attributes, the furthest first. Of those of one kind, the last counts.
    pub fn constraints(self) -> impl Iterator<Item = (Constraint, Json<'a>)> + use<'a> {
        self.flat.constraints()
    }

    pub fn limit(self, wanted: Constraint) -> Option<Json<'a>> {
        self.constraints().filter(|(constraint, _)| *constraint == wanted).map(|(_, limit)| limit).last()
    }

    /// How many characters or items a value must have.
    pub fn least_length(self) -> usize {
        self.limit(Constraint::MinLength).and_then(super::number).map_or(0, |least| least as u32 as usize)
    }

    /// Its content, else its first sample, else its default.
    #[inline]
    pub fn sample(self) -> Sample<'a> {
        let flat = self.flat;
        let sample = flat.more.samples.first().copied().or(flat.more.default);
        match (flat.base, sample) {
            (_, None) if !flat.has_content() => Sample::Nothing,
            (_, Some(sample)) if !flat.has_content() => Sample::Other(Use::under(sample, self.attrs)),
            (BaseType::Array | BaseType::Object, Some(sample)) if says_less_than_a_sample(flat) => {
                Sample::BesideMembers(Use::of(sample))
            }
            (BaseType::Array | BaseType::Object, _) => Sample::Members,
            _ => match flat.more.selected {
                Some(held) => Sample::Other(Use::under(held, self.attrs.only(Attrs::FIXED))),
                None => flat.literal.map_or(Sample::Nothing, Sample::Literal),
            },
        }
    }
}

impl<'a> Resolver<'a, '_> {
    #[inline]
    pub fn resolve(&mut self, used: Use<'a>) -> Limited<Type<'a>> {
        let flat = self.flatten(used.value)?;
        let from_outside = match used.place {
            Place::Under(attrs) => attrs,
            _ if used.is_fixed_by_container(flat) => Attrs::FIXED,
            _ => Attrs::NONE,
        };
        let attrs = from_outside.with(flat.attrs).with(used.value.attrs).only(SHAPING);
        Ok(Type { flat, attrs, named: used.value.named })
    }

    /// A named type by itself.
    pub fn named(&mut self, id: TypeId) -> Limited<Type<'a>> {
        let flat = self.flatten_type(id)?;
        Ok(Type { flat, attrs: flat.attrs.only(SHAPING), named: Some(id) })
    }

    #[inline]
    pub fn shape(&mut self, of: Type<'a>) -> Limited<Shape<'a>> {
        let flat = of.flat;
        if let Some(id) = of.named.filter(|id| self.types[*id].json.is_some() && flat.entries.is_empty()) {
            return Ok(Shape::Authored(id));
        }
        if flat.base != BaseType::Enum
            && of.attrs.has(Attrs::FIXED)
            && let Some(constants) = self.constants(flat)
        {
            return Ok(Shape::Constants(constants));
        }
        if flat.base != BaseType::Enum && is_wildcard(flat) {
            return Ok(Shape::Any);
        }
        if flat.base.is_primitive() {
            return Ok(Shape::Primitive);
        }
        match self.shapes.get(&of.key()) {
            Some(known) => Ok(*known),
            None => self.new_shape(of),
        }
    }

    #[inline(never)]
    fn new_shape(&mut self, of: Type<'a>) -> Limited<Shape<'a>> {
        let flat = of.flat;
        if of.named.is_some() {
            self.spend(flat.entries.len())?;
        }
        let shape = match flat.base {
            BaseType::Array => Shape::Array(self.array(of)?),
            BaseType::Enum => Shape::Enum(self.alternatives(of)?),
            _ => Shape::Object(self.object(of)?),
        };
        self.shapes.insert(of.key(), shape);
        Ok(shape)
    }

    fn constants(&self, flat: &'a Value<'a>) -> Option<&'a [Json<'a>]> {
        let literal = flat.literal.as_ref()?;
        if !self.has_inline_samples {
            return Some(std::slice::from_ref(literal));
        }
        // The body shows the first sample, which is not the whole of a value that has a comma.
        let shown = flat.shown_samples(false).first().copied().or(flat.more.default);
        match shown.and_then(|sample| sample.literal).filter(|shown| shown != literal) {
            _ if flat.attrs.has(Attrs::SAMPLE) || !flat.base.is_primitive() => None,
            Some(shown) => Some(self.bump.alloc([*literal, shown])),
            None => Some(std::slice::from_ref(literal)),
        }
    }
}

/// Whether a value has content, a sample or a default.
pub(crate) fn states_value(value: &Value<'_>) -> bool {
    value.has_content() || !value.more.samples.is_empty() || value.more.default.is_some()
}

/// Whether a value has a sample or a default, and no members of its own to hold that against.
pub(super) fn has_only_samples(flat: &Value<'_>) -> bool {
    flat.entries.is_empty() && flat.literal.is_none() && states_value(flat)
}

/// Whether a property of an object states no value, or no item of an array does.
pub(super) fn says_less_than_a_sample(flat: &Value<'_>) -> bool {
    let is_only_a_type = |entry: &Entry<'_>| match entry {
        Entry::Property(property) => !states_value(&property.value),
        Entry::Item(item) => !states_value(item),
        Entry::Mixin(_) | Entry::OneOf(_) => false,
    };
    let mut entries = flat.entries.iter();
    if flat.base == BaseType::Object { entries.any(is_only_a_type) } else { entries.all(is_only_a_type) }
}

/// Whether a value may be of any type (MSON 3.5.2.2). Members make it an object or an array.
pub(super) fn is_wildcard(flat: &Value<'_>) -> bool {
    flat.is_any && flat.entries.is_empty()
}

/// Whether a value adds nothing to its type but attributes and a description.
pub(crate) fn is_bare(value: &Value<'_>) -> bool {
    value.literal.is_none()
        && value.entries.is_empty()
        && value.more.samples.is_empty()
        && value.more.default.is_none()
        && value.constraints().next().is_none()
}
