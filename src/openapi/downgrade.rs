//! Brings a schema of JSON Schema 2020-12 into the form of OpenAPI 3.0, which is a part of draft 4 with `nullable`.
//!
//! What 3.0 cannot say is kept under an `x-` key, so that the schema allows more than it did. Under `not` and
//! `oneOf`, a part that allows more would make the whole refuse more, so those give way too.

use bumpalo::Bump;

use super::groups::{Groups, distinct_values};
use super::schema::{Keywords, Schemas, get, set};
use super::warnings::Warning;
use crate::json::{Field, Json};
use crate::source::Loc;
use crate::types::number;

/// For the components that have been tried, by pointer: whether they allow more in 3.0.
pub(super) type Inexact = foldhash::HashMap<String, bool>;

pub(super) struct Downgrade<'d, 's, 'a> {
    bump: &'s Bump,
    schemas: &'d mut Schemas<'a>,
    /// Where the schema comes from. A trial has neither: it gives no warning and follows no reference.
    context: Option<(Loc, &'d mut Inexact)>,
    /// How many keywords have been lost, and the references that have been met.
    losses: usize,
    pointers: Vec<&'s str>,
}

const NULL: Json<'static> = Json::String("null");
const NULLABLE: Field<'static> = ("nullable", Json::Bool(true));

