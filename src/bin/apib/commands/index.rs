//! `apib index`

use std::io::{self, Write};

use apib::{Options, Output};

use crate::appetite::Appetite;
use crate::args::{InputArgs, LanguageArgs, OutputArgs};
use crate::batch::{Batch, Layout, Outcome, Task};
use crate::read::Blueprint;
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
    let settings = args.language.settings(Options::default())?.with_appetite(Appetite::INDEX);
    let batch = Batch::new(args.inputs, args.outputs)?;
    let output = batch.indented(Output::json(), args.pretty)?;
    batch.run(&settings, &Index { output })
}

struct Index {
    output: Output,
}

impl Task for Index {
    fn layout(&self) -> Layout {
        Layout::Json
    }

    fn write(&self, blueprint: &Blueprint<'_>, out: &mut dyn Write, _: &mut Outcome) -> io::Result<()> {
        blueprint.document.write_index(out, blueprint.time_parsing, &self.output)
    }
}
