//! Steps on 16 bytes, for x86-64. All but the shuffles need only SSE2, which every such processor has.

use std::arch::x86_64::*;

pub(crate) fn is_available() -> bool {
    is_x86_feature_detected!("ssse3") && is_x86_feature_detected!("popcnt")
}

/// A test gives 0xFF for each byte that passes it, and 0 for the others.
#[derive(Clone, Copy)]
pub(super) struct Lane(__m128i);

// SAFETY: every x86-64 processor has SSE2, and a load reads the 16 bytes that it borrows.
impl Lane {
    #[inline]
    pub fn load(bytes: &[u8; 16]) -> Self {
        Self(unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) })
    }

    #[inline]
    pub fn of_words([a, b, c, d]: [u32; 4]) -> Self {
        Self(unsafe { _mm_setr_epi32(a as i32, b as i32, c as i32, d as i32) })
    }

    #[inline]
    pub fn splat(byte: u8) -> Self {
        Self(unsafe { _mm_set1_epi8(byte as i8) })
    }

    #[inline]
    pub fn to_bytes(self) -> [u8; 16] {
        unsafe { std::mem::transmute(self.0) }
    }

    #[inline]
    pub fn equals(self, other: Self) -> Self {
        Self(unsafe { _mm_cmpeq_epi8(self.0, other.0) })
    }

    #[inline]
    pub fn at_most(self, byte: u8) -> Self {
        self.min(Self::splat(byte)).equals(self)
    }

    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self(unsafe { _mm_min_epu8(self.0, other.0) })
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self(unsafe { _mm_and_si128(self.0, other.0) })
    }

    #[inline]
    pub fn or(self, other: Self) -> Self {
        Self(unsafe { _mm_or_si128(self.0, other.0) })
    }

    #[inline]
    pub fn xor(self, other: Self) -> Self {
        Self(unsafe { _mm_xor_si128(self.0, other.0) })
    }

    #[inline]
    pub fn high_four_bits(self) -> Self {
        Self(unsafe { _mm_srli_epi16::<4>(self.0) }).and(Self::splat(15))
    }

    /// Each half of this lane, followed by that half of `other`.
    #[inline]
    pub fn halves_before(self, other: Self) -> [Self; 2] {
        unsafe { [Self(_mm_unpacklo_epi64(self.0, other.0)), Self(_mm_unpackhi_epi64(self.0, other.0))] }
    }

    /// The bytes of this lane at `indices`, which are below 16.
    #[inline]
    #[target_feature(enable = "ssse3")]
    pub fn shuffled(self, indices: Self) -> Self {
        Self(_mm_shuffle_epi8(self.0, indices.0))
    }

    /// For each byte, the entry for its low four bits, or 0 if it is not ASCII.
    #[inline]
    #[target_feature(enable = "ssse3")]
    pub fn look_up(self, table: &[u8; 16]) -> Self {
        Self::load(table).shuffled(self)
    }

    /// Whether the highest bit of any byte is set.
    #[inline]
    pub fn any(self) -> bool {
        self.bits() != 0
    }

    /// One bit for each byte that passed a test.
    #[inline]
    pub fn bits(self) -> u64 {
        u64::from(unsafe { _mm_movemask_epi8(self.0) } as u32)
    }

    /// The same for four lanes in a row.
    #[inline]
    pub fn block_bits([a, b, c, d]: [Self; 4]) -> u64 {
        a.bits() | b.bits() << 16 | c.bits() << 32 | d.bits() << 48
    }

    /// How many bytes in a row, from the first on, passed a test.
    #[inline]
    pub fn leading([a, b]: [Self; 2]) -> usize {
        (!(a.bits() | b.bits() << 16)).trailing_zeros() as usize
    }
}
