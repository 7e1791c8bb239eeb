//! Up to 64 bytes at a time. Masked loads take a short text in one step, with no branch on its length.

use std::arch::x86_64::*;

pub(super) use super::avx2::{find_pair, skip_below_del};
use super::read_ahead::prefetch;
use super::{BLOCK, ByteSet, LINE_BATCH, LineEnds, Snippet, Tally, portable};

/// Whether the processor has every feature that this module uses.
pub(super) fn is_available() -> bool {
    super::avx2::is_available()
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vbmi2")
}

/// The first 64 bytes of `text` with zeros after its end, and one bit for each byte that it has.
#[inline]
#[target_feature(enable = "avx512bw,bmi2")]
fn load(text: &[u8]) -> (__m512i, u64) {
    let present = _bzhi_u64(u64::MAX, text.len().min(64) as u32);
    // An empty text may point nowhere, which makes the load very slow.
    let start = if text.is_empty() { b" ".as_ptr() } else { text.as_ptr() };
    // SAFETY: a masked load reads only the bytes of its mask, and those are in `text`.
    (unsafe { _mm512_maskz_loadu_epi8(present, start.cast()) }, present)
}

/// The same for one of many lanes in a row. Without the hint, a long run of masked loads waits for memory at each.
#[inline]
#[target_feature(enable = "avx512bw,bmi2")]
fn load_from_run(lane: &[u8]) -> (__m512i, u64) {
    prefetch(lane.as_ptr().addr().wrapping_add(1024));
    load(lane)
}

#[target_feature(enable = "avx512bw,avx512vbmi,bmi1,bmi2")]
pub(super) fn find(set: &ByteSet, mut text: &[u8]) -> usize {
    let (low, high, mut at) = (load(&set.table[..64]).0, load(&set.table[64..]).0, 0);
    loop {
        let (bytes, present) = load(text);
        let members = _mm512_permutex2var_epi8(low, _mm512_min_epu8(bytes, _mm512_set1_epi8(127)), high);
        let stops = _mm512_movepi8_mask(members) | !present;
        if stops != 0 {
            return at + stops.trailing_zeros() as usize;
        }
        (at, text) = (at + 64, text.get(64..).unwrap_or_default());
    }
}

