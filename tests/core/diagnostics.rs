//! Each problem has its rule and its line, and parsing goes on after it.

use apib::Output;
use serde_json::json;

use crate::support::{attributes, case};

#[test]
fn a_missing_response_has_drafters_code_and_place() {
    let result = case("# GET /1\n").json(Output::compact());
    let expected =
        json!(["annotation", {"class": "warning"}, {"code": 6, "sourceMap": [[0, 9]]}, "action is missing a response"]);
    assert_eq!(result[3][1], expected);
}

#[test]
fn problems_in_sections() {
    for (text, expected) in [
        ("Only prose.\n", "missing-name@1"),
        ("# /a\n# /a\n", "duplicate-definition@2"),
        ("# /a b\n", "invalid-uri@1"),
        ("# /{a-b}\n", "invalid-uri@1"),
        ("# /a\n+ Parameters\n    + id\n", "parameter-mismatch@3"),
        ("# /{id}\n+ Parameters\n    + id\n        + Default: 1\n", "inconsistent-parameter@3"),
        ("# /a\n+ Headers\n\n        A: b\n", "deprecated-headers@2"),
        ("# /a\n+ Model\n\n        a\n", "invalid-model@2"),
        ("# GET /a\n+ Response\n", "missing-status@2"),
        ("# GET /a\n+ Response 204\n\n        a\n", "forbidden-body@2"),
        ("# GET /a\n+ Request\n+ Response 200\n", "empty-definition@2"),
        ("# GET /a\n+ Response 200\n\n    a\n", "asset-indentation@4"),
        ("# GET /a\n+ Response 200\n\ntext\n", "dangling-asset@4"),
        ("# GET /a\n+ Response 200\n\n        + Body\n", "over-indented-section@4"),
        ("# GET /a\n+ Response 200\n\n    [Gone][]\n", "undefined-model@4"),
        ("# GET /a\n+ Response 200\n    + Headers\n\n            A\"b: c\n            D: e\n", "invalid-header@5"),
        ("# GET /a\n+ Response 200\n+ Response 200\n    + Body\n\n            a\n", "duplicate-definition@3"),
        ("# GET /a\n+ Response 200\n+ Stray\n", "unrecognized-block@3"),
        ("# GET /a\n+ Response 204\n<!-- parse-ignore-start -->\n", "unclosed-ignore@3"),
    ] {
        assert_eq!(case(format!("{text}# GET /z\n+ Response 204\n")).rules(), [expected], "{text}");
    }
    assert_eq!(
        case("# GET /a\n+ Response 200\n").options(|options| options.require_name(true)).rules(),
        ["name-required@1"]
    );
}

#[test]
fn problems_in_types() {
    for (types, expected) in [
        ("## A (Gone)", "undefined-type@2"),
        ("## A\n## A", "duplicate-type@3"),
        ("## A (A)", "circular-type@2"),
        ("## A\n+ Include B\n## B (A)", "circular-type@3"),
        ("## A\n+ a: x (number)", "invalid-value@3"),
        ("## A\n+ a (required, optional)", "conflicting-attributes@3"),
        ("## A\n+ a (string)\n    + b", "misplaced-member@4"),
        ("## A-B", "reserved-character@2"),
        ("## A\n+ Properties\n    + a", "member-group-as-item@3"),
    ] {
        assert_eq!(case(format!("# Data Structures\n{types}\n")).rules(), [expected], "{types}");
    }
}

#[test]
fn one_run_reports_every_error_and_keeps_the_api() {
    let blueprint = attributes("\n+ a (Usre)\n+ b (Gone)\n+ c: kept", "## User");
    assert_eq!(blueprint.rules(), ["undefined-type@4", "undefined-type@5"]);
    assert_eq!(blueprint.messages().matches("did you mean 'User'?").count(), 1);
    assert_eq!(blueprint.body()["c"], "kept");
}

#[test]
fn tolerant_reading_lets_unknown_names_pass() {
    let blueprint = case("# Import gone.apib\n# GET /a\n+ Response 200 (application/json)\n    + Attributes (Gone)\n");
    assert_eq!(blueprint.rules(), ["import-failed@1", "undefined-type@4"]);
    for blueprint in [blueprint.clone(), blueprint.crafter()] {
        let tolerant = blueprint.options(|options| options.tolerant(true));
        assert_eq!((tolerant.rules(), tolerant.body_text()), (vec![], None));
    }
}
