//! Files that appear whole or not at all.

mod attributes;
mod temporary;

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use temporary::Temporary;

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// A file being written under a temporary name. Dropped without [`commit`](Self::commit), it leaves no trace.
pub struct AtomicFile {
    pub file: File,
    /// The temporary name and the final one. Devices and pipes cannot be replaced, and are written directly.
    rename: Option<(Temporary, PathBuf)>,
    /// The size of the file that this one replaces.
    old_size: Option<u64>,
}

impl AtomicFile {
    /// Follows symbolic links, and keeps the mode, owner and extended attributes of a file that exists.
    pub fn create(path: &Path) -> io::Result<Self> {
        let (path, old) = follow_links(path)?;
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Ok(Self { file: OpenOptions::new().append(true).open(path)?, rename: None, old_size: None });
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
        Ok(Self { file, rename: Some((name, path)), old_size: old.map(|old| old.len()) })
    }

    /// The file that a commit would replace.
    pub fn replaced(&self) -> Option<Replaced> {
        Some(Replaced { size: self.old_size?, path: self.rename.as_ref()?.1.canonicalize().ok()? })
    }

    /// Waits until the content is on the disk, so that a crash after the commit cannot leave an empty file.
    pub fn sync(&self) -> io::Result<()> {
        if self.rename.is_none() {
            return Ok(());
        }
        match self.file.sync_all() {
            // Some file systems have no way to do it.
            Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput) => Ok(()),
            result => result,
        }
    }

    pub fn commit(self) -> io::Result<()> {
        drop(self.file);
        self.rename.map_or(Ok(()), |(name, path)| name.rename(&path))
    }
}

/// A file that is about to be overwritten.
pub struct Replaced {
    path: PathBuf,
    size: u64,
}

impl Replaced {
    /// Fails if it is one of `inputs`.
    pub fn spare<'a>(&self, mut inputs: impl Iterator<Item = &'a Path>) -> io::Result<()> {
        // The size tells most files apart with one system call.
        let is_same = |input: &Path| {
            input.metadata().is_ok_and(|input| input.len() == self.size)
                && input.canonicalize().is_ok_and(|input| input == self.path)
        };
        if inputs.any(is_same) { Err(io::Error::other("it is also an input")) } else { Ok(()) }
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
