//! Rewrites a schema for the validator, so that it names no other document and its cost can be told in advance.
//!
//! Only the keywords that refuse values are kept, and drafts 3 to 6 are spelt as draft 7. The schema and the target of
//! each `$ref` become numbered definitions.
//!
//! What cannot be checked is left out, which is a *gap*: the result may accept too much, but must not refuse too much.
//! Under `not`, `oneOf` and the like the one turns into the other, so a second pass loosens those around each gap.

use std::collections::{HashMap, HashSet};

use boon::Draft;
use serde_json::{Map, Value, json};

use super::cost::{Budget, Excess};
use super::places::Path;
use crate::json::Json;
use crate::types::ecma::translate;

/// The validator takes several stack frames for each level of a schema.
const MAX_DEPTH: usize = 48;

const MAX_PATTERN_BYTES: usize = 512;
const MAX_COMPILED_PATTERN_BYTES: usize = 32 * 1024;

/// From 2^53 on, the validator's floating point takes neighbouring integers for the same.
const FIRST_ROUNDED: f64 = (1u64 << 53) as f64;

/// What the numbers in a body are like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Numbers {
    Exact,
    /// See [`has_rounded_number`].
    Rounded,
}

pub(super) struct Prepared {
    pub draft: Draft,
    /// The first is the schema itself.
    pub definitions: Vec<Value>,
    /// Where each definition stands in the schema as it was written.
    pub origins: Vec<Path>,
    /// Each pattern as it was written, by its translation.
    pub patterns: HashMap<String, String>,
    /// Whether it is not fit to validate with until it has been [`loosened`](Self::loosened).
    pub needs_loosening: bool,
    /// Whether it would be another for [`Numbers::Rounded`].
    pub minds_rounding: bool,
    numbers: Numbers,
    /// The definitions that have a gap, or refer to one that has.
    with_gaps: HashSet<usize>,
}

impl Prepared {
    /// The first pass. It keeps each subschema in its place, so that a fault in one can be found where it was written.
    pub fn new(root: Json<'_>, numbers: Numbers, budget: &mut Budget) -> Result<Self, Excess> {
        Self::pass(root, numbers, None, budget)
    }

    pub fn loosened(&self, root: Json<'_>, budget: &mut Budget) -> Result<Self, Excess> {
        Self::pass(root, self.numbers, Some(&self.with_gaps), budget)
    }

