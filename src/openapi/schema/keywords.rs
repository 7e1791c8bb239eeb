//! The keywords of JSON Schema 2020-12: what they may hold, and the combinations that every kind of schema needs.

use bumpalo::Bump;
use smallvec::SmallVec;

use super::{Keywords, get};
use crate::json::{Field, Json};
use crate::openapi::groups::{distinct, distinct_values};
use crate::types::pattern::is_well_formed;
use crate::types::type_name;

pub(super) const FILE: [Field<'static>; 2] =
    [("type", Json::String("string")), ("contentEncoding", Json::String("base64"))];

pub(super) const TYPE_NAMES: [&str; 7] = ["null", "boolean", "integer", "number", "string", "array", "object"];

/// Nothing for a keyword that is not one of them.
pub(super) fn has_valid_value(keyword: &str, value: Json<'_>) -> Option<bool> {
    let number = if let Json::Number(digits) = value { digits.parse::<f64>().ok() } else { None };
    Some(match keyword {
        "title" | "description" | "$comment" | "format" | "contentEncoding" | "contentMediaType" => {
            matches!(value, Json::String(_))
        }
        "pattern" => matches!(value, Json::String(pattern) if is_well_formed(pattern)),
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" => number.is_some(),
        "multipleOf" => number.is_some_and(|number| number > 0.0),
        "minLength" | "maxLength" | "minItems" | "maxItems" | "minProperties" | "maxProperties" | "minContains"
        | "maxContains" => number.is_some_and(|number| number >= 0.0 && number.fract() == 0.0),
        "uniqueItems" | "readOnly" | "writeOnly" | "deprecated" => matches!(value, Json::Bool(_)),
        "enum" | "examples" => matches!(value, Json::Array(_)),
        "const" => true,
        _ => return None,
    })
}

pub(super) fn add_description<'a>(keywords: &mut Keywords<'a>, texts: [&'a str; 2], bump: &'a Bump) {
    let text = match texts.map(str::trim_ascii_end) {
        ["", ""] => return,
        [only, ""] | ["", only] => only,
        [first, second] if first == second => first,
        [first, second] => bumpalo::format!(in bump, "{}\n\n{}", first, second).into_bump_str(),
    };
    keywords.push(("description", Json::String(text)));
}

pub(super) fn allow_null<'a>(bump: &'a Bump, keywords: &mut Keywords<'a>) {
    let null = Json::String("null");
    let is_composed = |(keyword, _): &(&str, _)| matches!(*keyword, "$ref" | "allOf" | "anyOf" | "oneOf");
    if keywords.iter().any(is_composed) {
        let alternatives = [Json::object(bump, keywords), Json::object(bump, &[("type", null)])];
        *keywords = Keywords::from_slice(&[("anyOf", Json::array(bump, &alternatives))]);
        return;
    }
    let with = |all: &[Json<'a>], added| Json::array(bump, &distinct(all.iter().copied().chain([added])));
    for (keyword, value) in keywords {
        (*keyword, *value) = match (*keyword, *value) {
            ("type", Json::Array(names)) => ("type", with(names.items, null)),
            ("type", name) => ("type", with(&[name], null)),
            ("const", only) => ("enum", with(&[only], Json::Null)),
            ("enum", all) => ("enum", with(all.items(), Json::Null)),
            other => other,
        };
    }
}

/// The schema that admits what any of the alternatives does.
pub(in crate::openapi) fn any_of<'a>(bump: &'a Bump, alternatives: impl IntoIterator<Item = Json<'a>>) -> Json<'a> {
    match &distinct_values(alternatives)[..] {
        [] => Json::EMPTY_OBJECT,
        [only] => *only,
        all => Json::object(bump, &[("anyOf", Json::array(bump, all))]),
    }
}

/// `enum` for values that are all different, each with its description.
pub(super) fn add_members<'a>(
    bump: &'a Bump,
    keywords: &mut Keywords<'a>,
    members: impl Iterator<Item = (Json<'a>, &'a str)> + Clone,
) {
    let values: SmallVec<[_; 8]> = members.clone().map(|(value, _)| value).collect();
    let Some(first) = values.first() else { return };
    if get(keywords, "type").is_none() && values.iter().all(|value| type_name(*value) == type_name(*first)) {
        keywords.push(("type", Json::String(type_name(*first))));
    }
    keywords.push(("enum", Json::array(bump, &values)));
    if members.clone().any(|(_, description)| !description.is_empty()) {
        let descriptions: Vec<_> = members.map(|(_, text)| Json::String(text.trim_ascii_end())).collect();
        keywords.push(("x-enum-descriptions", Json::array(bump, &descriptions)));
    }
}
