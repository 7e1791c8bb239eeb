//! Slips in the keyword of a list item, and in the rest of a payload's first line.

use super::{Correction, words};
use crate::diagnostic::Slip;
use crate::scan::NO_BREAK_SPACE;
use crate::syntax::keyword::may_be_keyword;
use crate::vocabulary::{Content, Keyword, Tail, find_keyword};

/// The first line of an item, split after its keyword.
struct Item<'a> {
    keyword: &'static Keyword,
    /// The keyword as it is written.
    written: &'a str,
    rest: &'a str,
}

pub(crate) fn correct_keyword(line: &str) -> Option<Correction<'_>> {
    Correction::by(&[&letter_case, &words_after_keyword, &gap_after_keyword], line, Item::of(line)?)
}

/// The first line of a request or a response, as far as it is plain what its parts are.
#[cold]
pub(crate) fn correct_payload(line: &str) -> Option<Correction<'_>> {
    let item = Item::of(line).filter(|item| item.keyword.role.is_payload())?;
    let label = item.label_and_parentheses().0;
    if item.keyword.tail == Tail::Status && !label.trim().is_empty() && !is_status(split_word(label).0) {
        return None;
    }
    Correction::by(
        &[&letter_case, &gap_after_keyword, &status_in_parentheses, &text_after_status, &end_of_media_type],
        line,
        item,
    )
}

/// Whether a line opens with a keyword in any letter case.
#[inline]
pub(crate) fn may_be_loose_keyword(line: &str) -> bool {
    may_be_keyword(line.as_bytes()) && keyword_of(split_word(line).0).is_some()
}

/// The keyword of an item that starts with `word`, in any letter case.
#[inline]
fn keyword_of(word: &str) -> Option<&'static Keyword> {
    find_keyword(
        #[inline(always)]
        |keyword| {
            let (start, rest) = keyword.name().as_bytes().split_at_checked(word.len())?;
            let is_first_word = matches!(rest, [] | [b' ', ..]) && start.eq_ignore_ascii_case(word.as_bytes());
            (keyword.may_be_item() && is_first_word).then_some(keyword)
        },
    )
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_alphanumeric).count())
}

impl<'a> Item<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let (first, mut rest) = split_word(line);
        let keyword = keyword_of(first)?;
        if !(rest.is_empty() || rest.starts_with([' ', '\t', ':', '(', '\u{a0}'])) {
            return None;
        }
        for meant in words(keyword.name()).skip(1) {
            rest = Some(split_word(rest.trim_start())).filter(|(word, _)| word.eq_ignore_ascii_case(meant))?.1;
        }
        Some(Self { keyword, written: &line[..line.len() - rest.len()], rest })
    }

    fn label_and_parentheses(&self) -> (&'a str, &'a str) {
        let rest = self.rest.trim_start().strip_prefix(':').unwrap_or(self.rest).trim_start();
        rest.split_at(rest.find('(').unwrap_or(rest.len()))
    }
}

/// `+ ONE OF`. The first letter of a word may have either case.
fn letter_case<'a>(correction: &mut Correction<'a>, item: &mut Item<'a>) -> Option<()> {
    let pairs = words(item.written).zip(words(item.keyword.name()));
    pairs.filter(|(word, meant)| word[1..] != meant[1..]).for_each(|(word, meant)| correction.replace(word, meant));
    Some(())
}

/// `+ Body:`, or a no-break space in the place of the colon.
fn gap_after_keyword<'a>(correction: &mut Correction<'a>, item: &mut Item<'a>) -> Option<()> {
    let takes_colon = matches!(item.keyword.tail, Tail::Value | Tail::OptionalValues);
    let after_colon = item.rest.trim_start().strip_prefix(':').filter(|_| !takes_colon).map(str::trim_start);
    let after = after_colon.or(item.rest.strip_prefix(NO_BREAK_SPACE))?;
    correction.replace(&item.rest[..item.rest.len() - after.len()], if after.trim().is_empty() { "" } else { " " });
    Some(())
}

/// `+ Body (application/json)` and `+ Schema of a kiln`
fn words_after_keyword<'a>(correction: &mut Correction<'a>, item: &mut Item<'a>) -> Option<()> {
    if item.keyword.content == Content::Code && item.rest.contains(char::is_alphanumeric) {
        correction.leave_out(item.rest, Slip::TextInSignature(item.rest.trim_start_matches(':').trim()));
    }
    Some(())
}

/// `+ Response (404)` and `+ Response (404, text/plain)`
fn status_in_parentheses<'a>(correction: &mut Correction<'a>, item: &mut Item<'a>) -> Option<()> {
    let (label, parentheses) = item.label_and_parentheses();
    let (inside, after) = parentheses.strip_prefix('(')?.split_once(')')?;
    let (status, rest) = split_word(inside.trim_start());
    if item.keyword.tail != Tail::Status || !label.is_empty() || !is_status(status) || rest.starts_with('/') {
        return None;
    }
    let opening = &parentheses[..1 + inside.len() - inside.trim_start().len()];
    correction.replace(opening, if item.rest.starts_with('(') { " " } else { "" });
    let text = rest.trim_start_matches([',', ';', ' ', '\t']);
    let up_to_closing = &parentheses[opening.len() + status.len()..parentheses.len() - after.len()];
    if text.contains('/') {
        correction.replace(&rest[..rest.len() - text.len()], " (");
    } else if text.is_empty() {
        correction.replace(up_to_closing, "");
    } else {
        correction.leave_out(up_to_closing, Slip::TextInSignature(text.trim_end()));
    }
    // The other slips are looked for in what follows.
    item.rest = if after.trim_start().starts_with('(') { after } else { "" };
    Some(())
}

/// `+ Response 200 text/plain` has a media type, and `+ Response 404 Not Found` a reason.
fn text_after_status<'a>(correction: &mut Correction<'a>, item: &mut Item<'a>) -> Option<()> {
    let (label, parentheses) = (item.keyword.tail == Tail::Status).then(|| item.label_and_parentheses())?;
    let (status, rest) = split_word(label);
    let text = rest.trim();
    let is_media_type =
        words(text).next().is_some_and(|first| first.starts_with(char::is_alphabetic) && first.contains('/'));
    if is_media_type && parentheses.is_empty() && (status.is_empty() || !rest.starts_with(text)) {
        correction.insert_before(text, "(");
        if !text.ends_with(')') {
            correction.insert_after(text, ")");
        }
    } else if text.contains(char::is_alphanumeric) {
        correction.leave_out(rest.trim_end(), Slip::TextInSignature(text));
    } else if !rest.trim_ascii().is_empty() {
        correction.replace(rest, if parentheses.is_empty() { "" } else { " " });
    }
    Some(())
}

/// `+ Request (text/plain` and `+ Request (text/plain) Text`
fn end_of_media_type<'a>(correction: &mut Correction<'a>, item: &mut Item<'a>) -> Option<()> {
    let parentheses = item.label_and_parentheses().1;
    match parentheses.split_once(')') {
        Some((_, after)) if after.contains(char::is_alphanumeric) => {
            correction.leave_out(after, Slip::TextInSignature(after.trim()));
        }
        Some((_, after)) => correction.replace(after, ""),
        None if parentheses.contains('/') => {
            correction.insert_after(parentheses, ")");
            correction.explain(Slip::UnclosedBracket(')'));
        }
        None => {}
    }
    Some(())
}

/// `404`, or one of OpenAPI's ways to name several: `4XX` and `default`.
pub(crate) fn is_status(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] | [b'1'..=b'5', b'x' | b'X', b'x' | b'X'])
        || text.eq_ignore_ascii_case("default")
}
