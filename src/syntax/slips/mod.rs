//! Slips: what is written irregularly, and read as the author meant it.
//!
//! A slip is a function that notes changes in a [`Correction`]. The parser reads the text with those changes, and the
//! same changes are the fix of the warning. Each file here has the slips of one kind of line, and lists them in its
//! first function. Those that move lines are in `four_space`, which knows the open list items.

mod attribute;
mod heading;
mod keyword;
mod member;
mod uri;
mod value;

use std::ops::Range;

use bumpalo::Bump;
use smallvec::SmallVec;

pub(crate) use attribute::{
    Vocabulary, correct_attribute, correct_type, foreign_type, is_integer_type, is_type_attribute, is_type_word,
};
pub(super) use heading::{Surroundings, correct_heading, correct_two_brackets};
pub(crate) use keyword::{correct_keyword, correct_payload, is_status, may_be_loose_keyword};
pub(crate) use member::{RARE_BYTES, correct_bare_colon, correct_bare_keyword, correct_member, may_have_slip};
pub(super) use uri::{colon_segments, correct_uri, may_have_uri_slip};
pub(crate) use value::{correct_list, may_have_stray_marks, stray_marks};

use super::offset_in;
use crate::arena::ArenaString;
use crate::diagnostic::{Fix, Report, Slip};
use crate::scan::Line;
use crate::source::{Loc, Sources, Span};

/// Looks for one slip, in a line about which `C` knows more. The result is only there for the `?` operator.
type Finder<'a, 'f, C> = &'f dyn Fn(&mut Correction<'a>, &mut C) -> Option<()>;

/// The changes that make some text regular.
pub(crate) struct Correction<'a> {
    /// Empty if the text is the whole document.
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
pub(crate) struct Corrected<'a> {
    pub written: &'a str,
    pub read: &'a str,
    pub changes: &'a [(Range<usize>, &'a str)],
}

impl<'a> Correction<'a> {
    fn of(written: &'a str) -> Self {
        Self { written, changes: SmallVec::new(), slip: None, is_fix: true }
    }

    /// What the `finders` make of a text, one after the other, if they change it.
    fn by<C>(finders: &[Finder<'a, '_, C>], written: &'a str, mut context: C) -> Option<Self> {
        let mut correction = Self::of(written);
        for find in finders {
            find(&mut correction, &mut context);
        }
        correction.if_changed()
    }

    /// For a slip in the table of lines. Its changes are made there, and noted here by their spans, in order.
    pub fn of_lines(slip: Slip<'a>) -> Self {
        Self { slip: Some(slip), ..Self::of("") }
    }

    pub fn replace_span(&mut self, start: u32, end: u32, text: &'a str) {
        self.changes.push((start as usize..end as usize, text));
    }

    /// Gives a line so many `columns` of indentation.
    pub fn indent(&mut self, line: &Line, columns: usize, bump: &'a Bump) {
        const SPACES: &str = "                                                                ";
        let spaces = SPACES.get(..columns).unwrap_or_else(|| bump.alloc_str(&" ".repeat(columns)));
        self.replace_span(line.start, line.text, spaces);
    }

    /// A word that is `meant`, in another spelling.
    pub fn of_word(written: &'a str, meant: &'a str) -> Self {
        let mut correction = Self::of(written);
        correction.replace(written, meant);
        correction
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

    pub fn keeps_every_word(&self) -> bool {
        self.is_fix
    }

    fn explain(&mut self, slip: Slip<'a>) {
        self.slip.get_or_insert(slip);
    }

    /// Whether one of the changes writes this text.
    pub fn adds(&self, text: &str) -> bool {
        self.changes.iter().any(|(_, added)| *added == text)
    }

    fn if_changed(self) -> Option<Self> {
        (!self.changes.is_empty()).then_some(self)
    }

    pub fn apply(&self, bump: &'a Bump) -> Corrected<'a> {
        let added: usize = self.changes.iter().map(|(_, text)| text.len()).sum();
        let mut read = ArenaString::with_capacity_in(self.written.len() + added, bump);
        let mut done = 0;
        for (range, text) in &self.changes {
            read.extend([&self.written[done..range.start], text]);
            done = range.end;
        }
        read.push_str(&self.written[done..]);
        Corrected { written: self.written, read: read.into_bump_str(), changes: bump.alloc_slice_clone(&self.changes) }
    }

    /// The changes as edits of the source. A copy of the source, such as a line without its escapes, has none.
    pub fn fix(&self, bump: &'a Bump, sources: &Sources<'a>) -> Option<&'a Fix<'a>> {
        let origin = match self.written {
            _ if !self.is_fix || self.changes.is_empty() => return None,
            "" => 0,
            written => Some(sources.loc_of(written)).filter(|place| !place.is_none())?.start,
        };
        let span = |range: &Range<usize>| Span { start: origin + range.start as u32, end: origin + range.end as u32 };
        let changes = bump.alloc_slice_fill_iter(self.changes.iter().map(|(range, text)| (span(range), *text)));
        Some(bump.alloc(Fix::Replace(changes)))
    }

    /// Warns of the slip at `loc`, with its fix.
    #[cold]
    pub fn report(&self, bump: &'a Bump, sources: &Sources<'a>, report: &Report<'a>, loc: Loc) {
        let slip = self.slip.unwrap_or_else(|| Slip::Keyword(self.written, self.apply(bump).read));
        report.add_with_fix(loc, slip, self.fix(bump, sources));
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
