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
            Self::Standard => &STANDARD,
            Self::Crafter => &CRAFTER,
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

/// The layout of the API Elements in a result.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    /// An annotation has a numeric code.
    pub annotation_codes: bool,
    /// A name or a value is mapped to its own text. Otherwise it is mapped to the whole signature.
    pub maps_words: bool,
    /// Whole sections are mapped, and list the blocks in them that meant nothing.
    pub maps_sections: bool,
    /// A section without a name has an empty title.
    pub empty_titles: bool,
    /// Parameters, Headers, Members and One Of show even if they hold nothing.
    pub empty_lists: bool,
    /// A request without a response gets an empty one. Otherwise it is left out.
    pub empty_responses: bool,
    /// A status code is a number, not a string.
    pub numeric_status: bool,
    /// Attributes, body and schema keep their order, and generated assets and a template follow them all.
    pub parts_as_written: bool,
    /// A generated body that is no object or array is that value, not a string with its JSON.
    pub bare_scalar_bodies: bool,
    /// A parameter always has a type, and only the type `enum` makes it one. Otherwise its members do.
    pub typed_parameters: bool,
    /// The members of a parameter keep their descriptions.
    pub describes_parameter_values: bool,
    /// A sample or a default is only its content: it has no attributes, and no enum around it.
    pub bare_samples: bool,
    /// An enum whose only entry is a mixin has that as its content too.
    pub lone_mixin_is_selected: bool,
    /// A member has only `required` or `optional`, and its value the other flags. Otherwise it has them all.
    pub flags_on_values: bool,
    /// Type attributes keep their order. Otherwise the flags come first, in a set order.
    pub attributes_as_written: bool,
    /// The limit of a constraint is a `number` element if it is a number. Otherwise it is always a `string`.
    pub typed_limits: bool,
}

#[derive(Debug)]
pub(crate) struct Rules {
    pub lists: ListRule,
    /// `<!-- include(file) -->` and `:[label](file)` are replaced by the file.
    pub include_directives: bool,
    /// An extension's keyword is prose unless what stands around it shows that it is meant.
    pub extensions_need_context: bool,
    /// A keyword counts only if its whole signature is well formed, and a malformed MSON signature is an error.
    pub strict_signatures: bool,
    /// A slip is read as the author meant it, and what may be lost in a description is warned of.
    pub reads_slips: bool,
    /// Signatures know backslash escapes, italics and links, and headings their closing marks and underlines.
    pub inline_markdown: bool,
    /// Lines of a description lose their indentation.
    pub trims_descriptions: bool,
    /// Every paragraph before the title is metadata, kept with its spaces.
    pub greedy_metadata: bool,
    /// Models, relations, the old parameter syntax, and Attributes and Headers outside payloads.
    pub revision_9_sections: bool,
    /// Text in or after a payload is its body even without a Body section or a code block.
    pub implicit_bodies: bool,
    /// A request after a response starts a new example. Otherwise every request pairs with every response.
    pub transaction_examples: bool,
    /// Warnings for repeated groups, resources, payloads and headers, and for bodies that HTTP forbids.
    pub checks_http: bool,
    /// An action must define the variables of its URI. Otherwise the URI must have its parameters.
    pub variables_need_parameters: bool,
    /// A file sees only its own types and prototypes, and those of the files that it imports.
    pub scoped_imports: bool,
    /// A mixin of the wrong kind, a fixed recursive member and the like are errors.
    pub strict_types: bool,
    /// A schema that the author wrote is read as JSON and printed anew.
    pub reformats_schemas: bool,
    pub inline_values: InlineValues,
    pub generation: Generation,
    pub shape: Shape,
    /// What the source maps of annotations count.
    pub annotation_offsets: Offsets,
}

const STANDARD: Rules = Rules {
    lists: ListRule::FourSpace,
    include_directives: true,
    extensions_need_context: true,
    strict_signatures: false,
    reads_slips: true,
    inline_markdown: true,
    trims_descriptions: false,
    greedy_metadata: false,
    revision_9_sections: true,
    implicit_bodies: true,
    transaction_examples: true,
    checks_http: true,
    variables_need_parameters: false,
    scoped_imports: false,
    strict_types: false,
    reformats_schemas: false,
    inline_values: InlineValues::Content,
    generation: Generation::Draft7,
    shape: Shape {
        annotation_codes: true,
        maps_words: false,
        maps_sections: false,
        empty_titles: true,
        empty_lists: false,
        empty_responses: true,
        numeric_status: false,
        parts_as_written: false,
        bare_scalar_bodies: false,
        typed_parameters: false,
        describes_parameter_values: false,
        bare_samples: false,
        lone_mixin_is_selected: true,
        flags_on_values: false,
        attributes_as_written: false,
        typed_limits: true,
    },
    annotation_offsets: Offsets::Chars,
};

const CRAFTER: Rules = Rules {
    lists: ListRule::CommonMark,
    include_directives: false,
    extensions_need_context: false,
    strict_signatures: true,
    reads_slips: false,
    inline_markdown: false,
    trims_descriptions: true,
    greedy_metadata: true,
    revision_9_sections: false,
    implicit_bodies: false,
    transaction_examples: false,
    checks_http: false,
    variables_need_parameters: true,
    scoped_imports: true,
    strict_types: true,
    reformats_schemas: true,
    inline_values: InlineValues::Samples,
    generation: Generation::Draft4,
    shape: Shape {
        annotation_codes: false,
        maps_words: true,
        maps_sections: true,
        empty_titles: false,
        empty_lists: true,
        empty_responses: false,
        numeric_status: true,
        parts_as_written: true,
        bare_scalar_bodies: true,
        typed_parameters: true,
        describes_parameter_values: true,
        bare_samples: true,
        lone_mixin_is_selected: false,
        flags_on_values: true,
        attributes_as_written: true,
        typed_limits: false,
    },
    annotation_offsets: Offsets::Utf16,
};
