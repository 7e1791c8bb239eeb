//! Where imported and included files come from.

use std::collections::HashMap;
use std::io::{self, ErrorKind};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use super::files::{Disk, FileSystem, relative_path};

/// Gives the parser the files that a blueprint imports or includes. Without one, it reads no file.
pub trait Loader {
    /// The bytes of the file at `path`, which has `/` between its parts and is relative to the entry file's folder.
    ///
    /// The parser asks for each path once, and refuses more than `max_size` bytes: a loader may stop one byte later.
    ///
    /// # Errors
    ///
    /// The error's text becomes part of the diagnostic at the directive.
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>>;

    /// The path to [`load`](Self::load) instead of `path`, if the file is not there but in another place.
    ///
    /// `target` is what the directive names, and `path` is what that means beside the file with the directive. The
    /// answer has the form of `path`. Diagnostics show it, and the file's own imports start from it.
    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        let _ = (path, target);
        None
    }
}

/// Reads regular files that lie under a root, once `..` and symbolic links are resolved.
#[derive(Clone, Debug)]
pub struct FileLoader {
    folder: PathBuf,
    root: Option<PathBuf>,
    include_folders: Vec<PathBuf>,
}

impl FileLoader {
    /// A loader for an entry file in `folder`. The root is the working directory where that contains `folder`, and
    /// else `folder` itself.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        let folder: PathBuf = folder.into();
        let folder = if folder.as_os_str().is_empty() { ".".into() } else { folder };
        Self { folder, root: None, include_folders: Vec::new() }
    }

    /// Sets the root.
    #[must_use]
    pub fn root(self, root: impl Into<PathBuf>) -> Self {
        Self { root: Some(root.into()), ..self }
    }

    /// Adds a folder in which to look for a file that is not beside the one that asks for it. Folders are searched in
    /// the order in which they were added, and each is a further root.
    #[must_use]
    pub fn include_folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.include_folders.push(folder.into());
        self
    }

    /// Where `path` leads once `..` and symbolic links are resolved. A relative path starts at the working directory.
    ///
    /// # Errors
    ///
    /// `PermissionDenied` if that is under no root, and `NotFound` if nothing is there.
    pub fn confine(&self, path: &Path) -> io::Result<PathBuf> {
        self.on(&Disk).confine(path)
    }

    /// The same loader over another file system.
    pub(crate) fn on<'f>(&'f self, files: &'f dyn FileSystem) -> LoaderOn<'f> {
        let Self { folder, root, include_folders } = self;
        LoaderOn { files, folder, root: root.as_deref(), include_folders }
    }
}

impl Loader for FileLoader {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        self.on(&Disk).load(path, max_size)
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        self.on(&Disk).find_elsewhere(path, target)
    }
}

pub(crate) struct LoaderOn<'f> {
    files: &'f dyn FileSystem,
    folder: &'f Path,
    root: Option<&'f Path>,
    include_folders: &'f [PathBuf],
}

