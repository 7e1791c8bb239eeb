//! Validation attributes: `pattern="…"`, `minimum="1"` and the like.

use super::{MsonParser, js_number};
use crate::arena::ArenaString;
use crate::diagnostic::{Problem, Word};
use crate::json::{Json, is_number};
use crate::model::{Attribute, Constraint};
use crate::simd::ByteSet;
use crate::source::Loc;

static EQUALS: ByteSet = ByteSet::of(b"=");

/// A repeated attribute is looked for among this many earlier ones, which keeps a huge list linear.
const REPEAT_WINDOW: usize = 16;

/// Splits `name=value`, if the name is that of a constraint.
pub(super) fn split_constraint(text: &str) -> Option<(Constraint, &str)> {
    let (name, rest) = EQUALS.split(text);
    let value = rest.strip_prefix('=')?.trim_ascii_start();
    Some((Constraint::from_name(name.trim_ascii_end())?, value))
}

fn last_value<'a>(attributes: &[Attribute<'a>], wanted: Constraint) -> Option<&'a str> {
    attributes.iter().rev().take(REPEAT_WINDOW).find_map(|attribute| match attribute {
        Attribute::Constraint(constraint, value) if *constraint == wanted => value.scalar_text(),
        _ => None,
    })
}

/// Whether a length, with the other one among the `earlier` attributes, leaves no length to have.
fn is_empty_range(constraint: Constraint, text: &str, earlier: &[Attribute<'_>]) -> bool {
    let (least, most) = match constraint {
        Constraint::MinLength => (Some(text), last_value(earlier, Constraint::MaxLength)),
        Constraint::MaxLength => (last_value(earlier, Constraint::MinLength), Some(text)),
        _ => return false,
    };
    let number = |text: Option<&str>| text.and_then(|text| text.parse::<f64>().ok()).unwrap_or(0.0);
    let (least, most) = (number(least), number(most));
    least != 0.0 && most != 0.0 && (least < 0.0 || most < least)
}

impl<'a> MsonParser<'a> {
    #[cold]
    pub(super) fn constraint_value(
        &self,
        constraint: Constraint,
        text: &'a str,
        earlier: &[Attribute<'a>],
        loc: Loc,
    ) -> Option<Json<'a>> {
        let text = self.unquote(text);
        let name = constraint.element_name();
        let is_length = matches!(constraint, Constraint::MinLength | Constraint::MaxLength);
        if !is_length && last_value(earlier, constraint).is_some() {
            self.report.add(loc, Problem::RepeatedAttribute(name));
        }
        if matches!(constraint, Constraint::Pattern | Constraint::Format) {
            return Some(Json::String(text));
        }
        if self.rules.checks_limits {
            let number = js_number(self.bump, text);
            if number.is_none() || is_empty_range(constraint, text, earlier) {
                self.report.add_unless_tolerant(loc, Problem::ConstraintRefused(text, Word(name)));
            }
            return Some(number.unwrap_or(Json::String(text)));
        }
        if is_number(text) && (!is_length || text.bytes().all(|byte| byte.is_ascii_digit())) {
            return Some(Json::Number(text));
        }
        self.report.add(loc, Problem::ConstraintIgnored(text, Word(name)));
        None
    }

    /// The text in a pair of quotes, in which two backslashes stand for one.
    ///
    /// A single backslash escapes a quote, and otherwise stays. In a strict signature, the backslashes pair up over the
    /// whole value, whatever stands between them.
    fn unquote(&self, text: &'a str) -> &'a str {
        let Some(inside) = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else { return text };
        if !inside.contains('\\') {
            return inside;
        }
        let mut plain = ArenaString::with_capacity_in(inside.len(), self.bump);
        if self.rules.paired_backslashes {
            for (index, piece) in inside.split('\\').enumerate() {
                let follows_pair = index > 0 && index % 2 == 0;
                plain.extend([if follows_pair { "\\" } else { "" }, piece]);
            }
        } else {
            for (index, piece) in inside.split("\\\\").enumerate() {
                plain.extend([if index > 0 { "\\" } else { "" }, &piece.replace("\\\"", "\"")]);
            }
        }
        plain.into_bump_str()
    }
}
