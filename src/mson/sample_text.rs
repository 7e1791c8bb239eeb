//! From the text of a sample to its value, by JavaScript's rules for numbers.

use bumpalo::Bump;

use crate::json::Json;
use crate::model::BaseType;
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

/// Splits a list of samples at its commas. A code span is a sample of its own even with no comma around it.
pub(super) fn split_samples(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        while !rest.is_empty() {
            if let Some((span, after)) = leading_code_span(rest.as_bytes()) {
                let sample = &rest[span..after];
                rest = &rest[after..];
                return Some(strip_code_span(sample));
            }
            let (sample, after) = rest.split_at(plain_length(rest.as_bytes()));
            if !sample.is_empty() {
                rest = after;
                return Some(strip_code_span(sample.trim_ascii()));
            }
            rest = &rest[1..];
        }
        None
    })
}

/// The start and the end of a code span that has at most a comma and a blank before it.
fn leading_code_span(bytes: &[u8]) -> Option<(usize, usize)> {
    let mut start = usize::from(bytes.first() == Some(&b','));
    start += usize::from(bytes.get(start)?.is_ascii_whitespace());
    // The first character inside may be a backtick.
    let [b'`', _, inside @ ..] = &bytes[start..] else { return None };
    Some((start, start + 3 + memchr::memchr(b'`', inside)?))
}

/// The length of the text before the next code span or comma. A comma at the end, or before a lone backtick, is text.
fn plain_length(bytes: &[u8]) -> usize {
    let ends_text =
        |rest: &[u8]| matches!(rest, [b',', next, ..] if *next != b'`') || leading_code_span(rest).is_some();
    (0..bytes.len()).find(|at| ends_text(&bytes[*at..])).unwrap_or(bytes.len())
}
