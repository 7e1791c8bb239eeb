//! `apib openapi`

use std::io::{self, Write};

use apib::{Options, Output, Severity};
use clap::ValueEnum;

use crate::args::{InputArgs, LanguageArgs, OutputArgs};
use crate::batch::{Batch, Layout, Outcome, Task};
use crate::read::Blueprint;
use crate::status::{Failure, Status};

const AFTER_HELP: &str = r#"One file gives one document. Several files, a folder or --files-from give a line of JSON for each file, in order:
{"file": ..., "result": ...}, or {"file": ..., "error": ...} for one that cannot be read.

What OpenAPI cannot hold is kept under a key that starts with x-apib-, with a warning on standard error. The errors
of a blueprint go there too, as does text that the parser ignores. `apib check` shows its other warnings."#;

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The form of the result
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,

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

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// OpenAPI 3.1 as JSON
    #[default]
    Json,
    /// The same as YAML
    Yaml,
}

pub fn run(args: Args) -> Result<Status, Failure> {
    // The converter makes its own schemas from the named types.
    let settings = args.language.settings(Options::default().schemas(false))?;
    let (output, layout) = match args.format {
        Format::Json => (Output::json(), Layout::Json),
        Format::Yaml => (Output::yaml(), Layout::Yaml),
    };
    let batch = Batch::new(args.inputs, args.outputs)?;
    let output = batch.indented(output, args.pretty)?;
    batch.run(&settings, &Convert { output, layout })
}

struct Convert {
    output: Output,
    layout: Layout,
}

impl Task for Convert {
    fn layout(&self) -> Layout {
        self.layout
    }

    fn write(&self, blueprint: &Blueprint<'_>, out: &mut dyn Write, outcome: &mut Outcome) -> io::Result<()> {
        let document = &blueprint.document;
        let shown = document.diagnostics().filter(|found| found.severity() == Severity::Error || is_loss(found.rule()));
        shown.for_each(|found| outcome.tell(&found));
        document.write_openapi(out, &self.output)?.iter().for_each(|warning| outcome.tell(warning));
        Ok(())
    }
}

/// Whether a warning of the parser means that something written is missing from the result.
fn is_loss(rule: apib::Rule) -> bool {
    use apib::Rule::{AssetTooLarge, IgnoredContent, UnrecognizedBlock};
    matches!(rule, AssetTooLarge | IgnoredContent | UnrecognizedBlock)
}
