//! 32 bytes at a time.

mod escape;
mod lines;
mod search;
mod short;

use std::arch::x86_64::*;

pub(super) use escape::{copy_if_plain, escape};
pub(super) use lines::{line_ends, tally};
pub(super) use search::{find, find_pair, members, skip_below_del};

const LANE: usize = 32;

/// Whether the processor has every feature that this module uses.
pub(super) fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(lane: &[u8; LANE]) -> __m256i {
    // SAFETY: the load reads the 32 bytes that `lane` borrows.
    unsafe { _mm256_loadu_si256(lane.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn splat(byte: u8) -> __m256i {
    _mm256_set1_epi8(byte as i8)
}

/// For each byte, the entry for its low four bits, or 0 if it is not ASCII.
#[inline]
#[target_feature(enable = "avx2")]
fn look_up(table: &[u8; 16], bytes: __m256i) -> __m256i {
    // SAFETY: the load reads the 16 bytes that `table` borrows.
    _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(table.as_ptr().cast()) }), bytes)
}

/// 0xFF for each byte that equals its entry.
#[inline]
#[target_feature(enable = "avx2")]
fn matches(table: &[u8; 16], bytes: __m256i) -> __m256i {
    _mm256_cmpeq_epi8(look_up(table, bytes), bytes)
}

/// The highest bit of each byte.
#[inline]
#[target_feature(enable = "avx2")]
fn bits(bytes: __m256i) -> u32 {
    _mm256_movemask_epi8(bytes) as u32
}
