//! Applies the fixes that diagnostics carry.
//!
//! Each set of them is parsed and held against an [`Inventory`] before it is taken.

mod inventory;
mod meaning;
mod proposal;

use std::collections::BTreeMap;

use inventory::Inventory;
use proposal::Proposal;

use crate::source::FileId;
use crate::{Diagnostic, Document};

#[cfg(doctest)]
#[doc = include_str!("../../docs/fix.md")]
struct ReferencePage;

/// One fix can bring the next to light. Real files settle in two or three rounds.
const MAX_ROUNDS: usize = 12;

/// Telling the harmful fixes from the others takes a parse for each try. A round may parse about this many bytes
/// for each file that has fixes.
const TRIAL_BYTES: usize = 32 << 20;
const MIN_TRIALS: usize = 8;
const MAX_TRIALS: usize = 512;

/// A file after [`Document::fix`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fixed {
    bytes: Vec<u8>,
    repairs: usize,
}

impl Fixed {
    /// The whole file, in its own encoding.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How many fixes were applied. If none, the bytes are those of the input.
    pub fn repairs(&self) -> usize {
        self.repairs
    }
}

impl Document<'_> {
    /// Spells out the slips in the entry file, and fixes the indentation of its bodies, schemas and headers.
    ///
    /// The result has every resource, action, request, response and body of this document and no new error, and
    /// fixing it again changes nothing. No file is read or written.
    ///
    /// ```
    /// let arena = apib::Arena::new();
    /// let document = apib::parse(&arena, "# GET /1\n+ Response 200\n    {}\n", &apib::Options::default());
    /// assert_eq!(document.fix().bytes(), b"# GET /1\n+ Response 200\n\n        {}\n");
    /// ```
    pub fn fix(&self) -> Fixed {
        self.fix_where(0, &|document| document.diagnostics().collect())
    }

    /// The same for any file, and for the diagnostics that are wanted. They may be those of a partly fixed document.
    pub(crate) fn fix_where(&self, file: FileId, select: &Filter<'_>) -> Fixed {
        let unchanged = || Fixed { bytes: self.tree.sources.files[file as usize].bytes.to_vec(), repairs: 0 };
        settle(&OneFile { document: self, file, select }).remove(&0).unwrap_or_else(unchanged)
    }
}

/// Blueprints that are fixed together, since they may share files.
pub(crate) trait Blueprints {
    /// Parses each with the `changes` in place, always in the same order.
    fn read(&self, changes: &Changes, visit: &mut dyn FnMut(&Reading<'_>));
}

/// By the numbers of the files.
pub(crate) type Changes = BTreeMap<usize, Fixed>;

pub(crate) struct Reading<'d> {
    pub document: &'d Document<'d>,
    /// For each of its files that may change, the number by which all the blueprints know it.
    pub numbers: &'d [Option<usize>],
    /// The diagnostics to be fixed.
    pub wanted: &'d dyn Fn() -> Vec<Diagnostic<'d>>,
}

pub(crate) type Filter<'f> = dyn for<'d> Fn(&'d Document<'_>) -> Vec<Diagnostic<'d>> + 'f;

/// One file of one document. It has the number 0.
pub(crate) struct OneFile<'f> {
    pub document: &'f Document<'f>,
    pub file: FileId,
    pub select: &'f Filter<'f>,
}

impl Blueprints for OneFile<'_> {
    fn read(&self, changes: &Changes, visit: &mut dyn FnMut(&Reading<'_>)) {
        let mut numbers = vec![None; self.file as usize];
        numbers.push(Some(0));
        let mut show = |document: &Document<'_>| {
            visit(&Reading { document, numbers: &numbers, wanted: &|| (self.select)(document) });
        };
        match changes.get(&0) {
            Some(fixed) => self.document.with_files_changed(&[(self.file, &fixed.bytes)], show),
            None => show(self.document),
        }
    }
}

/// Changes nothing where the fixes do not settle, so that a second run agrees with the first.
pub(crate) fn settle(blueprints: &dyn Blueprints) -> Changes {
    let (mut changes, mut inventories) = (Changes::new(), None);
    for _ in 0..=MAX_ROUNDS {
        let proposal = Proposal::of(blueprints, &changes);
        // No-break spaces come first, since they hide which block a line is in.
        let mut apply = |of_spaces| apply_harmless(blueprints, &proposal, of_spaces, &mut changes, &mut inventories);
        if !apply(true) && !apply(false) {
            return changes;
        }
    }
    Changes::new()
}

/// Tries all the repairs at once, and halves any set that does harm. Returns whether any was taken.
fn apply_harmless(
    blueprints: &dyn Blueprints,
    proposal: &Proposal,
    of_spaces: bool,
    changes: &mut Changes,
    inventories: &mut Option<Vec<Inventory>>,
) -> bool {
    let repairs = proposal.separate_repairs(of_spaces);
    if repairs.is_empty() {
        return false;
    }
    let take_inventories = |changes: &Changes| {
        let mut all = Vec::new();
        blueprints.read(changes, &mut |reading| all.push(Inventory::of(reading.document)));
        all
    };
    let before = inventories.get_or_insert_with(|| take_inventories(changes));
    let files = repairs.chunk_by(|one, other| one.file == other.file).count();
    let trials = ((TRIAL_BYTES / (proposal.size + 1)).max(MIN_TRIALS).saturating_mul(files)).min(MAX_TRIALS);
    let earlier = changes.clone();
    let (mut taken, mut pending) = (Vec::new(), vec![&repairs[..]]);
    for _ in 0..trials {
        let Some(tried) = pending.pop() else { break };
        let changed = proposal.applied(&[&taken, tried].concat(), &earlier);
        let after = take_inventories(&changed);
        if Inventory::all_improve(&after, before) {
            taken.extend(tried);
            (*changes, *before) = (changed, after);
        } else if tried.len() > 1 {
            let (first, second) = tried.split_at(tried.len() / 2);
            pending.extend([second, first]);
        }
    }
    !taken.is_empty()
}
