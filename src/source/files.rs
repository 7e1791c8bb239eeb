//! The little that is asked of a file system, so that a disk, a browser and an editor can each supply it.

use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

/// What a path names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileKind {
    /// A regular file.
    File,
    /// A directory.
    Folder,
    /// A symbolic link.
    Link,
    /// A pipe or a device.
    Other,
}

/// An open file, and its size if that is known.
pub type OpenFile<'f> = (Box<dyn Read + Send + 'f>, Option<u64>);

/// Files and folders to read. A relative path starts at the working directory, which is `.`.
pub trait FileSystem: Sync {
    /// The absolute path, with no `.`, `..` or symbolic link in it.
    ///
    /// # Errors
    ///
    /// `NotFound` if nothing is there.
    fn real_path(&self, path: &Path) -> io::Result<PathBuf>;

    /// What is at `path`. A symbolic link at its end is not followed.
    ///
    /// # Errors
    ///
    /// `NotFound` if nothing is there.
    fn kind(&self, path: &Path) -> io::Result<FileKind>;

    /// Shows each name in a folder to `visit`, in any order.
    ///
    /// # Errors
    ///
    /// If the folder cannot be read.
    fn list(&self, folder: &Path, visit: &mut dyn FnMut(&OsStr, FileKind)) -> io::Result<()>;

    /// Opens a file for reading.
    ///
    /// # Errors
    ///
    /// If it cannot be read.
    fn open(&self, path: &Path) -> io::Result<OpenFile<'_>>;

    /// What the input `-` reads. By default that is empty.
    fn standard_input(&self) -> Box<dyn Read + Send + '_> {
        Box::new(io::empty())
    }
}

impl dyn FileSystem + '_ {
    /// What `path` leads to, if anything.
    pub(crate) fn target_kind(&self, path: &Path) -> Option<FileKind> {
        match self.kind(path).ok()? {
            // The link to an open pipe leads to no path.
            FileKind::Link => self.kind(&self.real_path(path).ok()?).ok(),
            kind => Some(kind),
        }
    }

    pub(crate) fn is_file(&self, path: &Path) -> bool {
        self.target_kind(path) == Some(FileKind::File)
    }

    /// Reads to the end, or to one byte past the limit.
    pub(crate) fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        let ((file, size), mut bytes) = (self.open(path)?, Vec::new());
        let most = (limit as u64).saturating_add(1);
        bytes.try_reserve_exact(size.unwrap_or(0).min(most) as usize)?;
        file.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub(crate) fn working_folder(&self) -> PathBuf {
        self.real_path(Path::new(".")).unwrap_or_default()
    }
}

/// The file system of the machine.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl FileSystem for Disk {
    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize()
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        Ok(kind_of(path.symlink_metadata()?.file_type()))
    }

    fn list(&self, folder: &Path, visit: &mut dyn FnMut(&OsStr, FileKind)) -> io::Result<()> {
        for entry in folder.read_dir()? {
            let entry = entry?;
            visit(&entry.file_name(), kind_of(entry.file_type()?));
        }
        Ok(())
    }

    fn open(&self, path: &Path) -> io::Result<OpenFile<'_>> {
        let file = std::fs::File::open(path)?;
        let size = file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        Ok((Box::new(file), size))
    }

    fn standard_input(&self) -> Box<dyn Read + Send + '_> {
        Box::new(io::stdin())
    }
}

fn kind_of(kind: std::fs::FileType) -> FileKind {
    if kind.is_file() {
        FileKind::File
    } else if kind.is_dir() {
        FileKind::Folder
    } else if kind.is_symlink() {
        FileKind::Link
    } else {
        FileKind::Other
    }
}

/// The way from one absolute path to another, by their names alone.
pub(crate) fn relative_path(folder: &Path, file: &Path) -> PathBuf {
    let (from, to) = (without_parents(folder), without_parents(file));
    let shared = from.components().zip(to.components()).take_while(|(one, other)| one == other).count();
    from.components().skip(shared).map(|_| Component::ParentDir).chain(to.components().skip(shared)).collect()
}

/// The path with each `..` taken out together with the name before it.
pub(crate) fn without_parents(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => drop(plain.pop()),
            name => plain.push(name),
        }
    }
    plain
}
