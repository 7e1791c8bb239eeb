//! Which file reads which. A file that another reads is a fragment, and is only checked as a part of that.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;
use std::path::Path;

use crate::CheckOptions;

use super::diagnostics::Report;
use super::file::{File, FileId};
use super::reading::{Stamp, stamp};
use super::workspace::Workspace;
use crate::project::walk::Walk;

/// For a file in no workspace folder, its blueprint is looked for in so many folders: its own, and those above.
const NEAR_FOLDERS: usize = 3;

/// A file that may be the entry file of a blueprint.
struct Candidate {
    file: File,
    /// Itself, and all that it imports and includes.
    reads: BTreeMap<FileId, Stamp>,
    is_stale: bool,
    /// Only for an entry file that is open, or that reads an open file.
    report: Option<Report>,
}

#[derive(Default)]
pub struct Graph {
    candidates: BTreeMap<FileId, Candidate>,
    on_disk: Vec<File>,
    /// What the next refresh has to do.
    must_search: bool,
    must_look: bool,
    must_refresh: bool,
    /// The files that have been checked since the last publication, if there was a refresh.
    checked: Option<BTreeSet<FileId>>,
}

impl Graph {
    pub fn changed(&mut self, id: &FileId) {
        self.must_refresh = true;
        for candidate in self.candidates.values_mut().filter(|candidate| candidate.reads.contains_key(id)) {
            candidate.is_stale = true;
        }
    }

    pub fn opened_or_closed(&mut self, id: &FileId) {
        self.changed(id);
        self.look_again();
    }

    /// Known files and settings may have changed on disk.
    pub fn look_again(&mut self) {
        (self.must_look, self.must_refresh) = (true, true);
    }

    /// There may be other blueprints on disk by now.
    pub fn search_again(&mut self) {
        self.must_search = true;
        self.look_again();
    }

    /// Most events are about files that have nothing to do with a blueprint, and must cost little.
    pub fn changed_on_disk(&mut self, file: &File, is_new_or_gone: bool) {
        let FileId::Path(path) = &file.id else { return };
        let is_under = |id: &FileId| matches!(id, FileId::Path(read) if read.starts_with(path));
        if self.candidates.values().any(|candidate| candidate.reads.keys().any(is_under)) {
            self.changed(&file.id);
            self.look_again();
        }
        if file.name() == CheckOptions::FILE_NAME {
            self.look_again();
        }
        let is_ignore_file = file.name().starts_with('.') && file.name().ends_with("ignore");
        if is_ignore_file || (is_new_or_gone && (file.has_blueprint_extension() || path.is_dir())) {
            self.search_again();
        }
    }

    /// Files that read each other are both entry files, so that the cycle is reported.
    fn is_entry(&self, candidate: &Candidate) -> bool {
        let is_above = |other: &Candidate| {
            other.reads.contains_key(&candidate.file.id) && !candidate.reads.contains_key(&other.file.id)
        };
        !self.candidates.values().any(is_above)
    }

    pub fn all_entries(&self) -> impl Iterator<Item = &File> {
        self.candidates.values().filter(|candidate| self.is_entry(candidate)).map(|candidate| &candidate.file)
    }

    /// The entry files of the blueprints that a file is in.
    pub fn entries(&self, file: &File, workspace: &Workspace) -> Vec<File> {
        let readers = self.candidates.values().filter(|candidate| candidate.reads.contains_key(&file.id));
        let entries: Vec<_> =
            readers.filter(|reader| self.is_entry(reader)).map(|reader| reader.file.clone()).collect();
        let stands_alone = entries.is_empty() && workspace.buffer(&file.id).is_none_or(|buffer| buffer.is_blueprint);
        if stands_alone { vec![file.clone()] } else { entries }
    }

    pub fn reports(&self) -> impl Iterator<Item = (&File, &Report)> {
        self.candidates.values().filter_map(|candidate| Some((&candidate.file, candidate.report.as_ref()?)))
    }

    pub fn take_checked(&mut self) -> Option<BTreeSet<FileId>> {
        self.checked.take()
    }

    pub fn refresh(&mut self, workspace: &Workspace) {
        if !take(&mut self.must_refresh) {
            return;
        }
        self.checked.get_or_insert_default();
        if take(&mut self.must_search) {
            self.on_disk = search(workspace);
        }
        if take(&mut self.must_look) {
            self.gather_candidates(workspace);
        }
        // A check also tells what a file reads, so most edits take one parse. The second pass is for the files that
        // the first has turned into entry files, or into fragments.
        for _ in 0..2 {
            let wanted = self.wanted(workspace);
            for (id, candidate) in &mut self.candidates {
                let is_wanted = wanted.contains(id);
                if take(&mut candidate.is_stale) || (is_wanted && candidate.report.is_none()) {
                    candidate.read(workspace, is_wanted);
                    self.checked.get_or_insert_default().extend(candidate.reads.keys().filter(|_| is_wanted).cloned());
                } else if !is_wanted {
                    candidate.report = None;
                }
            }
        }
    }

    fn wanted(&self, workspace: &Workspace) -> BTreeSet<FileId> {
        let is_open = |own: &&Candidate| workspace.buffers.iter().any(|buffer| own.reads.contains_key(&buffer.file.id));
        self.candidates
            .values()
            .filter(is_open)
            .filter(|own| self.is_entry(own))
            .map(|own| own.file.id.clone())
            .collect()
    }

    fn gather_candidates(&mut self, workspace: &Workspace) {
        let mut known = take(&mut self.candidates);
        let open = workspace.buffers.iter().filter(|buffer| buffer.is_blueprint).map(|buffer| &buffer.file);
        for file in open.chain(&self.on_disk) {
            if self.candidates.contains_key(&file.id) {
                continue;
            }
            let mut candidate = known.remove(&file.id).unwrap_or_else(|| Candidate::new(file));
            candidate.is_stale |= candidate.reads.iter().any(|(id, then)| stamp(id) != *then)
                || candidate.report.as_ref().is_some_and(|report| report.settings != workspace.check_options(file));
            self.candidates.insert(file.id.clone(), candidate);
        }
    }
}

impl Candidate {
    fn new(file: &File) -> Self {
        Self { file: file.clone(), reads: [(file.id.clone(), None)].into(), is_stale: true, report: None }
    }

    fn read(&mut self, workspace: &Workspace, with_report: bool) {
        let options = workspace.project.options.clone().bodies(with_report).schemas(with_report);
        let found = workspace.read(&self.file, &options, |reading| {
            (reading.asked.clone(), with_report.then(|| Report::new(reading, workspace)))
        });
        (self.reads, self.report) = found.unwrap_or_else(|| (Self::new(&self.file).reads, None));
    }
}

/// The blueprints that `apib check` would find in the workspace folders, and those near each open file outside them.
fn search(workspace: &Workspace) -> Vec<File> {
    let mut found = Vec::new();
    for folder in &workspace.folders {
        let inputs = Walk::new(&workspace.project, folder, true).filter(|input| input.failure.is_none());
        found.extend(inputs.filter_map(|input| input.path().map(File::of_path)));
    }
    let loose = workspace.buffers.iter().filter(|buffer| workspace.folder_around(&buffer.file).is_none());
    let paths = loose.filter_map(|buffer| buffer.file.path.as_deref());
    let near: BTreeSet<&Path> = paths.flat_map(|path| path.ancestors().skip(1).take(NEAR_FOLDERS)).collect();
    for entry in near.into_iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten() {
        if entry.file_name().as_encoded_bytes().ends_with(b".apib") {
            found.push(File::of_path(&entry.path()));
        }
    }
    found
}
