//! Blueprints of several files: which are entries, and how their parts are checked, fixed and bundled.

use serde_json::{Value, json};

use crate::support::{Run, Scratch, VALID};

const ENTRY: &str = "# Kilns\n\n<!-- include(a/kilns.apib) -->\n\n# Data Structures\n## Kiln\n+ id\n\n# GET /own\n";
/// It has an error when it is read alone, and otherwise one warning.
const PART: &str = "## GET /kilns\n+ Response 200\n    + Attributes (Kiln)\n\n## POST /firings\n";
const PROJECT: [(&str, &str); 2] = [("api.apib", ENTRY), ("a/kilns.apib", PART)];

/// `file:line rule` for each line of the short format.
pub fn found(run: &Run) -> Vec<String> {
    let shorten = |line: &str| {
        let place: Vec<_> = line.trim_start_matches("./").splitn(3, ':').take(2).collect();
        format!("{} {}", place.join(":").replace('\\', "/"), line.rsplit('[').next().unwrap().trim_end_matches(']'))
    };
    run.stdout.lines().map(shorten).collect()
}

fn check(scratch: &Scratch, args: &str) -> Vec<String> {
    found(&scratch.run(&format!("check --format short {args}")))
}

#[test]
fn a_part_is_checked_only_through_its_entry() {
    let scratch = Scratch::with(&PROJECT);
    let both = ["a/kilns.apib:5 missing-response", "api.apib:9 missing-response"];
    assert_eq!(check(&scratch, "."), both);
    assert_eq!(check(&scratch, "--jobs 4 a/kilns.apib api.apib"), both);
    assert_eq!(check(&scratch, "api.apib"), [both[1], both[0]]);
    assert_eq!(check(&scratch, "a/kilns.apib"), ["a/kilns.apib:3 undefined-type", both[0]]);
    let summary = "Checked 2 files: 0 errors, 2 warnings, 0 fixable with --fix\n";
    assert_eq!([scratch.run("check .").stderr, scratch.run("check api.apib").stderr], [summary; 2]);
}

#[test]
fn every_file_has_its_row_with_its_own_diagnostics() {
    let scratch = Scratch::with(&[PROJECT[0], PROJECT[1], ("z.apib", VALID)]);
    let run = scratch.run("check . --format json");
    assert_eq!(run.files(), ["./a/kilns.apib", "./api.apib", "./z.apib"]);
    let files = |row: &Value| Vec::from_iter(row["result"].as_array().unwrap().iter().map(|one| one["file"].clone()));
    let rows = run.lines();
    assert_eq!(
        Vec::from_iter(rows.iter().map(files)),
        [vec![rows[0]["file"].clone()], vec![rows[1]["file"].clone()], vec![]]
    );
}

#[test]
fn a_shared_part_has_the_diagnostics_of_all_its_entries_once() {
    let other = "# Other\n\n<!-- include(a/kilns.md) -->\n<!-- include(a/kilns.md) -->\n";
    let entry = ENTRY.replace("kilns.apib", "kilns.md");
    let scratch = Scratch::with(&[("api.apib", &entry), ("other.apib", other), ("a/kilns.md", PART)]);
    let mut lines = check(&scratch, ".");
    lines.retain(|line| !line.contains("duplicate"));
    assert_eq!(lines, ["api.apib:9 missing-response", "a/kilns.md:3 undefined-type", "a/kilns.md:5 missing-response"]);
}

#[test]
fn a_part_is_found_through_a_file_that_is_no_input() {
    let entry = ENTRY.replace("a/kilns.apib", "a/index.md");
    let scratch = Scratch::with(&[("api.apib", &entry), ("a/index.md", ":[](kilns.apib)\n"), PROJECT[1]]);
    assert_eq!(scratch.run("parse --entries .").files(), ["./api.apib"]);
    assert_eq!(scratch.run("parse .").files().len(), 2);
}

