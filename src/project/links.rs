//! Finds the files that a blueprint reads, without parsing it.
//!
//! A search for directives clears most files. In the others, only the Markdown blocks are read, since an import in a
//! code block is no import.

use std::cell::RefCell;
use std::io;
use std::path::PathBuf;

use super::{Project, Source};
use crate::diagnostic::Report;
use crate::{Arena, Input, Loader, syntax};

impl Project<'_> {
    /// The path of each file that the blueprint in `bytes` imports or includes, at any depth.
    pub(crate) fn links(&self, arena: &Arena, source: &Source, bytes: &[u8]) -> Vec<PathBuf> {
        if !syntax::may_read_files(bytes) {
            return Vec::new();
        }
        let loader = self.loader(source.folder());
        let links = Links { loader: &loader.on(self.files), paths: RefCell::default() };
        let report = Report::new(arena.bump(), self.options.limits.memory, false);
        let input = Input::bytes(bytes).name(source.name()).loader(&links);
        report.muted(|| syntax::read(arena, input.0, &self.options, &report));
        links.paths.into_inner().iter().map(|path| source.folder().join(path)).collect()
    }
}

/// Notes each file, and gives the text only of those that may lead to further ones.
struct Links<'l> {
    loader: &'l dyn Loader,
    paths: RefCell<Vec<String>>,
}

impl Loader for Links<'_> {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        let bytes = self.loader.load(path, max_size)?;
        self.paths.borrow_mut().push(path.to_owned());
        Ok(if syntax::may_read_files(&bytes) { bytes } else { Vec::new() })
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        self.loader.find_elsewhere(path, target)
    }
}
