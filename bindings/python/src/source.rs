//! A blueprint, and where its other files are.

use std::path::{Path, PathBuf};

use apib::project::{FileSystem, Project};
use apib::{FileLoader, Input, Options};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::arguments;

/// The fields of `apib._source.Reading`.
#[derive(FromPyObject)]
pub struct Reading {
    dialect: String,
    root: Option<PathBuf>,
    include_dirs: Vec<PathBuf>,
}

impl Reading {
    pub fn options(&self) -> PyResult<Options> {
        Ok(Options::default().dialect(arguments::dialect(&self.dialect)?))
    }

    pub fn project<'f>(&self, files: &'f dyn FileSystem, options: &Options) -> Project<'f> {
        let project = self.include_dirs.iter().fold(Project::new(files, options), Project::include_folder);
        match &self.root {
            Some(root) => project.root(root),
            None => project,
        }
    }
}

/// The fields of `apib._source.Source`.
#[derive(FromPyObject)]
pub struct Source {
    pub content: PyBackedBytes,
    pub path: Option<PathBuf>,
    pub reading: Reading,
}

impl Source {
    pub fn with_input<T>(&self, work: impl FnOnce(Input<'_, '_>) -> T) -> T {
        let name = self.path.as_deref().map(Path::to_string_lossy);
        let loader = self.loader();
        let mut input = Input::bytes(&self.content);
        if let Some(name) = &name {
            input = input.name(name);
        }
        if let Some(loader) = &loader {
            input = input.loader(loader);
        }
        work(input)
    }

    /// Text may come from anyone, so it reads only from folders that the caller has named.
    fn loader(&self) -> Option<FileLoader> {
        let Reading { root, include_dirs, .. } = &self.reading;
        let mut loader = match &self.path {
            Some(path) => FileLoader::new(path.parent().unwrap_or(Path::new(""))),
            None => {
                let folder = root.as_ref().or(include_dirs.first())?;
                FileLoader::new(folder).root(folder)
            }
        };
        if let Some(root) = root {
            loader = loader.root(root);
        }
        for folder in include_dirs {
            loader = loader.include_folder(folder);
        }
        Some(loader)
    }
}
