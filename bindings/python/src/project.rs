//! What stands between Python and `apib::project`: paths, exceptions, and a file that has been read already.

use std::ffi::OsStr;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use apib::project::{Disk, Failure, FileKind, FileSystem, OpenFile, Project, write_json};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

/// To a project, `-` is standard input. In Python it is a file like any other.
pub fn file_path(path: &Path) -> &Path {
    if path.as_os_str() == "-" { Path::new("./-") } else { path }
}

pub fn file_paths(paths: &[PathBuf]) -> Vec<&Path> {
    paths.iter().map(|path| file_path(path)).collect()
}

/// Writes a line for each file, with its diagnostics as JSON. The inner error is that of the first file that fails.
pub fn check(project: &Project<'_>, paths: &[&Path], out: &mut dyn Write) -> io::Result<Result<(), Failure>> {
    let (mut outcome, mut separator) = (Ok(Ok(())), "");
    project.check(paths, |_, found| {
        if matches!(outcome, Ok(Ok(()))) {
            outcome = match found {
                Ok(found) => out.write_all(separator.as_bytes()).and_then(|()| write_json(found, out)).map(Ok),
                Err(failure) => Ok(Err(failure)),
            };
            separator = "\n";
        }
    });
    outcome
}

pub fn is_too_large(failure: &Failure) -> bool {
    failure.io_error().is_some_and(|error| error.kind() == ErrorKind::FileTooLarge)
}

pub fn exception(failure: Failure) -> PyErr {
    let message = failure.to_string();
    let Some(error) = failure.io_error() else { return PyValueError::new_err(message) };
    match error.raw_os_error() {
        // Python picks the subclass by the number. On Windows it takes the last argument, and elsewhere the first.
        Some(number) => PyOSError::new_err((number, message, None::<&str>, number)),
        None if error.kind() == ErrorKind::OutOfMemory => io::Error::new(error.kind(), message).into(),
        None => PyValueError::new_err(message),
    }
}

/// The disk, with one file's content at hand. A pipe could not be read again.
pub struct WithFile<'f> {
    pub path: &'f Path,
    pub content: &'f [u8],
}

impl FileSystem for WithFile<'_> {
    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        Disk.real_path(path)
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        Disk.kind(path)
    }

    fn list(&self, folder: &Path, visit: &mut dyn FnMut(&OsStr, FileKind)) -> io::Result<()> {
        Disk.list(folder, visit)
    }

    fn open(&self, path: &Path) -> io::Result<OpenFile<'_>> {
        if path == self.path { Ok((Box::new(self.content), Some(self.content.len() as u64))) } else { Disk.open(path) }
    }
}
