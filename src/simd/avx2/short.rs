//! Takes a text that is shorter than a lane, without a branch on its length and without reading past its end.

use std::arch::x86_64::*;

use super::{LANE, bits};

/// Eight of these from the right place select the first words of a lane.
static WORD_MASKS: [i32; 16] = [-1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0];

/// A text of 4 to 31 bytes.
#[derive(Clone, Copy)]
pub(super) struct Short {
    /// The whole words of four bytes, and then copies of the last four bytes.
    pub bytes: __m256i,
    pub last_word: __m256i,
    length: u32,
}

impl Short {
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn load(text: &[u8]) -> Option<Self> {
        if !(4..LANE).contains(&text.len()) {
            return None;
        }
        // SAFETY: the text has four bytes.
        let last_word = _mm256_set1_epi32(unsafe { text.as_ptr().add(text.len() - 4).cast::<i32>().read_unaligned() });
        // SAFETY: there are 1 to 7 words, so the mask lies in its table. A masked load reads only the words of its
        // mask, and those are in `text`.
        let (mask, words) = unsafe {
            let mask = _mm256_loadu_si256(WORD_MASKS.as_ptr().add(8).byte_sub(text.len() & !3).cast());
            (mask, _mm256_maskload_epi32(text.as_ptr().cast(), mask))
        };
        let bytes = _mm256_or_si256(words, _mm256_andnot_si256(mask, last_word));
        Some(Self { bytes, last_word, length: text.len() as u32 })
    }

    /// Turns the result of a test on [`Self::bytes`] into one bit for each byte of the text.
    #[inline]
    #[target_feature(enable = "avx2,bmi2")]
    pub fn bits(self, tested: __m256i) -> u32 {
        let (found, last_word_at) = (bits(tested), self.length - 4);
        _bzhi_u32(found, last_word_at) | (found >> 28) << last_word_at
    }
}
