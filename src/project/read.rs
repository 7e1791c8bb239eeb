//! Reads and parses one input after another, in the same memory.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Failure, OpenFile, Project, Source};
use crate::diagnostic::DiagnosticData;
use crate::source::{Decoded, Sources, decode_to_heap};
use crate::syntax::EntryFile;
use crate::{Arena, Document, Input, Loader, Location, Options, Rule, Stream, parse_input};

/// The first read of an input whose size is unknown.
const FIRST_READ: usize = 16 * 1024;

/// A smaller input gains nothing from the arena's huge pages.
const SMALL_INPUT: usize = 64 << 10;

/// A larger input gets memory of its own, which goes back to the system afterwards.
const LARGE_INPUT: usize = 8 << 20;

impl Project<'_> {
    pub(crate) fn parse<'a>(
        &self,
        arena: &'a Arena,
        source: &'a Source,
        input: Input<'a, '_>,
    ) -> Result<Blueprint<'a>, Failure> {
        let loader = Imports { folder: source.folder(), project: self, read: RefCell::default() };
        let document = parse_input(arena, input.name(source.name()).loader(&loader), &self.options);
        refuse_excess(source, document.tree.sources, document.diagnostics)?;
        Ok(Blueprint { document, source, imports: loader.read.into_inner() })
    }
}

fn refuse_excess(source: &Source, sources: &Sources<'_>, diagnostics: &[DiagnosticData<'_>]) -> Result<(), Failure> {
    let Some(excess) = diagnostics.iter().find(|data| data.rule == Rule::InputTooLarge) else { return Ok(()) };
    let place = Location::new(sources, excess.loc);
    let message = format!("cannot read {}: at {place}, {}", source.name(), excess.message());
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
}

impl Loader for Imports<'_> {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        let bytes = self.project.loader(self.folder).on(self.project.files).load(path, max_size)?;
        self.read.borrow_mut().push(self.folder.join(path));
        Ok(bytes)
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        self.project.loader(self.folder).on(self.project.files).find_elsewhere(path, target)
    }
}

/// The memory in which one blueprint after another is read and parsed.
#[derive(Default)]
pub struct Workspace {
    /// For an input that is very large or of unknown size.
    buffer: Vec<u8>,
    /// For a small one. It is never emptied, so that it need not be zeroed again. Others are read into the arena.
    small_buffer: Vec<u8>,
    arena: Arena,
}

impl Workspace {
    pub fn read<'a>(&'a mut self, source: &'a Source, project: &Project<'_>) -> Result<Blueprint<'a>, Failure> {
        let (arena, bytes) = self.load(source, project)?;
        project.parse(arena, source, Input::bytes(bytes))
    }

    /// The same for a job that needs only the text of the file, and not its bytes.
    pub fn read_text<'a>(&'a mut self, source: &'a Source, project: &Project<'_>) -> Result<Blueprint<'a>, Failure> {
        let (arena, input) = self.load_text(source, project)?;
        project.parse(arena, source, input)
    }

    /// The same, but the sections are left to be read in parts.
    pub fn open<'a>(
        &'a mut self,
        source: &'a Source,
        project: &Project<'_>,
    ) -> Result<Blueprint<'a, Stream<'a, 'static>>, Failure> {
        let (arena, input) = self.load_text(source, project)?;
        let loader = Imports { folder: source.folder(), project, read: RefCell::default() };
        let stream = Stream::read(arena, input.name(source.name()).loader(&loader), &project.options);
        refuse_excess(source, stream.tree.sources, stream.diagnostics)?;
        Ok(Blueprint { document: stream, source, imports: loader.read.into_inner() })
    }

    pub fn load(&mut self, source: &Source, project: &Project<'_>) -> Result<(&Arena, &[u8]), Failure> {
        let Self { buffer, small_buffer, arena } = self.emptied();
        Ok((arena, load(arena, small_buffer, buffer, source, project)?.unwrap_or(buffer)))
    }

    fn load_text(&mut self, source: &Source, project: &Project<'_>) -> Result<(&Arena, Input<'_, 'static>), Failure> {
        let Self { buffer, small_buffer, arena } = self.emptied();
        let input = match load(arena, small_buffer, buffer, source, project)? {
            Some(bytes) => Input::bytes(bytes),
            None => decoded_in_place(buffer, &project.options),
        };
        Ok((arena, input))
    }

    fn emptied(&mut self) -> &mut Self {
        if self.buffer.capacity() > LARGE_INPUT {
            *self = Self::default();
        }
        self.arena.reset();
        self.buffer.clear();
        self
    }
}

/// Gives the bytes, unless they are in `buffer`.
fn load<'a>(
    arena: &'a Arena,
    small_buffer: &'a mut Vec<u8>,
    buffer: &mut Vec<u8>,
    source: &Source,
    project: &Project<'_>,
) -> Result<Option<&'a [u8]>, Failure> {
    source.failure.clone().map_or(Ok(()), Err)?;
    let limit = project.options.limits.input_size;
    let opened: io::Result<OpenFile<'_>> = match (&source.kept, source.path()) {
        (Some(bytes), _) => Ok((Box::new(bytes.as_slice()), None)),
        (None, Some(path)) => project.files.open(path),
        (None, None) => Ok((project.files.standard_input(), None)),
    };
    let read = opened.and_then(|(mut file, size)| {
        match size {
            Some(size) if size > limit as u64 => return Err(too_large(limit)),
            Some(size) if size <= LARGE_INPUT as u64 => {
                let length = size as usize + 1;
                let room = if length < SMALL_INPUT {
                    small_buffer.resize(small_buffer.len().max(length), 0);
                    &mut small_buffer[..length]
                } else {
                    arena.buffer(length)
                };
                let count = file.read(room)?;
                if count as u64 == size {
                    return Ok(Some(&room[..count]));
                }
                // The file has changed, or its size said nothing.
                buffer.extend_from_slice(&room[..count]);
            }
            size => buffer.try_reserve_exact(size.map_or(0, |size| size as usize + 1))?,
        }
        read_rest(buffer, &mut file, limit).map(|()| None)
    });
    read.map_err(|error| Failure::reading(Path::new(source.name()), &error))
}

/// Puts the text in the place of the bytes, which would take as much memory again.
fn decoded_in_place<'b>(buffer: &'b mut Vec<u8>, options: &Options) -> Input<'b, 'static> {
    let Some((Cow::Owned(text), encoding, doubtful_at)) =
        decode_to_heap(buffer, options.encoding, |size| size <= options.limits.memory)
    else {
        return Input::bytes(buffer);
    };
    if text.len() > options.limits.input_size {
        return Input::bytes(buffer);
    }
    *buffer = text.into_bytes();
    buffer.shrink_to_fit();
    let decoded = str::from_utf8(buffer).ok().map(|text| Decoded { encoding, doubtful_at, ..Decoded::utf8(text) });
    Input(EntryFile { decoded, ..Input::bytes(buffer).0 })
}

/// Reads to the end, or to one byte past the limit. The buffer grows by little, as it may be a large part of memory.
fn read_rest(buffer: &mut Vec<u8>, input: &mut dyn Read, limit: usize) -> io::Result<()> {
    while buffer.len() <= limit {
        if buffer.len() == buffer.capacity() {
            buffer.try_reserve_exact(buffer.len() / 4 + FIRST_READ)?;
        }
        let room = buffer.capacity().min(limit + 1) - buffer.len();
        if input.take(room as u64).read_to_end(buffer)? < room {
            return Ok(());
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
