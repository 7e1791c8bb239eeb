//! Problems found in a blueprint. Every stage adds to the same [`Report`].

mod message;
mod problem;
mod rule;
mod slip;
mod suggest;

use std::cell::{Cell, RefCell};
use std::fmt::Write;

use bumpalo::Bump;

pub(crate) use message::{Argument, Bytes, Kept, Message, Quoted, Word, kept, problems};
pub(crate) use problem::Problem;
pub use rule::{Rule, Severity};
pub(crate) use slip::Slip;
pub(crate) use suggest::{is_within_edits, nearest};

use crate::arena::ArenaVec;
use crate::memory::{self, Memory};
use crate::source::{Loc, Sources, Span};

/// Looking for a near name reads every name, so doing it for every error would take quadratic time.
const MAX_SUGGESTIONS: u32 = 64;
/// A search through more names than this counts as several.
const NAMES_PER_SUGGESTION: u32 = 1024;

#[derive(Clone, Copy)]
pub(crate) struct DiagnosticData<'a> {
    pub rule: Rule,
    pub loc: Loc,
    problem: &'a dyn Kept,
    pub suggestion: Option<&'a Suggestion<'a>>,
    /// Several diagnostics may share one fix.
    pub fix: Option<&'a Fix<'a>>,
    /// For sorting: the file, the byte, and a number that breaks ties, as a stable sort would allocate.
    order: (u32, u32, u32),
}

/// The defined name that the author probably `meant`, in the place of the one that is `written`.
pub(crate) struct Suggestion<'a> {
    pub written: &'a str,
    pub meant: &'a str,
}

impl<'a> Suggestion<'a> {
    pub fn new(bump: &'a Bump, written: &str, meant: &str) -> &'a Self {
        bump.alloc(Self { written: bump.alloc_str(written), meant: bump.alloc_str(meant) })
    }
}

impl<'a> DiagnosticData<'a> {
    /// Its finder gives it a place.
    pub fn unplaced(bump: &'a Bump, problem: &dyn Message) -> Self {
        let (rule, problem) = (problem.rule(), problem.keep(bump));
        Self { rule, loc: Loc::NONE, problem, suggestion: None, fix: None, order: (0, 0, 0) }
    }

    pub fn message(&self) -> &'a str {
        self.problem.text()
    }

    pub fn copied_to<'b>(&self, bump: &'b Bump) -> DiagnosticData<'b> {
        let copy = |text: &str| &*bump.alloc_str(text);
        let fix = self.fix.map(|fix| match *fix {
            Fix::Replace(changes) => {
                Fix::Replace(bump.alloc_slice_fill_iter(changes.iter().map(|(span, text)| (*span, copy(text)))))
            }
            Fix::Indent { lines, columns, with_tabs, above } => {
                Fix::Indent { lines, columns, with_tabs, above: copy(above) }
            }
        });
        let problem = self.problem.problem().keep(bump);
        let suggestion = self.suggestion.map(|own| Suggestion::new(bump, own.written, own.meant));
        let fix = fix.map(|fix| &*bump.alloc(fix));
        DiagnosticData { rule: self.rule, loc: self.loc, problem, suggestion, fix, order: self.order }
    }

    /// Puts the message, with the suggestion after it, in the place of `text`.
    pub fn print_to(&self, text: &mut String) {
        text.clear();
        // Writing to a string cannot fail.
        let _ = write!(text, "{}", self.problem.problem());
        if let Some(suggestion) = self.suggestion {
            text.extend(["; did you mean '", suggestion.meant, "'?"]);
        }
    }
}

/// The change that makes a problem go away.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fix<'a> {
    /// Each span, which lies in one line, becomes its text.
    Replace(&'a [(Span, &'a str)]),
    /// The lines of a span move right by so many `columns`, and `above` goes before them.
    Indent { lines: Span, columns: usize, with_tabs: bool, above: &'a str },
}

impl Fix<'_> {
    /// Whether the lines that move go on as far as `loc`.
    pub fn reaches(&self, loc: Loc) -> bool {
        matches!(self, Self::Indent { lines, .. } if loc.start <= lines.end)
    }
}

pub(crate) struct Report<'a> {
    bump: &'a Bump,
    diagnostics: RefCell<ArenaVec<'a, DiagnosticData<'a>>>,
    is_tolerant: bool,
    is_muted: Cell<bool>,
    pub suggestions_left: Cell<u32>,
    pub memory: &'a Memory<'a>,
}

impl<'a> Report<'a> {
    pub fn new(bump: &'a Bump, memory_limit: usize, is_tolerant: bool) -> Self {
        Self {
            bump,
            diagnostics: RefCell::new(ArenaVec::new_in(bump)),
            is_tolerant,
            is_muted: Cell::new(false),
            suggestions_left: Cell::new(MAX_SUGGESTIONS),
            memory: bump.alloc(Memory::new(bump, memory_limit)),
        }
    }

