//! `apib check`

use serde_json::json;

use crate::support::{Scratch, VALID, WITH_ERROR, WITH_WARNING};

#[test]
fn the_human_form_shows_the_line_the_rule_and_help() {
    let run = Scratch::with(&[("shop.apib", WITH_ERROR)]).run("check shop.apib");
    let (first, rest) = run.stdout.split_once('\n').unwrap();
    assert!(first.starts_with("error[undefined-type]: ") && first.contains("'Custmer'"), "{first}");
    let expected = " --> shop.apib:9:3
  |
9 | + buyer (Custmer)
  |   ^^^^^^^^^^^^^^^
  |
  = help: did you mean 'Customer'?

";
    assert_eq!(
        (run.status, rest, run.stderr.as_str()),
        (1, expected, "Checked 1 file: 1 error, 0 warnings, 0 fixable with --fix\n")
    );
}

#[test]
fn line_ends_and_a_byte_order_mark_do_not_change_what_is_shown() {
    let (scratch, text) =
        (Scratch::new(), "# GET /1\n\n# GET /2\n+ Response 200\n    + Body\n\n        one\n        two\n");
    let clean = scratch.feed("check", text).stdout;
    assert!(clean.contains("8 | |"), "{clean}");
    for saved in [text.replace('\n', "\r\n"), text.replace('\n', "\r"), format!("\u{feff}{text}")] {
        assert_eq!(scratch.feed("check", &saved).stdout, clean, "{saved:?}");
    }
}

#[test]
fn a_long_line_is_cut_around_the_place_and_keeps_its_column() {
    let text = [b"# Notes\n", &[b'a'; 50_000][..], b"\xe9", &[b'b'; 50_000][..]].concat();
    let shown = Scratch::new().feed("check", text).stdout;
    assert!(shown.contains("<stdin>:2:50001\n") && shown.contains("...aaa") && shown.contains("aéb"), "{shown}");
    assert!(shown.len() < 700, "{shown}");
}

#[cfg(unix)]
#[test]
fn control_characters_are_never_raw() {
    let nasty = "\x1b[2J\x07\u{9b}\u{202e}\x7f";
    let scratch = Scratch::with(&[(&format!("a{nasty}\n.apib"), &WITH_ERROR.replace("Custmer", &format!("X{nasty}")))]);
    for format in ["human", "short", "json", "sarif"] {
        let run = scratch.run(&format!("check --format {format} . gone{nasty}"));
        assert!(run.stdout.contains("error") && run.stderr.contains("gone"), "{run:?}");
        assert!(!(run.stdout + &run.stderr).contains(['\x1b', '\x07', '\u{9b}', '\u{202e}', '\x7f']), "{format}");
    }
}

#[test]
fn the_short_form_names_the_imported_file() {
    let scratch = Scratch::with(&[("api/main.apib", "# Notes\n# Import part.apib\n"), ("api/part.apib", WITH_WARNING)]);
    let run = scratch.run("check api/main.apib --format short");
    assert_eq!(run.stdout, "api/part.apib:1:1: warning: action is missing a response [missing-response]\n");
}

#[test]
fn a_stray_byte_is_reported_where_it_is() {
    let scratch = Scratch::new();
    let shown = scratch.feed("check --format short", b"# Caf\xc3\xa9\nTh\xe9\n# GET /z\n+ Response 204\n").stdout;
    assert!(shown.starts_with("<stdin>:2:3: warning: ") && shown.contains("--encoding"), "{shown}");
    let shown = scratch.feed("check --format short", "# Notes\nText\0\n").stdout;
    assert!(shown.starts_with("<stdin>:2:5: error: ") && shown.contains("NUL"), "{shown}");
}

#[test]
fn warnings_fail_only_when_denied() {
    let scratch = Scratch::new();
    assert_eq!(scratch.feed("check", WITH_WARNING).status, 0);
    assert_eq!(scratch.feed("check --deny-warnings", WITH_WARNING).status, 1);
    let clean = scratch.feed("check --deny-warnings", VALID);
    assert_eq!(
        (clean.status, clean.stdout.as_str(), clean.stderr.as_str()),
        (0, "", "Checked 1 file: 0 errors, 0 warnings\n")
    );
}

#[test]
fn json_is_an_array_for_each_file() {
    let scratch = Scratch::with(&[("a.apib", VALID), ("b.apib", WITH_ERROR)]);
    let found = scratch.run("check b.apib --format json").json();
    let fields = ["file", "severity", "rule", "code", "suggestion", "start"].map(|key| found[0][key].clone());
    let start = json!({"line": 9, "column": 3, "byte": WITH_ERROR.find("buyer")});
    assert_eq!(json!(fields), json!(["b.apib", "error", "undefined-type", 4, "Customer", start]));
    let lines = scratch.run("check a.apib b.apib --format json").lines();
    assert_eq!(lines, [json!({"file": "a.apib", "result": []}), json!({"file": "b.apib", "result": found})]);
}
