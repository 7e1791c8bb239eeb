//! The keywords that make a list item or a heading a section.

use super::signature::split_media_type;
use crate::dialect::Rules;
use crate::simd::ByteSet;

static OPENING: ByteSet = ByteSet::of(b"(");
static BRACKETS: ByteSet = ByteSet::of(b"[]()");

/// The section that a block would open. Whether it does depends on where the block stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    None,
    // Headings.
    Group,
    SubGroup,
    Message,
    /// `/uri` or `Name [/uri]`
    Resource,
    /// `GET /uri`
    Endpoint,
    /// `Name [GET /uri]`
    NamedEndpoint,
    /// `GET` or `Name [GET]`
    Action,
    DataStructures,
    SchemaStructures,
    Prototypes,
    Import,
    // Items.
    Request,
    Response,
    Model,
    Headers,
    Body,
    Schema,
    Attributes,
    Parameters,
    Values,
    Relation,
    Include,
    OneOf,
    // Either.
    Sample,
    Default,
    Items,
    Members,
    Properties,
}

impl Role {
    pub fn is_payload(self) -> bool {
        matches!(self, Self::Request | Self::Response | Self::Model)
    }

    pub fn is_payload_section(self) -> bool {
        matches!(self, Self::Headers | Self::Body | Self::Schema | Self::Attributes | Self::Parameters)
    }

    pub fn is_member_group(self) -> bool {
        matches!(self, Self::Items | Self::Members | Self::Properties)
    }

    pub fn is_type_section(self) -> bool {
        matches!(self, Self::Sample | Self::Default) || self.is_member_group()
    }

    pub fn opens_resource(self) -> bool {
        matches!(self, Self::Resource | Self::Endpoint | Self::NamedEndpoint)
    }

    /// Whether the section stands directly in the API, and so ends every other.
    pub fn is_top_level(self) -> bool {
        matches!(self, Self::Group | Self::DataStructures | Self::SchemaStructures | Self::Prototypes | Self::Import)
    }
}

/// The text after `keyword`, whose first letter may have either case. `keyword` is given in lower case.
#[inline]
pub(crate) fn after_keyword<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    let (first, rest) = text.as_bytes().split_first()?;
    let (wanted_first, wanted_rest) = keyword.as_bytes().split_first()?;
    (first.to_ascii_lowercase() == *wanted_first && rest.starts_with(wanted_rest)).then(|| &text[keyword.len()..])
}

/// The text after `keyword` and the white space that must follow it.
#[inline]
pub(super) fn after_word<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    after_keyword(text, keyword).filter(|rest| rest.starts_with([' ', '\t'])).map(str::trim_ascii_start)
}

/// Whether an item may start with a keyword. For most members, three letters show that they do not.
#[inline]
pub(super) fn may_be_keyword(text: &[u8]) -> bool {
    const fn slot(letters: &[u8; 3]) -> usize {
        let in_lower_case = u32::from_le_bytes([letters[0], letters[1], letters[2], 0]) | 0x20_2020;
        (in_lower_case.wrapping_mul(0x9E37_79B9) >> 23) as usize
    }
    static IS_START: [bool; 512] = {
        let mut table = [false; 512];
        let mut starts: &[u8] = b"att bod def hea inc ite mem one par pro rel req res sam sch val ";
        while let [a, b, c, _, rest @ ..] = starts {
            (table[slot(&[*a, *b, *c])], starts) = (true, rest);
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
        let strict = self.rules.strict_signatures;
        let role = self.leading_keyword(text);
        if strict && !is_one_line && !matches!(role, Role::Request | Role::Response | Role::Attributes) {
            Role::None
        } else if role == Role::None && is_top_level && self.rules.revision_9_sections && is_model(text) {
            Role::Model
        } else {
            role
        }
    }

    fn leading_keyword(self, text: &str) -> Role {
        let (strict, revision_9) = (self.rules.strict_signatures, self.rules.revision_9_sections);
        let is = |keyword| after_keyword(text, keyword) == Some("");
        let opens_with = |keyword, fits: &dyn Fn(&str) -> bool| after_keyword(text, keyword).is_some_and(fits);
        match text.as_bytes().first().map_or(0, u8::to_ascii_lowercase) {
            b'a' if opens_with("attribute", &|rest| self.is_attributes(rest)) => Role::Attributes,
            b'b' if is("body") => Role::Body,
            b'h' if is("headers") || (!strict && is("header")) => Role::Headers,
            b'i' if after_word(text, "include").is_some() => Role::Include,
            b'o' if after_word(text, "one").and_then(|rest| after_keyword(rest, "of")) == Some("") => Role::OneOf,
            b'p' if is("parameters") || is("parameter") => Role::Parameters,
            b'r' if opens_with("response", &|rest| !strict || is_labelled(rest, true)) => Role::Response,
            b'r' if opens_with("request", &|rest| !strict || is_labelled(rest, false)) => Role::Request,
            b'r' if revision_9 && opens_with("relation", &|rest| rest.trim_ascii().starts_with(':')) => Role::Relation,
            b's' if is("schema") => Role::Schema,
            b'v' if revision_9 && is("values") => Role::Values,
            b'd' | b'i' | b'm' | b'p' | b's' => self.type_section(text),
            _ => Role::None,
        }
    }

    /// `Sample`, `Default`, `Items`, `Members` or `Properties`.
    #[inline]
    pub fn type_section(self, text: &str) -> Role {
        let strict = self.rules.strict_signatures;
        let is =
            |keyword: &str| after_keyword(text, keyword) == Some("") || (strict && text.eq_ignore_ascii_case(keyword));
        let has_values = |keyword| {
            after_keyword(text, keyword).is_some_and(|rest| match rest.trim_ascii_start() {
                "" => true,
                values if strict => values.len() > 1 && rest.starts_with(':'),
                values => values.starts_with(':'),
            })
        };
        match text.as_bytes().first().map_or(0, u8::to_ascii_lowercase) {
            b'd' if has_values("default") => Role::Default,
            b's' if has_values("sample") => Role::Sample,
            b'i' if is("items") => Role::Items,
            b'm' if is("members") => Role::Members,
            b'p' if is("properties") => Role::Properties,
            _ => Role::None,
        }
    }

    /// What may follow `Attribute`: an `s`, and a type definition.
    fn is_attributes(self, rest: &str) -> bool {
        match rest.strip_prefix('s').unwrap_or(rest).trim_ascii_start().as_bytes() {
            [] | [b'(', .., b')'] => true,
            [b'(', rest @ ..] => self.tolerant || (self.rules.strict_signatures && rest.contains(&b')')),
            [b':' | b'-', ..] => self.rules.strict_signatures,
            _ => false,
        }
    }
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

#[cfg(test)]
mod tests {
    use super::{Keywords, Role, may_be_keyword};

    #[test]
    fn the_first_letters_let_every_keyword_through() {
        let keywords = Keywords { rules: crate::Dialect::Standard.rules(), tolerant: false };
        let items = "Attributes,Body,Default,Headers,Include A,Items,Members,One Of,Parameters,Properties,Relation: a,\
            Request,Response,Sample,Schema,Values";
        for item in items.split(',') {
            assert_ne!(keywords.item(item, false, true), Role::None, "{item}");
            for spelling in [item.to_lowercase(), item.to_uppercase(), item.into()] {
                assert!(may_be_keyword(spelling.as_bytes()), "{spelling}");
            }
        }
    }
}
