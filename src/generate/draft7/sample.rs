//! The Sample or Default of an object or an array that also lists members.
//!
//! Its own members are read with no regard to those, so it may lack a required one, or have `"5"` for a number. It is
//! shown as far as it can be made to fit the schema.

use std::mem::replace;

use super::Draft7;
use super::body::Recursion;
use super::definitions::Definitions;
use super::placeholder::number;
use crate::arena::ArenaVec;
use crate::json::{Json, is_number};
use crate::model::{Attrs, BaseType, Entry, Value};
use crate::resolve::{Limited, states_value};

/// What the object being built does with the samples of the types that it includes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum IncludedSamples {
    NotMet,
    Shown,
    LeftOut,
}

/// The sample or the default that says more than the members of `flat` do.
pub(super) fn telling_sample<'a>(flat: &Value<'a>) -> Option<&'a Value<'a>> {
    let sample = flat.more.samples.first().copied().or(flat.more.default)?;
    let is_only_a_type = |entry: &Entry<'_>| match entry {
        Entry::Property(property) => !states_value(&property.value),
        Entry::Item(item) => !states_value(item),
        Entry::Mixin(_) | Entry::OneOf(_) => false,
    };
    let is_telling = match flat.base {
        BaseType::Object => flat.entries.iter().any(is_only_a_type),
        BaseType::Array => flat.entries.iter().all(is_only_a_type),
        _ => false,
    };
    is_telling.then_some(sample)
}

/// A value as one of the type `name`. Text becomes the number or the boolean that it spells.
fn converted<'a>(value: Json<'a>, name: &str) -> Option<Json<'a>> {
    match (name, value) {
        ("number", Json::String(text)) if is_number(text) => Some(Json::Number(text)),
        ("boolean", Json::String(text)) => text.parse().ok().map(Json::Bool),
        ("null", Json::Null)
        | ("boolean", Json::Bool(_))
        | ("number", Json::Number(_))
        | ("string", Json::String(_))
        | ("array", Json::Array(_))
        | ("object", Json::Object(_)) => Some(value),
        _ => None,
    }
}

