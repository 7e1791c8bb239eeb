//! The kinds of problem that a blueprint can have.

/// Whether a diagnostic makes the blueprint invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The blueprint is invalid, and part of the result may be missing.
    Error,
    /// The blueprint was read, but perhaps not as its author meant.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

impl std::fmt::Display for Severity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

impl Rule {
    /// Whether the contract that is read may differ from the one that the author meant. A conversion should show
    /// these diagnostics.
    pub fn may_change_contract(self) -> bool {
        const HARMLESS: [Rule; 8] = [
            Rule::NeedsBackticks,
            Rule::MissingName,
            Rule::DuplicateDefinition,
            Rule::ReservedCharacter,
            Rule::ForbiddenBody,
            Rule::DeprecatedHeaders,
            Rule::AssetIndentation,
            // The converter has its own warning for a parameter that gets no place.
            Rule::ParameterMismatch,
        ];
        !HARMLESS.contains(&self)
    }
}

macro_rules! rules {
    ($($variant:ident $name:literal $severity:ident $code:literal $help:literal;)*) => {
        /// A kind of problem. Its [`name`](Rule::name) is stable.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $name, "`: ", $help, ".")] $variant,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &'static [Rule] = &[$(Self::$variant),*];

            /// The stable name, such as `missing-response`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// Whether breaking the rule is an error or a warning.
            pub fn severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity,)* }
            }

            /// The number that Drafter gives to problems of this kind. Errors and warnings are numbered apart.
            pub fn code(self) -> u32 {
                match self { $(Self::$variant => $code,)* }
            }

            /// How to keep to the rule, in general terms.
            pub fn help(self) -> &'static str {
                match self { $(Self::$variant => $help,)* }
            }
        }
    };
}

