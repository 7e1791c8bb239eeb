//! The first line of a member or a parameter: `name: value (attribute, attribute) - description`.

use crate::scan::inline::{CodeSpans, delimited, strip_code_span};
use crate::simd::ByteSet;

/// The parts that a kind of signature has, and what separates them.
#[derive(Clone, Copy)]
pub(crate) struct Grammar {
    pub has_name: bool,
    /// The byte between the name and the value, if there can be a value.
    pub value_mark: Option<u8>,
    pub has_attributes: bool,
    /// What comes before the description, if there can be one.
    pub description_mark: Option<&'static str>,
}

impl Grammar {
    pub const PROPERTY: Self =
        Self { has_name: true, value_mark: Some(b':'), has_attributes: true, description_mark: Some("-") };
    pub const ITEM: Self = Self { has_name: false, ..Self::PROPERTY };
    pub const TYPE: Self = Self { value_mark: None, description_mark: None, ..Self::PROPERTY };
    pub const OLD_PARAMETER: Self = Self { value_mark: Some(b'='), description_mark: Some("..."), ..Self::PROPERTY };

    /// The length of the description's mark, if `text` starts with that.
    #[inline(always)]
    fn description_mark_length(self, text: &[u8]) -> Option<usize> {
        let mark = self.description_mark?.as_bytes();
        (text.first() == mark.first() && (mark.len() == 1 || text.starts_with(mark))).then_some(mark.len())
    }

    /// The end of the name, or of the value, that starts at `at`.
    #[inline(always)]
    fn part_end(self, line: &[u8], mut at: usize, is_name: bool, spans: &mut CodeSpans) -> usize {
        let stops = match self.value_mark {
            Some(b'=') => &OLD_STOPS,
            _ if is_name => &NAME_STOPS,
            _ => &VALUE_STOPS,
        };
        loop {
            at += stops.find(&line[at..]);
            match line.get(at) {
                None => return at,
                Some(b'`') => at = spans.skip(line, at),
                Some(b'(') if self.has_attributes => return at,
                Some(byte) if is_name && Some(*byte) == self.value_mark => return at,
                Some(_) if self.description_mark_length(&line[at..]).is_some() => return at,
                Some(_) => at += 1,
            }
        }
    }
}

/// The parts of a signature, trimmed, with their backticks still on.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Signature<'a> {
    pub name: &'a str,
    /// Empty if the mark stands there with nothing after it.
    pub value: Option<&'a str>,
    /// What stands between the parentheses.
    pub attributes: Option<&'a str>,
    pub is_unclosed: bool,
    pub description: &'a str,
    /// What stands after the attributes without the description's mark.
    pub stray: &'a str,
}

/// The bytes that can end or escape a part of a signature.
static NAME_STOPS: ByteSet = ByteSet::of(b"`(-:");
static VALUE_STOPS: ByteSet = ByteSet::of(b"`(-");
static OLD_STOPS: ByteSet = ByteSet::of(b"`(.=");
static LIST_STOPS: ByteSet = ByteSet::of(b"`\"()[],");
static GROUP_STOPS: ByteSet = ByteSet::of(b"`\"()[]");

