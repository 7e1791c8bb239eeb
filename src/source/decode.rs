//! The one place where bytes become text.

use std::borrow::Cow;

use bumpalo::Bump;
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of the start of a file is looked at to tell what it is.
const SNIFF_BYTES: usize = 4096;

/// A character encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl Encoding {
    /// The encoding with one of the WHATWG labels, such as `utf-8`, `latin2` or `shift_jis`.
    ///
    /// ```
    /// assert_eq!(apib::Encoding::for_label("latin2").unwrap().name(), "ISO-8859-2");
    /// ```
    pub fn for_label(label: &str) -> Option<Self> {
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self)
    }

    /// The encoding's usual name.
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Decoded<'a> {
    pub bytes: &'a [u8],
    /// A byte order mark stays in the text, as U+FEFF, so that offsets are those of the file.
    pub text: &'a str,
    pub encoding: Encoding,
    /// The first byte of `text` that shows the encoding to be a guess, or wrong.
    pub doubtful_at: Option<usize>,
}

impl<'a> Decoded<'a> {
    pub fn utf8(text: &'a str) -> Self {
        Self { bytes: text.as_bytes(), text, encoding: Encoding(UTF_8), doubtful_at: None }
    }
}

/// Decodes by the byte order mark, else by `chosen`, else by what the bytes look like.
///
/// Gives nothing if that takes memory for which there is no room.
pub(crate) fn decode<'a>(
    bump: &'a Bump,
    bytes: &'a [u8],
    chosen: Option<Encoding>,
    has_room: impl FnOnce(usize) -> bool,
) -> Option<Decoded<'a>> {
    let marked = encoding_rs::Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = marked.or(chosen.map(|chosen| chosen.0)).or_else(|| unmarked_utf16(bytes));
    if known.is_none_or(|encoding| encoding == UTF_8)
        && let Ok(text) = simdutf8::basic::from_utf8(bytes)
    {
        return Some(Decoded::utf8(text));
    }
    let encoding = known.unwrap_or(WINDOWS_1252);
    if !has_room(encoding.new_decoder_without_bom_handling().max_utf8_buffer_length(bytes.len())?.saturating_mul(2)) {
        return None;
    }
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    let text = match text {
        Cow::Borrowed(text) => text,
        Cow::Owned(text) => bump.alloc_str(&text),
    };
    let doubtful_at = match known {
        // Each byte has become one character.
        None => str::from_utf8(bytes).err().and_then(|error| Some(text.char_indices().nth(error.valid_up_to())?.0)),
        Some(_) => damaged.then(|| text.find(char::REPLACEMENT_CHARACTER)).flatten(),
    };
    Some(Decoded { bytes, text, encoding: Encoding(encoding), doubtful_at })
}

/// Blueprints start with ASCII, so in UTF-16 every other one of their first bytes is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let is_text = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    match bytes {
        _ if !bytes.len().is_multiple_of(2) => None,
        [first, 0, second, 0, ..] if is_text(first) && is_text(second) => Some(UTF_16LE),
        [0, first, 0, second, ..] if is_text(first) && is_text(second) => Some(UTF_16BE),
        _ => None,
    }
}

/// What the text is, if it is plainly something other than a blueprint.
pub(crate) fn foreign_format(text: &str) -> Option<&'static str> {
    let head = &text.as_bytes()[..text.len().min(SNIFF_BYTES)];
    if memchr::memchr(0, head).is_some() || head.starts_with(b"%PDF-") {
        return Some("a binary file");
    }
    let head = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(head).trim_ascii_start();
    let has = |needle: &str| memchr::memmem::find(head, needle.as_bytes()).is_some();
    let second = head.get(1..).and_then(|rest| rest.trim_ascii_start().first());
    if matches!((head.first(), second), (Some(b'{'), Some(b'"' | b'}')) | (Some(b'['), Some(b'{' | b'"'))) {
        return Some(if has("\"openapi\"") || has("\"swagger\"") { "an OpenAPI document" } else { "a JSON file" });
    }
    // In YAML, comments may come first. A blueprint's headings look the same, so the key after them decides.
    let mut lines = head.split(|byte| *byte == b'\n').map(<[u8]>::trim_ascii_end);
    let first_key = lines.find(|line| !(line.is_empty() || line.starts_with(b"#") || line == b"---"))?;
    let is_key = |key: &str| first_key.starts_with(key.as_bytes());
    let has_version = is_key("openapi:") || is_key("swagger:") || (is_key("info:") && has("\nopenapi:"));
    (has_version && (is_key("info:") || has("\ninfo:") || has("\npaths:"))).then_some("an OpenAPI document")
}
