//! The API, its paths and its operations.

use apib::Dialect;
use serde_json::json;

use crate::{convert, convert_in, keys, reference};

#[test]
fn the_title_host_and_groups_carry_over() {
    let converted = convert(
        "FORMAT: 1A\nHOST: https://{region}.example.com/v1/\nVERSION: 2.0\nOWNER: ops\n\n# Ferries\nBoats.\n\n\
         # Group Piers\nWhere to board.\n\n## Pier [/piers]\nOne pier.\n\n### List piers [GET]\nAll of them.\n\n\
         + Relation: list\n+ Response 204\n\n# Group Piers\nMore.\n",
    );
    let expected = json!({
        "openapi": "3.1.0",
        "info": {
            "title": "Ferries", "version": "2.0", "description": "Boats.",
            "x-apib-metadata": [{"name": "OWNER", "value": "ops"}],
        },
        "servers": [{"url": "https://{region}.example.com/v1", "variables": {"region": {"default": "region"}}}],
        "tags": [{"name": "Piers", "description": "Where to board.\n\nMore."}],
        "paths": {"/piers": {"summary": "Pier", "description": "One pier.", "get": {
            "tags": ["Piers"], "summary": "List piers", "description": "All of them.", "operationId": "listPiers",
            "x-apib-relations": ["list"], "responses": {"204": {"description": "No Content"}},
        }}},
        "components": {},
    });
    assert_eq!(converted.document, expected);
    converted.assert_warns(&[]);
}

#[test]
fn nothing_at_all_is_still_a_document() {
    let expected =
        json!({"openapi": "3.1.0", "info": {"title": "API", "version": "1.0.0"}, "paths": {}, "components": {}});
    assert_eq!(convert("").document, expected);
}

#[test]
fn a_host_without_a_scheme_is_no_relative_path() {
    assert_eq!(convert("HOST: example.com/v2\n\n# A\n").document["servers"], json!([{"url": "//example.com/v2"}]));
}

#[test]
fn an_operation_id_falls_back_on_the_method_and_the_path() {
    let headings =
        ["Get user's URL [GET /a]", "Get user's URL [GET /b/{id}]", "Список v2 [GET /c]", "GET /c/", "GET /d"];
    let converted = convert(&headings.map(|heading| format!("# {heading}\n+ Response 204\n\n")).concat());
    let ids = ["/a", "/b/{id}", "/c", "/c/", "/d"].map(|path| converted.operation("get", path)["operationId"].clone());
    assert_eq!(ids, ["getUsersURL", "getBId", "getC", "getC_2", "getD"]);
}

#[test]
fn actions_with_one_method_and_one_shape_of_path_are_merged() {
    let converted = convert(
        "# By id [GET /users/{id}]\nOne.\n\n+ Parameters\n    + id: 1 (number)\n\n+ Response 200 (text/plain)\n\n        a\n\n\
         # By name [GET /users/{name}?full=yes]\nTwo.\n\n+ Parameters\n    + name: kim (string)\n\n\
         + Response 200 (text/plain)\n\n        b\n\n+ Response 404\n",
    );
    assert_eq!(keys(&converted.document["paths"]), ["/users/{id}"]);
    let operation = converted.operation("get", "/users/{id}");
    assert_eq!(operation["description"], "One.\n\n**By name**\n\nTwo.");
    assert_eq!(operation["x-apib-uri-templates"], json!(["/users/{id}", "/users/{name}?full=yes"]));
    let parameters = json!([
        {
            "name": "id", "in": "path", "required": true, "schema": {"anyOf": [{"type": "number"}, {"type": "string"}]},
            "examples": {"example": {"value": 1}, "example_2": {"value": "kim"}},
        },
        {"name": "full", "in": "query", "schema": {"type": "string"}, "example": "yes"},
    ]);
    assert_eq!(operation["parameters"], parameters);
    assert_eq!(keys(&operation["responses"]), ["200", "404"]);
    let examples = &operation["responses"]["200"]["content"]["text/plain"]["examples"];
    assert_eq!(*examples, json!({"By id": {"value": "a\n"}, "By name": {"value": "b\n"}}));
}

