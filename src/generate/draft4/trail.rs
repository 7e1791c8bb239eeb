//! The named types that lead to the value being built, and the cycles among them.

use bumpalo::Bump;

use crate::arena::ArenaVec;
use crate::mson::TypeId;

struct Stop {
    id: TypeId,
    /// Whether the type was on the trail already.
    is_return: bool,
    /// The length of the latest cycle that the trail has closed up to here, or 0.
    cycle: usize,
}

pub(super) struct Trail<'a>(ArenaVec<'a, Stop>);

impl<'a> Trail<'a> {
    pub fn new(bump: &'a Bump) -> Self {
        Self(ArenaVec::new_in(bump))
    }

    pub fn height(&self) -> usize {
        self.0.len()
    }

    pub fn back_to(&mut self, height: usize) {
        self.0.truncate(height);
    }

    pub fn enter(&mut self, id: TypeId) {
        let stop = match self.0.iter().rev().position(|stop| stop.id == id) {
            Some(between) => Stop { id, is_return: true, cycle: between + 1 },
            None => Stop { id, is_return: false, cycle: self.cycle() },
        };
        self.0.push(stop);
    }

    pub fn contains(&self, id: TypeId) -> bool {
        self.0.iter().any(|stop| stop.id == id)
    }

    /// Whether the innermost type is inside itself.
    pub fn has_just_returned(&self) -> bool {
        self.0.last().is_some_and(|stop| stop.is_return)
    }

    /// Whether entering `id` would go on round a cycle that is closed already.
    pub fn would_repeat(&self, id: TypeId) -> bool {
        self.cycle() > 0 && self.0[self.0.len() - self.cycle()].id == id
    }

    fn cycle(&self) -> usize {
        self.0.last().map_or(0, |stop| stop.cycle)
    }
}
