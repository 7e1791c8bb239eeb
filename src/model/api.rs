//! The sections of an API.

use std::cell::Cell;

use super::{Prose, TypeId, Value};
use crate::json::Json;
use crate::source::Loc;
use crate::syntax::{BlockId, Heading, Text};

/// What every section that opens with a heading has.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame<'a> {
    pub heading: &'a Heading<'a>,
    pub heading_loc: Loc,
    /// The heading and all under it.
    pub extent: Loc,
    pub description: Prose<'a>,
    pub unrecognized: &'a [Loc],
}

#[derive(Debug, Default)]
pub(crate) struct Api<'a> {
    pub frame: Frame<'a>,
    pub metadata: &'a [Pair<'a>],
    /// Whether there is any Attributes section, and so anything to generate.
    pub has_attributes: bool,
    pub sections: &'a [Section<'a>],
}

/// A line of metadata, or a header.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub loc: Loc,
}

impl Pair<'_> {
    pub fn is_content_type(&self) -> bool {
        self.name == "Content-Type"
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Section<'a> {
    Category(&'a Category<'a>),
    Resource(&'a Resource<'a>),
    Message(&'a Message<'a>),
    Structure(&'a Structure<'a>),
    SchemaType(&'a Message<'a>),
    Prototype(&'a Prototype<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CategoryKind {
    Group,
    SubGroup,
    DataStructures,
    SchemaStructures,
    Prototypes,
}

#[derive(Debug)]
pub(crate) struct Category<'a> {
    pub kind: CategoryKind,
    pub frame: Frame<'a>,
    pub sections: &'a [Section<'a>],
}

/// A named type, or an Attributes section.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Structure<'a> {
    /// Empty for Attributes that define no type.
    pub name: &'a str,
    pub name_loc: Loc,
    pub id: Option<TypeId>,
    pub value: &'a Value<'a>,
    pub extent: Loc,
}

#[derive(Debug)]
pub(crate) struct Resource<'a> {
    pub frame: Frame<'a>,
    pub parameters: Option<&'a Parameters<'a>>,
    pub attributes: Option<&'a Structure<'a>>,
    pub model: Option<&'a Payload<'a>>,
    pub actions: &'a [&'a Action<'a>],
}

#[derive(Debug)]
pub(crate) struct Action<'a> {
    /// Its `uri` is empty if the action has that of its resource.
    pub frame: Frame<'a>,
    pub relation: Prose<'a>,
    pub parameters: Option<&'a Parameters<'a>>,
    pub attributes: Option<&'a Structure<'a>>,
    pub examples: &'a [Example<'a>],
}

/// Requests, and the responses that each of them can get.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Example<'a> {
    pub requests: &'a [&'a Payload<'a>],
    pub responses: &'a [&'a Payload<'a>],
}

/// A message, or a type under Schema Structures.
#[derive(Debug)]
pub(crate) struct Message<'a> {
    pub frame: Frame<'a>,
    pub payload: Payload<'a>,
}

#[derive(Debug)]
pub(crate) struct Prototype<'a> {
    pub frame: Frame<'a>,
    pub responses: &'a [&'a Payload<'a>],
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parameters<'a> {
    pub list: &'a [&'a Parameter<'a>],
    pub extent: Loc,
    pub unrecognized: &'a [Loc],
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parameter<'a> {
    pub name: &'a str,
    /// In Drafter's shape, `enum[number]` has become `number`.
    pub type_name: &'a str,
    /// `required`, `optional` and other type attributes, as written.
    pub flags: &'a [&'a str],
    pub is_optional: bool,
    pub is_enum: bool,
    pub example: Prose<'a>,
    pub default: Option<&'a Value<'a>>,
    pub members: Option<&'a [ParameterMember<'a>]>,
    pub description: Prose<'a>,
    /// Where problems with the parameter are reported.
    pub loc: Loc,
    pub unrecognized: &'a [Loc],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ParameterMember<'a> {
    pub value: &'a str,
    pub description: &'a str,
    pub loc: Loc,
}

