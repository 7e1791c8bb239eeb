//! Slips in the parentheses: a type attribute in another letter case, and a missing comma.

use super::{Correction, spelling_of, words};
use crate::model::BaseType;
use crate::syntax::offset_in;
use crate::vocabulary::Attrs;

/// The most words that can run together: a type of several words, and each type attribute.
const MAX_WORDS: usize = 16;

/// Where an attribute stands.
#[derive(Clone, Copy)]
pub(crate) enum Vocabulary<'v> {
    /// Any word is a type, and the first letter of `optional` and `required` may have either case.
    Parameter,
    /// With a test for the types that the blueprint defines. Those win over any slip.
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

/// Spells out what stands between two commas, if it is a type attribute with a slip, or has one among its words.
#[inline]
pub(crate) fn correct_attribute<'a>(text: &'a str, vocabulary: Vocabulary<'_>) -> Option<Correction<'a>> {
    // Nearly all words are these.
    if matches!(text, "required" | "optional" | "string" | "number") {
        return None;
    }
    let known = if matches!(vocabulary, Vocabulary::Parameter) { Attrs::PRESENCE } else { Attrs::ANY };
    let has_space = text.bytes().any(|byte| matches!(byte, b' ' | b'\t' | 0xC2));
    let may_be_slip = has_space || spelling_of(text, known.names()).is_some_and(|attribute| attribute != text);
    if may_be_slip { correct_words(text, known, vocabulary) } else { None }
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
            Vocabulary::Parameter => type_text.len() == first.len() || type_text.ends_with(']'),
            Vocabulary::Mson(_) => is_type_word(type_text) || is_defined(type_text.trim_matches('`')),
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
            && !(matches!(vocabulary, Vocabulary::Parameter) && word[1..] == attribute[1..])
        {
            correction.replace(word, attribute);
        }
    }
    correction.if_changed()
}
