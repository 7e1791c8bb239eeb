//! Diagnostics as one SARIF 2.1.0 log. Its results are streamed between an opening and a closing.

use crate::{Diagnostic, Location, Rule};
use serde_json::{Value, json};

use super::json::item;
use super::uri;
use crate::project::{FileSystem, Source};

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// Its tables say what each rule finds.
const RULES_PAGE: &str = include_str!("../../../docs/rules.md");

/// An input that could not be read, or whose result could not be written.
pub struct Unfinished {
    /// `None` is standard input.
    pub path: Option<std::path::PathBuf>,
    pub reason: String,
}

pub fn opening(is_indented: bool) -> String {
    let describe = |rule: &Rule| {
        json!({
            "id": rule.name(),
            "shortDescription": text(&rule.name().replace('-', " ")),
            "fullDescription": text(description(*rule)),
            "help": text(rule.help()),
            "defaultConfiguration": {"level": rule.severity().name()},
        })
    };
    let rules: Vec<Value> = Rule::ALL.iter().map(describe).collect();
    let tool = json!({"driver": {"name": "apib", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
    let tool = item(&tool, is_indented.then_some(1));
    format!(
        r#"{{"$schema":"{SCHEMA}","version":"2.1.0","runs":[{{"columnKind":"unicodeCodePoints","tool":{tool},"results":["#
    )
}

pub fn closing(files: &dyn FileSystem, unfinished: &[Unfinished], is_indented: bool) -> String {
    let mut invocation = json!({"executionSuccessful": unfinished.is_empty()});
    if !unfinished.is_empty() {
        invocation["toolExecutionNotifications"] = unfinished.iter().map(|input| notification(files, input)).collect();
    }
    let line_end = if is_indented { "\n" } else { "" };
    format!("{line_end}],\"invocations\":[{}]}}]}}\n", item(&invocation, is_indented.then_some(1)))
}

/// `source` is the input that has the diagnostic, in itself or in a file that it reads.
pub fn result(files: &dyn FileSystem, diagnostic: &Diagnostic<'_>, source: &Source, is_indented: bool) -> String {
    let (rule, location) = (diagnostic.rule(), diagnostic.location());
    let result = json!({
        "ruleId": rule.name(),
        "ruleIndex": Rule::ALL.iter().position(|known| *known == rule),
        "level": diagnostic.severity().name(),
        "message": text(&diagnostic.full_message()),
        "locations": [{"physicalLocation": {
            "artifactLocation": {"uri": uri::of(files, &source.path_of(location.file()))},
            "region": region(&location),
        }}],
    });
    item(&result, is_indented.then_some(1))
}

fn notification(files: &dyn FileSystem, input: &Unfinished) -> Value {
    let mut notification = json!({"level": "error", "message": text(&input.reason)});
    if let Some(path) = &input.path {
        notification["locations"] = json!([{"physicalLocation": {"artifactLocation": {"uri": uri::of(files, path)}}}]);
    }
    notification
}

fn description(rule: Rule) -> &'static str {
    let start = format!("| `{}` | {} | ", rule.name(), rule.code());
    let row = RULES_PAGE.lines().find_map(|line| line.strip_prefix(&start));
    row.map_or(rule.help(), |row| row.trim_end_matches([' ', '|']))
}

/// In SARIF, single braces stand around a placeholder.
fn text(text: &str) -> Value {
    json!({"text": text.replace('{', "{{").replace('}', "}}")})
}

/// It ends with its last visible character, since a viewer would mark the line after a line end too.
fn region(location: &Location<'_>) -> Value {
    let start = location.start();
    let marked = location.file_text()[location.bytes()].trim_start_matches('\u{feff}');
    let marked = marked.trim_ascii_end().replace("\r\n", "\n");
    let (line_ends, last_line) = marked.split(['\n', '\r']).enumerate().last().unwrap_or_default();
    let first_column = if line_ends == 0 { start.column() } else { 1 };
    json!({
        "startLine": start.line(),
        "startColumn": start.column(),
        "endLine": start.line() + line_ends,
        "endColumn": first_column + last_line.chars().count(),
    })
}
