//! What the conversion has to say. One place in a blueprint may be converted many times, and is reported once.

use std::collections::hash_map::Entry;
use std::fmt::{self, Write};

use bumpalo::Bump;

use crate::Rule;
use crate::diagnostic::{DiagnosticData, Report};
use crate::source::{Loc, Sources};

struct Warning<'a>(Rule, &'a str);

impl fmt::Display for Warning<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.1)
    }
}

impl crate::diagnostic::Message for Warning<'_> {
    fn rule(&self) -> Rule {
        self.0
    }
}

pub(super) struct Warnings<'a> {
    report: Report<'a>,
    seen: foldhash::HashMap<(Loc, String), ()>,
}

impl<'a> Warnings<'a> {
    pub fn new(bump: &'a Bump) -> Self {
        // The parse has kept to the memory limit, and there are no more warnings than things to warn of.
        Self { report: Report::new(bump, usize::MAX, false), seen: Default::default() }
    }

    /// Reports that something is kept under an `x-` key.
    pub fn moved(&mut self, loc: Loc, why: fmt::Arguments<'_>, key: &str) {
        self.add(Rule::NotInOpenApi, loc, format_args!("{why}; it is kept under {}", crate::diagnostic::Quoted(key)));
    }

    #[cold]
    pub fn add(&mut self, rule: Rule, loc: Loc, message: fmt::Arguments<'_>) {
        let mut text = String::with_capacity(160);
        // Writing to a string cannot fail.
        let _ = text.write_fmt(message);
        if let Entry::Vacant(new) = self.seen.entry((loc, text)) {
            self.report.add(loc, Warning(rule, &new.key().1));
            new.insert(());
        }
    }

    pub fn into_sorted(self, sources: &Sources<'_>) -> &'a [DiagnosticData<'a>] {
        self.report.take_sorted(sources)
    }
}
