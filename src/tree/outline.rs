//! Marks what each stretch of the document is, over all its files. White space and punctuation stay unmarked.

use std::ops::Range;

use super::Kind;
use super::facts::{Facts, Reading, Subject};
use crate::Document;
use crate::blueprint::CategoryKind;
use crate::scan::LineKind;
use crate::source::Span;
use crate::syntax::{Block, BlockId, BlockKind, Cursor, Role, Tree, UnitId};

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub kind: Kind,
    pub is_leaf: bool,
    pub span: Span,
    /// The block that the mark is all of, or that opens it.
    pub block: Option<BlockId>,
    /// The mark after this one and all that it holds.
    pub next: u32,
}

/// What the blocks in a section can be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Sections,
    /// A request, a response or a model with no sections, whose content is its body.
    BarePayload,
    Asset,
    Headers,
    Parameters,
    Properties,
    Items,
}

pub(crate) struct Outline<'a> {
    pub document: &'a Document<'a>,
    pub tree: &'a Tree<'a>,
    pub facts: Facts<'a>,
    /// In reading order, each before those that it holds.
    pub marks: Vec<Mark>,
    /// The end of what has been marked.
    pub(super) end: u32,
}

impl<'a> Outline<'a> {
    /// The marks of the first `units` units, with the files that they include.
    pub fn new(document: &'a Document<'a>, units: usize) -> Self {
        let mut outline =
            Self { document, tree: document.tree, facts: Facts::gather(document), marks: Vec::new(), end: 0 };
        (0..units as UnitId).for_each(|unit| outline.unit(unit));
        outline
    }

    pub(super) fn open(&mut self, kind: Kind, start: u32, block: Option<&Block>) -> usize {
        let block = block.map(|block| self.tree.id_of(block));
        self.marks.push(Mark { kind, is_leaf: false, span: Span { start, end: start }, block, next: 0 });
        self.end = start;
        self.marks.len() - 1
    }

    fn open_block(&mut self, kind: Kind, block: &Block) -> usize {
        self.open(kind, self.tree.line(block.first_line).start, Some(block))
    }

    pub(super) fn close(&mut self, mark: usize) {
        (self.marks[mark].span.end, self.marks[mark].next) = (self.end, self.marks.len() as u32);
    }

    /// Counts `lines` as marked, but for the blank ones at their end.
    fn pass(&mut self, lines: Range<u32>) {
        let last = lines.rev().map(|at| self.tree.line(at)).find(|line| !line.is_blank());
        self.end = self.end.max(last.map_or(0, |line| line.next()));
    }

    fn lines(&mut self, kind: Kind, lines: Range<u32>) {
        let mark = self.open(kind, self.tree.line(lines.start).start, None);
        self.pass(lines);
        self.close(mark);
    }

    fn unit(&mut self, unit: UnitId) {
        let tree = self.tree;
        // Each open section's mark, its end, and what it holds.
        let mut open: Vec<(usize, u32, Context)> = Vec::new();
        let mut blocks = tree.top_level(unit);
        while let Some(block) = blocks.peek() {
            let start = tree.line(block.first_line).start;
            let is_done = |(mark, end, _): &mut (usize, u32, Context), marks: &[Mark]| {
                let is_type_section = matches!(marks[*mark].kind, Kind::MemberGroup | Kind::Sample | Kind::Default);
                *end <= start || (is_type_section && block.is_heading())
            };
            while let Some((mark, ..)) = open.pop_if(|section| is_done(section, &self.marks)) {
                self.close(mark);
            }
            let (end, context) = open.last().map_or((u32::MAX, Context::Sections), |(_, end, inner)| (*end, *inner));
            let Some((kind, end)) = self.section_of(block, context, end) else {
                self.next_blocks(&mut blocks, context);
                continue;
            };
            blocks.next();
            if kind == Kind::Resource && block.role != Role::Resource {
                open.push((self.open_block(kind, block), end, context));
                open.push((self.open_block(Kind::Action, block), end, context));
                self.heading(block, Kind::Action, context);
            } else if kind == Kind::Document {
                self.heading(block, kind, context);
            } else {
                let mark = self.open_block(kind, block);
                open.push((mark, end, self.heading(block, kind, context)));
            }
            self.pass(block.first_line..block.end_line);
        }
        open.into_iter().rev().for_each(|(mark, ..)| self.close(mark));
    }

