//! Finding, measuring and counting lines.

use super::lane::Lane;
use crate::simd::{BLOCK, LINE_BATCH, LineEnds, Tally};

#[inline]
fn load(block: &[u8; BLOCK]) -> [Lane; 4] {
    std::array::from_fn(|index| Lane::load(&block.as_chunks().0[index]))
}

#[inline]
fn equal(bytes: Lane, byte: u8) -> Lane {
    bytes.equals(Lane::splat(byte))
}

fn padded(rest: &[u8]) -> [u8; BLOCK] {
    let mut block = [0; BLOCK];
    block[..rest.len()].copy_from_slice(rest);
    block
}

pub(crate) fn line_ends(text: &[u8], searched: &mut usize, found: &mut LineEnds) -> usize {
    let mut count = 0;
    while count < LINE_BATCH && *searched < text.len() {
        let rest = &text[*searched..];
        let block = rest.first_chunk().map_or_else(|| load(&padded(rest)), load);
        let mut ends = Lane::block_bits(block.map(|bytes| equal(bytes, b'\n').or(equal(bytes, b'\r'))));
        loop {
            // Few blocks have more than four, so four are written whether they are there or not.
            for slot in &mut found[count..count + 4] {
                *slot = (*searched as u32).wrapping_add((ends | 1 << 63).trailing_zeros());
                count += usize::from(ends != 0);
                ends &= ends.wrapping_sub(1);
            }
            if ends == 0 {
                break;
            }
        }
        *searched += BLOCK;
    }
    count
}

/// How many spaces the bytes start with. It needs no feature that a processor may lack, so it can be inlined.
#[inline]
pub(crate) fn leading_spaces(bytes: &[u8; 32]) -> usize {
    let lanes = bytes.as_chunks().0;
    Lane::leading([equal(Lane::load(&lanes[0]), b' '), equal(Lane::load(&lanes[1]), b' ')])
}

/// The same for bytes that can stand as they are in a JSON string.
#[inline]
pub(crate) fn leading_plain(bytes: &[u8; 32]) -> usize {
    let is_plain = |lane| {
        let bytes = Lane::load(lane);
        bytes.at_most(0x1F).or(equal(bytes, b'"')).or(equal(bytes, b'\\')).xor(Lane::splat(0xFF))
    };
    let lanes = bytes.as_chunks().0;
    Lane::leading([is_plain(&lanes[0]), is_plain(&lanes[1])])
}

#[cfg_attr(target_arch = "x86_64", target_feature(enable = "ssse3,popcnt"))]
pub(crate) fn tally(text: &[u8]) -> Tally {
    let mut tally = Tally::default();
    let (blocks, rest) = text.as_chunks();
    for block in blocks {
        add(&mut tally, load(block));
    }
    if !rest.is_empty() {
        add(&mut tally, load(&padded(rest)));
    }
    tally
}

#[inline]
fn add(tally: &mut Tally, block: [Lane; 4]) {
    let count = |tested: [Lane; 4]| Lane::block_bits(tested).count_ones();
    tally.line_feeds += count(block.map(|bytes| equal(bytes, b'\n')));
    let [a, b, c, d] = block.map(|bytes| bytes.or(equal(bytes, b'\r')));
    // Few blocks have a CR, or a byte that is not ASCII.
    if a.or(b).or(c.or(d)).any() {
        tally.returns += count(block.map(|bytes| equal(bytes, b'\r')));
        tally.continuations += count(block.map(|bytes| equal(bytes.and(Lane::splat(0xC0)), 0x80)));
        tally.astral += count(block.map(|bytes| equal(bytes.min(Lane::splat(0xF0)), 0xF0)));
    }
}
