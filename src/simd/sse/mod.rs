//! 16 bytes at a time, with the instructions that every x86-64 processor has, or nearly every one.

mod escape;
mod lines;
mod short;

use std::arch::x86_64::*;

pub(super) use escape::escape;
pub(crate) use lines::leading_spaces;
pub(super) use lines::{line_ends, tally};
pub(super) use short::{copy_if_plain, find, members};

/// Whether the processor has the two features beyond SSE2 that are used here.
#[inline]
fn has_ssse3_and_popcnt() -> bool {
    is_x86_feature_detected!("ssse3") && is_x86_feature_detected!("popcnt")
}

#[inline]
fn load(lane: &[u8; 16]) -> __m128i {
    // SAFETY: every x86-64 processor has SSE2, and the load reads the 16 bytes that `lane` borrows.
    unsafe { _mm_loadu_si128(lane.as_ptr().cast()) }
}

/// 0xFF for each byte that is `byte`.
#[inline]
fn equal(bytes: __m128i, byte: u8) -> __m128i {
    // SAFETY: every x86-64 processor has SSE2.
    unsafe { _mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte as i8)) }
}

/// 0xFF for each control character, and for each quote or backslash.
#[inline]
#[target_feature(enable = "sse2")]
fn specials(bytes: __m128i) -> (__m128i, __m128i) {
    let controls = _mm_cmpeq_epi8(_mm_min_epu8(bytes, _mm_set1_epi8(0x1F)), bytes);
    (controls, _mm_or_si128(equal(bytes, b'"'), equal(bytes, b'\\')))
}
