//! Slips in the parentheses: a type attribute in another letter case, and a missing comma.

use super::{Respelling, spelling_of, words};
use crate::simd::ByteSet;
use crate::syntax::offset_in;

const TYPE_ATTRIBUTES: &[&str] = &["required", "optional", "fixed", "fixed-type", "nullable", "sample", "default"];
const BASE_TYPES: &[&str] = &["string", "number", "boolean", "array", "enum", "object"];

static NOT_LOWER_CASE: ByteSet = ByteSet::of(b"abcdefghijklmnopqrstuvwxyz-[]").complement();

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
    spelling_of(word, TYPE_ATTRIBUTES).is_some()
}

/// Whether a word is a type attribute or a base type, in any letter case.
pub(crate) fn is_type_word(word: &str) -> bool {
    is_type_attribute(word) || spelling_of(word.split('[').next().unwrap_or(word), BASE_TYPES).is_some()
}

/// Spells out what stands between two commas, if it starts or ends with a type attribute but is not just that.
#[inline]
pub(crate) fn respell_attribute<'a>(text: &'a str, vocabulary: Vocabulary<'_>) -> Option<Respelling<'a>> {
    // Most are one word in lower case, which is no slip.
    if NOT_LOWER_CASE.is_in(text) { respell_if_attribute(text, vocabulary) } else { None }
}

fn respell_if_attribute<'a>(text: &'a str, vocabulary: Vocabulary<'_>) -> Option<Respelling<'a>> {
    let known = if matches!(vocabulary, Vocabulary::Parameter) { &TYPE_ATTRIBUTES[..2] } else { TYPE_ATTRIBUTES };
    let has_at_an_end = |attribute: &&str| {
        let is_it = |part: Option<&[u8]>| part.is_some_and(|part| part.eq_ignore_ascii_case(attribute.as_bytes()));
        let (bytes, length) = (text.as_bytes(), attribute.len());
        is_it(bytes.get(..length)) || is_it(bytes.len().checked_sub(length).map(|start| &bytes[start..]))
    };
    if text.len() < "fixed".len() || !known.iter().any(has_at_an_end) {
        return None;
    }
    respell_words(text, known, vocabulary)
}

#[cold]
fn respell_words<'a>(text: &'a str, known: &[&'static str], vocabulary: Vocabulary<'_>) -> Option<Respelling<'a>> {
    let is_defined = |name: &str| matches!(vocabulary, Vocabulary::Mson(is_defined) if is_defined(name));
    if is_defined(text.split('[').next()?) && !text.contains("] ") || words(text).nth(MAX_WORDS).is_some() {
        return None;
    }
    let mut others = words(text).filter(|word| spelling_of(word, known).is_none());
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
    let mut respelling = Respelling::of(text);
    let mut previous: Option<&str> = None;
    for word in words(text) {
        let attribute = spelling_of(word, known);
        if let Some(previous) = previous.replace(word)
            && (attribute.is_some() || spelling_of(previous, known).is_some())
        {
            respelling.insert_after(previous, ",");
        }
        if let Some(attribute) = attribute
            && !(matches!(vocabulary, Vocabulary::Parameter) && word[1..] == attribute[1..])
        {
            respelling.replace(word, attribute);
        }
    }
    respelling.if_changed()
}
