//! Changes to the nodes of a tree, and printing it with them.

use std::io::{self, Write};
use std::ops::Range;

use super::{EditError, Node, NodeId, SyntaxTree};

/// New text for a node, or beside the children of one.
pub(super) struct Change {
    range: Range<u32>,
    text: String,
}

/// Changes are kept by the node that they are in, and then by when they were made. A replacement is the only one.
pub(super) type ChangeKey = (u32, usize);
const REPLACEMENT: usize = 0;

impl SyntaxTree<'_> {
    /// Replaces the text of a node and of all that it holds. The text is not checked: parse the result to do that.
    ///
    /// # Errors
    ///
    /// If the file's encoding cannot hold `text`, or the text of a node around this one has been set.
    pub fn set_text(&mut self, node: NodeId, text: &str) -> Result<(), EditError> {
        let target = self.node(node).ok_or(EditError::UnknownNode)?;
        self.check_edit(target.parent(), text)?;
        let slot = *target.slot();
        let inside: Vec<_> = self.changes.range((node.0, 0)..(slot.next, 0)).map(|(key, _)| *key).collect();
        for key in inside {
            self.changes.remove(&key);
        }
        self.changes.insert((node.0, REPLACEMENT), Change { range: slot.start..slot.end, text: text.to_owned() });
        Ok(())
    }

    /// Takes a node out of its parent.
    ///
    /// # Errors
    ///
    /// As for [`set_text`](Self::set_text).
    pub fn remove(&mut self, node: NodeId) -> Result<(), EditError> {
        self.set_text(node, "")
    }

    /// Puts text before the child of `parent` that has this index, or after the last if there are just so many.
    /// Indices count the children that were parsed. The text of a section must have its indentation and its line end.
    ///
    /// # Errors
    ///
    /// As for [`set_text`](Self::set_text), and if the index is higher than that.
    pub fn insert_child(&mut self, parent: NodeId, index: usize, text: &str) -> Result<(), EditError> {
        let node = self.node(parent).ok_or(EditError::UnknownNode)?;
        self.check_edit(Some(node), text)?;
        let place = node.children().map(|child| child.slot().start).chain([node.slot().end]).nth(index);
        let at = place.ok_or(EditError::UnknownNode)?;
        self.insertions += 1;
        self.changes.insert((parent.0, self.insertions), Change { range: at..at, text: text.to_owned() });
        Ok(())
    }

    fn check_edit(&self, within: Option<Node<'_>>, text: &str) -> Result<(), EditError> {
        let mut around = std::iter::successors(within, |node| node.parent());
        if around.any(|node| self.changes.contains_key(&(node.index, REPLACEMENT))) {
            return Err(EditError::InsideEdit);
        }
        self.rewriter.encode(text).map(drop)
    }

    /// Writes the file's bytes, with the edits made.
    ///
    /// # Errors
    ///
    /// The first error of `out`.
    pub fn write_source(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.changes.is_empty() {
            return out.write_all(self.source().bytes);
        }
        let changes =
            self.changes_in(self.root()).into_iter().map(|change| (change.range.clone(), change.text.as_str()));
        out.write_all(&self.rewriter.rewritten(changes).map_err(io::Error::other)?)
    }

    /// The changes to a node and to those in it, in reading order.
    fn changes_in(&self, node: Node<'_>) -> Vec<&Change> {
        let mut changes: Vec<_> = self.changes.range((node.index, 0)..(node.slot().next, 0)).collect();
        changes.sort_by_key(|((owner, _), change)| {
            // At one offset, the nodes that end there come first, innermost first. Then come the others, outermost first.
            let ends_owner = change.range.start == self.slots[*owner as usize].end;
            (change.range.start, !ends_owner, if ends_owner { u32::MAX - owner } else { *owner })
        });
        changes.into_iter().map(|(_, change)| change).collect()
    }
}

impl Node<'_> {
    /// The text of this node with the edits made in it.
    pub fn print(self) -> String {
        let whole = self.tree.source().text;
        let Range { start: mut done, end } = self.text_range();
        let mut printed = String::new();
        for change in self.tree.changes_in(self) {
            printed.extend([&whole[done..change.range.start as usize], &change.text]);
            done = change.range.end as usize;
        }
        printed + &whole[done..end]
    }
}
