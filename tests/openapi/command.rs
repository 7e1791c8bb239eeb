//! `apib openapi`

use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

const FILES: [(&str, &str); 3] = [
    ("assumed.apib", "# GET /a\n+ Response (application/json)\n\n    {}\n"),
    ("in/link.apib", "# Links\n\n## LINK /a\n+ Response 204\n"),
    ("in/wrong.apib", "# Wrong\n\n## GET /b\n+ Response 200 (application/json)\n    + Attributes (Missing)\n"),
];

/// The folder, the exit status, and what was printed on standard output and on standard error.
fn run(args: &str) -> (TempDir, i32, String, String) {
    let folder = TempDir::new().unwrap();
    std::fs::create_dir(folder.path().join("in")).unwrap();
    FILES.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_apib"));
    let output = command.arg("openapi").args(args.split(' ')).current_dir(&folder).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (folder, output.status.code().unwrap(), stdout, stderr)
}

#[test]
fn a_warning_names_its_line_and_leaves_the_status_alone() {
    let (_, status, stdout, stderr) = run("in/link.apib --format yaml");
    assert_eq!(status, 0);
    assert!(stdout.starts_with("openapi: 3.1.0\n"));
    assert!(stderr.starts_with("in/link.apib:3:1: warning: ") && stderr.lines().count() == 1, "{stderr}");
}

#[test]
fn a_blueprint_with_errors_is_converted_as_far_as_it_goes() {
    let (_, status, stdout, stderr) = run("in/wrong.apib");
    assert_eq!(status, 1);
    assert!(serde_json::from_str::<Value>(&stdout).unwrap()["paths"]["/b"]["get"]["responses"]["200"].is_object());
    assert!(stderr.starts_with("in/wrong.apib:5:") && stderr.contains("error: type 'Missing'"), "{stderr}");
}

#[test]
fn a_folder_gives_a_line_or_a_file_for_each_blueprint() {
    let (_, status, stdout, stderr) = run("in");
    let title = |line| serde_json::from_str::<Value>(line).unwrap()["result"]["info"]["title"].clone();
    assert_eq!(stdout.lines().map(title).collect::<Vec<_>>(), ["Links", "Wrong"]);
    assert_eq!((status, stderr.lines().count()), (1, 2));
    let (folder, ..) = run("in --format yaml --out-dir out");
    assert!(std::fs::read_to_string(folder.path().join("out/link.yaml")).unwrap().contains("title: Links"));
}

#[test]
fn only_warnings_that_may_change_the_contract_are_shown() {
    let (_, status, _, stderr) = run("assumed.apib");
    assert!(status == 0 && stderr.contains("200 is assumed") && stderr.lines().count() == 1, "{stderr}");
}

#[test]
fn the_version_and_inference_can_be_chosen() {
    assert!(run("assumed.apib").2.contains("x-apib-inferred"));
    assert!(run("assumed.apib --openapi-version 3.2").2.starts_with(r#"{"openapi":"3.2.0","#));
    let (_, _, stdout, _) = run("assumed.apib --openapi-version 3.0 --no-inferred-schemas");
    assert!(stdout.starts_with(r#"{"openapi":"3.0.3","#) && !stdout.contains("schema"), "{stdout}");
}
