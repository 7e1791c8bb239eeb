//! `--allow`, `--deny` and `apib.toml`.

use crate::support::{Scratch, VALID, WITH_WARNING};

#[test]
fn flags_allow_and_deny() {
    let scratch = Scratch::with(&[("a.apib", WITH_WARNING)]);
    let allowed = scratch.run("check a.apib --allow invalid-uri,missing-response, --deny-warnings");
    assert_eq!((allowed.status, allowed.stdout.as_str()), (0, ""));
    let denied = scratch.run("check a.apib --deny missing-response");
    assert!(denied.status == 1 && denied.stdout.starts_with("error[missing-response]"), "{denied:?}");
    scratch.run("check a.apib --deny missing-respons").assert_refused("did you mean 'missing-response'?");
    scratch.run("check a.apib --allow undefined-type").assert_refused("only warnings can be allowed");
    scratch.run("check a.apib --allow invalid-uri --deny invalid-uri").assert_refused("both");
}

#[test]
fn the_nearest_file_counts_and_flags_win() {
    let scratch = Scratch::with(&[
        ("apib.toml", "deny = ['missing-response']"),
        ("a/deep/x.apib", WITH_WARNING),
        ("b/apib.toml", "allow = ['missing-response']"),
        ("b/x.apib", WITH_WARNING),
        ("c/apib.toml", ""),
        ("c/x.apib", WITH_WARNING),
    ]);
    let severities = |flags: &str| {
        let lines = scratch.run(&format!("check . --format json {flags}")).lines();
        lines.iter().map(|line| line["result"][0]["severity"].as_str().unwrap_or("-").to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(severities(""), ["error", "-", "warning"]);
    assert_eq!(severities("--allow missing-response"), ["-"; 3]);
    assert_eq!(severities("--deny missing-response"), ["error"; 3]);
    assert_eq!((scratch.feed("check", WITH_WARNING).status, scratch.feed("parse", WITH_WARNING).status), (1, 0));
}

#[test]
fn a_broken_file_stops_only_the_blueprints_under_it() {
    let scratch = Scratch::with(&[("a/apib.toml", "\nalow = []"), ("a/x.apib", VALID), ("b/x.apib", VALID)]);
    scratch.run("check a/x.apib").assert_refused("apib.toml:2:1: there is no setting 'alow'");
    let lines = scratch.run("check . --format json").lines();
    assert!(lines[0]["error"].is_string() && lines[1]["result"].is_array(), "{lines:?}");
}

#[test]
fn what_is_allowed_or_silenced_is_not_fixed() {
    let action =
        |uri: &str, comment: &str, indent: &str| format!("# GET {uri}\n+ Response 200\n\n{comment}{indent}text\n\n");
    let silenced = action("/1", "<!-- apib-allow asset-indentation -->\n", "    ");
    let text = format!("{silenced}{}", action("/2", "", "    "));
    let scratch = Scratch::with(&[("a.apib", &text)]);
    scratch.run("check --fix a.apib --allow asset-indentation");
    assert_eq!(scratch.read("a.apib"), text);
    assert_eq!(scratch.run("check --fix a.apib").stdout, "");
    assert_eq!(scratch.read("a.apib"), format!("{silenced}{}", action("/2", "", "        ")));
}
