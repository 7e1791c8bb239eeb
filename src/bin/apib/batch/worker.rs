//! The loop that each thread runs.

use std::io::{self, ErrorKind, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::inputs::{Input, Inputs};
use super::order::{Order, Turn, lock};
use super::out_dir::OutDir;
use super::{Layout, Outcome, Task};
use crate::atomic::{AtomicFile, Replaced};
use crate::read::{Opened, Settings, Source, Workspace};
use crate::status::Failure;
use crate::text::json_string;

/// Hands out the inputs, numbered.
pub struct Queue<'a> {
    inputs: std::iter::Enumerate<Inputs<'a>>,
    out_dir: Option<OutDir>,
}

struct Job {
    number: usize,
    input: Input,
    /// The result's own file, under `--out-dir`.
    file: Option<PathBuf>,
}

impl<'a> Queue<'a> {
    pub fn new(inputs: Inputs<'a>, out_dir: Option<OutDir>) -> Self {
        Self { inputs: inputs.enumerate(), out_dir }
    }

    fn next(&mut self) -> Option<Job> {
        let (number, mut input) = self.inputs.next()?;
        let mut file = None;
        if let (Some(out_dir), Some(path), None) = (&mut self.out_dir, input.source.path(), &input.failure) {
            match out_dir.claim(path) {
                Ok(path) => file = Some(path),
                Err(failure) => input.failure = Some(failure),
            }
        }
        Some(Job { number, input, file })
    }
}

pub struct Shared<'a> {
    pub settings: &'a Settings,
    pub task: &'a dyn Task,
    pub is_json_lines: bool,
    /// The file that `-o` is going to replace.
    pub replaced: Option<Replaced>,
    pub inputs: Mutex<Queue<'a>>,
    pub order: Order<'a>,
}

impl Shared<'_> {
    pub fn work(&self) {
        let mut workspace = Workspace::default();
        while let Some(mut job) = self.next_job() {
            let (mut turn, mut outcome) = (self.order.turn(job.number), Outcome::default());
            // A fault in the parser must not take the other inputs with it, nor leave their threads waiting.
            let answer =
                catch_unwind(AssertUnwindSafe(|| self.answer(&mut job, &mut workspace, &mut turn, &mut outcome)));
            let written = answer.unwrap_or_else(|_| {
                let name = job.input.source.name();
                let failure = Failure::new(format!("an internal error stopped the work on {name}; please report it"));
                turn.end_line().and_then(|()| self.refuse(&job.input.source, &failure, &mut turn, &mut outcome))
            });
            if let Err(error) = written {
                self.order.stop(Some(error));
            }
            turn.finish(outcome);
        }
    }

    fn next_job(&self) -> Option<Job> {
        let mut inputs = lock(&self.inputs);
        if self.order.has_stopped() { None } else { inputs.next() }
    }

    /// An error is one of the shared output, and ends the run.
    fn answer(
        &self,
        job: &mut Job,
        workspace: &mut Workspace,
        out: &mut Turn,
        outcome: &mut Outcome,
    ) -> io::Result<()> {
        let source = &job.input.source;
        let admitted = job.input.failure.take().map_or_else(|| self.task.admit(source), Err);
        let opened = admitted.and_then(|()| match self.task.streaming() {
            Some(_) => workspace.open(source, self.settings),
            None => workspace.read(source, self.settings).map(Opened::Whole),
        });
        let blueprint = match opened {
            Ok(blueprint) => blueprint,
            Err(failure) => {
                self.spare(source.path().into_iter())?;
                return self.refuse(source, &failure, out, outcome);
            }
        };
        self.spare(blueprint.files())?;
        if let Some(path) = &job.file {
            if let Err(error) = self.write_file(path, &blueprint, outcome) {
                outcome.fail(source, &Failure::writing(path, &error));
                if matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded) {
                    self.order.stop(None);
                }
            }
            Ok(())
        } else if self.is_json_lines {
            write!(out, "{{\"file\":{},\"result\":", json_string(&source.name()))?;
            self.write_result(&blueprint, out, outcome)?;
            out.write_all(b"}\n")
        } else {
            self.write_document(&blueprint, out, outcome)
        }
    }

    fn spare<'a>(&self, inputs: impl Iterator<Item = &'a Path>) -> io::Result<()> {
        self.replaced.as_ref().map_or(Ok(()), |replaced| replaced.spare(inputs))
    }

    fn refuse(&self, source: &Source, failure: &Failure, out: &mut Turn, outcome: &mut Outcome) -> io::Result<()> {
        outcome.fail(source, failure);
        if self.is_json_lines {
            writeln!(out, "{{\"file\":{},\"error\":{}}}", json_string(&source.name()), json_string(failure.message()))?;
        }
        Ok(())
    }

    fn write_result(&self, opened: &Opened<'_>, out: &mut dyn Write, outcome: &mut Outcome) -> io::Result<()> {
        match opened {
            Opened::Whole(blueprint) => {
                if !self.task.judges() {
                    outcome.count(blueprint.document.diagnostics());
                }
                self.task.write(blueprint, out, outcome)
            }
            Opened::InParts(source, stream) => {
                self.task.streaming().map_or(Ok(()), |task| task.write_stream(source, stream, out, outcome))
            }
        }
    }

    fn write_document(&self, blueprint: &Opened<'_>, out: &mut dyn Write, outcome: &mut Outcome) -> io::Result<()> {
        self.write_result(blueprint, out, outcome)?;
        if self.task.layout() == Layout::Json { out.write_all(b"\n") } else { Ok(()) }
    }

    fn write_file(&self, path: &Path, blueprint: &Opened<'_>, outcome: &mut Outcome) -> io::Result<()> {
        let mut file = AtomicFile::create(path).or_else(|error| match path.parent() {
            Some(folder) if error.kind() == ErrorKind::NotFound => {
                std::fs::create_dir_all(folder).and_then(|()| AtomicFile::create(path))
            }
            _ => Err(error),
        })?;
        file.replaced().map_or(Ok(()), |replaced| replaced.spare(blueprint.files()))?;
        self.write_document(blueprint, &mut file.file, outcome)?;
        file.commit()
    }
}
