//! The `key: value` lines at the top of a blueprint.

use super::Parser;
use crate::arena::{ArenaString, ArenaVec, new_map};
use crate::diagnostic::{Problem, Slip};
use crate::model::Pair;
use crate::record::Kind;
use crate::source::Loc;
use crate::syntax::slips::Correction;
use crate::syntax::{Block, Cursor};

impl<'a> Parser<'a> {
    /// Reads paragraphs up to one that has no pair. Greedy metadata takes that too.
    pub(super) fn metadata(&self, blocks: &mut Cursor<'a>, pairs: &mut ArenaVec<'a, Pair<'a>>) {
        let greedy = self.rules.greedy_metadata;
        while let Some(block) = blocks.peek()
            && block.is_paragraph()
        {
            let before = pairs.len();
            let mut first_malformed = None;
            for at in block.first_line..block.text_end_line {
                let line = self.tree.line(at);
                let loc =
                    if greedy { Loc { start: line.text, end: line.next(), margin: 0 } } else { self.tree.loc(block) };
                match self.metadata_line(block, at) {
                    Some((name, value)) => pairs.push(Pair { name, value, loc }),
                    None => first_malformed = first_malformed.or(Some(loc)),
                }
            }
            if pairs.len() == before && !greedy {
                break;
            }
            blocks.next();
            if let Some(loc) = first_malformed {
                self.report.add(loc, Problem::MalformedMetadata);
            } else if !greedy {
                self.check_repeated_keys(&pairs[before..]);
            }
        }
    }

    /// Whether a block is metadata beyond doubt: all pairs, the first with a key that means something.
    fn is_plainly_metadata(&self, block: &Block) -> bool {
        let text = |at| self.tree.content(self.tree.line(at));
        let is_pair =
            |at| text(at).split_once(':').is_some_and(|(key, value)| !key.contains(' ') && !value.trim().is_empty());
        self.rules.reads_slips
            && block.is_paragraph()
            && ["FORMAT:", "HOST:"].iter().any(|key| text(block.first_line).starts_with(key))
            && (block.first_line..block.text_end_line).all(is_pair)
    }

    /// Moves past the comments that stand above the metadata.
    pub(super) fn skip_comments_above_metadata(&self, blocks: &mut Cursor<'a>) {
        let mut after = *blocks;
        let comments = after.take_run(|block| self.tree.is_comment(block));
        if let (Some(first), Some(metadata)) = (comments.peek(), after.peek())
            && self.is_plainly_metadata(metadata)
        {
            self.record.description(comments);
            self.report.add(self.tree.loc(first).join(self.tree.loc(metadata)), Slip::LateMetadata);
            *blocks = after;
        }
    }

    /// Reads the metadata that stands straight under the `title`, unless it would repeat a key.
    pub(super) fn metadata_under_title(
        &self,
        title: &Block,
        blocks: &mut Cursor<'a>,
        pairs: &mut ArenaVec<'a, Pair<'a>>,
    ) {
        let tree = self.tree;
        let is_known = |block: &Block, pairs: &[Pair<'a>]| {
            let key = tree.content(tree.line(block.first_line)).split(':').next();
            pairs.iter().any(|pair| Some(pair.name) == key)
        };
        while let Some(block) = blocks.next_if(|block| self.is_plainly_metadata(block) && !is_known(block, pairs)) {
            let (loc, top) = (tree.loc(block), tree.line(title.first_line));
            let line_end = tree.sources.slice(top.end, top.next());
            let mut moved = ArenaString::new_in(self.bump);
            for at in block.first_line..block.text_end_line {
                pairs.extend(self.metadata_line(block, at).map(|(name, value)| Pair { name, value, loc }));
                moved.extend([tree.content(tree.line(at)), line_end]);
            }
            moved.push_str(line_end);
            let mut correction = Correction::of_lines(Slip::LateMetadata);
            correction.replace_span(top.start, top.start, moved.into_bump_str());
            for line in (block.first_line..block.text_end_line).map(|at| tree.line(at)) {
                correction.replace_span(line.start, line.next(), "");
            }
            correction.report(self.bump, tree.sources, self.report, loc);
        }
    }

    fn metadata_line(&self, paragraph: &Block, at: u32) -> Option<(&'a str, &'a str)> {
        let mut text = self.unescape(self.tree.content(self.tree.line(at)));
        if at + 1 == paragraph.text_end_line {
            text = text.trim_ascii_end();
        }
        let (mut name, mut value) = text.split_once(':')?;
        if !self.rules.greedy_metadata {
            name = name.trim_ascii();
            value = value.trim_ascii();
        }
        if name.is_empty() || value.is_empty() {
            return None;
        }
        self.record.pair(Kind::Metadata, at, name, value);
        Some((name, value))
    }

    fn check_repeated_keys(&self, pairs: &[Pair<'a>]) {
        let mut counts = new_map(self.bump);
        for pair in pairs {
            let count = counts.entry(pair.name).or_insert(0);
            *count += 1;
            if *count == 2 {
                self.report.add(pair.loc, Problem::RepeatedMetadata(pair.name));
            }
        }
    }
}
