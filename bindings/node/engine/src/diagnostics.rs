//! Diagnostics as the package's `Diagnostic` objects, which count in UTF-16 units as JavaScript does.

use apib::{Diagnostic, Edit, Offsets, Position};
use serde_json::{Value, json};

pub fn value(diagnostic: &Diagnostic<'_>) -> Value {
    let (rule, location) = (diagnostic.rule(), diagnostic.location());
    json!({
        "file": location.file(),
        "start": position(location.start()),
        "end": position(location.end()),
        "severity": diagnostic.severity().name(),
        "rule": rule.name(),
        "code": rule.code(),
        "message": diagnostic.message(),
        "suggestion": diagnostic.suggestion(),
        "help": rule.help(),
        "fix": diagnostic.fix().map(|edits| edits.iter().map(edit).collect::<Value>()),
    })
}

/// One at a time, since a `Value` is many times the size of its text.
pub fn write(diagnostics: &[Diagnostic<'_>], out: &mut Vec<u8>) -> std::io::Result<()> {
    out.push(b'[');
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        if index > 0 {
            out.push(b',');
        }
        serde_json::to_writer(&mut *out, &value(diagnostic))?;
    }
    out.push(b']');
    Ok(())
}

fn edit(edit: &Edit<'_>) -> Value {
    let location = edit.location();
    json!({
        "file": location.file(),
        "start": position(location.start()),
        "end": position(location.end()),
        "text": edit.text(),
    })
}

fn position(at: Position) -> Value {
    json!({"line": at.line(), "column": at.column_in(Offsets::Utf16), "offset": at.offset(Offsets::Utf16)})
}
