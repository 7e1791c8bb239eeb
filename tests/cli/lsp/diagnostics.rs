//! Which diagnostics each file gets, as buffers and files on disk change.

use serde_json::json;

use super::editor::{Editor, capable};
use crate::support::{VALID, WITH_ERROR, WITH_WARNING};

const ENTRY: &str = "# API\n# Import parts/notes.apib\n# Data Structures\n## Tag (string)\n";
const PART: &str = "# GET /notes\n+ Response 200\n    + Attributes\n        + tag (Tag)\n";
const FILES: [(&str, &str); 2] = [("api.apib", ENTRY), ("parts/notes.apib", PART)];
const NONE: [&str; 0] = [];

fn report_on_disk(editor: &mut Editor, name: &str, kind: u8) {
    editor.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": editor.uri(name), "type": kind}]}));
}

#[test]
fn they_follow_the_buffer_and_go_when_it_closes() {
    let mut editor = Editor::start(&[("api.apib", WITH_ERROR)]);
    editor.open("api.apib");
    let found = editor.diagnostics("api.apib").remove(0);
    assert_eq!(
        (&found["code"], &found["severity"], &found["source"]),
        (&json!("undefined-type"), &json!(1), &json!("apib"))
    );
    assert!(found["message"].as_str().unwrap().contains("did you mean 'Customer'"));
    editor.replace("api.apib", "Custmer", "Customer");
    assert_eq!(editor.rules("api.apib"), NONE);
    editor.replace("api.apib", "(Customer)", "(C)");
    assert_eq!(editor.rules("api.apib"), ["undefined-type"]);
    editor.close("api.apib");
    assert_eq!(editor.rules("api.apib"), NONE);
}

#[test]
fn a_part_is_checked_in_its_blueprint_with_unsaved_text() {
    let mut editor = Editor::start(&FILES);
    editor.open("parts/notes.apib");
    assert_eq!(editor.rules("parts/notes.apib"), NONE);
    editor.open("api.apib");
    editor.replace("api.apib", "## Tag", "## Label");
    assert_eq!(editor.rules("parts/notes.apib"), ["undefined-type"]);
    assert!(!editor.told("workspace/semanticTokens/refresh").is_empty());
    editor.replace("parts/notes.apib", "(Tag)", "(Label)");
    assert_eq!(editor.rules("parts/notes.apib"), NONE);
    // On its own it lacks the type, and then it is a part again.
    editor.replace("api.apib", "# Import", "# Imp");
    assert_eq!(editor.rules("parts/notes.apib"), ["undefined-type"]);
    editor.replace("api.apib", "# Imp", "# Import");
    assert_eq!(editor.rules("parts/notes.apib"), NONE);
    editor.close("api.apib");
    assert_eq!(editor.rules("parts/notes.apib"), ["undefined-type"]);
}