/// A request, a response, a model, or the content of a message.
#[derive(Clone, Debug, Default)]
pub(crate) struct Payload<'a> {
    /// The item, or the heading of a message.
    pub block: BlockId,
    /// The name of a request or a model, or the status code of a response. Empty if the author gave none.
    pub name: &'a str,
    pub signature_loc: Loc,
    pub extent: Loc,
    pub description: Prose<'a>,
    /// What the signature has in parentheses.
    pub media_type: &'a str,
    /// The media type comes first, as `Content-Type`.
    pub headers: &'a [Pair<'a>],
    /// Where the headers stand, even if none of them could be read.
    pub headers_loc: Loc,
    pub parameters: Option<&'a Parameters<'a>>,
    pub parts: &'a [Part<'a>],
    pub reference: Option<&'a ModelReference<'a>>,
    pub unrecognized: &'a [Loc],
    /// An index into the document's generated assets. It is filled in last, once every named type has been read.
    pub generated: Cell<Option<u32>>,
}

/// `[Name][]` in a payload.
#[derive(Debug)]
pub(crate) struct ModelReference<'a> {
    pub name: &'a str,
    pub loc: Loc,
    pub model: Option<&'a Payload<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Part<'a> {
    Attributes(&'a Structure<'a>),
    Body(Asset<'a>),
    Schema(Asset<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Asset<'a> {
    pub text: Text<'a>,
    pub loc: Loc,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Generated<'a> {
    pub body: Option<Json<'a>>,
    /// The body with all the choices of each One Of, if it has any.
    pub template: Option<Json<'a>>,
    pub schema: Option<Json<'a>>,
}

impl<'a> Payload<'a> {
    pub fn attributes(&self) -> Option<&'a Structure<'a>> {
        self.parts.iter().find_map(|part| if let Part::Attributes(structure) = part { Some(*structure) } else { None })
    }

    pub fn body(&self) -> Option<Asset<'a>> {
        self.parts.iter().find_map(|part| if let Part::Body(asset) = part { Some(*asset) } else { None })
    }

    pub fn schema(&self) -> Option<Asset<'a>> {
        self.parts.iter().find_map(|part| if let Part::Schema(asset) = part { Some(*asset) } else { None })
    }

    #[inline]
    pub fn header(&self, name: &str) -> Option<&'a str> {
        self.headers.iter().find(|header| header.name == name).map(|header| header.value)
    }

    pub fn content_type(&self) -> &'a str {
        self.header("Content-Type").unwrap_or_default()
    }

    /// The status code of a response.
    pub fn status(&self) -> &'a str {
        if self.name.is_empty() { "200" } else { self.name }
    }
}

impl<'a> Example<'a> {
    /// Each request with each response. One side is missing only if the example has none of that side.
    pub fn transactions(&self) -> impl Iterator<Item = (Option<&'a Payload<'a>>, Option<&'a Payload<'a>>)> + use<'a> {
        let or_none =
            |side: &'a [&'a Payload<'a>]| side.iter().copied().map(Some).chain(side.is_empty().then_some(None));
        let responses = self.responses;
        or_none(self.requests).flat_map(move |request| or_none(responses).map(move |response| (request, response)))
    }
}

impl<'a> Api<'a> {
    /// Every section in reading order, each category before what it holds.
    pub fn all_sections(&self) -> impl Iterator<Item = Section<'a>> + use<'a> {
        let with_children = |section: &'a Section<'a>| {
            let children = if let Section::Category(category) = section { category.sections } else { &[] };
            std::iter::once(section).chain(children)
        };
        // Categories nest two deep at most: a subgroup in a group.
        let with_descendants = move |section: &'a Section<'a>| {
            std::iter::once(section).chain(with_children(section).skip(1).flat_map(with_children))
        };
        self.sections.iter().flat_map(with_descendants).copied()
    }

    pub fn resources(&self) -> impl Iterator<Item = &'a Resource<'a>> + use<'a> {
        self.all_sections()
            .filter_map(|section| if let Section::Resource(resource) = section { Some(resource) } else { None })
    }
}