impl<'d, 's, 'a> Downgrade<'d, 's, 'a> {
    pub fn new(bump: &'s Bump, schemas: &'d mut Schemas<'a>, context: Option<(Loc, &'d mut Inexact)>) -> Self {
        Self { bump, schemas, context, losses: 0, pointers: Vec::new() }
    }

    pub fn schema(&mut self, old: Json<'s>) -> Json<'s> {
        self.pointers.extend(old.get("$ref").and_then(Json::scalar_text));
        match old {
            Json::Bool(true) => return Json::EMPTY_OBJECT,
            Json::Bool(false) => return self.object(&[("not", Json::EMPTY_OBJECT)]),
            _ if matches!(old.fields(), [("$ref", _)]) => return old,
            _ => {}
        }
        // `parts` are further conditions, for `allOf`.
        let (mut new, mut parts) = (Keywords::new(), Vec::new());
        for &(keyword, value) in old.fields() {
            match keyword {
                // Whatever stands beside a reference is ignored.
                "$ref" => parts.push(self.object(&[(keyword, value)])),
                "allOf" => parts.extend(self.each(value)),
                "type" => self.types(old, value, &mut new, &mut parts),
                "const" if old.get("enum").is_some() => parts.push(self.object(&[("enum", self.array(&[value]))])),
                "const" => new.push(("enum", self.array(&[value]))),
                "enum" if value.items().is_empty() => parts.push(self.schema(Json::Bool(false))),
                "not" => match self.exactly(|own| own.schema(value)) {
                    (schema, true) => new.push((keyword, schema)),
                    (_, false) => self.set_aside(Warning::InexactNot, keyword, value, &mut new),
                },
                "oneOf" => {
                    let (all, is_exact) = self.exactly(|own| own.each(value));
                    let all = self.array(&all);
                    if is_exact {
                        new.push((keyword, all));
                        continue;
                    }
                    if old.get("anyOf").is_some() || matches!(old.get("type"), Some(Json::Array(_))) {
                        parts.push(self.object(&[("anyOf", all)]));
                    } else {
                        new.push(("anyOf", all));
                    }
                    if let Some((loc, _)) = self.context {
                        self.schemas.warnings.add(loc, Warning::InexactOneOf);
                    }
                }
                _ => self.keyword(old, keyword, value, &mut new),
            }
        }
        if get(&new, "type") == Some(Json::String("array")) && get(&new, "items").is_none() {
            new.push(("items", Json::EMPTY_OBJECT));
        }
        if !parts.is_empty() {
            new.push(("allOf", self.array(&parts)));
        }
        self.object(&new)
    }

    fn keyword(&mut self, old: Json<'s>, keyword: &'s str, value: Json<'s>, new: &mut Keywords<'s>) {
        let has = |keyword| old.get(keyword).is_some();
        match keyword {
            "properties" => {
                let all: Vec<_> = value.fields().iter().map(|(name, own)| (*name, self.schema(*own))).collect();
                new.push((keyword, self.object(&all)));
            }
            "anyOf" => {
                let all = self.each(value);
                new.push((keyword, self.array(&all)));
            }
            // Without the patterns, this would apply to the properties that they match.
            "additionalProperties" if has("patternProperties") => self.keep(keyword, value, new),
            "additionalProperties" if matches!(value, Json::Bool(_)) => new.push((keyword, value)),
            "items" if has("prefixItems") => {}
            "items" | "additionalProperties" => new.push((keyword, self.schema(value))),
            "prefixItems" => self.tuple(old, value, new),
            "minimum" | "exclusiveMinimum" => bound(old, ["minimum", "exclusiveMinimum"], 1.0, new),
            "maximum" | "exclusiveMaximum" => bound(old, ["maximum", "exclusiveMaximum"], -1.0, new),
            "examples" => {
                new.extend(value.items().first().map(|first| ("example", *first)));
                if value.items().len() > 1 {
                    self.keep(keyword, value, new);
                }
            }
            "contentEncoding" if value == Json::String("base64") && !has("format") => {
                new.push(("format", Json::String("byte")))
            }
            "contentMediaType" if !has("contentEncoding") && !has("format") => {
                new.push(("format", Json::String("binary")));
                self.keep(keyword, value, new);
            }
            // These only describe a value.
            "$comment" | "contentEncoding" | "contentMediaType" | "contentSchema" => self.keep(keyword, value, new),
            "title" | "description" | "default" | "format" | "pattern" | "enum" | "required" | "multipleOf"
            | "minLength" | "maxLength" | "minItems" | "maxItems" | "uniqueItems" | "minProperties"
            | "maxProperties" | "readOnly" | "writeOnly" | "deprecated" | "discriminator" | "xml" | "externalDocs" => {
                set(new, keyword, value)
            }
            _ if keyword.starts_with("x-") => set(new, keyword, value),
            _ => self.lose(keyword, value, new),
        }
    }

    /// A schema has one type at most, and `nullable` counts only beside a type.
    fn types(&self, old: Json<'s>, value: Json<'s>, new: &mut Keywords<'s>, parts: &mut Vec<Json<'s>>) {
        let all = if let Json::Array(names) = value { names.items } else { &[value] };
        let nullable = all.contains(&NULL).then_some(NULLABLE);
        match all.iter().copied().filter(|name| *name != NULL).collect::<Vec<_>>()[..] {
            [] => {
                new.extend([("type", Json::String("object")), NULLABLE]);
                if old.get("enum").or(old.get("const")).is_none() {
                    new.push(("enum", self.array(&[Json::Null])));
                }
            }
            [only] => new.extend([("type", only)].into_iter().chain(nullable)),
            ref several => {
                let alternative = |name: &Json<'s>| {
                    let items = (*name == Json::String("array")).then_some(("items", Json::EMPTY_OBJECT));
                    self.object(&[("type", *name)].into_iter().chain(items).chain(nullable).collect::<Keywords<'s>>())
                };
                let any_of = ("anyOf", self.array(&several.iter().map(alternative).collect::<Vec<_>>()));
                if old.get("anyOf").is_some() { parts.push(self.object(&[any_of])) } else { new.push(any_of) }
            }
        }
    }

    /// Each item may be what any place allows.
    fn tuple(&mut self, old: Json<'s>, by_place: Json<'s>, new: &mut Keywords<'s>) {
        let (mut alternatives, places) = (self.each(by_place), by_place.items().len());
        let has_no_more = old.get("maxItems").and_then(number).is_some_and(|most| most <= places as f64);
        match old.get("items") {
            _ if has_no_more => {}
            Some(Json::Bool(false)) => set(new, "maxItems", Json::count(self.bump, places)),
            rest => alternatives.push(self.schema(rest.unwrap_or(Json::EMPTY_OBJECT))),
        }
        match &distinct_values(alternatives)[..] {
            [only] => new.push(("items", *only)),
            all => {
                new.push(("items", self.object(&[("anyOf", self.array(all))])));
                self.lose("prefixItems", by_place, new);
            }
        }
    }

    fn keep(&self, keyword: &str, value: Json<'s>, new: &mut Keywords<'s>) {
        set(new, self.key_for(keyword), value);
    }

    fn lose(&mut self, keyword: &str, value: Json<'s>, new: &mut Keywords<'s>) {
        self.set_aside(Warning::NewerKeyword(keyword), keyword, value, new);
    }

    fn set_aside(&mut self, warning: Warning<'_>, keyword: &str, value: Json<'s>, new: &mut Keywords<'s>) {
        self.losses += 1;
        if let Some((loc, _)) = self.context {
            let key = self.key_for(keyword);
            self.schemas.warnings.moved(loc, warning, key);
        }
        self.keep(keyword, value, new);
    }

    /// Downgrades some parts, and tells whether they, and all that they refer to, allow no more than they did.
    fn exactly<T>(&mut self, downgrade: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let (losses, start) = (self.losses, self.pointers.len());
        let parts = downgrade(self);
        let mut is_exact = self.losses == losses;
        if let Some((_, inexact)) = &mut self.context {
            try_components(self.schemas, &self.pointers[start..], inexact);
            is_exact &= self.pointers.drain(start..).all(|pointer| !inexact[pointer]);
        }
        self.losses += usize::from(!is_exact);
        (parts, is_exact)
    }

    fn key_for(&self, keyword: &str) -> &'s str {
        bumpalo::format!(in self.bump, "x-apib-{}", keyword.trim_start_matches('$')).into_bump_str()
    }

    fn each(&mut self, schemas: Json<'s>) -> Vec<Json<'s>> {
        schemas.items().iter().map(|own| self.schema(*own)).collect()
    }

    fn object(&self, keywords: &[Field<'s>]) -> Json<'s> {
        Json::object(self.bump, keywords)
    }

    fn array(&self, items: &[Json<'s>]) -> Json<'s> {
        Json::array(self.bump, items)
    }
}

/// Adds to `inexact` the components that `pointers` lead to, at any distance.
fn try_components(schemas: &mut Schemas<'_>, pointers: &[&str], inexact: &mut Inexact) {
    if pointers.iter().all(|pointer| inexact.contains_key(*pointer)) {
        return;
    }
    let bump = Bump::new();
    let (mut waiting, mut users, mut losing) = (pointers.to_vec(), Groups::new(), Vec::new());
    while let Some(pointer) = waiting.pop() {
        match inexact.get(pointer) {
            Some(true) => losing.push(pointer),
            Some(false) => {}
            None => {
                inexact.insert(pointer.to_owned(), false);
                let component = schemas.referred(pointer).unwrap_or(Json::EMPTY_OBJECT);
                let mut trial = Downgrade::new(&bump, schemas, None);
                trial.schema(component);
                losing.extend((trial.losses > 0).then_some(pointer));
                trial.pointers.iter().for_each(|used| _ = users.add(*used, pointer));
                waiting.extend(trial.pointers);
            }
        }
    }
    let mut seen = foldhash::HashSet::default();
    while let Some(pointer) = losing.pop() {
        if seen.insert(pointer) {
            inexact.insert(pointer.to_owned(), true);
            losing.extend(users.get(pointer));
        }
    }
}

/// 3.0 has one bound at each end, with a flag. `inwards` is the sign of a step towards a stricter one.
fn bound<'s>(old: Json<'s>, [inclusive, exclusive]: [&'static str; 2], inwards: f64, new: &mut Keywords<'s>) {
    let strictness = |keyword| old.get(keyword).and_then(number).map(|limit| limit * inwards);
    let is_exclusive = strictness(exclusive) >= strictness(inclusive);
    if let Some(limit) = old.get(if is_exclusive { exclusive } else { inclusive }) {
        set(new, inclusive, limit);
    }
    if is_exclusive {
        set(new, exclusive, Json::Bool(true));
    }
}
