//! The comments that silence rules for the next line: `<!-- apib-allow missing-response -->`.

use super::{Finding, Findings};
use crate::Rule;
use crate::diagnostic::Word;
use crate::source::{FileId, FileRange};
use crate::syntax::allowed_rules;

/// In the order of files and places.
pub(super) struct Silences(Vec<Silence>);

/// From a run of comments, with only white space between them, to the end of the next line with text.
struct Silence {
    range: FileRange,
    rules: Vec<Rule>,
}

impl Silences {
    /// Also reports the names that silence nothing.
    pub fn read(findings: &mut Findings<'_, '_>) -> Self {
        let mut all: Vec<Silence> = Vec::new();
        for (id, file) in findings.document.tree.sources.files.iter().enumerate() {
            for &(start, end, _) in file.cuts {
                let Some(names) = allowed_rules(&file.text[start as usize..end as usize]) else { continue };
                let comment = FileRange { file: id as FileId, start, end };
                let mut silence = Silence { range: comment, rules: Vec::new() };
                if let Some(earlier) = all.pop_if(|last| last.range.file == comment.file && last.range.end > start) {
                    silence = earlier;
                }
                silence.range.end = end_of_next_line(file.text, end as usize) as u32;
                read_names(names, comment, &mut silence.rules, findings);
                all.push(silence);
            }
        }
        Self(all)
    }

    /// Whether a diagnostic that starts at `place` is silenced. One about the whole file starts at its first byte.
    pub fn cover(&self, rule: Rule, place: FileRange) -> bool {
        let passed =
            self.0.partition_point(|silence| (silence.range.file, silence.range.start) <= (place.file, place.start));
        let Some(silence) = self.0[..passed].last() else { return false };
        silence.range.file == place.file && place.start <= silence.range.end && silence.rules.contains(&rule)
    }
}

fn read_names(names: &str, comment: FileRange, rules: &mut Vec<Rule>, findings: &mut Findings<'_, '_>) {
    let mut names = names.split([',', ' ', '\t']).filter(|name| !name.is_empty()).peekable();
    if names.peek().is_none() {
        findings.add(comment, Finding::AllowsNothing);
    }
    for name in names {
        match Rule::warning_named(name) {
            Ok(rule) if rules.contains(&rule) => {}
            Ok(rule) => rules.push(rule),
            // The other words may be prose, and one warning is enough.
            Err(error) => return findings.add(comment, Finding::AllowRefused(Word(&error.to_string()))),
        }
    }
}

fn end_of_next_line(text: &str, from: usize) -> usize {
    let rest = text[from..].trim_ascii_start();
    text.len() - rest.len() + rest.find(['\n', '\r']).unwrap_or(rest.len())
}
