//! Copies JSON without its white space. No tree is built, since bodies are most of a blueprint.

use std::ops::Range;

use super::{Bracket, Escapes, Token, Visitor, unescape, walk};
use crate::simd;

#[derive(Default)]
pub(crate) struct Minifier {
    out: String,
    has_repeated_key: bool,
    /// Where in `out` the keys of the open objects are.
    keys: Vec<Range<usize>>,
    /// How many keys there were before each open object.
    marks: Vec<usize>,
}

pub(crate) struct Minified<'m> {
    pub text: &'m str,
    /// Whether an object has a key twice. `text` then has it twice too.
    pub has_repeated_key: bool,
}

impl Minifier {
    /// Nothing unless `text` is JSON that nests at most `max_depth` deep.
    pub fn minify(&mut self, text: &str, max_depth: usize) -> Option<Minified<'_>> {
        self.out.clear();
        self.keys.clear();
        self.marks.clear();
        self.has_repeated_key = false;
        walk(text, max_depth, &mut Copier { text, to: self }).ok()?;
        Some(Minified { text: self.out.strip_suffix(',')?, has_repeated_key: self.has_repeated_key })
    }

    fn close_keys(&mut self) {
        let mark = self.marks.pop().unwrap_or(0);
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
}

/// Writes a comma after every value. The end of a container takes the last one back.
struct Copier<'c> {
    text: &'c str,
    to: &'c mut Minifier,
}

impl Copier<'_> {
    #[inline(always)]
    fn copy(&mut self, is_unusual: bool, token: Range<usize>) {
        let out = &mut self.to.out;
        let end = out.len() + token.len();
        match self.text.get(token.start..token.start + 32) {
            _ if is_unusual => return self.escape_anew(token),
            // A copy of a fixed length is one instruction, and one of a varying length is a call.
            Some(window) if token.len() <= 32 => out.push_str(window),
            _ => out.push_str(&self.text[token]),
        }
        out.truncate(end);
    }

    /// YAML has no surrogate pairs, and equal keys must be equal bytes.
    #[cold]
    fn escape_anew(&mut self, token: Range<usize>) {
        let mut escaped = Vec::with_capacity(token.len());
        // The walk has checked the escapes.
        let _ = unescape(self.text, token, |piece| simd::escape(&mut escaped, piece.as_bytes()));
        self.to.out.extend(["\"", &String::from_utf8_lossy(&escaped), "\""]);
    }
}

impl Visitor for Copier<'_> {
    fn open(&mut self, bracket: Bracket, _: usize) {
        if bracket == Bracket::Object {
            self.to.marks.push(self.to.keys.len());
        }
        self.to.out.push(if bracket == Bracket::Object { '{' } else { '[' });
    }

    fn close(&mut self, bracket: Bracket, _: usize) {
        if bracket == Bracket::Object {
            self.to.close_keys();
        }
        if self.to.out.ends_with(',') {
            self.to.out.pop();
        }
        self.to.out.push_str(if bracket == Bracket::Object { "}," } else { "]," });
    }

    #[inline(always)]
    fn key(&mut self, escapes: Escapes, range: Range<usize>) {
        let start = self.to.out.len();
        self.copy(escapes == Escapes::Unusual, range);
        self.to.keys.push(start..self.to.out.len());
        self.to.out.push(':');
    }

    #[inline(always)]
    fn scalar(&mut self, token: Token, range: Range<usize>) {
        self.copy(token == Token::String(Escapes::Unusual), range);
        self.to.out.push(',');
    }
}
