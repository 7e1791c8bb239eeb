//! The top of a blueprint: metadata, name and description, and then its sections.

use super::Parser;
use super::declarations::{ends_definitions, is_definition};
use super::parts::offset_of;
use crate::arena::{ArenaVec, pop_slice};
use crate::diagnostic::Problem;
use crate::model::{Api, Category, CategoryKind, Frame, Pair, Prose, Section, Structure};
use crate::mson::{NamedType, Origin, Types};
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::{Block, Cursor, ENTRY, Heading, Role, UnitId};

impl<'a> Parser<'a> {
    /// Reads what stands above the first section.
    pub(super) fn start(&mut self) -> Api<'a> {
        let tree = self.tree;
        self.mson.unit = ENTRY;
        let mut blocks = tree.top_level(ENTRY);
        let first = blocks.peek().map_or(Loc::NONE, |first| tree.loc(first));
        let mut metadata = ArenaVec::new_in(self.bump);
        self.skip_comments_above_metadata(&mut blocks);
        self.metadata(&mut blocks, &mut metadata);
        let mut frame = self.overview(&mut blocks, first, &mut metadata);
        self.check_has_content(if frame.heading_loc.is_none() { first } else { frame.heading_loc });
        self.position.open.push((ENTRY, blocks.at));
        self.position.is_read.extend((0..tree.units.len()).map(|unit| unit == ENTRY as usize));
        blocks.at = tree.units[ENTRY as usize].blocks.1;
        frame.extent = if first.is_none() { first } else { Loc { end: tree.end_before(&blocks), ..first } };
        Api { frame, metadata: metadata.into_bump_slice(), ..Api::default() }
    }

    /// Gives `api` the sections that have been read.
    pub(super) fn take_sections(&mut self, api: &mut Api<'a>) {
        api.frame.unrecognized = self.take_unrecognized(0);
        api.sections = pop_slice(self.bump, &mut self.sections, 0);
        api.has_attributes = self.has_attributes;
    }

    pub(super) fn finish(mut self, mut api: Api<'a>) -> (Api<'a>, Types<'a>) {
        self.mson.finish();
        self.list_instances();
        self.take_sections(&mut api);
        (api, self.mson.types)
    }

    /// The API's name and description. A missing name is reported at `start`.
    fn overview(&self, blocks: &mut Cursor<'a>, start: Loc, metadata: &mut ArenaVec<'a, Pair<'a>>) -> Frame<'a> {
        let ends_early = self.rules.any_section_ends_overview;
        let opens_section = |block: &Block| {
            if ends_early { block.is_heading() && !is_definition(block) } else { ends_definitions(block) }
        };
        let mut frame = Frame::default();
        let is_title = |block: &Block| block.is_heading() && !opens_section(block);
        let mut after_comments = *blocks;
        after_comments.take_run(|block| self.rules.reads_slips && self.tree.is_comment(block));
        if let Some(title) = after_comments.next_if(is_title) {
            *blocks = after_comments;
            let text = self.tree.heading(title).text;
            frame.heading = self.bump.alloc(Heading { text, name: text, ..Heading::default() });
            frame.heading_loc = self.tree.loc(title);
            self.record.heading(title);
            self.record.word(Kind::Name, title, text);
            self.metadata_under_title(title, blocks, metadata);
        }
        frame.description = self.overview_description(blocks.take_run(|block| !opens_section(block)));
        if frame.heading.name.is_empty() && self.options.require_name {
            self.report.add(start, Problem::NoRequiredName);
        } else if frame.heading.name.is_empty()
            && !frame.description.is_empty()
            && self.rules.warns_without_name
            && !(self.describes_nothing() && self.legacy_title().is_some())
        {
            self.report.add(start, Problem::NoName);
        }
        frame
    }

    fn overview_description(&self, mut blocks: Cursor<'a>) -> Prose<'a> {
        let tree = self.tree;
        self.record.description(blocks);
        self.check_prose(blocks);
        let mut opening = Prose::NONE;
        // Crafter reads a list that opens the description as one block.
        if self.rules.lists_are_blocks {
            let list = tree.take_list(&mut blocks);
            if let (Some(first), Some(last)) = (list.peek(), list.last()) {
                opening.text = tree.trimmed_lines(first.first_line..last.end_line);
                opening.loc = tree.loc(first).join(tree.loc(last));
            }
        }
        let (text, loc) = tree.description(opening.text, blocks);
        Prose { text, loc: opening.loc.join(loc) }
    }

    /// Reads on, through the files that are imported, until the part is full.
    pub(super) fn top_level_sections(&mut self) {
        let tree = self.tree;
        while self.bytes_left > 0
            && let Some((unit, at)) = self.position.open.pop()
        {
            let (mut blocks, mark) = (tree.top_level(unit), self.unrecognized.len());
            (self.mson.unit, blocks.at) = (unit, at);
            let Some(start) = offset_of(tree, &blocks) else { continue };
            self.stop_at = start.saturating_add(self.bytes_left);
            let imported = self.sections_up_to_import(&mut blocks);
            if unit != ENTRY {
                self.unrecognized.truncate(mark);
            }
            if self.is_full(&blocks) {
                self.bytes_left = 0;
            } else if self.stop_at != usize::MAX {
                self.bytes_left = self.stop_at.saturating_sub(tree.end_before(&blocks) as usize);
            }
            if self.report.is_out_of_memory() {
                return self.position.open.clear();
            }
            self.position.open.extend(blocks.peek().map(|_| (unit, blocks.at)));
            self.position.open.extend(imported.map(|unit| (unit, tree.top_level(unit).at)));
        }
    }

    /// Returns the unit whose sections come next, if an Import has ended these.
    fn sections_up_to_import(&mut self, blocks: &mut Cursor<'a>) -> Option<UnitId> {
        if let Some(heading) = self.position.group.take() {
            self.rest_of_group(&self.tree.blocks[heading as usize], blocks);
        }
        while !(self.is_full(blocks) && blocks.peek().is_some_and(ends_definitions)) {
            let block = self.next_inside(blocks, |_| false)?;
            match block.role {
                Role::Group => self.group(block, blocks),
                Role::DataStructures | Role::SchemaStructures | Role::Prototypes => self.definitions(block, blocks),
                Role::Import => {
                    self.record_section(Kind::Import, block, self.tree.heading(block), blocks, Subject::None);
                    if let Some(unit) = self.import(block) {
                        return Some(unit);
                    }
                }
                role if role.opens_resource() => self.resource(block, blocks),
                _ if block.is_item() && self.rules.lists_are_blocks => self.skip_list(block, blocks),
                _ => self.skip_unrecognized(block),
            }
        }
        None
    }

    /// Outside every section, a whole list is one block that means nothing.
    fn skip_list(&mut self, first: &Block, blocks: &mut Cursor<'a>) {
        let tree = self.tree;
        let rest = blocks.take_run(|block| block.is_item() && tree.marker(block) == tree.marker(first));
        self.ignore_block(first);
        for item in rest {
            self.record.lines(Kind::Error, item.first_line..item.end_line);
        }
        self.unrecognized.push(tree.loc(first).join(tree.loc(rest.last().unwrap_or(first))));
    }

    /// `# Import file.apib`: the file's sections stand here, unless an earlier Import has brought them in.
    fn import(&mut self, heading: &Block) -> Option<UnitId> {
        let tree = self.tree;
        let imports = tree.units[self.mson.unit as usize].imports;
        let unit = imports[imports.binary_search_by_key(&tree.id_of(heading), |(block, _)| *block).ok()?].1;
        let mut blocks = tree.top_level(unit);
        let starts_with_section =
            blocks.peek().is_some() && blocks.find(|block| block.role != Role::Import).is_none_or(ends_definitions);
        if self.rules.scoped_imports && !starts_with_section {
            let path = tree.heading(heading).name;
            self.report.add_unless_tolerant(tree.loc(heading), Problem::ImportWithoutSection(path));
            return None;
        }
        (!std::mem::replace(&mut self.position.is_read[unit as usize], true)).then_some(unit)
    }

    /// Adds the instances of generic types as Data Structures, so that every type named in the result is defined in it.
    fn list_instances(&mut self) {
        let mut sections = ArenaVec::new_in(self.bump);
        for (named, id) in self.mson.types.all.iter().zip(0..) {
            if let NamedType { origin: Origin::Instance, value: Some(value), name, loc, .. } = *named {
                let structure = Structure { name, name_loc: loc, id: Some(id), value, extent: loc };
                sections.push(Section::Structure(self.bump.alloc(structure)));
            }
        }
        let sections = sections.into_bump_slice();
        if !sections.is_empty() {
            let category =
                self.bump.alloc(Category { kind: CategoryKind::DataStructures, frame: Frame::default(), sections });
            self.sections.push(Section::Category(category));
        }
    }
}
