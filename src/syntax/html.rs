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

/// What a line must have to close a block of the original Markdown.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Closer {
    /// This text, anywhere.
    Text(&'static str),
    /// The end tag, as the last thing on the line.
    EndTag(&'static str),
    /// The end tag and nothing else, with no indentation beyond the margin.
    LoneEndTag { name: &'static str, margin: usize },
}

/// The next line that has a closer, or the end of the file.
struct Bookmark {
    line: usize,
    /// No text follows the closer.
    ends_line: bool,
}

impl Closer {
    fn find(self, sources: &Sources<'_>, lines: &[Line], from: usize) -> Bookmark {
        let line = from + lines[from..].iter().take_while(|line| !self.is_on(sources, line)).count();
        let mut ends_line = true;
        if let (Self::Text(text), Some(found)) = (self, lines.get(line)) {
            ends_line = matches!(trimmed(sources, found).split_once(text), Some((_, "")));
        }
        Bookmark { line, ends_line }
    }

    fn is_on(self, sources: &Sources<'_>, line: &Line) -> bool {
        match self {
            Self::Text(text) => trimmed(sources, line).contains(text),
            Self::EndTag(name) => ends_with_end_tag(trimmed(sources, line), name),
            Self::LoneEndTag { name, margin } => {
                line.kind == LineKind::Html
                    && line.indent() <= margin
                    && trimmed(sources, line).len() == "</>".len() + name.len()
                    && Self::EndTag(name).is_on(sources, line)
            }
        }
    }
}

fn trimmed<'a>(sources: &Sources<'a>, line: &Line) -> &'a str {
    sources.slice(line.text, line.end).trim_ascii_end()
}

fn ends_with_end_tag(text: &str, name: &str) -> bool {
    let tail = &text.as_bytes()[text.len().saturating_sub("</>".len() + name.len())..];
    matches!(tail, [b'<', b'/', found @ .., b'>'] if found.eq_ignore_ascii_case(name.as_bytes()))
}

/// Finds blocks of the original Markdown, which count only if they are closed. It must be asked in reading order.
pub(super) struct ClosedHtml<'a> {
    /// No line is searched twice for the same closer, so many unclosed tags take linear time.
    bookmarks: ArenaMap<'a, Closer, Bookmark>,
}

impl<'a> ClosedHtml<'a> {
    pub fn new(bump: &'a Bump) -> Self {
        Self { bookmarks: new_map(bump) }
    }

    /// The line after the block that opens at the first of the lines `within`, and closes in them.
    ///
    /// - A comment runs to the first `-->`, and `<hr` to the first `>`. Text after that on the line makes it all prose.
    /// - An element whose first line ends in its end tag is that line.
    /// - Otherwise it runs to an end tag that stands alone at the margin, since nested elements are indented.
    /// - If there is none, it runs to the first line that ends in its end tag. That does not hold for `ins` and `del`,
    ///   which also occur in running text.
    pub fn end(&mut self, sources: &Sources<'_>, lines: &[Line], within: Range<usize>, margin: usize) -> Option<usize> {
        let mut end_at = |closer: Closer| {
            let bookmark = self.bookmarks.entry(closer).or_insert_with(|| closer.find(sources, lines, within.start));
            if bookmark.line < within.start {
                *bookmark = closer.find(sources, lines, within.start);
            }
            (bookmark.line < within.end && bookmark.ends_line).then_some(bookmark.line + 1)
        };
        let first = trimmed(sources, &lines[within.start]);
        if let Some(delimiter) = closing_delimiter(first) {
            return end_at(Closer::Text(delimiter));
        }
        let name = block_element(first)?;
        if ends_with_end_tag(first, name) {
            return Some(within.start + 1);
        }
        match end_at(Closer::LoneEndTag { name, margin }) {
            None if !matches!(name, "ins" | "del") => end_at(Closer::EndTag(name)),
            end => end,
        }
    }
}

/// What ends the comment or the rule that a line starts with.
fn closing_delimiter(line: &str) -> Option<&'static str> {
    if line.starts_with("<!--") {
        return Some("-->");
    }
    line.get(..3)?.eq_ignore_ascii_case("<hr").then_some(">")
}

/// The name of the block element that a line starts with.
fn block_element(line: &str) -> Option<&'static str> {
    let name = line.strip_prefix('<')?.split([' ', '>']).next()?;
    CLASSIC_TAGS.split(' ').find(|tag| tag.eq_ignore_ascii_case(name))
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
