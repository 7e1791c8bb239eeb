//! A small editor: it keeps buffers, counts positions in its own way, and remembers the diagnostics that it was sent.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Scratch;

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub scratch: Scratch,
    server: Child,
    incoming: Receiver<Value>,
    pub encoding: String,
    pub buffers: BTreeMap<String, String>,
    /// The last that were published for each URI.
    pub published: BTreeMap<String, Value>,
    /// All else that the server sent of its own accord.
    pub told: Vec<Value>,
    counter: i64,
}

pub fn capable() -> Value {
    json!({
        "workspace": {
            "workspaceEdit": {"documentChanges": true},
            "didChangeWatchedFiles": {"dynamicRegistration": true},
            "semanticTokens": {"refreshSupport": true},
        },
        "textDocument": {
            "codeAction": {"codeActionLiteralSupport": {}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "hover": {"contentFormat": ["markdown"]},
        },
    })
}

pub fn framed(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn read_message(input: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    input.read_line(&mut header).ok()?;
    let length: u64 = header.strip_prefix("Content-Length: ")?.trim().parse().unwrap();
    input.read_line(&mut header).ok()?;
    serde_json::from_reader(input.take(length)).ok()
}

impl Editor {
    pub fn spawn(files: &[(&str, &str)], flags: &str) -> Self {
        let scratch = Scratch::with(files);
        let mut server =
            scratch.command(&format!("lsp {flags}")).stderr(std::process::Stdio::inherit()).spawn().unwrap();
        let (mut output, (sender, incoming)) = (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || while read_message(&mut output).is_some_and(|found| sender.send(found).is_ok()) {});
        let (encoding, buffers, published, told) = Default::default();
        Self { scratch, server, incoming, encoding, buffers, published, told, counter: 0 }
    }

    pub fn start(files: &[(&str, &str)]) -> Self {
        Self::spawn(files, "").initialized(capable(), Some(""))
    }

    pub fn initialized(mut self, capabilities: Value, folder: Option<&str>) -> Self {
        let folders = folder.map(|folder| json!([{"uri": self.uri(folder), "name": "scratch"}]));
        let result = self.request("initialize", json!({"capabilities": capabilities, "workspaceFolders": folders}));
        self.encoding = result["capabilities"]["positionEncoding"].as_str().unwrap().into();
        self.notify("initialized", json!({}));
        self
    }

    /// A name with a colon is a URI already.
    pub fn uri(&self, name: &str) -> String {
        let path = self.scratch.path(name).to_str().unwrap().replace('\\', "/");
        if name.contains(':') { name.into() } else { format!("file:///{}", path.trim_start_matches(['/', '?'])) }
    }

    pub fn name(&self, uri: &Value) -> String {
        uri.as_str().unwrap().trim_start_matches(&self.uri("")).into()
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(framed(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string()));
    }

    pub fn next_response(&mut self) -> Value {
        loop {
            let message = self.incoming.recv_timeout(PATIENCE).unwrap();
            match message["method"].as_str() {
                None => return message,
                Some("textDocument/publishDiagnostics") => {
                    self.published.insert(message["params"]["uri"].as_str().unwrap().into(), message["params"].clone());
                }
                Some(_) => {}
            }
            self.told.push(message);
        }
    }

    pub fn exchange(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        self.write(framed(
            &json!({"jsonrpc": "2.0", "id": self.counter, "method": method, "params": params}).to_string(),
        ));
        let response = self.next_response();
        assert_eq!(response["id"], self.counter);
        response
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let response = self.exchange(method, params);
        response.get("result").unwrap_or_else(|| panic!("{method}: {response}")).clone()
    }

    /// The server publishes before it answers.
    pub fn settle(&mut self) {
        assert_eq!(self.exchange("$/settle", Value::Null)["error"]["code"], -32601);
    }

    pub fn told(&self, method: &str) -> Vec<&Value> {
        self.told.iter().filter(|message| message["method"] == method).map(|message| &message["params"]).collect()
    }

    pub fn exit_status(&mut self) -> i32 {
        drop(self.server.stdin.take());
        self.server.wait().unwrap().code().unwrap()
    }

    pub fn open(&mut self, name: &str) {
        self.open_as(name, "apiblueprint", &self.scratch.read(name));
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) {
        self.buffers.insert(name.into(), text.into());
        let document = json!({"uri": self.uri(name), "languageId": language, "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.notify("textDocument/didClose", self.about(name));
    }

    pub fn text(&self, name: &str) -> String {
        self.buffers.get(name).cloned().unwrap_or_else(|| self.scratch.read(name))
    }

    fn width(&self, text: &str) -> usize {
        match self.encoding.as_str() {
            "utf-8" => text.len(),
            "utf-16" => text.encode_utf16().count(),
            _ => text.chars().count(),
        }
    }

    pub fn position(&self, text: &str, byte: usize) -> Value {
        let before = text[..byte].replace("\r\n", "\n").replace('\r', "\n");
        json!({"line": before.matches('\n').count(), "character": self.width(before.rsplit('\n').next().unwrap())})
    }

    #[track_caller]
    pub fn bytes(&self, text: &str, range: &Value) -> Range<usize> {
        let byte = |position: &Value| {
            let mut places = (0..=text.len()).filter(|at| text.is_char_boundary(*at));
            let is_inside_line_end = |at: usize| text[..at].ends_with('\r') && text[at..].starts_with('\n');
            places.find(|at| !is_inside_line_end(*at) && self.position(text, *at) == *position).unwrap()
        };
        byte(&range["start"])..byte(&range["end"])
    }

    /// Changes the buffer, and gives the protocol's account of that.
    pub fn change(&mut self, name: &str, bytes: Range<usize>, new: &str) -> Value {
        let text = &self.buffers[name];
        let range = json!({"start": self.position(text, bytes.start), "end": self.position(text, bytes.end)});
        self.buffers.get_mut(name).unwrap().replace_range(bytes, new);
        json!({"range": range, "text": new})
    }

    pub fn send_changes(&mut self, name: &str, changes: Vec<Value>) {
        self.counter += 1;
        let document = json!({"uri": self.uri(name), "version": self.counter});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
    }

    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let start = self.buffers[name].find(old).unwrap();
        let change = self.change(name, start..start + old.len(), new);
        self.send_changes(name, vec![change]);
    }

    pub fn about(&self, name: &str) -> Value {
        json!({"textDocument": {"uri": self.uri(name)}})
    }

    /// Parameters for the place where `|` stands in a piece of the text.
    pub fn at(&self, name: &str, marked: &str) -> Value {
        let text = self.text(name);
        let position = self.position(&text, text.find(&marked.replace('|', "")).unwrap() + marked.find('|').unwrap());
        json!({"textDocument": {"uri": self.uri(name)}, "position": position, "range": {"start": position, "end": position}})
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.settle();
        self.published
            .get(&self.uri(name))
            .map_or(Vec::new(), |params| params["diagnostics"].as_array().unwrap().clone())
    }

    pub fn rules(&mut self, name: &str) -> Vec<String> {
        self.diagnostics(name).iter().map(|found| found["code"].as_str().unwrap_or("-").into()).collect()
    }

    /// `file:line text` for each location, where lines count from 1.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let place = |location: &Value| {
            let (name, range) = (self.name(&location["uri"]), &location["range"]);
            let text = self.text(&name);
            format!("{name}:{} {}", range["start"]["line"].as_u64().unwrap() + 1, &text[self.bytes(&text, range)])
        };
        locations.as_array().unwrap().iter().map(place).collect()
    }

    /// The texts that a workspace edit leads to.
    pub fn edited(&self, edit: &Value) -> BTreeMap<String, String> {
        let versioned = edit["documentChanges"].as_array().into_iter().flatten();
        let versioned = versioned.map(|change| (change["textDocument"]["uri"].clone(), &change["edits"]));
        let plain = edit["changes"].as_object().into_iter().flatten().map(|(uri, edits)| (json!(uri), edits));
        let apply = |(uri, edits): (Value, &Value)| {
            let old = self.text(&self.name(&uri));
            let mut new = old.clone();
            for edit in edits.as_array().unwrap().iter().rev() {
                new.replace_range(self.bytes(&old, &edit["range"]), edit["newText"].as_str().unwrap());
            }
            (self.name(&uri), new)
        };
        versioned.chain(plain).map(apply).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
