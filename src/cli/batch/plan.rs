//! The inputs as the user named them.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::list::List;
use crate::project::inputs::{Inputs, is_stdin};
use crate::project::survey::Survey;
use crate::project::{Failure, FileKind, FileSystem, Project, Source};

pub struct Plan {
    arguments: Vec<PathBuf>,
    list: Option<PathBuf>,
    /// All of a list that can be read only once, where it is needed again.
    kept_list: Option<Vec<u8>>,
    is_one_folder: bool,
    /// Whether entries and parts have been told apart.
    is_surveyed: bool,
}

pub type Sources<'p> = Box<dyn Iterator<Item = Source> + Send + 'p>;

impl Plan {
    pub fn new(files: &dyn FileSystem, mut arguments: Vec<PathBuf>, list: Option<PathBuf>) -> Result<Self, Failure> {
        if arguments.is_empty() && list.is_none() {
            arguments.push("-".into());
        }
        if arguments.iter().chain(&list).filter(|path| is_stdin(path)).count() > 1 {
            return Err(Failure::new("standard input (-) can be read only once"));
        }
        let is_folder = |path| !is_stdin(path) && files.target_kind(path) == Some(FileKind::Folder);
        let is_one_folder = list.is_none() && matches!(&arguments[..], [only] if is_folder(only));
        Ok(Self { arguments, list, kept_list: None, is_one_folder, is_surveyed: false })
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

    /// Whether the inputs can be listed more than once.
    pub fn is_repeatable(&self, files: &dyn FileSystem) -> bool {
        self.kept_list.is_some() || self.list().is_none_or(|list| !is_stdin(list) && files.is_file(list))
    }

    /// Whether an input may be a part. One that is named alone is so only of a listed entry.
    pub fn may_have_parts(&self, project: &Project<'_>) -> bool {
        let has_listed =
            |source: Source| project.settings(source.folder()).is_ok_and(|found| !found.entries().is_empty());
        self.is_many() || self.arguments.iter().cloned().map(Source::named).any(has_listed)
    }

    /// Tells entries from parts. That takes all the inputs, so it waits for the end of a list.
    pub fn survey(&mut self, project: &Project<'_>) -> Result<Survey, Failure> {
        if !self.is_repeatable(project.files)
            && let Some(path) = &self.list
        {
            let mut bytes = Vec::new();
            let read = self.open_list(project.files, path).and_then(|mut list| list.read_to_end(&mut bytes));
            read.map_err(|error| Failure::reading(path, &error))?;
            self.kept_list = Some(bytes);
        }
        self.is_surveyed = true;
        // A list that cannot be opened is reported when the run starts.
        Ok(Survey::new(project, &|| self.sources(project).unwrap_or_else(|_| Box::new(std::iter::empty()))))
    }

    pub fn sources<'p>(&'p self, project: &'p Project<'p>) -> Result<Sources<'p>, Failure> {
        let named = Inputs::new(project, &self.arguments, self.is_surveyed);
        let Some(path) = &self.list else { return Ok(Box::new(named)) };
        let list = self.open_list(project.files, path).map_err(|error| Failure::reading(path, &error))?;
        Ok(Box::new(named.chain(List::new(path, list))))
    }

    fn open_list<'p>(&'p self, files: &'p dyn FileSystem, path: &Path) -> io::Result<Box<dyn Read + Send + 'p>> {
        match &self.kept_list {
            Some(bytes) => Ok(Box::new(bytes.as_slice())),
            None if is_stdin(path) => Ok(files.standard_input()),
            None => Ok(files.open(path)?.0),
        }
    }
}
