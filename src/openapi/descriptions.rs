//! Descriptions as they were written.
//!
//! The parser's text is that of API Elements, which spaces blocks apart, trims lines and takes escapes off. In
//! Markdown all of that changes the meaning, so the text is taken again from where the description stands.

use std::cell::RefCell;

use crate::arena::{ArenaMap, ArenaString, new_map};
use crate::model::{Frame, Prose};
use crate::scan::Line;
use crate::source::Loc;
use crate::syntax::Tree;

pub(super) struct Descriptions<'a> {
    tree: &'a Tree<'a>,
    /// A model or a named type may be written out many times.
    copies: RefCell<ArenaMap<'a, (Loc, *const u8), Option<&'a str>>>,
}

impl<'a> Descriptions<'a> {
    pub fn new(tree: &'a Tree<'a>) -> Self {
        Self { tree, copies: RefCell::new(new_map(tree.bump)) }
    }

    /// The blocks under a heading.
    pub fn of_section(&self, frame: &Frame<'a>) -> &'a str {
        let Prose { text, loc } = frame.description;
        if loc.is_none() {
            return text;
        }
        let lines = self.lines(loc);
        let Some((first, last)) = lines.first().zip(lines.last()) else { return text };
        match self.tree.sources.contiguous(first.start, last.end) {
            Some(written) if memchr::memchr(b'\r', written.as_bytes()).is_none() => written.trim_ascii_end(),
            Some(written) => self.copy(frame.description, || {
                Some(self.tree.bump.alloc_str(&written.trim_ascii_end().replace("\r\n", "\n").replace('\r', "\n")))
            }),
            None => self.copy(frame.description, || Some(self.joined("", lines, 0))),
        }
    }

    /// The description of a payload, a parameter or a member. It ends its place, and may start in a signature.
    pub fn of_item<'s>(&self, prose: Prose<'s>) -> &'s str
    where
        'a: 's,
    {
        // One line that the parser did not have to copy is as it was written. Whether it copies more turns on line ends.
        let is_as_written = || !self.tree.sources.loc_of(prose.text).is_none() && !prose.text.contains('\n');
        if prose.is_empty() || prose.loc.is_none() || is_as_written() {
            return prose.text;
        }
        self.copy(prose, || {
            let lines = self.lines(prose.loc);
            let (first, at) = self.start_of(prose.text, lines)?;
            let (opening, rest) = (&self.tree.content(&lines[first])[at..], &lines[first + 1..]);
            // Lines that go on with a paragraph may have any indentation. Those that start a block show the margin.
            let after_blank = lines[first..].windows(2).filter(|pair| pair[0].is_blank() && !pair[1].is_blank());
            let nested = rest.first().filter(|next| !next.is_blank() && next.indent > lines[first].indent);
            let top = if at == 0 { Some(&lines[first]) } else { nested };
            let margin = top.into_iter().chain(after_blank.map(|pair| &pair[1])).map(|line| line.indent()).min();
            Some(match margin {
                Some(margin) if at == 0 => self.joined("", &lines[first..], margin),
                _ => self.joined(opening, rest, margin.unwrap_or(usize::MAX)),
            })
        })
    }

    fn copy<'s>(&self, prose: Prose<'s>, make: impl FnOnce() -> Option<&'a str>) -> &'s str
    where
        'a: 's,
    {
        let mut copies = self.copies.borrow_mut();
        copies.entry((prose.loc, prose.text.as_ptr())).or_insert_with(make).unwrap_or(prose.text)
    }

    fn lines(&self, loc: Loc) -> &'a [Line] {
        let lines = self.tree.lines;
        let first = lines.partition_point(|line| line.start <= loc.start).saturating_sub(1);
        let count = lines[first..].iter().take_while(|line| line.start < loc.end).count();
        &lines[first..first + count]
    }

    /// The line and the byte in it where `text` starts, if the lines end in it, white space and backslashes aside.
    fn start_of(&self, text: &str, lines: &[Line]) -> Option<(usize, usize)> {
        let counts = |c: char| !c.is_whitespace() && c != '\\';
        let mut wanted = text.chars().rev().filter(|c| counts(*c)).peekable();
        for (index, line) in lines.iter().enumerate().rev() {
            let content = self.tree.content(line);
            for (at, written) in content.char_indices().rev().filter(|(_, c)| counts(*c)) {
                if wanted.next_if_eq(&written).is_none() {
                    // Crafter loses the first characters of the line under a signature.
                    if index == 1 && at + written.len_utf8() < content.trim_end().len() {
                        break;
                    }
                    return None;
                }
                if wanted.peek().is_none() {
                    return Some((index, content[..at].trim_end_matches('\\').len()));
                }
            }
        }
        None
    }

    /// The `opening`, and then the lines without their first `margin` columns.
    fn joined(&self, opening: &str, lines: &[Line], margin: usize) -> &'a str {
        let mut text = ArenaString::from_str_in(opening, self.tree.bump);
        for line in lines {
            if !text.is_empty() {
                text.push('\n');
            }
            if !line.is_blank() {
                text.extend(std::iter::repeat_n(' ', line.indent().saturating_sub(margin)));
                text.push_str(self.tree.content(line));
            }
        }
        text.into_bump_str().trim_ascii_end()
    }
}
