//! Reads and parses one input after another, in the same memory.

use std::cell::{Cell, RefCell};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::appetite::ensure_memory;
use super::{Failure, Project, Source};
use crate::diagnostic::DiagnosticData;
use crate::source::Sources;
use crate::{Arena, Document, Input, Loader, Location, Rule, Stream, parse_input};

/// The first read of an input whose size is unknown.
const FIRST_READ: usize = 16 * 1024;

/// After a larger input, its memory goes back to the system.
const KEPT_BYTES: usize = 16 << 20;

impl Project<'_> {
    fn need_for(&self, text: &[u8]) -> usize {
        self.appetite.map_or(0, |appetite| appetite.for_text(text))
    }

    pub(crate) fn parse<'a>(
        &self,
        arena: &'a Arena,
        source: &'a Source,
        bytes: &'a [u8],
    ) -> Result<Blueprint<'a>, Failure> {
        let loader = Imports::new(self, source, bytes);
        let document = parse_input(arena, Input::bytes(bytes).name(source.name()).loader(&loader), &self.options);
        refuse_excess(source, document.tree.sources, document.diagnostics)?;
        ensure_memory(source.name(), loader.need.get())?;
        Ok(Blueprint { document, source, imports: loader.read.into_inner() })
    }
}

fn refuse_excess(source: &Source, sources: &Sources<'_>, diagnostics: &[DiagnosticData<'_>]) -> Result<(), Failure> {
    let Some(excess) = diagnostics.iter().find(|data| data.rule == Rule::InputTooLarge) else { return Ok(()) };
    let place = Location::new(sources, excess.loc);
    let message = format!("cannot read {}: at {place}, {}", source.name(), excess.message);
    Err(Failure::new(message).because_of(&io::ErrorKind::FileTooLarge.into()))
}

/// An input that has been parsed, or is ready to be read in parts.
pub struct Blueprint<'a, D = Document<'a>> {
    pub document: D,
    pub source: &'a Source,
    /// Each file that was read for it, even one that turned out to be no text.
    pub imports: Vec<PathBuf>,
}

impl Source {
    /// The path of each file of the blueprint.
    pub(crate) fn paths<'s>(&'s self, sources: &'s Sources<'_>) -> impl Iterator<Item = PathBuf> {
        let parts = sources.files[1..].iter().map(|file| self.folder().join(file.path));
        [self.path_of(self.name())].into_iter().chain(parts)
    }
}

/// Records which files are read, so that no result overwrites one. It costs nothing until a file is asked for.
struct Imports<'a> {
    folder: &'a Path,
    project: &'a Project<'a>,
    read: RefCell<Vec<PathBuf>>,
    /// The command's appetite for the files so far.
    need: Cell<usize>,
}

impl<'a> Imports<'a> {
    fn new(project: &'a Project<'a>, source: &'a Source, entry: &[u8]) -> Self {
        Self { folder: source.folder(), project, read: RefCell::default(), need: Cell::new(project.need_for(entry)) }
    }
}

impl Loader for Imports<'_> {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        let bytes = self.project.loader(self.folder).on(self.project.files).load(path, max_size)?;
        self.read.borrow_mut().push(self.folder.join(path));
        self.need.set(self.need.get() + self.project.need_for(&bytes));
        Ok(bytes)
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        self.project.loader(self.folder).on(self.project.files).find_elsewhere(path, target)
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
    pub fn read<'a>(&'a mut self, source: &'a Source, project: &Project<'_>) -> Result<Blueprint<'a>, Failure> {
        let (arena, bytes) = self.load(source, project)?;
        project.parse(arena, source, bytes)
    }

    /// The same, but the sections are left to be read in parts.
    pub fn open<'a>(
        &'a mut self,
        source: &'a Source,
        project: &Project<'_>,
    ) -> Result<Blueprint<'a, Stream<'a, 'static>>, Failure> {
        let (arena, bytes) = self.load(source, project)?;
        let loader = Imports::new(project, source, bytes);
        let stream = Stream::read(arena, Input::bytes(bytes).name(source.name()).loader(&loader), &project.options);
        refuse_excess(source, stream.tree.sources, stream.diagnostics)?;
        Ok(Blueprint { document: stream, source, imports: loader.read.into_inner() })
    }

    pub fn load(&mut self, source: &Source, project: &Project<'_>) -> Result<(&Arena, &[u8]), Failure> {
        source.failure.clone().map_or(Ok(()), Err)?;
        if self.buffer.capacity() > KEPT_BYTES {
            *self = Self::default();
        }
        self.arena.reset();
        let (arena, buffer, limit) = (&self.arena, &mut self.buffer, project.options.limits.input_size);
        buffer.clear();
        let bytes = match source.path() {
            _ if source.kept.is_some() => read_rest(buffer, &mut source.kept.as_deref().unwrap_or_default(), limit),
            None => read_rest(buffer, &mut project.files.standard_input(), limit),
            Some(path) => project.files.open(path).and_then(|(mut file, size)| {
                match size {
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
        let bytes = bytes.map_err(|error| Failure::reading(Path::new(source.name()), &error))?;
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
    io::Error::new(
        io::ErrorKind::FileTooLarge,
        format!("it is larger than the size limit of {limit} bytes (--max-size)"),
    )
}