    fn pass(
        root: Json<'_>,
        numbers: Numbers,
        known_gaps: Option<&HashSet<usize>>,
        budget: &mut Budget,
    ) -> Result<Self, Excess> {
        budget.start_job();
        let draft = match root.get("$schema") {
            Some(Json::String(name)) if name.contains("2020-12") => Draft::V2020_12,
            Some(Json::String(name)) if name.contains("2019-09") => Draft::V2019_09,
            _ => Draft::V7,
        };
        let result = Self {
            draft,
            definitions: Vec::new(),
            origins: vec![Path::new()],
            patterns: HashMap::new(),
            needs_loosening: false,
            minds_rounding: false,
            numbers,
            with_gaps: HashSet::new(),
        };
        let mut preparer = Preparer {
            root,
            budget,
            known_gaps,
            result,
            indexes: HashMap::from([(Path::new(), 0)]),
            targets: vec![(root, Vec::new())],
            path: Path::new(),
            count: 0,
            gaps: 0,
        };
        let mut pending = Vec::new();
        while let index = preparer.result.definitions.len()
            && let Some(&(target, _)) = preparer.targets.get(index)
        {
            (preparer.path, preparer.gaps) = (preparer.result.origins[index].clone(), 0);
            let definition = preparer.schema(target, 0)?;
            preparer.result.definitions.push(definition);
            pending.extend((preparer.gaps > 0).then_some(index));
        }
        let Preparer { mut result, targets, .. } = preparer;
        result.needs_loosening &= !pending.is_empty();
        while let Some(index) = pending.pop() {
            if result.with_gaps.insert(index) {
                pending.extend(&targets[index].1);
            }
        }
        Ok(result)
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
    /// In the second pass, the definitions that have gaps.
    known_gaps: Option<&'b HashSet<usize>>,
    result: Prepared,
    indexes: HashMap<Path, usize>,
    /// The schema of each definition, and the definitions that refer to it.
    targets: Vec<(Json<'a>, Vec<usize>)>,
    /// Where the schema that is being prepared was written.
    path: Path,
    /// The schemas so far.
    count: usize,
    /// The gaps so far in this definition.
    gaps: usize,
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
        let (mut prepared, mut with_gaps) = (Map::new(), Vec::new());
        for &(keyword, rule) in schema.fields() {
            let gaps = self.gaps;
            if let Some(rule) = self.under(keyword, |it| it.rule(keyword, rule, depth + 1))? {
                prepared.insert(keyword.to_owned(), rule);
            }
            with_gaps.extend((self.gaps > gaps).then_some(keyword));
        }
        if schema.get("patternProperties").is_some() && !prepared.contains_key("patternProperties") {
            prepared.remove("additionalProperties");
        }
        upgrade(schema, &mut prepared);
        Ok(if self.known_gaps.is_some() { loosen(prepared, &with_gaps) } else { prepared.into() })
    }

    fn under<T>(&mut self, step: &str, prepare: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(step.to_owned());
        let prepared = prepare(self);
        self.path.pop();
        prepared
    }

    /// What a keyword gets, unless it is left out.
    fn rule(&mut self, keyword: &str, rule: Json<'a>, depth: usize) -> Result<Option<Value>, Excess> {
        self.result.needs_loosening |= keyword.starts_with("unevaluated")
            || matches!(keyword, "not" | "oneOf" | "if" | "maxContains" | "nullable" | "x-nullable");
        if !self.can_check(keyword, rule) {
            return Ok(self.gap());
        }
        Ok(Some(match (keyword, rule) {
            ("$ref", _) => return Ok(self.reference(rule)?.or_else(|| self.gap())),
            ("pattern", Json::String(pattern)) => {
                return Ok(self.pattern(pattern)?.map(Value::String).or_else(|| self.gap()));
            }
            ("allOf" | "anyOf" | "oneOf" | "items" | "prefixItems", Json::Array(_)) => {
                let items = rule.items().iter().enumerate();
                items
                    .map(|(at, item)| self.under(&at.to_string(), |it| it.schema(*item, depth)))
                    .collect::<Result<_, _>>()?
            }
            ("properties" | "patternProperties" | "dependencies" | "dependentSchemas", Json::Object(_)) => {
                let mut members = Map::new();
                for &(name, member) in rule.fields() {
                    self.budget.spend(name.len() / 16)?;
                    let key = if keyword == "patternProperties" { self.pattern(name)? } else { Some(name.to_owned()) };
                    let Some(key) = key else { return Ok(self.gap()) };
                    let member = match member {
                        Json::String(other) if keyword == "dependencies" => json!([other]),
                        _ => self.under(name, |it| it.schema(member, depth))?,
                    };
                    members.insert(key, member);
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

    fn gap<T>(&mut self) -> Option<T> {
        self.gaps += 1;
        None
    }

    fn can_check(&mut self, keyword: &str, rule: Json<'a>) -> bool {
        let is_blurred = match keyword {
            "multipleOf" | "uniqueItems" => true,
            "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "enum" | "const" => {
                has_rounded_number(&value_of(rule))
            }
            _ => false,
        };
        self.result.minds_rounding |= is_blurred;
        match (keyword, rule) {
            _ if is_blurred && self.result.numbers == Numbers::Rounded => false,
            // In binary floating point, 19.99 is no multiple of 0.01.
            ("multipleOf", Json::Number(digits)) => digits.parse::<u64>().is_ok(),
            ("type", _) => {
                let is_of_draft3 = |name: &Json<'_>| matches!(name, Json::String("any") | Json::Object(_));
                rule != Json::String("any") && !rule.items().iter().any(is_of_draft3)
            }
            ("nullable" | "x-nullable", Json::Bool(true)) => false,
            ("format" | "$dynamicRef" | "$recursiveRef" | "extends" | "disallow" | "divisibleBy", _) => false,
            _ => true,
        }
    }

    /// A pattern as the validator needs it, unless it cannot be translated or is large.
    fn pattern(&mut self, written: &str) -> Result<Option<String>, Excess> {
        self.budget.spend(500)?;
        let compiles =
            |it: &String| regex_lite::RegexBuilder::new(it).size_limit(MAX_COMPILED_PATTERN_BYTES).build().is_ok();
        let is_short = written.len() <= MAX_PATTERN_BYTES;
        let Some(mut pattern) = is_short.then(|| translate(written)).flatten().filter(compiles) else {
            return Ok(None);
        };
        // Two spellings of one pattern stay apart, as they may be two keys of `patternProperties`.
        while self.result.patterns.entry(pattern.clone()).or_insert_with(|| written.to_owned()) != written {
            self.budget.spend(pattern.len())?;
            pattern += "()";
        }
        self.budget.spend(pattern.len())?;
        Ok(Some(pattern))
    }

    /// Only a pointer to something in the same schema is followed. It starts at the nearest schema around it that has an
    /// `$id`. If it leads nowhere from there it starts at the root, since generators give each property an `id`.
    fn reference(&mut self, reference: Json<'a>) -> Result<Option<Value>, Excess> {
        let Json::String(reference) = reference else { return Ok(None) };
        let mut steps = reference.split('/');
        if steps.next() != Some("#") {
            return Ok(None);
        }
        let steps: Path = steps.map(|step| step.replace("%20", " ").replace("~1", "/").replace("~0", "~")).collect();
        let around = values_along(self.root, &self.path, self.budget)?;
        let base = around.iter().rposition(|schema| is_base(*schema, self.result.draft)).unwrap_or(0);
        for path in [[&self.path[..base], &steps].concat(), steps] {
            let Some(&target) = values_along(self.root, &path, self.budget)?.get(path.len()) else { continue };
            let index = *self.indexes.entry(path.clone()).or_insert(self.targets.len());
            if index == self.targets.len() {
                self.targets.push((target, Vec::new()));
                self.result.origins.push(path);
            }
            self.targets[index].1.push(self.result.definitions.len());
            self.gaps += usize::from(self.known_gaps.is_some_and(|known| known.contains(&index)));
            return Ok(Some(format!("#/definitions/{index}").into()));
        }
        Ok(None)
    }

    fn data(&mut self, data: Json<'a>) -> Result<Value, Excess> {
        self.budget.spend(data.size().bytes as usize / 4)?;
        Ok(value_of(data))
    }
}

/// `root`, and the value after each step of `path`, as far as there is one.
fn values_along<'a>(root: Json<'a>, path: &[String], budget: &mut Budget) -> Result<Vec<Json<'a>>, Excess> {
    let (mut values, mut value) = (vec![root], root);
    for step in path {
        budget.spend(1 + (step.len() + value.fields().len()) / 64)?;
        let item = step.parse().ok().and_then(|index: usize| value.items().get(index).copied());
        let Some(next) = item.or(value.get(step)) else { break };
        values.push(next);
        value = next;
    }
    Ok(values)
}

/// Whether the pointers in a schema start from it. Up to draft 7, nothing beside a `$ref` counts.
fn is_base(schema: Json<'_>, draft: Draft) -> bool {
    let is_own_uri = |id| matches!(schema.get(id), Some(Json::String(uri)) if !uri.is_empty() && !uri.starts_with('#'));
    if draft == Draft::V7 {
        schema.get("$ref").is_none() && (is_own_uri("$id") || is_own_uri("id"))
    } else {
        is_own_uri("$id")
    }
}

/// Makes a schema accept at least what it would without the gaps, which are in or under the given keywords.
fn loosen(mut schema: Map<String, Value>, with_gaps: &[&str]) -> Value {
    let has_gap = |keyword| with_gaps.contains(&keyword);
    schema.retain(|keyword, _| match keyword.as_str() {
        "not" => !has_gap("not"),
        "if" | "then" | "else" => !has_gap("if"),
        "maxContains" => !has_gap("contains"),
        "unevaluatedItems" | "unevaluatedProperties" => with_gaps.is_empty(),
        _ => true,
    });
    if has_gap("oneOf")
        && let Some(choices) = schema.remove("oneOf")
        && let Value::Array(parts) = schema.entry("allOf").or_insert(json!([]))
    {
        parts.push(Map::from_iter([("anyOf".to_owned(), choices)]).into());
    }
    // These are OpenAPI's. Authors mean them to allow null, whatever else the schema says.
    if has_gap("nullable") || has_gap("x-nullable") {
        schema = Map::from_iter([("if".to_owned(), json!({"type": "null"})), ("else".to_owned(), schema.into())]);
    }
    schema.into()
}

/// Whether a value holds a number so large that the validator rounds it.
pub(super) fn has_rounded_number(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(has_rounded_number),
        Value::Object(fields) => fields.values().any(has_rounded_number),
        _ => value.as_f64().is_some_and(|number| number.abs() >= FIRST_ROUNDED),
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
