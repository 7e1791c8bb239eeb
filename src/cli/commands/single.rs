//! What the commands that show one file share.

use std::path::PathBuf;

use crate::Output;

use crate::cli::System;
use crate::cli::args::{InputArgs, OutputArgs};
use crate::cli::batch::Batch;
use crate::project::{Failure, FileKind};

#[derive(clap::Args)]
pub struct SingleArgs {
    /// The blueprint [default: standard input, also named -]
    #[arg(value_name = "FILE")]
    input: Option<PathBuf>,

    /// Indent JSON, as is done on a terminal
    #[arg(long)]
    pretty: bool,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl SingleArgs {
    /// A batch of the one input, and how to write JSON to its output.
    pub fn batch(self, system: &dyn System) -> Result<(Batch<'_>, Output), Failure> {
        let is_folder = |path: &PathBuf| system.files().target_kind(path) == Some(FileKind::Folder);
        if let Some(folder) = self.input.as_ref().filter(|path| path.as_os_str() != "-" && is_folder(path)) {
            return Err(Failure::new(format!("{} is a folder, and this command reads one file", folder.display())));
        }
        let inputs = InputArgs { inputs: self.input.into_iter().collect(), ..InputArgs::default() };
        let batch = Batch::new(system, inputs, OutputArgs::file(self.output))?;
        let output = batch.indented(Output::json(), self.pretty)?;
        Ok((batch, output))
    }
}
