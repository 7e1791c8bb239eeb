//! Whether a default fits a schema that does not come from MSON: a parameter's, or one that an author wrote. Formats,
//! and patterns that cannot be read, are taken on trust.

use super::Schemas;
use crate::json::{Json, is_same_unordered};
use crate::openapi::groups::distinct_values;
use crate::types::{number, pattern, type_name};

fn is_equal(one: Json<'_>, other: Json<'_>) -> bool {
    const FEW_FIELDS: u32 = 64;
    match (number(one), number(other)) {
        (Some(one), Some(other)) => one == other,
        _ if one.size().line_breaks <= FEW_FIELDS => is_same_unordered(one, other),
        _ => one == other,
    }
}

fn has_type(value: Json<'_>, name: Json<'_>) -> bool {
    name == Json::String(type_name(value))
        || (name == Json::String("integer") && number(value).is_some_and(|number| number.fract() == 0.0))
}

/// For the keywords that hold no schema.
fn keeps_to(keyword: &str, rule: Json<'_>, value: Json<'_>) -> bool {
    let measure = match (keyword, value) {
        ("type", _) => return has_type(value, rule) || rule.items().iter().any(|name| has_type(value, *name)),
        ("const", _) => return is_equal(rule, value),
        ("enum", _) => return rule.items().iter().any(|member| is_equal(*member, value)),
        // Schema editors give every string an empty default, which hardly any format allows.
        ("format", Json::String(text)) => return !text.is_empty(),
        ("pattern", Json::String(text)) => {
            return rule.scalar_text().and_then(|own| pattern::matches(own, text)).unwrap_or(!text.is_empty());
        }
        ("required", Json::Object(_)) => {
            return rule.items().iter().all(|name| name.scalar_text().is_some_and(|name| value.get(name).is_some()));
        }
        ("uniqueItems", Json::Array(array)) => {
            return rule == Json::Bool(false)
                || distinct_values(array.items.iter().copied()).len() == array.items.len();
        }
        ("minLength" | "maxLength", Json::String(text)) => Some(text.chars().count() as f64),
        ("minItems" | "maxItems", Json::Array(array)) => Some(array.items.len() as f64),
        ("minProperties" | "maxProperties", Json::Object(object)) => Some(object.items.len() as f64),
        ("minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf", _) => number(value),
        _ => None,
    };
    measure.zip(number(rule)).is_none_or(|(measure, limit)| match keyword {
        "exclusiveMinimum" => measure > limit,
        "exclusiveMaximum" => measure < limit,
        "multipleOf" => (measure / limit).fract() == 0.0,
        _ if keyword.starts_with("min") => measure >= limit,
        _ => measure <= limit,
    })
}

impl<'a> Schemas<'a> {
    /// Nothing past a limit, inside a component that is being built, and for keywords that are not checked.
    pub(super) fn verdict(&mut self, schema: Json<'a>, value: Json<'_>) -> Option<bool> {
        if !self.spend(1 + schema.fields().len() / 16) || self.depth > self.max_depth {
            return None;
        }
        self.depth += 1;
        let verdict = match schema {
            Json::Bool(verdict) => Some(verdict),
            _ => self.all(schema.fields(), |schemas, (keyword, rule)| {
                schemas.keyword_verdict(schema, keyword, *rule, value)
            }),
        };
        self.depth -= 1;
        verdict
    }

    fn all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut verdict: impl FnMut(&mut Self, T) -> Option<bool>,
    ) -> Option<bool> {
        items.into_iter().map(|item| verdict(self, item)).find(|verdict| *verdict != Some(true)).unwrap_or(Some(true))
    }

    fn keyword_verdict(&mut self, schema: Json<'a>, keyword: &str, rule: Json<'a>, value: Json<'_>) -> Option<bool> {
        // Searching a list is much cheaper than a step of building.
        let declared = if keyword == "additionalProperties" { schema.get("properties") } else { None };
        let searched = rule.items().len() + declared.unwrap_or(rule).fields().len();
        if !self.spend(searched.saturating_mul(1 + value.fields().len()) / 64) {
            return None;
        }
        match keyword {
            "$ref" => self.target(rule).and_then(|target| self.verdict(target, value)),
            "allOf" => self.all(rule.items(), |schemas, part| schemas.verdict(*part, value)),
            "anyOf" | "oneOf" => {
                let mut count = 0;
                for alternative in rule.items() {
                    count += usize::from(self.verdict(*alternative, value)?);
                    if count == 1 && keyword == "anyOf" {
                        break;
                    }
                }
                Some(count == 1)
            }
            "not" => self.verdict(rule, value).map(|fits| !fits),
            "prefixItems" => {
                self.all(rule.items().iter().zip(value.items()), |schemas, (own, item)| schemas.verdict(*own, *item))
            }
            "items" => {
                let rest = value.items().iter().skip(schema.get("prefixItems").map_or(0, |all| all.items().len()));
                self.all(rest, |schemas, item| schemas.verdict(rule, *item))
            }
            "properties" => self.all(value.fields(), |schemas, (name, own)| {
                rule.get(name).map_or(Some(true), |declared| schemas.verdict(declared, *own))
            }),
            "additionalProperties" => {
                let others = value.fields().iter().filter(|(name, _)| declared.and_then(|all| all.get(name)).is_none());
                self.all(others, |schemas, (_, own)| schemas.verdict(rule, *own))
            }
            "patternProperties"
            | "propertyNames"
            | "dependentRequired"
            | "dependentSchemas"
            | "unevaluatedProperties" => value.fields().is_empty().then_some(true),
            "contains" | "unevaluatedItems" => (!matches!(value, Json::Array(_))).then_some(true),
            "if" => None,
            "pattern" if !self.spend(rule.size().bytes as usize * (1 + value.size().bytes.min(64) as usize / 4)) => {
                None
            }
            _ => Some(keeps_to(keyword, rule, value)),
        }
    }
}
