//! The top of a blueprint: metadata, name and description, and then its sections.

use super::Parser;
use super::declarations::{ends_definitions, is_definition};
use crate::arena::{ArenaVec, pop_slice};
use crate::diagnostic::Problem;
use crate::dialect::ListRule;
use crate::model::{Api, Category, CategoryKind, Frame, Pair, Prose, Section, Structure};
use crate::mson::{NamedType, Origin};
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::{Block, Cursor, Heading, Role};

impl<'a> Parser<'a> {
    pub(super) fn api(&mut self) -> Api<'a> {
        let tree = self.tree;
        self.mson.unit = tree.entry;
        self.is_read[tree.entry as usize] = true;
        let mut blocks = tree.top_level(tree.entry);
        let first = blocks.peek().map_or(Loc::NONE, |first| tree.loc(first));
        let mut metadata = ArenaVec::new_in(self.bump);
        self.skip_comments_above_metadata(&mut blocks);
        self.metadata(&mut blocks, &mut metadata);
        let mut frame = self.overview(&mut blocks, first, &mut metadata);
        self.top_level_sections(&mut blocks);
        frame.extent = if first.is_none() { first } else { Loc { end: tree.end_before(&blocks), ..first } };
        frame.unrecognized = self.take_unrecognized(0);
        self.mson.finish();
        self.list_instances();
        let sections = pop_slice(tree.bump, &mut self.sections, 0);
        Api { frame, metadata: metadata.into_bump_slice(), has_attributes: self.has_attributes, sections }
    }

    /// The API's name and description. A missing name is reported at `start`.
    fn overview(&self, blocks: &mut Cursor<'a>, start: Loc, metadata: &mut ArenaVec<'a, Pair<'a>>) -> Frame<'a> {
        let strict = self.rules.strict_signatures;
        let opens_section =
            |block: &Block| if strict { block.is_heading() && !is_definition(block) } else { ends_definitions(block) };
        let mut frame = Frame::default();
        if let Some(title) = blocks.next_if(|block| block.is_heading() && !opens_section(block)) {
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
        } else if frame.heading.name.is_empty() && !frame.description.is_empty() && !strict {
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
        if self.rules.trims_descriptions {
            let list = tree.take_list(&mut blocks);
            if let (Some(first), Some(last)) = (list.peek(), list.last()) {
                opening.text = tree.trimmed_lines(first.first_line..last.end_line);
                opening.loc = tree.loc(first).join(tree.loc(last));
            }
        }
        let (text, loc) = tree.description(opening.text, blocks);
        Prose { text, loc: opening.loc.join(loc) }
    }

    fn top_level_sections(&mut self, blocks: &mut Cursor<'a>) {
        while let Some(block) = self.next_inside(blocks, |_| false) {
            match block.role {
                Role::Group => self.group(block, blocks),
                Role::DataStructures | Role::SchemaStructures | Role::Prototypes => self.definitions(block, blocks),
                Role::Import => {
                    self.record_section(Kind::Import, block, self.tree.heading(block), blocks, Subject::None);
                    self.import(block);
                }
                role if role.opens_resource() => self.resource(block, blocks),
                _ if block.is_item() && self.rules.lists == ListRule::CommonMark => self.skip_list(block, blocks),
                _ => self.skip_unrecognized(block),
            }
        }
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
    fn import(&mut self, heading: &Block) {
        let (tree, importer) = (self.tree, self.mson.unit);
        let imports = tree.units[importer as usize].imports;
        let Ok(found) = imports.binary_search_by_key(&tree.id_of(heading), |(block, _)| *block) else { return };
        let (unit, loc) = (imports[found].1, tree.loc(heading));
        let mut blocks = tree.top_level(unit);
        let starts_with_section = blocks.peek().is_some()
            && blocks.clone().find(|block| block.role != Role::Import).is_none_or(ends_definitions);
        if self.rules.scoped_imports && !starts_with_section {
            let path = tree.heading(heading).name;
            return self.report.add_unless_tolerant(loc, Problem::ImportWithoutSection(path));
        }
        if !std::mem::replace(&mut self.is_read[unit as usize], true) {
            let mark = self.unrecognized.len();
            self.mson.unit = unit;
            self.top_level_sections(&mut blocks);
            self.mson.unit = importer;
            self.unrecognized.truncate(mark);
        }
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
