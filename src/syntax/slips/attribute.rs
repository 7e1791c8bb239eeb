//! Slips in the parentheses: a misspelt type attribute, a missing comma, and the types of other languages.

use super::{Correction, spelling_of, words};
use crate::diagnostic::is_within_edits;
use crate::model::BaseType;
use crate::syntax::offset_in;
use crate::vocabulary::Attrs;

/// The most words that can run together: a type of several words, and each type attribute.
const MAX_WORDS: usize = 16;

const INTEGER_TYPES: [&str; 3] = ["int", "integer", "long"];

/// Where an attribute stands, with a test for the types that the blueprint defines.
#[derive(Clone, Copy)]
pub(crate) enum Vocabulary<'v> {
    /// Any word is a type, and the first letter of `optional` and `required` may have either case.
    Parameter(&'v dyn Fn(&str) -> bool),
    /// A type that is defined wins over any slip.
    Mson(&'v dyn Fn(&str) -> bool),
}

pub(crate) fn is_type_attribute(word: &str) -> bool {
    spelling_of(word, Attrs::ANY.names()).is_some()
}

/// Whether a word is a type attribute or a base type, in any letter case.
pub(crate) fn is_type_word(word: &str) -> bool {
    is_type_attribute(word)
        || spelling_of(word.split('[').next().unwrap_or(word), BaseType::OF_MSON.map(BaseType::name)).is_some()
}

pub(crate) fn is_integer_type(name: &str) -> bool {
    spelling_of(name, INTEGER_TYPES).is_some()
}

/// The base type that other languages plainly mean by `name`.
#[inline]
pub(crate) fn foreign_type(name: &str) -> Option<BaseType> {
    if is_integer_type(name) || spelling_of(name, ["float", "double"]).is_some() {
        return Some(BaseType::Number);
    }
    name.eq_ignore_ascii_case("bool").then_some(BaseType::Boolean)
}

/// `Item[]` and `array<Item>`
#[inline]
pub(crate) fn correct_type<'a>(text: &'a str, vocabulary: Vocabulary<'_>) -> Option<Correction<'a>> {
    if text.ends_with("[]") || text.ends_with('>') { correct_array_type(text, vocabulary) } else { None }
}

#[cold]
fn correct_array_type<'a>(text: &'a str, vocabulary: Vocabulary<'_>) -> Option<Correction<'a>> {
    let is_list = |name: &str| spelling_of(name.trim_ascii_end(), ["array", "enum"]).is_some();
    let mut correction = Correction::of(text);
    if let Some((list, item)) = text.strip_suffix('>').and_then(|rest| rest.split_once('<')) {
        if is_list(list) && !item.contains('<') {
            correction.replace(&text[list.len()..=list.len()], "[");
            correction.replace(&text[text.len() - 1..], "]");
        }
        return correction.if_changed();
    }
    let item = text.trim_end_matches("[]").trim_ascii_end();
    let is_defined = matches!(vocabulary, Vocabulary::Mson(is_defined) if is_defined(item.trim_matches('`')));
    let is_base = spelling_of(item, BaseType::OF_MSON.map(BaseType::name)).is_some() || foreign_type(item).is_some();
    if is_list(item) || !(is_defined || is_base) {
        return None;
    }
    let brackets = text[item.len()..].trim_ascii_start();
    brackets.matches('[').for_each(|_| correction.insert_before(item, "array["));
    correction.replace(&text[item.len()..text.len() - brackets.len()], "");
    brackets.matches('[').for_each(|opening| correction.replace(opening, ""));
    correction.if_changed()
}

/// Spells out what stands between two commas, if it is a type attribute with a slip, or has one among its words.
#[inline]
pub(crate) fn correct_attribute<'a>(text: &'a str, vocabulary: Vocabulary<'_>) -> Option<Correction<'a>> {
    // Nearly all words are these.
    if matches!(text, "required" | "optional" | "string" | "number") {
        return None;
    }
    let known = if matches!(vocabulary, Vocabulary::Parameter(_)) { Attrs::PRESENCE } else { Attrs::ANY };
    let has_space = text.bytes().any(|byte| matches!(byte, b' ' | b'\t' | 0xC2));
    let may_be_slip = has_space || spelling_of(text, known.names()).is_some_and(|attribute| attribute != text);
    if may_be_slip { correct_words(text, known, vocabulary) } else { misspelt_presence(text, vocabulary) }
}

/// `optinal` and `requierd`. There is no fix, since the word could be the name of a type after all.
fn misspelt_presence<'a>(text: &'a str, vocabulary: Vocabulary<'_>) -> Option<Correction<'a>> {
    // In MSON, such a word is reported as an undefined or a second type.
    let Vocabulary::Parameter(is_defined) = vocabulary else { return None };
    let is_near = |name: &&str| text.len().abs_diff(name.len()) <= 1 && is_within_edits(text, name, 1);
    let meant = ["required", "optional"].into_iter().find(is_near)?;
    (!is_defined(text)).then(|| Correction { is_fix: false, ..Correction::of_word(text, meant) })
}

#[cold]
fn correct_words<'a>(text: &'a str, known: Attrs, vocabulary: Vocabulary<'_>) -> Option<Correction<'a>> {
    // In brackets that never close, a comma would divide nothing.
    if !words(text).any(|word| spelling_of(word, known.names()).is_some()) || text.rfind('[') > text.rfind(']') {
        return None;
    }
    let is_defined = |name: &str| matches!(vocabulary, Vocabulary::Mson(is_defined) if is_defined(name));
    if is_defined(text.split('[').next()?) && !text.contains("] ") || words(text).nth(MAX_WORDS).is_some() {
        return None;
    }
    let mut others = words(text).filter(|word| spelling_of(word, known.names()).is_none());
    if let Some(first) = others.next() {
        let last = others.next_back().unwrap_or(first);
        let type_text = &text[offset_in(text, first)?..offset_in(text, last)? + last.len()];
        let is_type = match vocabulary {
            Vocabulary::Parameter(_) => type_text.len() == first.len() || type_text.ends_with(']'),
            Vocabulary::Mson(_) => {
                let name = type_text.trim_end_matches("[]");
                is_type_word(type_text) || foreign_type(name).is_some() || is_defined(name.trim_matches('`'))
            }
        };
        if !is_type {
            return None;
        }
    }
    let mut correction = Correction::of(text);
    let mut previous: Option<&str> = None;
    for word in words(text) {
        let attribute = spelling_of(word, known.names());
        if let Some(previous) = previous.replace(word)
            && (attribute.is_some() || spelling_of(previous, known.names()).is_some())
        {
            correction.insert_after(previous, ",");
        }
        if let Some(attribute) = attribute
            && !(matches!(vocabulary, Vocabulary::Parameter(_)) && word[1..] == attribute[1..])
        {
            correction.replace(word, attribute);
        }
    }
    correction.if_changed()
}
