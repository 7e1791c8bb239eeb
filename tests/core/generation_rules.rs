//! The rules of generated bodies and schemas, each with the least input that shows it. The order of keys counts.

use apib::Output;

use crate::support::{Case, attributes, elements};

/// JSON text without its layout. No string in these tests has a space.
fn compact(json: &str) -> String {
    json.split_whitespace().collect()
}

fn body(case: &Case) -> String {
    compact(&case.body_text().unwrap())
}

/// The body, and the template if there is one.
fn bodies(case: &Case) -> String {
    let api = case.json(Output::json());
    let texts = elements(&api, "asset").into_iter().map(|asset| compact(asset["content"].as_str().unwrap()));
    texts.filter(|text| !text.contains("$schema")).collect::<Vec<_>>().join(" ")
}

/// The schema without `$schema`, which must be its first key.
fn schema(case: &Case, draft: &str) -> String {
    let text = case.first_response(|response| compact(&response.schema().unwrap()));
    let rest = text.strip_prefix(&format!(r#"{{"$schema":"http://json-schema.org/{draft}/schema#""#)).unwrap();
    format!("{{{}", rest.trim_start_matches(','))
}

#[test]
fn fixed_reaches_the_members_that_state_something() {
    for (mson, types, expected) in [
        (
            "(object, fixed)\n+ a: x\n+ b (string)\n+ c (array)\n+ d (object)",
            "",
            r#"{"type":"object","properties":{"a":{"const":"x"},"b":{"type":"string"},"c":{"type":"array"},"d":{"type":"object","additionalProperties":false}},"required":["a","b","c","d"],"additionalProperties":false}"#,
        ),
        (
            "(object, fixed-type)\n+ a: x",
            "",
            r#"{"type":"object","properties":{"a":{"type":"string"}},"required":["a"],"additionalProperties":false}"#,
        ),
        (
            "(array, fixed)\n+ (object)\n+ (object)\n    + a: x",
            "",
            r#"{"type":"array","minItems":2,"items":[{"type":"object"},{"type":"object","properties":{"a":{"const":"x"}},"required":["a"],"additionalProperties":false}],"additionalItems":false}"#,
        ),
        (
            "(object, fixed)\n+ a (enum)\n    + (object)\n        + k: v",
            "",
            r#"{"type":"object","properties":{"a":{"anyOf":[{"type":"object","properties":{"k":{"const":"v"}},"required":["k"],"additionalProperties":false}]}},"required":["a"],"additionalProperties":false}"#,
        ),
        (
            "(object, fixed)\n+ a (enum)\n    + (object)\n        + k: v\n    + b",
            "",
            r#"{"type":"object","properties":{"a":{"anyOf":[{"type":"object","properties":{"k":{"type":"string"}}},{"const":"b"}]}},"required":["a"],"additionalProperties":false}"#,
        ),
        (
            "(object, fixed)\n+ a (enum)\n    + (object)\n        + k: v\n    + Default: b",
            "",
            r#"{"type":"object","properties":{"a":{"anyOf":[{"type":"object","properties":{"k":{"const":"v"}},"required":["k"],"additionalProperties":false},{"const":"b"}]}},"required":["a"],"additionalProperties":false}"#,
        ),
    ] {
        assert_eq!(schema(&attributes(mson, types), "draft-07"), expected, "{mson}\n{types}");
    }
}

#[test]
fn an_enum_lists_its_constants_after_its_other_members() {
    for (mson, types, expected) in [
        ("(enum)", "", r#"{}"#),
        ("(enum, nullable)", "", r#"{}"#),
        ("(enum)\n+ a", "", r#"{"const":"a"}"#),
        ("(enum)\n+ a\n+ b", "", r#"{"enum":["a","b"]}"#),
        ("(enum, nullable)\n+ a", "", r#"{"enum":[null,"a"]}"#),
        ("(enum)\n+ a\n+ (number)", "", r#"{"anyOf":[{"type":"number"},{"const":"a"}]}"#),
        ("(enum)\n+ (number)", "", r#"{"anyOf":[{"type":"number"}]}"#),
        ("(enum)\n+ (number, nullable)\n+ a", "", r#"{"anyOf":[{"type":"null"},{"type":"number"},{"const":"a"}]}"#),
        ("(enum)\n+ Sample: a", "", r#"{"anyOf":[{"type":"string"}]}"#),
        ("(enum)\n+ a\n+ (E)", "## E (enum)\n+ b\n+ a", r#"{"enum":["a","b"]}"#),
        ("(enum)\n+ a\n+ Include L", "## L (array)\n+ b (fixed)", r#"{"enum":["a","b"]}"#),
        ("(E)", "## E (enum)\n+ a\n+ (E)", r#"{"const":"a"}"#),
    ] {
        assert_eq!(schema(&attributes(mson, types), "draft-07"), expected, "{mson}\n{types}");
    }
}

#[test]
fn a_member_is_a_constant_if_nothing_in_it_leaves_a_choice() {
    for (mson, types, expected) in [
        ("(enum)\n+ (object, fixed)\n    + k: v\n+ b", "", r#"{"enum":[{"k":"v"},"b"]}"#),
        ("(enum)\n+ (object, fixed-type)\n    + k: v (fixed)", "", r#"{"const":{"k":"v"}}"#),
        (
            "(enum)\n+ (object, fixed)\n    + k (string)",
            "",
            r#"{"anyOf":[{"type":"object","properties":{"k":{"type":"string"}},"required":["k"],"additionalProperties":false}]}"#,
        ),
        ("(enum)\n+ (array, fixed)\n    + a\n    + b", "", r#"{"const":["a","b"]}"#),
        (
            "(enum)\n+ (array, fixed)\n    + a\n    + *b*",
            "",
            r#"{"anyOf":[{"type":"array","minItems":1,"items":[{"const":"a"}],"additionalItems":{"type":"string"}}]}"#,
        ),
        (
            "(enum, fixed)\n+ (array)\n    + a",
            "",
            r#"{"anyOf":[{"type":"array","minItems":1,"items":[{"const":"a"}],"additionalItems":false}]}"#,
        ),
        ("(enum)\n+ (enum)\n    + a\n+ b", "", r#"{"enum":["a","b"]}"#),
    ] {
        assert_eq!(schema(&attributes(mson, types), "draft-07"), expected, "{mson}\n{types}");
    }
}

#[test]
fn a_crafter_body_shows_an_example_or_else_the_members() {
    for (mson, types, expected) in [
        (
            "\n+ a\n+ b (number)\n+ c (boolean)\n+ d (object)\n+ e (array)\n+ f (enum)",
            "",
            r#"{"a":"hello","b":1,"c":true,"d":{},"e":[],"f":"hello"}"#,
        ),
        ("\n+ a: x (string)\n    + Default: y\n+ b (string)\n    + Default: y", "", r#"{"a":"x","b":"y"}"#),
        ("\n+ a (optional, nullable)", "", r#"{"a":"hello"}"#),
        ("\n+ b\n+ 10\n+ 2\n+ 01", "", r#"{"2":"hello","10":"hello","b":"hello","01":"hello"}"#),
        ("(B)\n+ a: 3", "## A\n+ a: 1\n## B (A)\n+ b: 2", r#"{"a":"3","b":"2"}"#),
        ("(L)\n+ b", "## L (array)\n+ a", r#"["a","b"]"#),
        ("(array)\n+ Include L\n+ b", "## L (array)\n+ a", r#"["a","b"]"#),
        ("(array)\n+ Include L\n+ b", "## L (array)\n+ a\n+ Sample: s", r#"["s","b"]"#),
        ("(E)\n+ b", "## E (enum)\n+ a", r#""b""#),
        ("(E)", "## E (enum)\n+ a\n+ b", r#""a""#),
    ] {
        assert_eq!(body(&attributes(mson, types).crafter()), expected, "{mson}\n{types}");
    }
}

#[test]
fn a_crafter_body_goes_round_a_cycle_once() {
    for (mson, types, expected) in [
        ("(N)", "## N\n+ v: 1\n+ next (N)", r#"{"v":"1","next":{"v":"1"}}"#),
        ("(A)", "## A\n+ b (B)\n## B\n+ a (A)", r#"{"b":{"a":{}}}"#),
        ("(N)", "## N\n+ tags (array)\n    + x\n+ kids (array[N])", r#"{"tags":["x"],"kids":[{"tags":[],"kids":[]}]}"#),
        ("(L)", "## L (array[L])", r#"[[]]"#),
        ("(A)", "## A\n+ b (B)\n## B (A)\n+ v: 1", r#"{"b":{"v":"1"}}"#),
        (
            "(A)",
            "## A\n+ a (A)\n+ b (B)\n## B\n+ a (A)",
            r#"{"a":{"b":{"a":{"a":{"b":{}}}}},"b":{"a":{"a":{"b":{}}}}}"#,
        ),
    ] {
        assert_eq!(body(&attributes(mson, types).crafter()), expected, "{mson}\n{types}");
    }
}

#[test]
fn a_crafter_template_lists_every_choice() {
    for (mson, types, expected) in [
        (
            "\n+ x: 1\n+ One Of\n    + a: 2\n    + b: 3",
            "",
            r#"{"x":"1","a":"2"} {"x":"1","__oneOf-1__":[{"a":"2"},{"b":"3"}]}"#,
        ),
        ("\n+ a: 1\n+ One Of\n    + a: 2\n+ a: 3", "", r#"{"a":"2"} {"a":"3","__oneOf-1__":[{"a":"2"}]}"#),
        ("(A)\n+ One Of\n    + b: 2", "## A\n+ One Of\n    + a: 1", r#"{"b":"2"} {"__oneOf-0__":[{"b":"2"}]}"#),
        ("\n+ a: 1", "", r#"{"a":"1"}"#),
    ] {
        assert_eq!(bodies(&attributes(mson, types).crafter()), expected, "{mson}\n{types}");
    }
}

#[test]
fn a_crafter_schema_defines_the_types_that_it_refers_to() {
    for (mson, types, expected) in [
        (
            "(N)",
            "## N\n+ next (N)",
            r##"{"definitions":{"N":{"type":"object","properties":{"next":{"$ref":"#/definitions/N"}}}},"$ref":"#/definitions/N"}"##,
        ),
        (
            "(N)",
            "## N\n+ kids (array[N])",
            r##"{"definitions":{"N":{"type":"object","properties":{"kids":{"type":"array","items":{"$ref":"#/definitions/N"}}}}},"$ref":"#/definitions/N"}"##,
        ),
        (
            "(A)",
            "## A\n+ b (B)\n## B\n+ v",
            r#"{"type":"object","properties":{"b":{"type":"object","properties":{"v":{"type":"string"}}}}}"#,
        ),
        (
            "(array[A, B])",
            "## C\n+ v\n## B\n+ v\n## A\n+ c (C)",
            r##"{"definitions":{"A":{"type":"object","properties":{"c":{"$ref":"#/definitions/C"}}},"B":{"type":"object","properties":{"v":{"type":"string"}}},"C":{"type":"object","properties":{"v":{"type":"string"}}}},"type":"array","items":{"anyOf":[{"$ref":"#/definitions/A"},{"$ref":"#/definitions/B"}]}}"##,
        ),
        (
            "(N)",
            "## N\n+ One Of\n    + next (N)",
            r##"{"definitions":{"N":{"type":"object","oneOf":[{"type":"object","properties":{"next":{"$ref":"#/definitions/N"}}}]}},"type":"object","oneOf":[{"type":"object","properties":{"next":{"$ref":"#/definitions/N"}}}]}"##,
        ),
    ] {
        assert_eq!(schema(&attributes(mson, types).crafter(), "draft-04"), expected, "{mson}\n{types}");
    }
}
