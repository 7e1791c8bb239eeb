//! Rewrites a schema for the validator, so that it names no other document and its cost can be told in advance.
//!
//! Only the keywords that refuse values are kept, and drafts 3 to 6 are spelt as draft 7. The schema and the target of
//! each `$ref` become numbered definitions. What cannot be checked is left out, so the result may accept too much.

use std::collections::HashMap;

use boon::Draft;
use serde_json::{Map, Value, json};

use super::cost::{Budget, Excess};
use super::places::Path;
use crate::json::Json;

/// The validator takes several stack frames for each level of a schema.
const MAX_DEPTH: usize = 48;

const MAX_PATTERN_BYTES: usize = 512;
const MAX_COMPILED_PATTERN_BYTES: usize = 32 * 1024;

pub(super) struct Prepared {
    pub draft: Draft,
    /// The first is the schema itself.
    pub definitions: Vec<Value>,
    /// Where each definition stands in the schema as it was written.
    pub origins: Vec<Path>,
    /// Whether something was left out where accepting too much can make the whole refuse too much.
    pub is_unsound: bool,
}

impl Prepared {
    pub fn new(root: Json<'_>, budget: &mut Budget) -> Result<Self, Excess> {
        let mut preparer = Preparer {
            root,
            budget,
            numbers: HashMap::from([(Path::new(), 0)]),
            targets: vec![(Path::new(), root)],
            count: 0,
            has_gap: false,
            has_negation: false,
        };
        let mut definitions = Vec::new();
        while let Some((_, target)) = preparer.targets.get(definitions.len()) {
            definitions.push(preparer.schema(*target, 0)?);
        }
        let draft = match root.get("$schema") {
            Some(Json::String(name)) if name.contains("2020-12") => Draft::V2020_12,
            Some(Json::String(name)) if name.contains("2019-09") => Draft::V2019_09,
            _ => Draft::V7,
        };
        let origins = preparer.targets.into_iter().map(|target| target.0).collect();
        Ok(Self { draft, definitions, origins, is_unsound: preparer.has_gap && preparer.has_negation })
    }

    pub fn document(&self) -> Value {
        let numbered = self.definitions.iter().enumerate().map(|(number, schema)| (number.to_string(), schema.clone()));
        json!({"$ref": "#/definitions/0", "definitions": numbered.collect::<Map<_, _>>()})
    }

    /// The definition that a `$ref` of a prepared schema names.
    pub fn target(&self, reference: &Value) -> Option<&Value> {
        self.definitions.get(reference.as_str()?.rsplit('/').next()?.parse::<usize>().ok()?)
    }
}

struct Preparer<'a, 'b> {
    root: Json<'a>,
    budget: &'b mut Budget,
    numbers: HashMap<Path, usize>,
    targets: Vec<(Path, Json<'a>)>,
    /// The schemas so far.
    count: usize,
    has_gap: bool,
    has_negation: bool,
}

impl<'a> Preparer<'a, '_> {
    fn schema(&mut self, schema: Json<'a>, depth: usize) -> Result<Value, Excess> {
        if depth > MAX_DEPTH {
            return Err(Excess::Depth);
        }
        // The validator looks for each schema among all the earlier ones.
        self.count += 1;
        self.budget.spend(8 + self.count / 128 + schema.fields().len())?;
        if !matches!(schema, Json::Object(_)) {
            return self.data(schema);
        }
        let mut prepared = Map::new();
        for (keyword, rule) in schema.fields() {
            if let Some(rule) = self.rule(keyword, *rule, depth + 1)? {
                prepared.insert((*keyword).to_owned(), rule);
            }
        }
        if schema.get("patternProperties").is_some() && !prepared.contains_key("patternProperties") {
            prepared.remove("additionalProperties");
        }
        upgrade(schema, &mut prepared);
        Ok(prepared.into())
    }

    /// What a keyword gets, unless it is left out.
    fn rule(&mut self, keyword: &str, rule: Json<'a>, depth: usize) -> Result<Option<Value>, Excess> {
        self.has_negation |=
            matches!(keyword, "not" | "oneOf" | "if" | "maxContains") || keyword.starts_with("unevaluated");
        if !self.can_check(keyword, rule)? {
            self.has_gap = true;
            return Ok(None);
        }
        Ok(Some(match (keyword, rule) {
            ("$ref", _) => {
                let reference = self.reference(rule)?;
                self.has_gap |= reference.is_none();
                return Ok(reference);
            }
            ("allOf" | "anyOf" | "oneOf" | "items" | "prefixItems", Json::Array(_)) => {
                rule.items().iter().map(|item| self.schema(*item, depth)).collect::<Result<_, _>>()?
            }
            ("properties" | "patternProperties" | "dependencies" | "dependentSchemas", Json::Object(_)) => {
                let mut members = Map::new();
                for (name, member) in rule.fields() {
                    self.budget.spend(name.len() / 16)?;
                    let member = match member {
                        Json::String(other) if keyword == "dependencies" => json!([other]),
                        _ => self.schema(*member, depth)?,
                    };
                    members.insert((*name).to_owned(), member);
                }
                members.into()
            }
            ("items" | "additionalItems" | "unevaluatedItems" | "contains" | "not" | "if" | "then" | "else", _)
            | ("additionalProperties" | "unevaluatedProperties" | "propertyNames", _) => self.schema(rule, depth)?,
            // These belong to older drafts: see `upgrade`.
            ("required" | "exclusiveMinimum" | "exclusiveMaximum", Json::Bool(_)) => return Ok(None),
            ("type" | "enum" | "const" | "required" | "dependentRequired" | "pattern" | "uniqueItems", _)
            | ("minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf", _)
            | ("minLength" | "maxLength" | "minItems" | "maxItems" | "minContains" | "maxContains", _)
            | ("minProperties" | "maxProperties" | "properties" | "allOf" | "anyOf" | "oneOf", _) => self.data(rule)?,
            _ => return Ok(None),
        }))
    }

