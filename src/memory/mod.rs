//! Every guess at memory, so that a large input is refused with a reason and never aborts the process.
//!
//! A parser asks [`Report::has_room`](crate::diagnostic::Report::has_room) before a step that can take much, with the
//! step's cost from here. [`jobs`] does the same for what commands build beside a document.

#[cfg(feature = "project")]
pub(crate) mod jobs;

use std::cell::Cell;

use bumpalo::Bump;

use crate::arena::ArenaVec;
use crate::source::Loc;

/// The memory that a directive takes: in the reader's lists, and for the pieces of text around it.
pub(crate) const PER_DIRECTIVE: usize = 1024;

/// What one value in a list may take, with its copies in a body and a schema.
const PER_VALUE: usize = 256;

/// No shorter signature can take memory that matters.
pub(crate) const LONG_SIGNATURE: usize = 4096;

/// What reading a signature may take, in which each comma may start a value.
pub(crate) fn of_signature(line: &str) -> usize {
    4 * line.len() + PER_VALUE.saturating_mul(memchr::memchr2_iter(b',', b'`', line.as_bytes()).count())
}

/// What JSON text may take once it is a tree that can be changed, in which each of these marks may start a value.
pub(crate) fn of_json_tree(text: &[u8]) -> usize {
    4 * text.len() + PER_VALUE.saturating_mul(memchr::memchr3_iter(b',', b'{', b'[', text).count())
}

/// The limit on what one reading adds to an arena.
pub(crate) struct Memory<'a> {
    bump: &'a Bump,
    ceiling: usize,
    pub limit: usize,
    /// Where the first request was refused. Every later one is refused too, so that all loops wind down.
    refused_at: Cell<Option<Loc>>,
}

impl<'a> Memory<'a> {
    pub fn new(bump: &'a Bump, limit: usize) -> Self {
        Self { bump, ceiling: in_use(bump).saturating_add(limit), limit, refused_at: Cell::new(None) }
    }

    /// Whether `bytes` more would stay within the limit. To ask is no request.
    #[inline]
    pub fn allows(&self, bytes: usize) -> bool {
        in_use(self.bump).saturating_add(bytes) <= self.ceiling
    }

    /// Requests `bytes` more for the text at `loc`.
    #[inline]
    pub fn grants(&self, bytes: usize, loc: Loc) -> bool {
        if !self.is_used_up() && !self.allows(bytes) {
            self.refused_at.set(Some(loc));
        }
        !self.is_used_up()
    }

    #[inline]
    pub fn is_used_up(&self) -> bool {
        self.refused_at.get().is_some()
    }

    pub fn refused_at(&self) -> Option<Loc> {
        self.refused_at.get()
    }

    /// Makes room for `more` in a table, if that is granted.
    #[inline]
    pub fn reserve<T>(&self, table: &mut ArenaVec<'_, T>, more: usize, loc: Loc) -> bool {
        table.capacity() - table.len() >= more || self.grow(table, more, loc)
    }

    /// Each growth leaves the old table behind in the arena, so a large one takes big steps. Room that is never filled
    /// takes no memory.
    #[cold]
    fn grow<T>(&self, table: &mut ArenaVec<'_, T>, more: usize, loc: Loc) -> bool {
        const LARGE: usize = 512 << 10;
        const LONGEST_STEP: usize = 48 << 20;
        let bytes = size_of_val(&table[..]);
        let step = (16 * bytes).min(LONGEST_STEP);
        let step = if bytes >= LARGE && self.allows(4 * step) { step / size_of::<T>() } else { 0 };
        let more = more.max(table.len() / 2).max(step);
        self.grants(bytes + more * size_of::<T>(), loc)
            && (table.try_reserve_exact(more).is_ok() || self.grants(usize::MAX, loc))
    }
}

#[inline]
pub(crate) fn in_use(bump: &Bump) -> usize {
    bump.allocated_bytes().saturating_sub(bump.chunk_capacity())
}
