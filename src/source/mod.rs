//! From bytes to text, and from offsets back to files, lines and columns.
//!
//! All the text of a document, over all its files, lies in one range of offsets, in the order in which it was read.
//! A [`Span`] is therefore two numbers even in a blueprint of many files, and [`Sources`] maps it back.

mod decode;
#[cfg_attr(not(feature = "project"), allow(dead_code))]
mod files;
mod loader;
mod rewrite;

use bumpalo::Bump;

pub use decode::Encoding;
#[cfg(feature = "project")]
pub(crate) use decode::decode_to_heap;
pub(crate) use decode::{Decoded, decode, foreign_format};
#[cfg(feature = "project")]
pub use files::{Disk, FileKind, FileSystem, OpenFile};
#[cfg(feature = "project")]
pub(crate) use files::{relative_path, without_parents};
pub use loader::{FileLoader, Loader, MemoryLoader};
pub(crate) use loader::{is_url, resolve_path};
pub use rewrite::EditError;
pub(crate) use rewrite::{Rewriter, spliced};

use crate::arena::{Arena, ArenaVec};
use crate::position::{Position, PositionIndex};

/// A range of the document's offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

/// Where something was written: a span, less the first `margin` columns of each line after its first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Loc {
    pub start: u32,
    pub end: u32,
    pub margin: u32,
}

impl Loc {
    /// The place of something that was not written down.
    pub const NONE: Self = Self { start: 0, end: 0, margin: 0 };

    pub fn is_none(self) -> bool {
        self.end == 0
    }

    /// The smallest place that covers both.
    pub fn join(self, other: Self) -> Self {
        match (self.is_none(), other.is_none()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self { start: self.start.min(other.start), end: self.end.max(other.end), margin: self.margin },
        }
    }

    pub fn span(self) -> Span {
        Span { start: self.start, end: self.end }
    }
}

impl From<Span> for Loc {
    fn from(span: Span) -> Self {
        Self { start: span.start, end: span.end, margin: 0 }
    }
}

/// An index into [`Sources::files`]. The entry file is 0.
pub(crate) type FileId = u32;

pub(crate) struct File<'a> {
    /// Relative to the entry file's folder.
    pub path: &'a str,
    /// As diagnostics show it: relative to wherever the entry file's name is.
    pub display_name: &'a str,
    /// The file before decoding.
    pub bytes: &'a [u8],
    pub text: &'a str,
    pub encoding: Encoding,
    /// The directive that first asked for the file, and how many files lie above it.
    pub included_at: Loc,
    pub depth: u32,
    /// The first byte of `text` that shows the encoding to be a guess, or wrong.
    pub doubtful_at: Option<usize>,
    /// What directives took out of the text: a range of bytes, and the path of the file put in its place, if any.
    pub cuts: &'a [(u32, u32, Option<&'a str>)],
    index: PositionIndex,
}

impl<'a> File<'a> {
    pub fn new(path: &'a str, display_name: &'a str, decoded: Decoded<'a>, included_at: Loc, depth: u32) -> Self {
        let Decoded { bytes, text, encoding, doubtful_at } = decoded;
        Self {
            path,
            display_name,
            bytes,
            text,
            encoding,
            included_at,
            depth,
            doubtful_at,
            cuts: &[],
            index: PositionIndex::default(),
        }
    }

    pub fn set_cuts(&mut self, bump: &'a Bump, cuts: impl ExactSizeIterator<Item = (u32, u32, Option<&'a str>)>) {
        if self.cuts.is_empty() {
            self.cuts = bump.alloc_slice_fill_iter(cuts);
        }
    }
}

/// A run of the document's offsets that comes from one place.
#[derive(Clone, Copy)]
pub(crate) struct Segment<'a> {
    pub start: u32,
    pub text: &'a str,
    /// The text's place in its file. Text that was put together has the place of the line that it replaces.
    pub origin: FileRange,
    pub verbatim: bool,
    /// The columns that include directives add to each of its lines.
    pub indent: u16,
}

/// A range of bytes in one file's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileRange {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

pub(crate) struct Sources<'a> {
    arena: &'a Arena,
    pub files: ArenaVec<'a, File<'a>>,
    /// What [`Loader::find_elsewhere`] was asked, a path and a target, and its answer.
    pub found_elsewhere: ArenaVec<'a, (&'a str, &'a str, &'a str)>,
    pub segments: ArenaVec<'a, Segment<'a>>,
    /// The same in the order of their memory, once all files are read.
    by_address: &'a [Segment<'a>],
    /// The text of the first segment, which in most documents is the only one.
    first: &'a str,
}

impl<'a> Sources<'a> {
    pub fn new(arena: &'a Arena) -> Self {
        let bump = arena.bump();
        Self {
            arena,
            files: ArenaVec::new_in(bump),
            found_elsewhere: ArenaVec::new_in(bump),
            segments: ArenaVec::new_in(bump),
            by_address: &[],
            first: "",
        }
    }

