//! Code actions, completion, hover, the outline, colours and the conversion.

use serde_json::{Value, json};

use super::editor::Editor;
use crate::support::WITH_ERROR;

const UNTIDY: &str = "# GET /🔥\r\n+ response 200 (application/json)\r\n    {}\r\n\r\n# Data Structures\r\n## A\r\n+ b (String)\r\n+ c\r\n";
const NOTES: &str = "# Notes\n# Import types.apib\n# Group All\n## Note [/notes/{id}]\n### Read [GET]\n\
    + Response 200 (application/json)\n    + Attributes (Memo)\n        <!-- include(own.md) -->\n\n";
const FILES: [(&str, &str); 3] = [
    ("api.apib", NOTES),
    ("own.md", "+ é: 2 (number, required)\n"),
    (
        "types.apib",
        "# Data Structures\n## Base\n+ id: 1 (number) - Its key.\n\n## Memo (Base)\nA short *text*.\n\n### Properties\n+ tags (array[string])\n",
    ),
];

fn list<'v>(values: &'v Value, key: &str) -> Vec<&'v str> {
    values.as_array().unwrap().iter().map(|value| value[key].as_str().unwrap()).collect()
}

fn fix_all(editor: &mut Editor, name: &str) -> Value {
    let mut params = editor.at(name, "|");
    params["context"] = json!({"only": ["source.fixAll"]});
    let mut actions = editor.request("textDocument/codeAction", params);
    assert_eq!(list(&actions, "kind"), ["source.fixAll.apib"]);
    actions[0]["edit"].take()
}

#[test]
fn each_fix_and_suggestion_is_an_action() {
    let mut editor = Editor::start(&[("api.apib", UNTIDY), ("shop.apib", WITH_ERROR)]);
    let actions = editor.request("textDocument/codeAction", editor.at("api.apib", "|+ b"));
    assert_eq!(list(&actions, "kind"), ["quickfix", "source.fixAll.apib"]);
    assert_eq!(list(&actions[0]["diagnostics"], "code"), ["irregular-spelling"]);
    assert_eq!(editor.edited(&actions[0]["edit"])["api.apib"], UNTIDY.replace("String", "string"));
    assert_eq!(editor.request("textDocument/codeAction", editor.at("api.apib", "|+ c")), json!([]));
    let actions = editor.request("textDocument/codeAction", editor.at("shop.apib", "buy|er"));
    assert_eq!(editor.edited(&actions[0]["edit"])["shop.apib"], WITH_ERROR.replace("Custmer", "Customer"));
}

#[test]
fn fix_all_leaves_out_what_is_wrong_for_one_entry() {
    let part = "# get /1\n+ Response 200\n    + Attributes (Object)\n";
    let own_type = "# B\n# Import part.apib\n# Data Structures\n## Object\n+ id\n";
    let mut editor =
        Editor::start(&[("a.apib", "# A\n# Import part.apib\n"), ("b.apib", own_type), ("part.apib", part)]);
    editor.open("part.apib");
    let edit = fix_all(&mut editor, "part.apib");
    assert_eq!(editor.edited(&edit)["part.apib"], part.replace("get", "GET"));
}

#[test]
fn fix_all_does_what_the_command_does_and_touches_no_other_line() {
    let mut editor = Editor::start(&[("api.apib", UNTIDY)]);
    editor.open("api.apib");
    let edit = fix_all(&mut editor, "api.apib");
    editor.scratch.run("check --fix api.apib");
    assert_eq!(editor.edited(&edit)["api.apib"], editor.scratch.read("api.apib"));
    assert!(!edit.to_string().contains("Data Structures") && !edit.to_string().contains("+ c"), "{edit}");
}

#[test]
fn fix_all_reads_a_part_in_its_blueprint() {
    let mut editor = Editor::start(&FILES);
    editor.open_as("own.md", "markdown", "+ a (Number)\n");
    let edit = fix_all(&mut editor, "own.md");
    assert_eq!(editor.edited(&edit)["own.md"], "+ a (number)\n");
}

