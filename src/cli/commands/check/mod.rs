//! `apib check`

mod save;
mod summary;
mod task;

use std::path::PathBuf;
use std::sync::Mutex;

use clap::ValueEnum;

use crate::Options;
use crate::cli::args::{InputArgs, LanguageArgs, OutputArgs, RuleArgs};
use crate::cli::batch::{Batch, Ending, Layout, Task};
use crate::cli::status::Status;
use crate::cli::target::Target;
use crate::cli::{Standard, System};
use crate::project::baseline::Baseline;
use crate::project::check::Checker;
use crate::project::inputs::is_stdin;
use crate::project::survey::Survey;
use crate::project::text::{Printable, counted, path_name};
use crate::project::{Failure, Project, lock};
use task::{Check, Fixing, Use};

const AFTER_HELP: &str = "\
A file that another imports or includes is checked and fixed as a part of that. After --fix, what is still wrong
is shown. A last line on standard error sums up.
The nearest apib.toml can allow and deny rules too, and <!-- apib-allow RULE --> silences one for the next line.
Exit status: 0, no errors; 1, a blueprint has errors; 2, bad usage, or a file cannot be read or written.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// How to show what is found
    #[arg(short, long, value_enum, default_value_t)]
    format: Format,

    /// Exit with status 1 for warnings too
    #[arg(long)]
    deny_warnings: bool,

    #[command(flatten)]
    rules: RuleArgs,

    /// Apply the safe fixes in place, also in the files that a blueprint imports and includes
    #[arg(long)]
    fix: bool,

    /// With --fix: change no file, and only print the change as a unified diff
    #[arg(long, requires = "fix", conflicts_with = "format")]
    diff: bool,

    /// Print how often each rule is broken, instead of each place; beside json and sarif, on standard error
    #[arg(long, conflicts_with = "diff")]
    statistics: bool,

    /// Leave out the diagnostics that this file records; wins over apib.toml
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// Record today's diagnostics in this file, instead of showing them
    #[arg(long, value_name = "FILE", conflicts_with_all = ["diff", "baseline"])]
    write_baseline: Option<PathBuf>,

    /// Make it an error for the API to have no name
    #[arg(long)]
    require_name: bool,

    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    language: LanguageArgs,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// With the lines of the blueprint, and help
    #[default]
    Human,
    /// One line each: file:line:column: severity: text [rule]
    Short,
    /// An array for one file, JSON Lines for several
    Json,
    /// One SARIF 2.1.0 log, for code scanning services
    Sarif,
}

pub fn run(mut args: Args, system: &dyn System) -> Result<Status, Failure> {
    let replaces_files = args.fix && !args.diff;
    let InputArgs { inputs, files_from, jobs, entries } = &mut args.inputs;
    if replaces_files {
        if (inputs.is_empty() && files_from.is_none()) || inputs.iter().any(|path| is_stdin(path)) {
            return Err(Failure::new("--fix cannot replace standard input; name a file, or add --diff"));
        }
        // Each trial of a fix takes the memory of another parse.
        jobs.get_or_insert(1);
    }
    let waits_for_list = *entries || args.fix || args.write_baseline.is_some();
    let project = args.language.project(system, Options::default().require_name(args.require_name))?;
    let project = args.baseline.iter().fold(project.rules(args.rules.options()?), Project::baseline);
    if let Some(path) = &args.baseline {
        Baseline::read(&project, path)?;
    }
    let mut batch = Batch::new(system, args.inputs, OutputArgs::file(args.output))?;
    // A list in a pipe is answered path by path, since its writer may be waiting for each answer.
    let is_surveyed =
        waits_for_list || (batch.plan.is_repeatable(project.files) && batch.plan.may_have_parts(&project));
    let survey = if is_surveyed { batch.survey(&project)? } else { Survey::empty() };
    let is_text = matches!(args.format, Format::Human | Format::Short);
    let check = Check {
        system,
        project: &project,
        survey: &survey,
        checker: Checker::new(&project, &survey, args.write_baseline.is_none()),
        usage: match &args.write_baseline {
            Some(path) => Use::Record(Mutex::new(Baseline::replacing(&project, path)?)),
            None if args.diff || (args.statistics && is_text) => Use::Count,
            None => Use::Show(args.format),
        },
        fixing: match args.fix {
            false => Fixing::No,
            true if args.diff => Fixing::Diff(Mutex::new(project.fix_together(&survey))),
            true => Fixing::replace(system, &project, &survey),
        },
        has_statistics: args.statistics,
        denies_warnings: args.deny_warnings,
        is_on_terminal: batch.is_on_terminal(),
        has_colour: batch.is_on_terminal() && system.has_colour(Standard::Output),
        is_indented: batch.is_on_terminal() && (args.format == Format::Sarif || !batch.is_joined()),
    };
    let Ending { mut tally, is_whole } = batch.run_some(&project, &check, &|_| true)?;
    if !is_whole {
        return Ok(tally.status);
    }
    if check.layout() != Layout::Text {
        system.tell(&summary::statistics(&tally));
    }
    if let (Use::Record(baseline), Some(path)) = (&check.usage, &args.write_baseline) {
        let name = Printable(path_name(path));
        if tally.status == Status::Failed {
            return Err(Failure::new(format!("{name} is not written, since not every file was checked")));
        }
        Target::open(system, Some(path))?.finish_with(lock(baseline).to_json().as_bytes())?;
        system.tell(&format!("{name}: recorded {}\n", counted(tally.errors + tally.warnings, "diagnostic")));
        tally.status = Status::Valid;
    }
    system.tell(&summary::last_line(&tally, replaces_files));
    Ok(tally.status)
}
