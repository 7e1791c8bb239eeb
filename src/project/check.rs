//! Checks each input: one that stands alone as it is, and a part through its entries.
//!
//! An entry is parsed once, when the first report needs it. What it finds waits, by file, until that file's report.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use super::baseline::Baseline;
use super::read::Blueprint;
use super::settings::Settings;
use super::stored::StoredFile;
use super::survey::{Id, Survey};
use super::text::path_name;
use super::{Failure, Project, Source, Workspace, lock};
use crate::source::resolve_path;
use crate::{Arena, Diagnostic};

/// What a check has found in one input, and in the files that it reads and that are no inputs themselves.
pub(crate) struct Report<'r> {
    pub diagnostics: Vec<Diagnostic<'r>>,
    /// Those other files.
    pub parts: &'r [PathBuf],
    /// How many diagnostics the baseline has taken out.
    pub known: usize,
}

pub(crate) struct Checker<'p> {
    project: &'p Project<'p>,
    survey: &'p Survey,
    /// For each input, the other files in its report.
    owned: HashMap<Id, Vec<Id>>,
    /// For each entry that has been parsed, the files that it did read.
    read: Vec<OnceLock<Result<BTreeSet<Id>, Failure>>>,
    /// For each file, its diagnostics. With an entry are those of files that the survey did not foresee, by name.
    found: Vec<Mutex<BTreeMap<Option<String>, StoredFile>>>,
    /// `None` where no baseline is to be used.
    baselines: Option<Mutex<HashMap<PathBuf, Arc<Baseline>>>>,
}

impl<'p> Checker<'p> {
    pub fn new(project: &'p Project<'p>, survey: &'p Survey, uses_baselines: bool) -> Self {
        let files = 0..survey.paths().len();
        let mut owned = HashMap::<Id, Vec<Id>>::new();
        for file in files.clone() {
            if let Some(owner) = survey.owner(file).filter(|owner| *owner != file) {
                owned.entry(owner).or_default().push(file);
            }
        }
        let read = files.clone().map(|_| OnceLock::new()).collect();
        let found = files.map(|_| Mutex::default()).collect();
        Self { project, survey, owned, read, found, baselines: uses_baselines.then(Mutex::default) }
    }

    pub fn check(
        &self,
        source: &Source,
        workspace: &mut Workspace,
        show: &mut dyn FnMut(Report<'_>),
    ) -> Result<(), Failure> {
        let settings = self.project.settings_of(source)?;
        let baseline = self.baseline(&settings)?;
        let mut show = |mut diagnostics: Vec<Diagnostic<'_>>, parts: &[PathBuf]| {
            let count = diagnostics.len();
            if let Some(baseline) = &baseline {
                baseline.remove_known(self.project, &mut diagnostics, &|name| source.path_of(name));
            }
            show(Report { known: count - diagnostics.len(), diagnostics, parts });
        };
        if let Some(input) = self.survey.id_of(self.project, source)
            && self.is_read(input, workspace)?
        {
            return self.show_found(input, source, workspace, &mut show);
        }
        let Blueprint { document: stream, imports, .. } = workspace.open(source, self.project)?;
        let levels = self.project.levels(&settings, stream.tree.sources, &|name| source.path_of(name));
        show(stream.check_files(&levels), &imports);
        Ok(())
    }

    fn baseline(&self, settings: &Settings) -> Result<Option<Arc<Baseline>>, Failure> {
        let path = self.project.baseline.as_deref().or(settings.baseline());
        let Some((baselines, path)) = self.baselines.as_ref().zip(path) else { return Ok(None) };
        let mut baselines = lock(baselines);
        if !baselines.contains_key(path) {
            baselines.insert(path.to_owned(), Arc::new(Baseline::read(self.project, path)?));
        }
        Ok(baselines.get(path).cloned())
    }

    fn entries_of(&self, file: Id) -> impl Iterator<Item = Id> {
        let entries = self.survey.graph.entries_of(&file).iter().copied();
        entries.filter(move |entry| self.survey.is_checked_through(file, *entry))
    }

    /// Checks a file's entries. One may stop before it gets to the file, at a limit for example.
    fn is_read(&self, file: Id, workspace: &mut Workspace) -> Result<bool, Failure> {
        let mut is_read = false;
        for entry in self.entries_of(file) {
            let read = self.read[entry].get_or_init(|| self.check_entry(entry, workspace));
            is_read |= read.as_ref().map_err(Failure::clone)?.contains(&file);
        }
        Ok(is_read)
    }

    fn check_entry(&self, entry: Id, workspace: &mut Workspace) -> Result<BTreeSet<Id>, Failure> {
        let source = Source::file(self.survey.paths()[entry].clone());
        let settings = self.project.settings_of(&source)?;
        let stream = workspace.open(&source, self.project)?.document;
        let is_foreseen = |file: &Id| self.survey.graph.entries_of(file).contains(&entry);
        let id_of = |path: PathBuf| self.survey.files.id_of(self.project, &path).filter(is_foreseen);
        let ids: Vec<Option<Id>> = source.paths(stream.tree.sources).map(id_of).collect();
        let levels = self.project.levels(&settings, stream.tree.sources, &|name| source.path_of(name));
        for (place, diagnostic) in stream.check_files(&levels).iter().enumerate() {
            let location = diagnostic.location();
            let (file, name) = match ids[location.range.file as usize] {
                Some(file) => (file, None),
                None => (entry, Some(location.file().to_owned())),
            };
            if self.survey.is_checked_through(file, entry) {
                let mut found = lock(&self.found[file]);
                let stored = found.entry(name).or_insert_with(|| StoredFile::new(location.file_text()));
                stored.add((entry, place), diagnostic);
            }
        }
        Ok(ids.into_iter().flatten().collect())
    }

    fn show_found(
        &self,
        input: Id,
        source: &Source,
        workspace: &mut Workspace,
        show: &mut dyn FnMut(Vec<Diagnostic<'_>>, &[PathBuf]),
    ) -> Result<(), Failure> {
        let owned = self.owned.get(&input).map_or(&[][..], Vec::as_slice);
        let mut files = Vec::new();
        for &file in [input].iter().chain(owned) {
            self.is_read(file, workspace)?;
            for (name, stored) in std::mem::take(&mut *lock(&self.found[file])) {
                let entries = if name.is_some() { 1 } else { self.entries_of(file).count() };
                let own_name =
                    || if file == input { source.name().into() } else { part_name(&self.survey.paths()[file]) };
                files.push((name.unwrap_or_else(own_name), stored, entries));
            }
        }
        let arena = Arena::new();
        let diagnostics = files.iter().flat_map(|(name, stored, entries)| stored.diagnostics(&arena, name, *entries));
        let parts: Vec<PathBuf> = owned.iter().map(|file| self.survey.paths()[*file].clone()).collect();
        show(diagnostics.collect(), &parts);
        Ok(())
    }
}

/// As the parser names a file that it was asked for.
fn part_name(path: &Path) -> String {
    resolve_path(&(path_name(path).replace(std::path::MAIN_SEPARATOR, "/") + "/"), "")
}
