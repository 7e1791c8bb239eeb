//! `apib completions`

use clap_complete::Shell;

use crate::cli::System;
use crate::cli::status::Status;
use crate::cli::target::Target;
use crate::project::Failure;

const AFTER_HELP: &str = "\
Examples:
  apib completions bash > ~/.local/share/bash-completion/completions/apib
  apib completions fish > ~/.config/fish/completions/apib.fish";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The shell to write the script for
    shell: Shell,
}

pub fn run(args: &Args, mut command: clap::Command, system: &dyn System) -> Result<Status, Failure> {
    // The generator panics on a write error, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "apib", &mut script);
    Target::open(system, None)?.finish_with(&script).map(|()| Status::Valid)
}
