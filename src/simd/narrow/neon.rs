//! Steps on 16 bytes, for 64-bit Arm. What each gives is said in `sse.rs`.

use std::arch::aarch64::*;

/// This module is only compiled for targets that have NEON.
pub(crate) fn is_available() -> bool {
    true
}

#[derive(Clone, Copy)]
pub(super) struct Lane(uint8x16_t);

// SAFETY: the target has NEON, and a load reads the 16 bytes that it borrows.
impl Lane {
    #[inline]
    pub fn load(bytes: &[u8; 16]) -> Self {
        Self(unsafe { vld1q_u8(bytes.as_ptr()) })
    }

    #[inline]
    pub fn of_words(words: [u32; 4]) -> Self {
        Self(unsafe { vreinterpretq_u8_u32(vld1q_u32(words.as_ptr())) })
    }

    #[inline]
    pub fn splat(byte: u8) -> Self {
        Self(unsafe { vdupq_n_u8(byte) })
    }

    #[inline]
    pub fn to_bytes(self) -> [u8; 16] {
        unsafe { std::mem::transmute(self.0) }
    }

    #[inline]
    pub fn equals(self, other: Self) -> Self {
        Self(unsafe { vceqq_u8(self.0, other.0) })
    }

    #[inline]
    pub fn at_most(self, byte: u8) -> Self {
        Self(unsafe { vcleq_u8(self.0, vdupq_n_u8(byte)) })
    }

    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self(unsafe { vminq_u8(self.0, other.0) })
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self(unsafe { vandq_u8(self.0, other.0) })
    }

    #[inline]
    pub fn or(self, other: Self) -> Self {
        Self(unsafe { vorrq_u8(self.0, other.0) })
    }

    #[inline]
    pub fn xor(self, other: Self) -> Self {
        Self(unsafe { veorq_u8(self.0, other.0) })
    }

    #[inline]
    pub fn high_four_bits(self) -> Self {
        Self(unsafe { vshrq_n_u8::<4>(self.0) })
    }

    #[inline]
    pub fn halves_before(self, other: Self) -> [Self; 2] {
        unsafe {
            let (one, other) = (vreinterpretq_u64_u8(self.0), vreinterpretq_u64_u8(other.0));
            [Self(vreinterpretq_u8_u64(vzip1q_u64(one, other))), Self(vreinterpretq_u8_u64(vzip2q_u64(one, other)))]
        }
    }

    #[inline]
    pub fn shuffled(self, indices: Self) -> Self {
        Self(unsafe { vqtbl1q_u8(self.0, indices.0) })
    }

    /// An index past the table gives 0.
    #[inline]
    pub fn look_up(self, table: &[u8; 16]) -> Self {
        Self::load(table).shuffled(self.and(Self::splat(0x8F)))
    }

    #[inline]
    pub fn any(self) -> bool {
        let maxima = unsafe { vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(self.0, self.0))) };
        maxima & 0x8080_8080_8080_8080 != 0
    }

    #[inline]
    pub fn bits(self) -> u64 {
        Self::block_bits([self; 4]) & 0xFFFF
    }

    /// NEON cannot gather one bit from each byte, so each byte keeps its own bit, and neighbours are added.
    #[inline]
    pub fn block_bits(lanes: [Self; 4]) -> u64 {
        let weights = Self::load(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
        let [a, b, c, d] = lanes.map(|lane| lane.and(weights).0);
        unsafe {
            let fours = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
        }
    }

    /// A narrowing shift leaves four bits of each byte.
    #[inline]
    pub fn leading(lanes: [Self; 2]) -> usize {
        let [low, high] = lanes.map(|lane| unsafe {
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(lane.0))))
        });
        (u128::from(low) | u128::from(high) << 64).trailing_ones() as usize / 4
    }
}
