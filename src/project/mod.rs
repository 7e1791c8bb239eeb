//! Works on files and folders as the `apib` command does: finds the blueprints, their settings and their entries, and
//! checks, fixes and bundles them.
//!
//! ```
//! use apib::project::{MemoryFiles, Project};
//!
//! let files = MemoryFiles::new()
//!     .file("api.apib", "# Kilns\n\n<!-- include(parts/kilns.apib) -->\n\n# Data Structures\n## Kiln\n+ id\n")
//!     .file("parts/kilns.apib", "## GET /kilns\n+ Response 200\n    + Attributes (Kiln)\n\n## POST /kilns\n");
//! let project = Project::new(&files, &apib::Options::default());
//! assert_eq!(project.entries(&["."])?, [std::path::Path::new("./api.apib")]);
//!
//! let mut rules = Vec::new();
//! project.check(&["parts", "api.apib"], |_, found| rules.extend(found.unwrap().iter().map(|one| one.rule())));
//! assert!(rules.contains(&apib::Rule::MissingResponse) && !rules.contains(&apib::Rule::UndefinedType));
//! # Ok::<(), apib::project::Failure>(())
//! ```

// The command line uses the rest.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

pub(crate) mod baseline;
mod bundle;
pub(crate) mod check;
mod failure;
mod fix;
pub(crate) mod graph;
pub(crate) mod inputs;
mod links;
mod memory;
pub(crate) mod read;
pub(crate) mod report;
pub(crate) mod settings;
mod stored;
pub(crate) mod survey;
pub(crate) mod text;
pub(crate) mod walk;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use failure::Failure;
pub use fix::Change;
pub(crate) use inputs::Source;
pub use memory::MemoryFiles;
pub(crate) use read::Workspace;
pub use report::json::write_json;

pub use crate::source::{Disk, FileKind, FileSystem, OpenFile};
use crate::{CheckOptions, Diagnostic, FileLoader, Options};
use check::Checker;
use inputs::Inputs;
use survey::Survey;

/// A file system, and how to read the blueprints in it.
///
/// Each method takes paths of files, or of folders to search for `*.apib`. A file that another of them imports or
/// includes is a *part*, as is one that an entry listed in `apib.toml` reads. The others are *entries*.
pub struct Project<'f> {
    pub(crate) files: &'f dyn FileSystem,
    pub(crate) options: Options,
    pub(crate) root: Option<PathBuf>,
    include_folders: Vec<PathBuf>,
    rules: CheckOptions,
    baseline: Option<PathBuf>,
    last_settings: settings::LastSettings,
}

impl<'f> Project<'f> {
    /// A project may remember an `apib.toml` that it has read, so make a new one when files have changed.
    pub fn new(files: &'f dyn FileSystem, options: &Options) -> Self {
        let (root, include_folders, rules, baseline, last_settings) = Default::default();
        Self { files, options: options.clone(), root, include_folders, rules, baseline, last_settings }
    }

    /// See [`FileLoader::root`].
    #[must_use]
    pub fn root(self, root: impl Into<PathBuf>) -> Self {
        Self { root: Some(root.into()), ..self }
    }

