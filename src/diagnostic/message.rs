//! How a typed problem becomes a message.

use std::fmt::{self, Write};

use super::Rule;
use crate::simd::ByteSet;

/// How much of the author's text a message repeats. A line can be megabytes long.
const QUOTE_CHARS: usize = 80;

/// A problem, which prints as its message. [`problems`] defines a table of them.
pub(crate) trait Message: fmt::Display {
    fn rule(&self) -> Rule;
}

/// Defines an enum of problems, grouped by their rules: `Rule { Variant(field: Type) => "message with {field}"; }`.
macro_rules! problems {
    ($name:ident; $($rule:ident { $($variant:ident $(($($field:ident: $type:ty),+))? => $message:literal;)+ })+) => {
        #[derive(Clone, Copy)]
        pub(crate) enum $name<'a> {
            $($($variant $(($($type),+))?,)+)+
        }

        impl $crate::diagnostic::Message for $name<'_> {
            fn rule(&self) -> $crate::diagnostic::Rule {
                match self {
                    $($(Self::$variant { .. })|+ => $crate::diagnostic::Rule::$rule,)+
                }
            }
        }

        impl std::fmt::Display for $name<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                match *self {
                    $($(Self::$variant $(($($field),+))? => {
                        $($(let $field = $crate::diagnostic::Argument::shown($field);)+)?
                        write!(f, $message)
                    })+)+
                }
            }
        }
    };
}
pub(crate) use problems;

/// What a message can speak of.
pub(crate) trait Argument {
    type Shown;

    fn shown(self) -> Self::Shown;
}

impl<'a> Argument for &'a str {
    type Shown = Quoted<'a>;

    fn shown(self) -> Quoted<'a> {
        Quoted(self)
    }
}

macro_rules! shown_as_it_is {
    ($($type:ty),+) => {$(
        impl Argument for $type {
            type Shown = Self;

            fn shown(self) -> Self {
                self
            }
        }
    )+};
}
shown_as_it_is!(usize, u32, char, Bytes, Word<'_>);

/// Words of our own in a message.
#[derive(Clone, Copy)]
pub(crate) struct Word<'a>(pub &'a str);

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// The author's text in a message: in quotes, on one line, and cut short.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        static LINE_END: ByteSet = ByteSet::of(b"\n");
        let mut shown = self.0;
        if shown.len() > QUOTE_CHARS
            && let Some((cut, _)) = shown.char_indices().nth(QUOTE_CHARS)
        {
            shown = &shown[..cut];
        }
        shown = LINE_END.split(shown).0;
        f.write_char('\'')?;
        f.write_str(shown)?;
        f.write_str(if shown.len() < self.0.len() { "…'" } else { "'" })
    }
}

/// A size in a message.
#[derive(Clone, Copy)]
pub(crate) struct Bytes(pub usize);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            bytes if bytes > 0 && bytes % (1 << 20) == 0 => write!(f, "{} MiB", bytes >> 20),
            bytes => write!(f, "{bytes} bytes"),
        }
    }
}
