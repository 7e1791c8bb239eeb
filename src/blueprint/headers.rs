//! `+ Headers`: one `Name: value` on each line.

use std::ops::Range;

use super::Parser;
use super::media_type::NOT_IN_TOKEN;
use crate::arena::pop_slice;
use crate::diagnostic::{Problem, Slip};
use crate::model::Pair;
use crate::record::Kind;
use crate::scan::inline::strip_code_span;
use crate::scan::{Line, LineKind};
use crate::source::Loc;
use crate::syntax::slips::Correction;
use crate::syntax::{Block, BlockKind};

const CONTENT_TYPE: &str = "Content-Type";

/// A repeated name is looked for among this many earlier headers, which keeps a huge section linear.
const REPEAT_WINDOW: usize = 128;

/// The common headers whose value is a list. By RFC 9110, section 5.3, it may be spread over several lines.
#[rustfmt::skip]
const LIST_VALUED: [&str; 30] = [
    "Accept", "Accept-Charset", "Accept-Encoding", "Accept-Language", "Accept-Patch", "Accept-Ranges",
    "Access-Control-Allow-Headers", "Access-Control-Allow-Methods", "Access-Control-Expose-Headers",
    "Access-Control-Request-Headers", "Allow", "Cache-Control", "Connection", "Content-Encoding", "Content-Language",
    "Forwarded", "If-Match", "If-None-Match", "Link", "Pragma", "Prefer", "Preference-Applied", "Proxy-Authenticate",
    "Trailer", "Transfer-Encoding", "Vary", "Via", "Warning", "WWW-Authenticate", "X-Forwarded-For",
];

pub(crate) fn is_list_valued(name: &str) -> bool {
    LIST_VALUED.iter().any(|own| own.eq_ignore_ascii_case(name))
}

impl<'a> Parser<'a> {
    /// Pushes the headers of `item`. Those that they join start at `mark` on the stack.
    pub(super) fn headers_section(&mut self, item: &'a Block, mark: usize) {
        self.record.keyword_item(Kind::Headers, item);
        if !self.rules.headers_outside_code {
            if let Some(code) = self.strict_code(item) {
                self.header_block(code, mark);
            }
            return;
        }
        if self.rules.reads_slips && self.is_list_of_headers(item) {
            return self.list_of_headers(item, mark);
        }
        let layout = self.layout(item, None, "");
        self.check_layout(&layout);
        self.header_lines(item.first_line + 1..item.text_end_line, mark);
        for block in layout.nested {
            self.header_block(block, mark);
        }
        self.ignore_blocks(layout.surplus);
        if self.headers.len() == mark {
            self.report.add(self.tree.loc(item), Problem::NoHeaders);
        }
    }

    /// Whether all the lines of a section are list items of one level, each with a header.
    fn is_list_of_headers(&self, item: &Block) -> bool {
        let lines = &self.tree.lines[item.first_line as usize + 1..item.end_line as usize];
        let mut lines = lines.iter().filter(|line| !line.is_blank()).peekable();
        let Some(indent) = lines.peek().map(|first| first.indent) else { return false };
        lines.all(|line| line.kind == LineKind::Bullet && line.indent == indent && self.listed_header(line).is_some())
    }

    /// The name and the value in a list item, without backticks around either or both.
    fn listed_header(&self, line: &Line) -> Option<(&'a str, &'a str)> {
        let text = self.tree.content(line)[1..].trim_ascii();
        let text = if text.matches('`').count() == 2 { strip_code_span(text) } else { text };
        let (name, value) = text.split_once(':')?;
        let name = strip_code_span(name.trim_ascii());
        (!name.is_empty() && NOT_IN_TOKEN.split(name).1.is_empty()).then(|| (name, strip_code_span(value.trim_ascii())))
    }

