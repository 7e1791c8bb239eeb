//! The two forms that have lines and indentation: indented JSON and YAML.

use super::phrase::Token;
use super::yaml;
use crate::simd::{self, Snippet};

pub(super) const NOTHING: &Snippet = &Snippet::of("");
pub(super) const QUOTE: &Snippet = &Snippet::of("\"");

/// A line end, and more indentation than most lines have.
static NEW_LINE: [u8; 4 * simd::WINDOW] = {
    let mut bytes = [b' '; _];
    bytes[0] = b'\n';
    bytes
};

/// What was written last.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Last {
    #[default]
    Nothing,
    Key,
    Value,
    /// The start of a container.
    Opening,
    /// The same in YAML, at the top or after a dash, where the first item goes on the same line.
    OpeningInLine,
}

/// A place in the output. It settles the line ends, commas and indentation before the next token.
#[derive(Clone, Copy, Default)]
pub(super) struct Layout {
    pub is_yaml: bool,
    pub last: Last,
    /// How many containers are open.
    pub depth: u32,
}

impl Layout {
    /// Writes a token, with `filling` in its gap. Returns where in `out` that ends, if it has a gap.
    pub fn token(&mut self, token: Token, filling: &str, out: &mut Vec<u8>) -> Option<usize> {
        match token {
            Token::Object => self.open(b'{', out),
            Token::Array => self.open(b'[', out),
            Token::EndObject => self.close(*b"{}", out),
            Token::EndArray => self.close(*b"[]", out),
            Token::Key(key) => self.key(key, out),
            Token::AnyKey => self.key(filling, out),
            Token::Word(word) => _ = self.scalar("\"", word, out),
            Token::Literal(literal) => _ = self.scalar("", literal, out),
            Token::AnyString => return Some(self.scalar("\"", filling, out)),
            Token::AnyLiteral => return Some(self.scalar("", filling, out)),
        }
        None
    }

    /// Writes a key of our own, which no form has to escape and YAML need not quote.
    fn key(&mut self, key: &str, out: &mut Vec<u8>) {
        debug_assert!(yaml::is_bare_key(key));
        self.plain_key(key, out);
    }

    /// Writes a key as it is.
    pub fn plain_key(&mut self, key: &str, out: &mut Vec<u8>) {
        self.start_item(out);
        self.last = Last::Key;
        if self.is_yaml {
            out.extend_from_slice(key.as_bytes());
            out.push(b':');
        } else {
            out.push(b'"');
            out.extend_from_slice(key.as_bytes());
            out.extend_from_slice(b"\": ");
        }
    }

    /// Writes a key that may be any text.
    pub fn name(&mut self, name: &str, out: &mut Vec<u8>) {
        self.start_item(out);
        self.last = Last::Key;
        let start = out.len();
        if !self.is_yaml {
            quoted(name, out);
            return out.extend_from_slice(b": ");
        }
        if yaml::is_bare_key(name) {
            // What is copied in one step is too short to be a long key.
            if simd::copy_if_plain(out, NOTHING, name.as_bytes(), &const { Snippet::of(":") }) {
                return;
            }
            out.extend_from_slice(name.as_bytes());
        } else {
            quoted(name, out);
        }
        if yaml::is_long_key(&out[start..]) {
            out.splice(start..start, *b"? ");
            self.new_line(out);
        }
        out.push(b':');
    }

    /// Returns where `text` ends.
    fn scalar(&mut self, quote: &str, text: &str, out: &mut Vec<u8>) -> usize {
        self.start_scalar(out);
        out.extend_from_slice(quote.as_bytes());
        out.extend_from_slice(text.as_bytes());
        out.extend_from_slice(quote.as_bytes());
        out.len() - quote.len()
    }

    /// Writes all that comes before a string or a literal.
    #[inline]
    pub fn start_scalar(&mut self, out: &mut Vec<u8>) {
        if self.is_yaml && self.last == Last::Key {
            out.push(b' ');
        }
        self.start_value(out);
        self.last = Last::Value;
    }

    pub fn open(&mut self, bracket: u8, out: &mut Vec<u8>) {
        self.start_value(out);
        if !self.is_yaml {
            out.push(bracket);
        }
        self.last = if self.is_yaml && self.last != Last::Key { Last::OpeningInLine } else { Last::Opening };
        self.depth += 1;
    }

    /// YAML has brackets only for a container that is empty.
    pub fn close(&mut self, [opening, closing]: [u8; 2], out: &mut Vec<u8>) {
        self.depth -= 1;
        match (self.is_yaml, self.last) {
            (true, Last::Value) => {}
            (true, Last::Opening) => out.extend_from_slice(&[b' ', opening, closing]),
            (true, _) => out.extend_from_slice(&[opening, closing]),
            (false, Last::Value) => {
                self.new_line(out);
                out.push(closing);
            }
            (false, _) => out.push(closing),
        }
        self.last = Last::Value;
    }

    /// A value that follows no key is an item of an array, unless it is the whole output.
    #[inline]
    fn start_value(&self, out: &mut Vec<u8>) {
        if !matches!(self.last, Last::Nothing | Last::Key) {
            self.start_item(out);
            if self.is_yaml {
                out.extend_from_slice(b"- ");
            }
        }
    }

    #[inline]
    fn start_item(&self, out: &mut Vec<u8>) {
        if self.last == Last::Value && !self.is_yaml {
            out.push(b',');
        }
        if self.last != Last::OpeningInLine {
            self.new_line(out);
        }
    }

    /// YAML does not indent the items of the outermost container.
    #[inline]
    fn new_line(&self, out: &mut Vec<u8>) {
        let levels = self.depth - u32::from(self.is_yaml);
        let length = 1 + 2 * levels as usize;
        if !simd::append_start(out, &NEW_LINE, length) {
            long_new_line(length, out);
        }
    }
}

#[cold]
#[inline(never)]
fn long_new_line(length: usize, out: &mut Vec<u8>) {
    out.push(b'\n');
    out.resize(out.len() + length - 1, b' ');
}

fn quoted(text: &str, out: &mut Vec<u8>) {
    if !simd::copy_if_plain(out, QUOTE, text.as_bytes(), QUOTE) {
        out.push(b'"');
        simd::escape(out, text.as_bytes());
        out.push(b'"');
    }
}
