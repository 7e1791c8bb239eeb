//! Lays the marks on one file and fills the gaps between them, so that children tile their parent.

use super::Kind;
use super::runs::Runs;
use crate::Document;
use crate::source::FileId;
use crate::syntax::BlockId;

const SPACE: [char; 2] = [' ', '\t'];

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
    /// The root is its own parent.
    pub parent: u32,
    /// The node after this one and all that it holds.
    pub next: u32,
    pub block: Option<BlockId>,
}

struct Builder<'a> {
    text: &'a str,
    /// The directives that have not been passed.
    cuts: &'a [(u32, u32, Option<&'a str>)],
    slots: Vec<Slot>,
    /// The innermost open node.
    parent: u32,
    /// The end of the last leaf.
    at: u32,
}

/// The nodes in reading order, each before those that it holds.
pub(super) fn slots<'a>(document: &'a Document<'a>, file: FileId) -> Vec<Slot> {
    let sources = document.tree.sources;
    let (marks, runs, file) = (document.record().0, Runs::new(sources, file), &sources.files[file as usize]);
    let mut builder = Builder { text: file.text, cuts: file.cuts, slots: Vec::new(), parent: 0, at: 0 };
    builder.open(Kind::Document, file.text.len() as u32, None);
    // For each open node but the root, the first mark outside it.
    let mut open: Vec<u32> = Vec::new();
    let mut index = 0;
    while let Some(mark) = marks.get(index as usize) {
        while open.pop_if(|next| *next <= index).is_some() {
            builder.close();
        }
        index += 1;
        if mark.kind.is_word() {
            for piece in runs.pieces(mark.span) {
                if builder.reach(piece.start, piece.end) {
                    builder.leaf(mark.kind, piece.end);
                }
            }
        } else if let Some(hull) = runs.hull(mark.span).filter(|hull| builder.reach(hull.start, hull.end)) {
            builder.open(mark.kind, hull.end, mark.block);
            open.push(mark.next);
        } else {
            index = mark.next;
        }
    }
    (0..=open.len()).for_each(|_| builder.close());
    builder.slots
}

fn line_end_length(text: &str) -> usize {
    match text.as_bytes() {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

impl Builder<'_> {
    /// Fills the gap before a node. Returns whether the node has any text, and fits where it would stand.
    fn reach(&mut self, start: u32, end: u32) -> bool {
        let fits = self.at <= start && start < end && end <= self.slots[self.parent as usize].end;
        if fits {
            self.fill(start);
        }
        fits
    }

    fn open(&mut self, kind: Kind, end: u32, block: Option<BlockId>) {
        self.slots.push(Slot { kind, start: self.at, end, parent: self.parent, next: 0, block });
        self.parent = self.slots.len() as u32 - 1;
    }

    fn close(&mut self) {
        self.fill(self.slots[self.parent as usize].end);
        let next = self.slots.len() as u32;
        let slot = &mut self.slots[self.parent as usize];
        (slot.next, self.parent) = (next, slot.parent);
    }

    fn leaf(&mut self, kind: Kind, end: u32) {
        let next = self.slots.len() as u32 + 1;
        self.slots.push(Slot { kind, start: self.at, end, parent: self.parent, next, block: None });
        self.at = end;
    }

    fn fill(&mut self, to: u32) {
        while let Some(((start, end, path), later)) = self.cuts.split_first().filter(|(cut, _)| cut.0 < to) {
            self.fill_plain(*start);
            self.leaf(if path.is_some() { Kind::Include } else { Kind::Ignored }, *end);
            self.cuts = later;
        }
        self.fill_plain(to);
    }

    /// Fills a gap that holds no directive.
    fn fill_plain(&mut self, to: u32) {
        let within = self.slots[self.parent as usize].kind;
        // No comment opens after the last `-->`, so an unclosed one is not searched to the end again and again.
        let last_closer = match within {
            _ if within.is_phrase() || matches!(within, Kind::Code | Kind::Header | Kind::Metadata) => None,
            _ => self.text[self.at as usize..to as usize].rfind("-->"),
        };
        let comments_end = last_closer.map_or(0, |found| self.at as usize + found);
        while self.at < to {
            let (kind, length) = self.next_leaf(within, to as usize, comments_end);
            self.leaf(kind, self.at + length as u32);
        }
    }

    fn next_leaf(&self, within: Kind, to: usize, comments_end: usize) -> (Kind, usize) {
        let at = self.at as usize;
        let (before, rest) = (&self.text[..at], &self.text[at..to]);
        let spaces = rest.len() - rest.trim_start_matches(SPACE).len();
        let line_end = line_end_length(&rest[spaces..]);
        let starts_line = matches!(before, "" | "\u{feff}") || before.ends_with(['\r', '\n']);
        let has_punctuation = within.is_phrase() || matches!(within, Kind::Header | Kind::Metadata);
        let is_punctuation = |byte: u8| {
            has_punctuation
                && if within == Kind::Uri { byte.is_ascii_punctuation() } else { b"()[]:,=-.".contains(&byte) }
        };
        let opens_comment = |offset: usize| {
            rest.as_bytes()[offset..].starts_with(b"<!--")
                && at + offset + "<!--".len() <= comments_end
                && !self.text[..at + offset].ends_with('`')
        };
        if at == 0 && rest.starts_with('\u{feff}') {
            (Kind::ByteOrderMark, '\u{feff}'.len_utf8())
        } else if starts_line && (line_end > 0 || at + spaces == self.text.len()) {
            (Kind::BlankLine, spaces + line_end)
        } else if spaces > 0 {
            (Kind::Whitespace, spaces)
        } else if line_end > 0 {
            (Kind::LineEnd, line_end)
        } else if is_punctuation(rest.as_bytes()[0]) {
            (Kind::Punctuation, if rest.starts_with("...") { 3 } else { 1 })
        } else if opens_comment(0) {
            (Kind::Comment, rest["<!--".len()..].find("-->").map_or(rest.len(), |inside| inside + "<!---->".len()))
        } else {
            let ends = |(offset, byte): &(usize, u8)| {
                matches!(byte, b'\r' | b'\n') || is_punctuation(*byte) || opens_comment(*offset)
            };
            let end = rest.bytes().enumerate().find(ends).map_or(rest.len(), |(offset, _)| offset);
            let is_text = has_punctuation || matches!(within, Kind::Description | Kind::Code | Kind::Error);
            let text = rest[..end].trim_end_matches(SPACE);
            let is_rule = || text.len() >= 3 && text.bytes().all(|byte| b"-*_ ".contains(&byte));
            let kind = match is_text {
                true => Kind::Text,
                false if is_rule() => Kind::Punctuation,
                false => Kind::Error,
            };
            (kind, text.len())
        }
    }
}
