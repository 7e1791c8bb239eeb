//! Prints a JSON value with two spaces of indentation.

use super::{Field, Json};
use crate::simd::{self, needs_escape};

/// Appends `text` as a JSON string.
#[inline]
pub(crate) fn push_string(out: &mut Vec<u8>, text: &str) {
    out.push(b'"');
    simd::escape(out, text.as_bytes());
    out.push(b'"');
}

/// Appends `value`. With `IN_STRING`, the text is escaped once more, to stand inside a JSON string.
pub(crate) fn print_indented<const IN_STRING: bool>(out: &mut Vec<u8>, value: Json<'_>) {
    Printer::<IN_STRING> { out }.value(value, 0);
}

struct Printer<'o, const IN_STRING: bool> {
    out: &'o mut Vec<u8>,
}

impl<const IN_STRING: bool> Printer<'_, IN_STRING> {
    const QUOTE: &'static [u8] = if IN_STRING { b"\\\"" } else { b"\"" };
    const KEY_END: &'static [u8] = if IN_STRING { b"\\\": " } else { b"\": " };
    const LINE_END_LENGTH: usize = if IN_STRING { 2 } else { 1 };
    /// A comma, a line end and indentation. A copy of a fixed length is a few instructions, and any other is a call.
    const SEPARATOR: [u8; 32] =
        if IN_STRING { *b",\\n                             " } else { *b",\n                              " };

    #[inline(always)]
    fn value(&mut self, value: Json<'_>, depth: usize) {
        match value {
            Json::String(text) => self.string(text, Self::QUOTE),
            Json::Object(object) => self.object(object.items, depth),
            _ => self.other(value, depth),
        }
    }

    fn other(&mut self, value: Json<'_>, depth: usize) {
        match value {
            Json::Array(array) => {
                self.list(*b"[]", array.items, depth, |printer, item| printer.value(*item, depth + 1))
            }
            _ => simd::escape(self.out, value.scalar_text().unwrap_or("null").as_bytes()),
        }
    }

    fn object(&mut self, fields: &[Field<'_>], depth: usize) {
        self.list(*b"{}", fields, depth, |printer, (key, value)| {
            printer.string(key, Self::KEY_END);
            printer.value(*value, depth + 1);
        });
    }

    #[inline(always)]
    fn list<T>(&mut self, [open, close]: [u8; 2], items: &[T], depth: usize, mut print: impl FnMut(&mut Self, &T)) {
        if items.is_empty() {
            return self.out.extend_from_slice(&[open, close]);
        }
        let mut mark = open;
        for item in items {
            self.line_break(Some(mark), depth + 1);
            print(self, item);
            mark = b',';
        }
        self.line_break(None, depth);
        self.out.push(close);
    }

    #[inline(always)]
    fn line_break(&mut self, mark: Option<u8>, depth: usize) {
        let start = self.out.len();
        let end = start + usize::from(mark.is_some()) + Self::LINE_END_LENGTH + 2 * depth;
        self.out.extend_from_slice(&Self::SEPARATOR[usize::from(mark.is_none())..]);
        mark.into_iter().for_each(|mark| self.out[start] = mark);
        while self.out.len() < end {
            self.out.extend_from_slice(&[b' '; 32]);
        }
        self.out.truncate(end);
    }

    #[inline(always)]
    fn string(&mut self, text: &str, end: &[u8]) {
        self.out.extend_from_slice(Self::QUOTE);
        let start = self.out.len();
        simd::escape(self.out, text.as_bytes());
        if IN_STRING && self.out.len() - start > text.len() {
            escape_again(self.out, start);
        }
        self.out.extend_from_slice(end);
    }
}

#[cold]
fn escape_again(out: &mut Vec<u8>, start: usize) {
    let first_end = out.len();
    for at in start..first_end {
        let byte = out[at];
        out.extend_from_slice(&[b'\\', byte][usize::from(!needs_escape(byte))..]);
    }
    out.drain(start..first_end);
}
