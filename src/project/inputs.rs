//! Turns the paths that a user names into a stream of inputs.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::text::path_name;
use super::walk::Walk;
use super::{Failure, FileKind, Project, Workspace};

const STDIN_NAME: &str = "<stdin>";

/// Where a blueprint comes from.
pub struct Source {
    /// `None` is standard input.
    path: Option<PathBuf>,
    escaped_name: OnceLock<String>,
    /// The bytes of an input that can be read only once, where they are needed again.
    pub kept: Option<Vec<u8>>,
    /// Set where it is already known that the input cannot be used.
    pub failure: Option<Failure>,
}

impl Source {
    pub fn stdin() -> Self {
        Self { path: None, escaped_name: OnceLock::new(), kept: None, failure: None }
    }

    pub fn file(path: PathBuf) -> Self {
        Self { path: Some(path), ..Self::stdin() }
    }

    pub fn unreadable(path: PathBuf, error: &std::io::Error) -> Self {
        Self { failure: Some(Failure::reading(&path, error)), ..Self::file(path) }
    }

    /// `-` is standard input.
    pub fn named(path: PathBuf) -> Self {
        if is_stdin(&path) { Self::stdin() } else { Self::file(path) }
    }

    /// The same input with its bytes in memory, unless it is a regular file.
    pub fn kept_if_pipe(&self, project: &Project<'_>, workspace: &mut Workspace) -> Result<Option<Self>, Failure> {
        if self.path().is_some_and(|path| project.files.is_file(path)) {
            return Ok(None);
        }
        let kept = Some(workspace.load(self, project)?.1.to_vec());
        Ok(Some(Self { path: self.path.clone(), kept, ..Self::stdin() }))
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Where its imports and its `apib.toml` are looked for. For standard input, that is the working directory.
    pub fn folder(&self) -> &Path {
        self.path().and_then(Path::parent).unwrap_or(Path::new(""))
    }

    pub fn name(&self) -> &str {
        match self.path().map_or(STDIN_NAME.into(), path_name) {
            Cow::Borrowed(name) => name,
            Cow::Owned(name) => self.escaped_name.get_or_init(|| name),
        }
    }

    /// The path of the file that a diagnostic of this blueprint calls `name`, which may have bytes written as text.
    pub fn path_of(&self, name: &str) -> PathBuf {
        let path = self.path().unwrap_or(Path::new(""));
        for known in path.ancestors().take_while(|known| known.to_str().is_none()) {
            let shown = path_name(known);
            match Path::new(name).strip_prefix(shown.trim_start_matches("./")) {
                _ if name == shown => return known.to_owned(),
                Ok(rest) => return known.join(rest),
                Err(_) => {}
            }
        }
        name.into()
    }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Each path, with the blueprints in a folder in its place.
pub(crate) struct Inputs<'p> {
    project: &'p Project<'p>,
    paths: std::slice::Iter<'p, PathBuf>,
    with_listed_entries: bool,
    walk: Option<Walk<'p>>,
}

impl<'p> Inputs<'p> {
    /// `with_listed_entries` also finds the entries that an `apib.toml` lists, whatever their extension.
    pub fn new(project: &'p Project<'p>, paths: &'p [PathBuf], with_listed_entries: bool) -> Self {
        Self { project, paths: paths.iter(), with_listed_entries, walk: None }
    }
}

impl Iterator for Inputs<'_> {
    type Item = Source;

    fn next(&mut self) -> Option<Source> {
        loop {
            if let Some(source) = self.walk.as_mut().and_then(Walk::next) {
                return Some(source);
            }
            let path = self.paths.next()?;
            if is_stdin(path) || self.project.files.target_kind(path) != Some(FileKind::Folder) {
                return Some(Source::named(path.clone()));
            }
            self.walk = Some(Walk::new(self.project, path, self.with_listed_entries));
        }
    }
}
