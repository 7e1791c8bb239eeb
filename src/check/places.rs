//! From a value in a body or a schema to its place in a file.

use std::ops::Range;

use crate::json::{self, Bracket, Escapes, Token, Visitor};
use crate::source::{FileRange, Loc, Sources};

/// The keys and indexes that lead to a value.
pub(super) type Path = Vec<String>;

/// Where a value stands in its text. A container stands at its opening bracket.
#[derive(Default)]
pub(super) struct Outline {
    /// In an array, the index.
    key: String,
    range: Range<usize>,
    children: Vec<Outline>,
}

impl Outline {
    /// `text` is JSON that nests at most `max_depth` deep.
    pub fn of(text: &str, max_depth: usize) -> Self {
        let mut builder = Builder { text, key: None, open: vec![Self::default()] };
        let _ = json::walk(text, max_depth, &mut builder);
        builder.open.pop().and_then(|mut top| top.children.pop()).unwrap_or_default()
    }

    /// The value at `path`, or the last one on the way to it. Of the fields that have one key, the last counts.
    pub fn find(&self, path: &[String]) -> Range<usize> {
        let mut value = self;
        for key in path {
            let Some(child) = value.children.iter().rfind(|child| child.key == *key) else { break };
            value = child;
        }
        value.range.clone()
    }
}

struct Builder<'t> {
    text: &'t str,
    /// The key of the value that comes next.
    key: Option<String>,
    /// The open containers, innermost last, in one that stands for the text.
    open: Vec<Outline>,
}

impl Builder<'_> {
    fn value(&mut self, range: Range<usize>) -> Outline {
        let index = self.open.last().map_or(0, |parent| parent.children.len());
        Outline { key: self.key.take().unwrap_or_else(|| index.to_string()), range, children: Vec::new() }
    }

    fn add(&mut self, value: Outline) {
        if let Some(parent) = self.open.last_mut() {
            parent.children.push(value);
        }
    }
}

impl Visitor for Builder<'_> {
    fn open(&mut self, _: Bracket, at: usize) {
        let container = self.value(at..at + 1);
        self.open.push(container);
    }

    fn close(&mut self, _: Bracket, _: usize) {
        let container = self.open.pop().unwrap_or_default();
        self.add(container);
    }

    fn key(&mut self, _: Escapes, range: Range<usize>) {
        let key = self.key.insert(String::new());
        // The walk has checked the escapes.
        let _ = json::unescape(self.text, range, |piece| key.push_str(piece));
    }

    fn scalar(&mut self, _: Token, range: Range<usize>) {
        let value = self.value(range);
        self.add(value);
    }
}

/// Where `range`, a part of one line of an asset's `text`, was written. The asset stands at `loc`.
///
/// An asset has lost indentation, fences and blank lines, and may come from several files. But it has its lines in their
/// order, so the nth line with some content is the nth such line under `loc`. One that was put together from several
/// pieces is not found, and gets the place of the asset.
pub(super) fn in_file(sources: &Sources<'_>, loc: Loc, text: &str, range: Range<usize>) -> FileRange {
    let line_start = text[..range.start].rfind('\n').map_or(0, |line_end| line_end + 1);
    let line = text[line_start..].split('\n').next().unwrap_or_default();
    let wanted = content(line);
    let in_content = |offset: usize| offset.saturating_sub(line_start + margin(line)).min(wanted.len());
    let mut earlier = text[..line_start].lines().filter(|line| content(line) == wanted).count();
    for FileRange { file, start, end } in sources.ranges(loc.span()) {
        let mut at = start as usize;
        for written in sources.files[file as usize].text[at..end as usize].split_inclusive(['\n', '\r']) {
            if content(written) == wanted {
                if earlier == 0 {
                    let place = |offset| (at + margin(written) + in_content(offset)) as u32;
                    return FileRange { file, start: place(range.start), end: place(range.end) };
                }
                earlier -= 1;
            }
            at += written.len();
        }
    }
    sources.first_range(loc)
}

fn margin(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t', '\u{feff}']).len()
}

fn content(line: &str) -> &str {
    line[margin(line)..].trim_ascii_end()
}
