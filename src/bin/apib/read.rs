//! Reads and parses one input after another, in the same memory.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use apib::{Arena, Document, FileLoader, Input, Loader, Options, Rule};

use crate::status::Failure;

const STDIN_NAME: &str = "<stdin>";

/// The first read of an input whose size is unknown.
const FIRST_READ: usize = 16 * 1024;

/// After a larger input, its memory goes back to the system.
const KEPT_BYTES: usize = 16 << 20;

pub struct Settings {
    pub options: Options,
    pub root: Option<PathBuf>,
    pub max_size: usize,
}

impl Settings {
    pub fn parse<'a>(&self, arena: &'a Arena, source: &'a Source, bytes: &'a [u8]) -> Result<Blueprint<'a>, Failure> {
        let name = match source.name() {
            Cow::Borrowed(name) => name,
            Cow::Owned(name) => source.lossy_name.get_or_init(|| name),
        };
        let folder = source.path().and_then(Path::parent).unwrap_or(Path::new(""));
        let loader = Imports { folder, root: self.root.as_deref(), read: RefCell::default() };
        let document = apib::parse_input(arena, Input::bytes(bytes).name(name).loader(&loader), &self.options);
        if let Some(excess) = document.diagnostics().find(|diagnostic| diagnostic.rule() == Rule::InputTooLarge) {
            return Err(Failure::new(format!("cannot read {name}: at {}, {}", excess.location(), excess.message())));
        }
        Ok(Blueprint { document, source, imports: loader.read.into_inner() })
    }
}

/// Where a blueprint comes from.
pub struct Source {
    /// `None` is standard input.
    path: Option<PathBuf>,
    /// The size, where the file has already been looked at.
    size: Option<u64>,
    lossy_name: std::cell::OnceCell<String>,
}

impl Source {
    pub fn stdin() -> Self {
        Self { path: None, size: None, lossy_name: Default::default() }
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

    pub fn name(&self) -> Cow<'_, str> {
        self.path().map_or(STDIN_NAME.into(), Path::to_string_lossy)
    }
}

fn regular_size(metadata: &Metadata) -> Option<u64> {
    metadata.is_file().then_some(metadata.len())
}

pub struct Blueprint<'a> {
    pub document: Document<'a>,
    pub source: &'a Source,
    imports: Vec<PathBuf>,
}

impl Blueprint<'_> {
    /// The entry file, and all that it imports and includes.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let entry = self.source.path().unwrap_or(Path::new("/dev/stdin"));
        self.imports.iter().map(PathBuf::as_path).chain([entry])
    }
}

/// Notes which files are read, so that no result overwrites one. It costs nothing until a file is asked for.
struct Imports<'a> {
    folder: &'a Path,
    root: Option<&'a Path>,
    read: RefCell<Vec<PathBuf>>,
}

impl Loader for Imports<'_> {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        let loader = self.root.into_iter().fold(FileLoader::new(self.folder), FileLoader::root);
        let bytes = loader.load(path, max_size)?;
        self.read.borrow_mut().push(self.folder.join(path));
        Ok(bytes)
    }
}

#[derive(Default)]
pub struct Reader {
    /// Never cleared: its length is the room there is to read into.
    buffer: Vec<u8>,
    arena: Arena,
}

impl Reader {
    pub fn read<'a>(&'a mut self, source: &'a Source, settings: &Settings) -> Result<Blueprint<'a>, Failure> {
        if self.buffer.len() > KEPT_BYTES {
            *self = Self::default();
        }
        self.arena.reset();
        let filled = match source.path() {
            None => self.fill(&mut io::stdin().lock(), None, settings.max_size),
            Some(path) => File::open(path).and_then(|mut file| {
                let size = source.size.or_else(|| regular_size(&file.metadata().ok()?));
                self.fill(&mut file, size, settings.max_size)
            }),
        };
        let length = filled.map_err(|error| Failure::reading(Path::new(&*source.name()), &error))?;
        settings.parse(&self.arena, source, &self.buffer[..length])
    }

    /// Reads to the end, or to one byte past the limit. A file that has its expected size takes a single read.
    fn fill(&mut self, input: &mut dyn Read, size: Option<u64>, limit: usize) -> io::Result<usize> {
        let too_large = || io::Error::other(format!("it is larger than the size limit of {limit} bytes (--max-size)"));
        if size.is_some_and(|size| size > limit as u64) {
            return Err(too_large());
        }
        let (mut room, mut filled) = (size.map_or(FIRST_READ.min(limit), |size| size as usize) + 1, 0);
        loop {
            if self.buffer.len() < room {
                self.buffer.try_reserve_exact(room - self.buffer.len())?;
                self.buffer.resize(room, 0);
            }
            match input.read(&mut self.buffer[filled..room]) {
                Ok(0) => return Ok(filled),
                Ok(count) => filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            }
            if filled > limit {
                return Err(too_large());
            } else if size == Some(filled as u64) {
                return Ok(filled);
            } else if filled == room {
                room = (room + room / 4 + FIRST_READ).min(limit + 1);
            }
        }
    }
}
