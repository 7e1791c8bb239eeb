//! `apib index`

use crate::{Input, Options, Output};

use crate::cli::System;
use crate::cli::args::{InputArgs, LanguageArgs, OutputArgs};
use crate::cli::batch::{Batch, Layout, Reply, Task};
use crate::cli::status::Status;
use crate::memory::jobs::{Job, ensure_memory};
use crate::project::{Failure, Project, Source, Workspace};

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

pub fn run(args: Args, system: &dyn System) -> Result<Status, Failure> {
    let project = args.language.project(system, Options::default())?;
    let batch = Batch::new(system, args.inputs, args.outputs)?;
    let output = batch.indented(Output::json(), args.pretty)?;
    batch.run(&project, &Index { system, project: &project, output })
}

struct Index<'p> {
    system: &'p dyn System,
    project: &'p Project<'p>,
    output: Output,
}

impl Task for Index<'_> {
    fn layout(&self) -> Layout {
        Layout::Json
    }

    fn work(&self, source: &Source, workspace: &mut Workspace, reply: &mut Reply<'_, '_>) -> Result<(), Failure> {
        let (arena, bytes) = workspace.load(source, self.project)?;
        let started = self.system.now();
        let blueprint = self.project.parse(arena, source, Input::bytes(bytes))?;
        let time_parsing = self.system.now() - started;
        ensure_memory(Job::Index, &blueprint.document)?;
        reply.write_for(&blueprint, &mut |out, _| blueprint.document.write_index(out, time_parsing, &self.output));
        Ok(())
    }
}
