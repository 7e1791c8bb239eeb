//! The life of the server, and messages that are wrong.

use serde_json::{Value, json};

use super::editor::{Editor, framed};
use crate::support::{VALID, WITH_WARNING, named};

fn code(response: Value) -> i64 {
    response["error"]["code"].as_i64().unwrap_or_else(|| panic!("{response}"))
}

#[test]
fn requests_are_served_between_initialize_and_shutdown() {
    let mut editor = Editor::spawn(&[], "--stdio");
    assert_eq!(code(editor.exchange("workspace/symbol", json!({"query": ""}))), -32002);
    let mut editor = editor.initialized(json!({}), None);
    assert_eq!(editor.encoding, "utf-16");
    assert_eq!(code(editor.exchange("initialize", json!({}))), -32600);
    assert_eq!(editor.request("shutdown", Value::Null), Value::Null);
    assert_eq!(code(editor.exchange("workspace/symbol", json!({"query": ""}))), -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), 0);
    assert_eq!(Editor::start(&[]).exit_status(), 1);
}

#[test]
fn a_malformed_message_gets_its_error_and_the_server_goes_on() {
    let mut editor = Editor::start(&[("api.apib", WITH_WARNING)]);
    for (bytes, id, expected) in [
        (framed("{\"id\": 1,"), json!(null), -32700),
        (framed(""), json!(null), -32700),
        (framed(&"[".repeat(100_000)), json!(null), -32700),
        ("Content-Length: many\r\n\r\n{}".into(), json!(null), -32700),
        (framed("[]"), json!(null), -32600),
        (framed(r#"{"id": "a"}"#), json!("a"), -32600),
        (framed(r#"{"id": [], "method": "shutdown"}"#), json!(null), -32600),
        (framed(r#"{"id": 9007199254740991, "method": "unknown"}"#), json!(9_007_199_254_740_991_i64), -32601),
        (framed(r#"{"id": 2, "method": "textDocument/hover"}"#), json!(2), -32602),
        (framed(r#"{"id": 3, "method": "workspace/executeCommand", "params": {"command": "x"}}"#), json!(3), -32602),
    ] {
        editor.write(&bytes);
        let response = editor.next_response();
        assert_eq!((response["id"].clone(), code(response)), (id, expected), "{bytes}");
    }
    editor.notify("unknown", json!(1));
    editor.open("api.apib");
    assert_eq!(editor.rules("api.apib"), ["missing-response"]);
}

#[test]
fn a_change_that_cannot_be_read_is_reported_and_changes_nothing() {
    let mut editor = Editor::start(&[("api.apib", WITH_WARNING)]);
    editor.open("api.apib");
    editor.send_changes("api.apib", vec![json!({"text": VALID}), json!({"range": {"start": 1}, "text": ""})]);
    editor.send_changes("other.apib", vec![json!({"text": ""})]);
    assert_eq!(editor.rules("api.apib"), ["missing-response"]);
    let shown = editor.told("window/showMessage");
    assert!(shown[0]["message"].as_str().unwrap().contains("params/range"), "{shown:?}");
    assert!(shown[1]["message"].as_str().unwrap().contains("other.apib is not open"), "{shown:?}");
}

#[test]
fn positions_past_an_end_mean_that_end() {
    let mut editor = Editor::start(&[("api.apib", "# GET /1\r\n+ Response 20")]);
    editor.open("api.apib");
    let insertion = |line: u32, text| {
        let position = json!({"line": line, "character": 999});
        json!({"range": {"start": position, "end": position}, "text": text})
    };
    editor.send_changes("api.apib", vec![insertion(0, "23"), insertion(99, "4")]);
    let symbols = editor.request("textDocument/documentSymbol", editor.about("api.apib"));
    assert_eq!((&symbols[0]["name"], &symbols[0]["children"][0]["name"]), (&json!("GET /123"), &json!("Response 204")));
}

#[test]
fn half_a_surrogate_pair_takes_one_column() {
    let mut editor = Editor::start(&[]);
    let text = r"# Data Structures\n## \ud83d\\ud83d\ud83d\udd25 (B)\n## B\n";
    let document = format!(r#"{{"uri": "untitled:1", "version": 1, "text": "{text}"}}"#);
    editor.write(framed(&format!(r#"{{"method": "textDocument/didOpen", "params": {{"textDocument": {document}}}}}"#)));
    let at = json!({"textDocument": {"uri": "untitled:1"}, "position": {"line": 2, "character": 3}});
    let found = editor.request("textDocument/references", at);
    assert_eq!(found[0]["range"]["start"], json!({"line": 1, "character": 14}));
}

/// The first request keeps the server busy while the other messages arrive.
#[test]
fn stale_work_is_dropped() {
    let mut editor = Editor::start(&[("api.apib", &named("Large", 3000))]);
    editor.open("api.apib");
    let message = |id: Option<i32>, method: &str, params: Value| {
        let mut message = json!({"method": method, "params": params});
        id.into_iter().for_each(|id| message["id"] = json!(id));
        framed(&message.to_string())
    };
    let mut burst = message(Some(1), "textDocument/documentSymbol", editor.about("api.apib"));
    burst += &message(Some(2), "textDocument/foldingRange", editor.about("api.apib"));
    burst += &message(None, "$/cancelRequest", json!({"id": 2}));
    for version in 1..=200 {
        let document = json!({"uri": editor.uri("api.apib"), "version": version});
        let change = editor.change("api.apib", 2..2, "x");
        burst +=
            &message(None, "textDocument/didChange", json!({"textDocument": document, "contentChanges": [change]}));
    }
    editor.write(burst);
    assert_eq!(editor.next_response()["result"].as_array().unwrap().len(), 3000);
    assert_eq!(code(editor.next_response()), -32800);
    editor.settle();
    let publications = editor.told("textDocument/publishDiagnostics");
    assert!(publications.len() < 100, "{}", publications.len());
    assert_eq!(publications.last().unwrap()["version"], 200);
}
