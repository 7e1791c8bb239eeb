//! Runs of tokens that are known at compile time, so that each can be written with one copy.

use crate::simd::Snippet;

/// A step in writing a value. Keys and words are ASCII that no form has to escape.
#[derive(Clone, Copy)]
pub(crate) enum Token {
    Object,
    EndObject,
    Array,
    EndArray,
    Key(&'static str),
    /// A string.
    Word(&'static str),
    /// `true`, `false`, `null` or a number.
    Literal(&'static str),
    /// A gap for a key, which is given when the phrase is written. A phrase has at most one gap.
    AnyKey,
    AnyString,
    AnyLiteral,
}

/// A `&'static` [`Phrase`] of these tokens. With `after_value:` before them, it is made by [`Phrase::after_value`].
macro_rules! phrase {
    (after_value: $($token:expr),+) => {
        &const { $crate::output::Phrase::of(&const { [$($token),+] }).after_value() }
    };
    ($($token:expr),+) => {
        &const { $crate::output::Phrase::of(&const { [$($token),+] }) }
    };
}

/// A `&'static` [`TextPhrase`] of these tokens.
macro_rules! text_phrase {
    ($($token:expr),+) => {
        &const { $crate::output::TextPhrase::of(&const { [$($token),+] }) }
    };
}

pub(crate) use {phrase, text_phrase};

/// What a phrase does with the comma before it.
#[derive(Clone, Copy)]
enum Comma {
    Keeps,
    /// It ends a container that may be empty.
    TakesAny,
    Takes,
}

/// Tokens, and their text as JSON on one line.
///
/// There, every value has a comma after it, and the end of a container takes the last one back. So nothing needs to
/// know whether it writes a first item.
pub(crate) struct Phrase {
    pub(super) tokens: &'static [Token],
    text: [u8; 109],
    length: u8,
    /// Where in the text the gap is, or else its length.
    gap: u8,
    comma: Comma,
}

impl Phrase {
    pub const fn of(tokens: &'static [Token]) -> Self {
        let comma =
            if matches!(tokens[0], Token::EndObject | Token::EndArray) { Comma::TakesAny } else { Comma::Keeps };
        let mut phrase = Self { tokens, text: [0; _], length: 0, gap: 0, comma };
        let mut gap = None;
        let mut index = 0;
        while index < tokens.len() {
            let token = tokens[index];
            let (before, text, after) = match token {
                Token::Object => ("", "{", ""),
                Token::EndObject => ("", "}", ","),
                Token::Array => ("", "[", ""),
                Token::EndArray => ("", "]", ","),
                Token::Key(key) => ("\"", key, "\":"),
                Token::Word(word) => ("\"", word, "\","),
                Token::Literal(literal) => ("", literal, ","),
                Token::AnyKey => ("\"", "", "\":"),
                Token::AnyString => ("\"", "", "\","),
                Token::AnyLiteral => ("", "", ","),
            };
            if matches!(token, Token::EndObject | Token::EndArray) && matches!(phrase.whole(), [.., b',']) {
                phrase.length -= 1;
            }
            phrase.push(before);
            if matches!(token, Token::AnyKey | Token::AnyString | Token::AnyLiteral) {
                assert!(gap.is_none(), "a phrase has at most one gap");
                gap = Some(phrase.length);
            }
            phrase.push(text);
            phrase.push(after);
            index += 1;
        }
        phrase.gap = if let Some(gap) = gap { gap } else { phrase.length };
        phrase
    }

    /// Says that the container which this phrase ends is never empty. That saves a look at what was written last.
    pub const fn after_value(self) -> Self {
        assert!(matches!(self.comma, Comma::TakesAny), "the phrase must start by ending a container");
        Self { comma: Comma::Takes, ..self }
    }

    const fn push(&mut self, text: &str) {
        let (_, free) = self.text.split_at_mut(self.length as usize);
        free.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
        self.length += text.len() as u8;
    }

    #[inline]
    const fn whole(&self) -> &[u8] {
        self.text.split_at(self.length as usize).0
    }

    /// The text before the gap and after it.
    #[inline]
    pub(super) const fn halves(&self) -> (&[u8], &[u8]) {
        self.whole().split_at(self.gap as usize)
    }

    /// How many bytes at the end of `line` the phrase replaces.
    #[inline]
    pub(super) fn takes_back(&self, line: &[u8]) -> usize {
        match self.comma {
            Comma::Keeps => 0,
            Comma::TakesAny => usize::from(line.last() == Some(&b',')),
            Comma::Takes => 1,
        }
    }
}

/// A phrase whose gap takes any text. Each half must fit in a [`Snippet`].
pub(crate) struct TextPhrase {
    pub(super) phrase: Phrase,
    pub(super) before: Snippet,
    pub(super) after: Snippet,
}

impl TextPhrase {
    pub const fn of(tokens: &'static [Token]) -> Self {
        let phrase = Phrase::of(tokens);
        assert!(matches!(phrase.comma, Comma::Keeps), "the phrase must not start by ending a container");
        let (before, after) = phrase.halves();
        Self { before: Snippet::of_bytes(before), after: Snippet::of_bytes(after), phrase }
    }
}
