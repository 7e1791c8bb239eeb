//! `--write-baseline` and `--baseline`

use crate::projects::found;
use crate::support::{Run, Scratch};

const OLD: &str = "# Kilns\n\n## GET /kilns\n+ response 204\n\n## GET /glazes\n+ response 204\n";

/// Every later release must read this.
const VERSION_1: &str = r###"{
  "version": 1,
  "diagnostics": [
    {"file": "docs/api.apib", "section": "## GET /cones", "rule": "missing-response", "text": "## GET /cones", "count": 1},
    {"file": "docs/api.apib", "section": "## GET /kilns", "rule": "needs-backticks", "text": "+ lit: 2031-05-02", "count": 1}
  ]
}
"###;
const RECORDED: &str =
    "# Kilns\n\n## GET /kilns\n+ Response 200\n    + Attributes\n        + lit:  2031-05-02\n\n## GET /cones\n";

#[test]
fn version_1_is_written_and_read() {
    let scratch = Scratch::with(&[("docs/api.apib", RECORDED)]);
    let run = scratch.run("check --deny-warnings --write-baseline known.json docs");
    assert_eq!((run.status, run.stdout.as_str(), scratch.read("known.json").as_str()), (0, "", VERSION_1));
    let run = scratch.run("check --deny-warnings --baseline known.json docs");
    let summary = "Checked 1 file: 0 errors, 0 warnings; 2 more in the baseline\n";
    assert_eq!((run.status, run.stdout.as_str(), run.stderr.as_str()), (0, "", summary));
}

#[test]
fn it_survives_moved_lines_renamed_headings_and_another_working_directory() {
    let edited = RECORDED.replacen("\n\n", "\n\nMore words.\n\n", 1).replace("/kilns", "/ovens").replace('\n', "\r\n");
    let scratch = Scratch::with(&[("docs/api.apib", &edited), ("known.json", VERSION_1)]);
    scratch.write("apib.toml", "baseline = 'known.json'");
    let run = Run::of(scratch.command("check --deny-warnings api.apib").current_dir(scratch.path("docs")), b"");
    assert_eq!((run.status, run.stdout.as_str()), (0, ""));
}

#[test]
fn of_several_equal_lines_the_new_one_is_reported() {
    let old = OLD.replace("response 204", "Response 200\n    + Attributes\n        + on: 2031-05-02");
    let scratch = Scratch::with(&[("api.apib", &old)]);
    scratch.run("check --write-baseline known.json api.apib");
    let added = "## GET /cones\n+ Response 200\n    + Attributes\n        + on: 2031-05-02\n\n## GET /kilns";
    scratch.write("api.apib", old.replace("## GET /kilns", added));
    assert_eq!(found(&scratch.run("check -f short --baseline known.json api.apib")), ["api.apib:6 needs-backticks"]);
}

#[test]
fn a_baseline_that_cannot_be_used_stops_the_check() {
    let scratch = Scratch::with(&[("api.apib", OLD)]);
    scratch.run("check --baseline known.json api.apib").assert_refused("make it with --write-baseline");
    let faults = [
        ("{", "line 1 column 1"),
        (r#"{"version": 2}"#, "needs a later apib"),
        (r#"{"version": 1, "diagnostics": [{}]}"#, "diagnostic 1 needs"),
    ];
    for (text, words) in faults {
        scratch.write("known.json", text);
        scratch.run("check --baseline known.json api.apib").assert_refused(words);
    }
}

#[test]
fn it_is_written_only_whole_and_never_over_a_blueprint() {
    let scratch = Scratch::with(&[("api.apib", OLD), ("known.json", VERSION_1)]);
    scratch.run("check --write-baseline known.json api.apib gone.apib").assert_refused("is not written");
    scratch.run("check --write-baseline api.apib .").assert_refused("is no baseline");
    assert_eq!([scratch.read("known.json"), scratch.read("api.apib")], [VERSION_1, OLD]);
}
