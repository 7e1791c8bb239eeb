//! The one lexer for the first line of a member, a parameter or a payload:
//! `name: value (attribute, attribute) - description`.
//!
//! The frequent callers inline it with a constant grammar, which takes a third off its instructions.

use crate::scan::inline::{CodeSpans, delimited, strip_code_span, strip_emphasis};
use crate::simd::ByteSet;

/// The parts that a kind of signature has, and what separates them.
#[derive(Clone, Copy)]
pub(crate) struct Grammar {
    pub has_name: bool,
    /// The byte between the name and the value, if there can be a value.
    pub value_mark: Option<u8>,
    pub has_attributes: bool,
    pub description_mark: DescriptionMark,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DescriptionMark {
    None,
    Hyphen,
    /// A hyphen that is no part of a word or a number.
    FreeHyphen,
    Ellipsis,
}

impl Grammar {
    pub const PROPERTY: Self = Self {
        has_name: true,
        value_mark: Some(b':'),
        has_attributes: true,
        description_mark: DescriptionMark::Hyphen,
    };
    pub const ITEM: Self = Self { has_name: false, ..Self::PROPERTY };
    /// `Name (type)`, `Attributes (type)` or `Response 200 (media type)`.
    pub const LABEL: Self = Self { value_mark: None, description_mark: DescriptionMark::None, ..Self::PROPERTY };
    /// `Sample: values` or `Relation: name`.
    pub const KEYWORD: Self = Self { has_attributes: false, description_mark: DescriptionMark::None, ..Self::PROPERTY };
    pub const OLD_PARAMETER: Self =
        Self { value_mark: Some(b'='), description_mark: DescriptionMark::Ellipsis, ..Self::PROPERTY };

    /// The description, if `text` starts with its mark.
    #[inline(always)]
    fn description(self, text: &str) -> Option<&str> {
        match self.description_mark {
            DescriptionMark::None => None,
            DescriptionMark::Hyphen | DescriptionMark::FreeHyphen => text.strip_prefix('-'),
            DescriptionMark::Ellipsis => text.strip_prefix("..."),
        }
    }
}

/// The parts of a signature, trimmed, with their backticks still on.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Signature<'a> {
    pub name: &'a str,
    /// Empty if the mark stands there with nothing after it.
    pub value: Option<&'a str>,
    /// Whether the value has a comma outside its code spans.
    pub has_comma: bool,
    /// The parentheses and what stands between them.
    pub definition: &'a str,
    pub is_unclosed: bool,
    pub description: &'a str,
    /// Whether the hyphen that ends the name or the value lacks a space on either side.
    pub has_tight_hyphen: bool,
    /// What stands after the definition without the description's mark.
    pub stray: &'a str,
}

impl<'a> Signature<'a> {
    /// Splits a trimmed line. With `italic_names`, a name that is all in italics may hold any delimiter.
    #[inline(always)]
    pub fn read_inline(line: &'a str, grammar: Grammar, italic_names: bool) -> Self {
        let bytes = line.as_bytes();
        let mut marks = Marks::new(line);
        let mut signature = Self::default();
        let mut at = 0;
        let mut value_start = None;
        if grammar.has_name {
            if italic_names && matches!(bytes, [b'*' | b'_', ..]) {
                marks.skip_to(italic_name_length(bytes));
            }
            at = marks.end_of_part(grammar, 0, grammar.value_mark, &mut false);
            signature.name = line[..at].trim_ascii_end();
            if at < bytes.len() && Some(bytes[at]) == grammar.value_mark {
                value_start = Some(at + 1);
            }
        } else if !(line.is_empty() || (grammar.has_attributes && line.starts_with('('))) {
            value_start = Some(0);
        }
        if let Some(start) = value_start {
            at = marks.end_of_part(grammar, start, None, &mut signature.has_comma);
            signature.value = Some(line[start..at].trim_ascii());
        }
        if grammar.has_attributes && bytes.get(at) == Some(&b'(') {
            marks.skip_to(at + 1);
            let close = marks.find_outside_brackets(b')');
            let end = close.map_or(line.len(), |close| close + 1);
            signature.definition = &line[at..end];
            signature.is_unclosed = close.is_none();
            at = end;
        } else if bytes.get(at) == Some(&b'-') {
            signature.has_tight_hyphen = !matches!(bytes[at.saturating_sub(1)..], [b' ', b'-', b' ', ..]);
        }
        let rest = line[at..].trim_ascii_start();
        match grammar.description(rest) {
            Some(description) => signature.description = description.trim_ascii_start(),
            None => signature.stray = rest,
        }
        signature
    }

