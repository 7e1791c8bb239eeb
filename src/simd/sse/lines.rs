//! Finding, measuring and counting lines.

use std::arch::x86_64::*;

use super::{equal, has_ssse3_and_popcnt, load};
use crate::simd::{BLOCK, LINE_BATCH, LineEnds, Tally, portable};

/// One bit for each byte whose highest bit `test` sets.
#[inline]
fn bits(bytes: &[u8], test: impl Fn(__m128i) -> __m128i) -> u64 {
    // SAFETY: every x86-64 processor has SSE2.
    let of_lane = |lane| unsafe { _mm_movemask_epi8(test(load(lane))) } as u64;
    bytes.as_chunks().0.iter().enumerate().fold(0, |bits, (index, lane)| bits | of_lane(lane) << (16 * index))
}

pub(crate) fn line_ends(text: &[u8], searched: &mut usize, found: &mut LineEnds) -> usize {
    let mut count = 0;
    while count < LINE_BATCH && *searched < text.len() {
        let rest = &text[*searched..];
        let block = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        let mut ends = bits(&block, |bytes| equal(bytes, b'\n')) | bits(&block, |bytes| equal(bytes, b'\r'));
        loop {
            // Few blocks have more than four, so four are written whether they are there or not.
            for slot in &mut found[count..count + 4] {
                *slot = (*searched as u32).wrapping_add((ends | 1 << 63).trailing_zeros());
                count += usize::from(ends != 0);
                ends &= ends.wrapping_sub(1);
            }
            if ends == 0 {
                break;
            }
        }
        *searched += BLOCK;
    }
    count
}

fn padded(rest: &[u8]) -> [u8; BLOCK] {
    let mut block = [0; BLOCK];
    block[..rest.len()].copy_from_slice(rest);
    block
}

#[inline]
pub(crate) fn leading_spaces(bytes: &[u8; 32]) -> usize {
    bits(bytes, |bytes| equal(bytes, b' ')).trailing_ones() as usize
}

pub(crate) fn tally(text: &[u8]) -> Tally {
    // SAFETY: the processor has the features.
    if has_ssse3_and_popcnt() { unsafe { tally_blocks(text) } } else { portable::tally(text) }
}

#[target_feature(enable = "ssse3,popcnt")]
fn tally_blocks(text: &[u8]) -> Tally {
    let mut tally = Tally::default();
    let mut add = |block: &[u8; BLOCK]| {
        tally.line_feeds += bits(block, |bytes| equal(bytes, b'\n')).count_ones();
        // Bytes from 0x80 on are negative, and few blocks have either those or a CR.
        if bits(block, |bytes| _mm_or_si128(bytes, equal(bytes, b'\r'))) != 0 {
            tally.returns += bits(block, |bytes| equal(bytes, b'\r')).count_ones();
            tally.continuations += bits(block, |bytes| _mm_cmplt_epi8(bytes, _mm_set1_epi8(-0x40))).count_ones();
            tally.astral += bits(block, |bytes| equal(_mm_min_epu8(bytes, _mm_set1_epi8(-0x10)), 0xF0)).count_ones();
        }
    };
    let (blocks, rest) = text.as_chunks();
    blocks.iter().for_each(&mut add);
    if !rest.is_empty() {
        add(&padded(rest));
    }
    tally
}
