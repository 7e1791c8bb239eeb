//! Walks over the lines of a file with a stack of open list items, and tells which item each line belongs to.

use super::{LEVEL, fence_label, has_marker};
use crate::arena::ArenaVec;
use crate::scan::{Line, LineKind};
use crate::syntax::blocks::BlockWriter;
use crate::vocabulary::{Content, Role};

/// A list item whose last line is still to come.
#[derive(Clone, Copy)]
pub(super) struct OpenItem {
    /// Its place among the blocks.
    pub id: usize,
    pub role: Role,
    /// The line with its marker, and the place of that.
    pub first: Line,
    pub line: usize,
    /// How far the last item in it is indented.
    pub sublist_indent: usize,
    /// It has had an odd number of fence lines. Markers are then text.
    in_fence: bool,
    has_sublist: bool,
    /// The last answer of [`Nesting::run_end`], which holds until that line is reached.
    run_end: usize,
}

/// Stands on a line that is not blank, or at the end of the file.
#[derive(Clone)]
pub(super) struct Nesting<'a> {
    /// Outermost first. The item at index `n` stands in a margin of `n` levels.
    pub items: ArenaVec<'a, OpenItem>,
    pub at: usize,
    /// The line after the last one above that is not blank.
    pub text_end: usize,
    /// How many of the items hold this line. The others end above it.
    pub depth: usize,
    /// The line belongs to the innermost item, and may carry on the block above it.
    pub continues: bool,
}

impl<'a> Nesting<'a> {
    pub fn new(writer: &BlockWriter<'a, '_>, first_line: usize) -> Self {
        let mut nesting = Self {
            items: ArenaVec::with_capacity_in(8, writer.bump()),
            at: 0,
            text_end: 0,
            depth: 0,
            continues: false,
        };
        nesting.go_to(writer, first_line);
        nesting
    }

    /// The columns that the open items take up.
    pub fn margin(&self) -> usize {
        self.items.len() * LEVEL
    }

    pub fn is_after_blank(&self) -> bool {
        self.at > self.text_end
    }

    /// Where the block above ends. Blank lines go to the outermost block that ends at them.
    pub fn block_end(&self) -> usize {
        if self.depth == self.items.len() { self.at } else { self.text_end }
    }

    pub fn open(&mut self, id: usize, line: usize, first: Line, role: Role) {
        self.items.push(OpenItem {
            id,
            role,
            first,
            line,
            sublist_indent: 0,
            in_fence: false,
            has_sublist: false,
            run_end: 0,
        });
    }

    /// Finds the item of the current line anew, after a change to the line.
    pub fn place_again(&mut self, writer: &BlockWriter<'_, '_>) {
        self.continues = true;
        if !self.items.is_empty() {
            self.place(writer, &writer.lines[self.at]);
        }
    }

    pub fn leave_fence(&mut self) {
        for item in &mut self.items {
            item.in_fence = false;
        }
    }

    #[inline(always)]
    pub fn advance(&mut self, writer: &BlockWriter<'_, '_>) {
        self.go_to(writer, self.at + 1);
    }

    /// Whether a line is text beyond the margin of every item, and so carries on what stands above it.
    #[inline(always)]
    fn is_inner_text(&self, line: &Line) -> bool {
        line.kind == LineKind::Text && line.indent() + LEVEL > self.margin()
    }

    /// Advances, and goes on past such text.
    #[inline(always)]
    pub fn advance_past_text(&mut self, writer: &BlockWriter<'_, '_>) {
        let passed = writer.lines[self.at + 1..].iter().take_while(|line| self.is_inner_text(line)).count();
        self.go_to(writer, self.at + 1 + passed);
    }

    /// Moves to the first line from `from` that is not blank. No open item may see the lines that are jumped over.
    #[inline(always)]
    pub fn go_to(&mut self, writer: &BlockWriter<'_, '_>, from: usize) {
        self.text_end = from;
        self.at = from;
        while let Some(line) = writer.lines.get(self.at) {
            if !line.is_blank() {
                // Outside lists, any line carries on what stands above it.
                if self.items.is_empty() || self.is_inner_text(line) {
                    self.depth = self.items.len();
                    self.continues = true;
                    return;
                }
                return self.place(writer, line);
            }
            self.at += 1;
        }
        self.depth = 0;
        self.continues = false;
    }