    /// The same where speed does not matter, so that the code is there only once.
    #[inline(never)]
    pub fn read(line: &'a str, grammar: Grammar, italic_names: bool) -> Self {
        Self::read_inline(line, grammar, italic_names)
    }

    /// What stands between the parentheses.
    #[inline]
    pub fn attributes(&self) -> &'a str {
        let inside = self.definition.get(1..).unwrap_or_default();
        if self.is_unclosed { inside } else { &inside[..inside.len().saturating_sub(1)] }
    }

    /// Each attribute, trimmed. Empty ones are left out.
    #[inline]
    pub fn attribute_list(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        split_list(self.attributes())
    }

    /// The value without its backticks.
    pub fn plain_value(&self) -> &'a str {
        strip_code_span(self.value.unwrap_or_default())
    }
}

/// Whether a hyphen is part of the name or the value that starts with `before`.
#[cold]
fn hyphen_joins(before: &str, after: &str, is_value: bool) -> bool {
    let is_tight_after = after.starts_with(|next: char| !next.is_whitespace());
    let text = before.trim_ascii();
    if text.is_empty() || text.ends_with(',') {
        return is_tight_after;
    }
    if before.ends_with(char::is_whitespace) {
        return is_value && after.starts_with(|next: char| next.is_ascii_digit());
    }
    let is_closed = text.ends_with('`') || strip_emphasis(text).is_some();
    let rest = after.trim_ascii_start();
    !is_closed && (is_tight_after || rest.is_empty() || rest.starts_with(['(', ',']) || rest.starts_with("- "))
}

/// The length of the italics that a signature opens with, if they are its whole name.
#[cold]
fn italic_name_length(line: &[u8]) -> usize {
    let (length, _) = delimited(line);
    let ends_name = matches!(line[length..].trim_ascii_start().first(), None | Some(b':' | b'(' | b'-'));
    // `_id: a_` is more likely a name and a value than a variable name.
    if ends_name && (line[0] == b'*' || !line[..length].contains(&b':')) { length } else { 0 }
}

/// Splits `label (media type)`. Gives nothing unless the parentheses are one pair, at the end.
pub(crate) fn split_media_type(text: &str) -> Option<(&str, &str)> {
    // Without code spans, brackets or quotes, the first parenthesis opens the definition and the next one closes it.
    let (label, rest) = OPENING_OR_TICK.split(text);
    if rest.is_empty() {
        return Some((text, ""));
    }
    if let Some((media_type, ")")) = rest.strip_prefix('(').map(|group| NESTING.split(group)) {
        return Some((label, media_type));
    }
    let signature = Signature::read(text, Grammar::LABEL, false);
    let Some(group) = signature.definition.strip_prefix('(') else { return Some((text, "")) };
    let (media_type, rest) = CLOSING.split(group);
    let is_one_pair = rest == ")" && signature.stray.is_empty();
    is_one_pair.then(|| (&text[..text.len() - signature.definition.len()], media_type))
}

/// Splits a list of attributes or types at the commas that are in no brackets.
#[inline]
pub(crate) fn split_list(text: &str) -> impl Iterator<Item = &str> {
    let mut marks = Marks::new(text);
    let mut start = 0;
    std::iter::from_fn(move || {
        while start < text.len() {
            let end = marks.find_outside_brackets(b',').unwrap_or(text.len());
            let part = text[start..end].trim_ascii();
            start = end + 1;
            if !part.is_empty() {
                return Some(part);
            }
        }
        None
    })
}

/// Splits a list of values at the commas that are in no code span. The values keep their backticks.
pub(crate) fn split_values(text: &str) -> impl Iterator<Item = &str> {
    let mut marks = Marks::new(text);
    let mut start = 0;
    std::iter::from_fn(move || {
        let comma = marks.find(|(_, mark)| *mark == b',').map(|(at, _)| at);
        let end = comma.unwrap_or(text.len());
        let value = text.get(start..end)?.trim_ascii();
        start = end + 1;
        (comma.is_some() || !value.is_empty()).then_some(value)
    })
}

