//! Parses a blueprint, with open buffers in the place of files.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::tree::Node;
use crate::{Document, FileLoader, Input, Loader, Location, Offsets, Options};
use gen_lsp_types::Range;

use super::file::{File, FileId};
use super::message::Error;
use super::text::Text;
use super::workspace::Workspace;
use crate::memory::jobs::{Job, ensure_memory};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// When a file on disk was changed, and its size, if it is there.
pub type Stamp = Option<(SystemTime, u64)>;

pub fn stamp(id: &FileId) -> Stamp {
    let FileId::Path(path) = id else { return None };
    path.metadata().ok().and_then(|metadata| Some((metadata.modified().ok()?, metadata.len())))
}

pub struct Reading<'a> {
    pub document: &'a Document<'a>,
    pub entry: &'a File,
    /// Every file that was asked for, the entry file and missing ones too.
    pub asked: BTreeMap<FileId, Stamp>,
    parts: BTreeMap<&'a str, Part<'a>>,
}

/// One file of a blueprint.
pub struct Part<'a> {
    /// What the document calls it.
    pub name: &'a str,
    pub file: File,
    pub text: Text<'a>,
}

impl Part<'_> {
    pub fn range_of(&self, node: Node<'_>) -> Range {
        self.text.range(bytes_of(node))
    }
}

/// In the decoded text, where [`Node::bytes`] counts in the file's own encoding.
pub fn bytes_of(node: Node<'_>) -> std::ops::Range<usize> {
    let start = node.start().offset(Offsets::Bytes);
    start..start + node.text().len()
}

impl<'a> Reading<'a> {
    pub fn parts(&self) -> impl Iterator<Item = &Part<'a>> {
        self.parts.values()
    }

    pub fn part_of(&self, id: &FileId) -> Option<&Part<'a>> {
        self.parts().find(|part| part.file.id == *id)
    }

    /// `name` is one that the document gave.
    pub fn part_named(&self, name: &str) -> &Part<'a> {
        &self.parts[name]
    }

    pub fn ensure_memory(&self, job: Job) -> Result<(), Error> {
        ensure_memory(job, self.document).map_err(|failure| Error::failed(failure.message()))
    }

    pub fn place(&self, location: Location<'_>) -> (&File, Range) {
        let part = self.part_named(location.file());
        (&part.file, part.text.range(location.bytes()))
    }
}

struct Overlay<'w> {
    workspace: &'w Workspace,
    disk: FileLoader,
    folder: PathBuf,
    asked: RefCell<HashMap<String, (File, Stamp)>>,
}

impl Loader for Overlay<'_> {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        let whole = self.folder.join(path);
        // A buffer that has not been saved yet is not found, but is held to the root all the same.
        if let Err(error) = self.disk.confine(&whole)
            && error.kind() == ErrorKind::PermissionDenied
        {
            return Err(error);
        }
        let file = File::of_path(&whole);
        let buffer = self.workspace.buffer(&file.id);
        let known = (buffer.map_or_else(|| file.clone(), |buffer| buffer.file.clone()), stamp(&file.id));
        self.asked.borrow_mut().insert(path.to_owned(), known);
        let Some(buffer) = buffer else { return self.disk.load(path, max_size) };
        let needs_mark = self.workspace.project.options.encoding.is_some() && !buffer.text.starts_with(BYTE_ORDER_MARK);
        Ok([if needs_mark { BYTE_ORDER_MARK } else { "" }, &buffer.text].concat().into_bytes())
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        let found = self.disk.find_elsewhere(path, target)?;
        // A file that comes to lie beside the directive takes the place of the one that was found.
        let beside = File::of_path(&self.folder.join(path));
        let is_open = self.workspace.buffer(&beside.id).is_some();
        self.asked.borrow_mut().insert(path.to_owned(), (beside, None));
        (!is_open).then_some(found)
    }
}

/// One byte over the limit is enough for the parser to refuse it. Opening a named pipe would wait for a writer.
fn read_file(path: &Path, max_size: usize) -> Option<Vec<u8>> {
    let (file, mut bytes) = (path.is_file().then(|| std::fs::File::open(path))?.ok()?, Vec::new());
    file.take(max_size as u64 + 1).read_to_end(&mut bytes).ok().map(|_| bytes)
}

impl Workspace {
    /// Nothing if the entry file is not open and cannot be read.
    pub fn read<T>(&self, entry: &File, options: &Options, look: impl FnOnce(&Reading<'_>) -> T) -> Option<T> {
        let (mut look, mut found) = (Some(look), None);
        self.parse(entry, options, &mut |reading| found = look.take().map(|look| look(reading)));
        found
    }

    /// The same for a feature, whose views can take far more memory than the parse.
    pub fn inspect<T>(&self, entry: &File, look: impl FnOnce(&Reading<'_>) -> T) -> Result<Option<T>, Error> {
        let options = self.project.options.clone().bodies(false).schemas(false);
        self.read(entry, &options, |reading| reading.ensure_memory(Job::Tokens).map(|()| look(reading))).transpose()
    }

    fn parse(&self, entry: &File, options: &Options, look: &mut dyn FnMut(&Reading<'_>)) {
        let (buffer, name, entry_stamp) = (self.buffer(&entry.id), entry.name(), stamp(&entry.id));
        let entry = buffer.map_or(entry, |buffer| &buffer.file);
        let bytes;
        let input = match buffer {
            Some(buffer) => Input::new(&buffer.text),
            None => {
                bytes = entry.path.as_deref().and_then(|path| read_file(path, self.project.options.limits.input_size));
                let Some(bytes) = &bytes else { return };
                Input::bytes(bytes)
            }
        };
        let loader = Overlay {
            workspace: self,
            disk: self.loader(entry),
            folder: self.folder_of(entry),
            asked: RefCell::default(),
        };
        let mut arena = self.arena.take();
        // With no folder in the entry file's name, the document calls each other file what it asked the loader for.
        let document = crate::parse_input(&arena, input.name(&name).loader(&loader), options);
        let mut asked = loader.asked.into_inner();
        asked.insert(name.clone(), (entry.clone(), entry_stamp));
        let part = |whole: Location<'_>| asked.get(whole.file()).map_or(entry, |(file, _)| file).clone();
        let parts = document.files().map(|whole| (whole.file(), self.part(whole, part(whole)))).collect();
        let asked = asked.into_values().map(|(file, stamp)| (file.id, stamp)).collect();
        look(&Reading { document: &document, entry, asked, parts });
        arena.reset();
        self.arena.set(arena);
    }

    fn part<'a>(&self, whole: Location<'a>, file: File) -> Part<'a> {
        let text = whole.file_text();
        let shows_mark = self.buffer(&file.id).is_some_and(|buffer| buffer.text.starts_with(BYTE_ORDER_MARK));
        let start = if text.starts_with(BYTE_ORDER_MARK) && !shows_mark { BYTE_ORDER_MARK.len() } else { 0 };
        Part { name: whole.file(), file, text: Text::new(text, start, self.unit) }
    }
}