    /// Goes on after the diagnostics of an earlier stage.
    pub fn after(self, earlier: &[DiagnosticData<'a>], refused_at: Option<Loc>) -> Self {
        let numbered = earlier.iter().zip(0..).map(|(data, number)| DiagnosticData { order: (0, 0, number), ..*data });
        self.diagnostics.borrow_mut().extend(numbered);
        if let Some(loc) = refused_at {
            self.has_room(usize::MAX, loc);
        }
        self
    }

    /// Takes over a diagnostic from a report in another arena.
    pub fn add_copy(&self, data: &DiagnosticData<'_>) {
        let mut all = self.diagnostics.borrow_mut();
        let order = (0, 0, all.len() as u32);
        all.push(DiagnosticData { order, ..data.copied_to(self.bump) });
    }

    pub fn len(&self) -> usize {
        self.diagnostics.borrow().len()
    }

    pub fn add(&self, loc: Loc, problem: impl Message) {
        self.try_push(loc, &problem, None);
    }

    pub fn add_with_fix(&self, loc: Loc, problem: impl Message, fix: Option<&'a Fix<'a>>) {
        self.try_push(loc, &problem, fix);
    }

    /// Adds an error that text in the making often has, unless the reading is tolerant.
    pub fn add_unless_tolerant(&self, loc: Loc, problem: impl Message) {
        if !self.is_tolerant {
            self.add(loc, problem);
        }
    }

    /// The same for an unknown `name`, with the nearest of the `known` ones.
    #[cold]
    pub fn add_unknown(&self, loc: Loc, problem: Problem<'_>, name: &str, known: impl Iterator<Item = &'a str>) {
        if self.is_tolerant || !self.try_push(loc, &problem, None) || self.suggestions_left.get() == 0 {
            return;
        }
        let mut count = 0;
        let suggestion = nearest(name, known.inspect(|_| count += 1));
        self.suggestions_left.update(|left| left.saturating_sub(1 + count / NAMES_PER_SUGGESTION));
        self.suggest(name, suggestion);
    }

    /// The same where it is known what is `meant`.
    pub fn add_with_suggestion(&self, loc: Loc, problem: Problem<'_>, name: &str, meant: &str) {
        if !self.is_tolerant && self.try_push(loc, &problem, None) {
            self.suggest(name, Some(meant));
        }
    }

    fn suggest(&self, written: &str, meant: Option<&str>) {
        if let Some(added) = self.diagnostics.borrow_mut().last_mut() {
            added.suggestion = meant.map(|meant| Suggestion::new(self.bump, written, meant));
        }
    }

    #[cold]
    fn try_push(&self, loc: Loc, problem: &dyn Message, fix: Option<&'a Fix<'a>>) -> bool {
        let grown_size = 2 * size_of_val(&self.diagnostics.borrow()[..]);
        let is_wanted = !self.is_muted() && self.has_room(grown_size, loc);
        if is_wanted {
            self.push(loc, problem, fix);
        }
        is_wanted
    }

    fn push(&self, loc: Loc, problem: &dyn Message, fix: Option<&'a Fix<'a>>) {
        let mut all = self.diagnostics.borrow_mut();
        let order = (0, 0, all.len() as u32);
        all.push(DiagnosticData { loc, fix, order, ..DiagnosticData::unplaced(self.bump, problem) });
    }

    /// Runs `read` with diagnostics off, if `is_muted`. Text that is read twice is reported once.
    pub fn muted_if<T>(&self, is_muted: bool, read: impl FnOnce() -> T) -> T {
        let was_muted = self.is_muted.replace(is_muted || self.is_muted());
        let result = read();
        self.is_muted.set(was_muted);
        result
    }

    pub fn muted<T>(&self, read: impl FnOnce() -> T) -> T {
        self.muted_if(true, read)
    }

    pub fn is_muted(&self) -> bool {
        self.is_muted.get()
    }

    /// Adds a diagnostic even in a muted reading, for a problem that no other reading would meet.
    pub fn add_always(&self, loc: Loc, problem: impl Message) {
        self.push(loc, &problem, None);
    }

    /// Whether the document may fill `bytes` more of the arena, for the text at `loc`.
    #[inline]
    pub fn has_room(&self, bytes: usize, loc: Loc) -> bool {
        self.memory.grants(bytes, loc)
    }

    #[inline]
    pub fn has_room_for_signature(&self, line: &str, loc: Loc) -> bool {
        line.len() < memory::LONG_SIGNATURE || self.has_room(memory::of_signature(line), loc)
    }

    pub fn is_out_of_memory(&self) -> bool {
        self.memory.is_used_up()
    }

    /// Takes the diagnostics out, by file and then by place. One tells of the memory limit, if that was reached.
    pub fn take_sorted(&self, sources: &Sources<'_>) -> &'a [DiagnosticData<'a>] {
        if let Some(loc) = self.memory.refused_at() {
            self.add_always(loc, Problem::OutOfMemory(Bytes(self.memory.limit)));
        }
        self.take_unfinished(sources)
    }

    /// The same for a reading that another report goes on with.
    pub fn take_unfinished(&self, sources: &Sources<'_>) -> &'a [DiagnosticData<'a>] {
        let mut all = self.diagnostics.replace(ArenaVec::new_in(self.bump));
        for diagnostic in &mut all {
            let range = sources.first_range(diagnostic.loc);
            diagnostic.order = (range.file, range.start, diagnostic.order.2);
        }
        all.sort_unstable_by_key(|diagnostic| diagnostic.order);
        all.into_bump_slice()
    }
}
