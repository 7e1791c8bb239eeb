//! After any edits, the diagnostics are those of `apib check` on the same text, and every request gets an answer.

use quickcheck::Gen;
use serde_json::{Value, json};

use super::editor::{Editor, capable};

/// `APIB_LSP_ROUNDS` asks for more.
const ROUNDS: usize = 40;

const ENTRY: &str = concat!("# API\n# Import part.apib\n", include_str!("../../../corpus/untidy.apib"));
const PART: &str = include_str!("../../../corpus/extensions/imports/parts/tickets.apib");

const PIECES: &str = "\n|\r\n|\r|\t|    | |🔥|é|\u{a0}|\u{feff}|\0|(|)|[|]|{|}|`|```|,|:|-|\"|\n# |\n+ |\n    + |\n# GET /a/{id}\n|\
    + Response 200 (application/json)\n|    + Attributes (Ticket)\n|\n# Data Structures\n## Ticket\n|+ Parameters\n    + id\n|\
    <!-- apib-allow missing-response -->\n|<!-- parse-ignore-start -->|\n<!-- include(members.md) -->\n|<!-- include(members.md) -->";

const REQUESTS: &str = "codeAction completion definition documentHighlight documentLink documentSymbol foldingRange hover \
    prepareRename references semanticTokens/full semanticTokens/range";

/// A place that a position can name.
fn place(random: &mut Gen, text: &str, from: usize, to: usize) -> usize {
    let is_inside_line_end = |at: usize| text[..at].ends_with('\r') && text[at..].starts_with('\n');
    let places: Vec<_> =
        (from..=to.min(text.len())).filter(|at| text.is_char_boundary(*at) && !is_inside_line_end(*at)).collect();
    *random.choose(&places).unwrap()
}

fn edit(editor: &mut Editor, random: &mut Gen, name: &str) {
    let mut changes = Vec::new();
    for _ in 0..*random.choose(&[1, 1, 3]).unwrap() {
        let text = editor.text(name);
        let start = place(random, &text, 0, text.len());
        let reach = *random.choose(&[0, 0, 3, 40]).unwrap();
        let end = place(random, &text, start, start + reach);
        // A NUL ends all checking, so it comes only rarely.
        let pieces: Vec<_> =
            PIECES.split('|').filter(|piece| *piece != "\0" || start.is_multiple_of(16)).chain([""; 4]).collect();
        changes.push(editor.change(name, start..end, random.choose(&pieces).unwrap()));
    }
    editor.send_changes(name, changes);
}

fn checked(editor: &Editor, name: &str, report: &Value) -> Vec<Value> {
    let text = editor.text(name);
    let position = |place: &Value| editor.position(&text, place["byte"].as_u64().unwrap() as usize);
    let diagnostic = |found: &Value| {
        let advice = found["suggestion"].as_str().map(|name| format!("; did you mean '{name}'?")).unwrap_or_default();
        json!({
            "range": {"start": position(&found["start"]), "end": position(&found["end"])},
            "severity": if found["severity"] == "error" { 1 } else { 2 },
            "code": found["rule"],
            "source": "apib",
            "message": format!("{}{advice}", found["message"].as_str().unwrap()),
        })
    };
    report.as_array().unwrap().iter().filter(|found| found["file"] == name).map(diagnostic).collect()
}

fn ask_everything(editor: &mut Editor, random: &mut Gen, name: &str) {
    let text = editor.text(name);
    let position = editor.position(&text, place(random, &text, 0, text.len()));
    let mut params = editor.about(name);
    (params["position"], params["range"]) = (position.clone(), json!({"start": position, "end": position}));
    for method in REQUESTS.split(' ') {
        editor.request(&format!("textDocument/{method}"), params.clone());
    }
}

#[test]
fn diagnostics_equal_those_of_check() {
    let rounds = std::env::var("APIB_LSP_ROUNDS").map_or(ROUNDS, |rounds| rounds.parse().unwrap());
    let files = [
        ("api.apib", ENTRY),
        ("part.apib", PART),
        ("members.md", "+ a (Ticket)\n"),
        ("apib.toml", "deny = ['missing-response']"),
    ];
    for (seed, (encoding, dialect)) in
        [("utf-16", "standard"), ("utf-8", "standard"), ("utf-32", "crafter")].into_iter().enumerate()
    {
        let (mut random, mut capabilities) = (Gen::from_size_and_seed(10, seed as u64), capable());
        capabilities["general"] = json!({"positionEncodings": [encoding]});
        let mut editor = Editor::spawn(&files, &format!("--dialect {dialect}")).initialized(capabilities, Some(""));
        let mut compared = 0;
        for round in 0..rounds {
            if round % 20 == 0 {
                editor.open_as("api.apib", "apiblueprint", ENTRY);
                // As Markdown, it is checked only while the entry file reads it, which is what `check` does.
                editor.open_as("members.md", "markdown", files[2].1);
                editor.open_as("part.apib", "apiblueprint", PART);
            }
            let name = random.choose(&files[..3]).unwrap().0;
            edit(&mut editor, &mut random, name);
            ask_everything(&mut editor, &mut random, name);
            // The server's folder keeps the first text, so that it can only have the new one from the edits.
            let saved: Vec<_> =
                editor.buffers.iter().map(|(name, text)| (name.as_str(), text.as_str())).chain([files[3]]).collect();
            let copy = crate::support::Scratch::with(&saved);
            let report = copy.run(&format!("check -f json --dialect {dialect} api.apib")).json();
            let index = copy.run(&format!("index --dialect {dialect} api.apib")).json();
            // Once the import is broken, the part is a blueprint of its own, with diagnostics of its own.
            if !index["includes"].as_array().unwrap().iter().any(|included| included["file"] == "part.apib") {
                continue;
            }
            for (name, _) in &files[..3] {
                let expected = checked(&editor, name, &report);
                assert_eq!(editor.diagnostics(name), expected, "{encoding}, round {round}: {:?}", editor.buffers);
                compared += expected.len();
            }
        }
        assert!(compared > rounds, "{compared}");
    }
}
