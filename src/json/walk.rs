//! The grammar of JSON. Whatever reads JSON that an author wrote is a [`Visitor`] of this one walk.

use std::ops::Range;

use super::token::{Escapes, Token, skip_space, string_at, token_at, unescape};
use super::{Cause, Fault};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Array,
    Object,
}

/// Hears of each part of a value in reading order, with its place in bytes. The range of a string has its quotes.
pub(crate) trait Visitor {
    fn open(&mut self, bracket: Bracket, at: usize);
    fn close(&mut self, bracket: Bracket, at: usize);
    fn key(&mut self, escapes: Escapes, range: Range<usize>);
    /// A string, a number, a boolean or null.
    fn scalar(&mut self, token: Token, range: Range<usize>);
}

/// Walks `text` up to its first fault. Nesting deeper than `max_depth` is one.
pub(crate) fn walk(text: &str, max_depth: usize, visitor: &mut impl Visitor) -> Result<(), Fault> {
    let end = Walk { text, visitor }.value(skip_space(text, 0), max_depth)?;
    match skip_space(text, end) {
        at if at < text.len() => Err(Fault { at, cause: Cause::TextAfterValue }),
        _ => Ok(()),
    }
}

/// Each step takes the offset where its part starts, and returns where it ends.
struct Walk<'w, V> {
    text: &'w str,
    visitor: &'w mut V,
}

impl<V: Visitor> Walk<'_, V> {
    #[inline(always)]
    fn value(&mut self, at: usize, depth_left: usize) -> Result<usize, Fault> {
        match token_at(self.text, at) {
            Some((Token::Punctuation(b'{'), _)) => self.container(Bracket::Object, at, depth_left),
            Some((Token::Punctuation(b'['), _)) => self.container(Bracket::Array, at, depth_left),
            Some((Token::Punctuation(_) | Token::Word, _)) | None => Err(self.expected(Cause::ExpectedValue, at)),
            Some((token, end)) => {
                if token == Token::String(Escapes::Unusual) {
                    self.check_string(at..end)?;
                }
                self.visitor.scalar(token, at..end);
                Ok(end)
            }
        }
    }

    fn container(&mut self, bracket: Bracket, start: usize, depth_left: usize) -> Result<usize, Fault> {
        let depth_left = depth_left.checked_sub(1).ok_or(Fault { at: start, cause: Cause::TooDeep })?;
        let closer = if bracket == Bracket::Object { b'}' } else { b']' };
        self.visitor.open(bracket, start);
        let mut at = skip_space(self.text, start + 1);
        while !self.has(closer, at) {
            if bracket == Bracket::Object {
                at = self.key(at)?;
            }
            at = skip_space(self.text, self.value(at, depth_left)?);
            if self.has(b',', at) {
                let comma = at;
                at = skip_space(self.text, comma + 1);
                if self.has(closer, at) {
                    return Err(Fault { at: comma, cause: Cause::TrailingComma });
                }
            } else if !self.has(closer, at) {
                return Err(self.expected(Cause::ExpectedComma, at));
            }
        }
        self.visitor.close(bracket, at);
        Ok(at + 1)
    }

    /// A key, its colon and the space after that.
    #[inline]
    fn key(&mut self, at: usize) -> Result<usize, Fault> {
        if !self.has(b'"', at) {
            return Err(self.expected(Cause::ExpectedKey, at));
        }
        let (escapes, end) = string_at(self.text, at);
        if escapes == Escapes::Unusual {
            self.check_string(at..end)?;
        }
        self.visitor.key(escapes, at..end);
        let colon = skip_space(self.text, end);
        if !self.has(b':', colon) {
            return Err(self.expected(Cause::ExpectedColon, colon));
        }
        Ok(skip_space(self.text, colon + 1))
    }

    fn has(&self, byte: u8, at: usize) -> bool {
        self.text.as_bytes().get(at) == Some(&byte)
    }

    #[cold]
    fn check_string(&self, token: Range<usize>) -> Result<(), Fault> {
        unescape(self.text, token, |_| {})
    }

    #[cold]
    fn expected(&self, cause: Cause, at: usize) -> Fault {
        if at < self.text.len() {
            return Fault { at, cause };
        }
        Fault { at: self.text.trim_ascii_end().len(), cause: Cause::UnexpectedEnd }
    }
}
