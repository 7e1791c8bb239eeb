//! The lossless syntax tree of one file of a blueprint.
//!
//! Any input has one, and printing it gives the input back byte for byte. It is built when [`Document::tree`] is
//! called.
//!
//! ```
//! use apib::tree::Kind;
//!
//! let arena = apib::Arena::new();
//! let document = apib::parse(&arena, "# GET /ping\r\n+ Response 200\r\n", &apib::Options::default());
//! let mut tree = document.tree();
//! let status = tree.root().descendants().find(|node| node.kind() == Kind::Status).unwrap().id();
//! tree.set_text(status, "204")?;
//!
//! let mut edited = Vec::new();
//! tree.write_source(&mut edited)?;
//! assert_eq!(edited, b"# GET /ping\r\n+ Response 204\r\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod build;
mod comments;
mod edits;
mod json;
mod runs;
mod value;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Write};
use std::ops::Range;

use build::Slot;
use edits::{Change, ChangeKey};

use crate::output::Sink;
pub use crate::record::Kind;
pub use crate::source::EditError;
use crate::source::{File, FileId, Rewriter};
use crate::{Diagnostic, Document, Output, Position};

#[cfg(doctest)]
#[doc = include_str!("../../docs/tree.md")]
struct ReferencePage;

impl Document<'_> {
    /// Builds the lossless tree of the entry file.
    pub fn tree(&self) -> SyntaxTree<'_> {
        self.tree_at(0)
    }

    /// The tree of one of the [`files`](Self::files), as this blueprint reads it. A section that opens in another file
    /// has a node too, without its first line. A file that is included twice has the tree of the first time.
    pub fn tree_of(&self, file: &str) -> Option<SyntaxTree<'_>> {
        Some(self.tree_at(self.file_named(file)?))
    }

    pub(crate) fn tree_at(&self, file: FileId) -> SyntaxTree<'_> {
        let sources = self.tree.sources;
        let mut tree = SyntaxTree {
            document: self,
            file,
            slots: build::slots(self, file),
            diagnostics: Vec::new(),
            rewriter: Rewriter::new(&sources.files[file as usize]),
            changes: BTreeMap::new(),
            insertions: 0,
        };
        let in_file =
            self.diagnostics.iter().zip(0..).filter(|(diagnostic, _)| sources.first_range(diagnostic.loc).file == file);
        let owner =
            |loc: crate::source::Loc| if loc.is_none() { 0 } else { tree.owner(sources.first_range(loc).start) };
        tree.diagnostics = in_file.map(|(diagnostic, index)| (owner(diagnostic.loc), index)).collect();
        tree.diagnostics.sort_unstable();
        tree
    }
}

/// The nodes of one file, and the edits made to them.
///
/// Edits show only in [`write_source`](Self::write_source) and [`Node::print`]: nodes keep the text and the ranges that were parsed.
pub struct SyntaxTree<'a> {
    document: &'a Document<'a>,
    file: FileId,
    slots: Vec<Slot>,
    /// A node and a diagnostic that it carries, in order.
    diagnostics: Vec<(u32, u32)>,
    rewriter: Rewriter<'a>,
    changes: BTreeMap<ChangeKey, Change>,
    insertions: usize,
}

impl SyntaxTree<'_> {
    /// The node of the whole file.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }

    /// The leaf that holds this byte of the file, counted as in [`Node::bytes`].
    pub fn node_at(&self, byte: usize) -> Option<Node<'_>> {
        let after = self.slots.partition_point(|slot| self.rewriter.bytes(slot.start..slot.end).start <= byte);
        Some(Node { tree: self, index: (after as u32).checked_sub(1)? }).filter(|node| node.bytes().contains(&byte))
    }

    /// The node that has this id.
    pub fn node(&self, id: NodeId) -> Option<Node<'_>> {
        ((id.0 as usize) < self.slots.len()).then_some(Node { tree: self, index: id.0 })
    }

    /// Writes the root node, with all that it holds, as JSON or YAML.
    ///
    /// # Errors
    ///
    /// The first error of `out`.
    pub fn write_json(&self, out: &mut dyn Write, output: &Output) -> io::Result<()> {
        Sink::write(self.document.arena, out, output, |mut sink| {
            json::write(self, &mut sink);
            sink
        })
    }

    fn source(&self) -> &File<'_> {
        &self.document.tree.sources.files[self.file as usize]
    }

    /// The node that carries a diagnostic which starts at this offset of the text.
    fn owner(&self, offset: u32) -> u32 {
        let leaf = Node { tree: self, index: self.slots.partition_point(|slot| slot.start <= offset) as u32 - 1 };
        let carries = |node: &Node<'_>| match node.kind() {
            Kind::Error | Kind::Ignored | Kind::Include => true,
            kind => !node.is_leaf() && !kind.is_phrase(),
        };
        std::iter::once(leaf).chain(leaf.ancestors()).find(carries).map_or(0, |node| node.index)
    }
}

