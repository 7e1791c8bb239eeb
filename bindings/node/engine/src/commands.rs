//! Each command writes its result, and gives a report: what the caller needs beside the result.

use std::io;
use std::time::Duration;

use apib::tokens::Layout;
use apib::{Arena, Diagnostic, Document, Input, Rule, Severity, Stream};
use serde_json::{Value, json};

use crate::request::Request;
use crate::{ast, diagnostics, host, terminal};

pub fn run<'a>(request: &Request, arena: &'a Arena, input: Input<'a, '_>, out: &mut Vec<u8>) -> io::Result<Value> {
    match request.text("command").unwrap_or_default() {
        "parse" => {
            let found = Stream::new(arena, input, &request.options).write_elements(out, &request.output())?;
            Ok(report(&found))
        }
        "check" => {
            let stream = Stream::new(arena, input, &request.options);
            let found = stream.check(&request.levels);
            if request.flag("isCommandLine") {
                terminal::write_check(request, &found, out)?;
            } else {
                diagnostics::write(&found, out)?;
            }
            Ok(report(&found))
        }
        command => {
            let started = host::now();
            let document = apib::parse_input(arena, input, &request.options);
            let time = Duration::try_from_secs_f64((host::now() - started) / 1000.0).unwrap_or_default();
            run_on_whole(command, request, &document, time, out)
        }
    }
}

fn run_on_whole(
    command: &str,
    request: &Request,
    document: &Document<'_>,
    time_parsing: Duration,
    out: &mut Vec<u8>,
) -> io::Result<Value> {
    let output = &request.output();
    let found: Vec<_> =
        if command == "diff" { document.check(&request.levels) } else { document.diagnostics().collect() };
    let mut report = report(&found);
    match command {
        "ast" => {
            document.write_elements(out, output)?;
            report["resources"] = ast::resources(document.api());
            report["diagnostics"] = found.iter().map(diagnostics::value).collect();
        }
        "diff" => terminal::write_diff(request, document, out)?,
        "fix" => {
            let fixed = document.fix_with(&request.levels);
            out.extend_from_slice(fixed.bytes());
            report["repairs"] = fixed.repairs().into();
        }
        "openapi" => {
            let lost = document.write_openapi_with(out, output, &request.openapi())?;
            if request.flag("isCommandLine") {
                report["messages"] = terminal::conversion_messages(&found, &lost).into();
            } else if request.flag("wantsDiagnostics") {
                report["diagnostics"] = found.iter().chain(&lost).map(diagnostics::value).collect();
            }
        }
        "index" => document.write_index(out, time_parsing, output)?,
        "tree" if request.text("format") == Some("source") => document.tree().write_source(out)?,
        "tree" => document.tree().write_json(out, output)?,
        "tokens" => {
            let layout = match request.text("layout") {
                Some("objects") => Layout::Objects,
                Some("html") => Layout::Html,
                _ => Layout::Arrays,
            };
            document.write_tokens(out, layout, output)?;
        }
        _ => return Err(io::Error::other(format!("there is no command '{command}'"))),
    }
    Ok(report)
}

fn report(found: &[Diagnostic<'_>]) -> Value {
    let errors = found.iter().filter(|diagnostic| diagnostic.severity() == Severity::Error).count();
    let mut report = json!({"errors": errors, "warnings": found.len() - errors});
    if let Some(excess) = found.iter().find(|diagnostic| diagnostic.rule() == Rule::InputTooLarge) {
        report["tooLarge"] = format!("at {}, {}", excess.location(), excess.message()).into();
    }
    report
}
