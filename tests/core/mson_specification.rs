//! What the examples of the MSON specification show, by its section numbers. `docs/compatibility.md` lists where the
//! standard dialect departs from it.

use apib::Output;
use serde_json::{Value, json};

use crate::support::{Case, attributes};

const BOAT: &str = "## Boat (object)\n- hull\n- mast\n";
const FIXED_BOAT: &str = "## Boat (object, fixed)\n- hull: oak\n- mast: pine\n- berth (object)\n    - pier\n";

/// A blueprint that has no diagnostics.
#[track_caller]
fn clean(mson: &str, types: &str) -> Case {
    let blueprint = attributes(mson, types);
    assert_eq!(blueprint.messages(), "");
    blueprint
}

/// Both give the same body and schema, with their members in the same order.
#[track_caller]
fn assert_same(one: &str, other: &str, types: &str) {
    let [one, other] = [one, other].map(|mson| clean(mson, types));
    assert_eq!(one.body_text(), other.body_text());
    assert_eq!(one.schema(), other.schema());
}

fn openapi_schema(blueprint: &Case) -> Value {
    let mut out = Vec::new();
    blueprint.read(|document| drop(document.write_openapi(&mut out, &Output::json()).unwrap()));
    let mut document: Value = serde_json::from_slice(&out).unwrap();
    document["paths"]["/a"]["get"]["responses"]["200"]["content"]["application/json"]["schema"].take()
}

#[test]
fn s1_a_structure_promises_nothing_by_default() {
    clean("(Boat)", BOAT).assert_schema(&[json!({}), json!({"oars": 2})], &[json!({"hull": 2})]);
    assert_same("\n* hull\n* mast", "\n+ hull\n+ mast", "");
}

#[test]
fn s2_named_types_and_members_describe_the_same() {
    let named = "## Boat (object)\nIt floats.\n\n### Properties\n- `hull_wood`\n- berth\n    - pier\n    - slot";
    let inline = "\n- boat (object) - It floats\n    - `hull_wood`\n    - berth\n        - pier\n        - slot";
    assert_same("\n- boat (Boat) - It floats", inline, named);
    assert_eq!(clean(inline, "").body(), json!({"boat": {"hull_wood": "", "berth": {"pier": "", "slot": ""}}}));
    assert_eq!(clean("(array)\n- oak (string) - A wood\n- ash (string)", "").body(), json!(["oak", "ash"]));
}

#[test]
fn s3_2_a_variable_name_stands_for_any_name() {
    let blueprint = clean("\n- *north (Pier Name)* (object)", "## Pier Name (string)");
    assert_eq!(blueprint.body(), json!({"north": {}}));
    blueprint.assert_schema(&[json!({"south": {}})], &[json!({"south": 1})]);
    clean("\n- *depth*: 4 (number)\n- *name*: Ada", "").assert_schema(&[json!({"a": 1})], &[json!({"a": true})]);
}

#[test]
fn s3_4_a_list_of_values_is_an_array_or_the_members_of_an_enum() {
    assert_same("\n- tides: 7, 8, 9", "\n- tides: 7, 8, 9 (array)", "");
    clean("\n- tides: 7, 8 (array)", "").assert_schema(&[json!({"tides": ["1"]})], &[json!({"tides": "7"})]);
    clean("\n- side: port, aft (enum)", "").assert_schema(&[json!({"side": "aft"})], &[json!({"side": "bow"})]);
}

#[test]
fn s3_5_a_type_definition_has_any_order_and_may_link() {
    assert_same("\n- side: port (optional, enum)", "\n- side: port (enum, optional)", "");
    assert_same("\n- a ([Boat](#boat))\n- b ([Boat][])", "\n- a (Boat)\n- b (Boat)", BOAT);
    clean("(array[number, string])", "").assert_schema(&[json!([1, "a"]), json!([])], &[json!(1)]);
}

