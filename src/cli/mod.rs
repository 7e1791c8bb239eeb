//! The `apib` command line, for the binary and for the npm package. It is no part of the library's API.

#![allow(missing_docs)]

mod args;
mod batch;
mod commands;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(feature = "cli")]
mod native;
mod status;
mod system;
mod target;

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser, Subcommand};

#[cfg(feature = "cli")]
pub use native::Native;
pub use system::{NewFile, Standard, System};

use crate::project::Failure;
use commands::{bundle, check, crafter, drafter, index, openapi, parse, tokens, tree};
use status::{Status, line_of};
use target::Target;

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
    Openapi(openapi::Args),
    /// Print a blueprint of many files as one, or join several
    Bundle(bundle::Args),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    #[cfg(feature = "cli")]
    Lsp(lsp::Args),
    /// Stand in for Drafter: its flags, output and exit status
    Drafter(drafter::Args),
    /// Stand in for Crafter: its flags, output and exit status
    Crafter(crafter::Args),
    /// Print a script that completes apib's commands and options in a shell
    #[cfg(feature = "cli")]
    Completions(commands::completions::Args),
}

/// Runs a command line, whose first word is the program. Returns the exit status.
pub fn run(mut args: Vec<OsString>, system: &dyn System) -> u8 {
    let is_peer = |name: &&OsStr| *name == "drafter" || *name == "crafter";
    if let Some(peer) = args.first().and_then(|program| Path::new(program).file_stem()).filter(is_peer) {
        let words = ["apib".into(), peer.to_owned()];
        args.splice(..1, words);
    }
    // The peers answer bad usage with status 1.
    let usage_status = if args.get(1).map(OsString::as_os_str).filter(is_peer).is_some() { 1 } else { 2 };
    let result = match Cli::try_parse_from(&args).map(|cli| cli.command) {
        Ok(Command::Parse(args)) => parse::run(args, system),
        Ok(Command::Check(args)) => check::run(args, system),
        Ok(Command::Index(args)) => index::run(args, system),
        Ok(Command::Tokens(args)) => tokens::run(args, system),
        Ok(Command::Tree(args)) => tree::run(args, system),
        Ok(Command::Openapi(args)) => openapi::run(args, system),
        Ok(Command::Bundle(args)) => bundle::run(args, system),
        #[cfg(feature = "cli")]
        Ok(Command::Lsp(args)) => lsp::run(args, system),
        #[cfg(feature = "cli")]
        Ok(Command::Completions(args)) => commands::completions::run(&args, Cli::command(), system),
        Ok(Command::Drafter(args)) => return drafter::run(args, system),
        Ok(Command::Crafter(args)) => return crafter::run(args, Cli::command, system),
        Err(error) => match advice(&error, &args, system) {
            Some(advice) => Err(Failure::new(advice)),
            None => return show(&error, usage_status, system),
        },
    };
    let status = result.unwrap_or_else(|failure| {
        system.tell(&line_of(&failure));
        Status::Failed
    });
    status as u8
}

/// What to do about a first word that is no command.
fn advice(error: &clap::Error, args: &[OsString], system: &dyn System) -> Option<String> {
    let word = args.get(1).filter(|_| error.kind() == ErrorKind::InvalidSubcommand)?;
    let shown = word.display();
    if word == "lsp" || word == "completions" {
        return Some(format!("the command '{shown}' needs the native apib, which cargo or pip can install"));
    }
    let is_file = system.files().is_file(Path::new(word));
    is_file.then(|| format!("a command must come first, as in `apib check {shown}` or `apib parse {shown}`"))
}

/// Prints help, the version, or what is wrong with the arguments.
fn show(error: &clap::Error, usage_status: u8, system: &dyn System) -> u8 {
    let stream = if error.use_stderr() { Standard::Error } else { Standard::Output };
    let text = if system.has_colour(stream) { error.render().ansi().to_string() } else { error.render().to_string() };
    if stream == Standard::Error {
        system.tell(&text);
        return usage_status;
    }
    // A closed pipe is no reason to change the status.
    let _ = Target::open(system, None).and_then(|target| target.finish_with(text.as_bytes()));
    0
}
