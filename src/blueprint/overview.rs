//! The top of a blueprint: metadata, name and description, and then its sections.

use super::declarations::{ends_definitions, is_definition};
use super::{Api, Category, CategoryKind, Frame, Pair, Parser, Section, Structure};
use crate::arena::{ArenaVec, pop_slice};
use crate::diagnostic::Problem;
use crate::dialect::ListRule;
use crate::mson::{Origin, Prose};
use crate::source::Loc;
use crate::syntax::{Block, Cursor, Heading, Role};

impl<'a, 't> Parser<'a, 't> {
    pub(super) fn api(&mut self) -> Api<'a> {
        let (tree, strict) = (self.tree, self.rules.strict_signatures);
        (self.unit, self.is_read[0]) = (0, true);
        let mut blocks = tree.top_level(0);
        let first = blocks.peek().map_or(Loc::NONE, |first| tree.loc(first));
        let metadata = self.metadata(&mut blocks);

        let opens_section =
            |block: &Block| if strict { block.is_heading() && !is_definition(block) } else { ends_definitions(block) };
        let mut frame = Frame::default();
        if let Some(title) = blocks.next_if(|block| block.is_heading() && !opens_section(block)) {
            let text = tree.heading(title).text;
            (frame.heading, frame.heading_loc) =
                (self.bump.alloc(Heading { text, name: text, ..Heading::default() }), tree.loc(title));
        }
        frame.description = self.overview_description(blocks.take_run(|block| !opens_section(block)));
        if frame.heading.name.is_empty() && self.options.require_name {
            self.report.add(first, Problem::NoRequiredName);
        } else if frame.heading.name.is_empty() && !frame.description.is_empty() && !strict {
            self.report.add(first, Problem::NoName);
        }

        self.top_level_sections(&mut blocks);
        frame.extent = if first.is_none() { first } else { Loc { end: tree.end_before(&blocks), ..first } };
        frame.unrecognized = self.take_unrecognized(0);
        self.finish();
        self.list_instances();
        Api {
            frame,
            metadata,
            has_attributes: self.has_attributes,
            sections: pop_slice(tree.bump, &mut self.sections, 0),
        }
    }

    fn overview_description(&self, mut blocks: Cursor<'t>) -> Prose<'a> {
        let tree = self.tree;
        let list = if self.rules.trims_descriptions { tree.take_list(&mut blocks) } else { blocks.take_run(|_| false) };
        // Crafter reads a list that opens the description as one block.
        let (opening, opening_loc) = match list.peek().zip(list.last()) {
            Some((first, last)) => {
                (tree.trimmed_lines(first.first_line..last.end_line), tree.loc(first).join(tree.loc(last)))
            }
            None => ("", Loc::NONE),
        };
        let (text, loc) = tree.description(opening, blocks);
        Prose { text, loc: opening_loc.join(loc) }
    }

    /// Paragraphs of `key: value` lines.
    fn metadata(&mut self, blocks: &mut Cursor<'t>) -> &'a [Pair<'a>] {
        let (tree, greedy) = (self.tree, self.rules.greedy_metadata);
        let mut pairs = ArenaVec::new_in(tree.bump);
        while let Some(block) = blocks.peek().filter(|block| block.is_paragraph()) {
            let (before, mut malformed) = (pairs.len(), None);
            for at in block.first_line..block.text_end_line {
                let line = tree.line(at);
                let loc = if greedy { Loc { start: line.text, end: line.next(), margin: 0 } } else { tree.loc(block) };
                let text = tree.unescape(tree.content(line));
                let pair = if at + 1 == block.text_end_line { text.trim_ascii_end() } else { text }.split_once(':');
                match pair
                    .map(|(name, value)| if greedy { (name, value) } else { (name.trim_ascii(), value.trim_ascii()) })
                {
                    Some((name, value)) if !name.is_empty() && !value.is_empty() => {
                        pairs.push(Pair { name, value, loc })
                    }
                    _ => malformed = malformed.or(Some(loc)),
                }
            }
            if pairs.len() == before && !greedy {
                break;
            }
            blocks.next();
            if let Some(loc) = malformed {
                self.report.add(loc, Problem::MalformedMetadata);
                continue;
            }
            for pair in pairs[before..].iter().filter(|_| !greedy) {
                let scope = tree.id_of(block);
                if self.is_repeat(Role::None, scope, (pair.name, ""))
                    && !self.is_repeat(Role::None, scope, (pair.name, "again"))
                {
                    self.report.add(pair.loc, Problem::RepeatedMetadata(pair.name));
                }
            }
        }
        pairs.into_bump_slice()
    }

    fn top_level_sections(&mut self, blocks: &mut Cursor<'t>) {
        while let Some(block) = self.next_inside(blocks, |_| false) {
            match block.role {
                Role::Group => self.group(block, blocks),
                Role::DataStructures => self.definitions(CategoryKind::DataStructures, block, blocks),
                Role::SchemaStructures => self.definitions(CategoryKind::SchemaStructures, block, blocks),
                Role::Prototypes => self.definitions(CategoryKind::Prototypes, block, blocks),
                Role::Import => self.import(block),
                role if role.opens_resource() => self.resource(block, blocks),
                _ if block.is_item() && self.rules.lists == ListRule::CommonMark => self.skip_list(block, blocks),
                _ => self.skip_unrecognized(block),
            }
        }
    }

    /// Outside every section, a whole list is one block that means nothing.
    fn skip_list(&mut self, first: &Block, blocks: &mut Cursor<'t>) {
        let tree = self.tree;
        let rest = blocks.take_run(|block| block.is_item() && tree.marker(block) == tree.marker(first));
        self.ignore_block(first);
        self.unrecognized.push(tree.loc(first).join(tree.loc(rest.last().unwrap_or(first))));
    }

    /// `# Import file.apib`: the file's sections stand here, unless an earlier Import has brought them in.
    fn import(&mut self, heading: &Block) {
        let (tree, importer) = (self.tree, self.unit);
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
            self.unit = unit;
            self.top_level_sections(&mut blocks);
            self.unit = importer;
            self.unrecognized.truncate(mark);
        }
    }

    /// Adds the instances of generic types as Data Structures, so that every type named in the result is defined in it.
    fn list_instances(&mut self) {
        let instances = self.types.all.iter().zip(0..).filter(|(named, _)| named.origin == Origin::Instance);
        let structures = instances.filter_map(|(named, id)| {
            let structure = Structure {
                name: named.name,
                name_loc: named.loc,
                id: Some(id),
                value: named.value?,
                extent: named.loc,
            };
            Some(Section::Structure(self.bump.alloc(structure)))
        });
        let sections = ArenaVec::from_iter_in(structures, self.bump).into_bump_slice();
        if !sections.is_empty() {
            let category =
                self.bump.alloc(Category { kind: CategoryKind::DataStructures, frame: Frame::default(), sections });
            self.sections.push(Section::Category(category));
        }
    }
}