impl LoaderOn<'_> {
    pub fn confine(&self, path: &Path) -> io::Result<PathBuf> {
        let mut roots = vec![self.resolved_root()?];
        roots.extend(self.include_folders.iter().filter_map(|folder| self.files.real_path(folder).ok()));
        let is_inside = |resolved: &Path| roots.iter().any(|root| resolved.starts_with(root));
        // The nearest folder that exists decides for a missing file, so that no error tells what exists outside.
        let wanted = Path::new(".").join(path);
        let nearest = wanted.ancestors().find_map(|ancestor| self.files.real_path(ancestor).ok());
        if nearest.is_some_and(|nearest| is_inside(&nearest)) {
            let resolved = self.files.real_path(&wanted).map_err(|error| self.explain(error))?;
            if is_inside(&resolved) {
                return Ok(resolved);
            }
        }
        Err(io::Error::new(ErrorKind::PermissionDenied, "it lies outside the root; name a wider one with --root"))
    }

    fn explain(&self, error: io::Error) -> io::Error {
        if error.kind() != ErrorKind::NotFound {
            return error;
        }
        let further = if self.include_folders.is_empty() { "" } else { " or in an include folder (-I)" };
        io::Error::new(ErrorKind::NotFound, format!("there is no such file under the root (--root){further}"))
    }

    /// The path from the entry file's folder to `file`, which is `resolved` once its links are followed.
    fn path_to(&self, file: &Path, resolved: &Path) -> Option<String> {
        let working = self.files.working_folder();
        let as_named = relative_path(&working.join(self.folder), &working.join(file));
        // From a folder that is a symbolic link, `..` does not lead where its name suggests.
        if self.files.real_path(&self.folder.join(&as_named)).is_ok_and(|reached| reached == resolved) {
            return Some(as_named.to_str()?.replace(MAIN_SEPARATOR, "/"));
        }
        Some(resolved.to_str()?.to_owned())
    }

    fn resolved_root(&self) -> io::Result<PathBuf> {
        if let Some(root) = self.root {
            let explain = |error: io::Error| io::Error::other(format!("the root (--root) cannot be read: {error}"));
            return self.files.real_path(root).map_err(explain);
        }
        let folder = self.files.real_path(self.folder)?;
        let working = self.files.real_path(Path::new(".")).ok();
        Ok(working.filter(|working| folder.starts_with(working)).unwrap_or(folder))
    }
}

impl Loader for LoaderOn<'_> {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        let resolved = self.confine(&self.folder.join(path))?;
        // Checked before opening, since opening a named pipe would wait for a writer.
        if !self.files.is_file(&resolved) {
            return Err(io::Error::new(ErrorKind::InvalidInput, "it is not a regular file"));
        }
        self.files.read(&resolved, max_size)
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        if self.include_folders.is_empty() || self.confine(&self.folder.join(path)).err()?.kind() != ErrorKind::NotFound
        {
            return None;
        }
        for folder in self.include_folders {
            let file = folder.join(resolve_path("", target));
            if let Ok(resolved) = self.confine(&file)
                && self.files.is_file(&resolved)
            {
                return self.path_to(&file, &resolved);
            }
        }
        None
    }
}

/// Serves files from memory.
///
/// ```
/// let files = apib::MemoryLoader::new().file("ping.apib", "# GET /ping\n+ Response 204\n");
/// let input = apib::Input::new("# Probe\n# Import ping.apib\n").loader(&files);
/// let arena = apib::Arena::new();
/// let document = apib::parse_input(&arena, input, &apib::Options::default());
/// assert_eq!(document.api().actions().next().unwrap().uri(), "/ping");
/// ```
#[derive(Clone, Debug, Default)]
pub struct MemoryLoader {
    files: HashMap<String, Vec<u8>>,
}

impl MemoryLoader {
    /// A loader with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, at a path relative to the entry file's folder.
    #[must_use]
    pub fn file(mut self, path: &str, content: impl Into<Vec<u8>>) -> Self {
        self.files.insert(resolve_path("", path), content.into());
        self
    }
}

impl Loader for MemoryLoader {
    fn load(&self, path: &str, _max_size: usize) -> io::Result<Vec<u8>> {
        self.files.get(path).cloned().ok_or_else(|| io::Error::new(ErrorKind::NotFound, "there is no such file"))
    }
}

pub(crate) fn is_url(path: &str) -> bool {
    path.contains("://")
}

/// The path that `target` means in the file at `from`, without `.` and with `..` only at its start.
pub(crate) fn resolve_path(from: &str, target: &str) -> String {
    let folder = if target.starts_with('/') { "" } else { from.rfind('/').map_or("", |slash| &from[..=slash]) };
    let mut parts: Vec<&str> = Vec::new();
    for part in folder.split('/').chain(target.split(['/', '\\'])) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            part => parts.push(part),
        }
    }
    let absolute = target.starts_with('/') || folder.starts_with('/');
    format!("{}{}", if absolute { "/" } else { "" }, parts.join("/"))
}
