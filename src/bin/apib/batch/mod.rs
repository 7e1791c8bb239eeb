//! Runs a command over its inputs, be they one or a million.
//!
//! A command is a [`Task`]: it writes the result of one blueprint. Everything else is here: finding and reading the
//! inputs, framing the results, keeping them in order, and the exit status.

mod collector;
mod inputs;
mod list;
mod order;
mod out_dir;
mod progress;
mod walk;
mod worker;

pub use list::path_from_bytes;
pub use walk::Walk;

use std::io::{self, IsTerminal, Write};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Mutex;

use apib::{Diagnostic, Output, Severity, Stream};

use crate::args::{InputArgs, OutputArgs};
use crate::read::{Blueprint, Settings, Source};
use crate::status::{Failure, Status, tell};
use crate::target::Target;
use collector::Collector;
use inputs::Plan;
use order::Order;
use out_dir::OutDir;
use progress::Progress;
use worker::Shared;

/// More threads than this only cost memory.
const MAX_JOBS: usize = 512;

/// As much as the main thread has.
const STACK_BYTES: usize = 8 << 20;

pub trait Task: Sync {
    fn layout(&self) -> Layout;

    /// Whether the work on an input can start.
    fn admit(&self, _: &Source) -> Result<(), Failure> {
        Ok(())
    }

    /// Whether [`write`](Self::write) judges a blueprint. Otherwise the parser's diagnostics do.
    fn judges(&self) -> bool {
        false
    }

    /// Writes the result of one blueprint.
    fn write(&self, blueprint: &Blueprint<'_>, out: &mut dyn Write, outcome: &mut Outcome) -> io::Result<()>;

    /// The same task for a blueprint in parts, if it can do without the whole.
    fn streaming(&self) -> Option<&dyn StreamingTask> {
        None
    }

    /// What comes before the first result.
    fn opening(&self) -> String {
        String::new()
    }

    /// What comes after the last result. With [`Layout::Items`], it is told of the inputs that failed.
    fn closing(&self, _: &[Unfinished]) -> String {
        String::new()
    }
}

pub trait StreamingTask {
    /// Writes the result of one blueprint, and judges it.
    fn write_stream(
        &self,
        source: &Source,
        stream: &Stream<'_, '_>,
        out: &mut dyn Write,
        outcome: &mut Outcome,
    ) -> io::Result<()>;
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
    pub status: Status,
    errors: usize,
    warnings: usize,
    /// Lines for standard error. They come out in input order too.
    messages: String,
    items: Vec<String>,
    /// The input, if it has failed.
    unfinished: Option<Unfinished>,
}

/// An input that could not be read, or whose result could not be written.
pub struct Unfinished {
    /// `None` is standard input.
    pub path: Option<PathBuf>,
    pub reason: String,
}

impl Outcome {
    /// Judges the input by these diagnostics.
    pub fn count<'d>(&mut self, diagnostics: impl ExactSizeIterator<Item = Diagnostic<'d>>) {
        let count = diagnostics.len();
        self.errors = diagnostics.filter(|found| found.severity() == Severity::Error).count();
        self.warnings = count - self.errors;
        if self.errors > 0 {
            self.status = self.status.max(Status::Invalid);
        }
    }

    /// Shows a diagnostic on standard error.
    pub fn tell(&mut self, diagnostic: &Diagnostic<'_>) {
        self.messages += &format!("{}\n", crate::text::Printable(diagnostic));
    }

    pub fn add_item(&mut self, item: String) {
        self.items.push(item);
    }

    pub fn fail(&mut self, source: &Source, failure: &Failure) {
        let path = source.path().map(PathBuf::from);
        self.unfinished = Some(Unfinished { path, reason: failure.message().to_owned() });
        self.status = Status::Failed;
        self.messages += &format!("{failure}\n");
    }
}

pub struct Batch {
    plan: Plan,
    jobs: Option<usize>,
    target: Target,
    out_dir: Option<PathBuf>,
}

impl Batch {
    pub fn new(inputs: InputArgs, outputs: OutputArgs) -> Result<Self, Failure> {
        let plan = Plan::new(inputs.inputs, inputs.files_from)?;
        Ok(Self { plan, jobs: inputs.jobs, target: Target::open(outputs.output.as_deref())?, out_dir: outputs.out_dir })
    }

    /// Whether the results are for a person to read.
    pub fn is_on_terminal(&self) -> bool {
        self.out_dir.is_none() && self.target.is_terminal()
    }

    /// Whether several results share one stream.
    pub fn is_joined(&self) -> bool {
        self.plan.is_many() && self.out_dir.is_none()
    }

    /// Indents JSON where that is asked for, and on a terminal. JSON Lines are never indented.
    pub fn indented(&self, output: Output, is_asked: bool) -> Result<Output, Failure> {
        if is_asked && self.is_joined() {
            return Err(Failure::new("several inputs give JSON Lines, which --pretty cannot indent; add --out-dir"));
        }
        Ok(output.pretty(is_asked || (self.is_on_terminal() && !self.is_joined())))
    }

    pub fn run(self, settings: &Settings, task: &dyn Task) -> Result<Status, Failure> {
        let (layout, is_many) = (task.layout(), self.plan.is_many());
        if layout == Layout::Yaml && self.is_joined() {
            return Err(Failure::new("several inputs give JSON Lines; for --format yaml, add --out-dir"));
        }
        if self.plan.reads_stdin() && io::stdin().is_terminal() {
            tell("apib: reading standard input; name a file instead, or end the text with Ctrl-D\n");
        }
        let is_json_lines = layout == Layout::Json && self.is_joined();
        let out_dir = self.out_dir.map(|folder| OutDir::new(folder, layout, &self.plan)).transpose()?;
        let replaced = self.target.replaced();
        if let Some(Err(error)) = replaced.as_ref().map(|replaced| replaced.spare(self.plan.list().into_iter())) {
            return self.target.finish(Err(error)).map(|()| Status::Failed);
        }
        let jobs = match self.jobs {
            _ if !is_many => 1,
            Some(jobs @ 1..) => jobs.min(MAX_JOBS),
            _ => std::thread::available_parallelism().map_or(1, NonZero::get),
        };
        let progress = (is_many && io::stderr().is_terminal()).then(|| Progress::new(&self.plan, settings));
        let inputs = Mutex::new(worker::Queue::new(self.plan.inputs(settings)?, out_dir));
        let order = Order::new(Collector::new(self.target, task, progress), jobs);
        let shared = Shared { settings, task, is_json_lines, replaced, inputs, order };
        // Where no thread can be started, this one does all the work.
        let pool = || rayon::ThreadPoolBuilder::new().num_threads(jobs - 1).stack_size(STACK_BYTES).build().ok();
        match (jobs > 1).then(pool).flatten() {
            Some(pool) => pool.in_place_scope(|scope| {
                scope.spawn_broadcast(|_, _| shared.work());
                shared.work();
            }),
            None => shared.work(),
        }
        shared.order.into_collector().finish(task, is_many)
    }
}
