//! Diagnostics as a JSON array.

use std::io::{self, Write};

use crate::{Diagnostic, Edit, Offsets, Position};
use serde_json::{Value, json};

use crate::project::text::printable_json;

/// Writes diagnostics as `apib check --format json` does: one array, on one line.
///
/// # Errors
///
/// The first error of `out`.
pub fn write_json(diagnostics: &[Diagnostic<'_>], out: &mut dyn Write) -> io::Result<()> {
    write(diagnostics.iter().copied(), false, out)
}

pub fn write<'d>(
    diagnostics: impl Iterator<Item = Diagnostic<'d>>,
    is_indented: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    out.write_all(b"[")?;
    let mut separator = "";
    for diagnostic in diagnostics {
        write!(out, "{separator}{}", item(&value(&diagnostic), is_indented.then_some(1)))?;
        separator = ",";
    }
    out.write_all(if is_indented && !separator.is_empty() { b"\n]" } else { b"]" })
}

/// An item of an array: on the same line, or on lines of its own at a depth.
pub fn item(value: &Value, depth: Option<usize>) -> String {
    printable_json(match depth {
        Some(depth) => format!("\n{value:#}").replace('\n', &format!("\n{}", "  ".repeat(depth))),
        None => value.to_string(),
    })
}

fn value(diagnostic: &Diagnostic<'_>) -> Value {
    let (rule, location) = (diagnostic.rule(), diagnostic.location());
    let place = |at: Position| json!({"line": at.line(), "column": at.column(), "byte": at.offset(Offsets::Bytes)});
    let mut value = json!({
        "file": location.file(),
        "start": place(location.start()),
        "end": place(location.end()),
        "severity": diagnostic.severity().name(),
        "rule": rule.name(),
        "code": rule.code(),
        "message": diagnostic.message(),
        "suggestion": diagnostic.suggestion(),
        "help": rule.help(),
    });
    if let Some(edits) = diagnostic.fix() {
        let edit = |edit: &Edit<'_>| {
            let at = edit.location();
            json!({"file": at.file(), "start": place(at.start()), "end": place(at.end()), "text": edit.text()})
        };
        value["fix"] = edits.iter().map(edit).collect();
    }
    value
}
