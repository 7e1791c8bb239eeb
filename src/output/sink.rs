//! A buffer of phrases on their way to an `io::Write`.
//!
//! `inline(always)` stands where a phrase must be seen as a constant, which turns its copy into a few stores. A debug
//! build folds nothing, and would only get frames too large for a small stack.

use std::io::{self, Write};
use std::ops::Range;

use super::digits::push_digits;
use super::layout::{Last, NOTHING};
use super::phrase::{Phrase, TextPhrase};
use super::phrase_book::PhraseBook;
use super::{Format, Output, yaml};
use crate::Arena;
use crate::json::Printed;
use crate::simd;

/// Small enough to stay in the processor's cache, and large enough to need few system calls.
pub(super) const FLUSH_AT: usize = 64 * 1024;

/// The bytes that are not yet sent. One of the two is never used, and has no capacity.
///
/// JSON on one line so needs no test for the form: its test for room fails in the others.
#[derive(Default)]
pub(super) struct Buffers {
    one_line: Vec<u8>,
    pub laid_out: Vec<u8>,
}

impl Buffers {
    pub fn in_use(&mut self) -> &mut Vec<u8> {
        if self.one_line.capacity() > 0 { &mut self.one_line } else { &mut self.laid_out }
    }

    fn len(&self) -> usize {
        self.one_line.len() + self.laid_out.len()
    }
}

pub(crate) struct Sink<'w> {
    pub(super) buffers: Buffers,
    pub(super) scratch: Vec<u8>,
    pub(super) printed: Option<Printed>,
    /// For every form but JSON on one line.
    pub(super) book: Option<PhraseBook>,
    /// Whether the form is YAML that quotes a string only where it must.
    pub(super) is_readable: bool,
    /// The bytes that have left the buffer.
    flushed: usize,
    /// Lends the buffers.
    arena: &'w Arena,
    out: &'w mut dyn Write,
    error: Option<io::Error>,
}

impl<'w> Sink<'w> {
    /// A sink for one value.
    pub fn new(arena: &'w Arena, out: &'w mut dyn Write, output: &Output) -> Self {
        let [mut buffer, scratch] = arena.take_buffers();
        buffer.reserve(2 * FLUSH_AT);
        let is_yaml = output.format == Format::Yaml;
        let mut buffers = Buffers::default();
        let mut book = None;
        if is_yaml || output.pretty {
            buffers.laid_out = buffer;
            book = Some(PhraseBook::new(is_yaml));
        } else {
            buffers.one_line = buffer;
        }
        Self { buffers, scratch, printed: None, book, is_readable: false, flushed: 0, arena, out, error: None }
    }

    /// Makes YAML as people write it, of what is given to [`Self::name`], [`Self::string`] and [`Self::json`].
    pub fn readable(self) -> Self {
        Self { is_readable: self.is_yaml(), ..self }
    }

    /// Sends what is left, and returns the first error of the writer.
    pub fn finish(mut self) -> io::Result<()> {
        if self.is_yaml() {
            self.buffers.laid_out.push(b'\n');
        }
        self.send();
        self.arena.return_buffers([std::mem::take(self.buffers.in_use()), self.scratch]);
        if let Some(book) = self.book {
            book.keep_for_next_document();
        }
        self.error.map_or(Ok(()), Err)
    }

    /// Lets `write` write one value, and sends all of it to `out`.
    pub fn write(
        arena: &'w Arena,
        out: &'w mut dyn Write,
        output: &Output,
        write: impl FnOnce(Self) -> Self,
    ) -> io::Result<()> {
        write(Self::new(arena, out, output)).finish()
    }

    pub(super) fn is_yaml(&self) -> bool {
        self.book.as_ref().is_some_and(|book| book.layout.is_yaml)
    }

    /// Sends the buffer on if it is full.
    #[inline]
    pub fn flush_if_full(&mut self) {
        if self.buffers.len() >= FLUSH_AT {
            self.send();
        }
    }

    /// Sends all but a comma at the end, which may still be taken back.
    fn send(&mut self) {
        let is_yaml = self.is_yaml();
        let buffer = self.buffers.in_use();
        let ready = buffer.len() - usize::from(buffer.last() == Some(&b','));
        if self.error.is_none() {
            let mut bytes = &buffer[..ready];
            if is_yaml {
                bytes = yaml::escape_forbidden(bytes, &mut self.scratch);
            }
            self.error = self.out.write_all(bytes).err();
        }
        buffer.drain(..ready);
        self.flushed += ready;
        self.forget_values();
    }

    /// Generated values are remembered by their address, so this must be called before their arena is used again.
    pub fn forget_values(&mut self) {
        self.printed = None;
    }

    /// Whether writing has failed, so that there is no use in going on.
    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// How many bytes have been written in all.
    pub fn position(&self) -> usize {
        self.flushed + self.buffers.len()
    }

    /// Writes the value between two earlier positions again, if it is still in the buffer. Returns whether it was.
    /// The value must have stood in a like place: as deep, and after the same kind of token.
    pub fn repeat(&mut self, range: &Range<usize>) -> bool {
        if range.start < self.flushed || range.is_empty() {
            return false;
        }
        self.buffers.in_use().extend_from_within(range.start - self.flushed..range.end - self.flushed);
        if let Some(book) = &mut self.book {
            book.layout.last = Last::Value;
        }
        true
    }

