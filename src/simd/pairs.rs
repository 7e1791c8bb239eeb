//! Searching long text for either of two pairs of bytes, in one walk.

pub(crate) struct Pairs {
    pub(super) pairs: [[u8; 2]; 2],
    /// For the low four bits of a byte, the byte that must follow it. A match with this is only a candidate.
    pub(super) followers: [u8; 16],
}

impl Pairs {
    /// The first bytes must be ASCII, and differ in their low four bits.
    pub const fn of(one: [u8; 2], other: [u8; 2]) -> Self {
        assert!(one[0].is_ascii() && other[0].is_ascii() && one[0] % 16 != other[0] % 16);
        // UTF-8 never has this byte.
        let mut followers = [0xFF; 16];
        followers[one[0] as usize % 16] = one[1];
        followers[other[0] as usize % 16] = other[1];
        Self { pairs: [one, other], followers }
    }

    /// Where the first pair at `from` or after it starts.
    #[inline]
    pub fn find_from(&self, text: &[u8], from: usize) -> Option<usize> {
        Some(from + super::loops::find_pair(self, &text[from..])?)
    }

    #[inline]
    pub(super) fn is_at(&self, text: &[u8], at: usize) -> bool {
        text[at..].first_chunk().is_some_and(|pair| self.pairs.contains(pair))
    }

    /// The first of some candidates that is a pair. Each is a bit that counts from `start`.
    #[inline]
    pub(super) fn first_among(&self, text: &[u8], start: usize, mut candidates: u64) -> Option<usize> {
        while candidates != 0 {
            let at = start + candidates.trailing_zeros() as usize;
            if self.is_at(text, at) {
                return Some(at);
            }
            candidates &= candidates - 1;
        }
        None
    }
}
