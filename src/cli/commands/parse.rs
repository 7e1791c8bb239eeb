//! `apib parse`

use crate::{Offsets, Options, Output};
use clap::ValueEnum;

use crate::cli::System;
use crate::cli::args::{InputArgs, LanguageArgs, OutputArgs};
use crate::cli::batch::{Batch, Layout, Reply, Task};
use crate::cli::status::Status;
use crate::project::read::Blueprint;
use crate::project::{Failure, Project, Source, Workspace};

const AFTER_HELP: &str = r#"One file gives one document. Several files, a folder or --files-from give a line of JSON for each file, in order:
{"file": ..., "result": ...}, or {"file": ..., "error": ...} for one that cannot be read.

Errors and warnings are annotations in the result. `apib check` shows them in a readable form."#;

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The form of the result [default: yaml if -o names a .yaml or .yml file, else json]
    #[arg(short, long, value_enum)]
    format: Option<Format>,

    /// Indent JSON, as is done on a terminal
    #[arg(long)]
    pretty: bool,

    /// Say for each element where in the blueprint it was written
    #[arg(short, long)]
    sourcemap: bool,

    /// The unit of all source maps [default: bytes for elements, characters for annotations]
    #[arg(long, value_enum, value_name = "UNIT")]
    offsets: Option<Unit>,

    /// Do not generate JSON bodies from Attributes
    #[arg(long)]
    no_bodies: bool,

    /// Do not generate JSON Schemas from Attributes
    #[arg(long)]
    no_schemas: bool,

    /// Make it an error for the API to have no name
    #[arg(long)]
    require_name: bool,

    /// For editors: accept unknown names and unfinished lines, and generate nothing
    #[arg(long)]
    tolerant: bool,

    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// API Elements as JSON
    Json,
    /// The same as YAML
    Yaml,
    /// JSON in which each element is a tuple of name, meta, attributes and content
    Compact,
}

#[derive(Clone, Copy, ValueEnum)]
enum Unit {
    /// Bytes of UTF-8
    Bytes,
    /// Unicode code points
    Chars,
    /// UTF-16 code units, as JavaScript counts
    Utf16,
}

pub fn run(args: Args, system: &dyn System) -> Result<Status, Failure> {
    let options = Options::default().bodies(!args.no_bodies).schemas(!args.no_schemas);
    let project = args.language.project(system, options.require_name(args.require_name).tolerant(args.tolerant))?;
    let batch = Batch::new(system, args.inputs, args.outputs)?;
    let usual = if batch.is_for_yaml_file() { Format::Yaml } else { Format::Json };
    let (output, layout) = match args.format.unwrap_or(usual) {
        Format::Json => (Output::json(), Layout::Json),
        Format::Yaml => (Output::yaml(), Layout::Yaml),
        Format::Compact => (Output::compact(), Layout::Json),
    };
    let output = match args.offsets {
        None => output,
        Some(Unit::Bytes) => output.offsets(Offsets::Bytes),
        Some(Unit::Chars) => output.offsets(Offsets::Chars),
        Some(Unit::Utf16) => output.offsets(Offsets::Utf16),
    };
    let output = batch.indented(output.source_maps(args.sourcemap), args.pretty)?;
    batch.run(&project, &Parse { project: &project, output, layout })
}

struct Parse<'p> {
    project: &'p Project<'p>,
    output: Output,
    layout: Layout,
}

impl Task for Parse<'_> {
    fn layout(&self) -> Layout {
        self.layout
    }

    fn work(&self, source: &Source, workspace: &mut Workspace, reply: &mut Reply<'_, '_>) -> Result<(), Failure> {
        let Blueprint { document: stream, imports, .. } = workspace.open(source, self.project)?;
        reply.write(&imports, &mut |out, outcome| {
            outcome.tally.count(stream.write_elements(out, &self.output)?);
            Ok(())
        });
        Ok(())
    }
}
