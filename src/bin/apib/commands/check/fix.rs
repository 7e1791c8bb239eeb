//! Puts a fixed blueprint in the place of its file.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use apib::Fixed;

use crate::atomic::AtomicFile;
use crate::status::{Failure, tell};
use crate::text::{Printable, counted, path_name};

/// `original` is what the file held when it was read.
pub fn save(path: &Path, original: &[u8], fixed: &Fixed) -> Result<(), Failure> {
    replace(path, original, fixed.bytes()).map_err(|error| Failure::writing(path, &error))?;
    // A progress bar may stand on the line.
    let clear = if io::stderr().is_terminal() { "\r\x1b[K" } else { "" };
    tell(&format!("{clear}{}: fixed {}\n", Printable(path_name(path)), counted(fixed.repairs(), "problem")));
    Ok(())
}

fn replace(path: &Path, original: &[u8], new: &[u8]) -> io::Result<()> {
    // Opening a named pipe would wait for a reader, and `/dev/stdin` can look like a file without being replaceable.
    let file = path.is_file().then(|| AtomicFile::create(path)).transpose()?;
    let Some(mut file) = file.filter(|file| file.replaced().is_some()) else {
        return Err(io::Error::other("it is not a regular file; --diff prints the change instead"));
    };
    file.file.write_all(new)?;
    file.sync()?;
    let present = std::fs::read(path)?;
    if present != original && present != new {
        return Err(io::Error::other("it has changed since it was read"));
    }
    file.commit()
}
