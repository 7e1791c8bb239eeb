//! A site generator's header between two lines of dashes or plus signs, at the very top. Its `key: value` lines are read as metadata.

use super::TreeBuilder;
use crate::diagnostic::Slip;
use crate::scan::{Line, LineKind};
use crate::source::Loc;
use crate::syntax::Role;
use crate::syntax::slips::Correction;

/// A header is looked for in this many lines.
const MAX_LINES: usize = 256;

impl TreeBuilder<'_, '_> {
    /// Makes blank lines of the dashes, and of what is no metadata between them.
    pub(super) fn open_front_matter(&mut self) {
        let text = |line: &Line| self.content(line).trim_ascii_end();
        let Some((first, rest)) = self.lines.split_first().filter(|(first, _)| matches!(text(first), "---" | "+++"))
        else {
            return;
        };
        let is_pair = |line: &Line| {
            let pair = text(line).split_once(": ").filter(|(key, _)| !key.contains(' '));
            line.indent == 0 && line.kind == LineKind::Text && pair.is_some()
        };
        let Some(count) = rest.iter().take(MAX_LINES).position(|line| text(line) == text(first) || text(line) == "...")
        else {
            return;
        };
        let (inside, last) = (&rest[..count], rest[count]);
        // Dashes may as well be rules, with prose between them.
        let is_header = inside.iter().any(is_pair) && (inside[0].is_blank() || text(&inside[0]).contains(':'));
        if (!is_header && text(first) == "---") || inside.iter().any(|line| self.is_of_blueprint(line)) {
            return;
        }
        let mut correction = Correction::of_lines(Slip::FrontMatter);
        if inside.iter().all(|line| line.is_blank() || is_pair(line)) {
            correction.replace_span(first.start, first.next(), "");
            correction.replace_span(last.text, last.end, "");
        }
        correction.report(
            self.bump,
            &self.sources,
            self.report,
            Loc { start: first.text, end: last.next(), margin: 0 },
        );
        drop(correction);
        let unread: Vec<usize> = (0..count + 2).filter(|at| !is_pair(&self.lines[*at])).collect();
        for at in unread {
            self.lines[at].kind = LineKind::Blank;
        }
    }

    /// A header may have comments and lists with dashes, but none of these.
    fn is_of_blueprint(&self, line: &Line) -> bool {
        let text = self.content(line);
        match line.kind {
            LineKind::Heading => self.keywords.role_of_heading_line(text) != Role::None,
            LineKind::Bullet => !text.starts_with('-'),
            kind => matches!(kind, LineKind::Underline | LineKind::Rule),
        }
    }
}
