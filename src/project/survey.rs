//! Looks through the inputs before any is parsed, to tell entries from parts.
//!
//! Only files that read another or are read by one are remembered, so a batch of standalone files costs no memory.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use super::graph::{Candidate, Graph};
use super::{Project, Source, Workspace};

/// A file's place in a [`Survey`].
pub(crate) type Id = usize;

/// The inputs of a run, from the start each time.
pub(crate) type ListInputs<'i> = &'i dyn Fn() -> Box<dyn Iterator<Item = Source> + 'i>;

/// Files by their real paths, and what some of them read.
#[derive(Default)]
pub(super) struct Files {
    ids: HashMap<PathBuf, Id>,
    /// As an input names it, or else as it was first reached.
    pub paths: Vec<PathBuf>,
    pub candidates: Vec<Candidate<Id>>,
}

impl Files {
    pub fn id_of(&self, project: &Project<'_>, path: &Path) -> Option<Id> {
        if self.ids.is_empty() {
            return None;
        }
        self.ids.get(&project.files.real_path(path).ok()?).copied()
    }

    fn add(&mut self, project: &Project<'_>, path: &Path) -> Option<Id> {
        let id = *self.ids.entry(project.files.real_path(path).ok()?).or_insert(self.paths.len());
        if id == self.paths.len() {
            self.paths.push(path.to_owned());
        }
        Some(id)
    }

    /// Makes a candidate of a file that reads others, or that is listed.
    fn look_at(&mut self, project: &Project<'_>, path: &Path, is_listed: bool, workspace: &mut Workspace) {
        // A pipe can be read only once. Why a file cannot be read is said when its turn comes.
        let source = Source::file(path.to_owned());
        let loaded = project.files.is_file(path).then(|| workspace.load(&source, project).ok()).flatten();
        let links = loaded.map(|(arena, bytes)| project.links(arena, &source, bytes)).unwrap_or_default();
        if (is_listed || !links.is_empty())
            && let Some(file) = self.add(project, path)
        {
            let reads = links.iter().filter_map(|path| self.add(project, path)).collect();
            self.candidates.push(Candidate { file, reads, is_listed });
        }
    }

    /// The same, unless the file is known: all that a part reads is read by its entry too.
    pub fn look_at_new(&mut self, project: &Project<'_>, path: &Path, workspace: &mut Workspace) {
        if self.id_of(project, path).is_none() {
            self.look_at(project, path, false, workspace);
        }
    }
}

/// The files of a run that belong to a blueprint of several files.
pub(crate) struct Survey {
    pub(super) files: Files,
    pub(super) graph: Graph<Id>,
    /// For each file, the input whose report has its diagnostics: itself, or else an input that reads it. A file that
    /// only a listed entry reads has none.
    owners: Vec<Option<Id>>,
}

impl Survey {
    /// One in which every input stands alone.
    pub fn empty() -> Self {
        Self { files: Files::default(), graph: Graph::default(), owners: Vec::new() }
    }

    pub fn new(project: &Project<'_>, inputs: ListInputs<'_>) -> Self {
        let usable = || inputs().filter(|source| source.failure.is_none() && source.path().is_some());
        let (mut files, mut workspace, mut listed) = (Files::default(), Workspace::default(), BTreeSet::new());
        let mut last_settings = None;
        for source in usable() {
            files.look_at_new(project, source.path().unwrap_or(Path::new("")), &mut workspace);
            if let Ok(settings) = project.settings(source.folder())
                && last_settings.replace(settings.clone()).is_none_or(|last| last.folder() != settings.folder())
            {
                listed.extend(settings.entries().iter().cloned());
            }
        }
        let places: HashMap<Id, usize> = files.candidates.iter().map(|candidate| candidate.file).zip(0..).collect();
        for entry in listed {
            match files.id_of(project, &entry).and_then(|id| places.get(&id)) {
                Some(place) => files.candidates[*place].is_listed = true,
                None => files.look_at(project, &project.shown(&entry), true, &mut workspace),
            }
        }
        if files.candidates.is_empty() {
            return Self::empty();
        }

        let mut owners = vec![None; files.paths.len()];
        for path in usable().filter_map(|source| source.path().map(Path::to_owned)) {
            if let Some(id) = files.id_of(project, &path).filter(|id| owners[*id].is_none()) {
                (owners[id], files.paths[id]) = (Some(id), path);
            }
        }
        let graph = Graph::new(&files.candidates);
        let mut named: Vec<_> = files.candidates.iter().filter(|own| owners[own.file].is_some()).collect();
        named.sort_by_key(|candidate| !graph.is_entry(&candidate.file));
        for candidate in named {
            for &part in &candidate.reads {
                owners[part].get_or_insert(candidate.file);
            }
        }
        Self { files, graph, owners }
    }

    /// The place of an input, unless it stands alone.
    pub fn id_of(&self, project: &Project<'_>, source: &Source) -> Option<Id> {
        self.files.id_of(project, source.path()?).filter(|id| self.is_input(*id))
    }

    pub fn is_part(&self, project: &Project<'_>, source: &Source) -> bool {
        self.id_of(project, source).is_some_and(|id| !self.graph.is_entry(&id))
    }

    /// Whether it is a part of an entry that is an input too, and not only listed.
    pub fn is_part_of_input(&self, project: &Project<'_>, source: &Source) -> bool {
        let has_other = |id| self.graph.entries_of(&id).iter().any(|entry| *entry != id && self.is_input(*entry));
        self.id_of(project, source).is_some_and(has_other)
    }

    pub fn paths(&self) -> &[PathBuf] {
        &self.files.paths
    }

    pub(super) fn is_input(&self, file: Id) -> bool {
        self.owner(file) == Some(file)
    }

    pub(super) fn owner(&self, file: Id) -> Option<Id> {
        self.owners.get(file).copied().flatten()
    }

    /// Whether a file is checked through one of its entries. A listed entry that is no input counts only where a part
    /// was asked for, so that the report on one entry has nothing from another.
    pub(super) fn is_checked_through(&self, file: Id, entry: Id) -> bool {
        self.owner(file).is_some_and(|owner| self.is_input(entry) || !self.graph.is_entry(&owner))
    }
}
