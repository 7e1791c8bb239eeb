//! The progress bar, for a person who watches standard error.

use std::time::Duration;

use super::tally::Tally;
use crate::cli::System;

/// A shorter run shows no bar.
const DELAY: Duration = Duration::from_millis(300);
const INTERVAL: Duration = Duration::from_millis(100);

const WIDTH: usize = 20;
const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Progress<'a> {
    system: &'a dyn System,
    /// Counting means another walk through the folders, so it waits until the bar is needed.
    count_inputs: &'a (dyn Fn() -> Option<usize> + Sync),
    total: Option<Option<usize>>,
    next_drawing: Duration,
    is_shown: bool,
}

impl<'a> Progress<'a> {
    pub fn new(system: &'a dyn System, count_inputs: &'a (dyn Fn() -> Option<usize> + Sync)) -> Self {
        Self { system, count_inputs, total: None, next_drawing: system.now() + DELAY, is_shown: false }
    }

    pub fn update(&mut self, tally: &Tally) {
        if self.system.now() < self.next_drawing {
            return;
        }
        let done = tally.inputs;
        let count = match *self.total.get_or_insert_with(self.count_inputs) {
            Some(total) => format!("{:░<WIDTH$} {done}/{total}", "█".repeat(WIDTH * done / total.max(done).max(1))),
            None => done.to_string(),
        };
        self.system.tell(&format!("{CLEAR_LINE}{count} files, {}", tally.findings()));
        (self.is_shown, self.next_drawing) = (true, self.system.now() + INTERVAL);
    }

    /// Clears the line for other text. A later update brings the bar back.
    pub fn hide(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            self.system.tell(CLEAR_LINE);
        }
    }
}