    /// The first line below that cannot carry on a block which starts here.
    pub fn run_end(&mut self, writer: &BlockWriter<'_, '_>) -> usize {
        let Some(innermost) = self.items.len().checked_sub(1) else { return writer.lines.len() };
        if self.items[innermost].run_end <= self.at {
            let mut ahead = self.clone();
            ahead.advance(writer);
            while ahead.continues {
                ahead.advance(writer);
            }
            self.items[innermost].run_end = ahead.at;
        }
        self.items[innermost].run_end
    }

    /// Finds the item that a line belongs to: the outermost one that it ends takes all inside along.
    ///
    /// An item does not see a line that is two levels beyond its margin: that is code, or a nested item's affair.
    /// The first marker that an item sees and holds starts its sublist, whatever block stands above it.
    #[inline(never)]
    fn place(&mut self, writer: &BlockWriter<'_, '_>, line: &Line) {
        let after_blank = self.is_after_blank();
        let is_marked = has_marker(writer, line);
        let first_to_see = (line.indent() / LEVEL).saturating_sub(1);
        let items = self.items.as_mut_slice();
        self.continues = false;
        for level in first_to_see..items.len() {
            if line.kind == LineKind::Fence && fence_label(writer, line).is_some() {
                items[level].in_fence ^= true;
            }
            let is_item = is_marked && !items[level].in_fence;
            if ends_item(writer, &items[..=level], line, is_item, after_blank) {
                self.depth = level;
                return;
            }
            if is_item && !items[level].has_sublist {
                items[level].has_sublist = true;
                self.depth = level + 1;
                return;
            }
        }
        self.depth = items.len();
        self.continues = true;
    }
}

/// Whether `line` is outside the last of `items`.
///
/// - A marker ends an item if it is no deeper than the item's own.
/// - After a blank line, a number ends a bulleted item and a bullet a numbered one. In a nested item, it must be a
///   whole level in to do so.
/// - A heading at the item's margin ends it.
/// - Other text at the margin ends it only after a blank line: a paragraph may go on without indentation.
///
/// Two more columns than the item's marker has count as deeper, also where they fall short of the margin.
fn ends_item(writer: &BlockWriter<'_, '_>, items: &[OpenItem], line: &Line, is_item: bool, after_blank: bool) -> bool {
    let [parents @ .., item] = items else { return false };
    let margin = parents.len() * LEVEL;
    let is_two_deeper = || line.indent() >= item.first.indent() + 2 && keywords_may_nest(writer, parents, item, line);
    if is_item {
        let is_other_list = after_blank && line.kind != item.first.kind;
        if is_other_list && (parents.is_empty() || line.indent() >= margin + LEVEL) {
            return true;
        }
        return line.indent() <= item.first.indent().max(margin) && !is_two_deeper();
    }
    line.indent() <= margin && (line.kind == LineKind::Heading || (after_blank && !is_two_deeper()))
}

/// Keywords can show that two columns are only untidy: the sections of a payload do not nest in one another, and
/// neither do parameters.
#[cold]
fn keywords_may_nest(writer: &BlockWriter<'_, '_>, parents: &[OpenItem], item: &OpenItem, line: &Line) -> bool {
    let signature = |line: &Line| writer.sources.slice(writer.signature_start(line), line.end).trim_ascii_end();
    let role = |line: &Line| writer.keywords.item(signature(line), false, true);
    let is_capitalised = |line: &Line| signature(line).starts_with(|c: char| c.is_ascii_uppercase());
    if role(&item.first).holds(Content::Code) && is_capitalised(&item.first) {
        return false;
    }
    let Some(parent) = parents.last() else { return true };
    if !has_marker(writer, line) {
        return true;
    }
    let nested = role(line);
    if parent.role == Role::Parameters {
        return nested.is_type_section() || nested == Role::Values;
    }
    !(parent.role.is_payload() && nested.is_payload_section() && is_capitalised(line))
}
