//! The end of the line: gets results in order, writes them, and keeps the score.

use std::io::{self, IoSlice};

use super::progress::Progress;
use super::{Layout, Outcome, Task};
use crate::status::{Failure, Status, tell};
use crate::target::Target;

#[derive(Default)]
pub struct Tally {
    pub files: usize,
    pub failed: usize,
    pub errors: usize,
    pub warnings: usize,
}

pub struct Collector<'a> {
    target: Target,
    /// Goes out with the first bytes.
    opening: String,
    drops_comma: bool,
    /// The first error of the output.
    error: Option<io::Error>,
    status: Status,
    tally: Tally,
    progress: Option<Progress<'a>>,
}

impl<'a> Collector<'a> {
    pub fn new(target: Target, task: &dyn Task, progress: Option<Progress<'a>>) -> Self {
        let (opening, drops_comma) = (task.opening(), task.layout() == Layout::Items);
        Self { target, opening, drops_comma, error: None, status: Status::Valid, tally: Tally::default(), progress }
    }

    pub fn write(&mut self, mut parts: &mut [IoSlice<'_>]) -> io::Result<()> {
        if let Some(error) = &self.error {
            return Err(error.kind().into());
        }
        if self.target.is_terminal() {
            self.hide_progress();
        }
        self.target.write_parts(&mut [IoSlice::new(std::mem::take(&mut self.opening).as_bytes())])?;
        if std::mem::take(&mut self.drops_comma) {
            IoSlice::advance_slices(&mut parts, 1);
        }
        self.target.write_parts(parts)
    }

    pub fn fail(&mut self, error: io::Error) {
        self.error.get_or_insert(error);
    }

    pub fn add(&mut self, outcome: &Outcome) {
        self.status = self.status.max(outcome.status);
        self.tally.files += 1;
        self.tally.failed += usize::from(outcome.status == Status::Failed);
        self.tally.errors += outcome.errors;
        self.tally.warnings += outcome.warnings;
        if !outcome.messages.is_empty() {
            self.hide_progress();
            tell(&outcome.messages);
        }
        if let Some(progress) = &mut self.progress {
            progress.update(&self.tally);
        }
    }

    fn hide_progress(&mut self) {
        if let Some(progress) = &mut self.progress {
            progress.hide();
        }
    }

    pub fn finish(mut self, task: &dyn Task, is_many: bool) -> Result<Status, Failure> {
        self.hide_progress();
        if !is_many && self.status == Status::Failed && self.error.is_none() {
            // The only input gave no result, so an earlier output file stays as it is.
            return Ok(Status::Failed);
        }
        self.drops_comma = false;
        let written = match self.error.take() {
            Some(error) => Err(error),
            None => self.write(&mut [IoSlice::new(task.closing(self.status).as_bytes())]),
        };
        let is_whole = written.is_ok();
        self.target.finish(written)?;
        match self.progress {
            _ if self.tally.files == 0 => tell("apib: found no blueprint (in a folder, only *.apib files count)\n"),
            Some(progress) if is_whole => progress.summarize(&self.tally),
            _ => {}
        }
        Ok(self.status)
    }
}