    /// Writes a phrase that has no gap.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put(&mut self, phrase: &'static Phrase) {
        let line = &mut self.buffers.one_line;
        if !simd::append_if_room(line, phrase.takes_back(line), [phrase.halves().0]) {
            rarely();
            self.put_in_any_form(phrase);
        }
    }

    /// Writes a phrase with a short key or word in its gap, which no form has to escape.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_word(&mut self, phrase: &'static Phrase, word: &'static str) {
        let line = &mut self.buffers.one_line;
        let (before, after) = phrase.halves();
        if !simd::append_if_room(line, phrase.takes_back(line), [before, word.as_bytes(), after]) {
            rarely();
            self.put_word_in_any_form(phrase, word);
        }
    }

    /// Writes a phrase with any text as the string in its gap.
    #[inline]
    pub fn put_text(&mut self, phrase: &'static TextPhrase, text: &str) {
        if !self.put_plain_text(phrase, text) {
            self.put_text_in_any_form(phrase, text);
        }
    }

    /// Does so if the form is one line and the text is short and needs no escapes. Returns whether it did.
    #[inline]
    pub(super) fn put_plain_text(&mut self, phrase: &TextPhrase, text: &str) -> bool {
        let line = &mut self.buffers.one_line;
        line.capacity() > 0 && simd::copy_if_plain(line, &phrase.before, text.as_bytes(), &phrase.after)
    }

    /// Writes a phrase with a number as the literal in its gap.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn put_number(&mut self, phrase: &'static Phrase, number: usize) {
        let line = &mut self.buffers.one_line;
        let (before, after) = phrase.halves();
        if simd::append_if_room(line, phrase.takes_back(line), [before]) {
            push_digits(line, number);
            line.extend_from_slice(after);
        } else {
            rarely();
            self.put_number_in_any_form(phrase, number);
        }
    }

    /// Writes a phrase up to its gap.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open_gap(&mut self, phrase: &'static Phrase) {
        let line = &mut self.buffers.one_line;
        if !simd::append_if_room(line, phrase.takes_back(line), [phrase.halves().0]) {
            self.open_gap_in_any_form(phrase);
        }
    }

    /// Writes the rest of that phrase.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close_gap(&mut self, phrase: &'static Phrase) {
        match &self.book {
            Some(book) => book.close_gap(&mut self.buffers.laid_out),
            None => self.buffers.one_line.extend_from_slice(phrase.halves().1),
        }
    }

    #[inline(never)]
    fn put_in_any_form(&mut self, phrase: &'static Phrase) {
        match &mut self.book {
            Some(book) => book.write(phrase, None, &mut self.buffers.laid_out),
            None => self.grow_and_put_word(phrase, ""),
        }
    }

    #[inline(never)]
    fn put_word_in_any_form(&mut self, phrase: &'static Phrase, word: &'static str) {
        match &mut self.book {
            Some(book) => book.write(phrase, Some(word), &mut self.buffers.laid_out),
            None => self.grow_and_put_word(phrase, word),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow_and_put_word(&mut self, phrase: &'static Phrase, word: &str) {
        self.open_gap_in_any_form(phrase);
        self.buffers.one_line.extend_from_slice(word.as_bytes());
        self.close_gap(phrase);
    }

    #[inline(never)]
    pub(super) fn put_text_in_any_form(&mut self, phrase: &'static TextPhrase, text: &str) {
        let Some(book) = &mut self.book else {
            phrase.before.append_to(&mut self.buffers.one_line);
            self.string_part(text);
            return phrase.after.append_to(&mut self.buffers.one_line);
        };
        book.write(&phrase.phrase, None, &mut self.buffers.laid_out);
        if !simd::copy_if_plain(&mut self.buffers.laid_out, NOTHING, text.as_bytes(), NOTHING) {
            self.string_part(text);
        }
        self.close_gap(&phrase.phrase);
    }

    #[inline(never)]
    fn put_number_in_any_form(&mut self, phrase: &'static Phrase, number: usize) {
        self.open_gap_in_any_form(phrase);
        push_digits(self.buffers.in_use(), number);
        self.close_gap(phrase);
    }

    #[inline(never)]
    fn open_gap_in_any_form(&mut self, phrase: &'static Phrase) {
        let Buffers { one_line, laid_out } = &mut self.buffers;
        if let Some(book) = &mut self.book {
            return book.write(phrase, None, laid_out);
        }
        one_line.truncate(one_line.len() - phrase.takes_back(one_line));
        one_line.extend_from_slice(phrase.halves().0);
    }

    /// Adds text to the string that has been started.
    pub fn string_part(&mut self, mut text: &str) {
        // A string can be as long as the input, and six times that when escaped.
        while !text.is_empty() {
            self.flush_if_full();
            let mut length = text.len().min(FLUSH_AT);
            while !text.is_char_boundary(length) {
                length -= 1;
            }
            simd::escape(self.buffers.in_use(), &text.as_bytes()[..length]);
            text = &text[length..];
        }
    }
}

/// Tells the compiler to lay the code out for JSON on one line.
#[cold]
#[inline]
fn rarely() {}
