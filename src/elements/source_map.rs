//! Source maps: the ranges of the files in which an element was written.

use super::Writer;
use super::syntax::Element;
use crate::position::Offsets;
use crate::source::{FileId, FileRange, Loc};

impl<const COMPACT: bool> Writer<'_, '_, COMPACT> {
    #[inline(always)]
    pub(super) fn map(&mut self, element: &mut Element, loc: Loc) {
        if self.has_maps && !loc.is_none() {
            self.map_all(element, &[loc]);
        }
    }

    #[inline(never)]
    pub(super) fn map_all(&mut self, element: &mut Element, locs: &[Loc]) {
        self.attribute(element, "sourceMap");
        self.ranges(locs, |writer, range| {
            let (start, length) = writer.measure(range, writer.element_offsets);
            writer.range(range.file, start, length);
        });
    }

    /// The map of an annotation, which also has lines and columns.
    pub(super) fn annotation_map(&mut self, element: &mut Element, loc: Loc) {
        if loc.is_none() {
            return;
        }
        self.attribute(element, "sourceMap");
        self.ranges(&[loc], |writer, range| {
            let (sources, unit) = (&writer.tree.sources, writer.annotation_offsets);
            let text = sources.files[range.file as usize].text;
            let last_char = text[..range.end as usize].chars().next_back().filter(|_| range.end > range.start);
            let (bytes, utf16) = last_char.map_or((0, 0), |last| (last.len_utf8(), last.len_utf16()));
            let (first, last) =
                (sources.position(range.file, range.start), sources.position(range.file, range.end - bytes as u32));
            let last_length = match unit {
                Offsets::Bytes => bytes,
                Offsets::Chars => bytes.min(1),
                Offsets::Utf16 => utf16,
            };
            let (start, length) = (first.offset(unit), last.offset(unit) + last_length - first.offset(unit));
            if COMPACT {
                return writer.range(range.file, start, length);
            }
            writer.plain_array(|writer| {
                for (number, position) in [(start, first), (length, last)] {
                    let mut element = writer.open("number");
                    writer.attribute(&mut element, "line");
                    writer.plain_number(position.line());
                    writer.attribute(&mut element, "column");
                    writer.plain_number(position.column());
                    writer.content(&mut element);
                    writer.sink.number(number);
                    writer.close(element);
                }
            });
        });
    }

    #[inline]
    fn measure(&self, range: FileRange, unit: Offsets) -> (usize, usize) {
        let offset = |byte: u32| {
            if unit == Offsets::Bytes {
                byte as usize
            } else {
                self.tree.sources.position(range.file, byte).offset(unit)
            }
        };
        let start = offset(range.start);
        (start, offset(range.end) - start)
    }

    #[inline]
    fn range(&mut self, file: FileId, start: usize, length: usize) {
        self.sink.raw(if COMPACT {
            "["
        } else {
            "{\"element\":\"array\",\"content\":[{\"element\":\"number\",\"content\":"
        });
        self.sink.digits(start);
        self.sink.raw(if COMPACT { "," } else { "},{\"element\":\"number\",\"content\":" });
        self.sink.digits(length);
        if COMPACT && file != 0 {
            self.sink.raw(",");
            self.sink.string(self.tree.sources.files[file as usize].path);
            return self.sink.end(b']');
        }
        self.sink.raw(if COMPACT { "]," } else { "}]}," });
    }

    /// Writes the list of ranges, with a `sourceMap` element for each run of them in one file.
    #[inline(always)]
    fn ranges(&mut self, locs: &[Loc], mut write: impl FnMut(&mut Self, FileRange)) {
        let sources = &self.tree.sources;
        self.sink.raw(if COMPACT { "[" } else { "{\"element\":\"array\",\"content\":[" });
        let mut open_file = None;
        for loc in locs.iter().filter(|loc| !loc.is_none()) {
            for range in sources.ranges(loc.span()) {
                let file = &sources.files[range.file as usize];
                if !COMPACT && open_file != Some(range.file) {
                    if open_file.replace(range.file).is_some() {
                        self.end_list();
                    }
                    self.sink.raw("{\"element\":\"sourceMap\",");
                    if range.file != 0 {
                        self.sink.raw("\"file\":");
                        self.sink.string(file.path);
                    }
                    self.sink.raw("\"content\":[");
                }
                without_margin(file.text.as_bytes(), range, loc.margin as usize, |range| {
                    write(self, range);
                    self.sink.flush_if_full();
                });
            }
        }
        if open_file.is_some() {
            self.end_list();
        }
        if COMPACT { self.sink.end(b']') } else { self.end_list() }
    }

    #[inline(always)]
    fn end_list(&mut self) {
        self.sink.end_with(["]},"]);
    }
}

/// Splits a range around the first `margin` columns of each line after its first.
#[inline(always)]
fn without_margin(text: &[u8], range: FileRange, margin: usize, mut visit: impl FnMut(FileRange)) {
    let (mut start, end) = (range.start as usize, range.end as usize);
    let mut at = start;
    while let Some(found) = (margin > 0).then(|| memchr::memchr(b'\n', &text[at..end])).flatten() {
        at += found + 1;
        let mut columns = 0;
        let is_margin = |byte: &&u8| {
            let is_margin = columns < margin && matches!(byte, b' ' | b'\t');
            columns += if **byte == b'\t' { 4 - columns % 4 } else { 1 };
            is_margin
        };
        let skipped = text[at..end].iter().take_while(is_margin).count();
        if skipped > 0 {
            visit(FileRange { start: start as u32, end: at as u32, ..range });
            at += skipped;
            start = at;
        }
    }
    if start < end || start == range.start as usize {
        visit(FileRange { start: start as u32, ..range });
    }
}
