//! Writing text as a JSON string.

use std::arch::x86_64::*;

use super::short::Short;
use super::{LANE, bits, load, look_up, matches, splat};
use crate::simd::tables::{ESCAPED, QUOTED, SPREAD, TO_LETTER};
use crate::simd::{ESCAPED_PIECE, Snippet, needs_escape, portable};

/// Not zero for each control character.
#[inline]
#[target_feature(enable = "avx2")]
fn controls(bytes: __m256i) -> __m256i {
    _mm256_subs_epu8(splat(0x20), bytes)
}

#[inline]
#[target_feature(enable = "avx2")]
fn is_zero(bytes: __m256i) -> bool {
    _mm256_testz_si256(bytes, bytes) != 0
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(crate) fn copy_if_plain(out: &mut Vec<u8>, before: &Snippet, text: &[u8], after: &Snippet) -> bool {
    if out.capacity() - out.len() < 128 {
        return false;
    }
    let specials = |bytes| _mm256_or_si256(controls(bytes), matches(&QUOTED, bytes));
    // SAFETY: there is room for 64 bytes of text and two snippets of 32, and each store starts no later than where
    // the bytes that count of those before it end.
    unsafe {
        let text_at = out.len() + before.length;
        let (start, to) = (out.as_mut_ptr(), out.as_mut_ptr().add(text_at));
        _mm256_storeu_si256(start.add(out.len()).cast(), load(&before.bytes));
        if let Some(short) = Short::load(text) {
            if !is_zero(specials(short.bytes)) {
                return false;
            }
            _mm256_storeu_si256(to.cast(), short.bytes);
            to.add(text.len() - 4).cast::<i32>().write_unaligned(_mm256_cvtsi256_si32(short.last_word));
        } else if let (Some(first), Some(last)) = (text.first_chunk(), text.last_chunk()) {
            let (first, last) = (load(first), load(last));
            if text.len() > 2 * LANE || !is_zero(_mm256_or_si256(specials(first), specials(last))) {
                return false;
            }
            _mm256_storeu_si256(to.cast(), first);
            _mm256_storeu_si256(to.add(text.len() - LANE).cast(), last);
        } else if !text.is_empty() {
            // These cover one to three bytes.
            for at in [0, text.len() / 2, text.len() - 1] {
                let byte = *text.get_unchecked(at);
                if needs_escape(byte) {
                    return false;
                }
                to.add(at).write(byte);
            }
        }
        _mm256_storeu_si256(to.add(text.len()).cast(), load(&after.bytes));
        out.set_len(text_at + text.len() + after.length);
    }
    true
}

#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(crate) fn escape(out: &mut Vec<u8>, text: &[u8]) {
    for piece in text.chunks(ESCAPED_PIECE) {
        let before = out.len();
        if !escape_piece(out, piece) {
            out.truncate(before);
            portable::escape(out, piece);
        }
    }
}

/// Returns whether it could, which it cannot if the text has a rare control character.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
fn escape_piece(out: &mut Vec<u8>, text: &[u8]) -> bool {
    out.reserve(2 * (text.len() + LANE));
    let (lanes, rest) = text.as_chunks();
    let mut lowest = splat(0xFF);
    // SAFETY: a lane is written at most twice as far on as it starts in the text, and takes at most twice its length.
    // That much is reserved. The lanes leave no gap.
    unsafe {
        let start = out.as_mut_ptr();
        let mut to = start.add(out.len());
        for lane in lanes {
            to = escape_lane(to, load(lane), &mut lowest);
        }
        if let Some(last) = text.last_chunk() {
            // The last lane overlaps the one before it, and writes some of that again.
            let (bytes, overlap) = (load(last), LANE - rest.len());
            let backslashes = _bzhi_u32(bits(matches(&ESCAPED, bytes)), overlap as u32).count_ones();
            to = escape_lane(to.sub(overlap + backslashes as usize), bytes, &mut lowest);
        } else {
            let mut padded = [b' '; LANE];
            padded[..rest.len()].copy_from_slice(rest);
            to = escape_lane(to, load(&padded), &mut lowest).sub(LANE - rest.len());
        }
        out.set_len(to.offset_from_unsigned(start));
    }
    is_zero(controls(lowest))
}

/// Bodies are dense with quotes and line ends, so this has no branch. It returns the end of what it wrote, and keeps
/// the `lowest` bytes of that.
///
/// # Safety
///
/// `to` must have room for 64 bytes.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
unsafe fn escape_lane(mut to: *mut u8, bytes: __m256i, lowest: &mut __m256i) -> *mut u8 {
    let escaped = matches(&ESCAPED, bytes);
    let letters = _mm256_xor_si256(bytes, _mm256_and_si256(escaped, look_up(&TO_LETTER, bytes)));
    *lowest = _mm256_min_epu8(*lowest, letters);
    // The set of each eight bytes, as the offset of its shuffle in the table.
    let all = bits(escaped);
    let offset = |turn: u32| (all.rotate_right(turn) & 0xFF0) as usize;
    let offsets = [offset(28), offset(4), offset(12), offset(20)];
    // SAFETY: the offsets are those of entries. Each store takes 16 bytes, and advances by at most 16.
    unsafe {
        let shuffle = |index: usize| SPREAD.as_ptr().byte_add(offsets[index]).cast();
        let spread = |eights, low, high| _mm256_shuffle_epi8(eights, _mm256_loadu2_m128i(shuffle(high), shuffle(low)));
        let even = spread(_mm256_unpacklo_epi64(letters, splat(b'\\')), 0, 2);
        let odd = spread(_mm256_unpackhi_epi64(letters, splat(b'\\')), 1, 3);
        let low = [_mm256_castsi256_si128(even), _mm256_castsi256_si128(odd)];
        let high = [_mm256_extracti128_si256::<1>(even), _mm256_extracti128_si256::<1>(odd)];
        for (part, offset) in [low[0], low[1], high[0], high[1]].into_iter().zip(offsets) {
            _mm_storeu_si128(to.cast(), part);
            to = to.add(8 + offset.count_ones() as usize);
        }
    }
    to
}
