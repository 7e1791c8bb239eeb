//! The end of the line: gets results in order, writes them, and keeps the score.

use std::collections::HashSet;
use std::hash::BuildHasher;
use std::io::{self, IoSlice};

use super::progress::Progress;
use super::{Ending, Layout, Outcome, Tally, Task};
use crate::cli::System;
use crate::cli::status::Status;
use crate::cli::target::Target;
use crate::project::Failure;
use crate::project::report::sarif::Unfinished;

pub struct Collector<'a> {
    system: &'a dyn System,
    target: Target<'a>,
    /// Goes out with the first bytes.
    opening: String,
    layout: Layout,
    /// Hashes of the items that are written, which need far less memory than the items.
    items: HashSet<u64>,
    unfinished: Vec<Unfinished>,
    /// The first error of the output.
    error: Option<io::Error>,
    tally: Tally,
    progress: Option<Progress<'a>>,
}

impl<'a> Collector<'a> {
    pub fn new(system: &'a dyn System, target: Target<'a>, task: &dyn Task, progress: Option<Progress<'a>>) -> Self {
        Self {
            system,
            target,
            opening: task.opening(),
            layout: task.layout(),
            items: HashSet::new(),
            unfinished: Vec::new(),
            error: None,
            tally: Tally::default(),
            progress,
        }
    }

    pub fn write(&mut self, parts: &mut [IoSlice<'_>]) -> io::Result<()> {
        if let Some(error) = &self.error {
            return Err(error.kind().into());
        }
        if self.target.is_terminal() {
            self.hide_progress();
        }
        self.target.write_parts(&mut [IoSlice::new(std::mem::take(&mut self.opening).as_bytes())])?;
        self.target.write_parts(parts)
    }

    pub fn fail(&mut self, error: io::Error) {
        self.error.get_or_insert(error);
    }

    /// An error is one of the output.
    pub fn add(&mut self, outcome: Outcome) -> io::Result<()> {
        self.tally.add(&outcome.tally);
        if !outcome.messages.is_empty() {
            self.hide_progress();
            self.system.tell(&outcome.messages);
        }
        if let Some(progress) = &mut self.progress {
            progress.update(&self.tally);
        }
        if self.layout != Layout::Items {
            return Ok(());
        }
        self.unfinished.extend(outcome.unfinished);
        let mut parts = Vec::new();
        for item in &outcome.items {
            if self.items.insert(self.items.hasher().hash_one(item)) {
                let comma = if self.items.len() > 1 { "," } else { "" };
                parts.extend([comma, item].map(|part| IoSlice::new(part.as_bytes())));
            }
        }
        self.write(&mut parts)
    }

    fn hide_progress(&mut self) {
        if let Some(progress) = &mut self.progress {
            progress.hide();
        }
    }

    pub fn finish(mut self, task: &dyn Task, is_many: bool) -> Result<Ending, Failure> {
        self.hide_progress();
        if !is_many && self.tally.status == Status::Failed && self.error.is_none() && self.layout != Layout::Items {
            // The only input gave no result, so an earlier output file stays as it is.
            return Ok(Ending { tally: self.tally, is_whole: false });
        }
        let written = match self.error.take() {
            Some(error) => Err(error),
            None => self.write(&mut [IoSlice::new(task.closing(&self.tally, &self.unfinished).as_bytes())]),
        };
        let is_whole = written.is_ok();
        self.target.finish(written)?;
        if self.tally.inputs == 0 {
            self.system.tell("apib: found no blueprint: the list of files is empty, or has only parts\n");
        }
        Ok(Ending { tally: self.tally, is_whole })
    }
}
