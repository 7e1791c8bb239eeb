//! Recognises the keywords that make a list item or a heading a section.

use super::signature::split_media_type;
use crate::dialect::Rules;
use crate::simd::ByteSet;
pub(crate) use crate::vocabulary::Role;
use crate::vocabulary::{Form, KEYWORDS, Keyword, Tail, find_keyword};

static OPENING: ByteSet = ByteSet::of(b"(");
static BRACKETS: ByteSet = ByteSet::of(b"[]()");

/// The text after `keyword`, whose first letter may have either case. `keyword` is given in lower case.
#[inline]
pub(crate) fn after_keyword<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    let (first, rest) = text.as_bytes().split_first()?;
    let (wanted_first, wanted_rest) = keyword.as_bytes().split_first()?;
    (first.to_ascii_lowercase() == *wanted_first && rest.starts_with(wanted_rest)).then(|| &text[keyword.len()..])
}

/// The text after a `spelling` from the table. A capital may be in lower case, and a space may be any white space.
#[inline(always)]
fn after_spelling<'a>(text: &'a str, spelling: &str) -> Option<&'a str> {
    if text.starts_with(spelling) { text.get(spelling.len()..) } else { after_variant(text, spelling) }
}

fn after_variant<'a>(text: &'a str, spelling: &str) -> Option<&'a str> {
    let mut rest = text.as_bytes();
    for wanted in spelling.bytes() {
        rest = match rest {
            [b' ' | b'\t', ..] if wanted == b' ' => rest.trim_ascii_start(),
            [found, after @ ..] if *found == wanted || *found == wanted.to_ascii_lowercase() => after,
            _ => return None,
        };
    }
    text.get(text.len() - rest.len()..)
}

/// Three letters in lower case, as one number.
#[inline(always)]
const fn initials(letters: &[u8; 3]) -> u32 {
    u32::from_le_bytes([letters[0], letters[1], letters[2], 0]) | 0x20_2020
}

/// Whether an item may start with a keyword. For most members, three letters show that they do not.
#[inline]
pub(super) fn may_be_keyword(text: &[u8]) -> bool {
    const fn slot(letters: &[u8; 3]) -> usize {
        (initials(letters).wrapping_mul(0x9E37_79B9) >> 23) as usize
    }
    static IS_START: [bool; 512] = {
        let mut table = [false; 512];
        let mut keywords = KEYWORDS;
        while let [keyword, rest @ ..] = keywords {
            if let Some(letters) = keyword.spellings[0].as_bytes().first_chunk() {
                table[slot(letters)] |= keyword.may_be_item();
            }
            keywords = rest;
        }
        table
    };
    text.first_chunk().is_some_and(|letters| IS_START[slot(letters)])
}

/// A name may hold anything but brackets and parentheses.
pub(crate) fn is_identifier(text: &str) -> bool {
    !text.is_empty() && !BRACKETS.is_in(text)
}

#[derive(Clone, Copy)]
pub(super) struct Keywords {
    pub rules: &'static Rules,
    pub tolerant: bool,
}

impl Keywords {
    /// The role of an item whose first line is `text`.
    #[inline]
    pub fn item(self, text: &str, is_top_level: bool, is_one_line: bool) -> Role {
        let strict = self.rules.exact_keywords;
        let role = self.leading_keyword(text);
        if strict && !is_one_line && !matches!(role, Role::Request | Role::Response | Role::Attributes) {
            Role::None
        } else if role == Role::None && is_top_level && self.rules.resource_sections && is_model(text) {
            Role::Model
        } else {
            role
        }
    }

    fn leading_keyword(self, text: &str) -> Role {
        self.find(text, Keyword::may_be_item).map_or(Role::None, |(role, _)| role)
    }

    /// The role of a heading that starts with a keyword, and the name after that.
    pub fn keyword_heading(self, text: &str) -> (Role, &str) {
        self.find(text, |keyword| keyword.form != Form::Item).unwrap_or((Role::None, ""))
    }

    /// The name after the keyword of `role`, if a text starts with that.
    #[inline(always)]
    pub fn name_after(self, role: Role, text: &str) -> Option<&str> {
        self.find(text, |keyword| keyword.role == role).map(|(_, name)| name)
    }

    /// The role of the keyword that a text starts with, among those that are `wanted`, and the name after it.
    #[inline(always)]
    fn find(self, text: &str, wanted: impl Fn(&Keyword) -> bool) -> Option<(Role, &str)> {
        let (start, strict) = (initials(text.as_bytes().first_chunk()?), self.rules.exact_keywords);
        find_keyword(
            #[inline(always)]
            |keyword| {
                if !wanted(keyword)
                    || start != initials(keyword.name().as_bytes().first_chunk()?)
                    || !keyword.exists(self.rules)
                {
                    return None;
                }
                let rest = match after_spelling(text, keyword.name()) {
                    None => after_other_spelling(text, keyword, strict)?,
                    Some(rest) => rest,
                };
                Some((keyword.role, self.name_in(rest, keyword.tail)?))
            },
        )
    }

