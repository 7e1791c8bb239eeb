//! Builds the tree of a document: reads each file into lines, the lines into blocks, and follows the imports.

mod files;
mod lines;

use super::keyword::{Keywords, Role, may_be_keyword};
use super::{
    Block, BlockId, BlockKind, Heading, Tree, Unit, UnitId, commonmark, four_space, outline, skip_blank_lines,
};
use crate::Options;
use crate::arena::{Arena, ArenaMap, ArenaVec, new_map};
use crate::diagnostic::{Quoted, Report, report};
use crate::dialect::ListRule;
use crate::scan::Line;
use crate::source::{FileId, Loader, Loc, Sources};

pub(crate) use files::EntryFile;

/// Blocks are added this many at a time between two looks at the memory limit.
const BLOCK_BATCH: usize = 256;

struct TreeBuilder<'a, 'r> {
    tree: Tree<'a>,
    report: &'r mut Report<'a>,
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

pub(crate) fn read<'a>(
    arena: &'a Arena,
    entry: EntryFile<'a, '_>,
    options: &Options,
    report: &mut Report<'a>,
) -> Tree<'a> {
    let (bump, rules) = (arena.bump(), options.dialect.rules());
    let tree = Tree {
        bump,
        rules,
        sources: Sources::new(arena),
        lines: ArenaVec::new_in(bump),
        blocks: ArenaVec::new_in(bump),
        headings: &[],
        units: ArenaVec::new_in(bump),
        imports_first: ArenaVec::new_in(bump),
        memory_ceiling: report.memory_ceiling(),
        uncopied: Default::default(),
    };
    let mut reader = TreeBuilder {
        tree,
        report,
        options,
        keywords: Keywords { rules, tolerant: options.tolerant },
        loader: entry.loader,
        known_paths: new_map(bump),
        units_by_file: new_map(bump),
        open_files: ArenaVec::new_in(bump),
        size: 0,
    };
    if reader.open_entry(entry) {
        reader.read_unit(0);
    } else {
        reader.tree.units.push(Unit { file: 0, blocks: (0, 0), headings: &[], imports: &[] });
    }
    reader.tree.sources.finish();
    reader.make_room_for_headings();
    outline::assign_roles(&mut reader.tree, reader.keywords);
    reader.tree
}

impl TreeBuilder<'_, '_> {
    /// If there are too many for the memory limit, no block is read.
    fn make_room_for_headings(&mut self) {
        let count = self.tree.heading_count();
        if count > BLOCK_BATCH && !self.report.has_room(count * size_of::<Heading<'_>>(), Loc::NONE) {
            self.tree.units.iter_mut().for_each(|unit| (unit.blocks, unit.headings, unit.imports) = ((0, 0), &[], &[]));
        }
    }

    fn read_unit(&mut self, file: FileId) -> UnitId {
        let (first_line, first_block) = (self.tree.lines.len(), self.tree.blocks.len() as BlockId);
        self.open_files.push(file);
        self.read_lines(file, 0);
        let mut writer = BlockWriter {
            sources: &self.tree.sources,
            lines: &self.tree.lines,
            blocks: &mut self.tree.blocks,
            headings: ArenaVec::new_in(self.tree.bump),
            keywords: self.keywords,
            report: self.report,
            max_nesting: self.options.limits.nesting,
        };
        match self.keywords.rules.lists {
            ListRule::FourSpace => four_space::read(&mut writer, first_line),
            ListRule::CommonMark => commonmark::read(&mut writer, first_line),
        }
        let (unit, headings) = (self.tree.units.len() as UnitId, writer.headings.into_bump_slice());
        self.tree.units.push(Unit {
            file,
            blocks: (first_block, self.tree.blocks.len() as BlockId),
            headings,
            imports: &[],
        });
        self.follow_imports(unit);
        self.open_files.pop();
        self.tree.imports_first.push(unit);
        unit
    }

    fn follow_imports(&mut self, unit: UnitId) {
        let tree = &self.tree;
        let may_import = |block: &&Block| {
            let mut text = tree.content(tree.line(block.first_line)).bytes();
            matches!(text.find(|byte| !matches!(byte, b'#' | b' ' | b'\t')), Some(b'I' | b'i'))
        };
        let mut wanted = ArenaVec::new_in(tree.bump);
        for block in tree.units[unit as usize].headings.iter().map(|id| &tree.blocks[*id as usize]).filter(may_import) {
            if let Some(path) = self.keywords.import_path(tree.heading_text(block)) {
                wanted.push((tree.id_of(block), path, tree.loc(block)));
            }
        }
        let mut imports = ArenaVec::new_in(tree.bump);
        for (heading, path, loc) in wanted {
            let was_muted = self.report.muted;
            self.report.muted |= self.options.tolerant;
            let file = if path.ends_with(".apib") {
                self.open(path, loc)
            } else {
                report!(self.report, ImportFailed, loc, "cannot import {}: its name must end in .apib", Quoted(path));
                None
            };
            let known = file.and_then(|file| self.units_by_file.get(&file).copied());
            let file = file.filter(|file| known.is_some() || self.count(self.file_size(*file), loc));
            self.report.muted = was_muted;
            if let Some(file) = file {
                let imported = known.unwrap_or_else(|| self.read_unit(file));
                self.units_by_file.insert(file, imported);
                imports.push((heading, imported));
            }
        }
        self.tree.units[unit as usize].imports = imports.into_bump_slice();
    }
}

