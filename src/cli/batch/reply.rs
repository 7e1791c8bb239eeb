//! Puts the result for one input where it belongs: in the shared output, with its frame, or in a file of its own.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::order::Turn;
use super::worker::Shared;
use super::{Layout, Outcome};
use crate::cli::target::Replaced;
use crate::project::read::Blueprint;
use crate::project::text::json_string;
use crate::project::{Failure, Source};

type WriteResult<'w> = &'w mut dyn FnMut(&mut dyn Write, &mut Outcome) -> io::Result<()>;

pub struct Reply<'r, 'a> {
    shared: &'r Shared<'a>,
    source: &'r Source,
    /// The result's own file, under `--out-dir`.
    file: Option<PathBuf>,
    turn: Turn<'r, 'a>,
    pub outcome: Outcome,
}

impl<'r, 'a> Reply<'r, 'a> {
    pub(super) fn new(shared: &'r Shared<'a>, number: usize, source: &'r Source, file: Option<PathBuf>) -> Self {
        Self { shared, source, file, turn: shared.order.turn(number), outcome: Outcome::default() }
    }

    /// Writes the result of a blueprint, which the parser's diagnostics judge.
    pub fn write_for(&mut self, blueprint: &Blueprint<'_>, write: WriteResult<'_>) {
        self.outcome.tally.count(blueprint.document.diagnostics());
        self.write(&blueprint.imports, write);
    }

    /// `parts` are the other files that were read, which no result may replace.
    pub fn write(&mut self, parts: &[PathBuf], write: WriteResult<'_>) {
        let written = self.spare(&self.shared.replaced, parts).and_then(|()| self.write_framed(parts, write));
        self.stop_on(written);
    }

    /// Whether the shared output is going to replace the input, which ends the run.
    pub fn endangers_input(&self) -> bool {
        let spared = self.spare(&self.shared.replaced, &[]);
        let is_endangered = spared.is_err();
        self.stop_on(spared);
        is_endangered
    }

    /// Says that the input has no result.
    pub(super) fn refuse(&mut self, failure: &Failure) {
        let written = self.spare(&self.shared.replaced, &[]).and_then(|()| {
            self.outcome.fail(self.source, failure);
            self.turn.end_line()?;
            if self.shared.is_json_lines {
                let [file, error] = [self.source.name(), failure.message()].map(json_string);
                writeln!(self.turn, "{{\"file\":{file},\"error\":{error}}}")?;
            }
            Ok(())
        });
        self.stop_on(written);
    }

    pub(super) fn finish(self) {
        self.turn.finish(self.outcome);
    }

    /// An error of the shared output ends the run.
    fn stop_on(&self, written: io::Result<()>) {
        if let Err(error) = written {
            self.shared.order.stop(Some(error));
        }
    }

    fn spare(&self, replaced: &Replaced, parts: &[PathBuf]) -> io::Result<()> {
        replaced.spare_input(self.shared.system.files(), self.source, parts)
    }

    fn write_framed(&mut self, parts: &[PathBuf], write: WriteResult<'_>) -> io::Result<()> {
        if let Some(path) = self.file.take() {
            if let Err(error) = self.write_file(&path, parts, write) {
                self.outcome.fail(self.source, &Failure::writing(&path, &error));
                if matches!(error.kind(), ErrorKind::StorageFull | ErrorKind::QuotaExceeded) {
                    self.shared.order.stop(None);
                }
            }
            Ok(())
        } else if self.shared.is_json_lines {
            write!(self.turn, "{{\"file\":{},\"result\":", json_string(self.source.name()))?;
            write(&mut self.turn, &mut self.outcome)?;
            self.turn.write_all(b"}\n")
        } else {
            write(&mut self.turn, &mut self.outcome)?;
            self.turn.write_all(self.line_end())
        }
    }

    fn line_end(&self) -> &'static [u8] {
        if self.shared.task.layout() == Layout::Json { b"\n" } else { b"" }
    }

    fn write_file(&mut self, path: &Path, parts: &[PathBuf], write: WriteResult<'_>) -> io::Result<()> {
        let system = self.shared.system;
        let mut file = system.create(path).or_else(|error| match path.parent() {
            Some(folder) if error.kind() == ErrorKind::NotFound => {
                system.create_folders(folder).and_then(|()| system.create(path))
            }
            _ => Err(error),
        })?;
        self.spare(&Replaced(file.replaced()), parts)?;
        write(&mut file, &mut self.outcome)?;
        file.write_all(self.line_end())?;
        file.commit()
    }
}
