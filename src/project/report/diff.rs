//! The repairs of one file as a unified diff.
//!
//! Repairs only change lines and add lines, so one pass pairs the old lines with the new. A general diff would take
//! quadratic time on a large file with many repairs.

use std::io::{self, Write};

use bumpalo::Bump;

use crate::project::Change;
use crate::project::text::{Printable, path_name, visible};
use crate::source::{Encoding, decode};

/// The unchanged lines shown before and after a change.
const CONTEXT: usize = 3;

/// The most lines that a repair adds in one place.
const MOST_ADDED: usize = 4;

/// A line before and after, with its line end. An added line has no before, and a removed one no after.
pub type Pair<'a> = (Option<&'a [u8]>, Option<&'a [u8]>);

/// On a terminal, control characters are shown as symbols. Elsewhere the bytes are exact, for `patch`.
pub fn write(change: &Change, encoding: Option<Encoding>, is_on_terminal: bool, out: &mut dyn Write) -> io::Result<()> {
    let (bump, mut texts) = (Bump::new(), [change.old(), change.fixed().bytes()]);
    // A terminal wants UTF-8, and the lines of UTF-16 cannot be told apart byte by byte.
    if is_on_terminal || change.old().contains(&0) {
        texts = texts.map(|bytes| decode(&bump, bytes, encoding, |_| true).map_or(bytes, |file| file.text.as_bytes()));
    }
    write_texts(&path_name(change.path()), texts[0], texts[1], is_on_terminal, out)
}

fn write_texts(name: &str, old: &[u8], new: &[u8], is_on_terminal: bool, out: &mut dyn Write) -> io::Result<()> {
    let name = Printable(name.strip_prefix("./").unwrap_or(name)).to_string();
    // Without the tab, `patch` ends a name at its first space.
    let end = if name.contains(' ') { "\t" } else { "" };
    write!(out, "--- {name}{end}\n+++ {name}{end}\n")?;
    let pairs = pair_lines(old, new);
    let mut changes = (0..pairs.len()).filter(|at| pairs[*at].0 != pairs[*at].1).peekable();
    let (mut passed, mut old_line, mut new_line) = (0, 0, 0);
    while let Some(first) = changes.next() {
        let mut last = first;
        while let Some(next) = changes.next_if(|next| next - last <= 2 * CONTEXT + 1) {
            last = next;
        }
        let (start, end) = (first.saturating_sub(CONTEXT), pairs.len().min(last + CONTEXT + 1));
        let hunk = &pairs[start..end];
        let old_count = hunk.iter().filter(|pair| pair.0.is_some()).count();
        let new_count = hunk.iter().filter(|pair| pair.1.is_some()).count();
        (old_line, new_line) = (old_line + start - passed, new_line + start - passed);
        writeln!(out, "@@ -{},{old_count} +{},{new_count} @@", old_line + 1, new_line + 1)?;
        write_hunk(hunk, is_on_terminal, out)?;
        (passed, old_line, new_line) = (end, old_line + old_count, new_line + new_count);
    }
    Ok(())
}

pub fn pair_lines<'a>(old: &'a [u8], new: &'a [u8]) -> Vec<Pair<'a>> {
    let lines = |text: &'a [u8]| text.split_inclusive(|byte| *byte == b'\n');
    // The last two are the bytes of a no-break space.
    let content = |line: &'a [u8]| line.iter().skip_while(|byte| b" \t\xC2\xA0".contains(byte));
    let mut to_add = lines(new).count().saturating_sub(lines(old).count());
    let (mut old, mut new, mut pairs) = (lines(old).peekable(), lines(new), Vec::new());
    while let Some(line) = new.next() {
        let comes_later = |old: &'a [u8]| {
            let is_same = |new| content(old).eq(content(new));
            !is_same(line) && new.clone().take(to_add.min(MOST_ADDED)).any(is_same)
        };
        let before = old.next_if(|old| !comes_later(old));
        to_add = to_add.saturating_sub(usize::from(before.is_none()));
        pairs.push((before, Some(line)));
    }
    pairs.extend(old.map(|old| (Some(old), None)));
    pairs
}

fn write_hunk(hunk: &[Pair<'_>], is_on_terminal: bool, out: &mut dyn Write) -> io::Result<()> {
    let mut write = |sign, line| write_line(sign, line, is_on_terminal, out);
    for run in hunk.chunk_by(|a, b| (a.0 == a.1) == (b.0 == b.1)) {
        let mut old = run.iter().filter_map(|pair| pair.0);
        if run[0].0 == run[0].1 {
            old.try_for_each(|line| write(b' ', line))?;
        } else {
            old.try_for_each(|line| write(b'-', line))?;
            run.iter().filter_map(|pair| pair.1).try_for_each(|line| write(b'+', line))?;
        }
    }
    Ok(())
}

fn write_line(sign: u8, line: &[u8], is_on_terminal: bool, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&[sign])?;
    if is_on_terminal {
        let shown = |found: char| if matches!(found, '\t' | '\n') { found } else { visible(found) };
        let text: String = String::from_utf8_lossy(line).replace("\r\n", "\n").chars().map(shown).collect();
        out.write_all(text.as_bytes())?;
    } else {
        out.write_all(line)?;
    }
    if line.ends_with(b"\n") { Ok(()) } else { out.write_all(b"\n\\ No newline at end of file\n") }
}
