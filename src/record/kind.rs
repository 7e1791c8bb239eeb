//! The kinds of node.

macro_rules! kinds {
    ($($variant:ident $name:literal $help:literal;)*) => {
        /// What a [`Node`](crate::tree::Node) is. Its [`name`](Kind::name) is stable.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = $help] $variant,)*
        }

        impl Kind {
            /// The name in JSON, such as `named_type`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }
    };
}

kinds! {
    Document "document" "The whole file.";
    Metadata "metadata" "A `key: value` line at the top.";
    Import "import" "`# Import file.apib`";
    Group "group" "`# Group Name`, and all under it.";
    SubGroup "subgroup" "`# SubGroup Name`, and all under it.";
    Resource "resource" "`# Name [/uri]`, and all under it. With a method, it holds an action that has the heading.";
    Action "action" "`# Name [GET]`, and all under it.";
    Message "message" "`# Message Name`, and all under it.";
    DataStructures "data_structures" "`# Data Structures`, and its types.";
    SchemaStructures "schema_structures" "`# Schema Structures`, and its types.";
    Prototypes "prototypes" "`# Resource Prototypes`, and its prototypes.";
    Prototype "prototype" "One prototype.";
    NamedType "named_type" "One type under Data Structures or Schema Structures.";
    Request "request" "`+ Request`, and all in it.";
    Response "response" "`+ Response`, and all in it.";
    Model "model" "`+ Model`, and all in it.";
    Headers "headers" "`+ Headers`, and its headers.";
    Header "header" "One `Name: value` line.";
    Body "body" "A body, with or without a `+ Body` line.";
    Schema "schema" "`+ Schema`, and its text.";
    Relation "relation" "`+ Relation: name`";
    Parameters "parameters" "`+ Parameters`, and its parameters.";
    Parameter "parameter" "One parameter.";
    Attributes "attributes" "`+ Attributes`, and its members.";
    Member "member" "A property, an item of an array, or a value of an enum.";
    Mixin "mixin" "`+ Include Name`";
    OneOf "one_of" "`+ One Of`, and its choices.";
    MemberGroup "member_group" "`Properties`, `Items`, `Members` or `Values`, and its members.";
    Sample "sample" "`Sample`, and its values.";
    Default "default" "`Default`, and its values.";
    Heading "heading" "The heading of a section or of the API.";
    Signature "signature" "The first line of a list item.";
    TypeDefinition "type_definition" "A type and its attributes, with the parentheses.";
    Uri "uri" "A URI template.";
    Description "description" "Markdown prose, under a section or at the end of a signature.";
    Code "code" "A code block, or text that is read as one.";
    Error "error" "Text that has no meaning where it stands, or that was not read.";
    Marker "marker" "The `#` marks or the underline of a heading, or the bullet of a list item.";
    Keyword "keyword" "`Response`, `Data Structures` and the like.";
    Name "name" "The name of what is being defined, or the path of an import.";
    Method "method" "An HTTP method.";
    Status "status" "An HTTP status code.";
    MediaType "media_type" "The media type in the signature of a request, a response or a model.";
    Value "value" "The value of a member, a parameter, a header or metadata.";
    TypeName "type_name" "A use of a base type or a named type.";
    TypeAttribute "type_attribute" "`required`, `pattern=\"…\"` and the like.";
    PrototypeName "prototype_name" "A use of a prototype.";
    ModelName "model_name" "The name in `[Name][]`.";
    UriText "uri_text" "The literal part of a URI template.";
    UriVariable "uri_variable" "The name of a variable in a URI template.";
    Punctuation "punctuation" "One bracket or separator.";
    Fence "fence" "The opening or closing line of fenced code.";
    Text "text" "Any other text on one line.";
    Comment "comment" "`<!-- … -->`";
    Ignored "ignored" "A `parse-ignore` region, with both its comments.";
    Include "include" "An include directive.";
    ByteOrderMark "byte_order_mark" "U+FEFF at the start of the file.";
    Whitespace "whitespace" "Spaces and tabs.";
    LineEnd "line_end" "LF, CRLF or CR.";
    BlankLine "blank_line" "A line of nothing but white space, with its line end.";
}

impl Kind {
    /// Whether the node is white space, a line end, a blank line or a byte order mark.
    pub fn is_space(self) -> bool {
        matches!(self, Self::ByteOrderMark | Self::Whitespace | Self::LineEnd | Self::BlankLine)
    }

    /// Of two marks with one span, that of the lower level holds the other.
    pub(super) fn level(self) -> u8 {
        match self {
            Self::Resource => 0,
            Self::Description | Self::Error => 2,
            Self::Code => 3,
            Self::Heading | Self::Signature => 4,
            Self::TypeDefinition | Self::Uri => 5,
            _ if self.is_word() => 6,
            _ => 1,
        }
    }

    /// Whether the node is all of something that a heading or a list item opens.
    pub(crate) fn is_section(self) -> bool {
        self.level() <= 1 && !matches!(self, Self::Metadata | Self::Header)
    }

    /// Whether a mark of this kind holds no other. The kinds from `Marker` on do not.
    pub(crate) fn is_word(self) -> bool {
        self as u8 >= Self::Marker as u8
    }

    /// Whether the node is a line, or part of one, that is made of words and punctuation.
    pub(crate) fn is_phrase(self) -> bool {
        matches!(self, Self::Heading | Self::Signature | Self::TypeDefinition | Self::Uri)
    }
}