#[test]
fn s3_5_2_2_the_wildcard_is_any_type() {
    let values = [json!(1), json!("a"), json!(null), json!([true]), json!({"a": {}})];
    for member in ["(*)", "(*, required)", ": 5 (*)", "(enum[*])"] {
        let blueprint = clean(&format!("\n- cargo {member}"), "");
        blueprint.assert_schema(&values.clone().map(|value| json!({"cargo": value})), &[json!(1)]);
        assert_eq!(openapi_schema(&blueprint)["properties"]["cargo"]["type"], Value::Null, "{member}");
    }
    for array in ["(array[*])", "(array[*], fixed-type)", "(array[*], fixed)", "(array, fixed-type)\n- (*)"] {
        let blueprint = clean(array, "");
        blueprint.assert_schema(&[json!(values)], &[json!({})]);
        assert_eq!(openapi_schema(&blueprint)["items"], json!({}), "{array}");
    }
    clean("(Crate(*))", "## Crate\n- load (*T*)").assert_schema(&[json!({"load": 1}), json!({"load": []})], &[]);
    clean("\n- cargo (*)\n    - tons (number)", "").assert_schema(&[], &[json!({"cargo": {"tons": ""}})]);
}

#[test]
fn s4_1_a_description_may_have_lists() {
    let text = "\n- name: Ada (string) - Short\n\n    Longer,\n    and longer.\n\n    - one\n    - two\n\n    The end.";
    assert_eq!(clean(text, "").body(), json!({"name": "Ada"}));
    let escaped =
        "\n- boat (object)\n    It lacks:\n\n    - `Properties`\n        - oars\n\n    - Properties\n        - mast";
    assert_eq!(clean(escaped, "").body(), json!({"boat": {"mast": ""}}));
}

#[test]
fn s4_2_a_group_ends_a_description() {
    let types = "## Boat\nText\n\n- one\n\n### Properties\n- hull\n## Woods (array)\nText\n\n### Items\n- oak\n\
                 ## Side (enum)\nText\n\n### Members\n- aft";
    let body = clean("\n- a (Boat)\n- b (Woods)\n- c (Side)", types).body();
    assert_eq!(body, json!({"a": {"hull": ""}, "b": ["oak"], "c": "aft"}));
}

#[test]
fn s4_3_members_imply_a_type() {
    assert_same("\n- crew: 4", "\n- crew: 4 (string)", "");
    assert_same("\n- berth\n    - pier", "\n- berth (object)\n    - pier", "");
    assert_eq!(clean("(array)\n- oak (string)\n- 8 (number)", "").body(), json!(["oak", 8]));
    clean("(enum)\n- oak (string)\n- 8 (number)", "").assert_schema(&[json!(8)], &[json!(9), json!("ash")]);
    clean("(enum)\n- oak (string)\n- *8* (number)", "").assert_schema(&[json!(9)], &[json!("ash")]);
}

#[test]
fn s4_3_a_fixed_array_has_its_items_in_order() {
    clean("(array, fixed)\n- oak\n- ash", "").assert_schema(&[], &[json!(["ash", "oak"]), json!(["oak"])]);
    clean("(array[string], fixed)\n- oak", "").assert_schema(&[json!(["oak"])], &[json!(["", "oak"])]);
    let of_types = clean("(array, fixed)\n- (object)\n- (string)", "");
    assert_eq!(of_types.body(), json!([{}, ""]));
    of_types.assert_schema(&[json!([{"a": 1}, "b"])], &[json!(["b", {}]), json!([{}]), json!([{}, "b", "c"])]);
    assert_eq!(clean("(array[number], fixed)", "").body(), json!([0]));
    let open_ended = clean("(array, fixed)\n- oak\n- *ash*", "");
    open_ended.assert_schema(&[json!(["oak"]), json!(["oak", "elm", "yew"])], &[json!(["ash"]), json!(["oak", 1])]);
}

