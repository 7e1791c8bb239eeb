//! Gets the text of the entry file, and of each file that it asks for.

use super::TreeBuilder;
use crate::diagnostic::{Bytes, Problem, Word};
use crate::source::{Decoded, File, FileId, FileRange, Loader, Loc, decode, foreign_format, is_url, resolve_path};

#[derive(Clone, Copy)]
pub(crate) struct EntryFile<'a, 'l> {
    pub bytes: &'a [u8],
    /// The same bytes, if the caller has already decoded them.
    pub decoded: Option<Decoded<'a>>,
    pub name: &'a str,
    pub loader: Option<&'l dyn Loader>,
}

impl<'a> TreeBuilder<'a, '_> {
    /// Registers the entry file. Returns whether it can be read as a blueprint.
    pub(super) fn open_entry(&mut self, entry: EntryFile<'a, '_>) -> bool {
        let fits = self.count(entry.bytes.len(), Loc::NONE);
        let decoded = match entry.decoded {
            _ if !fits => None,
            Some(decoded) => Some(decoded),
            None => self.decode(entry.bytes, Loc::NONE),
        };
        let decoded = decoded.unwrap_or(Decoded { bytes: entry.bytes, ..Decoded::utf8("") });
        let path = entry.name.rsplit(std::path::is_separator).next().unwrap_or_default();
        self.sources.files.push(File::new(path, entry.name, decoded, Loc::NONE, 0));
        if let Some(format) = foreign_format(decoded.text) {
            // One stray NUL makes a blueprint binary, and its author has to find it.
            let (start, cause) = decoded.text.find('\0').map_or((0, ""), |at| (at, ": it has a NUL byte"));
            let end = start + decoded.text[start..].chars().next().map_or(0, char::len_utf8);
            let loc = self.mark(FileRange { file: 0, start: start as u32, end: end as u32 });
            self.report.add(loc, Problem::ForeignFormat(Word(format), Word(cause)));
            return false;
        }
        fits
    }

    fn decode(&mut self, bytes: &'a [u8], loc: Loc) -> Option<Decoded<'a>> {
        decode(self.bump, bytes, self.options.encoding, |size| self.report.has_room(size, loc))
    }

    /// A place for a diagnostic about text that has no offsets of its own.
    pub(super) fn mark(&mut self, range: FileRange) -> Loc {
        let (start, text) = self.sources.append(range, Some("?"));
        Loc { start, end: start + text.len() as u32, margin: 0 }
    }

    /// Warns if a file's text may not be what its author saw. Called once the file's lines have their offsets.
    pub(super) fn report_doubtful_encoding(&mut self, file: FileId) {
        let source = &mut self.sources.files[file as usize];
        let Some(at) = source.doubtful_at.take() else { return };
        let (name, found) = (source.encoding.name(), source.text[at..].chars().next().unwrap_or_default());
        let loc = self.mark(FileRange { file, start: at as u32, end: (at + found.len_utf8()) as u32 });
        let (problem, reading) = match found {
            char::REPLACEMENT_CHARACTER => (name, "with U+FFFD for the bytes that mean nothing"),
            _ => ("UTF-8", "as Windows-1252"),
        };
        self.report.add(loc, Problem::DoubtfulEncoding(Word(problem), Word(reading)));
    }

    pub(super) fn file_size(&self, file: FileId) -> usize {
        self.sources.files[file as usize].text.len()
    }

    /// Counts `bytes` against the size limit, and returns whether they fit.
    pub(super) fn count(&mut self, bytes: usize, loc: Loc) -> bool {
        let limit = self.options.limits.input_size;
        let was_within = self.size <= limit;
        self.size = self.size.saturating_add(bytes);
        if was_within && self.size > limit {
            self.report.add(loc, Problem::InputOverSize(Bytes(limit)));
        }
        self.size <= limit
    }

    /// The file that a directive in the innermost open file names. Reports why, if it cannot be read there.
    pub(super) fn open(&mut self, target: &str, loc: Loc) -> Option<FileId> {
        let path = self.locate(target);
        let files = &self.sources.files;
        let open_paths = self.open_files.iter().map(|file| files[*file as usize].path);
        if open_paths.clone().any(|open| open == path) {
            let chain = open_paths.chain([path.as_str()]).collect::<Vec<_>>().join(" -> ");
            self.report.add(loc, Problem::FileCycle(Word(&chain)));
            return None;
        }
        let limit = self.options.limits.import_depth;
        if self.open_files.len() > limit {
            self.report.add(loc, Problem::ImportsTooDeep(target, limit));
            return None;
        }
        let file = match self.known_paths.get(path.as_str()) {
            _ if is_url(target) => Err("it is a URL, and only local files under the root (--root) are read"),
            Some(known) => *known,
            None => {
                let path = &*self.bump.alloc_str(&path);
                let loaded = self.load(path, loc);
                self.known_paths.insert(path, loaded);
                loaded
            }
        };
        if let Err(cause) = file
            && self.size <= self.options.limits.input_size
        {
            self.report.add(loc, Problem::UnreadableFile(target, Word(cause)));
        }
        file.ok()
    }

    /// The path of the file: beside the innermost open file, or else where the loader finds it.
    fn locate(&mut self, target: &str) -> String {
        let (bump, sources) = (self.bump, &mut self.sources);
        let beside = resolve_path(self.open_files.last().map_or("", |file| sources.files[*file as usize].path), target);
        if is_url(target) || matches!(self.known_paths.get(beside.as_str()), Some(Ok(_))) {
            return beside;
        }
        let Some(found) = self.loader.and_then(|loader| loader.find_elsewhere(&beside, target)) else { return beside };
        sources.found_elsewhere.push((bump.alloc_str(&beside), bump.alloc_str(target), bump.alloc_str(&found)));
        found
    }

    fn load(&mut self, path: &'a str, loc: Loc) -> Result<FileId, &'a str> {
        let bump = self.bump;
        let loader = self.loader.ok_or("the parser was given no loader")?;
        let room = self.options.limits.input_size.saturating_sub(self.size);
        let bytes = loader.load(path, room).map_err(|error| &*bump.alloc_str(&error.to_string()))?;
        if bytes.len() > room {
            self.count(bytes.len(), loc);
            return Err("it is over the size limit");
        }
        if !self.report.has_room(bytes.len(), loc) {
            return Err("it is over the memory limit");
        }
        let decoded = self.decode(bump.alloc_slice_copy(&bytes), loc).ok_or("it is over the memory limit")?;
        if decoded.text.as_bytes().contains(&0) {
            return Err("it is a binary file");
        }
        let files = &mut self.sources.files;
        let display_name =
            bump.alloc_str(&resolve_path(&files[0].display_name.replace(std::path::MAIN_SEPARATOR, "/"), path));
        files.push(File::new(path, display_name, decoded, loc, self.open_files.len() as u32));
        Ok(files.len() as FileId - 1)
    }
}
