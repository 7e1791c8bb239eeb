//! Tells whether a changed text still describes the same API, and in which sections it does not.
//!
//! `fix` and `bundle` both write a blueprint anew, and hold the result against the original with this.

mod outline;
mod values;

use std::collections::{HashMap, VecDeque};

pub(crate) use outline::Outline;

use crate::Rule;
use crate::source::Loc;

/// One section, without those in it that have an entry of their own. The numbers are hashes.
pub(crate) struct Entry {
    /// What it is called, and what the sections around it are.
    pub name: u64,
    /// All that it says, wherever it stands and however it is indented.
    pub content: u64,
    /// Its headers, its body and its schema, and whether it has attributes.
    essentials: Vec<u64>,
    errors: Vec<Rule>,
    pub extent: Loc,
}

/// What a change must keep.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    Everything,
    /// Every section and its essentials. There may be more than before, and a description may turn into members.
    Essentials,
}

/// The indices of the entries `before` that are gone, have changed, have a new error, or are followed by a new one.
pub(crate) fn differences(before: &[Entry], after: &[Entry], keep: Keep) -> Vec<usize> {
    let mut unmatched = HashMap::<u64, VecDeque<usize>>::new();
    for (index, entry) in before.iter().enumerate() {
        unmatched.entry(entry.name).or_default().push_back(index);
    }
    let (mut different, mut previous) = (Vec::new(), 0);
    for new in after {
        let is_allowed = match unmatched.get_mut(&new.name).and_then(VecDeque::pop_front) {
            Some(index) => {
                let (old, is_in_order) = (&before[index], index >= std::mem::replace(&mut previous, index));
                let is_kept = match keep {
                    Keep::Everything => is_in_order && new.content == old.content,
                    Keep::Essentials => has_all(&new.essentials, &old.essentials),
                };
                is_kept && has_all(&old.errors, &new.errors)
            }
            None => keep == Keep::Essentials && new.errors.is_empty(),
        };
        if !is_allowed {
            different.push(previous);
        }
    }
    different.extend(unmatched.into_values().flatten());
    different.sort_unstable();
    different.dedup();
    different
}

/// Whether `list` has each of the `wanted` items, as often.
fn has_all<T: Eq + std::hash::Hash>(list: &[T], wanted: &[T]) -> bool {
    let mut missing = HashMap::<&T, isize>::new();
    wanted.iter().for_each(|item| *missing.entry(item).or_default() += 1);
    list.iter().for_each(|item| *missing.entry(item).or_default() -= 1);
    missing.values().all(|count| *count <= 0)
}
