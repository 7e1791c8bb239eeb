//! The named types that lead to the value being built, and the cycles among them.

use bumpalo::Bump;

use crate::arena::ArenaVec;
use crate::model::TypeId;
use crate::resolve::{Limit, Limited};

struct Stop {
    id: TypeId,
    /// Whether the type was on the trail already.
    is_return: bool,
    /// The length of the latest cycle that the trail has closed up to here, or 0.
    cycle: usize,
}

pub(super) struct Trail<'a> {
    stops: ArenaVec<'a, Stop>,
    max_height: usize,
}

impl<'a> Trail<'a> {
    pub fn new(bump: &'a Bump, max_height: usize) -> Self {
        Self { stops: ArenaVec::new_in(bump), max_height }
    }

    pub fn height(&self) -> usize {
        self.stops.len()
    }

    pub fn back_to(&mut self, height: usize) {
        self.stops.truncate(height);
    }

    pub fn enter(&mut self, id: TypeId) -> Limited<()> {
        if self.stops.len() > self.max_height {
            return Err(Limit::Depth);
        }
        let stop = match self.stops.iter().rev().position(|stop| stop.id == id) {
            Some(between) => Stop { id, is_return: true, cycle: between + 1 },
            None => Stop { id, is_return: false, cycle: self.cycle() },
        };
        self.stops.push(stop);
        Ok(())
    }

    pub fn contains(&self, id: TypeId) -> bool {
        self.stops.iter().any(|stop| stop.id == id)
    }

    /// Whether the innermost type is inside itself.
    pub fn has_just_returned(&self) -> bool {
        self.stops.last().is_some_and(|stop| stop.is_return)
    }

    /// Whether entering `id` would go on round a cycle that is closed already.
    pub fn would_repeat(&self, id: TypeId) -> bool {
        self.cycle() > 0 && self.stops[self.stops.len() - self.cycle()].id == id
    }

    fn cycle(&self) -> usize {
        self.stops.last().map_or(0, |stop| stop.cycle)
    }
}
