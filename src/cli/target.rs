//! Standard output, or the file that `-o` names.

use std::io::{self, ErrorKind, IoSlice, Write};
use std::path::{Path, PathBuf};

use super::{NewFile, Standard, System};
use crate::project::{Failure, FileSystem, Source};

pub struct Target<'s> {
    name: PathBuf,
    kind: Kind<'s>,
    is_terminal: bool,
}

enum Kind<'s> {
    Stream(Box<dyn Write + Send + 's>),
    File(Box<dyn NewFile + 's>),
}

impl<'s> Target<'s> {
    pub fn open(system: &'s dyn System, path: Option<&Path>) -> Result<Self, Failure> {
        let path = path.filter(|path| !matches!(path.to_str(), Some("-" | "/dev/stdout")));
        let kind = match path {
            Some(path) => system.create(path).map(Kind::File),
            None => system.output().map(Kind::Stream),
        };
        let name = path.unwrap_or(Path::new("to standard output"));
        let is_terminal = path.is_none() && system.is_terminal(Standard::Output);
        Ok(Self { kind: kind.map_err(|error| Failure::writing(name, &error))?, name: name.to_owned(), is_terminal })
    }

    pub fn name(&self) -> &Path {
        &self.name
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub fn replaced(&self) -> Replaced {
        Replaced(if let Kind::File(file) = &self.kind { file.replaced() } else { None })
    }

    /// Fails if the output would replace one of `paths`.
    pub fn spare(&self, files: &dyn FileSystem, paths: &[impl AsRef<Path>]) -> Result<(), Failure> {
        self.replaced().spare(files, paths).map_err(|error| Failure::writing(&self.name, &error))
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

    /// Writes `bytes` as all that there is.
    pub fn finish_with(mut self, bytes: &[u8]) -> Result<(), Failure> {
        let written = self.write_all(bytes);
        self.finish(written)
    }

    /// Puts a file in its place if all was `written`. A reader that has gone away is no failure.
    pub fn finish(mut self, written: io::Result<()>) -> Result<(), Failure> {
        let result = match (written.and_then(|()| self.flush()), self.kind) {
            (Ok(()), Kind::File(mut file)) => file.sync().and_then(|()| file.commit()),
            (Err(error), _) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            (written, _) => written,
        };
        result.map_err(|error| Failure::writing(&self.name, &error))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match &mut self.kind {
            Kind::Stream(stream) => stream,
            Kind::File(file) => file,
        }
    }
}

impl Write for Target<'_> {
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

/// The real path of a file that is about to be overwritten, if there is one.
pub struct Replaced(pub Option<PathBuf>);

impl Replaced {
    /// Fails if it is one of `paths`.
    pub fn spare(&self, files: &dyn FileSystem, paths: &[impl AsRef<Path>]) -> io::Result<()> {
        let Some(replaced) = &self.0 else { return Ok(()) };
        if paths.iter().any(|path| files.real_path(path.as_ref()).is_ok_and(|path| path == *replaced)) {
            return Err(io::Error::other("it is also an input"));
        }
        Ok(())
    }

    /// Fails if it is an input or one of its parts.
    pub fn spare_input(&self, files: &dyn FileSystem, source: &Source, parts: &[PathBuf]) -> io::Result<()> {
        self.spare(files, &[source.path().unwrap_or(Path::new("/dev/stdin"))])?;
        self.spare(files, parts)
    }
}
