//! The `key: value` lines at the top of a blueprint.

use super::{Pair, Parser};
use crate::arena::{ArenaVec, new_map};
use crate::diagnostic::Problem;
use crate::record::Kind;
use crate::source::Loc;
use crate::syntax::{Block, Cursor};

impl<'a> Parser<'a> {
    /// Reads paragraphs up to one that has no pair. Greedy metadata takes that too.
    pub(super) fn metadata(&self, blocks: &mut Cursor<'a>) -> &'a [Pair<'a>] {
        let greedy = self.rules.greedy_metadata;
        let mut pairs = ArenaVec::new_in(self.bump);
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
        pairs.into_bump_slice()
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
