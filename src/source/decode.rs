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
    /// The encoding with one of the WHATWG labels, such as `utf-8`, `latin2` or `shift_jis`, or with the name of a
    /// Windows code page, such as `cp932` or `windows-936`.
    ///
    /// ```
    /// assert_eq!(apib::Encoding::for_label("latin2").unwrap().name(), "ISO-8859-2");
    /// ```
    pub fn for_label(label: &str) -> Option<Self> {
        let find = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        find(label).or_else(|| find(code_page(label)?)).map(Self)
    }

    /// The encoding's usual name.
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

/// The WHATWG label of a Windows code page.
fn code_page(name: &str) -> Option<&'static str> {
    #[rustfmt::skip]
    const CODE_PAGES: [(u16, &str); 40] = [
        (866, "ibm866"), (874, "windows-874"), (932, "shift_jis"), (936, "gbk"), (949, "euc-kr"), (950, "big5"),
        (1200, "utf-16le"), (1201, "utf-16be"), (1250, "cp1250"), (1251, "cp1251"), (1252, "cp1252"), (1253, "cp1253"),
        (1254, "cp1254"), (1255, "cp1255"), (1256, "cp1256"), (1257, "cp1257"), (1258, "cp1258"), (10000, "macintosh"),
        (10007, "x-mac-cyrillic"), (20127, "ascii"), (20866, "koi8-r"), (20932, "euc-jp"), (21866, "koi8-u"),
        (28591, "latin1"), (28592, "latin2"), (28593, "latin3"), (28594, "latin4"), (28595, "cyrillic"),
        (28596, "arabic"), (28597, "greek"), (28598, "hebrew"), (28599, "latin5"), (28603, "iso-8859-13"),
        (28605, "iso-8859-15"), (38598, "iso-8859-8-i"), (50220, "iso-2022-jp"), (51932, "euc-jp"), (51949, "euc-kr"),
        (54936, "gb18030"), (65001, "utf-8"),
    ];
    let name = name.trim_ascii().to_ascii_lowercase();
    let digits = ["cp", "windows", "ms"].iter().find_map(|prefix| name.strip_prefix(prefix))?;
    let number: u16 = digits.trim_start_matches(['-', '_']).parse().ok()?;
    CODE_PAGES.iter().find(|page| page.0 == number).map(|page| page.1)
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
    let (text, encoding, doubtful_at) = decode_to_heap(bytes, chosen, has_room)?;
    let text = match text {
        Cow::Borrowed(text) => text,
        Cow::Owned(text) => bump.alloc_str(&text),
    };
    Some(Decoded { bytes, text, encoding, doubtful_at })
}

/// The same, with the text, the encoding and the first doubtful byte apart.
pub(crate) fn decode_to_heap(
    bytes: &[u8],
    chosen: Option<Encoding>,
    has_room: impl FnOnce(usize) -> bool,
) -> Option<(Cow<'_, str>, Encoding, Option<usize>)> {
    let marked = encoding_rs::Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = marked.or(chosen.map(|chosen| chosen.0)).or_else(|| unmarked_utf16(bytes));
    if known.is_none_or(|encoding| encoding == UTF_8)
        && let Ok(text) = simdutf8::basic::from_utf8(bytes)
    {
        return Some((text.into(), Encoding(UTF_8), None));
    }
    let encoding = known.unwrap_or_else(|| if is_damaged_utf8(bytes) { UTF_8 } else { WINDOWS_1252 });
    if !has_room(encoding.new_decoder_without_bom_handling().max_utf8_buffer_length(bytes.len())?.saturating_mul(2)) {
        return None;
    }
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    let doubtful_at = match known {
        _ if encoding == UTF_8 => str::from_utf8(bytes).err().map(|error| error.valid_up_to()),
        // Each byte has become one character.
        None => str::from_utf8(bytes).err().and_then(|error| Some(text.char_indices().nth(error.valid_up_to())?.0)),
        Some(_) => damaged.then(|| text.find(char::REPLACEMENT_CHARACTER)).flatten(),
    };
    Some((text, Encoding(encoding), doubtful_at))
}

/// Whether bytes that are not all UTF-8 are UTF-8 with a few strays, and not text in a legacy encoding. That hardly ever
/// spells a UTF-8 character, so each one outweighs two strays.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    // In Windows-1252 these are `É` or `ß` before a quotation mark or the like. As UTF-8 they are of rare scripts.
    let is_accident = |character: &char| matches!(character, '\u{240}'..='\u{27f}' | '\u{7c0}'..='\u{7ff}');
    let (mut characters, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        characters +=
            chunk.valid().chars().filter(|character| !character.is_ascii() && !is_accident(character)).count();
        strays += usize::from(!chunk.invalid().is_empty());
    }
    2 * characters >= strays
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
