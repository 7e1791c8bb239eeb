//! Bounds the validator's time, memory and stack. It cannot be stopped once it runs, so its work is counted before.

use serde_json::Value;

use super::prepare::Prepared;

/// A step is about what it takes to hold one value against one schema, and to describe how it fails.
const STEPS_PER_JOB: usize = 500_000;
const STEPS_PER_DOCUMENT: usize = 4_000_000;
const STEPS_PER_INPUT_BYTE: usize = 16;
/// For the largest pattern that is kept.
const STEPS_PER_MATCHED_BYTE: usize = 4;

/// How many schemas may apply one inside the other.
const MAX_DEPTH: usize = 128;

#[derive(Clone, Copy, Debug)]
pub(super) enum Excess {
    Depth,
    Work,
}

impl Excess {
    pub fn cause(self) -> &'static str {
        match self {
            Self::Depth => "one of the two nests too deeply, or references form a cycle",
            Self::Work => "that would take too long",
        }
    }
}

pub(super) struct Budget {
    of_document: usize,
    of_job: usize,
}

impl Budget {
    pub fn new(input_bytes: usize) -> Self {
        Self {
            of_document: input_bytes.saturating_mul(STEPS_PER_INPUT_BYTE).saturating_add(STEPS_PER_DOCUMENT),
            of_job: 0,
        }
    }

    /// A job is to compile one schema, or to validate one body.
    pub fn start_job(&mut self) {
        self.of_job = STEPS_PER_JOB;
    }

    pub fn left(&self) -> usize {
        self.of_job.min(self.of_document)
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Excess> {
        self.of_job = self.of_job.checked_sub(steps).ok_or(Excess::Work)?;
        self.of_document = self.of_document.checked_sub(steps).ok_or(Excess::Work)?;
        Ok(())
    }
}

/// Spends the most that validating `value` can take, by trying every schema that might apply to each part of it.
pub(super) fn reserve(prepared: &Prepared, value: &Value, budget: &mut Budget) -> Result<(), Excess> {
    Estimate { prepared, budget }.schema(&prepared.definitions[0], value, 0)
}

struct Estimate<'e> {
    prepared: &'e Prepared,
    budget: &'e mut Budget,
}

impl Estimate<'_> {
    fn schema(&mut self, schema: &Value, value: &Value, depth: usize) -> Result<(), Excess> {
        if depth > MAX_DEPTH {
            return Err(Excess::Depth);
        }
        let length = match value {
            Value::String(text) => text.len() / 1024,
            Value::Array(items) => items.len() / 16,
            Value::Object(fields) => fields.len() / 4,
            _ => 0,
        };
        self.budget.spend(1 + depth / 8 + length)?;
        for (keyword, rule) in fields(schema) {
            self.keyword(keyword, rule, value, depth + 1)?;
        }
        Ok(())
    }

    fn keyword(&mut self, keyword: &str, rule: &Value, value: &Value, depth: usize) -> Result<(), Excess> {
        match keyword {
            "$ref" => self.prepared.target(rule).map_or(Ok(()), |target| self.schema(target, value, depth)),
            "not" | "if" | "then" | "else" => self.schema(rule, value, depth),
            "allOf" | "anyOf" | "oneOf" => items(rule).iter().try_for_each(|part| self.schema(part, value, depth)),
            "dependencies" | "dependentSchemas" => {
                self.budget.spend(size(rule) / 16)?;
                fields(rule).try_for_each(|(_, part)| self.schema(part, value, depth))
            }
            "items" | "prefixItems" if rule.is_array() => {
                items(rule).iter().zip(items(value)).try_for_each(|(own, item)| self.schema(own, item, depth))
            }
            "items" | "additionalItems" | "unevaluatedItems" | "contains" => {
                items(value).iter().try_for_each(|item| self.schema(rule, item, depth))
            }
            "properties" => fields(value).try_for_each(|(name, field)| match rule.get(name) {
                Some(own) => self.schema(own, field, depth),
                None => Ok(()),
            }),
            "additionalProperties" | "unevaluatedProperties" => {
                fields(value).try_for_each(|(_, field)| self.schema(rule, field, depth))
            }
            "propertyNames" => fields(value).try_for_each(|(name, _)| self.schema(rule, &name.as_str().into(), depth)),
            "patternProperties" => {
                for (name, field) in fields(value) {
                    for (_, own) in fields(rule) {
                        self.budget.spend(STEPS_PER_MATCHED_BYTE * name.len())?;
                        self.schema(own, field, depth)?;
                    }
                }
                Ok(())
            }
            "pattern" => self.budget.spend(STEPS_PER_MATCHED_BYTE * value.as_str().map_or(0, str::len)),
            "uniqueItems" => self.budget.spend(size(value)),
            _ => self.budget.spend(size(rule) / 16),
        }
    }
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn fields(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

fn size(value: &Value) -> usize {
    let children = items(value).iter().chain(fields(value).map(|(_, field)| field));
    1 + value.as_str().map_or(0, str::len) / 64 + children.map(size).sum::<usize>()
}
