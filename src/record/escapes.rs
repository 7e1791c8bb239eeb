//! Finds where a word was written, when the parser read it from a copy without backslashes.

use std::collections::BTreeMap;

use super::offset_in;

struct Copy<'a> {
    written: &'a str,
    read: &'a str,
    /// The offsets in `read` before which a backslash was dropped.
    drops: Vec<usize>,
}

/// The copies, by their addresses.
#[derive(Default)]
pub(super) struct Escapes<'a>(BTreeMap<usize, Copy<'a>>);

impl<'a> Escapes<'a> {
    pub fn add(&mut self, written: &'a str, read: &'a str) {
        if written.len() == read.len() {
            return;
        }
        self.0.entry(read.as_ptr().addr()).or_insert_with(|| {
            let mut drops = Vec::new();
            for (at, byte) in written.bytes().enumerate() {
                let in_read = at - drops.len();
                if read.as_bytes().get(in_read) != Some(&byte) {
                    drops.push(in_read);
                }
            }
            Copy { written, read, drops }
        });
    }

    /// The text that became `part`. That is `part` itself unless it lies in a copy.
    pub fn written(&self, part: &'a str) -> &'a str {
        let Some((_, copy)) = self.0.range(..=part.as_ptr().addr()).next_back() else { return part };
        let Some(start) = offset_in(copy.read, part) else { return part };
        let in_written = |offset: usize| offset + copy.drops.partition_point(|drop| *drop < offset);
        copy.written.get(in_written(start)..in_written(start + part.len())).unwrap_or(part)
    }
}
