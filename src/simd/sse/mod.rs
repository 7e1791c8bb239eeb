//! 16 bytes at a time, with the instructions that every x86-64 processor has, or nearly every one.

use std::arch::x86_64::*;

use super::{BLOCK, LINE_BATCH, LineEnds, portable};

/// One bit for each of 16 bytes that is `one` or `other`.
#[inline(always)]
fn matches(bytes: &[u8; 16], one: u8, other: u8) -> u64 {
    // SAFETY: every x86-64 processor has SSE2, and the load reads the 16 bytes that `bytes` borrows.
    unsafe {
        let vector = _mm_loadu_si128(bytes.as_ptr().cast());
        let is = |byte: u8| _mm_cmpeq_epi8(vector, _mm_set1_epi8(byte as i8));
        _mm_movemask_epi8(_mm_or_si128(is(one), is(other))) as u64
    }
}

#[inline(always)]
fn bits(bytes: &[u8], one: u8, other: u8) -> u64 {
    let lanes = bytes.as_chunks().0.iter().enumerate();
    lanes.fold(0, |bits, (index, lane)| bits | matches(lane, one, other) << (16 * index))
}

pub(super) fn line_ends(text: &[u8], searched: &mut usize, found: &mut LineEnds) -> usize {
    let mut count = 0;
    while count < LINE_BATCH && *searched < text.len() {
        let rest = &text[*searched..];
        let block = rest.first_chunk().copied().unwrap_or_else(|| padded(rest));
        let mut ends = bits(&block, b'\n', b'\r');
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

#[cold]
fn padded(rest: &[u8]) -> [u8; BLOCK] {
    std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0))
}

#[inline(always)]
pub(crate) fn leading_spaces(bytes: &[u8; 32]) -> usize {
    bits(bytes, b' ', b' ').trailing_ones() as usize
}

#[inline]
pub(super) fn escape(out: &mut Vec<u8>, text: &[u8]) {
    if text.len() >= 16 && is_x86_feature_detected!("ssse3") && is_x86_feature_detected!("popcnt") {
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
            // SAFETY: `lane` is 16 readable bytes.
            let bytes = unsafe { _mm_loadu_si128(lane.as_ptr().cast()) };
            let newlines = _mm_cmpeq_epi8(bytes, splat(b'\n'));
            let controls = _mm_cmpeq_epi8(_mm_min_epu8(bytes, splat(0x1F)), bytes);
            if _mm_movemask_epi8(_mm_xor_si128(controls, newlines)) != 0 {
                break;
            }
            let quoted = _mm_or_si128(_mm_cmpeq_epi8(bytes, splat(b'"')), _mm_cmpeq_epi8(bytes, splat(b'\\')));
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