#[test]
fn a_plain_client_gets_commands_flat_symbols_and_plain_text() {
    let mut editor = Editor::spawn(&[("api.apib", WITH_ERROR)], "").initialized(json!({}), Some(""));
    let command = editor.request("textDocument/codeAction", editor.at("api.apib", "buy|er"))[0].take();
    editor.request("workspace/executeCommand", command);
    let edit = &editor.told("workspace/applyEdit")[0]["edit"];
    assert_eq!(editor.edited(edit)["api.apib"], WITH_ERROR.replace("Custmer", "Customer"));
    let symbols = editor.request("textDocument/documentSymbol", editor.about("api.apib"));
    assert_eq!(list(&symbols, "name"), ["Data Structures", "Customer", "name", "Order", "buyer"]);
    assert_eq!(symbols[2]["containerName"], "Customer");
    let hover = editor.request("textDocument/hover", editor.at("api.apib", "## |Customer"));
    assert_eq!(
        hover["contents"],
        json!({"kind": "plaintext", "value": "Customer (object)\n\n+ name (string)\n\n{\n  \"name\": \"\"\n}"})
    );
}

#[test]
fn completion_in_a_part_knows_the_types_of_other_files() {
    let mut editor = Editor::start(&FILES);
    editor.open_as("own.md", "markdown", "+ 🔥 (Me");
    let items = editor.request("textDocument/completion", editor.at("own.md", "Me|"));
    let memo = items.as_array().unwrap().iter().find(|item| item["label"] == "Memo").unwrap();
    assert_eq!(editor.edited(&json!({"changes": {editor.uri("own.md"): [memo["textEdit"]]}}))["own.md"], "+ 🔥 (Memo");

    editor.open_as("api.apib", "apiblueprint", &format!("{NOTES}    "));
    let mut params = editor.at("api.apib", "-->\n\n    |");
    assert!(list(&editor.request("textDocument/completion", params.clone()), "label").contains(&"Body"));
    params["context"] = json!({"triggerKind": 2, "triggerCharacter": " "});
    assert_eq!(editor.request("textDocument/completion", params), json!([]));
}

#[test]
fn hover_shows_the_description_the_resolved_members_and_the_body() {
    let mut editor = Editor::start(&FILES);
    let mut hover =
        |marked| editor.request("textDocument/hover", editor.at("api.apib", marked))["contents"]["value"].take();
    let members = "+ id: 1 (number) - Its key.\n+ tags (array[string])\n";
    let expected = format!(
        "```apiblueprint\nMemo (Base)\n```\n\nA short *text*.\n\n```apiblueprint\n{members}```\n\n```json\n{{\n  \"id\": 1,"
    );
    let of_type = hover("(Me|mo)");
    assert!(of_type.as_str().unwrap().starts_with(&expected), "{of_type}");
    let of_attributes = hover("Attri|butes");
    for piece in ["A short *text*.", &format!("{members}+ é: 2 (number, required)\n"), "\"é\": 2\n}"] {
        assert!(of_attributes.as_str().unwrap().contains(piece), "{of_attributes}");
    }
    assert_eq!(hover("Resp|onse"), Value::Null);
}

#[test]
fn hover_ends_on_types_that_hold_themselves() {
    let choices = "    + Properties\n        + Include A\n".repeat(40);
    let text = format!("# A [/a]\n+ Attributes (A)\n    + One Of\n{}", choices.replace("    + ", "        + "));
    let mut editor = Editor::start(&[("api.apib", &text)]);
    for marked in ["(|A)", "Attri|butes"] {
        let hover = editor.request("textDocument/hover", editor.at("api.apib", marked));
        assert!(hover["contents"]["value"].as_str().unwrap().contains("One Of"), "{hover}");
    }
}

