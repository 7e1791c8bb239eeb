//! Slips in the first line of a member or a parameter.

use super::value::{may_have_stray_marks, remove_brackets, stray_marks};
use super::{Correction, attribute::is_type_word, may_be_loose_keyword};
use crate::diagnostic::{Slip, Word};
use crate::model::BaseType;
use crate::scan::inline::{delimited, strip_code_span, strip_emphasis};
use crate::simd::ByteSet;
use crate::syntax::offset_in;
use crate::syntax::signature::{DescriptionMark, Grammar, Signature, split_list, split_values};

/// A backslash, an underscore, and all beyond ASCII. A line without them has no escape, no italics and no dash.
pub(crate) static RARE_BYTES: ByteSet = ByteSet::alphanumeric_and(b" \t!\"#$%&'()*+,-./:;<=>?@[]^`{|}~").complement();
static UNDERSCORE: ByteSet = ByteSet::of(b"_");

/// A type, and each type attribute.
const MAX_ATTRIBUTES: usize = 8;

/// What editors make of a hyphen, and the minus sign.
const DASHES: [char; 7] = ['\u{2010}', '\u{2011}', '\u{2012}', '\u{2013}', '\u{2014}', '\u{2015}', '\u{2212}'];
/// The first byte of each of those.
const DASH_LEAD: u8 = 0xE2;

/// What the slips of a line know of it.
struct Member<'a, 'f> {
    /// The line as it is meant. A slip that finds where the name and the value end cuts this short.
    meant: Signature<'a>,
    grammar: Grammar,
    /// Whether it is a parameter in the old syntax, with `...` before its description.
    is_old: bool,
    /// The dash that starts the description, if that is no hyphen.
    dash: Option<&'a str>,
    /// Whether no colon stands between the name and the value.
    lacks_colon: bool,
    base_type: &'f dyn Fn(&Signature<'a>) -> Option<BaseType>,
}

/// `base_type` tells the type that a signature names, which decides what commas and brackets in its value are.
#[cold]
pub(crate) fn correct_member<'a>(
    line: &'a str,
    mut grammar: Grammar,
    base_type: &dyn Fn(&Signature<'a>) -> Option<BaseType>,
) -> Option<Correction<'a>> {
    let is_old = grammar.description_mark == DescriptionMark::Ellipsis;
    if !is_old {
        grammar.description_mark = DescriptionMark::FreeHyphen;
    }
    let meant = Signature::read(line, grammar, true);
    let mut member = Member { meant, grammar, is_old, dash: None, lacks_colon: false, base_type };
    member.dash = dash_before_description(&member.meant).filter(|_| !is_old);
    if let Some(dash) = member.dash {
        member.end_before(line, dash);
    }
    Correction::by(
        &[
            &unopened_definition,
            &value_in_name,
            &unquoted_name,
            &missing_colon,
            &unquoted_value,
            &other_dash,
            &unclosed_definition,
            &stray_text,
        ],
        line,
        member,
    )
}

impl<'a> Member<'a, '_> {
    fn end_before(&mut self, line: &'a str, part: &str) {
        let end = offset_in(line, part).unwrap_or(line.len());
        self.meant = Signature::read(line[..end].trim_ascii_end(), self.grammar, true);
    }
}

/// Whether a line may have one of the slips, by what the lexer made of it. No other line is looked at.
#[inline]
pub(crate) fn may_have_slip(line: &str, signature: &Signature<'_>, has_rare_bytes: bool) -> bool {
    signature.has_tight_hyphen
        || signature.is_unclosed
        || !signature.stray.is_empty()
        || signature.value.map_or_else(|| may_end_in_value(signature.name), |value| value.starts_with('['))
        || (signature.definition.is_empty() && signature.value.unwrap_or(signature.name).ends_with(')'))
        || (has_rare_bytes
            && (opens_italics(line, signature.name) || memchr::memchr(DASH_LEAD, line.as_bytes()).is_some()))
}

#[inline]
fn may_end_in_value(name: &str) -> bool {
    name.ends_with('`') && strip_code_span(name).len() == name.len()
}

/// Whether Drafter takes an underscore in a name, and a later one, for italics that hide what is between them.
fn opens_italics(line: &str, name: &str) -> bool {
    !name.starts_with(['`', '*', '_'])
        && line.get(name.len()..).is_some_and(|rest| UNDERSCORE.is_in(rest))
        && name.bytes().filter(|byte| *byte == b'_').count() % 2 == 1
}

/// `+ id: 1 number, required)`
fn unopened_definition<'a>(correction: &mut Correction<'a>, member: &mut Member<'a, '_>) -> Option<()> {
    let Member { meant, dash: None, .. } = *member else { return None };
    let text = meant.value.unwrap_or(meant.name).strip_suffix(')').filter(|_| meant.definition.is_empty())?;
    let tails = text.rmatch_indices(' ').take(MAX_ATTRIBUTES).map(|(at, _)| &text[at + 1..]);
    let attributes = tails.take_while(|tail| !tail.is_empty() && split_list(tail).all(is_type_word)).last()?;
    correction.insert_before(attributes, "(");
    correction.explain(Slip::UnclosedBracket('('));
    member.end_before(correction.written, attributes);
    Some(())
}

