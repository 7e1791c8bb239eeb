//! `apib bundle`

use std::path::PathBuf;

use crate::Options;
use crate::cli::System;
use crate::cli::args::LanguageArgs;
use crate::cli::status::Status;
use crate::cli::target::Target;
use crate::project::Failure;

const AFTER_HELP: &str = "\
One entry gives its text with every import and include in place. Several, or a folder, are joined: one header, and a
type that several define alike once. A file that is a part of another is not joined again.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// Blueprint files, or folders to search for *.apib [default: standard input, also named -]
    #[arg(value_name = "ENTRY", value_hint = clap::ValueHint::AnyPath)]
    entries: Vec<PathBuf>,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    language: LanguageArgs,
}

pub fn run(mut args: Args, system: &dyn System) -> Result<Status, Failure> {
    let project = args.language.project(system, Options::default())?;
    let target = Target::open(system, args.output.as_deref())?;
    if args.entries.is_empty() {
        args.entries.push("-".into());
    }
    let bundle = project.bundle_of(&args.entries)?;
    target.spare(project.files, &bundle.read)?;
    target.finish_with(bundle.text.as_bytes())?;
    system.tell(&bundle.errors);
    Ok(if bundle.errors.is_empty() { Status::Valid } else { Status::Invalid })
}
