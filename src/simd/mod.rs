//! The loops that run on vector instructions, and one request to the system. This is the only module with `unsafe`.
//!
//! The instructions are chosen at run time. Each loop has a safe twin in [`portable`], which other processors use and
//! which it is tested against.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx512;
mod huge_pages;
mod portable;
#[cfg(target_arch = "x86_64")]
mod sse;

pub(crate) use huge_pages::{HUGE_PAGE, prefer_huge_pages};
#[cfg(not(target_arch = "x86_64"))]
use portable::escape as narrow_escape;
#[cfg(not(target_arch = "x86_64"))]
pub(crate) use portable::{leading_spaces, line_ends};
#[cfg(target_arch = "x86_64")]
use sse::escape as narrow_escape;
#[cfg(target_arch = "x86_64")]
pub(crate) use sse::{leading_spaces, line_ends};

/// The bytes that [`line_ends`] takes at once.
pub(crate) const BLOCK: usize = 64;

/// Whether a byte cannot stand as it is in a JSON string.
#[inline(always)]
pub(crate) fn needs_escape(byte: u8) -> bool {
    byte < 0x20 || byte == b'"' || byte == b'\\'
}

/// Appends `text` as the inside of a JSON string.
#[inline(always)]
pub(crate) fn escape(out: &mut Vec<u8>, text: &[u8]) {
    #[cfg(target_arch = "x86_64")]
    if avx512::is_available() {
        // SAFETY: the processor has the features.
        return unsafe { avx512::escape(out, text) };
    }
    narrow_escape(out, text);
}

/// The same for each of `lines`, with an escaped line end after it. `scratch` is working space.
#[inline]
pub(crate) fn escape_lines<'a>(out: &mut Vec<u8>, lines: impl Iterator<Item = &'a [u8]>, scratch: &mut Vec<u8>) {
    #[cfg(target_arch = "x86_64")]
    if avx512::is_available() {
        // SAFETY: the processor has the features.
        return unsafe { avx512::escape_lines(out, lines) };
    }
    escape_joined_lines(out, lines, scratch);
}

/// Without masked loads, one long run is faster than many short lines.
fn escape_joined_lines<'a>(out: &mut Vec<u8>, lines: impl Iterator<Item = &'a [u8]>, joined: &mut Vec<u8>) {
    joined.clear();
    for line in lines {
        joined.extend_from_slice(line);
        joined.push(b'\n');
    }
    narrow_escape(out, joined);
}

/// Bytes to search for: any of ASCII, and all or none of the others.
#[repr(C, align(64))]
pub(crate) struct ByteSet {
    /// 0xFF for a member, else 0.
    ascii: [u8; 128],
    others: u8,
}

impl ByteSet {
    pub const fn of(members: &[u8]) -> Self {
        Self { ascii: [0; 128], others: 0 }.and(members)
    }

    pub const fn alphanumeric_and(members: &[u8]) -> Self {
        Self::of(b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz").and(members)
    }

    const fn and(mut self, mut members: &[u8]) -> Self {
        while let [first, rest @ ..] = members {
            (self.ascii[*first as usize], members) = (0xFF, rest);
        }
        self
    }

    pub const fn complement(mut self) -> Self {
        let mut byte = 0;
        while byte < 128 {
            (self.ascii[byte], byte) = (!self.ascii[byte], byte + 1);
        }
        Self { others: !self.others, ..self }
    }

    #[inline(always)]
    pub fn has(&self, byte: u8) -> bool {
        *self.ascii.get(usize::from(byte)).unwrap_or(&self.others) != 0
    }

    /// The index of the first member in `text`, or the length of `text`.
    #[inline(always)]
    pub fn find(&self, text: &[u8]) -> usize {
        #[cfg(target_arch = "x86_64")]
        if avx512::is_available() {
            // SAFETY: the processor has the features.
            return unsafe { avx512::find(self, text) };
        }
        portable::find(self, text)
    }

    /// The text before the first member, and the rest.
    #[inline(always)]
    pub fn split<'a>(&self, text: &'a str) -> (&'a str, &'a str) {
        text.split_at(self.find(text.as_bytes()))
    }

    #[inline(always)]
    pub fn is_in(&self, text: &str) -> bool {
        self.find(text.as_bytes()) < text.len()
    }
}

/// Panics if a vector loop and its twin disagree on `bytes`.
#[cfg(any(test, fuzzing))]
pub fn assert_twins_agree(bytes: &[u8]) {
    let after_prefix = |write: &dyn Fn(&mut Vec<u8>), room: usize| {
        let mut out = Vec::with_capacity(room);
        out.extend_from_slice(b"kept");
        write(&mut out);
        out
    };
    let lines = || bytes.split(|byte| *byte == b'\n');
    let safe = after_prefix(&|out| portable::escape(out, bytes), 0);
    let safe_lines = [&safe[..], b"\\n"].concat();
    for room in [0, 67, 68, 1024] {
        assert_eq!(after_prefix(&|out| escape(out, bytes), room), safe);
        assert_eq!(after_prefix(&|out| narrow_escape(out, bytes), room), safe);
        assert_eq!(after_prefix(&|out| escape_lines(out, lines(), &mut Vec::new()), room), safe_lines);
        assert_eq!(after_prefix(&|out| escape_joined_lines(out, lines(), &mut Vec::new()), room), safe_lines);
    }
    for set in [ByteSet::of(b"\0`(\x7f"), ByteSet::alphanumeric_and(b" \"\n").complement()] {
        assert_eq!(set.find(bytes), portable::find(&set, bytes));
    }
    for block in bytes.as_chunks().0 {
        assert_eq!(line_ends(block), portable::line_ends(block));
    }
    for block in bytes.as_chunks().0 {
        assert_eq!(leading_spaces(block), portable::leading_spaces(block));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_byte_in_every_lane_agrees_with_the_twin() {
        for filler in [b' ', b'"', b'\n', b'x'] {
            for byte in (0..=40).chain([b'\\', b'`', b'n', 0x7F, 0x80, 0xA8, 0xDC, 0xFF]) {
                for at in 0..70 {
                    let mut bytes = vec![filler; at + at % 7 * 10];
                    bytes.insert(at, byte);
                    super::assert_twins_agree(&bytes);
                }
            }
        }
    }

    #[test]
    fn long_mixed_text_agrees_with_the_twin() {
        let bytes: Vec<u8> = (0..70_000usize).map(|n| b"\"a\\\n b\"\"cd  \xC3e\t"[n * n % 1009 % 15]).collect();
        super::assert_twins_agree(&bytes);
    }
}
