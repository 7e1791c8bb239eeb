//! Mends the warnings that have one obvious repair.
//!
//! [`repairs`] proposes changes, and each set of them is parsed and held against an [`Inventory`] before it is taken.

mod inventory;
mod repairs;

use std::collections::HashMap;
use std::io;

use inventory::Inventory;
use repairs::Repair;

use crate::tree::Edits;
use crate::{Arena, Document, Input, Loader, parse_input};

#[cfg(doctest)]
#[doc = include_str!("../../docs/fix.md")]
struct ReferencePage;

/// One repair can bring the next to light. Real files settle in two or three rounds.
const MAX_ROUNDS: usize = 12;

/// Telling the harmful repairs from the others takes a parse for each try. A round may parse about this many bytes.
const TRIAL_BYTES: usize = 32 << 20;
const MIN_TRIALS: usize = 8;
const MAX_TRIALS: usize = 512;

/// The entry file after [`Document::fix`].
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

    /// How many blocks were mended. If none, the bytes are those of the input.
    pub fn repairs(&self) -> usize {
        self.repairs
    }
}

impl Document<'_> {
    /// Mends the indentation of bodies, schemas and headers in the entry file.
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
        let files = &self.tree.sources.files;
        let fixer = Fixer { original: self, files: files[1..].iter().map(|file| (file.path, file.bytes)).collect() };
        fixer.settle().unwrap_or_else(|| Fixed { bytes: files[0].bytes.to_vec(), repairs: 0 })
    }
}

struct Fixer<'a> {
    original: &'a Document<'a>,
    /// The other files, as the document read them.
    files: HashMap<&'a str, &'a [u8]>,
}

impl Loader for Fixer<'_> {
    fn load(&self, path: &str, _max_size: usize) -> io::Result<Vec<u8>> {
        self.files.get(path).map(|bytes| bytes.to_vec()).ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        let answers = &self.original.tree.sources.found_elsewhere;
        answers.iter().find(|answer| (answer.0, answer.1) == (path, target)).map(|answer| answer.2.to_owned())
    }
}

impl Fixer<'_> {
    /// Gives nothing for a file that needs no repair or does not settle, so that a second run agrees with the first.
    fn settle(&self) -> Option<Fixed> {
        let mut fixed = self.round(self.original)?;
        for _ in 0..MAX_ROUNDS {
            match self.with_parsed(&fixed.bytes, |document| self.round(document)) {
                Some(next) => fixed = Fixed { repairs: fixed.repairs + next.repairs, ..next },
                None => return Some(fixed),
            }
        }
        None
    }

    fn with_parsed<T>(&self, bytes: &[u8], read: impl FnOnce(&Document<'_>) -> T) -> T {
        let (arena, entry) = (Arena::new(), &self.original.tree.sources.files[0]);
        // Text that the caller decoded is UTF-8, whatever encoding the options name for files.
        let text = (entry.encoding.0 == encoding_rs::UTF_8).then(|| str::from_utf8(bytes).ok()).flatten();
        let input = text.map_or(Input::bytes(bytes), Input::new).name(entry.display_name).loader(self);
        read(&parse_input(&arena, input, &self.original.options))
    }

    /// No-break spaces come first, since they hide which block a line is in.
    fn round(&self, document: &Document<'_>) -> Option<Fixed> {
        self.apply_harmless(document, &repairs::no_break_spaces(document))
            .or_else(|| self.apply_harmless(document, &repairs::assets(document)))
    }

    /// Tries all the repairs at once, and halves any set that does harm.
    fn apply_harmless(&self, document: &Document<'_>, repairs: &[Repair]) -> Option<Fixed> {
        if repairs.is_empty() {
            return None;
        }
        let trials = (TRIAL_BYTES / (document.tree.sources.len() as usize + 1)).clamp(MIN_TRIALS, MAX_TRIALS);
        let (mut best, mut inventory) = (None, Inventory::of(document));
        let (mut taken, mut pending) = (Vec::new(), vec![repairs]);
        for _ in 0..trials {
            let Some(tried) = pending.pop() else { break };
            let bytes = edited(document, taken.iter().copied().chain(tried))?;
            let after = self.with_parsed(&bytes, Inventory::of);
            if after.improves_on(&inventory) {
                taken.extend(tried);
                (best, inventory) = (Some(Fixed { bytes, repairs: taken.len() }), after);
            } else if tried.len() > 1 {
                let (first, second) = tried.split_at(tried.len() / 2);
                pending.extend([second, first]);
            }
        }
        best
    }
}

fn edited<'r>(document: &Document<'_>, repairs: impl Iterator<Item = &'r Repair>) -> Option<Vec<u8>> {
    let mut edits = Edits::new(&document.tree.sources.files[0]);
    for (range, text) in repairs.flatten() {
        edits.replace(range.clone(), text).ok()?;
    }
    Some(edits.pieces().collect::<Vec<_>>().concat())
}
