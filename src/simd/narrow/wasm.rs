//! Steps on 16 bytes, for WebAssembly. What each gives is said in `sse.rs`.

use std::arch::wasm32::*;

/// This module is only compiled for targets that have `simd128`.
pub(crate) fn is_available() -> bool {
    true
}

#[derive(Clone, Copy)]
pub(super) struct Lane(v128);

impl Lane {
    #[inline]
    pub fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: the load reads the 16 bytes that it borrows, and needs no alignment.
        Self(unsafe { v128_load(bytes.as_ptr().cast()) })
    }

    #[inline]
    pub fn of_words([a, b, c, d]: [u32; 4]) -> Self {
        Self(u32x4(a, b, c, d))
    }

    #[inline]
    pub fn splat(byte: u8) -> Self {
        Self(u8x16_splat(byte))
    }

    #[inline]
    pub fn to_bytes(self) -> [u8; 16] {
        // SAFETY: any 16 bytes are valid in both types.
        unsafe { std::mem::transmute(self.0) }
    }

    #[inline]
    pub fn equals(self, other: Self) -> Self {
        Self(u8x16_eq(self.0, other.0))
    }

    #[inline]
    pub fn at_most(self, byte: u8) -> Self {
        Self(u8x16_le(self.0, u8x16_splat(byte)))
    }

    #[inline]
    pub fn min(self, other: Self) -> Self {
        Self(u8x16_min(self.0, other.0))
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self(v128_and(self.0, other.0))
    }

    #[inline]
    pub fn or(self, other: Self) -> Self {
        Self(v128_or(self.0, other.0))
    }

    #[inline]
    pub fn xor(self, other: Self) -> Self {
        Self(v128_xor(self.0, other.0))
    }

    #[inline]
    pub fn high_four_bits(self) -> Self {
        Self(u8x16_shr(self.0, 4))
    }

    #[inline]
    pub fn halves_before(self, other: Self) -> [Self; 2] {
        [Self(u64x2_shuffle::<0, 2>(self.0, other.0)), Self(u64x2_shuffle::<1, 3>(self.0, other.0))]
    }

    #[inline]
    pub fn shuffled(self, indices: Self) -> Self {
        Self(u8x16_swizzle(self.0, indices.0))
    }

    /// An index past the table gives 0.
    #[inline]
    pub fn look_up(self, table: &[u8; 16]) -> Self {
        Self::load(table).shuffled(self.and(Self::splat(0x8F)))
    }

    #[inline]
    pub fn any(self) -> bool {
        self.bits() != 0
    }

    #[inline]
    pub fn bits(self) -> u64 {
        u64::from(u8x16_bitmask(self.0))
    }

    #[inline]
    pub fn block_bits([a, b, c, d]: [Self; 4]) -> u64 {
        a.bits() | b.bits() << 16 | c.bits() << 32 | d.bits() << 48
    }

    #[inline]
    pub fn leading([a, b]: [Self; 2]) -> usize {
        (!(a.bits() | b.bits() << 16)).trailing_zeros() as usize
    }
}
