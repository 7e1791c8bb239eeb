//! `apib drafter`

use std::path::PathBuf;

use crate::{Diagnostic, Location, Offsets, Options};

use super::peer;
use crate::cli::System;
use crate::cli::args::ReadArgs;
use crate::project::Failure;
use crate::project::text::Printable;
use crate::project::{Source, Workspace};

const AFTER_HELP: &str = "\
The report of errors and warnings goes to standard error. The exit status is the code of the first error, or 0.
A link to apib that is named `drafter` runs this command.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, args_override_self = true)]
pub struct Args {
    /// The blueprint [default: standard input]
    #[arg(value_name = "FILE")]
    input: Option<PathBuf>,

    /// Write the parse result to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The form of the parse result
    #[arg(short, long, value_parser = ["yaml", "json"], default_value = "yaml")]
    format: String,

    /// Say for each element where in the blueprint it was written
    #[arg(short, long)]
    sourcemap: bool,

    /// Print only the report, and no parse result
    #[arg(short = 'l', long)]
    validate: bool,

    /// Report lines and columns instead of character offsets
    #[arg(short, long)]
    use_line_num: bool,

    /// Has no effect
    #[arg(short = 'L', long)]
    enable_log: bool,

    /// Print apib's version
    #[arg(short, long)]
    version: bool,

    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: Args, system: &dyn System) -> u8 {
    peer::exit(
        system,
        if args.version {
            peer::print(system, concat!("v", env!("CARGO_PKG_VERSION"), "\n"))
        } else {
            parse(args, system)
        },
    )
}

fn parse(args: Args, system: &dyn System) -> Result<u8, Failure> {
    let project = args.read.project(system, Options::default())?;
    let (source, mut workspace) = (args.input.map_or_else(Source::stdin, Source::named), Workspace::default());
    let blueprint = workspace.read(&source, &project)?;
    if !args.validate {
        peer::write_result(system, &blueprint, args.output.as_deref(), &peer::output(&args.format, args.sourcemap))?;
    } else if args.output.is_some() {
        system.tell("apib: --validate writes no parse result, so --output has no effect\n");
    }
    let error = peer::first_error(&blueprint.document);
    let mut report = String::from(if error.is_some() { "\n" } else { "\nOK.\n" });
    let entry = source.name();
    report.extend(blueprint.document.diagnostics().map(|found| report_line(&found, entry, args.use_line_num)));
    system.tell(&report);
    Ok(error.map_or(0, |error| error.rule().code() as u8))
}

fn report_line(diagnostic: &Diagnostic<'_>, entry: &str, has_lines: bool) -> String {
    let location = diagnostic.location();
    let file = if location.file() == entry { String::new() } else { format!(" (in {})", location.file()) };
    let place = match location.bytes() {
        bytes if bytes.end == 0 => String::new(),
        _ if has_lines => lines_and_columns(&location),
        _ => {
            let [start, end] = [location.start(), location.end()].map(|position| position.offset(Offsets::Chars));
            format!(" :{start}:{}", end - start)
        }
    };
    let (severity, code) = (diagnostic.severity(), diagnostic.rule().code());
    format!("{severity}: ({code})  {}{place}\n", Printable(diagnostic.full_message() + file.as_str()))
}

/// From the first character of the range to its last, which may be a line end.
fn lines_and_columns(location: &Location<'_>) -> String {
    let (start, end) = (location.start(), location.end());
    let (line, column) = if end.column() > 1 || end == start {
        (end.line(), (end.column() - 1).max(1))
    } else {
        let text = &location.file_text()[location.bytes()];
        let text = text.strip_suffix("\r\n").unwrap_or(&text[..text.len() - 1]);
        let (first_column, last_line) = match text.rfind(['\n', '\r']) {
            Some(line_end) => (1, &text[line_end + 1..]),
            None => (start.column(), text),
        };
        (end.line() - 1, first_column + last_line.chars().count())
    };
    format!("; line {}, column {} - line {line}, column {column}", start.line(), start.column())
}
