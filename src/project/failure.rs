//! Why a file could not be worked on.

use std::path::Path;
use std::{fmt, io};

use super::text::{Printable, path_name};

/// Why something could not be done, as a sentence for the user. A fault in a blueprint is a diagnostic instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    message: String,
    /// The kind and the system's number of the error behind it.
    io_error: Option<(io::ErrorKind, Option<i32>)>,
}

impl Failure {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), io_error: None }
    }

    pub(crate) fn because_of(self, error: &io::Error) -> Self {
        Self { io_error: Some((error.kind(), error.raw_os_error())), ..self }
    }

    /// The same failure, as the reason why `what` happened.
    pub(crate) fn explaining(self, what: &str) -> Self {
        Self { message: format!("{what}: {}", self.message), ..self }
    }

    pub(crate) fn reading(path: &Path, error: &io::Error) -> Self {
        Self::new(format!("cannot read {}: {}", path_name(path), cause(error))).because_of(error)
    }

    #[cfg(feature = "command")]
    pub(crate) fn writing(path: &Path, error: &io::Error) -> Self {
        Self::new(format!("cannot write {}: {}", path_name(path), cause(error))).because_of(error)
    }

    /// The sentence, in which a file's name may have control characters. `Display` shows those as symbols.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Why a file could not be read or written, if that is the cause. A blueprint over the size limit is `FileTooLarge`.
    pub fn io_error(&self) -> Option<io::Error> {
        self.io_error.map(|(kind, number)| number.map_or_else(|| kind.into(), io::Error::from_raw_os_error))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printable(&self.message).fmt(f)
    }
}

impl std::error::Error for Failure {}

/// The system's words for an error, without its number.
fn cause(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error ").unwrap_or(text.len()));
    text
}