    /// The section that a heading opens, and its end.
    fn section_of(&self, block: &Block, context: Context, outer_end: u32) -> Option<(Kind, u32)> {
        let id = self.tree.id_of(block);
        if !block.is_heading() || self.facts.reading(id) != Reading::Usual {
            return None;
        }
        let (kind, extent) = match self.facts.subject(id) {
            Some(Subject::Title) => return Some((Kind::Document, outer_end)),
            Some(Subject::Category(category)) => (category_kind(category.kind), category.frame.extent),
            Some(Subject::Resource(resource)) => (Kind::Resource, resource.frame.extent),
            Some(Subject::Action(action)) => (Kind::Action, action.frame.extent),
            Some(Subject::Message(message)) => (Kind::Message, message.frame.extent),
            Some(Subject::SchemaType(definition)) => (Kind::NamedType, definition.frame.extent),
            Some(Subject::Prototype(prototype)) => (Kind::Prototype, prototype.frame.extent),
            Some(Subject::Structure(structure)) => (Kind::NamedType, structure.extent),
            _ if block.role == Role::Import => (Kind::Import, self.tree.loc(block)),
            _ => return type_section_kind(block.role).filter(|_| context != Context::Sections).zip(Some(outer_end)),
        };
        Some((kind, extent.end))
    }

    /// Marks the next block, or the run of like blocks that starts there.
    fn next_blocks(&mut self, blocks: &mut Cursor<'a>, context: Context) {
        let Some(first) = blocks.peek() else { return };
        match self.kind_of(first, context) {
            Kind::Description => {
                let mark = self.open_block(Kind::Description, first);
                let is_prose = |outline: &Self, block: &Block| {
                    outline.kind_of(block, context) == Kind::Description
                        && outline.section_of(block, context, 0).is_none()
                };
                blocks.next();
                let rest = blocks.take_run(|block| is_prose(self, block));
                for block in std::iter::once(first).chain(rest) {
                    if block.is_code() { self.code(block) } else { self.pass(block.first_line..block.end_line) }
                }
                self.close(mark);
            }
            Kind::Code if context != Context::Asset => self.body_without_keyword(None, blocks, context),
            kind => {
                blocks.next();
                match kind {
                    Kind::Code => self.code(first),
                    Kind::Error => self.lines(kind, first.first_line..first.end_line),
                    Kind::Metadata | Kind::Header => self.pairs(kind, first.first_line..first.end_line),
                    Kind::ModelName => self.model_reference(first.first_line),
                    Kind::Value => self.values(first.first_line..first.end_line),
                    _ => self.item(first, kind, context, blocks),
                }
            }
        }
    }

    fn kind_of(&self, block: &Block, context: Context) -> Kind {
        let id = self.tree.id_of(block);
        match (self.facts.reading(id), context) {
            (Reading::Description, _) => Kind::Description,
            (Reading::Dangling, _) => Kind::Code,
            (Reading::Unrecognized, _) => Kind::Error,
            (_, Context::Asset) => Kind::Code,
            (_, Context::Headers) => Kind::Header,
            (_, Context::BarePayload) if block.is_paragraph() && self.is_reference(block.first_line, block) => {
                Kind::ModelName
            }
            (_, Context::BarePayload) => Kind::Code,
            _ if matches!(self.facts.subject(id), Some(Subject::Metadata)) => Kind::Metadata,
            (_, Context::Properties | Context::Items) if !block.is_item() && !block.is_heading() => Kind::Value,
            _ if !block.is_item() => Kind::Description,
            (_, Context::Sections) => section_kind(block.role),
            (_, Context::Parameters) => Kind::Parameter,
            _ if matches!(self.facts.subject(id), Some(Subject::Property(_) | Subject::Item(_))) => Kind::Member,
            _ => match block.role {
                Role::Include => Kind::Mixin,
                Role::OneOf => Kind::OneOf,
                role => type_section_kind(role).unwrap_or(Kind::Member),
            },
        }
    }

    /// Whether line `at` is the last of a paragraph, and is `[Name][]`.
    fn is_reference(&self, at: u32, paragraph: &Block) -> bool {
        at + 1 == paragraph.text_end_line && super::phrases::model_name(self.tree.content(self.tree.line(at))).is_some()
    }

