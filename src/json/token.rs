//! The tokens of JSON. Any text is a series of them, so a highlighter can show JSON that is not valid.

use std::ops::Range;

use super::{Cause, Fault};
use crate::simd::{self, needs_escape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// One of `{}[]:,`.
    Punctuation(u8),
    String(Escapes),
    Number,
    Bool(bool),
    Null,
    /// Anything else, up to white space, punctuation or a quote.
    Word,
}

/// What stands between the quotes of a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Escapes {
    None,
    /// Only the escapes that we would write ourselves: `\"`, `\\`, `\n`, `\r` and `\t`.
    Usual,
    /// Other escapes, or something that [`unescape`] refuses.
    Unusual,
}

/// The first offset from `at` on that is not white space.
#[inline]
pub(crate) fn skip_space(text: &str, mut at: usize) -> usize {
    if text.as_bytes().get(at).is_some_and(|byte| *byte > b' ') {
        return at;
    }
    // Indentation is most of the white space.
    if let Some([b'\n', line @ ..]) = text.as_bytes().get(at..)
        && let Some(start) = line.first_chunk()
    {
        at += 1 + simd::leading_spaces(start);
    }
    while matches!(text.as_bytes().get(at), Some(b' ' | b'\n' | b'\t' | b'\r')) {
        at += 1;
    }
    at
}

/// The token that starts at `start`, which is not white space, and where it ends. Nothing at the end of the text.
#[inline(always)]
pub(crate) fn token_at(text: &str, start: usize) -> Option<(Token, usize)> {
    Some(match *text.as_bytes().get(start)? {
        b'"' => {
            let (escapes, end) = string_at(text, start);
            (Token::String(escapes), end)
        }
        byte @ (b'{' | b'}' | b'[' | b']' | b':' | b',') => (Token::Punctuation(byte), start + 1),
        _ => word_at(text, start),
    })
}

fn word_at(text: &str, start: usize) -> (Token, usize) {
    let ends_word =
        |byte| matches!(byte, b',' | b'\n' | b' ' | b'\t' | b'\r' | b'{' | b'}' | b'[' | b']' | b':' | b'"');
    let rest = &text.as_bytes()[start..];
    let (token, length) = match rest {
        [b't', b'r', b'u', b'e', ..] => (Token::Bool(true), 4),
        [b'f', b'a', b'l', b's', b'e', ..] => (Token::Bool(false), 5),
        [b'n', b'u', b'l', b'l', ..] => (Token::Null, 4),
        _ => number_length(rest).map_or((Token::Word, 0), |length| (Token::Number, length)),
    };
    let more = rest[length..].iter().take_while(|byte| !ends_word(**byte)).count();
    (if more == 0 { token } else { Token::Word }, start + length + more)
}

/// The string whose opening quote is at `start`. It ends after its closing quote, or with the text.
#[inline(always)]
pub(super) fn string_at(text: &str, start: usize) -> (Escapes, usize) {
    let (bytes, mut at, mut escapes) = (text.as_bytes(), start + 1, Escapes::None);
    while let Some(length) = bytes.get(at..).and_then(plain_length) {
        at += length + 1;
        match bytes[at - 1] {
            b'"' => return (escapes, at),
            b'\\' => {
                let is_usual = matches!(bytes.get(at), Some(b'"' | b'\\' | b'n' | b'r' | b't'));
                escapes = escapes.max(if is_usual { Escapes::Usual } else { Escapes::Unusual });
                at += 1;
            }
            _ => escapes = Escapes::Unusual,
        }
    }
    (Escapes::Unusual, text.len())
}

/// How many bytes come before the first that needs an escape.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> Option<usize> {
    let mut length = 0;
    while let Some(block) = bytes[length..].first_chunk() {
        let plain = simd::leading_plain(block);
        length += plain;
        if plain < block.len() {
            return Some(length);
        }
    }
    Some(length + bytes[length..].iter().position(|byte| needs_escape(*byte))?)
}

/// Gives `push` the pieces of the value of the string `token`. Half a surrogate pair becomes U+FFFD.
pub(crate) fn unescape(text: &str, token: Range<usize>, mut push: impl FnMut(&str)) -> Result<(), Fault> {
    let mut at = token.start + 1;
    while let Some(length) = plain_length(&text.as_bytes()[at..token.end]) {
        push(&text[at..at + length]);
        at += length;
        match text.as_bytes()[at] {
            b'"' => return Ok(()),
            b'\\' => {
                let (escaped, length) =
                    escape(&text[at..token.end]).ok_or(Fault { at, cause: Cause::UnknownEscape })?;
                push(escaped.encode_utf8(&mut [0; 4]));
                at += length;
            }
            _ => return Err(Fault { at, cause: Cause::ControlCharacter }),
        }
    }
    Err(Fault { at: token.start, cause: Cause::UnclosedString })
}

/// The character that the escape at the start of `text` stands for, and the length of the escape.
fn escape(text: &str) -> Option<(char, usize)> {
    let code_unit = |at: usize| {
        let digits = text.get(at..at + 6)?.strip_prefix("\\u")?;
        if digits.starts_with('+') { None } else { u16::from_str_radix(digits, 16).ok() }
    };
    let escaped = match *text.as_bytes().get(1)? {
        byte @ (b'"' | b'\\' | b'/') => char::from(byte),
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        _ => {
            let decoded = char::decode_utf16([code_unit(0)?, code_unit(6).unwrap_or(0)]).next()?;
            let decoded = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
            return Some((decoded, 6 * decoded.len_utf16()));
        }
    };
    Some((escaped, 2))
}

pub(crate) fn is_number(text: &str) -> bool {
    number_length(text.as_bytes()) == Some(text.len())
}

fn number_length(text: &[u8]) -> Option<usize> {
    let after_digits = |at: usize| {
        let count = text.get(at..)?.iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(at + count)
    };
    let start = usize::from(text.first() == Some(&b'-'));
    let mut end = if text.get(start) == Some(&b'0') { start + 1 } else { after_digits(start)? };
    if text.get(end) == Some(&b'.') {
        end = after_digits(end + 1)?;
    }
    if matches!(text.get(end), Some(b'e' | b'E')) {
        end = after_digits(end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-'))))?;
    }
    Some(end)
}