impl<'a> Signature<'a> {
    /// Splits a trimmed line. With `italic_names`, a name that is all in italics may hold any delimiter.
    #[inline]
    pub fn read(line: &'a str, grammar: Grammar, italic_names: bool) -> Self {
        let bytes = line.as_bytes();
        let mut spans = CodeSpans::default();

        let mut signature = Self::default();
        let mut at = 0;
        if grammar.has_name {
            at = grammar.part_end(bytes, if italic_names { italic_name_length(bytes) } else { 0 }, true, &mut spans);
            signature.name = line[..at].trim_ascii_end();
        }
        let is_marked =
            grammar.value_mark.is_some() && bytes.get(at).copied() == grammar.value_mark && grammar.has_name;
        if is_marked || !(grammar.has_name || bytes.is_empty() || (grammar.has_attributes && bytes[0] == b'(')) {
            let start = at + usize::from(is_marked);
            at = grammar.part_end(bytes, start, false, &mut spans);
            signature.value = Some(line[start..at].trim_ascii());
        }
        if grammar.has_attributes && bytes.get(at) == Some(&b'(') {
            let close = find_outside_brackets(bytes, at + 1, b')');
            signature.attributes = Some(&line[at + 1..close.unwrap_or(line.len())]);
            signature.is_unclosed = close.is_none();
            at = close.map_or(line.len(), |close| close + 1);
        }
        let rest = line[at..].trim_ascii_start();
        match grammar.description_mark_length(rest.as_bytes()) {
            Some(length) => signature.description = rest[length..].trim_ascii_start(),
            None => signature.stray = rest,
        }
        signature
    }

    /// Each attribute, trimmed. Empty ones are left out.
    pub fn attribute_list(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        split_list(self.attributes.unwrap_or_default())
    }

    /// The value without its backticks.
    pub fn plain_value(&self) -> &'a str {
        strip_code_span(self.value.unwrap_or_default())
    }
}

/// The length of the italics that a signature opens with, if they are its whole name.
fn italic_name_length(line: &[u8]) -> usize {
    let Some(marker @ (b'*' | b'_')) = line.first() else { return 0 };
    let (length, _) = delimited(line);
    let ends_name = matches!(line[length..].trim_ascii_start().first(), None | Some(b':' | b'(' | b'-'));
    // `_id: a_` is more likely a name and a value than a variable name.
    if ends_name && (*marker == b'*' || !line[..length].contains(&b':')) { length } else { 0 }
}

/// The first `wanted` from `at` that is in no brackets, code span or quoted attribute value.
#[inline]
fn find_outside_brackets(text: &[u8], mut at: usize, wanted: u8) -> Option<usize> {
    let mut spans = CodeSpans::default();
    let (stops, mut depth) = (if wanted == b',' { &LIST_STOPS } else { &GROUP_STOPS }, 0usize);
    loop {
        at += stops.find(text.get(at..)?);
        let byte = text.get(at)?;
        at = match byte {
            _ if *byte == wanted && depth == 0 => return Some(at),
            b'`' => spans.skip(text, at),
            b'"' if at > 0 && text[at - 1] == b'=' => quoted_end(text, at),
            b'(' | b'[' => {
                depth += 1;
                at + 1
            }
            b')' | b']' => {
                depth = depth.saturating_sub(1);
                at + 1
            }
            _ => at + 1,
        };
    }
}

fn quoted_end(text: &[u8], open: usize) -> usize {
    let mut at = open + 1;
    while let Some(byte) = text.get(at).filter(|byte| **byte != b'"') {
        at += if *byte == b'\\' { 2 } else { 1 };
    }
    at + 1
}

/// Splits a list of attributes or types at the commas that are in no brackets.
pub(crate) fn split_list(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        (!text.is_empty()).then(|| {
            let comma = find_outside_brackets(text.as_bytes(), 0, b',');
            let part = &text[..comma.unwrap_or(text.len())];
            text = comma.map_or("", |comma| &text[comma + 1..]);
            part.trim_ascii()
        })
    })
    .filter(|part| !part.is_empty())
}

/// Splits a list of values at the commas that are in no code span. The values keep their backticks.
pub(crate) fn split_values(mut text: &str) -> impl Iterator<Item = &str> {
    let mut spans = CodeSpans::default();
    std::iter::from_fn(move || {
        let (bytes, mut at) = (text.as_bytes(), 0);
        while let Some(byte) = bytes.get(at).filter(|byte| **byte != b',') {
            at = if *byte == b'`' { spans.skip(bytes, at) } else { at + 1 };
        }
        let value = text[..at].trim_ascii();
        text = text.get(at + 1..).unwrap_or_default();
        (at < bytes.len() || !value.is_empty()).then_some(value)
    })
}
