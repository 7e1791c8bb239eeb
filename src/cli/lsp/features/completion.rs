//! What the library offers at a place, as the protocol's items.

use std::collections::BTreeSet;

use crate::tree::Kind;
use gen_lsp_types::{CompletionItem, CompletionItemKind, CompletionItemTextEdit, TextEdit};

use crate::cli::lsp::file::File;
use crate::cli::lsp::message::{Answer, Params, answer};
use crate::cli::lsp::session::Session;

fn item_kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::TypeName => CompletionItemKind::Class,
        Kind::PrototypeName => CompletionItemKind::Interface,
        Kind::ModelName => CompletionItemKind::Reference,
        Kind::UriVariable => CompletionItemKind::Variable,
        Kind::TypeAttribute => CompletionItemKind::Property,
        Kind::Status | Kind::MediaType => CompletionItemKind::Value,
        _ => CompletionItemKind::Keyword,
    }
}

pub fn list(session: &Session, file: &File, mut params: Params) -> Answer {
    let position = params.take("/position")?;
    let is_after_space = params.take::<Option<String>>("/context/triggerCharacter")?.is_some_and(|typed| typed == " ");
    let mut seen = BTreeSet::new();
    answer(&session.gather(file, |reading, part| {
        let (byte, mut items) = (part.text.byte(position), Vec::new());
        // Indenting a line is no call for a list.
        if is_after_space
            && part.text.whole[..byte].rsplit(['\r', '\n']).next().is_some_and(|line| line.trim().is_empty())
        {
            return items;
        }
        for found in reading.document.completions(part.name, byte) {
            if !seen.insert(found.text().to_owned()) {
                continue;
            }
            let edit = TextEdit { range: part.text.range(found.range()), new_text: found.text().to_owned() };
            let is_quoted = part.text.whole[found.range()].starts_with('`');
            items.push(CompletionItem {
                label: found.label().to_owned(),
                kind: Some(item_kind(found.kind())),
                detail: Some(found.detail().to_owned()).filter(|detail| !detail.is_empty()),
                sort_text: Some(format!("{:05}", seen.len())),
                filter_text: is_quoted.then(|| found.text().to_owned()),
                text_edit: Some(CompletionItemTextEdit::TextEdit(edit)),
                ..CompletionItem::default()
            });
        }
        items
    })?)
}
