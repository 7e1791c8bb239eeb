//! Searching for sets and pairs of bytes. A load must not pass the end of a short text, so that is taken in four
//! pieces that overlap as far as they must.

use super::lane::Lane;
use crate::simd::tables::ROWS;
use crate::simd::{BLOCK, ByteSet, Pairs, portable};

/// Where the pieces of a text start, which has one to four times their `width`.
#[inline]
fn piece_starts(text: &[u8], width: usize) -> [usize; 4] {
    let last = text.len() - width;
    [0, last.min(width), last.min(2 * width), last]
}

#[inline]
fn piece<const WIDTH: usize>(text: &[u8], at: usize) -> &[u8; WIDTH] {
    text[at..].first_chunk().unwrap_or(&[0; WIDTH])
}

/// The pieces of a text of 4 to 16 bytes.
#[inline]
fn load_words(text: &[u8]) -> Lane {
    Lane::of_words(piece_starts(text, 4).map(|at| u32::from_le_bytes(*piece(text, at))))
}

/// One bit for each byte of a lane that is a member.
#[inline]
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "ssse3,popcnt"))]
fn members_of_lane(set: &ByteSet, bytes: Lane) -> u64 {
    let bytes = bytes.min(Lane::splat(127));
    let row = Lane::load(&ROWS).shuffled(bytes.high_four_bits());
    bytes.look_up(&set.columns).and(row).equals(row).bits()
}

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "ssse3,popcnt"))]
pub(crate) fn members(set: &ByteSet, text: &[u8]) -> u64 {
    if text.len() < 4 {
        return portable::members(set, text);
    }
    let mut bits = 0;
    if text.len() <= 16 {
        let found = members_of_lane(set, load_words(text));
        for (index, at) in piece_starts(text, 4).into_iter().enumerate() {
            bits |= (found >> (4 * index) & 0xF) << at;
        }
    } else {
        for at in piece_starts(text, 16) {
            bits |= members_of_lane(set, Lane::load(piece(text, at))) << at;
        }
    }
    bits
}

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "ssse3,popcnt"))]
pub(crate) fn find(set: &ByteSet, text: &[u8]) -> usize {
    if text.len() < 4 {
        return portable::find(set, text);
    }
    // 16 if there is none.
    let first_member = |bytes| (members_of_lane(set, bytes) | 1 << 16).trailing_zeros() as usize;
    let Some(last) = text.last_chunk() else {
        let found = first_member(load_words(text));
        return if found < 16 { (found / 4 * 4).min(text.len() - 4) + found % 4 } else { text.len() };
    };
    for (index, lane) in text.as_chunks().0.iter().enumerate() {
        if let found @ ..16 = first_member(Lane::load(lane)) {
            return 16 * index + found;
        }
    }
    text.len() - 16 + first_member(Lane::load(last))
}

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "ssse3,popcnt"))]
pub(crate) fn find_pair(pairs: &Pairs, text: &[u8]) -> Option<usize> {
    let (blocks, _) = text.as_chunks::<BLOCK>();
    let (shifted, _) = text.get(1..)?.as_chunks::<BLOCK>();
    for (index, (firsts, seconds)) in blocks.iter().zip(shifted).enumerate() {
        let (firsts, seconds) = (firsts.as_chunks().0, seconds.as_chunks().0);
        let test = |lane: usize| Lane::load(&firsts[lane]).look_up(&pairs.followers).equals(Lane::load(&seconds[lane]));
        let [a, b, c, d] = [test(0), test(1), test(2), test(3)];
        if a.or(b).or(c.or(d)).any()
            && let Some(found) = pairs.first_among(text, index * BLOCK, Lane::block_bits([a, b, c, d]))
        {
            return Some(found);
        }
    }
    let searched = shifted.len() * BLOCK;
    Some(searched + portable::find_pair(pairs, &text[searched..])?)
}
