//! The memory that documents live in.

use std::alloc::Layout;
use std::cell::{Cell, RefCell};

use bumpalo::Bump;

use crate::position::Position;
use crate::simd::{HUGE_PAGE, prefer_huge_pages};

/// From this much input on, the nodes fill enough of a huge page to repay clearing all of it.
const LARGE_INPUT: usize = 64 * 1024;
/// What is set aside counts against a cap on address space, used or not.
const MAX_RESERVED: usize = 128 << 20;

pub(crate) type ArenaVec<'a, T> = bumpalo::collections::Vec<'a, T>;
pub(crate) type ArenaString<'a> = bumpalo::collections::String<'a>;
pub(crate) type ArenaMap<'a, K, V> = hashbrown::HashMap<K, V, foldhash::fast::RandomState, &'a Bump>;
pub(crate) type ArenaSet<'a, K> = hashbrown::HashSet<K, foldhash::fast::RandomState, &'a Bump>;

pub(crate) fn new_map<K, V>(bump: &Bump) -> ArenaMap<'_, K, V> {
    map_for(0, bump)
}

pub(crate) fn new_set<K>(bump: &Bump) -> ArenaSet<'_, K> {
    set_for(0, bump)
}

/// A map with room for `count` keys. One that grows leaves each smaller table behind in the arena.
pub(crate) fn map_for<K, V>(count: usize, bump: &Bump) -> ArenaMap<'_, K, V> {
    ArenaMap::with_capacity_and_hasher_in(count, foldhash::fast::RandomState::default(), bump)
}

pub(crate) fn set_for<K>(count: usize, bump: &Bump) -> ArenaSet<'_, K> {
    ArenaSet::with_capacity_and_hasher_in(count, foldhash::fast::RandomState::default(), bump)
}

/// Moves the top of a working stack, from `mark` on, into a slice of its own.
pub(crate) fn pop_slice<'a, T: Copy>(bump: &'a Bump, stack: &mut ArenaVec<'a, T>, mark: usize) -> &'a [T] {
    if stack.len() == mark {
        return &[];
    }
    let slice = bump.alloc_slice_copy(&stack[mark..]);
    stack.truncate(mark);
    slice
}

/// Holds the nodes of parsed documents.
///
/// Use one arena for each thread, and [`reset`](Arena::reset) it between documents: parsing then needs almost no heap
/// allocation.
///
/// ```
/// let mut arena = apib::Arena::new();
/// for text in ["# One", "# Two"] {
///     let document = apib::parse(&arena, text, &apib::Options::default());
///     assert_eq!(document.api().name(), &text[2..]);
///     arena.reset();
/// }
/// ```
#[derive(Default)]
pub struct Arena {
    bump: Bump,
    /// The position indexes of the documents' files. They are built after parsing, when first needed.
    checkpoints: RefCell<Vec<Position>>,
    spare_buffers: [Cell<Vec<u8>>; 2],
}

impl Arena {
    /// An empty arena.
    pub fn new() -> Self {
        Self::default()
    }

    /// Frees every document in the arena, and keeps the memory for the next one.
    pub fn reset(&mut self) {
        self.bump.reset();
        self.checkpoints.get_mut().clear();
        self.skip_to_huge_page();
    }

    /// Zeroed bytes that live until the next [`reset`](Arena::reset). Reading a large file into them is faster than
    /// reading it into fresh memory of its own.
    ///
    /// ```
    /// let arena = apib::Arena::new();
    /// let bytes = arena.buffer(7);
    /// std::io::Read::read_exact(&mut &b"# Notes"[..], bytes)?;
    /// let document = apib::parse_input(&arena, apib::Input::bytes(bytes), &apib::Options::default());
    /// assert_eq!(document.api().name(), "Notes");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn buffer(&self, length: usize) -> &mut [u8] {
        self.prepare_for(length);
        self.bump.alloc_slice_fill_copy(length, 0)
    }

    /// Sets huge pages aside for a large input and its nodes. Only those that come to be used take up memory.
    pub(crate) fn prepare_for(&self, input_size: usize) {
        let times_input = |factor: usize| input_size.saturating_mul(factor).min(MAX_RESERVED);
        // Nodes mostly take up to four times their text. Those of a long list of short members take far more.
        if input_size >= LARGE_INPUT && self.bump.chunk_capacity() < times_input(4) {
            let mut room = ArenaVec::new_in(&self.bump);
            if room.try_reserve_exact(times_input(48) + 6 * HUGE_PAGE).is_ok() {
                prefer_huge_pages(room.as_ptr(), room.capacity());
                drop(room);
                self.skip_to_huge_page();
            }
        }
    }

    /// The arena fills its memory from the top, which seldom lies at the edge of a huge page.
    fn skip_to_huge_page(&self) {
        if let Ok(edge) = Layout::from_size_align(1, HUGE_PAGE)
            && self.bump.chunk_capacity() >= 4 * HUGE_PAGE
        {
            self.bump.alloc_layout(edge);
        }
    }

    pub(crate) fn bump(&self) -> &Bump {
        &self.bump
    }

    pub(crate) fn checkpoints(&self) -> &RefCell<Vec<Position>> {
        &self.checkpoints
    }

    /// Lends the writers their working buffers, empty but with the capacity that they had last time.
    pub(crate) fn take_buffers(&self) -> [Vec<u8>; 2] {
        [self.spare_buffers[0].take(), self.spare_buffers[1].take()]
    }

    pub(crate) fn return_buffers(&self, buffers: [Vec<u8>; 2]) {
        for (slot, mut buffer) in self.spare_buffers.iter().zip(buffers) {
            buffer.clear();
            slot.set(buffer);
        }
    }
}

impl std::fmt::Debug for Arena {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Arena").field("allocated_bytes", &self.bump.allocated_bytes()).finish()
    }
}
