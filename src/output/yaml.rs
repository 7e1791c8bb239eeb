//! Where YAML spells a key, a number or a string otherwise than JSON does.

use std::io::Write;

use crate::simd::{self, ByteSet};

/// YAML reads a key without `?` only up to 1,024 characters.
const MAX_SIMPLE_KEY: usize = 1000;

/// The length of `\u0000`.
const ESCAPE_LENGTH: usize = 6;

/// Whether a key needs no quotes: it is one word, which YAML 1.1 does not take for a boolean or for null. Some readers
/// take `e3` for a number.
#[inline]
pub(super) fn is_bare_key(key: &str) -> bool {
    const NOT_IN_WORD: ByteSet = ByteSet::alphanumeric_and(b"_-/$.").complement();
    matches!(key.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z' | b'$' | b'/', ..])
        && !matches!(key.as_bytes(), [b'e' | b'E', b'0'..=b'9' | b'-', ..])
        && (key.len() > 5 || !is_reserved(key.as_bytes()))
        && NOT_IN_WORD.find(key.as_bytes()) == key.len()
}

pub(super) fn is_reserved(key: &[u8]) -> bool {
    let is = |word: &[u8]| key.eq_ignore_ascii_case(word);
    match key.first().map(u8::to_ascii_lowercase) {
        Some(b'y') => is(b"y") || is(b"yes"),
        Some(b'n') => is(b"n") || is(b"no") || is(b"null"),
        Some(b'o') => is(b"on") || is(b"off"),
        Some(b't') => is(b"true"),
        Some(b'f') => is(b"false"),
        _ => false,
    }
}

/// Whether a key, with its quotes if it has them, needs a `?`.
#[inline]
pub(super) fn is_long_key(written: &[u8]) -> bool {
    if written.len() <= MAX_SIMPLE_KEY / ESCAPE_LENGTH {
        return false;
    }
    let length = |c: char| if is_forbidden(c) { ESCAPE_LENGTH } else { c.len_utf8() };
    String::from_utf8_lossy(written).chars().map(length).sum::<usize>() > MAX_SIMPLE_KEY
}

/// YAML 1.1 takes an exponent only after a decimal point, and only with a sign.
pub(super) fn number(digits: &str, out: &mut Vec<u8>) {
    let Some(at) = digits.bytes().position(|byte| matches!(byte, b'e' | b'E')) else {
        return out.extend_from_slice(digits.as_bytes());
    };
    let (mantissa, exponent) = (&digits[..at], &digits[at + 1..]);
    let point = if mantissa.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with(['+', '-']) { "" } else { "+" };
    for piece in [mantissa, point, "e", sign, exponent] {
        out.extend_from_slice(piece.as_bytes());
    }
}

/// The characters that JSON allows in a string, and YAML forbids or takes as line ends.
pub(super) fn is_forbidden(c: char) -> bool {
    matches!(c, '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Escapes the forbidden characters in a stretch of output, where they can stand only in strings. Most stretches have
/// none, and are returned as they are.
pub(super) fn escape_forbidden<'t>(text: &'t [u8], escaped: &'t mut Vec<u8>) -> &'t [u8] {
    let (mut searched, mut copied) = (0, 0);
    while searched < text.len() {
        let start = searched + simd::skip_below_del(&text[searched..]);
        searched = text.len().min(start + simd::SKIPPED);
        let check = |at: usize| {
            let at = start + at;
            if let Some(c) = first_char(&text[at..])
                && is_forbidden(c)
            {
                if copied == 0 {
                    escaped.clear();
                }
                escaped.extend_from_slice(&text[copied..at]);
                _ = write!(escaped, "\\u{:04x}", u32::from(c));
                copied = at + c.len_utf8();
            }
        };
        let step = &text[start..searched];
        if memchr::memchr(0x7F, step).is_some() {
            (0..step.len()).for_each(check);
        } else {
            // The first bytes of the others.
            memchr::memchr3_iter(0xC2, 0xE2, 0xEF, step).for_each(check);
        }
    }
    if copied == 0 {
        return text;
    }
    escaped.extend_from_slice(&text[copied..]);
    escaped
}

fn first_char(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}
