//! Source maps: the ranges of the files in which an element was written.

use super::Writer;
use super::syntax::{CONTENT, ELEMENT, Element};
use crate::output::Token::{AnyLiteral, Array, EndArray, EndObject, Object, Word};
use crate::output::phrase;
use crate::position::Offsets;
use crate::source::{FileId, FileRange, Loc};

impl<const TUPLES: bool> Writer<'_, '_, '_, TUPLES> {
    #[inline]
    pub(super) fn is_mapped(&self, loc: Loc) -> bool {
        self.has_maps && !loc.is_none()
    }

    /// Inlined, so that the state of the element stays a constant where there is no map.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn map(&mut self, element: &mut Element, loc: Loc) {
        if self.is_mapped(loc) {
            self.map_all(*element, &[loc]);
            *element = Element::Attributes;
        }
    }

    /// Where a word of a signature is mapped to: to itself, or to the `whole` signature.
    #[inline]
    pub(super) fn word_loc(&self, word: &str, whole: Loc) -> Loc {
        if !self.has_maps || word.is_empty() {
            return Loc::NONE;
        }
        if self.shape.maps_words { self.tree.sources.loc_of(word) } else { whole }
    }

    /// The map of a whole section, and the blocks in it that meant nothing, if the shape has those.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn extent(&mut self, element: &mut Element, extent: Loc, unrecognized: &[Loc]) {
        if self.shape.maps_sections {
            self.map(element, extent);
            self.unrecognized(element, unrecognized);
        }
    }

    #[inline]
    pub(super) fn unrecognized(&mut self, element: &mut Element, blocks: &[Loc]) {
        if self.shape.maps_sections && !blocks.is_empty() {
            self.unrecognized_blocks(*element, blocks);
            *element = Element::Attributes;
        }
    }

    #[cold]
    fn unrecognized_blocks(&mut self, mut element: Element, blocks: &[Loc]) {
        self.attribute(&mut element, "unrecognizedBlocks");
        self.open_array();
        for loc in blocks {
            let mut block = self.open("unrecognizedBlock");
            self.map(&mut block, *loc);
            self.close(block);
            self.sink.flush_if_full();
        }
        self.close_array();
    }

    /// Leaves the element in its attributes.
    #[inline(never)]
    pub(super) fn map_all(&mut self, mut element: Element, locs: &[Loc]) {
        self.attribute(&mut element, "sourceMap");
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
        self.ranges(&[loc], Self::annotation_range);
    }

    /// The start has the line and column of the first character, and the length those of the last.
    fn annotation_range(&mut self, range: FileRange) {
        let sources = self.tree.sources;
        let unit = self.annotation_offsets;
        let text = &sources.files[range.file as usize].text[..range.end as usize];
        let (last_bytes, last_units) = match (text.chars().next_back(), unit) {
            (Some(last), Offsets::Bytes) if range.end > range.start => (last.len_utf8(), last.len_utf8()),
            (Some(last), Offsets::Chars) if range.end > range.start => (last.len_utf8(), 1),
            (Some(last), Offsets::Utf16) if range.end > range.start => (last.len_utf8(), last.len_utf16()),
            _ => (0, 0),
        };
        let first = sources.position(range.file, range.start);
        let last = sources.position(range.file, range.end - last_bytes as u32);
        let start = first.offset(unit);
        let length = last.offset(unit) + last_units - start;
        if TUPLES {
            return self.range(range.file, start, length);
        }
        self.open_array();
        for (number, position) in [(start, first), (length, last)] {
            let mut element = self.open("number");
            self.attribute(&mut element, "line");
            self.plain_number(position.line());
            self.attribute(&mut element, "column");
            self.plain_number(position.column());
            self.content(&mut element);
            self.sink.number(number);
            self.close(element);
        }
        self.close_array();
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
        if !TUPLES {
            #[rustfmt::skip]
            let first = phrase![
                Object, ELEMENT, Word("array"), CONTENT, Array,
                    Object, ELEMENT, Word("number"), CONTENT, AnyLiteral, EndObject
            ];
            let second = phrase![Object, ELEMENT, Word("number"), CONTENT, AnyLiteral, EndObject, EndArray, EndObject];
            self.sink.put_number(first, start);
            return self.sink.put_number(second, length);
        }
        self.sink.start_array();
        self.sink.number(start);
        self.sink.number(length);
        if file != 0 {
            self.sink.string(self.tree.sources.files[file as usize].path);
        }
        self.sink.end_array();
    }

    /// Writes the list of ranges. Objects have a `sourceMap` element for each run of them in one file.
    fn ranges(&mut self, locs: &[Loc], mut write: impl FnMut(&mut Self, FileRange)) {
        let sources = self.tree.sources;
        self.open_array();
        let mut open_file = None;
        for loc in locs.iter().filter(|loc| !loc.is_none()) {
            for range in sources.ranges(loc.span()) {
                let file = &sources.files[range.file as usize];
                if !TUPLES && open_file != Some(range.file) {
                    if open_file.replace(range.file).is_some() {
                        self.close(Element::ContentList);
                    }
                    let mut element = self.open("sourceMap");
                    if range.file != 0 {
                        self.sink.key("file");
                        self.sink.string(file.path);
                    }
                    self.content_list(&mut element);
                }
                without_margin(file.text.as_bytes(), range, loc.margin as usize, |range| {
                    write(self, range);
                    self.sink.flush_if_full();
                });
            }
        }
        if open_file.is_some() {
            self.close(Element::ContentList);
        }
        self.close_array();
    }
}

/// Splits a range around the first `margin` columns of each line after its first.
fn without_margin(text: &[u8], range: FileRange, margin: usize, mut visit: impl FnMut(FileRange)) {
    let end = range.end as usize;
    let mut start = range.start as usize;
    let mut at = start;
    while margin > 0
        && let Some(found) = memchr::memchr(b'\n', &text[at..end])
    {
        at += found + 1;
        let skipped = margin_length(&text[at..end], margin);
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

/// How many bytes of white space fill the first `margin` columns of a line.
fn margin_length(line: &[u8], margin: usize) -> usize {
    let mut columns = 0;
    let mut length = 0;
    while columns < margin {
        match line.get(length) {
            Some(b' ') => columns += 1,
            Some(b'\t') => columns += 4 - columns % 4,
            _ => break,
        }
        length += 1;
    }
    length
}
