//! The rules for values, assets, references, parameters and HTML blocks, each with the least input that shows it.

use serde_json::{Value, json};

use crate::support::{Case, attributes, case, elements};

/// The case has one diagnostic for each of the `words`, in order, whose message has them.
#[track_caller]
fn assert_warnings(case: &Case, words: &[&str]) {
    let messages: Vec<_> = case.read(|document| document.diagnostics().map(|found| found.to_string()).collect());
    let agree = messages.len() == words.len() && messages.iter().zip(words).all(|(text, word)| text.contains(word));
    assert!(agree, "expected {words:?}, found {messages:#?}");
}

#[track_caller]
fn assert_crafter_bodies(rows: &[(&str, &str, Value, &[&str])]) {
    for (mson, types, body, warnings) in rows {
        let case = attributes(mson, types).crafter();
        assert_eq!(case.body(), *body, "{mson}");
        assert_warnings(&case, warnings);
    }
}

#[test]
fn crafter_warns_of_attributes_that_do_not_fit() {
    for (mson, warnings) in [
        ("\n+ a: x (default, sample)", &["contradict each other"][..]),
        ("\n+ a (sample)", &["'sample' needs a value"]),
        ("(array)\n+ x (default, sample)", &[]),
        ("\n+ a (array, fixed-type)", &["remove 'fixed-type'"]),
        ("\n+ a (string, fixed-type)", &["type string cannot have"]),
        ("(array)\n+ x (required)", &["type string cannot have"]),
        ("\n+ a (array, min-length=\"1\")", &[]),
        ("\n+ a: 1 (minimum=\"0\")", &["declared as a number"]),
        ("\n+ a (number, pattern=\"x\")", &["declared as a string"]),
        ("\n+ a (object, minimum=\"0\")", &["type object cannot have", "declared as a number"]),
    ] {
        assert_warnings(&attributes(mson, "").crafter(), warnings);
    }
}

#[test]
fn crafter_reads_inline_text_as_samples() {
    assert_crafter_bodies(&[
        ("\n+ a: x, y", "", json!({"a": "x"}), &[]),
        ("\n+ a: x, 2 (number)", "", json!({"a": 2}), &["is not a number"]),
        ("\n+ a: 1, x, 2 (array[number])", "", json!({"a": [1, 2]}), &["is not a number"]),
        ("\n+ a: 1, 2 (L)", "## L (array[number])", json!({"a": [1, 2]}), &[]),
        ("\n+ a: 1 (array[object, number])", "", json!({"a": [1]}), &[]),
        ("\n+ a: 1 (array[N])", "## N (number)", json!({"a": ["1"]}), &[]),
        ("\n+ a: x (object)", "", json!({"a": {}}), &["an object has properties"]),
        ("\n+ a: own (S)", "## S (string)\n+ Sample: inherited", json!({"a": "inherited"}), &[]),
        ("\n+ a (E)", "## E (enum)\n+ x\n+ y\n+ Sample: y", json!({"a": "x"}), &[]),
    ]);
}

#[test]
fn crafter_takes_the_first_default() {
    assert_crafter_bodies(&[
        ("\n+ a: x, y (default)", "", json!({"a": "x"}), &["more than one default"]),
        ("\n+ a: x (string, default)\n    + Default: y", "", json!({"a": "y"}), &[]),
        ("\n+ a (string)\n    + Default: x\n    + Default: y", "", json!({"a": "x"}), &["more than one default"]),
        ("\n+ a (S)", "## S (string)\n+ Default: x", json!({"a": "x"}), &[]),
    ]);
}

#[test]
fn crafter_gives_items_the_type_in_brackets() {
    assert_crafter_bodies(&[
        ("(array[number])\n+ 2\n+ x", "", json!([1, 2, 1]), &["is not a number"]),
        ("(array[number])\n+ x (string)", "", json!([1, "x"]), &[]),
        ("(array[S])", "## S (string)\n+ Sample: x", json!(["x"]), &[]),
        ("(L)\n+ 2", "## L (array[number])", json!([1, "2"]), &[]),
    ]);
}

