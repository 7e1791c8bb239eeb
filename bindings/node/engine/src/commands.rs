//! Each command writes its result, and gives a report: what the caller needs beside the result.

use std::io;
use std::time::Duration;

use apib::tokens::Layout;
use apib::{Arena, Document, Input, Stream};
use serde_json::{Value, json};

use crate::request::Request;
use crate::{ast, diagnostics, host};

pub fn run<'a>(request: &Request, arena: &'a Arena, input: Input<'a, '_>, out: &mut Vec<u8>) -> io::Result<Value> {
    match request.text("command").unwrap_or_default() {
        "parse" => drop(Stream::new(arena, input, &request.options).write_elements(out, &request.output())?),
        "check" => diagnostics::write(&Stream::new(arena, input, &request.options).check(&request.levels), out)?,
        command => {
            let started = host::time();
            let document = apib::parse_input(arena, input, &request.options);
            return run_on_whole(command, request, &document, host::time().saturating_sub(started), out);
        }
    }
    Ok(json!({}))
}

fn run_on_whole(
    command: &str,
    request: &Request,
    document: &Document<'_>,
    time_parsing: Duration,
    out: &mut Vec<u8>,
) -> io::Result<Value> {
    let output = &request.output();
    let mut report = json!({});
    match command {
        "ast" => {
            document.write_elements(out, output)?;
            report["resources"] = ast::resources(document.api());
            report["diagnostics"] = document.diagnostics().map(|found| diagnostics::value(&found)).collect();
        }
        "fix" => out.extend_from_slice(document.fix_with(&request.levels).bytes()),
        "openapi" => {
            let lost = document.write_openapi_with(out, output, &request.openapi())?;
            if request.flag("wantsDiagnostics") {
                // Unlike `apib openapi`, the function tells all that the parser has found.
                let all = document.diagnostics().chain(lost);
                report["diagnostics"] = all.map(|found| diagnostics::value(&found)).collect();
            }
        }
        "index" => document.write_index(out, time_parsing, output)?,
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
