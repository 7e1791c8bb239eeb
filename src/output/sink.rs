//! A buffer of one-line JSON on its way to an `io::Write`.
//!
//! Every value is written with a comma after it, and the end of a container overwrites the last one. So no writer
//! needs to know whether it is writing a first item.

use std::io::{self, Write};
use std::ops::Range;

use super::reformat::Reformatter;
use super::{Format, Output};
use crate::Arena;
use crate::json::{self, Json, Printed};
use crate::simd::{self, Snippet};
use crate::syntax::{Text, Tree};

/// Small enough to stay in the processor's cache, and large enough to need few system calls.
const FLUSH_AT: usize = 64 * 1024;

/// The most text that is escaped at once.
const LONG_STRING: usize = 1 << 20;

pub(crate) struct Sink<'w> {
    buffer: Vec<u8>,
    scratch: Vec<u8>,
    /// The bytes that have left the buffer.
    flushed: usize,
    printed: Option<Printed>,
    reformatter: Option<Reformatter>,
    out: &'w mut dyn Write,
    error: Option<io::Error>,
}

impl<'w> Sink<'w> {
    /// Lets `write` write one value, and sends all of it to `out`.
    pub fn write(
        arena: &Arena,
        out: &'w mut dyn Write,
        output: &Output,
        write: impl FnOnce(Self) -> Self,
    ) -> io::Result<()> {
        let [mut buffer, scratch] = arena.take_buffers();
        buffer.reserve(2 * FLUSH_AT);
        let reformatter = match output.format {
            Format::Yaml => Some(Reformatter::yaml()),
            Format::Json | Format::Compact => output.pretty.then(Reformatter::indented),
        };
        let mut sink = write(Self { buffer, scratch, flushed: 0, printed: None, reformatter, out, error: None });
        sink.flush();
        arena.return_buffers([sink.buffer, sink.scratch]);
        sink.error.map_or(Ok(()), Err)
    }

    /// Sends the buffer on if it is full. Call it only just after a value.
    #[inline]
    pub fn flush_if_full(&mut self) {
        if self.buffer.len() >= FLUSH_AT && self.buffer.last() == Some(&b',') {
            self.flush();
        }
    }

    /// Sends all but the last comma.
    fn flush(&mut self) {
        self.send(self.buffer.len().saturating_sub(1));
    }

    fn send(&mut self, ready: usize) {
        let bytes = match &mut self.reformatter {
            None => &self.buffer[..ready],
            Some(reformatter) => {
                self.scratch.clear();
                reformatter.feed(&self.buffer[..ready], &mut self.scratch);
                &self.scratch
            }
        };
        if self.error.is_none() {
            self.error = self.out.write_all(bytes).err();
        }
        self.buffer.drain(..ready);
        self.flushed += ready;
        self.printed = None;
    }

    /// Sends the buffer on in the middle of a string, so that it stays small.
    fn send_if_long(&mut self) {
        if self.buffer.len() >= FLUSH_AT + FLUSH_AT / 4 {
            self.send(self.buffer.len());
        }
    }

    /// Whether writing has failed, so that there is no use in going on.
    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// How many bytes have been written in all.
    pub fn position(&self) -> usize {
        self.flushed + self.buffer.len()
    }

    /// Writes an earlier range again, if it is still in the buffer. Returns whether it was.
    #[inline]
    pub fn repeat(&mut self, range: &Range<usize>) -> bool {
        let is_there = range.start >= self.flushed && !range.is_empty();
        if is_there {
            self.buffer.extend_from_within(range.start - self.flushed..range.end - self.flushed);
        }
        is_there
    }

    /// Writes JSON text as it is.
    #[inline(always)]
    pub fn raw(&mut self, json: &str) {
        self.buffer.extend_from_slice(json.as_bytes());
    }

