//! Members, values and types that are written as in JSON or in a programming language.

use serde_json::{Value, json};

use crate::support::{Case, attributes, case};

const TYPES: &str = "## Door\n+ state: shut\n## Cone (enum[number])\n+ 4\n+ 6\n## Size (enum)\n+ 1 (number)\n+ big\n\
                     ## Cones (array[number])\n## Count (number)";

/// The first member stands in line 4.
fn members(text: &str) -> Case {
    attributes(&format!("(object)\n{text}"), TYPES)
}

fn fixed(written: &Case) -> Case {
    case(written.read(|document| document.fix().bytes().to_vec()))
}

#[track_caller]
fn assert_read(text: &str, body: Value, rules: &[&str]) {
    for written in [members(text), members(&text.replace("+ ", "- ").replace('\n', "\r\n"))] {
        assert_eq!(written.body(), body, "{text}");
        assert_eq!(written.rules(), rules, "{text}");
    }
}

fn converted(text: &str) -> Value {
    let json = members(text).read(|document| {
        let mut out = Vec::new();
        document.write_openapi(&mut out, &Default::default()).unwrap();
        out
    });
    let document: Value = serde_json::from_slice(&json).unwrap();
    document["paths"]["/a"]["get"]["responses"]["200"]["content"]["application/json"]["schema"]["properties"]["a"]
        .clone()
}

#[test]
fn members_stay_under_a_name_that_ends_in_a_colon() {
    for line in ["+ a:", "+ a: (required)", "+ a: - Text", "+ a :"] {
        let written = members(&format!("{line}\n  + b: 1 (number)\n  + c: x\n+ d: y"));
        let body = json!({"a": {"b": 1, "c": "x"}, "d": "y"});
        assert_eq!(written.body(), body, "{line}");
        assert_eq!((fixed(&written).body(), fixed(&written).rules()), (body, vec![]), "{line}");
    }
}

#[test]
fn slips_are_read_and_fixed_as_their_regular_spelling() {
    for (slip, regular) in [
        ("+ a: true (bool)", "+ a: true (boolean)"),
        ("+ a: 1.5, 2 (array[Double], required)", "+ a: 1.5, 2 (array[number], required)"),
        ("+ a: 4, 6 (number[])", "+ a: 4, 6 (array[number])"),
        ("+ a (Door [], required)", "+ a (array[Door], required)"),
        ("+ a (string[][])", "+ a (array[array[string]])"),
        ("+ a (array<Door>)", "+ a (array[Door])"),
        ("+ a: [ 4, -6 ] (Cones)", "+ a: 4, `-6` (Cones)"),
        ("+ a: [\"x-y\", \"z\"]", "+ a: `x-y`, z"),
        ("+ a: [] (array[string]) - Text", "+ a (array[string]) - Text"),
        ("+ a (array[number])\n    + Default: [1, 2]", "+ a (array[number])\n    + Default: 1, 2"),
        ("+ a `x` - Text", "+ a: `x` - Text"),
        ("+ a-b `1`, `2` (array[number])", "+ `a-b`: 1, 2 (array[number])"),
        ("+ `a b` `x`", "+ a b: x"),
        ("+ a: (Door)", "+ a (Door)"),
        ("+ a (enum)\n    + x\n    + default\n    + sample", "+ a (enum)\n    + x\n    + `default`\n    + `sample`"),
    ] {
        let (written, meant) = (members(slip), members(regular));
        assert_eq!((written.api(), meant.rules()), (meant.api(), vec![]), "{slip}");
        assert!(!written.rules().is_empty(), "{slip}");
        assert_eq!((fixed(&written).api(), fixed(&written).rules()), (meant.api(), vec![]), "{slip}");
    }
}

#[test]
fn some_slips_have_no_fix() {
    for (text, body) in [("+ a: 6 (Integer)", json!({"a": 6})), ("+ a: [] (array[Door])", json!({"a": []}))] {
        assert_read(text, body, &["irregular-spelling@4"]);
        assert_eq!(fixed(&members(text)).rules(), ["irregular-spelling@4"]);
    }
    let heading = attributes("(Kiln)", "## Kiln (object) - An oven\n+ a: b");
    assert_eq!(heading.api(), attributes("(Kiln)", "## Kiln (object)\nAn oven\n### Properties\n+ a: b").api());
    assert_eq!(heading.rules(), ["irregular-spelling@7"]);
}

#[test]
fn a_defined_type_wins_over_a_foreign_name() {
    let own = attributes("(object)\n+ a (long)", "## long\n+ b: c");
    assert_eq!((own.body(), own.rules()), (json!({"a": {"b": "c"}}), vec![]));
    assert_eq!(members("+ a (int)").crafter().rules()[0], "undefined-type@4");
}

