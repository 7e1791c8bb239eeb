//! Schemas from examples, and the fields of forms.

use apib::{Limits, OpenApiOptions, Options};
use serde_json::{Value, json};

use crate::{convert, convert_as, convert_with, keys};

fn responses(media_type: &str, bodies: &[&str]) -> String {
    let response =
        |body: &&str| format!("+ Response 200 ({media_type})\n\n        {}\n\n", body.replace('\n', "\n        "));
    format!("# GET /\n{}", bodies.iter().map(response).collect::<String>())
}

fn content(media_type: &str, bodies: &[&str]) -> Value {
    convert(&responses(media_type, bodies)).operation("get", "/")["responses"]["200"]["content"].clone()
}

#[test]
fn all_examples_give_one_schema_that_requires_nothing() {
    let bodies =
        [r#"{"a": 1, "b": [{"c": "x"}, {"d": null}], "e": []}"#, r#"{"lost": true,"#, r#"{"\u0061": null, "e": "x"}"#];
    let expected = json!({"type": "object", "x-apib-inferred": true, "properties": {
        "a": {"type": ["number", "null"]},
        "b": {"type": "array", "items": {"type": "object", "properties": {"c": {"type": "string"}, "d": {}}}},
        "e": {"type": ["array", "string"], "items": {}},
    }});
    assert_eq!(content("application/json", &bodies)["application/json"]["schema"], expected);
}

#[test]
fn a_wide_object_has_each_property_once() {
    let wide = Value::Object((0..100).map(|number| (format!("k{number}"), json!(number))).collect());
    let content = content("application/json", &[&json!([wide, wide]).to_string()]);
    assert_eq!(keys(&content["application/json"]["schema"]["items"]["properties"]), keys(&wide));
}

#[test]
fn nothing_is_inferred_from_text_beside_a_schema_or_when_switched_off() {
    assert_eq!(keys(&content("application/json", &["{oops"])["application/json"]), ["examples"]);
    assert_eq!(keys(&content("text/plain", &["{}"])["text/plain"]), ["examples"]);
    let text = responses("application/json", &["[1]"]);
    let off = convert_as(&text, &OpenApiOptions::default().inferred_schemas(false));
    assert_eq!(keys(off.media()), ["examples"]);
    let beside = convert(&format!("{text}+ Response 200 (application/json)\n    + Attributes (string)\n"));
    assert_eq!(beside.media()["schema"], json!({"type": "string"}));
    let limited = convert_with(&text, &Options::default().limits(Limits::default().asset_size(2)));
    assert_eq!((keys(limited.media()), limited.warnings.len()), (vec!["examples"], 1));
}

#[test]
fn a_form_has_fields() {
    const FORM: &str = "application/x-www-form-urlencoded";
    let media = &content(FORM, &["a=x+y%21&b%5B%5D=1\n&c=1&c=2", "c=3", "{\"a\": \"=\"}"])[FORM];
    let (text, list) = (json!({"type": "string"}), json!({"type": "array", "items": {"type": "string"}}));
    assert_eq!(media["schema"]["properties"], json!({"a": text, "b[]": list, "c": list}));
    let examples = &media["examples"];
    assert_eq!(examples["example"]["value"], json!({"a": "x y!", "b[]": ["1"], "c": ["1", "2"]}));
    assert_eq!(examples["example_2"], json!({"value": {"c": ["3"]}, "x-apib-text": "c=3\n"}));
    assert!(examples["example_3"]["value"].is_string());
}

#[test]
fn a_multipart_body_has_fields_and_no_boundary() {
    let body = "--X\nContent-Disposition: form-data; name=\"a;b\"\n\n6\n--X\ncontent-disposition: form-data; filename=\"p.png\"; \
                name=photo\nContent-Type: image/png\n\n...\n--X--";
    let media = &content("multipart/form-data; boundary=\"other;\"", &[body])["multipart/form-data"];
    let properties = json!({"a;b": {"type": "string"}, "photo": {"type": "string", "contentMediaType": "image/png"}});
    assert_eq!(media["schema"]["properties"], properties);
    assert_eq!(media["examples"]["example"]["value"], json!({"a;b": "6", "photo": "..."}));
    assert_eq!(keys(&content("multipart/mixed;BOUNDARY=X; charset=utf-8", &["x"])), ["multipart/mixed; charset=utf-8"]);
}
