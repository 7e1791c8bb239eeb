//! What the editor can do. One that says nothing gets the plainest form of each answer.

use crate::Offsets;
use serde_json::Value;

#[derive(Default)]
pub struct Client {
    pub counts_bytes: bool,
    pub counts_chars: bool,
    pub watches_files: bool,
    pub takes_versioned_edits: bool,
    pub takes_action_literals: bool,
    pub takes_symbol_tree: bool,
    pub takes_markdown: bool,
    pub refreshes_tokens: bool,
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let at = |pointer: &str| capabilities.pointer(pointer).unwrap_or(&Value::Null);
        let first_of = |pointer: &str, known: &str| {
            let mut offered = at(pointer).as_array()?.iter().filter_map(Value::as_str);
            offered.find(|name| known.split(' ').any(|own| own == *name))
        };
        let encoding = first_of("/general/positionEncodings", "utf-8 utf-16 utf-32");
        Self {
            counts_bytes: encoding == Some("utf-8"),
            counts_chars: encoding == Some("utf-32"),
            watches_files: at("/workspace/didChangeWatchedFiles/dynamicRegistration") == true,
            takes_versioned_edits: at("/workspace/workspaceEdit/documentChanges") == true,
            takes_action_literals: at("/textDocument/codeAction/codeActionLiteralSupport").is_object(),
            takes_symbol_tree: at("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true,
            takes_markdown: first_of("/textDocument/hover/contentFormat", "markdown plaintext") == Some("markdown"),
            refreshes_tokens: at("/workspace/semanticTokens/refreshSupport") == true,
        }
    }

    /// What columns count, and the protocol's name for that.
    pub fn unit(&self) -> (Offsets, &'static str) {
        match (self.counts_bytes, self.counts_chars) {
            (true, _) => (Offsets::Bytes, "utf-8"),
            (_, true) => (Offsets::Chars, "utf-32"),
            _ => (Offsets::Utf16, "utf-16"),
        }
    }
}
