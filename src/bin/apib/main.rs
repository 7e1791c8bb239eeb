//! The `apib` command line. It uses only the library's public API.

mod appetite;
mod args;
mod atomic;
mod batch;
mod commands;
mod read;
mod status;
mod target;
mod text;

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};

use commands::{check, completions, crafter, drafter, index, lsp, parse, tokens, tree};
use status::Failure;

const AFTER_HELP: &str = "\
Examples:
  apib check api.apib              Show what is wrong with a blueprint
  apib check --fix api.apib        Fix what has one safe fix
  apib parse api.apib              Print its API Elements as JSON
  apib parse docs --out-dir build  Parse every *.apib under docs
  apib openapi api.apib -f yaml    Convert a blueprint to OpenAPI

Exit status: 0, no errors; 1, a blueprint has errors; 2, bad usage, or a file cannot be read or written.
Run `apib help COMMAND` for the options of a command.";

/// Parse, check and convert API Blueprint files
#[derive(Parser)]
#[command(name = "apib", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

// Only the command that is run has its options built, which shortens start-up.
#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Print the API Elements of blueprints, with generated bodies and schemas
    Parse(parse::Args),
    /// Show the errors and warnings of blueprints, and with --fix fix what is safe to fix
    Check(check::Args),
    /// List what blueprints define, where, and where it is used
    Index(index::Args),
    /// Print the tokens of a blueprint as a table, in JSON or as a web page
    Tokens(tokens::Args),
    /// Print the lossless syntax tree of a blueprint
    Tree(tree::Args),
    /// Convert blueprints to OpenAPI 3.1
    Openapi(commands::openapi::Args),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    Lsp(lsp::Args),
    /// Stand in for Drafter: its flags, output and exit status
    Drafter(drafter::Args),
    /// Stand in for Crafter: its flags, output and exit status
    Crafter(crafter::Args),
    /// Print a script that completes apib's commands and options in a shell
    Completions(completions::Args),
}

fn main() -> ExitCode {
    let mut args: Vec<OsString> = std::env::args_os().collect();
    let is_peer = |name: &&OsStr| *name == "drafter" || *name == "crafter";
    if let Some(peer) = args.first().and_then(|program| Path::new(program).file_stem()).filter(is_peer) {
        let words = ["apib".into(), peer.to_owned()];
        args.splice(..1, words);
    }
    // The peers answer bad usage with status 1.
    let usage_status = if args.get(1).map(OsString::as_os_str).filter(is_peer).is_some() { 1 } else { 2 };
    let command = match Cli::try_parse_from(&args) {
        Ok(cli) => cli.command,
        Err(error) if error.kind() == ErrorKind::InvalidSubcommand && Path::new(&args[1]).is_file() => {
            let file = args[1].display();
            let advice = format!("a command must come first, as in `apib check {file}` or `apib parse {file}`");
            return Failure::new(advice).report().into();
        }
        Err(error) => {
            // A closed pipe is no reason to change the status.
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { usage_status } else { 0 });
        }
    };
    let result = match command {
        Command::Parse(args) => parse::run(args),
        Command::Check(args) => check::run(args),
        Command::Index(args) => index::run(args),
        Command::Tokens(args) => tokens::run(args),
        Command::Tree(args) => tree::run(args),
        Command::Openapi(args) => commands::openapi::run(args),
        Command::Lsp(args) => lsp::run(args),
        Command::Completions(args) => completions::run(&args, Cli::command()),
        Command::Drafter(args) => return drafter::run(args),
        Command::Crafter(args) => return crafter::run(args, Cli::command),
    };
    result.unwrap_or_else(|failure| failure.report()).into()
}