    /// Writes constant pieces of JSON text.
    #[inline(always)]
    pub fn joined<const N: usize>(&mut self, pieces: [&'static str; N]) {
        simd::append_all(&mut self.buffer, 0, pieces);
    }

    /// Ends the container that `closer` closes.
    #[inline(always)]
    pub fn end(&mut self, closer: u8) {
        self.end_with([if closer == b']' { "]," } else { "}," }]);
    }

    /// Ends a container with `json`, which starts with its closer.
    #[inline(always)]
    pub fn end_with<const N: usize>(&mut self, json: [&'static str; N]) {
        let comma = usize::from(self.buffer.last() == Some(&b','));
        simd::append_all(&mut self.buffer, comma, json);
    }

    /// Writes `json` in place of the comma after the value just written.
    #[inline(always)]
    pub fn after_value<const N: usize>(&mut self, json: [&'static str; N]) {
        simd::append_all(&mut self.buffer, 1, json);
    }

    /// Writes the inside of a string.
    pub fn escaped(&mut self, mut text: &str) {
        // A string can be as long as the input, and six times that when escaped.
        while !text.is_empty() {
            self.send_if_long();
            let piece;
            (piece, text) =
                text.split_at((0..=text.len().min(FLUSH_AT)).rfind(|at| text.is_char_boundary(*at)).unwrap_or(0));
            simd::escape(&mut self.buffer, piece.as_bytes());
        }
    }

    /// Writes the inside of a string, and what stands around it.
    #[inline(always)]
    pub fn between(&mut self, before: &Snippet, text: &str, after: &Snippet) {
        if !simd::copy_if_plain(&mut self.buffer, before, text.as_bytes(), after) {
            self.between_in_steps(before, text, after);
        }
    }

    #[inline(never)]
    fn between_in_steps(&mut self, before: &Snippet, text: &str, after: &Snippet) {
        before.append_to(&mut self.buffer);
        self.escaped(text);
        after.append_to(&mut self.buffer);
    }

    #[inline(always)]
    pub fn string(&mut self, text: &str) {
        self.between(&const { Snippet::of("\"") }, text, &const { Snippet::of("\",") });
    }

    /// Writes digits, with no comma after them.
    #[inline]
    pub fn digits(&mut self, number: usize) {
        match u32::try_from(number).ok().filter(|number| *number < 100_000_000) {
            Some(number) => {
                let (digits, count) = eight_digits(number);
                let end = self.buffer.len() + count;
                self.buffer.extend_from_slice(&digits);
                self.buffer.truncate(end);
            }
            None => self.raw(itoa::Buffer::new().format(number)),
        }
    }

    #[inline]
    pub fn number(&mut self, number: usize) {
        self.digits(number);
        self.buffer.push(b',');
    }

    /// Writes a string, a number, a boolean or null.
    #[inline]
    pub fn scalar(&mut self, value: Json<'_>) {
        match value {
            Json::String(text) => self.string(text),
            _ => {
                self.raw(value.scalar_text().unwrap_or("null"));
                self.buffer.push(b',');
            }
        }
    }

    /// Writes text from the input as a string.
    pub fn text<'a>(&mut self, tree: &Tree<'a>, text: Text<'a>) {
        match text {
            Text::Plain(text) => self.string(text),
            Text::Code(id) => {
                self.buffer.push(b'"');
                for part in tree.code_parts(&tree.blocks[id as usize]) {
                    self.send_if_long();
                    if let Some((code, margin)) = tree.written_code(part)
                        && code.len() <= LONG_STRING
                        && simd::escape_if_even(&mut self.buffer, code.as_bytes(), margin)
                    {
                        self.raw("\\n");
                        continue;
                    }
                    match tree.borrowed_code(part, LONG_STRING) {
                        Some(lines) => simd::escape_lines(&mut self.buffer, lines, &mut self.scratch),
                        None => tree.push_code_part(part, |piece| self.escaped(piece)),
                    }
                }
                self.raw("\",");
            }
        }
    }

    /// Writes a string that holds `value` as indented JSON.
    pub fn json_in_string(&mut self, value: Json<'_>) {
        self.buffer.push(b'"');
        json::print_indented::<true>(&mut self.buffer, value, self.printed.get_or_insert_with(Printed::new));
        self.raw("\",");
    }
}

/// The digits of a number below 10^8, and how many they are. Source maps are mostly numbers, so this has no branch:
/// each step halves every group of digits at once.
#[inline(always)]
fn eight_digits(number: u32) -> ([u8; 8], usize) {
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let pairs = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    let digits = tens | (pairs - tens * 10) << 8;
    let zeros = (digits | 1 << 56).trailing_zeros() / 8;
    (((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes(), 8 - zeros as usize)
}

#[cfg(test)]
mod tests {
    #[test]
    fn digits_are_those_of_the_number() {
        for number in (0..10_000).flat_map(|group| [group, group * 10_000, group * 10_001]) {
            let (digits, count) = super::eight_digits(number);
            assert_eq!(&digits[..count], number.to_string().as_bytes());
        }
    }
}
