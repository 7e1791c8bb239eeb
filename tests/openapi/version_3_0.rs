//! OpenAPI 3.0.

use apib::{OpenApiOptions, OpenApiVersion};
use serde_json::{Value, json};

use crate::{Converted, convert_as, keys, reference};

fn convert(text: &str) -> Converted {
    convert_as(text, &OpenApiOptions::default().version(OpenApiVersion::V3_0))
}

fn written(schema: &Value) -> Converted {
    convert(&format!("# GET /\n+ Response 200 (application/json)\n    + Schema\n\n            {schema}\n"))
}

#[test]
fn keywords_take_their_older_form() {
    let null = json!({"type": "object", "nullable": true, "enum": [null]});
    for (new, old) in [
        (json!({"type": ["string", "null"]}), json!({"type": "string", "nullable": true})),
        (json!({"type": "null"}), null),
        (json!({"type": ["array", "number"]}), json!({"anyOf": [{"type": "array", "items": {}}, {"type": "number"}]})),
        (json!({"type": "array"}), json!({"type": "array", "items": {}})),
        (json!({"const": 1, "examples": [1]}), json!({"enum": [1], "example": 1})),
        (json!({"exclusiveMinimum": 1, "minimum": 0}), json!({"minimum": 1, "exclusiveMinimum": true})),
        (json!({"exclusiveMaximum": 9, "maximum": 5}), json!({"maximum": 5})),
        (json!({"contentEncoding": "base64"}), json!({"format": "byte"})),
        (json!({"properties": {"const": true, "b": false}}), json!({"properties": {"const": {}, "b": {"not": {}}}})),
        (
            json!({"items": [{"type": "string"}], "additionalItems": false}),
            json!({"items": {"type": "string"}, "maxItems": 1}),
        ),
    ] {
        let converted = written(&new);
        assert_eq!(converted.media()["schema"], old);
        converted.assert_warns(&[]);
    }
}

#[test]
fn what_only_3_1_can_say_is_kept_aside_and_allows_more() {
    let patterns = written(&json!({"patternProperties": {"^a": {}}, "additionalProperties": false}));
    assert_eq!(
        patterns.media()["schema"],
        json!({"x-apib-patternProperties": {"^a": {}}, "x-apib-additionalProperties": false})
    );
    patterns.assert_warns(&[(2, "x-apib-patternProperties")]);
    let tuple = convert("# Data Structures\n## T (array[string, number], fixed)\n");
    assert_eq!(tuple.component("T")["items"], json!({"anyOf": [{"type": "string"}, {"type": "number"}]}));
    tuple.assert_warns(&[(2, "x-apib-prefixItems")]);
}

#[test]
fn a_reference_stands_alone() {
    let converted = convert("# Data Structures\n## A\n+ a\n## B\n+ b (A) - Text\n+ c (A)\n");
    let expected = json!({"b": {"description": "Text", "allOf": [reference("A")]}, "c": reference("A")});
    assert_eq!(converted.component("B")["properties"], expected);
}

#[test]
fn an_operation_has_a_response_and_a_get_body_is_warned_of() {
    let converted = convert("# GET /\n+ Request (text/plain)\n\n        a\n");
    assert_eq!(converted.document["openapi"], "3.0.3");
    assert_eq!(converted.operation("get", "/")["responses"], json!({"default": {"description": "Response"}}));
    assert!(matches!(&converted.warnings[..], [(2, message)] if message.contains("'GET'")));
}

#[test]
fn what_is_lost_inside_not_or_one_of_refuses_no_valid_value() {
    let (inexact, number) = (json!({"contains": {"const": 1}}), json!({"type": "number"}));
    assert_eq!(written(&json!({"not": inexact})).media()["schema"], json!({"x-apib-not": inexact}));
    let expected = json!({"anyOf": [{"x-apib-contains": {"const": 1}}, number]});
    assert_eq!(written(&json!({"oneOf": [inexact, number]})).media()["schema"], expected);

    let (a, b) = (json!({"$ref": "#/definitions/A"}), json!({"$ref": "#/definitions/B"}));
    let through = |last: &Value| {
        let definitions = json!({"A": {"properties": {"a": a, "b": b}}, "B": last});
        written(&json!({"definitions": definitions, "not": a, "oneOf": [a, number]}))
    };
    assert_eq!(keys(&through(&inexact).media()["schema"]), ["anyOf", "x-apib-not"]);
    assert_eq!(keys(&through(&number).media()["schema"]), ["not", "oneOf"]);
}

#[test]
fn the_keywords_of_openapi_stay() {
    let schema = json!({"discriminator": {"propertyName": "a"}, "xml": {"name": "b"}, "externalDocs": {"url": "/c"}});
    assert_eq!(written(&schema).media()["schema"], schema);
}
