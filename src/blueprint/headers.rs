//! `+ Headers`: one `Name: value` on each line.

use std::ops::Range;

use super::media_type::NOT_IN_TOKEN;
use super::{Pair, Parser};
use crate::arena::pop_slice;
use crate::diagnostic::Problem;
use crate::scan::LineKind;
use crate::source::Loc;
use crate::syntax::{Block, BlockKind, Role};

/// A repeated name is looked for among this many earlier headers, which keeps a huge section linear.
const REPEAT_WINDOW: usize = 128;

impl<'a> Parser<'a, '_> {
    /// Pushes the headers of `item`. Those that they join start at `mark` on the stack.
    pub(super) fn headers_section(&mut self, item: &Block, mark: usize) {
        let tree = self.tree;
        let mut blocks = tree.children(item);
        let lines = |block: &Block| match block.kind {
            BlockKind::FencedCode => block.first_line + 1..block.text_end_line,
            _ => block.first_line..block.end_line,
        };
        if !self.rules.implicit_bodies {
            match blocks.next() {
                Some(block) if block.is_code() => self.header_lines(lines(block), mark),
                Some(_) => self.report_not_code(item, tree.loc(item)),
                None => {}
            }
            return;
        }
        if item.has_more_lines() {
            self.report_not_code(item, tree.signature_loc(item));
            self.header_lines(item.first_line + 1..item.text_end_line, mark);
        }
        while let Some(block) = blocks.next_if(|block| block.role == Role::None) {
            self.check_asset_block(item, block);
            self.header_lines(lines(block), mark);
        }
        blocks.for_each(|block| self.ignore_block(block));
        if self.headers.len() == mark {
            self.report.add(tree.loc(item), Problem::NoHeaders);
        }
    }

    /// Headers directly in a resource or an action, added to the `earlier` ones there.
    pub(super) fn deprecated_headers(&mut self, item: &Block, earlier: &[Pair<'a>]) -> &'a [Pair<'a>] {
        let mark = self.headers.len();
        self.headers.extend_from_slice(earlier);
        self.headers_section(item, mark);
        self.report.add(self.mson.tree.loc(item), Problem::HeadersOutsidePayload);
        pop_slice(self.mson.bump, &mut self.headers, mark)
    }

    fn header_lines(&mut self, lines: Range<u32>, mark: usize) {
        let tree = self.tree;
        for line in lines.map(|at| tree.line(at)).filter(|line| !matches!(line.kind, LineKind::Blank | LineKind::Fence))
        {
            let text = tree.content(line);
            let loc = Loc { start: line.text, end: line.text + text.trim_ascii_end().len() as u32, margin: 0 };
            if self.headers.len() == self.headers.capacity()
                && !self.mson.report.has_room(2 * size_of_val(&self.headers[..]), loc)
            {
                return;
            }
            let header = if self.rules.checks_http {
                self.checked_header(text.trim_ascii_end(), loc, mark)
            } else {
                self.plain_header(text, loc)
            };
            self.headers.extend(header.map(|(name, value)| Pair { name, value, loc }));
        }
    }

    fn plain_header(&mut self, text: &'a str, loc: Loc) -> Option<(&'a str, &'a str)> {
        let header = text.split_once(':').map(|(name, value)| (name.trim_ascii_end(), value.trim_ascii_start()));
        let header =
            header.filter(|(name, value)| !name.is_empty() && !value.is_empty() && !name.contains([' ', '\t']));
        if header.is_none() {
            self.report.add(loc, Problem::UnreadableHeader(text));
        }
        header
    }

    fn checked_header(&mut self, text: &'a str, loc: Loc, mark: usize) -> Option<(&'a str, &'a str)> {
        let (name, rest) = NOT_IN_TOKEN.split(text);
        if let Some(forbidden) = rest.chars().next().filter(|next| !matches!(next, ':' | ' ' | '\t')) {
            self.report.add(loc, Problem::CharacterInHeaderName(text, forbidden));
            return None;
        }
        if name.is_empty() {
            self.report.add(loc, Problem::HeaderWithoutName(text));
            return None;
        }
        let after_colon = rest.trim_ascii_start().strip_prefix(':');
        if after_colon.is_none() {
            self.report.add(loc, Problem::HeaderWithoutColon(name));
        }
        let may_repeat = || ["set-cookie", "link"].iter().any(|repeatable| name.eq_ignore_ascii_case(repeatable));
        if self.headers[mark..].iter().rev().take(REPEAT_WINDOW).any(|earlier| earlier.name.eq_ignore_ascii_case(name))
            && !may_repeat()
        {
            self.report.add(loc, Problem::RepeatedHeader(name));
        }
        let value = after_colon.unwrap_or(rest).trim_ascii_start();
        if value.is_empty() {
            self.report.add(loc, Problem::HeaderWithoutValue(name));
        }
        Some((name, value))
    }
}
