//! `apib tree`, `apib tokens` and `apib index`.

use serde_json::json;

use crate::support::{Scratch, VALID, WITH_ERROR};

#[test]
fn the_tree_prints_any_file_back() {
    let utf16: Vec<u8> = format!("\u{feff}{VALID}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let scratch = Scratch::new();
    for bytes in [&b""[..], b"# Caf\xe9\r\n\t+ x\r", b"\x89PNG\0\0\xff", WITH_ERROR.as_bytes(), &utf16] {
        scratch.feed("tree --format source -o copy", bytes);
        assert_eq!(std::fs::read(scratch.path("copy")).unwrap(), bytes);
    }
}

#[test]
fn each_view_of_a_broken_blueprint_is_written_with_status_1() {
    let scratch = Scratch::new();
    let [tree, tokens, index] = ["tree", "tokens", "index"].map(|command| {
        assert_eq!(scratch.feed(command, VALID).status, 0);
        let run = scratch.feed(command, WITH_ERROR);
        assert_eq!((run.status, run.stdout.lines().count()), (1, 1), "{command}");
        assert!(scratch.feed(&format!("{command} --pretty"), WITH_ERROR).stdout.starts_with("{\n  \""));
        run.json()
    });
    assert_eq!((&tree["kind"], &tree["text"]), (&json!("document"), &json!(WITH_ERROR)));
    assert_eq!(tokens["token"][1], "Shop");
    assert!(index["errors"][0].as_str().unwrap().starts_with("<stdin>:9:3: error: "));
}

#[test]
fn tokens_come_as_objects_or_as_a_page() {
    let scratch = Scratch::with(&[("a.apib", VALID)]);
    assert_eq!(scratch.run("tokens a.apib --format objects").json()[1]["token"], "Notes");
    let page = scratch.run("tokens a.apib --format html").stdout;
    assert!(page.starts_with("<!DOCTYPE html>") && page.contains("<h1>a.apib</h1>") && page.ends_with("</html>\n"));
}

#[test]
fn the_tree_and_the_tokens_are_of_one_file() {
    let scratch = Scratch::with(&[("a.apib", VALID)]);
    for command in ["tree", "tokens"] {
        scratch.run(&format!("{command} .")).assert_refused("reads one file");
        scratch.run(&format!("{command} a.apib a.apib")).assert_refused("unexpected argument");
        scratch.run(&format!("{command} gone.apib")).assert_refused("cannot read gone.apib");
        scratch.run(&format!("{command} a.apib -o a.apib")).assert_refused("is also an input");
    }
}

#[test]
fn the_index_follows_imports_and_times_the_parse() {
    let scratch = Scratch::with(&[
        ("api/main.apib", "# Shop\n# Import types.apib\n# GET /a\n+ Response 200\n    + Attributes (Order)\n"),
        ("api/types.apib", "# Data Structures\n## Order\n"),
    ]);
    let index = scratch.run("index api/main.apib").json();
    assert_eq!(index["includes"], json!([{"file": "api/types.apib", "depth": 1, "included_at": "api/main.apib:2:1"}]));
    let order = index["symbols"].as_array().unwrap().last().unwrap();
    assert_eq!((&order["id"], &order["references"]), (&json!("api/types.apib#1"), &json!(["api/main.apib:5:19"])));
    assert!(index["time_parsing"].as_f64().unwrap() > 0.0);
}

#[test]
fn the_index_of_many_files_is_json_lines_or_a_folder() {
    let scratch = Scratch::with(&[("d/a.apib", VALID), ("d/b.apib", WITH_ERROR)]);
    let run = scratch.run("index d gone.apib");
    assert_eq!(run.files(), ["d/a.apib", "d/b.apib", "gone.apib"]);
    assert_eq!((run.status, &run.lines()[1]["result"]["symbols"][0]["spelling"]), (2, &json!("Customer")));
    scratch.run("index d --out-dir out");
    assert_eq!(scratch.json("out/a.json")["symbols"][1]["usage"], "GET /notes");
}

#[test]
fn the_page_shows_bidirectional_controls() {
    let page = Scratch::new().feed("tokens --format html", "# A\u{202e}b\u{2066}\n").stdout;
    assert!(page.contains("A⟨U+202E⟩b⟨U+2066⟩") && !page.contains(['\u{202e}', '\u{2066}']), "{page}");
}