#[test]
fn an_import_in_a_code_block_makes_no_part() {
    let scratch = Scratch::with(&[("a.apib", "# A\n\n```\n# Import b.apib\n```\n"), ("b.apib", VALID)]);
    assert_eq!(scratch.run("index --entries .").files(), ["./a.apib", "./b.apib"]);
    scratch.write("a.apib", "# A\n\n# import b.apib\n");
    assert_eq!(scratch.run("openapi --entries .").files(), ["./a.apib"]);
}

#[test]
fn files_that_only_include_each_other_are_one_cycle() {
    let scratch = Scratch::with(&[("a.apib", "# A\n\n<!-- include(b.apib) -->\n"), ("b.apib", ":[](a.apib)\n")]);
    assert_eq!(check(&scratch, "."), ["b.apib:1 import-cycle"]);
}

#[test]
fn a_list_in_a_pipe_is_a_project_when_that_is_asked_for() {
    let (scratch, list) = (Scratch::with(&PROJECT), "a/kilns.apib\napi.apib\n");
    scratch.write("list", list);
    assert_eq!(scratch.run("check --files-from list").status, 0);
    assert_eq!(scratch.feed("check --entries --files-from -", list).status, 0);
    assert_eq!(scratch.feed("check --files-from -", list).status, 1);
}

#[test]
fn a_part_alone_is_checked_through_the_listed_entries() {
    let scratch = Scratch::with(&[("api.md", ENTRY), PROJECT[1], ("apib.toml", "entries = ['api.md']")]);
    assert_eq!(check(&scratch, "a/kilns.apib"), ["a/kilns.apib:5 missing-response"]);
    assert_eq!(check(&scratch, "."), ["a/kilns.apib:5 missing-response", "api.md:9 missing-response"]);
    let inside = Run::of(scratch.command("check -f short --root .. kilns.apib").current_dir(scratch.path("a")), b"");
    assert_eq!(found(&inside), ["kilns.apib:5 missing-response"]);
    scratch.write("apib.toml", "entries = ['gone.md']");
    scratch.run("check a/kilns.apib").assert_refused("apib.toml:1:12: the entry 'gone.md' is no file");
}

#[test]
fn an_override_holds_for_the_files_that_match() {
    let scratch = Scratch::with(&PROJECT);
    for pattern in ["a/**", "a", "./a/*.apib", "kilns.*"] {
        let overrides = format!("[[overrides]]\npaths = ['{pattern}']\nallow = ['missing-response']");
        scratch.write("apib.toml", format!("deny = ['missing-response']\n{overrides}"));
        let run = scratch.run("check -f short api.apib");
        assert_eq!((run.status, found(&run)), (1, vec!["api.apib:9 missing-response".to_owned()]), "{pattern}");
    }
    assert_eq!(check(&scratch, "--deny missing-response .").len(), 2);
    scratch.write("apib.toml", "[[overrides]]\nallow = []");
    scratch.run("check api.apib").assert_refused("with 'paths'");
}

const UNTIDY: &str = "## GET /kilns\n+ Response 200\n    + Attributes (Object)\n        + lit: 2031-05-02\n";
const PLAIN: &str = "# One\n\n<!-- include(../shared/kilns.apib) -->\n";

#[test]
fn a_part_is_fixed_as_all_its_entries_agree() {
    let own_type = format!("{PLAIN}\n# Data Structures\n## Object\n+ id\n");
    let quoted = UNTIDY.replace("2031-05-02", "`2031-05-02`");
    for args in [".", "v1/api.apib", "v2/api.apib shared"] {
        let scratch =
            Scratch::with(&[("v1/api.apib", PLAIN), ("v2/api.apib", &own_type), ("shared/kilns.apib", UNTIDY)]);
        let run = scratch.run(&format!("check --fix {args}"));
        assert_eq!(scratch.read("shared/kilns.apib"), quoted, "{args}");
        assert_eq!(run.stderr.matches("kilns.apib: fixed 1 problem\n").count(), 1, "{run:?}");
    }
    let scratch = Scratch::with(&[("v1/api.apib", PLAIN), ("shared/kilns.apib", UNTIDY)]);
    let diff = scratch.run("check --fix --diff v1/api.apib").stdout.replace('\\', "/");
    assert!(diff.starts_with("--- shared/kilns.apib\n") && diff.contains("+    + Attributes (object)\n"), "{diff}");
    scratch.run("check --fix v1/api.apib");
    assert_eq!(scratch.read("shared/kilns.apib"), quoted.replace("Object", "object"));
}

