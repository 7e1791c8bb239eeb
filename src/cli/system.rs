//! What the commands need of the system that they run on, beside files to read.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::project::FileSystem;

/// A stream of the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    Input,
    Output,
    Error,
}

pub trait System: Sync {
    fn files(&self) -> &dyn FileSystem;

    /// Standard output, with no buffer.
    fn output(&self) -> io::Result<Box<dyn Write + Send + '_>>;

    /// Writes to standard error. If that fails, there is nowhere left to say so.
    fn tell(&self, text: &str);

    fn is_terminal(&self, stream: Standard) -> bool;

    fn has_colour(&self, stream: Standard) -> bool;

    /// The time since some moment before the run.
    fn now(&self) -> Duration;

    /// Starts a file that will take the place of `path`, or of the file that it links to.
    fn create(&self, path: &Path) -> io::Result<Box<dyn NewFile + '_>>;

    /// Makes a folder and those above it, unless they exist.
    fn create_folders(&self, path: &Path) -> io::Result<()>;
}

/// A file that appears whole or not at all. Dropped without [`commit`](Self::commit), it leaves no trace.
pub trait NewFile: Write + Send {
    /// The real path of the regular file that a commit would replace. Devices and pipes are written directly.
    fn replaced(&self) -> Option<PathBuf>;

    /// Waits until the content is on the disk, so that a crash after the commit cannot leave an empty file.
    fn sync(&mut self) -> io::Result<()>;

    fn commit(self: Box<Self>) -> io::Result<()>;
}
