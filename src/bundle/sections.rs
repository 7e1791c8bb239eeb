//! Writes the sections of each blueprint in the order of the API, with those of an imported file in place of its Import.

use std::collections::HashSet;
use std::ops::Range;

use super::Member;
use super::error::{BundleError, Cause};
use super::header::Introduction;
use super::lines::{Lines, written_indent};
use crate::model::Section;
use crate::source::Loc;
use crate::syntax::{Block, BlockKind, ENTRY, Role, Tree, UnitId, fence_marks};

/// What becomes of a fence that only the end of its file, or a section in it, ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fences {
    AsWritten,
    Closed,
}

/// The sections that are open at the end of the text, and that would take in a resource.
#[derive(Clone, Copy, Default)]
struct Open {
    group: bool,
    resource: bool,
}

struct Writer<'w, 'a> {
    lines: &'w mut Lines,
    open: &'w mut Open,
    fences: Fences,
    index: usize,
    member: &'w Member<'w, 'a>,
    tree: &'a Tree<'a>,
    /// The headings of the resources that are in no group.
    ungrouped: HashSet<Loc>,
    is_written: Vec<bool>,
    /// It waits for the first group or resource, since a list of definitions would end its group.
    introduction: Option<&'w Introduction>,
    /// Whether the next section does not follow the text that it followed in its file.
    is_after_gap: bool,
}

pub(super) fn write(members: &[Member<'_, '_>], fences: Fences) -> Result<Lines, BundleError> {
    let (mut lines, mut open) = (Lines::default(), Open::default());
    for (index, member) in members.iter().enumerate() {
        let (tree, sections) = (member.document.tree, member.document.api.sections);
        let heading = |section: &Section<'_>| match section {
            Section::Resource(resource) => Some(resource.frame.heading_loc),
            _ => None,
        };
        let mut writer = Writer {
            lines: &mut lines,
            open: &mut open,
            fences,
            index,
            member,
            tree,
            ungrouped: sections.iter().filter_map(heading).collect(),
            is_written: vec![false; tree.units.len()],
            introduction: member.introduction.as_ref(),
            is_after_gap: index > 0,
        };
        if index == 0 {
            writer.header()?;
        }
        writer.unit(ENTRY)?;
        writer.introduce(false)?;
    }
    Ok(lines)
}

fn opens_section(block: &Block) -> bool {
    block.role.is_top_level() || block.role.opens_resource()
}

impl Writer<'_, '_> {
    /// The lines above the first section.
    fn header_lines(&self) -> Range<u32> {
        let mut blocks = self.tree.top_level(ENTRY);
        let last = blocks.take_run(|block| !opens_section(block)).last();
        0..blocks.peek().map_or(last.map_or(0, |last| last.end_line), |section| section.first_line)
    }

    fn header(&mut self) -> Result<(), BundleError> {
        self.header_lines().try_for_each(|at| self.line(at, 0))
    }

    /// Writes the header as a group, if it says anything new or has resources to hold.
    fn introduce(&mut self, has_resources: bool) -> Result<(), BundleError> {
        let Some(introduction) = self.introduction.take().filter(|own| has_resources || !own.is_known) else {
            return Ok(());
        };
        self.lines.end_paragraph();
        self.lines.push(0, &format!("# Group {}", introduction.group));
        // Its own resources are meant to fall into this group.
        *self.open = Open::default();
        self.is_after_gap = true;
        for line in &introduction.metadata {
            self.lines.end_paragraph();
            self.lines.push(0, line);
        }
        self.lines.end_paragraph();
        let api = &self.member.document.api;
        let mut taken: Vec<_> = api.metadata.iter().map(|pair| pair.loc).chain([api.frame.heading_loc]).collect();
        taken.sort_by_key(|loc| loc.end);
        let is_taken =
            |at: u32| taken.get(taken.partition_point(|loc| loc.end <= at)).is_some_and(|loc| loc.start <= at);
        for at in self.header_lines().filter(|_| !introduction.is_known) {
            let line = self.tree.line(at);
            if line.is_blank() {
                self.lines.end_paragraph();
            } else if !is_taken(line.text) {
                self.line(at, 0)?;
            }
        }
        Ok(())
    }

