//! Works out the changes that would mend each warning about indentation.

use std::ops::Range;

use crate::scan::{Line, LineKind, NO_BREAK_SPACE};
use crate::syntax::{Block, BlockKind, Cursor, Role, Tree, split_media_type};
use crate::tree::{Facts, Reading, Subject, block_at, model_name, offset_in};
use crate::{Document, Rule};

/// The columns of a tab, of a list level, and of the indentation that makes code.
const LEVEL: usize = 4;

/// The changes that mend one block: ranges of the entry file's text, and what they become.
pub(super) type Repair = Vec<(Range<u32>, String)>;

/// The offset of a line's content in the entry file, if that is where it was written.
fn in_entry(tree: &Tree<'_>, line: &Line) -> Option<u32> {
    offset_in(tree.sources.files[0].text, tree.sources.contiguous(line.text, line.end)?).map(|at| at as u32)
}

/// Makes ordinary spaces of the no-break spaces that indent a run of lines.
pub(super) fn no_break_spaces(document: &Document<'_>) -> Vec<Repair> {
    let tree = document.tree;
    let mend = |line: &Line| {
        let content = Some(tree.content(line)).filter(|content| content.starts_with(NO_BREAK_SPACE))?;
        let indent = &content[..content.len() - content.trim_start_matches(['\u{a0}', ' ', '\t']).len()];
        let start = in_entry(tree, line)?;
        Some((start..start + indent.len() as u32, indent.replace(NO_BREAK_SPACE, " ")))
    };
    let diagnostics = document.diagnostics.iter().filter(|diagnostic| diagnostic.rule == Rule::NoBreakSpace);
    let runs = diagnostics
        .map(|diagnostic| &tree.lines[tree.lines.partition_point(|line| line.text < diagnostic.loc.start)..]);
    runs.map(|lines| lines.iter().map_while(mend).collect::<Repair>()).filter(|repair| !repair.is_empty()).collect()
}

/// Makes a code block of each body, schema and list of headers that should be one.
pub(super) fn assets(document: &Document<'_>) -> Vec<Repair> {
    let tree = document.tree;
    let diagnostics = document
        .diagnostics
        .iter()
        .filter(|diagnostic| matches!(diagnostic.rule, Rule::AssetIndentation | Rule::DanglingAsset));
    let mut warned: Vec<_> = diagnostics.filter_map(|diagnostic| block_at(tree, diagnostic.loc.start)).collect();
    if warned.is_empty() {
        return Vec::new();
    }
    warned.sort_unstable();
    let mut planner = Planner { tree, facts: Facts::gather(document), warned, repairs: Vec::new() };
    planner.sections(tree.top_level(0), "");
    planner.repairs
}

struct Planner<'a> {
    tree: &'a Tree<'a>,
    facts: Facts<'a>,
    /// The blocks that have a warning, in order.
    warned: Vec<u32>,
    repairs: Vec<Repair>,
}

/// Text that is to become the code block of an item.
struct Asset<'a> {
    owner: &'a Block,
    /// The lines under the owner's signature, and those of `blocks`.
    lines: Range<u32>,
    blocks: Vec<&'a Block>,
}

impl<'a> Planner<'a> {
    /// Visits the top-level blocks, or those of a payload with this media type.
    fn sections(&mut self, mut blocks: Cursor<'a>, media_type: &'a str) {
        let tree = self.tree;
        while let Some(item) = blocks.next() {
            let is_asset = matches!(item.role, Role::Headers | Role::Body | Role::Schema);
            let is_payload = item.role.is_payload() && item.margin == 0;
            if !is_asset && !is_payload {
                continue;
            }
            let dangling = blocks.take_run(|block| self.facts.reading(tree.id_of(block)) == Reading::Dangling);
            let media_type = if is_asset { media_type } else { self.media_type(item) };
            let has_sections = tree.children(item).any(|block| block.role.is_payload_section());
            if is_asset || !has_sections {
                self.repairs.extend(self.own_content(item, dangling, media_type));
            } else {
                let before = self.repairs.len();
                self.sections(tree.children(item), media_type);
                // A body that is being mended has its dangling end seen to in the next round.
                if self.repairs.len() == before {
                    self.repairs.extend(self.after_sections(item, dangling, media_type));
                }
            }
        }
    }

