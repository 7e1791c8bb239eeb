//! Changes to the files of a document, and reading it again with them.

use std::collections::HashMap;
use std::io;

use super::{Document, Input, Location, parse_input};
use crate::diagnostic::Fix;
use crate::scan::Scanner;
use crate::source::{FileId, FileRange, Sources};
use crate::{Arena, Loader};

/// The columns of a tab.
const TAB: usize = 4;

/// New text for a range of one file.
#[derive(Clone, Debug)]
pub struct Edit<'a> {
    pub(crate) location: Location<'a>,
    pub(crate) text: String,
}

impl<'a> Edit<'a> {
    /// The range that is replaced. It is empty where text is only inserted.
    pub fn location(&self) -> Location<'a> {
        self.location
    }

    /// What stands there afterwards.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// The edits that make a fix, in order. There are none for text that was put together around a directive.
pub(super) fn edits_of<'a>(fix: &Fix<'_>, sources: &'a Sources<'a>) -> Option<Vec<Edit<'a>>> {
    let edit = |range: FileRange, text: String| Edit { location: Location { sources, range }, text };
    match *fix {
        Fix::Replace(changes) => {
            changes.iter().map(|(span, text)| Some(edit(sources.verbatim(*span)?, (*text).to_owned()))).collect()
        }
        Fix::Indent { lines, columns, with_tabs, mut above } => {
            let (whole, text) = (sources.verbatim(lines)?, sources.contiguous(lines.start, lines.end)?);
            let padding = if with_tabs { "\t".repeat(columns / TAB) } else { " ".repeat(columns) };
            let mut edits = Vec::new();
            for line in Scanner::new(text).filter(|line| !line.is_blank()) {
                let (start, end) = (line.start, line.text);
                let indent = &text[start as usize..end as usize];
                // Tabs go before the old indentation and spaces after it, so that neither moves a tab stop.
                let [left, right] = if with_tabs { [&padding, indent] } else { [indent, &padding] };
                let range = FileRange { file: whole.file, start: whole.start + start, end: whole.start + end };
                edits.push(edit(range, [above, left, right].concat()));
                above = "";
            }
            Some(edits)
        }
    }
}

/// Serves a document's files as it read them, but for those that have changed.
struct Reloader<'r> {
    sources: &'r Sources<'r>,
    files: HashMap<&'r str, &'r [u8]>,
}

impl Loader for Reloader<'_> {
    fn load(&self, path: &str, _max_size: usize) -> io::Result<Vec<u8>> {
        self.files.get(path).map(|bytes| bytes.to_vec()).ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        let found = self.sources.found_elsewhere.iter().find(|answer| (answer.0, answer.1) == (path, target))?;
        Some(found.2.to_owned())
    }
}

impl Document<'_> {
    /// Parses the document again, with other bytes in some of its files. No file is read.
    pub(crate) fn with_files_changed<T>(
        &self,
        changed: &[(FileId, &[u8])],
        read: impl FnOnce(&Document<'_>) -> T,
    ) -> T {
        let sources = self.tree.sources;
        let mut contents: Vec<&[u8]> = sources.files.iter().map(|file| file.bytes).collect();
        for (file, bytes) in changed {
            contents[*file as usize] = bytes;
        }
        let files = sources.files.iter().map(|file| file.path).zip(contents.iter().copied()).skip(1).collect();
        let loader = Reloader { sources, files };
        let entry = &sources.files[0];
        // Text that the caller decoded is UTF-8, whatever encoding the options name for files.
        let input = match str::from_utf8(contents[0]) {
            Ok(text) if entry.encoding.0 == encoding_rs::UTF_8 => Input::new(text),
            _ => Input::bytes(contents[0]),
        };
        read(&parse_input(&Arena::new(), input.name(entry.display_name).loader(&loader), &self.options))
    }
}