#[test]
fn a_crafter_enum_has_primitive_members() {
    for (mson, members, warnings) in [
        ("(enum[number])\n+ 2\n+ x", json!([2, 1]), &["is not a number"][..]),
        ("(enum[boolean])\n+ false\n+ x", json!([false, true]), &[]),
        ("(enum)\n+ 2 (number)\n+ x (number)", json!([2, "hello"]), &[]),
        ("(enum[number])\n+ Members\n    + 2", json!(["2"]), &[]),
        ("(enum)\n+ a\n+ (number)\n+ b (object)", json!(["a"]), &["needs a value", "needs a value"]),
        ("(enum[object])\n+ 2", json!(["2"]), &["read as strings"]),
    ] {
        let case = attributes(mson, "").crafter();
        assert_eq!(case.schema()["enum"], members, "{mson}");
        assert_warnings(&case, warnings);
    }
}

#[test]
fn an_enum_lists_each_member_once() {
    for (mson, expected, warnings) in [
        ("\n+ x: a, b (enum)\n    + c\n    + a", json!(["b", "c", "a"]), &[][..]),
        ("\n+ x: a, a (enum)", json!(["a"]), &["more than once"]),
        ("\n+ x (enum)\n    + a\n    + a (fixed)\n    + b\n    + b", json!(["a", "b"]), &["more than once"]),
        ("\n+ x (enum)\n    + 1\n    + 1 (number)", json!(["1", 1]), &[]),
        ("\n+ x (enum)\n    + Default: c\n    + Sample: b, a\n    + a", json!(["a", "b", "c"]), &[]),
        ("\n+ x (enum[number])\n    + 1", json!([1, null]), &[]),
    ] {
        let case = attributes(mson, "");
        let api = case.api();
        let members = elements(&api, "enum")[0]["attributes"]["enumerations"]["content"].as_array().unwrap();
        assert_eq!(members.iter().map(|member| member["content"].clone()).collect::<Value>(), expected, "{mson}");
        assert_warnings(&case, warnings);
    }
}

const NO_CODE: &str = "should be a code block";
const OUTSIDE: &str = "stands outside the section";

fn response(content: &str) -> Case {
    case(format!("# GET /a\n+ Response 200\n{content}"))
}

#[test]
fn a_body_is_all_the_text_in_and_after_its_section() {
    for (content, body, warnings) in [
        ("\n        a\n", Some("a\n"), &[][..]),
        ("    + Body\n", None, &[]),
        ("    a\n", Some("a\n\n"), &[NO_CODE]),
        ("    + Body\n        a\n", Some("a\n"), &[NO_CODE]),
        ("\n    a\n", Some("a\n"), &[NO_CODE]),
        ("\nb\n\nc\n", Some("b\n\nc\n\n"), &[OUTSIDE, OUTSIDE]),
        ("\n        a\n\nb\n\nc\n", Some("a\n"), &["no part of the body"; 2]),
        ("\n> quote\n\nb\n", Some("b\n\n"), &["ignored", OUTSIDE]),
        ("    + Body\n\n            + Schema\n", Some("+ Schema\n"), &["indented so far"]),
        ("\n        [M][]\n", Some("[M][]\n"), &["to refer to model"]),
        ("\n        [M][]\n        a\n", Some("[M][]\na\n"), &[]),
    ] {
        let case = response(content);
        assert_eq!(case.body_text().as_deref(), body, "{content}");
        assert_warnings(&case, warnings);
    }
}

#[test]
fn a_crafter_schema_is_the_json_in_its_first_block() {
    for (content, schema, warnings) in [
        ("\n            {\"a\":1}\n", "{\n  \"a\": 1\n}", &[][..]),
        ("\n            {\n", "{}", &["not valid JSON"]),
        ("\n        text\n", "{}", &[NO_CODE]),
        ("", "{}", &[]),
    ] {
        let case = response(&format!("    + Schema\n{content}")).crafter();
        assert_eq!(case.first_response(|response| response.schema().unwrap().into_owned()), schema, "{content}");
        assert_warnings(&case, warnings);
    }
}

