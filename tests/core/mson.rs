//! MSON, seen through the bodies that it gives.

use serde_json::json;

use crate::support::{attributes, case};

#[test]
fn base_types_and_inferred_ones() {
    let mson = "\n+ a: x\n+ b: 1.5 (number)\n+ c: true (boolean)\n+ d: x, y\n+ e\n    + f (number)\n+ g: 1, 2 (array[number])\n+ h (enum)\n    + p\n    + q";
    let expected = json!({"a": "x", "b": 1.5, "c": true, "d": ["x", "y"], "e": {"f": 0}, "g": [1, 2], "h": "p"});
    assert_eq!(attributes(mson, "").body(), expected);
}

#[test]
fn numbers_keep_all_their_digits() {
    let body = attributes("(array[number])\n+ 123456789012345678901234567890\n+ 0.10\n+ `-1e400`", "").body_text();
    assert_eq!(body.unwrap(), "[\n  123456789012345678901234567890,\n  0.10,\n  -1e400\n]");
}

#[test]
fn inheritance_and_mixins_in_any_order() {
    let types = "## C (B)\n+ a: last\n+ Include M\n## B (A)\n+ b: 2\n## A\n+ a: 1\n## M\n+ m: 3";
    assert_eq!(attributes("(C)", types).body(), json!({"a": "last", "b": "2", "m": "3"}));
}

#[test]
fn content_comes_before_a_sample_and_that_before_a_default() {
    let mson = "\n+ a: own\n    + Sample: s\n+ b\n    + Default: d\n    + Sample: s\n+ c: d (default)\n+ d: *s*\n+ e (nullable)\n+ f (optional)";
    assert_eq!(attributes(mson, "").body(), json!({"a": "own", "b": "s", "c": "d", "d": "s", "e": null}));
}

#[test]
fn code_spans_escape_names_and_values() {
    let mson = "\n+ `a:b`: `x - (y), z`\n+ `Items`: ``a`b``\n+ snake_case_name: a_b_c\n+ `q\"`: `\\d`";
    let expected = json!({"a:b": "x - (y), z", "Items": "a`b", "snake_case_name": "a_b_c", "q\"": "\\d"});
    assert_eq!(attributes(mson, "").body(), expected);
}

#[test]
fn a_description_runs_until_a_member_group() {
    let blueprint = attributes("(A)", "## A\nIntro.\n\n+ prose\n\n### Properties\n+ a: 1 - Short");
    assert_eq!(blueprint.body(), json!({"a": "1"}));
    blueprint.read(|document| {
        let value = document.api().named_type("A").unwrap().value().unwrap();
        assert_eq!(value.description(), "Intro.\n\n+ prose");
        assert!(matches!(value.members().next(), Some(apib::api::Member::Property(a)) if a.description() == "Short"));
    });
}

#[test]
fn a_repeated_property_replaces_the_earlier_one() {
    let many: String = (0..50).map(|number| format!("\n+ p{}: {number}", number % 40)).collect();
    let body = attributes(&many, "").body();
    assert_eq!((body.as_object().unwrap().len(), &body["p9"], &body["p10"]), (40, &json!("49"), &json!("10")));
}

#[test]
fn lists_nest_by_two_spaces_or_by_tabs() {
    for unit in ["  ", "\t", "    "] {
        let lines = ["+ Response 200 (application/json)", "+ Attributes", "+ a", "+ b", "+ c: 1"];
        let nested: String =
            lines.iter().enumerate().map(|(depth, line)| format!("{}{line}\n", unit.repeat(depth))).collect();
        let text = format!("# GET /a\n{nested}{}+ d: 2\n", unit.repeat(2));
        assert_eq!(case(text).body(), json!({"a": {"b": {"c": "1"}}, "d": "2"}), "{unit:?}");
    }
}

#[test]
fn a_list_in_italics_is_a_sample() {
    attributes("(fixed)\n+ a: *1, 2* (array[number])", "").read(|document| assert_eq!(document.diagnostics().len(), 0));
    assert_eq!(
        attributes("\n+ a: *1, 2* (array[number])\n+ b: *x, y* (enum)", "").body(),
        json!({"a": [1, 2], "b": "x"})
    );
}

#[test]
fn generic_types_take_arguments() {
    let types = "## Page\n+ items (array[*T*])\n## Tagged (*T*)\n+ tag: t\n## Cat\n+ lives: 9 (number)";
    assert_eq!(attributes("(Page(Tagged(Cat)))", types).body(), json!({"items": [{"lives": 9, "tag": "t"}]}));
    let nested = format!("{types}\n## Feed\n+ page (Page(Tagged(*U*)))");
    assert_eq!(attributes("(Feed(Cat))", &nested).body(), json!({"page": {"items": [{"lives": 9, "tag": "t"}]}}));
}

#[test]
fn deep_bodies_are_indented_like_shallow_ones() {
    let members: String = (0..20).map(|depth| format!("\n{}+ a", "    ".repeat(depth))).collect();
    let blueprint = attributes(&format!("{members}: x, y"), "");
    let expected = serde_json::to_string_pretty(&blueprint.body()).unwrap();
    assert_eq!(blueprint.body_text().unwrap(), expected);
    assert_eq!(crate::support::elements(&blueprint.api(), "asset")[0]["content"], json!(expected));
}
