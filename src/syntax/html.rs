//! Where HTML blocks end, so that a `#` or a `+` inside one starts no section.

use smallvec::SmallVec;

use crate::scan::Line;
use crate::source::Sources;

/// The tags that open a block in the original Markdown.
const CLASSIC_TAGS: [&str; 24] = [
    "blockquote",
    "del",
    "div",
    "dl",
    "fieldset",
    "figure",
    "form",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "iframe",
    "ins",
    "math",
    "noscript",
    "ol",
    "p",
    "pre",
    "script",
    "style",
    "table",
    "ul",
];

/// The tags that open a block in CommonMark, apart from those whose content is raw text.
const COMMONMARK_TAGS: &str = "address article aside base basefont blockquote body caption center col colgroup dd \
    details dialog dir div dl dt fieldset figcaption figure footer form frame frameset h1 h2 h3 h4 h5 h6 head header \
    hr html iframe legend li link main menu menuitem nav noframes ol optgroup option p param section source summary \
    table tbody td tfoot th thead title tr track ul";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Search {
    Comment,
    Rule,
    TagAtLineStart(&'static str),
    TagAnywhere(&'static str),
}

/// Finds blocks of the original Markdown, which count only if they are closed.
///
/// It remembers how far each search has failed. Otherwise many unclosed tags would take quadratic time.
#[derive(Default)]
pub(super) struct ClosedHtml {
    failed: SmallVec<[(Search, usize); 4]>,
}

impl ClosedHtml {
    /// The line after the block that opens at line `from`.
    pub fn end(&mut self, sources: &Sources<'_>, lines: &[Line], from: usize, margin: usize) -> Option<usize> {
        let content = |at: usize| sources.slice(lines[at].text, lines[at].end).trim_ascii_end();
        let opening = content(from);
        let name = opening.get(1..)?.split(['>', ' ']).next()?;
        // `Ok` has the last line of the block, and `Err` the line at which the search gave up.
        let first_closer = |closer: &str| {
            let found = (from..lines.len()).find_map(|at| Some((at, content(at).split_once(closer)?.1)));
            found.map_or(Err(lines.len()), |(at, rest)| if rest.is_empty() { Ok(at) } else { Err(at) })
        };
        let Some(tag) = CLASSIC_TAGS.iter().find(|tag| tag.eq_ignore_ascii_case(name)) else {
            return match name.as_bytes() {
                [b'!', b'-', b'-', ..] => self.search(Search::Comment, from, || first_closer("-->")),
                [b'h' | b'H', b'r' | b'R', ..] => self.search(Search::Rule, from, || first_closer(">")),
                _ => None,
            };
        };
        let before_closing_tag = |at: usize| {
            let rest = content(at).as_bytes().strip_suffix(b">")?;
            let (before, name) = rest.split_at(rest.len().checked_sub(tag.len())?);
            before.strip_suffix(b"</").filter(|_| name.eq_ignore_ascii_case(tag.as_bytes()))
        };
        if before_closing_tag(from).is_some() {
            return Some(from + 1);
        }
        let find = |closes: &dyn Fn(usize) -> bool| (from..lines.len()).find(|at| closes(*at)).ok_or(lines.len());
        let at_line_start = |at: usize| lines[at].indent() <= margin && before_closing_tag(at) == Some(b"");
        self.search(Search::TagAtLineStart(tag), from, || find(&at_line_start)).or_else(|| {
            let anywhere = |at: usize| before_closing_tag(at).is_some();
            let is_inline_too = matches!(*tag, "ins" | "del");
            (!is_inline_too).then(|| self.search(Search::TagAnywhere(tag), from, || find(&anywhere))).flatten()
        })
    }

    fn search(&mut self, search: Search, from: usize, run: impl FnOnce() -> Result<usize, usize>) -> Option<usize> {
        if self.failed.iter().any(|(failed, until)| *failed == search && from < *until) {
            return None;
        }
        let result = run();
        if let Err(until) = result {
            self.failed.retain(|(failed, _)| *failed != search);
            self.failed.push((search, until));
        }
        result.ok().map(|last| last + 1)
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
