//! `apib tree`

use crate::{Options, Output};
use clap::ValueEnum;

use super::single::SingleArgs;
use crate::cli::System;
use crate::cli::args::LanguageArgs;
use crate::cli::batch::{Layout, Reply, Task};
use crate::cli::status::Status;
use crate::memory::jobs::{Job, ensure_memory};
use crate::project::{Failure, Project, Source, Workspace};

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

pub fn run(args: Args, system: &dyn System) -> Result<Status, Failure> {
    let project = args.language.project(system, Options::default())?;
    let (batch, output) = args.single.batch(system)?;
    batch.run(&project, &Tree { project: &project, format: args.format, output })
}

struct Tree<'p> {
    project: &'p Project<'p>,
    format: Format,
    output: Output,
}

impl Task for Tree<'_> {
    fn layout(&self) -> Layout {
        match self.format {
            Format::Json => Layout::Json,
            Format::Source => Layout::Text,
        }
    }

    fn work(&self, source: &Source, workspace: &mut Workspace, reply: &mut Reply<'_, '_>) -> Result<(), Failure> {
        let blueprint = workspace.read(source, self.project)?;
        ensure_memory(Job::Tree, &blueprint.document)?;
        let tree = blueprint.document.tree();
        reply.write_for(&blueprint, &mut |out, _| match self.format {
            Format::Json => tree.write_json(out, &self.output),
            Format::Source => tree.write_source(out),
        });
        Ok(())
    }
}
