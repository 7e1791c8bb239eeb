//! The document says what the blueprint said, or a warning tells that it does not.

use apib::Dialect;
use serde_json::json;

use crate::{convert, convert_in, keys, reference};

const MARKDOWN: &str =
    "Fuels:\n- gas\\*\n- wood\n    - oak\n## Notes\n```\n  a\n\n\n  b\n```\nline  \nbreak\n\n[link]: /x";

fn indented(text: &str, columns: usize) -> String {
    text.lines().map(|line| format!("{:columns$}{line}\n", "")).collect()
}

#[test]
fn the_descriptions_of_sections_are_as_written() {
    let text = format!(
        "# A\n{MARKDOWN}\n\n# Group G\n{MARKDOWN}\n\n## R [/]\n{MARKDOWN}\n\n### GET\n{MARKDOWN}\n\n+ Response 204\n"
    );
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        for text in [text.clone(), text.replace('\n', "\r\n")] {
            let document = convert_in(dialect, &text).document;
            for pointer in ["/info", "/tags/0", "/paths/~1", "/paths/~1/get"] {
                assert_eq!(document.pointer(pointer).unwrap()["description"], MARKDOWN, "{pointer}");
            }
        }
    }
    assert_eq!(convert("# A\n\n    code\n").document["info"]["description"], "    code");
}

#[test]
fn the_descriptions_of_items_are_as_written() {
    let markdown = "Kinds:\n> a\\*\n\n    code\n\nEnd.";
    let (four, eight, twelve) = (indented(markdown, 4), indented(markdown, 8), indented(markdown, 12));
    let converted = convert(&format!(
        "# GET /{{?p}}\n+ Parameters\n    + p - \\*First\\*\n\n{eight}\n+ Response 200 (application/json)\n\n{four}\n    \
         + Attributes\n        + a - One \\_ two\n        + b\n\n{twelve}"
    ));
    let operation = converted.operation("get", "/");
    assert_eq!(operation["parameters"][0]["description"], format!("\\*First\\*\n\n{markdown}"));
    assert_eq!(operation["responses"]["200"]["description"], markdown);
    let properties = &converted.media()["schema"]["properties"];
    assert_eq!([&properties["a"]["description"], &properties["b"]["description"]], ["One \\_ two", markdown]);
}

#[test]
fn accept_is_no_parameter() {
    let converted = convert("# GET /\n+ Request\n    + Headers\n\n            accept: text/csv\n\n+ Response 204\n");
    let operation = converted.operation("get", "/");
    assert_eq!((operation.get("parameters"), &operation["x-apib-accept"]), (None, &json!(["text/csv"])));
}

#[test]
fn only_a_method_that_takes_a_body_requires_it() {
    for (method, is_required) in [("GET", false), ("HEAD", false), ("POST", true), ("DELETE", true)] {
        let converted = convert(&format!("# {method} /\n+ Request (text/plain)\n\n        a\n\n+ Response 204\n"));
        let body = &converted.operation(&method.to_lowercase(), "/")["requestBody"];
        assert_eq!((body["required"] == true, keys(&body["content"])), (is_required, vec!["text/plain"]));
    }
}

#[test]
fn a_fixed_tuple_keeps_its_order() {
    let response = "# GET /\n+ Response 200 (application/json)\n    + Attributes";
    for mson in ["(array[string, number], fixed)", "(array, fixed)\n        + (string)\n        + 1 (number)"] {
        let converted = convert(&format!("{response} {mson}\n"));
        let media = converted.media();
        let valid = [json!(["a", 1]), media["examples"]["example"]["value"].clone()];
        converted.assert_sorts(&media["schema"], &valid, &[json!([1, "a"]), json!(["a"]), json!(["a", 1, 1])]);
        for example in media["schema"]["examples"].as_array().into_iter().flatten() {
            assert!(converted.accepts(&media["schema"], example), "{example}");
        }
    }
}

#[test]
fn parameters_that_no_action_inherits_are_kept() {
    let converted = convert("# R [/{id}]\n+ Parameters\n    + id (number)\n\n## A [GET /{id}{?q}]\n+ Response 204\n");
    assert_eq!(converted.operation("get", "/{id}")["parameters"][0]["schema"], json!({"type": "string"}));
    converted.assert_warns(&[(3, "x-apib-parameters")]);
}

#[test]
fn a_file_has_its_encoding() {
    let text = "# GET /{?p}\n+ Parameters\n    + p (file)\n\n+ Response 204\n\n# Data Structures\n## F (file)\n## T\n+ a (file)\n+ b (array[file])\n";
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        let converted = convert_in(dialect, text);
        let (properties, parameter) =
            (&converted.component("T")["properties"], &converted.operation("get", "/")["parameters"][0]);
        for schema in [converted.component("F"), &properties["a"], &properties["b"]["items"], &parameter["schema"]] {
            assert_eq!(*schema, json!({"type": "string", "contentEncoding": "base64"}), "{dialect:?}");
        }
    }
}

#[test]
fn a_reference_resolves_against_its_id() {
    let schema = json!({
        "$id": "https://example.com/schemas/root.json",
        "properties": {
            "relative": {"$ref": "parts/inner.json"},
            "absolute": {"$ref": "https://example.com/schemas/parts/inner.json#/definitions/x"},
            "root": {"id": "editor", "items": {"$ref": "#/definitions/x"}},
        },
        "examples": [{"id": "parts/inner.json"}],
        "definitions": {
            "x": {"type": "string"},
            "inner": {
                "$id": "parts/inner.json",
                "properties": {"own": {"$ref": "#/definitions/x"}, "up": {"$ref": "../root.json#/definitions/x"}},
                "definitions": {"x": {"type": "number"}},
            },
        },
    });
    let converted =
        convert(&format!("# GET /\n+ Response 200 (application/json)\n    + Schema\n\n            {schema}\n"));
    converted.assert_warns(&[]);
    assert_eq!(converted.media()["schema"]["properties"]["relative"], reference("inner"));
    converted.assert_sorts(
        &converted.media()["schema"],
        &[json!({"relative": {"own": 1, "up": "a"}, "absolute": 1, "root": ["a"]})],
        &[
            json!({"relative": {"own": "a"}}),
            json!({"relative": {"up": 1}}),
            json!({"absolute": "a"}),
            json!({"root": [1]}),
        ],
    );
}

#[test]
fn each_inexact_form_of_a_template_is_warned_of() {
    const KEY: &str = "x-apib-uri-templates";
    for uri in
        ["/a{;ids*}", "/a{.ext*}", "/a{/ids*}", "/a?id={ids*}", "/a/{+url}", "/a?to={+url}", "/a?b={/c}", "/a{!b}"]
    {
        convert(&format!("# GET {uri}\n+ Response 204\n")).assert_warns(&[(1, KEY)]);
    }
    convert("# GET /{+a}{.b*}\n+ Response 204\n").assert_warns(&[(1, KEY), (1, KEY)]);
    let optional = convert("# GET /a{/id}\n+ Parameters\n    + id (optional)\n\n+ Response 204\n");
    optional.assert_warns(&[(3, KEY)]);
    assert_eq!(optional.operation("get", "/a/{id}")[KEY], json!(["/a{/id}"]));
    let converted = convert("# GET /?id={ids*}&to={+url}\n+ Parameters\n    + ids (array)\n\n+ Response 204\n");
    let parameters = &converted.operation("get", "/")["parameters"];
    assert_eq!([&parameters[0]["explode"], &parameters[1]["allowReserved"]], [false, true]);
}