#[test]
fn other_methods_and_status_codes_are_kept_aside() {
    let converted = convert("# /a\n## Tie [LINK]\n+ Response 204\n\n## GET\n+ Response 200\n+ Response 999\n");
    assert_eq!(converted.operation("x-apib-operations", "/a")["LINK"]["summary"], "Tie");
    assert_eq!(keys(&converted.operation("get", "/a")["responses"]), ["200"]);
    assert_eq!(keys(&converted.operation("get", "/a")["x-apib-responses"]), ["999"]);
    converted.assert_warns(&[(2, "x-apib-operations"), (7, "x-apib-responses")]);
}

#[test]
fn authorization_headers_become_security_schemes() {
    let example = |value: &str, status| {
        let header = if value.is_empty() { "X-Id: 1".to_owned() } else { format!("authorization: {value}") };
        format!("+ Request\n    + Headers\n\n            {header}\n\n+ Response {status}\n\n")
    };
    let converted = convert(&format!(
        "# GET /a\n{}{}{}# GET /b\n{}{}",
        example("Bearer t", 200),
        example("basic dTpw", 200),
        example("", 401),
        example("Token k", 200),
        example("", 200),
    ));
    assert_eq!(converted.operation("get", "/a")["security"], json!([{"bearerAuth": []}, {"basicAuth": []}]));
    assert_eq!(converted.operation("get", "/b")["security"], json!([{"authorizationHeader": []}, {}]));
    assert_eq!(converted.operation("get", "/a")["parameters"].as_array().unwrap().len(), 1);
    let schemes = json!({
        "bearerAuth": {"type": "http", "scheme": "bearer", "x-apib-examples": ["Bearer t"]},
        "basicAuth": {"type": "http", "scheme": "basic", "x-apib-examples": ["basic dTpw"]},
        "authorizationHeader": {"type": "apiKey", "in": "header", "name": "Authorization", "x-apib-examples": ["Token k"]},
    });
    assert_eq!(converted.document["components"]["securitySchemes"], schemes);
}

#[test]
fn prototypes_are_applied_and_unused_ones_become_components() {
    let text = "# A\n\n# Resource Prototypes\n\n## Guarded\n+ Response 401\n\n## Slow\n+ Response 504\n\n\
                # Group G (Guarded)\n\n## R [/r]\n\n### GET\n+ Response 204\n";
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        let converted = convert_in(dialect, text);
        assert_eq!(keys(&converted.operation("get", "/r")["responses"]), ["204", "401"]);
        assert_eq!(
            converted.document["components"]["responses"],
            json!({"Slow504": {"description": "Gateway Timeout"}})
        );
    }
}

#[test]
fn messages_are_kept_aside() {
    let converted = convert(
        "# A\n\n# Group Live\n\n## SubGroup Chat\nTalk.\n\n### Message Joined\nHello.\n\n+ Attributes (Who)\n\n\
         # Data Structures\n\n## Who\n+ name: kim\n",
    );
    let messages = json!([{
        "name": "Joined", "group": "Live", "subgroup": "Chat", "description": "Hello.",
        "schema": reference("Who"), "examples": {"example": {"value": {"name": "kim"}}},
    }]);
    assert_eq!(converted.document["x-apib-messages"], messages);
    assert_eq!(
        converted.document["x-apib-subgroups"],
        json!([{"name": "Chat", "group": "Live", "description": "Talk."}])
    );
    converted.assert_warns(&[(8, "x-apib-messages")]);
}

#[test]
fn a_resource_without_actions_keeps_what_it_has() {
    let converted = convert("# /a/{id}\nLater.\n\n+ Parameters\n    + id (number)\n\n+ Attributes\n    + b\n");
    let item = &converted.document["paths"]["/a/{id}"];
    assert_eq!(item["parameters"][0]["schema"], json!({"type": "number"}));
    assert_eq!(keys(&item["x-apib-attributes"]["properties"]), ["b"]);
    converted.assert_warns(&[(7, "x-apib-attributes")]);
}
