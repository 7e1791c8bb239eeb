//! Where imported and included files come from.

use std::collections::HashMap;
use std::io::{self, ErrorKind, Read};
use std::path::PathBuf;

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
}

/// Reads regular files that lie under a root, once `..` and symbolic links are resolved.
#[derive(Clone, Debug)]
pub struct FileLoader {
    folder: PathBuf,
    root: Option<PathBuf>,
}

impl FileLoader {
    /// A loader for an entry file in `folder`. The root is the working directory where that contains `folder`, and
    /// else `folder` itself.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        let folder: PathBuf = folder.into();
        Self { folder: if folder.as_os_str().is_empty() { ".".into() } else { folder }, root: None }
    }

    /// Sets the root.
    #[must_use]
    pub fn root(self, root: impl Into<PathBuf>) -> Self {
        Self { root: Some(root.into()), ..self }
    }

    fn resolved_root(&self) -> io::Result<PathBuf> {
        if let Some(root) = &self.root {
            let explain = |error: io::Error| io::Error::other(format!("the root (--root) cannot be read: {error}"));
            return root.canonicalize().map_err(explain);
        }
        let folder = self.folder.canonicalize()?;
        let working = std::env::current_dir().and_then(|working| working.canonicalize()).ok();
        Ok(working.filter(|working| folder.starts_with(working)).unwrap_or(folder))
    }
}

impl Loader for FileLoader {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        let root = self.resolved_root()?;
        let wanted = self.folder.join(path);
        // The nearest folder that exists decides for a missing file, so that no error tells what exists outside.
        let nearest = wanted.ancestors().find_map(|ancestor| ancestor.canonicalize().ok());
        if !nearest.is_some_and(|nearest| nearest.starts_with(&root)) {
            let message = "it lies outside the root; name a wider one with --root";
            return Err(io::Error::new(ErrorKind::PermissionDenied, message));
        }
        let resolved = wanted.canonicalize().map_err(|error| match error.kind() {
            ErrorKind::NotFound => io::Error::new(ErrorKind::NotFound, "there is no such file under the root (--root)"),
            _ => error,
        })?;
        // Checked before opening, since opening a named pipe would wait for a writer.
        if !resolved.starts_with(&root) || !resolved.metadata()?.is_file() {
            return Err(io::Error::new(ErrorKind::InvalidInput, "it is not a regular file"));
        }
        let mut bytes = Vec::new();
        std::fs::File::open(resolved)?.take((max_size as u64).saturating_add(1)).read_to_end(&mut bytes)?;
        Ok(bytes)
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
