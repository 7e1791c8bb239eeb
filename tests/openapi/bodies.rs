//! Requests, responses and their examples.

use apib::{Arena, OpenApiOptions, Options, Output};
use serde_json::{Value, json};
use yaml_rust2::YamlLoader;

use crate::{convert, convert_as, keys, reference};

fn with_body(media_type: &str, body: &str) -> String {
    format!("# GET /\n+ Response 200 {media_type}\n\n        {body}\n")
}

fn content(media_type: &str, body: &str) -> Value {
    let converted = convert_as(&with_body(media_type, body), &OpenApiOptions::default().inferred_schemas(false));
    converted.operation("get", "/")["responses"]["200"]["content"].clone()
}

fn written(text: &str, output: &Output) -> String {
    let mut out = Vec::new();
    apib::parse(&Arena::new(), text, &Options::default()).write_openapi(&mut out, output).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn json_bodies_become_json_and_others_stay_text() {
    let example = |media_type: &str, value| json!({media_type: {"examples": {"example": {"value": value}}}});
    assert_eq!(
        content("(application/hal+json)", r#"{ "a": [1, null] }"#),
        example("application/hal+json", json!({"a": [1, null]}))
    );
    assert_eq!(content("(text/plain)", "{}"), example("text/plain", json!("{}\n")));
    assert_eq!(content("", "[1]"), example("application/json", json!([1])));
    assert_eq!(content("", "12"), example("text/plain", json!("12\n")));
    for broken in
        ["{a: 1}", "[1,]", "[1 2]", "{\"a\"}", "[01]", "[1}", "\"\\x\"", "\"\\é\"", "[] []", "[nul]", "{\"a\":1,}", "["]
    {
        assert_eq!(content("(application/json)", broken), example("application/json", json!(format!("{broken}\n"))));
    }
}

#[test]
fn numbers_keep_their_digits() {
    let body = "[12345678901234567890123,1.10,-0,1E+2]";
    assert!(written(&with_body("(application/json)", body), &Output::json()).contains(body));
}

#[test]
fn a_key_that_is_there_twice_is_reported() {
    let converted = convert(&with_body("(application/json)", r#"{"a": 1, "\u0061": 2}"#));
    let expected = json!({"value": {"a": 2}, "x-apib-text": "{\"a\": 1, \"\\u0061\": 2}\n"});
    assert_eq!(converted.media()["examples"]["example"], expected);
    converted.assert_warns(&[(4, "x-apib-text")]);
}

#[test]
fn text_stays_text_in_yaml() {
    let text = with_body("(application/json)", r#"{"no": ["no", "1.0", "200", "null", 200, "\ud83d\ude00\/"]}"#);
    let yaml = &YamlLoader::load_from_str(&written(&text, &Output::yaml())).unwrap()[0];
    let response = &yaml["paths"]["/"]["get"]["responses"]["200"];
    let items = response["content"]["application/json"]["examples"]["example"]["value"]["no"].as_vec().unwrap();
    let texts: Vec<_> = items.iter().map(|item| item.as_str()).collect();
    assert_eq!(texts, [Some("no"), Some("1.0"), Some("200"), Some("null"), None, Some("😀/")]);
}

#[test]
fn a_long_document_is_the_same_when_indented() {
    let action =
        |index| format!("# GET /{index}\n+ Response 200 (application/json)\n\n        {{\"a\": [\"{index}\"]}}\n\n");
    let text: String = (0..2000).map(action).collect();
    let indented: Value = serde_json::from_str(&written(&text, &Output::json().pretty(true))).unwrap();
    assert_eq!(indented, convert(&text).document);
}

#[test]
fn payloads_of_one_kind_are_merged() {
    let converted = convert(
        "# POST /\n+ Request Cat (application/json)\n\n    Purrs.\n\n    + Attributes (Cat)\n\n\
         + Response 201 (application/json)\n\n        {\"id\": 1}\n\n\
         + Request Dog (application/json)\n    + Attributes (Dog)\n\n\
         + Response 201 (application/json)\n\n        {\"id\": 2}\n\n+ Response 201 (application/json)\n\n        {\"id\": 3}\n\n\
         + Response 201 (text/plain)\n\n        ok\n\n# Data Structures\n## Cat\n+ lives: 9 (number)\n\n## Dog\n+ trick: sit\n",
    );
    let operation = converted.operation("post", "/");
    let expected = json!({"description": "**Cat**\n\nPurrs.", "required": true, "content": {"application/json": {
        "schema": {"anyOf": [reference("Cat"), reference("Dog")]},
        "examples": {"Cat": {"value": {"lives": 9}}, "Dog": {"value": {"trick": "sit"}}},
    }}});
    assert_eq!(operation["requestBody"], expected);
    let content = &operation["responses"]["201"]["content"];
    assert_eq!(keys(content), ["application/json", "text/plain"]);
    assert_eq!(keys(&content["application/json"]["examples"]), ["Cat", "Dog", "Dog_2"]);
}

#[test]
fn the_attributes_of_an_action_describe_its_request() {
    let converted = convert("# /\n## POST\n+ Attributes\n    + a (required)\n\n+ Response 204\n");
    let schema = &converted.operation("post", "/")["requestBody"]["content"]["application/json"]["schema"];
    assert_eq!(schema["required"], json!(["a"]));
}

#[test]
fn a_get_with_only_a_media_type_has_no_body() {
    let converted = convert("# GET /\n+ Request Plain (application/json)\n+ Response 204\n");
    assert_eq!(converted.operation("get", "/").get("requestBody"), None);
    let labels = json!([{"name": "Plain", "mediaType": "application/json"}]);
    assert_eq!(converted.operation("get", "/")["x-apib-requests"], labels);
}

#[test]
fn a_malformed_media_type_is_kept_aside() {
    let converted = convert(&with_body("(some text)", "a"));
    let response = &converted.operation("get", "/")["responses"]["200"];
    assert_eq!(
        (keys(&response["content"]), &response["x-apib-media-types"]),
        (vec!["text/plain"], &json!(["some text"]))
    );
    converted.assert_warns(&[(2, "x-apib-media-types")]);
}

#[test]
fn a_body_has_one_media_type() {
    let converted = convert("# GET /\n+ Response 200 (a/b)\n    + Headers\n\n            Content-Type: c/d\n");
    let response = &converted.operation("get", "/")["responses"]["200"];
    assert_eq!((keys(&response["content"]), &response["x-apib-media-types"]), (vec!["a/b"], &json!(["c/d"])));
    converted.assert_warns(&[(2, "x-apib-media-types")]);
}
