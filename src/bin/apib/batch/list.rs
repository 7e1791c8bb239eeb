//! The paths of `--files-from`, each as soon as its line is complete.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use super::inputs::Input;
use crate::read::Source;
use crate::status::Failure;

/// No system has longer paths.
const MAX_LINE: usize = 64 * 1024;

pub struct List {
    name: PathBuf,
    /// `None` once the list has ended.
    lines: Option<BufReader<Box<dyn Read + Send>>>,
}

impl List {
    pub fn open(path: &Path, is_stdin: bool) -> Result<Self, Failure> {
        let reader: Box<dyn Read + Send> = if is_stdin {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path).map_err(|error| Failure::reading(path, &error))?)
        };
        Ok(Self { name: path.to_owned(), lines: Some(BufReader::new(reader)) })
    }

    fn next_path(&mut self) -> io::Result<Option<PathBuf>> {
        let mut line = Vec::new();
        while let Some(lines) = &mut self.lines {
            line.clear();
            lines.take(MAX_LINE as u64).read_until(b'\n', &mut line)?;
            if line.len() == MAX_LINE || line.contains(&0) {
                return Err(io::Error::other("--files-from needs UTF-8 text with one path on each line"));
            }
            let path = line.strip_suffix(b"\n").unwrap_or_else(|| {
                self.lines = None;
                &line
            });
            let path = path.strip_suffix(b"\r").unwrap_or(path);
            let path = path.strip_prefix("\u{feff}".as_bytes()).unwrap_or(path);
            if !path.trim_ascii().is_empty() {
                return Ok(Some(path_from_bytes(path)));
            }
        }
        Ok(None)
    }
}

impl Iterator for List {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        match self.next_path() {
            Ok(path) => path.map(|path| Input::new(Source::file(path, None))),
            Err(error) => {
                self.lines = None;
                Some(Input::unreadable(self.name.clone(), &error))
            }
        }
    }
}

#[cfg(unix)]
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
