//! Shortcuts for the members that most of a result consists of, as objects with no source maps.
//!
//! They write the same bytes as the general way, in a few long pieces.

use super::Writer;
use super::data::Listed;
use crate::blueprint::{Pair, Parameter};
use crate::json::Json;
use crate::mson::{Attrs, BaseType, Property};
use crate::simd::Snippet;

const MEMBER: &str = r#"{"element":"member","#;
const STRING: Snippet = Snippet::of(r#"{"element":"string","content":""#);
const KEY: &str = r#""content":{"key":"#;
const AFTER_KEY: Snippet = Snippet::of(r#""},"value":"#);
const LAST_STRING_END: Snippet = Snippet::of(r#""}}},"#);
const BEFORE_FLAG: &str =
    r#""attributes":{"typeAttributes":{"element":"array","content":[{"element":"string","content":""#;
const AFTER_FLAG: &str = r#""}]}},"content":{"key":"#;

/// The name of the one type attribute that most members have. They are all of one length, so any is copied alike.
fn flag_name(flag: Attrs) -> Option<&'static str> {
    match flag {
        Attrs::REQUIRED => Some("required"),
        Attrs::OPTIONAL => Some("optional"),
        Attrs::NULLABLE => Some("nullable"),
        _ => None,
    }
}

impl<'a, const COMPACT: bool> Writer<'a, '_, COMPACT> {
    #[inline]
    pub(super) fn plain_header(&mut self, header: &Pair<'a>) {
        self.sink.joined([MEMBER, KEY]);
        self.sink.between(&STRING, header.name, &AFTER_KEY);
        self.sink.between(&STRING, header.value, &LAST_STRING_END);
        self.sink.flush_if_full();
    }

    /// Returns whether the shortcut applies. If not, nothing is written.
    #[inline]
    pub(super) fn plain_property(&mut self, property: &Property<'a>) -> bool {
        let (value, flag) = (&property.value, flag_name(property.value.attrs));
        let is_plain = self.is_plain
            && property.variable_type.is_none()
            && (flag.is_some() || value.attrs == Attrs::NONE)
            && value.more.attributes.is_empty();
        if !is_plain {
            return false;
        }
        self.member_start(property.description.text, "");
        self.member_key(flag, property.name);
        let is_leaf = value.named.is_none() && value.entries.is_empty() && value.more.is_empty();
        match &value.literal {
            Some(Json::String(text)) if is_leaf && value.base == BaseType::String => {
                self.sink.between(&STRING, text, &LAST_STRING_END)
            }
            _ => {
                self.value(value, Listed::NOTHING, false);
                self.sink.after_value(["}},"]);
            }
        }
        true
    }

    /// Returns whether the shortcut applies. If not, nothing is written.
    #[inline]
    pub(super) fn plain_parameter(&mut self, parameter: &Parameter<'a>) -> bool {
        if !self.is_plain {
            return false;
        }
        self.member_start(parameter.description.text, parameter.type_name);
        self.member_key(Some(if parameter.is_optional { "optional" } else { "required" }), parameter.name);
        if parameter.members.is_none() && parameter.default.is_none() && !parameter.example.is_empty() {
            self.sink.between(&STRING, parameter.example.text, &LAST_STRING_END);
        } else {
            self.parameter_value(parameter);
            self.sink.after_value(["}},"]);
        }
        true
    }

    #[inline(always)]
    fn member_start(&mut self, description: &str, title: &str) {
        let meta_end = &const { Snippet::of(r#""}},"#) };
        if description.is_empty() && title.is_empty() {
            return self.sink.raw(MEMBER);
        } else if description.is_empty() {
            self.sink.joined([MEMBER, r#""meta":{"title":"#]);
            return self.sink.between(&STRING, title, meta_end);
        }
        self.sink.joined([MEMBER, r#""meta":{"description":"#]);
        if title.is_empty() {
            return self.sink.between(&STRING, description, meta_end);
        }
        self.sink.between(&STRING, description, &const { Snippet::of(r#""},"title":"#) });
        self.sink.between(&STRING, title, meta_end);
    }

    #[inline(always)]
    fn member_key(&mut self, flag: Option<&'static str>, name: &str) {
        match flag {
            Some(flag) => self.sink.joined([BEFORE_FLAG, flag, AFTER_FLAG]),
            None => self.sink.raw(KEY),
        }
        self.sink.between(&STRING, name, &AFTER_KEY);
    }
}