/// What the two list rules share: they find where blocks end, and this adds them to the tree.
pub(super) struct BlockWriter<'a, 'w> {
    pub sources: &'w Sources<'a>,
    pub lines: &'w [Line],
    pub keywords: Keywords,
    blocks: &'w mut ArenaVec<'a, Block>,
    /// The top-level headings so far.
    headings: ArenaVec<'a, BlockId>,
    report: &'w mut Report<'a>,
    max_nesting: usize,
}

impl<'a> BlockWriter<'a, '_> {
    #[inline]
    pub fn content(&self, line: &Line) -> &'a str {
        self.sources.slice(line.text, line.end)
    }

    fn line_loc(&self, at: usize) -> Loc {
        Loc { start: self.lines[at].text, end: self.lines[at].next(), margin: 0 }
    }

    /// Makes room for a block that starts at line `at`, unless that would pass the memory limit.
    #[inline]
    pub fn has_room(&mut self, at: usize) -> bool {
        self.blocks.len() < self.blocks.capacity() || self.grow(at)
    }

    #[cold]
    fn grow(&mut self, at: usize) -> bool {
        let lines_left = self.lines.len() - at;
        // Few blueprints have a block for every other line, and none has more than one for each.
        let more = (lines_left / 2).clamp(BLOCK_BATCH, 1 << 20).min(lines_left).max(self.blocks.len() / 2);
        let has_room = self.report.has_room((self.blocks.len() + more) * size_of::<Block>(), self.line_loc(at));
        if has_room {
            self.blocks.reserve_exact(more);
        }
        has_room
    }

    /// Whether the item at line `at`, which is `depth` levels deep, may have content.
    pub fn may_nest(&mut self, depth: usize, at: usize) -> bool {
        let limit = self.max_nesting;
        if depth >= limit {
            let loc = self.line_loc(at);
            report!(
                self.report,
                LimitExceeded,
                loc,
                "lists reach the nesting limit of {limit}; what is in this item is not read"
            );
        }
        depth < limit
    }

    /// Adds a block that holds no others, and returns the line after it and its blank lines.
    #[inline(always)]
    pub fn push_leaf(&mut self, block: Block, end: usize) -> usize {
        let after = skip_blank_lines(self.lines, block.end_line as usize, end);
        if block.is_heading() && block.margin == 0 {
            self.headings.push(self.blocks.len() as BlockId);
        }
        self.blocks.push(Block { end_line: after as u32, next: self.blocks.len() as BlockId + 1, ..block });
        after
    }

    /// Makes a heading with no text, at line `at`, the tail of the prose just above it. Returns the line after it.
    pub fn extend_last_leaf(&mut self, at: usize, margin: usize, end: usize) -> Option<usize> {
        let is_just_above = |last: &&mut Block| last.end_line as usize == at && usize::from(last.margin) == margin;
        let last =
            self.blocks.last_mut().filter(is_just_above).filter(|last| last.is_paragraph() || last.is_heading())?;
        last.end_line = skip_blank_lines(self.lines, at + 1, end) as u32;
        Some(last.end_line as usize)
    }

    /// Code that is indented four columns beyond `margin`.
    pub fn indented_code(&self, at: usize, end: usize, margin: usize) -> Block {
        let inner_margin = margin as u16 + 4;
        let lines = &self.lines[at..end];
        let lines = &lines[..lines.iter().take_while(|line| line.depth() >= u32::from(inner_margin)).count()];
        let length = lines.iter().rposition(|line| !line.is_blank()).map_or(1, |last| last + 1);
        Block { inner_margin, ..Block::new(BlockKind::IndentedCode, margin, at, at + length) }
    }

    /// The offset of the text after a list marker.
    #[inline]
    pub fn signature_start(&self, line: &Line) -> u32 {
        line.end - after_marker(self.sources.bytes(line.text, line.end)).len() as u32
    }

    #[inline(always)]
    pub fn open_item(&mut self, at: usize, signature_end: usize, margin: usize, inner_margin: usize) -> (usize, Role) {
        let line = &self.lines[at];
        let signature = after_marker(self.sources.bytes(line.text, line.end));
        let detail = line.end - signature.len() as u32;
        let role = match may_be_keyword(signature) || margin == 0 {
            true => self.keywords.item(
                self.sources.slice(detail, line.end).trim_ascii_end(),
                margin == 0,
                signature_end == at + 1,
            ),
            false => Role::None,
        };
        let block = Block::new(BlockKind::Item, margin, at, signature_end);
        self.blocks.push(Block { role, inner_margin: inner_margin as u16, detail, ..block });
        (self.blocks.len() - 1, role)
    }

    /// Ends an item at `content_end`, and returns the line after its blank lines.
    #[inline]
    pub fn close_item(&mut self, id: usize, content_end: usize, end: usize) -> usize {
        let after = skip_blank_lines(self.lines, content_end, end);
        (self.blocks[id].end_line, self.blocks[id].next) = (after as u32, self.blocks.len() as BlockId);
        after
    }
}

#[inline(always)]
fn after_marker(content: &[u8]) -> &[u8] {
    let length = match content {
        [b'+' | b'-' | b'*', b' ', b'!'..=0xFF, ..] => 2,
        bytes => {
            let marker = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count() + 1;
            marker + bytes.iter().skip(marker).take_while(|byte| matches!(byte, b' ' | b'\t')).count()
        }
    };
    content.get(length..).unwrap_or_default()
}
