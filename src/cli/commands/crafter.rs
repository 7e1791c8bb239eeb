//! `apib crafter`

use std::path::PathBuf;

use crate::{Diagnostic, Dialect, Options, Severity};

use super::peer;
use crate::cli::args::ReadArgs;
use crate::cli::{Standard, System};
use crate::project::Failure;
use crate::project::text::Printable;
use crate::project::{Source, Workspace};

const AFTER_HELP: &str = "\
Warnings go to standard error. As with Crafter, a blueprint with errors gives a result with only the first, and the
exit status is 0 unless --debug is given. A link to apib that is named `crafter` runs this command.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, args_override_self = true)]
pub struct Args {
    /// The blueprint (- for standard input). Only the first is read
    #[arg(value_name = "FILE")]
    inputs: Vec<PathBuf>,

    /// The form of the parse result: json, or else yaml
    #[arg(short, long, num_args = 0..=1, default_value = "yaml", default_missing_value = "yaml")]
    format: String,

    /// Say for each element where in the blueprint it was written
    #[arg(short, long)]
    sourcemap: bool,

    /// Stop at an error in the blueprint, with exit status 1 and no result
    #[arg(short, long)]
    debug: bool,

    /// For editors: accept unknown names and unfinished lines, and generate nothing
    #[arg(short, long)]
    langserver: bool,

    /// Print apib's version
    #[arg(short, long)]
    version: bool,

    #[command(flatten)]
    read: ReadArgs,
}

pub fn run(args: Args, apib: fn() -> clap::Command, system: &dyn System) -> u8 {
    peer::exit(
        system,
        if args.version {
            peer::print(system, concat!(env!("CARGO_PKG_VERSION"), "\n"))
        } else if args.inputs.is_empty() {
            let mut apib = apib();
            apib.build();
            peer::print(
                system,
                &apib.find_subcommand_mut("crafter").map(clap::Command::render_help).unwrap_or_default().to_string(),
            )
        } else {
            parse(args, system)
        },
    )
}

fn parse(args: Args, system: &dyn System) -> Result<u8, Failure> {
    let project = args.read.project(system, Options::default().dialect(Dialect::Crafter).tolerant(args.langserver))?;
    let (source, mut workspace) =
        (args.inputs.into_iter().next().map_or_else(Source::stdin, Source::named), Workspace::default());
    let blueprint = workspace.read(&source, &project)?;
    let warnings = blueprint.document.diagnostics().filter(|found| found.severity() == Severity::Warning);
    let entry = source.name();
    let (yellow, plain) = if system.has_colour(Standard::Error) { ("\x1b[33m", "\x1b[0m") } else { ("", "") };
    system.tell(&String::from_iter(warnings.map(|found| format!("{yellow}{}{plain}\n", warning_line(&found, entry)))));
    if let Some(error) = peer::first_error(&blueprint.document).filter(|_| args.debug) {
        return Err(Failure::new(error.to_string()));
    }
    peer::write_result(system, &blueprint, None, &peer::output(&args.format, args.sourcemap).only_error(true))
        .map(|()| 0)
}

fn warning_line(warning: &Diagnostic<'_>, entry: &str) -> String {
    let location = warning.location();
    let file = if location.file() == entry { String::new() } else { format!(" (see {})", location.file()) };
    let line = format!("Warning at line {}{file}: {}", location.start().line(), warning.full_message());
    Printable(line).to_string()
}