#[test]
fn s4_3_a_fixed_object_has_just_its_properties() {
    assert_same("(object, fixed)\n- hull: oak", "(object, fixed)\n- hull: oak (fixed)", "");
    clean("(object, fixed)\n- hull: oak\n- mast", "").assert_schema(
        &[json!({"hull": "oak", "mast": "any"})],
        &[json!({"hull": "ash", "mast": ""}), json!({"hull": "oak"}), json!({"hull": "oak", "mast": "", "oars": 2})],
    );
    clean("(object, fixed)\n- hull\n- mast (optional)", "")
        .assert_schema(&[json!({"hull": ""}), json!({"hull": "", "mast": ""})], &[json!({"mast": ""})]);
}

#[test]
fn s4_3_fixed_type_fixes_no_value_and_no_member() {
    clean("(array, fixed-type)\n- oak (string)", "").assert_schema(&[json!(["ash", "elm"])], &[json!([1])]);
    clean("(object, fixed-type)\n- hull: oak\n- berth\n    - pier", "").assert_schema(
        &[json!({"hull": "ash", "berth": {"slot": 1}})],
        &[json!({"hull": "oak"}), json!({"hull": "oak", "berth": {}, "oars": 2})],
    );
}

#[test]
fn s4_4_a_sample_shows_what_the_members_do_not() {
    let woods = "## Woods (array)\nText\n\n### Sample\n- oak\n\n### Items\n- (string)\n\n### Sample\n- ash\n- elm";
    assert_eq!(clean("(Woods)", woods).body(), json!(["oak"]));
    assert_eq!(
        clean("\n- woods (array)\n  - Sample: oak\n  - Sample\n      - ash", "").body(),
        json!({"woods": ["oak"]})
    );
    let boat = "## Boat (object)\n- hull\n- crew (number)\n\n### Sample\n- hull: oak\n- crew: 4";
    assert_eq!(clean("(Boat)", boat).body(), json!({"hull": "oak", "crew": 4}));
    assert_eq!(clean("(Boat)\n- mast: pine", boat).body(), json!({"hull": "", "crew": 0, "mast": "pine"}));
}

#[test]
fn s4_4_a_sample_gives_way_where_the_schema_would_refuse_it() {
    let members = "\n- hull (required)\n- crew (number)\n- Sample\n    - crew: ";
    assert_eq!(clean(&format!("{members}4"), "").body(), json!({"hull": "", "crew": 4}));
    assert_eq!(clean(&format!("{members}many"), "").body(), json!({"hull": "", "crew": 0}));
    clean("(object, fixed-type)\n- Sample\n    - hull: oak", "").assert_schema(&[], &[json!([])]);
}

#[test]
fn s4_4_the_samples_of_an_enum_are_not_its_only_values() {
    let sections = "\n- tide (enum)\n    - Sample\n        - 7\n        - 8";
    assert_same("\n- tide: 7, 8 (enum, sample)", sections, "");
    assert_same("\n- tide: *7, 8* (enum)", sections, "");
    for mson in [sections, "\n- tide (enum[string])\n    - Sample: 7"] {
        let blueprint = clean(mson, "");
        assert_eq!(blueprint.body(), json!({"tide": "7"}));
        blueprint.assert_schema(&[json!({"tide": "9"})], &[json!({"tide": 9})]);
        let converted = &openapi_schema(&blueprint)["properties"]["tide"];
        assert_eq!((&converted["type"], &converted["enum"]), (&json!("string"), &Value::Null));
    }
    clean("(enum)\n- ebb\n- flood\n- Sample: ebb", "").assert_schema(&[json!("flood")], &[json!("slack")]);
}

#[test]
fn s4_5_a_default_is_a_sample_too() {
    let woods = "## Woods (array)\nText\n\n### Default\n- oak\n\n### Items\n- (string)";
    assert_eq!(clean("(Woods)", woods).body(), json!(["oak"]));
    assert_eq!(clean("\n- woods (array)\n  - Default: oak", "").body(), json!({"woods": ["oak"]}));
    assert_same("\n- tide: 8 (enum, default)\n    - 7\n    - 8", "\n- tide: 7, 8 (enum)\n    - Default: 8", "");
}

