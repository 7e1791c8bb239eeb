//! Why a file could not be worked on.

use std::path::Path;
use std::{fmt, io};

use super::text::{Printable, path_name};

/// Why something could not be done, as a sentence for the user. A fault in a blueprint is a diagnostic instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure(String);

impl Failure {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }

    pub(crate) fn reading(path: &Path, error: &io::Error) -> Self {
        Self(format!("cannot read {}: {}", path_name(path), cause(error)))
    }

    #[cfg(feature = "command")]
    pub(crate) fn writing(path: &Path, error: &io::Error) -> Self {
        Self(format!("cannot write {}: {}", path_name(path), cause(error)))
    }

    /// The sentence, in which a file's name may have control characters. `Display` shows those as symbols.
    pub fn message(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printable(&self.0).fmt(f)
    }
}

impl std::error::Error for Failure {}

/// The system's words for an error, without its number.
fn cause(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error ").unwrap_or(text.len()));
    text
}
