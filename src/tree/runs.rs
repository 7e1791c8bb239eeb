//! Maps the document's offsets onto the text of one file.

use std::ops::Range;

use crate::source::{FileId, Segment, Sources, Span};

/// Offsets of the document that stand for a range of the file.
struct Run {
    span: Span,
    text: Range<u32>,
}

pub(super) struct Runs {
    /// The text that was read as it is written.
    verbatim: Vec<Run>,
    /// Each include directive on a line of its own: the offset at which its file starts, and its end in the text.
    includes: Vec<(u32, u32)>,
}

impl Runs {
    pub fn new(sources: &Sources<'_>, id: FileId) -> Self {
        let mut runs = Self { verbatim: Vec::new(), includes: Vec::new() };
        let file = &sources.files[id as usize];
        for segment in sources.segments.iter().filter(|segment| segment.origin.file == id) {
            let origin = segment.origin;
            let before = |offset| file.cuts.partition_point(|(start, ..)| *start < offset);
            match &file.cuts[before(origin.start)..before(origin.end)] {
                _ if segment.verbatim => runs.add(segment.start, origin.start..origin.end),
                [(start, end, Some(_))] if (*start, *end) == (origin.start, origin.end) => {
                    runs.includes.push((segment.start, *end));
                }
                [] => {}
                cuts => runs.add_spliced(segment, cuts),
            }
        }
        runs
    }

    fn add(&mut self, start: u32, text: Range<u32>) {
        let is_read_again = self.verbatim.last().is_some_and(|last| text.start < last.text.end);
        if !text.is_empty() && !is_read_again {
            self.verbatim.push(Run { span: Span { start, end: start + text.end - text.start }, text });
        }
    }

    /// Lines that were put together around `cuts`. Only text between two included files has no known offset.
    fn add_spliced(&mut self, segment: &Segment<'_>, cuts: &[(u32, u32, Option<&str>)]) {
        let kept = |index: usize| {
            let start = index.checked_sub(1).map_or(segment.origin.start, |before| cuts[before].1);
            start..cuts.get(index).map_or(segment.origin.end, |cut| cut.0)
        };
        let first_include = cuts.iter().position(|cut| cut.2.is_some()).unwrap_or(cuts.len());
        let last_include = cuts.iter().rposition(|cut| cut.2.is_some()).unwrap_or(cuts.len());
        let (head, tail) = ((0..=first_include).map(kept), (last_include + 1..=cuts.len()).map(kept));
        let tail_length: usize = tail.clone().map(|text| text.len()).sum();
        let mut at = segment.start;
        for text in head {
            self.add(at, text.clone());
            at += text.len() as u32;
        }
        at = at.max(segment.start + segment.text.len().saturating_sub(tail_length) as u32);
        for text in tail {
            self.add(at, text.clone());
            at += text.len() as u32;
        }
    }

    /// The ranges of the file that `span` covers.
    pub fn pieces(&self, span: Span) -> impl DoubleEndedIterator<Item = Range<u32>> {
        let first = self.verbatim.partition_point(|run| run.span.end <= span.start);
        let end = self.verbatim.partition_point(|run| run.span.start < span.end).max(first);
        self.verbatim[first..end].iter().map(move |run| {
            let in_text = |offset: u32| run.text.start + offset.clamp(run.span.start, run.span.end) - run.span.start;
            in_text(span.start)..in_text(span.end)
        })
    }

    /// The range from the first piece of `span` to its last, or to the directive of the file in which it ends.
    pub fn hull(&self, span: Span) -> Option<Range<u32>> {
        let (first, last) = (self.pieces(span).next()?, self.pieces(span).next_back()?);
        let include = self.includes[..self.includes.partition_point(|(offset, _)| *offset < span.end)].last();
        Some(first.start..last.end.max(include.map_or(0, |(_, end)| *end)))
    }
}
