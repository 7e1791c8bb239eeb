//! Finds where a word was written, when the parser read it from a copy: without backslashes, or spelt out.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::syntax::offset_in;
use crate::syntax::slips::Corrected;

struct Copy<'a> {
    written: &'a str,
    read: &'a str,
    /// Where the two differ, in order: a range of `read`, and what it is in `written`.
    differences: Vec<(Range<usize>, Range<usize>)>,
}

impl Copy<'_> {
    fn in_written(&self, offset: usize) -> usize {
        match self.differences[..self.differences.partition_point(|(read, _)| read.start < offset)].last() {
            Some((read, written)) => written.end + offset.saturating_sub(read.end),
            None => offset,
        }
    }
}

/// The copies, by their addresses.
#[derive(Default)]
pub(super) struct Copies<'a>(BTreeMap<usize, Copy<'a>>);

impl<'a> Copies<'a> {
    pub fn add_unescaped(&mut self, written: &'a str, read: &'a str) {
        self.0.entry(read.as_ptr().addr()).or_insert_with(|| {
            let mut differences = Vec::new();
            for (at, byte) in written.bytes().enumerate() {
                let in_read = at - differences.len();
                if read.as_bytes().get(in_read) != Some(&byte) {
                    differences.push((in_read..in_read, at..at + 1));
                }
            }
            Copy { written, read, differences }
        });
    }

    pub fn add_corrected(&mut self, Corrected { written, read, changes }: Corrected<'a>) {
        let mut differences = Vec::new();
        let (mut read_end, mut written_end) = (0, 0);
        for (range, text) in changes {
            let start = read_end + range.start - written_end;
            read_end = start + text.len();
            written_end = range.end;
            differences.push((start..read_end, range.clone()));
        }
        self.0.insert(read.as_ptr().addr(), Copy { written, read, differences });
    }

    /// The text that became `part`. That is `part` itself unless it lies in a copy, which may be the copy of another.
    pub fn written(&self, mut part: &'a str) -> &'a str {
        while let Some((_, copy)) = self.0.range(..=part.as_ptr().addr()).next_back()
            && let Some(start) = offset_in(copy.read, part)
            && let Some(written) = copy.written.get(copy.in_written(start)..copy.in_written(start + part.len()))
            && !written.is_empty()
        {
            part = written;
        }
        part
    }
}
