//! The loop that each thread runs.

use std::iter::Enumerate;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::Mutex;

use super::order::Order;
use super::out_dir::OutDir;
use super::plan::Sources;
use super::{Reply, Task};
use crate::cli::System;
use crate::cli::target::Replaced;
use crate::project::{Failure, Source, Workspace, lock};

/// Hands out the inputs, numbered.
pub struct Queue<'a> {
    pub sources: Enumerate<Sources<'a>>,
    pub out_dir: Option<OutDir<'a>>,
}

impl Queue<'_> {
    /// With the result's own file, under `--out-dir`.
    fn next(&mut self) -> Option<(usize, Source, Option<PathBuf>)> {
        let (number, mut source) = self.sources.next()?;
        let mut file = None;
        if let (Some(out_dir), Some(path), None) = (&mut self.out_dir, source.path(), &source.failure) {
            match out_dir.claim(path) {
                Ok(path) => file = Some(path),
                Err(failure) => source.failure = Some(failure),
            }
        }
        Some((number, source, file))
    }
}

pub struct Shared<'a> {
    pub system: &'a dyn System,
    pub task: &'a dyn Task,
    pub is_json_lines: bool,
    /// The file that `-o` is going to replace.
    pub replaced: Replaced,
    pub queue: Mutex<Queue<'a>>,
    pub order: Order<'a>,
}

impl Shared<'_> {
    pub fn work(&self) {
        let mut workspace = Workspace::default();
        while let Some((number, source, file)) = self.next_input() {
            let mut reply = Reply::new(self, number, &source, file);
            let work =
                || source.failure.clone().map_or_else(|| self.task.work(&source, &mut workspace, &mut reply), Err);
            // A fault in the parser must not take the other inputs with it, nor leave their threads waiting.
            let worked = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
                Err(Failure::new(format!("an internal error stopped the work on {}; please report it", source.name())))
            });
            if let Err(failure) = worked {
                reply.refuse(&failure);
            }
            reply.finish();
        }
    }

    fn next_input(&self) -> Option<(usize, Source, Option<PathBuf>)> {
        let mut queue = lock(&self.queue);
        if self.order.has_stopped() { None } else { queue.next() }
    }
}
