//! Slips of spelling, in the dialect that reads what the author meant.
//!
//! A line with a slip is spelt out as it should be, and the parser reads that. The same changes are the fix of the
//! warning. So a fix cannot change what is read, and the grammar knows only the regular spelling.

mod attribute;
mod heading;
mod keyword;
mod member;

use std::ops::Range;

use bumpalo::Bump;
use smallvec::SmallVec;

pub(crate) use attribute::{Vocabulary, is_type_attribute, is_type_word, respell_attribute};
pub(super) use heading::{Surroundings, respell_heading};
pub(crate) use keyword::{is_status, may_be_loose_keyword, respell_keyword, respell_payload};
pub(crate) use member::{RARE_BYTES, may_have_slip, respell_member};

use super::offset_in;
use crate::arena::{ArenaString, ArenaVec};
use crate::diagnostic::{Fix, Report, Slip};
use crate::source::{Loc, Sources, Span};

/// The changes that spell some text out.
pub(crate) struct Respelling<'a> {
    written: &'a str,
    /// Ranges of the text, in order and apart, and what they become.
    changes: SmallVec<[(Range<usize>, &'a str); 4]>,
    /// What to say of the first slip, unless the two spellings say it.
    slip: Option<Slip<'a>>,
    /// Whether other parsers would read the result alike, and it has every word.
    is_fix: bool,
}

/// Text that is read in place of what was written.
#[derive(Clone, Copy)]
pub(crate) struct Respelt<'a> {
    pub written: &'a str,
    pub read: &'a str,
    pub changes: &'a [(Range<usize>, &'a str)],
}

impl<'a> Respelling<'a> {
    fn of(written: &'a str) -> Self {
        Self { written, changes: SmallVec::new(), slip: None, is_fix: true }
    }

    /// A word that is `meant` in another letter case.
    pub fn of_word(written: &'a str, meant: &'a str) -> Self {
        let mut respelling = Self::of(written);
        respelling.replace(written, meant);
        respelling
    }

    /// Replaces `part`, which is a slice of the text. An empty one marks a place to insert at.
    fn replace(&mut self, part: &str, text: &'a str) {
        let Some(start) = offset_in(self.written, part) else { return };
        let range = start..start + part.len();
        let index = self.changes.partition_point(|(earlier, _)| earlier.end <= start);
        let overlaps = self.changes.get(index).is_some_and(|(later, _)| later.start < range.end);
        if part != text && !overlaps {
            self.changes.insert(index, (range, text));
        }
    }

    fn insert_before(&mut self, part: &str, text: &'a str) {
        self.replace(&part[..0], text);
    }

    fn insert_after(&mut self, part: &str, text: &'a str) {
        self.replace(&part[part.len()..], text);
    }

    /// Leaves out words that have no place. The warning says so, and has no fix.
    fn leave_out(&mut self, part: &str, slip: Slip<'a>) {
        self.replace(part, "");
        self.slip = Some(slip);
        self.is_fix = false;
    }

    fn explain(&mut self, slip: Slip<'a>) {
        self.slip.get_or_insert(slip);
    }

    fn if_changed(self) -> Option<Self> {
        (!self.changes.is_empty()).then_some(self)
    }

    pub fn apply(&self, bump: &'a Bump) -> Respelt<'a> {
        let added: usize = self.changes.iter().map(|(_, text)| text.len()).sum();
        let mut read = ArenaString::with_capacity_in(self.written.len() + added, bump);
        let mut done = 0;
        for (range, text) in &self.changes {
            read.extend([&self.written[done..range.start], text]);
            done = range.end;
        }
        read.push_str(&self.written[done..]);
        Respelt { written: self.written, read: read.into_bump_str(), changes: bump.alloc_slice_clone(&self.changes) }
    }

    /// Applies the changes, and warns of them at `loc`.
    pub fn report(&self, bump: &'a Bump, sources: &Sources<'a>, report: &Report<'a>, loc: Loc) -> Respelt<'a> {
        let respelt = self.apply(bump);
        let place = sources.loc_of(self.written);
        let mut fix = None;
        if self.is_fix && !place.is_none() {
            let span = |range: &Range<usize>| Span {
                start: place.start + range.start as u32,
                end: place.start + range.end as u32,
            };
            let changes = ArenaVec::from_iter_in(self.changes.iter().map(|(range, text)| (span(range), *text)), bump);
            fix = Some(&*bump.alloc(Fix::Replace(changes.into_bump_slice())));
        }
        report.add_with_fix(loc, self.slip.unwrap_or(Slip::Keyword(self.written, respelt.read)), fix);
        respelt
    }
}

/// The words of a text, between white space of any kind.
fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.split_whitespace()
}

/// The one of `spellings` that `word` is, in any letter case.
fn spelling_of(word: &str, spellings: impl IntoIterator<Item = &'static str>) -> Option<&'static str> {
    spellings.into_iter().find(|spelling| spelling.eq_ignore_ascii_case(word))
}
