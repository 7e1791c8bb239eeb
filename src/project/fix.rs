//! Fixes the files of a run, each in the context of all the entries that read it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ffi::OsStr;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::graph::Graph;
use super::survey::{Id, Survey};
use super::walk::Walk;
use super::{Failure, FileKind, FileSystem, OpenFile, Project, Source, Workspace, lock};
use crate::fix::{self, Blueprints, Changes, Reading};
use crate::memory::jobs::{Job, ensure_memory};

/// A part with another extension is data, such as a JSON body, which other programs read too.
const MARKDOWN_EXTENSIONS: [&str; 5] = ["apib", "apiblueprint", "md", "markdown", "mson"];

/// A file that a fix would change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    path: PathBuf,
    old: Vec<u8>,
    fixed: crate::Fixed,
}

impl Change {
    /// The file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What it holds now.
    pub fn old(&self) -> &[u8] {
        &self.old
    }

    /// What it is to hold.
    pub fn fixed(&self) -> &crate::Fixed {
        &self.fixed
    }
}

impl Project<'_> {
    /// The change to an input that stands alone.
    pub(crate) fn fix_alone(&self, source: &Source, workspace: &mut Workspace) -> Result<Option<Change>, Failure> {
        let settings = self.settings_of(source)?;
        let document = workspace.read(source, self)?.document;
        ensure_memory(Job::Fix, &document)?;
        let path = source.path_of(source.name());
        let fixed = document.fix_with(&self.options_for(&settings, &path));
        Ok((fixed.repairs() > 0).then(|| Change { path, old: document.bytes().to_vec(), fixed }))
    }

    /// The changes to the other inputs and their parts, or why there are none, by the input that reports on them.
    pub(crate) fn fix_together(&self, survey: &Survey) -> BTreeMap<Id, Vec<Result<Change, Failure>>> {
        let may_change = |file: &Id| {
            let extension = survey.paths()[*file].extension().and_then(OsStr::to_str).unwrap_or_default();
            survey.is_input(*file) || MARKDOWN_EXTENSIONS.contains(&extension.to_ascii_lowercase().as_str())
        };
        let files = (0..survey.paths().len()).filter(|file| survey.owner(*file).is_some()).filter(may_change);
        let mut changes = BTreeMap::<Id, Vec<_>>::new();
        for (files, entries) in groups(self.entries_to_keep(survey, files)) {
            let mut add = |file, change| changes.entry(survey.owner(file).unwrap_or(file)).or_default().push(change);
            match self.fix_group(survey, &files, entries) {
                Ok(fixed) => fixed.into_iter().for_each(|(file, change)| add(file, Ok(change))),
                Err(failure) => files.first().into_iter().for_each(|file| add(*file, Err(failure.clone()))),
            }
        }
        changes
    }

    /// The entries of each file. A part may also belong to an entry that is neither named nor listed, so those are
    /// looked for near it.
    fn entries_to_keep(&self, survey: &Survey, files: impl Iterator<Item = Id>) -> BTreeMap<Id, BTreeSet<PathBuf>> {
        let (mut near, mut workspace) = (super::survey::Files::default(), Workspace::default());
        for folder in self.folders_around(survey) {
            for source in Walk::new(self, &self.shown(&folder), true).filter(|source| source.failure.is_none()) {
                near.look_at_new(self, source.path().unwrap_or(&folder), &mut workspace);
            }
        }
        let near_graph = Graph::new(&near.candidates);
        let entries_of = |file: Id| {
            let mut entries: BTreeSet<PathBuf> =
                survey.graph.entries_of(&file).iter().map(|entry| survey.paths()[*entry].clone()).collect();
            let others = near.id_of(self, &survey.paths()[file]).map_or(&[][..], |id| near_graph.entries_of(&id));
            for path in others.iter().map(|entry| &near.paths[*entry]) {
                entries.insert(survey.files.id_of(self, path).map_or(path, |known| &survey.paths()[known]).clone());
            }
            (file, entries)
        };
        files.map(entries_of).collect()
    }

    /// For each blueprint of several files, the folder of its `apib.toml`, or else the nearest that holds them all.
    fn folders_around(&self, survey: &Survey) -> Vec<PathBuf> {
        let mut folders = BTreeSet::new();
        let root = self.root.as_deref().map_or_else(|| self.files.working_folder(), |root| self.placed(root));
        for candidate in &survey.files.candidates {
            let mut folder = self.placed(&survey.paths()[candidate.file]);
            folder.pop();
            let settings = self.settings(&folder).unwrap_or_default();
            for part in candidate.reads.iter().map(|part| self.placed(&survey.paths()[*part])) {
                while part.starts_with(&root) && !part.starts_with(&folder) && folder.starts_with(&root) {
                    folder.pop();
                }
            }
            let is_wider = |wider: &&Path| folder.starts_with(wider) && wider.starts_with(&root);
            folders.insert(settings.folder().filter(is_wider).map_or(folder.clone(), Path::to_owned));
        }
        let mut folders = Vec::from_iter(folders);
        folders.dedup_by(|inner, outer| inner.starts_with(outer));
        folders
    }

    fn fix_group(
        &self,
        survey: &Survey,
        files: &BTreeSet<Id>,
        entries: BTreeSet<PathBuf>,
    ) -> Result<Vec<(Id, Change)>, Failure> {
        let real_path = |file: &Id| Some((self.files.real_path(&survey.paths()[*file]).ok()?, *file));
        let group = Group {
            project: self,
            entries: entries.into_iter().map(Source::file).collect(),
            ids: files.iter().filter_map(real_path).collect(),
            originals: Mutex::default(),
            failure: Mutex::default(),
        };
        let changes = fix::settle(&group);
        if let Some(failure) = lock(&group.failure).take() {
            return Err(failure);
        }
        let originals = lock(&group.originals);
        let change = |(file, fixed)| {
            let path: &PathBuf = &survey.paths()[file];
            let path = if survey.is_input(file) || path.to_str().is_none() {
                path.clone()
            } else {
                self.shown(&self.placed(path))
            };
            Some((file, Change { path, old: originals.get(&file)?.to_vec(), fixed }))
        };
        Ok(changes.into_iter().filter_map(change).collect())
    }
}

