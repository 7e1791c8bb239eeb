//! What `apib check` reports: the parser's diagnostics and the broken contracts, less the warnings that are not wanted.

mod attributes;
mod contracts;
mod cost;
mod options;
mod places;
mod prepare;
mod problem;
mod settings;
mod silence;
mod validate;

pub(crate) use options::Levels;
pub use options::{CheckOptions, RuleError};
pub use settings::SettingsError;
#[cfg(feature = "project")]
pub(crate) use settings::SettingsFile;

use std::collections::HashSet;

use crate::diagnostic::DiagnosticData;
use crate::source::{FileId, FileRange};
use crate::{Diagnostic, Document, Fixed, Stream};
use problem::Finding;
use silence::Silences;

#[cfg(doctest)]
#[doc = include_str!("../../docs/settings.md")]
struct ReferencePage;

impl<'a> Document<'a> {
    /// The [`diagnostics`](Self::diagnostics), and those about bodies and schemas that are not JSON or do not fit each
    /// other, by file and then by place. A warning that is allowed or that a comment silences is left out, and one that
    /// is denied is an error.
    ///
    /// ```
    /// use apib::{CheckOptions, Rule, Severity};
    ///
    /// let text = "# GET /1\n+ Response 200 (application/json)\n\n        [1 2]\n";
    /// let arena = apib::Arena::new();
    /// let document = apib::parse(&arena, text, &apib::Options::default());
    /// let found = document.check(&CheckOptions::default().deny(Rule::InvalidJson));
    /// assert_eq!((found[0].severity(), found[0].location().start().column()), (Severity::Error, 12));
    /// ```
    pub fn check(&self, options: &CheckOptions) -> Vec<Diagnostic<'_>> {
        self.check_files(&options.into())
    }

    pub(crate) fn check_files(&self, levels: &Levels) -> Vec<Diagnostic<'a>> {
        self.judged(self.broken_contracts(levels, self.has_sound_types()), levels)
    }

    fn has_sound_types(&self) -> bool {
        !self.diagnostics.iter().any(|found| contracts::spoils_types(found.rule))
    }

    /// Attributes are only held against a body if the blueprint `has_sound_types`.
    fn broken_contracts(&self, levels: &Levels, has_sound_types: bool) -> Vec<Found<'a>> {
        let mut findings = Findings { document: self, list: Vec::new() };
        contracts::check(&mut findings, levels, has_sound_types);
        findings.list
    }

    /// The parser's diagnostics and the broken contracts, as far as they are wanted.
    fn judged(&self, broken_contracts: Vec<Found<'a>>, levels: &Levels) -> Vec<Diagnostic<'a>> {
        let sources = self.tree.sources;
        let mut findings = Findings { document: self, list: broken_contracts };
        let silences = Silences::read(&mut findings);
        findings.list.sort_by_key(|(range, data)| (range.file, range.start, data.message()));

        let mut all: Vec<_> = self.diagnostics.iter().map(|data| (sources.first_range(data.loc), *data)).collect();
        all.append(&mut findings.list);
        all.retain(|(range, data)| !levels.of(range.file).allows(data.rule) && !silences.cover(data.rule, *range));
        all.sort_by_key(|(range, _)| (range.file, range.start));
        // A file may be included twice, and a body that payloads share can break their contracts in the same way.
        if all.windows(2).any(|pair| pair[0].0.start == pair[1].0.start) {
            let mut seen = HashSet::with_hasher(foldhash::fast::RandomState::default());
            all.retain(|(range, data)| seen.insert((range.file, range.start, data.rule, data.message())));
        }
        all.into_iter()
            .map(|(range, data)| {
                Diagnostic::new(sources, data).judged(range, levels.of(range.file).severity(data.rule))
            })
            .collect()
    }

    /// Like [`fix`](Self::fix), but leaves alone what is allowed, and what a comment silences.
    pub fn fix_with(&self, options: &CheckOptions) -> Fixed {
        self.fix_wanted(0, options)
    }

    /// The same for one of the [`files`](Self::files), as this blueprint reads it.
    pub fn fix_file(&self, file: &str, options: &CheckOptions) -> Option<Fixed> {
        Some(self.fix_wanted(self.file_named(file)?, options))
    }

    fn fix_wanted(&self, file: FileId, options: &CheckOptions) -> Fixed {
        let levels = options.into();
        self.fix_where(file, &|document| document.wanted(&levels))
    }

    /// The parser's diagnostics that are neither allowed nor silenced.
    pub(crate) fn wanted(&self, levels: &Levels) -> Vec<Diagnostic<'_>> {
        let silences = Silences::read(&mut Findings { document: self, list: Vec::new() });
        let is_wanted = |found: &Diagnostic<'_>| {
            let range = found.location().range;
            !levels.of(range.file).allows(found.rule()) && !silences.cover(found.rule(), range)
        };
        self.diagnostics().filter(is_wanted).collect()
    }
}

impl<'a> Stream<'a, '_> {
    /// What [`Document::check`] would find.
    pub fn check(&self, options: &CheckOptions) -> Vec<Diagnostic<'a>> {
        self.check_files(&options.into())
    }

    pub(crate) fn check_files(&self, levels: &Levels) -> Vec<Diagnostic<'a>> {
        let read = |may_have_sound_types: bool| {
            let mut found = Vec::new();
            let last = self.read_parts(&mut |part| {
                let own =
                    part.document.broken_contracts(levels, may_have_sound_types && part.document.has_sound_types());
                found.extend(own.iter().map(|(range, data)| (*range, data.copied_to(self.arena.bump()))));
                true
            });
            (last, found)
        };
        let (mut last, mut found) = read(true);
        // That the types are not sound may have come to light only in a later part.
        if !found.is_empty() && !last.has_sound_types() {
            (last, found) = read(false);
        }
        found.extend(last.broken_contracts(levels, last.has_sound_types()));
        last.judged(found, levels)
    }
}

type Found<'a> = (FileRange, DiagnosticData<'a>);

/// The diagnostics that the parser does not give. They are placed by file, as a silencing comment has no offsets.
struct Findings<'d, 'a> {
    document: &'d Document<'a>,
    list: Vec<Found<'a>>,
}

impl Findings<'_, '_> {
    fn add(&mut self, range: FileRange, finding: Finding<'_>) {
        self.list.push((range, DiagnosticData::unplaced(self.document.arena.bump(), &finding)));
    }
}