    /// If `rest` is such a `tail`, the name or the path in it, which may be empty.
    #[inline(always)]
    fn name_in(self, rest: &str, tail: Tail) -> Option<&str> {
        let (strict, needs_context) = (self.rules.exact_keywords, self.rules.extensions_need_context);
        let (is_spaced, text) = (rest.starts_with([' ', '\t']), || rest.trim_ascii_start());
        let fits = match tail {
            Tail::Nothing => rest.is_empty(),
            Tail::Name => is_spaced && is_identifier(text()),
            Tail::OptionalName => text().is_empty() || ((is_spaced || !needs_context) && is_identifier(text())),
            Tail::Path => is_spaced && (!needs_context || rest.ends_with(".apib")),
            Tail::Type => is_spaced,
            Tail::Definition => match text().as_bytes() {
                [] | [b'(', .., b')'] => true,
                [b'(', inside @ ..] => self.tolerant || (strict && inside.contains(&b')')),
                [b':' | b'-', ..] => strict,
                _ => false,
            },
            Tail::Label | Tail::Status => !strict || is_labelled(rest, tail == Tail::Status),
            // A name may stand before the keyword, so `is_model` looks for it.
            Tail::MediaType => false,
            Tail::Value => text().starts_with(':'),
            Tail::OptionalValues if strict => text().is_empty() || (rest.len() > 1 && rest.starts_with(':')),
            Tail::OptionalValues => text().is_empty() || text().starts_with(':'),
        };
        fits.then(|| if matches!(tail, Tail::Name | Tail::OptionalName | Tail::Path) { text() } else { "" })
    }
}

/// The text after a spelling that is not the regular one. Strict signatures take a member group in any letter case.
#[cold]
fn after_other_spelling<'a>(text: &'a str, keyword: &Keyword, strict: bool) -> Option<&'a str> {
    if keyword.role.is_member_group() {
        return (strict && text.eq_ignore_ascii_case(keyword.name())).then_some("");
    }
    let mut others = keyword.spellings[1..].iter().copied().chain(keyword.lenient.filter(|_| !strict));
    others.find_map(|spelling| after_variant(text, spelling))
}

/// Whether an item with this role is a request or a response by more than its first word, as prose hardly is.
pub(crate) fn is_plainly_payload(role: Role, signature: &str) -> bool {
    let Some((label, media_type)) = split_media_type(signature).filter(|_| role.is_payload()) else { return false };
    let mut words = label.split([' ', '\t', ':']).filter(|word| !word.is_empty());
    let (keyword, has_media_type) = (words.next().unwrap_or_default(), media_type.contains('/'));
    match role {
        Role::Request => keyword.eq_ignore_ascii_case("request") && keyword.starts_with('R') && has_media_type,
        Role::Response if keyword.eq_ignore_ascii_case("response") => {
            let is_code = |word: &str| word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_digit());
            words.next().is_some_and(is_code) && (has_media_type || (media_type.is_empty() && words.next().is_none()))
        }
        _ => false,
    }
}

/// `[ label] [(media type)]`
fn is_labelled(rest: &str, is_status: bool) -> bool {
    split_media_type(rest).is_some_and(|(label, _)| {
        let is_valid = if is_status { label.trim().bytes().all(|b| b.is_ascii_digit()) } else { is_identifier(label) };
        label.is_empty() || (label.starts_with([' ', '\t']) && is_valid)
    })
}

/// `[name] Model [(media type)]`
fn is_model(text: &str) -> bool {
    // Few items have the keyword, and this search is faster than the lexer.
    let may_have_keyword = text.ends_with('l') || OPENING.split(text).0.trim_ascii_end().ends_with("odel");
    may_have_keyword && split_media_type(text).is_some_and(|(label, _)| split_model(label).is_some())
}

/// The name and the keyword in `name Model`. The name may be missing.
pub(crate) fn split_model(label: &str) -> Option<(&str, &str)> {
    let label = label.trim_ascii_end();
    let name = label.strip_suffix("odel")?.strip_suffix(['m', 'M'])?;
    let is_name = name.is_empty() || (name.ends_with([' ', '\t']) && is_identifier(name));
    is_name.then(|| (name.trim_ascii(), &label[name.len()..]))
}
