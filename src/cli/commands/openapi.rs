//! `apib openapi`

use crate::{OpenApiOptions, OpenApiVersion, Options, Output};
use clap::ValueEnum;

use crate::cli::System;
use crate::cli::args::{InputArgs, LanguageArgs, OutputArgs};
use crate::cli::batch::{Batch, Layout, Reply, Task};
use crate::cli::status::Status;
use crate::memory::jobs::{Job, ensure_memory};
use crate::project::{Failure, Project, Source, Workspace};

const AFTER_HELP: &str = r#"One file gives one document. Several files, a folder or --files-from give a line of JSON for each file, in order:
{"file": ..., "result": ...}, or {"file": ..., "error": ...} for one that cannot be read.

What OpenAPI cannot hold is kept under a key that starts with x-apib-, with a warning on standard error. The errors
of a blueprint go there too, as does each warning that may change the contract. `apib check` shows the others."#;

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The form of the result [default: yaml if -o names a .yaml or .yml file, else json]
    #[arg(short, long, value_enum)]
    format: Option<Format>,

    /// Exit with status 1 if a warning is shown
    #[arg(long)]
    deny_warnings: bool,

    /// Indent JSON, as is done on a terminal
    #[arg(long)]
    pretty: bool,

    /// The version of OpenAPI to write
    #[arg(long, value_enum, default_value_t, value_name = "VERSION")]
    openapi_version: Version,

    /// Give no schema to a JSON or form body that has no Attributes or Schema
    #[arg(long)]
    no_inferred_schemas: bool,

    /// Write a document to keep and edit: named components, resources as tags, formats, and no credentials
    #[arg(long)]
    editable: bool,

    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// OpenAPI as JSON
    Json,
    /// The same as YAML
    Yaml,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Version {
    /// 3.1.0
    #[default]
    #[value(name = "3.1", alias = "3.1.0")]
    V3_1,
    /// 3.0.3, whose schemas can say less
    #[value(name = "3.0", alias = "3.0.3")]
    V3_0,
    /// 3.2.0, which has a place for every method
    #[value(name = "3.2", alias = "3.2.0")]
    V3_2,
}

pub fn run(args: Args, system: &dyn System) -> Result<Status, Failure> {
    // The converter makes its own schemas from the named types.
    let project = args.language.project(system, Options::default().schemas(false))?;
    let batch = Batch::new(system, args.inputs, args.outputs)?;
    let usual = if batch.is_for_yaml_file() { Format::Yaml } else { Format::Json };
    let (output, layout) = match args.format.unwrap_or(usual) {
        Format::Json => (Output::json(), Layout::Json),
        Format::Yaml => (Output::yaml(), Layout::Yaml),
    };
    let version = match args.openapi_version {
        Version::V3_1 => OpenApiVersion::V3_1,
        Version::V3_0 => OpenApiVersion::V3_0,
        Version::V3_2 => OpenApiVersion::V3_2,
    };
    let options =
        OpenApiOptions::default().version(version).inferred_schemas(!args.no_inferred_schemas).editable(args.editable);
    let output = batch.indented(output, args.pretty)?;
    batch.run(&project, &Convert { project: &project, options, output, layout, denies_warnings: args.deny_warnings })
}

struct Convert<'p> {
    project: &'p Project<'p>,
    options: OpenApiOptions,
    output: Output,
    layout: Layout,
    denies_warnings: bool,
}

impl Task for Convert<'_> {
    fn layout(&self) -> Layout {
        self.layout
    }

    fn work(&self, source: &Source, workspace: &mut Workspace, reply: &mut Reply<'_, '_>) -> Result<(), Failure> {
        let blueprint = workspace.read_text(source, self.project)?;
        ensure_memory(Job::OpenApi, &blueprint.document)?;
        reply.write_for(&blueprint, &mut |out, outcome| {
            let diagnostics = blueprint.document.convert_to_openapi(out, &self.output, &self.options)?;
            diagnostics.iter().for_each(|found| outcome.tell(found));
            if self.denies_warnings && !diagnostics.is_empty() {
                outcome.tally.status = Status::Invalid;
            }
            Ok(())
        });
        Ok(())
    }
}
