//! Finds the directives that act on text before it is read as Markdown.

use std::ops::Range;

use memchr::{memchr, memchr2, memmem};

use crate::simd::Pairs;

/// A directive is looked for on at most this many bytes, so that a line full of openers takes linear time.
const MAX_LENGTH: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action<'a> {
    /// `<!-- include(path) -->` or `:[label](path)`
    Include(&'a str),
    /// A comment that starts as an include, and does not go on as one.
    BrokenInclude,
    IgnoreStart,
    IgnoreEnd,
    /// `<!-- apib-allow rule -->` on a line of its own, which only a check reads.
    Allow,
}

#[derive(Clone, Debug)]
pub(super) struct Directive<'a> {
    pub range: Range<usize>,
    pub action: Action<'a>,
}

/// The directives in `text`, in order and apart from one another, unless there are `most` or more.
pub(super) fn find_all(text: &str, with_includes: bool, most: usize) -> Option<Vec<Directive<'_>>> {
    static OPENERS: Pairs = Pairs::of(*b"<!", *b":[");
    let (mut found, mut searched) = (Vec::new(), 0);
    while found.len() < most
        && let Some(at) = OPENERS.find_from(text.as_bytes(), searched)
    {
        if text[at..].starts_with("<!--") {
            found.extend(comment(text, at).or_else(|| broken_include(text, at)));
        } else if with_includes && text[at..].starts_with(":[") {
            found.extend(transclusion(text, at));
        }
        searched = at + 2;
    }
    if found.len() >= most {
        return None;
    }
    // In a code span, a directive is being talked about.
    found.retain(|found| !text[..found.range.start].ends_with('`'));
    found.retain(|found| with_includes || !matches!(found.action, Action::Include(_) | Action::BrokenInclude));
    found.dedup_by(|later, earlier| later.range.start < earlier.range.end);
    Some(found)
}

fn rest_of_line(text: &str, at: usize) -> &[u8] {
    let rest = &text.as_bytes()[at..text.len().min(at + MAX_LENGTH)];
    &rest[..memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())]
}

fn comment(text: &str, at: usize) -> Option<Directive<'_>> {
    let inside = at + "<!--".len();
    let close = inside + memmem::find(rest_of_line(text, inside), b"-->")?;
    let range = at..close + "-->".len();
    let action = match text[inside..close].trim_ascii() {
        _ if allowed_rules(&text[range.clone()]).is_some() && is_alone(text, &range) => Action::Allow,
        "parse-ignore-start" => Action::IgnoreStart,
        "parse-ignore-end" => Action::IgnoreEnd,
        other => Action::Include(other.strip_prefix("include(")?.strip_suffix(')')?.trim_ascii()),
    };
    Some(Directive { range, action })
}

fn broken_include(text: &str, at: usize) -> Option<Directive<'_>> {
    let line = rest_of_line(text, at);
    let (word, rest) = line["<!--".len()..].trim_ascii_start().split_at_checked("include".len())?;
    let path = rest.trim_ascii_start().strip_prefix(b"(").filter(|_| word.eq_ignore_ascii_case(b"include"))?;
    Some(Directive { range: at..at + line.len() - path.len(), action: Action::BrokenInclude })
}

/// The names of rules, if `comment` is one that silences them.
pub(crate) fn allowed_rules(comment: &str) -> Option<&str> {
    let names = comment.strip_prefix("<!--")?.strip_suffix("-->")?.trim_ascii_start().strip_prefix("apib-allow")?;
    (names.is_empty() || names.starts_with([' ', '\t', ':'])).then(|| names.trim_start_matches(':'))
}

fn starts_line(text: &str, at: usize) -> bool {
    let before = text[..at].trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with(['\n', '\r', '\u{feff}'])
}

fn is_alone(text: &str, range: &Range<usize>) -> bool {
    starts_line(text, range.start) && rest_of_line(text, range.end).trim_ascii().is_empty()
}

fn transclusion(text: &str, at: usize) -> Option<Directive<'_>> {
    if text[..at].chars().next_back().is_some_and(|before| !before.is_ascii_whitespace() && before != '\u{feff}') {
        return None;
    }
    let line = rest_of_line(text, at);
    let open = memchr(b']', line).filter(|close| line.get(close + 1) == Some(&b'('))? + 2;
    let end = open + memchr(b')', &line[open..])? + 1;
    let path = text[at + open..at + end - 1].split_ascii_whitespace().next()?;
    // After a colon in a sentence, a link to a site or to an anchor is only a link.
    let is_link = path.contains([':', '#']) || path.starts_with('/');
    (starts_line(text, at) || !is_link).then_some(Directive { range: at..at + end, action: Action::Include(path) })
}

/// Whether a file may import or include another, in any encoding. It is cheap, and never wrong when it says no.
#[cfg(feature = "project")]
pub(crate) fn may_read_files(bytes: &[u8]) -> bool {
    // Only a path with this extension is imported. In UTF-16, no word is found.
    let has_word = [".apib", "include(", "\0"].iter().any(|word| memmem::find(bytes, word.as_bytes()).is_some());
    has_word || memmem::find_iter(bytes, ":[").any(|at| !bytes[..at].last().is_some_and(u8::is_ascii_graphic))
}
