//! Definitions, references, highlights and renaming.

use serde_json::{Value, json};

use super::editor::{Editor, capable};

const SHOP: &str = "# Shop\n# Import common.apib\n# Group Orders (Known)\n## Order [/orders/{id}]\nA Tag is prose.\n\n\
    + Parameters\n    + id: 1\n\n+ Model (application/json)\n\n        {\"Tag\": \"id\"}\n\n\
    ### Read [GET]\n+ Parameters\n    + id: 2\n\n+ Request\n    + Attributes\n        <!-- include(members.md) -->\n\n\
    + Response 200\n\n    [Order][]\n";
const FILES: [(&str, &str); 5] = [
    ("shop.apib", SHOP),
    ("members.md", "+ 🔥: Tag (Tag)\r\n"),
    ("common.apib", "# Data Structures\n## Tag (string)\n## Note\n# Resource Prototypes\n## Known\n+ Response 401\n"),
    ("blog.apib", "# Blog\n# Import common.apib\n# Data Structures\n## Post\n+ tags (array[Tag])\n"),
    ("unrelated.apib", "# Data Structures\n## Tag\n"),
];

fn find(editor: &mut Editor, method: &str, name: &str, marked: &str) -> Vec<String> {
    let found = editor.request(&format!("textDocument/{method}"), editor.at(name, marked));
    editor.places(&found)
}

fn rename(editor: &mut Editor, name: &str, marked: &str, new: &str) -> Value {
    let mut params = editor.at(name, marked);
    params["newName"] = json!(new);
    editor.exchange("textDocument/rename", params)
}

#[test]
fn each_kind_of_name_leads_to_its_definition_in_every_encoding() {
    for encoding in ["utf-8", "utf-16", "utf-32"] {
        let capabilities = json!({"general": {"positionEncodings": ["other", encoding]}});
        let mut editor = Editor::spawn(&FILES, "").initialized(capabilities, Some(""));
        assert_eq!(editor.encoding, encoding);
        editor.open("members.md");
        assert_eq!(find(&mut editor, "definition", "members.md", "(Tag|)"), ["common.apib:2 Tag"]);
        assert_eq!(find(&mut editor, "definition", "shop.apib", "(|Known)"), ["common.apib:5 Known"]);
        assert_eq!(find(&mut editor, "definition", "shop.apib", "[Or|der]"), ["shop.apib:4 Order"]);
        assert_eq!(find(&mut editor, "definition", "shop.apib", "{|id}"), ["shop.apib:8 id", "shop.apib:16 id"]);
        assert_eq!(find(&mut editor, "definition", "shop.apib", "com|mon"), ["common.apib:1 "]);
        assert!(find(&mut editor, "definition", "members.md", ": T|ag").is_empty());
        let everywhere = ["blog.apib:5 Tag", "common.apib:2 Tag", "members.md:1 Tag"];
        assert_eq!(find(&mut editor, "references", "members.md", "(|Tag)"), everywhere);
    }
}

#[test]
fn references_can_leave_the_definition_out_and_highlights_stay_in_the_file() {
    let mut editor = Editor::start(&FILES);
    let mut params = editor.at("common.apib", "|Known");
    params["context"] = json!({"includeDeclaration": false});
    let found = editor.request("textDocument/references", params);
    assert_eq!(editor.places(&found), ["shop.apib:3 Known"]);
    let found = editor.request("textDocument/documentHighlight", editor.at("shop.apib", "|id: 2"));
    let found: Vec<_> =
        found.as_array().unwrap().iter().map(|own| json!([own["range"]["start"]["line"], own["kind"]])).collect();
    assert_eq!(found, [json!([3, 2]), json!([7, 3]), json!([15, 3])]);
}

#[test]
fn a_rename_reaches_every_blueprint_that_shares_the_name_and_no_prose() {
    for capabilities in [capable(), json!({})] {
        let mut editor = Editor::spawn(&FILES, "").initialized(capabilities.clone(), Some(""));
        editor.open("members.md");
        assert_eq!(
            editor.request("textDocument/prepareRename", editor.at("members.md", "(T|ag)"))["placeholder"],
            "Tag"
        );
        let edit = rename(&mut editor, "members.md", "(T|ag)", "Étiquette")["result"].take();
        let edited = editor.edited(&edit);
        assert_eq!(edited.keys().collect::<Vec<_>>(), ["blog.apib", "common.apib", "members.md"]);
        assert_eq!(edited["members.md"], "+ 🔥: Tag (Étiquette)\r\n");
        assert_eq!(edited["blog.apib"], FILES[3].1.replace("Tag", "Étiquette"));
        assert_eq!(edit["documentChanges"][2]["textDocument"]["version"] == 0, capabilities == capable());
    }
}

#[test]
fn models_parameters_and_prototypes_are_renamed() {
    let mut editor = Editor::start(&FILES);
    let mut renamed = |marked, new| {
        let edit = rename(&mut editor, "shop.apib", marked, new)["result"].take();
        editor.edited(&edit)["shop.apib"].clone()
    };
    assert_eq!(renamed("[|Order]", "Sale"), SHOP.replace("# Order [", "# Sale [").replace("[Order]", "[Sale]"));
    assert_eq!(renamed("|id: 2", "key"), SHOP.replace("{id}", "{key}").replace("+ id", "+ key"));
    assert_eq!(renamed("(|Known", "Member"), SHOP.replace("Known", "Member"));
}

#[test]
fn a_shared_use_ties_two_definitions_together() {
    let entry = "# API\n# Import part.apib\n# Data Structures\n## Id (string)\n";
    let mut editor =
        Editor::start(&[("a.apib", entry), ("b.apib", entry), ("part.apib", "# Data Structures\n## A (Id)\n")]);
    let edit = rename(&mut editor, "a.apib", "|Id", "Key")["result"].take();
    assert_eq!(editor.edited(&edit).keys().collect::<Vec<_>>(), ["a.apib", "b.apib", "part.apib"]);
}

#[test]
fn a_rename_is_refused_with_its_cause() {
    let mut editor = Editor::start(&FILES);
    for (name, marked, new, cause) in [
        ("members.md", "(|Tag)", "Note", "the name is taken"),
        ("members.md", "(|Tag)", "Post", "in blog.apib: the name is taken"),
        ("members.md", "(|Tag)", "", "cannot be written"),
        ("members.md", "(|Tag)", "a\nb", "cannot be written"),
        ("shop.apib", "{|id}", "a b", "cannot be written"),
        ("shop.apib", "A |Tag", "Label", "only named types"),
    ] {
        let error = rename(&mut editor, name, marked, new)["error"].take();
        assert!(error["code"] == -32803 && error["message"].as_str().unwrap().contains(cause), "{new}: {error}");
    }
    assert_eq!(editor.request("textDocument/prepareRename", editor.at("shop.apib", "A |Tag")), Value::Null);
}
