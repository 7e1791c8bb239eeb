//! The paths of `--files-from`, each as soon as its line is complete.

use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use crate::project::Source;
use crate::project::text::path_from_bytes;

/// No system has longer paths.
const MAX_LINE: usize = 64 * 1024;

pub struct List<'r> {
    name: PathBuf,
    /// `None` once the list has ended.
    lines: Option<BufReader<Box<dyn Read + Send + 'r>>>,
}

impl<'r> List<'r> {
    pub fn new(path: &Path, reader: Box<dyn Read + Send + 'r>) -> Self {
        Self { name: path.to_owned(), lines: Some(BufReader::new(reader)) }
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

impl Iterator for List<'_> {
    type Item = Source;

    fn next(&mut self) -> Option<Source> {
        match self.next_path() {
            Ok(path) => path.map(Source::file),
            Err(error) => {
                self.lines = None;
                Some(Source::unreadable(self.name.clone(), &error))
            }
        }
    }
}
