//! Where the Crafter dialect differs from the standard one.

use apib::Output;
use serde_json::json;

use crate::support::{attributes, case, elements};

#[test]
fn code_is_indented_from_the_text_of_its_item() {
    let blueprint = case("# A\n# GET /a\n+ Response 200\n  + Body\n\n          a\n").crafter();
    assert_eq!(blueprint.body_text().unwrap(), "  a\n");
}

#[test]
fn every_request_pairs_with_every_response() {
    let text = "# A\n# POST /a\n+ Request X\n+ Response 200\n+ Request Y\n+ Response 400\n";
    assert_eq!(
        case(text).crafter().transactions(),
        ["X 200", "X 400", "Y 200", "Y 400"].map(|pair| format!("POST /a {pair}"))
    );
}

#[test]
fn values_are_samples_and_missing_ones_have_placeholders() {
    let blueprint = attributes("\n+ a: x\n+ b\n+ c (number)\n+ d (boolean)", "").crafter();
    assert_eq!(blueprint.body(), json!({"a": "x", "b": "hello", "c": 1, "d": true}));
    let api = blueprint.api();
    assert_eq!(elements(&api, "httpResponse")[0]["attributes"]["statusCode"]["content"], 200);
    let samples =
        elements(&api, "member").into_iter().map(|member| &member["content"]["value"]["attributes"]["samples"]);
    assert_eq!(samples.filter(|samples| samples["content"][0]["content"] == "x").count(), 1);
}

#[test]
fn recursive_types_go_into_draft_4_definitions() {
    let schema = attributes("(Node)", "## Node\n+ next (Node)").crafter().schema();
    assert_eq!(schema["$schema"], "http://json-schema.org/draft-04/schema#");
    assert_eq!(schema["definitions"]["Node"]["properties"]["next"], json!({"$ref": "#/definitions/Node"}));
}

#[test]
fn a_file_sees_only_what_it_imports() {
    let blueprint =
        case("# A\n# Import b.apib\n# Data Structures\n## T\n").file("b.apib", "# Data Structures\n## U (T)\n");
    assert_eq!((blueprint.rules(), blueprint.crafter().rules()), (vec![], vec!["undefined-type@b.apib:2".into()]));
}

#[test]
fn backticks_are_part_of_the_name_in_a_use_of_a_type() {
    assert_eq!(attributes("(T)", "## `T`").crafter().rules(), [""; 0]);
    assert_eq!(attributes("(`T`)", "## T").crafter().rules(), ["undefined-type@3"]);
}

#[test]
fn descriptions_lose_what_crafter_loses() {
    let description = |text: &str| case(text).crafter().read(|document| document.api().description().to_owned());
    assert_eq!(description("# A\nOne\u{3000}\n\n[a]: /b \"C\"\n\n[d]: not a link\n"), "One\n\n[d]: not a link");
    let schema = attributes("\n+ a - First, \n  second", "").crafter().schema();
    assert_eq!(schema["properties"]["a"]["description"], "First,\n\necond");
}

#[test]
fn a_list_outside_every_section_is_one_stray_block() {
    assert_eq!(
        case("## GET\n+ Request\n+ Response 200\n").crafter().rules(),
        ["unrecognized-block@1", "unrecognized-block@2"]
    );
}

#[test]
fn a_status_code_is_a_json_number_however_it_is_spaced() {
    for (written, number) in [(" \t00", 0), ("  0200", 200)] {
        let api = case(format!("# A\n# GET /a\n+ Response{written}\n")).crafter().api();
        let codes = elements(&api, "httpResponse").into_iter().map(|response| &response["attributes"]["statusCode"]);
        assert_eq!(codes.map(|code| code["content"].as_u64().unwrap()).collect::<Vec<_>>(), [number]);
    }
}

