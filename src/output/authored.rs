//! Writes JSON that an author wrote, without building a tree of it.

use std::ops::Range;

use super::Sink;
use crate::json::{self, Bracket, Escapes, Visitor};

impl Sink<'_> {
    /// Whether the form is one that lays JSON out anew.
    pub fn has_lines(&self) -> bool {
        self.book.is_some()
    }

    /// Writes the value that `text` holds. It must be JSON as the minifier gives it.
    pub fn minified_json(&mut self, text: &str) {
        if self.has_lines() { self.authored_json(text) } else { self.literal(text) }
    }

    /// The same for any JSON.
    pub fn authored_json(&mut self, text: &str) {
        let walked = json::walk(text, usize::MAX, &mut Copier { text, sink: self });
        debug_assert!(walked.is_ok());
    }
}

struct Copier<'c, 'w> {
    text: &'c str,
    sink: &'c mut Sink<'w>,
}

impl<'c> Copier<'c, '_> {
    fn unquoted(&self, token: Range<usize>) -> &'c str {
        &self.text[token.start + 1..token.end - 1]
    }

    fn unescaped(&self, token: Range<usize>) -> String {
        let mut value = String::with_capacity(token.len());
        // The walk has checked the escapes.
        let _ = json::unescape(self.text, token, |piece| value.push_str(piece));
        value
    }
}

impl Visitor for Copier<'_, '_> {
    fn open(&mut self, bracket: Bracket, _: usize) {
        match bracket {
            Bracket::Object => self.sink.start_object(),
            Bracket::Array => self.sink.start_array(),
        }
    }

    fn close(&mut self, bracket: Bracket, _: usize) {
        match bracket {
            Bracket::Object => self.sink.end_object(),
            Bracket::Array => self.sink.end_array(),
        }
    }

    fn key(&mut self, escapes: Escapes, range: Range<usize>) {
        match escapes {
            Escapes::None => self.sink.name(self.unquoted(range)),
            _ => self.sink.name(&self.unescaped(range)),
        }
    }

    fn scalar(&mut self, token: json::Token, range: Range<usize>) {
        match token {
            json::Token::String(Escapes::None) => self.sink.string(self.unquoted(range)),
            json::Token::String(_) => self.sink.string(&self.unescaped(range)),
            json::Token::Number => self.sink.decimal(&self.text[range]),
            json::Token::Bool(value) => self.sink.boolean(value),
            _ => self.sink.null(),
        }
        self.sink.flush_if_full();
    }
}
