//! The forms that a result can take, and the [`Sink`] through which every writer gives it that form.
//!
//! A writer names tokens: keys, values, and the starts and ends of containers. It never spells JSON or YAML itself.

mod authored;
mod digits;
mod layout;
mod phrase;
mod phrase_book;
mod sink;
mod values;
mod yaml;

pub(crate) use phrase::{Phrase, TextPhrase, Token, phrase, text_phrase};
pub(crate) use sink::Sink;

use crate::position::Offsets;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    #[default]
    Json,
    Yaml,
    Compact,
}

/// How to write a result.
///
/// ```
/// let arena = apib::Arena::new();
/// let document = apib::parse(&arena, "# Notes\n", &apib::Options::default());
/// let mut yaml = Vec::new();
/// document.write_elements(&mut yaml, &apib::Output::yaml().source_maps(true))?;
/// assert!(yaml.starts_with(b"element: \"parseResult\"\n"));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Output {
    pub(crate) format: Format,
    pretty: bool,
    pub(crate) source_maps: bool,
    pub(crate) offsets: Option<Offsets>,
}

impl Output {
    /// JSON on one line, with no line end after it. This is the default.
    pub fn json() -> Self {
        Self::default()
    }

    /// YAML that reads back equal to the JSON. It ends in a line end.
    pub fn yaml() -> Self {
        Self { format: Format::Yaml, ..Self::default() }
    }

    /// JSON in which each API Element is a tuple: `[name, meta, attributes, content]`. Its source maps count
    /// characters. For a result that is not made of API Elements, this is plain JSON.
    pub fn compact() -> Self {
        Self { format: Format::Compact, offsets: Some(Offsets::Chars), ..Self::default() }
    }

    /// Whether JSON is indented.
    #[must_use]
    pub fn pretty(self, pretty: bool) -> Self {
        Self { pretty, ..self }
    }

    /// Whether each API Element says where it was written. Annotations always do.
    #[must_use]
    pub fn source_maps(self, source_maps: bool) -> Self {
        Self { source_maps, ..self }
    }

    /// Makes every source map count in one unit. Otherwise those of elements count bytes, and those of annotations
    /// count code points, or UTF-16 units in the Crafter dialect.
    #[must_use]
    pub fn offsets(self, unit: Offsets) -> Self {
        Self { offsets: Some(unit), ..self }
    }
}