    fn can_check(&mut self, keyword: &str, rule: Json<'a>) -> Result<bool, Excess> {
        Ok(match (keyword, rule) {
            ("pattern", Json::String(pattern)) => self.can_match(pattern)?,
            ("patternProperties", _) => {
                for (pattern, _) in rule.fields() {
                    if !self.can_match(pattern)? {
                        return Ok(false);
                    }
                }
                true
            }
            // In binary floating point, 19.99 is no multiple of 0.01.
            ("multipleOf", Json::Number(digits)) => digits.parse::<u64>().is_ok(),
            ("type", _) => {
                let is_of_draft3 = |name: &Json<'_>| matches!(name, Json::String("any") | Json::Object(_));
                rule != Json::String("any") && !rule.items().iter().any(is_of_draft3)
            }
            ("format" | "$dynamicRef" | "$recursiveRef" | "extends" | "disallow" | "divisibleBy", _) => false,
            _ => true,
        })
    }

    /// Not with lookaround, backreferences or Unicode classes, and not if it is large.
    fn can_match(&mut self, pattern: &str) -> Result<bool, Excess> {
        if pattern.len() > MAX_PATTERN_BYTES {
            return Ok(false);
        }
        // The validator parses a pattern again for each escape in it.
        self.budget.spend(500 + pattern.len() * pattern.matches('\\').count())?;
        Ok(regex_lite::RegexBuilder::new(pattern).size_limit(MAX_COMPILED_PATTERN_BYTES).build().is_ok())
    }

    /// Only a pointer to something in the same schema is followed.
    fn reference(&mut self, reference: Json<'a>) -> Result<Option<Value>, Excess> {
        let Json::String(reference) = reference else { return Ok(None) };
        let mut steps = reference.split('/');
        if steps.next() != Some("#") {
            return Ok(None);
        }
        let path: Path = steps.map(|step| step.replace("%20", " ").replace("~1", "/").replace("~0", "~")).collect();
        let mut target = self.root;
        for step in &path {
            self.budget.spend(1 + (step.len() + target.fields().len()) / 64)?;
            let item = step.parse().ok().and_then(|index: usize| target.items().get(index).copied());
            let Some(next) = item.or(target.get(step)) else { return Ok(None) };
            target = next;
        }
        let number = *self.numbers.entry(path.clone()).or_insert(self.targets.len());
        if number == self.targets.len() {
            self.targets.push((path, target));
        }
        Ok(Some(format!("#/definitions/{number}").into()))
    }

    fn data(&mut self, data: Json<'a>) -> Result<Value, Excess> {
        self.budget.spend(data.size().bytes as usize / 4)?;
        Ok(value_of(data))
    }
}

/// Adds what drafts 3 and 4 say with a boolean.
fn upgrade(schema: Json<'_>, prepared: &mut Map<String, Value>) {
    for (exclusive, limit) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
        if schema.get(exclusive) == Some(Json::Bool(true))
            && let Some(limit) = prepared.remove(limit)
        {
            prepared.insert(exclusive.to_owned(), limit);
        }
    }
    let properties = schema.get("properties").map_or(&[][..], Json::fields).iter();
    let required = properties.filter(|(_, property)| property.get("required") == Some(Json::Bool(true)));
    let names: Vec<&str> = required.map(|(name, _)| *name).collect();
    if !names.is_empty() {
        prepared.entry("required").or_insert(names.into());
    }
}

pub(super) fn value_of(json: Json<'_>) -> Value {
    match json {
        Json::Null => Value::Null,
        Json::Bool(value) => value.into(),
        Json::Number(digits) => match digits.parse() {
            Ok(number) => Value::Number(number),
            Err(_) if digits.starts_with('-') => f64::MIN.into(),
            Err(_) => f64::MAX.into(),
        },
        Json::String(text) => text.into(),
        Json::Array(array) => array.items.iter().map(|item| value_of(*item)).collect(),
        Json::Object(object) => object.items.iter().map(|(key, value)| (*key, value_of(*value))).collect(),
    }
}
