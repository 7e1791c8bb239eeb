//! Checks that a body is JSON while it copies it without its white space. No tree is built, since bodies are most of
//! a blueprint.

use std::ops::Range;

use bumpalo::Bump;

use crate::json::{self, Json, is_number};
use crate::simd::{self, needs_escape};

#[derive(Default)]
pub(super) struct Minifier {
    pub out: String,
    /// Whether an object has a key twice. `out` then has it twice too.
    pub has_repeated_key: bool,
    /// Where in `out` the keys of the open objects are.
    keys: Vec<Range<usize>>,
    scratch: Bump,
}

impl Minifier {
    /// Whether `text` is JSON that nests at most `max_depth` deep. If so, it is in `out`.
    pub fn read(&mut self, text: &str, max_depth: usize) -> bool {
        self.out.clear();
        self.keys.clear();
        self.has_repeated_key = false;
        self.value(text, skip_space(text, 0), max_depth).is_some_and(|end| skip_space(text, end) == text.len())
    }

    /// Copies the value that starts `at`, and returns where it ends.
    #[inline]
    fn value(&mut self, text: &str, at: usize, depth_left: usize) -> Option<usize> {
        match text.as_bytes().get(at)? {
            b'"' => self.string(text, at),
            b'{' => self.container(text, at, b'}', depth_left.checked_sub(1)?),
            b'[' => self.container(text, at, b']', depth_left.checked_sub(1)?),
            _ => {
                let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
                let word = text.get(at..at + text.as_bytes()[at..].iter().copied().take_while(is_in_word).count())?;
                self.out.push_str(word);
                (matches!(word, "true" | "false" | "null") || is_number(word)).then_some(at + word.len())
            }
        }
    }

    fn container(&mut self, text: &str, start: usize, closer: u8, depth_left: usize) -> Option<usize> {
        let (bytes, mark) = (text.as_bytes(), self.keys.len());
        self.out.push(if closer == b'}' { '{' } else { '[' });
        let mut at = skip_space(text, start + 1);
        let mut has_more = *bytes.get(at)? != closer;
        while has_more {
            if closer == b'}' {
                let key_start = self.out.len();
                (*bytes.get(at)? == b'"').then_some(())?;
                at = skip_space(text, self.string(text, at)?);
                (*bytes.get(at)? == b':').then_some(())?;
                self.keys.push(key_start..self.out.len());
                self.out.push(':');
                at = skip_space(text, at + 1);
            }
            at = skip_space(text, self.value(text, at, depth_left)?);
            has_more = *bytes.get(at)? == b',';
            if has_more {
                self.out.push(',');
                at = skip_space(text, at + 1);
            }
        }
        self.out.push(if closer == b'}' { '}' } else { ']' });
        self.close_keys(mark);
        (bytes[at] == closer).then_some(at + 1)
    }

    fn close_keys(&mut self, mark: usize) {
        let key = |range: &Range<usize>| (range.len(), &self.out.as_bytes()[range.clone()]);
        let keys = &mut self.keys[mark..];
        keys.sort_unstable_by(|one, other| key(one).cmp(&key(other)));
        self.has_repeated_key |= keys.windows(2).any(|pair| key(&pair[0]) == key(&pair[1]));
        self.keys.truncate(mark);
    }

    #[inline]
    fn string(&mut self, text: &str, start: usize) -> Option<usize> {
        let (bytes, mut at, mut is_normal) = (text.as_bytes(), start + 1, true);
        loop {
            at += bytes.get(at..)?.iter().position(|byte| needs_escape(*byte))?;
            match bytes[at] {
                b'"' => break,
                b'\\' => is_normal &= matches!(bytes.get(at + 1)?, b'"' | b'\\' | b'n' | b'r' | b't'),
                _ => return None,
            }
            at += 2;
        }
        let token = text.get(start..=at)?;
        if is_normal {
            self.out.push_str(token)
        } else {
            self.escape_anew(token)?
        }
        Some(at + 1)
    }

    /// YAML has no surrogate pairs, and equal keys must be equal bytes.
    #[cold]
    fn escape_anew(&mut self, token: &str) -> Option<()> {
        self.scratch.reset();
        let mut escaped = Vec::with_capacity(token.len());
        simd::escape(&mut escaped, json::read(&self.scratch, token, 0).and_then(Json::scalar_text)?.as_bytes());
        self.out.extend(["\"", std::str::from_utf8(&escaped).ok()?, "\""]);
        Some(())
    }
}

#[inline]
fn skip_space(text: &str, mut at: usize) -> usize {
    while matches!(text.as_bytes().get(at), Some(b' ' | b'\n' | b'\t' | b'\r')) {
        at += 1;
    }
    at
}
