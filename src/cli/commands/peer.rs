//! What the commands `drafter` and `crafter` share.

use std::io::Write;
use std::path::Path;

use crate::{Diagnostic, Document, Output, Severity};

use crate::cli::System;
use crate::cli::status::line_of;
use crate::cli::target::Target;
use crate::project::Failure;
use crate::project::read::Blueprint;

/// Both peers end with status 1 when they cannot do their work.
pub fn exit(system: &dyn System, result: Result<u8, Failure>) -> u8 {
    result.unwrap_or_else(|failure| {
        system.tell(&line_of(&failure));
        1
    })
}

pub fn print(system: &dyn System, text: &str) -> Result<u8, Failure> {
    Target::open(system, None)?.finish_with(text.as_bytes()).map(|()| 0)
}

/// Both peers indent their JSON.
pub fn output(format: &str, has_source_maps: bool) -> Output {
    let output = if format == "json" { Output::json().pretty(true) } else { Output::yaml() };
    output.source_maps(has_source_maps)
}

/// Both peers add a line end even to YAML, which has one.
pub fn write_result(
    system: &dyn System,
    blueprint: &Blueprint<'_>,
    path: Option<&Path>,
    output: &Output,
) -> Result<(), Failure> {
    let mut target = Target::open(system, path)?;
    let written = (target.replaced().spare_input(system.files(), blueprint.source, &blueprint.imports))
        .and_then(|()| blueprint.document.write_elements(&mut target, output))
        .and_then(|()| target.write_all(b"\n"));
    target.finish(written)
}

pub fn first_error<'d>(document: &'d Document<'_>) -> Option<Diagnostic<'d>> {
    document.diagnostics().find(|diagnostic| diagnostic.severity() == Severity::Error)
}
