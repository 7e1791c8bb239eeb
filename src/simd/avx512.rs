//! Up to 64 bytes at a time. Masked loads take a short text in one step, with no branch on its length.

use std::arch::x86_64::*;
use std::sync::atomic::{AtomicU8, Ordering};

use super::{ByteSet, portable};

/// Whether the processor has every feature that this module uses.
#[inline(always)]
pub(super) fn is_available() -> bool {
    // One load and one comparison, where asking for each feature would take several.
    static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);
    const UNKNOWN: u8 = 2;

    #[cold]
    #[inline(never)]
    fn ask() -> bool {
        let answer = is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        ANSWER.store(answer.into(), Ordering::Relaxed);
        answer
    }

    let known = ANSWER.load(Ordering::Relaxed);
    known == 1 || (known == UNKNOWN && ask())
}

/// The first 64 bytes of `text` with zeros after its end, and one bit for each byte that it has.
#[inline]
#[target_feature(enable = "avx512bw,bmi2")]
fn load(text: &[u8]) -> (__m512i, u64) {
    let present = _bzhi_u64(u64::MAX, text.len().min(64) as u32);
    // SAFETY: a masked load reads only the bytes of its mask, and those are in `text`.
    (unsafe { _mm512_maskz_loadu_epi8(present, text.as_ptr().cast()) }, present)
}

#[target_feature(enable = "avx512bw,avx512vbmi,bmi1,bmi2")]
pub(super) fn find(set: &ByteSet, text: &[u8]) -> usize {
    let (low, high) = (load(&set.ascii[..64]).0, load(&set.ascii[64..]).0);
    let others = _mm512_set1_epi8(set.others as i8);
    let mut at = 0;
    loop {
        let (bytes, present) = load(&text[at..]);
        let ascii = _mm512_permutex2var_epi8(low, bytes, high);
        let members = _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), ascii, others);
        let stops = _mm512_movepi8_mask(members) | !present;
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        at += 64;
    }
}

/// One bit for each control character, and one for each quote or backslash.
#[inline]
#[target_feature(enable = "avx512bw")]
fn specials(bytes: __m512i, present: u64) -> (u64, u64) {
    let is = |byte: u8| _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(byte as i8));
    (_mm512_mask_cmplt_epu8_mask(present, bytes, _mm512_set1_epi8(0x20)), is(b'"') | is(b'\\'))
}

/// Most strings are short and need no escapes. This does only those, so that it has no registers to save.
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
pub(super) fn escape(out: &mut Vec<u8>, text: &[u8]) {
    let (bytes, present) = load(text);
    let (controls, quoted) = specials(bytes, present);
    if controls | quoted != 0 || text.len() > 64 || out.capacity() - out.len() < 64 {
        return escape_any(out, text);
    }
    // SAFETY: there is room for the 64 bytes of the store, and they include all of `text`.
    unsafe {
        let length = out.len();
        _mm512_storeu_si512(out.as_mut_ptr().add(length).cast(), bytes);
        out.set_len(length + text.len());
    }
}

#[inline(never)]
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
fn escape_any(out: &mut Vec<u8>, text: &[u8]) {
    text.chunks(64).for_each(|lane| escape_lane(out, lane));
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
pub(super) fn escape_lines<'a>(out: &mut Vec<u8>, lines: impl Iterator<Item = &'a [u8]>) {
    for mut line in lines {
        while let Some((lane, rest)) = line.split_at_checked(64) {
            escape_lane(out, lane);
            line = rest;
        }
        escape_lane(out, line);
        out.extend_from_slice(b"\\n");
    }
}

/// Escapes at most 64 bytes: puts a backslash before each, and then squeezes out those that are not needed.
#[inline]
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
fn escape_lane(out: &mut Vec<u8>, lane: &[u8]) {
    const BACKSLASHES: u64 = 0x5555_5555_5555_5555;
    let (bytes, present) = load(lane);
    let (controls, quoted) = specials(bytes, present);
    let newlines = _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(b'\n' as i8));
    if controls != newlines {
        return portable::escape(out, lane);
    }
    let letters = _mm512_mask_blend_epi8(newlines, bytes, _mm512_set1_epi8(b'n' as i8));
    out.reserve(128);
    let (start, mut length) = (out.as_mut_ptr(), out.len());
    for (half, shift) in [(_mm512_castsi512_si256(letters), 0), (_mm512_extracti64x4_epi64::<1>(letters), 32)] {
        let pairs =
            _mm512_or_si512(_mm512_slli_epi16::<8>(_mm512_cvtepu8_epi16(half)), _mm512_set1_epi16(b'\\'.into()));
        let kept = _pdep_u64((quoted | newlines) >> shift, BACKSLASHES) | _pdep_u64(present >> shift, !BACKSLASHES);
        // SAFETY: each half stores 64 bytes and advances by at most 64, and 128 are reserved.
        unsafe { _mm512_storeu_si512(start.add(length).cast(), _mm512_maskz_compress_epi8(kept, pairs)) };
        length += kept.count_ones() as usize;
    }
    // SAFETY: the stores wrote every byte up to `length`.
    unsafe { out.set_len(length) };
}