    /// The number of offsets given out so far.
    pub fn len(&self) -> u32 {
        self.segments.last().map_or(0, |last| last.start + last.text.len() as u32)
    }

    /// Gives offsets to a range of a file, or to a `replacement` for it. Returns the first offset, and the text.
    pub fn append(&mut self, origin: FileRange, replacement: Option<&'a str>) -> (u32, &'a str) {
        let file_text = self.files[origin.file as usize].text;
        let text = replacement.unwrap_or(&file_text[origin.start as usize..origin.end as usize]);
        let start = self.len();
        if !text.is_empty() {
            if self.segments.is_empty() {
                self.first = text;
            }
            self.segments.push(Segment { start, text, origin, verbatim: replacement.is_none(), indent: 0 });
        }
        (start, text)
    }

    /// Makes [`loc_of`](Self::loc_of) work. Text that was read several times keeps its first place.
    pub fn finish(&mut self) {
        let mut sorted = self.segments.clone();
        sorted.sort_unstable_by_key(|segment| (segment.text.as_ptr(), segment.start));
        sorted.dedup_by_key(|segment| segment.text.as_ptr());
        self.by_address = sorted.into_bump_slice();
    }

    pub fn segment_at(&self, offset: u32) -> Option<&Segment<'a>> {
        self.segments[..self.segments.partition_point(|segment| segment.start <= offset)].last()
    }

    /// The text between two offsets of one line.
    #[inline]
    pub fn slice(&self, start: u32, end: u32) -> &'a str {
        self.contiguous(start, end).unwrap_or_default()
    }

    /// The same as bytes, which is faster.
    #[inline]
    pub fn bytes(&self, start: u32, end: u32) -> &'a [u8] {
        let in_first = self.first.as_bytes().get(start as usize..end as usize);
        in_first.unwrap_or_else(|| self.contiguous_in_later_segment(start, end).unwrap_or_default().as_bytes())
    }

    /// The text between two offsets, if it all comes from one place.
    #[inline]
    pub fn contiguous(&self, start: u32, end: u32) -> Option<&'a str> {
        self.first.get(start as usize..end as usize).or_else(|| self.contiguous_in_later_segment(start, end))
    }

    #[inline(never)]
    fn contiguous_in_later_segment(&self, start: u32, end: u32) -> Option<&'a str> {
        let segment = self.segment_at(start)?;
        segment.text.get((start - segment.start) as usize..end.checked_sub(segment.start)? as usize)
    }

    /// Where a string that borrows from the input was written. [`Loc::NONE`] for one that does not.
    pub fn loc_of(&self, text: &str) -> Loc {
        let address = text.as_ptr() as usize;
        let within = |segment: &Segment<'_>| {
            let offset = address.checked_sub(segment.text.as_ptr() as usize)?;
            let start = (offset + text.len() <= segment.text.len()).then(|| segment.start + offset as u32)?;
            Some(Loc { start, end: start + text.len() as u32, margin: 0 })
        };
        let first_at = self.by_address.partition_point(|segment| segment.text.as_ptr() as usize <= address);
        self.by_address[..first_at].last().and_then(within).unwrap_or(Loc::NONE)
    }

    /// The ranges of files that a span covers, in reading order.
    pub fn ranges(&self, span: Span) -> impl Iterator<Item = FileRange> {
        let from = self.segments.partition_point(|segment| segment.start <= span.start).saturating_sub(1);
        let end = span.end.max(span.start + 1);
        self.segments[from..].iter().take_while(move |segment| segment.start < end).map(move |segment| {
            if !segment.verbatim {
                return segment.origin;
            }
            let in_file = |offset: u32| {
                segment.origin.start + offset.saturating_sub(segment.start).min(segment.text.len() as u32)
            };
            FileRange { file: segment.origin.file, start: in_file(span.start), end: in_file(span.end) }
        })
    }

    /// The range of a file that a span is, if its text was read as it is written there.
    pub fn verbatim(&self, span: Span) -> Option<FileRange> {
        let segment = self.segment_at(span.start)?;
        let (start, end) = (span.start - segment.start, span.end.checked_sub(segment.start)?);
        let origin = segment.origin;
        let range = FileRange { file: origin.file, start: origin.start + start, end: origin.start + end };
        (segment.verbatim && range.end <= origin.end).then_some(range)
    }

    /// The part of a place that lies in the file where it starts.
    pub fn first_range(&self, loc: Loc) -> FileRange {
        let first = if loc.is_none() { None } else { self.ranges(loc.span()).next() };
        first.unwrap_or(FileRange { file: 0, start: 0, end: 0 })
    }

    /// The line, column and character counts at a byte of a file.
    pub fn position(&self, file: FileId, byte: u32) -> Position {
        let file = &self.files[file as usize];
        file.index.position(&mut self.arena.checkpoints().borrow_mut(), file.text, byte as usize)
    }
}
