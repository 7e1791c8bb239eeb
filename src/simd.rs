//! The loops that run on vector instructions. This is the only module with `unsafe`.
//!
//! Each function has a safe twin in [`portable`], which other processors use and which it is tested against.
#![allow(unsafe_code)]

/// The bytes that [`line_ends`] takes at once.
pub(crate) const BLOCK: usize = 64;

#[cfg(not(target_arch = "x86_64"))]
pub(crate) use portable::{escape, leading_spaces, line_ends};
#[cfg(target_arch = "x86_64")]
pub(crate) use x86::{escape, leading_spaces, line_ends};

/// Whether a byte cannot stand as it is in a JSON string.
#[inline(always)]
pub(crate) fn needs_escape(byte: u8) -> bool {
    byte < 0x20 || byte == b'"' || byte == b'\\'
}

pub(crate) mod portable {
    use super::needs_escape;

    /// One bit for each CR or LF.
    #[cfg(any(test, fuzzing, not(target_arch = "x86_64")))]
    pub(crate) fn line_ends(block: &[u8; super::BLOCK]) -> u64 {
        memchr::memchr2_iter(b'\n', b'\r', block).fold(0, |bits, at| bits | 1 << at)
    }

    /// How many spaces the bytes start with.
    #[cfg(any(test, fuzzing, not(target_arch = "x86_64")))]
    pub(crate) fn leading_spaces(bytes: &[u8; 32]) -> usize {
        bytes.iter().take_while(|byte| **byte == b' ').count()
    }

    /// Appends `text` as the inside of a JSON string.
    pub(crate) fn escape(out: &mut Vec<u8>, mut text: &[u8]) {
        const HEX: &[u8; 16] = b"0123456789abcdef";
        while let Some(at) = text.iter().position(|byte| needs_escape(*byte)) {
            out.extend_from_slice(&text[..at]);
            match text[at] {
                byte @ (b'"' | b'\\') => out.extend_from_slice(&[b'\\', byte]),
                b'\n' => out.extend_from_slice(b"\\n"),
                b'\r' => out.extend_from_slice(b"\\r"),
                b'\t' => out.extend_from_slice(b"\\t"),
                0x08 => out.extend_from_slice(b"\\b"),
                0x0C => out.extend_from_slice(b"\\f"),
                byte => {
                    out.extend_from_slice(b"\\u00");
                    out.extend_from_slice(&[HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]]);
                }
            }
            text = &text[at + 1..];
        }
        out.extend_from_slice(text);
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{BLOCK, portable};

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

    #[inline(always)]
    pub(crate) fn line_ends(block: &[u8; BLOCK]) -> u64 {
        bits(block, b'\n', b'\r')
    }

    #[inline(always)]
    pub(crate) fn leading_spaces(bytes: &[u8; 32]) -> usize {
        bits(bytes, b' ', b' ').trailing_ones() as usize
    }

    #[inline]
    pub(crate) fn escape(out: &mut Vec<u8>, text: &[u8]) {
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
}

/// Panics if a vector function and its twin disagree on `bytes`.
#[cfg(any(test, fuzzing))]
pub fn assert_twins_agree(bytes: &[u8]) {
    let (mut fast, mut safe) = (b"kept".to_vec(), b"kept".to_vec());
    escape(&mut fast, bytes);
    portable::escape(&mut safe, bytes);
    assert_eq!(fast, safe);
    for block in bytes.as_chunks().0 {
        assert_eq!(line_ends(block), portable::line_ends(block));
    }
    for block in bytes.as_chunks().0 {
        assert_eq!(leading_spaces(block), portable::leading_spaces(block));
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_byte_in_every_lane_agrees_with_the_twin() {
        for filler in [b' ', b'"', b'\n', b'x'] {
            for byte in 0..=255 {
                for at in 0..70 {
                    let mut bytes = vec![filler; 64 + at % 7];
                    bytes.insert(at.min(64), byte);
                    super::assert_twins_agree(&bytes);
                }
            }
        }
    }

    #[test]
    fn long_mixed_text_agrees_with_the_twin() {
        let bytes: Vec<u8> = (0..70_000usize).map(|n| b"\"a\\\n b\"\"cd  \xC3e\t"[n * n % 1009 % 15]).collect();
        super::assert_twins_agree(&bytes);
    }
}
