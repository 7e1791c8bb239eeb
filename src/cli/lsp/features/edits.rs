//! Changes to files, in the form that the editor takes.

use std::collections::BTreeMap;

use gen_lsp_types::{Range, TextEdit};
use serde_json::{Value, json};

use crate::cli::lsp::file::{File, FileId};
use crate::cli::lsp::reading::Reading;
use crate::cli::lsp::session::Session;

/// By file, and then by range.
#[derive(Default, PartialEq)]
pub struct Edits(BTreeMap<FileId, (String, BTreeMap<[u32; 4], TextEdit>)>);

impl Edits {
    pub fn of(reading: &Reading<'_>, edits: &[crate::Edit<'_>]) -> Self {
        let mut all = Self::default();
        all.add_all(reading, edits);
        all
    }

    /// Returns whether they agree with the earlier ones.
    pub fn add_all(&mut self, reading: &Reading<'_>, edits: &[crate::Edit<'_>]) -> bool {
        let mut do_agree = true;
        for edit in edits {
            let (file, range) = reading.place(edit.location());
            do_agree &= self.add(file, range, edit.text());
        }
        do_agree
    }

    /// Returns whether the range had no other text before.
    pub fn add(&mut self, file: &File, range: Range, text: &str) -> bool {
        let (_, edits) = self.0.entry(file.id.clone()).or_insert_with(|| (file.uri.clone(), BTreeMap::new()));
        let key = [range.start.line, range.start.character, range.end.line, range.end.character];
        edits.entry(key).or_insert_with(|| TextEdit { range, new_text: text.to_owned() }).new_text == text
    }

    /// A `WorkspaceEdit`. With versions, the editor refuses it for a buffer that has changed since.
    pub fn to_protocol(&self, session: &Session) -> Value {
        let (mut versioned, mut plain) = (Vec::new(), serde_json::Map::new());
        for (id, (uri, edits)) in &self.0 {
            let edits = json!(edits.values().collect::<Vec<_>>());
            if session.client.takes_versioned_edits {
                let version = session.workspace.buffer(id).map(|buffer| buffer.version);
                versioned.push(json!({"textDocument": {"uri": uri, "version": version}, "edits": edits}));
            } else {
                plain.insert(uri.clone(), edits);
            }
        }
        if session.client.takes_versioned_edits {
            json!({"documentChanges": versioned})
        } else {
            json!({"changes": plain})
        }
    }
}
