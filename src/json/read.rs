//! Reads JSON that an author wrote, borrowing its strings and keeping the digits of its numbers.

use bumpalo::Bump;

use super::{Field, Json, keep_last_of_each};
use crate::arena::{ArenaString, ArenaVec};
use crate::simd::needs_escape;

/// Reads `text`, if it is JSON that nests at most `max_depth` deep.
pub(crate) fn read<'a>(bump: &'a Bump, text: &'a str, max_depth: usize) -> Option<Json<'a>> {
    let mut reader = Reader { bump, rest: text, items: ArenaVec::new_in(bump), fields: ArenaVec::new_in(bump) };
    reader.value(max_depth).filter(|_| reader.peek().is_none())
}

pub(crate) fn is_number(text: &str) -> bool {
    number_length(text.as_bytes()) == Some(text.len())
}

fn number_length(text: &[u8]) -> Option<usize> {
    let after_digits = |at: usize| {
        Some(at + text.get(at..)?.iter().take_while(|byte| byte.is_ascii_digit()).count()).filter(|end| *end > at)
    };
    let start = usize::from(text.first() == Some(&b'-'));
    let mut end = if text.get(start) == Some(&b'0') { start + 1 } else { after_digits(start)? };
    if text.get(end) == Some(&b'.') {
        end = after_digits(end + 1)?;
    }
    if matches!(text.get(end), Some(b'e' | b'E')) {
        end = after_digits(end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-'))))?;
    }
    Some(end)
}

struct Reader<'a> {
    bump: &'a Bump,
    rest: &'a str,
    items: ArenaVec<'a, Json<'a>>,
    fields: ArenaVec<'a, Field<'a>>,
}

impl<'a> Reader<'a> {
    fn peek(&mut self) -> Option<u8> {
        self.rest = self.rest.trim_ascii_start();
        self.rest.bytes().next()
    }

    fn eat(&mut self, token: &str) -> Option<()> {
        self.rest = self.rest.trim_ascii_start().strip_prefix(token)?;
        Some(())
    }

    fn take(&mut self, length: usize) -> Option<&'a str> {
        let taken;
        (taken, self.rest) = self.rest.split_at_checked(length)?;
        Some(taken)
    }

    fn value(&mut self, depth_left: usize) -> Option<Json<'a>> {
        match self.peek()? {
            b'"' => self.string().map(Json::String),
            b't' => self.eat("true").map(|()| Json::Bool(true)),
            b'f' => self.eat("false").map(|()| Json::Bool(false)),
            b'n' => self.eat("null").map(|()| Json::Null),
            b'[' => {
                let (mark, depth_left) = (self.items.len(), depth_left.checked_sub(1)?);
                self.list("]", |reader| reader.value(depth_left).map(|item| reader.items.push(item)))?;
                let array = Json::array(self.bump, &self.items[mark..]);
                self.items.truncate(mark);
                Some(array)
            }
            b'{' => {
                let (mark, depth_left) = (self.fields.len(), depth_left.checked_sub(1)?);
                self.list("}", |reader| {
                    let key = reader.string()?;
                    reader.eat(":")?;
                    reader.value(depth_left).map(|value| reader.fields.push((key, value)))
                })?;
                let count = keep_last_of_each(self.bump, &mut self.fields[mark..], |field| Some(field.0));
                let object = Json::object(self.bump, &self.fields[mark..mark + count]);
                self.fields.truncate(mark);
                Some(object)
            }
            _ => self.take(number_length(self.rest.as_bytes())?).map(Json::Number),
        }
    }

    fn list(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        self.take(1)?;
        if self.eat(close).is_some() {
            return Some(());
        }
        item(self)?;
        while self.eat(",").is_some() {
            item(self)?;
        }
        self.eat(close)
    }

    fn string(&mut self) -> Option<&'a str> {
        self.eat("\"")?;
        let mut unescaped = ArenaString::new_in(self.bump);
        loop {
            let plain = self.take(self.rest.bytes().position(needs_escape)?)?;
            match self.take(1)? {
                "\"" if unescaped.is_empty() => return Some(plain),
                "\"" => {
                    unescaped.push_str(plain);
                    return Some(unescaped.into_bump_str());
                }
                "\\" => {
                    unescaped.push_str(plain);
                    unescaped.push(self.escaped()?);
                }
                _ => return None,
            }
        }
    }

    fn escaped(&mut self) -> Option<char> {
        Some(match self.take(1)?.as_bytes()[0] {
            byte @ (b'"' | b'\\' | b'/') => char::from(byte),
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => {
                let first = self.code_unit()?;
                let is_pair = (0xD800..0xDC00).contains(&first) && self.rest.starts_with("\\u");
                let second = if is_pair { self.take(2).and_then(|_| self.code_unit())? } else { 0 };
                char::decode_utf16([first, second]).next()?.unwrap_or(char::REPLACEMENT_CHARACTER)
            }
            _ => return None,
        })
    }

    fn code_unit(&mut self) -> Option<u16> {
        self.take(4).filter(|digits| !digits.starts_with('+')).and_then(|digits| u16::from_str_radix(digits, 16).ok())
    }
}