/// The one of the `constants` that `value` is, or else spells.
fn constant<'a>(value: Json<'a>, constants: &[Json<'a>]) -> Option<Json<'a>> {
    let readings = [Some(value), converted(value, "number"), converted(value, "boolean")];
    readings.into_iter().flatten().find(|reading| constants.contains(reading))
}

fn is_past_limit(value: Json<'_>, keyword: &str, limit: Json<'_>) -> bool {
    let size = match (keyword, value) {
        ("minimum" | "maximum", Json::Number(_)) => number(&value),
        ("minLength" | "maxLength", Json::String(text)) => text.chars().count() as f64,
        ("minItems" | "maxItems", Json::Array(_)) => value.items().len() as f64,
        _ => return false,
    };
    if keyword.starts_with("min") { size < number(&limit) } else { size > number(&limit) }
}

impl<'a> Draft7<'a, '_> {
    /// The body of a `sample`, else that with what it lacks from the body of the `members`, else only the latter.
    #[cold]
    pub(super) fn best_fit(
        &mut self,
        sample: Json<'a>,
        members: Json<'a>,
        flat: &'a Value<'a>,
        attrs: Attrs,
    ) -> Limited<Json<'a>> {
        let mut body = self.fitted_to_type(sample, flat, attrs)?;
        if body.is_none() && flat.base == BaseType::Object {
            let mark = self.work.fields.len();
            self.work.fields.extend_from_slices_copy(&[members.fields(), sample.fields()]);
            let both = self.work.take_object(mark);
            body = self.fitted_to_type(both, flat, attrs)?;
        }
        Ok(body.unwrap_or(members))
    }

    /// `value` as the schema of `flat` accepts it, if it does.
    #[cold]
    pub(super) fn fitted_to_type(
        &mut self,
        value: Json<'a>,
        flat: &'a Value<'a>,
        attrs: Attrs,
    ) -> Limited<Option<Json<'a>>> {
        // The asset being built must not notice this other schema.
        let recursion = replace(&mut self.recursion, Recursion::new(self.work.bump));
        let definitions = replace(&mut self.definitions, Definitions::new(self.work.bump));
        let schema = self.flat_schema(flat, attrs)?;
        let fitted = self.fitted(value, schema)?;
        self.recursion = recursion;
        self.definitions = definitions;
        Ok(fitted)
    }

    /// `value` with the types that a generated schema gives its parts, if it then has the shape that this asks for.
    fn fitted(&mut self, value: Json<'a>, schema: Json<'a>) -> Limited<Option<Json<'a>>> {
        let schema = self.definitions.target(schema).map_or(schema, |(_, definition)| definition);
        self.work.descend()?;
        let mut fitted = if schema == Json::Bool(false) { None } else { self.with_fitted_parts(value, schema)? };
        for (keyword, argument) in schema.fields() {
            let Some(value) = fitted else { break };
            self.work.resolver.spend(argument.items().len())?;
            fitted = match *keyword {
                "type" => converted(value, argument.scalar_text().unwrap_or_default()),
                "const" => constant(value, &[*argument]),
                "enum" => constant(value, argument.items()),
                "anyOf" => self.fitted_to_any(value, argument.items())?,
                "allOf" => self.fitted_to_all(value, argument.items())?,
                "required" if !self.has_all(value, argument.items())? => None,
                _ if is_past_limit(value, keyword, *argument) => None,
                _ => fitted,
            };
        }
        self.work.ascend();
        Ok(fitted)
    }

    fn has_all(&mut self, object: Json<'a>, names: &[Json<'a>]) -> Limited<bool> {
        self.work.resolver.spend(names.len() * object.fields().len())?;
        Ok(names.iter().all(|name| object.get(name.scalar_text().unwrap_or_default()).is_some()))
    }

    fn fitted_to_any(&mut self, value: Json<'a>, schemas: &[Json<'a>]) -> Limited<Option<Json<'a>>> {
        let mut first = None;
        for schema in schemas {
            let fitted = self.fitted(value, *schema)?;
            if fitted == Some(value) {
                return Ok(fitted);
            }
            first = first.or(fitted);
        }
        Ok(first)
    }

    fn fitted_to_all(&mut self, mut value: Json<'a>, schemas: &[Json<'a>]) -> Limited<Option<Json<'a>>> {
        for schema in schemas {
            let Some(fitted) = self.fitted(value, *schema)? else { return Ok(None) };
            value = fitted;
        }
        Ok(Some(value))
    }

    fn with_fitted_parts(&mut self, value: Json<'a>, schema: Json<'a>) -> Limited<Option<Json<'a>>> {
        match value {
            Json::Object(_) => self.with_fitted_fields(value, schema),
            Json::Array(_) => self.with_fitted_items(value.items(), schema),
            _ => Ok(Some(value)),
        }
    }

    fn with_fitted_fields(&mut self, object: Json<'a>, schema: Json<'a>) -> Limited<Option<Json<'a>>> {
        let declared = schema.get("properties").unwrap_or(Json::EMPTY_OBJECT);
        let mut others = schema.get("additionalProperties").unwrap_or(Json::EMPTY_OBJECT);
        if let Some([(pattern, of_variable), ..]) = schema.get("patternProperties").map(Json::fields) {
            // No sample is held against the pattern of a fixed name.
            others = if *pattern == super::object::ANY_NAME { *of_variable } else { Json::Bool(false) };
        }
        let mut fields = ArenaVec::with_capacity_in(object.fields().len(), self.work.bump);
        for (name, value) in object.fields() {
            self.work.resolver.spend(declared.fields().len())?;
            let Some(fitted) = self.fitted(*value, declared.get(name).unwrap_or(others))? else { return Ok(None) };
            fields.push((*name, fitted));
        }
        Ok(Some(Json::object(self.work.bump, &fields)))
    }

    fn with_fitted_items(&mut self, items: &[Json<'a>], schema: Json<'a>) -> Limited<Option<Json<'a>>> {
        let (tuple, others) = match schema.get("items") {
            Some(tuple @ Json::Array(_)) => (tuple.items(), schema.get("additionalItems")),
            of_each => (&[][..], of_each),
        };
        let mut all = ArenaVec::with_capacity_in(items.len(), self.work.bump);
        for (index, item) in items.iter().enumerate() {
            let of_item = tuple.get(index).copied().or(others).unwrap_or(Json::EMPTY_OBJECT);
            let Some(fitted) = self.fitted(*item, of_item)? else { return Ok(None) };
            all.push(fitted);
        }
        Ok(Some(Json::array(self.work.bump, &all)))
    }
}
