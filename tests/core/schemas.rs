//! What the generated schemas accept and refuse.

use serde_json::json;

use crate::support::{Case, attributes, case, elements};

#[test]
fn required_nullable_fixed_and_fixed_type() {
    attributes("\n+ a (number, required)\n+ b (nullable)", "")
        .assert_schema(&[json!({"a": 1, "b": null, "more": 1})], &[json!({}), json!({"a": null})]);
    attributes("(fixed-type)\n+ a: 1 (number)", "")
        .assert_schema(&[json!({"a": 2})], &[json!({}), json!({"a": 1, "b": 1})]);
    attributes("(fixed)\n+ a: 1 (number)\n+ b: *x*", "")
        .assert_schema(&[json!({"a": 1, "b": "y"})], &[json!({"a": 2, "b": ""})]);
    attributes("(array[number, string], fixed-type)", "").assert_schema(&[json!([1, "a", 2])], &[json!([true])]);
    attributes("(enum, nullable)\n+ a\n+ (number)", "").assert_schema(&[json!("a"), json!(5)], &[json!("b")]);
}

#[test]
fn one_of_with_optional_members_accepts_each_choice_but_not_two() {
    attributes("\n+ One Of\n    + a\n    + b", "")
        .assert_schema(&[json!({}), json!({"a": ""}), json!({"b": ""})], &[json!({"a": "", "b": ""}), json!({"a": 1})]);
}

#[test]
fn one_of_in_a_fixed_type() {
    attributes("(fixed-type)\n+ id\n+ One Of\n    + a\n    + b", "")
        .assert_schema(&[json!({"id": "", "b": ""})], &[json!({"id": ""}), json!({"id": "", "a": "", "c": ""})]);
}

#[test]
fn several_one_of_groups_are_independent() {
    attributes("\n+ One Of\n    + a (required)\n    + b (required)\n+ One Of\n    + c\n    + Include D", "## D\n+ d")
        .assert_schema(
            &[json!({"b": "", "d": ""}), json!({"a": ""})],
            &[json!({"c": ""}), json!({"a": "", "c": "", "d": ""})],
        );
}

#[test]
fn mixins_in_arrays_and_enums() {
    let types = "## Pair (array)\n+ a\n+ b\n## Colour (enum)\n+ red";
    attributes("(array, fixed)\n+ Include Pair\n+ c", types)
        .assert_schema(&[json!(["a", "b", "c"])], &[json!([["a", "b"], "c"])]);
    attributes("(enum)\n+ Include Colour\n+ blue", types).assert_schema(&[json!("red"), json!("blue")], &[json!("a")]);
}

#[test]
fn recursive_types_are_checked_at_every_depth() {
    attributes("(Node)", "## Node\n+ id (number)\n+ next (Node)")
        .assert_schema(&[json!({"next": {"next": {"id": 1}}})], &[json!({"next": {"next": {"next": {"id": ""}}}})]);
    attributes("(A)", "## A\n+ b (B)\n+ n (number)\n## B\n+ a (A)")
        .assert_schema(&[json!({"b": {"a": {"n": 1}}})], &[json!({"b": {"a": {"b": {"a": {"n": ""}}}}})]);
    attributes("(Term)", "## Term (enum)\n+ (number)\n+ (array[Term], fixed-type)")
        .assert_schema(&[json!([1, [[2]]])], &[json!([1, [["x"]]])]);
}

#[test]
fn an_optional_property_replaces_an_included_one_in_the_body_too() {
    let types = "## Text\n+ a: x\n+ b: y\n## Count\n+ a (number, optional)";
    for members in ["\n+ Include Text\n+ a (number, optional)", "\n+ Include Text\n+ Include Count"] {
        assert_eq!(attributes(members, types).body(), json!({"b": "y"}));
    }
    assert_eq!(attributes("\n+ next: 1\n+ Include Link", "## Link\n+ next (Link, optional)").body(), json!({}));
}

