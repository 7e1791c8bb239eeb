//! The editor's folders and open buffers.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use crate::{Arena, FileLoader, Offsets};
use gen_lsp_types::Range;

use super::file::{File, FileId, path_of, resolved};
use super::message::{Error, Params};
use super::text::Text;
use crate::project::Project;

/// A buffer in one of these languages is only checked as a part of a blueprint that includes it.
const OTHER_LANGUAGES: &str = "markdown json jsonc toml xml yaml";

pub struct Buffer {
    pub file: File,
    pub text: String,
    pub version: i32,
    pub is_blueprint: bool,
}

pub struct Workspace {
    pub project: Project<'static>,
    pub folders: Vec<PathBuf>,
    pub unit: Offsets,
    /// The one that was changed last comes last, and counts if a file is open under two names.
    pub buffers: Vec<Buffer>,
    pub arena: Cell<Arena>,
}

impl Workspace {
    pub fn new(project: Project<'static>) -> Self {
        let (folders, buffers, arena) = Default::default();
        Self { project, folders, unit: Offsets::Utf16, buffers, arena }
    }

    fn index_of(&self, uri: &str) -> Option<usize> {
        let path = path_of(uri);
        self.buffers.iter().position(|buffer| buffer.file.uri == uri || (path.is_some() && buffer.file.path == path))
    }

    pub fn file(&self, uri: &str) -> File {
        self.index_of(uri).map_or_else(|| File::of_uri(uri), |index| self.buffers[index].file.clone())
    }

    pub fn buffer(&self, id: &FileId) -> Option<&Buffer> {
        self.buffers.iter().rfind(|buffer| buffer.file.id == *id)
    }

    pub fn open(&mut self, mut params: Params) -> Result<File, Error> {
        let file = File::of_uri(&params.take::<String>("/textDocument/uri")?);
        let language: Option<String> = params.take("/textDocument/languageId")?;
        let is_other = OTHER_LANGUAGES.split(' ').any(|other| Some(other) == language.as_deref());
        let buffer = Buffer {
            text: params.take("/textDocument/text")?,
            version: params.take("/textDocument/version")?,
            is_blueprint: !is_other || file.has_blueprint_extension(),
            file: file.clone(),
        };
        self.close(&file);
        self.buffers.push(buffer);
        Ok(file)
    }

    /// Changes nothing unless the whole message can be read.
    pub fn change(&mut self, file: &File, mut params: Params) -> Result<(), Error> {
        let index = self.index_of(&file.uri).ok_or_else(|| Error::invalid(format!("{} is not open", file.uri)))?;
        let version: Option<i32> = params.take("/textDocument/version")?;
        let mut changes: Vec<(Option<Range>, String)> = Vec::new();
        for mut change in params.list("/contentChanges")? {
            changes.push((change.take("/range")?, change.take("/text")?));
        }
        let mut buffer = self.buffers.remove(index);
        for (range, text) in changes {
            match range {
                Some(range) => buffer.text.replace_range(Text::new(&buffer.text, 0, self.unit).bytes(range), &text),
                None => buffer.text = text,
            }
        }
        buffer.version = version.unwrap_or(buffer.version);
        self.buffers.push(buffer);
        Ok(())
    }

    pub fn close(&mut self, file: &File) {
        if let Some(index) = self.index_of(&file.uri) {
            self.buffers.remove(index);
        }
    }

    /// The outermost workspace folder that holds a file.
    pub fn folder_around(&self, file: &File) -> Option<&Path> {
        let FileId::Path(path) = &file.id else { return None };
        let around = self.folders.iter().filter(|folder| path.starts_with(resolved(folder)));
        around.map(PathBuf::as_path).min_by_key(|folder| folder.as_os_str().len())
    }

    /// Where a file's imports and its `apib.toml` are looked for. An untitled one lies in the first workspace folder.
    pub fn folder_of(&self, file: &File) -> PathBuf {
        let own = file.path.as_deref().and_then(Path::parent).or(self.folders.first().map(PathBuf::as_path));
        own.map_or_else(|| std::env::current_dir().unwrap_or_default(), Path::to_owned)
    }

    pub fn loader(&self, entry: &File) -> FileLoader {
        let folder = self.folder_of(entry);
        let root = self.project.root.as_deref().or_else(|| self.folder_around(entry)).unwrap_or(&folder);
        self.project.loader(&folder).root(root)
    }
}
