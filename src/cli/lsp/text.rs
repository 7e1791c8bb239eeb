//! Between bytes of a text and the protocol's positions. LF, CRLF and a lone CR each end a line.

use std::cell::{Cell, OnceCell};

use crate::Offsets;
use gen_lsp_types::{Position, Range};

pub struct Text<'a> {
    pub whole: &'a str,
    /// Where the editor's text starts: after a byte order mark that it does not show.
    start: usize,
    unit: Offsets,
    line_starts: OnceCell<Vec<usize>>,
    /// The last answer, from which the next on a long line is counted.
    last: Cell<(usize, Position)>,
}

impl<'a> Text<'a> {
    pub fn new(whole: &'a str, start: usize, unit: Offsets) -> Self {
        Self { whole, start, unit, line_starts: OnceCell::new(), last: Cell::new((start, Position::default())) }
    }

    fn each_line_start(&self) -> impl Iterator<Item = usize> {
        let bytes = self.whole.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|at| !bytes[*at..].starts_with(b"\r\n"));
        std::iter::once(self.start).chain(ends.map(|at| at + 1))
    }

    fn width(&self, character: char) -> u32 {
        match self.unit {
            Offsets::Bytes => character.len_utf8() as u32,
            Offsets::Utf16 => character.len_utf16() as u32,
            _ => 1,
        }
    }

    /// A position past the end of a line or of the text is that end, and one inside a character is its start.
    pub fn byte(&self, position: Position) -> usize {
        let Some(start) = self.each_line_start().nth(position.line as usize) else { return self.whole.len() };
        let mut column = 0;
        let found = self.whole[start..].find(|character| {
            column += self.width(character);
            column > position.character || matches!(character, '\r' | '\n')
        });
        found.map_or(self.whole.len(), |length| start + length)
    }

    pub fn bytes(&self, range: Range) -> std::ops::Range<usize> {
        let (start, end) = (self.byte(range.start), self.byte(range.end));
        start.min(end)..start.max(end)
    }

    pub fn position(&self, byte: usize) -> Position {
        let byte = byte.clamp(self.start, self.whole.len());
        let starts = self.line_starts.get_or_init(|| self.each_line_start().collect());
        let line = starts.partition_point(|start| *start <= byte) - 1;
        let (from, column) = match self.last.get() {
            (last, at) if at.line as usize == line && last <= byte => (last, at.character),
            _ => (starts[line], 0),
        };
        let between: u32 = self.whole.get(from..byte).unwrap_or_default().chars().map(|own| self.width(own)).sum();
        let position = Position { line: line as u32, character: column + between };
        self.last.set((byte, position));
        position
    }

    pub fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }
}
