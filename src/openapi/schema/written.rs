//! Brings a schema of draft 3, 4, 6 or 7 into 2020-12 form.
//!
//! Few authors name the draft that they follow, or keep to it. So each keyword is read by the form of its value.

use super::keywords::{TYPE_NAMES, allow_null, any_of, has_valid_value};
use super::openapi_keywords::{is_external_docs, is_xml};
use super::references::is_schema;
use super::source::Source;
use super::{Keywords, Schemas, get, set};
use crate::json::{Field, Json, keep_last_of_each};
use crate::openapi::groups::distinct;
use crate::openapi::warnings::Warning;
use crate::types::pattern::is_well_formed;

/// One schema on its way.
struct Upgrade<'a> {
    source: &'a Source<'a>,
    old: Json<'a>,
    keywords: Keywords<'a>,
    /// Further conditions, for `allOf`.
    parts: Vec<Json<'a>>,
    required: Vec<Json<'a>>,
}

fn are_texts(value: Json<'_>) -> bool {
    matches!(value, Json::Array(array) if array.items.iter().all(|item| matches!(item, Json::String(_))))
}

/// Draft 3 takes one value wherever it takes a list.
fn one_or_many<'j, 'a>(value: &'j Json<'a>) -> &'j [Json<'a>] {
    if let Json::Array(array) = value { array.items } else { std::slice::from_ref(value) }
}

/// Whether a keyword says nothing of what is valid.
fn is_annotation(keyword: &str) -> bool {
    let names = ["id", "definitions", "title", "description", "default", "example", "examples", "deprecated"];
    let of_openapi = ["discriminator", "xml", "externalDocs"];
    of_openapi.contains(&keyword) || keyword.starts_with('$') || keyword.starts_with("x-") || names.contains(&keyword)
}

impl<'a> Schemas<'a> {
    pub(super) fn upgrade(&mut self, source: &'a Source<'a>, old: Json<'a>) -> Json<'a> {
        if !is_schema(old) {
            let aside = self.set_aside(source, "schema", old);
            return self.object(&[aside]);
        }
        if let Json::Bool(_) = old {
            return old;
        }
        self.depth += 1;
        let mut new = Upgrade { source, old, keywords: Keywords::new(), parts: Vec::new(), required: Vec::new() };
        let pointer = self.pointer(source, old);
        new.keywords.extend(pointer.map(|pointer| ("$ref", pointer)));
        let ignores_siblings = pointer.is_some() && !source.applies_siblings();
        for &(keyword, value) in old.fields() {
            let is_done = match keyword {
                "$ref" => pointer.is_some(),
                // The object that has this as a property lists it.
                "required" if matches!(value, Json::Bool(_)) => true,
                _ => (!ignores_siblings || is_annotation(keyword)) && self.keyword(&mut new, keyword, value).is_some(),
            };
            if !is_done {
                new.keywords.push(self.set_aside(source, keyword, value));
            }
        }
        let schema = self.finish(new, ignores_siblings);
        self.depth -= 1;
        schema
    }

    #[cold]
    fn set_aside(&mut self, source: &Source<'a>, keyword: &str, value: Json<'a>) -> Field<'a> {
        let key = bumpalo::format!(in self.bump, "x-apib-{}", keyword.trim_start_matches('$')).into_bump_str();
        let warning = match value.scalar_text() {
            Some(reference) if keyword == "$ref" => Warning::DanglingReference(reference),
            _ => Warning::MeaninglessKeyword(keyword),
        };
        self.warnings.moved(source.loc, warning, key);
        (key, value)
    }

