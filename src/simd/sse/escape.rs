//! Escaping text for a JSON string.

use std::arch::x86_64::*;

use super::{equal, has_ssse3_and_popcnt, load, specials};
use crate::simd::portable;

#[inline]
pub(crate) fn escape(out: &mut Vec<u8>, text: &[u8]) {
    if text.len() >= 16 && has_ssse3_and_popcnt() {
        // SAFETY: the processor has the two features.
        text.chunks(PIECE).for_each(|piece| unsafe { escape_piece(out, piece) });
    } else {
        portable::escape(out, text);
    }
}

/// Room is reserved for the worst case, so a long text is taken in pieces to keep that room small.
const PIECE: usize = 16 * 1024;

/// For each set of bytes among eight that need a backslash, the shuffle that spreads them out. Index 8 is the
/// backslash.
static SPREAD: [[u8; 16]; 256] = {
    let mut table = [[8; 16]; 256];
    let mut set = 0;
    while set < 256 {
        let (mut from, mut to) = (0, 0);
        while from < 8 {
            to += set >> from & 1;
            table[set][to] = from as u8;
            (from, to) = (from + 1, to + 1);
        }
        set += 1;
    }
    table
};

/// Bodies are dense with quotes and newlines, so those are escaped without a branch.
#[target_feature(enable = "ssse3,popcnt")]
fn escape_piece(out: &mut Vec<u8>, text: &[u8]) {
    let (lanes, rest) = text.as_chunks::<16>();
    let splat = |byte: u8| _mm_set1_epi8(byte as i8);
    let mut done = 0;
    while done < lanes.len() {
        out.reserve((lanes.len() - done) * 32);
        let mut length = out.len();
        let start = out.as_mut_ptr();
        for lane in &lanes[done..] {
            let bytes = load(lane);
            let (newlines, (controls, quoted)) = (equal(bytes, b'\n'), specials(bytes));
            if _mm_movemask_epi8(_mm_xor_si128(controls, newlines)) != 0 {
                break;
            }
            let set = _mm_movemask_epi8(_mm_or_si128(quoted, newlines)) as usize;
            let letters = _mm_xor_si128(bytes, _mm_and_si128(newlines, splat(b'\n' ^ b'n')));
            let low = _mm_unpacklo_epi64(letters, splat(b'\\'));
            let high = _mm_unpackhi_epi64(letters, splat(b'\\'));
            for (half, set) in [(low, set & 0xFF), (high, set >> 8 & 0xFF)] {
                // SAFETY: each half stores 16 bytes and advances by at most 16, and 32 are reserved for each lane.
                unsafe {
                    let spread = _mm_loadu_si128(SPREAD[set].as_ptr().cast());
                    _mm_storeu_si128(start.add(length).cast(), _mm_shuffle_epi8(half, spread));
                }
                length += 8 + set.count_ones() as usize;
            }
            done += 1;
        }
        // SAFETY: the stores above wrote every byte up to `length`, within the capacity.
        unsafe { out.set_len(length) };
        if let Some(lane_with_control) = lanes.get(done) {
            portable::escape(out, lane_with_control);
            done += 1;
        }
    }
    portable::escape(out, rest);
}
