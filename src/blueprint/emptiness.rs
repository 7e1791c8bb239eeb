//! Warns of a blueprint that describes nothing, since it was most likely not read as meant.

use super::Parser;
use crate::diagnostic::Slip;
use crate::scan::Line;
use crate::source::Loc;
use crate::syntax::{Block, Role, is_plainly_payload};

/// The title of the legacy format is looked for in this many lines.
const MAX_TITLE_LINES: usize = 64;

impl Parser<'_> {
    /// Looks at the blocks of all files, so it needs no other part. The warning stands at `start`.
    pub(super) fn check_has_content(&self, start: Loc) {
        if self.describes_nothing() {
            match self.legacy_title() {
                Some(title) => self.report.add(title, Slip::LegacyFormat),
                None => self.report.add(start, Slip::NoActionOrType),
            }
        }
    }

    pub(super) fn describes_nothing(&self) -> bool {
        let tree = self.tree;
        let is_action = |block: &Block| match block.role {
            Role::Action | Role::Endpoint | Role::NamedEndpoint | Role::Message => true,
            // Outside an action, it has a warning of its own.
            role => role.is_payload() && is_plainly_payload(role, tree.signature(block)),
        };
        // What was not read has an error of its own, and may well have content.
        let is_all_read = tree.unread.is_none() && !tree.blocks.is_empty() && !self.report.is_out_of_memory();
        self.rules.reads_slips && is_all_read && self.mson.types.all.is_empty() && !tree.blocks.iter().any(is_action)
    }

    /// `--- Name ---`
    pub(super) fn legacy_title(&self) -> Option<Loc> {
        let is_title = |line: &&Line| {
            let text = self.tree.content(line).trim_ascii_end();
            text.starts_with("---") && text.ends_with("---") && text.contains(char::is_alphanumeric)
        };
        let title = self.tree.lines.iter().take(MAX_TITLE_LINES).find(is_title)?;
        Some(Loc { start: title.text, end: title.next(), margin: 0 })
    }
}
