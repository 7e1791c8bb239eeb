//! What the parser recognised, and where. The tree, the index and the tokens are made from this record.
//!
//! The parser marks each thing when it has read it, in any order. Marks nest by their spans.

mod copies;
mod kind;
mod marking;

use std::cell::RefCell;
use std::cmp::Reverse;

use copies::Copies;
pub use kind::Kind;

use crate::diagnostic::Report;
use crate::model::{Action, Category, Message, Parameter, Payload, Property, Prototype, Resource, Structure, Value};
use crate::source::Span;
use crate::syntax::{BlockId, Tree};

/// What a mark stands for.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    None,
    /// The name of the type, prototype, model or URI variable that a word refers to.
    Symbol(&'a str),
    Category(&'a Category<'a>),
    Resource(&'a Resource<'a>),
    Action(&'a Action<'a>),
    Message(&'a Message<'a>),
    SchemaType(&'a Message<'a>),
    Prototype(&'a Prototype<'a>),
    Structure(&'a Structure<'a>),
    Payload(&'a Payload<'a>),
    Parameter(&'a Parameter<'a>),
    Property(&'a Property<'a>),
    Item(&'a Value<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct Mark<'a> {
    pub kind: Kind,
    pub span: Span,
    /// The block that the mark is all of, or that opens it.
    pub block: Option<BlockId>,
    pub subject: Subject<'a>,
    /// The index of the mark after this one and all that it holds.
    pub next: u32,
}

/// Takes the marks, if anyone listens. If not, each call is one branch that is never taken.
pub(crate) struct Recorder<'a> {
    is_listening: bool,
    tree: &'a Tree<'a>,
    report: &'a Report<'a>,
    marks: RefCell<Vec<Mark<'a>>>,
    copies: RefCell<Copies<'a>>,
}

impl<'a> Recorder<'a> {
    pub fn new(tree: &'a Tree<'a>, report: &'a Report<'a>, is_listening: bool) -> Self {
        let recorder = Self { is_listening, tree, report, marks: RefCell::default(), copies: RefCell::default() };
        for heading in tree.corrected_headings {
            recorder.corrected(*heading);
        }
        recorder
    }

    /// Text that is read twice is marked in the reading that reports its problems.
    #[inline]
    pub fn is_on(&self) -> bool {
        self.is_listening && !self.report.is_muted()
    }

    fn push(&self, kind: Kind, span: Span, block: Option<BlockId>, subject: Subject<'a>) {
        if span.start < span.end {
            self.marks.borrow_mut().push(Mark { kind, span, block, subject, next: 0 });
        }
    }

    /// Takes the marks out, in reading order, each before those that it holds.
    pub fn finish(&self) -> Vec<Mark<'a>> {
        self.copies.take();
        let mut marks = self.marks.take();
        marks.sort_unstable_by_key(|mark| (mark.span.start, Reverse(mark.span.end), mark.kind.level()));
        marks.dedup_by_key(|mark| (mark.kind, mark.span));
        let mut open: Vec<usize> = Vec::new();
        for index in 0..=marks.len() {
            let start = marks.get(index).map_or(u32::MAX, |mark| mark.span.start);
            while let Some(done) = open.pop_if(|outer| marks[*outer].span.end <= start) {
                marks[done].next = index as u32;
            }
            open.push(index);
        }
        marks
    }
}
