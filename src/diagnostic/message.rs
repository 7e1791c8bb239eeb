//! How a typed problem becomes a message.

use std::cell::OnceCell;
use std::fmt::{self, Write};

use bumpalo::Bump;

use super::Rule;
use crate::simd::ByteSet;

/// How much of the author's text a message repeats. A line can be megabytes long.
const QUOTE_CHARS: usize = 80;

/// A problem, which prints as its message. [`problems`] defines a table of them.
pub(crate) trait Message: fmt::Display {
    fn rule(&self) -> Rule;

    /// A copy that lives as long as the arena. What a problem speaks of may be gone before it is printed.
    fn keep<'b>(&self, bump: &'b Bump) -> &'b dyn Kept;
}

/// A problem in an arena.
pub(crate) trait Kept {
    fn problem(&self) -> &dyn Message;

    /// The message, which is put into the arena when it is first asked for.
    fn text(&self) -> &str;
}

pub(crate) fn kept<'b>(bump: &'b Bump, problem: impl Message + 'b) -> &'b dyn Kept {
    bump.alloc(InArena { problem, bump, text: OnceCell::new() })
}

struct InArena<'b, M> {
    problem: M,
    bump: &'b Bump,
    text: OnceCell<&'b str>,
}

impl<M: Message> Kept for InArena<'_, M> {
    fn problem(&self) -> &dyn Message {
        &self.problem
    }

    fn text(&self) -> &str {
        self.text.get_or_init(|| self.bump.alloc_str(&self.problem.to_string()))
    }
}

/// Defines an enum of problems, grouped by their rules: `Rule { Variant(field: Type) => "message with {field}"; }`.
macro_rules! problems {
    ($name:ident; $($rule:ident { $($variant:ident $(($($field:ident: $type:ty),+))? => $message:literal;)+ })+) => {
        #[derive(Clone, Copy)]
        pub(crate) enum $name<'a> {
            $($($variant $(($($type),+))?,)+)+
        }

        impl $name<'_> {
            pub fn copied_to<'b>(self, bump: &'b bumpalo::Bump) -> $name<'b> {
                match self {
                    $($(Self::$variant $(($($field),+))? =>
                        $name::$variant $(($($crate::diagnostic::Argument::copied_to($field, bump)),+))?,)+)+
                }
            }
        }

        impl $crate::diagnostic::Message for $name<'_> {
            fn rule(&self) -> $crate::diagnostic::Rule {
                match self {
                    $($(Self::$variant { .. })|+ => $crate::diagnostic::Rule::$rule,)+
                }
            }

            fn keep<'b>(&self, bump: &'b bumpalo::Bump) -> &'b dyn $crate::diagnostic::Kept {
                $crate::diagnostic::kept(bump, self.copied_to(bump))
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
pub(crate) trait Argument: Copy {
    type Copy<'b>;
    type Shown;

    fn copied_to(self, bump: &Bump) -> Self::Copy<'_>;

    fn shown(self) -> Self::Shown;
}

impl<'a> Argument for &'a str {
    type Copy<'b> = &'b str;
    type Shown = Quoted<'a>;

    fn shown(self) -> Quoted<'a> {
        Quoted(self)
    }

    /// No more than a message can show, and a little to tell that the text goes on.
    fn copied_to(self, bump: &Bump) -> &str {
        bump.alloc_str(if self.len() > 4 * QUOTE_CHARS { first_chars(self, QUOTE_CHARS + 1) } else { self })
    }
}

impl Argument for Word<'_> {
    type Copy<'b> = Word<'b>;
    type Shown = Self;

    fn shown(self) -> Self {
        self
    }

    fn copied_to(self, bump: &Bump) -> Word<'_> {
        Word(bump.alloc_str(self.0))
    }
}

macro_rules! plain_arguments {
    ($($type:ty),+) => {$(
        impl Argument for $type {
            type Copy<'b> = Self;
            type Shown = Self;

            fn shown(self) -> Self {
                self
            }

            fn copied_to(self, _: &Bump) -> Self {
                self
            }
        }
    )+};
}
plain_arguments!(usize, u32, char, Bytes);

fn first_chars(text: &str, count: usize) -> &str {
    if text.len() <= count { text } else { text.char_indices().nth(count).map_or(text, |(cut, _)| &text[..cut]) }
}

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
        let shown = LINE_END.split(first_chars(self.0, QUOTE_CHARS)).0;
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
