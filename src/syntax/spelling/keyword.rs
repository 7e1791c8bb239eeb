//! Slips in the keyword of a list item, and in the rest of a payload's first line.

use super::{Respelling, spelling_of, words};
use crate::diagnostic::Slip;
use crate::scan::NO_BREAK_SPACE;
use crate::syntax::keyword::may_be_keyword;
use crate::syntax::{Role, offset_in};
use crate::vocabulary::{Keyword, Tail, find_keyword};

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

fn split_letters(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count())
}

/// Gives `word` the letter case of `keyword`, unless only its first letter differs.
fn respell_word(respelling: &mut Respelling<'_>, word: &str, keyword: &'static str) {
    if word[1..] != keyword[1..] {
        respelling.replace(word, keyword);
    }
}

/// Whether a line opens with a keyword in any letter case.
#[inline]
pub(crate) fn may_be_loose_keyword(line: &str) -> bool {
    may_be_keyword(line.as_bytes()) && keyword_of(split_letters(line).0).is_some()
}

/// Spells out a keyword in another letter case, or with a colon or a no-break space after it.
pub(crate) fn respell_keyword(line: &str) -> Option<Respelling<'_>> {
    let (mut word, mut rest) = split_letters(line);
    if !(rest.is_empty() || rest.starts_with([' ', '\t', ':', '(', '\u{a0}'])) {
        return None;
    }
    let keyword = keyword_of(word)?;
    let mut respelling = Respelling::of(line);
    for (index, meant) in keyword.name().split(' ').enumerate() {
        if index > 0 {
            (word, rest) = split_letters(rest.trim_start());
        }
        respell_word(&mut respelling, word, spelling_of(word, [meant])?);
    }
    let takes_colon = matches!(keyword.tail, Tail::Value | Tail::OptionalValues);
    if let Some(after_colon) = rest.trim_start().strip_prefix(':')
        && !takes_colon
    {
        let gap = &rest[..rest.len() - after_colon.trim_start().len()];
        respelling.replace(gap, if after_colon.trim().is_empty() { "" } else { " " });
    } else if rest.starts_with(NO_BREAK_SPACE) {
        respelling.replace(&rest[..NO_BREAK_SPACE.len()], if rest.trim().is_empty() { "" } else { " " });
    }
    respelling.if_changed()
}

/// Spells out the first line of a request or a response, as far as it is plain what its parts are.
#[cold]
pub(crate) fn respell_payload(line: &str, role: Role) -> Option<Respelling<'_>> {
    let (keyword, rest) = split_letters(line);
    keyword_of(keyword).filter(|keyword| keyword.role.is_payload())?;
    let mut respelling = respell_keyword(line).unwrap_or(Respelling::of(line));
    let rest = rest.trim_start().strip_prefix(':').unwrap_or(rest).trim_start();
    let (label, group) = rest.split_at(rest.find('(').unwrap_or(rest.len()));
    if role == Role::Response {
        respell_status(&mut respelling, label, group.is_empty())?;
    }
    match group.split_once(')') {
        Some((_, after)) if after.contains(char::is_alphanumeric) => {
            respelling.leave_out(after, Slip::TextInSignature(after.trim()));
        }
        Some((_, after)) => respelling.replace(after, ""),
        None if group.contains('/') => {
            respelling.insert_after(group, ")");
            respelling.explain(Slip::UnclosedBracket(')'));
        }
        None => {}
    }
    respelling.if_changed()
}

/// What follows a status code is a media type that has lost its parentheses, or a reason such as `Not Found`.
fn respell_status<'a>(respelling: &mut Respelling<'a>, label: &'a str, may_have_media_type: bool) -> Option<()> {
    let status = label.get(..label.bytes().take_while(u8::is_ascii_alphanumeric).count())?;
    if !label.trim().is_empty() && !is_status(status) {
        return None;
    }
    let rest = &label[status.len()..];
    let text = rest.trim();
    let is_media_type =
        words(text).next().is_some_and(|first| first.starts_with(char::is_alphabetic) && first.contains('/'));
    if is_media_type && may_have_media_type && (status.is_empty() || !rest.starts_with(text)) {
        respelling.insert_before(text, "(");
        if !text.ends_with(')') {
            respelling.insert_after(text, ")");
        }
    } else if text.contains(char::is_alphanumeric) {
        let end = offset_in(rest, text)? + text.len();
        respelling.leave_out(&rest[..end], Slip::TextInSignature(text));
    } else if !rest.trim_ascii().is_empty() {
        respelling.replace(rest, if may_have_media_type { "" } else { " " });
    }
    Some(())
}

/// `404`, or one of OpenAPI's ways to name several: `4XX` and `default`.
pub(crate) fn is_status(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] | [b'1'..=b'5', b'x' | b'X', b'x' | b'X'])
        || text.eq_ignore_ascii_case("default")
}
