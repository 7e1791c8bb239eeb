//! Runs a command over its inputs, be they one or a million.
//!
//! A command is a [`Task`]: it writes the result of one input. Everything else is here: framing the results, keeping
//! them in order, and the exit status.

mod collector;
mod list;
mod order;
mod out_dir;
mod plan;
mod progress;
mod reply;
mod tally;
mod worker;

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Mutex;

pub use reply::Reply;
pub use tally::Tally;

use super::args::{InputArgs, OutputArgs};
use super::status::{Status, line_of};
use super::target::{Replaced, Target};
use super::{Standard, System};
use crate::project::report::sarif::Unfinished;
use crate::project::survey::Survey;
use crate::project::text::Printable;
use crate::project::{Failure, Project, Source, Workspace};
use crate::{Diagnostic, Output};
use collector::Collector;
use order::Order;
use out_dir::OutDir;
use plan::{Plan, Sources};
use progress::Progress;
use worker::{Queue, Shared};

/// More threads than this only cost memory.
const MAX_JOBS: usize = 512;

/// As much as the main thread has.
const STACK_BYTES: usize = 8 << 20;

pub trait Task: Sync {
    fn layout(&self) -> Layout;

    /// Reads one input and gives its result to `reply`, unless it fails.
    fn work(&self, source: &Source, workspace: &mut Workspace, reply: &mut Reply<'_, '_>) -> Result<(), Failure>;

    /// What comes before the first result.
    fn opening(&self) -> String {
        String::new()
    }

    /// What comes after the last result. With [`Layout::Items`], it is told of the inputs that failed.
    fn closing(&self, _: &Tally, _: &[Unfinished]) -> String {
        String::new()
    }
}

/// What a task writes, and so how several results are joined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// One JSON value with no line end. Several become JSON Lines.
    Json,
    /// A YAML document. Several need `--out-dir`.
    Yaml,
    /// Text that needs nothing between one result and the next.
    Text,
    /// Items of one JSON array, given to [`Outcome::add_item`]. One that an earlier input has given is left out.
    Items,
}

/// What became of one input.
#[derive(Default)]
pub struct Outcome {
    pub tally: Tally,
    /// Lines for standard error. They come out in input order too.
    pub messages: String,
    items: Vec<String>,
    /// The input, if it has failed.
    unfinished: Option<Unfinished>,
}

impl Outcome {
    /// Shows a diagnostic on standard error.
    pub fn tell(&mut self, diagnostic: &Diagnostic<'_>) {
        self.messages += &format!("{}\n", Printable(diagnostic));
    }

    pub fn add_item(&mut self, item: String) {
        self.items.push(item);
    }

    pub fn fail(&mut self, source: &Source, failure: &Failure) {
        let path = source.path().map(PathBuf::from);
        self.unfinished = Some(Unfinished { path, reason: failure.message().to_owned() });
        self.tally.status = Status::Failed;
        self.messages += &line_of(failure);
    }
}

pub struct Batch<'s> {
    system: &'s dyn System,
    pub plan: Plan,
    jobs: Option<usize>,
    only_entries: bool,
    target: Target<'s>,
    out_dir: Option<PathBuf>,
}

/// How a run has ended.
pub struct Ending {
    pub tally: Tally,
    /// Whether all was written. A reader of the output may have gone away.
    pub is_whole: bool,
}

impl<'s> Batch<'s> {
    pub fn new(system: &'s dyn System, inputs: InputArgs, outputs: OutputArgs) -> Result<Self, Failure> {
        let plan = Plan::new(system.files(), inputs.inputs, inputs.files_from)?;
        let target = Target::open(system, outputs.output.as_deref())?;
        Ok(Self { system, plan, jobs: inputs.jobs, only_entries: inputs.entries, target, out_dir: outputs.out_dir })
    }

    /// Whether the results are for a person to read.
    pub fn is_on_terminal(&self) -> bool {
        self.out_dir.is_none() && self.target.is_terminal()
    }

