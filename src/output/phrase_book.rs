//! Lays out each phrase once for each place in which it stands, and copies it from then on.

use std::cell::Cell;

use super::layout::Layout;
use super::phrase::Phrase;
use crate::simd;

const SLOT_BITS: u32 = 11;
/// All is forgotten when the texts take more than this.
const MAX_TEXT: usize = 1 << 20;

/// The bytes that a quick copy may read. As many follow the last text, so that it too can be copied that way.
const REACH: usize = 4 * simd::WINDOW;

thread_local! {
    /// A text does not depend on the document, so a thread's last book serves its next one too.
    static LAST_BOOK: Cell<Option<PhraseBook>> = const { Cell::new(None) };
}

/// The addresses of a phrase and of the constant in its gap, and the rest that its text depends on.
type Key = [usize; 3];

/// Some of the texts.
#[derive(Clone, Copy, Default)]
struct Piece {
    start: u32,
    length: u32,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    key: Key,
    /// The text up to a gap that is left open, or else all of it.
    text: Piece,
    rest: Piece,
    after: Layout,
}

pub(super) struct PhraseBook {
    pub layout: Layout,
    /// An entry replaces any other in its slot.
    entries: Box<[Entry; 1 << SLOT_BITS]>,
    texts: Vec<u8>,
    /// The text after the gap that is being filled.
    rest: Piece,
}

impl PhraseBook {
    pub fn new(is_yaml: bool) -> Self {
        let layout = Layout { is_yaml, ..Layout::default() };
        match LAST_BOOK.try_with(Cell::take) {
            Ok(Some(book)) if book.layout.is_yaml == is_yaml => Self { layout, ..book },
            _ => Self { layout, entries: Box::new([Entry::default(); _]), texts: Vec::new(), rest: Piece::default() },
        }
    }

    pub fn keep_for_next_document(self) {
        // A thread that is ending has no next one.
        let _ = LAST_BOOK.try_with(|last| last.set(Some(self)));
    }

    /// Writes a phrase with `word` in its gap. Without a word, it stops at a gap for a string or a literal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write(&mut self, phrase: &'static Phrase, word: Option<&'static str>, out: &mut Vec<u8>) {
        let (key, slot) = self.key(phrase, word);
        let entry = &self.entries[slot];
        let is_known = entry.key[0] == key[0] && entry.key[1] == key[1] && entry.key[2] == key[2];
        if is_known && self.copy_quickly(entry.text, out) {
            (self.layout, self.rest) = (entry.after, entry.rest);
        } else {
            self.write_slowly(phrase, word, out);
        }
    }

    /// Has all the calls, so that the usual way has no registers to save.
    #[cold]
    #[inline(never)]
    fn write_slowly(&mut self, phrase: &'static Phrase, word: Option<&'static str>, out: &mut Vec<u8>) {
        let (key, slot) = self.key(phrase, word);
        if self.entries[slot].key != key {
            self.entries[slot] = self.lay_out(key, phrase, word);
        }
        let entry = self.entries[slot];
        (self.layout, self.rest) = (entry.after, entry.rest);
        self.copy(entry.text, out);
    }

    #[inline]
    pub fn close_gap(&self, out: &mut Vec<u8>) {
        self.copy(self.rest, out);
    }

    #[inline]
    fn copy(&self, piece: Piece, out: &mut Vec<u8>) {
        if !self.copy_quickly(piece, out) {
            self.copy_slowly(piece, out);
        }
    }

    /// A copy of a fixed length is a few instructions, and one of a varying length is a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn copy_quickly(&self, piece: Piece, out: &mut Vec<u8>) -> bool {
        let start = piece.start as usize;
        let text = self.texts.get(start..start + REACH).and_then(<[u8]>::first_chunk);
        text.is_some_and(|text| simd::append_start(out, text, piece.length as usize))
    }

    #[inline(never)]
    fn copy_slowly(&self, piece: Piece, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.texts[piece.start as usize..][..piece.length as usize]);
    }

    /// The key of a phrase at the current place, and its slot.
    #[inline]
    fn key(&self, phrase: &'static Phrase, word: Option<&'static str>) -> (Key, usize) {
        let (address, length) = word.map_or((0, 0), |word| (word.as_ptr().addr(), word.len()));
        debug_assert!(length < 256);
        let place = ((self.layout.depth as usize) << 8 | length) << 3 | self.layout.last as usize;
        let key = [std::ptr::from_ref(phrase).addr(), address, place];
        let mixed = (key[0] as u64).wrapping_add((key[1] as u64) << 20).wrapping_add((place as u64) << 36);
        (key, (mixed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOT_BITS)) as usize)
    }

    #[cold]
    fn lay_out(&mut self, key: Key, phrase: &Phrase, word: Option<&str>) -> Entry {
        if self.texts.len() > MAX_TEXT {
            self.texts.clear();
            self.entries.fill(Entry::default());
        }
        self.texts.truncate(self.texts.len().saturating_sub(REACH));
        let start = self.texts.len();
        let mut after = self.layout;
        let mut gap = None;
        for token in phrase.tokens {
            gap = after.token(*token, word.unwrap_or_default(), &mut self.texts).or(gap);
        }
        let end = self.texts.len();
        let stop = if word.is_some() { end } else { gap.unwrap_or(end) };
        self.texts.extend_from_slice(&[0; REACH]);
        let piece = |start: usize, end: usize| Piece { start: start as u32, length: (end - start) as u32 };
        Entry { key, text: piece(start, stop), rest: piece(stop, end), after }
    }
}