    /// Text above the first section of a file, or between an Import and the next section, is no part of the API. It is
    /// left out, as it would become part of the section above it.
    fn unit(&mut self, unit: UnitId) -> Result<(), BundleError> {
        if std::mem::replace(&mut self.is_written[unit as usize], true) {
            return Ok(());
        }
        let tree = self.tree;
        let imports = tree.units[unit as usize].imports;
        let (mut blocks, mut is_in_section) = (tree.top_level(unit), false);
        while let Some(block) = blocks.next() {
            if block.role == Role::Import {
                self.is_after_gap = true;
                if let Ok(found) = imports.binary_search_by_key(&tree.id_of(block), |(heading, _)| *heading) {
                    self.unit(imports[found].1)?;
                }
                (is_in_section, self.is_after_gap) = (false, true);
                continue;
            }
            is_in_section |= opens_section(block);
            if self.member.repeats.contains(tree.line(block.first_line).text) {
                self.is_after_gap = true;
            } else if is_in_section {
                self.block(block, blocks.peek().map_or(block.end_line, |next| next.first_line))?;
            }
        }
        Ok(())
    }

    /// Writes a top-level block, which ends above the line `end`.
    fn block(&mut self, block: &Block, end: u32) -> Result<(), BundleError> {
        if opens_section(block) {
            self.open_section(block)?;
        }
        let tree = self.tree;
        let mut outdent = 0;
        if std::mem::take(&mut self.is_after_gap) {
            self.lines.end_paragraph();
            // An indented heading would be part of a list above it.
            outdent = if block.is_heading() { usize::MAX } else { 0 };
        }
        let last = &tree.blocks[block.next as usize - 1];
        let is_unclosed = last.kind == BlockKind::FencedCode && (last.is_slip || last.text_end_line == last.end_line);
        for at in block.first_line..end {
            self.line(at, std::mem::take(&mut outdent))?;
            if is_unclosed && self.fences == Fences::Closed && at + 1 == last.text_end_line {
                let opening = tree.line(last.first_line);
                self.lines.push(written_indent(tree, opening), fence_marks(tree.content(opening)));
            }
        }
        Ok(())
    }

    fn open_section(&mut self, heading: &Block) -> Result<(), BundleError> {
        let role = heading.role;
        let is_ungrouped = self.ungrouped.contains(&self.tree.loc(heading));
        if role == Role::Group || role.opens_resource() {
            self.introduce(is_ungrouped)?;
        }
        let may_be_action =
            role == Role::NamedEndpoint || (role == Role::Endpoint && !self.tree.rules.endpoints_are_resources);
        if is_ungrouped && (self.open.group || (self.open.resource && may_be_action)) {
            // An Import ends a group or a resource. In one file only another top-level section does.
            self.lines.end_paragraph();
            self.lines.push(0, "# Data Structures");
            (*self.open, self.is_after_gap) = (Open::default(), true);
        }
        match role {
            Role::Resource => self.open.resource = true,
            _ if role.opens_resource() => self.open.resource &= may_be_action,
            _ => *self.open = Open { group: role == Role::Group, resource: false },
        }
        Ok(())
    }

    fn line(&mut self, at: u32, outdent: usize) -> Result<(), BundleError> {
        let (document, line) = (self.member.document, self.tree.line(at));
        self.lines.copy(self.index, self.tree, line, outdent);
        if self.lines.text.len() > document.options.limits.input_size {
            let loc = Loc { start: line.start, end: line.next(), margin: 0 };
            return Err(BundleError::at(document, loc, Cause::OverSize));
        }
        Ok(())
    }
}
