//! Fills the table of lines from a file, with included files in place and ignored regions and silencing comments
//! left out.

use std::ops::Range;

use super::TreeBuilder;
use crate::arena::ArenaString;
use crate::diagnostic::{Fix, Problem, Slip};
use crate::memory;
use crate::scan::{Line, LineKind, NO_BREAK_SPACE, Scanner, next_line};
use crate::source::{FileId, FileRange, Loc};
use crate::syntax::directive::{self, Action, Directive};
use crate::syntax::slips::Correction;

/// What including a file costs beside its bytes, so that many inclusions of an empty file reach the size limit too.
const INCLUDE_COST: usize = 64;

const SPACES: [char; 3] = ['\u{a0}', ' ', '\t'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Text that a directive takes out, and the path of the file that it puts in, if any.
struct Cut<'a> {
    range: Range<usize>,
    path: Option<&'a str>,
}

/// A guess that few blueprints exceed, or for a large text the count.
fn expected_lines(text: &str) -> usize {
    const LARGE: usize = 4 << 20;
    if text.len() < LARGE { text.len() / 24 } else { memchr::memchr_iter(b'\n', text.as_bytes()).count() }
}

fn file_range(file: FileId, range: Range<usize>) -> FileRange {
    FileRange { file, start: range.start as u32, end: range.end as u32 }
}

