//! The progress bar and the summary, for a person who watches standard error.

use std::cell::OnceCell;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::collector::Tally;
use super::inputs::Plan;
use crate::read::Settings;
use crate::status::tell;
use crate::text::counted;

/// A shorter run shows no bar.
const DELAY: Duration = Duration::from_millis(300);
const INTERVAL: Duration = Duration::from_millis(100);

pub struct Progress<'a> {
    plan: &'a Plan,
    settings: &'a Settings,
    /// Counting means a second walk through the folders, so it waits until the bar is needed.
    total: OnceCell<Option<usize>>,
    start: Instant,
    next_drawing: Instant,
    bar: Option<ProgressBar>,
}

impl<'a> Progress<'a> {
    pub fn new(plan: &'a Plan, settings: &'a Settings) -> Self {
        let start = Instant::now();
        Self { plan, settings, total: OnceCell::new(), start, next_drawing: start + DELAY, bar: None }
    }

    pub fn update(&mut self, tally: &Tally) {
        if Instant::now() < self.next_drawing {
            return;
        }
        let total = *self.total.get_or_init(|| self.plan.count(self.settings));
        let bar = self.bar.get_or_insert_with(|| {
            let template = if total.is_some() { "{bar:30} {pos}/{len} files, {msg}" } else { "{pos} files, {msg}" };
            let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::with_draw_target(total.map(|total| total as u64), ProgressDrawTarget::stderr());
            bar.with_style(style).with_message(findings(tally))
        });
        bar.set_position(tally.files as u64);
        bar.set_message(findings(tally));
        self.next_drawing = Instant::now() + INTERVAL;
    }

    /// Clears the line for other text. A later update brings the bar back.
    pub fn hide(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    pub fn summarize(&self, tally: &Tally) {
        let seconds = self.start.elapsed().as_secs_f64();
        tell(&format!("{} in {seconds:.2} s: {}\n", counted(tally.files, "file"), findings(tally)));
    }
}

fn findings(tally: &Tally) -> String {
    let failed = if tally.failed > 0 { format!(", {} failed", counted(tally.failed, "file")) } else { String::new() };
    format!("{}, {}{failed}", counted(tally.errors, "error"), counted(tally.warnings, "warning"))
}
