//! The signatures that most members and parameters have: `name: value (type, required) - description`.
//!
//! A line counts as plain only if each part is simply cut out of it, and there is nothing to warn of. All others are
//! left to [`Signature`](super::signature::Signature).

use crate::simd::ByteSet;

static NAME_ENDS: ByteSet = ByteSet::alphanumeric_and(b"_.%").complement();
static CODE_NAME_ENDS: ByteSet = ByteSet::alphanumeric_and(b"_.%-").complement();
static VALUE_ENDS: ByteSet = ByteSet::of(b"`\\(-,");
static CODE_VALUE_ENDS: ByteSet = ByteSet::of(b"`\\");
static TYPE_ENDS: ByteSet = ByteSet::of(b"`\\()[],=\"");
static BACKSLASH: ByteSet = ByteSet::of(b"\\");

/// The parts that are missing are empty.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PlainSignature<'a> {
    /// Without backticks, as is the value.
    pub name: &'a str,
    pub value: &'a str,
    /// The other attribute, with its backticks still on. It need not be a type.
    pub type_text: &'a str,
    /// `required`, `optional` or `nullable`.
    pub flag: &'a str,
    pub description: &'a str,
}

impl<'a> PlainSignature<'a> {
    /// Splits a trimmed line, if it is plain.
    #[inline(always)]
    pub fn read(mut rest: &'a str, has_name: bool) -> Option<Self> {
        let mut signature = Self::default();
        if has_name {
            (signature.name, rest) = part(rest, &NAME_ENDS, &CODE_NAME_ENDS)?;
            // In `a-b`, a parameter's name would go on, and a property's description would start.
            rest = if rest.starts_with('-') { return None } else { rest.trim_ascii_start() };
        }
        if let Some(value) =
            if has_name { rest.strip_prefix(':') } else { Some(rest).filter(|rest| !rest.starts_with('(')) }
        {
            (signature.value, rest) = part(value.trim_ascii_start(), &VALUE_ENDS, &CODE_VALUE_ENDS)?;
            rest = rest.trim_ascii_start();
        }
        if let Some(attributes) = rest.strip_prefix('(') {
            rest = signature.attribute(attributes)?;
            if let Some(second) = rest.strip_prefix(',') {
                rest = signature.attribute(second.trim_ascii_start())?;
            }
            rest = rest.strip_prefix(')')?.trim_ascii_start();
        }
        if !rest.is_empty() {
            signature.description = rest.strip_prefix('-').filter(|text| !BACKSLASH.is_in(text))?.trim_ascii_start();
        }
        Some(signature)
    }

    /// Takes the attribute that `text` starts with, and returns what follows it.
    #[inline(always)]
    fn attribute(&mut self, text: &'a str) -> Option<&'a str> {
        if let Some(([word @ .., b',' | b')'], _)) = text.as_bytes().split_first_chunk::<9>()
            && ((word == b"required") | (word == b"optional") | (word == b"nullable"))
        {
            let (flag, rest) = text.split_at(word.len());
            return std::mem::replace(&mut self.flag, flag).is_empty().then_some(rest);
        }
        let rest = part(text, &TYPE_ENDS, &TYPE_ENDS)?.1;
        let type_text = text[..text.len() - rest.len()].trim_ascii_end();
        std::mem::replace(&mut self.type_text, type_text).is_empty().then_some(rest)
    }
}

/// The code span that `text` starts with, or else the text up to one of `ends`, and what follows.
#[inline(always)]
fn part<'a>(text: &'a str, ends: &ByteSet, ends_in_code: &ByteSet) -> Option<(&'a str, &'a str)> {
    match text.as_bytes() {
        [b'`', b'!'..=0xFF, ..] => {
            let (inside, rest) = ends_in_code.split(&text[1..]);
            let is_trimmed = inside.as_bytes().last().is_some_and(|last| *last > b' ');
            Some((inside, rest.strip_prefix('`').filter(|_| is_trimmed)?))
        }
        [] | [b'*' | b'_' | 0..=b' ', ..] => None,
        _ => Some(ends.split(text))
            .filter(|(part, _)| !part.is_empty())
            .map(|(part, rest)| (part.trim_ascii_end(), rest)),
    }
}

#[cfg(test)]
mod tests {
    use super::PlainSignature;
    use crate::scan::inline::strip_code_span;
    use crate::syntax::signature::{Grammar, Signature};

    #[test]
    fn the_parts_are_those_of_the_general_reader() {
        let pieces = ["", "a", "`", "`b-c`", ":", " ", "-", "(", ")", ",", "required", "(é)", "*"];
        let mut plain_lines = 0;
        for number in 0..pieces.len().pow(5) {
            let line: String = (0..5).map(|place| pieces[number / pieces.len().pow(place) % pieces.len()]).collect();
            for grammar in [Grammar::PROPERTY, Grammar::ITEM] {
                let Some(plain) = PlainSignature::read(line.trim_ascii(), grammar.has_name) else { continue };
                let general = Signature::read(line.trim_ascii(), grammar, true);
                let mut attributes: Vec<_> = general.attribute_list().collect();
                attributes.resize(attributes.len().max(2), "");
                assert!(
                    attributes == [plain.type_text, plain.flag] || attributes == [plain.flag, plain.type_text],
                    "{line}"
                );
                assert_eq!(
                    [plain.name, plain.value, plain.description, ""],
                    [strip_code_span(general.name), general.plain_value(), general.description, general.stray],
                    "{line}"
                );
                plain_lines += 1;
            }
        }
        assert!(plain_lines > 10_000);
    }
}
