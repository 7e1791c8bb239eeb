//! The operating system, for the `apib` binary.

mod atomic;

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use anstream::{AutoStream, ColorChoice};

use super::{NewFile, Standard, System};
use crate::project::{Disk, FileSystem};
use atomic::AtomicFile;

pub struct Native;

impl System for Native {
    fn files(&self) -> &dyn FileSystem {
        &Disk
    }

    fn output(&self) -> io::Result<Box<dyn Write + Send + '_>> {
        // The standard library knows how to write text to a Windows console. Elsewhere its line buffer only costs.
        Ok(if io::stdout().is_terminal() { Box::new(io::stdout()) } else { Box::new(stdout_file()?) })
    }

    fn tell(&self, text: &str) {
        let _ = io::stderr().write_all(text.as_bytes());
    }

    fn is_terminal(&self, stream: Standard) -> bool {
        match stream {
            Standard::Input => io::stdin().is_terminal(),
            Standard::Output => io::stdout().is_terminal(),
            Standard::Error => io::stderr().is_terminal(),
        }
    }

    fn has_colour(&self, stream: Standard) -> bool {
        let choice = match stream {
            Standard::Error => AutoStream::auto(io::stderr()).current_choice(),
            _ => AutoStream::auto(io::stdout()).current_choice(),
        };
        choice == ColorChoice::AlwaysAnsi
    }

    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    fn create(&self, path: &Path) -> io::Result<Box<dyn NewFile + '_>> {
        Ok(Box::new(AtomicFile::create(path)?))
    }

    fn create_folders(&self, path: &Path) -> io::Result<()> {
        std::fs::create_dir_all(path)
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