    /// Whether several results share one stream.
    pub fn is_joined(&self) -> bool {
        self.plan.is_many() && self.out_dir.is_none()
    }

    /// Whether one result goes to a file that is named as YAML.
    pub fn is_for_yaml_file(&self) -> bool {
        let extension = self.target.name().extension().unwrap_or_default();
        !self.is_joined() && (extension.eq_ignore_ascii_case("yaml") || extension.eq_ignore_ascii_case("yml"))
    }

    /// Indents JSON where that is asked for, and on a terminal. JSON Lines are never indented.
    pub fn indented(&self, output: Output, is_asked: bool) -> Result<Output, Failure> {
        if is_asked && self.is_joined() {
            return Err(Failure::new("several inputs give JSON Lines, which --pretty cannot indent; add --out-dir"));
        }
        Ok(output.pretty(is_asked || (self.is_on_terminal() && !self.is_joined())))
    }

    /// Tells entries from parts, none of which the output may replace.
    pub fn survey(&mut self, project: &Project<'_>) -> Result<Survey, Failure> {
        let survey = self.plan.survey(project)?;
        self.target.spare(project.files, survey.paths())?;
        Ok(survey)
    }

    /// For a command that writes each blueprint's result. On a terminal, a run over many ends with a summary.
    pub fn run(mut self, project: &Project<'_>, task: &dyn Task) -> Result<Status, Failure> {
        let (system, is_many, start) = (self.system, self.plan.is_many(), self.system.now());
        let survey = if self.only_entries { self.survey(project)? } else { Survey::empty() };
        let Ending { tally, is_whole } = self.run_some(project, task, &|source| !survey.is_part(project, source))?;
        if is_many && is_whole && tally.inputs > 0 && system.is_terminal(Standard::Error) {
            let seconds = (system.now() - start).as_secs_f64();
            system.tell(&format!("{} in {seconds:.2} s: {}\n", tally.files(), tally.findings()));
        }
        Ok(tally.status)
    }

    pub fn run_some(
        self,
        project: &Project<'_>,
        task: &dyn Task,
        is_wanted: &(dyn Fn(&Source) -> bool + Sync),
    ) -> Result<Ending, Failure> {
        let (layout, is_many, is_joined) = (task.layout(), self.plan.is_many(), self.is_joined());
        let Self { system, plan, target, .. } = self;
        if layout == Layout::Yaml && is_joined {
            return Err(Failure::new("several inputs give JSON Lines; for --format yaml, add --out-dir"));
        }
        if plan.reads_stdin() && system.is_terminal(Standard::Input) {
            system.tell("apib: reading standard input; name a file instead, or end the text with Ctrl-D\n");
        }
        let out_dir = self.out_dir.map(|folder| OutDir::new(system, folder, layout, &plan)).transpose()?;
        target.spare(project.files, plan.list().as_slice())?;
        let jobs = match self.jobs {
            _ if !is_many => 1,
            Some(jobs @ 1..) => jobs.min(MAX_JOBS),
            _ => std::thread::available_parallelism().map_or(1, NonZero::get),
        };
        let sources = || plan.sources(project).map(|all| -> Sources<'_> { Box::new(all.filter(is_wanted)) });
        let count = || plan.is_repeatable(project.files).then(|| sources().ok()).flatten().map(Iterator::count);
        let progress = (is_many && system.is_terminal(Standard::Error)).then(|| Progress::new(system, &count));
        let replaced: Replaced = target.replaced();
        let queue = Mutex::new(Queue { sources: sources()?.enumerate(), out_dir });
        let order = Order::new(Collector::new(system, target, task, progress), jobs);
        let shared =
            Shared { system, task, is_json_lines: layout == Layout::Json && is_joined, replaced, queue, order };
        match jobs {
            1 => shared.work(),
            _ => std::thread::scope(|scope| {
                for _ in 1..jobs {
                    // Where no thread can be started, this one does all the work.
                    let _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || shared.work());
                }
                shared.work();
            }),
        }
        shared.order.into_collector().finish(task, is_many)
    }
}
