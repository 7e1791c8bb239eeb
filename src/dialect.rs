//! Every way in which the two dialects differ, by what the difference means.

use crate::position::Offsets;

/// Which family of blueprints to read, and whose shape of result to write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// All that Drafter reads, with Crafter's extensions and include directives. Results have Drafter's shape.
    #[default]
    Standard,
    /// What Crafter reads, with CommonMark's lists. Results have Crafter's shape.
    Crafter,
}

impl Dialect {
    pub(crate) fn rules(self) -> &'static Rules {
        match self {
            Self::Standard => &Rules::STANDARD,
            Self::Crafter => &Rules::CRAFTER,
        }
    }
}

/// How the lines after a list marker are divided among items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ListRule {
    /// Each level is four columns deep, as in the original Markdown.
    FourSpace,
    /// An item holds what is indented as far as its own text.
    CommonMark,
}

/// What the value in `+ name: value` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InlineValues {
    /// The member's content. Only italics or the `sample` attribute make it a sample.
    Content,
    /// A sample, unless the member is fixed.
    Samples,
}

/// The JSON Schema version that is generated, and the style of body that goes with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Generation {
    Draft7,
    Draft4,
}

/// Each row is one difference, with its value in `standard` and then in `crafter`.
macro_rules! differences {
    ($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $field:ident: $type:ty = $standard:expr, $crafter:expr;)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $name {
            $($(#[$doc])* pub $field: $type,)*
        }

        impl $name {
            const STANDARD: Self = Self { $($field: $standard,)* };
            const CRAFTER: Self = Self { $($field: $crafter,)* };
        }
    };
}

differences! {
    /// How a blueprint is read.
    Rules {
        /// Where a list item ends.
        lists: ListRule = ListRule::FourSpace, ListRule::CommonMark;
        /// `<!-- include(file) -->` and `:[label](file)` are replaced by the file.
        include_directives: bool = true, false;
        /// An extension's keyword is prose unless what stands around it shows that it is meant.
        extensions_need_context: bool = true, false;
        /// A malformed MSON signature is an error.
        strict_signatures: bool = false, true;
        /// A slip is read as the author meant it, and what may be lost in a description is warned of.
        reads_slips: bool = true, false;
        /// Signatures know backslash escapes, code spans, italics and links.
        inline_markdown: bool = true, false;
        /// Lines of a description lose their indentation.
        trims_descriptions: bool = false, true;
        /// Every paragraph before the title is metadata, kept with its spaces.
        greedy_metadata: bool = false, true;
        /// Models, relations, and Attributes and Headers outside payloads are sections.
        resource_sections: bool = true, false;
        /// Text in or after a payload is its body even without a Body section or a code block.
        implicit_bodies: bool = true, false;
        /// A request after a response starts a new example. Otherwise every request pairs with every response.
        transaction_examples: bool = true, false;
        /// An action must define the variables of its URI. Otherwise the URI must have its parameters.
        variables_need_parameters: bool = false, true;
        /// A file sees only its own types and prototypes, and those of the files that it imports.
        scoped_imports: bool = false, true;
        /// Types in brackets that are unknown, or that the type cannot have, are errors.
        strict_item_types: bool = false, true;
        /// A type in brackets may have brackets of its own, and a named type says what its inline items are.
        deep_item_types: bool = true, false;
        /// A schema that the author wrote is read as JSON and printed anew.
        reformats_schemas: bool = false, true;
        /// What the value in `+ name: value` is.
        inline_values: InlineValues = InlineValues::Content, InlineValues::Samples;
        /// The style of generated bodies and schemas.
        generation: Generation = Generation::Draft7, Generation::Draft4;
        /// The layout of the result.
        shape: Shape = Shape::STANDARD, Shape::CRAFTER;
        /// What the source maps of annotations count.
        annotation_offsets: Offsets = Offsets::Chars, Offsets::Utf16;
        /// `Page(User)` is an instance of a type with variables.
        generic_types: bool = true, false;
        /// The name of a type needs backticks if it has one of MSON's own characters.
        reserves_characters: bool = true, false;
        /// A property whose name is in italics stands for any name.
        variable_names: bool = true, false;
        /// Marks at the end of a heading are no part of its text.
        closing_marks: bool = true, false;
        /// A group or a resource that is there twice gets a warning.
        warns_of_repeats: bool = true, false;
        /// A malformed URI gets a warning, also in a heading that is therefore prose.
        checks_uris: bool = true, false;
        /// A malformed or repeated header gets a warning.
        checks_headers: bool = true, false;
        /// A request or a response that is repeated, has no status or has a body that HTTP forbids gets a warning.
        checks_payloads: bool = true, false;
        /// A description with no name above it gets a warning.
        warns_without_name: bool = true, false;
        /// The API's description ends at any heading with a keyword, even one that cannot stand there.
        any_section_ends_overview: bool = false, true;
        /// A keyword counts only if its whole signature is well formed and on one line.
        exact_keywords: bool = false, true;
        /// A URI in a heading may have parentheses.
        parentheses_in_uris: bool = true, false;
        /// A problem of a member is placed at its whole item, and not at its signature.
        places_whole_members: bool = false, true;
        /// Attributes, Members and properties count even if they say nothing.
        keeps_empty_nodes: bool = false, true;
        /// A limit such as `minimum` is judged as JavaScript reads it, and a bad one is an error.
        checks_limits: bool = false, true;
        /// In the quoted value of an attribute, backslashes pair up over the whole text.
        paired_backslashes: bool = false, true;
        /// A parameter's parentheses hold MSON's types and attributes, and are checked as those.
        typed_parameter_signatures: bool = false, true;
        /// `+ id = 1 (optional, number, 7) ... text` is a parameter too.
        old_parameter_syntax: bool = true, false;
        /// A second Parameters section adds to the first.
        joins_parameters: bool = true, false;
        /// `GET /path` is a resource with one action, even below another resource.
        endpoints_are_resources: bool = true, false;
        /// The Attributes of a named resource define a type.
        resource_attributes: bool = true, false;
        /// The type `*` allows any value.
        wildcard_type: bool = true, false;
        /// `file` is a base type of its own in the result, and not a string.
        file_type: bool = false, true;
        /// No named type may have the name of a base type.
        reserves_base_types: bool = true, false;
        /// A recursive member may be neither fixed nor extended, and each type in a cycle of mixins is an error.
        checks_recursion: bool = false, true;
        /// A mixin of another base type, or of one that is not named, is an error.
        strict_mixins: bool = false, true;
        /// A group with both resources and messages is an error.
        separates_messages: bool = false, true;
        /// A choice of a One Of holds only properties, and a group of them may have a description.
        flat_choices: bool = false, true;
        /// Only paragraphs describe a member. Otherwise every block does that is no list or heading.
        member_paragraphs: bool = false, true;
        /// Only a list holds members. Otherwise a block that is none is a description or a value.
        members_need_sections: bool = false, true;
        /// A value takes over the samples of its type when it is read.
        inherits_samples: bool = false, true;
        /// The Default and the Members of a parameter are read as MSON values.
        typed_parameter_values: bool = false, true;
        /// Attributes with no type are an object, even before they have members.
        typed_roots: bool = true, false;
        /// An item that is an object keeps the description in its signature.
        describes_inline_objects: bool = false, true;
        /// The name of a request and a media type keep the spaces around them.
        keeps_payload_spaces: bool = false, true;
        /// In code, a blank line loses its spaces.
        empties_blank_lines: bool = true, false;
        /// A source map leaves out the indentation of the items around a block.
        maps_without_margins: bool = true, false;
        /// A paragraph that only defines links is no stray block.
        link_definitions: bool = false, true;
        /// A list outside every section, or at the top of the API's description, is one block.
        lists_are_blocks: bool = false, true;
        /// Headers count even if they are not written as a code block.
        headers_outside_code: bool = true, false;
    }
}

differences! {
    /// The layout of the API Elements in a result.
    Shape {
        /// An annotation has a numeric code.
        annotation_codes: bool = true, false;
        /// A name or a value is mapped to its own text. Otherwise it is mapped to the whole signature.
        maps_words: bool = false, true;
        /// Whole sections are mapped, and list the blocks in them that meant nothing.
        maps_sections: bool = false, true;
        /// A section without a name has an empty title.
        empty_titles: bool = true, false;
        /// Parameters, Headers, Members and One Of show even if they hold nothing.
        empty_lists: bool = false, true;
        /// A request without a response gets an empty one. Otherwise it is left out.
        empty_responses: bool = true, false;
        /// A status code is a number, not a string.
        numeric_status: bool = false, true;
        /// Attributes, body and schema keep their order, and generated assets and a template follow them all.
        parts_as_written: bool = false, true;
        /// A generated body that is no object or array is that value, not a string with its JSON.
        bare_scalar_bodies: bool = false, true;
        /// A parameter always has a type, and only the type `enum` makes it one. Otherwise its members do.
        typed_parameters: bool = false, true;
        /// The members of a parameter keep their descriptions.
        describes_parameter_values: bool = false, true;
        /// A sample or a default is only its content: it has no attributes, and no enum around it.
        bare_samples: bool = false, true;
        /// An enum whose only entry is a mixin has that as its content too.
        lone_mixin_is_selected: bool = true, false;
        /// A member has only `required` or `optional`, and its value the other flags. Otherwise it has them all.
        flags_on_values: bool = false, true;
        /// Type attributes keep their order. Otherwise the flags come first, in a set order.
        attributes_as_written: bool = false, true;
        /// The limit of a constraint is a `number` element if it is a number. Otherwise it is always a `string`.
        typed_limits: bool = true, false;
    }
}
