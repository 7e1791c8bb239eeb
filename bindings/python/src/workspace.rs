//! The memory that a thread reuses from call to call. Threads that map fresh pages wait for each other in the kernel.

use std::cell::Cell;
use std::io::{self, Write};

use apib::{Arena, Input};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::source::Source;

/// After more input and output than this, the memory goes back to the system.
const KEPT_BYTES: usize = 16 << 20;

#[derive(Default)]
struct Workspace {
    arena: Arena,
    out: Buffer,
}

thread_local! {
    static WORKSPACE: Cell<Option<Workspace>> = const { Cell::new(None) };
}

/// Calls `write` without the GIL, and gives what it wrote.
pub fn run<'py>(
    py: Python<'py>,
    source: &Source,
    write: impl for<'a> FnOnce(&'a Arena, Input<'a, '_>, &mut dyn Write) -> PyResult<()> + Send,
) -> PyResult<Bound<'py, PyBytes>> {
    let mut workspace = py.detach(|| {
        let mut workspace = WORKSPACE.take().unwrap_or_default();
        source.with_input(|input| write(&workspace.arena, input, &mut workspace.out))?;
        workspace.arena.reset();
        PyResult::Ok(workspace)
    })?;
    let json = &mut workspace.out.0;
    let bytes = to_bytes(py, json);
    if source.content.len() + json.len() <= KEPT_BYTES {
        json.clear();
        WORKSPACE.set(Some(workspace));
    }
    bytes
}

/// Unlike `PyBytes::new`, this raises MemoryError where there is no room.
pub fn to_bytes<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, bytes.len(), |room| {
        room.copy_from_slice(bytes);
        Ok(())
    })
}

/// Output can be far larger than input. Where a plain `Vec` would end the process, this gives a MemoryError.
#[derive(Default)]
pub struct Buffer(pub Vec<u8>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
