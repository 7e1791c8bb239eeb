//! The document as it was first written, kept only while its tree would fit in memory.

use std::io::{self, Write};

use crate::{Document, memory};

pub(in crate::openapi) struct Draft<'a> {
    pub(super) json: Vec<u8>,
    file: &'a str,
    need: usize,
    limit: usize,
}

impl<'a> Draft<'a> {
    pub fn new(document: &Document<'a>) -> Self {
        let file = document.tree.sources.files[0].display_name;
        Self { json: Vec::new(), file, need: 0, limit: document.options.limits.memory }
    }
}

impl Write for Draft<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.need = self.need.saturating_add(memory::of_json_tree(bytes));
        if self.need > self.limit {
            let (file, mebibytes) = (self.file, self.limit >> 20);
            let cause = format!("the editable document for {file} may need more than {mebibytes} MiB of memory");
            return Err(io::Error::new(io::ErrorKind::OutOfMemory, cause));
        }
        self.json.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