impl<'a> TreeBuilder<'a, '_> {
    /// Adds the lines of `file`, each `indent` columns deeper than it is written.
    pub(super) fn read_lines(&mut self, file: FileId, indent: u16) {
        let text = self.sources.files[file as usize].text;
        let cuts = self.cuts(file);
        let (mut done, mut rest) = (0, cuts.as_slice());
        while let Some(first) = rest.first() {
            // The lines that this cut touches, with those of later cuts on the same lines.
            let start = text[..first.range.start].rfind(LINE_ENDS).map_or(0, |found| found + 1);
            let (mut count, mut end) = (0, first.range.start + 1);
            while let Some(cut) = rest.get(count).filter(|cut| cut.range.start < end) {
                end = if cut.range.end < end { end } else { next_line(text, cut.range.end) };
                count += 1;
            }
            self.scan(file_range(file, done..start), None, indent);
            self.read_cut_lines(file, start..end, &rest[..count], indent);
            (done, rest) = (end, &rest[count..]);
        }
        self.scan(file_range(file, done..text.len()), None, indent);
        self.report_doubtful_encoding(file);
    }

    fn cuts(&mut self, file: FileId) -> Vec<Cut<'a>> {
        let text = self.sources.files[file as usize].text;
        let most = self.options.limits.memory / memory::PER_DIRECTIVE + 1;
        let directives = directive::find_all(text, self.keywords.rules.include_directives, most);
        self.report
            .has_room(directives.as_ref().map_or(usize::MAX, |all| all.len() * memory::PER_DIRECTIVE / 2), Loc::NONE);
        let mut directives = directives.unwrap_or_default().into_iter();
        let mut cuts = Vec::new();
        while let Some(Directive { range, action }) = directives.next() {
            match action {
                Action::Include(path) => cuts.push(Cut { range, path: Some(path) }),
                Action::Allow => cuts.push(Cut { range, path: None }),
                Action::BrokenInclude => {
                    let loc = self.mark(file_range(file, range));
                    self.report.add(loc, Slip::BrokenInclude);
                }
                Action::IgnoreEnd => {}
                Action::IgnoreStart => {
                    let end = directives.find(|later| later.action == Action::IgnoreEnd).map(|end| end.range.end);
                    if end.is_none() {
                        let loc = self.mark(file_range(file, range.clone()));
                        self.report.add(loc, Problem::UnclosedRegion);
                    }
                    cuts.push(Cut { range: range.start..end.unwrap_or(text.len()), path: None });
                }
            }
        }
        let replaced = cuts.iter().map(|cut| (cut.range.start as u32, cut.range.end as u32, cut.path));
        self.sources.files[file as usize].set_cuts(self.bump, replaced);
        cuts
    }

    fn read_cut_lines(&mut self, file: FileId, lines: Range<usize>, cuts: &[Cut<'a>], indent: u16) {
        let text = self.sources.files[file as usize].text;
        let is_blank = |range: Range<usize>| text[range].trim_start_matches('\u{feff}').trim_ascii().is_empty();
        let own_indent = Scanner::new(&text[lines.clone()]).next().map_or(0, |line| line.indent);
        match cuts {
            [cut] if is_blank(lines.start..cut.range.start) && is_blank(cut.range.end..lines.end) => {
                self.include(file, cut, |reader, included| {
                    reader.read_lines(included, indent.saturating_add(own_indent))
                });
            }
            // A directive that shares its line has to be spliced into it.
            _ => {
                let mut spliced = ArenaString::new_in(self.bump);
                self.splice(file, lines.clone(), cuts, &mut spliced, None);
                self.scan(file_range(file, lines), Some(spliced.into_bump_str()), indent);
            }
        }
    }

    fn include(&mut self, from: FileId, cut: &Cut<'a>, read: impl FnOnce(&mut Self, FileId)) {
        let is_stopped = self.size > self.options.limits.input_size || self.report.is_out_of_memory();
        let Some(path) = cut.path.filter(|_| !is_stopped) else { return };
        let loc = self.mark(file_range(from, cut.range.clone()));
        let report = self.report;
        let file = report.muted_if(self.options.tolerant, || self.open(path, loc));
        if let Some(file) = file
            && self.count(self.file_size(file) + INCLUDE_COST, loc)
            && self.report.has_room(self.file_size(file), loc)
        {
            self.open_files.push(file);
            read(self, file);
            self.open_files.pop();
        } else {
            self.unread.get_or_insert(loc);
        }
    }

    /// Appends a range of `file` with its cuts made. Included lines get `indent`, or that of the range's first line.
    fn splice(
        &mut self,
        file: FileId,
        range: Range<usize>,
        cuts: &[Cut<'a>],
        out: &mut ArenaString<'a>,
        indent: Option<&str>,
    ) {
        let text = self.sources.files[file as usize].text;
        let first_line = &text[range.clone()];
        let inner_indent =
            indent.unwrap_or(&first_line[..first_line.len() - first_line.trim_start_matches([' ', '\t']).len()]);
        let mut done = range.start;
        for cut in cuts.iter().map(Some).chain([None]) {
            let kept = &text[done..cut.map_or(range.end, |cut| cut.range.start).clamp(done, range.end)];
            for piece in kept.split_inclusive('\n') {
                out.push_str(piece);
                if let Some(indent) =
                    indent.filter(|indent| piece.ends_with('\n') && self.count(indent.len(), Loc::NONE))
                {
                    out.push_str(indent);
                }
            }
            let Some(cut) = cut else { break };
            done = cut.range.end.min(range.end);
            self.include(file, cut, |reader, included| {
                let text = reader.sources.files[included as usize].text;
                let end = text.trim_end_matches(LINE_ENDS).len();
                let start = (text.len() - text.trim_start_matches('\u{feff}').len()).min(end);
                let cuts = reader.cuts(included);
                reader.splice(included, start..end, &cuts, out, Some(inner_indent));
            });
        }
    }

    fn scan(&mut self, origin: FileRange, replacement: Option<&'a str>, indent: u16) {
        let (base, text) = self.sources.append(origin, replacement);
        if let Some(segment) = self.sources.segments.last_mut().filter(|last| last.start == base) {
            segment.indent = indent;
        }
        self.scan_text(text, base, indent);
    }

    /// Adds the lines of a text that starts at the offset `base`.
    fn scan_text(&mut self, text: &'a str, base: u32, indent: u16) {
        self.scanned += text.len();
        let lines = &mut self.lines;
        let first = lines.len();
        let mut scanner = Scanner::new(text);
        let expected = expected_lines(text);
        while let batch @ [_, ..] = scanner.next_batch() {
            let loc = Loc { start: base, end: base + 1, margin: 0 };
            if lines.capacity() - lines.len() < batch.len()
                && !self.report.memory.reserve(lines, expected + batch.len(), loc)
            {
                break;
            }
            lines.extend_from_slice_copy(batch);
        }
        if base > 0 || indent > 0 {
            for line in &mut lines[first..] {
                (line.start, line.text, line.end) = (line.start + base, line.text + base, line.end + base);
                line.indent = line.indent.saturating_add(if line.is_blank() { 0 } else { indent });
            }
        }
        if scanner.suspects_no_break_space {
            self.report_no_break_indents(text, base, first);
        }
    }

    /// Editors and web pages turn spaces into no-break spaces, which look the same.
    fn report_no_break_indents(&mut self, text: &str, base: u32, first_line: usize) {
        let mut previous = None;
        for at in memchr::memmem::find_iter(text.as_bytes(), NO_BREAK_SPACE).map(|at| base + at as u32) {
            let lines = &self.lines[first_line..];
            let Ok(index) = lines.binary_search_by_key(&at, |line| line.text) else { continue };
            let rest = self.content(&lines[index]).trim_start_matches(SPACES);
            let hides_item = Scanner::new(rest).next().is_some_and(|line| line.kind == LineKind::Bullet);
            let under_item = || {
                lines[..index].iter().rfind(|line| !line.is_blank()).is_some_and(|line| line.kind == LineKind::Bullet)
            };
            let starts_run = previous.replace(index).is_none_or(|previous| previous + 1 < index);
            if !starts_run || !(hides_item || (!rest.is_empty() && under_item())) {
                continue;
            }
            let loc = Loc { start: at, end: lines[index].end - rest.len() as u32, margin: 0 };
            let (fix, count) = self.plain_indents(&lines[index..]);
            if self.keywords.rules.reads_slips {
                self.report.add_with_fix(loc, Slip::NoBreakIndentation, fix);
                (first_line + index..).take(count).for_each(|at| self.count_no_break_indent(at));
            } else {
                self.report.add_with_fix(loc, Problem::NoBreakSpaceInIndentation, fix);
            }
        }
    }

    /// Makes indentation of the spaces of any kind that line `at` starts with.
    fn count_no_break_indent(&mut self, at: usize) {
        let content = self.content(&self.lines[at]);
        let rest = content.trim_start_matches(SPACES);
        let line = &mut self.lines[at];
        for space in content[..content.len() - rest.len()].chars() {
            line.indent = line.indent.saturating_add(if space == '\t' { 4 - line.indent % 4 } else { 1 });
        }
        line.text = line.end - rest.len() as u32;
        line.kind = Scanner::new(rest).next().map_or(LineKind::Blank, |rest| rest.kind);
    }

    /// Makes ordinary spaces of the no-break spaces that indent the first of `lines`, and those that follow it.
    /// Also returns how many lines those are.
    fn plain_indents(&self, lines: &[Line]) -> (Option<&'a Fix<'a>>, usize) {
        let mut correction = Correction::of_lines(Slip::NoBreakIndentation);
        let count = lines.iter().take_while(|line| self.content(line).starts_with(NO_BREAK_SPACE)).count();
        for line in &lines[..count] {
            let content = self.content(line);
            let indent = &content[..content.len() - content.trim_start_matches(SPACES).len()];
            let spaces = self.bump.alloc_str(&indent.replace(NO_BREAK_SPACE, " "));
            correction.replace_span(line.text, line.text + indent.len() as u32, spaces);
        }
        (correction.fix(self.bump, &self.sources), count)
    }
}
