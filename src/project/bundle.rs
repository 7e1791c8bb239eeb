//! Reads the entries that are to become one blueprint.

use std::path::{Path, PathBuf};

use super::inputs::Inputs;
use super::text::Printable;
use super::{Failure, Project, Source, Workspace, owned};
use crate::Severity;

pub(crate) struct Bundle {
    pub text: String,
    /// Every file that went into it.
    pub read: Vec<PathBuf>,
    /// A line for each error of the blueprints, which the bundle has too.
    pub errors: String,
}

impl Project<'_> {
    /// The entries among `paths` as one blueprint: see [`bundle`](crate::bundle()).
    ///
    /// # Errors
    ///
    /// If a file cannot be read, or the blueprints contradict each other.
    pub fn bundle(&self, paths: &[impl AsRef<Path>]) -> Result<String, Failure> {
        Ok(self.bundle_of(&owned(paths))?.text)
    }

    pub(crate) fn bundle_of(&self, paths: &[PathBuf]) -> Result<Bundle, Failure> {
        let survey = self.survey(paths);
        let mut sources: Vec<Source> = Inputs::new(self, paths, true).collect();
        // A part whose entry is only listed is bundled as it was asked for.
        sources.retain(|source| !survey.is_part_of_input(self, source));
        let mut workspaces: Vec<_> = sources.iter().map(|_| Workspace::default()).collect();
        let (mut documents, mut read, mut errors) = (Vec::new(), Vec::new(), String::new());
        for (source, workspace) in sources.iter().zip(&mut workspaces) {
            let blueprint = workspace.read(source, self)?;
            read.extend(source.paths(blueprint.document.tree.sources));
            for error in blueprint.document.diagnostics().filter(|found| found.severity() == Severity::Error) {
                errors += &format!("{}\n", Printable(error));
            }
            documents.push(blueprint.document);
        }
        let text = crate::bundle(&Vec::from_iter(&documents)).map_err(|error| Failure::new(error.to_string()))?;
        Ok(Bundle { text, read, errors })
    }
}