#[test]
fn where_a_type_recurs_the_body_has_what_the_schema_requires() {
    let blueprint = attributes("(Node)", "## Node\n+ id: 7 (number, required)\n+ name: x\n+ parent (Node)");
    assert_eq!(blueprint.body(), json!({"id": 7, "name": "x", "parent": {"id": 7}}));
    assert_eq!(attributes("(Loop)", "## Loop\n+ next (Loop, required)").body(), json!({"next": {}}));
    let twice = "## Base (fixed-type)\n+ One Of\n    + a\n    + b\n## Tree (Base)\n+ Include Base\n+ Include Up\n## Up\n+ up (array[Tree])";
    attributes("(Tree)", twice).assert_schema(&[], &[json!({})]);
    attributes("(Tree)", "## Tree (fixed)\n+ children (array[Tree], fixed-type)").assert_schema(&[], &[json!({})]);
    attributes("(Tree)", "## Tree\n+ id (required)\n+ children (array[Tree], required, fixed-type)")
        .assert_schema(&[], &[json!({})]);
}

#[test]
fn an_asset_does_not_depend_on_those_before_it() {
    let response =
        |name: &str| format!("# GET /{name}\n+ Response 200 (application/json)\n    + Attributes ({name})\n");
    let last_assets = |blueprint: Case| {
        let api = blueprint.api();
        let last = *elements(&api, "httpResponse").last().unwrap();
        elements(last, "asset").into_iter().map(|asset| asset["content"].clone()).collect::<Vec<_>>()
    };
    for types in [
        "## A\n+ b (B)\n## B\n+ a (A)",
        "## A\n+ b (B, fixed-type)\n## B\n+ next (B)",
        "## A\n+ b (B)\n    + a: hidden\n## B\n+ a (A)\n+ c: 1",
        "## A\n+ c: 1\n## B\n+ next (B)\n+ a (A, required)",
        "## A (C)\n+ One Of\n    + x\n    + y\n## B (A)\n+ x: 1\n## C\n+ z",
    ] {
        let alone = case(format!("# API\n{}# Data Structures\n{types}\n", response("B")));
        let second = case(format!("# API\n{}{}# Data Structures\n{types}\n", response("A"), response("B")));
        assert!(last_assets(alone.clone()).len() >= 2);
        assert_eq!(last_assets(alone.clone()), last_assets(second.clone()), "{types}");
        assert_eq!(last_assets(alone.crafter()), last_assets(second.crafter()), "{types}");
    }
}

#[test]
fn a_property_replaces_an_inherited_one_of_that_offers_its_name() {
    let blueprint = attributes("(Base)\n+ b: own", "## Base\n+ One Of\n    + a (required)\n    + b\n+ c: 1");
    assert_eq!(blueprint.body_text().unwrap(), "{\n  \"b\": \"own\",\n  \"c\": \"1\"\n}");
    blueprint.assert_schema(&[json!({})], &[json!({"b": 1})]);
}

#[test]
fn a_value_that_states_none_keeps_to_its_validation_attributes() {
    let mson = r#"
+ a (number, minimum="2.5")
+ b (number, maximum="-1")
+ c (string, min-length="2")
+ d (array[boolean], fixed-type, min-length="2")"#;
    assert_eq!(attributes(mson, "").body(), json!({"a": 2.5, "b": -1, "c": "xx", "d": [false, false]}));
}

#[test]
fn an_enum_lists_its_constants_together() {
    let schema =
        attributes("(enum)\n+ a\n+ (object, fixed)\n    + k: v\n+ (Pair)\n+ (number)", "## Pair (enum)\n+ a\n+ b");
    assert_eq!(schema.schema()["anyOf"], json!([{"type": "number"}, {"enum": ["a", {"k": "v"}, "b"]}]));
}

#[test]
fn a_fixed_array_with_a_length_and_no_items_is_not_empty() {
    attributes(r#"(array, fixed, min-length="2")"#, "").assert_schema(&[json!([1, 2, 3])], &[json!([])]);
}

#[test]
fn the_sample_of_an_included_type_gives_way_to_the_members_around_it() {
    let body = |sample: &str| {
        attributes("\n+ y: 5 (number)\n+ Include A", &format!("## A (object)\n+ Sample\n    + x: 1\n    + y: {sample}"))
            .body()
    };
    assert_eq!(body("7"), json!({"y": 7, "x": "1"}));
    assert_eq!(body("seven"), json!({"y": 5}));
}