#[test]
fn items_take_samples_from_their_type_and_members_from_their_list() {
    assert_eq!(attributes("(array[S])", "## S (string)\n### Sample\nown").crafter().body(), json!(["own"]));
    let objects =
        attributes("(array)\n+ first\n    + a: 1\n    + b: 2\n+ (object)\n    + b: 3\n    + a: 4", "").crafter();
    assert_eq!(objects.body(), json!([{"a": "1", "b": "2"}, {"a": "4", "b": "3"}]));
    assert_eq!(objects.schema()["items"]["anyOf"].as_array().unwrap().len(), 1);
    let one_of = attributes("\n+ One Of\n    + a\n    + ", "").crafter();
    assert_eq!((elements(&one_of.api(), "option").len(), one_of.rules()), (1, vec![]));
}

#[test]
fn annotations_count_utf16_units() {
    let result = case("# 🔥\n# GET /a\n").crafter().json(Output::json());
    assert_eq!(elements(&result["content"][1], "sourceMap")[0]["content"][0]["content"][0]["content"], 5);
}

#[test]
fn a_schema_has_the_members_of_all_ancestors_and_mixins() {
    let types = "## Base\n+ a\n+ b (required)\n## Part (Base)\n+ c\n## Whole (Base)\n+ Include Part\n+ d";
    let schema = attributes("(Whole)", types).crafter().schema();
    assert_eq!(schema["properties"].as_object().unwrap().len(), 4);
    assert_eq!((&schema["required"], schema.get("$ref")), (&json!(["b"]), None));
    let list = attributes("(List)\n+ 1 (number)", "## List (array)\n+ a").crafter();
    assert_eq!(list.body(), json!(["a", 1]));
    assert_eq!(list.schema()["items"], json!({"anyOf": [{"type": "string"}, {"type": "number"}]}));
}

#[test]
fn null_is_one_of_the_types_once() {
    let schema = attributes("\n+ a (Maybe, nullable)", "## Maybe (object, nullable)\n+ b").crafter().schema();
    assert_eq!(schema["properties"]["a"]["type"], json!(["object", "null"]));
}

#[test]
fn a_body_ends_where_it_would_go_round_a_cycle_again() {
    assert_eq!(attributes("(N)", "## N\n+ id: a\n+ n (N)").crafter().body(), json!({"id": "a", "n": {"id": "a"}}));
    assert_eq!(attributes("(A)", "## A\n+ b (B)\n## B\n+ a (A)").crafter().body(), json!({"b": {"a": {}}}));
    assert_eq!(attributes("(N)", "## N\n+ all (array[N])").crafter().body(), json!({"all": [{"all": []}]}));
}

#[test]
fn a_template_has_all_choices_and_the_body_the_first() {
    let blueprint = attributes("\n+ id: x\n+ One Of\n    + a: y\n    + b: z", "").crafter();
    assert_eq!(blueprint.body(), json!({"id": "x", "a": "y"}));
    let api = blueprint.api();
    let is_template = |asset: &&serde_json::Value| asset["meta"].to_string().contains("messageBodyTemplate");
    let template = elements(&api, "asset").into_iter().find(is_template).unwrap()["content"].as_str().unwrap();
    let template: serde_json::Value = serde_json::from_str(template).unwrap();
    assert_eq!(template, json!({"id": "x", "__oneOf-1__": [{"a": "y"}, {"b": "z"}]}));
}

#[test]
fn a_default_comes_from_a_section_the_type_or_the_signature() {
    let members = "\n+ b (Word)\n+ c: 1, 2 (array[number], default)";
    let schema = attributes(members, "## Word (string)\n### Default\ntype").crafter().schema();
    let default = |name: &str| schema["properties"][name]["default"].clone();
    assert_eq!([default("b"), default("c")], [json!("type"), json!([1, 2])]);
    let sections = attributes("\n+ a: inline (string, default)\n    + Default: section", "").crafter();
    assert_eq!(sections.schema()["properties"]["a"]["default"], "section");
}

#[test]
fn a_code_span_is_a_sample_of_its_own() {
    assert_eq!(
        attributes("\n+ a: x, `y, z` `w`,v (array)", "").crafter().body(),
        json!({"a": ["x", "y, z", "w", "v"]})
    );
}
