//! Holds the blueprints after some repairs against what they were before.

use std::collections::{BTreeMap, BTreeSet};

use super::proposal::Repair;
use crate::Document;
use crate::compare::{Entry, Keep, Outline, differences};

/// What is compared of one blueprint.
pub(super) struct Snapshot {
    entries: Vec<Entry>,
    starts: BTreeMap<u32, usize>,
    keep: Keep,
    /// How each file is decoded, unless it is all ASCII. A guess can turn on a single no-break space.
    encodings: Vec<Option<&'static str>>,
}

impl Snapshot {
    pub fn of(document: &Document<'_>) -> Self {
        let mut outline = Outline::whole(document, &|_| false);
        outline.add_errors();
        // Where a misplaced body is not read, its repair is meant to bring it back.
        let keep = if document.tree.rules.reads_slips { Keep::Everything } else { Keep::Essentials };
        let files = document.tree.sources.files.iter();
        let encodings = files.map(|file| (!file.text.is_ascii()).then(|| file.encoding.name())).collect();
        Self { starts: outline.starts(), entries: outline.entries, keep, encodings }
    }

    /// The index of the entry that has this offset.
    pub fn section_at(&self, offset: u32) -> usize {
        self.starts.range(..=offset).next_back().map_or(0, |(_, index)| *index)
    }

    fn is_decoded_as(&self, before: &Self) -> bool {
        self.encodings.iter().zip(&before.encodings).all(|(now, before)| now.is_none() || now == before)
    }
}

/// Whether no blueprint is the worse for the `repairs`. If one is, those that may be the cause are removed.
///
/// They are those in a section that has changed or, if it has none, those in the nearest sections that have.
pub(super) fn accepts(before: &[Option<Snapshot>], after: &[Option<Snapshot>], repairs: &mut Vec<&Repair>) -> bool {
    let repaired: BTreeSet<_> = repairs.iter().flat_map(|repair| &repair.sections).copied().collect();
    let mut causes = BTreeSet::new();
    for (blueprint, old) in before.iter().enumerate().filter_map(|(number, old)| Some((number, old.as_ref()?))) {
        let new = after.get(blueprint).and_then(Option::as_ref);
        let Some(new) = new.filter(|new| after.len() == before.len() && new.is_decoded_as(old)) else {
            repairs.clear();
            return false;
        };
        for section in differences(&old.entries, &new.entries, old.keep).into_iter().map(|index| (blueprint, index)) {
            let nearest = [repaired.range(..=section).next_back(), repaired.range(section..).next()];
            causes.extend(nearest.into_iter().flatten().copied());
        }
    }
    repairs.retain(|repair| !repair.sections.iter().any(|section| causes.contains(section)));
    causes.is_empty()
}
