//! The blueprints in the workspace, and which of them must be read again after a change.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;
use std::path::Path;

use crate::CheckOptions;

use super::diagnostics::Report;
use super::file::{File, FileId};
use super::reading::{Stamp, stamp};
use super::settings::EntrySettings;
use super::workspace::Workspace;
use crate::project::graph::{self, Graph};
use crate::project::walk::Walk;

/// For a file in no workspace folder, its blueprint is looked for in so many folders: its own, and those above.
const NEAR_FOLDERS: usize = 3;

/// A file that may be the entry file of a blueprint.
struct Candidate {
    file: File,
    /// Itself, and all that it imports and includes.
    reads: BTreeMap<FileId, Stamp>,
    is_listed: bool,
    is_stale: bool,
    /// Only for an entry file that is open, or that reads an open file.
    report: Option<Report>,
}

#[derive(Default)]
pub struct Blueprints {
    candidates: BTreeMap<FileId, Candidate>,
    graph: Graph<FileId>,
    on_disk: Vec<File>,
    /// What the next refresh has to do.
    must_search: bool,
    must_look: bool,
    must_refresh: bool,
    /// The files that have been checked since the last publication, if there was a refresh.
    checked: Option<BTreeSet<FileId>>,
}

impl Blueprints {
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
        if file.name() == CheckOptions::FILE_NAME
            || self.reports().any(|(_, report)| report.settings.has_baseline_at(file))
        {
            self.look_again();
        }
        let is_ignore_file = file.name().starts_with('.') && file.name().ends_with("ignore");
        if is_ignore_file || (is_new_or_gone && (file.has_blueprint_extension() || path.is_dir())) {
            self.search_again();
        }
    }

    fn find_entries(&mut self) {
        let in_graph = |own: &Candidate| graph::Candidate {
            file: own.file.id.clone(),
            reads: own.reads.keys().cloned().collect(),
            is_listed: own.is_listed,
        };
        self.graph = Graph::new(&Vec::from_iter(self.candidates.values().map(in_graph)));
    }

    fn is_entry(&self, candidate: &Candidate) -> bool {
        self.graph.is_entry(&candidate.file.id)
    }

    pub fn all_entries(&self) -> impl Iterator<Item = &File> {
        self.candidates.values().filter(|candidate| self.is_entry(candidate)).map(|candidate| &candidate.file)
    }

    /// The entry files of the blueprints that a file is in.
    pub fn entries(&self, file: &File, workspace: &Workspace) -> Vec<File> {
        let entries = self.graph.entries_of(&file.id).iter().filter_map(|entry| self.candidates.get(entry));
        let entries: Vec<_> = entries.map(|entry| entry.file.clone()).collect();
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
        // the first has turned into entry files, or into parts.
        for _ in 0..2 {
            self.find_entries();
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
        self.find_entries();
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
        let settings = workspace.buffers.iter().map(|buffer| EntrySettings::of(&buffer.file, workspace));
        let listed: Vec<File> = settings.flat_map(|settings| Vec::from_iter(settings.listed_entries())).collect();
        for file in open.chain(&self.on_disk).chain(&listed) {
            if self.candidates.contains_key(&file.id) {
                continue;
            }
            let mut candidate = known.remove(&file.id).unwrap_or_else(|| Candidate::new(file));
            candidate.is_listed = listed.iter().any(|entry| entry.id == file.id);
            candidate.is_stale |= candidate.reads.iter().any(|(id, then)| stamp(id) != *then)
                || candidate
                    .report
                    .as_ref()
                    .is_some_and(|report| !report.settings.is_same_as(&EntrySettings::of(file, workspace)));
            self.candidates.insert(file.id.clone(), candidate);
        }
    }
}

impl Candidate {
    fn new(file: &File) -> Self {
        Self {
            file: file.clone(),
            reads: [(file.id.clone(), None)].into(),
            is_listed: false,
            is_stale: true,
            report: None,
        }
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
