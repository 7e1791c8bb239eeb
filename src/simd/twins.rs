//! Holds each vector loop against its safe twin.

use super::*;

/// Panics if a vector loop and its twin disagree on `bytes`.
pub fn assert_twins_agree(bytes: &[u8]) {
    let after_prefix = |write: &dyn Fn(&mut Vec<u8>), room: usize| {
        let mut out = Vec::with_capacity(room);
        out.extend_from_slice(b"kept");
        write(&mut out);
        out
    };
    let lines = || bytes.split(|byte| *byte == b'\n');
    let safe = after_prefix(&|out| portable::escape(out, bytes), 0);
    let safe_lines = [&safe[..], b"\\n"].concat();
    for room in [0, 83, 84, 131, 132, 1024] {
        assert_eq!(after_prefix(&|out| escape(out, bytes), room), safe);
        assert_eq!(after_prefix(&|out| narrow::escape(out, bytes), room), safe);
        let (before, after) = (Snippet::of(""), Snippet::of("32 bytes, as many as it can hold"));
        for (before, after) in [(before, after), (after, after), (after, before)] {
            let in_steps = |out: &mut Vec<u8>| {
                before.append_to(out);
                portable::escape(out, bytes);
                after.append_to(out);
            };
            for copy in [copy_if_plain, narrow::copy_if_plain, portable::copy_if_plain] {
                let at_once = |out: &mut Vec<u8>| {
                    if !copy(out, &before, bytes, &after) {
                        in_steps(out);
                    }
                };
                assert_eq!(after_prefix(&at_once, room), after_prefix(&in_steps, room));
            }
        }
        assert_eq!(after_prefix(&|out| escape_lines(out, lines(), &mut Vec::new()), room), safe_lines);
        for length in [0, 1, 16, 17, bytes.len().saturating_sub(16), bytes.len()] {
            let mut out = after_prefix(&|_| {}, room);
            let has_room = bytes.len().min(out.capacity() - out.len()) >= length + 16;
            assert_eq!(append_start::<16>(&mut out, bytes, length), has_room);
            assert_eq!(out, [b"kept", &bytes[..if has_room { length } else { 0 }]].concat());
        }
        for (replaced, kept) in [(0, "kept"), (1, "kep"), (5, "")] {
            let mut out = after_prefix(&|_| {}, room);
            let has_room = out.capacity() > "kept".len() + bytes.len() + "end".len();
            assert_eq!(append_if_room(&mut out, replaced, [bytes, b"", b"end"]), has_room);
            assert_eq!(out, if has_room { [kept.as_bytes(), bytes, b"end"].concat() } else { b"kept".to_vec() });
        }
    }
    for margin in [0, 1, 4, 63, 64] {
        assert_margins_agree(bytes, margin);
    }
    for set in [ByteSet::of(b"\0`(~"), ByteSet::alphanumeric_and(b" \"\n").complement()] {
        assert_eq!([set.find(bytes), narrow::find(&set, bytes)], [portable::find(&set, bytes); 2]);
        let head = &bytes[..bytes.len().min(64)];
        assert_eq!([set.members(bytes), narrow::members(&set, head)], [portable::members(&set, head); 2]);
    }
    assert_eq!(tally(bytes), portable::tally(bytes));
    assert_eq!(narrow::tally(bytes), portable::tally(bytes));
    assert_eq!(all_line_ends(bytes, line_ends), all_line_ends(bytes, portable::line_ends));
    assert_eq!(all_line_ends(bytes, narrow::line_ends), all_line_ends(bytes, portable::line_ends));
    for block in bytes.as_chunks().0 {
        assert_eq!(leading_spaces(block), portable::leading_spaces(block));
    }
}

fn assert_margins_agree(bytes: &[u8], margin: usize) {
    let spaces = &[b' '; 64][..margin];
    let indented =
        bytes.split_inclusive(|byte| *byte == b'\n').flat_map(|line| [spaces, line]).collect::<Vec<_>>().concat();
    for text in [bytes, &indented] {
        let (mut fast, mut safe) = (b"kept".to_vec(), b"kept".to_vec());
        if escape_if_even(&mut fast, text, margin as u32) {
            for line in text.split_inclusive(|byte| *byte == b'\n') {
                let (cut, rest) = line.split_at(margin.min(line.len()));
                assert!(spaces.starts_with(cut) && !line.ends_with(b" \n"));
                portable::escape(&mut safe, rest);
            }
        }
        assert_eq!(fast, safe);
    }
}

fn all_line_ends(text: &[u8], search: fn(&[u8], &mut usize, &mut LineEnds) -> usize) -> Vec<u32> {
    let (mut all, mut searched, mut found) = (Vec::new(), 0, [0; _]);
    while let count @ 1.. = search(text, &mut searched, &mut found) {
        all.extend_from_slice(&found[..count]);
    }
    all
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_byte_in_every_lane_agrees_with_the_twin() {
        for filler in [b' ', b'"', b'\n', b'x'] {
            for byte in (0..=40).chain([b'\\', b'`', b'n', b'~', 0x7F, 0x80, 0xA8, 0xDC, 0xEF, 0xF0, 0xFF]) {
                for at in 0..70 {
                    let mut bytes = vec![filler; at + at % 7 * 10];
                    bytes.insert(at, byte);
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
