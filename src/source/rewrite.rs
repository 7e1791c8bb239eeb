//! Changes to a file. They are made on its bytes, so that all outside them stays as it is, however damaged.

use std::cell::OnceCell;
use std::fmt;
use std::ops::Range;

use encoding_rs::{DecoderResult, EncoderResult, ISO_2022_JP, UTF_16BE, UTF_16LE};

use super::{Encoding, File};

/// Why a node's text cannot be set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// The file's encoding does not have this character.
    Unencodable(char, Encoding),
    /// The file is in ISO-2022-JP, where new bytes would change the meaning of those after them.
    StatefulEncoding,
    /// The text of a node around this one has been set.
    InsideEdit,
    /// The tree has no node with this id, or the node no child with this index.
    UnknownNode,
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unencodable(character, encoding) => {
                write!(f, "{character:?} cannot be written in {}", encoding.name())
            }
            Self::StatefulEncoding => f.write_str("a file in ISO-2022-JP cannot be edited; convert it to UTF-8"),
            Self::InsideEdit => f.write_str("the node lies in one whose text has already been set"),
            Self::UnknownNode => f.write_str("the node is from another tree"),
        }
    }
}

impl std::error::Error for EditError {}

pub(crate) struct Rewriter<'a> {
    file: &'a File<'a>,
    /// For each offset of the text, that of the bytes. Empty where the two are the same.
    byte_offsets: OnceCell<Vec<u32>>,
}

impl<'a> Rewriter<'a> {
    pub fn new(file: &'a File<'a>) -> Self {
        Self { file, byte_offsets: OnceCell::new() }
    }

    /// The bytes of the file that a range of its text was decoded from.
    pub fn bytes(&self, text: Range<u32>) -> Range<usize> {
        let File { bytes, text: whole, .. } = *self.file;
        let offsets = self.byte_offsets.get_or_init(|| {
            if whole.is_empty() || whole.as_bytes() == bytes { Vec::new() } else { byte_offsets(self.file) }
        });
        let in_bytes = |offset: u32| *offsets.get(offset as usize).unwrap_or(&offset) as usize;
        // A file over the size limit has bytes but no text.
        in_bytes(text.start)..if whole.is_empty() { bytes.len() } else { in_bytes(text.end) }
    }

    pub fn encode(&self, text: &str) -> Result<Vec<u8>, EditError> {
        encode(text, self.file.encoding)
    }

    /// The bytes of the file, with other text in some ranges of its text. They must be in order, and apart.
    pub fn rewritten<'c>(&self, changes: impl Iterator<Item = (Range<u32>, &'c str)>) -> Result<Vec<u8>, EditError> {
        let edits = changes.map(|(range, text)| Ok((self.bytes(range), self.encode(text)?)));
        Ok(spliced(self.file.bytes, edits.collect::<Result<Vec<_>, EditError>>()?.iter()))
    }
}

/// `bytes` with others in some of their ranges, which must be in order.
pub(crate) fn spliced<'e>(bytes: &[u8], edits: impl Iterator<Item = &'e (Range<usize>, Vec<u8>)>) -> Vec<u8> {
    let mut spliced = Vec::with_capacity(bytes.len() + bytes.len() / 8);
    let mut done = 0;
    for (range, new) in edits {
        spliced.extend_from_slice(&bytes[done..range.start.max(done)]);
        spliced.extend_from_slice(new);
        done = done.max(range.end);
    }
    spliced.extend_from_slice(&bytes[done..]);
    spliced
}

fn encode(text: &str, encoding: Encoding) -> Result<Vec<u8>, EditError> {
    match encoding.0 {
        found if found == UTF_16LE => return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        found if found == UTF_16BE => return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        found if found == ISO_2022_JP => return Err(EditError::StatefulEncoding),
        _ => {}
    }
    // No encoding takes more than four bytes for a character.
    let mut bytes = Vec::with_capacity(4 * text.len() + 4);
    match encoding.0.new_encoder().encode_from_utf8_to_vec_without_replacement(text, &mut bytes, true).0 {
        EncoderResult::Unmappable(character) => Err(EditError::Unencodable(character, encoding)),
        EncoderResult::InputEmpty | EncoderResult::OutputFull => Ok(bytes),
    }
}

/// Decodes the file again, a byte at a time, to see where each character starts.
fn byte_offsets(file: &File<'_>) -> Vec<u32> {
    let mut decoder = file.encoding.0.new_decoder_without_bom_handling();
    let mut offsets = Vec::with_capacity(file.text.len() + 1);
    let (mut at, mut start, mut after_damage) = (0, 0, false);
    while at < file.bytes.len() || after_damage {
        // After damage, the decoder may hold a finished character, which must come out before the next byte goes in.
        let input = &file.bytes[at..at + usize::from(!after_damage)];
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(input, &mut [0; 16], false);
        at += read;
        if written > 0 {
            offsets.resize(offsets.len() + written, start as u32);
            start = at;
        }
        after_damage = false;
        if let DecoderResult::Malformed(length, read_ahead) = result {
            let end = at.saturating_sub(usize::from(read_ahead));
            let damage = if written > 0 { end.saturating_sub(usize::from(length)) } else { start };
            offsets.resize(offsets.len() + char::REPLACEMENT_CHARACTER.len_utf8(), damage as u32);
            (start, after_damage) = (end, true);
        }
    }
    // What is left is a character that the end of the file cuts short.
    offsets.resize(file.text.len(), start as u32);
    offsets.push(file.bytes.len() as u32);
    offsets
}
