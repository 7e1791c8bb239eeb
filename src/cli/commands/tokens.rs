//! `apib tokens`

use crate::{Options, Output, tokens};
use clap::ValueEnum;

use super::single::SingleArgs;
use crate::cli::System;
use crate::cli::args::LanguageArgs;
use crate::cli::batch::{Layout, Reply, Task};
use crate::cli::status::Status;
use crate::memory::jobs::{Job, ensure_memory};
use crate::project::{Failure, Project, Source, Workspace};

const AFTER_HELP: &str = "\
Columns:
  begin, ender  The indexes of the tokens that start and end the structure around this one
  lexer         The language that read it: markdown, apib, mson, uri or json
  lines         The white space before it: 0 for none, else 1 and another for each line end
  stack         The name of the structure around it
  token, types  Its text and its category";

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
    /// JSON, with an array for each column
    #[default]
    Arrays,
    /// JSON, with an object for each token
    Objects,
    /// A web page with the source beside the table
    Html,
}

pub fn run(args: Args, system: &dyn System) -> Result<Status, Failure> {
    let project = args.language.project(system, Options::default())?;
    let layout = match args.format {
        Format::Arrays => tokens::Layout::Arrays,
        Format::Objects => tokens::Layout::Objects,
        Format::Html => tokens::Layout::Html,
    };
    let (batch, output) = args.single.batch(system)?;
    batch.run(&project, &Tokens { project: &project, layout, output })
}

struct Tokens<'p> {
    project: &'p Project<'p>,
    layout: tokens::Layout,
    output: Output,
}

impl Task for Tokens<'_> {
    fn layout(&self) -> Layout {
        if self.layout == tokens::Layout::Html { Layout::Text } else { Layout::Json }
    }

    fn work(&self, source: &Source, workspace: &mut Workspace, reply: &mut Reply<'_, '_>) -> Result<(), Failure> {
        let blueprint = workspace.read(source, self.project)?;
        ensure_memory(Job::Tokens, &blueprint.document)?;
        reply.write_for(&blueprint, &mut |out, _| blueprint.document.write_tokens(out, self.layout, &self.output));
        Ok(())
    }
}
