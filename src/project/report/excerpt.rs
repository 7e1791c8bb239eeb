//! The lines that a diagnostic shows: few, short, and without control characters.

use std::ops::Range;

use crate::project::text::visible;

const MAX_LINES: usize = 4;

/// The most characters shown of one line, and the most of them before the marked text.
const MAX_WIDTH: usize = 110;
const MAX_LEAD: usize = 60;

const CUT: &str = "...";

pub struct Excerpt {
    pub text: String,
    /// What to underline in `text`.
    pub marked: Range<usize>,
}

impl Excerpt {
    /// The work does not depend on the length of the first line, which may have any number of diagnostics.
    pub fn new(source: &str, range: Range<usize>) -> Self {
        let mut text = String::new();
        let before = source[..range.start].trim_start_matches('\u{feff}');
        let lead: Vec<char> =
            before.chars().rev().take_while(|found| !is_line_end(*found)).take(MAX_LEAD + 1).collect();
        if lead.len() > MAX_LEAD {
            text.push_str(CUT);
        }
        text.extend(lead.iter().take(MAX_LEAD).rev().map(|character| shown(*character)));

        let mut marked = text.len()..text.len();
        let (mut at, mut room) = (range.start, MAX_WIDTH - lead.len());
        for _ in 0..MAX_LINES {
            for character in source[at..].chars().take_while(|found| !is_line_end(*found)).take(room) {
                text.push(shown(character));
                if at < range.end && (!character.is_ascii_whitespace() || marked.is_empty()) {
                    marked.end = text.len();
                }
                at += character.len_utf8();
            }
            if source[at..].starts_with(|next| !is_line_end(next)) {
                text.push_str(CUT);
            }
            // Only a range that has more text goes on to another line.
            let rest = source.get(at..range.end).unwrap_or_default();
            let Some(line_end) = memchr::memchr2(b'\n', b'\r', rest.as_bytes()) else { break };
            if rest[line_end..].trim_ascii_start().is_empty() {
                break;
            }
            at += line_end + if rest[line_end..].starts_with("\r\n") { 2 } else { 1 };
            room = MAX_WIDTH;
            text.push('\n');
        }
        Self { text, marked }
    }
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

/// The renderer expands tabs.
fn shown(character: char) -> char {
    if character == '\t' { character } else { visible(character) }
}
