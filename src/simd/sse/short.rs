//! Short texts. A load must not pass the end of one, so it is taken in four pieces that overlap as far as they must.

use std::arch::x86_64::*;

use super::{has_ssse3_and_popcnt, load, specials};
use crate::simd::{ByteSet, Snippet, portable};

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
#[target_feature(enable = "sse2")]
fn load_words(text: &[u8]) -> __m128i {
    let [first, second, third, last] = piece_starts(text, 4);
    let word = |at| i32::from_le_bytes(*piece(text, at));
    _mm_setr_epi32(word(first), word(second), word(third), word(last))
}

#[inline(never)]
pub(crate) fn copy_if_plain(out: &mut Vec<u8>, before: &Snippet, text: &[u8], after: &Snippet) -> bool {
    if text.is_empty() {
        return portable::copy_if_plain(out, before, text, after);
    }
    if text.len() > 64 || out.capacity() - out.len() < 128 {
        return false;
    }
    // SAFETY: there is room for 64 bytes of text and two snippets of 32, and each store starts where the bytes that
    // count of the one before end. Every x86-64 processor has SSE2.
    unsafe {
        let start = out.as_mut_ptr().add(out.len());
        start.cast::<[u8; 32]>().write(before.bytes);
        let to = start.add(before.length);
        let found = match text.len() {
            17.. => {
                let [a, b, c, d] = copy_pieces::<16>(text, to).map(|lane| special_bytes(load(&lane)));
                _mm_or_si128(_mm_or_si128(a, b), _mm_or_si128(c, d))
            }
            4.. => {
                let [a, b, c, d] = copy_pieces::<4>(text, to).map(i32::from_le_bytes);
                special_bytes(_mm_setr_epi32(a, b, c, d))
            }
            _ => special_bytes(_mm_set1_epi32(i32::from_le_bytes(copy_pieces::<1>(text, to).map(|[byte]| byte)))),
        };
        if _mm_movemask_epi8(found) != 0 {
            return false;
        }
        to.add(text.len()).cast::<[u8; 32]>().write(after.bytes);
        out.set_len(out.len() + before.length + text.len() + after.length);
    }
    true
}

/// 0xFF for each byte that needs an escape.
#[inline]
#[target_feature(enable = "sse2")]
fn special_bytes(bytes: __m128i) -> __m128i {
    let (controls, quoted) = specials(bytes);
    _mm_or_si128(controls, quoted)
}

/// Copies `text` in four pieces that cover it, and returns them.
///
/// # Safety
///
/// `text` must have one to four times the `WIDTH`, and `to` room for it.
#[inline]
unsafe fn copy_pieces<const WIDTH: usize>(text: &[u8], to: *mut u8) -> [[u8; WIDTH]; 4] {
    let last = text.len() - WIDTH;
    // Nothing, one width or two. It is never more than `last`.
    let step = text.len() / (2 * WIDTH) * WIDTH;
    let copy = |at: usize| {
        // SAFETY: a piece starts at `last` or before, so it lies in the text.
        unsafe {
            let piece = text.as_ptr().add(at).cast::<[u8; WIDTH]>().read();
            to.add(at).cast::<[u8; WIDTH]>().write(piece);
            piece
        }
    };
    [copy(0), copy(step), copy(last - step), copy(last)]
}

#[inline(never)]
pub(crate) fn find(set: &ByteSet, text: &[u8]) -> usize {
    if text.len() < 4 || !has_ssse3_and_popcnt() {
        return portable::find(set, text);
    }
    // SAFETY: the processor has the feature.
    unsafe { find_by_shuffles(set, text) }
}

#[inline(never)]
pub(crate) fn members(set: &ByteSet, text: &[u8]) -> u64 {
    if text.len() < 4 || !has_ssse3_and_popcnt() {
        return portable::members(set, text);
    }
    // SAFETY: the processor has the feature.
    unsafe { members_by_shuffles(set, text) }
}

/// One bit for each byte of a lane that is a member.
#[inline]
#[target_feature(enable = "ssse3")]
fn members_of_lane(set: &ByteSet, bytes: __m128i) -> u64 {
    let (columns, rows) = (load(&set.columns), _mm_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128])));
    let bytes = _mm_min_epu8(bytes, _mm_set1_epi8(127));
    let row = _mm_shuffle_epi8(rows, _mm_and_si128(_mm_srli_epi16::<4>(bytes), _mm_set1_epi8(7)));
    _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_and_si128(_mm_shuffle_epi8(columns, bytes), row), row)) as u64
}

/// `text` has 4 to 64 bytes.
#[target_feature(enable = "ssse3")]
fn members_by_shuffles(set: &ByteSet, text: &[u8]) -> u64 {
    let mut bits = 0;
    if text.len() <= 16 {
        let found = members_of_lane(set, load_words(text));
        for (index, at) in piece_starts(text, 4).into_iter().enumerate() {
            bits |= (found >> (4 * index) & 0xF) << at;
        }
    } else {
        for at in piece_starts(text, 16) {
            bits |= members_of_lane(set, load(piece(text, at))) << at;
        }
    }
    bits
}

/// `text` has at least four bytes.
#[target_feature(enable = "ssse3")]
fn find_by_shuffles(set: &ByteSet, text: &[u8]) -> usize {
    // 16 if there is none.
    let first_member = |bytes| (members_of_lane(set, bytes) | 1 << 16).trailing_zeros() as usize;
    let Some(last) = text.last_chunk() else {
        let found = first_member(load_words(text));
        return if found < 16 { (found / 4 * 4).min(text.len() - 4) + found % 4 } else { text.len() };
    };
    for (index, lane) in text.as_chunks().0.iter().enumerate() {
        if let found @ ..16 = first_member(load(lane)) {
            return 16 * index + found;
        }
    }
    text.len() - 16 + first_member(load(last))
}
