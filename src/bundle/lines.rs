//! Writes the reader's lines back as text, each as deep as its includes put it.

use std::iter::repeat_n;

use crate::scan::{Line, next_line};
use crate::source::{Loc, Segment};
use crate::syntax::{Tree, allowed_rules};

/// The text of a bundle. Its lines end in LF and are indented with spaces, since Drafter reads nothing else.
#[derive(Default)]
pub(super) struct Lines {
    pub text: String,
    /// For each line that was copied: where it starts in the text, its blueprint, and its offset there.
    origins: Vec<(usize, usize, u32)>,
}

impl Lines {
    /// The blueprint and the line that a byte of the text comes from.
    pub fn origin(&self, offset: usize) -> (usize, Loc) {
        let above = &self.origins[..self.origins.partition_point(|origin| origin.0 <= offset)];
        above.last().map_or((0, Loc::NONE), |&(_, member, start)| (member, Loc { start, end: start + 1, margin: 0 }))
    }

    pub fn push(&mut self, indent: usize, content: &str) {
        self.text.extend(repeat_n(' ', indent));
        self.text.extend([content, "\n"]);
    }

    /// Leaves a blank line, unless the text is empty or has one.
    pub fn end_paragraph(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// Copies a line with the comments that silence rules for it, `outdent` columns further left.
    pub fn copy(&mut self, member: usize, tree: &Tree<'_>, line: &Line, outdent: usize) {
        let indent = written_indent(tree, line).saturating_sub(outdent);
        if let Some(segment) = tree.sources.segment_at(line.start).filter(|segment| segment.start == line.start) {
            for comment in comments_above(tree, segment).into_iter().rev() {
                self.push(indent, comment);
            }
        }
        self.origins.push((self.text.len(), member, line.text));
        self.push(indent, tree.content(line));
    }
}

/// The columns before a line, with those of its includes. The line itself has those that a slip was read as.
pub(super) fn written_indent(tree: &Tree<'_>, line: &Line) -> usize {
    let spaces = tree.sources.slice(line.start, line.text).chars();
    let own = spaces.fold(0, |columns, space| columns + if space == '\t' { 4 - columns % 4 } else { 1 });
    let segment = tree.sources.segment_at(line.start).filter(|_| line.text < line.end);
    own + segment.map_or(0, |segment| usize::from(segment.indent))
}

/// The `apib-allow` comments on the lines just above a segment, the nearest first.
fn comments_above<'a>(tree: &Tree<'a>, segment: &Segment<'a>) -> Vec<&'a str> {
    let file = &tree.sources.files[segment.origin.file as usize];
    let mut below = segment.origin.start as usize;
    let mut comments = Vec::new();
    // With no text left in its file, a comment would reach into the next.
    if file.text[below..].trim_ascii_start().is_empty() {
        return comments;
    }
    for &(start, end, _) in file.cuts[..file.cuts.partition_point(|cut| cut.0 < segment.origin.start)].iter().rev() {
        let comment = &file.text[start as usize..end as usize];
        if allowed_rules(comment).is_none() || next_line(file.text, end as usize) != below {
            break;
        }
        comments.push(comment);
        below = file.text[..start as usize].trim_end_matches([' ', '\t']).len();
    }
    comments
}
