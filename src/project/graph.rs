//! Which files are entries, and which are parts of one.

use std::collections::{BTreeMap, BTreeSet};

/// A file that may be an entry.
pub(crate) struct Candidate<Id> {
    pub file: Id,
    /// All that it imports and includes, at any depth.
    pub reads: BTreeSet<Id>,
    /// Whether an `apib.toml` lists it, which makes it an entry even if another file reads it.
    pub is_listed: bool,
}

/// An entry is a file that no other reads. Of files that only read each other, the first is the entry, so that the
/// cycle is reported once.
pub(crate) struct Graph<Id> {
    /// For each file, the entries that read it, in the order of the candidates. An entry is among its own.
    entries: BTreeMap<Id, Vec<Id>>,
}

impl<Id> Default for Graph<Id> {
    fn default() -> Self {
        Self { entries: BTreeMap::new() }
    }
}

impl<Id: Ord + Clone> Graph<Id> {
    pub fn new(candidates: &[Candidate<Id>]) -> Self {
        let places: BTreeMap<&Id, usize> = candidates.iter().map(|candidate| &candidate.file).zip(0..).collect();
        let mut is_part = vec![false; candidates.len()];
        for (place, reader) in candidates.iter().enumerate() {
            for &read in reader.reads.iter().filter_map(|file| places.get(file)) {
                let starts_cycle = read <= place && candidates[read].reads.contains(&reader.file);
                is_part[read] |= !starts_cycle && !candidates[read].is_listed;
            }
        }
        let mut entries = BTreeMap::<Id, Vec<Id>>::new();
        for (entry, _) in candidates.iter().zip(is_part).filter(|(_, is_part)| !is_part) {
            let parts = entry.reads.iter().filter(|file| **file != entry.file);
            for file in parts.chain([&entry.file]) {
                entries.entry(file.clone()).or_default().push(entry.file.clone());
            }
        }
        Self { entries }
    }

    pub fn entries_of(&self, file: &Id) -> &[Id] {
        self.entries.get(file).map_or(&[], Vec::as_slice)
    }

    pub fn is_entry(&self, file: &Id) -> bool {
        self.entries_of(file).contains(file)
    }
}
