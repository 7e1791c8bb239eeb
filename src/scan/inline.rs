//! The inline Markdown that signatures use: code spans, emphasis, links and backslash escapes.

use bumpalo::Bump;

use crate::arena::ArenaString;
use crate::simd::ByteSet;

pub(crate) static BACKTICK: ByteSet = ByteSet::of(b"`");
static BACKSLASH: ByteSet = ByteSet::of(b"\\");

/// The length of the span that opens with the run of `text[0]`, with both its delimiters, and the length of that run.
/// The span is 0 long if it does not close.
#[inline]
pub(crate) fn delimited(text: &[u8]) -> (usize, usize) {
    if matches!(text, [b'`', second, ..] if *second != b'`') {
        let close = 1 + BACKTICK.find(&text[1..]);
        return (if close < text.len() { close + 1 } else { 0 }, 1);
    }
    delimited_by_run(text)
}

fn delimited_by_run(text: &[u8]) -> (usize, usize) {
    let marker = text[0];
    let run = text.iter().take_while(|byte| **byte == marker).count();
    let mut matched = 0;
    for (at, byte) in text.iter().enumerate().skip(run) {
        matched = if *byte == marker { matched + 1 } else { 0 };
        if matched == run {
            return (at + 1, run);
        }
    }
    (0, run)
}

/// Steps over code spans in one pass along a line.
#[derive(Default)]
pub(crate) struct CodeSpans {
    /// A run of backticks this long has failed to close, so no longer one will. Without this, a line of many runs
    /// would be searched to its end once for each.
    unclosed_run: Option<usize>,
}

impl CodeSpans {
    /// The first byte after the code span at `at`, or after its backticks if it does not close.
    #[inline]
    pub fn skip(&mut self, text: &[u8], at: usize) -> usize {
        match BACKTICK.find(&text[at + 1..]) {
            inside @ 1.. => Some(at + inside + 2).filter(|end| *end <= text.len()).unwrap_or(at + 1),
            0 => self.skip_run(text, at),
        }
    }

    #[cold]
    fn skip_run(&mut self, text: &[u8], at: usize) -> usize {
        let run = text[at..].iter().take_while(|byte| **byte == b'`').count();
        if self.unclosed_run.is_none_or(|unclosed| run < unclosed) {
            match delimited(&text[at..]) {
                (0, _) => self.unclosed_run = Some(run),
                (length, _) => return at + length,
            }
        }
        at + run
    }
}

/// What is inside `text` if it is one code span, else `text`.
#[inline]
pub(crate) fn strip_code_span(text: &str) -> &str {
    if !text.starts_with('`') || !text.ends_with('`') {
        return text;
    }
    match delimited(text.as_bytes()) {
        (length, run) if length == text.len() => text[run..length - run].trim_ascii(),
        _ => text,
    }
}

/// What is inside `text` if it is all in italics.
#[inline]
pub(crate) fn strip_emphasis(text: &str) -> Option<&str> {
    match text.as_bytes() {
        [marker @ (b'*' | b'_'), .., last] if marker == last => {
            Some(text.trim_matches(char::from(*marker))).filter(|inside| !inside.is_empty())
        }
        _ => None,
    }
}

/// The label of `text` if it is a link, `[label][id]` or `[label](target)`, else `text`.
pub(crate) fn strip_link(text: &str) -> &str {
    let label = || {
        let rest = text.strip_prefix('[')?;
        let target = match rest.as_bytes().last()? {
            b']' => rest.rfind('[')?,
            b')' => rest.rfind('(')?,
            _ => return None,
        };
        Some(rest[..target].trim_ascii_end().strip_suffix(']')?.trim_ascii())
    };
    label().unwrap_or(text)
}

#[inline]
pub(crate) fn has_backslash(text: &str) -> bool {
    BACKSLASH.is_in(text)
}

/// `text` without the backslashes that escape punctuation. In a code span, a backslash escapes nothing.
#[cold]
pub(crate) fn unescape<'a>(bump: &'a Bump, text: &'a str) -> &'a str {
    let mut plain = ArenaString::with_capacity_in(text.len(), bump);
    let (bytes, mut spans) = (text.as_bytes(), CodeSpans::default());
    let (mut copied, mut at) = (0, 0);
    while let Some(found) = memchr::memchr2(b'\\', b'`', &bytes[at..]) {
        at += found;
        if bytes[at] == b'`' {
            at = spans.skip(bytes, at);
        } else if bytes.get(at + 1).is_some_and(|next| b"\\`*_{}[]()#+-.!:|&<>^~".contains(next)) {
            plain.push_str(&text[copied..at]);
            (copied, at) = (at + 1, at + 2);
        } else {
            at += 1;
        }
    }
    plain.push_str(&text[copied..]);
    if plain.len() == text.len() { text } else { plain.into_bump_str() }
}
