//! The memory that documents live in.

use std::cell::{Cell, RefCell};

use bumpalo::Bump;

use crate::Position;

pub(crate) type ArenaVec<'a, T> = bumpalo::collections::Vec<'a, T>;
pub(crate) type ArenaString<'a> = bumpalo::collections::String<'a>;
pub(crate) type ArenaMap<'a, K, V> = hashbrown::HashMap<K, V, foldhash::fast::RandomState, &'a Bump>;
pub(crate) type ArenaSet<'a, K> = hashbrown::HashSet<K, foldhash::fast::RandomState, &'a Bump>;

pub(crate) fn new_map<K, V>(bump: &Bump) -> ArenaMap<'_, K, V> {
    ArenaMap::with_hasher_in(foldhash::fast::RandomState::default(), bump)
}

pub(crate) fn new_set<K>(bump: &Bump) -> ArenaSet<'_, K> {
    ArenaSet::with_hasher_in(foldhash::fast::RandomState::default(), bump)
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
