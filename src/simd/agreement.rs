//! Holds each vector loop against its scalar version.

use super::loops::{Loops, available};
use super::*;

/// Panics if a vector loop and its scalar version disagree on `bytes`.
pub fn assert_simd_matches_scalar(bytes: &[u8]) {
    for (index, loops) in available().enumerate() {
        // SAFETY: the processor can run the loops that are available.
        unsafe {
            assert_writers_agree(loops, bytes);
            assert_searches_agree(loops, bytes);
            for margin in [0, 1, 4, 63, 64] {
                assert_margins_agree(loops, has_avx512() && index == 0, bytes, margin);
            }
        }
    }
    assert_appends_agree(bytes);
    for block in bytes.as_chunks().0 {
        assert_eq!(leading_spaces(block), portable::leading_spaces(block));
        assert_eq!(leading_plain(block), portable::leading_plain(block));
    }
}

fn has_avx512() -> bool {
    #[cfg(target_arch = "x86_64")]
    return avx512::is_available();
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Capacities around those that the loops ask for.
const ROOMS: [usize; 6] = [0, 83, 84, 131, 132, 1024];

fn after_prefix(write: &dyn Fn(&mut Vec<u8>), room: usize) -> Vec<u8> {
    let mut out = Vec::with_capacity(room);
    out.extend_from_slice(b"kept");
    write(&mut out);
    out
}

unsafe fn assert_writers_agree(loops: &Loops, bytes: &[u8]) {
    let safe = after_prefix(&|out| portable::escape(out, bytes), 0);
    let (empty, full) = (Snippet::of(""), Snippet::of("32 bytes, as many as it can hold"));
    for room in ROOMS {
        assert_eq!(after_prefix(&|out| unsafe { (loops.escape)(out, bytes) }, room), safe);
        for (before, after) in [(empty, full), (full, full), (full, empty)] {
            let mut out = after_prefix(&|_| {}, room);
            if unsafe { (loops.copy_if_plain)(&mut out, &before, bytes, &after) } {
                assert_eq!(
                    out,
                    [b"kept", &before.bytes[..before.length], &safe[4..], &after.bytes[..after.length]].concat()
                );
            } else {
                assert_eq!(out, b"kept");
                assert!(room < 132 || !portable::copy_if_plain(&mut out, &before, bytes, &after));
            }
        }
    }
}

unsafe fn assert_searches_agree(loops: &Loops, bytes: &[u8]) {
    let head = &bytes[..bytes.len().min(64)];
    for set in [ByteSet::of(b"\0`(~"), ByteSet::alphanumeric_and(b" \"\n").complement()] {
        assert_eq!(unsafe { (loops.find)(&set, bytes) }, portable::find(&set, bytes));
        assert_eq!(unsafe { (loops.members)(&set, head) }, portable::members(&set, head));
    }
    for pairs in [Pairs::of(*b"<!", *b":["), Pairs::of(*b"x`", *b"! ")] {
        let first = bytes.windows(2).position(|pair| pairs.pairs.iter().any(|wanted| wanted == pair));
        assert_eq!(unsafe { (loops.find_pair)(&pairs, bytes) }, first);
    }
    let below_del = bytes.iter().take_while(|byte| **byte < 0x7F).count();
    assert_eq!(unsafe { (loops.skip_below_del)(bytes) }, below_del / SKIPPED * SKIPPED);
    assert_eq!(unsafe { (loops.tally)(bytes) }, portable::tally(bytes));
    let ends = all_line_ends(|searched, found| unsafe { (loops.line_ends)(bytes, searched, found) });
    assert_eq!(ends, all_line_ends(|searched, found| portable::line_ends(bytes, searched, found)));
}

fn assert_appends_agree(bytes: &[u8]) {
    for room in ROOMS {
        let text = std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(at as u8));
        let mut out = after_prefix(&|_| {}, room);
        let fits = bytes.len() <= text.len() && out.capacity() - out.len() >= text.len();
        assert_eq!(append_start(&mut out, &text, bytes.len()), fits);
        assert_eq!(out, [b"kept", &bytes[..if fits { bytes.len() } else { 0 }]].concat());
        for (replaced, kept) in [(0, "kept"), (1, "kep"), (5, "")] {
            let mut out = after_prefix(&|_| {}, room);
            let has_room = out.capacity() > "kept".len() + bytes.len() + "end".len();
            assert_eq!(append_if_room(&mut out, replaced, [bytes, b"", b"end"]), has_room);
            assert_eq!(out, if has_room { [kept.as_bytes(), bytes, b"end"].concat() } else { b"kept".to_vec() });
        }
    }
}

