//! The `apib.toml` and the baseline of one blueprint, as they are on disk now.

use std::path::PathBuf;
use std::sync::Arc;

use super::file::{File, FileId};
use super::reading::{Stamp, stamp};
use super::workspace::Workspace;
use crate::check::Levels;
use crate::project::baseline::Baseline;
use crate::project::settings::Settings;
use crate::project::{Disk, Failure, Project};
use crate::{Diagnostic, Document};

pub struct EntrySettings {
    project: Project<'static>,
    /// The names in the blueprint's diagnostics start here.
    folder: PathBuf,
    settings: Arc<Settings>,
    baseline_stamp: Stamp,
    /// What is wrong with the `apib.toml`, which is then left aside.
    pub fault: Option<Failure>,
}

impl EntrySettings {
    pub fn of(entry: &File, workspace: &Workspace) -> Self {
        let (project, folder) = (workspace.project.reading(&Disk), workspace.folder_of(entry));
        let read = project.settings(&folder);
        let (fault, settings) = (read.as_ref().err().cloned(), read.unwrap_or_default());
        let baseline_stamp = settings.baseline().and_then(|path| stamp(&FileId::Path(path.to_owned())));
        Self { project, folder, settings, baseline_stamp, fault }
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.settings.is_same_as(&other.settings)
            && self.baseline_stamp == other.baseline_stamp
            && self.fault == other.fault
    }

    pub fn listed_entries(&self) -> impl Iterator<Item = File> {
        self.settings.entries().iter().map(|path| File::of_path(path))
    }

    pub fn has_baseline_at(&self, file: &File) -> bool {
        self.settings.baseline().is_some_and(|path| File::of_path(path).id == file.id)
    }

    pub fn levels(&self, document: &Document<'_>) -> Levels {
        self.project.levels(&self.settings, document.tree.sources, &|name| self.folder.join(name))
    }

    pub fn remove_known(&self, diagnostics: &mut Vec<Diagnostic<'_>>) -> Result<(), Failure> {
        if let Some(path) = self.settings.baseline() {
            Baseline::read(&self.project, path)?
                .remove_known(&self.project, diagnostics, &|name| self.folder.join(name));
        }
        Ok(())
    }
}
