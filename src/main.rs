//! The `apib` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    apib::cli::run(std::env::args_os().collect(), &apib::cli::Native).into()
}
