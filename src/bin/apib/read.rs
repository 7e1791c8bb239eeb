//! Reads and parses one input after another, in the same memory.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use apib::{Arena, Document, FileLoader, Input, Loader, Options, Rule, Stream};

use crate::appetite::{Appetite, ensure_memory};
use crate::status::Failure;
use crate::text::path_name;

const STDIN_NAME: &str = "<stdin>";

/// The first read of an input whose size is unknown.
const FIRST_READ: usize = 16 * 1024;

/// After a larger input, its memory goes back to the system.
const KEPT_BYTES: usize = 16 << 20;

pub struct Settings {
    pub options: Options,
    pub root: Option<PathBuf>,
    pub include_folders: Vec<PathBuf>,
    pub max_size: usize,
    /// What the command needs beside the parsed document, if that can be much.
    pub appetite: Option<Appetite>,
}

impl Settings {
    pub fn with_appetite(self, appetite: Appetite) -> Self {
        Self { appetite: Some(appetite), ..self }
    }

    fn need_for(&self, text: &[u8]) -> usize {
        self.appetite.map_or(0, |appetite| appetite.for_text(text))
    }

    /// The loader for an entry file in `folder`.
    pub fn loader(&self, folder: &Path) -> FileLoader {
        let mut loader = FileLoader::new(folder);
        if let Some(root) = &self.root {
            loader = loader.root(root);
        }
        self.include_folders.iter().fold(loader, FileLoader::include_folder)
    }

    pub fn parse<'a>(&self, arena: &'a Arena, source: &'a Source, bytes: &'a [u8]) -> Result<Blueprint<'a>, Failure> {
        let name = source.lasting_name();
        let folder = source.path().and_then(Path::parent).unwrap_or(Path::new(""));
        let loader =
            Imports { folder, settings: self, read: RefCell::default(), need: Cell::new(self.need_for(bytes)) };
        let started = Instant::now();
        let document = apib::parse_input(arena, Input::bytes(bytes).name(name).loader(&loader), &self.options);
        if let Some(excess) = document.diagnostics().find(|diagnostic| diagnostic.rule() == Rule::InputTooLarge) {
            return Err(Failure::new(format!("cannot read {name}: at {}, {}", excess.location(), excess.message())));
        }
        ensure_memory(name, loader.need.get())?;
        Ok(Blueprint { document, source, time_parsing: started.elapsed(), imports: loader.read.into_inner() })
    }
}

/// Where a blueprint comes from.
pub struct Source {
    /// `None` is standard input.
    path: Option<PathBuf>,
    /// The size, where the file has already been looked at.
    size: Option<u64>,
    escaped_name: std::cell::OnceCell<String>,
}

impl Source {
    pub fn stdin() -> Self {
        Self { path: None, size: None, escaped_name: Default::default() }
    }

    pub fn file(path: PathBuf, metadata: Option<&Metadata>) -> Self {
        Self { path: Some(path), size: metadata.and_then(regular_size), ..Self::stdin() }
    }

    /// No argument, or `-`, is standard input.
    pub fn from_argument(path: Option<PathBuf>) -> Self {
        path.filter(|path| path.as_os_str() != "-").map_or_else(Self::stdin, |path| Self::file(path, None))
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    fn file_path(&self) -> &Path {
        self.path().unwrap_or(Path::new("/dev/stdin"))
    }

    pub fn name(&self) -> Cow<'_, str> {
        self.path().map_or(STDIN_NAME.into(), path_name)
    }

    fn lasting_name(&self) -> &str {
        match self.name() {
            Cow::Borrowed(name) => name,
            Cow::Owned(name) => self.escaped_name.get_or_init(|| name),
        }
    }

    /// The path of the file that a diagnostic of this blueprint calls `name`, which may have bytes written as text.
    pub fn path_of(&self, name: &str) -> PathBuf {
        let path = self.path().unwrap_or(Path::new(""));
        for known in path.ancestors().take_while(|known| known.to_str().is_none()) {
            let shown = path_name(known);
            match Path::new(name).strip_prefix(shown.trim_start_matches("./")) {
                _ if name == shown => return known.to_owned(),
                Ok(rest) => return known.join(rest),
                Err(_) => {}
            }
        }
        name.into()
    }
}

fn regular_size(metadata: &Metadata) -> Option<u64> {
    metadata.is_file().then_some(metadata.len())
}

pub struct Blueprint<'a> {
    pub document: Document<'a>,
    pub source: &'a Source,
    pub time_parsing: Duration,
    imports: Vec<PathBuf>,
}

