//! `apib index`

use std::io::{self, Write};
use std::time::Instant;

use apib::{Arena, Options, Output};

use crate::args::{InputArgs, LanguageArgs, OutputArgs};
use crate::batch::{Batch, Layout, Outcome, Task};
use crate::read::{Blueprint, Settings};
use crate::status::{Failure, Status};

const AFTER_HELP: &str = r#"The index is JSON with the fields errors, time_parsing, time_traversing, includes and symbols. It covers all that a
blueprint imports and includes. Several files, a folder or --files-from give a line of JSON for each file, in order:
{"file": ..., "result": ...}, or {"file": ..., "error": ...} for one that cannot be read."#;

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// Indent JSON, as is done on a terminal
    #[arg(long)]
    pretty: bool,

    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let settings = args.language.settings(Options::default())?;
    let batch = Batch::new(args.inputs, args.outputs)?;
    let output = batch.indented(Output::json(), args.pretty)?;
    batch.run(&settings, &Index { settings: &settings, output })
}

struct Index<'s> {
    settings: &'s Settings,
    output: Output,
}

impl Task for Index<'_> {
    fn layout(&self) -> Layout {
        Layout::Json
    }

    fn write(&self, blueprint: &Blueprint<'_>, out: &mut dyn Write, _: &mut Outcome) -> io::Result<()> {
        // A batch reads no clock, so that other commands do not pay for one. This parse is the one that is timed.
        let (arena, started) = (Arena::new(), Instant::now());
        let timed = self.settings.parse(&arena, blueprint.source, blueprint.document.bytes());
        let time_parsing = started.elapsed();
        timed.as_ref().unwrap_or(blueprint).document.write_index(out, time_parsing, &self.output)
    }
}
