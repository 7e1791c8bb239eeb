//! Files that appear whole or not at all.

mod attributes;
mod temporary;

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, IoSlice, Write};
use std::path::{Path, PathBuf};

use crate::cli::NewFile;
use temporary::Temporary;

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// A file being written under a temporary name.
pub struct AtomicFile {
    file: File,
    /// The temporary name and the final one. Devices and pipes cannot be replaced, and are written directly.
    rename: Option<(Temporary, PathBuf)>,
    has_old: bool,
}

impl AtomicFile {
    /// Follows symbolic links, and keeps the mode, owner and extended attributes of a file that exists.
    pub fn create(path: &Path) -> io::Result<Self> {
        let (path, old) = follow_links(path)?;
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { file: OpenOptions::new().append(true).open(path)?, rename: None, has_old: true });
        }
        if old.is_some() {
            // A rename would get round the file's own write protection.
            OpenOptions::new().write(true).open(&path)?;
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let (file, name) = Temporary::create(folder, old.is_some())?;
        if let Some(old) = &old {
            attributes::copy(&path, old, &file)?;
        }
        Ok(Self { file, rename: Some((name, path)), has_old: old.is_some() })
    }
}

impl NewFile for AtomicFile {
    fn replaced(&self) -> Option<PathBuf> {
        self.rename.as_ref().filter(|_| self.has_old)?.1.canonicalize().ok()
    }

    fn sync(&mut self) -> io::Result<()> {
        if self.rename.is_none() {
            return Ok(());
        }
        match self.file.sync_all() {
            // Some file systems have no way to do it.
            Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput) => Ok(()),
            result => result,
        }
    }

    fn commit(self: Box<Self>) -> io::Result<()> {
        drop(self.file);
        self.rename.map_or(Ok(()), |(name, path)| name.rename(&path))
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn write_vectored(&mut self, parts: &[IoSlice<'_>]) -> io::Result<usize> {
        self.file.write_vectored(parts)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Where a write to `path` ends up, and what is there now.
fn follow_links(path: &Path) -> io::Result<(PathBuf, Option<Metadata>)> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        // These links stand for open descriptors, which a rename would not reach.
        let is_descriptor = path.starts_with("/dev/fd") || path.starts_with("/proc");
        match fs::symlink_metadata(&path) {
            Ok(metadata) if metadata.is_symlink() && !is_descriptor => path = path.with_file_name(path.read_link()?),
            Ok(metadata) => return Ok((path, Some(metadata))),
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok((path, None)),
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("its symbolic links form a cycle"))
}
