//! The little that the converter has to know of regular expressions.

use std::iter::Peekable;
use std::str::Chars;

/// A pattern that needs a longer sample, or deeper groups, gets none.
const MAX_SAMPLE_BYTES: usize = 4096;
const MAX_GROUP_DEPTH: usize = 16;

/// What is tried for a class, after the characters that it names.
const COMMON: &str = "a0A-_ .";

/// Whether a regular expression closes its groups and classes, and has something before each `*`, `+` and `?`.
pub(super) fn is_well_formed(pattern: &str) -> bool {
    let (mut bytes, mut depth, mut previous) = (pattern.bytes(), 0usize, b'|');
    let mut is_in_class = false;
    while let Some(mut byte) = bytes.next() {
        match byte {
            b'\\' if bytes.next().is_none() => return false,
            b'\\' => {}
            _ if is_in_class => (is_in_class, byte) = (byte != b']', b']'),
            b'[' => is_in_class = true,
            b'(' => depth += 1,
            b')' if depth == 0 => return false,
            b')' => depth -= 1,
            b'*' | b'+' if matches!(previous, b'|' | b'(' | b'^' | b'*' | b'+' | b'?') => return false,
            b'?' if matches!(previous, b'|' | b'^') => return false,
            _ => {}
        }
        previous = byte;
    }
    depth == 0 && !is_in_class
}

/// A short text that the pattern matches, grown towards `length` characters where the pattern repeats. Nothing for
/// a pattern with lookaround, backreferences or Unicode properties.
pub(super) fn sample(pattern: &str, length: usize) -> Option<String> {
    let with = |spare| Sampler { rest: pattern.chars().peekable(), spare }.alternatives(0);
    let shortest = with(0)?;
    match length.saturating_sub(shortest.chars().count()) {
        0 => Some(shortest),
        spare => with(spare),
    }
}

struct Sampler<'p> {
    rest: Peekable<Chars<'p>>,
    /// How many characters are still wanted beyond the fewest possible.
    spare: usize,
}

/// One character, a range, or what a letter after a backslash stands for.
#[derive(Clone, Copy)]
enum Set {
    Range(char, char),
    Named(char),
}

impl Set {
    fn has(self, c: char) -> bool {
        match self {
            Self::Range(first, last) => (first..=last).contains(&c),
            Self::Named(letter) => {
                let is_in = match letter.to_ascii_lowercase() {
                    'd' => c.is_ascii_digit(),
                    'w' => c.is_ascii_alphanumeric() || c == '_',
                    _ => c.is_whitespace(),
                };
                is_in == letter.is_ascii_lowercase()
            }
        }
    }
}

fn pick(sets: &[Set], is_negated: bool) -> Option<char> {
    let named = sets.iter().filter_map(|set| if let Set::Range(first, _) = set { Some(*first) } else { None });
    named.take(1).chain(COMMON.chars()).find(|c| sets.iter().any(|set| set.has(*c)) != is_negated)
}

impl Sampler<'_> {
    /// Reads to the end of the group, and gives a sample of its first alternative.
    fn alternatives(&mut self, depth: usize) -> Option<String> {
        let (mut text, mut first) = (String::new(), None);
        while let Some(next) = self.rest.next().filter(|next| *next != ')') {
            let atom = match next {
                '|' => {
                    first = first.or(Some((std::mem::take(&mut text), self.spare)));
                    continue;
                }
                '^' | '$' => continue,
                '(' if depth == MAX_GROUP_DEPTH => return None,
                '(' if self.rest.next_if_eq(&'?').is_some() && self.rest.next() != Some(':') => return None,
                '(' => self.alternatives(depth + 1)?,
                '[' => self.class()?.into(),
                '.' => "a".into(),
                other => pick(&[self.set(other)?], false)?.into(),
            };
            let (least, most) = self.quantifier()?;
            let width = atom.chars().count().max(1);
            let added = self.spare.div_ceil(width).min(most.saturating_sub(least));
            self.spare = self.spare.saturating_sub(added * width);
            let count = least.saturating_add(added);
            (atom.len().saturating_mul(count) <= MAX_SAMPLE_BYTES - text.len()).then_some(())?;
            text.push_str(&atom.repeat(count));
        }
        (text, self.spare) = first.unwrap_or((text, self.spare));
        Some(text)
    }

    fn set(&mut self, first: char) -> Option<Set> {
        let only = |c| Some(Set::Range(c, c));
        if first != '\\' {
            return only(first);
        }
        match self.rest.next()? {
            letter @ ('d' | 'D' | 'w' | 'W' | 's' | 'S') => Some(Set::Named(letter)),
            'n' => only('\n'),
            'r' => only('\r'),
            't' => only('\t'),
            other => only(other).filter(|_| !other.is_ascii_alphanumeric()),
        }
    }

    fn class(&mut self) -> Option<char> {
        let (is_negated, mut sets) = (self.rest.next_if_eq(&'^').is_some(), Vec::new());
        while let Some(next) = self.rest.next().filter(|next| *next != ']') {
            let is_range = next == '-' && self.rest.peek() != Some(&']');
            match sets.last_mut() {
                Some(Set::Range(first, last)) if is_range && first == last => {
                    let end = self.rest.next()?;
                    let Set::Range(end, _) = self.set(end)? else { return None };
                    *last = end;
                }
                _ => sets.push(self.set(next)?),
            }
        }
        pick(&sets, is_negated)
    }

    /// How often the last atom may stand, at least and at most.
    fn quantifier(&mut self) -> Option<(usize, usize)> {
        let bounds = match self.rest.next_if(|next| matches!(next, '?' | '*' | '+' | '{')) {
            None => return Some((1, 1)),
            Some('?') => (0, 1),
            Some('*') => (0, usize::MAX),
            Some('+') => (1, usize::MAX),
            Some(_) => {
                let inside: String = self.rest.by_ref().take_while(|c| *c != '}').collect();
                let (least, most) = inside.split_once(',').unwrap_or((&inside, &inside));
                (least.parse().ok()?, if most.is_empty() { usize::MAX } else { most.parse().ok()? })
            }
        };
        self.rest.next_if_eq(&'?');
        Some(bounds)
    }
}
