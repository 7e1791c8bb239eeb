//! Finding and counting lines.

use std::arch::x86_64::*;

use super::short::Short;
use super::{LANE, bits, load, matches, splat};
use crate::simd::tables::LINE_ENDS;
use crate::simd::{BLOCK, LINE_BATCH, LineEnds, Tally, narrow, portable};

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(crate) fn line_ends(text: &[u8], searched: &mut usize, found: &mut LineEnds) -> usize {
    let (mut count, mut at) = (0, *searched as u32);
    for block in text.get(*searched..).unwrap_or_default().as_chunks::<BLOCK>().0 {
        let of_lane = |lane: usize| u64::from(bits(matches(&LINE_ENDS, load(&block.as_chunks().0[lane]))));
        let mut ends = of_lane(0) | of_lane(1) << LANE;
        let (slots, in_block) = (&mut found[count..count + BLOCK], ends.count_ones() as usize);
        let mut fill = |slots: &mut [u32]| {
            for slot in slots {
                *slot = at.wrapping_add(ends.trailing_zeros());
                ends &= ends.wrapping_sub(1);
            }
        };
        // Few blocks have more than four, so four are written whether they are there or not.
        fill(&mut slots[..4]);
        if in_block > 4 {
            fill(&mut slots[4..8]);
            if in_block > 8 {
                fill(&mut slots[8..in_block]);
            }
        }
        count += in_block;
        at += BLOCK as u32;
        if count >= LINE_BATCH {
            break;
        }
    }
    *searched = at as usize;
    if count > 0 { count } else { narrow::line_ends(text, searched, found) }
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(crate) fn tally(text: &[u8]) -> Tally {
    let mut tally = Tally::default();
    let Some(last) = text.last_chunk() else {
        let Some(short) = Short::load(text) else { return portable::tally(text) };
        add(&mut tally, short.bytes, |tested| short.bits(tested));
        return tally;
    };
    let (steps, rest) = text.as_chunks::<{ 4 * LANE }>();
    let mut line_feeds = _mm256_setzero_si256();
    for step in steps {
        let lanes = step.as_chunks().0;
        let lanes = [load(&lanes[0]), load(&lanes[1]), load(&lanes[2]), load(&lanes[3])];
        let (mut negated_count, mut unusual) = (_mm256_setzero_si256(), _mm256_setzero_si256());
        for bytes in lanes {
            negated_count = _mm256_add_epi8(negated_count, equal(bytes, b'\n'));
            unusual = _mm256_or_si256(unusual, _mm256_or_si256(bytes, equal(bytes, b'\r')));
        }
        // Few steps have a CR, or a byte that is not ASCII.
        if bits(unusual) == 0 {
            let sums = _mm256_sad_epu8(_mm256_abs_epi8(negated_count), _mm256_setzero_si256());
            line_feeds = _mm256_add_epi64(line_feeds, sums);
        } else {
            for bytes in lanes {
                add(&mut tally, bytes, |tested| bits(tested));
            }
        }
    }
    let halves = _mm_add_epi64(_mm256_castsi256_si128(line_feeds), _mm256_extracti128_si256::<1>(line_feeds));
    tally.line_feeds += (_mm_cvtsi128_si64(halves) + _mm_extract_epi64::<1>(halves)) as u32;
    let (lanes, rest) = rest.as_chunks();
    for lane in lanes {
        add(&mut tally, load(lane), |tested| bits(tested));
    }
    if !rest.is_empty() {
        add(&mut tally, load(last), |tested| bits(tested) >> (LANE - rest.len()));
    }
    tally
}

#[inline]
#[target_feature(enable = "avx2")]
fn equal(bytes: __m256i, byte: u8) -> __m256i {
    _mm256_cmpeq_epi8(bytes, splat(byte))
}

/// Counts those of `bytes` for which `select` gives a bit.
#[inline]
#[target_feature(enable = "avx2,popcnt")]
fn add(tally: &mut Tally, bytes: __m256i, select: impl Fn(__m256i) -> u32) {
    tally.line_feeds += select(equal(bytes, b'\n')).count_ones();
    tally.returns += select(equal(bytes, b'\r')).count_ones();
    // Bytes from 0x80 on are negative.
    tally.continuations += select(_mm256_cmpgt_epi8(splat(0xC0), bytes)).count_ones();
    tally.astral += select(_mm256_subs_epu8(bytes, splat(0xF0 - 0x80))).count_ones();
}
