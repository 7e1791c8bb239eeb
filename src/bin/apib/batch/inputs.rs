//! Turns the arguments into a stream of inputs.

use std::path::{Path, PathBuf};

use super::list::List;
use super::walk::Walk;
use crate::read::{Settings, Source};
use crate::status::Failure;

pub struct Input {
    pub source: Source,
    /// Set where it is already known that the input cannot be used.
    pub failure: Option<Failure>,
}

impl Input {
    pub fn new(source: Source) -> Self {
        Self { source, failure: None }
    }

    pub fn unreadable(path: PathBuf, error: &std::io::Error) -> Self {
        Self { failure: Some(Failure::reading(&path, error)), source: Source::file(path, None) }
    }
}

/// The inputs as the user named them.
pub struct Plan {
    arguments: Vec<PathBuf>,
    list: Option<PathBuf>,
    is_one_folder: bool,
}

impl Plan {
    pub fn new(mut arguments: Vec<PathBuf>, list: Option<PathBuf>) -> Result<Self, Failure> {
        if arguments.is_empty() && list.is_none() {
            arguments.push("-".into());
        }
        if arguments.iter().chain(&list).filter(|path| is_stdin(path)).count() > 1 {
            return Err(Failure::new("standard input (-) can be read only once"));
        }
        let is_one_folder = list.is_none() && matches!(&arguments[..], [only] if !is_stdin(only) && only.is_dir());
        Ok(Self { arguments, list, is_one_folder })
    }

    pub fn is_many(&self) -> bool {
        self.arguments.len() > 1 || self.list.is_some() || self.is_one_folder
    }

    pub fn arguments(&self) -> &[PathBuf] {
        &self.arguments
    }

    pub fn list(&self) -> Option<&Path> {
        self.list.as_deref()
    }

    pub fn only_folder(&self) -> Option<&Path> {
        self.is_one_folder.then(|| self.arguments[0].as_path())
    }

    /// Whether a blueprint comes from standard input.
    pub fn reads_stdin(&self) -> bool {
        self.arguments.iter().any(|path| is_stdin(path))
    }

    /// How many inputs there are, unless their list can be read only once.
    pub fn count(&self, settings: &Settings) -> Option<usize> {
        let is_repeatable = self.list().is_none_or(|list| !is_stdin(list) && list.is_file());
        is_repeatable.then(|| self.inputs(settings).ok()).flatten().map(Iterator::count)
    }

    pub fn inputs<'p>(&'p self, settings: &'p Settings) -> Result<Inputs<'p>, Failure> {
        let list = self.list().map(|path| List::open(path, is_stdin(path))).transpose()?;
        Ok(Inputs { arguments: self.arguments.iter(), settings, walk: None, list })
    }
}

fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub struct Inputs<'p> {
    arguments: std::slice::Iter<'p, PathBuf>,
    settings: &'p Settings,
    walk: Option<Walk>,
    list: Option<List>,
}

impl Iterator for Inputs<'_> {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        loop {
            if let Some(input) = self.walk.as_mut().and_then(Walk::next) {
                return Some(input);
            }
            let Some(path) = self.arguments.next() else { return self.list.as_mut()?.next() };
            if is_stdin(path) {
                return Some(Input::new(Source::stdin()));
            }
            match path.metadata() {
                Ok(metadata) if metadata.is_dir() => self.walk = Some(Walk::new(path, self.settings)),
                metadata => return Some(Input::new(Source::file(path.clone(), metadata.ok().as_ref()))),
            }
        }
    }
}
