//! The fix for a body, a schema or a list of headers that is no code block: all its lines move right.
//!
//! Text that could as well be a description or a mistyped section gets no fix.

use std::ops::Range;

use super::Parser;
use super::asset::Layout;
use super::reference::model_name;
use crate::arena::ArenaVec;
use crate::diagnostic::Fix;
use crate::json::is_number;
use crate::scan::{Line, LineKind};
use crate::source::Span;
use crate::syntax::{Block, BlockKind, Role};

/// The columns of a tab, of a list level, and of the indentation that makes code.
const LEVEL: usize = 4;

impl<'a> Parser<'a> {
    #[cold]
    pub(super) fn fix_for_asset(&self, layout: &Layout<'a>, media_type: &str) -> Option<&'a Fix<'a>> {
        let owner = layout.owner;
        let has_keyword = !owner.role.is_payload();
        let expects_prose = may_be_prose(media_type) && (has_keyword || !media_type.is_empty());
        let mut blocks = ArenaVec::from_iter_in(layout.nested, self.bump);
        let needs_move = owner.has_more_lines() || blocks.iter().any(|block| !block.is_code());
        if layout.surplus.peek().is_none() {
            let body = self.dangling_data(&layout.dangling, owner, layout.is_empty() && expects_prose);
            if body.is_empty() && !needs_move {
                return None;
            }
            blocks.extend(body);
        } else if !needs_move {
            return None;
        }
        let start = if owner.has_more_lines() { owner.first_line + 1 } else { blocks.first()?.first_line };
        let is_body = starts_as_data(self.tree.content(self.tree.line(start)))
            || (may_be_prose(media_type) && blocks.iter().all(|block| block.is_paragraph() || block.is_code()));
        if !has_keyword && !is_body {
            return None;
        }
        let end = blocks.last().map_or(owner.text_end_line, |last| last.end_line);
        self.indentation(owner, start..end, &blocks, "")
    }

    /// Text that dangles after the sections of a payload joins its Body, or gets one.
    #[cold]
    pub(super) fn fix_after_sections(
        &self,
        item: &Block,
        dangling: &[&'a Block],
        media_type: &str,
    ) -> Option<&'a Fix<'a>> {
        let tree = self.tree;
        let has = |role| tree.children(item).any(|section| section.role == role);
        let last = tree.children(item).last().filter(|last| last.role.is_payload_section())?;
        let is_empty_body = last.role == Role::Body && !last.has_more_lines() && tree.children(last).peek().is_none();
        let lacks_body = !has(Role::Body) && !has(Role::Attributes) && !media_type.is_empty();
        let blocks = self.dangling_data(dangling, item, may_be_prose(media_type) && (is_empty_body || lacks_body));
        let lines = blocks.first()?.first_line..blocks.last()?.end_line;
        if last.role == Role::Body {
            return self.indentation(last, lines, blocks, "");
        }
        if has(Role::Body) {
            return None;
        }
        let sibling = tree.line(last.first_line);
        let (bullet, line_end) = (tree.sources.slice(sibling.start, last.detail), self.line_end(sibling));
        self.indentation(last, lines, blocks, self.concat(&[bullet, "Body", line_end, line_end]))
    }

    /// The blocks straight after `owner` that are plainly meant as a body. A remark after a body is not.
    fn dangling_data<'d>(&self, dangling: &'d [&'a Block], owner: &Block, first_may_be_prose: bool) -> &'d [&'a Block] {
        let mut next_line = owner.end_line;
        for (index, block) in dangling.iter().enumerate() {
            let is_data = block.is_code() || starts_as_data(self.tree.content(self.tree.line(block.first_line)));
            if block.first_line != next_line || !(is_data || (index == 0 && first_may_be_prose)) {
                return &dangling[..index];
            }
            next_line = block.end_line;
        }
        dangling
    }

    pub(super) fn line_end(&self, line: &Line) -> &'a str {
        self.tree.sources.slice(line.end, line.next())
    }

    /// Makes the code block of `owner` of some lines, after a blank line and the `keyword` if they need those.
    fn indentation(&self, owner: &Block, range: Range<u32>, blocks: &[&Block], keyword: &str) -> Option<&'a Fix<'a>> {
        let tree = self.tree;
        let lines = &tree.lines[range.start as usize..range.end as usize];
        let (first, last) = (lines.first()?, lines.last()?);
        let written = || lines.iter().filter(|line| !line.is_blank());
        let is_fenced =
            matches!(blocks, [only] if only.kind == BlockKind::FencedCode && only.first_line == range.start);
        let has_fence = written().any(|line| line.kind == LineKind::Fence);
        if (has_fence && !is_fenced) || model_name(tree.content(first)).is_some() {
            return None;
        }
        let wanted = usize::from(owner.inner_margin) + if is_fenced { 0 } else { LEVEL };
        let columns = wanted.saturating_sub(written().map(Line::indent).min()?);
        let has_tabs =
            !tree.line(owner.first_line).has_plain_indent() || written().any(|line| !line.has_plain_indent());
        let previous = tree.line(range.start - 1);
        let blank_line = if previous.is_blank() { "" } else { self.line_end(previous) };
        Some(self.bump.alloc(Fix::Indent {
            lines: Span { start: first.start, end: last.end },
            columns,
            with_tabs: has_tabs && columns.is_multiple_of(LEVEL),
            above: self.concat(&[blank_line, keyword]),
        }))
    }
}

/// Whether a line starts as a line of JSON or XML does, and not as a sentence, a link or a comment.
pub(super) fn starts_as_data(line: &str) -> bool {
    match line.as_bytes() {
        [b'<', b'!', b'-', ..] => false,
        [b'[', next, ..] if next.is_ascii_alphabetic() => false,
        [b'{' | b'}' | b'[' | b']' | b'<' | b'"', ..] | [b'`', b'`', b'`', ..] => true,
        _ => matches!(line.trim_ascii_end(), "true" | "false" | "null") || is_number(line.trim_ascii_end()),
    }
}

/// Whether a body of this media type can be plain words.
pub(super) fn may_be_prose(media_type: &str) -> bool {
    !media_type.contains("json") && !media_type.contains("xml")
}
