//! Reads a regular expression.

use std::iter::Peekable;
use std::str::Chars;

const MAX_GROUP_DEPTH: usize = 16;

pub(super) enum Node {
    /// Each a sequence.
    Alternatives(Vec<Vec<Node>>),
    /// One character of the sets or, if negated, of none of them.
    Class(Vec<Set>, bool),
    /// At least and at most so many times.
    Repeat(Box<Node>, usize, usize),
    Start,
    End,
}

/// One character, a range, or what a letter after a backslash stands for.
#[derive(Clone, Copy)]
pub(super) enum Set {
    Range(char, char),
    Named(char),
}

impl Set {
    pub fn has(self, c: char) -> bool {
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

/// Whether a regular expression closes its groups and classes, and has something before each `*`, `+` and `?`.
pub fn is_well_formed(pattern: &str) -> bool {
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

/// Nothing for a pattern with lookaround, backreferences, word boundaries or Unicode escapes.
pub(super) fn read(pattern: &str) -> Option<Node> {
    Reader { rest: pattern.chars().peekable() }.alternatives(0)
}

struct Reader<'p> {
    rest: Peekable<Chars<'p>>,
}

impl Reader<'_> {
    /// Reads to the end of the group.
    fn alternatives(&mut self, depth: usize) -> Option<Node> {
        let (mut alternatives, mut sequence) = (Vec::new(), Vec::new());
        while let Some(next) = self.rest.next().filter(|next| *next != ')') {
            let atom = match next {
                '|' => {
                    alternatives.push(std::mem::take(&mut sequence));
                    continue;
                }
                '^' => Node::Start,
                '$' => Node::End,
                '(' if depth == MAX_GROUP_DEPTH => return None,
                '(' if self.rest.next_if_eq(&'?').is_some() && self.rest.next() != Some(':') => return None,
                '(' => self.alternatives(depth + 1)?,
                '[' => self.class()?,
                '.' => Node::Class(vec![Set::Range('\n', '\n')], true),
                other => Node::Class(vec![self.set(other)?], false),
            };
            sequence.push(match self.quantifier()? {
                (1, 1) => atom,
                (least, most) => Node::Repeat(Box::new(atom), least, most),
            });
        }
        alternatives.push(sequence);
        Some(Node::Alternatives(alternatives))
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

    fn class(&mut self) -> Option<Node> {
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
        Some(Node::Class(sets, is_negated))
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
