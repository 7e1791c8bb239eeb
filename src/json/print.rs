//! Prints a JSON value with two spaces of indentation.

use super::Json;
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
    const LINE_BREAK: &'static [u8] = if IN_STRING { b"\\n" } else { b"\n" };

    fn value(&mut self, value: Json<'_>, depth: usize) {
        match value {
            Json::Null => self.out.extend_from_slice(b"null"),
            Json::Bool(true) => self.out.extend_from_slice(b"true"),
            Json::Bool(false) => self.out.extend_from_slice(b"false"),
            Json::Number(digits) => self.out.extend_from_slice(digits.as_bytes()),
            Json::String(text) => self.string(text),
            Json::Array(array) => {
                self.list(*b"[]", array.items, depth, |printer, item| printer.value(*item, depth + 1))
            }
            Json::Object(object) => self.list(*b"{}", object.items, depth, |printer, (key, value)| {
                printer.string(key);
                printer.out.extend_from_slice(b": ");
                printer.value(*value, depth + 1);
            }),
        }
    }

    #[inline(always)]
    fn list<T>(&mut self, [open, close]: [u8; 2], items: &[T], depth: usize, mut print: impl FnMut(&mut Self, &T)) {
        self.out.push(open);
        for item in items {
            self.line_break(depth + 1);
            print(self, item);
            self.out.push(b',');
        }
        if !items.is_empty() {
            self.out.pop();
            self.line_break(depth);
        }
        self.out.push(close);
    }

    #[inline(always)]
    fn line_break(&mut self, depth: usize) {
        self.out.extend_from_slice(Self::LINE_BREAK);
        let end = self.out.len() + 2 * depth;
        // A copy of a fixed length is one instruction, and one of a varying length is a call.
        while self.out.len() < end {
            self.out.extend_from_slice(&[b' '; 32]);
        }
        self.out.truncate(end);
    }

    #[inline(always)]
    fn string(&mut self, text: &str) {
        self.out.extend_from_slice(Self::QUOTE);
        if !IN_STRING {
            simd::escape(self.out, text.as_bytes());
        } else if text.bytes().fold(false, |any, byte| any | needs_escape(byte)) {
            escape_twice(self.out, text);
        } else {
            self.out.extend_from_slice(text.as_bytes());
        }
        self.out.extend_from_slice(Self::QUOTE);
    }
}

#[cold]
fn escape_twice(out: &mut Vec<u8>, text: &str) {
    let start = out.len();
    simd::escape(out, text.as_bytes());
    let first_end = out.len();
    for at in start..first_end {
        let byte = out[at];
        out.extend_from_slice(&[b'\\', byte][usize::from(!needs_escape(byte))..]);
    }
    out.drain(start..first_end);
}
