//! Crafter's extensions, in both dialects.

use serde_json::json;

use crate::support::{Case, attributes, case, elements};

fn both(blueprint: Case) -> [Case; 2] {
    [blueprint.clone(), blueprint.crafter()]
}

#[test]
fn prototypes_add_their_responses_and_those_of_their_parents() {
    let text = "# A\n# Group G (Child)\n## /a\n### GET\n+ Response 200\n# Resource Prototypes\n## Child (Base)\n+ Response 404\n## Base\n+ Response 500\n";
    for blueprint in both(case(text)) {
        assert_eq!(blueprint.transactions(), ["GET /a 200", "GET /a 404", "GET /a 500"]);
    }
    assert_eq!(case("# A\n# Resource Prototypes\n## P (P)\n+ Response 500\n").rules(), ["invalid-prototype@3"]);
}

#[test]
fn a_schema_type_brings_its_body_and_schema() {
    let types = "# Schema Structures\n## Even\n+ Body\n\n        {\"n\": 2}\n\n+ Schema\n\n        {\"type\": \"object\", \"required\": [\"n\"]}\n";
    for blueprint in both(attributes("\n+ a (Even)", types)) {
        assert_eq!(blueprint.body(), json!({"a": {"n": 2}}));
        blueprint.assert_schema(&[], &[json!({"a": {}})]);
    }
}

#[test]
fn validation_attributes_reach_the_schema() {
    let mson = "\n+ a: 12 (string, pattern=\"^[0-9]+$\", max-length=\"3\")\n+ b: 5 (number, minimum=\"2\")\n+ c: x (array[string], min-length=\"1\")";
    for blueprint in both(attributes(mson, "")) {
        blueprint.assert_schema(&[], &[json!({"a": "x"}), json!({"a": "1234"}), json!({"b": 1}), json!({"c": []})]);
    }
}

#[test]
fn a_pattern_keeps_its_backslashes_wherever_it_stands() {
    let typed = "(string, pattern=\"a\\.b\")";
    assert_eq!(attributes(typed, "").schema()["pattern"], "a\\.b");
    assert_eq!(attributes("(P)", &format!("## P {typed}")).schema()["pattern"], "a\\.b");
    assert_eq!(attributes(&format!("\n+ p {typed}"), "").schema()["properties"]["p"]["pattern"], "a\\.b");
}

#[test]
fn messages_stand_in_subgroups() {
    for blueprint in both(case("# A\n# Group G\n## SubGroup room\n### Message Hello\n+ Attributes\n    + a: b\n")) {
        let api = blueprint.api();
        let message = elements(&api, "message")[0];
        assert_eq!(message["meta"]["title"]["content"], "Hello");
        assert_eq!(elements(message, "asset")[0]["content"], "{\n  \"a\": \"b\"\n}");
    }
}

#[test]
fn in_the_standard_dialect_no_extension_captures_prose() {
    let prose =
        "## Import data\n\n## Message format\n\n## SubGroup rules\n\n## Resource Prototypes\n\n## Schema Structures";
    let blueprint = case(format!("# A\n# Group G\n{prose}\n## /a\n### Read (v2) [GET]\n+ Response 204\n"));
    assert_eq!(blueprint.rules(), [""; 0]);
    blueprint.read(|document| {
        assert_eq!(document.api().groups().next().unwrap().description(), prose);
        assert_eq!(document.api().actions().next().unwrap().name(), "Read (v2)");
    });
}
