//! `apib tree`

use std::io::{self, Write};

use apib::{Options, Output};
use clap::ValueEnum;

use super::single::SingleArgs;
use crate::appetite::Appetite;
use crate::args::LanguageArgs;
use crate::batch::{Layout, Outcome, Task};
use crate::read::Blueprint;
use crate::status::{Failure, Status};

const AFTER_HELP: &str = "\
Every byte of the file is in the tree, also where the blueprint has errors. Imported and included files are not.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The form of the result
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,

    #[command(flatten)]
    single: SingleArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// Each node with its kind, range, text and children
    #[default]
    Json,
    /// The tree printed back, which is the input byte for byte
    Source,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    let settings = args.language.settings(Options::default())?.with_appetite(Appetite::TREE);
    let (batch, output) = args.single.batch()?;
    batch.run(&settings, &Tree { format: args.format, output })
}

struct Tree {
    format: Format,
    output: Output,
}

impl Task for Tree {
    fn layout(&self) -> Layout {
        match self.format {
            Format::Json => Layout::Json,
            Format::Source => Layout::Text,
        }
    }

    fn write(&self, blueprint: &Blueprint<'_>, out: &mut dyn Write, _: &mut Outcome) -> io::Result<()> {
        let tree = blueprint.document.tree();
        match self.format {
            Format::Json => tree.write_json(out, &self.output),
            Format::Source => tree.write_source(out),
        }
    }
}