    /// See [`FileLoader::include_folder`].
    #[must_use]
    pub fn include_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.include_folders.push(folder.into());
        self
    }

    /// Rules to allow and deny, which win over any `apib.toml`.
    #[must_use]
    pub fn rules(self, rules: CheckOptions) -> Self {
        Self { rules, ..self }
    }

    /// A baseline file to use instead of the one that `apib.toml` names.
    #[must_use]
    pub fn baseline(self, path: impl Into<PathBuf>) -> Self {
        Self { baseline: Some(path.into()), ..self }
    }

    /// The files that are no parts, in order.
    ///
    /// # Errors
    ///
    /// If a folder cannot be read or has no blueprint.
    pub fn entries(&self, paths: &[impl AsRef<Path>]) -> Result<Vec<PathBuf>, Failure> {
        let paths = owned(paths);
        let survey = self.survey(&paths);
        let entries = Inputs::new(self, &paths, true).filter(|source| !survey.is_part(self, source));
        entries.map(|source| source.failure.clone().map_or_else(|| Ok(source.path_of(source.name())), Err)).collect()
    }

    /// Shows each file to `visit`, in order, with its diagnostics or with why it cannot be checked.
    ///
    /// A part is checked through its entries. Each diagnostic comes once: with its own file, or if that is not among
    /// the inputs, with the first that reads it.
    pub fn check(&self, paths: &[impl AsRef<Path>], mut visit: impl FnMut(&Path, Result<&[Diagnostic<'_>], Failure>)) {
        let paths = owned(paths);
        let survey = self.survey(&paths);
        let (checker, mut workspace) = (Checker::new(self, &survey, true), Workspace::default());
        for source in Inputs::new(self, &paths, true) {
            let path = source.path_of(source.name());
            let checked = checker.check(&source, &mut workspace, &mut |report| visit(&path, Ok(&report.diagnostics)));
            if let Err(failure) = checked {
                visit(&path, Err(failure));
            }
        }
    }

    /// The safe fixes for the files and their parts. None changes the API of an entry. No file is written.
    ///
    /// # Errors
    ///
    /// If a file or its settings cannot be read.
    pub fn fix(&self, paths: &[impl AsRef<Path>]) -> Result<Vec<Change>, Failure> {
        let paths = owned(paths);
        let (survey, mut workspace) = (self.survey(&paths), Workspace::default());
        let (mut together, mut changes) = (self.fix_together(&survey), Vec::new());
        for source in Inputs::new(self, &paths, true) {
            match survey.id_of(self, &source) {
                Some(input) => changes.extend(together.remove(&input).unwrap_or_default()),
                None => changes.extend(self.fix_alone(&source, &mut workspace).transpose()),
            }
        }
        changes.into_iter().collect()
    }

    pub(crate) fn survey(&self, paths: &[PathBuf]) -> Survey {
        Survey::new(self, &|| Box::new(Inputs::new(self, paths, true)))
    }

    /// The same project over other files.
    pub(crate) fn reading<'o>(&self, files: &'o dyn FileSystem) -> Project<'o> {
        Project {
            root: self.root.clone(),
            include_folders: self.include_folders.clone(),
            rules: self.rules.clone(),
            baseline: self.baseline.clone(),
            ..Project::new(files, &self.options)
        }
    }

    /// The loader for an entry file in `folder`.
    pub(crate) fn loader(&self, folder: &Path) -> FileLoader {
        let mut loader = FileLoader::new(folder);
        if let Some(root) = &self.root {
            loader = loader.root(root);
        }
        self.include_folders.iter().fold(loader, FileLoader::include_folder)
    }

    /// The real path of a file's folder, and its own name: where it stands, whether or not it exists or is a link.
    pub(crate) fn placed(&self, path: &Path) -> PathBuf {
        let whole = Path::new(".").join(path);
        let placed = match whole.parent().zip(whole.file_name()) {
            Some((folder, name)) => self.files.real_path(folder).map(|folder| folder.join(name)),
            None => self.files.real_path(&whole),
        };
        placed.unwrap_or_else(|_| self.files.working_folder().join(path))
    }

    /// An absolute path as the user would write it.
    pub(crate) fn shown(&self, path: &Path) -> PathBuf {
        match path.strip_prefix(self.files.working_folder()) {
            Ok(below) if below.as_os_str().is_empty() => ".".into(),
            below => below.unwrap_or(path).to_owned(),
        }
    }
}

impl std::fmt::Debug for Project<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Project").field("options", &self.options).field("root", &self.root).finish_non_exhaustive()
    }
}

fn owned(paths: &[impl AsRef<Path>]) -> Vec<PathBuf> {
    paths.iter().map(|path| path.as_ref().to_owned()).collect()
}

/// What these locks guard stays whole through a panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
