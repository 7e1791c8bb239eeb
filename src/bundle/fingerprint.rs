//! Hashes of what sections are read as, wherever they stand and however they are indented.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};

use crate::elements::ResultWriter;
use crate::model::{Category, CategoryKind, Frame, Payload, Prototype, Section};
use crate::{Document, Output};

/// Hashes JSON in which a run of white space is one space, and none at the end of a string.
#[derive(Default)]
struct Words {
    hasher: DefaultHasher,
    kept: Vec<u8>,
    is_after_backslash: bool,
    is_after_space: bool,
}

impl Write for Words {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.kept.clear();
        for &byte in bytes {
            let is_escaped = std::mem::take(&mut self.is_after_backslash);
            match (is_escaped, byte) {
                (false, b'\\') => self.is_after_backslash = true,
                (false, b' ') | (true, b'n' | b'r' | b't') => self.is_after_space = true,
                _ => {
                    if std::mem::take(&mut self.is_after_space) && (is_escaped || byte != b'"') {
                        self.kept.push(b' ');
                    }
                    self.kept.extend(is_escaped.then_some(b'\\').into_iter().chain([byte]));
                }
            }
        }
        self.hasher.write(&self.kept);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn hash(document: &Document<'_>, write: impl FnOnce(&mut ResultWriter<'_>)) -> u64 {
    let mut words = Words::default();
    let mut result = ResultWriter::new(document.arena, &mut words, &Output::json());
    write(&mut result);
    // This writer cannot fail.
    let _ = result.finish(document);
    words.hasher.finish()
}

/// The metadata, the name and the description. The API's own element would also list the text that is left out.
pub(super) fn of_header(document: &Document<'_>) -> u64 {
    let (api, mut hasher) = (&document.api, DefaultHasher::new());
    api.metadata.iter().for_each(|pair| (pair.name, pair.value).hash(&mut hasher));
    api.frame.heading.name.hash(&mut hasher);
    api.frame.description.text.split_ascii_whitespace().for_each(|word| word.hash(&mut hasher));
    hasher.finish()
}

/// A category without its sections.
pub(super) fn of_opening<'a>(document: &Document<'a>, category: &Category<'a>) -> u64 {
    hash(document, |result| result.open_category(document, category))
}

pub(super) fn of_section<'a>(document: &Document<'a>, section: Section<'a>) -> u64 {
    hash(document, |result| {
        let holder = Category { kind: CategoryKind::DataStructures, frame: Frame::default(), sections: &[] };
        result.open_category(document, &holder);
        result.sections(document, &[section]);
    })
}

/// A model has no element of its own, so it is written as a response.
pub(super) fn of_model<'a>(document: &Document<'a>, model: &'a Payload<'a>) -> u64 {
    let bump = document.tree.bump;
    let holder = Prototype { frame: Frame::default(), responses: bump.alloc([model]) };
    of_section(document, Section::Prototype(bump.alloc(holder)))
}
