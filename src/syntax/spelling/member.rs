//! Slips in the first line of a member or a parameter.

use super::{Respelling, attribute::is_type_word};
use crate::diagnostic::{Slip, Word};
use crate::scan::inline::{strip_code_span, strip_emphasis};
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

/// Whether a line may have a slip, by what the lexer made of it. Few have, so this says no quickly.
#[inline]
pub(crate) fn may_have_slip(line: &str, signature: &Signature<'_>, has_rare_bytes: bool) -> bool {
    signature.has_tight_hyphen
        || signature.is_unclosed
        || !signature.stray.is_empty()
        || (signature.definition.is_empty() && signature.value.unwrap_or(signature.name).ends_with(')'))
        || (has_rare_bytes
            && (opens_italics(line, signature.name) || memchr::memchr(DASH_LEAD, line.as_bytes()).is_some()))
}

/// Whether Drafter takes an underscore in a name, and a later one, for italics that hide what is between them.
fn opens_italics(line: &str, name: &str) -> bool {
    !name.starts_with(['`', '*', '_'])
        && line.get(name.len()..).is_some_and(|rest| UNDERSCORE.is_in(rest))
        && name.bytes().filter(|byte| *byte == b'_').count() % 2 == 1
}

/// Spells a line out. `is_one_value` tells from a signature whether its commas are part of the value.
#[cold]
pub(crate) fn respell_member<'a>(
    line: &'a str,
    mut grammar: Grammar,
    is_one_value: &dyn Fn(&Signature<'a>) -> bool,
) -> Option<Respelling<'a>> {
    let mut respelling = Respelling::of(line);
    let is_old = grammar.description_mark == DescriptionMark::Ellipsis;
    if !is_old {
        grammar.description_mark = DescriptionMark::FreeHyphen;
    }
    let mut meant = Signature::read(line, grammar, true);
    let dash = if is_old { None } else { dash_before_description(&meant) };
    if let Some(dash) = dash {
        meant = Signature::read(line[..offset_in(line, dash)?].trim_ascii_end(), grammar, true);
    }
    if let Some(attributes) = unopened_definition(&meant).filter(|_| dash.is_none()) {
        respelling.insert_before(attributes, "(");
        respelling.explain(Slip::UnclosedBracket('('));
        meant = Signature::read(line[..offset_in(line, attributes)?].trim_ascii_end(), grammar, true);
    }
    if opens_italics(line, meant.name) {
        quote(&mut respelling, meant.name, Slip::Underscore(meant.name));
    } else if !is_old && strip_emphasis(meant.name).is_none() {
        quote_if_cut(&mut respelling, meant.name);
    }
    match meant.value {
        Some(_) if is_old => {}
        Some(list) if meant.has_comma && !is_one_value(&meant) => {
            let list = strip_emphasis(list).filter(|inside| !inside.contains(&list[..1])).unwrap_or(list);
            split_values(list).for_each(|value| quote_if_cut(&mut respelling, value));
        }
        Some(value) => quote_if_cut(&mut respelling, value),
        None => {}
    }
    if let Some(dash) = dash {
        respelling.replace(dash, "-");
        respelling.explain(Slip::Dash);
    } else if meant.is_unclosed {
        close_definition(&mut respelling, meant.definition, is_old);
    } else if meant.stray.contains(char::is_alphanumeric) {
        place_stray_text(&mut respelling, &meant, is_old);
    }
    respelling.if_changed()
}

/// The type words that end a name or a value with a parenthesis that was never opened.
fn unopened_definition<'a>(signature: &Signature<'a>) -> Option<&'a str> {
    let text =
        signature.value.unwrap_or(signature.name).strip_suffix(')').filter(|_| signature.definition.is_empty())?;
    let tails = text.rmatch_indices(' ').take(MAX_ATTRIBUTES).map(|(at, _)| &text[at + 1..]);
    let are_type_words = |tail: &&str| !tail.is_empty() && split_list(tail).all(is_type_word);
    tails.take_while(are_type_words).last()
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
fn quote_if_cut<'a>(respelling: &mut Respelling<'a>, text: &'a str) {
    let inside = strip_emphasis(text).unwrap_or(text);
    let regular = Signature::read(inside, Grammar { has_attributes: false, ..Grammar::ITEM }, false);
    if regular.value.is_some_and(|value| value.len() < inside.len()) {
        quote(respelling, inside, Slip::Hyphen(inside));
        // Drafter keeps the backticks in a sample.
        respelling.is_fix &= inside.len() == text.len();
    }
}

fn quote<'a>(respelling: &mut Respelling<'a>, text: &'a str, slip: Slip<'a>) {
    if strip_code_span(text).len() < text.len() || text.contains("``") {
        return;
    }
    let (open, close) = if text.contains('`') { ("`` ", " ``") } else { ("`", "`") };
    respelling.insert_before(text, open);
    respelling.insert_after(text, close);
    respelling.explain(slip);
}

/// Closes the brackets and the parentheses of a definition, before its description or at the end of the line.
fn close_definition<'a>(respelling: &mut Respelling<'a>, definition: &'a str, is_old: bool) {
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
        respelling.insert_after(types.last().unwrap_or(inside), "]");
        respelling.explain(Slip::UnclosedBracket(']'));
    }
    if !has_parenthesis {
        respelling.insert_after(inside, ")");
        respelling.explain(Slip::UnclosedBracket(')'));
    }
}

/// Text after the parentheses is more attributes if it is parentheses with such, and else the description.
fn place_stray_text<'a>(respelling: &mut Respelling<'a>, meant: &Signature<'a>, is_old: bool) {
    let line = respelling.written;
    let mut text = meant.stray;
    let more = Signature::read(text, Grammar::LABEL, false);
    if more.name.is_empty() && !more.is_unclosed && more.attribute_list().all(is_type_word) {
        let (Some(first), Some(second)) = (offset_in(line, meant.definition), offset_in(line, text)) else { return };
        respelling.replace(&line[first + meant.definition.len() - 1..=second], ", ");
        respelling.explain(Slip::TwoDefinitions);
        let after = more.stray.trim_start();
        if after.is_empty() || after.starts_with(if is_old { "..." } else { "-" }) {
            return;
        }
        text = after;
    }
    let description = text.trim_start_matches(|c: char| DASHES.contains(&c) || matches!(c, ':' | ',' | '…' | '-'));
    let description = description.strip_prefix("...").unwrap_or(description).trim_start();
    let Some(start) = offset_in(line, text) else { return };
    let gap = &line[line[..start].trim_ascii_end().len()..line.len() - description.len()];
    respelling.replace(gap, if is_old { " ... " } else { " - " });
    respelling.explain(if text.starts_with(DASHES) {
        Slip::Dash
    } else {
        Slip::NoDash(description, Word(if is_old { "..." } else { "-" }))
    });
}