impl Blueprint<'_> {
    /// The entry file, and all that it imports and includes.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.imports.iter().map(PathBuf::as_path).chain([self.source.file_path()])
    }
}

/// An input that is ready to be worked on.
pub enum Opened<'a> {
    Whole(Blueprint<'a>),
    /// It reads no other file.
    InParts(&'a Source, Stream<'a, 'static>),
}

impl Opened<'_> {
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let (whole, entry) = match self {
            Self::Whole(blueprint) => (Some(blueprint), None),
            Self::InParts(source, _) => (None, Some(source.file_path())),
        };
        whole.into_iter().flat_map(Blueprint::files).chain(entry)
    }
}

/// Records which files are read, so that no result overwrites one. It costs nothing until a file is asked for.
struct Imports<'a> {
    folder: &'a Path,
    settings: &'a Settings,
    read: RefCell<Vec<PathBuf>>,
    /// The command's appetite for the files so far.
    need: Cell<usize>,
}

impl Loader for Imports<'_> {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        let bytes = self.settings.loader(self.folder).load(path, max_size)?;
        self.read.borrow_mut().push(self.folder.join(path));
        self.need.set(self.need.get() + self.settings.need_for(&bytes));
        Ok(bytes)
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        self.settings.loader(self.folder).find_elsewhere(path, target)
    }
}

/// The memory in which one blueprint after another is read and parsed.
#[derive(Default)]
pub struct Workspace {
    /// For an input that is very large or of unknown size. Others are read into the arena.
    buffer: Vec<u8>,
    arena: Arena,
}

impl Workspace {
    pub fn read<'a>(&'a mut self, source: &'a Source, settings: &Settings) -> Result<Blueprint<'a>, Failure> {
        let (arena, bytes) = self.load(source, settings)?;
        settings.parse(arena, source, bytes)
    }

    /// The same, but a large blueprint is left to be read in parts, if it can be.
    pub fn open<'a>(&'a mut self, source: &'a Source, settings: &Settings) -> Result<Opened<'a>, Failure> {
        let (arena, bytes) = self.load(source, settings)?;
        let stream = Stream::new(arena, Input::bytes(bytes).name(source.lasting_name()), &settings.options);
        if stream.is_in_parts() {
            Ok(Opened::InParts(source, stream))
        } else {
            settings.parse(arena, source, bytes).map(Opened::Whole)
        }
    }

    fn load(&mut self, source: &Source, settings: &Settings) -> Result<(&Arena, &[u8]), Failure> {
        if self.buffer.capacity() > KEPT_BYTES {
            *self = Self::default();
        }
        self.arena.reset();
        let (arena, buffer, limit) = (&self.arena, &mut self.buffer, settings.max_size);
        buffer.clear();
        let bytes = match source.path() {
            None => read_rest(buffer, &mut io::stdin().lock(), limit),
            Some(path) => File::open(path).and_then(|mut file| {
                match source.size.or_else(|| regular_size(&file.metadata().ok()?)) {
                    Some(size) if size > limit as u64 => Err(too_large(limit)),
                    Some(size) if size <= KEPT_BYTES as u64 => {
                        let room = arena.buffer(size as usize + 1);
                        let count = file.read(room)?;
                        if count as u64 == size {
                            return Ok(&room[..count]);
                        }
                        // The file has changed, or its size said nothing.
                        buffer.extend_from_slice(&room[..count]);
                        read_rest(buffer, &mut file, limit)
                    }
                    size => {
                        buffer.try_reserve_exact(size.map_or(0, |size| size as usize + 1))?;
                        read_rest(buffer, &mut file, limit)
                    }
                }
            }),
        };
        let bytes = bytes.map_err(|error| Failure::reading(Path::new(&*source.name()), &error))?;
        Ok((arena, bytes))
    }
}

/// Reads to the end, or to one byte past the limit. The buffer grows by little, as it may be a large part of memory.
fn read_rest<'b>(buffer: &'b mut Vec<u8>, input: &mut dyn Read, limit: usize) -> io::Result<&'b [u8]> {
    while buffer.len() <= limit {
        if buffer.len() == buffer.capacity() {
            buffer.try_reserve_exact(buffer.len() / 4 + FIRST_READ)?;
        }
        let room = buffer.capacity().min(limit + 1) - buffer.len();
        if input.take(room as u64).read_to_end(buffer)? < room {
            return Ok(buffer);
        }
    }
    Err(too_large(limit))
}

fn too_large(limit: usize) -> io::Error {
    io::Error::other(format!("it is larger than the size limit of {limit} bytes (--max-size)"))
}