impl fmt::Debug for SyntaxTree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SyntaxTree").field("nodes", &self.slots.len()).finish_non_exhaustive()
    }
}

/// Names a node without borrowing its tree, for [`SyntaxTree::set_text`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

/// A stretch of the file. Its children, if it has any, cover it with no gap and no overlap.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t SyntaxTree<'t>,
    index: u32,
}

impl<'t> Node<'t> {
    fn slot(self) -> &'t Slot {
        &self.tree.slots[self.index as usize]
    }

    pub(crate) fn is_leaf(self) -> bool {
        self.slot().next == self.index + 1
    }

    /// The range of bytes in the decoded text.
    pub(crate) fn text_range(self) -> Range<usize> {
        self.slot().start as usize..self.slot().end as usize
    }

    /// The node's id in its tree.
    pub fn id(self) -> NodeId {
        NodeId(self.index)
    }

    /// What the node is.
    pub fn kind(self) -> Kind {
        self.slot().kind
    }

    /// The range in the file's own bytes, whatever its encoding.
    pub fn bytes(self) -> Range<usize> {
        self.tree.rewriter.bytes(self.slot().start..self.slot().end)
    }

    /// Where the node starts, in characters and as a line and a column.
    pub fn start(self) -> Position {
        self.tree.document.tree.sources.position(self.tree.file, self.slot().start)
    }

    /// Just after its last character.
    pub fn end(self) -> Position {
        self.tree.document.tree.sources.position(self.tree.file, self.slot().end)
    }

    /// The text as it is written.
    pub fn text(self) -> &'t str {
        &self.tree.source().text[self.text_range()]
    }

    /// What the text means: a word without its backticks and escapes, a body or a description without its
    /// indentation, the inside of a comment, or the path of an include. Other nodes have no value.
    pub fn value(self) -> Option<Cow<'t, str>> {
        value::of(self)
    }

    /// The range that the [`value`](Self::value) is made of, counted as in [`bytes`](Self::bytes). It has no backticks,
    /// keyword, fence or marks of a comment, and no white space at its ends.
    pub fn value_bytes(self) -> Option<Range<usize>> {
        value::range(self).map(|range| self.tree.rewriter.bytes(range))
    }

    /// For an import or an include, the name of the file that was read, as [`Location::file`](crate::Location::file)
    /// gives it.
    pub fn target(self) -> Option<&'t str> {
        value::target(self)
    }

    /// The comments that belong to a section: those on the lines straight above it, and those in its first line.
    pub fn comments(self) -> impl Iterator<Item = Self> {
        comments::of(self).into_iter()
    }

    /// The errors and warnings about this node, without those about the nodes in it.
    pub fn diagnostics(self) -> impl Iterator<Item = Diagnostic<'t>> {
        let SyntaxTree { document, diagnostics, .. } = self.tree;
        let from = &diagnostics[diagnostics.partition_point(|(node, _)| *node < self.index)..];
        let own = from.iter().take_while(move |(node, _)| *node == self.index);
        own.map(|(_, diagnostic)| Diagnostic::new(document.tree.sources, document.diagnostics[*diagnostic as usize]))
    }

    /// The node that holds this one. The root has none.
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| Self { index: self.slot().parent, ..self })
    }

    /// The parent, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        std::iter::successors(self.parent(), |node| node.parent())
    }

    /// The nodes directly in this one.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let inside = move |index| (index < self.slot().next).then_some(Self { index, ..self });
        std::iter::successors(inside(self.index + 1), move |child| inside(child.slot().next))
    }

    /// This node and all in it, in reading order.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index..self.slot().next).map(move |index| Self { index, ..self })
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.kind().name(), self.bytes())
    }
}