static PUNCTUATION: ByteSet = ByteSet::of(b"`()[],:=-.\"");
static OPENING_OR_TICK: ByteSet = ByteSet::of(b"(`");
static NESTING: ByteSet = ByteSet::of(b"()[]`\"");
static CLOSING: ByteSet = ByteSet::of(b")");

/// The punctuation of a line that is in no code span, with its offsets. One vector search finds that of 64 bytes.
struct Marks<'a> {
    line: &'a str,
    /// One bit for each mark that is still to come in the 64 bytes from `base`.
    pending: u64,
    base: usize,
    spans: CodeSpans,
}

impl<'a> Marks<'a> {
    #[inline(always)]
    fn new(line: &'a str) -> Self {
        Self { line, pending: PUNCTUATION.members(line.as_bytes()), base: 0, spans: CodeSpans::default() }
    }

    #[inline(always)]
    fn skip_to(&mut self, at: usize) {
        if at < self.base + 64 {
            self.pending &= u64::MAX << at.saturating_sub(self.base);
        } else {
            self.base = at;
            self.pending = marks_from(self.line, at);
        }
    }

    /// The end of a name or a value: the next `stop`, definition or description, or else the end of the line.
    #[inline(always)]
    fn end_of_part(&mut self, grammar: Grammar, start: usize, stop: Option<u8>, has_comma: &mut bool) -> usize {
        let line = self.line;
        for (at, mark) in self {
            let is_end = match mark {
                b'(' => grammar.has_attributes,
                b'-' if grammar.description_mark == DescriptionMark::FreeHyphen => {
                    !hyphen_joins(&line[start..at], &line[at + 1..], stop.is_none())
                }
                b'-' | b'.' => grammar.description(&line[at..]).is_some(),
                _ => Some(mark) == stop,
            };
            if is_end {
                return at;
            }
            *has_comma |= mark == b',';
        }
        line.len()
    }

    /// The next `wanted` that is in no brackets, and in no value of the form `name="value"`.
    #[inline(always)]
    fn find_outside_brackets(&mut self, wanted: u8) -> Option<usize> {
        let mut depth = 0usize;
        loop {
            let (at, mark) = self.next()?;
            match mark {
                _ if mark == wanted && depth == 0 => return Some(at),
                b'(' | b'[' => depth += 1,
                b')' | b']' => depth = depth.saturating_sub(1),
                b'"' if self.line[..at].ends_with('=') => self.skip_to(after_quotes(self.line.as_bytes(), at)),
                _ => {}
            }
        }
    }
}

impl Iterator for Marks<'_> {
    type Item = (usize, u8);

    #[inline(always)]
    fn next(&mut self) -> Option<(usize, u8)> {
        let bytes = self.line.as_bytes();
        loop {
            while self.pending == 0 {
                if self.base + 64 >= bytes.len() {
                    return None;
                }
                self.skip_to(self.base + 64);
            }
            let at = self.base + self.pending.trailing_zeros() as usize;
            self.pending &= self.pending - 1;
            if bytes[at] != b'`' {
                return Some((at, bytes[at]));
            }
            let after_span = self.spans.skip(bytes, at);
            self.skip_to(after_span);
        }
    }
}

#[inline(never)]
fn marks_from(line: &str, at: usize) -> u64 {
    PUNCTUATION.members(line.as_bytes().get(at..).unwrap_or_default())
}

#[cold]
fn after_quotes(text: &[u8], open: usize) -> usize {
    let mut at = open + 1;
    while at < text.len() && text[at] != b'"' {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}

#[cfg(test)]
mod tests {
    use super::{Grammar, Signature};

    #[test]
    fn the_parts_do_not_depend_on_where_the_64_byte_steps_fall() {
        for length in 1..200 {
            let name = "n".repeat(length);
            let line = format!("{name}: `a - (b)`, c (enum[x, y], pattern=\"\\\")\") - Text (more)");
            let signature = Signature::read(&line, Grammar::PROPERTY, true);
            assert_eq!((signature.name, signature.value), (&*name, Some("`a - (b)`, c")));
            assert_eq!(signature.attribute_list().collect::<Vec<_>>(), ["enum[x, y]", "pattern=\"\\\")\""]);
            assert_eq!((signature.has_comma, signature.description), (true, "Text (more)"));
        }
    }
}
