//! Turns byte offsets into characters, lines and columns, on demand.

use std::cell::Cell;

use crate::simd::{Tally, tally};

/// The unit that source maps count in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Offsets {
    /// Bytes of UTF-8.
    Bytes,
    /// Unicode code points.
    Chars,
    /// UTF-16 code units, as JavaScript's strings count.
    Utf16,
}

/// A place between two characters of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    offsets: Counts,
    line_ends: u32,
    in_line: Counts,
}

/// The length of some text in each unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Counts {
    bytes: u32,
    chars: u32,
    utf16: u32,
}

impl Counts {
    /// These, and a run of `length` bytes.
    fn and(self, length: usize, tally: Tally) -> Self {
        let chars = length as u32 - tally.continuations;
        Self { bytes: self.bytes + length as u32, chars: self.chars + chars, utf16: self.utf16 + chars + tally.astral }
    }

    fn get(self, unit: Offsets) -> usize {
        match unit {
            Offsets::Bytes => self.bytes as usize,
            Offsets::Chars => self.chars as usize,
            Offsets::Utf16 => self.utf16 as usize,
        }
    }
}

impl Position {
    /// How much of the file's text comes before this place.
    pub fn offset(self, unit: Offsets) -> usize {
        self.offsets.get(unit)
    }

    /// The line, counted from 1. LF, CRLF and a lone CR each end a line.
    pub fn line(self) -> usize {
        self.line_ends as usize + 1
    }

    /// The column in code points, counted from 1. A byte order mark takes none.
    pub fn column(self) -> usize {
        self.column_in(Offsets::Chars)
    }

    /// The column in any unit, counted from 1. Editors mostly count UTF-16 units.
    pub fn column_in(self, unit: Offsets) -> usize {
        self.in_line.get(unit) + 1
    }

    /// The position at byte `to` of `text`, which is at most [`STRIDE`] further on.
    #[inline]
    fn advanced(self, text: &[u8], to: usize) -> Self {
        const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
        let from = self.offset(Offsets::Bytes);
        let run = &text[from..to];
        let counted = tally(run);
        // A CR before an LF ends no line.
        let ends_line = |at: &usize| text[*at] == b'\n' || text.get(at + 1) != Some(&b'\n');
        let mut line_ends = self.line_ends + counted.line_feeds;
        if counted.returns > 0 {
            line_ends += memchr::memchr_iter(b'\r', run).map(|at| from + at).filter(ends_line).count() as u32;
        }
        let counts_from = |start: usize| {
            let is_ascii = counted.continuations == 0;
            Counts::default().and(to - start, if is_ascii { counted } else { tally(&text[start..to]) })
        };
        let in_line = match memchr::memrchr2_iter(b'\n', b'\r', run).map(|at| from + at).find(ends_line) {
            Some(last) => counts_from(last + 1),
            None if from == 0 && run.starts_with(BYTE_ORDER_MARK) => counts_from(BYTE_ORDER_MARK.len()),
            None => self.in_line.and(run.len(), counted),
        };
        Self { offsets: self.offsets.and(run.len(), counted), line_ends, in_line }
    }
}

/// Bytes between two checkpoints.
const STRIDE: usize = 1024;

/// Where the position at every [`STRIDE`]th byte of a file is kept, so that a look-up costs the same on any length
/// of line.
#[derive(Default)]
pub(crate) struct PositionIndex {
    /// The file's first checkpoint in the store, and how many have been worked out.
    known: Cell<(usize, usize)>,
    /// The last answer. The next question is mostly about a place just after it.
    last: Cell<Position>,
}

impl PositionIndex {
    pub fn position(&self, store: &mut Vec<Position>, text: &str, byte: usize) -> Position {
        let (text, (mut first, mut count)) = (text.as_bytes(), self.known.get());
        if count == 0 {
            (first, count) = (store.len(), 1);
            store.resize(first + text.len() / STRIDE + 1, Position::default());
        }
        let (checkpoints, byte) = (&mut store[first..], byte.min(text.len()));
        while count <= byte / STRIDE {
            checkpoints[count] = checkpoints[count - 1].advanced(text, count * STRIDE);
            count += 1;
        }
        self.known.set((first, count));
        let is_nearer = (byte / STRIDE * STRIDE..=byte).contains(&self.last.get().offset(Offsets::Bytes));
        let position = if is_nearer { self.last.get() } else { checkpoints[byte / STRIDE] }.advanced(text, byte);
        self.last.set(position);
        position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_counting_from_the_start() {
        let text = "aé🔥\r\nb\rc\n".repeat(200) + &"é".repeat(1100);
        let (index, mut store) = (PositionIndex::default(), vec![Position::default()]);
        for (byte, _) in text.char_indices().filter(|(byte, _)| !text[*byte..].starts_with("\nb")) {
            let before = text[..byte].replace("\r\n", "\n").replace('\r', "\n");
            let position = index.position(&mut store, &text, byte);
            assert_eq!(position.offset(Offsets::Chars), text[..byte].chars().count());
            assert_eq!(position.offset(Offsets::Utf16), text[..byte].encode_utf16().count());
            assert_eq!(position.line(), before.matches('\n').count() + 1);
            let line = before.rsplit('\n').next().unwrap();
            assert_eq!(position.column(), line.chars().count() + 1);
            assert_eq!(position.column_in(Offsets::Bytes), line.len() + 1);
            assert_eq!(position.column_in(Offsets::Utf16), line.encode_utf16().count() + 1);
        }
    }
}
