//! Why a text is not JSON.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    /// An offset in bytes.
    pub at: usize,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    ExpectedValue,
    ExpectedKey,
    ExpectedColon,
    ExpectedComma,
    TrailingComma,
    UnexpectedEnd,
    TextAfterValue,
    UnclosedString,
    ControlCharacter,
    UnknownEscape,
    TooDeep,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ExpectedValue => "expected a value",
            Self::ExpectedKey => "expected a key in double quotes",
            Self::ExpectedColon => "expected ':' after the key",
            Self::ExpectedComma => "expected ',' or the closing bracket",
            Self::TrailingComma => "a comma cannot come last",
            Self::UnexpectedEnd => "the text ends before the value does",
            Self::TextAfterValue => "there is more text after the value",
            Self::UnclosedString => "a string is not closed",
            Self::ControlCharacter => "a string has a line break, a tab or another control character",
            Self::UnknownEscape => "a backslash starts no known escape",
            Self::TooDeep => "it is nested too deeply",
        })
    }
}
