//! URI templates, as in RFC 6570 up to level 4.

use smallvec::SmallVec;

use crate::diagnostic::{Problem, Report};
use crate::record::{Kind, Recorder};
use crate::simd::ByteSet;
use crate::source::Loc;
use crate::syntax::Block;

static OPENING: ByteSet = ByteSet::of(b"{");
static CLOSING: ByteSet = ByteSet::of(b"}");
static COMMA: ByteSet = ByteSet::of(b",");
static OPERATORS: ByteSet = ByteSet::of(b"+#./;?&=,!@|");
static NOT_IN_WORD: ByteSet = ByteSet::alphanumeric_and(b"_").complement();
static NOT_IN_PATH: ByteSet = ByteSet::alphanumeric_and(b"_-./").complement();

/// Up to this many variables, searching them in turn is faster than sorting them first.
const FEW: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece<'a> {
    Literal(&'a str),
    /// `{?one,two*}`
    Expression {
        operator: Option<char>,
        variables: &'a str,
        is_closed: bool,
    },
}

/// Splits a template into literal text and expressions.
pub(crate) fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let Some(inside) = rest.strip_prefix('{') else {
            let literal;
            (literal, rest) = OPENING.split(rest);
            return (!literal.is_empty()).then_some(Piece::Literal(literal));
        };
        let (expression, closing) = CLOSING.split(inside);
        rest = closing.get(1..).unwrap_or_default();
        let operator = expression.bytes().next().filter(|first| OPERATORS.has(*first)).map(char::from);
        Some(Piece::Expression {
            operator,
            variables: &expression[usize::from(operator.is_some())..],
            is_closed: !closing.is_empty(),
        })
    })
}

/// A variable's name without its `*` or `:length`, and whether it has the `*`.
pub(crate) fn split_modifier(variable: &str) -> (&str, bool) {
    if let Some(name) = variable.strip_suffix('*') {
        return (name, true);
    }
    let is_length = |digits: &str| digits.len() <= 4 && digits.bytes().all(|byte| byte.is_ascii_digit());
    (variable.split_once(':').filter(|(_, digits)| is_length(digits)).map_or(variable, |(name, _)| name), false)
}

/// The first character that is neither `allowed` nor part of a percent-encoded byte.
fn first_forbidden(text: &str, allowed: impl Fn(char) -> bool) -> Option<char> {
    let is_encoded = |at: usize| matches!(&text.as_bytes()[at..], [b'%', a, b, ..] if a.is_ascii_hexdigit() && b.is_ascii_hexdigit());
    text.char_indices().find(|(at, c)| !allowed(*c) && !is_encoded(*at)).map(|(_, c)| c)
}

fn is_valid_name(name: &str) -> bool {
    let has_forbidden = first_forbidden(name, |c| c.is_ascii_alphanumeric() || c == '_' || c == '.').is_some();
    !(has_forbidden || name.is_empty() || name.starts_with('.') || name.contains(".."))
}

/// Splits the inside of an expression at its commas. Each variable comes with whether it is just a plain word.
fn each_variable(variables: &str) -> impl Iterator<Item = (&str, bool)> {
    let mut rest = Some(variables);
    std::iter::from_fn(move || {
        let text = rest?;
        let (word, after) = NOT_IN_WORD.split(text);
        let (variable, after) =
            if after.is_empty() || after.starts_with(',') { (word, after) } else { COMMA.split(text) };
        rest = after.get(1..);
        Some((variable, !word.is_empty() && word.len() == variable.len()))
    })
}

/// The name of a variable, if it is a valid one.
fn valid_name((variable, is_word): (&str, bool)) -> Option<&str> {
    if is_word { Some(variable) } else { Some(split_modifier(variable).0).filter(|name| is_valid_name(name)) }
}

/// Marks a template in a heading, and its variables.
pub(super) fn record<'a>(recorder: &Recorder<'a>, heading: &Block, uri: &'a str) {
    recorder.word(Kind::Uri, heading, uri);
    for piece in pieces(uri) {
        match piece {
            Piece::Literal(text) => recorder.word(Kind::UriText, heading, text),
            Piece::Expression { variables, .. } => {
                for (variable, _) in each_variable(variables) {
                    let name = split_modifier(variable).0;
                    recorder.reference(Kind::UriVariable, heading, name, name);
                }
            }
        }
    }
}

pub(super) fn check(uri: &str, loc: Loc, report: &Report<'_>) {
    for piece in pieces(uri) {
        match piece {
            Piece::Literal(text) => {
                let is_allowed = |c| matches!(c, '!' | '#' | '$' | '&' | '('..=';' | '=' | '?'..='Z' | '_' | 'a'..='z' | '~' | '\u{a0}'..);
                if let Some(found) = first_forbidden(NOT_IN_PATH.split(text).1, is_allowed) {
                    report.add(loc, Problem::CharacterInUri(found, u32::from(found)));
                }
            }
            Piece::Expression { operator, variables, is_closed } => {
                if let Some(reserved) = operator.filter(|operator| matches!(operator, '=' | ',' | '!' | '@' | '|')) {
                    report.add(loc, Problem::ReservedOperator(reserved));
                }
                for (variable, _) in each_variable(variables).filter(|variable| valid_name(*variable).is_none()) {
                    report.add(loc, Problem::InvalidVariable(variable));
                }
                if !is_closed {
                    report.add(loc, Problem::UnclosedExpression);
                }
            }
        }
    }
}

/// The variables of a template, found when first asked for.
pub(super) struct Variables<'a> {
    pub uri: &'a str,
    names: SmallVec<[&'a str; FEW]>,
    is_read: bool,
}

impl<'a> Variables<'a> {
    pub fn new(uri: &'a str) -> Self {
        Self { uri, names: SmallVec::new(), is_read: false }
    }

    pub fn has(&mut self, name: &str) -> bool {
        if !std::mem::replace(&mut self.is_read, true) {
            for piece in pieces(self.uri) {
                if let Piece::Expression { variables, .. } = piece {
                    for (variable, is_word) in each_variable(variables) {
                        self.names.push(if is_word { variable } else { split_modifier(variable).0 });
                    }
                }
            }
            if self.names.len() > FEW {
                self.names.sort_unstable();
            }
        }
        if self.names.len() > FEW { self.names.binary_search(&name).is_ok() } else { self.names.contains(&name) }
    }
}

/// The variables of a template that has only the operators `?` and `&`, and only the modifier `*`.
pub(super) fn simple_variables(uri: &str) -> Option<SmallVec<[&str; 16]>> {
    let mut names = SmallVec::new();
    for piece in pieces(uri) {
        let Piece::Expression { operator, variables, is_closed: true } = piece else { continue };
        for (variable, is_word) in each_variable(variables) {
            let name = variable.strip_prefix(['?', '&']).unwrap_or(variable);
            let name = name.strip_suffix('*').unwrap_or(name);
            let has_forbidden =
                !is_word && first_forbidden(name, |c| c.is_ascii_alphanumeric() || "_~.-".contains(c)).is_some();
            if name.is_empty()
                || has_forbidden
                || operator.is_some_and(|operator| !matches!(operator, '?' | '&' | '|' | '.'))
            {
                return None;
            }
            names.push(name);
        }
    }
    Some(names)
}