    #[cold]
    fn list_of_headers(&mut self, item: &Block, mark: usize) {
        let (tree, columns) = (self.tree, usize::from(item.inner_margin) + 4);
        let mut correction = Correction::of_lines(Slip::HeadersAsList(columns));
        let (margin, mut first) = (" ".repeat(columns), None);
        for at in item.first_line + 1..item.end_line {
            let line = tree.line(at);
            let Some((name, value)) = (!line.is_blank()).then(|| self.listed_header(line)).flatten() else { continue };
            let loc = Loc { start: line.text, end: line.end, margin: 0 };
            if !self.report.memory.reserve(&mut self.headers, 1, loc) {
                return;
            }
            let blank_line = if at == item.first_line + 1 { self.line_end(tree.line(item.first_line)) } else { "" };
            let regular = self.concat(&[blank_line, &margin, name, ": ", value]);
            correction.replace_span(line.start, line.end, regular);
            first.get_or_insert(loc);
            self.checked_header(regular.trim_ascii(), loc, mark);
            self.push_header(at, name, value, loc);
        }
        correction.report(self.bump, tree.sources, self.report, first.unwrap_or(Loc::NONE));
    }

    /// Headers directly in a resource or an action, added to the `earlier` ones there.
    pub(super) fn deprecated_headers(&mut self, item: &'a Block, earlier: &[Pair<'a>]) -> &'a [Pair<'a>] {
        let mark = self.headers.len();
        self.headers.extend_from_slice(earlier);
        self.headers_section(item, mark);
        self.report.add(self.tree.loc(item), Problem::HeadersOutsidePayload);
        pop_slice(self.bump, &mut self.headers, mark)
    }

    fn header_block(&mut self, block: &Block, mark: usize) {
        self.record.fences(block);
        if block.kind == BlockKind::FencedCode {
            self.header_lines(block.first_line + 1..block.text_end_line, mark);
        } else {
            self.header_lines(block.first_line..block.end_line, mark);
        }
    }

    fn header_lines(&mut self, lines: Range<u32>, mark: usize) {
        let tree = self.tree;
        for at in lines {
            let line = tree.line(at);
            if matches!(line.kind, LineKind::Blank | LineKind::Fence) {
                continue;
            }
            let text = tree.content(line);
            let trimmed = text.trim_ascii_end();
            let loc = Loc { start: line.text, end: line.text + trimmed.len() as u32, margin: 0 };
            if !self.report.memory.reserve(&mut self.headers, 1, loc) {
                return;
            }
            let header = if self.rules.checks_headers {
                self.checked_header(trimmed, loc, mark)
            } else {
                self.plain_header(text, loc)
            };
            if let Some((name, value)) = header {
                self.push_header(at, name, value, loc);
            }
        }
    }

    #[inline]
    fn push_header(&mut self, at: u32, mut name: &'a str, value: &'a str, loc: Loc) {
        if name.eq_ignore_ascii_case(CONTENT_TYPE) {
            self.check_media_type(value, loc);
            // HTTP does not mind the letter case, but other parsers find the media type only in this one.
            if name != CONTENT_TYPE && self.rules.reads_slips {
                name = self.correct(&Correction::of_word(name, CONTENT_TYPE), loc);
            }
        }
        self.record.pair(Kind::Header, at, name, value);
        self.headers.push(Pair { name, value, loc });
    }

    fn plain_header(&self, text: &'a str, loc: Loc) -> Option<(&'a str, &'a str)> {
        let header = text.split_once(':').map(|(name, value)| (name.trim_ascii_end(), value.trim_ascii_start()));
        let header =
            header.filter(|(name, value)| !name.is_empty() && !value.is_empty() && !name.contains([' ', '\t']));
        if header.is_none() {
            self.report.add(loc, Problem::UnreadableHeader(text));
        }
        header
    }

    fn checked_header(&self, text: &'a str, loc: Loc, mark: usize) -> Option<(&'a str, &'a str)> {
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
        let may_repeat = || name.eq_ignore_ascii_case("Set-Cookie") || is_list_valued(name);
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
