//! How a run ends.

use std::io::{self, Write};
use std::process::ExitCode;
use std::{fmt, path::Path};

use crate::text::{Printable, path_name};

/// The exit status. The worst of all inputs counts.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Valid,
    Invalid,
    Failed,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Why something could not be done, as a sentence for the user.
#[derive(Debug)]
pub struct Failure(String);

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    pub fn reading(path: &Path, error: &io::Error) -> Self {
        Self(format!("cannot read {}: {}", path_name(path), cause(error)))
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        Self(format!("cannot write {}: {}", path_name(path), cause(error)))
    }

    pub fn message(&self) -> &str {
        &self.0
    }

    pub fn report(&self) -> Status {
        tell(&format!("{self}\n"));
        Status::Failed
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "apib: {}", Printable(&self.0))
    }
}

/// The system's words for an error, without its number.
fn cause(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error ").unwrap_or(text.len()));
    text
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
