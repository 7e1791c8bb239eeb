//! Prints a JSON value with two spaces of indentation.
//!
//! Every value is printed with a comma and a line end after it, and the end of a container takes the last comma back.

use std::ops::Range;

use super::{Container, Field, Json};
use crate::simd::{self, Snippet, needs_escape};

/// Appends `value`. With `IN_STRING`, the text is escaped once more, to stand inside a JSON string.
pub(crate) fn print_indented<const IN_STRING: bool>(out: &mut Vec<u8>, value: Json<'_>, printed: &mut Printed) {
    Printer::<IN_STRING> { out, printed }.value(value, 0);
    out.truncate(out.len() - 1 - Printer::<IN_STRING>::LINE_END.len());
}

const SLOTS: usize = 256;

/// Where in one buffer some objects have been printed, by their address and depth. A named type is one object that
/// many values share, so most of a body or a schema can be copied. It must be forgotten when the buffer is emptied.
pub(crate) struct Printed([((usize, usize), Range<usize>); SLOTS]);

impl Printed {
    pub fn new() -> Self {
        Self([const { ((0, 0), 0..0) }; SLOTS])
    }
}

/// The levels of indentation that fit in a snippet.
const LEVELS: usize = 14;

/// `text` after `first` and each level of indentation.
const fn indented(first: &str, text: &str) -> [Snippet; LEVELS] {
    let (mut all, mut indentation, mut level) = ([Snippet::of(""); LEVELS], Snippet::of(first), 0);
    while level < LEVELS {
        all[level] = indentation.and(text);
        (indentation, level) = (indentation.and("  "), level + 1);
    }
    all
}

struct Printer<'o, const IN_STRING: bool> {
    out: &'o mut Vec<u8>,
    printed: &'o mut Printed,
}

impl<const IN_STRING: bool> Printer<'_, IN_STRING> {
    const QUOTE: &'static str = if IN_STRING { "\\\"" } else { "\"" };
    const LINE_END: &'static str = if IN_STRING { "\\n" } else { "\n" };
    const NOTHING: Snippet = Snippet::of("");
    const STRING_START: Snippet = Snippet::of(Self::QUOTE);
    const KEY_END: Snippet = Snippet::of(Self::QUOTE).and(": ");
    const VALUE_END: Snippet = Snippet::of(",").and(Self::LINE_END);
    const STRING_END: Snippet = Snippet::of(Self::QUOTE).and(",").and(Self::LINE_END);
    const OBJECT_START: Snippet = Self::KEY_END.and("{").and(Self::LINE_END);
    const INDENTS: &'static [Snippet; LEVELS] = &indented("", "");
    const KEY_STARTS: &'static [Snippet; LEVELS] = &indented("", Self::QUOTE);
    const LAST_LINES: &'static [Snippet; LEVELS] = &indented(Self::LINE_END, "");

    fn value(&mut self, value: Json<'_>, depth: usize) {
        match value {
            Json::String(text) => self.text(&Self::STRING_START, text, &Self::STRING_END),
            Json::Object(object) if !object.items.is_empty() => {
                const { Snippet::of("{").and(Self::LINE_END) }.append_to(self.out);
                self.object(object, depth);
            }
            Json::Array(array) if !array.items.is_empty() => {
                const { Snippet::of("[").and(Self::LINE_END) }.append_to(self.out);
                for item in array.items {
                    self.indent(Self::INDENTS, depth + 1).append_to(self.out);
                    self.value(*item, depth + 1);
                }
                self.close(b']', depth);
            }
            Json::Object(_) => self.text(&Self::NOTHING, "{}", &Self::VALUE_END),
            Json::Array(_) => self.text(&Self::NOTHING, "[]", &Self::VALUE_END),
            _ => self.text(&Self::NOTHING, value.scalar_text().unwrap_or("null"), &Self::VALUE_END),
        }
    }

    /// The rest of an object whose first line has been printed.
    #[inline]
    fn object(&mut self, object: &Container<'_, Field<'_>>, depth: usize) {
        let key = (std::ptr::from_ref(object) as usize, depth);
        let slot = (key.0 / 8).wrapping_mul(0x9E37_79B9).wrapping_add(depth << 16) >> 16 & (SLOTS - 1);
        let (known, range) = &self.printed.0[slot];
        if *known == key {
            self.out.extend_from_within(range.clone());
            return Self::VALUE_END.append_to(self.out);
        }
        let start = self.out.len();
        self.fields(object.items, depth);
        self.printed.0[slot] = (key, start..self.out.len() - 1 - Self::LINE_END.len());
    }

    fn fields(&mut self, fields: &[Field<'_>], depth: usize) {
        for (key, value) in fields {
            let start = self.indent(Self::KEY_STARTS, depth + 1);
            match value {
                Json::String(text) => {
                    self.text(start, key, &Self::KEY_END);
                    self.text(&Self::STRING_START, text, &Self::STRING_END);
                }
                Json::Object(object) if !object.items.is_empty() => {
                    self.text(start, key, &Self::OBJECT_START);
                    self.object(object, depth + 1);
                }
                _ => {
                    self.text(start, key, &Self::KEY_END);
                    self.value(*value, depth + 1);
                }
            }
        }
        self.close(b'}', depth);
    }

    #[inline]
    fn close(&mut self, closer: u8, depth: usize) {
        self.out.truncate(self.out.len() - 1 - Self::LINE_END.len());
        Self::LAST_LINES[depth.min(LEVELS - 1)].append_to(self.out);
        self.indent(Self::INDENTS, depth);
        self.out.extend_from_slice(&[closer, b',', b'\\', b'n'][..if IN_STRING { 4 } else { 2 }]);
        self.out.extend((!IN_STRING).then_some(b'\n'));
    }

    /// The snippet for `depth`. Indentation beyond what it holds is printed at once.
    #[inline]
    fn indent(&mut self, snippets: &'static [Snippet; LEVELS], depth: usize) -> &'static Snippet {
        snippets.get(depth).unwrap_or_else(|| {
            push_spaces(self.out, 2 * (depth + 1 - LEVELS));
            &snippets[LEVELS - 1]
        })
    }

    #[inline]
    fn text(&mut self, before: &Snippet, text: &str, after: &Snippet) {
        if !simd::copy_if_plain(self.out, before, text.as_bytes(), after) {
            self.escaped_text(before, text, after);
        }
    }

    #[inline(never)]
    fn escaped_text(&mut self, before: &Snippet, text: &str, after: &Snippet) {
        before.append_to(self.out);
        let start = self.out.len();
        simd::escape(self.out, text.as_bytes());
        if IN_STRING && self.out.len() - start > text.len() {
            escape_again(self.out, start);
        }
        after.append_to(self.out);
    }
}

#[cold]
fn push_spaces(out: &mut Vec<u8>, count: usize) {
    out.resize(out.len() + count, b' ');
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