    fn item(&mut self, item: &'a Block, kind: Kind, context: Context, following: &mut Cursor<'a>) {
        let mark = self.open_block(kind, item);
        let inner = self.signature(item, kind, context);
        self.pass(item.first_line..item.first_line + 1);
        let mut children = self.tree.children(item);
        let more = item.first_line + 1..item.text_end_line;
        match inner {
            _ if more.is_empty() => {}
            Context::Asset => self.lines(Kind::Code, more),
            Context::Headers => self.pairs(Kind::Header, more),
            Context::BarePayload if self.is_reference(more.start, item) => self.model_reference(more.start),
            Context::BarePayload => self.body_without_keyword(Some(more), &mut children, inner),
            _ if matches!(kind, Kind::Sample | Kind::Default) => self.values(more),
            _ => self.lines(Kind::Description, more),
        }
        while children.peek().is_some() {
            self.next_blocks(&mut children, inner);
        }
        self.pass(item.first_line..item.end_line);
        let is_dangling =
            |outline: &Self, block: &Block| outline.facts.reading(outline.tree.id_of(block)) == Reading::Dangling;
        if kind == Kind::Body {
            following.take_run(|block| is_dangling(self, block)).for_each(|block| self.code(block));
        } else if item.role.is_payload() && following.peek().is_some_and(|block| is_dangling(self, block)) {
            self.body_without_keyword(None, following, context);
        }
        self.close(mark);
    }

    /// A body that starts with the `lines` under a signature, or else with the next block.
    fn body_without_keyword(&mut self, lines: Option<Range<u32>>, blocks: &mut Cursor<'a>, context: Context) {
        let first_line = lines.as_ref().map(|lines| lines.start).or(blocks.peek().map(|block| block.first_line));
        let Some(first_line) = first_line else { return };
        let mark = self.open(Kind::Body, self.tree.line(first_line).start, None);
        lines.into_iter().for_each(|lines| self.lines(Kind::Code, lines));
        blocks.take_run(|block| self.kind_of(block, context) == Kind::Code).for_each(|block| self.code(block));
        self.close(mark);
    }

    fn code(&mut self, block: &Block) {
        let mark = self.open_block(Kind::Code, block);
        if block.kind == BlockKind::FencedCode {
            for at in [block.first_line, block.text_end_line].into_iter().filter(|at| *at < block.end_line) {
                if self.tree.line(at).kind == LineKind::Fence {
                    let line = self.phrase(at);
                    self.leaf(Kind::Fence, line, line.text);
                }
            }
        }
        self.pass(block.first_line..block.end_line);
        self.close(mark);
    }

    fn pairs(&mut self, kind: Kind, lines: Range<u32>) {
        for at in lines.clone() {
            let line = self.phrase(at);
            match self.tree.line(at).kind {
                LineKind::Blank => {}
                LineKind::Fence => self.leaf(Kind::Fence, line, line.text),
                _ => {
                    let mark = self.open(kind, self.tree.line(at).start, None);
                    self.pair(line);
                    self.pass(at..at + 1);
                    self.close(mark);
                }
            }
        }
        self.pass(lines);
    }

    /// The text of a Sample or a Default.
    fn values(&mut self, lines: Range<u32>) {
        for at in lines.clone() {
            let line = self.phrase(at);
            self.leaf(
                if self.tree.line(at).kind == LineKind::Fence { Kind::Fence } else { Kind::Value },
                line,
                line.text,
            );
        }
        self.pass(lines);
    }
}

fn category_kind(kind: CategoryKind) -> Kind {
    match kind {
        CategoryKind::Group => Kind::Group,
        CategoryKind::SubGroup => Kind::SubGroup,
        CategoryKind::DataStructures => Kind::DataStructures,
        CategoryKind::SchemaStructures => Kind::SchemaStructures,
        CategoryKind::Prototypes => Kind::Prototypes,
    }
}

fn section_kind(role: Role) -> Kind {
    match role {
        Role::Request => Kind::Request,
        Role::Response => Kind::Response,
        Role::Model => Kind::Model,
        Role::Headers => Kind::Headers,
        Role::Body => Kind::Body,
        Role::Schema => Kind::Schema,
        Role::Attributes => Kind::Attributes,
        Role::Parameters => Kind::Parameters,
        Role::Relation => Kind::Relation,
        _ => Kind::Description,
    }
}

fn type_section_kind(role: Role) -> Option<Kind> {
    match role {
        Role::Sample => Some(Kind::Sample),
        Role::Default => Some(Kind::Default),
        _ => (role.is_member_group() || role == Role::Values).then_some(Kind::MemberGroup),
    }
}
