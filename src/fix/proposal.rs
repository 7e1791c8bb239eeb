//! The fixes that blueprints ask for, as changes to the bytes of their files.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use super::guard::Snapshot;
use super::{Blueprints, Changes, Fixed, Reading};
use crate::source::{Rewriter, spliced};
use crate::{Diagnostic, Rule};

/// The fix of one diagnostic.
pub(super) struct Repair {
    file: usize,
    is_of_spaces: bool,
    edits: Vec<(Range<usize>, Vec<u8>)>,
    /// Each blueprint that asks for it, and the section that it is in there.
    pub sections: Vec<(usize, usize)>,
}

#[derive(Default)]
pub(super) struct Proposal {
    /// The bytes of each file, and the repairs that all the blueprints that read it ask for.
    files: BTreeMap<usize, (Vec<u8>, Vec<Repair>)>,
    /// One for each blueprint, unless nothing in it can have changed or can be repaired.
    pub snapshots: Vec<Option<Snapshot>>,
}

impl Proposal {
    pub fn of(blueprints: &dyn Blueprints, changes: &Changes) -> Self {
        let mut proposal = Self::default();
        blueprints.read(changes, &mut |reading| proposal.add(reading, !changes.is_empty()));
        proposal
    }

    fn add(&mut self, reading: &Reading<'_>, may_have_changed: bool) {
        let mut wanted = (reading.wanted)();
        wanted.retain(|diagnostic| diagnostic.data.fix.is_some());
        // The diagnostics that share a fix follow one another.
        wanted.dedup_by_key(|diagnostic| diagnostic.data.fix.map(std::ptr::from_ref));
        let snapshot = (may_have_changed || !wanted.is_empty()).then(|| Snapshot::of(reading.document));
        let section_at = |offset| (self.snapshots.len(), snapshot.as_ref().map_or(0, |own| own.section_at(offset)));
        let repairs = repairs_by_file(reading, &wanted, &section_at);
        self.snapshots.push(snapshot);
        for ((file, number), repairs) in reading.document.tree.sources.files.iter().zip(reading.numbers).zip(repairs) {
            let Some(number) = number else { continue };
            match self.files.entry(*number) {
                Entry::Vacant(place) => {
                    place.insert((if repairs.is_empty() { Vec::new() } else { file.bytes.to_vec() }, repairs));
                }
                Entry::Occupied(place) => {
                    let asked: HashMap<_, _> = repairs.into_iter().map(|own| (own.edits, own.sections)).collect();
                    place
                        .into_mut()
                        .1
                        .retain_mut(|own| asked.get(&own.edits).map(|more| own.sections.extend(more)).is_some());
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

/// For each file of the blueprint. A fix is left out if it spans two files, if the encoding cannot hold it, or if it
/// changes nothing.
fn repairs_by_file(
    reading: &Reading<'_>,
    wanted: &[Diagnostic<'_>],
    section_at: &dyn Fn(u32) -> (usize, usize),
) -> Vec<Vec<Repair>> {
    let files = &reading.document.tree.sources.files;
    let rewriters: Vec<_> = files.iter().map(Rewriter::new).collect();
    let mut repairs: Vec<Vec<Repair>> = files.iter().map(|_| Vec::new()).collect();
    for diagnostic in wanted {
        let edits = diagnostic.fix().unwrap_or_default();
        let Some(id) = edits.first().map(|edit| edit.location.range.file as usize) else { continue };
        let in_bytes = |edit: &crate::Edit<'_>| {
            let range = Some(edit.location.range).filter(|range| range.file as usize == id)?;
            Some((rewriters[id].bytes(range.start..range.end), rewriters[id].encode(edit.text()).ok()?))
        };
        if let Some(&Some(file)) = reading.numbers.get(id)
            && let Some(edits) = edits.iter().map(in_bytes).collect::<Option<Vec<_>>>()
            && edits.iter().any(|(range, bytes)| files[id].bytes.get(range.clone()) != Some(bytes))
        {
            let (is_of_spaces, section) =
                (diagnostic.rule() == Rule::NoBreakSpace, section_at(diagnostic.data.loc.start));
            repairs[id].push(Repair { file, is_of_spaces, edits, sections: vec![section] });
        }
    }
    repairs
}
