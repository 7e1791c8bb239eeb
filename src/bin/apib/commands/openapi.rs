//! `apib openapi`

use std::io::{self, Write};

use apib::{Diagnostic, Document, OpenApiOptions, OpenApiVersion, Options, Output};
use clap::ValueEnum;

use crate::appetite::Appetite;
use crate::args::{InputArgs, LanguageArgs, OutputArgs};
use crate::batch::{Batch, Layout, Outcome, Task};
use crate::read::Blueprint;
use crate::status::{Failure, Status};

const AFTER_HELP: &str = r#"One file gives one document. Several files, a folder or --files-from give a line of JSON for each file, in order:
{"file": ..., "result": ...}, or {"file": ..., "error": ...} for one that cannot be read.

What OpenAPI cannot hold is kept under a key that starts with x-apib-, with a warning on standard error. The errors
of a blueprint go there too, as does each warning that may change the contract. `apib check` shows the others."#;

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The form of the result
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,

    /// Indent JSON, as is done on a terminal
    #[arg(long)]
    pretty: bool,

    /// The version of OpenAPI to write
    #[arg(long, value_enum, default_value_t, value_name = "VERSION")]
    openapi_version: Version,

    /// Give no schema to a JSON or form body that has no Attributes or Schema
    #[arg(long)]
    no_inferred_schemas: bool,

    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// OpenAPI as JSON
    #[default]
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
}

pub fn run(args: Args) -> Result<Status, Failure> {
    // The converter makes its own schemas from the named types.
    let settings = args.language.settings(Options::default().schemas(false))?.with_appetite(Appetite::OPENAPI);
    let (output, layout) = match args.format {
        Format::Json => (Output::json(), Layout::Json),
        Format::Yaml => (Output::yaml(), Layout::Yaml),
    };
    let version = match args.openapi_version {
        Version::V3_1 => OpenApiVersion::V3_1,
        Version::V3_0 => OpenApiVersion::V3_0,
    };
    let options = OpenApiOptions::default().version(version).inferred_schemas(!args.no_inferred_schemas);
    let batch = Batch::new(args.inputs, args.outputs)?;
    let output = batch.indented(output, args.pretty)?;
    batch.run(&settings, &Convert { options, output, layout })
}

struct Convert {
    options: OpenApiOptions,
    output: Output,
    layout: Layout,
}

impl Task for Convert {
    fn layout(&self) -> Layout {
        self.layout
    }

    fn write(&self, blueprint: &Blueprint<'_>, out: &mut dyn Write, outcome: &mut Outcome) -> io::Result<()> {
        convert(&blueprint.document, &self.options, &self.output, out, &mut |found| outcome.tell(found))
    }
}

/// Writes the result, and tells of each problem that bears on it.
pub fn convert(
    document: &Document<'_>,
    options: &OpenApiOptions,
    output: &Output,
    out: &mut dyn Write,
    tell: &mut dyn FnMut(&Diagnostic<'_>),
) -> io::Result<()> {
    document.diagnostics().filter(|found| found.rule().may_change_contract()).for_each(|found| tell(&found));
    document.write_openapi_with(out, output, options)?.iter().for_each(tell);
    Ok(())
}
