//! The safe scalar versions of the vector loops.

use super::{ByteSet, Pairs, SKIPPED, Snippet, Tally, needs_escape};

pub(super) fn line_ends(text: &[u8], searched: &mut usize, found: &mut super::LineEnds) -> usize {
    let from = text.len().min(*searched);
    let ends = memchr::memchr2_iter(b'\n', b'\r', &text[from..]).take(super::LINE_BATCH);
    let count = ends.zip(found.iter_mut()).map(|(at, slot)| *slot = (from + at) as u32).count();
    *searched = found[..count].last().map_or(text.len(), |last| *last as usize + 1);
    count
}

pub(super) fn tally(text: &[u8]) -> Tally {
    let count = |byte: u8| memchr::memchr_iter(byte, text).count() as u32;
    let non_ascii = if text.is_ascii() { &[] } else { text };
    Tally {
        line_feeds: count(b'\n'),
        returns: count(b'\r'),
        continuations: non_ascii.iter().map(|byte| u32::from((*byte as i8) < -0x40)).sum(),
        astral: non_ascii.iter().map(|byte| u32::from(*byte >= 0xF0)).sum(),
    }
}

/// How many spaces the bytes start with.
#[allow(dead_code, reason = "with vector instructions, only the tests call it")]
pub(crate) fn leading_spaces(bytes: &[u8; 32]) -> usize {
    bytes.iter().take_while(|byte| **byte == b' ').count()
}

/// The same for bytes that can stand as they are in a JSON string.
#[allow(dead_code, reason = "with vector instructions, only the tests call it")]
pub(crate) fn leading_plain(bytes: &[u8; 32]) -> usize {
    bytes.iter().take_while(|byte| !needs_escape(**byte)).count()
}

#[inline(never)]
pub(super) fn members(set: &ByteSet, text: &[u8]) -> u64 {
    text.iter().rev().fold(0, |bits, byte| bits << 1 | u64::from(set.has(*byte)))
}

pub(super) fn find(set: &ByteSet, text: &[u8]) -> usize {
    text.iter().take_while(|byte| !set.has(**byte)).count()
}

pub(super) fn find_pair(pairs: &Pairs, text: &[u8]) -> Option<usize> {
    let [[_, one], [_, other]] = pairs.pairs;
    memchr::memchr2_iter(one, other, text.get(1..)?).find(|at| pairs.is_at(text, *at))
}

#[inline(never)]
pub(super) fn copy_if_plain(out: &mut Vec<u8>, before: &Snippet, text: &[u8], after: &Snippet) -> bool {
    let is_plain = text.len() <= 64 && !text.iter().any(|byte| needs_escape(*byte));
    if is_plain {
        before.append_to(out);
        out.extend_from_slice(text);
        after.append_to(out);
    }
    is_plain
}

pub(super) fn escape(out: &mut Vec<u8>, mut text: &[u8]) {
    const HEX: &[u8; 16] = b"0123456789abcdef";
    while let Some(at) = text.iter().position(|byte| needs_escape(*byte)) {
        out.extend_from_slice(&text[..at]);
        match text[at] {
            byte @ (b'"' | b'\\') => out.extend_from_slice(&[b'\\', byte]),
            b'\n' => out.extend_from_slice(b"\\n"),
            b'\r' => out.extend_from_slice(b"\\r"),
            b'\t' => out.extend_from_slice(b"\\t"),
            0x08 => out.extend_from_slice(b"\\b"),
            0x0C => out.extend_from_slice(b"\\f"),
            byte => {
                out.extend_from_slice(b"\\u00");
                out.extend_from_slice(&[HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]]);
            }
        }
        text = &text[at + 1..];
    }
    out.extend_from_slice(text);
}

/// The compiler makes vector code of this by itself.
pub(super) fn skip_below_del(text: &[u8]) -> usize {
    let highest = |step: &[u8; SKIPPED]| step.iter().fold(0, |highest, byte| highest.max(*byte));
    SKIPPED * text.as_chunks().0.iter().take_while(|step| highest(step) < 0x7F).count()
}
