//! A file system in memory.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::source::{FileKind, FileSystem, OpenFile, without_parents};

/// Files in memory, for a project that is on no disk. The working directory is `/`.
#[derive(Clone, Debug, Default)]
pub struct MemoryFiles {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl MemoryFiles {
    /// No files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds or replaces a file. Its folders exist with it.
    #[must_use]
    pub fn file(mut self, path: impl AsRef<Path>, content: impl Into<Vec<u8>>) -> Self {
        self.files.insert(absolute(path.as_ref()), content.into());
        self
    }

    fn below<'f>(&'f self, folder: &'f Path) -> impl Iterator<Item = &'f Path> {
        self.files.range(folder.to_owned()..).map_while(move |(path, _)| path.strip_prefix(folder).ok())
    }
}

fn absolute(path: &Path) -> PathBuf {
    without_parents(&Path::new("/").join(path))
}

fn not_found() -> io::Error {
    io::Error::new(ErrorKind::NotFound, "there is no such file")
}

impl FileSystem for MemoryFiles {
    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        self.kind(path).map(|_| absolute(path))
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        let path = absolute(path);
        if self.files.contains_key(&path) {
            Ok(FileKind::File)
        } else if path.parent().is_none() || self.below(&path).next().is_some() {
            Ok(FileKind::Folder)
        } else {
            Err(not_found())
        }
    }

    fn list(&self, folder: &Path, visit: &mut dyn FnMut(&OsStr, FileKind)) -> io::Result<()> {
        let (folder, mut previous) = (self.real_path(folder)?, None);
        for path in self.below(&folder) {
            let mut names = path.iter();
            let Some(name) = names.next() else { continue };
            if previous.replace(name) != Some(name) {
                visit(name, if names.next().is_some() { FileKind::Folder } else { FileKind::File });
            }
        }
        Ok(())
    }

    fn open(&self, path: &Path) -> io::Result<OpenFile<'_>> {
        let bytes = self.files.get(&absolute(path)).ok_or_else(not_found)?;
        Ok((Box::new(bytes.as_slice()), Some(bytes.len() as u64)))
    }
}
