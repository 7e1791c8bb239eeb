//! Every problem that reading a blueprint can find: its rule, what it is about, and its message.
//!
//! A `&str` is the author's text, and is shown in quotes. A [`Word`] is shown as it is.

use super::{Bytes, Word, problems};

problems! {
    Problem;
    NotABlueprint {
        ForeignFormat(format: Word<'a>, cause: Word<'a>) => "this is {format}, not an API Blueprint{cause}";
    }
    InputTooLarge {
        InputOverSize(limit: Bytes) => "the input is larger than the size limit of {limit} (--max-size)";
    }
    LimitExceeded {
        TooManyInstances(instances: usize, bytes: usize) =>
            "generic types reach the limit of {instances} instances, or of {bytes} bytes in a name";
        ListsTooDeep(limit: usize) => "lists reach the nesting limit of {limit}; what is in this item is not read";
        ImportsTooDeep(path: &'a str, limit: usize) =>
            "cannot read {path}: files nest deeper than the import depth limit of {limit}";
        OutOfMemory(limit: Bytes) => "the blueprint needs more than the memory limit of {limit}; the rest is not read";
    }
    NameRequired {
        NoRequiredName => "the API has no name; start with a heading, such as '# Notes API'";
    }
    ImportFailed {
        ImportWithoutSection(path: &'a str) =>
            "cannot import {path}: it must start with a group, a resource or definitions";
        ImportExtension(path: &'a str) => "cannot import {path}: its name must end in .apib";
        UnreadableFile(path: &'a str, cause: Word<'a>) => "cannot read {path}: {cause}";
    }
    ImportCycle {
        FileCycle(chain: Word<'a>) => "these files ask for one another in a cycle: {chain}";
    }
    UndefinedPrototype {
        UnknownPrototype(name: &'a str) => "prototype {name} is not defined";
    }
    InvalidPrototype {
        RepeatedPrototype(name: &'a str) => "prototype {name} is already defined; give this one another name";
        PrototypeCycle(name: &'a str) => "prototype {name} inherits from itself; remove one parent in the cycle";
    }
    MixedGroup {
        ResourcesAndMessages(group: &'a str) => "group {group} has both resources and messages; split it in two";
    }
    UnreadableUri {
        UnreadableVariables(uri: &'a str) =>
            "the variables in {uri} cannot be read; write '{{name}}' or '{{?one,two}}'";
    }
    ContradictoryParameter {
        RequiredAndOptional(name: &'a str) => "parameter {name} is both required and optional; keep one";
    }
    MemberGroupAsItem {
        GroupAsItem(keyword: &'a str) =>
            "in a named type, write {keyword} as a heading, or in backticks if it is a property";
    }
    UndefinedModel {
        UnknownModel(name: &'a str) => "model {name} is not defined";
    }
    InvalidModel {
        ModelWithoutName => "a model needs a name; give its resource one, as in '# Name [/path]'";
        RepeatedModel(name: &'a str) => "there is already a model {name}; give this one another name";
    }
    UndefinedType {
        UnknownType(name: &'a str) => "type {name} is not defined";
    }
    DuplicateType {
        RepeatedType(name: &'a str) => "type {name} is already defined; give this one another name";
    }
    CircularType {
        MixinCycle(name: &'a str) => "type {name} is part of a cycle of mixins";
        IncludesItself(name: &'a str) =>
            "including {name} here makes it include itself; use it as the type of a member";
        InheritanceCycle(name: &'a str) => "type {name} inherits from itself; give one type in the cycle a base type";
    }
    InvalidType {
        SampleOfObject => "an object has no Sample or Default section; give its properties values";
        ExtendedRecursiveMember(name: &'a str) =>
            "a member that leads back to type {name} cannot have members of its own";
        FixedRecursiveMember(name: &'a str) =>
            "type {name} is recursive, so a member of that type cannot be fixed or fixed-type";
        ItemTypesRefused(name: &'a str) => "{name} is no array or enum, so it takes no types in brackets";
        MisusedSchemaType(usage: Word<'a>) =>
            "a type under Schema Structures cannot be {usage}; use it as the type of a member";
        VariableNameType(name: &'a str) => "a variable property name must be a string, not {name}";
        MixinRefused(name: &'a str, base: Word<'a>, within: Word<'a>) =>
            "{name} is an {base}, so it cannot be included in an {within}";
        ItemsOfEnum => "an enum has Members, not Items";
        BaseTypeRedefined(name: &'a str) => "{name} is a base type; give this type another name";
    }
    InvalidSignature {
        UnclosedDefinition =>
            "the type definition must be in one pair of parentheses, with nothing but a description after it";
        SecondType(text: &'a str) => "{text} is no type attribute, and a member has only one type";
        ConstraintRefused(text: &'a str, constraint: Word<'a>) => "{text} is no number that can be a {constraint} here";
    }
    InvalidSchemaType {
        RepeatedSchemaPart(name: &'a str) => "type {name} has more than one Body or Schema";
        IncompleteSchemaType(name: &'a str) => "type {name} needs a Body and a Schema that are both valid JSON";
    }
    MissingName {
        NoName => "the API has no name; put a heading, such as '# Notes API', before the description";
    }
    DuplicateDefinition {
        RepeatedPayload(kind: Word<'a>, name: &'a str) =>
            "this example already has a {kind} {name} of the same media type; put a request between them, or keep one";
        RepeatedAction(uri: &'a str, method: Word<'a>) =>
            "resource {uri} already has this {method} action; put all its examples under one heading";
        RepeatedRelation(name: &'a str) => "another action of this resource has the relation {name}";
        RepeatedEndpoint(method: Word<'a>, uri: &'a str) => "there is already an action {method} {uri}";
        RepeatedMetadata(key: &'a str) => "metadata {key} is given more than once";
        RepeatedResource(uri: &'a str) => "there is already a resource {uri}; put all its actions under one heading";
        SecondModel => "this resource already has a model; keep one";
        RepeatedGroup(name: &'a str) => "there is already a group {name}; merge the two";
    }
    MalformedSection {
        InvalidRelation(name: &'a str) =>
            "relation {name} is ignored: use lower-case letters, then also digits, '.' and '-'";
        SchemaReadAsEmpty => "the schema is not valid JSON, so it is read as {{}}";
        NoHeaders => "this section has no valid header; write one 'Name: value' on each line";
        HeaderWithoutName(line: &'a str) => "{line} is ignored; write a header as 'Name: value'";
        MalformedMetadata => "a line before the API's name is ignored: metadata is one 'key: value' on each line";
        NoParameters => "this section has no parameters; nest them under it, as in '+ id: 7 (number)'";
        TooManyParameterAttributes(word: &'a str, form: Word<'a>) => "{word} is ignored: a parameter has no more than '{form}'";
        UnreadablePayload(line: &'a str, form: Word<'a>) => "{line} cannot be read; write '{form}', or less of it";
        PrimitiveMixin(name: &'a str, base: Word<'a>) => "{name} is a {base}, so it has no members to include";
    }
    ReservedCharacter {
        ReservedInTypeName(name: &'a str) => "{name} has a character that MSON reserves; put the name in backticks";
    }
    AssumedEncoding {
        DoubtfulEncoding(encoding: Word<'a>, reading: Word<'a>) =>
            "the file is not valid {encoding}, so it was read {reading}; name its encoding with --encoding";
    }
    UnclosedIgnore {
        UnclosedRegion =>
            "this region is never closed, so the rest of the file is ignored; end it with <!-- parse-ignore-end -->";
    }
    Redefinition {
        RepeatedValues => "these Values replace the earlier ones; keep one list";
        SeveralDefaults => "there is more than one default; the first one counts";
        RepeatedParameter(name: &'a str) => "this replaces an earlier parameter {name}; keep one";
        RepeatedSection(keyword: &'a str) => "this {keyword} replaces an earlier one; keep one";
        SeveralEnumDefaults => "this enum has more than one default; the last one counts";
        RepeatedEnumMember(text: &'a str) => "{text} is in the enum more than once; remove one";
    }
    InvalidValue {
        AmbiguousSampleList(text: &'a str) =>
            "{text} could be one sample or a list of them, so its marks are read as text; add '(array)' or '(string)'";
        AttributeWithoutValue(name: Word<'a>) => "'{name}' needs a value; write one after a colon";
        WrongValue(text: &'a str, base: Word<'a>, wanted: Word<'a>) => "{text} is not a {base}; write {wanted}";
        StructuredEnumMembers => "the members of an enum are strings, numbers or booleans; these are read as strings";
        SampleWithoutValue => "'sample' needs a value; write one after a colon";
        WrongSample(text: &'a str, base: Word<'a>) => "{text} is not a {base}, so it is ignored";
        SampleOfStructuredArray =>
            "the section is ignored: only an array of primitive types can have samples or a default";
        WrongItem(text: &'a str, base: Word<'a>) => "item {text} is not a {base}";
        EnumMemberWithoutValue =>
            "this member is ignored: a member of an enum needs a value that is a string, a number or a boolean";
        WrongEnumMember(text: &'a str) => "member {text} is not a number";
        ConstraintIgnored(text: &'a str, constraint: Word<'a>) =>
            "{text} is ignored: it is no number that can be a {constraint}";
    }
    UndefinedItemType {
        UnknownItemType(name: &'a str) => "type {name} is not defined";
    }
    ConflictingAttributes {
        ContradictoryAttributes(names: Word<'a>) => "{names} contradict each other; keep one";
        DefaultAndSample => "'default' and 'sample' contradict each other; keep one";
        FixedTypeArray => "an array keeps to its item types anyway; remove 'fixed-type'";
        UnfitAttributes(base: Word<'a>) => "a value of type {base} cannot have all of these attributes here";
        UnfitConstraint(name: Word<'a>, base: Word<'a>) => "'{name}' applies only to a value declared as a {base}";
        RepeatedAttribute(name: &'a str) => "attribute {name} is given twice; remove one";
    }
    UnrecognizedBlock {
        AssetOutsidePayload(section: &'a str) =>
            "{section} is ignored here; indent it four spaces, under its request or response";
        StrayHeading(text: &'a str) =>
            "heading {text} is ignored: here it must open a group, a resource or an action, such as '## Name [GET /path]'";
        StrayBlock(text: &'a str) =>
            "{text} is ignored: it is no section that can stand here, and a description must come first";
        StrayMember(text: &'a str, base: Word<'a>) => "{text} is ignored: it cannot be a member of this {base}";
    }
    IgnoredContent {
        ReferenceReadAsText(model: &'a str) =>
            "this is read as text; to refer to model {model}, write it alone under the request or response, indented four spaces";
        ValueWithoutBackticks(text: &'a str) => "{text} is ignored; put a value in backticks";
        TextUnderParameters => "the text under 'Parameters' is ignored; write each parameter as a nested list item";
        TextAfterReference(model: &'a str) =>
            "this is ignored: after the reference to model {model}, nothing else can stand";
        ParametersOutsideRequest => "Parameters are ignored here; move them to the request or the action";
        MediaTypeBesideModel(model: &'a str) =>
            "the media type here is ignored, since model {model} has its own; remove it";
        PrototypesForMessages =>
            "prototypes add responses, so they do nothing for messages; remove them from this group";
        SecondTypeIgnored(text: &'a str) =>
            "{text} is ignored: it is no type attribute, and a member has only one type";
    }
    AssetTooLarge {
        AssetOverSize(what: Word<'a>, limit: Bytes) =>
            "no {what} is generated: it would be over the limit of {limit} for one generated asset";
        AssetOverDepth(what: Word<'a>, limit: usize) =>
            "no {what} is generated: its types would be over the nesting limit of {limit}";
        AssetsOverBudget(what: Word<'a>, limit: Bytes) =>
            "no {what} is generated: this document's generated assets would be over their limit of {limit}";
    }
    MissingResponse {
        NoResponse => "action is missing a response";
        NoResponseToLastRequest => "action is missing a response to its last request; add one after it";
    }
    MissingStatus {
        NoStatus => "this response has no status code, so 200 is assumed; write 'Response 200'";
    }
    EmptyDefinition {
        NoValues => "there are no Values; nest each under the keyword, in backticks";
        AnnouncedBodyMissing => "the headers of this request announce a body; add it";
        EmptyRequest => "this request is empty; give it headers, parameters, attributes or a body";
        NoEnumMembers(name: &'a str) => "enum {name} has no members; nest them under it";
        SampleBeforeMembers => "the section is ignored: the enum's members must come before it";
        TypeWithoutName => "this type has no name; write one before the parentheses";
        MemberWithoutName => "this member has no name; write one first, in backticks if it has '-', ':' or '('";
        NoValueAfterColon => "the value is missing; put a value that starts with '-' or '(' in backticks";
        NoChoices => "One Of has no choices; nest them under it";
    }
    ForbiddenBody {
        BodyForbiddenByMethod(method: Word<'a>) => "this response to {method} cannot have a body; remove it";
        BodyForbiddenByStatus(status: Word<'a>) => "a {status} response cannot have a body; remove it";
    }
    ParameterMismatch {
        VariablesWithoutParameters(names: &'a str) =>
            "the URI's variables {names} have no definition; add them under '+ Parameters'";
        ParameterNotInUri(name: &'a str, uri: &'a str) =>
            "parameter {name} is no variable of {uri}; add it to the URI template";
    }
    InconsistentParameter {
        EnumItemsReadAsText => "these items are read as a description; nest the values of an enum under '+ Members'";
        DefaultOfRequiredParameter(name: &'a str) =>
            "parameter {name} is required, so its default is never used; mark it 'optional'";
        StructuredParameter(name: &'a str) =>
            "parameter {name} has a type that is not primitive, which other tools may not accept";
        ValueNotListed(value: &'a str, name: &'a str) =>
            "{value} is not among the values of parameter {name}; add it to them";
        ValueNotInEnum(value: &'a str, name: &'a str) => "{value} is not among the members of {name}; write one of them";
        ValueOfOtherType(value: &'a str, name: &'a str, wanted: Word<'a>) =>
            "{value} is not of type {name}; write {wanted}, or change the type";
    }
    MisplacedMember {
        ValueOfObject(text: &'a str) => "value {text} is ignored: an object has properties, not a value";
        InlineSampleOfObject(text: &'a str) =>
            "value {text} is ignored: nest an object's properties under the keyword, or put a property of this name in backticks";
        ChoiceInSample => "a sample or default is one value, so Include and One Of are ignored in it";
        ItemTypesIgnored(text: &'a str) =>
            "the brackets in {text} are ignored: only 'array[Type]' and 'enum[Type]' have them";
        MixinIgnored(base: Word<'a>) => "the mixin is ignored; include a type that is an {base}";
        MixinOfOtherKind(name: &'a str, base: Word<'a>) =>
            "the mixin is ignored: {name} is an {base}, and the type around it is not";
        GroupOfOtherKind =>
            "this group is ignored: an object has Properties, an array Items and an enum Members; put a property of that name in backticks";
        ChoiceOutsideObject => "One Of is ignored: it can only choose among the properties of an object";
        MembersOfPrimitive(base: Word<'a>) => "a {base} has no members, so what is nested in it is ignored";
    }
    DeprecatedHeaders {
        HeadersOutsidePayload => "Headers outside a request or response are deprecated; move them into each";
    }
    AssetIndentation {
        AssetIsNoCode(what: Word<'a>, columns: usize) =>
            "the {what} should be a code block: after a blank line, indent each line by {columns} spaces";
    }
    DanglingAsset {
        TextAfterBody =>
            "this text is ignored: it is no part of the body, and a description must come before the sections";
        TextOutsideSection =>
            "this text stands outside the section above, and is read as part of its body; indent it further";
    }
    OverIndentedSection {
        SectionReadAsText(keyword: &'a str) =>
            "{keyword} is indented so far that it is read as text; indent it four spaces under its request or response";
    }
    NoBreakSpace {
        NoBreakSpaceInIndentation =>
            "a no-break space (U+00A0) does not count as indentation; replace it with an ordinary space";
    }
    InvalidUri {
        UriWithoutSlash(heading: &'a str) =>
            "{heading} is no action, since its URI does not start with '/'; add the slash";
        CharacterInUri(found: char, code: u32) => "a URI cannot have {found:?} as it is; write %{code:02X}";
        ReservedOperator(reserved: char) => "'{reserved}' is no operator of URI templates; use one of + # . / ; ? &";
        InvalidVariable(name: &'a str) =>
            "{name} is no name for a URI variable; use letters, digits, '_', single dots and percent-encoding";
        UnclosedExpression => "a '{{' in the URI template is never closed; add the '}}'";
    }
    InvalidHeader {
        UnreadableHeader(line: &'a str) => "{line} is ignored; write a header as 'Name: value'";
        CharacterInHeaderName(line: &'a str, forbidden: char) =>
            "{line} is ignored: the name of a header cannot have {forbidden:?}";
        HeaderWithoutColon(name: &'a str) => "header {name} has no colon; write one after its name";
        RepeatedHeader(name: &'a str) =>
            "header {name} is given twice, counting the media type in the signature; keep one";
        HeaderWithoutValue(name: &'a str) => "header {name} has no value; write one after the colon";
    }
}
