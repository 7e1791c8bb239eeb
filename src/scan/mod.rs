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

use crate::simd::{self, LineEnds};

const TAB_STOP: u32 = 4;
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

    /// The indentation, where a blank line is deeper than any other. One comparison then steps over both kinds.
    #[inline]
    pub(crate) fn depth(&self) -> u32 {
        u32::from(self.indent) + (u32::from(self.is_blank()) << 16)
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

/// The start of the line after the one that holds the byte `at`, or the end of the text.
pub(crate) fn next_line(text: &str, at: usize) -> usize {
    let rest = text.as_bytes().get(at..).unwrap_or_default();
    let Some(found) = memchr::memchr2(b'\n', b'\r', rest) else { return text.len() };
    at + found + if rest[found..].starts_with(b"\r\n") { 2 } else { 1 }
}

/// Iterates over the lines of a text. LF, CRLF and a lone CR each end a line, and a byte order mark is skipped.
#[derive(Clone, Debug)]
pub struct Scanner<'a> {
    text: &'a [u8],
    /// The start of the next line.
    at: usize,
    /// How far the text has been searched for line ends.
    searched: usize,
    /// Lines are found many at a time, which keeps the loops tight and their branches predictable.
    batch: [Line; size_of::<LineEnds>() / size_of::<u32>()],
    unused: Range<usize>,
    /// Whether a line so far may start with a no-break space.
    pub(crate) suspects_no_break_space: bool,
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
        let none = Line { start: 0, text: 0, end: 0, indent: 0, kind: LineKind::Text, line_end_length: 0 };
        Self { text, at, searched: 0, batch: [none; _], unused: 0..0, suspects_no_break_space: false }
    }

    /// The next lines: none only at the end of the text.
    #[inline(never)]
    pub(crate) fn next_batch(&mut self) -> &[Line] {
        let (mut count, mut ends) = (0, [0; _]);
        while count == 0 && self.at < self.text.len() {
            let found = simd::line_ends(self.text, &mut self.searched, &mut ends);
            let last = [self.text.len() as u32];
            let mut ends = if found > 0 { &ends[..found] } else { &last };
            while let [end, ..] = *ends {
                let batch = &mut self.batch[count..];
                let (lines, ends_used) = match self.text[end as usize..] {
                    // The LF of a CRLF has been passed with its CR.
                    _ if (end as usize) < self.at => (0, 1),
                    [b'\r', ..] => ordinary_lines::<2>(self.text, &mut self.at, ends, batch),
                    _ => ordinary_lines::<1>(self.text, &mut self.at, ends, batch),
                };
                count += lines;
                if ends_used == 0 {
                    self.at = self.any_line(count, self.at, end as usize);
                    count += 1;
                }
                ends = &ends[ends_used.max(1)..];
            }
        }
        &self.batch[..count]
    }

    /// Puts a line in the batch, and returns the start of the next.
    #[inline(never)]
    fn any_line(&mut self, index: usize, start: usize, end: usize) -> usize {
        let (bytes, columns) = mixed_indent(&self.text[start..end]);
        let content = &self.text[start + bytes..end];
        self.suspects_no_break_space |= content.starts_with(NO_BREAK_SPACE.as_bytes());
        self.batch[index] = Line {
            start: start as u32,
            text: (start + bytes) as u32,
            end: end as u32,
            indent: columns.min(u32::from(u16::MAX)) as u16,
            kind: classify::kind(content),
            line_end_length: match self.text[end..] {
                [b'\r', b'\n', ..] => 2,
                [] => 0,
                _ => 1,
            },
        };
        self.batch[index].next() as usize
    }
}

/// Reads lines from `at` on while each has a few spaces of indentation, a kind that a glance tells, and a line end of
/// `LENGTH` bytes: LF or CRLF. Returns how many it read, and how many of `ends` they had.
#[inline(never)]
fn ordinary_lines<const LENGTH: usize>(
    text: &[u8],
    at: &mut usize,
    ends: &[u32],
    lines: &mut [Line],
) -> (usize, usize) {
    let (mut start, mut count) = (*at as u32, 0);
    for (line, ends) in lines.iter_mut().zip(ends.as_chunks::<LENGTH>().0) {
        let end = ends[0];
        let Some(head) = text.get(start as usize..start as usize + 35) else { break };
        let Some(indentation) = head.first_chunk() else { break };
        if text.get(end as usize..end as usize + LENGTH) != Some(&b"\r\n"[2 - LENGTH..]) {
            break;
        }
        let spaces = simd::leading_spaces(indentation);
        let Some(kind) = classify::obvious_kind([head[spaces], head[spaces + 1], head[spaces + 2]]) else { break };
        let text = start + spaces as u32;
        *line = Line { start, text, end, indent: spaces as u16, kind, line_end_length: LENGTH as u8 };
        start = end + LENGTH as u32;
        count += 1;
    }
    *at = start as usize;
    (count, count * LENGTH)
}

/// The bytes and columns of an indentation that may be very deep, or hold tabs.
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

    #[inline]
    fn next(&mut self) -> Option<Line> {
        if self.unused.is_empty() {
            self.unused = 0..self.next_batch().len();
        }
        self.unused.next().map(|index| self.batch[index])
    }
}

impl std::iter::FusedIterator for Scanner<'_> {}
