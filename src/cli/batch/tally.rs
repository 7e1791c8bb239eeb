//! What a run has found, in numbers.

use crate::cli::status::Status;
use crate::project::text::counted;
use crate::{Diagnostic, Rule, Severity};

#[derive(Default)]
pub struct Tally {
    pub status: Status,
    pub inputs: usize,
    /// The files that were checked with the inputs, and are none themselves.
    pub parts: usize,
    pub failed: usize,
    pub errors: usize,
    pub warnings: usize,
    /// How many diagnostics have a fix, and how many a baseline has taken out.
    pub fixable: usize,
    pub known: usize,
    pub by_rule: Vec<(Rule, usize)>,
}

impl Tally {
    pub fn count<'d>(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic<'d>>) {
        for diagnostic in diagnostics {
            if diagnostic.severity() == Severity::Error {
                self.errors += 1;
                self.status = self.status.max(Status::Invalid);
            } else {
                self.warnings += 1;
            }
        }
    }

    pub fn count_rule(&mut self, rule: Rule, count: usize) {
        match self.by_rule.iter_mut().find(|(known, _)| *known == rule) {
            Some((_, sum)) => *sum += count,
            None => self.by_rule.push((rule, count)),
        }
    }

    /// Adds the tally of one input.
    pub fn add(&mut self, input: &Self) {
        self.status = self.status.max(input.status);
        self.inputs += 1;
        self.parts += input.parts;
        self.failed += usize::from(input.status == Status::Failed);
        self.errors += input.errors;
        self.warnings += input.warnings;
        self.fixable += input.fixable;
        self.known += input.known;
        input.by_rule.iter().for_each(|(rule, count)| self.count_rule(*rule, *count));
    }

    pub fn files(&self) -> String {
        counted(self.inputs + self.parts, "file")
    }

    pub fn findings(&self) -> String {
        let failed = if self.failed > 0 { format!(", {} failed", counted(self.failed, "file")) } else { String::new() };
        format!("{}, {}{failed}", counted(self.errors, "error"), counted(self.warnings, "warning"))
    }
}
