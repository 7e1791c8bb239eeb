//! How YAML spells strings.

use apib::{Arena, Options, Output};
use serde_json::{Value, json};
use yaml_rust2::YamlLoader;

/// The lines of `value` as an example, which must read back as the JSON does.
#[track_caller]
fn spelled(value: &Value) -> String {
    let text = format!("# GET /\n+ Response 200 (application/json)\n\n        {value}\n");
    let (arena, mut out) = (Arena::new(), Vec::new());
    apib::parse(&arena, &text, &Options::default()).write_openapi(&mut out, &Output::yaml()).unwrap();
    let yaml = String::from_utf8(out).unwrap();
    let read = |text: &str| YamlLoader::load_from_str(text).unwrap().remove(0);
    let media = &read(&yaml)["paths"]["/"]["get"]["responses"]["200"]["content"]["application/json"];
    assert_eq!(media["examples"]["example"]["value"], read(&value.to_string()), "{yaml}");
    let lines = yaml.split_once("value:\n").unwrap().1.strip_suffix("components: {}\n").unwrap();
    lines.split_inclusive('\n').map(|line| line.strip_prefix(&" ".repeat(20)).unwrap_or(line)).collect()
}

#[test]
fn a_string_is_plain_if_both_versions_read_it_as_text() {
    let texts =
        ["A kiln", "3.1.0", "/a/{id}", "http://a/b#c", "it's \"so\"", "-a", "2 kilns", "é", "a, [b]", "4XX", "none"];
    for text in texts {
        assert_eq!(spelled(&json!({text: text})), format!("{text}: {text}\n"));
    }
}

#[test]
fn a_string_that_either_version_reads_otherwise_is_quoted() {
    let words = ["", "~", "=", "<<", "y", "No", "OFF", "null", "True", ".inf", "-.Inf", ".NaN"];
    let numbers = ["1", "-1.5", "+1", "1e3", "1_000", "1:30", "0x1F", "0o7", "0b1", "007", ".5"];
    let dates = ["2031-05-02", "2031-05-02T10:00:00.5Z", "2031-5-2 10:00:00 +1"];
    let syntax =
        [" a", "a ", "a:", "a: b", "a #b", "#/a", "- a", "-", "*a", "&a", "!a", "{a}", "[a]", "|", ">", "'a'", "`a`"];
    let escaped = ["a\tb", "a\r\nb", "\n"];
    for text in [&words[..], &numbers, &dates, &syntax, &escaped].concat() {
        assert_eq!(spelled(&json!({text: text})), format!("{0}: {0}\n", json!(text)));
    }
    assert_eq!(spelled(&json!(["a\u{85}\nb"])), "- \"a\\u0085\\nb\"\n");
    assert_eq!(spelled(&json!(["{\"a\": \"it's\"}"])), "- '{\"a\": \"it''s\"}'\n");
}

#[test]
fn several_lines_are_a_block() {
    for (text, block) in [
        ("a\n\n# b: c", "|-\n  a\n\n  # b: c\n"),
        ("a\n", "|\n  a\n"),
        ("a\n\n", "|+\n  a\n\n"),
        ("  a\n\tb", "|2-\n    a\n  \tb\n"),
        ("\n a\n", "|2\n\n   a\n"),
    ] {
        assert_eq!(spelled(&json!({"a": text})), format!("a: {block}"));
        assert_eq!(spelled(&json!([text])), format!("- {block}"));
    }
}
