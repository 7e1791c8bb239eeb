//! Lays out each phrase once for each place in which it stands, and copies it from then on.

use std::ops::Range;

use super::layout::Layout;
use super::phrase::Phrase;
use crate::simd;

const SLOT_BITS: u32 = 11;
/// All is forgotten when the texts take more than this.
const MAX_TEXT: usize = 1 << 20;

/// The bytes that are copied at once. As many follow the last text, so that it too can be copied that way.
const WINDOW: usize = 64;

/// The addresses of a phrase and of the constant in its gap, and the rest that its text depends on.
type Key = [usize; 3];

#[derive(Clone, Copy, Default)]
struct Entry {
    key: Key,
    start: u32,
    /// Where the gap is, or else the end.
    gap: u32,
    end: u32,
    after: Layout,
}

pub(super) struct PhraseBook {
    pub layout: Layout,
    /// An entry replaces any other in its slot.
    entries: Box<[Entry; 1 << SLOT_BITS]>,
    texts: Vec<u8>,
    /// The text after the gap that is being filled.
    rest: Range<usize>,
}

impl PhraseBook {
    pub fn new(layout: Layout) -> Self {
        Self { layout, entries: Box::new([Entry::default(); _]), texts: Vec::new(), rest: 0..0 }
    }

    /// Writes a phrase with `word` in its gap.
    #[inline]
    pub fn write(&mut self, phrase: &'static Phrase, word: &'static str, out: &mut Vec<u8>) {
        let entry = self.pass(phrase, word);
        self.copy(entry.start as usize..entry.end as usize, out);
    }

    /// Writes a phrase up to its gap, which is for a string or a literal.
    #[inline]
    pub fn open_gap(&mut self, phrase: &'static Phrase, out: &mut Vec<u8>) {
        let entry = self.pass(phrase, "");
        self.copy(entry.start as usize..entry.gap as usize, out);
        self.rest = entry.gap as usize..entry.end as usize;
    }

    #[inline]
    pub fn close_gap(&self, out: &mut Vec<u8>) {
        self.copy(self.rest.clone(), out);
    }

    /// A copy of a fixed length is a few instructions, and one of a varying length is a call.
    #[inline]
    fn copy(&self, text: Range<usize>, out: &mut Vec<u8>) {
        let length = text.end - text.start;
        if !simd::append_start::<WINDOW>(out, &self.texts[text.start..], length) {
            out.extend_from_slice(&self.texts[text]);
        }
    }

    /// Finds the text of a phrase at the current place, and moves past it.
    #[inline]
    fn pass(&mut self, phrase: &'static Phrase, word: &'static str) -> Entry {
        debug_assert!(word.len() < 256);
        let place = (self.layout.depth as usize) << 11 | word.len() << 3 | self.layout.last as usize;
        let key = [std::ptr::from_ref(phrase).addr(), word.as_ptr().addr(), place];
        let mixed = (key[0] as u64).wrapping_add((key[1] as u64) << 20).wrapping_add((place as u64) << 36);
        let slot = (mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as usize;
        let known = &self.entries[slot].key;
        if known[0] != key[0] || known[1] != key[1] || known[2] != key[2] {
            self.lay_out(slot, phrase, word);
            self.entries[slot].key = key;
        }
        let entry = self.entries[slot];
        self.layout = entry.after;
        entry
    }

    #[cold]
    fn lay_out(&mut self, slot: usize, phrase: &Phrase, word: &str) {
        if self.texts.len() > MAX_TEXT {
            self.texts.clear();
            self.entries.fill(Entry::default());
        }
        self.texts.truncate(self.texts.len().saturating_sub(WINDOW));
        let start = self.texts.len() as u32;
        let mut after = self.layout;
        let mut gap = None;
        for token in phrase.tokens {
            gap = after.token(*token, word, &mut self.texts).or(gap);
        }
        let end = self.texts.len();
        self.texts.extend_from_slice(&[0; WINDOW]);
        self.entries[slot] = Entry { key: [0; 3], start, gap: gap.unwrap_or(end) as u32, end: end as u32, after };
    }
}
