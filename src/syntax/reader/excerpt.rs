//! Reads only some ranges of a file, each as a unit of its own. The offsets stay those of the whole file.

use std::ops::Range;

use super::{EntryFile, TreeBuilder};
use crate::diagnostic::Report;
use crate::source::{Decoded, File, FileRange, Loc, decode, foreign_format};
use crate::syntax::{Tree, UnitId, directive};
use crate::{Arena, Dialect, Options, Position};

#[derive(Clone, Copy)]
pub(crate) struct Excerpt<'a, 'r> {
    pub text: &'a str,
    pub name: &'a str,
    /// Whole lines, in order.
    pub ranges: &'r [Range<usize>],
    /// The range whose sections are read. The others only lend their declarations.
    pub entry: usize,
    /// Finds a position in the text, so that each excerpt need not count from the top.
    pub position: Option<&'a dyn Fn(u32) -> Position>,
}

impl<'a> Excerpt<'a, '_> {
    /// An excerpt with no ranges yet, if the file is read just as it is written.
    pub fn of(arena: &'a Arena, entry: EntryFile<'a, '_>, options: &Options) -> Option<Self> {
        if options.dialect != Dialect::Standard || entry.bytes.len() > options.limits.input_size {
            return None;
        }
        let text = entry.text.or_else(|| Some(decode(arena.bump(), entry.bytes, options.encoding, |_| false)?.text))?;
        let is_plain = foreign_format(text).is_none() && directive::find_all(text, true, 1).is_some();
        is_plain.then_some(Self { text, name: entry.name, ranges: &[], entry: 0, position: None })
    }
}

pub(crate) fn read_excerpt<'a>(
    arena: &'a Arena,
    excerpt: Excerpt<'a, '_>,
    options: &Options,
    report: &Report<'a>,
) -> Tree<'a> {
    let Excerpt { text, name, ranges, entry, position } = excerpt;
    let mut reader = TreeBuilder::new(arena, None, options, report);
    let sources = &mut reader.tree.sources;
    sources.files.push(File::new("", name, Decoded::utf8(text), Loc::NONE, 0));
    sources.append(FileRange { file: 0, start: 0, end: text.len() as u32 }, None);
    sources.position_in_entry = position;
    for range in ranges {
        let first_line = reader.tree.lines.len();
        reader.scan_text(&text[range.clone()], range.start as u32, 0);
        if range.start == 0 {
            reader.open_front_matter();
        }
        let unit = reader.read_blocks(0, first_line);
        reader.tree.imports_first.push(unit);
    }
    reader.tree.entry = entry as UnitId;
    reader.finish()
}
