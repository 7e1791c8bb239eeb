//! The problems that Drafter does not report: slips that are read as the author meant them, and text that may be lost.

use super::{Word, problems};

problems! {
    Slip;
    NeedsBackticks {
        Hyphen(text: &'a str) => "other parsers cut {text} at its hyphen; put it in backticks";
        Underscore(name: &'a str) => "other parsers take the underscore in {name} to open italics; put the name in backticks";
        KeywordAsMember(text: &'a str) => "{text} is read as a member, but other parsers take it for an empty section; put it in backticks";
    }
    IrregularSpelling {
        Keyword(written: &'a str, meant: &'a str) => "{written} is read as {meant}; write it so, or other parsers will not";
        Dash => "this dash is read as the start of the description; write a plain hyphen, with a space on each side";
        NoDash(text: &'a str, mark: Word<'a>) => "{text} is read as the description; write '{mark}' before it";
        UnclosedBracket(bracket: char) => "a '{bracket}' is missing; add it";
        MissingColon(value: &'a str) => "{value} is read as the value; write a colon after the name";
        ListInBrackets(list: &'a str) => "{list} is read as a list, but other parsers keep its brackets as text; write it without them";
        IntegerType(name: &'a str) => "{name} is read as 'number', and is an integer in OpenAPI; other parsers know only 'number'";
        DescriptionInHeading(text: &'a str) => "{text} is read as the type's description; other parsers keep it only on a line of its own";
        TwoDefinitions => "both pairs of parentheses are read as one; write one pair, with commas";
        ChoicesWithoutMembers => "these items are read as the values of the enum; nest them under '+ Members', or other parsers will not";
        NoSpaceAfterMarker(text: &'a str) => "{text} is read as a list item; write an ordinary space after its marker";
        HostInUri(host: &'a str) => "{host} is left out of the URI; write it as 'HOST:' at the top, and only the path here";
        BracketsInName(name: &'a str) => "other parsers lose this resource, since its name {name} has parentheses or brackets; reword it";
        MixedParameter => "this parameter is in the old syntax, but its description is not; write 'name: example (type) - description'";
        StatusRange(status: &'a str) => "status {status} is kept, but other parsers assume 200 for it; write one code if they must read it";
        NearMediaType(written: &'a str, meant: Word<'a>) => "media type {written} is kept as it is written; if it is a slip, write '{meant}'";
        HeadersAsList(columns: usize) => "each item of this list is read as a header; write them without markers, after a blank line and indented {columns} spaces";
        FrontMatter => "the lines of this header are read as metadata, as far as they are 'key: value'; other parsers lose the metadata and the name";
        LateMetadata => "this is read as the metadata; other parsers find it only in the very first lines";
        ReferenceBesideSections(name: &'a str) => "model {name} is joined with the sections here; other parsers read the reference as a description";
    }
    IrregularIndentation {
        Misindented(text: &'a str, columns: usize) => "{text} is read as if it were indented {columns} spaces; indent it so";
        TwoSpaceNesting => "other parsers do not nest this item in the one above; indent each level by four spaces";
    }
    OverIndentedSection {
        DeepSection(text: &'a str, columns: usize) => "{text} is read as a section, though it is indented as far as a body; indent it {columns} spaces";
    }
    NoBreakSpace {
        NoBreakSpaceInHeading => "a no-break space (U+00A0) hides this section from other parsers; replace it with an ordinary space";
        NoBreakIndentation => "other parsers do not count a no-break space (U+00A0) as indentation; replace it with an ordinary space";
    }
    NothingFound {
        NoActionOrType => "no action and no type was found; write an action as '## Name [GET /path]'";
        LegacyFormat => "this is Apiary's legacy format, so no action was found; write the title as '# Name', and an action as '## Name [GET /path]'";
    }
    UnclosedFence {
        FenceEndsAt(text: &'a str) => "this fence is never closed, so it is taken to end before {text}; close it";
        FenceToEnd => "this fence is never closed, so all the rest of its list item or file is code; close it";
    }
    ReadAsProse {
        SectionAsProse(text: &'a str) => "{text} is read as prose: it must stand, unindented, under an action such as '## Name [GET /path]'";
        AssetAsProse(text: &'a str) => "{text} is read as prose: it must be nested in a request or a response";
        UnclosedSection(text: &'a str) => "{text} is read as prose, with all under it; close its parenthesis";
        BrokenInclude => "this includes nothing; write '<!-- include(path) -->', on one line";
        BodyAsProse => "this is read as a description, since sections follow it; if it is the body, put it under '+ Body'";
        JsonAsProse => "this JSON is read as a description, and gives no attributes; write members as '+ name: value', or put it under '+ Body'";
        UrlAsProse(text: &'a str) => "{text} is read as prose; write only the part of the URL that follows the HOST";
        ColonSegment(segment: &'a str, name: Word<'a>) => "{segment} is read as plain text of the path; for a variable, write '{{{name}}}'";
        SectionUnderParameter(text: &'a str, name: &'a str) => "{text} is read as the description of parameter {name}; indent it as far as 'Parameters'";
        NearKeyword(text: &'a str, keyword: Word<'a>) => "{text} is read as prose, with all under it; for a section, write '{keyword}'";
        MemberAsProse(text: &'a str, marks: Word<'a>, group: Word<'a>) => "{text} is read as part of the description; put the members after a description under '{marks} {group}'";
        DefinitionAsProse(text: &'a str) => "{text} is read as part of the description; put it before the ' - ', or the value in backticks";
    }
    UnreadText {
        TextInSignature(text: &'a str) => "{text} is not kept; write it on a line of its own, as a description";
        ReplacedMember(name: &'a str) => "this is not kept, since a later member of the list is also named {name}; keep one";
        ValuesForObjects(name: &'a str) => "the type {name} is not kept, since the values after the colon are no objects; remove them";
        WrongListValue(text: &'a str, base: Word<'a>) => "{text} is not a {base}, so this item has no value";
    }
    DoubtfulValue {
        Quotes(text: &'a str) => "the quotes in {text} are kept as text; write backticks in their place, or around them if they are meant";
        LoneBacktick(text: &'a str) => "a backtick in {text} has no partner, so it is kept as text; add the other one";
        NullAsText(text: &'a str) => "{text} is read as a string; add 'nullable' in the parentheses, or put it in backticks";
        JsonAsText(text: &'a str) => "{text} is read as text, not as JSON; give the member the type 'array' and nest its items, or put the text in backticks";
        SplitSentence(text: &'a str) => "{text} is split at its commas into an array; put it in backticks, or add '(string)' or '(array)'";
        TextInEnumMember(text: &'a str) => "all of {text} is one value of the enum; write ' - ' before a description, or put the value in backticks";
    }
    EmptyDefinition {
        BareColon => "no value follows the colon; write one, or remove the colon";
    }
    PropertyInArray {
        NameAsItem(name: &'a str) => "{name} is read as a value, since an array has no properties; nest it and those beside it under an '+ (object)' item";
        PropertyAsItem(text: &'a str) => "{text} is read as one string, since an array has no properties; nest it under an '+ (object)' item, or put it in backticks";
    }
}
