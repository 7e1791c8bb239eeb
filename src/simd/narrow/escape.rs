//! Writing text as a JSON string.

use super::lane::Lane;
use crate::simd::tables::{ESCAPED, QUOTED, SPREAD, TO_LETTER};
use crate::simd::{ESCAPED_PIECE, Snippet, portable};

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "ssse3,popcnt"))]
pub(crate) fn escape(out: &mut Vec<u8>, text: &[u8]) {
    for piece in text.chunks(ESCAPED_PIECE) {
        let (before, (lanes, rest)) = (out.len(), piece.as_chunks());
        if escape_lanes(out, lanes) {
            portable::escape(out, rest);
        } else {
            out.truncate(before);
            portable::escape(out, piece);
        }
    }
}

/// Bodies are dense with quotes and line ends, so those are escaped without a branch. Returns whether it could, which
/// it cannot if the text has a rare control character.
#[inline]
#[cfg_attr(target_arch = "x86_64", target_feature(enable = "ssse3,popcnt"))]
fn escape_lanes(out: &mut Vec<u8>, lanes: &[[u8; 16]]) -> bool {
    out.reserve(32 * lanes.len());
    let (start, mut length) = (out.as_mut_ptr(), out.len());
    let mut lowest = Lane::splat(0xFF);
    for lane in lanes {
        let bytes = Lane::load(lane);
        let escaped = bytes.look_up(&ESCAPED).equals(bytes);
        let letters = bytes.xor(escaped.and(bytes.look_up(&TO_LETTER)));
        lowest = lowest.min(letters);
        let sets = escaped.bits().to_le_bytes();
        for (half, set) in letters.halves_before(Lane::splat(b'\\')).into_iter().zip(sets) {
            let spread = half.shuffled(Lane::load(&SPREAD[usize::from(set)].0));
            // SAFETY: each half stores 16 bytes and advances by at most 16, and 32 are reserved for each lane.
            unsafe { start.add(length).cast::<[u8; 16]>().write(spread.to_bytes()) };
            length += 8 + set.count_ones() as usize;
        }
    }
    // SAFETY: the stores above wrote every byte up to `length`, within the capacity.
    unsafe { out.set_len(length) };
    !lowest.at_most(0x1F).any()
}

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "ssse3,popcnt"))]
pub(crate) fn copy_if_plain(out: &mut Vec<u8>, before: &Snippet, text: &[u8], after: &Snippet) -> bool {
    if text.is_empty() {
        return portable::copy_if_plain(out, before, text, after);
    }
    if text.len() > 64 || out.capacity() - out.len() < 128 {
        return false;
    }
    let specials = |bytes: Lane| bytes.at_most(0x1F).or(bytes.look_up(&QUOTED).equals(bytes));
    // SAFETY: there is room for 64 bytes of text and two snippets of 32, and each store starts where the bytes that
    // count of the one before end.
    unsafe {
        let start = out.as_mut_ptr().add(out.len());
        start.cast::<[u8; 32]>().write(before.bytes);
        let to = start.add(before.length);
        let found = match text.len() {
            17.. => {
                let [a, b, c, d] = &copy_pieces::<16>(text, to);
                let of_piece = |piece| specials(Lane::load(piece));
                of_piece(a).or(of_piece(b)).or(of_piece(c).or(of_piece(d)))
            }
            4.. => specials(Lane::of_words(copy_pieces::<4>(text, to).map(u32::from_le_bytes))),
            _ => specials(Lane::of_words([u32::from_le_bytes(copy_pieces::<1>(text, to).map(|[byte]| byte)); 4])),
        };
        if found.any() {
            return false;
        }
        to.add(text.len()).cast::<[u8; 32]>().write(after.bytes);
        out.set_len(out.len() + before.length + text.len() + after.length);
    }
    true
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
