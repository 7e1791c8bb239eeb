//! Names and values that are written as in JSON, or with a backtick too few.

use super::Correction;
use super::member::quote_if_cut;
use crate::diagnostic::Slip;
use crate::scan::inline::{CodeSpans, strip_code_span};
use crate::syntax::offset_in;
use crate::syntax::signature::split_values;

const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

fn inside_quotes(text: &str) -> Option<&str> {
    QUOTES.iter().find_map(|(open, close)| {
        text.strip_prefix(*open)?.strip_suffix(*close).filter(|inside| *close != '"' || !inside.contains('"'))
    })
}

/// Whether a name or a value starts or ends as those do that [`stray_marks`] finds.
#[inline]
pub(crate) fn may_have_stray_marks(text: &str) -> bool {
    match text.as_bytes() {
        [b'"' | b'\'' | 0xE2, ..] => true,
        [b'`', ..] | [.., b'`'] => strip_code_span(text).len() == text.len(),
        _ => false,
    }
}

/// The warning for quotes or a lone backtick, which end up in the result. They may be meant, so they are not corrected.
#[cold]
pub(crate) fn stray_marks(text: &str) -> Option<Slip<'_>> {
    let is_cut_short = text.strip_prefix('"').is_some_and(|rest| !rest.is_empty() && !rest.contains('"'));
    if is_cut_short || inside_quotes(text).is_some() || split_values(text).all(|value| inside_quotes(value).is_some()) {
        return Some(Slip::Quotes(text));
    }
    has_lone_backtick(text).then_some(Slip::LoneBacktick(text))
}

fn has_lone_backtick(text: &str) -> bool {
    let (bytes, mut spans, mut at) = (text.as_bytes(), CodeSpans::default(), 0);
    while let Some(found) = memchr::memchr(b'`', &bytes[at..]) {
        let start = at + found;
        at = spans.skip(bytes, start);
        if bytes[start..at].iter().all(|byte| *byte == b'`') {
            // Two backticks are how authors write an empty value.
            return at - start != 2;
        }
    }
    false
}

/// The same as [`remove_brackets`] for the line of a Sample or a Default.
#[cold]
pub(crate) fn correct_list<'a>(line: &'a str, list: &'a str) -> Option<Correction<'a>> {
    let mut correction = Correction::of(line);
    remove_brackets(&mut correction, list)?;
    correction.if_changed()
}

/// `[4, 6]`, `["a", "b"]` or `[]` as the values of an array. Nothing if the `list` is no flat one in brackets.
pub(super) fn remove_brackets<'a>(correction: &mut Correction<'a>, list: &'a str) -> Option<()> {
    let line = correction.written;
    let inside = list.strip_prefix('[')?.strip_suffix(']')?.trim_ascii();
    let is_plain = |value: &str| match inside_quotes(value) {
        Some(text) => !text.is_empty() && text.trim() == text && !text.contains(['`', '\\']),
        None => strip_code_span(value).len() < value.len() || !value.contains(['[', ']', '{', '}', '"', '`']),
    };
    if !split_values(inside).all(is_plain) {
        return None;
    }
    correction.explain(Slip::ListInBrackets(list));
    let start = offset_in(line, list)?;
    if inside.is_empty() {
        let name = line[..start].trim_ascii_end().trim_end_matches(':');
        correction.replace(&line[name.len()..start + list.len()], "");
        return Some(());
    }
    let opening = offset_in(list, inside)?;
    correction.replace(&list[..opening], "");
    for value in split_values(inside) {
        match inside_quotes(value).and_then(|text| Some((offset_in(value, text)?, text.len()))) {
            Some((at, length)) => {
                correction.replace(&value[..at], "`");
                correction.replace(&value[at + length..], "`");
            }
            None => quote_if_cut(correction, value),
        }
    }
    correction.replace(&list[opening + inside.len()..], "");
    Some(())
}
