//! Applies the fixes that diagnostics carry.
//!
//! Each set of them is parsed and held against an [`Inventory`] before it is taken.

mod inventory;
mod meaning;

use std::collections::BTreeMap;

use inventory::Inventory;

use crate::source::{FileId, Rewriter};
use crate::{Diagnostic, Document, Edit, Rule};

#[cfg(doctest)]
#[doc = include_str!("../../docs/fix.md")]
struct ReferencePage;

/// One fix can bring the next to light. Real files settle in two or three rounds.
const MAX_ROUNDS: usize = 12;

/// Telling the harmful fixes from the others takes a parse for each try. A round may parse about this many bytes.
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
        settle(self, file, select).unwrap_or_else(unchanged)
    }
}

type Filter<'f> = dyn for<'d> Fn(&'d Document<'_>) -> Vec<Diagnostic<'d>> + 'f;

/// Gives nothing for a file that needs no fix or does not settle, so that a second run agrees with the first.
fn settle(original: &Document<'_>, file: FileId, select: &Filter<'_>) -> Option<Fixed> {
    let mut fixed = round(original, file, select)?;
    for _ in 0..MAX_ROUNDS {
        match original.with_files_changed(&[(file, &fixed.bytes)], |document| round(document, file, select)) {
            Some(next) => fixed = Fixed { repairs: fixed.repairs + next.repairs, ..next },
            None => return Some(fixed),
        }
    }
    None
}

/// No-break spaces come first, since they hide which block a line is in.
fn round(document: &Document<'_>, file: FileId, select: &Filter<'_>) -> Option<Fixed> {
    let all = select(document);
    [true, false].into_iter().find_map(|wants_spaces| {
        let wanted = all.iter().copied().filter(|diagnostic| (diagnostic.rule() == Rule::NoBreakSpace) == wants_spaces);
        apply_harmless(document, file, &separate_fixes(wanted, file))
    })
}

/// The fixes for one file, each once. One that overlaps an earlier one is left to the next round.
fn separate_fixes<'a>(diagnostics: impl Iterator<Item = Diagnostic<'a>>, file: FileId) -> Vec<Vec<Edit<'a>>> {
    let mut fixes = Vec::new();
    let mut ends_by_start = BTreeMap::new();
    let mut previous = None;
    for diagnostic in diagnostics {
        // The diagnostics that share a fix follow one another.
        let address = diagnostic.data.fix.map(std::ptr::from_ref);
        if address.is_none() || std::mem::replace(&mut previous, address) == address {
            continue;
        }
        let Some(edits) = diagnostic.fix() else { continue };
        let is_free = |edit: &Edit<'_>| {
            let range = edit.location.range;
            range.file == file
                && ends_by_start.range(..=range.end).next_back().is_none_or(|(_, end)| *end < range.start)
        };
        if edits.iter().all(is_free) {
            ends_by_start.extend(edits.iter().map(|edit| (edit.location.range.start, edit.location.range.end)));
            fixes.push(edits);
        }
    }
    fixes
}

/// Tries all the fixes at once, and halves any set that does harm.
fn apply_harmless(document: &Document<'_>, file: FileId, fixes: &[Vec<Edit<'_>>]) -> Option<Fixed> {
    if fixes.is_empty() {
        return None;
    }
    let trials = (TRIAL_BYTES / (document.tree.sources.len() as usize + 1)).clamp(MIN_TRIALS, MAX_TRIALS);
    let rewriter = Rewriter::new(&document.tree.sources.files[file as usize]);
    let mut best = None;
    let mut inventory = Inventory::of(document);
    let mut taken = Vec::new();
    let mut pending = vec![fixes];
    for _ in 0..trials {
        let Some(tried) = pending.pop() else { break };
        let mut edits: Vec<&Edit<'_>> = taken.iter().copied().chain(tried).flatten().collect();
        edits.sort_by_key(|edit| edit.location.range.start);
        let changes = edits.iter().map(|edit| (edit.location.range.start..edit.location.range.end, edit.text()));
        let bytes = rewriter.rewritten(changes).ok()?;
        let after = document.with_files_changed(&[(file, &bytes)], Inventory::of);
        if after.improves_on(&inventory) {
            taken.extend(tried);
            best = Some(Fixed { bytes, repairs: taken.len() });
            inventory = after;
        } else if tried.len() > 1 {
            let (first, second) = tried.split_at(tried.len() / 2);
            pending.extend([second, first]);
        }
    }
    best
}
