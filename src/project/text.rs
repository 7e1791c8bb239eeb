//! Makes text from strangers safe to show.

use std::borrow::Cow;
use std::fmt::{self, Write};
use std::path::{Path, PathBuf};

/// Whether a terminal might act on the character instead of showing it.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A visible symbol for a control character, and any other character itself.
pub fn visible(character: char) -> char {
    match character {
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER),
        '\x7f' => '\u{2421}',
        _ if is_control(character) => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// Displays a value on one line, with no control character.
pub struct Printable<T>(pub T);

impl<T: fmt::Display> fmt::Display for Printable<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.0.to_string();
        if text.contains(is_control) {
            text.chars().try_for_each(|character| f.write_char(visible(character)))
        } else {
            f.write_str(&text)
        }
    }
}

/// Escapes the control characters that JSON allows inside its strings.
pub fn printable_json(json: String) -> String {
    let needs_escape = |character: char| character >= '\x7f' && is_control(character);
    if !json.contains(needs_escape) {
        return json;
    }
    let escape = |character| format!("\\u{:04x}", u32::from(character));
    json.chars().map(|character| if needs_escape(character) { escape(character) } else { character.into() }).collect()
}

pub fn json_string(text: &str) -> String {
    printable_json(serde_json::Value::from(text).to_string())
}

/// `1 file`, `2 files`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A path as text. Each byte that is not UTF-8 is written as `\xE9`, so that two such names stay apart.
pub fn path_name(path: &Path) -> Cow<'_, str> {
    if let Some(name) = path.to_str() {
        return name.into();
    }
    let mut name = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        name.push_str(chunk.valid());
        name.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    name.into()
}

#[cfg(unix)]
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}
