//! A generated body ends a recursive type with `{}` or `null`, which the type's schema may refuse. An example leaves
//! those out.

use super::Schemas;
use crate::json::Json;

fn is_loose_end(value: Json<'_>) -> bool {
    matches!(value, Json::Null | Json::Object(_)) && value.fields().is_empty()
}

fn has_loose_end(value: Json<'_>) -> bool {
    let mut children = value.fields().iter().map(|field| field.1).chain(value.items().iter().copied());
    children.any(|child| is_loose_end(child) || (child.address() != 0 && has_loose_end(child)))
}

impl<'a> Schemas<'a> {
    pub fn without_loose_ends(&mut self, schema: Json<'a>, body: Json<'a>) -> Json<'a> {
        if self.types.all.is_empty() || !has_loose_end(body) {
            return body;
        }
        self.renew_steps();
        self.trimmed(vec![schema], body).unwrap_or(body)
    }

    /// Nothing if the value is a loose end that none of the schemas admits.
    fn trimmed(&mut self, schemas: Vec<Json<'a>>, value: Json<'a>) -> Option<Json<'a>> {
        if is_loose_end(value) {
            let is_refused = |schema: &Json<'a>| self.verdict(*schema, value) == Some(false);
            return (schemas.is_empty() || !schemas.iter().all(is_refused)).then_some(value);
        }
        if schemas.is_empty() || self.steps_left == 0 || !has_loose_end(value) {
            return Some(value);
        }
        let schemas = self.with_parts(schemas);
        if let Json::Array(array) = value {
            let of_items: Vec<_> = schemas.iter().filter_map(|schema| schema.get("items")).collect();
            let items: Vec<_> = array.items.iter().filter_map(|item| self.trimmed(of_items.clone(), *item)).collect();
            return Some(self.array(&items));
        }
        let mut fields = Vec::with_capacity(value.fields().len());
        for &(name, own) in value.fields() {
            let declared = |schema: &Json<'a>| {
                let declared = schema.get("properties").and_then(|all| all.get(name));
                declared.or(schema.get("additionalProperties")).filter(|declared| *declared != Json::Bool(false))
            };
            let is_wanted = (is_loose_end(own) || own.address() != 0) && self.spend(schemas.len());
            let declarations = schemas.iter().take_while(|_| is_wanted).filter_map(declared).collect();
            fields.extend(self.trimmed(declarations, own).map(|own| (name, own)));
        }
        Some(self.object(&fields))
    }

    /// The schemas, and all that they refer to or are made of.
    fn with_parts(&mut self, mut schemas: Vec<Json<'a>>) -> Vec<Json<'a>> {
        let mut next = 0;
        while let Some(schema) = schemas.get(next).copied().filter(|_| self.spend(1)) {
            next += 1;
            for (keyword, value) in schema.fields() {
                match *keyword {
                    "$ref" => schemas.extend(self.target(*value)),
                    "allOf" | "anyOf" | "oneOf" => schemas.extend_from_slice(value.items()),
                    _ => {}
                }
            }
        }
        schemas
    }
}
