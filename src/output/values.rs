//! Single tokens and whole values, for the writers that need no phrases of their own.
//!
//! Brackets and strings are laid out directly: for one token, that is cheaper than a look in the phrase book.

use super::Token::{AnyKey, AnyLiteral, AnyString, Array, EndArray, EndObject, Literal, Object};
use super::layout::QUOTE;
use super::{Phrase, Sink, TextPhrase, phrase, readable, text_phrase, yaml};
use crate::json::{self, Json, Printed};
use crate::simd;
use crate::syntax::{Text, Tree};

/// The most text that is escaped at once.
const LONG_STRING: usize = 1 << 20;

const STRING: &Phrase = phrase![AnyString];
const TEXT: &TextPhrase = text_phrase![AnyString];
const LITERAL: &Phrase = phrase![AnyLiteral];

impl Sink<'_> {
    #[inline]
    pub fn start_object(&mut self) {
        match &mut self.book {
            Some(book) => book.layout.open(b'{', &mut self.buffers.laid_out),
            None => self.put(phrase![Object]),
        }
    }

    #[inline]
    pub fn end_object(&mut self) {
        match &mut self.book {
            Some(book) => book.layout.close(*b"{}", &mut self.buffers.laid_out),
            None => self.put(phrase![EndObject]),
        }
    }

    #[inline]
    pub fn start_array(&mut self) {
        match &mut self.book {
            Some(book) => book.layout.open(b'[', &mut self.buffers.laid_out),
            None => self.put(phrase![Array]),
        }
    }

    #[inline]
    pub fn end_array(&mut self) {
        match &mut self.book {
            Some(book) => book.layout.close(*b"[]", &mut self.buffers.laid_out),
            None => self.put(phrase![EndArray]),
        }
    }

    /// A key of our own, which needs no escapes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn key(&mut self, key: &'static str) {
        self.put_word(phrase![AnyKey], key);
    }

    /// A key that may be any text.
    #[inline]
    pub fn name(&mut self, name: &str) {
        let phrase = text_phrase![AnyKey];
        if !self.put_plain_text(phrase, name) {
            match &mut self.book {
                Some(book) if self.is_readable && readable::is_plain_key(name) => {
                    book.layout.plain_key(name, &mut self.buffers.laid_out)
                }
                Some(book) => book.layout.name(name, &mut self.buffers.laid_out),
                None => self.put_text_in_any_form(phrase, name),
            }
        }
    }

    #[inline]
    pub fn null(&mut self) {
        self.put(phrase![Literal("null")]);
    }

    #[inline]
    pub fn boolean(&mut self, value: bool) {
        if value { self.put(phrase![Literal("true")]) } else { self.put(phrase![Literal("false")]) }
    }

    #[inline]
    pub fn number(&mut self, number: usize) {
        self.put_number(LITERAL, number);
    }

    /// A number, as JSON spells it.
    pub fn decimal(&mut self, digits: &str) {
        if !self.is_yaml() {
            return self.literal(digits);
        }
        self.open_gap(LITERAL);
        yaml::number(digits, self.buffers.in_use());
        self.close_gap(LITERAL);
    }

    /// A value that is already spelt as this form needs it.
    pub(super) fn literal(&mut self, text: &str) {
        self.open_gap(LITERAL);
        self.buffers.in_use().extend_from_slice(text.as_bytes());
        self.close_gap(LITERAL);
    }

    #[inline]
    pub fn string(&mut self, text: &str) {
        if !self.put_plain_text(TEXT, text) {
            self.string_in_any_form(text);
        }
    }

    #[inline(never)]
    fn string_in_any_form(&mut self, text: &str) {
        if let Some(book) = &mut self.book {
            book.layout.start_scalar(&mut self.buffers.laid_out);
            if self.is_readable {
                let depth = book.layout.depth as usize;
                self.readable_string(text, depth);
            } else if !simd::copy_if_plain(&mut self.buffers.laid_out, QUOTE, text.as_bytes(), QUOTE) {
                self.buffers.laid_out.push(b'"');
                self.string_part(text);
                self.buffers.laid_out.push(b'"');
            }
        } else {
            self.put_text_in_any_form(TEXT, text);
        }
    }

    #[inline]
    pub fn json(&mut self, value: Json<'_>) {
        match value {
            Json::String(text) => self.string(text),
            Json::Number(digits) => self.decimal(digits),
            Json::Bool(value) => self.boolean(value),
            Json::Null => self.null(),
            Json::Object(object) => self.object(object.items),
            Json::Array(array) => self.array(array.items),
        }
    }

    #[inline(never)]
    fn object(&mut self, fields: &[json::Field<'_>]) {
        self.start_object();
        for (name, value) in fields {
            self.name(name);
            self.json(*value);
        }
        self.end_object();
        self.flush_if_full();
    }

    #[inline(never)]
    fn array(&mut self, items: &[Json<'_>]) {
        self.start_array();
        for item in items {
            self.json(*item);
        }
        self.end_array();
        self.flush_if_full();
    }

    /// Writes text from the input as a string.
    pub fn text<'a>(&mut self, tree: &Tree<'a>, text: Text<'a>) {
        let block = match text {
            Text::Plain(text) => return self.string(text),
            Text::Code(id) => &tree.blocks[id as usize],
        };
        self.open_gap(STRING);
        for part in tree.code_parts(block) {
            self.flush_if_full();
            let buffer = self.buffers.in_use();
            if let Some((code, margin)) = tree.written_code(part)
                && code.len() <= LONG_STRING
                && simd::escape_if_even(buffer, code.as_bytes(), margin)
            {
                buffer.extend_from_slice(b"\\n");
            } else if let Some(code) = tree.joined_code(part, LONG_STRING, &mut self.scratch) {
                simd::escape(buffer, code);
            } else {
                tree.push_code_part(part, |piece| self.string_part(piece));
            }
        }
        self.close_gap(STRING);
    }

    /// Writes a string that holds `value` as indented JSON.
    pub fn json_in_string(&mut self, value: Json<'_>) {
        self.open_gap(STRING);
        json::print_indented::<true>(self.buffers.in_use(), value, self.printed.get_or_insert_with(Printed::new));
        self.close_gap(STRING);
    }
}
