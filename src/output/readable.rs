//! Strings in YAML as people write them: without quotes where YAML 1.1 and 1.2 both read that text, and as literal
//! blocks where they have several lines.

use super::sink::FLUSH_AT;
use super::{Sink, yaml};

/// A longer key is left to the code that knows when it needs a `?`.
const MAX_PLAIN_KEY: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Style {
    Plain,
    /// For a line in which double quotes would need escapes.
    SingleQuoted,
    DoubleQuoted,
    Block,
}

fn style_of(text: &str) -> Style {
    let needs_escape = |c: char| (c < ' ' && c != '\n' && c != '\t') || yaml::is_forbidden(c);
    if text.trim_ascii().is_empty() || text.contains(needs_escape) {
        Style::DoubleQuoted
    } else if text.contains('\n') {
        Style::Block
    } else if text.contains('\t') {
        Style::DoubleQuoted
    } else if !has_syntax(text) && !has_other_type(text) {
        Style::Plain
    } else if text.contains(['"', '\\']) {
        Style::SingleQuoted
    } else {
        Style::DoubleQuoted
    }
}

/// Whether some of a line would be read as punctuation or a comment, or be trimmed.
fn has_syntax(line: &str) -> bool {
    let has_indicator = match line.as_bytes() {
        [b'-'] | [b'-', b' ', ..] | [b'-', b'-', b'-', ..] | [b'.', b'.', b'.', ..] => true,
        bytes => bytes.first().is_some_and(|first| b" ?:,[]{}#&*!|>'\"%@`".contains(first)),
    };
    has_indicator || line.ends_with([' ', ':']) || line.contains(": ") || line.contains(" #")
}

/// Whether either version, or a common reader, could take a line for something other than a string.
fn has_other_type(line: &str) -> bool {
    matches!(line, "~" | "=" | "<<") || yaml::is_reserved(line.as_bytes()) || is_numeric(line) || is_timestamp(line)
}

/// This takes in YAML 1.1's `1_000`, `1:30` and `2031-05-02`, but not a version such as `3.1.0`.
fn is_numeric(line: &str) -> bool {
    let unsigned = line.strip_prefix(['+', '-']).unwrap_or(line);
    match unsigned.as_bytes() {
        [b'.', word @ ..] if word.eq_ignore_ascii_case(b"inf") || word.eq_ignore_ascii_case(b"nan") => true,
        [b'0', b'x' | b'X' | b'o' | b'O' | b'b' | b'B', digits @ ..] => {
            digits.iter().all(|byte| byte.is_ascii_hexdigit() || b"_+-".contains(byte))
        }
        all @ ([b'0'..=b'9' | b'.' | b'_' | b'+' | b'-', ..] | [b'e' | b'E', b'0'..=b'9' | b'+' | b'-', ..]) => {
            all.iter().all(|byte| b"0123456789_:.eE+-".contains(byte)) && unsigned.matches('.').count() < 2
        }
        _ => false,
    }
}

/// Whether a line starts with a date and a time.
fn is_timestamp(line: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let (date, time) = line.split_at(line.find(|c| !is_digit(c) && c != '-').unwrap_or(line.len()));
    date.find('-') == Some(4)
        && time.strip_prefix(['T', 't', ' ']).is_some_and(|time| time.trim_ascii_start().starts_with(is_digit))
}

pub(super) fn is_plain_key(key: &str) -> bool {
    key.len() <= MAX_PLAIN_KEY && style_of(key) == Style::Plain
}

impl Sink<'_> {
    /// Writes a string whose place has been laid out, in `depth` containers.
    pub(super) fn readable_string(&mut self, text: &str, depth: usize) {
        match style_of(text) {
            Style::Plain => self.verbatim(text),
            Style::Block => self.block(text, depth),
            Style::SingleQuoted => {
                self.verbatim("'");
                for (index, run) in text.split('\'').enumerate() {
                    self.verbatim(if index > 0 { "''" } else { "" });
                    self.verbatim(run);
                }
                self.verbatim("'");
            }
            Style::DoubleQuoted => {
                self.verbatim("\"");
                self.string_part(text);
                self.verbatim("\"");
            }
        }
    }

    fn block(&mut self, text: &str, depth: usize) {
        // A reader would take the first line's own indentation for that of the block.
        let is_indented = text.trim_start_matches('\n').starts_with([' ', '\t']);
        self.verbatim(if is_indented { "|2" } else { "|" });
        // The line end before the next token is also the last one of the text.
        let lines = text.strip_suffix('\n');
        self.verbatim(match lines {
            None => "-",
            Some(lines) if lines.ends_with('\n') => "+",
            Some(_) => "",
        });
        for line in lines.unwrap_or(text).split('\n') {
            self.verbatim("\n");
            if !line.is_empty() {
                let out = &mut self.buffers.laid_out;
                out.resize(out.len() + 2 * depth, b' ');
                self.verbatim(line);
            }
        }
    }

    fn verbatim(&mut self, text: &str) {
        for piece in text.as_bytes().chunks(FLUSH_AT) {
            self.flush_if_full();
            self.buffers.laid_out.extend_from_slice(piece);
        }
    }
}
