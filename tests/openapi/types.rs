//! MSON as JSON Schema.

use apib::Dialect;
use serde_json::{Value, json};

use crate::{Converted, convert, convert_in, keys, reference};

/// Converts named types, of which `T` is the response to `GET /`, and checks that its example fits.
#[track_caller]
fn types_in(dialect: Dialect, types: &str) -> Converted {
    let text =
        format!("# GET /\n+ Response 200 (application/json)\n    + Attributes (T)\n\n# Data Structures\n{types}\n");
    let converted = convert_in(dialect, &text);
    converted.assert_sorts(
        &converted.media()["schema"],
        &[converted.media()["examples"]["example"]["value"].clone()],
        &[],
    );
    converted
}

#[track_caller]
fn types(types: &str) -> Converted {
    types_in(Dialect::Standard, types)
}

/// In both dialects, `T` accepts the first values and refuses the second.
#[track_caller]
fn assert_means(types: &str, valid: Value, invalid: Value) {
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        types_in(dialect, types).assert_sorts(&reference("T"), valid.as_array().unwrap(), invalid.as_array().unwrap());
    }
}

#[test]
fn descriptions_defaults_and_examples_carry_over() {
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        let converted = types_in(
            dialect,
            "## T\nA thing.\n\n### Properties\n+ a: 5 (number, required) - Size.\n+ b (string)\n    + Default: x",
        );
        let expected = json!({"type": "object", "description": "A thing.", "required": ["a"], "properties": {
            "a": {"type": "number", "description": "Size.", "examples": [5]},
            "b": {"type": "string", "default": "x"},
        }});
        assert_eq!(*converted.component("T"), expected);
        assert_eq!(converted.media()["schema"], reference("T"));
    }
}

#[test]
fn names_are_made_legal_and_unique() {
    let converted = types("## T\n+ a (Line item)\n\n## Line item\n\n## LineItem\n\n## Заказ\n\n## Счёт");
    assert_eq!(keys(&converted.document["components"]["schemas"]), ["LineItem", "LineItem_2", "T", "Type", "Type_2"]);
    assert_eq!(converted.component("T")["properties"]["a"], reference("LineItem_2"));
    assert_eq!(converted.component("LineItem_2")["title"], "Line item");
}

#[test]
fn arrays_have_their_item_types() {
    assert_means("## T (array[U, number])\n\n## U\n+ a (required)", json!([[], [1, {"a": ""}]]), json!([["x"], [{}]]));
    assert_means("## T\n+ a: 1, 2 (array[number])", json!([{"a": [3]}]), json!([{"a": ["3"]}]));
    assert_means("## T (U)\n+ (number)\n\n## U (array)\n+ x", json!([["y", 2]]), json!([[true]]));
    assert_means("## T (array, fixed)\n+ a\n+ b", json!([["a", "b"]]), json!([["b", "a"], ["a"], ["a", "b", "b"]]));
}

#[test]
fn enums_list_their_members() {
    let converted = types("## T (enum[string])\n+ on - Lit.\n+ off");
    assert_eq!(
        *converted.component("T"),
        json!({"type": "string", "enum": ["on", "off"], "x-enum-descriptions": ["Lit.", ""]})
    );
    assert_means("## T (U)\n+ c\n\n## U (enum)\n+ a\n+ b", json!(["a", "c"]), json!(["d"]));
    let converted = types("## T\n+ a: y (U)\n\n## U (enum)\n+ x\n+ y");
    assert_eq!(converted.component("T")["properties"]["a"], json!({"$ref": reference("U")["$ref"], "examples": ["y"]}));
}

#[test]
fn enums_that_have_each_other_as_members_end() {
    let converted = types("## T (enum)\n+ a\n+ (U)\n\n## U (enum)\n+ b\n+ (T)");
    converted.assert_sorts(&reference("T"), &[json!("a"), json!("b")], &[json!("c")]);
}

#[test]
fn a_cycle_of_enums_ends_in_a_member_that_leaves_it() {
    let converted = types("## T (array[U])\n\n## U (enum)\n+ (V)\n\n## V (enum)\n+ (U)\n+ (array[U])");
    assert_eq!(converted.media()["examples"]["example"], json!({"value": [[[]]]}));
}

#[test]
fn a_fixed_array_has_any_number_of_a_lone_type_or_of_its_last_samples() {
    assert_means("## T (array[string], fixed)", json!([[], ["a", "b"]]), json!([[1]]));
    let valid = [json!(["red"]), json!(["red", "a", "b"])];
    types("## T (array, fixed)\n+ red\n+ *green*").assert_sorts(
        &reference("T"),
        &valid,
        &[json!(["a"]), json!(["red", 1])],
    );
}

#[test]
fn nullable_adds_null() {
    let types = "## T\n+ a (number, nullable)\n+ b (U, nullable)\n+ c (enum, nullable)\n    + x\n+ d (U)\n\n## U\n+ e";
    let valid = json!([{"a": null, "b": null, "c": null}, {"a": 1, "b": {}, "c": "x"}]);
    assert_means(types, valid, json!([{"d": null}, {"b": 1}, {"c": "y"}]));
}

#[test]
fn parents_and_mixins_are_referred_to() {
    let converted = types("## T (U)\n+ Include V\n+ u: again\n\n## U\n+ u\n\n## V\n+ v");
    let own = json!({"type": "object", "properties": {"u": {"type": "string", "examples": ["again"]}}});
    assert_eq!(converted.component("T")["allOf"], json!([reference("U"), reference("V"), own]));
}

