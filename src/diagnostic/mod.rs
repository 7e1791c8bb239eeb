//! Problems found in a blueprint. Every stage reports to the same [`Report`].

mod rule;
mod suggest;

use std::borrow::Cow;
use std::fmt::{self, Write};

use bumpalo::Bump;

pub use rule::{Rule, Severity};
pub(crate) use suggest::nearest;

use crate::arena::{ArenaString, ArenaVec, Ceiling};
use crate::simd::ByteSet;
use crate::source::{Loc, Sources};

/// How much of the author's text a message repeats. A line can be megabytes long.
const QUOTE_CHARS: usize = 80;

/// Looking for a near name reads every name, so doing it for every error would take quadratic time.
const MAX_SUGGESTIONS: u32 = 64;
/// A search through more names than this counts as several.
const NAMES_PER_SUGGESTION: u32 = 1024;
/// What one value in a list may take, with its copies in a body and a schema.
const BYTES_PER_VALUE: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(crate) struct DiagnosticData<'a> {
    pub rule: Rule,
    pub loc: Loc,
    pub message: &'a str,
    /// The defined name that the author probably meant.
    pub suggestion: Option<&'a str>,
    /// For sorting: the file, the byte, and a number that breaks ties, as a stable sort would allocate.
    order: (u32, u32, u32),
}

impl<'a> DiagnosticData<'a> {
    /// The message, with the suggestion after it.
    pub fn full_message(&self) -> Cow<'a, str> {
        match self.suggestion {
            Some(name) => format!("{}; did you mean '{name}'?", self.message).into(),
            None => self.message.into(),
        }
    }
}

pub(crate) struct Report<'a> {
    bump: &'a Bump,
    diagnostics: ArenaVec<'a, DiagnosticData<'a>>,
    /// Where a message is put together, so that it takes no more of the arena than it needs.
    draft: ArenaString<'a>,
    /// Set during a trial reading of text that will be read again.
    pub muted: bool,
    suggestions_left: u32,
    memory_ceiling: Ceiling,
    memory_limit: usize,
    out_of_memory: bool,
}

impl<'a> Report<'a> {
    pub fn new(bump: &'a Bump, memory_limit: usize) -> Self {
        Self {
            bump,
            diagnostics: ArenaVec::new_in(bump),
            draft: ArenaString::new_in(bump),
            muted: false,
            suggestions_left: MAX_SUGGESTIONS,
            memory_ceiling: Ceiling::above(bump, memory_limit),
            memory_limit,
            out_of_memory: false,
        }
    }

    #[cold]
    pub fn add(&mut self, rule: Rule, loc: Loc, message: fmt::Arguments<'_>) {
        if !self.muted && self.has_room(self.diagnostics.len() * size_of::<DiagnosticData<'_>>() * 2, loc) {
            self.push(rule, loc, message);
        }
    }

    fn push(&mut self, rule: Rule, loc: Loc, message: fmt::Arguments<'_>) {
        let message = message.as_str().unwrap_or_else(|| {
            self.draft.clear();
            // Writing to a string cannot fail.
            let _ = self.draft.write_fmt(message);
            self.bump.alloc_str(&self.draft)
        });
        self.diagnostics.push(DiagnosticData {
            rule,
            loc,
            message,
            suggestion: None,
            order: (0, 0, self.diagnostics.len() as u32),
        });
    }

    /// Reports an unknown `name`, with the nearest of the `known` ones.
    #[cold]
    pub fn add_unknown(&mut self, rule: Rule, loc: Loc, what: &str, name: &str, known: impl Iterator<Item = &'a str>) {
        let before = self.diagnostics.len();
        self.add(rule, loc, format_args!("{what} {} is not defined", Quoted(name)));
        if let Some(diagnostic) = self.diagnostics.get_mut(before).filter(|_| self.suggestions_left > 0) {
            let mut count = 0;
            diagnostic.suggestion = nearest(name, known.inspect(|_| count += 1));
            self.suggestions_left = self.suggestions_left.saturating_sub(1 + count / NAMES_PER_SUGGESTION);
        }
    }

    /// Whether the document may fill `bytes` more of the arena. The first refusal is reported at `loc`, and every
    /// later request is refused too, so that all loops wind down.
    #[inline]
    pub fn has_room(&mut self, bytes: usize, loc: Loc) -> bool {
        if !self.out_of_memory && !self.memory_ceiling.allows(self.bump, bytes) {
            self.run_out_of_memory(loc);
        }
        !self.out_of_memory
    }

    pub fn memory_ceiling(&self) -> Ceiling {
        self.memory_ceiling
    }

    /// The same as [`has_room`](Self::has_room), for reading a signature, in which each comma may start a value.
    #[inline(always)]
    pub fn has_room_for_signature(&mut self, line: &str, loc: Loc) -> bool {
        let cost = || {
            4 * line.len() + BYTES_PER_VALUE.saturating_mul(memchr::memchr2_iter(b',', b'`', line.as_bytes()).count())
        };
        line.len() < 4096 || self.has_room(cost(), loc)
    }

    #[cold]
    fn run_out_of_memory(&mut self, loc: Loc) {
        self.out_of_memory = true;
        let limit = Bytes(self.memory_limit);
        let message = format_args!("the blueprint needs more than the memory limit of {limit}; the rest is not read");
        self.push(Rule::LimitExceeded, loc, message);
    }

    /// The diagnostics by file, and then by place.
    pub fn into_sorted(mut self, sources: &Sources<'_>) -> &'a [DiagnosticData<'a>] {
        for diagnostic in &mut self.diagnostics {
            let range = sources.first_range(diagnostic.loc);
            (diagnostic.order.0, diagnostic.order.1) = (range.file, range.start);
        }
        self.diagnostics.sort_unstable_by_key(|diagnostic| diagnostic.order);
        self.diagnostics.into_bump_slice()
    }

    pub fn is_out_of_memory(&self) -> bool {
        self.out_of_memory
    }
}

/// Adds a diagnostic: `report!(report, RuleName, loc, "format", arguments)`.
macro_rules! report {
    ($report:expr, $rule:ident, $loc:expr, $($message:tt)+) => {{
        let loc = $loc;
        $report.add($crate::diagnostic::Rule::$rule, loc, format_args!($($message)+))
    }};
}
pub(crate) use report;

/// The author's text in a message: in quotes, on one line, and cut short.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        static LINE_END: ByteSet = ByteSet::of(b"\n");
        let is_short = self.0.len() <= QUOTE_CHARS && !LINE_END.is_in(self.0);
        let mut chars = if is_short { "" } else { self.0 }.char_indices().enumerate();
        let cut = chars.find(|(count, (_, c))| *count == QUOTE_CHARS || *c == '\n');
        f.write_char('\'')?;
        f.write_str(cut.map_or(self.0, |(_, (at, _))| &self.0[..at]))?;
        f.write_str(if cut.is_some() { "…'" } else { "'" })
    }
}

/// A size in a message.
pub(crate) struct Bytes(pub usize);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            bytes if bytes > 0 && bytes % (1 << 20) == 0 => write!(f, "{} MiB", bytes >> 20),
            bytes => write!(f, "{bytes} bytes"),
        }
    }
}
