//! Builds a value from JSON that an author wrote, borrowing its strings and keeping the digits of its numbers.

use std::ops::Range;

use bumpalo::Bump;
use smallvec::SmallVec;

use super::{Bracket, Escapes, Fault, Field, Json, Token, Visitor, keep_last_of_each, unescape, walk};
use crate::arena::{ArenaString, ArenaVec};

/// Reads `text`, if it is JSON that nests at most `max_depth` deep.
pub(crate) fn read<'a>(bump: &'a Bump, text: &'a str, max_depth: usize) -> Option<Json<'a>> {
    parse(bump, text, max_depth).ok()
}

/// The same, with the reason if it is not. Of the fields that have one key, the last counts.
pub(crate) fn parse<'a>(bump: &'a Bump, text: &'a str, max_depth: usize) -> Result<Json<'a>, Fault> {
    let mut builder = Builder { bump, text, key: "", children: ArenaVec::new_in(bump), open: SmallVec::new() };
    walk(text, max_depth, &mut builder)?;
    Ok(builder.children[0].1)
}

struct Builder<'a> {
    bump: &'a Bump,
    text: &'a str,
    /// The last key that was read.
    key: &'a str,
    /// The children of the open containers, innermost last. The keys of an array's items mean nothing.
    children: ArenaVec<'a, Field<'a>>,
    /// The key of each open container, and where its children start.
    open: SmallVec<[(&'a str, usize); 16]>,
}

/// The value of a string that the walk has checked.
#[inline]
pub(crate) fn string_value<'a>(bump: &'a Bump, text: &'a str, escapes: Escapes, token: Range<usize>) -> &'a str {
    if escapes == Escapes::None { &text[token.start + 1..token.end - 1] } else { unescaped(bump, text, token) }
}

#[cold]
fn unescaped<'a>(bump: &'a Bump, text: &str, token: Range<usize>) -> &'a str {
    let mut value = ArenaString::with_capacity_in(token.len(), bump);
    let _ = unescape(text, token, |piece| value.push_str(piece));
    value.into_bump_str()
}

impl Visitor for Builder<'_> {
    fn open(&mut self, _: Bracket, _: usize) {
        self.open.push((self.key, self.children.len()));
    }

    fn close(&mut self, bracket: Bracket, _: usize) {
        let (key, first) = self.open.pop().unwrap_or_default();
        let children = &mut self.children[first..];
        let value = match bracket {
            Bracket::Array => {
                Json::array(self.bump, &children.iter().map(|child| child.1).collect::<SmallVec<[_; 16]>>())
            }
            Bracket::Object => {
                let count = keep_last_of_each(self.bump, children, |field| Some(field.0));
                Json::object(self.bump, &children[..count])
            }
        };
        self.children.truncate(first);
        self.children.push((key, value));
    }

    fn key(&mut self, escapes: Escapes, range: Range<usize>) {
        self.key = string_value(self.bump, self.text, escapes, range);
    }

    fn scalar(&mut self, token: Token, range: Range<usize>) {
        let value = match token {
            Token::String(escapes) => Json::String(string_value(self.bump, self.text, escapes, range)),
            Token::Number => Json::Number(&self.text[range]),
            Token::Bool(value) => Json::Bool(value),
            _ => Json::Null,
        };
        self.children.push((self.key, value));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::json::Cause;

    #[test]
    fn a_fault_has_its_place_and_cause() {
        for (text, at, cause) in [
            (r#"{"a": tru}"#, 6, Cause::ExpectedValue),
            ("[01]", 1, Cause::ExpectedValue),
            ("{a: 1}", 1, Cause::ExpectedKey),
            (r#"{"a" 1}"#, 5, Cause::ExpectedColon),
            ("[1 2]", 3, Cause::ExpectedComma),
            ("[1}", 2, Cause::ExpectedComma),
            ("[1, ]", 2, Cause::TrailingComma),
            ("[1,\n\n", 3, Cause::UnexpectedEnd),
            ("{} {}", 3, Cause::TextAfterValue),
            (r#"["é"#, 1, Cause::UnclosedString),
            ("\"a\nb\"", 2, Cause::ControlCharacter),
            (r#"{"\é": 1}"#, 2, Cause::UnknownEscape),
            (r#""\u12""#, 1, Cause::UnknownEscape),
            ("[[[]]]", 2, Cause::TooDeep),
        ] {
            assert_eq!(parse(&Bump::new(), text, 2), Err(Fault { at, cause }), "{text}");
        }
    }

    #[test]
    fn keeps_digits_and_decodes_escapes() {
        let (bump, text) = (Bump::new(), r#"{"a": 0, "b": ["\ud83d\udd25\/\ud800\u0041"], "a": 1.50e+0}"#);
        let expected = [("a", Json::Number("1.50e+0")), ("b", Json::array(&bump, &[Json::String("🔥/\u{fffd}A")]))];
        assert_eq!(parse(&bump, text, 2).unwrap().fields(), expected);
    }
}
