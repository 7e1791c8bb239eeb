//! How one element is spelt: as an object, or as a tuple of name, meta, attributes and content.
//!
//! Those with `inline(always)` are folded into their callers, where the state of an element is mostly a constant.
//! A debug build folds nothing, and would only get frames too large for a small stack.

use super::Writer;
use crate::output::Token::{AnyKey, AnyLiteral, AnyString, Array, EndArray, EndObject, Key, Literal, Object, Word};
use crate::output::{Token, phrase, text_phrase};
use crate::source::Loc;

pub(super) const ELEMENT: Token = Key("element");
pub(super) const CONTENT: Token = Key("content");
const NULL: Token = Literal("null");

/// The part of an element that is being written. They come in this order. A part is opened only for a key, so it is
/// never empty, and a tuple has an empty object for each part that was left out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Element {
    Named,
    Meta,
    Attributes,
    Content,
    ContentList,
}

impl<const TUPLES: bool> Writer<'_, '_, '_, TUPLES> {
    /// Starts an element whose name needs no escaping.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn open(&mut self, name: &'static str) -> Element {
        self.sink.put_word(if TUPLES { phrase![Array, AnyString] } else { phrase![Object, ELEMENT, AnyString] }, name);
        Element::Named
    }

    #[inline]
    pub(super) fn open_named(&mut self, name: &str) -> Element {
        let start = if TUPLES { text_phrase![Array, AnyString] } else { text_phrase![Object, ELEMENT, AnyString] };
        self.sink.put_text(start, name);
        Element::Named
    }

    /// The next value written is this key of `meta`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn meta(&mut self, element: &mut Element, key: &'static str) {
        match std::mem::replace(element, Element::Meta) {
            Element::Meta => self.sink.key(key),
            _ if TUPLES => self.sink.put_word(phrase![Object, AnyKey], key),
            _ => self.sink.put_word(phrase![Key("meta"), Object, AnyKey], key),
        }
    }

    /// The next value written is this key of `attributes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn attribute(&mut self, element: &mut Element, key: &'static str) {
        const ATTRIBUTES: Token = Key("attributes");
        match std::mem::replace(element, Element::Attributes) {
            Element::Named if TUPLES => self.sink.put_word(phrase![Object, EndObject, Object, AnyKey], key),
            Element::Named => self.sink.put_word(phrase![ATTRIBUTES, Object, AnyKey], key),
            Element::Meta if TUPLES => self.sink.put_word(phrase![after_value: EndObject, Object, AnyKey], key),
            Element::Meta => self.sink.put_word(phrase![after_value: EndObject, ATTRIBUTES, Object, AnyKey], key),
            _ => self.sink.key(key),
        }
    }

    /// Ends the meta and the attributes of a tuple.
    fn end_tuple_head(&mut self, element: Element) {
        match element {
            Element::Named => self.sink.put(phrase![Object, EndObject, Object, EndObject]),
            Element::Meta => self.sink.put(phrase![after_value: EndObject, Object, EndObject]),
            _ => self.sink.put(phrase![after_value: EndObject]),
        }
    }

    /// The next value written is the content.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn content(&mut self, element: &mut Element) {
        match std::mem::replace(element, Element::Content) {
            head if TUPLES => self.end_tuple_head(head),
            Element::Named => self.sink.put(phrase![CONTENT]),
            _ => self.sink.put(phrase![after_value: EndObject, CONTENT]),
        }
    }

    /// The values written until the element closes are its content.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn content_list(&mut self, element: &mut Element) {
        match std::mem::replace(element, Element::ContentList) {
            head if TUPLES => {
                self.end_tuple_head(head);
                self.sink.start_array();
            }
            Element::Named => self.sink.put(phrase![CONTENT, Array]),
            _ => self.sink.put(phrase![after_value: EndObject, CONTENT, Array]),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close(&mut self, element: Element) {
        match element {
            Element::ContentList if TUPLES => self.sink.put(phrase![EndArray, EndArray]),
            Element::ContentList => self.sink.put(phrase![EndArray, EndObject]),
            Element::Content if TUPLES => self.sink.put(phrase![after_value: EndArray]),
            head if TUPLES => {
                self.end_tuple_head(head);
                self.sink.put(phrase![NULL, EndArray]);
            }
            Element::Named | Element::Content => self.sink.put(phrase![after_value: EndObject]),
            Element::Meta | Element::Attributes => self.sink.put(phrase![after_value: EndObject, EndObject]),
        }
    }

    /// Closes an element with a string as its content.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn close_with_text(&mut self, mut element: Element, text: &str) {
        if !TUPLES && element == Element::Named {
            return self.sink.put_text(text_phrase![CONTENT, AnyString, EndObject], text);
        }
        self.content(&mut element);
        self.sink.put_text(
            if TUPLES { text_phrase![AnyString, EndArray] } else { text_phrase![AnyString, EndObject] },
            text,
        );
    }

    /// Starts the content of a member. Its key comes next, then [`Self::pair_value`], its value and [`Self::close_pair`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pair_key(&mut self, member: Element) {
        match member {
            head if TUPLES => {
                self.end_tuple_head(head);
                self.sink.put(phrase![Object, Key("key")]);
            }
            Element::Named => self.sink.put(phrase![CONTENT, Object, Key("key")]),
            _ => self.sink.put(phrase![after_value: EndObject, CONTENT, Object, Key("key")]),
        }
    }

    #[inline]
    pub(super) fn pair_value(&mut self) {
        self.sink.put(phrase![Key("value")]);
    }

    #[inline]
    pub(super) fn close_pair(&mut self) {
        self.sink.put(if TUPLES {
            phrase![after_value: EndObject, EndArray]
        } else {
            phrase![after_value: EndObject, EndObject]
        });
    }

    /// Starts the content of a member whose key is a string. Its value comes next, and then [`Self::close_pair`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn named_pair(&mut self, member: Element, name: &str, loc: Loc) {
        self.pair_key(member);
        if TUPLES || self.is_mapped(loc) {
            self.full_string(name, loc);
            self.pair_value();
        } else {
            self.sink.put_text(
                text_phrase![Object, ELEMENT, Word("string"), CONTENT, AnyString, EndObject, Key("value")],
                name,
            );
        }
    }

    /// A `string` element.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn string_element(&mut self, text: &str, loc: Loc) {
        if TUPLES || self.is_mapped(loc) {
            self.full_string(text, loc);
        } else {
            self.sink.put_text(text_phrase![Object, ELEMENT, Word("string"), CONTENT, AnyString, EndObject], text);
        }
    }

    #[inline(never)]
    fn full_string(&mut self, text: &str, loc: Loc) {
        let mut element = self.open("string");
        self.map(&mut element, loc);
        self.close_with_text(element, text);
    }

    /// A string in `meta` or `attributes`, where a tuple has it bare unless it needs a source map.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_string(&mut self, text: &str, loc: Loc) {
        if TUPLES && !self.is_mapped(loc) { self.sink.string(text) } else { self.string_element(text, loc) }
    }

    /// The same for a word that needs no escaping.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn plain_word(&mut self, word: &'static str) {
        let element = phrase![Object, ELEMENT, Word("string"), CONTENT, AnyString, EndObject];
        self.sink.put_word(if TUPLES { phrase![AnyString] } else { element }, word);
    }

    #[inline]
    pub(super) fn plain_number(&mut self, number: usize) {
        let element = phrase![Object, ELEMENT, Word("number"), CONTENT, AnyLiteral, EndObject];
        self.sink.put_number(if TUPLES { phrase![AnyLiteral] } else { element }, number);
    }

    pub(super) fn plain_true(&mut self) {
        let element = phrase![Object, ELEMENT, Word("boolean"), CONTENT, Literal("true"), EndObject];
        self.sink.put(if TUPLES { phrase![Literal("true")] } else { element });
    }

    /// Starts an array in `meta` or `attributes`, where a tuple has it bare.
    #[inline]
    pub(super) fn open_array(&mut self) {
        self.sink.put(if TUPLES { phrase![Array] } else { phrase![Object, ELEMENT, Word("array"), CONTENT, Array] });
    }

    #[inline]
    pub(super) fn close_array(&mut self) {
        self.sink.put(if TUPLES { phrase![EndArray] } else { phrase![EndArray, EndObject] });
    }

    /// A tuple has its one class bare.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn class(&mut self, element: &mut Element, class: &'static str) {
        if TUPLES {
            self.meta(element, "class");
            return self.plain_word(class);
        }
        self.meta(element, "classes");
        self.array_of_word(class);
    }

    /// An array in `meta` or `attributes` that has just one word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn array_of_word(&mut self, word: &'static str) {
        #[rustfmt::skip]
        let element = phrase![
            Object, ELEMENT, Word("array"), CONTENT, Array,
                Object, ELEMENT, Word("string"), CONTENT, AnyString, EndObject,
            EndArray, EndObject
        ];
        self.sink.put_word(if TUPLES { phrase![Array, AnyString, EndArray] } else { element }, word);
    }

    /// A word of a signature in `meta` or `attributes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn word(&mut self, word: &str, whole: Loc) {
        self.plain_string(word, self.word_loc(word, whole));
    }
}
