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
                self.copy(text, at, word.len());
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
        let (keys, mut seen) = (&mut self.keys[mark..], [0u64; 8]);
        // Keys that differ in their length or at either end need not be compared.
        let may_repeat = keys.iter().map(key).any(|(length, quoted)| {
            let hash = length * 61 + usize::from(quoted[1]) * 19 + usize::from(quoted[length - 2]);
            let (word, bit) = (&mut seen[hash / 64 % 8], 1 << (hash % 64));
            std::mem::replace(word, *word | bit) & bit != 0
        });
        if may_repeat {
            keys.sort_unstable_by(|one, other| key(one).cmp(&key(other)));
            self.has_repeated_key |= keys.windows(2).any(|pair| key(&pair[0]) == key(&pair[1]));
        }
        self.keys.truncate(mark);
    }

    /// A copy of a fixed length is one instruction, and one of a varying length is a call.
    #[inline(always)]
    fn copy(&mut self, text: &str, start: usize, length: usize) {
        let end = self.out.len() + length;
        match text.get(start..start + 32).filter(|_| length <= 32) {
            Some(window) => self.out.push_str(window),
            None => self.out.push_str(&text[start..start + length]),
        }
        self.out.truncate(end);
    }

    #[inline]
    fn string(&mut self, text: &str, start: usize) -> Option<usize> {
        let (bytes, mut at, mut is_normal) = (text.as_bytes(), start + 1, true);
        loop {
            at += plain_length(bytes.get(at..)?)?;
            match bytes[at] {
                b'"' => break,
                b'\\' => is_normal &= matches!(bytes.get(at + 1)?, b'"' | b'\\' | b'n' | b'r' | b't'),
                _ => return None,
            }
            at += 2;
        }
        let token = text.get(start..=at)?;
        if is_normal {
            self.copy(text, start, token.len())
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

/// How many bytes come before the first that needs an escape. It looks at eight at a time.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit)) & !word & (ONES << 7);
    let (words, rest) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let found = below(word, b' ') | equal(b'"') | equal(b'\\');
        if found != 0 {
            return Some(index * 8 + found.trailing_zeros() as usize / 8);
        }
    }
    Some(words.len() * 8 + rest.iter().position(|byte| needs_escape(*byte))?)
}

#[inline(always)]
fn skip_space(text: &str, mut at: usize) -> usize {
    // Indentation is most of the white space.
    if let Some([b'\n', line @ ..]) = text.as_bytes().get(at..)
        && let Some(start) = line.first_chunk()
    {
        at += 1 + simd::leading_spaces(start);
    }
    while matches!(text.as_bytes().get(at), Some(b' ' | b'\n' | b'\t' | b'\r')) {
        at += 1;
    }
    at
}