#[test]
fn s5_inherited_and_included_members_keep_their_order() {
    assert_same("(Boat)\n- berth", "\n- hull\n- mast\n- berth", BOAT);
    assert_same("\n- flag: red\n- Include Boat", "\n- flag: red\n- hull\n- mast", BOAT);
    assert_same("\n- Include (Boat)\n- flag: red", "\n- hull\n- mast\n- flag: red", BOAT);
    assert_same("(fixed)\n- Include Boat", "(fixed)\n- hull\n- mast", BOAT);
    assert_same("\n- a (object)\n    Text\n\n    - Properties\n        - Include Boat", "\n- a (Boat)", BOAT);
    assert!(attributes("(Boat)", "## Boat (Boat)").read(|document| document.has_errors()));
}

#[test]
fn s5_2_the_choices_of_a_one_of_exclude_each_other() {
    clean("\n- hull\n- One Of\n    - oars\n    - One Of\n        - sail: jib\n        - motor: two, small", "")
        .assert_schema(
            &[json!({"hull": "", "oars": ""}), json!({"hull": "", "sail": ""}), json!({"hull": "", "motor": []})],
            &[json!({"oars": "", "sail": ""}), json!({"sail": "", "motor": []})],
        );
    let grouped = "\n- a (object)\n    Text\n\n    - Properties\n        - One Of\n            - oars\n            \
                   - Properties\n                - sail\n                - mast";
    clean(grouped, "")
        .assert_schema(&[json!({"a": {"sail": "", "mast": ""}})], &[json!({"a": {"oars": "", "mast": ""}})]);
}

#[test]
fn s5_3_a_generic_type_takes_a_parent_or_the_types_of_members() {
    assert_same("(Moored(Boat))", "\n- hull\n- mast\n- berth", &format!("{BOAT}## Moored (*T*)\n- berth"));
    clean("(Either(number))", "## Either (enum[*T*])").assert_schema(&[json!(1)], &[json!("a")]);
    clean("(Load(enum, object))", "## Load (*S*[*T*, string])\n- (*T*)\n- (array[*T*])")
        .assert_schema(&[json!("a"), json!({}), json!([{}])], &[json!(1)]);
}

#[test]
fn s5_4_the_last_member_of_a_name_counts_in_the_place_of_the_first() {
    assert_same("\n- hull\n- mast\n- berth\n- mast: 2 (number)", "\n- hull\n- mast: 2 (number)\n- berth", "");
    let same = |one: &str, other: &str| assert_same(one, other, FIXED_BOAT);
    let (hull, mast, berth) =
        ("\n- hull: oak (fixed)", "\n- mast: pine (fixed)", "\n- berth (object, fixed)\n    - pier");
    same("\n- hull (optional)\n- Include Boat", &format!("{hull}{mast}{berth}"));
    same("\n- Include Boat\n- hull: ash (optional)", &format!("\n- hull: ash (optional){mast}{berth}"));
    same("\n- Include Boat\n- berth (string)", &format!("{hull}{mast}\n- berth (string)"));
    same("(Boat)\n- flag", "(fixed)\n- hull: oak\n- mast: pine\n- berth\n    - pier\n- flag");
    clean("(Boat)\n- mast (optional)", FIXED_BOAT).assert_schema(
        &[json!({"hull": "oak", "berth": {"pier": ""}}), json!({"hull": "oak", "mast": "ash", "berth": {"pier": ""}})],
        &[json!({"hull": "ash", "berth": {"pier": ""}})],
    );
}

#[test]
fn s6_backticks_escape_reserved_characters_and_keywords() {
    let body = clean("\n- `Sample`: `:()<>{}[]_*-+`\n- `One of`\n- `Include`: `x`", "").body();
    assert_eq!(body, json!({"Sample": ":()<>{}[]_*-+", "One of": "", "Include": "x"}));
}
