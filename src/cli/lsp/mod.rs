//! `apib lsp`
//!
//! The server keeps the open buffers, which file reads which, and the last diagnostics. It keeps no parsed document:
//! each answer comes from a new parse, so none can be out of date.

mod blueprints;
mod client;
mod diagnostics;
mod features;
mod file;
mod message;
mod reading;
mod server;
mod session;
mod settings;
mod text;
mod transport;
mod workspace;

use crate::Options;

use super::args::{LanguageArgs, RuleArgs};
use super::status::Status;
use super::{Standard, System};
use crate::project::{Disk, Failure};
use workspace::Workspace;

const AFTER_HELP: &str = "\
An editor starts this command. Its diagnostics are those of `apib check`, and without --root the workspace folder is
the root for imports. Exit status: 0 after a shutdown request; 1 without one; 2, bad usage.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// Has no effect; some editors pass it
    #[arg(long)]
    stdio: bool,

    #[command(flatten)]
    rules: RuleArgs,

    /// Make it an error for the API to have no name
    #[arg(long)]
    require_name: bool,

    #[command(flatten)]
    language: LanguageArgs,
}

// Kept out of `main`, whose pages every command loads.
#[inline(never)]
pub fn run(args: Args, system: &dyn System) -> Result<Status, Failure> {
    let project = args.language.project(system, Options::default().require_name(args.require_name))?;
    let workspace = Workspace::new(project.rules(args.rules.options()?).reading(&Disk));
    if system.is_terminal(Standard::Input) {
        system.tell("apib: waiting for an editor's messages on standard input; Ctrl-C stops\n");
    }
    server::serve(workspace)
}