    fn media_type(&self, item: &Block) -> &'a str {
        match self.facts.subject(self.tree.id_of(item)) {
            Some(Subject::Payload(payload)) => payload.content_type(),
            _ => split_media_type(self.tree.signature(item)).map_or("", |(_, media_type)| media_type),
        }
    }

    fn is_warned(&self, block: &Block) -> bool {
        self.warned.binary_search(&self.tree.id_of(block)).is_ok()
    }

    fn first_text(&self, line: u32) -> &'a str {
        self.tree.content(self.tree.line(line))
    }

    /// The content of an item that holds nothing but an asset, with the text that dangles after it.
    fn own_content(&self, owner: &'a Block, dangling: Cursor<'a>, media_type: &str) -> Option<Repair> {
        let mut rest = self.tree.children(owner);
        let mut blocks: Vec<_> = rest.take_run(|block| block.role == Role::None).collect();
        let is_empty = blocks.is_empty() && !owner.has_more_lines();
        let expects_prose = if owner.role.is_payload() { names_prose(media_type) } else { may_be_prose(media_type) };
        if rest.peek().is_none() {
            blocks.extend(self.data(dangling, is_empty && expects_prose));
        }
        if !self.is_warned(owner) && !blocks.iter().any(|block| self.is_warned(block)) {
            return None;
        }
        let start = if owner.has_more_lines() { owner.first_line + 1 } else { blocks.first()?.first_line };
        let lines = start..blocks.last().map_or(owner.text_end_line, |last| last.end_line);
        // With no keyword to say so, prose and lists may as well be a description or a mistyped section.
        let is_body = starts_as_data(self.first_text(start))
            || (may_be_prose(media_type) && blocks.iter().all(|block| block.is_paragraph() || block.is_code()));
        (is_body || !owner.role.is_payload()).then(|| self.indent(&Asset { owner, lines, blocks }, None))?
    }

    /// Text that dangles after the sections of a payload joins its Body, or gets one.
    fn after_sections(&self, payload: &'a Block, dangling: Cursor<'a>, media_type: &str) -> Option<Repair> {
        let sections = self.tree.children(payload);
        let last = sections.last().filter(|last| last.role.is_payload_section())?;
        dangling.peek()?;
        if last.role == Role::Body {
            return self.own_content(last, dangling, media_type);
        }
        let has = |role| { sections }.any(|section| section.role == role);
        if has(Role::Body) {
            return None;
        }
        let blocks: Vec<_> = self.data(dangling, !has(Role::Attributes) && names_prose(media_type)).collect();
        let lines = blocks.first()?.first_line..blocks.last()?.end_line;
        let sibling = self.tree.line(last.first_line);
        let (bullet, line_end) = (self.tree.sources.slice(sibling.start, last.detail), self.line_end(sibling));
        let keyword = format!("{bullet}Body{line_end}{line_end}");
        self.indent(&Asset { owner: last, lines, blocks }, Some(keyword))
    }

    /// The dangling blocks that are plainly meant as a body. A remark after a body is not.
    fn data(&self, dangling: Cursor<'a>, mut allows_prose: bool) -> impl Iterator<Item = &'a Block> {
        dangling.take_while(move |block| {
            let is_data = block.is_code() || starts_as_data(self.first_text(block.first_line));
            std::mem::take(&mut allows_prose) || is_data
        })
    }

    fn line_end(&self, line: &Line) -> &'a str {
        self.tree.sources.slice(line.end, line.next())
    }

    /// Moves all the lines of an asset right by the same amount, after a blank line and the `keyword` if it needs them.
    fn indent(&self, asset: &Asset<'a>, keyword: Option<String>) -> Option<Repair> {
        let tree = self.tree;
        let lines = &tree.lines[asset.lines.start as usize..asset.lines.end as usize];
        let written = || lines.iter().filter(|line| !line.is_blank());
        let first = lines.first()?;
        let is_fenced = matches!(asset.blocks[..], [only] if only.kind == BlockKind::FencedCode && only.first_line == asset.lines.start);
        let has_fence = written().any(|line| line.kind == LineKind::Fence);
        if (has_fence && !is_fenced) || model_name(tree.content(first)).is_some() {
            return None;
        }
        let wanted = usize::from(asset.owner.inner_margin) + if is_fenced { 0 } else { LEVEL };
        let shift = wanted.saturating_sub(written().map(Line::indent).min()?);
        let owner_uses_tabs = !tree.line(asset.owner.first_line).has_plain_indent();
        let uses_tabs =
            shift.is_multiple_of(LEVEL) && (owner_uses_tabs || written().any(|line| !line.has_plain_indent()));
        let padding = if uses_tabs { "\t".repeat(shift / LEVEL) } else { " ".repeat(shift) };

        let above = tree.line(asset.lines.start - 1);
        let mut opening = if above.is_blank() { String::new() } else { self.line_end(above).to_owned() };
        opening.extend(keyword);
        let mut repair = Repair::new();
        for line in written() {
            let text = in_entry(tree, line)?;
            let indent = tree.sources.slice(line.start, line.text);
            // Tabs go before the old indentation and spaces after it, so that neither moves a tab stop.
            let [left, right] = if uses_tabs { [&padding, indent] } else { [indent, &padding] };
            let start = text - indent.len() as u32;
            repair.push((start..text, format!("{}{left}{right}", std::mem::take(&mut opening))));
        }
        Some(repair)
    }
}

/// Whether a line starts as a line of JSON or XML does, and not as a sentence, a link or a comment.
fn starts_as_data(line: &str) -> bool {
    match line.as_bytes() {
        [b'<', b'!', b'-', ..] => false,
        [b'[', next, ..] if next.is_ascii_alphabetic() => false,
        [b'{' | b'}' | b'[' | b']' | b'<' | b'"', ..] | [b'`', b'`', b'`', ..] => true,
        _ => {
            matches!(line.trim_ascii_end(), "true" | "false" | "null") || crate::json::is_number(line.trim_ascii_end())
        }
    }
}

/// Words outside a payload that gives no sign of having a body are as likely a remark.
fn names_prose(media_type: &str) -> bool {
    !media_type.is_empty() && may_be_prose(media_type)
}

/// Whether a body of this media type can be plain words.
fn may_be_prose(media_type: &str) -> bool {
    !media_type.contains("json") && !media_type.contains("xml")
}
