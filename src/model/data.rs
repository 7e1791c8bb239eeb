//! What MSON describes, before any named type is expanded.

use crate::json::Json;
use crate::source::Loc;
pub(crate) use crate::vocabulary::{Attrs, Constraint};

/// An index into the table of named types.
pub(crate) type TypeId = u32;

/// The type that a value has in the end, whatever named types lie between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BaseType {
    /// `true` or `false`.
    Boolean,
    /// A number.
    Number,
    /// Text.
    String,
    /// The content of a file, which is a string in JSON. One of Crafter's extensions.
    File,
    /// A list of items.
    Array,
    /// One of its members.
    Enum,
    /// A set of properties.
    Object,
}

impl BaseType {
    /// All but the extension `file`.
    pub(crate) const OF_MSON: [Self; 6] =
        [Self::String, Self::Number, Self::Boolean, Self::Object, Self::Array, Self::Enum];

    /// The name that MSON gives the type, such as `string`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Boolean => "boolean",
            Self::Number => "number",
            Self::String => "string",
            Self::File => "file",
            Self::Array => "array",
            Self::Enum => "enum",
            Self::Object => "object",
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Some(match name {
            "boolean" => Self::Boolean,
            "number" => Self::Number,
            "string" => Self::String,
            "file" => Self::File,
            "array" => Self::Array,
            "enum" => Self::Enum,
            "object" => Self::Object,
            _ => return None,
        })
    }

    pub(crate) fn is_primitive(self) -> bool {
        !matches!(self, Self::Array | Self::Enum | Self::Object)
    }

    /// Whether the type's members are values, and not properties.
    pub(crate) fn has_items(self) -> bool {
        matches!(self, Self::Array | Self::Enum)
    }
}

impl Constraint {
    /// Its keyword in the JSON Schema of a `base`, if it applies to that.
    pub fn keyword(self, base: BaseType) -> Option<&'static str> {
        match (self, base) {
            (Self::MinLength, BaseType::Array) => Some("minItems"),
            (Self::MaxLength, BaseType::Array) => Some("maxItems"),
            (Self::Minimum | Self::Maximum, _) => (base == BaseType::Number).then(|| self.element_name()),
            (_, BaseType::String | BaseType::File) => Some(self.element_name()),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Attribute<'a> {
    Flag(Attrs),
    Constraint(Constraint, Json<'a>),
}

/// Text that was put together from the input, and where from. Empty if there is none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Prose<'a> {
    pub text: &'a str,
    pub loc: Loc,
}

impl Prose<'_> {
    pub const NONE: Self = Self { text: "", loc: Loc::NONE };

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Value<'a> {
    pub base: BaseType,
    /// The attributes of a property stand on the property, and here too.
    pub attrs: Attrs,
    /// Whether the author gave a type.
    pub is_typed: bool,
    /// Whether anything is nested in the value, even if nothing came of it.
    pub has_list: bool,
    /// Whether its type is written as `*`. It still has a base type, for its element and its sample.
    pub is_any: bool,
    /// Whether it is a member of an enum only because a sample or a default names it.
    pub is_from_sample: bool,
    /// Whether it is nullable and its value is written as `null`.
    pub is_null: bool,
    /// Whether it is a number, or a list of numbers, whose type is written as an integer.
    pub is_integer: bool,
    pub named: Option<TypeId>,
    /// The named type or the base type.
    pub type_name: &'a str,
    pub literal: Option<Json<'a>>,
    /// Properties, items, or the members of an enum.
    pub entries: &'a [Entry<'a>],
    pub more: &'a More<'a>,
    pub loc: Loc,
}

impl<'a> Value<'a> {
    pub fn of(base: BaseType) -> Self {
        Self {
            base,
            attrs: Attrs::NONE,
            is_typed: true,
            has_list: false,
            is_any: false,
            is_from_sample: false,
            is_null: false,
            is_integer: false,
            named: None,
            type_name: base.name(),
            literal: None,
            entries: &[],
            more: &More::NONE,
            loc: Loc::NONE,
        }
    }

