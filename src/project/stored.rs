//! The diagnostics of one file, kept after the blueprints that found them are gone.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fmt;
use std::ops::Range;

use bumpalo::Bump;

use super::survey::Id;
use crate::diagnostic::{DiagnosticData, Fix, Kept, Message, Suggestion, kept};
use crate::source::{Decoded, File, FileRange, Loc, Sources, Span};
use crate::{Arena, Diagnostic, Rule, Severity};

pub(super) struct StoredFile {
    text: String,
    /// By the first byte, the rule and the message, so that each is there once.
    found: HashMap<(u32, Rule, String), Stored>,
}

struct Stored {
    /// The first entry that has it, and its place in that entry's list. Threads may finish in any order.
    order: (Id, usize),
    /// How many entries have it with the same fix.
    agreeing: usize,
    end: u32,
    severity: Severity,
    suggestion: Option<[String; 2]>,
    edits: Vec<(Range<usize>, String)>,
}

/// A problem that was printed, so that the same one from several blueprints is known.
struct Printed<'a>(Rule, &'a str);

impl fmt::Display for Printed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.1)
    }
}

impl Message for Printed<'_> {
    fn rule(&self) -> Rule {
        self.0
    }

    fn keep<'b>(&self, bump: &'b Bump) -> &'b dyn Kept {
        kept(bump, Printed(self.0, bump.alloc_str(self.1)))
    }
}

impl StoredFile {
    pub fn new(text: &str) -> Self {
        Self { text: text.to_owned(), found: HashMap::new() }
    }

    pub fn add(&mut self, order: (Id, usize), diagnostic: &Diagnostic<'_>) {
        let location = diagnostic.location();
        // The file has changed between two readings.
        if self.text.get(location.bytes()).is_none() {
            *self = Self::new(location.file_text());
        }
        let is_here = |edits: &Vec<crate::Edit<'_>>| edits.iter().all(|edit| edit.location().file() == location.file());
        let edits = diagnostic.fix().filter(is_here).unwrap_or_default();
        let mut new = Stored {
            order,
            agreeing: 1,
            end: location.range.end,
            severity: diagnostic.severity(),
            suggestion: diagnostic.data.suggestion.map(|own| [own.written, own.meant].map(str::to_owned)),
            edits: edits.into_iter().map(|edit| (edit.location().bytes(), edit.text)).collect(),
        };
        match self.found.entry((location.range.start, diagnostic.rule(), diagnostic.message().to_owned())) {
            Entry::Vacant(place) => drop(place.insert(new)),
            Entry::Occupied(place) => {
                let old = place.into_mut();
                if new.order < old.order {
                    std::mem::swap(old, &mut new);
                }
                old.agreeing += if old.edits == new.edits { new.agreeing } else { 0 };
                if new.severity == Severity::Error {
                    old.severity = Severity::Error;
                }
            }
        }
    }

    /// The diagnostics by place. A fix is left out unless all of the file's `entries` have it.
    pub fn diagnostics<'a>(&'a self, arena: &'a Arena, name: &'a str, entries: usize) -> Vec<Diagnostic<'a>> {
        let bump = arena.bump();
        let mut sources = Sources::new(arena);
        sources.files.push(File::new("", name, Decoded::utf8(&self.text), Loc::NONE, 0));
        sources.append(FileRange { file: 0, start: 0, end: self.text.len() as u32 }, None);
        let sources = &*bump.alloc(sources);

        let mut all: Vec<_> = self.found.iter().collect();
        all.sort_unstable_by_key(|((start, ..), stored)| (*start, stored.order));
        let mut diagnostics = Vec::new();
        for ((start, rule, message), stored) in all {
            let mut data = DiagnosticData::unplaced(bump, &Printed(*rule, message));
            data.suggestion = stored.suggestion.as_ref().map(|[written, meant]| Suggestion::new(bump, written, meant));
            if !stored.edits.is_empty() && stored.agreeing >= entries {
                let span = |range: &Range<usize>| Span { start: range.start as u32, end: range.end as u32 };
                let edits = stored.edits.iter().map(|(range, text)| (span(range), text.as_str()));
                data.fix = Some(bump.alloc(Fix::Replace(bump.alloc_slice_fill_iter(edits))));
            }
            let range = FileRange { file: 0, start: *start, end: stored.end };
            diagnostics.push(Diagnostic::new(sources, data).judged(range, stored.severity));
        }
        diagnostics
    }
}