/// A loop that `cuts_margins` must take each text that it can, and any other must decline.
unsafe fn assert_margins_agree(loops: &Loops, cuts_margins: bool, bytes: &[u8], margin: usize) {
    let spaces = &[b' '; 64][..margin];
    let indented =
        bytes.split_inclusive(|byte| *byte == b'\n').flat_map(|line| [spaces, line]).collect::<Vec<_>>().concat();
    for text in [bytes, &indented] {
        let (mut fast, mut safe) = (b"kept".to_vec(), b"kept".to_vec());
        let lines = || text.split_inclusive(|byte| *byte == b'\n').map(|line| line.split_at(margin.min(line.len())));
        let is_even = lines().all(|(cut, _)| spaces.starts_with(cut)) && !text.windows(2).any(|pair| pair == b" \n");
        let has_controls = text.iter().any(|byte| *byte < b' ' && *byte != b'\n');
        let is_taken = cuts_margins && margin < 64 && is_even && !has_controls;
        assert_eq!(unsafe { (loops.escape_if_even)(&mut fast, text, margin as u32) }, is_taken);
        if is_taken {
            lines().for_each(|(_, rest)| portable::escape(&mut safe, rest));
        }
        assert_eq!(fast, safe);
    }
}

fn all_line_ends(search: impl Fn(&mut usize, &mut LineEnds) -> usize) -> Vec<u32> {
    let (mut all, mut searched, mut found) = (Vec::new(), 0, [0; _]);
    while let count @ 1.. = search(&mut searched, &mut found) {
        all.extend_from_slice(&found[..count]);
    }
    all
}

#[cfg(test)]
mod tests {
    /// Otherwise the other tests would hold the scalar loops against themselves.
    #[test]
    #[cfg(target_arch = "aarch64")]
    fn neon_is_among_the_loops() {
        assert_eq!(super::available().count(), 2);
    }

    #[test]
    fn every_byte_in_every_lane_agrees_with_the_scalar_loops() {
        for filler in [b' ', b'"', b'\n', b'x'] {
            for byte in (0..=40).chain([b'\\', b'`', b'n', b'~', 0x7F, 0x80, 0xA8, 0xDC, 0xEF, 0xF0, 0xFF]) {
                for at in 0..70 {
                    let mut bytes = vec![filler; at + at % 7 * 10];
                    bytes.insert(at, byte);
                    super::assert_simd_matches_scalar(&bytes);
                }
            }
        }
    }

    #[test]
    fn every_length_and_place_agrees_with_the_scalar_loops() {
        for length in (0..70).chain([127, 128, 129, 130, 161, 256, 257]) {
            super::assert_simd_matches_scalar(&vec![b'x'; length]);
            for at in 0..length {
                let mut bytes = vec![b'x'; length];
                bytes[at] = [b'`', b'"', b'\r', 0xF0, 1, 0x7F][(at + length) % 6];
                super::assert_simd_matches_scalar(&bytes);
            }
        }
    }

    #[test]
    fn long_mixed_text_agrees_with_the_scalar_loops() {
        let bytes: Vec<u8> = (0..70_000usize).map(|n| b"\"a\\\n b\"\"cd  \xC3e\t"[n * n % 1009 % 15]).collect();
        super::assert_simd_matches_scalar(&bytes);
    }
}
