//! Applies the fixes that diagnostics carry.
//!
//! A fix makes the change to the text that the parser has already assumed, so it is safe by construction. As a guard,
//! the result is parsed and compared with the original.

mod guard;
mod proposal;

use std::collections::BTreeMap;

use proposal::Proposal;

use crate::source::FileId;
use crate::{Diagnostic, Document};

#[cfg(doctest)]
#[doc = include_str!("../../docs/fix.md")]
struct ReferencePage;

/// One fix can bring the next to light. Real files settle in two or three rounds.
const MAX_ROUNDS: usize = 12;

/// How often a round may leave out the repairs that the guard refuses, and try the others.
const MAX_TRIES: usize = 8;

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
    let mut changes = Changes::new();
    let mut proposal = Proposal::of(blueprints, &changes);
    for _ in 0..=MAX_ROUNDS {
        // No-break spaces come first, since they hide which block a line is in.
        match [true, false].into_iter().find_map(|of_spaces| round(blueprints, &proposal, &changes, of_spaces)) {
            Some(next) => (changes, proposal) = next,
            None => return changes,
        }
    }
    Changes::new()
}

/// Adds the repairs of a proposal to the `earlier` changes, but for those in a section that would read differently.
/// Also gives what is left to repair then.
fn round(
    blueprints: &dyn Blueprints,
    proposal: &Proposal,
    earlier: &Changes,
    of_spaces: bool,
) -> Option<(Changes, Proposal)> {
    let mut repairs = proposal.separate_repairs(of_spaces);
    for _ in 0..MAX_TRIES {
        if repairs.is_empty() {
            break;
        }
        let changes = proposal.applied(&repairs, earlier);
        let next = Proposal::of(blueprints, &changes);
        if guard::accepts(&proposal.snapshots, &next.snapshots, &mut repairs) {
            return Some((changes, next));
        }
    }
    None
}