#[test]
fn a_part_of_several_blueprints_says_which_has_the_problem() {
    let mut editor = Editor::start(&[FILES[0], FILES[1], ("other.apib", "# Other\n# Import parts/notes.apib\n")]);
    editor.open_as("parts/notes.apib", "apiblueprint", &format!("{PART}# GET /empty\n"));
    let mut messages: Vec<_> =
        editor.diagnostics("parts/notes.apib").iter().map(|own| own["message"].to_string()).collect();
    messages.sort();
    assert_eq!(
        messages,
        [r#""action is missing a response""#, r#""type 'Tag' is not defined (as part of other.apib)""#]
    );
}

#[test]
fn a_cycle_is_reported() {
    let mut editor = Editor::start(&[("a.apib", "# A\n# Import b.apib\n"), ("b.apib", "# Import a.apib\n")]);
    editor.open("a.apib");
    assert_eq!(editor.rules("b.apib"), ["import-cycle"]);
}

#[test]
fn other_languages_are_checked_only_where_they_are_included() {
    let entry = "# GET /1\n+ Response 200 (application/json)\n\n        <!-- include(body.json) -->\n";
    let mut editor = Editor::start(&[("api.apib", entry), ("body.json", "{}")]);
    editor.open_as("README.md", "markdown", WITH_WARNING);
    editor.open_as("body.json", "json", "[1 2]");
    assert_eq!(editor.rules("README.md"), NONE);
    assert_eq!(editor.request("textDocument/semanticTokens/full", editor.about("README.md")), json!(null));
    assert_eq!(editor.rules("body.json"), ["invalid-json"]);
}

#[test]
fn changes_on_disk_count_when_a_watcher_tells_of_them() {
    let mut editor = Editor::start(&[FILES[1]]);
    editor.open("parts/notes.apib");
    assert_eq!(editor.rules("parts/notes.apib"), ["undefined-type"]);
    assert_eq!(editor.told("client/registerCapability").len(), 1);
    editor.scratch.write("api.apib", ENTRY);
    report_on_disk(&mut editor, "api.apib", 1);
    assert_eq!(editor.rules("parts/notes.apib"), NONE);
    editor.scratch.write("api.apib", format!("{ENTRY}# Import more/a.apib\n"));
    report_on_disk(&mut editor, "api.apib", 2);
    assert_eq!(editor.rules("api.apib"), ["import-failed"]);
    editor.scratch.write("more/a.apib", "");
    report_on_disk(&mut editor, "more", 1);
    assert_eq!(editor.rules("api.apib"), NONE);
    std::fs::remove_file(editor.scratch.path("api.apib")).unwrap();
    report_on_disk(&mut editor, "api.apib", 3);
    assert_eq!(editor.rules("parts/notes.apib"), ["undefined-type"]);
}

#[test]
fn without_a_watcher_or_a_folder_they_count_at_a_save() {
    let mut editor = Editor::spawn(&FILES, "").initialized(json!({}), None);
    editor.open("parts/notes.apib");
    assert_eq!(editor.rules("parts/notes.apib"), NONE);
    editor.scratch.write("api.apib", ENTRY.replace("Tag", "Label"));
    editor.notify("textDocument/didSave", editor.about("parts/notes.apib"));
    assert_eq!(editor.rules("parts/notes.apib"), ["undefined-type"]);
    assert!(editor.told.iter().all(|message| message.get("id").is_none()));
}

#[test]
fn settings_and_flags_apply() {
    let files = [("api.apib", WITH_WARNING), ("apib.toml", "allow = ['missing-response']")];
    let mut editor = Editor::start(&files);
    editor.open("api.apib");
    assert_eq!(editor.rules("api.apib"), NONE);
    editor.scratch.write("apib.toml", "allow = ['missing']");
    report_on_disk(&mut editor, "apib.toml", 2);
    let found = editor.diagnostics("api.apib");
    assert!(found[0]["message"].as_str().unwrap().contains("apib.toml:1:10: there is no rule 'missing'"), "{found:?}");
    assert_eq!(found[1]["severity"], 2);

    let mut editor = Editor::spawn(&files, "--deny missing-response").initialized(capable(), Some(""));
    editor.open("api.apib");
    assert_eq!(editor.diagnostics("api.apib")[0]["severity"], 1);
}

#[test]
fn the_workspace_folder_is_the_root_for_files_and_buffers() {
    let files =
        [("docs/v1/api.apib", "# API\n# Import ../new.apib\n# Import ../../secret.apib\n"), ("secret.apib", VALID)];
    let mut editor = Editor::spawn(&files, "").initialized(capable(), Some("docs"));
    editor.open("docs/v1/api.apib");
    assert_eq!(editor.rules("docs/v1/api.apib"), ["import-failed", "import-failed"]);
    editor.open_as("docs/new.apib", "apiblueprint", "");
    editor.open("secret.apib");
    let found = editor.diagnostics("docs/v1/api.apib");
    assert!(found.len() == 1 && found[0]["message"].as_str().unwrap().contains("outside the root"), "{found:?}");
    let event = json!({"added": [{"uri": editor.uri(""), "name": "all"}], "removed": []});
    editor.notify("workspace/didChangeWorkspaceFolders", json!({"event": event}));
    assert_eq!(editor.rules("docs/v1/api.apib"), NONE);
}

#[test]
fn an_untitled_buffer_imports_from_the_workspace_folder() {
    let mut editor = Editor::start(&[FILES[1]]);
    editor.open_as("untitled:Untitled-1", "apiblueprint", &format!("{ENTRY}{WITH_WARNING}"));
    assert_eq!(editor.rules("untitled:Untitled-1"), ["missing-response"]);
}

#[test]
fn a_buffer_keeps_the_editor_s_spelling_of_its_uri() {
    let mut editor = Editor::start(&[("api.apib", "# API\n# Import é (1).apib\n"), ("é (1).apib", WITH_WARNING)]);
    editor.open("api.apib");
    assert_eq!(editor.rules("%C3%A9%20%281%29.apib"), ["missing-response"]);
    editor.open_as("%c3%a9%20(1).apib", "apiblueprint", WITH_ERROR);
    assert!(editor.rules("%c3%a9%20(1).apib").contains(&"undefined-type".into()));
    assert_eq!(editor.rules("%C3%A9%20%281%29.apib"), NONE);
}

#[cfg(unix)]
#[test]
fn a_file_is_the_same_through_a_symbolic_link() {
    let mut editor = Editor::start(&FILES);
    std::os::unix::fs::symlink(editor.scratch.path("parts"), editor.scratch.path("link")).unwrap();
    editor.open_as("link/notes.apib", "apiblueprint", &format!("{PART}{WITH_WARNING}"));
    assert_eq!(editor.rules("link/notes.apib"), ["missing-response"]);
}

#[test]
fn an_encoding_is_for_files_and_not_for_buffers() {
    let editor = Editor::spawn(&[], "--encoding latin2");
    editor.scratch.write("api.apib", b"# API\n# Import part.apib\n# Data Structures\n## \xA3\xF3d\xBC\n");
    let mut editor = editor.initialized(capable(), Some(""));
    editor.open_as("part.apib", "apiblueprint", "# GET /1\n+ Response 200\n    + Attributes (Łódź)\n");
    assert_eq!(editor.rules("part.apib"), NONE);
    let found = editor.request("textDocument/definition", editor.at("part.apib", "Łó|dź"));
    assert_eq!(found[0]["range"]["end"], json!({"line": 3, "character": 7}));
}

#[test]
fn listed_entries_overrides_and_the_baseline_count() {
    let part = format!("{PART}# GET /old\n# get /new\n");
    let known = r##"{"file": "parts/notes.apib", "section": "", "rule": "missing-response", "text": "# GET /old", "count": 1}"##;
    let settings = "entries = ['api.md']\nbaseline = 'known.json'\n[[overrides]]\npaths = ['parts']\nallow = ['irregular-spelling']";
    let baseline = format!(r#"{{"version": 1, "diagnostics": [{known}]}}"#);
    let mut editor = Editor::start(&[
        ("api.md", ENTRY),
        ("parts/notes.apib", &part),
        ("apib.toml", settings),
        ("known.json", &baseline),
    ]);
    editor.open("parts/notes.apib");
    assert_eq!(editor.rules("parts/notes.apib"), ["missing-response"]);
    editor.scratch.write("known.json", r#"{"version": 1, "diagnostics": []}"#);
    report_on_disk(&mut editor, "known.json", 2);
    assert_eq!(editor.rules("parts/notes.apib"), ["missing-response"; 2]);
}
