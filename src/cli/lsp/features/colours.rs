//! Semantic tokens: the token table in the protocol's standard types.

use crate::tokens::Token;
use gen_lsp_types::{Position, Range};
use serde_json::{Value, json};

use crate::cli::lsp::file::File;
use crate::cli::lsp::message::{Answer, Params, answer};
use crate::cli::lsp::session::Session;
use crate::cli::lsp::text::Text;

/// In the order of [`Colour`].
const NAMES: &str =
    "namespace class function type interface parameter property keyword modifier method string number comment macro";

#[derive(Clone, Copy)]
enum Colour {
    Namespace,
    Class,
    Function,
    Type,
    Interface,
    Parameter,
    Property,
    Keyword,
    Modifier,
    Method,
    String,
    Number,
    Comment,
    Macro,
}

pub fn legend() -> Value {
    json!({"tokenTypes": NAMES.split(' ').collect::<Vec<_>>(), "tokenModifiers": ["declaration"]})
}

/// Prose and punctuation get none, and keep the editor's own colours.
fn colour(token: &Token<'_>) -> Option<Colour> {
    Some(match token.types() {
        "name" => match token.stack() {
            "global" | "group" | "subgroup" => Colour::Namespace,
            "resource" | "model" => Colour::Class,
            "action" | "request" | "message" => Colour::Function,
            "named_type" => Colour::Type,
            "prototype" => Colour::Interface,
            "parameter" => Colour::Parameter,
            "import" | "relation" => Colour::String,
            _ => Colour::Property,
        },
        "type_name" => Colour::Type,
        "model_name" => Colour::Class,
        "prototype_name" => Colour::Interface,
        "uri_variable" => Colour::Parameter,
        "key" => Colour::Property,
        "keyword" | "boolean" | "null" => Colour::Keyword,
        "type_attribute" => Colour::Modifier,
        "method" => Colour::Method,
        "value" | "string" | "media_type" | "uri_text" => Colour::String,
        "status" | "number" => Colour::Number,
        "comment" | "ignore" => Colour::Comment,
        "include" => Colour::Macro,
        _ => return None,
    })
}

fn encode(tokens: &[Token<'_>], text: &Text<'_>, wanted: std::ops::Range<usize>) -> Vec<u32> {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for token in tokens.iter().filter(|token| token.range().end > wanted.start && token.range().start < wanted.end) {
        let Some(colour) = colour(token) else { continue };
        let is_declaration = token.types() == "name" && !matches!(colour, Colour::String);
        // Few editors take a token of several lines.
        let mut at = token.range().start;
        for line in token.text().split(['\r', '\n']) {
            if !line.is_empty() {
                let Range { start, end } = text.range(at..at + line.len());
                let column = start.character - if start.line == last.line { last.character } else { 0 };
                let length = end.character - start.character;
                data.extend([start.line - last.line, column, length, colour as u32, u32::from(is_declaration)]);
                last = start;
            }
            at += line.len() + 1;
        }
    }
    data
}

pub fn tokens(session: &Session, file: &File, mut params: Params) -> Answer {
    let range: Option<Range> = params.take("/range")?;
    let found = session.find(file, |reading, part| {
        let wanted = range.map_or(0..usize::MAX, |range| part.text.bytes(range));
        Some(encode(&reading.document.tokens_of(part.name)?, &part.text, wanted))
    })?;
    // A million numbers are written far faster without a tree of values.
    found.map_or(Ok("null".into()), |data| Ok(format!(r#"{{"data":{}}}"#, answer(&data)?)))
}