#[test]
fn an_override_replaces_what_it_inherits() {
    let types = "## T (U)\n+ a: 1 (number)\n\n## U\n+ a: x (required)\n+ b (required)";
    assert_means(types, json!([{"a": 2, "b": ""}, {"b": ""}]), json!([{"a": "x", "b": ""}, {"a": 2}]));
}

#[test]
fn fixed_and_fixed_type_close_an_object() {
    let invalid = json!([{"a": "x"}, {"a": "x", "b": 1, "c": 1}]);
    assert_means(
        "## T (U)\n+ b: 1 (number)\n\n## U (object, fixed-type)\n+ a: x",
        json!([{"a": "y", "b": 2}]),
        invalid,
    );
    let invalid = json!([{"u": {"a": "y"}}, {"u": {}}, {"u": {"a": "x", "c": 1}}]);
    assert_means("## T\n+ u (U, fixed)\n\n## U\n+ a: x\n+ b (optional)", json!([{"u": {"a": "x"}}]), invalid);
}

#[test]
fn a_type_can_be_closed_inside_a_use_of_itself() {
    let types = "## T\n+ a (U)\n    + b (U, fixed-type)\n\n## U\n+ u";
    assert_means(types, json!([{"a": {"b": {"u": ""}, "c": 1}}]), json!([{"a": {"b": {"u": "", "c": 1}}}]));
}

#[test]
fn one_of_admits_one_choice() {
    let both = json!([{"a": "", "b": ""}]);
    assert_means("## T\n+ One Of\n    + a\n    + b", json!([{"a": ""}, {"b": ""}, {}]), both.clone());
    assert_means("## T (object, fixed-type)\n+ One Of\n    + a\n    + b", json!([{"b": ""}]), both);
    assert!(types("## T\n+ One Of\n    + a (required)\n    + b (required)").component("T")["oneOf"].is_array());
}

#[test]
fn the_types_in_a_one_of_are_referred_to() {
    let converted =
        types("## T\n+ One Of\n    + Include U\n    + Include V\n\n## U\n+ u (required)\n\n## V\n+ v (required)");
    assert_eq!(converted.component("T")["oneOf"], json!([reference("U"), reference("V")]));
}

#[test]
fn a_variable_name_stands_for_any_other() {
    let converted = types("## T (U)\n+ *key*: 1 (number)\n\n## U\n+ a: x");
    converted.assert_sorts(&reference("T"), &[json!({"a": "y", "z": 2})], &[json!({"z": "y"})]);
}

#[test]
fn a_recursive_type_refers_to_itself() {
    let text = "## T\n+ id: 1 (number, required)\n+ next (T)\n+ children (array[T])";
    assert_means(text, json!([{"id": 1, "children": [{"id": 2}]}]), json!([{"id": 1, "next": {"id": 2, "next": {}}}]));
    assert_eq!(types(text).component("T")["properties"]["next"], reference("T"));
}

#[test]
fn a_mended_example_has_the_generated_body_beside_it() {
    let converted = types_in(Dialect::Crafter, "## T\n+ a (number, minimum=\"5\")\n+ b (string, pattern=\"^h\")");
    let expected = json!({"value": {"a": 5, "b": "hello"}, "x-apib-generated": {"a": 1, "b": "hello"}});
    assert_eq!(converted.media()["examples"]["example"], expected);
}

#[test]
fn validation_attributes_apply_and_placeholders_keep_to_them() {
    let types = "## T\n+ a (number, minimum=\"5\", maximum=\"9\")\n+ b (string, min-length=\"7\")\n\
                 + c (array[number], min-length=\"2\")\n+ d (string, pattern=\"^[A-C]{2}[0-9]+$\", min-length=\"5\")";
    assert_means(
        types,
        json!([{"a": 9, "d": "AB123"}]),
        json!([{"a": 10}, {"b": "short"}, {"c": [1]}, {"d": "ZZ123"}]),
    );
}

#[test]
fn a_placeholder_is_made_from_the_pattern() {
    for pattern in [r"^[^a-z0-9][.]\w?$", r"^x*(?:ab|c){2,3}$", r"^[\d-]+\S\W$", r"^(a|b+)c|d$"] {
        let converted = types(&format!("## T (string, pattern=\"{pattern}\")"));
        assert_eq!(converted.component("T")["pattern"], pattern);
    }
}

#[test]
fn a_default_is_kept_just_where_it_matches_the_pattern() {
    for pattern in [r"^\w+$", "^(a|bc)*d?$", "b{2,}", "^[^a-c].{0,2}$", "^$|c$", "^(a*)*b$", "^(?:ab?){2}"] {
        for default in ["a", "ab", "bcad", "abb", "d.é", "aab", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaac"] {
            let converted =
                convert(&format!("# Data Structures\n## T\n+ a: {default} (string, default, pattern=\"{pattern}\")\n"));
            let is_kept = converted.component("T")["properties"]["a"].get("default").is_some();
            assert_eq!(
                is_kept,
                converted.accepts(&json!({"pattern": pattern}), &json!(default)),
                "{pattern} {default}"
            );
        }
    }
}

#[test]
fn what_a_validator_would_refuse_is_kept_aside() {
    let converted = types("## T\n+ a: 7 (number, minimum=\"5\")\n    + Default: 2\n+ b (string, pattern=\"[a\")");
    let properties = &converted.component("T")["properties"];
    assert_eq!((&properties["a"]["x-apib-default"], &properties["b"]["x-apib-pattern"]), (&json!(2), &json!("[a")));
    converted.assert_warns(&[(7, "x-apib-default"), (9, "x-apib-pattern")]);
}

#[test]
fn an_undefined_type_admits_anything() {
    assert_eq!(types("## T\n+ a (Nowhere)").component("T")["properties"]["a"], json!({}));
}
