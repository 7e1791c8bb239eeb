//! The loops that run on vector instructions, and one request to the system. This is the only module with `unsafe`.
//!
//! The instructions are chosen at run time. Each loop has a safe twin in [`portable`], which other processors use and
//! which it is tested against.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx512;
mod byte_set;
mod huge_pages;
mod portable;
mod read_ahead;
#[cfg(target_arch = "x86_64")]
mod sse;
#[cfg(any(test, fuzzing))]
pub(crate) mod twins;

pub(crate) use byte_set::ByteSet;
pub(crate) use huge_pages::{HUGE_PAGE, prefer_huge_pages};
pub(crate) use narrow::leading_spaces;
#[cfg(not(target_arch = "x86_64"))]
use portable as narrow;
pub(crate) use read_ahead::ReadAhead;
#[cfg(target_arch = "x86_64")]
use sse as narrow;

/// Returns the result of the AVX-512 function, if the processor can run it.
macro_rules! try_avx512 {
    ($function:ident($($argument:ident),*)) => {
        #[cfg(target_arch = "x86_64")]
        if avx512::is_available() {
            // SAFETY: the processor has the features that the function needs.
            return unsafe { avx512::$function($($argument),*) };
        }
    };
}

/// The bytes that are searched for line ends at once.
const BLOCK: usize = 64;
/// Line ends are found about this many at a time.
const LINE_BATCH: usize = 64;

/// Room for a batch of offsets, and for what the last block adds to it.
pub(crate) type LineEnds = [u32; LINE_BATCH + BLOCK + 4];

/// Finds the next batch of CRs and LFs from `searched` on, and returns how many there are: none only at the end.
pub(crate) fn line_ends(text: &[u8], searched: &mut usize, found: &mut LineEnds) -> usize {
    try_avx512!(line_ends(text, searched, found));
    narrow::line_ends(text, searched, found)
}

/// How many bytes of some kinds a text has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub line_feeds: u32,
    pub returns: u32,
    /// The bytes of UTF-8 that start no character.
    pub continuations: u32,
    /// Those that start a character of two UTF-16 units.
    pub astral: u32,
}

pub(crate) fn tally(text: &[u8]) -> Tally {
    try_avx512!(tally(text));
    narrow::tally(text)
}

#[inline]
fn find(set: &ByteSet, text: &[u8]) -> usize {
    try_avx512!(find(set, text));
    narrow::find(set, text)
}

/// `text` has at most 64 bytes.
#[inline]
fn members(set: &ByteSet, text: &[u8]) -> u64 {
    try_avx512!(members(set, text));
    narrow::members(set, text)
}

/// Whether a byte cannot stand as it is in a JSON string.
#[inline]
pub(crate) fn needs_escape(byte: u8) -> bool {
    byte < 0x20 || byte == b'"' || byte == b'\\'
}

/// Appends `text` as the inside of a JSON string.
#[inline]
pub(crate) fn escape(out: &mut Vec<u8>, text: &[u8]) {
    try_avx512!(escape(out, text));
    narrow::escape(out, text);
}

/// The same for each of `lines`, with an escaped line end after it. One long run is faster than many short lines, so
/// they are `joined` first.
#[inline(never)]
pub(crate) fn escape_lines<'a>(out: &mut Vec<u8>, lines: impl Iterator<Item = &'a [u8]>, joined: &mut Vec<u8>) {
    joined.clear();
    for line in lines {
        joined.extend_from_slice(line);
        joined.push(b'\n');
    }
    escape(out, joined);
}

/// Cuts `margin` spaces off each line and escapes the rest, in one pass. Returns whether it did, which it may only if
/// every line has those spaces, and none but the last ends in one.
#[inline]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, clippy::ptr_arg))]
pub(crate) fn escape_if_even(out: &mut Vec<u8>, text: &[u8], margin: u32) -> bool {
    try_avx512!(escape_if_even(out, text, margin));
    false
}

/// Constant text, padded so that one instruction copies it.
#[derive(Clone, Copy)]
pub(crate) struct Snippet {
    bytes: [u8; 32],
    length: usize,
}

impl Snippet {
    pub const fn of(text: &str) -> Self {
        Self::of_bytes(text.as_bytes())
    }

    pub const fn of_bytes(text: &[u8]) -> Self {
        Self { bytes: [0; 32], length: 0 }.and_bytes(text)
    }

    pub const fn and(self, text: &str) -> Self {
        self.and_bytes(text.as_bytes())
    }

    const fn and_bytes(mut self, text: &[u8]) -> Self {
        self.bytes.split_at_mut(self.length).1.split_at_mut(text.len()).0.copy_from_slice(text);
        Self { length: self.length + text.len(), ..self }
    }

    #[inline]
    pub fn append_to(&self, out: &mut Vec<u8>) {
        let end = out.len() + self.length;
        out.extend_from_slice(&self.bytes);
        out.truncate(end);
    }
}

/// Puts `pieces` in place of the last `replaced` bytes, if `out` has more room than they take. Returns whether it did.
/// It is always inlined, so that constant pieces become a few stores.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn append_if_room<const N: usize>(out: &mut Vec<u8>, replaced: usize, pieces: [&[u8]; N]) -> bool {
    if out.capacity() - out.len() <= pieces.iter().fold(0, |total, piece| piece.len().saturating_add(total)) {
        return false;
    }
    let (start, mut length) = (out.as_mut_ptr(), out.len().saturating_sub(replaced));
    for piece in pieces {
        // SAFETY: there is room for all the pieces, and none can borrow from `out`.
        unsafe { start.add(length).copy_from_nonoverlapping(piece.as_ptr(), piece.len()) };
        length += piece.len();
    }
    // SAFETY: every byte up to `length` was there before, or has just been written.
    unsafe { out.set_len(length) };
    true
}

/// Appends the first `length` bytes of `text` in whole windows, if both sides have the room for that. Returns whether
/// it did.
#[inline]
pub(crate) fn append_start<const WINDOW: usize>(out: &mut Vec<u8>, text: &[u8], length: usize) -> bool {
    let reach = length.saturating_add(WINDOW);
    if text.len() < reach || out.capacity() - out.len() < reach {
        return false;
    }
    // SAFETY: every window starts at `length` or before, so it ends within `reach`. Together they cover `length`.
    unsafe {
        let to = out.as_mut_ptr().add(out.len());
        let mut at = 0;
        loop {
            to.add(at).copy_from_nonoverlapping(text.as_ptr().add(at), WINDOW);
            at += WINDOW;
            if at >= length {
                break;
            }
        }
        out.set_len(out.len() + length);
    }
    true
}

/// Appends all three in one step if `text` is short and needs no escapes, as most do. Returns whether it did.
#[inline]
pub(crate) fn copy_if_plain(out: &mut Vec<u8>, before: &Snippet, text: &[u8], after: &Snippet) -> bool {
    try_avx512!(copy_if_plain(out, before, text, after));
    narrow::copy_if_plain(out, before, text, after)
}
