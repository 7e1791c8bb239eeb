//! Schemas that authors wrote.

use serde_json::{Value, json};

use crate::{Converted, convert, keys, reference};

fn with_schema(schema: impl std::fmt::Display) -> Converted {
    convert(&format!("# Read [GET /]\n+ Response 200 (application/json)\n    + Schema\n\n            {schema}\n"))
}

#[track_caller]
fn assert_becomes(old: Value, new: Value) {
    let converted = with_schema(old);
    assert_eq!(converted.media()["schema"], new);
    converted.assert_warns(&[]);
}

#[test]
fn draft_3_is_brought_up_to_date() {
    assert_becomes(
        json!({"type": "object", "required": true, "dependencies": {"a": "b"}, "properties": {
            "a": {"type": "any", "required": true},
            "b": {"type": "number", "divisibleBy": 2, "required": false},
        }}),
        json!({"type": "object", "required": ["a"], "dependentRequired": {"a": ["b"]}, "properties": {
            "a": {}, "b": {"type": "number", "multipleOf": 2},
        }}),
    );
    let converted =
        with_schema(json!({"type": ["null", {"type": "number"}], "disallow": "integer", "extends": {"minimum": 1}}));
    converted.assert_sorts(
        &converted.media()["schema"],
        &[json!(null), json!(1.5)],
        &[json!(2), json!(0.5), json!("")],
    );
}

#[test]
fn drafts_4_and_7_are_brought_up_to_date() {
    assert_becomes(
        json!({"$schema": "http://json-schema.org/draft-04/schema#", "id": "a", "minimum": 1, "exclusiveMinimum": true}),
        json!({"exclusiveMinimum": 1}),
    );
    assert_becomes(
        json!({"items": [{"type": "string"}], "additionalItems": false}),
        json!({"prefixItems": [{"type": "string"}], "items": false}),
    );
    assert_becomes(
        json!({"dependencies": {"a": ["b"], "c": {"required": ["d", "d"]}}, "properties": {"id": true, "$ref": {}}}),
        json!({
            "dependentRequired": {"a": ["b"]}, "dependentSchemas": {"c": {"required": ["d"]}},
            "properties": {"id": true, "$ref": {}},
        }),
    );
    assert_becomes(
        json!({"type": "string", "nullable": true, "example": "a"}),
        json!({"type": ["string", "null"], "examples": ["a"]}),
    );
}

#[test]
fn references_keep_working() {
    let converted = with_schema(json!({
        "id": "http://example.com/tree.json",
        "definitions": {"a/b c": {"type": "number"}, "Flag": {"id": "#flag", "type": "boolean"}, "Spare": {}},
        "properties": {
            "number": {"$ref": "#/definitions/a~1b%20c"},
            "flag": {"$ref": "#flag"},
            "pair": {"items": [{"type": "null"}]},
            "nothing": {"$ref": "http://example.com/tree.json#/properties/pair/items/0"},
            "again": {"$ref": "#"},
        },
    }));
    converted.assert_warns(&[]);
    assert_eq!(converted.media()["schema"], reference("read"));
    assert_eq!(keys(&converted.document["components"]["schemas"]), ["0", "ABC", "Flag", "Spare", "read"]);
    let invalid = [json!({"number": ""}), json!({"flag": 1}), json!({"again": {"nothing": 1}})];
    converted.assert_sorts(
        &reference("read"),
        &[json!({"again": {"number": 1, "flag": true, "nothing": null}})],
        &invalid,
    );
}

#[test]
fn references_that_lead_nowhere_are_kept_aside() {
    for pointer in ["other.json", "#/definitions/missing", "#"] {
        let converted = with_schema(json!({"$ref": pointer}));
        assert_eq!(converted.media()["schema"], json!({"x-apib-ref": pointer}));
        converted.assert_warns(&[(5, "x-apib-ref")]);
    }
}

#[test]
fn references_that_go_round_without_reading_the_value_are_kept_aside() {
    let converted = with_schema(json!({"type": "object", "allOf": [{"$ref": "#"}]}));
    assert_eq!(converted.media()["schema"], json!({"type": "object", "allOf": [{"x-apib-ref": "#"}]}));
}

#[test]
fn keywords_without_a_meaning_are_kept_aside() {
    let converted = with_schema(json!({"type": "date", "colour": 1, "properties": {"a": "string"}}));
    let expected = json!({"x-apib-type": "date", "x-apib-colour": 1, "properties": {"a": {"x-apib-schema": "string"}}});
    assert_eq!(converted.media()["schema"], expected);
    assert_eq!(converted.warnings.len(), 3);
}

#[test]
fn a_schema_that_is_not_json_is_kept_as_text() {
    let converted = with_schema("<schema/>");
    assert_eq!(*converted.media(), json!({"x-apib-schemas": ["<schema/>\n"]}));
    converted.assert_warns(&[(5, "x-apib-schemas")]);
}

#[test]
fn a_schema_takes_the_place_of_the_attributes() {
    let converted = with_schema("{\"type\": \"object\"}\n\n    + Attributes\n        + a");
    assert_eq!(converted.media()["schema"], json!({"type": "object"}));
    assert_eq!(keys(&converted.media()["x-apib-attributes"]["properties"]), ["a"]);
    converted.assert_warns(&[(2, "x-apib-attributes")]);
}

#[test]
fn a_schema_type_is_a_component() {
    let converted = convert(
        "# A\n\n# Schema Structures\n\n## Nest\nBoxes.\n\n+ Body\n\n        []\n\n\
         + Schema\n\n        {\"type\": \"array\", \"items\": {\"$ref\": \"#\"}}\n",
    );
    let expected = json!({"type": "array", "items": reference("Nest"), "description": "Boxes.", "examples": [[]]});
    assert_eq!(*converted.component("Nest"), expected);
}
