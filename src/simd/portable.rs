//! The safe twins of the vector loops.

use super::{ByteSet, needs_escape};

/// One bit for each CR or LF.
#[cfg(any(test, fuzzing, not(target_arch = "x86_64")))]
pub(crate) fn line_ends(block: &[u8; super::BLOCK]) -> u64 {
    memchr::memchr2_iter(b'\n', b'\r', block).fold(0, |bits, at| bits | 1 << at)
}

/// How many spaces the bytes start with.
#[cfg(any(test, fuzzing, not(target_arch = "x86_64")))]
pub(crate) fn leading_spaces(bytes: &[u8; 32]) -> usize {
    bytes.iter().take_while(|byte| **byte == b' ').count()
}

#[inline(never)]
pub(super) fn find(set: &ByteSet, text: &[u8]) -> usize {
    text.iter().take_while(|byte| !set.has(**byte)).count()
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