    fn finish(&mut self, new: Upgrade<'a>, ignores_siblings: bool) -> Json<'a> {
        let Upgrade { source, old, mut keywords, mut parts, required } = new;
        let required = (!required.is_empty()).then(|| ("required", self.array(&distinct(required))));
        if parts.is_empty() {
            keywords.extend(required);
        } else {
            // Next to `allOf`, some validators want each required name to be declared.
            parts.extend(required.map(|required| self.object(&[required])));
            keywords.push(("allOf", self.array(&parts)));
        }
        let count = keep_last_of_each(self.bump, &mut keywords, |field| Some(field.0));
        keywords.truncate(count);
        if !ignores_siblings && old.get("nullable") == Some(Json::Bool(true)) {
            allow_null(self.bump, &mut keywords);
        }
        if let Some(example) = old.get("example") {
            let others = get(&keywords, "examples").map_or(&[][..], Json::items);
            set(&mut keywords, "examples", self.array(&[others, &[example]].concat()));
        }
        if let Some(default) = old.get("default") {
            self.add_default(&mut keywords, default, source.loc);
        }
        self.object(&keywords)
    }

    /// Nothing if the keyword is unknown, or its value is of no form that a draft allows.
    fn keyword(&mut self, new: &mut Upgrade<'a>, keyword: &'a str, value: Json<'a>) -> Option<()> {
        let (source, old) = (new.source, new.old);
        let is_true = |keyword| old.get(keyword) == Some(Json::Bool(true));
        let field = match (keyword, value) {
            // References are resolved, so what they were resolved by has done its work.
            ("$schema" | "$id" | "id" | "$anchor", Json::String(_)) => return Some(()),
            ("default" | "example", _) | ("nullable" | "exclusiveMinimum" | "exclusiveMaximum", Json::Bool(_)) => {
                return Some(());
            }
            ("minimum", Json::Number(_)) if is_true("exclusiveMinimum") => ("exclusiveMinimum", value),
            ("maximum", Json::Number(_)) if is_true("exclusiveMaximum") => ("exclusiveMaximum", value),
            ("divisibleBy", _) if has_valid_value("multipleOf", value)? => ("multipleOf", value),
            ("definitions" | "$defs", Json::Object(all)) => {
                for (name, part) in all.items {
                    self.hoist(source, *part, name);
                }
                return Some(());
            }
            ("required", _) if are_texts(value) => {
                new.required.extend_from_slice(value.items());
                return Some(());
            }
            ("type", _) => {
                let types = self.types_schema(source, value)?;
                match types.fields() {
                    [] => {}
                    [names @ ("type", _)] => new.keywords.push(*names),
                    _ => new.parts.push(types),
                }
                return Some(());
            }
            ("disallow", _) => {
                let types = self.types_schema(source, value)?;
                new.parts.push(self.object(&[("not", types)]));
                return Some(());
            }
            ("allOf" | "extends", _) => return self.each(source, one_or_many(&value)).map(|all| new.parts.extend(all)),
            ("dependencies" | "dependentRequired" | "dependentSchemas", Json::Object(all)) => {
                return self.dependencies(new, all.items);
            }
            ("discriminator", _) => (keyword, self.discriminator(source, old, value)?),
            ("xml", _) => is_xml(value).then_some((keyword, value))?,
            ("externalDocs", _) => is_external_docs(value).then_some((keyword, value))?,
            _ if keyword.starts_with("x-") => (keyword, value),
            _ => match has_valid_value(keyword, value) {
                Some(is_valid) => is_valid.then_some((keyword, value))?,
                None => self.applicator(new, keyword, value)?,
            },
        };
        new.keywords.push(field);
        Some(())
    }

    /// A keyword that holds schemas.
    fn applicator(&mut self, new: &mut Upgrade<'a>, keyword: &'a str, value: Json<'a>) -> Option<Field<'a>> {
        let source = new.source;
        Some(match (keyword, value) {
            ("properties" | "patternProperties", Json::Object(all)) => {
                if keyword != "properties" && !all.items.iter().all(|(name, _)| is_well_formed(name)) {
                    return None;
                }
                let mut fields = Vec::with_capacity(all.items.len());
                for &(name, own) in all.items {
                    if keyword == "properties" && own.get("required") == Some(Json::Bool(true)) {
                        new.required.push(Json::String(name));
                    }
                    fields.push((name, self.upgrade(source, own)));
                }
                (keyword, self.object(&fields))
            }
            ("items" | "prefixItems" | "anyOf" | "oneOf", Json::Array(all)) => {
                let schemas = self.each(source, all.items)?;
                (if keyword == "items" { "prefixItems" } else { keyword }, self.array(&schemas))
            }
            (_, Json::Object(_) | Json::Bool(_)) => match keyword {
                "additionalItems" if matches!(new.old.get("items"), Some(Json::Array(_))) => {
                    ("items", self.upgrade(source, value))
                }
                "items"
                | "additionalProperties"
                | "not"
                | "if"
                | "then"
                | "else"
                | "contains"
                | "propertyNames"
                | "unevaluatedItems"
                | "unevaluatedProperties"
                | "contentSchema" => (keyword, self.upgrade(source, value)),
                _ => return None,
            },
            _ => return None,
        })
    }

    /// Nothing unless this is a list of one schema or more.
    fn each(&mut self, source: &'a Source<'a>, all: &[Json<'a>]) -> Option<Vec<Json<'a>>> {
        let is_valid = !all.is_empty() && all.iter().all(|own| is_schema(*own));
        is_valid.then(|| all.iter().map(|own| self.upgrade(source, *own)).collect())
    }

    /// The schema for a list of types. Draft 3 also has `any`, and schemas among the names.
    fn types_schema(&mut self, source: &'a Source<'a>, value: Json<'a>) -> Option<Json<'a>> {
        let (mut names, mut schemas) = (Vec::new(), Vec::new());
        for item in one_or_many(&value) {
            match *item {
                Json::String("any") => return Some(Json::EMPTY_OBJECT),
                Json::String(name) => {
                    names.push(Json::String(TYPE_NAMES.iter().find(|own| own.eq_ignore_ascii_case(name))?))
                }
                Json::Object(_) => schemas.push(*item),
                _ => return None,
            }
        }
        let mut schemas: Vec<_> = schemas.into_iter().map(|own| self.upgrade(source, own)).collect();
        match &distinct(names)[..] {
            [] => {}
            [only] => schemas.push(self.object(&[("type", *only)])),
            all => schemas.push(self.object(&[("type", self.array(all))])),
        }
        (!schemas.is_empty()).then(|| any_of(self.bump, schemas))
    }

    fn dependencies(&mut self, new: &mut Upgrade<'a>, all: &'a [Field<'a>]) -> Option<()> {
        let is_valid = |(_, own): &Field<'a>| is_schema(*own) || are_texts(*own) || matches!(own, Json::String(_));
        if !all.iter().all(is_valid) {
            return None;
        }
        let (mut names, mut schemas) = (Vec::new(), Vec::new());
        for (name, own) in all {
            if is_schema(*own) {
                schemas.push((*name, self.upgrade(new.source, *own)));
            } else {
                names.push((*name, self.array(&distinct(one_or_many(own).iter().copied()))));
            }
        }
        for (keyword, fields) in [("dependentRequired", names), ("dependentSchemas", schemas)] {
            if !fields.is_empty() {
                new.keywords.push((keyword, self.object(&fields)));
            }
        }
        Some(())
    }
}
