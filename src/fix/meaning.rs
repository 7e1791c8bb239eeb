//! A hash of all that a blueprint is read as, which a fix must not change.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};

use crate::elements::ResultWriter;
use crate::{Document, Output};

/// How the JSON of a body, a schema or a description starts.
const TEXT_STARTS: [&[u8]; 3] = [br#"ement":"asset""#, br#"ement":"copy""#, br#""description":{"#];

/// Hashes API Elements without the white space in bodies, schemas and descriptions, whose indentation a fix may change.
#[derive(Default)]
struct WithoutSpace {
    hasher: DefaultHasher,
    kept: Vec<u8>,
    /// The last 16 bytes.
    recent: u128,
    is_in_string: bool,
    is_after_backslash: bool,
    /// How many objects are open in such a text, its own included.
    text_depth: usize,
}

impl WithoutSpace {
    fn starts_text(&self) -> bool {
        TEXT_STARTS.iter().any(|start| self.recent.to_be_bytes().ends_with(start))
    }

    /// Moves on by one byte, and returns whether it counts.
    fn counts(&mut self, byte: u8) -> bool {
        self.recent = self.recent << 8 | u128::from(byte);
        let is_escaped = std::mem::take(&mut self.is_after_backslash);
        let is_in_text = self.text_depth > 0;
        match byte {
            b'\\' if !is_escaped => {
                self.is_after_backslash = true;
                return !is_in_text;
            }
            b'n' | b'r' | b't' if is_escaped => return !is_in_text,
            // The two bytes of a no-break space.
            b' ' | 0xC2 | 0xA0 => return !is_in_text,
            b'"' if !is_escaped => self.is_in_string = !self.is_in_string,
            b'{' if is_in_text && !self.is_in_string => self.text_depth += 1,
            b'}' if is_in_text && !self.is_in_string => self.text_depth -= 1,
            _ => {}
        }
        if !is_in_text && !self.is_in_string && self.starts_text() {
            self.text_depth = 1;
        }
        true
    }
}

impl Write for WithoutSpace {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.kept.clear();
        for &byte in bytes {
            if self.counts(byte) {
                self.kept.push(byte);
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
