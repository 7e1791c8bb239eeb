//! The keywords that open sections: how each is spelt, where it may stand, and what it holds.

use crate::dialect::Rules;
use crate::model::BaseType;
use crate::record::Kind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Item,
    /// With the `#` marks that it usually has.
    Heading(&'static str),
    /// An item under a member, and a heading under a named type.
    Either,
}

/// What follows a keyword on its line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tail {
    Nothing,
    /// `Group Notes`
    Name,
    /// `Message`, or `Message Note`
    OptionalName,
    /// `Import notes.apib`
    Path,
    /// `Include Note`
    Type,
    /// `Attributes`, or `Attributes (Note)`
    Definition,
    /// `Request Create (text/plain)`, or less of it
    Label,
    /// `Response 200 (text/plain)`, or less of it
    Status,
    /// `Note Model (text/plain)`, or less of it: the name comes first.
    MediaType,
    /// `Relation: self`
    Value,
    /// `Sample`, or `Sample: 1, 2`
    OptionalValues,
}

/// What stands under a keyword.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Nothing,
    /// Those that name its kind among their places.
    Sections,
    Code,
    /// A list of members or parameters.
    Members,
    /// Text or members, as the type around it says.
    Value,
}

/// A set of the kinds of section. `SchemaStructures` stands for a type in that list.
#[derive(Clone, Copy)]
struct Places(u64);

impl Places {
    const fn of(mut kinds: &[Kind]) -> Self {
        let mut bits = 0;
        while let [kind, rest @ ..] = kinds {
            (bits, kinds) = (bits | 1 << *kind as u8, rest);
        }
        Self(bits)
    }

    const fn has(self, kind: Kind) -> bool {
        self.0.unbounded_shr(kind as u32) & 1 == 1
    }
}

pub(crate) struct Keyword {
    pub role: Role,
    /// The regular one comes first, and all have its first three letters. A capital may be written in lower case.
    pub spellings: &'static [&'static str],
    /// Its node in the tree and the tokens.
    pub kind: Kind,
    pub form: Form,
    pub tail: Tail,
    pub content: Content,
    places: Places,
    /// More places, in the dialect that has the sections of revision 9.
    revision_9: Places,
    /// Where that dialect reads it too, though it is deprecated or ignored there. It is not offered.
    discouraged: Places,
    /// The types of value that it can be part of.
    pub types: &'static [BaseType],
    /// A spelling that a dialect with strict signatures does not know.
    pub lenient: Option<&'static str>,
    /// What authors write by mistake, beside misspellings. An item that is nearly the keyword is warned of.
    pub mistakes: &'static [&'static str],
}

macro_rules! keywords {
    ($(
        $role:ident $spellings:tt: $kind:ident, $form:expr, $tail:ident, $content:ident, in [$($place:ident),*]
        $(, revision_9 [$($added:ident),+])? $(, discouraged [$($discouraged:ident),+])? $(, types [$($base:ident),+])?
        $(, lenient $lenient:literal)? $(, mistakes [$($mistake:literal),+])?;
    )+) => {
        /// The section that a block would open. Whether it does depends on where the block stands.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Role {
            $($role,)+
            // These have no keyword.
            None,
            /// `/uri` or `Name [/uri]`
            Resource,
            /// `GET /uri`
            Endpoint,
            /// `Name [GET /uri]`
            NamedEndpoint,
            /// `GET` or `Name [GET]`
            Action,
        }

        /// In the order of the roles.
        pub(crate) const KEYWORDS: &[Keyword] = &[$(Keyword {
            role: Role::$role,
            spellings: &$spellings,
            kind: Kind::$kind,
            form: { use Form::*; $form },
            tail: Tail::$tail,
            content: Content::$content,
            places: Places::of(&[$(Kind::$place),*]),
            revision_9: Places::of(&[$($(Kind::$added),+)?]),
            discouraged: Places::of(&[$($(Kind::$discouraged),+)?]),
            types: &[$($(BaseType::$base),+)?],
            lenient: [$(Some($lenient),)? None][0],
            mistakes: &[$($($mistake),+)?],
        }),+];

        /// The first answer of `read`. The loop is written out, so that each keyword is compared as a constant.
        #[inline(always)]
        pub(crate) fn find_keyword<T>(read: impl Fn(&'static Keyword) -> Option<T>) -> Option<T> {
            $(if let Some(found) = read(const { &KEYWORDS[Role::$role as usize] }) {
                return Some(found);
            })+
            None
        }
    };
}

