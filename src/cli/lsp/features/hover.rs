//! A type or Attributes with its description, its resolved members and its body. Other symbols get their description.

use crate::api::{Api, Member, Payload, Value};
use crate::index::{Symbol, SymbolKind};
use crate::tree::Kind;
use gen_lsp_types::{MarkupContent, MarkupKind, Position, Range};
use serde_json::json;

use super::navigation::symbols_at;
use super::outline::first_line;
use crate::cli::lsp::file::File;
use crate::cli::lsp::message::{Answer, Params, answer};
use crate::cli::lsp::reading::{Part, Reading, bytes_of};
use crate::cli::lsp::session::Session;

/// Of a list of members or of a body. An editor stalls on a hover of megabytes.
const MOST_LINES: usize = 200;

#[derive(Default)]
struct Card {
    title: String,
    description: String,
    members: Vec<String>,
    body: String,
}

pub fn describe(session: &Session, file: &File, mut params: Params) -> Answer {
    let position = params.take("/position")?;
    let found = session.find(file, |reading, part| {
        of_name(reading, part, position).or_else(|| of_attributes(reading, part, position))
    })?;
    let is_markdown = session.client.takes_markdown;
    answer(&found.map(|(card, range)| {
        let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
        json!({"contents": MarkupContent { kind, value: card.text(is_markdown) }, "range": range})
    }))
}

fn of_name(reading: &Reading<'_>, part: &Part<'_>, position: Position) -> Option<(Card, Range)> {
    let symbols = reading.document.symbols();
    let is_type = |symbol: &Symbol<'_>| symbol.kind() == SymbolKind::NamedType;
    let (symbol, place) = symbols_at(&symbols, part, position).min_by_key(|(symbol, _)| !is_type(symbol))?;
    let mut card =
        Card { title: symbol.usage().to_owned(), description: symbol.comment().to_owned(), ..Card::default() };
    if let Some(named) = reading.document.api().named_type(symbol.spelling()).filter(|_| is_type(symbol)) {
        let parent = named.value().map_or(named.base_type().name(), Value::type_name);
        card.title = format!("{} ({parent})", named.name());
        list_members(named.resolved_members(), 0, &mut card.members);
        card.body = named.body().unwrap_or_default();
    }
    Some((card, reading.place(place).1))
}

fn of_attributes(reading: &Reading<'_>, part: &Part<'_>, position: Position) -> Option<(Card, Range)> {
    let tree = reading.document.tree_of(part.name)?;
    let section = tree.node_at(part.text.byte(position))?.ancestors().find(|node| node.kind() == Kind::Attributes)?;
    let line = first_line(section).filter(|line| bytes_of(*line).contains(&part.text.byte(position)))?;
    let starts_there = |value: &Value<'_>| {
        let place = value.location();
        place.file() == part.name && (bytes_of(section).start..bytes_of(line).end).contains(&place.bytes().start)
    };
    let value = all_attributes(reading.document.api()).find(starts_there)?;
    let inherited = value.named_type().map_or("", |named| named.description());
    let mut card = Card {
        title: format!("Attributes ({})", value.type_name()),
        description: if value.description().is_empty() { inherited } else { value.description() }.to_owned(),
        body: value.body().unwrap_or_default(),
        ..Card::default()
    };
    list_members(value.resolved_members(), 0, &mut card.members);
    Some((card, part.range_of(line)))
}

fn all_attributes(api: Api<'_>) -> impl Iterator<Item = Value<'_>> {
    let transactions = api.actions().flat_map(|action| action.transactions());
    let payloads = transactions
        .flat_map(|transaction| transaction.request().into_iter().chain(transaction.response()))
        .chain(api.resources().filter_map(|resource| resource.model()))
        .chain(api.messages().map(|message| message.payload()))
        .chain(api.prototypes().flat_map(|prototype| prototype.responses()));
    let of_resources = api.resources().filter_map(|resource| resource.attributes());
    of_resources
        .chain(api.actions().filter_map(|action| action.attributes()))
        .chain(payloads.filter_map(Payload::attributes))
}

/// One level of members, as MSON. The body shows what lies deeper.
fn list_members(members: Option<Vec<Member<'_>>>, depth: usize, out: &mut Vec<String>) {
    let indent = "    ".repeat(depth);
    for member in members.unwrap_or_default() {
        if out.len() > MOST_LINES {
            return;
        }
        match member {
            Member::Property(property) => {
                let literal = property.value().literal().map(|text| format!(": {text}")).unwrap_or_default();
                let rest = definition(property.value(), property.description());
                out.push(format!("{indent}+ {}{literal} {rest}", property.name()));
            }
            Member::Item(item) => {
                let literal = item.literal().map(|text| format!("{text} ")).unwrap_or_default();
                out.push(format!("{indent}+ {literal}{}", definition(item, item.description())));
            }
            Member::Mixin(name) => out.push(format!("{indent}+ Include {name}")),
            Member::OneOf(one_of) => {
                out.push(format!("{indent}+ One Of"));
                for choice in one_of.choices() {
                    let members = choice.resolved_members();
                    let is_group = members.as_ref().is_some_and(|members| members.len() > 1);
                    if is_group {
                        out.push(format!("{indent}    + Properties"));
                    }
                    list_members(members, depth + 1 + usize::from(is_group), out);
                }
            }
        }
    }
}

/// `(type, attributes) - description`
fn definition(value: Value<'_>, description: &str) -> String {
    let items: Vec<_> = value.item_types().map(Value::type_name).collect();
    let mut text = format!("({}", value.type_name());
    if !items.is_empty() {
        text += &format!("[{}]", items.join(", "));
    }
    for name in value.flags() {
        text += &format!(", {name}");
    }
    match description.trim().lines().next() {
        Some(first) => format!("{text}) - {first}"),
        None => text + ")",
    }
}

fn shortened(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().take(MOST_LINES).collect();
    lines.extend(text.lines().nth(MOST_LINES).map(|_| "…"));
    lines.join("\n")
}

impl Card {
    fn text(&self, is_markdown: bool) -> String {
        let code = |language: &str, text: &str| {
            let text = shortened(text);
            if !is_markdown || text.is_empty() {
                return text;
            }
            let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest_run.max(2) + 1);
            format!("{fence}{language}\n{text}\n{fence}")
        };
        let parts = [
            code("apiblueprint", &self.title),
            self.description.trim().to_owned(),
            code("apiblueprint", &self.members.join("\n")),
            code("json", &self.body),
        ];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
    }
}
