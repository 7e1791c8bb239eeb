//! The forms that a result can take, and the [`Sink`] through which every writer gives it that form.
//!
//! A writer names tokens: keys, values, and the starts and ends of containers. It never spells JSON or YAML itself.

mod authored;
mod digits;
mod layout;
mod phrase;
mod phrase_book;
mod readable;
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
    pub(crate) only_error: bool,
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

    /// Whether the API Elements of a blueprint with errors are only its first error, as from Crafter. Off by default.
    #[must_use]
    pub fn only_error(self, only_error: bool) -> Self {
        Self { only_error, ..self }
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

#[cfg(test)]
mod tests {
    use super::Token::{AnyString, Array, EndArray, EndObject, Key, Object};
    use super::{Output, Sink, phrase};

    fn in_each_form(write: impl Fn(&mut Sink<'_>)) -> [String; 3] {
        [Output::json(), Output::json().pretty(true), Output::yaml()].map(|output| {
            let (arena, mut out) = (crate::Arena::new(), Vec::new());
            let mut sink = Sink::new(&arena, &mut out, &output);
            write(&mut sink);
            sink.finish().unwrap();
            String::from_utf8(out).unwrap()
        })
    }

    #[test]
    fn a_phrase_suits_each_place_that_it_stands_in() {
        let [one_line, indented, yaml] = in_each_form(|sink| {
            let phrase = phrase![Object, Key("a"), AnyString, Key("b"), Array, EndArray, EndObject];
            sink.start_array();
            sink.put_word(phrase, "x");
            sink.start_array();
            sink.put_word(phrase, "x");
            sink.put_word(phrase, "y");
            sink.put(phrase![EndArray, Object, EndObject, EndArray]);
        });
        assert_eq!(one_line, r#"[{"a":"x","b":[]},[{"a":"x","b":[]},{"a":"y","b":[]}],{}]"#);
        let value: serde_json::Value = serde_json::from_str(&one_line).unwrap();
        assert_eq!(indented, serde_json::to_string_pretty(&value).unwrap());
        assert_eq!(yaml, "- a: \"x\"\n  b: []\n- - a: \"x\"\n    b: []\n  - a: \"y\"\n    b: []\n- {}\n");
    }

    #[test]
    fn yaml_has_its_own_keys_numbers_and_escapes() {
        let long = "\u{85}".repeat(170);
        let [_, _, yaml] = in_each_form(|sink| {
            sink.start_object();
            sink.name("No");
            sink.decimal("1E3");
            sink.name(&long);
            sink.string("é\u{2028}\u{7f}\"");
            sink.end_object();
        });
        assert_eq!(yaml, format!("\"No\": 1.0e+3\n? \"{}\"\n: \"é\\u2028\\u007f\\\"\"\n", "\\u0085".repeat(170)));
    }

    /// This much indentation overfills the phrase book.
    #[test]
    fn deep_nesting_is_indented_in_full() {
        let depth = 1500;
        let [one_line, indented, yaml] = in_each_form(|sink| {
            (0..depth).for_each(|_| sink.put(phrase![Object, Key("a")]));
            sink.put(phrase![Array, EndArray, Key("b")]);
            sink.null();
            (0..depth).for_each(|_| sink.put(phrase![EndObject]));
        });
        assert!(indented.replace([' ', '\n'], "") == one_line);
        assert!(indented.contains(&format!("\n{}\"b\": null\n", "  ".repeat(depth))));
        assert!(yaml.ends_with(&format!("\n{}b: null\n", "  ".repeat(depth - 1))));
    }
}
