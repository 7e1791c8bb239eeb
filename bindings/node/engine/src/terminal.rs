//! What `npx apib` prints, through the native command's own writers.

#[path = "../../../../src/bin/apib/commands/check/diff.rs"]
mod diff;
#[path = "../../../../src/bin/apib/commands/check/excerpt.rs"]
mod excerpt;
#[path = "../../../../src/bin/apib/commands/check/human.rs"]
mod human;
#[path = "../../../../src/bin/apib/commands/check/json.rs"]
mod json;

use std::io::{self, Write};

use apib::{Arena, Diagnostic, Document, Input};

use crate::request::Request;
use crate::text::Printable;

pub fn write_check(request: &Request, found: &[Diagnostic<'_>], out: &mut Vec<u8>) -> io::Result<()> {
    match request.text("format") {
        Some("json") => json::write(found.iter().copied(), request.flag("pretty"), out),
        Some("short") => found.iter().try_for_each(|diagnostic| writeln!(out, "{}", Printable(diagnostic))),
        _ => found.iter().try_for_each(|diagnostic| human::write(diagnostic, request.flag("hasColour"), out)),
    }
}

pub fn write_diff(request: &Request, document: &Document<'_>, out: &mut Vec<u8>) -> io::Result<()> {
    let (name, is_terminal) = (request.text("name").unwrap_or_default(), request.flag("isTerminal"));
    let fixed = document.fix_with(&request.levels);
    if fixed.repairs() == 0 {
        return Ok(());
    }
    // A terminal wants UTF-8, and the lines of UTF-16 cannot be told apart byte by byte.
    if !is_terminal && !document.bytes().contains(&0) {
        return diff::write(name, document.bytes(), fixed.bytes(), is_terminal, out);
    }
    let arena = Arena::new();
    let reread = apib::parse_input(&arena, Input::bytes(fixed.bytes()), &request.options);
    let (old, new) = (document.tree(), reread.tree());
    diff::write(name, old.root().text().as_bytes(), new.root().text().as_bytes(), is_terminal, out)
}

/// The lines that a conversion leaves on standard error.
pub fn conversion_messages<'a>(of_parser: &[Diagnostic<'a>], of_converter: &[Diagnostic<'a>]) -> String {
    let harmful = of_parser.iter().filter(|found| found.rule().may_change_contract());
    harmful.chain(of_converter).map(|found| format!("{}\n", Printable(found))).collect()
}
