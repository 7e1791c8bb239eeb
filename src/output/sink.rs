//! A buffer of one-line JSON on its way to an `io::Write`.
//!
//! Every value is written with a comma after it, and the end of a container overwrites the last one. So no writer
//! needs to know whether it is writing a first item.

use std::io::{self, Write};
use std::ops::Range;

use super::reformat::Reformatter;
use super::{Format, Output};
use crate::Arena;
use crate::json::{self, Json};
use crate::simd;
use crate::syntax::{Text, Tree};

/// Small enough to stay in the processor's cache, and large enough to need few system calls.
const FLUSH_AT: usize = 64 * 1024;

pub(crate) struct Sink<'w> {
    buffer: Vec<u8>,
    scratch: Vec<u8>,
    /// The bytes that have left the buffer.
    flushed: usize,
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
        let mut sink = write(Self { buffer, scratch, flushed: 0, reformatter, out, error: None });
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
        let ready = self.buffer.len().saturating_sub(1);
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

    /// Writes constant pieces of JSON text, which the compiler joins into one.
    #[inline(always)]
    pub fn joined<const N: usize>(&mut self, pieces: [&'static str; N]) {
        let (mut whole, mut length) = ([0; 128], 0);
        for piece in pieces {
            whole[length..length + piece.len()].copy_from_slice(piece.as_bytes());
            length += piece.len();
        }
        self.buffer.extend_from_slice(&whole[..length]);
    }

    /// Ends the container that `closer` closes.
    #[inline(always)]
    pub fn end(&mut self, closer: u8) {
        if self.buffer.last() == Some(&b',') {
            self.buffer.pop();
        }
        self.buffer.extend_from_slice(&[closer, b',']);
    }

    /// Writes `json` in place of the comma after the value just written.
    #[inline(always)]
    pub fn after_value(&mut self, json: &'static str) {
        self.buffer.pop();
        self.raw(json);
    }

    /// Writes the inside of a string.
    #[inline]
    pub fn escaped(&mut self, text: &str) {
        simd::escape(&mut self.buffer, text.as_bytes());
    }

    #[inline]
    pub fn string(&mut self, text: &str) {
        self.buffer.push(b'"');
        self.escaped(text);
        self.raw("\",");
    }

    /// Writes digits, with no comma after them.
    #[inline]
    pub fn digits(&mut self, number: usize) {
        self.raw(itoa::Buffer::new().format(number));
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
                let block = &tree.blocks[id as usize];
                self.buffer.push(b'"');
                match tree.borrowed_code(block) {
                    Some(lines) => simd::escape_lines(&mut self.buffer, lines, &mut self.scratch),
                    None => tree.push_code(block, |piece| self.escaped(piece)),
                }
                self.raw("\",");
            }
        }
    }

    /// Writes a string that holds `value` as indented JSON.
    pub fn json_in_string(&mut self, value: Json<'_>) {
        self.buffer.push(b'"');
        json::print_indented::<true>(&mut self.buffer, value);
        self.raw("\",");
    }
}
