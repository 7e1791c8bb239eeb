//! URI templates, as in RFC 6570 up to level 4.

use smallvec::SmallVec;

use crate::diagnostic::{Quoted, Report, report};
use crate::source::Loc;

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
            (literal, rest) = rest.split_at(rest.find('{').unwrap_or(rest.len()));
            return (!literal.is_empty()).then_some(Piece::Literal(literal));
        };
        let closed = inside.split_once('}');
        let expression;
        (expression, rest) = closed.unwrap_or((inside, ""));
        let operator = expression.chars().next().filter(|first| "+#./;?&=,!@|".contains(*first));
        Some(Piece::Expression {
            operator,
            variables: &expression[usize::from(operator.is_some())..],
            is_closed: closed.is_some(),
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

pub(super) fn check(uri: &str, loc: Loc, report: &mut Report<'_>) {
    for piece in pieces(uri) {
        match piece {
            Piece::Literal(text) => {
                let is_allowed = |c| matches!(c, '!' | '#' | '$' | '&' | '('..=';' | '=' | '?'..='Z' | '_' | 'a'..='z' | '~' | '\u{a0}'..);
                if let Some(found) = first_forbidden(text, is_allowed) {
                    report!(
                        report,
                        InvalidUri,
                        loc,
                        "a URI cannot have {found:?} as it is; write %{:02X}",
                        u32::from(found)
                    );
                }
            }
            Piece::Expression { operator, variables, is_closed } => {
                if let Some(reserved) = operator.filter(|operator| "=,!@|".contains(*operator)) {
                    report!(
                        report,
                        InvalidUri,
                        loc,
                        "'{reserved}' is no operator of URI templates; use one of + # . / ; ? &"
                    );
                }
                for variable in variables.split(',').filter(|variable| !is_valid_name(split_modifier(variable).0)) {
                    report!(
                        report,
                        InvalidUri,
                        loc,
                        "{} is no name for a URI variable; use letters, digits, '_', single dots and percent-encoding",
                        Quoted(variable)
                    );
                }
                if !is_closed {
                    report!(report, InvalidUri, loc, "a '{{' in the URI template is never closed; add the '}}'");
                }
            }
        }
    }
}

/// The valid variables of a template, found when first asked for.
pub(super) struct Variables<'a> {
    pub uri: &'a str,
    sorted: Option<SmallVec<[&'a str; 32]>>,
}

impl<'a> Variables<'a> {
    pub fn new(uri: &'a str) -> Self {
        Self { uri, sorted: None }
    }

    pub fn has(&mut self, name: &str) -> bool {
        // Most names differ in length, which is quicker to compare than their text.
        let order = |one: &str, other: &str| one.len().cmp(&other.len()).then_with(|| one.cmp(other));
        let sorted = self.sorted.get_or_insert_with(|| {
            let mut names = SmallVec::new();
            for piece in pieces(self.uri) {
                if let Piece::Expression { variables, .. } = piece {
                    names.extend(
                        variables
                            .split(',')
                            .map(|variable| split_modifier(variable).0)
                            .filter(|name| is_valid_name(name)),
                    );
                }
            }
            names.sort_unstable_by(|one: &&str, other: &&str| order(one, other));
            names
        });
        sorted.binary_search_by(|variable| order(variable, name)).is_ok()
    }
}

/// The variables of a template that has only the operators `?` and `&`, and only the modifier `*`.
pub(super) fn simple_variables(uri: &str) -> Option<SmallVec<[&str; 16]>> {
    let mut names = SmallVec::new();
    for piece in pieces(uri) {
        let Piece::Expression { operator, variables, is_closed: true } = piece else { continue };
        for variable in variables.split(',') {
            let name = variable.strip_prefix(['?', '&']).unwrap_or(variable);
            let name = name.strip_suffix('*').unwrap_or(name);
            let has_forbidden = first_forbidden(name, |c| c.is_ascii_alphanumeric() || "_~.-".contains(c)).is_some();
            if name.is_empty() || has_forbidden || operator.is_some_and(|operator| !"?&|.".contains(operator)) {
                return None;
            }
            names.push(name);
        }
    }
    Some(names)
}
