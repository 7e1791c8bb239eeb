//! What `--fix` promises for any input. This file stands alone, so that the fuzz target can use it too.

use std::collections::HashMap;

use apib::{Arena, Dialect, Document, Input, Limits, Options, Output};
use serde_json::Value;

/// Keeps every result within the 128 levels that `serde_json` reads.
const NESTING: usize = 12;

/// A fix drops no word, settles in one run, and changes nothing that is read but the white space in bodies and
/// descriptions.
pub fn check(bytes: &[u8]) {
    let limits = Limits::default().nesting(NESTING).asset_size(20_000).generated_size(100_000, 4);
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        let (arena, options) = (Arena::new(), Options::default().dialect(dialect).limits(limits));
        let before = apib::parse_input(&arena, Input::bytes(bytes), &options);
        let fixed = before.fix();
        if fixed.bytes() == bytes {
            continue;
        }
        let after = apib::parse_input(&arena, Input::bytes(fixed.bytes()), &options);
        let [old, new] = [&before, &after].map(|document| document.tree().root().text().to_owned());
        assert!(after.fix().bytes() == fixed.bytes(), "a second fix changes\n{new}\nwhich was\n{old}");
        // Crafter does not read a misplaced body, so there a fix is meant to bring more to light.
        if dialect == Dialect::Standard {
            assert!(reading(&before) == reading(&after), "{new}\nis not read like\n{old}");
        }
        assert_eq!(dropped_words(&old, &new), [""; 0], "{new}\nlacks words of\n{old}");
    }
}

/// The words that are gone, letter case aside. A near-keyword may give way to the keyword with its initial.
fn dropped_words(old: &str, new: &str) -> Vec<String> {
    let mut surplus = HashMap::<String, isize>::new();
    for (text, step) in [(old, -1), (new, 1)] {
        for word in text.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty()) {
            *surplus.entry(word.to_lowercase()).or_default() += step;
        }
    }
    let keywords = ["parameters", "attributes", "headers", "request", "response", "body", "schema"];
    let added: Vec<_> =
        keywords.iter().filter(|keyword| surplus.get(**keyword).is_some_and(|count| *count > 0)).collect();
    let is_corrected = |word: &str| added.iter().any(|keyword| word.starts_with(&keyword[..1]));
    surplus.iter().filter(|(word, count)| **count < 0 && !is_corrected(word)).map(|(word, _)| word.clone()).collect()
}

fn reading(document: &Document<'_>) -> Value {
    let mut out = Vec::new();
    document.write_elements(&mut out, &Output::json()).unwrap();
    let mut api = serde_json::from_slice::<Value>(&with_numbers_quoted(&out)).unwrap()["content"][0].take();
    strip_white_space(&mut api, false);
    api
}

/// `serde_json` refuses numbers such as `1e999`, and rounds others.
fn with_numbers_quoted(json: &[u8]) -> Vec<u8> {
    let (mut out, mut is_in_string, mut is_escaped, mut is_in_number) = (Vec::new(), false, false, false);
    for &byte in json {
        let is_number = !is_in_string
            && (matches!(byte, b'-' | b'0'..=b'9') || (is_in_number && matches!(byte, b'+' | b'.' | b'e' | b'E')));
        if is_number != is_in_number {
            out.push(b'"');
        }
        out.push(byte);
        is_in_string ^= byte == b'"' && !is_escaped;
        (is_escaped, is_in_number) = (byte == b'\\' && !is_escaped, is_number);
    }
    out
}

/// `is_text` says whether `value` is in a body, a schema or a description.
fn strip_white_space(value: &mut Value, is_text: bool) {
    let is_text = is_text || value["element"] == "asset" || value["element"] == "copy";
    match value {
        Value::String(text) if is_text => text.retain(|character| !character.is_whitespace()),
        Value::Array(items) => items.iter_mut().for_each(|item| strip_white_space(item, is_text)),
        Value::Object(fields) => {
            for (key, field) in fields {
                strip_white_space(field, is_text || key == "description");
            }
        }
        _ => {}
    }
}
