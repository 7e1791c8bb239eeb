//! The loops that run on vector instructions, and one request to the system.
//!
//! The instructions are chosen at run time, in [`loops`]. Each loop has a safe scalar version in [`portable`], which
//! other processors use and which it is tested against.

#![allow(unsafe_code)]
// Other processors need none of what the vector loops share.
#![cfg_attr(
    not(any(
        target_arch = "x86_64",
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
        all(target_arch = "wasm32", target_feature = "simd128")
    )),
    allow(dead_code)
)]

#[cfg(any(test, fuzzing))]
pub(crate) mod agreement;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod byte_set;
mod huge_pages;
mod loops;
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128")
))]
mod narrow;
mod pairs;
mod portable;
mod read_ahead;
mod tables;

pub(crate) use byte_set::ByteSet;
pub(crate) use huge_pages::{HUGE_PAGE, prefer_huge_pages};
pub(crate) use loops::{copy_if_plain, escape, escape_if_even, line_ends, skip_below_del, tally};
#[cfg(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128")
))]
pub(crate) use narrow::{leading_plain, leading_spaces};
pub(crate) use pairs::Pairs;
#[cfg(not(any(
    target_arch = "x86_64",
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128")
)))]
pub(crate) use portable::{leading_plain, leading_spaces};
pub(crate) use read_ahead::ReadAhead;

/// Room is reserved for the worst case, so a long text is escaped in pieces to keep that room small.
const ESCAPED_PIECE: usize = 4096;
/// The bytes that [`skip_below_del`] passes at once.
pub(crate) const SKIPPED: usize = 256;
/// The bytes that are searched for line ends at once.
const BLOCK: usize = 64;
/// Line ends are found about this many at a time.
const LINE_BATCH: usize = 64;

/// Room for a batch of offsets, and for what the last block adds to it.
pub(crate) type LineEnds = [u32; LINE_BATCH + BLOCK + 4];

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

/// Whether a byte cannot stand as it is in a JSON string.
#[inline]
pub(crate) fn needs_escape(byte: u8) -> bool {
    byte < 0x20 || byte == b'"' || byte == b'\\'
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

/// The bytes that [`append_start`] copies at once.
pub(crate) const WINDOW: usize = 64;

/// Appends the first `length` bytes of `text` in whole windows, if four cover them and `out` has the room for four.
/// Returns whether it did.
#[inline]
pub(crate) fn append_start(out: &mut Vec<u8>, text: &[u8; 4 * WINDOW], length: usize) -> bool {
    let before = out.len();
    let Some(room) = out.spare_capacity_mut().first_chunk_mut::<{ 4 * WINDOW }>() else { return false };
    // SAFETY: both sides have four windows.
    let mut copy = |window: usize| unsafe {
        let from = text.as_ptr().add(window * WINDOW);
        room.as_mut_ptr().add(window * WINDOW).copy_from_nonoverlapping(from.cast(), WINDOW);
    };
    // The compiler would make a call of a loop.
    copy(0);
    if length > WINDOW {
        copy(1);
        if length > 2 * WINDOW {
            if length > 4 * WINDOW {
                return false;
            }
            copy(2);
            copy(3);
        }
    }
    // SAFETY: the windows that were copied cover `length`.
    unsafe { out.set_len(before + length) };
    true
}
