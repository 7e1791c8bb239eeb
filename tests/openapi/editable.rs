//! The document for people to maintain.

use apib::{Arena, Limits, OpenApiOptions, OpenApiVersion, Options, Output};
use serde_json::{Value, json};

use super::{keys, reference};

fn editable(text: &str) -> Value {
    let (arena, mut json, options) = (Arena::new(), Vec::new(), OpenApiOptions::default().editable(true));
    apib::parse(&arena, text, &Options::default()).write_openapi_with(&mut json, &Output::json(), &options).unwrap();
    serde_json::from_slice(&json).unwrap()
}

fn answering(route: &str, status: u16, body: &str) -> String {
    format!("# {route}\n+ Response {status} (application/json)\n\n        {body}\n\n")
}

fn sending(route: &str, header: &str, body: &str) -> String {
    format!("# {route}\n+ Request\n    + Headers\n\n            {header}\n\n+ Response 200\n\n        {body}\n\n")
}

#[test]
fn bodies_and_nested_objects_that_repeat_are_components() {
    let text = answering("GET /kilns", 200, r#"[{"site": {"x": 1}, "door": {"open": true}}]"#)
        + &answering("GET /kilns/{id}", 200, r#"{"door": {"open": false}, "site": {"x": 2}}"#)
        + "# POST /kilns\n+ Request (application/json)\n\n        {\"site\": {\"x\": 3}}\n\n+ Response 204\n";
    let document = editable(&text);
    let schemas = &document["components"]["schemas"];
    assert_eq!(keys(schemas), ["CreateKilnRequest", "Kiln", "Site"]);
    assert_eq!(schemas["Kiln"]["properties"]["site"], reference("Site"));
    let list = &document["paths"]["/kilns"]["get"]["responses"]["200"]["content"]["application/json"];
    assert_eq!(list["schema"], json!({"type": "array", "items": reference("Kiln")}));
    assert!(!document.to_string().contains("x-apib"));
}

#[test]
fn parameters_and_errors_that_repeat_are_components() {
    let routes = ["GET /kilns/{id}{?page}", "DELETE /kilns/{id}", "GET /pots{?page}"];
    let document = editable(&routes.map(|route| answering(route, 404, r#"{"why": "gone"}"#)).concat());
    let pots = &document["paths"]["/pots"]["get"];
    assert_eq!(pots["parameters"], json!([{"$ref": "#/components/parameters/Page"}]));
    assert_eq!(pots["responses"]["404"], json!({"$ref": "#/components/responses/NotFound"}));
    assert_eq!(document["paths"]["/kilns/{id}"]["parameters"][0]["name"], "id");
    assert_eq!(keys(&document["components"]["schemas"]), ["ErrorResponse"]);
}

#[test]
fn an_operation_id_comes_from_the_method_and_the_path() {
    let expected = [
        ("GET", "/api/v1/kilns", "listKilns"),
        ("GET", "/v2/kilns", "listKilnsV2"),
        ("GET", "/kilns", "getKilns"),
        ("POST", "/batches", "createBatch"),
        ("GET", "/kilns/{id}", "getKiln"),
        ("PUT", "/kilns/{id}/entries/{n}", "updateKilnEntry"),
        ("POST", "/kilns/{id}/stop", "stopKiln"),
        ("GET", "/status/{code}", "getStatusByCode"),
        ("GET", "/", "getRoot"),
    ];
    let document = editable(&expected.map(|(method, path, _)| format!("# {method} {path}\n+ Response 204\n")).concat());
    for (method, path, id) in expected {
        assert_eq!(document["paths"][path][method.to_lowercase()]["operationId"], id);
    }
}

#[test]
fn resources_are_tags_under_their_groups() {
    let document = editable(
        "# Studio\n# Group Firing\nHeat.\n## Kiln [/kiln]\nOne kiln.\n### Read [GET /kiln/state]\n+ Response 204\n\n\
         # Group Glazing\n## Kiln [/glaze]\n### Read [GET]\n+ Response 204\n",
    );
    assert_eq!(keys(&document["paths"]), ["/glaze", "/kiln/state"]);
    assert_eq!(document["paths"]["/kiln/state"]["get"]["tags"], json!(["Kiln"]));
    assert_eq!(document["tags"][1], json!({"name": "Kiln", "description": "One kiln."}));
    assert_eq!(
        document["x-tagGroups"],
        json!([{"name": "Firing", "tags": ["Firing", "Kiln"]}, {"name": "Glazing", "tags": ["Kiln (Glazing)"]}])
    );
}

#[test]
fn a_format_or_an_integer_needs_every_sample() {
    let first = r#"{"id": 1, "pot_id": 1, "price": 2, "on": "2031-02-28", "off": "2031-02-28", "by": "a@b.org"}"#;
    let second = r#"{"id": 2, "pot_id": 1.5, "price": 3, "on": "2032-02-29", "off": "2031-02-29", "by": "c@d.org"}"#;
    let document = editable(&(answering("GET /kiln", 200, first) + &answering("PUT /kiln", 200, second)));
    let expected = json!({
        "id": {"type": "integer"}, "pot_id": {"type": "number"}, "price": {"type": "number"},
        "on": {"type": "string", "format": "date"}, "off": {"type": "string"}, "by": {"type": "string", "format": "email"},
    });
    assert_eq!(document["components"]["schemas"], json!({"Kiln": {"type": "object", "properties": expected}}));
}

#[test]
fn a_declared_type_gives_a_format() {
    let document = editable("# GET /{id}\n+ Parameters\n    + id (uuid)\n\n+ Response 204\n");
    let schema = &document["paths"]["/{id}"]["get"]["parameters"][0]["schema"];
    assert_eq!(*schema, json!({"type": "string", "format": "uuid"}));
}

#[test]
fn the_usual_security_is_stated_once() {
    let text = sending("GET /a", "X-Api-Key: k", "a") + &sending("GET /b", "x-api-key: k", "b");
    let document = editable(&(text + &answering("GET /c", 200, "1")));
    assert_eq!(document["security"], json!([{"apiKey": []}]));
    let scheme = json!({"type": "apiKey", "in": "header", "name": "X-Api-Key"});
    assert_eq!(document["components"]["securitySchemes"], json!({"apiKey": scheme}));
    assert_eq!(keys(&document["paths"]["/a"]["get"]), ["operationId", "responses", "tags"]);
    assert_eq!(document["paths"]["/c"]["get"]["security"], json!([]));
}

#[test]
fn no_credential_is_copied() {
    let text = sending("GET /a", "Authorization: Bearer hush0123456789", "Use hush0123456789.")
        + &sending("GET /b", "Cookie: sid=hush", "b")
        + &answering("GET /c?api_key=hush", 200, "1");
    let document = editable(&text);
    assert!(!document.to_string().contains("hush"), "{document}");
    assert!(document.to_string().contains("Use REDACTED."));
    assert_eq!(document["components"]["securitySchemes"]["apiKey"]["in"], "query");
}

#[test]
fn a_document_that_may_pass_the_memory_limit_is_refused() {
    let text = answering("GET /", 200, &format!("[{}1]", "1,".repeat(100_000)));
    let (arena, options) = (Arena::new(), Options::default().limits(Limits::default().memory(16 << 20)));
    let (document, mut out) = (apib::parse(&arena, &text, &options), Vec::new());
    let result = document.write_openapi_with(&mut out, &Output::json(), &OpenApiOptions::default().editable(true));
    assert_eq!(result.unwrap_err().kind(), std::io::ErrorKind::OutOfMemory);
    assert!(out.is_empty());
}

#[test]
fn in_3_2_a_group_is_the_parent_and_yaml_is_plain() {
    let text = "# Group Firing\n## Kiln [/kiln]\n### Read [GET]\n+ Response 204\n";
    let (arena, mut yaml) = (Arena::new(), Vec::new());
    let options = OpenApiOptions::default().editable(true).version(OpenApiVersion::V3_2);
    apib::parse(&arena, text, &Options::default()).write_openapi_with(&mut yaml, &Output::yaml(), &options).unwrap();
    let yaml = String::from_utf8(yaml).unwrap();
    assert!(yaml.contains("tags:\n  - name: Firing\n  - name: Kiln\n    parent: Firing\npaths:"), "{yaml}");
}
