//! From a regular expression of ECMA-262, which JSON Schema uses, to one of Rust that matches the same texts.

use std::str::Chars;

const DIGIT: &str = "0-9";
const NO_DIGIT: &str = "\0-/:-\u{10FFFF}";
const WORD: &str = "0-9A-Z_a-z";
const NO_WORD: &str = "\0-/:-@\\[-\\^`\\{-\u{10FFFF}";
const SPACE: &str = "\t-\r \u{A0}\u{1680}\u{2000}-\u{200A}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}\u{FEFF}";
const NO_SPACE: &str = "\0-\x08\x0E-\x1F!-\u{9F}\u{A1}-\u{167F}\u{1681}-\u{1FFF}\u{200B}-\u{2027}\u{202A}-\u{202E}\
    \u{2030}-\u{205E}\u{2060}-\u{2FFF}\u{3001}-\u{FEFE}\u{FF00}-\u{10FFFF}";

/// What matches one character.
enum Atom {
    Char(char),
    /// The inside of a class.
    Set(&'static str),
}

impl Atom {
    /// As it is written inside a class.
    fn text(&self) -> String {
        match *self {
            Self::Char(own) => regex_lite::escape(own.encode_utf8(&mut [0; 4])),
            Self::Set(ranges) => ranges.to_owned(),
        }
    }
}

/// Nothing for a pattern with lookahead, backreferences or Unicode classes, or with the syntax of another language,
/// such as `\A`, `(?i)` or `[[:alpha:]]`. The result may still be invalid.
pub(crate) fn translate(pattern: &str) -> Option<String> {
    let (mut chars, mut out) = (pattern.chars(), String::new());
    while let Some(next) = chars.next() {
        let rest = chars.as_str();
        match next {
            // Only ASCII letters make words.
            '\\' if rest.starts_with(['b', 'B']) => out += &format!("(?-u:\\{})", chars.next()?),
            '\\' => out += &format!("[{}]", escape(&mut chars)?.text()),
            '[' => out += &class(&mut chars)?,
            '.' => out += "[^\n\r\u{2028}\u{2029}]",
            '(' if rest.starts_with('?') && !rest[1..].starts_with([':', '<']) => return None,
            '*' | '+' | '?' if rest.starts_with('+') => return None,
            '{' if !is_count(rest)? => out += "\\{",
            _ => out.push(next),
        }
    }
    Some(out)
}

/// Whether a brace before `text` opens a count, or stands for itself. Nothing for another language's, such as `{1, 2}`.
fn is_count(text: &str) -> Option<bool> {
    let inside = text.split_once('}').map_or("", |(inside, _)| inside);
    let is_count = !inside.is_empty() && inside.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b',' | b' '));
    (!is_count || !(inside.starts_with(',') || inside.contains(' '))).then_some(is_count)
}

/// Reads what follows `[`. In it, `[`, `&&`, `--` and `~~` have no meaning, and `]` ends even an empty class.
fn class(chars: &mut Chars<'_>) -> Option<String> {
    let is_negated = skip(chars, "^");
    let mut inside = String::new();
    while !skip(chars, "]") {
        if chars.as_str().starts_with("[:") {
            return None;
        }
        let first = class_atom(chars)?;
        inside += &first.text();
        if !chars.as_str().starts_with("-]") && skip(chars, "-") {
            let last = class_atom(chars)?;
            inside += if matches!((&first, &last), (Atom::Char(_), Atom::Char(_))) { "-" } else { "\\-" };
            inside += &last.text();
        }
    }
    let (is_negated, inside) = if inside.is_empty() { (!is_negated, "\0-\u{10FFFF}") } else { (is_negated, &*inside) };
    Some(format!("[{}{inside}]", if is_negated { "^" } else { "" }))
}

fn class_atom(chars: &mut Chars<'_>) -> Option<Atom> {
    if skip(chars, "\\") { escape(chars) } else { chars.next().map(Atom::Char) }
}

/// Reads what follows a backslash.
fn escape(chars: &mut Chars<'_>) -> Option<Atom> {
    let code = match chars.next()? {
        'd' => return Some(Atom::Set(DIGIT)),
        'D' => return Some(Atom::Set(NO_DIGIT)),
        'w' => return Some(Atom::Set(WORD)),
        'W' => return Some(Atom::Set(NO_WORD)),
        's' => return Some(Atom::Set(SPACE)),
        'S' => return Some(Atom::Set(NO_SPACE)),
        '0' if !chars.as_str().starts_with(|next: char| next.is_ascii_digit()) => 0,
        'b' => 0x08,
        't' => 0x09,
        'n' => 0x0A,
        'v' => 0x0B,
        'f' => 0x0C,
        'r' => 0x0D,
        'c' => u32::from(chars.next().filter(char::is_ascii_alphabetic)?) % 32,
        'x' => hex(chars, 2)?,
        'u' if skip(chars, "{") => hex(chars, chars.as_str().find('}')?).filter(|_| skip(chars, "}"))?,
        'u' => match hex(chars, 4)? {
            high @ 0xD800..0xDC00 if skip(chars, "\\u") => {
                return char::decode_utf16([high as u16, hex(chars, 4)? as u16]).next()?.ok().map(Atom::Char);
            }
            code => code,
        },
        other if other.is_ascii_alphanumeric() => return None,
        other => other.into(),
    };
    char::from_u32(code).map(Atom::Char)
}

fn hex(chars: &mut Chars<'_>, digits: usize) -> Option<u32> {
    (0..digits).try_fold(0u32, |number, _| Some(number.checked_mul(16)? + chars.next()?.to_digit(16)?))
}

fn skip(chars: &mut Chars<'_>, text: &str) -> bool {
    chars.as_str().strip_prefix(text).map(|rest| *chars = rest.chars()).is_some()
}
