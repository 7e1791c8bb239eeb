//! What the stand-ins for Drafter and Crafter share.

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use apib::{Diagnostic, Document, Output, Severity};

use crate::read::Blueprint;
use crate::status::Failure;
use crate::target::Target;

/// Both peers end with status 1 when they cannot do their work.
pub fn exit(result: Result<u8, Failure>) -> ExitCode {
    ExitCode::from(result.unwrap_or_else(|failure| {
        failure.report();
        1
    }))
}

pub fn print(text: &str) -> Result<u8, Failure> {
    let mut target = Target::open(None)?;
    let written = target.write_all(text.as_bytes());
    target.finish(written).map(|()| 0)
}

/// Both peers indent their JSON.
pub fn output(format: &str, has_source_maps: bool) -> Output {
    let output = if format == "json" { Output::json().pretty(true) } else { Output::yaml() };
    output.source_maps(has_source_maps)
}

/// Both peers add a line end even to YAML, which has one.
pub fn write_result(blueprint: &Blueprint<'_>, path: Option<&Path>, output: &Output) -> Result<(), Failure> {
    let mut target = Target::open(path)?;
    let written = (target.replaced().map_or(Ok(()), |replaced| replaced.spare(blueprint.files())))
        .and_then(|()| blueprint.document.write_elements(&mut target, output))
        .and_then(|()| target.write_all(b"\n"));
    target.finish(written)
}

pub fn first_error<'d>(document: &'d Document<'_>) -> Option<Diagnostic<'d>> {
    document.diagnostics().find(|diagnostic| diagnostic.severity() == Severity::Error)
}
