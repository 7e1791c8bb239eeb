//! From the text of a sample to its value, by JavaScript's rules for numbers.

use bumpalo::Bump;

use super::BaseType;
use crate::json::Json;
use crate::scan::inline::strip_code_span;

/// The number that JavaScript reads in `text`, as it would print it.
pub(crate) fn js_number<'a>(bump: &'a Bump, text: &'a str) -> Option<Json<'a>> {
    let text = text.trim();
    if matches!(text.as_bytes(), [b'0'] | [b'1'..=b'9', ..])
        && text.len() < 16
        && text.bytes().all(|byte| byte.is_ascii_digit())
    {
        return Some(Json::Number(text));
    }
    let in_radix = |radix| u128::from_str_radix(&text[2..], radix).ok().map(|number| number as f64);
    let number = match text.as_bytes() {
        [] => 0.0,
        [b'0', b'x' | b'X', ..] => in_radix(16)?,
        [b'0', b'o' | b'O', ..] => in_radix(8)?,
        [b'0', b'b' | b'B', ..] => in_radix(2)?,
        [.., b'0'..=b'9' | b'.'] => text.parse().ok()?,
        _ => return (text.trim_start_matches(['+', '-']) == "Infinity").then_some(Json::Null),
    };
    let printed = match number.abs() {
        0.0 => "0".to_owned(),
        f64::INFINITY => return Some(Json::Null),
        1e21.. => format!("{number:e}").replace('e', "e+"),
        ..1e-6 => format!("{number:e}"),
        _ => number.to_string(),
    };
    Some(Json::Number(bump.alloc_str(&printed)))
}

/// `text` as a value of type `base`, if it is one.
pub(super) fn convert<'a>(bump: &'a Bump, base: BaseType, text: &'a str) -> Option<Json<'a>> {
    match base {
        BaseType::Number => js_number(bump, text),
        BaseType::Boolean => text.parse().ok().map(Json::Bool),
        _ => Some(Json::String(text)),
    }
}

/// The value that stands for a type where there is no sample.
pub(crate) fn placeholder(base: BaseType) -> Json<'static> {
    match base {
        BaseType::Boolean => Json::Bool(true),
        BaseType::Number => Json::Number("1"),
        BaseType::Object => Json::EMPTY_OBJECT,
        _ => Json::String("hello"),
    }
}

/// Splits a list of samples. A code span is a sample of its own even with no comma around it.
pub(super) fn split_samples(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let bytes = rest.as_bytes();
        let span_at = |at: usize| {
            let open = at + usize::from(bytes[at] == b',');
            let open = open + usize::from(bytes.get(open).is_some_and(u8::is_ascii_whitespace));
            let inside = bytes.get(open..)?.strip_prefix(b"`")?.get(1..)?;
            Some((open, open + 3 + memchr::memchr(b'`', inside)?))
        };
        let is_comma = |at: usize| bytes[at] == b',' && bytes.get(at + 1).is_some_and(|next| *next != b'`');
        let (sample, used) = match (0..bytes.len()).find(|at| span_at(*at).is_some() || is_comma(*at)) {
            None => (rest, rest.len()),
            Some(0) => span_at(0).map_or(("", 1), |(open, end)| (&rest[open..end], end)),
            Some(at) => (&rest[..at], at),
        };
        rest = &rest[used..];
        (used > 0).then_some(sample)
    })
    .filter(|sample| !sample.is_empty())
    .map(|sample| strip_code_span(sample.trim_ascii()))
}
