//! Builds the tree of a document: reads each file into lines, the lines into blocks, and follows the imports.

mod files;
mod front_matter;
mod lines;

use bumpalo::Bump;

use super::blocks::BlockWriter;
use super::keyword::Keywords;
use super::{Block, BlockId, Tree, Unit, UnitId, commonmark, four_space, outline};
use crate::Options;
use crate::arena::{Arena, ArenaMap, ArenaVec, new_map};
use crate::diagnostic::{Problem, Report};
use crate::dialect::ListRule;
use crate::memory::Memory;
use crate::scan::Line;
use crate::source::{FileId, Loader, Loc, Sources};

pub(crate) use files::EntryFile;

struct TreeBuilder<'a, 'r> {
    bump: &'a Bump,
    sources: Sources<'a>,
    lines: ArenaVec<'a, Line>,
    blocks: ArenaVec<'a, Block>,
    units: ArenaVec<'a, Unit<'a>>,
    imports_first: ArenaVec<'a, UnitId>,
    /// The bytes that have been made lines.
    scanned: usize,
    unread: Option<Loc>,
    report: &'r Report<'a>,
    options: &'r Options,
    keywords: Keywords,
    loader: Option<&'r dyn Loader>,
    /// Each path that was asked for, and the file or why it cannot be had.
    known_paths: ArenaMap<'a, &'a str, Result<FileId, &'a str>>,
    units_by_file: ArenaMap<'a, FileId, UnitId>,
    /// The files being read, outermost first.
    open_files: ArenaVec<'a, FileId>,
    /// Bytes of input so far. A file counts each time that it is included.
    size: usize,
}

pub(crate) fn read<'a>(arena: &'a Arena, entry: EntryFile<'a, '_>, options: &Options, report: &Report<'a>) -> Tree<'a> {
    let mut reader = TreeBuilder::new(arena, entry.loader, options, report);
    if reader.open_entry(entry) {
        reader.read_unit(0);
    } else {
        reader.units.push(Unit { file: 0, blocks: (0, 0), headings: &[], imports: &[] });
    }
    reader.finish()
}

impl<'a, 'r> TreeBuilder<'a, 'r> {
    fn new(arena: &'a Arena, loader: Option<&'r dyn Loader>, options: &'r Options, report: &'r Report<'a>) -> Self {
        let (bump, rules) = (arena.bump(), options.dialect.rules());
        Self {
            bump,
            sources: Sources::new(arena),
            lines: ArenaVec::new_in(bump),
            blocks: ArenaVec::new_in(bump),
            units: ArenaVec::new_in(bump),
            imports_first: ArenaVec::new_in(bump),
            scanned: 0,
            unread: None,
            report,
            options,
            keywords: Keywords { rules, tolerant: options.tolerant },
            loader,
            known_paths: new_map(bump),
            units_by_file: new_map(bump),
            open_files: ArenaVec::new_in(bump),
            size: 0,
        }
    }

    fn finish(mut self) -> Tree<'a> {
        self.sources.finish();
        let empty = Tree::of_lines(
            self.bump,
            self.bump.alloc(self.sources),
            self.lines.into_bump_slice(),
            self.keywords,
            self.report.memory,
        );
        let mut tree = Tree {
            units: self.units.into_bump_slice(),
            imports_first: self.imports_first.into_bump_slice(),
            size: self.scanned,
            unread: self.unread,
            ..empty
        };
        outline::assign_roles(&mut tree, &mut self.blocks, self.report);
        Tree { blocks: self.blocks.into_bump_slice(), ..tree }
    }

    /// A line without its indentation and line end.
    fn content(&self, line: &Line) -> &'a str {
        self.sources.slice(line.text, line.end)
    }

    fn read_unit(&mut self, file: FileId) -> UnitId {
        let first_line = self.lines.len();
        self.open_files.push(file);
        self.read_lines(file, 0);
        if file == 0 && self.keywords.rules.reads_slips {
            self.open_front_matter();
        }
        let unit = self.read_blocks(file, first_line);
        self.follow_imports(unit);
        self.open_files.pop();
        self.imports_first.push(unit);
        unit
    }

    /// Makes a unit of the lines from `first_line` on.
    fn read_blocks(&mut self, file: FileId, first_line: usize) -> UnitId {
        let first_block = self.blocks.len() as BlockId;
        let mut writer = BlockWriter::new(
            &self.sources,
            &mut self.lines,
            &mut self.blocks,
            self.keywords,
            self.report,
            self.options.limits.nesting,
        );
        match self.keywords.rules.lists {
            ListRule::FourSpace => four_space::read(&mut writer, first_line),
            ListRule::CommonMark => commonmark::read(&mut writer, first_line),
        }
        let headings = writer.into_headings();
        let unit = self.units.len() as UnitId;
        self.units.push(Unit { file, blocks: (first_block, self.blocks.len() as BlockId), headings, imports: &[] });
        unit
    }

    /// The file that an Import names. Its size counts once, however often it is imported.
    fn open_import(&mut self, path: &str, loc: Loc) -> Option<FileId> {
        if !path.ends_with(".apib") {
            self.report.add(loc, Problem::ImportExtension(path));
            return None;
        }
        let file = self.open(path, loc)?;
        let fits = self.units_by_file.contains_key(&file) || self.count(self.file_size(file), loc);
        fits.then_some(file)
    }

    fn follow_imports(&mut self, unit: UnitId) {
        let tree = Tree::of_lines(self.bump, &self.sources, &self.lines, self.keywords, self.report.memory);
        let may_import = |block: &Block| {
            let mut text = tree.content(tree.line(block.first_line)).bytes();
            matches!(text.find(|byte| !matches!(byte, b'#' | b' ' | b'\t')), Some(b'I' | b'i'))
        };
        let mut wanted = ArenaVec::new_in(self.bump);
        for &id in self.units[unit as usize].headings {
            let block = &self.blocks[id as usize];
            if may_import(block)
                && let Some(path) = self.keywords.import_path(tree.heading_text(block))
            {
                wanted.push((id, &*self.bump.alloc_str(path), tree.loc(block)));
            }
        }
        let mut imports = ArenaVec::new_in(self.bump);
        for (heading, path, loc) in wanted {
            let report = self.report;
            if let Some(file) = report.muted_if(self.options.tolerant, || self.open_import(path, loc)) {
                let known = self.units_by_file.get(&file).copied();
                let imported = known.unwrap_or_else(|| self.read_unit(file));
                self.units_by_file.insert(file, imported);
                imports.push((heading, imported));
            } else {
                self.unread.get_or_insert(loc);
            }
        }
        self.units[unit as usize].imports = imports.into_bump_slice();
    }
}

impl<'a> Tree<'a> {
    /// One with no blocks yet.
    fn of_lines(
        bump: &'a Bump,
        sources: &'a Sources<'a>,
        lines: &'a [Line],
        keywords: Keywords,
        memory: &'a Memory<'a>,
    ) -> Self {
        Self {
            bump,
            rules: keywords.rules,
            is_tolerant: keywords.tolerant,
            sources,
            lines,
            blocks: &[],
            headings: &[],
            corrected_headings: &[],
            units: &[],
            size: 0,
            unread: None,
            imports_first: &[],
            memory,
        }
    }
}
