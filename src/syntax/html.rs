//! Where HTML blocks end, so that a `#` or a `+` inside one starts no section.

use std::ops::Range;

use bumpalo::Bump;

use crate::arena::{ArenaMap, new_map};
use crate::scan::{Line, LineKind};
use crate::source::Sources;

/// The tags that open a block in the original Markdown.
const CLASSIC_TAGS: &str = "blockquote del div dl fieldset figure form h1 h2 h3 h4 h5 h6 iframe ins math noscript ol p \
    pre script style table ul";

/// The tags that open a block in CommonMark, apart from those whose content is raw text.
const COMMONMARK_TAGS: &str = "address article aside base basefont blockquote body caption center col colgroup dd \
    details dialog dir div dl dt fieldset figcaption figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header \
    hr html iframe legend li link main menu menuitem nav noframes ol optgroup option p param section source summary \
    table tbody td tfoot th thead title tr track ul";

/// The kinds of line that can end a block in the original Markdown.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Closer {
    /// The first line with this text, which must be at its end.
    Mark(&'static str),
    /// The end tag of this name alone, indented at most so far.
    LoneTag(&'static str, usize),
    /// The end tag of this name, after anything.
    TrailingTag(&'static str),
}

impl Closer {
    /// Nothing if the search goes on past this line, or else whether the line ends the block properly.
    fn judge(self, line: &Line, text: &str) -> Option<bool> {
        match self {
            Self::Mark(mark) => text.split_once(mark).map(|(_, rest)| rest.is_empty()),
            Self::LoneTag(name, margin) => {
                (line.kind == LineKind::Html && line.indent() <= margin && before_end_tag(text, name)?.is_empty())
                    .then_some(true)
            }
            Self::TrailingTag(name) => before_end_tag(text, name).map(|_| true),
        }
    }
}

/// What stands before `</name>`, if `text` ends in that.
fn before_end_tag<'t>(text: &'t str, name: &str) -> Option<&'t str> {
    let text = text.strip_suffix('>')?;
    let (before, found) = text.split_at_checked(text.len().checked_sub(name.len())?)?;
    before.strip_suffix("</").filter(|_| found.eq_ignore_ascii_case(name))
}

/// Finds the ends of blocks in the original Markdown, where one that is never closed is no block.
pub(super) struct ClosedHtml<'a> {
    /// The line at which each search stopped, and what it made of that. Going on from there keeps the time linear.
    searches: ArenaMap<'a, Closer, (usize, Option<bool>)>,
}

impl<'a> ClosedHtml<'a> {
    pub fn new(bump: &'a Bump) -> Self {
        Self { searches: new_map(bump) }
    }

    /// The line after the block that opens at the first line `within` the range. Blocks are asked for in reading order.
    pub fn end(&mut self, sources: &Sources<'_>, lines: &[Line], within: Range<usize>, margin: usize) -> Option<usize> {
        let text = |at: usize| sources.slice(lines[at].text, lines[at].end).trim_ascii_end();
        let mut after = |closer: Closer| {
            let (at, verdict) = self.searches.entry(closer).or_default();
            if *at < within.start {
                (*at, *verdict) = (within.start, None);
            }
            while verdict.is_none() && *at < within.end {
                *verdict = closer.judge(&lines[*at], text(*at));
                *at += usize::from(verdict.is_none());
            }
            (*verdict == Some(true) && *at < within.end).then_some(*at + 1)
        };
        let tag = text(within.start).strip_prefix('<')?;
        if tag.starts_with("!--") {
            return after(Closer::Mark("-->"));
        }
        if tag.get(..2).is_some_and(|name| name.eq_ignore_ascii_case("hr")) {
            return after(Closer::Mark(">"));
        }
        let written = tag.split([' ', '>']).next()?;
        let name = CLASSIC_TAGS.split(' ').find(|name| name.eq_ignore_ascii_case(written))?;
        if before_end_tag(tag, name).is_some() {
            return Some(within.start + 1);
        }
        let is_inline_too = matches!(name, "ins" | "del");
        after(Closer::LoneTag(name, margin)).or_else(|| after(Closer::TrailingTag(name)).filter(|_| !is_inline_too))
    }
}

/// How a CommonMark block opens. It needs no closing tag.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OpenHtml {
    /// Runs to the line that has this text.
    Until(&'static str),
    /// Runs to a blank line.
    BlockTag,
    /// Any other tag alone on its line. It runs to a blank line, and cannot interrupt a paragraph.
    LoneTag,
}

impl OpenHtml {
    pub fn at(line: &str) -> Option<Self> {
        let marked = [("<!--", "-->"), ("<?", "?>"), ("<![CDATA[", "]]>"), ("<!", ">")];
        if let Some((_, closer)) = marked.iter().find(|(opener, _)| line.starts_with(opener)) {
            return Some(Self::Until(closer));
        }
        let closing = line.strip_prefix("</");
        let rest = closing.or(line.strip_prefix('<'))?;
        let (name, after) = rest.split_at(rest.bytes().take_while(|b| b.is_ascii_alphanumeric() || *b == b'-').count());
        if !name.starts_with(|c: char| c.is_ascii_alphabetic())
            || !(after.is_empty() || after.starts_with([' ', '\t', '>', '/']))
        {
            return None;
        }
        let raw_text = ["</pre>", "</script>", "</style>", "</textarea>"];
        match raw_text.iter().find(|closer| closer[2..closer.len() - 1].eq_ignore_ascii_case(name)) {
            Some(closer) if closing.is_none() => Some(Self::Until(closer)),
            _ if COMMONMARK_TAGS.split(' ').any(|tag| tag.eq_ignore_ascii_case(name)) => Some(Self::BlockTag),
            _ => after.split_once('>').is_some_and(|(_, rest)| rest.trim_ascii().is_empty()).then_some(Self::LoneTag),
        }
    }

    pub fn closer(self) -> Option<&'static str> {
        match self {
            Self::Until(closer) => Some(closer),
            Self::BlockTag | Self::LoneTag => None,
        }
    }
}
