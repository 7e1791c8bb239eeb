//! Slips in the URI template of a heading.

use super::{Correction, Surroundings};
use crate::simd::ByteSet;

/// A template without these has none of the slips.
static SLIP_BYTES: ByteSet = ByteSet::of(b" \t:");

#[inline]
pub(in crate::syntax) fn may_have_uri_slip(uri: &str) -> bool {
    SLIP_BYTES.is_in(uri)
}

/// `uri` is a part of the heading's `text`.
#[cold]
pub(in crate::syntax) fn correct_uri<'a>(
    text: &'a str,
    uri: &'a str,
    around: &dyn Surroundings,
) -> Option<Correction<'a>> {
    let mut correction = Correction::of(text);
    spaces(&mut correction, uri);
    colon_variables(&mut correction, uri, around);
    correction.if_changed()
}

/// `/a {?one, two}`. A space in a name or in the path may be a part of it, and stays.
fn spaces(correction: &mut Correction<'_>, uri: &str) {
    let (mut is_in_expression, mut done) = (false, 0);
    for (at, byte) in uri.bytes().enumerate() {
        match byte {
            b'{' | b'}' => is_in_expression = byte == b'{',
            b' ' | b'\t' if at >= done => {
                let (before, after) = (&uri[..at], uri[at..].trim_ascii_start());
                done = uri.len() - after.len();
                let is_gap = if is_in_expression {
                    before.ends_with(['{', ',', '?', '&', '+', '#', '/', ';']) || after.starts_with([',', '}'])
                } else {
                    after.is_empty() || after.starts_with("{?") || after.starts_with("{&")
                };
                if is_gap {
                    correction.replace(&uri[at..done], "");
                }
            }
            _ => {}
        }
    }
}

/// `/a/:id`. One segment that has a parameter shows that all are meant as variables.
fn colon_variables(correction: &mut Correction<'_>, uri: &str, around: &dyn Surroundings) {
    let names: Vec<_> = colon_segments(uri).map(|segment| &segment[1..]).collect();
    if !names.is_empty() && around.has_parameter_among(&names) {
        for segment in colon_segments(uri) {
            correction.replace(&segment[..1], "{");
            correction.insert_after(segment, "}");
        }
    }
}

/// Each `:name` that starts a segment of the path.
pub(in crate::syntax) fn colon_segments(uri: &str) -> impl Iterator<Item = &str> {
    let path = uri.split(['?', '#']).next().unwrap_or_default();
    path.split('/').filter_map(|segment| {
        let name = segment.strip_prefix(':')?;
        let rest = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-');
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        is_name.then(|| &segment[..segment.len() - rest.len()])
    })
}
