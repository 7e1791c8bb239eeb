//! The fixes that blueprints ask for, as changes to the bytes of their files.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use super::{Blueprints, Changes, Fixed, Reading};
use crate::Rule;
use crate::source::{Rewriter, spliced};

/// The fix of one diagnostic.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Repair {
    pub file: usize,
    is_of_spaces: bool,
    edits: Vec<(Range<usize>, Vec<u8>)>,
}

#[derive(Default)]
pub(super) struct Proposal {
    /// The bytes of each file, and the repairs that all the blueprints that read it ask for.
    files: BTreeMap<usize, (Vec<u8>, Vec<Repair>)>,
    /// How much text the blueprints have together.
    pub size: usize,
}

impl Proposal {
    pub fn of(blueprints: &dyn Blueprints, changes: &Changes) -> Self {
        let mut proposal = Self::default();
        blueprints.read(changes, &mut |reading| proposal.add(reading));
        proposal
    }

    fn add(&mut self, reading: &Reading<'_>) {
        let sources = reading.document.tree.sources;
        self.size += sources.len() as usize;
        for ((file, number), repairs) in sources.files.iter().zip(reading.numbers).zip(repairs_by_file(reading)) {
            let Some(number) = number else { continue };
            match self.files.entry(*number) {
                Entry::Vacant(place) => {
                    place.insert((if repairs.is_empty() { Vec::new() } else { file.bytes.to_vec() }, repairs));
                }
                Entry::Occupied(place) => {
                    let repairs: HashSet<Repair> = repairs.into_iter().collect();
                    place.into_mut().1.retain(|repair| repairs.contains(repair));
                }
            }
        }
    }

    /// By file. One that overlaps an earlier one is left to the next round.
    pub fn separate_repairs(&self, of_spaces: bool) -> Vec<&Repair> {
        let mut separate = Vec::new();
        for (_, repairs) in self.files.values() {
            let mut ends_by_start = BTreeMap::new();
            for repair in repairs.iter().filter(|repair| repair.is_of_spaces == of_spaces) {
                let is_free = |(range, _): &(Range<usize>, _)| {
                    ends_by_start.range(..=range.end).next_back().is_none_or(|(_, end)| *end < range.start)
                };
                if repair.edits.iter().all(is_free) {
                    ends_by_start.extend(repair.edits.iter().map(|(range, _)| (range.start, range.end)));
                    separate.push(repair);
                }
            }
        }
        separate
    }

    /// The `earlier` changes, with which the blueprints were read, and these repairs on top. They must be by file.
    pub fn applied(&self, repairs: &[&Repair], earlier: &Changes) -> Changes {
        let mut changes = earlier.clone();
        for of_file in repairs.chunk_by(|one, other| one.file == other.file) {
            let file = of_file[0].file;
            let mut edits: Vec<_> = of_file.iter().flat_map(|repair| repair.edits.iter()).collect();
            edits.sort_by_key(|(range, _)| range.start);
            let bytes = spliced(&self.files[&file].0, edits.into_iter());
            let repairs = earlier.get(&file).map_or(0, Fixed::repairs) + of_file.len();
            changes.insert(file, Fixed { bytes, repairs });
        }
        changes
    }
}

/// For each file of the blueprint. A fix that spans two files, or that the encoding cannot hold, is left out.
fn repairs_by_file(reading: &Reading<'_>) -> Vec<Vec<Repair>> {
    let files = &reading.document.tree.sources.files;
    let rewriters: Vec<_> = files.iter().map(Rewriter::new).collect();
    let mut repairs: Vec<Vec<Repair>> = files.iter().map(|_| Vec::new()).collect();
    let mut previous = None;
    for diagnostic in (reading.wanted)() {
        // The diagnostics that share a fix follow one another.
        let address = diagnostic.data.fix.map(std::ptr::from_ref);
        if address.is_none() || std::mem::replace(&mut previous, address) == address {
            continue;
        }
        let edits = diagnostic.fix().unwrap_or_default();
        let Some(id) = edits.first().map(|edit| edit.location.range.file as usize) else { continue };
        let in_bytes = |edit: &crate::Edit<'_>| {
            let range = Some(edit.location.range).filter(|range| range.file as usize == id)?;
            Some((rewriters[id].bytes(range.start..range.end), rewriters[id].encode(edit.text()).ok()?))
        };
        if let Some(&Some(file)) = reading.numbers.get(id)
            && let Some(edits) = edits.iter().map(in_bytes).collect()
        {
            repairs[id].push(Repair { file, is_of_spaces: diagnostic.rule() == Rule::NoBreakSpace, edits });
        }
    }
    repairs
}