#[test]
fn regular_values_get_no_warning() {
    for (text, value) in [
        (r"+ a: `\\x\_y\-`", json!(r"\\x\_y\-")),
        (r"+ a: x\_y", json!("x_y")),
        ("+ a: 6 (Cone)", json!(6)),
        ("+ a: 1 (Size)", json!(1)),
        ("+ a: big (Size)", json!("big")),
        ("+ a: 4, 6 (array[Cone])", json!([4, 6])),
        ("+ a: 4, 6 (array[Count])", json!([4, 6])),
        ("+ a (array[enum[number]])\n    + 4\n    + 6", json!([4, 6])),
        ("+ a (string)\n    + Sample\n\n        x\n", json!("x")),
        ("+ a: `\"x\"`", json!("\"x\"")),
        ("+ a: `null`", json!("null")),
        ("+ a: 5\" by 7\"", json!("5\" by 7\"")),
        ("+ a: [x] (string)", json!("[x]")),
        ("+ a: dark red, light blue", json!(["dark red", "light blue"])),
        ("+ a: New York, Los Angeles", json!(["New York", "Los Angeles"])),
        ("+ a: Dry, then fire (string)", json!("Dry, then fire")),
        ("+ a (array)\n    + x (string)\n    + 5aa6146d (string, required)", json!(["x", "5aa6146d"])),
        ("+ a (enum)\n    + 12:30\n    + `x: y`\n    + z - Note: text", json!("12:30")),
    ] {
        assert_read(text, json!({"a": value}), &[]);
    }
}

#[test]
fn a_doubtful_line_gets_one_warning() {
    for (text, rule) in [
        ("+ \"a\": \"x\"", "doubtful-value@4"),
        ("+ a: 'x' (string)", "doubtful-value@4"),
        ("+ a: “x”", "doubtful-value@4"),
        ("+ a: \"2031-05-02\"", "doubtful-value@4"),
        ("+ a: \"1\" (number)", "invalid-value@4"),
        ("+ a: \"Dry, then fire\"", "doubtful-value@4"),
        ("+ a: Dry, then fire", "doubtful-value@4"),
        ("+ a: `x (string)", "doubtful-value@4"),
        ("+ a`: x", "doubtful-value@4"),
        ("+ a: x-y`", "doubtful-value@4"),
        ("+ a: null", "doubtful-value@4"),
        ("+ a: [{\"b\": 1}] (array)", "doubtful-value@4"),
        ("+ a (string)\n    + Default: \"x\"", "doubtful-value@5"),
        ("+ a (enum)\n    + natural gas: burns clean", "doubtful-value@5"),
        ("+ a: bisque (Cone)", "unread-text@4"),
        ("+ a (array)\n    + b (string, required)\n    + c (optional)", "property-in-array@5"),
        ("+ a (array[Door])\n    + b\n    + c", "property-in-array@5"),
        ("+ a (array)\n    + b: x (object)", "misplaced-member@5"),
        ("+ a (date)\n    + Default: x\n    + Members\n        + x", "undefined-type@4"),
        ("+ a (string, enum)\n    + x\n    + y", "ignored-content@4"),
    ] {
        assert_eq!(members(text).rules(), [rule], "{text}");
        assert_eq!(fixed(&members(text)).rules(), [rule], "{text}");
    }
}

#[test]
fn a_colon_with_no_value_is_named_as_the_cause() {
    assert!(members("+ a: (string)").messages().contains("remove the colon"));
    assert!(members("+ a: (555)").messages().contains("in backticks"));
}

#[test]
fn integers_and_choices_reach_openapi() {
    for (text, pointer, expected) in [
        ("+ a: 6 (long)", "/type", json!("integer")),
        ("+ a: 6.5 (int)", "/type", json!("number")),
        ("+ a: 6 (float)", "/type", json!("number")),
        ("+ a: 4, 6 (array[int])", "/items/type", json!("integer")),
        ("+ a (enum[int])\n    + 4\n    + 6", "/type", json!("integer")),
        ("+ a (array[enum])\n    + Members\n        + x\n        + y", "/items/enum", json!(["x", "y"])),
        ("+ a: 4 (array[enum[number]])\n    + Members\n        + 4\n        + 6", "/items/enum", json!([4, 6])),
        ("+ a (array[enum], fixed-type)\n    + x\n    + y", "/items/enum", json!(["x", "y"])),
    ] {
        assert_eq!(converted(text).pointer(pointer), Some(&expected), "{text}");
    }
}