rules! {
    NotABlueprint "not-a-blueprint" Error 1 "give a text file in the API Blueprint format";
    InputTooLarge "input-too-large" Error 1 "make the blueprint and the files that it reads smaller, or raise `--max-size`";
    LimitExceeded "limit-exceeded" Error 1 "make the blueprint smaller, or raise the limit";
    NameRequired "name-required" Error 2 "start the blueprint with a heading, such as `# Notes API`";
    ImportFailed "import-failed" Error 2 "name a readable file under the root, relative to the file that asks for it";
    ImportCycle "import-cycle" Error 2 "move what the files share into a file of its own";
    UndefinedPrototype "undefined-prototype" Error 2 "define the prototype under `# Resource Prototypes`";
    InvalidPrototype "invalid-prototype" Error 2 "define each prototype once, and let none inherit from itself";
    MixedGroup "mixed-group" Error 2 "keep resources and messages in separate groups";
    UnreadableUri "unreadable-uri" Error 2 "write variables as `{name}` or `{?one,two}`";
    ContradictoryParameter "contradictory-parameter" Error 2 "mark a parameter `required` or `optional`, not both";
    MemberGroupAsItem "member-group-as-item" Error 2 "in a named type, write `Properties`, `Items` or `Members` as a heading";
    UndefinedModel "undefined-model" Error 3 "give a resource of that name a `+ Model` section";
    InvalidModel "invalid-model" Error 3 "put each model in a named resource, and use each name once";
    UndefinedType "undefined-type" Error 4 "define the type under `# Data Structures`, or use a base type";
    DuplicateType "duplicate-type" Error 4 "give each named type a name of its own";
    CircularType "circular-type" Error 4 "a type may have itself as a member, but may not inherit from or include itself";
    InvalidType "invalid-type" Error 4 "use the type only in the ways that its base type allows";
    InvalidSignature "invalid-signature" Error 4 "write `name: value (type, attributes) - description`, with backticks around text that has `-`, `:` or parentheses";
    InvalidSchemaType "invalid-schema-type" Error 4 "give a schema type one `+ Body` and one `+ Schema`, both JSON";
    MissingName "missing-name" Warning 1 "start the blueprint with a heading, such as `# Notes API`";
    DuplicateDefinition "duplicate-definition" Warning 2 "merge the two definitions, or make them differ";
    MalformedSection "malformed-section" Warning 3 "write the section in the form that the message shows";
    ReservedCharacter "reserved-character" Warning 3 "put the name in backticks";
    AssumedEncoding "assumed-encoding" Warning 3 "save the file as UTF-8, or name its encoding with `--encoding`";
    UnclosedIgnore "unclosed-ignore" Warning 3 "end the region with a `parse-ignore-end` comment";
    Redefinition "redefinition" Warning 4 "keep one of the two definitions";
    InvalidValue "invalid-value" Warning 4 "write a value of the declared type, or change the type";
    UndefinedItemType "undefined-item-type" Warning 4 "define the type under `# Data Structures`, or use a base type";
    ConflictingAttributes "conflicting-attributes" Warning 4 "keep only the type attributes that fit the type and each other";
    UnrecognizedBlock "unrecognized-block" Warning 5 "move text before the first nested section, and check keywords and indentation";
    IgnoredContent "ignored-content" Warning 5 "remove the content, or move it to where it has a meaning";
    AssetTooLarge "asset-too-large" Warning 5 "write the body or schema by hand, or make the type smaller";
    NotInOpenApi "not-in-openapi" Warning 5 "look for the content under the `x-` key that the message names";
    MissingResponse "missing-response" Warning 6 "add a response, such as `+ Response 204`";
    MissingStatus "missing-status" Warning 6 "write the status code, as in `+ Response 200`";
    EmptyDefinition "empty-definition" Warning 6 "fill in the missing part, or remove the definition";
    ForbiddenBody "forbidden-body" Warning 6 "remove the body, or use another status code or method";
    ParameterMismatch "parameter-mismatch" Warning 8 "use the same names in the URI template and under `+ Parameters`";
    InconsistentParameter "inconsistent-parameter" Warning 8 "make the parameter's type, example, default and members agree";
    MisplacedMember "misplaced-member" Warning 8 "give the member a type that allows what is nested in it";
    DeprecatedHeaders "deprecated-headers" Warning 9 "move the headers into the requests and responses";
    AssetIndentation "asset-indentation" Warning 10 "leave a blank line, then indent the block eight spaces deeper than its `+`";
    DanglingAsset "dangling-asset" Warning 10 "indent a body so that it is a code block inside its request or response, and put a description above the sections";
    OverIndentedSection "over-indented-section" Warning 10 "indent a nested section four spaces deeper than its parent";
    NoBreakSpace "no-break-space" Warning 10 "use ordinary spaces in indentation and headings";
    InvalidUri "invalid-uri" Warning 12 "start the URI with `/`, follow RFC 6570, and percent-encode other characters";
    InvalidHeader "invalid-header" Warning 13 "write one `Name: value` on each line, and each name once";
    NeedsBackticks "needs-backticks" Warning 100 "put a name or a value with a hyphen in backticks";
    IrregularSpelling "irregular-spelling" Warning 101 "write the line as the message shows, so that every parser reads it alike";
    IrregularIndentation "irregular-indentation" Warning 102 "indent each level by four spaces";
    UnclosedFence "unclosed-fence" Warning 103 "end the code with a line of backticks";
    ReadAsProse "read-as-prose" Warning 104 "write the section or the member as the message shows, or reword the prose";
    UnreadText "unread-text" Warning 105 "move the text to a description, or write a value of the declared type";
    PropertyInArray "property-in-array" Warning 106 "nest the properties under an `+ (object)` item";
    DoubtfulValue "doubtful-value" Warning 107 "put a name or a value in backticks to have it read just as it is written";
    NothingFound "nothing-found" Warning 109 "describe an action, such as `## Name [GET /path]`, or a type under `# Data Structures`";
    InvalidJson "invalid-json" Warning 110 "write strict JSON, with no comments or `...`, or give the body another media type";
    BodyMismatch "body-mismatch" Warning 111 "change the body, or the Schema or Attributes that describe it";
    InvalidSchema "invalid-schema" Warning 112 "write a JSON Schema here, and put an example under `+ Body`";
    UncheckedBody "unchecked-body" Warning 113 "make the body or the schema smaller or simpler";
    InvalidAllow "invalid-allow" Warning 114 "after `apib-allow`, write only the names of warnings";
    NeedsNewerOpenApi "needs-newer-openapi" Warning 120 "convert to OpenAPI 3.1, or accept that the 3.0 document says less";
}