#[test]
fn the_outline_has_symbols_folds_and_links() {
    let mut editor = Editor::start(&FILES);
    let symbols = editor.request("textDocument/documentSymbol", editor.about("api.apib"));
    let chain = std::iter::successors(symbols.get(0), |symbol| symbol["children"].get(0));
    let chain: Vec<_> = chain.map(|symbol| json!([symbol["name"], symbol["detail"]])).collect();
    let expected = json!([
        ["All", null],
        ["Note", "/notes/{id}"],
        ["Read", "GET"],
        ["Response 200", "application/json"],
        ["Attributes", "(Memo)"]
    ]);
    assert_eq!(json!(chain), expected);
    assert_eq!(list(&editor.request("textDocument/documentSymbol", editor.about("own.md")), "name"), ["é"]);

    assert_eq!(
        list(&editor.request("workspace/symbol", json!({"query": "get notes"})), "name"),
        ["Read [GET /notes/{id}]"]
    );
    let found = editor.request("workspace/symbol", json!({"query": "MEM"}));
    assert_eq!(editor.places(&json!([found[0]["location"]])), ["types.apib:5 Memo"]);

    let folds = editor.request("textDocument/foldingRange", editor.about("types.apib"));
    let folds: Vec<_> =
        folds.as_array().unwrap().iter().map(|fold| json!([fold["startLine"], fold["endLine"]])).collect();
    assert_eq!(json!(folds), json!([[0, 8], [1, 2], [4, 8], [7, 8]]));

    let links = editor.request("textDocument/documentLink", editor.about("api.apib"));
    assert_eq!(list(&links, "target"), [editor.uri("types.apib"), editor.uri("own.md")]);
    assert_eq!([0, 1].map(|index| &NOTES[editor.bytes(NOTES, &links[index]["range"])]), ["types.apib", "own.md"]);
}

#[test]
fn colours_are_those_of_the_reading_in_the_blueprint() {
    let mut editor = Editor::start(&FILES);
    editor.open_as("own.md", "markdown", "+ 🔥 (Memo)\r\n<!-- parse-ignore-start -->\r\n<!-- parse-ignore-end -->\r\n");
    let expected = json!([0, 2, 2, 6, 1, 0, 4, 4, 3, 0, 1, 0, 27, 12, 0, 1, 0, 25, 12, 0]);
    assert_eq!(editor.request("textDocument/semanticTokens/full", editor.about("own.md"))["data"], expected);
    assert_eq!(
        editor.request("textDocument/semanticTokens/range", editor.at("own.md", "Me|mo"))["data"],
        json!([0, 6, 4, 3, 0])
    );
}

#[test]
fn the_conversion_is_that_of_the_command_on_the_unsaved_text() {
    let mut editor = Editor::start(&FILES);
    editor.open_as("own.md", "markdown", "+ unsaved (Missing)\n");
    let mut convert = |name: &str, options: Value| {
        editor.exchange(
            "workspace/executeCommand",
            json!({"command": "apib.openapi", "arguments": [editor.uri(name), options]}),
        )
    };
    let (yaml, json) = (
        convert("own.md", Value::Null),
        convert("api.apib", json!({"format": "json", "version": "3.0", "editable": true})),
    );
    assert_eq!(convert("api.apib", json!({"format": "xml"}))["error"]["code"], -32602);
    assert_eq!(convert("missing.apib", Value::Null)["error"]["code"], -32803);
    editor.scratch.write("own.md", editor.text("own.md"));
    let expected = editor.scratch.run("openapi -f yaml api.apib");
    assert_eq!(yaml["result"]["text"].as_str().unwrap().trim_end(), expected.stdout.trim_end());
    assert!(expected.stderr.contains(yaml["result"]["problems"][0].as_str().unwrap()), "{yaml} {expected:?}");
    let json: Value = serde_json::from_str(json["result"]["text"].as_str().unwrap()).unwrap();
    assert_eq!(json, editor.scratch.run("openapi --openapi-version 3.0 --editable api.apib").json());
}