/// ``+ glaze `ash` `` has a name and a value. Several words with no type may as well be prose.
fn value_in_name<'a>(_: &mut Correction<'a>, member: &mut Member<'a, '_>) -> Option<()> {
    let Member { meant: Signature { name: text, value: None, definition, .. }, is_old: false, .. } = *member else {
        return None;
    };
    let is_quoted = text.starts_with('`');
    let (name, value) = text.split_at(if is_quoted { delimited(text.as_bytes()).0 } else { text.find('`')? });
    let (name, value) = (name.trim_ascii_end(), value.trim_ascii_start());
    let is_name = is_quoted || (!name.ends_with('=') && (!definition.is_empty() || !name.contains(' ')));
    let is_value = !value.is_empty() && split_values(value).all(|own| strip_code_span(own).len() < own.len());
    if is_name && is_value && !name.is_empty() && name.len() + value.len() < text.len() {
        member.meant = Signature { name, value: Some(value), ..member.meant };
        member.lacks_colon = true;
    }
    Some(())
}

fn missing_colon<'a>(correction: &mut Correction<'a>, member: &mut Member<'a, '_>) -> Option<()> {
    let value = member.meant.value.filter(|_| member.lacks_colon)?;
    correction.insert_after(member.meant.name, ":");
    correction.explain(Slip::MissingColon(strip_code_span(value)));
    Some(())
}

/// `+ name: (string)`. Nothing if what follows the colon may be a value that starts with `(` or `-`.
#[cold]
pub(crate) fn correct_bare_colon<'a>(signature: &Signature<'a>, line: &'a str) -> Option<Correction<'a>> {
    let rest = line.strip_prefix(signature.name)?.trim_ascii_start().strip_prefix(':')?;
    let has_type = signature.attributes().trim_ascii_start().starts_with(|c: char| c.is_alphabetic() || c == '`');
    if !(rest.is_empty() || has_type || (signature.definition.is_empty() && !signature.description.is_empty())) {
        return None;
    }
    let mut correction = Correction::of(line);
    let gap = if rest.is_empty() || rest.starts_with([' ', '\t']) { "" } else { " " };
    correction.replace(&line[signature.name.len()..line.len() - rest.len()], gap);
    correction.explain(Slip::BareColon);
    // Without its colon, `+ items:` would be a section.
    correction.is_fix = !(signature.name.is_empty() || may_be_loose_keyword(signature.name));
    Some(correction)
}

/// `+ default` as the name or the value of a member.
pub(crate) fn correct_bare_keyword(line: &str) -> Correction<'_> {
    let mut correction = Correction::of(line);
    quote(&mut correction, line, Slip::KeywordAsMember(line));
    correction
}

/// `+ fuel-type`, and `+ tax_id: 1 - like no_tax`
fn unquoted_name<'a>(correction: &mut Correction<'a>, member: &mut Member<'a, '_>) -> Option<()> {
    let name = member.meant.name;
    if opens_italics(correction.written, name) {
        quote(correction, name, Slip::Underscore(name));
    } else if !member.is_old && strip_emphasis(name).is_none() {
        quote_if_cut(correction, name);
    }
    Some(())
}

/// `+ day: 2031-05-02`, and `+ cones: [4, 6]`
fn unquoted_value<'a>(correction: &mut Correction<'a>, member: &mut Member<'a, '_>) -> Option<()> {
    let value = member.meant.value.filter(|_| !member.is_old)?;
    let base = (member.base_type)(&member.meant);
    let is_array = base.map_or(member.meant.has_comma, |base| base == BaseType::Array);
    // Without its `[]`, an array of named types or objects would show one. The parser knows that slip itself.
    if value == "[]" && has_shown_items(&member.meant) {
        return None;
    }
    if is_array && remove_brackets(correction, value).is_some() {
        return Some(());
    }
    if member.meant.has_comma && !base.is_some_and(BaseType::is_primitive) {
        let list = strip_emphasis(value).filter(|inside| !inside.contains(&value[..1])).unwrap_or(value);
        split_values(list).for_each(|value| quote_if_cut(correction, value));
    } else {
        quote_if_cut(correction, value);
    }
    Some(())
}

fn has_shown_items(signature: &Signature<'_>) -> bool {
    let is_primitive = |name: &str| BaseType::from_name(name).is_some_and(BaseType::is_primitive);
    let mut brackets = signature.attribute_list().filter_map(|word| word.strip_suffix(']')?.split_once('['));
    brackets.any(|(_, items)| !split_list(items).all(is_primitive))
}

/// `+ cone: 6 – Text`
fn other_dash<'a>(correction: &mut Correction<'a>, member: &mut Member<'a, '_>) -> Option<()> {
    correction.replace(member.dash?, "-");
    correction.explain(Slip::Dash);
    Some(())
}

