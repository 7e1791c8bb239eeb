//! `apib completions`

use std::io::Write;

use clap_complete::Shell;

use crate::status::{Failure, Status};
use crate::target::Target;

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

pub fn run(args: &Args, mut command: clap::Command) -> Result<Status, Failure> {
    // The generator panics on a write error, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "apib", &mut script);
    let mut target = Target::open(None)?;
    let written = target.write_all(&script);
    target.finish(written).map(|()| Status::Valid)
}
