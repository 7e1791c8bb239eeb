//! The work of `apib check` on one input.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Mutex;

use super::save::save;
use super::{Format, summary};
use crate::cli::System;
use crate::cli::batch::{Layout, Outcome, Reply, Tally, Task};
use crate::cli::status::Status;
use crate::project::baseline::Baseline;
use crate::project::check::{Checker, Report};
use crate::project::report::sarif::{self, Unfinished};
use crate::project::report::{diff, human, json, write_short};
use crate::project::survey::{Id, Survey};
use crate::project::{Change, Failure, Project, Source, Workspace, lock};

/// What becomes of the diagnostics.
pub enum Use {
    Show(Format),
    /// They are only counted, for `--statistics` and `--diff`.
    Count,
    Record(Mutex<Baseline>),
}

/// By the input that reports on them.
type Pending<T> = Mutex<BTreeMap<Id, Vec<Result<T, Failure>>>>;

/// The files of blueprints that have several are fixed before any is checked.
pub enum Fixing {
    No,
    /// What is to be said of the files that have been replaced.
    Replace(Pending<String>),
    Diff(Pending<Change>),
}

impl Fixing {
    pub fn replace(system: &dyn System, project: &Project<'_>, survey: &Survey) -> Self {
        let save_all = |changes: Vec<Result<_, _>>| changes.into_iter().map(|change| save(system, &change?)).collect();
        let saved = project.fix_together(survey).into_iter().map(|(input, changes)| (input, save_all(changes)));
        Self::Replace(Mutex::new(saved.collect()))
    }
}

pub struct Check<'s> {
    pub system: &'s dyn System,
    pub project: &'s Project<'s>,
    pub survey: &'s Survey,
    pub checker: Checker<'s>,
    pub fixing: Fixing,
    pub usage: Use,
    pub has_statistics: bool,
    pub denies_warnings: bool,
    pub is_on_terminal: bool,
    pub has_colour: bool,
    pub is_indented: bool,
}

impl Check<'_> {
    /// Replaces the files, or gives the changes that are to be shown.
    fn fix(&self, source: &Source, workspace: &mut Workspace, outcome: &mut Outcome) -> Result<Vec<Change>, Failure> {
        let input = self.survey.id_of(self.project, source);
        let saved = match (&self.fixing, input) {
            (Fixing::No, _) => Vec::new(),
            (Fixing::Diff(pending), Some(input)) => return take(pending, input).into_iter().collect(),
            (Fixing::Diff(_), None) => return Ok(Vec::from_iter(self.project.fix_alone(source, workspace)?)),
            (Fixing::Replace(pending), Some(input)) => take(pending, input),
            (Fixing::Replace(_), None) => {
                let change = self.project.fix_alone(source, workspace)?;
                change.iter().map(|change| save(self.system, change)).collect()
            }
        };
        for result in saved {
            match result {
                Ok(line) => outcome.messages += &line,
                Err(failure) => outcome.fail(source, &failure),
            }
        }
        Ok(Vec::new())
    }

    fn judge(&self, report: &Report<'_>, tally: &mut Tally) {
        tally.count(report.diagnostics.iter().copied());
        (tally.parts, tally.known) = (report.parts.len(), report.known);
        tally.fixable = report.diagnostics.iter().filter(|found| found.data.fix.is_some()).count();
        if self.has_statistics {
            report.diagnostics.iter().for_each(|found| tally.count_rule(found.rule(), 1));
        }
        if self.denies_warnings && !report.diagnostics.is_empty() {
            tally.status = tally.status.max(Status::Invalid);
        }
    }

    fn show(&self, report: &Report<'_>, source: &Source, out: &mut dyn Write, outcome: &mut Outcome) -> io::Result<()> {
        let mut diagnostics = report.diagnostics.iter();
        match &self.usage {
            Use::Show(Format::Human) => diagnostics.try_for_each(|found| human::write(found, self.has_colour, out))?,
            Use::Show(Format::Short) => diagnostics.try_for_each(|found| write_short(found, out))?,
            Use::Show(Format::Json) => json::write(diagnostics.copied(), self.is_indented, out)?,
            Use::Show(Format::Sarif) => {
                for found in diagnostics {
                    outcome.add_item(sarif::result(self.project.files, found, source, self.is_indented));
                }
            }
            Use::Count => {}
            Use::Record(baseline) => {
                lock(baseline).record(self.project, &report.diagnostics, &|name| source.path_of(name))
            }
        }
        Ok(())
    }
}

fn take<T>(pending: &Pending<T>, input: Id) -> Vec<Result<T, Failure>> {
    lock(pending).remove(&input).unwrap_or_default()
}

impl Task for Check<'_> {
    fn layout(&self) -> Layout {
        match self.usage {
            Use::Show(Format::Json) => Layout::Json,
            Use::Show(Format::Sarif) => Layout::Items,
            _ => Layout::Text,
        }
    }

    fn work(&self, source: &Source, workspace: &mut Workspace, reply: &mut Reply<'_, '_>) -> Result<(), Failure> {
        let kept = match self.fixing {
            Fixing::No => None,
            _ if reply.endangers_input() => return Ok(()),
            _ => source.kept_if_pipe(self.project, workspace)?,
        };
        let source = kept.as_ref().unwrap_or(source);
        let changes = self.fix(source, workspace, &mut reply.outcome)?;
        self.checker.check(source, workspace, &mut |report| {
            reply.write(report.parts, &mut |out, outcome| {
                self.judge(&report, &mut outcome.tally);
                for change in &changes {
                    diff::write(change, self.project.options.encoding, self.is_on_terminal, out)?;
                }
                self.show(&report, source, out, outcome)
            });
        })
    }

    fn opening(&self) -> String {
        if self.layout() == Layout::Items { sarif::opening(self.is_indented) } else { String::new() }
    }

    fn closing(&self, tally: &Tally, unfinished: &[Unfinished]) -> String {
        match self.layout() {
            Layout::Items => sarif::closing(self.project.files, unfinished, self.is_indented),
            Layout::Text => summary::statistics(tally),
            _ => String::new(),
        }
    }
}
