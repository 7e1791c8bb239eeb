//! How one element is spelt: as an object, or as a tuple.
//!
//! These are inlined into their callers, where the state of each element is a constant and its checks fold away.
//! A debug build folds nothing, and would only get frames too large for a small stack.

use super::Writer;
use crate::dialect::Shape;
use crate::simd::Snippet;
use crate::source::Loc;

/// The part of an element that is being written. They come in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Element {
    Named,
    Meta,
    Attributes,
    Content,
    ContentList,
}

impl<const COMPACT: bool> Writer<'_, '_, COMPACT> {
    /// Starts an element whose name needs no escaping.
    #[inline(always)]
    pub(super) fn open(&mut self, name: &'static str) -> Element {
        self.sink.joined([if COMPACT { "[\"" } else { "{\"element\":\"" }, name, "\","]);
        Element::Named
    }

    #[inline(always)]
    pub(super) fn open_named(&mut self, name: &str) -> Element {
        let start = &const { Snippet::of(if COMPACT { "[\"" } else { "{\"element\":\"" }) };
        self.sink.between(start, name, &const { Snippet::of("\",") });
        Element::Named
    }

    /// Moves on to the part `to`, and writes `key` there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, element: &mut Element, to: Element, [open, key, close]: [&'static str; 3]) {
        let opener = match (to, COMPACT) {
            (Element::Meta, false) => "\"meta\":{",
            (Element::Attributes, false) => "\"attributes\":{",
            (Element::Content, false) => "\"content\":",
            (Element::ContentList, false) => "\"content\":[",
            (Element::Meta | Element::Attributes, true) => "{",
            (Element::ContentList, true) => "[",
            (Element::Named, _) | (Element::Content, true) => "",
        };
        let skipped = |part: Element| if COMPACT && part < to { "{}," } else { "" };
        let (meta, attributes) = (skipped(Element::Meta), skipped(Element::Attributes));
        // A part is opened only for a key, so it is never empty.
        match std::mem::replace(element, to) {
            from if from == to => self.sink.joined([open, key, close]),
            Element::Named => self.sink.joined([meta, attributes, opener, open, key, close]),
            Element::Meta if COMPACT => self.sink.after_value(["},", attributes, opener, open, key, close]),
            _ => self.sink.after_value(["},", opener, open, key, close]),
        }
    }

    /// The next value written is this key of `meta`.
    #[inline(always)]
    pub(super) fn meta(&mut self, element: &mut Element, key: &'static str) {
        self.advance(element, Element::Meta, ["\"", key, "\":"]);
    }

    /// The next value written is this key of `attributes`.
    #[inline(always)]
    pub(super) fn attribute(&mut self, element: &mut Element, key: &'static str) {
        self.advance(element, Element::Attributes, ["\"", key, "\":"]);
    }

    /// The next value written is the content.
    #[inline(always)]
    pub(super) fn content(&mut self, element: &mut Element) {
        self.advance(element, Element::Content, [""; 3]);
    }

    /// The values written until the element closes are its content.
    #[inline(always)]
    pub(super) fn content_list(&mut self, element: &mut Element) {
        self.advance(element, Element::ContentList, [""; 3]);
    }

    #[inline(always)]
    pub(super) fn close(&mut self, mut element: Element) {
        match element {
            Element::ContentList => self.sink.end_with([if COMPACT { "]]," } else { "]}," }]),
            Element::Content => self.sink.after_value([if COMPACT { "]," } else { "}," }]),
            _ if COMPACT => self.advance(&mut element, Element::Content, ["null],", "", ""]),
            Element::Meta | Element::Attributes => self.sink.after_value(["}},"]),
            Element::Named => self.sink.after_value(["},"]),
        }
    }

    /// The content of a member. `write` writes the key, calls [`Self::pair_value`], and writes the value.
    #[inline(always)]
    pub(super) fn pair(&mut self, mut member: Element, write: impl FnOnce(&mut Self)) {
        self.advance(&mut member, Element::Content, ["{\"key\":", "", ""]);
        write(self);
        self.sink.after_value([if COMPACT { "}]," } else { "}}," }]);
    }

    #[inline(always)]
    pub(super) fn pair_value(&mut self) {
        self.sink.raw("\"value\":");
    }

    /// A `string` element.
    #[inline(always)]
    pub(super) fn string_element(&mut self, text: &str, loc: Loc) {
        if COMPACT || (self.has_maps && !loc.is_none()) {
            return self.mapped_string(text, loc);
        }
        let start = &const { Snippet::of("{\"element\":\"string\",\"content\":\"") };
        self.sink.between(start, text, &const { Snippet::of("\"},") });
    }

    #[inline(never)]
    fn mapped_string(&mut self, text: &str, loc: Loc) {
        self.mapped_text("string", text, loc);
    }

    #[inline(always)]
    pub(super) fn mapped_text(&mut self, name: &'static str, text: &str, loc: Loc) {
        let mut element = self.open(name);
        self.map(&mut element, loc);
        self.content(&mut element);
        self.sink.string(text);
        self.close(element);
    }

    /// A string in `meta` or `attributes`, where a tuple has it bare unless it needs a source map.
    #[inline]
    pub(super) fn plain_string(&mut self, text: &str, loc: Loc) {
        if COMPACT && (!self.has_maps || loc.is_none()) {
            self.sink.string(text)
        } else {
            self.string_element(text, loc)
        }
    }

    /// The same for a word that needs no escaping.
    #[inline(always)]
    pub(super) fn plain_word(&mut self, word: &'static str) {
        self.sink.joined([
            if COMPACT { "\"" } else { "{\"element\":\"string\",\"content\":\"" },
            word,
            if COMPACT { "\"," } else { "\"}," },
        ]);
    }

    pub(super) fn plain_number(&mut self, number: usize) {
        self.sink.raw(if COMPACT { "" } else { "{\"element\":\"number\",\"content\":" });
        self.sink.digits(number);
        self.sink.raw(if COMPACT { "," } else { "}," });
    }

    /// An array in `meta` or `attributes`, where a tuple has it bare.
    #[inline(always)]
    pub(super) fn plain_array(&mut self, write_items: impl FnOnce(&mut Self)) {
        self.sink.raw(if COMPACT { "[" } else { "{\"element\":\"array\",\"content\":[" });
        write_items(self);
        self.sink.end_with([if COMPACT { "]," } else { "]}," }]);
    }

    #[inline(always)]
    pub(super) fn class(&mut self, element: &mut Element, class: &'static str) {
        self.meta(element, if COMPACT { "class" } else { "classes" });
        self.sink.joined([
            if COMPACT { "\"" } else { "{\"element\":\"array\",\"content\":[{\"element\":\"string\",\"content\":\"" },
            class,
            if COMPACT { "\"," } else { "\"}]}," },
        ]);
    }

    /// Where a word of a signature is mapped to: in Drafter's shape the `whole` line, and in Crafter's the word.
    #[inline]
    pub(super) fn word_loc(&self, word: &str, whole: Loc) -> Loc {
        match self.shape {
            _ if !self.has_maps || word.is_empty() => Loc::NONE,
            Shape::Drafter => whole,
            Shape::Crafter => self.tree.sources.loc_of(word),
        }
    }

    /// A word of a signature in `meta` or `attributes`.
    #[inline]
    pub(super) fn word(&mut self, word: &str, whole: Loc) {
        self.plain_string(word, self.word_loc(word, whole));
    }

    /// Crafter's shape maps whole sections, and lists the blocks in them that meant nothing.
    #[inline]
    pub(super) fn extent(&mut self, element: &mut Element, extent: Loc, unrecognized: &[Loc]) {
        if self.shape == Shape::Crafter {
            self.map(element, extent);
            if !unrecognized.is_empty() {
                self.attribute(element, "unrecognizedBlocks");
                self.unrecognized_blocks(unrecognized);
            }
        }
    }

    #[cold]
    fn unrecognized_blocks(&mut self, blocks: &[Loc]) {
        self.plain_array(|writer| {
            for loc in blocks {
                let mut block = writer.open("unrecognizedBlock");
                writer.map(&mut block, *loc);
                writer.close(block);
                writer.sink.flush_if_full();
            }
        });
    }
}