/// A dash after a space starts the description, unless it stands between two numbers or a type definition ends the line.
fn dash_before_description<'a>(signature: &Signature<'a>) -> Option<&'a str> {
    let dash_in = |text: &'a str| {
        text.match_indices(DASHES).find_map(|(at, dash)| {
            let (before, after) = (&text[..at], &text[at + dash.len()..]);
            let is_in_code = before.matches('`').count() % 2 == 1;
            let is_number = after.trim_start().starts_with(|c: char| c.is_ascii_digit())
                && (before.trim_end().ends_with(|c: char| c.is_ascii_digit()) || !after.starts_with(' '));
            (before.ends_with(char::is_whitespace) && !is_in_code && !is_number).then_some(dash)
        })
    };
    let is_typed = signature.stray.is_empty() && !signature.definition.is_empty();
    let has_description = !signature.description.is_empty();
    // The search for code spans starts anew at each dash, so it is kept to the start of a long text.
    let head = |text: &'a str| text.char_indices().nth(512).map_or(text, |(at, _)| &text[..at]);
    let in_value = if is_typed || has_description { None } else { dash_in(head(signature.value.unwrap_or_default())) };
    dash_in(head(signature.name)).or(in_value)
}

/// Puts a name or a value in backticks if a hyphen would end it.
pub(super) fn quote_if_cut<'a>(correction: &mut Correction<'a>, text: &'a str) {
    let inside = strip_emphasis(text).unwrap_or(text);
    let regular = Signature::read(inside, Grammar { has_attributes: false, ..Grammar::ITEM }, false);
    if regular.value.is_some_and(|value| value.len() < inside.len()) {
        quote(correction, inside, Slip::Hyphen(inside));
        // Drafter keeps the backticks in a sample.
        correction.is_fix &= inside.len() == text.len();
    }
}

fn quote<'a>(correction: &mut Correction<'a>, text: &'a str, slip: Slip<'a>) {
    if strip_code_span(text).len() < text.len() || text.contains("``") {
        return;
    }
    let (open, close) = if text.contains('`') { ("`` ", " ``") } else { ("`", "`") };
    correction.insert_before(text, open);
    correction.insert_after(text, close);
    // A fix would make the stray marks look meant.
    if may_have_stray_marks(text)
        && let Some(marks) = stray_marks(text)
    {
        correction.slip = Some(marks);
        correction.is_fix = false;
    }
    correction.explain(slip);
}

/// `+ tags (array[string, required`. The brackets close before the description, or at the end of the line.
fn unclosed_definition<'a>(correction: &mut Correction<'a>, member: &mut Member<'a, '_>) -> Option<()> {
    let Member { meant: Signature { definition, is_unclosed: true, .. }, is_old, dash: None, .. } = *member else {
        return None;
    };
    let mut inside = definition.split(if is_old { "..." } else { " - " }).next().unwrap_or(definition).trim_ascii_end();
    let has_parenthesis = inside.ends_with(')') && inside.matches('(').count() == inside.matches(')').count();
    if has_parenthesis {
        inside = &inside[..inside.len() - 1];
    }
    if let Some(open) = inside.rfind('[')
        && !inside[open..].contains(']')
    {
        // The types in the brackets end where the type attributes start.
        let types = split_list(&inside[open + 1..]).take_while(|word| !super::attribute::is_type_attribute(word));
        correction.insert_after(types.last().unwrap_or(inside), "]");
        correction.explain(Slip::UnclosedBracket(']'));
    }
    if !has_parenthesis {
        correction.insert_after(inside, ")");
        correction.explain(Slip::UnclosedBracket(')'));
    }
    Some(())
}

/// `+ id (number) (required)` has more attributes, and `+ id (number) Text` a description.
fn stray_text<'a>(correction: &mut Correction<'a>, member: &mut Member<'a, '_>) -> Option<()> {
    let Member { meant: meant @ Signature { is_unclosed: false, .. }, is_old, dash: None, .. } = *member else {
        return None;
    };
    let line = correction.written;
    let mut text = Some(meant.stray).filter(|text| text.contains(char::is_alphanumeric))?;
    let more = Signature::read(text, Grammar::LABEL, false);
    if more.name.is_empty() && !more.is_unclosed && more.attribute_list().all(is_type_word) {
        let (first, second) = (offset_in(line, meant.definition)?, offset_in(line, text)?);
        correction.replace(&line[first + meant.definition.len() - 1..=second], ", ");
        correction.explain(Slip::TwoDefinitions);
        let after = more.stray.trim_start();
        if after.is_empty() || after.starts_with(if is_old { "..." } else { "-" }) {
            return None;
        }
        text = after;
    }
    let description = text.trim_start_matches(|c: char| DASHES.contains(&c) || matches!(c, ':' | ',' | '…' | '-'));
    let description = description.strip_prefix("...").unwrap_or(description).trim_start();
    let start = offset_in(line, text)?;
    let gap = &line[line[..start].trim_ascii_end().len()..line.len() - description.len()];
    correction.replace(gap, if is_old { " ... " } else { " - " });
    correction.explain(if text.starts_with(DASHES) {
        Slip::Dash
    } else {
        Slip::NoDash(description, Word(if is_old { "..." } else { "-" }))
    });
    Some(())
}