#[target_feature(enable = "avx512bw,avx512vbmi,bmi1,bmi2")]
pub(super) fn members(set: &ByteSet, text: &[u8]) -> u64 {
    let (low, high, (bytes, present)) = (load(&set.table[..64]).0, load(&set.table[64..]).0, load(text));
    _mm512_movepi8_mask(_mm512_permutex2var_epi8(low, _mm512_min_epu8(bytes, _mm512_set1_epi8(127)), high)) & present
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn equal(bytes: __m512i, byte: u8) -> u64 {
    _mm512_cmpeq_epi8_mask(bytes, _mm512_set1_epi8(byte as i8))
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
pub(super) fn line_ends(text: &[u8], searched: &mut usize, found: &mut LineEnds) -> usize {
    let indices = load(&const { indices() }).0;
    let (mut count, mut at) = (0, *searched);
    for block in text.get(at..).unwrap_or_default().as_chunks::<BLOCK>().0 {
        let bytes = load(block).0;
        let ends = equal(bytes, b'\n') | equal(bytes, b'\r');
        let Some(room) = found[count..].first_chunk_mut::<16>().filter(|_| ends.count_ones() <= 16) else { break };
        let offsets = _mm512_cvtepu8_epi32(_mm512_castsi512_si128(_mm512_maskz_compress_epi8(ends, indices)));
        // SAFETY: `room` is the 64 bytes that are stored.
        unsafe {
            _mm512_storeu_si512(room.as_mut_ptr().cast(), _mm512_add_epi32(offsets, _mm512_set1_epi32(at as i32)))
        };
        (count, at) = (count + ends.count_ones() as usize, at + BLOCK);
        if count >= LINE_BATCH {
            break;
        }
    }
    *searched = at;
    if count > 0 { count } else { super::narrow::line_ends(text, searched, found) }
}

const fn indices() -> [u8; 64] {
    let (mut indices, mut index) = ([0; 64], 0);
    while index < 64 {
        (indices[index], index) = (index as u8, index + 1);
    }
    indices
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
pub(super) fn tally(text: &[u8]) -> Tally {
    let mut tally = Tally::default();
    let mut add = |lane: &[u8]| {
        let bytes = load(lane).0;
        tally.line_feeds += equal(bytes, b'\n').count_ones();
        // Bytes from 0x80 on are negative, and few blocks have either those or a CR.
        if _mm512_movepi8_mask(bytes) | equal(bytes, b'\r') != 0 {
            tally.returns += equal(bytes, b'\r').count_ones();
            tally.continuations += _mm512_cmplt_epi8_mask(bytes, _mm512_set1_epi8(-0x40)).count_ones();
            tally.astral += _mm512_cmpge_epu8_mask(bytes, _mm512_set1_epi8(0xF0u8 as i8)).count_ones();
        }
    };
    let (blocks, rest) = text.as_chunks::<64>();
    blocks.iter().for_each(|block| add(block));
    add(rest);
    tally
}

/// One bit for each control character, and one for each quote or backslash.
#[inline]
#[target_feature(enable = "avx512bw")]
fn specials(bytes: __m512i, present: u64) -> (u64, u64) {
    (_mm512_mask_cmplt_epu8_mask(present, bytes, _mm512_set1_epi8(0x20)), equal(bytes, b'"') | equal(bytes, b'\\'))
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
pub(super) fn copy_if_plain(out: &mut Vec<u8>, before: &Snippet, text: &[u8], after: &Snippet) -> bool {
    let (bytes, present) = load(text);
    let (controls, quoted) = specials(bytes, present);
    if controls | quoted != 0 || text.len() > 64 || out.capacity() - out.len() < 128 {
        return false;
    }
    // SAFETY: the stores are of 32, 64 and 32 bytes, none advances by more than it stores, and 128 are free.
    unsafe {
        let (start, length) = (out.as_mut_ptr(), out.len());
        let (text_at, after_at) = (length + before.length, length + before.length + text.len());
        start.add(length).cast::<[u8; 32]>().write(before.bytes);
        _mm512_storeu_si512(start.add(text_at).cast(), bytes);
        start.add(after_at).cast::<[u8; 32]>().write(after.bytes);
        out.set_len(after_at + after.length);
    }
    true
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
pub(super) fn escape(out: &mut Vec<u8>, text: &[u8]) {
    for lane in text.chunks(64) {
        let (bytes, present) = load_from_run(lane);
        if !escape_lane(out, bytes, present) {
            portable::escape(out, lane);
        }
    }
}

#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
pub(super) fn escape_if_even(out: &mut Vec<u8>, text: &[u8], margin: u32) -> bool {
    if margin >= 64 {
        return false;
    }
    let (before, one_margin) = (out.len(), (1u64 << margin) - 1);
    // What the lane before leaves: a line that starts here, the rest of a margin, and a space.
    let (mut starts_line, mut rest_of_margin, mut follows_space) = (1, 0, 0);
    for lane in text.chunks(64) {
        let (bytes, present) = load_from_run(lane);
        let (newlines, spaces) = (equal(bytes, b'\n'), equal(bytes, b' '));
        // Margins overlap only after a line that is too short, and that line's end is then in the first of them.
        let margins = (u128::from(newlines << 1 | starts_line) * u128::from(one_margin)) | rest_of_margin;
        let faults = (margins as u64 & present & !spaces) | (newlines & (spaces << 1 | follows_space));
        if faults != 0 || !escape_lane(out, bytes, present & !(margins as u64)) {
            out.truncate(before);
            return false;
        }
        (starts_line, rest_of_margin, follows_space) = (newlines >> 63, margins >> 64, spaces >> 63);
    }
    true
}

/// Escapes the `wanted` bytes: puts a backslash before each, and then squeezes out those that are not needed. Returns
/// whether it could, which it cannot for a control character other than LF.
#[inline]
#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
fn escape_lane(out: &mut Vec<u8>, bytes: __m512i, wanted: u64) -> bool {
    const BACKSLASHES: u64 = 0x5555_5555_5555_5555;
    let (controls, quoted) = specials(bytes, wanted);
    let newlines = equal(bytes, b'\n');
    if controls != newlines {
        return false;
    }
    let letters = _mm512_mask_blend_epi8(newlines, bytes, _mm512_set1_epi8(b'n' as i8));
    out.reserve(128);
    let (start, mut length) = (out.as_mut_ptr(), out.len());
    for (half, shift) in [(_mm512_castsi512_si256(letters), 0), (_mm512_extracti64x4_epi64::<1>(letters), 32)] {
        let pairs =
            _mm512_or_si512(_mm512_slli_epi16::<8>(_mm512_cvtepu8_epi16(half)), _mm512_set1_epi16(b'\\'.into()));
        let kept = _pdep_u64((quoted | newlines) >> shift, BACKSLASHES) | _pdep_u64(wanted >> shift, !BACKSLASHES);
        // SAFETY: each half stores 64 bytes and advances by at most 64, and 128 are reserved.
        unsafe { _mm512_storeu_si512(start.add(length).cast(), _mm512_maskz_compress_epi8(kept, pairs)) };
        length += kept.count_ones() as usize;
    }
    // SAFETY: the stores wrote every byte up to `length`.
    unsafe { out.set_len(length) };
    true
}
