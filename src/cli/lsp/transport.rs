//! Frames messages on standard input and output. A malformed one is answered, and reading goes on after it.

use std::io::{self, BufRead, Read, Write};

use gen_lsp_types::ErrorCodes;
use serde_json::{Value, json};

use super::message::{Answer, Error, Message};

const LENGTH_HEADER: &str = "content-length:";
const LONGEST_HEADER: u64 = 64 << 10;

/// Nothing at the end of the input.
pub fn read(input: &mut dyn BufRead) -> Option<Message> {
    let (mut length, mut has_header, mut line) = (None, false, Vec::new());
    loop {
        line.clear();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|count| *count > 0)?;
        let header = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if header.is_empty() && has_header {
            break;
        }
        has_header |= !header.is_empty();
        // The rest of a message that had a wrong length may stand before the header.
        if let Some((_, digits)) = header.rsplit_once(LENGTH_HEADER) {
            length = digits.trim_ascii().parse::<u64>().ok();
        }
    }
    let Some(length) = length else { return Some(unreadable("a message needs a Content-Length header".into())) };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|count| *count as u64 == length)?;
    let value = serde_json::from_slice(&body).or_else(|_| serde_json::from_slice(&with_replacements(&body)));
    Some(value.map_or_else(|error| unreadable(format!("the message is not JSON: {error}")), Message::of))
}

fn unreadable(cause: String) -> Message {
    Message::Malformed { id: Value::Null, error: Error::new(ErrorCodes::ParseError, cause) }
}

/// A buffer can hold stray bytes, or half a surrogate pair. They become U+FFFD, since losing the change would leave the
/// server with another text than the editor's.
fn with_replacements(body: &[u8]) -> Vec<u8> {
    const ESCAPE: usize = r"\uD800".len();
    let mut body = String::from_utf8_lossy(body).into_owned().into_bytes();
    let unit_at = |body: &[u8], at: usize| {
        let digits = body.get(at..at + ESCAPE)?.strip_prefix(br"\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(found) = body.get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += found;
        match (unit_at(&body, at), unit_at(&body, at + ESCAPE)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at += ESCAPE,
            (Some(0xD800..=0xDFFF), _) => body[at..at + ESCAPE].copy_from_slice(br"\uFFFD"),
            _ => {}
        }
        at += 2;
    }
    body
}

/// `members` are those of the message's object after the first, as JSON.
fn write(members: &str) -> io::Result<()> {
    let body = format!(r#"{{"jsonrpc":"2.0",{members}}}"#);
    let mut out = io::stdout().lock();
    write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    out.flush()
}

pub fn respond(id: &Value, answer: Answer) -> io::Result<()> {
    write(&match answer {
        Ok(result) => format!(r#""id":{id},"result":{result}"#),
        Err(Error { code, message }) => format!(r#""id":{id},"error":{}"#, json!({"code": code, "message": message})),
    })
}

pub fn notify(method: &str, params: &str) -> io::Result<()> {
    write(&format!(r#""method":"{method}","params":{params}"#))
}

pub fn request(id: &str, method: &str, params: &Value) -> io::Result<()> {
    write(&format!(r#""id":"{id}","method":"{method}","params":{params}"#))
}
