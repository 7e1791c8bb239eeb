//! The line scanner: a pull iterator that finds each line, its indentation and the Markdown block that it could start.
//!
//! ```
//! use apib::scan::{LineKind, Scanner};
//!
//! let text = "# Notes\r\n\r\n\t+ Body\n";
//! let lines: Vec<_> = Scanner::new(text).map(|line| (line.kind(), line.indent(), &text[line.content()])).collect();
//! assert_eq!(lines, [(LineKind::Heading, 0, "# Notes"), (LineKind::Blank, 0, ""), (LineKind::Bullet, 4, "+ Body")]);
//! ```

mod classify;
pub(crate) mod inline;

use std::ops::Range;

pub use classify::LineKind;

use crate::simd::{self, BLOCK};

const TAB_STOP: u32 = 4;
/// Line ends are found about this many at a time.
const BATCH: usize = 128;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
pub(crate) const NO_BREAK_SPACE: &str = "\u{a0}";

/// One line of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    pub(crate) start: u32,
    /// The first byte after the indentation.
    pub(crate) text: u32,
    /// The first byte of the line end.
    pub(crate) end: u32,
    pub(crate) indent: u16,
    pub(crate) kind: LineKind,
    line_end_length: u8,
}

impl Line {
    /// The block that the line would start, were it not indented as code or inside a fence.
    pub fn kind(&self) -> LineKind {
        self.kind
    }

    /// Columns of indentation, up to 65,535. A tab goes to the next multiple of four.
    pub fn indent(&self) -> usize {
        usize::from(self.indent)
    }

    /// The bytes of the whole line, with its indentation and its line end.
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.next() as usize
    }

    /// The bytes between the indentation and the line end.
    pub fn content(&self) -> Range<usize> {
        self.text as usize..self.end as usize
    }

    /// The first byte after the line end.
    pub(crate) fn next(&self) -> u32 {
        self.end + u32::from(self.line_end_length)
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.kind == LineKind::Blank
    }

    /// Whether each column of the indentation is one byte, so that a margin can be cut off by slicing.
    pub(crate) fn has_plain_indent(&self) -> bool {
        self.text - self.start == u32::from(self.indent) || self.indent == u16::MAX
    }

    /// Whether the line ends as the parser's results do: in a single byte.
    pub(crate) fn has_short_line_end(&self) -> bool {
        self.line_end_length == 1
    }
}

/// Iterates over the lines of a text. LF, CRLF and a lone CR each end a line, and a byte order mark is skipped.
#[derive(Clone, Debug)]
pub struct Scanner<'a> {
    text: &'a [u8],
    /// The start of the next line.
    at: usize,
    /// The CRs and LFs before `searched`. Finding many at once spares a hard-to-predict branch on each line.
    found: [u32; BATCH + BLOCK + 4],
    unused: Range<usize>,
    searched: usize,
}

impl<'a> Scanner<'a> {
    /// A scanner at the start of `text`.
    ///
    /// # Panics
    ///
    /// If `text` has 4 GiB or more, since offsets have 32 bits. [`parse`](crate::parse) checks that itself.
    pub fn new(text: &'a str) -> Self {
        assert!(u32::try_from(text.len()).is_ok(), "the scanner takes less than 4 GiB of text");
        let text = text.as_bytes();
        let at = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        Self { text, at, found: [0; _], unused: 0..0, searched: 0 }
    }

    /// The next CR or LF, or the end of the text.
    #[inline(always)]
    fn next_line_end(&mut self) -> usize {
        if self.unused.is_empty() {
            self.unused = 0..find_line_ends(self.text, &mut self.searched, &mut self.found);
        }
        self.unused.next().map_or(self.text.len(), |index| self.found[index] as usize)
    }
}

/// Searches on until it has found a batch of line ends or the text is over, and returns how many it found.
#[inline(never)]
fn find_line_ends(text: &[u8], searched: &mut usize, found: &mut [u32; BATCH + BLOCK + 4]) -> usize {
    let (mut count, mut at) = (0, *searched);
    while count < BATCH && at < text.len() {
        let mut bits = match text[at..].first_chunk() {
            Some(block) => simd::line_ends(block),
            None => simd::line_ends(&padded(&text[at..])),
        };
        loop {
            // Few blocks have more than four, so four are written whether they are there or not.
            for slot in &mut found[count..count + 4] {
                *slot = (at as u32).wrapping_add((bits | 1 << 63).trailing_zeros());
                count += usize::from(bits != 0);
                bits &= bits.wrapping_sub(1);
            }
            if bits == 0 {
                break;
            }
        }
        at += BLOCK;
    }
    *searched = at;
    count
}

#[cold]
fn padded(rest: &[u8]) -> [u8; BLOCK] {
    let mut block = [0; BLOCK];
    block[..rest.len()].copy_from_slice(rest);
    block
}

/// The bytes and columns of an indentation that may be very deep, or hold tabs.
#[inline(never)]
fn mixed_indent(line: &[u8]) -> (usize, u32) {
    let (mut bytes, mut columns) = (0, 0u32);
    loop {
        let (length, width) = match &line[bytes..] {
            [b' ', ..] => (1, 1),
            [b'\t', ..] => (1, TAB_STOP - columns % TAB_STOP),
            _ => return (bytes, columns),
        };
        bytes += length;
        columns = columns.saturating_add(width);
    }
}

impl Iterator for Scanner<'_> {
    type Item = Line;

    #[inline(always)]
    fn next(&mut self) -> Option<Line> {
        let start = self.at;
        if start >= self.text.len() {
            return None;
        }
        let end = self.next_line_end();
        let line_end_length = match self.text.get(end) {
            Some(b'\r') if self.text.get(end + 1) == Some(&b'\n') => {
                self.next_line_end();
                2
            }
            Some(_) => 1,
            None => 0,
        };
        self.at = end + usize::from(line_end_length);

        let rest = &self.text[start..];
        let (bytes, columns) = match rest.first_chunk().map(simd::leading_spaces) {
            Some(spaces) if !matches!(rest.get(spaces), Some(b' ' | b'\t')) => (spaces, spaces as u32),
            _ => mixed_indent(rest),
        };
        Some(Line {
            start: start as u32,
            text: (start + bytes) as u32,
            end: end as u32,
            indent: columns.min(u32::from(u16::MAX)) as u16,
            kind: classify::kind(&self.text[start + bytes..], end - start - bytes),
            line_end_length,
        })
    }
}

impl std::iter::FusedIterator for Scanner<'_> {}
