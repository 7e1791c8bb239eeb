//! What may be written at a place in a blueprint, for editors. The line may be half typed.
//!
//! ```
//! let text = "# Data Structures\n## Tag (string)\n## Note\n+ tags (array[T";
//! let arena = apib::Arena::new();
//! let document = apib::parse(&arena, text, &apib::Options::default());
//! let completions = document.completions("<input>", text.len());
//! let tag = completions.iter().find(|completion| completion.label() == "Tag").unwrap();
//! assert_eq!((tag.kind(), &text[tag.range()]), (apib::tree::Kind::TypeName, "T"));
//! ```

mod http;
mod line;
mod place;
mod sections;
mod words;

use std::ops::Range;

use crate::Document;
use crate::tree::Kind;

/// Something that may be written at a place.
#[derive(Clone, Debug)]
pub struct Completion<'a> {
    kind: Kind,
    label: &'a str,
    detail: &'a str,
    text: String,
    range: Range<usize>,
}

impl<'a> Completion<'a> {
    /// The kind of node that it makes: a section such as [`Kind::Response`], or a word such as [`Kind::TypeName`].
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The keyword, the name or the value.
    pub fn label(&self) -> &'a str {
        self.label
    }

    /// A few words about it, such as the reason phrase of a status code. It may be empty.
    pub fn detail(&self) -> &'a str {
        self.detail
    }

    /// The label with the marks, brackets or backticks that it needs there.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of the file's text that [`text`](Self::text) replaces. They are on one line, and around the place.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }
}

impl Document<'_> {
    /// What may be written at a byte of the text of one of the [`files`](Self::files), the most likely first. The list
    /// is not narrowed to what has been typed of the word, which editors do themselves.
    pub fn completions(&self, file: &str, byte: usize) -> Vec<Completion<'_>> {
        let (marks, _) = self.record();
        let place = self.file_named(file).and_then(|file| place::Place::find(self, marks, file, byte));
        place.map(|place| place.completions()).unwrap_or_default()
    }
}
