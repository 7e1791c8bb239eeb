//! Searching for sets and pairs of bytes.

use std::arch::x86_64::*;

use super::short::Short;
use super::{LANE, bits, load, look_up, splat};
use crate::simd::tables::ROWS;
use crate::simd::{ByteSet, Pairs, SKIPPED, portable};

/// 0xFF for each member.
#[inline]
#[target_feature(enable = "avx2")]
fn in_set(set: &ByteSet, bytes: __m256i) -> __m256i {
    let bytes = _mm256_min_epu8(bytes, splat(127));
    let row = look_up(&ROWS, _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), splat(7)));
    _mm256_cmpeq_epi8(_mm256_and_si256(look_up(&set.columns, bytes), row), row)
}

/// Most searches end early, whatever the length of the text, so its start is taken as a short text.
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(crate) fn find(set: &ByteSet, text: &[u8]) -> usize {
    let head = &text[..text.len().min(LANE - 1)];
    let Some(short) = Short::load(head) else { return portable::find(set, head) };
    let found = (short.bits(in_set(set, short.bytes)) | 1 << head.len()).trailing_zeros() as usize;
    if found < LANE - 1 {
        return found;
    }
    let Some(last) = text.last_chunk() else { return found };
    let mut at = found;
    while let Some(lane) = text[at..].first_chunk() {
        let found = bits(in_set(set, load(lane)));
        if found != 0 {
            return at + found.trailing_zeros() as usize;
        }
        at += LANE;
    }
    text.len() - LANE + bits(in_set(set, load(last))).trailing_zeros() as usize
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(crate) fn members(set: &ByteSet, text: &[u8]) -> u64 {
    if let Some(short) = Short::load(text) {
        return short.bits(in_set(set, short.bytes)).into();
    }
    let (Some(first), Some(last)) = (text.first_chunk(), text.last_chunk()) else {
        return portable::members(set, text);
    };
    u64::from(bits(in_set(set, load(first)))) | u64::from(bits(in_set(set, load(last)))) << (text.len() - LANE)
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(crate) fn find_pair(pairs: &Pairs, text: &[u8]) -> Option<usize> {
    const STEP: usize = 4 * LANE;
    let (steps, _) = text.as_chunks::<STEP>();
    let (shifted, _) = text.get(1..)?.as_chunks::<STEP>();
    for (index, (firsts, seconds)) in steps.iter().zip(shifted).enumerate() {
        let (firsts, seconds) = (firsts.as_chunks().0, seconds.as_chunks().0);
        let test =
            |lane: usize| _mm256_cmpeq_epi8(look_up(&pairs.followers, load(&firsts[lane])), load(&seconds[lane]));
        let [a, b, c, d] = [test(0), test(1), test(2), test(3)];
        if bits(_mm256_or_si256(_mm256_or_si256(a, b), _mm256_or_si256(c, d))) == 0 {
            continue;
        }
        for (offset, low, high) in [(0, a, b), (2 * LANE, c, d)] {
            let candidates = u64::from(bits(low)) | u64::from(bits(high)) << LANE;
            if let Some(found) = pairs.first_among(text, index * STEP + offset, candidates) {
                return Some(found);
            }
        }
    }
    let searched = shifted.len() * STEP;
    Some(searched + portable::find_pair(pairs, &text[searched..])?)
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(crate) fn skip_below_del(text: &[u8]) -> usize {
    let mut skipped = 0;
    for step in text.as_chunks::<SKIPPED>().0 {
        let mut highest = splat(0);
        for lane in step.as_chunks().0 {
            highest = _mm256_max_epu8(highest, load(lane));
        }
        if bits(_mm256_adds_epu8(highest, splat(1))) != 0 {
            break;
        }
        skipped += SKIPPED;
    }
    skipped
}
