//! `apib check`

mod excerpt;
mod human;
mod json;
mod sarif;

use std::io::{self, Write};
use std::path::PathBuf;

use anstream::{AutoStream, ColorChoice};
use apib::{Document, Options};
use clap::ValueEnum;

use crate::args::{InputArgs, LanguageArgs, OutputArgs};
use crate::batch::{Batch, Layout, Outcome, Task};
use crate::read::Blueprint;
use crate::status::{Failure, Status};
use crate::text::Printable;

const AFTER_HELP: &str = "\
A blueprint with nothing wrong prints nothing.
Exit status: 0, no errors; 1, a blueprint has errors; 2, bad usage or an input that cannot be read.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// How to show what is found
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,

    /// Exit with status 1 for warnings too
    #[arg(long)]
    deny_warnings: bool,

    /// Make it an error for the API to have no name
    #[arg(long)]
    require_name: bool,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// With the lines of the blueprint, and help
    #[default]
    Human,
    /// One line each: file:line:column: severity: text
    Short,
    /// An array for one file, JSON Lines for several
    Json,
    /// One SARIF 2.1.0 log, for code scanning services
    Sarif,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let settings = args.language.settings(Options::default().require_name(args.require_name))?;
    let batch = Batch::new(args.inputs, OutputArgs::file(args.output))?;
    let check = Check {
        format: args.format,
        denies_warnings: args.deny_warnings,
        has_colour: batch.is_on_terminal()
            && AutoStream::auto(io::stdout()).current_choice() == ColorChoice::AlwaysAnsi,
        is_indented: batch.is_on_terminal() && (args.format == Format::Sarif || !batch.is_joined()),
    };
    batch.run(&settings, &check)
}

struct Check {
    format: Format,
    denies_warnings: bool,
    has_colour: bool,
    is_indented: bool,
}

impl Check {
    fn report(&self, document: &Document<'_>, out: &mut dyn Write, outcome: &mut Outcome) -> io::Result<()> {
        let mut diagnostics = document.diagnostics();
        if self.denies_warnings && diagnostics.len() > 0 {
            outcome.status = outcome.status.max(Status::Invalid);
        }
        match self.format {
            Format::Human => diagnostics.try_for_each(|found| human::write(&found, self.has_colour, out)),
            Format::Short => diagnostics.try_for_each(|found| writeln!(out, "{}", Printable(found))),
            Format::Json => json::write(diagnostics, self.is_indented, out),
            Format::Sarif => diagnostics.try_for_each(|found| sarif::write(&found, self.is_indented, out)),
        }
    }
}

impl Task for Check {
    fn layout(&self) -> Layout {
        match self.format {
            Format::Human | Format::Short => Layout::Text,
            Format::Json => Layout::Json,
            Format::Sarif => Layout::Items,
        }
    }

    fn write(&self, blueprint: &Blueprint<'_>, out: &mut dyn Write, outcome: &mut Outcome) -> io::Result<()> {
        self.report(&blueprint.document, out, outcome)
    }

    fn opening(&self) -> String {
        if self.format == Format::Sarif { sarif::opening(self.is_indented) } else { String::new() }
    }

    fn closing(&self, status: Status) -> String {
        if self.format == Format::Sarif { sarif::closing(status, self.is_indented) } else { String::new() }
    }
}
