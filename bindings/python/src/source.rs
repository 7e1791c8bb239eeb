//! A blueprint, and where its other files are.

use std::path::{Path, PathBuf};

use apib::{CheckOptions, FileLoader, Input, Options};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::arguments;

/// The fields of `apib._source.Source`.
#[derive(FromPyObject)]
pub struct Source {
    content: PyBackedBytes,
    path: Option<PathBuf>,
    dialect: String,
    root: Option<PathBuf>,
    include_dirs: Vec<PathBuf>,
    /// The path and the text of the `apib.toml` that applies.
    settings: Option<(String, String)>,
}

impl Source {
    pub fn size(&self) -> usize {
        self.content.len()
    }

    pub fn options(&self) -> PyResult<Options> {
        Ok(Options::default().dialect(arguments::dialect(&self.dialect)?))
    }

    pub fn settings(&self) -> PyResult<CheckOptions> {
        let Some((path, text)) = &self.settings else { return Ok(CheckOptions::default()) };
        CheckOptions::from_toml(text).map_err(|error| PyValueError::new_err(format!("{path}:{error}")))
    }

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
        let mut loader = match &self.path {
            Some(path) => FileLoader::new(path.parent().unwrap_or(Path::new(""))),
            None => {
                let folder = self.root.as_ref().or(self.include_dirs.first())?;
                FileLoader::new(folder).root(folder)
            }
        };
        if let Some(root) = &self.root {
            loader = loader.root(root);
        }
        for folder in &self.include_dirs {
            loader = loader.include_folder(folder);
        }
        Some(loader)
    }
}
