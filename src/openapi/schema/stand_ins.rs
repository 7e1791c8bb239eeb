//! Where the author gave no value, a generated body has a stand-in: `""` or `"hello"`, `0` or `1`, and `{}` or `null`
//! where a cycle of types is cut off. An example must fit its schema, so those that do not are replaced or left out.

use super::check::number;
use super::{Schemas, pattern};
use crate::json::Json;
use crate::model::BaseType;
use crate::mson::placeholder;

fn is_loose_end(value: Json<'_>) -> bool {
    matches!(value, Json::Null | Json::Object(_)) && value.fields().is_empty()
}

fn has_loose_end(value: Json<'_>) -> bool {
    let mut children = value.fields().iter().map(|field| field.1).chain(value.items().iter().copied());
    children.any(|child| is_loose_end(child) || (child.address() != 0 && has_loose_end(child)))
}

fn is_stand_in(value: Json<'_>) -> bool {
    is_loose_end(value)
        || [Json::String(""), Json::Number("0"), placeholder(BaseType::String), placeholder(BaseType::Number)]
            .contains(&value)
}

fn first_of<'a>(schemas: &[Json<'a>], keyword: &str) -> Option<Json<'a>> {
    schemas.iter().find_map(|schema| schema.get(keyword))
}

fn count_of(schemas: &[Json<'_>], keyword: &str) -> Option<usize> {
    first_of(schemas, keyword).and_then(number).map(|count| count as usize)
}

impl<'a> Schemas<'a> {
    /// A generated body as an example of its schema, if it has to change for that.
    pub fn fit(&mut self, schema: Json<'a>, body: Json<'a>) -> Option<Json<'a>> {
        if !self.has_constraints && (self.types.all.is_empty() || !has_loose_end(body)) {
            return None;
        }
        self.renew_steps();
        self.fitted(vec![schema], body).filter(|fitted| *fitted != body)
    }

    /// Nothing if the value is a loose end that none of the schemas admits.
    fn fitted(&mut self, schemas: Vec<Json<'a>>, value: Json<'a>) -> Option<Json<'a>> {
        if schemas.is_empty() || self.steps_left == 0 || (value.address() == 0 && !is_stand_in(value)) {
            return Some(value);
        }
        let is_refused = is_stand_in(value) && schemas.iter().all(|own| self.verdict(*own, value) == Some(false));
        if is_loose_end(value) {
            return (!is_refused).then_some(value);
        }
        let schemas = self.with_parts(schemas);
        Some(match value {
            Json::Array(array) => self.fitted_array(&schemas, array.items),
            Json::Object(_) => self.fitted_object(&schemas, value),
            Json::String(_) if is_refused => self.fitting_text(&schemas).unwrap_or(value),
            _ if is_refused => first_of(&schemas, "minimum").or(first_of(&schemas, "maximum")).unwrap_or(value),
            _ => value,
        })
    }

    fn fitted_object(&mut self, schemas: &[Json<'a>], object: Json<'a>) -> Json<'a> {
        let lists: Vec<_> = schemas.iter().filter_map(|schema| schema.get("properties")).collect();
        let searched = lists.iter().map(|list| 1 + list.fields().len() / 16).sum();
        let others = first_of(schemas, "additionalProperties");
        let mut fields = Vec::with_capacity(object.fields().len());
        for &(name, own) in object.fields() {
            let mut declared = Vec::new();
            if (is_stand_in(own) || own.address() != 0) && self.spend(searched) {
                declared.extend(lists.iter().filter_map(|list| list.get(name)));
                if declared.is_empty() {
                    declared.extend(others);
                }
                declared.retain(|schema| !schema.fields().is_empty());
            }
            fields.extend(self.fitted(declared, own).map(|own| (name, own)));
        }
        self.object(&fields)
    }

    fn fitted_array(&mut self, schemas: &[Json<'a>], items: &[Json<'a>]) -> Json<'a> {
        let of_items: Vec<_> = schemas.iter().filter_map(|schema| schema.get("items")).collect();
        let by_place = first_of(schemas, "prefixItems").map_or(&[][..], Json::items);
        if items.len() < by_place.len() {
            return self.filled_tuple(by_place, items);
        }
        let mut fitted = Vec::with_capacity(items.len());
        for (index, item) in items.iter().enumerate() {
            self.spend(of_items.len());
            match by_place.get(index) {
                Some(schema) => fitted.push(self.fitted(vec![*schema], *item).unwrap_or(*item)),
                None => fitted.extend(self.fitted(of_items.clone(), *item)),
            }
        }
        if let Some(least) = count_of(schemas, "minItems").filter(|least| *least > fitted.len()) {
            let filler = fitted.last().copied().or_else(|| self.filler(of_items));
            if let Some(item) = filler
                && self.spend(least.saturating_mul(item.size().bytes as usize))
            {
                fitted.resize(least, item);
            }
        }
        self.array(&fitted)
    }

    /// A generated body may leave out the items that are only a primitive type.
    fn filled_tuple(&mut self, by_place: &[Json<'a>], mut items: &[Json<'a>]) -> Json<'a> {
        let mut filled = Vec::with_capacity(by_place.len());
        for (index, schema) in by_place.iter().enumerate() {
            let may_be_left_out =
                items.len() < by_place.len() - index && schema.get("const").is_none() && schema.get("$ref").is_none();
            let stand_in = if may_be_left_out { self.filler(vec![*schema]) } else { None };
            if stand_in.is_some() {
                filled.extend(stand_in);
            } else if let Some(&item) = items.split_off_first() {
                filled.push(self.fitted(vec![*schema], item).unwrap_or(item));
            }
        }
        self.array(&filled)
    }

    /// An item for an array that shows none.
    fn filler(&mut self, of_items: Vec<Json<'a>>) -> Option<Json<'a>> {
        let parts = self.with_parts(of_items.clone());
        let types = first_of(&parts, "type").unwrap_or(Json::String("string"));
        let name = types.items().first().unwrap_or(&types).scalar_text()?;
        self.fitted(of_items, placeholder(BaseType::from_name(name).filter(|base| base.is_primitive())?))
    }

    fn fitting_text(&mut self, schemas: &[Json<'a>]) -> Option<Json<'a>> {
        let least = count_of(schemas, "minLength").unwrap_or(0);
        let pattern = first_of(schemas, "pattern").and_then(Json::scalar_text);
        if !self.spend(least.saturating_add(pattern.map_or(0, str::len))) {
            return None;
        }
        let text = match pattern {
            Some(pattern) => pattern::sample(pattern, least)?,
            None => "x".repeat(least.max(1).min(count_of(schemas, "maxLength").unwrap_or(usize::MAX))),
        };
        self.spend(text.len() / 16);
        Some(Json::String(self.bump.alloc_str(&text)))
    }

    /// The schemas, and all that they refer to or are made of.
    fn with_parts(&mut self, mut schemas: Vec<Json<'a>>) -> Vec<Json<'a>> {
        let mut next = 0;
        while let Some(&schema) = schemas.get(next)
            && self.spend(1 + schema.fields().len() / 16)
        {
            next += 1;
            for (keyword, value) in schema.fields() {
                match *keyword {
                    "$ref" => schemas.extend(self.target(*value)),
                    "allOf" | "anyOf" | "oneOf" if self.spend(value.items().len()) => {
                        schemas.extend_from_slice(value.items())
                    }
                    _ => {}
                }
            }
        }
        schemas
    }
}