#[test]
fn fixing_a_part_alone_leaves_its_entry_and_included_data_as_they_are() {
    let entry = "# API\n\n<!-- include(kilns.apib) -->\n\n## get /own\n+ Response 204\n";
    let part = "## get /kilns\n+ Response 200 (application/json)\n\n    <!-- include(body.json) -->\n";
    let files =
        [("api.apib", entry), ("kilns.apib", part), ("body.json", "{}\n"), ("apib.toml", "entries = ['api.apib']")];
    let scratch = Scratch::with(&files);
    scratch.run("check --fix kilns.apib");
    assert_eq!(
        ["api.apib", "kilns.apib", "body.json"].map(|name| scratch.read(name)),
        [entry, &part.replace("get", "GET"), "{}\n"]
    );
}

#[test]
fn a_diagnostic_carries_its_fix_and_is_counted_as_fixable() {
    let scratch = Scratch::with(&[("v1/api.apib", PLAIN), ("shared/kilns.apib", UNTIDY)]);
    let run = scratch.run("check --format json v1/api.apib");
    let mut text = UNTIDY.to_owned();
    for edit in run.json()[1]["fix"].as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|side| edit[side]["byte"].as_u64().unwrap() as usize);
        text.replace_range(start..end, edit["text"].as_str().unwrap());
        assert_eq!(edit["file"], json!("shared/kilns.apib"));
    }
    assert_eq!(text, UNTIDY.replace("2031-05-02", "`2031-05-02`"));
    assert_eq!(run.stderr, "Checked 2 files: 0 errors, 2 warnings, 2 fixable with --fix\n");
}

#[test]
fn statistics_put_the_most_frequent_rule_first() {
    let scratch = Scratch::with(&[PROJECT[0], PROJECT[1], ("b.apib", "# B\n## get /b\n+ Response 204\n")]);
    let counts = "2 missing-response\n1 irregular-spelling\n";
    assert_eq!(scratch.run("check --statistics .").stdout, counts);
    let beside = scratch.run("check --statistics --format json .");
    assert!(beside.stderr.starts_with(counts) && beside.lines().len() == 3, "{beside:?}");
}

#[test]
fn a_bundle_has_each_part_once_and_replaces_no_input() {
    let scratch = Scratch::with(&PROJECT);
    let whole = ENTRY.replace("<!-- include(a/kilns.apib) -->\n", PART);
    assert_eq!([scratch.run("bundle api.apib").stdout, scratch.run("bundle .").stdout], [whole.as_str(); 2]);
    scratch.run("bundle api.apib -o a/kilns.apib").assert_refused("is also an input");
    scratch.write("b.apib", "# B\n# Data Structures\n## Kiln\n+ name\n");
    let refused = scratch.run("bundle api.apib b.apib");
    assert!(
        refused.status == 2 && refused.stderr.contains("api.apib:6") && refused.stderr.contains("b.apib:3"),
        "{refused:?}"
    );
}

#[test]
fn a_conversion_can_deny_warnings_and_takes_yaml_from_the_name() {
    let scratch = Scratch::with(&[PROJECT[0], PROJECT[1], ("b.apib", VALID)]);
    assert_eq!(scratch.run("openapi api.apib").status, 0);
    assert_eq!(scratch.run("openapi --deny-warnings api.apib").status, 1);
    assert_eq!(scratch.run("openapi --deny-warnings b.apib -o b.yml").status, 0);
    assert!(scratch.read("b.yml").starts_with("openapi:"));
    scratch.run("parse b.apib -o b.yml");
    assert!(scratch.read("b.yml").starts_with("element:"));
    scratch.run("openapi b.apib --format json -o b.yml");
    assert_eq!(scratch.json("b.yml")["openapi"], "3.1.0");
}
