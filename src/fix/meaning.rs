//! A hash of all that a blueprint is read as, which a fix must not change.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};

use crate::elements::ResultWriter;
use crate::{Document, Output};

/// Hashes JSON without the white space in its strings, since the indentation of a body is what a fix changes.
#[derive(Default)]
struct WithoutSpace {
    hasher: DefaultHasher,
    is_after_backslash: bool,
    kept: Vec<u8>,
}

impl Write for WithoutSpace {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.kept.clear();
        for &byte in bytes {
            let is_escaped = std::mem::take(&mut self.is_after_backslash);
            match byte {
                b'\\' if !is_escaped => self.is_after_backslash = true,
                b'n' | b'r' | b't' if is_escaped => {}
                // The two bytes of a no-break space.
                b' ' | 0xC2 | 0xA0 => {}
                _ => self.kept.push(byte),
            }
        }
        self.hasher.write(&self.kept);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) fn hash_of_meaning(document: &Document<'_>) -> u64 {
    let mut out = WithoutSpace::default();
    let mut result = ResultWriter::new(document.arena, &mut out, &Output::json());
    result.api(document);
    // This writer cannot fail.
    let _ = result.finish(document);
    out.hasher.finish()
}
