//! Diagnostics as one SARIF 2.1.0 log. Its results are streamed between an opening and a closing.

use std::io::{self, Write};
use std::path::Path;

use apib::{Diagnostic, Rule};
use serde_json::{Value, json};

use super::json::item;

use crate::status::Status;

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub fn opening(is_indented: bool) -> String {
    let describe = |rule: &Rule| {
        json!({
            "id": rule.name(),
            "shortDescription": {"text": rule.name().replace('-', " ")},
            "help": {"text": rule.help()},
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

pub fn closing(status: Status, is_indented: bool) -> String {
    let (line_end, is_complete) = (if is_indented { "\n" } else { "" }, status != Status::Failed);
    format!("{line_end}],\"invocations\":[{{\"executionSuccessful\":{is_complete}}}]}}]}}\n")
}

pub fn write(diagnostic: &Diagnostic<'_>, is_indented: bool, out: &mut dyn Write) -> io::Result<()> {
    let (rule, location) = (diagnostic.rule(), diagnostic.location());
    let (start, end) = (location.start(), location.end());
    let result = json!({
        "ruleId": rule.name(),
        "ruleIndex": Rule::ALL.iter().position(|known| *known == rule),
        "level": diagnostic.severity().name(),
        "message": {"text": diagnostic.full_message()},
        "locations": [{"physicalLocation": {
            "artifactLocation": {"uri": uri(location.file())},
            "region": {
                "startLine": start.line(),
                "startColumn": start.column(),
                "endLine": end.line(),
                "endColumn": end.column(),
            },
        }}],
    });
    write!(out, ",{}", item(&result, is_indented.then_some(1)))
}

/// A relative path stays relative, which is how code scanning services find a file in a repository.
fn uri(path: &str) -> String {
    let is_absolute = Path::new(path).is_absolute();
    let path = path.replace(std::path::MAIN_SEPARATOR, "/");
    let mut uri = String::from(if is_absolute { "file:///" } else { "" });
    for byte in path.trim_start_matches("./").trim_start_matches('/').bytes() {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) || (byte == b':' && is_absolute) {
            uri.push(char::from(byte));
        } else {
            uri += &format!("%{byte:02X}");
        }
    }
    uri
}
