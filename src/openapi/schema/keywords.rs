//! What the keywords of JSON Schema 2020-12 that hold no schema may have as their values.

use super::pattern::is_well_formed;
use crate::json::Json;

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
