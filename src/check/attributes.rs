//! Puts into words why Attributes refuse a part of a body.

use super::places::Path;
use crate::diagnostic::Quoted;
use crate::json::Json;
use crate::model::Constraint;
use crate::types::{Fault, Refusal, type_name};

/// How many names or values a message lists.
const MAX_LISTED: usize = 5;

pub(super) fn path(refusal: &Refusal<'_>) -> Path {
    refusal.path.iter().rev().cloned().collect()
}

pub(super) fn cause(refusal: &Refusal<'_>) -> String {
    let subject = if refusal.path.is_empty() { "it".to_owned() } else { Quoted(&path(refusal).join(".")).to_string() };
    format!("{subject} {}", predicate(&refusal.fault, refusal.value))
}

fn predicate(fault: &Fault<'_>, value: Json<'_>) -> String {
    match fault {
        Fault::Type(wanted, is_nullable) => {
            let or_null = if *is_nullable { " or null" } else { "" };
            format!("must be {}{or_null}, not {}", with_article(wanted), with_article(type_name(value)))
        }
        Fault::NotAmong(all) if all.len() == 1 => format!("must be {}", shown(all[0])),
        Fault::NotAmong(all) => format!("must be one of {}", listed(all.iter().copied().map(shown))),
        Fault::Lacks(names) => {
            format!("lacks the required {}", listed(names.iter().map(|name| Quoted(name).to_string())))
        }
        Fault::Undeclared => "is not among the declared properties".into(),
        Fault::Longer => "has more items than are declared".into(),
        Fault::Breaks(Constraint::Pattern | Constraint::Format, pattern) => format!("must match {}", shown(*pattern)),
        Fault::Breaks(kind, limit) => {
            let bound = if matches!(kind, Constraint::Minimum | Constraint::MinLength) { "least" } else { "most" };
            let limit = shown(*limit);
            match value {
                Json::String(text) => format!("must have a length of at {bound} {limit}, not {}", text.chars().count()),
                Json::Array(array) => format!("must have a size of at {bound} {limit}, not {}", array.items.len()),
                _ => format!("must be at {bound} {limit}"),
            }
        }
        Fault::NoAlternative => "fits none of the alternatives".into(),
        Fault::Authored(_) => "is not allowed".into(),
    }
}

fn with_article(name: &str) -> String {
    match name {
        "null" => name.to_owned(),
        "array" | "object" => format!("an {name}"),
        _ => format!("a {name}"),
    }
}

fn shown(value: Json<'_>) -> String {
    if let Json::String(text) = value { Quoted(text).to_string() } else { value.to_indented() }
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(MAX_LISTED);
    let first = items.take(MAX_LISTED).collect::<Vec<_>>().join(", ");
    if more == 0 { first } else { format!("{first} and {more} more") }
}