/// Joins the files that share an entry. Gives each group's files and entries.
fn groups(mut entries_of: BTreeMap<Id, BTreeSet<PathBuf>>) -> Vec<(BTreeSet<Id>, BTreeSet<PathBuf>)> {
    let mut files_of = HashMap::<PathBuf, Vec<Id>>::new();
    for (file, entries) in &entries_of {
        entries.iter().for_each(|entry| files_of.entry(entry.clone()).or_default().push(*file));
    }
    let mut groups = Vec::new();
    while let Some(first) = entries_of.keys().next() {
        let (mut pending, mut files, mut entries) = (vec![*first], BTreeSet::new(), BTreeSet::new());
        while let Some(file) = pending.pop() {
            files.insert(file);
            for entry in entries_of.remove(&file).unwrap_or_default() {
                pending.extend(files_of.remove(&entry).unwrap_or_default());
                entries.insert(entry);
            }
        }
        groups.push((files, entries));
    }
    groups
}

/// Entries that share files.
struct Group<'g> {
    project: &'g Project<'g>,
    entries: Vec<Source>,
    /// The files that may change, by their real paths.
    ids: HashMap<PathBuf, Id>,
    /// Each of them as it was first read.
    originals: Mutex<HashMap<Id, Arc<[u8]>>>,
    /// Set if an entry cannot be read, since no fix is then known to be safe.
    failure: Mutex<Option<Failure>>,
}

impl Group<'_> {
    fn id_of(&self, path: &Path) -> Option<Id> {
        self.ids.get(&self.project.files.real_path(path).ok()?).copied()
    }
}

impl Blueprints for Group<'_> {
    fn read(&self, changes: &Changes, visit: &mut dyn FnMut(&Reading<'_>)) {
        let (files, mut workspace) = (Changed { group: self, changes }, Workspace::default());
        let project = self.project.reading(&files);
        for source in &self.entries {
            let read = self.project.settings_of(source).and_then(|settings| {
                let blueprint = workspace.read(source, &project)?;
                let document = &blueprint.document;
                if changes.is_empty() {
                    ensure_memory(Job::Fix, document)?;
                }
                let numbers: Vec<_> = source.paths(document.tree.sources).map(|path| self.id_of(&path)).collect();
                let wanted = &|| {
                    document
                        .wanted(&self.project.levels(&settings, document.tree.sources, &|name| source.path_of(name)))
                };
                visit(&Reading { document, numbers: &numbers, wanted });
                Ok(())
            });
            if let Err(failure) = read {
                lock(&self.failure).get_or_insert(failure);
            }
        }
    }
}

/// The project's files, with the changes so far in place.
struct Changed<'c> {
    group: &'c Group<'c>,
    changes: &'c Changes,
}

impl FileSystem for Changed<'_> {
    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        self.group.project.files.real_path(path)
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        self.group.project.files.kind(path)
    }

    fn list(&self, folder: &Path, visit: &mut dyn FnMut(&OsStr, FileKind)) -> io::Result<()> {
        self.group.project.files.list(folder, visit)
    }

    fn open(&self, path: &Path) -> io::Result<OpenFile<'_>> {
        let project = self.group.project;
        let Some(id) = self.group.id_of(path) else { return project.files.open(path) };
        if let Some(fixed) = self.changes.get(&id) {
            return Ok((Box::new(fixed.bytes()), Some(fixed.bytes().len() as u64)));
        }
        let mut originals = lock(&self.group.originals);
        let bytes = match originals.get(&id) {
            Some(bytes) => Arc::clone(bytes),
            None => project.files.read(path, project.options.limits.input_size)?.into(),
        };
        originals.insert(id, Arc::clone(&bytes));
        let size = bytes.len() as u64;
        Ok((Box::new(Cursor::new(bytes)), Some(size)))
    }
}
