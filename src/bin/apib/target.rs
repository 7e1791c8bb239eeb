//! Standard output, or the file that `-o` names.

use std::fs::File;
use std::io::{self, ErrorKind, IoSlice, IsTerminal, Write};
use std::path::{Path, PathBuf};

use crate::atomic::{AtomicFile, Replaced};
use crate::status::Failure;

pub struct Target {
    name: PathBuf,
    kind: Kind,
}

enum Kind {
    /// Through the standard library, which knows how to write text to a Windows console.
    Terminal(io::Stdout),
    /// Standard output without the standard library's line buffer.
    Stream(File),
    File(AtomicFile),
}

impl Target {
    pub fn open(path: Option<&Path>) -> Result<Self, Failure> {
        let path = path.filter(|path| !matches!(path.to_str(), Some("-" | "/dev/stdout")));
        let kind = match path {
            Some(path) => AtomicFile::create(path).map(Kind::File),
            None if io::stdout().is_terminal() => Ok(Kind::Terminal(io::stdout())),
            None => stdout_file().map(Kind::Stream),
        };
        let name = path.unwrap_or(Path::new("to standard output"));
        Ok(Self { kind: kind.map_err(|error| Failure::writing(name, &error))?, name: name.to_owned() })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.kind, Kind::Terminal(_))
    }

    pub fn replaced(&self) -> Option<Replaced> {
        if let Kind::File(file) = &self.kind { file.replaced() } else { None }
    }

    /// Writes all of the parts, in as few system calls as it can.
    pub fn write_parts(&mut self, mut parts: &mut [IoSlice<'_>]) -> io::Result<()> {
        IoSlice::advance_slices(&mut parts, 0);
        while !parts.is_empty() {
            match self.write_vectored(parts) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => IoSlice::advance_slices(&mut parts, count),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.flush()
    }

    /// Puts a file in its place if all was `written`. A reader that has gone away is no failure.
    pub fn finish(mut self, written: io::Result<()>) -> Result<(), Failure> {
        let result = match (written.and_then(|()| self.flush()), self.kind) {
            (Ok(()), Kind::File(file)) => file.sync().and_then(|()| file.commit()),
            (Err(error), _) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            (written, _) => written,
        };
        result.map_err(|error| Failure::writing(&self.name, &error))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.kind {
            Kind::Terminal(stdout) => stdout,
            Kind::Stream(file) | Kind::File(AtomicFile { file, .. }) => file,
        }
    }
}

impl Write for Target {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_vectored(&[IoSlice::new(bytes)])
    }

    fn write_vectored(&mut self, parts: &[IoSlice<'_>]) -> io::Result<usize> {
        loop {
            match self.writer().write_vectored(parts) {
                // A parent process, Node for one, may hand over a pipe that does not block when it is full.
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    std::thread::sleep(std::time::Duration::from_millis(1));
                }
                result => return result,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

#[cfg(not(windows))]
fn stdout_file() -> io::Result<File> {
    std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn stdout_file() -> io::Result<File> {
    std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned().map(File::from)
}
