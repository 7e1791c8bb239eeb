//! Finds the `apib.toml` that is nearest to a blueprint, and applies it to the blueprint's files.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::text::path_name;
use super::{Failure, FileKind, Project, Source, lock};
use crate::check::{Levels, SettingsFile};
use crate::source::Sources;
use crate::{CheckOptions, SettingsError};

const MAX_FILE_BYTES: usize = 1 << 20;

/// Gives the path of the file that a diagnostic names.
pub(crate) type PathOf<'p> = &'p dyn Fn(&str) -> PathBuf;

/// What an `apib.toml` says, with its paths made absolute.
#[derive(Default)]
pub(crate) struct Settings {
    /// Where the file is, if there is one.
    folder: Option<PathBuf>,
    text: String,
    options: CheckOptions,
    overrides: Vec<(Gitignore, CheckOptions)>,
    entries: Vec<PathBuf>,
    baseline: Option<PathBuf>,
}

/// The folder that was last asked about, and the answer. Inputs mostly come folder by folder.
pub(super) type LastSettings = Mutex<Option<(PathBuf, Result<Arc<Settings>, Failure>)>>;

impl Settings {
    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Their real paths.
    pub fn entries(&self) -> &[PathBuf] {
        &self.entries
    }

    pub fn baseline(&self) -> Option<&Path> {
        self.baseline.as_deref()
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        (&self.folder, &self.text) == (&other.folder, &other.text)
    }

    fn read(project: &Project<'_>, folder: &Path) -> Result<Self, Failure> {
        let path = project.shown(&folder.join(CheckOptions::FILE_NAME));
        let text = text_of(project, &path).map_err(|error| Failure::reading(&path, &error))?;
        Self::of_text(project, folder, text.trim_start_matches('\u{feff}'))
            .map_err(|error| Failure::new(format!("{}:{error}", path_name(&path))))
    }

    fn of_text(project: &Project<'_>, folder: &Path, text: &str) -> Result<Self, SettingsError> {
        let file = SettingsFile::read(text)?;
        let mut entries = Vec::new();
        for (at, name) in file.entries {
            let entry = project.files.real_path(&folder.join(&name)).ok().filter(|path| project.files.is_file(path));
            entries.push(entry.ok_or_else(|| SettingsError::new(text, at, format!("the entry '{name}' is no file")))?);
        }
        let mut overrides = Vec::new();
        for table in file.overrides {
            let (mut builder, mut patterns) = (GitignoreBuilder::new("."), Gitignore::empty());
            for (at, pattern) in table.paths {
                let built = builder.add_line(None, anchored(&pattern));
                patterns = built
                    .and_then(|builder| builder.build())
                    .map_err(|error| SettingsError::new(text, at, format!("this is no pattern: {error}")))?;
            }
            overrides.push((patterns, table.options));
        }
        let baseline = file.baseline.map(|name| folder.join(name));
        Ok(Self {
            folder: Some(folder.to_owned()),
            text: text.to_owned(),
            options: file.options,
            overrides,
            entries,
            baseline,
        })
    }
}

/// Git writes `./old` as `/old`.
fn anchored(pattern: &str) -> &str {
    if pattern.starts_with("./") { &pattern[1..] } else { pattern }
}

fn text_of(project: &Project<'_>, path: &Path) -> io::Result<String> {
    let bytes = project.files.read(path, MAX_FILE_BYTES)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(io::Error::other("it is larger than 1 MiB"));
    }
    String::from_utf8(bytes).map_err(|_| io::Error::other("it is not UTF-8, as TOML must be"))
}

impl Project<'_> {
    /// The settings for the blueprints in a folder.
    pub(crate) fn settings(&self, folder: &Path) -> Result<Arc<Settings>, Failure> {
        let mut last = lock(&self.last_settings);
        let known = match &*last {
            Some((known, settings)) if known == folder => return settings.clone(),
            Some((_, Ok(settings))) => Some(settings),
            _ => None,
        };
        let settings = match self.settings_folder(folder) {
            None => Ok(Arc::default()),
            Some(found) => match known.filter(|known| known.folder() == Some(&found)) {
                Some(known) => Ok(Arc::clone(known)),
                None => Settings::read(self, &found).map(Arc::new),
            },
        };
        *last = Some((folder.to_owned(), settings.clone()));
        settings
    }

    pub(super) fn settings_of(&self, source: &Source) -> Result<Arc<Settings>, Failure> {
        self.settings(source.folder()).map_err(|cause| cause.explaining(&format!("cannot check {}", source.name())))
    }

    fn settings_folder(&self, folder: &Path) -> Option<PathBuf> {
        let folder = self.files.real_path(&Path::new(".").join(folder)).ok()?;
        let has_file = |folder: &&Path| {
            let path = folder.join(CheckOptions::FILE_NAME);
            match self.files.kind(&path) {
                // A link that leads nowhere was meant to be read.
                Ok(FileKind::Link) => matches!(self.files.target_kind(&path), None | Some(FileKind::File)),
                kind => kind.is_ok_and(|kind| kind == FileKind::File),
            }
        };
        folder.ancestors().find(has_file).map(Path::to_owned)
    }

    /// The rules for one file: the settings, over those each override that matches, and over all the project's own.
    pub(crate) fn options_for(&self, settings: &Settings, file: &Path) -> CheckOptions {
        let mut options = settings.options.clone();
        if let Some(folder) = settings.folder().filter(|_| !settings.overrides.is_empty())
            && let Ok(below) = self.placed(file).strip_prefix(folder)
        {
            for (patterns, changes) in &settings.overrides {
                if patterns.matched_path_or_any_parents(below, false).is_ignore() {
                    options = options.overridden_by(changes);
                }
            }
        }
        options.overridden_by(&self.rules)
    }

    /// The same for each file of a blueprint.
    pub(crate) fn levels(&self, settings: &Settings, sources: &Sources<'_>, path_of: PathOf<'_>) -> Levels {
        Levels::by_file(
            sources.files.iter().map(|file| self.options_for(settings, &path_of(file.display_name))).collect(),
        )
    }
}
