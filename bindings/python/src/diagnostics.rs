//! Diagnostics as `apib check --format json` writes them.

use std::io::{self, Write};

use apib::{Diagnostic, Offsets, Position};
use serde_json::{Value, json};

pub fn write(diagnostics: &[Diagnostic<'_>], out: &mut dyn Write) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        if index > 0 {
            out.write_all(b",")?;
        }
        serde_json::to_writer(&mut *out, &value(diagnostic))?;
    }
    out.write_all(b"]")
}

fn value(diagnostic: &Diagnostic<'_>) -> Value {
    let (rule, location) = (diagnostic.rule(), diagnostic.location());
    let place = |at: Position| json!({"line": at.line(), "column": at.column(), "byte": at.offset(Offsets::Bytes)});
    json!({
        "file": location.file(),
        "start": place(location.start()),
        "end": place(location.end()),
        "severity": diagnostic.severity().name(),
        "rule": rule.name(),
        "code": rule.code(),
        "message": diagnostic.message(),
        "suggestion": diagnostic.suggestion(),
        "help": rule.help(),
    })
}