// Role [spellings]: kind, form, tail, content, in [places]. Completion offers them in this order.
keywords! {
    Response ["Response"]: Response, Item, Status, Sections, in [Action, Prototype],
        mistakes ["responses", "reply", "resp"];
    Request ["Request"]: Request, Item, Label, Sections, in [Action], mistakes ["requests", "req"];
    Parameters ["Parameters", "Parameter"]: Parameters, Item, Nothing, Members, in [Resource, Action],
        revision_9 [Request], discouraged [Response, Model], mistakes ["params", "param", "arguments", "args", "query"];
    Attributes ["Attributes", "Attribute"]: Attributes, Item, Definition, Members, in [Request, Response, Model, Message],
        revision_9 [Resource, Action], mistakes ["attrs", "attr", "attribs"];
    Headers ["Headers"]: Headers, Item, Nothing, Code, in [Request, Response, Model],
        discouraged [Resource, Action], lenient "Header";
    Body ["Body"]: Body, Item, Nothing, Code, in [Request, Response, Model, Message, SchemaStructures],
        mistakes ["payload"];
    Schema ["Schema"]: Schema, Item, Nothing, Code, in [Request, Response, Model, Message, SchemaStructures];
    Model ["Model"]: Model, Item, MediaType, Sections, in [], revision_9 [Resource];
    Relation ["Relation"]: Relation, Item, Value, Nothing, in [], revision_9 [Action];
    Values ["Values"]: MemberGroup, Item, Nothing, Members, in [], discouraged [Parameter];

    Include ["Include"]: Mixin, Item, Type, Nothing, in [], types [Object, Array, Enum];
    OneOf ["One Of"]: OneOf, Item, Nothing, Members, in [], types [Object];
    Properties ["Properties"]: MemberGroup, Either, Nothing, Members, in [OneOf], types [Object];
    Items ["Items"]: MemberGroup, Either, Nothing, Members, in [], types [Array];
    Members ["Members"]: MemberGroup, Either, Nothing, Members, in [Parameter], types [Enum];
    Sample ["Sample"]: Sample, Either, OptionalValues, Value, in [],
        types [Object, Array, Enum, String, Number, Boolean, File];
    Default ["Default"]: Default, Either, OptionalValues, Value, in [Parameter],
        types [Object, Array, Enum, String, Number, Boolean, File];

    Message ["Message"]: Message, Heading("###"), OptionalName, Sections, in [SubGroup];
    SubGroup ["SubGroup"]: SubGroup, Heading("##"), Name, Sections, in [Group];
    Group ["Group"]: Group, Heading("#"), Name, Sections, in [Document];
    DataStructures ["Data Structures", "Data Structure"]: DataStructures, Heading("#"), Nothing, Sections, in [Document];
    Import ["Import"]: Import, Heading("#"), Path, Nothing, in [Document];
    Prototypes ["Resource Prototypes"]: Prototypes, Heading("#"), Nothing, Sections, in [Document];
    SchemaStructures ["Schema Structures", "Schema Structure"]: SchemaStructures, Heading("#"), Nothing, Sections,
        in [Document];
}

impl Keyword {
    pub fn name(&self) -> &'static str {
        self.spellings[0]
    }

    pub const fn may_be_item(&self) -> bool {
        !matches!(self.form, Form::Heading(_))
    }

    /// Whether the dialect has the keyword at all.
    #[inline]
    pub fn exists(&self, rules: &Rules) -> bool {
        self.places.0 != 0 || !self.types.is_empty() || rules.resource_sections
    }

    /// Whether it has a regular place in a section of this kind.
    pub fn belongs_in(&self, parent: Kind, rules: &Rules) -> bool {
        self.places.has(parent) || (rules.resource_sections && self.revision_9.has(parent))
    }

    /// `Properties`, `Items` or `Members`.
    pub fn member_group_of(base: BaseType) -> Option<&'static Self> {
        KEYWORDS.iter().find(|keyword| keyword.kind == Kind::MemberGroup && keyword.types == [base])
    }
}

/// Whether the keyword of a role passes a test. The table is read at compile time, into one bit for each role.
macro_rules! is {
    ($role:expr, |$keyword:ident| $test:expr) => {{
        const ROLES: u64 = {
            let (mut roles, mut keywords) = (0, KEYWORDS);
            while let [$keyword, rest @ ..] = keywords {
                (roles, keywords) = (roles | ($test as u64) << $keyword.role as u8, rest);
            }
            roles
        };
        ROLES >> $role as u8 & 1 == 1
    }};
}

impl Role {
    #[inline]
    pub fn keyword(self) -> Option<&'static Keyword> {
        KEYWORDS.get(self as usize)
    }

    /// The node of a section with a keyword.
    pub fn kind(self) -> Kind {
        self.keyword().map_or(Kind::Error, |keyword| keyword.kind)
    }

    pub fn holds(self, content: Content) -> bool {
        self.keyword().is_some_and(|keyword| keyword.content == content)
    }

    /// Whether it is read as a section in one of this kind.
    #[inline]
    pub fn is_section_of(self, parent: Kind, rules: &Rules) -> bool {
        self.keyword().is_some_and(|keyword| {
            keyword.belongs_in(parent, rules) || (rules.resource_sections && keyword.discouraged.has(parent))
        })
    }

    pub fn is_payload(self) -> bool {
        is!(self, |keyword| keyword.may_be_item() && matches!(keyword.content, Content::Sections))
    }

    pub fn is_payload_section(self) -> bool {
        is!(self, |keyword| keyword.places.has(Kind::Request) || keyword.revision_9.has(Kind::Request))
    }

    pub fn is_member_group(self) -> bool {
        is!(self, |keyword| matches!((keyword.form, keyword.content), (Form::Either, Content::Members)))
    }

    pub fn is_type_section(self) -> bool {
        is!(self, |keyword| matches!(keyword.form, Form::Either))
    }

    /// Whether the section stands directly in the API, and so ends every other.
    pub fn is_top_level(self) -> bool {
        is!(self, |keyword| keyword.places.has(Kind::Document))
    }

    pub fn opens_resource(self) -> bool {
        matches!(self, Self::Resource | Self::Endpoint | Self::NamedEndpoint)
    }
}