    pub fn constraints(&self) -> impl Iterator<Item = (Constraint, Json<'a>)> + use<'a> {
        self.more.attributes.iter().filter_map(|attribute| match attribute {
            Attribute::Constraint(constraint, value) => Some((*constraint, *value)),
            Attribute::Flag(_) => None,
        })
    }

    /// The samples of an enum that come from its Sample sections.
    pub fn section_samples(&self) -> &'a [&'a Self] {
        &self.more.samples[self.more.samples.len() - self.more.section_samples..]
    }

    /// Where inline values are samples: the other samples, unless the value is a default or `is_fixed`.
    pub fn shown_samples(&self, is_fixed: bool) -> &'a [&'a Self] {
        let has_other_content =
            (self.base == BaseType::Object && self.has_list) || self.attrs.has(Attrs::DEFAULT) || is_fixed;
        let samples = &self.more.samples[..self.more.samples.len() - self.more.section_samples];
        if self.attrs.has(Attrs::SAMPLE) || !has_other_content { samples } else { &[] }
    }

    /// Where inline values are samples: the inline value, if it is not shown as a sample or a default.
    pub fn shown_literal(&self, is_fixed: bool) -> Option<Json<'a>> {
        let is_shown_otherwise = !self.shown_samples(is_fixed).is_empty() || self.more.default.is_some();
        self.literal.filter(|_| !(is_shown_otherwise || (self.is_typed && self.base == BaseType::Object)))
    }

    /// Whether the value has content of its own.
    pub fn has_content(&self) -> bool {
        match self.base {
            BaseType::Enum => self.more.selected.is_some(),
            _ => self.literal.is_some() || !self.entries.is_empty(),
        }
    }
}

/// What most values do not have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct More<'a> {
    pub description: Prose<'a>,
    /// The types in brackets, as in `array[string]`.
    pub item_types: &'a [Value<'a>],
    pub samples: &'a [&'a Value<'a>],
    /// How many of the `samples` of an enum, at their end, come from its Sample sections.
    pub section_samples: usize,
    pub default: Option<&'a Value<'a>>,
    /// The member that an enum holds.
    pub selected: Option<&'a Value<'a>>,
    /// The validation attributes and, where their order is kept, the others.
    pub attributes: &'a [Attribute<'a>],
    pub unrecognized: &'a [Loc],
}

impl<'a> More<'a> {
    pub const NONE: Self = Self {
        description: Prose::NONE,
        item_types: &[],
        samples: &[],
        section_samples: 0,
        default: None,
        selected: None,
        attributes: &[],
        unrecognized: &[],
    };

    #[inline]
    pub fn is_empty(&self) -> bool {
        let lengths = self.item_types.len() | self.samples.len() | self.attributes.len() | self.unrecognized.len();
        lengths == 0 && self.description.is_empty() && self.default.is_none() && self.selected.is_none()
    }

    #[inline]
    pub fn store(self, bump: &'a bumpalo::Bump) -> &'a Self {
        if self.is_empty() { &Self::NONE } else { bump.alloc(self) }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Entry<'a> {
    Property(&'a Property<'a>),
    Item(&'a Value<'a>),
    Mixin(&'a Mixin<'a>),
    OneOf(&'a OneOf<'a>),
}

impl<'a> Entry<'a> {
    pub fn loc(self) -> Loc {
        match self {
            Self::Property(property) => property.loc,
            Self::Item(value) => value.loc,
            Self::Mixin(mixin) => mixin.loc,
            Self::OneOf(one_of) => one_of.loc,
        }
    }

    pub fn as_item(self) -> Option<&'a Value<'a>> {
        if let Self::Item(value) = self { Some(value) } else { None }
    }

    pub fn property_name(self) -> Option<&'a str> {
        if let Self::Property(property) = self { Some(property.name) } else { None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Property<'a> {
    pub name: &'a str,
    /// The type of the key, if the name is only a sample of it.
    pub variable_type: Option<&'a str>,
    pub description: Prose<'a>,
    pub value: Value<'a>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mixin<'a> {
    pub name: &'a str,
    pub named: Option<TypeId>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct OneOf<'a> {
    pub choices: &'a [Choice<'a>],
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice<'a> {
    pub entries: &'a [Entry<'a>],
    pub description: &'a str,
    pub loc: Loc,
}
