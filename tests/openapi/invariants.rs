//! What holds of the OpenAPI document for any bytes at all. The fuzz target uses this file too.

use std::collections::HashSet;

use apib::{Arena, Dialect, Input, Limits, OpenApiOptions, OpenApiVersion, Options, Output};
use serde_json::Value;

/// Keeps every document within the 128 levels that `serde_json` reads.
const NESTING: usize = 12;

pub fn check(bytes: &[u8]) {
    let limits = Limits::default().nesting(NESTING).asset_size(1 << 20).generated_size(4 << 20, 32);
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        let arena = Arena::new();
        let options = Options::default().dialect(dialect).schemas(false).limits(limits);
        let document = apib::parse_input(&arena, Input::bytes(bytes), &options);
        let [mut json, mut again] = [Vec::new(), Vec::new()];
        for warning in document.write_openapi(&mut json, &Output::json()).unwrap() {
            let location = warning.location();
            assert!(location.file_text().get(location.bytes()).is_some(), "{warning} is outside its file");
        }
        document.write_openapi(&mut again, &Output::json()).unwrap();
        assert!(json == again, "two conversions differ");
        check_document(&json);
        for version in [OpenApiVersion::V3_0, OpenApiVersion::V3_2] {
            json.clear();
            document
                .write_openapi_with(&mut json, &Output::json(), &OpenApiOptions::default().version(version))
                .unwrap();
            check_document(&json);
        }
    }
}

/// Checks a document on one line.
pub fn check_document(json: &[u8]) {
    let document: Value = match serde_json::from_slice(json) {
        Ok(document) => document,
        // JSON allows 1e999, and a blueprint may have it.
        Err(error) if error.to_string().starts_with("number out of range") => return,
        Err(error) => panic!("{error}: {}", String::from_utf8_lossy(json)),
    };
    assert_eq!(keys_in_text(json), keys_in(&document), "an object has a key twice");
    let names = document["components"]["schemas"].as_object().into_iter().flat_map(|schemas| schemas.keys());
    let is_legal = |byte: u8| byte.is_ascii_alphanumeric() || b"._-".contains(&byte);
    let targets = names.inspect(|name| assert!(!name.is_empty() && name.bytes().all(is_legal), "component {name:?}"));
    check_references(&document, &targets.map(|name| format!("#/components/schemas/{name}")).collect());

    let (mut ids, mut shapes) = (HashSet::new(), HashSet::new());
    for (path, item) in document["paths"].as_object().unwrap() {
        let pieces: Vec<_> = path.split(['{', '}']).collect();
        let variables: Vec<_> = pieces.iter().copied().skip(1).step_by(2).collect();
        assert!(path.starts_with('/') && !path.contains(['?', '#']), "{path} is no path");
        assert!(shapes.insert(pieces.into_iter().step_by(2).collect::<Vec<_>>()), "{path} has a duplicate");
        let others = ["x-apib-operations", "additionalOperations"].into_iter().filter_map(|key| item[key].as_object());
        let others = others.flat_map(|all| all.values());
        let all = item.as_object().unwrap().values().chain(others);
        let operations: Vec<_> = all.filter(|own| own.get("operationId").is_some()).collect();
        for operation in &operations {
            assert!(ids.insert(operation["operationId"].as_str().unwrap()), "{operation} repeats an id");
        }
        let holders = if operations.is_empty() { vec![item] } else { operations };
        holders.into_iter().for_each(|holder| check_parameters(holder, &variables));
    }
}

fn check_parameters(holder: &Value, variables: &[&str]) {
    let parameters = holder["parameters"].as_array().map_or(&[][..], Vec::as_slice);
    let in_path: Vec<_> = parameters.iter().filter(|own| own["in"] == "path").collect();
    assert_eq!(in_path.iter().map(|own| own["name"].as_str().unwrap()).collect::<Vec<_>>(), variables);
    assert!(in_path.iter().all(|own| own["required"] == true));
    let keys: HashSet<_> = parameters.iter().map(|own| (own["in"].as_str(), own["name"].as_str().unwrap())).collect();
    assert_eq!(keys.len(), parameters.len(), "a parameter is listed twice");
}

fn check_references(value: &Value, targets: &HashSet<String>) {
    const HOLD_DATA: [&str; 5] = ["value", "example", "default", "const", "enum"];
    const HOLD_NAMES: [&str; 6] =
        ["properties", "patternProperties", "dependentSchemas", "schemas", "headers", "examples"];
    const HOLD_SCHEMAS: [&str; 4] = ["x-apib-operations", "x-apib-responses", "x-apib-messages", "x-apib-parameters"];
    value.as_array().into_iter().flatten().for_each(|item| check_references(item, targets));
    for (key, own) in value.as_object().into_iter().flatten() {
        match key.as_str() {
            "$ref" => assert!(own.as_str().is_some_and(|pointer| targets.contains(pointer)), "{own} dangles"),
            "dependentRequired" => {}
            key if HOLD_NAMES.contains(&key) => {
                own.as_object().into_iter().flatten().for_each(|(_, named)| check_references(named, targets))
            }
            key if HOLD_DATA.contains(&key) || (key.starts_with("x-") && !HOLD_SCHEMAS.contains(&key)) => {}
            _ => check_references(own, targets),
        }
    }
}

/// The colons outside strings.
fn keys_in_text(json: &[u8]) -> usize {
    let (mut count, mut is_in_string, mut is_escaped) = (0, false, false);
    for byte in json {
        count += usize::from(*byte == b':' && !is_in_string);
        is_in_string ^= *byte == b'"' && !is_escaped;
        is_escaped = *byte == b'\\' && !is_escaped;
    }
    count
}

fn keys_in(value: &Value) -> usize {
    match value {
        Value::Object(fields) => fields.len() + fields.values().map(keys_in).sum::<usize>(),
        Value::Array(items) => items.iter().map(keys_in).sum(),
        _ => 0,
    }
}