#[test]
fn a_reference_gives_a_payload_the_headers_and_body_of_its_model() {
    const JOINED: &str = "joined with the sections";
    for (model_type, response, headers, body, warnings) in [
        ("(a/m)", "\n    [M][]", "Content-Type=a/m X=m", Some("m\n"), &[][..]),
        ("(a/m)", "\n\n    [ M ][]", "Content-Type=a/m X=m", Some("m\n"), &[]),
        ("", "(a/own)\n\n    [M][]", "Content-Type=a/own X=m", Some("m\n"), &[]),
        ("(a/m)", "(a/own)\n\n    [M][]", "Content-Type=a/m X=m", Some("m\n"), &["media type here is ignored"]),
        ("", "\n\n    [M][]\n\n    more", "X=m", Some("m\n"), &["after the reference"]),
        ("", "\n\n    [N][]", "", None, &["is not defined"]),
        ("", "\n\n    [M][]\n\n    + Headers\n\n            X: own", "X=own", Some("m\n"), &[JOINED]),
        ("", "\n\n    [M][]\n\n    + Headers\n\n            Y: own", "X=m Y=own", Some("m\n"), &[JOINED]),
        ("", "\n\n    [M][]\n\n    + Body\n\n            own", "X=m", Some("own\n"), &[JOINED]),
        ("", "\n\n    [N][]\n\n    + Body\n\n            own", "", Some("own\n"), &[]),
    ] {
        let model = format!("+ Model {model_type}\n    + Headers\n\n            X: m\n\n    + Body\n\n            m\n");
        let case = case(format!("# M [/a]\n{model}\n## GET\n+ Response 200 {response}\n"));
        let found: Vec<_> =
            case.first_response(|found| found.headers().map(|(name, value)| format!("{name}={value}")).collect());
        assert_eq!((found.join(" ").as_str(), case.body_text().as_deref()), (headers, body), "{response}");
        assert_warnings(&case, warnings);
    }
}

#[test]
fn a_parameter_has_the_syntax_that_accounts_for_its_line() {
    // The example, the default and the description.
    for (line, expected) in [
        ("id", json!([[null, null, null]])),
        ("id: 1 - text", json!([["1", null, "text"]])),
        ("id (number) - text", json!([[null, null, "text"]])),
        ("id = `1` (optional) ... text", json!([[null, "1", "text"]])),
        ("id (number, `1`)", json!([["1", null, null]])),
        ("id (number) ... text", json!([[null, null, "text"]])),
        ("id ()", json!([])),
        ("id two words", json!([])),
    ] {
        let api = case(format!("# GET /{{id}}\n+ Parameters\n    + {line}\n\n+ Response 204\n")).api();
        let members = elements(&api, "hrefVariables").into_iter().flat_map(|all| elements(all, "member"));
        let found = members.map(|member| {
            let value = &member["content"]["value"];
            json!([
                value["content"],
                value["attributes"]["default"]["content"],
                member["meta"]["description"]["content"]
            ])
        });
        assert_eq!(found.collect::<Value>(), expected, "{line}");
    }
}

#[test]
fn a_closed_html_block_hides_the_sections_in_it() {
    for (before, after, is_hidden) in [
        ("<!--", "-->", true),
        ("<!--", "--> text", false),
        ("<!-- -->", "-->", false),
        ("<hr", ">", true),
        ("<DIV class=a>", "</div>", true),
        ("<div>", "text</div>", true),
        ("<div>", "</div> text", false),
        ("<div>", "", false),
        ("<div>a</div>", "</div>", false),
        ("<div>\n  </div>", "</div>", true),
        ("<div>\n  </div>", "", false),
        ("<div>\n<div>\n</div>", "</div>", false),
        ("<ins>", "</ins>", true),
        ("<ins>", "text</ins>", false),
        ("<span>", "</span>", false),
    ] {
        let found = case(format!("# API\n\n{before}\n\n# GET /a\n+ Response 204\n\n{after}\n")).transactions();
        assert_eq!(found.is_empty(), is_hidden, "{before} … {after}");
    }
}
