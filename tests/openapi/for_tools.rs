//! What generators, mock servers and validators need to find in the document.

use serde_json::{Value, json};

use crate::{Converted, convert, reference};

fn places(converted: &Converted, path: &str) -> Value {
    let all = converted.operation("get", path)["parameters"].as_array().unwrap();
    all.iter().map(|own| json!([own["in"], own["name"], own["required"] == true, own["example"]])).collect()
}

#[test]
fn every_request_body_has_a_schema() {
    for (media_type, body) in
        [("application/json", ""), ("text/csv", "\n        a,b\n"), ("application/json", "\n        {\n")]
    {
        let converted = convert(&format!("# POST /\n+ Request ({media_type})\n{body}\n+ Response 204\n"));
        assert_eq!(converted.operation("post", "/")["requestBody"]["content"][media_type]["schema"], json!({}));
    }
}

#[test]
fn every_array_has_items() {
    let converted =
        convert("# Data Structures\n## T\n+ a (array)\n    + Default: 1\n+ b (array)\n    + Sample: 1\n+ c (array)\n");
    for name in ["a", "b", "c"] {
        assert_eq!(converted.component("T")["properties"][name]["items"], json!({}));
    }
}

#[test]
fn a_parameter_that_the_template_lacks_is_in_the_query() {
    let converted = convert(
        "# /a{#id}\n+ Parameters\n    + id\n    + a: 1 (number)\n    + b\n\n## GET\n+ Parameters\n    + b (optional)\n\n+ Response 204\n",
    );
    assert_eq!(places(&converted, "/a"), json!([["query", "a", true, 1], ["query", "b", false, null]]));
    assert_eq!(converted.operation("get", "/a")["x-apib-parameters"][0]["name"], "id");
    assert!(matches!(&converted.warnings[2], (4, message) if message.ends_with("a query parameter")));
}

#[test]
fn cookies_are_cookie_parameters() {
    let with =
        |headers| convert(&format!("# GET /\n+ Request\n    + Headers\n\n            {headers}\n\n+ Response 204\n"));
    let expected = json!([["cookie", "a", false, "1"], ["cookie", "b", false, "x=="], ["cookie", "c", false, null]]);
    assert_eq!(places(&with("Cookie: a=1; b=x==;\n            cookie: c="), "/"), expected);
    assert_eq!(places(&with("Cookie: <session>"), "/"), json!([["header", "Cookie", false, "<session>"]]));
}

#[test]
fn the_query_of_a_host_is_that_of_each_operation() {
    let with = |hosts| convert(&format!("{hosts}\n\n# A\n## GET /a\n+ Response 204\n"));
    let converted = with("HOST: https://a.example/v1/?v=2{&lang}");
    assert_eq!(converted.document["servers"], json!([{"url": "https://a.example/v1"}]));
    assert_eq!(places(&converted, "/a"), json!([["query", "v", true, "2"], ["query", "lang", false, null]]));
    converted.assert_warns(&[]);

    let converted = with("HOST: https://a.example?v=2\nHOST: https://b.example#top");
    assert_eq!(converted.document["servers"], json!([{"url": "https://a.example"}, {"url": "https://b.example"}]));
    assert_eq!(places(&converted, "/a"), json!([["query", "v", false, "2"]]));
    converted.assert_warns(&[(1, "x-apib-metadata")]);
}

#[test]
fn a_body_is_optional_where_the_action_shows_a_call_without_one() {
    let full = "+ Request (text/plain)\n\n        a\n\n+ Response 204\n\n";
    let (attributes, bare) = ("+ Attributes\n    + a\n\n", "+ Request Bare\n\n+ Response 204\n\n");
    for (parts, is_required) in [
        (&[full, bare][..], false),
        (&[full, "+ Request (text/plain)\n    + Body\n\n+ Response 204\n"], false),
        (&["+ Response 204\n\n", full], false),
        (&["+ Response 400\n\n", full], true),
        (&[attributes, full, bare], false),
        (&[attributes, bare], true),
    ] {
        let converted = convert(&format!("# POST /\n{}", parts.concat()));
        assert_eq!(converted.operation("post", "/")["requestBody"]["required"] == true, is_required, "{parts:?}");
    }
}

#[test]
fn the_keywords_of_openapi_stay_in_a_written_schema() {
    let with = |schema: Value| {
        convert(&format!("# GET /\n+ Response 200 (application/json)\n    + Schema\n\n            {schema}\n"))
    };
    let mapping = json!({"cat": "#/definitions/Cat", "dog": "Dog"});
    let converted = with(json!({
        "definitions": {"Cat": {"type": "object"}, "Dog": {"type": "object"}},
        "discriminator": {"propertyName": "kind", "mapping": mapping},
        "xml": {"name": "pet", "wrapped": true},
    }));
    let mapping = json!({"cat": reference("Cat")["$ref"], "dog": reference("Dog")["$ref"]});
    let expected =
        json!({"discriminator": {"propertyName": "kind", "mapping": mapping}, "xml": {"name": "pet", "wrapped": true}});
    assert_eq!(converted.media()["schema"], expected);
    converted.assert_warns(&[]);
    assert_eq!(
        with(json!({"discriminator": "kind"})).media()["schema"],
        json!({"discriminator": {"propertyName": "kind"}})
    );
    with(json!({"xml": {"name": 1}})).assert_warns(&[(5, "x-apib-xml")]);
}
