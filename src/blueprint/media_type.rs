//! Media types, as `Content-Type` gives them.

use std::borrow::Cow;

use crate::diagnostic::is_within_edits;
use crate::simd::ByteSet;

/// The bytes that end a token of HTTP.
pub(super) static NOT_IN_TOKEN: ByteSet = ByteSet::alphanumeric_and(b"!#$%&'*+-.^_`|~").complement();

/// `type/subtype` and what follows it.
fn split_essence(text: &str) -> Option<(&str, &str)> {
    let (kind, rest) = NOT_IN_TOKEN.split(text);
    let (subtype, rest) = NOT_IN_TOKEN.split(rest.strip_prefix('/')?);
    (!kind.is_empty() && !subtype.is_empty()).then(|| text.split_at(text.len() - rest.len()))
}

/// `application/json`, or an `application` type that ends in `+json`.
pub(crate) fn is_json(text: &str) -> bool {
    text == "application/json"
        || split_essence(text).and_then(|(essence, _)| essence.split_once('/')).is_some_and(|(kind, subtype)| {
            kind.eq_ignore_ascii_case("application")
                && subtype.rsplit('+').next().is_some_and(|syntax| syntax.eq_ignore_ascii_case("json"))
        })
}

const COMMON: [&str; 11] = [
    "application/json",
    "application/hal+json",
    "application/problem+json",
    "application/vnd.api+json",
    "application/xml",
    "application/octet-stream",
    "application/x-www-form-urlencoded",
    "multipart/form-data",
    "text/plain",
    "text/html",
    "text/xml",
];

/// Subtypes in use that are one letter from a common one.
const NEIGHBOURS: &str = "bson cson eson gson hjson ijson json5 jsonc jsonl jsonp ldjson mson rjson xjson hal-json shtml xhtml mhtml rhtml phtml htm";

/// The type without its parameters and the common type that it is, if it is a slip of one.
pub(super) fn meant_media_type(text: &str) -> Option<(&str, &'static str)> {
    let written = text.split(';').next()?.trim_ascii();
    let subtype = written.split_once('/').map_or("", |(_, subtype)| subtype);
    if COMMON.iter().any(|common| common.eq_ignore_ascii_case(written)) {
        return None;
    }
    let is_meant = |common: &&str| {
        let common_subtype = common.split_once('/').map_or("", |(_, subtype)| subtype);
        let edits = match common_subtype.len() {
            _ if subtype.eq_ignore_ascii_case(common_subtype) => 2,
            // Too many formats have a name that is nearly `xml`, or nearly that of another in JSON.
            _ if common_subtype == "xml" || (common_subtype.contains('+') && subtype.ends_with("+json")) => 0,
            0..12 => 1,
            _ => 2,
        };
        is_within_edits(written, common, edits)
    };
    let meant = COMMON.into_iter().find(is_meant)?;
    (!NEIGHBOURS.split(' ').any(|known| known.eq_ignore_ascii_case(subtype))).then_some((written, meant))
}

/// The type with `; ` before each parameter, up to the first thing that is malformed. Empty if it is no media type.
pub(crate) fn normalized(text: &str) -> Cow<'_, str> {
    if text == "application/json" {
        return Cow::Borrowed(text);
    }
    let Some((essence, mut rest)) = split_essence(text) else { return Cow::Borrowed("") };
    let mut normal = Cow::Borrowed(essence);
    while let Some((name, value, after)) = next_parameter(rest) {
        let pieces = ["; ", name, "=", value];
        let written =
            pieces.iter().try_fold(&text[normal.len().min(text.len())..], |text, piece| text.strip_prefix(piece));
        match (&normal, written) {
            (Cow::Borrowed(_), Some(left)) => normal = Cow::Borrowed(&text[..text.len() - left.len()]),
            _ => normal.to_mut().extend(pieces),
        }
        rest = after;
    }
    normal
}

/// `; name=value`, with quotes around the value only if it needs them, and what follows.
fn next_parameter(text: &str) -> Option<(&str, &str, &str)> {
    let (name, rest) = NOT_IN_TOKEN.split(text.trim_ascii_start().strip_prefix(';')?.trim_ascii_start());
    let rest = rest.strip_prefix('=').filter(|_| !name.is_empty())?;
    let Some(quoted) = rest.strip_prefix('"') else {
        let (value, after) = NOT_IN_TOKEN.split(rest);
        // Drafter holds a value to the rule for the names of media types. The header keeps all of it anyway.
        return value.starts_with(|first: char| first.is_ascii_alphanumeric()).then_some((name, value, after));
    };
    let (inside, after) = quoted.split_once('"')?;
    Some((
        name,
        if NOT_IN_TOKEN.split(inside).1.is_empty() && !inside.is_empty() { inside } else { &rest[..inside.len() + 2] },
        after,
    ))
}
