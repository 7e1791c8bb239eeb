//! Bodies and schemas: the text of a code block, or of whatever the author wrote in its place.

use super::{Asset, Parser};
use crate::arena::ArenaString;
use crate::diagnostic::{Problem, Word};
use crate::json::{self, Json};
use crate::source::Loc;
use crate::syntax::{Block, BlockKind, Cursor, Role, Text, Tree, after_keyword, end_paragraph};

/// The most that a byte of JSON takes as nodes, on their stack and in their containers.
const JSON_BYTES_PER_BYTE: usize = 64;

/// An asset being gathered. It stays in the input for as long as it is one code block.
#[derive(Default)]
pub(super) struct AssetText<'a> {
    whole: Option<Text<'a>>,
    joined: Option<ArenaString<'a>>,
    loc: Loc,
}

impl<'a> From<Option<Asset<'a>>> for AssetText<'a> {
    fn from(asset: Option<Asset<'a>>) -> Self {
        Self { whole: asset.map(|asset| asset.text), joined: None, loc: asset.map_or(Loc::NONE, |asset| asset.loc) }
    }
}

impl<'a> AssetText<'a> {
    pub fn is_empty(&self) -> bool {
        self.whole.is_none() && self.joined.is_none()
    }

    /// The text so far, for more that stands at `loc` to be added to.
    fn extend(&mut self, tree: &Tree<'a>, loc: Loc) -> &mut ArenaString<'a> {
        self.loc = self.loc.join(loc);
        let start = self.whole.take().map_or("", |text| tree.resolve_in_arena(text));
        self.joined.get_or_insert_with(|| ArenaString::from_str_in(start, tree.bump))
    }

    fn add(&mut self, tree: &Tree<'a>, block: &Block) -> &mut ArenaString<'a> {
        let text = self.extend(tree, tree.loc(block));
        if !tree.may_append(text, block) {
            return text;
        } else if block.is_code() {
            tree.push_code(block, |piece| text.push_str(piece));
        } else {
            tree.push_source(block, text);
            // In JSON, where it changes nothing, a line of only indentation becomes one space, as Drafter has it.
            let last = tree.line(block.end_line - 1);
            if block.margin > 0
                && last.is_blank()
                && last.indent > 0
                && text.starts_with(['{', '['])
                && text.ends_with("\n\n")
            {
                text.pop();
                text.push(' ');
            }
        }
        text
    }

    pub fn finish(self) -> Option<Asset<'a>> {
        let text = self.joined.map(|text| Text::Plain(text.into_bump_str())).or(self.whole)?;
        (!matches!(text, Text::Plain(""))).then_some(Asset { text, loc: self.loc })
    }
}

/// The name in `[Name][]`.
pub(super) fn model_reference(text: &str) -> Option<&str> {
    let name = text.trim_ascii().strip_prefix('[')?.strip_suffix("][]")?;
    (!name.is_empty() && !name.contains(['[', ']', '(', ')'])).then(|| name.trim_ascii())
}

fn what_it_holds(owner: &Block) -> &'static str {
    match owner.role {
        Role::Headers => "headers",
        Role::Schema => "schema",
        _ => "body",
    }
}

impl<'a, 't> Parser<'a, 't> {
    /// `+ Body` or `+ Schema`
    pub(super) fn asset(&mut self, item: &Block, following: &mut Cursor<'t>) -> Option<Asset<'a>> {
        if !self.rules.implicit_bodies {
            return Some(self.code_asset(item));
        }
        let mut text = AssetText::default();
        if item.has_more_lines() {
            self.add_signature_lines(&mut text, item, "\n");
        }
        let mut blocks = self.tree.children(item);
        while let Some(block) = blocks.next_if(|block| block.role == Role::None) {
            self.add_asset_block(&mut text, item, block);
        }
        blocks.for_each(|block| self.ignore_block(block));
        if item.role == Role::Body {
            self.dangling_body(&mut text, following);
        }
        text.finish()
    }

    /// An asset that is its first block if that is code, and else empty.
    fn code_asset(&mut self, item: &Block) -> Asset<'a> {
        let (tree, loc) = (self.tree, self.tree.loc(item));
        let first = tree.children(item).next();
        let code = first.filter(|first| first.is_code()).map_or(Text::Plain(""), |first| tree.code(first));
        if first.is_some_and(|first| !first.is_code()) {
            self.report_not_code(item, loc);
        }
        if item.role != Role::Schema || !self.rules.reformats_schemas {
            return Asset { text: code, loc };
        }
        let schema = self.read_json(Asset { text: code, loc });
        if schema.is_none() && first.is_some_and(Block::is_code) {
            self.report.add(loc, Problem::SchemaReadAsEmpty);
        }
        Asset { text: Text::Plain(tree.bump.alloc_str(&schema.unwrap_or(Json::EMPTY_OBJECT).to_indented())), loc }
    }

    /// The JSON in an asset, if it is valid and there is room for its nodes and for its text with indentation.
    pub(super) fn read_json(&mut self, asset: Asset<'a>) -> Option<Json<'a>> {
        let text = self.tree.resolve_in_arena(asset.text);
        let has_room = self.report.has_room(text.len().saturating_mul(JSON_BYTES_PER_BYTE), asset.loc);
        let json = has_room.then(|| json::read(self.bump, text, self.options.limits.nesting))??;
        self.report.has_room((json.size().bytes as usize).saturating_mul(4), asset.loc).then_some(json)
    }

    pub(super) fn report_not_code(&mut self, owner: &Block, loc: Loc) {
        let (what, columns) = (what_it_holds(owner), owner.inner_margin + 4);
        self.report.add(Loc { margin: 0, ..loc }, Problem::AssetIsNoCode(Word(what), usize::from(columns)));
    }

    /// Adds the lines that follow a signature with no blank line before them.
    pub(super) fn add_signature_lines(&mut self, text: &mut AssetText<'a>, owner: &Block, ending: &str) {
        let loc = self.tree.signature_loc(owner);
        text.extend(self.tree, loc).extend([self.tree.more_lines(owner), ending]);
        self.report_not_code(owner, loc);
    }

    pub(super) fn add_asset_block(&mut self, text: &mut AssetText<'a>, owner: &Block, block: &Block) {
        self.check_asset_block(owner, block);
        if text.is_empty() && block.is_code() {
            (text.whole, text.loc) = (Some(self.tree.code(block)), self.tree.loc(block));
        } else {
            text.add(self.tree, block);
        }
    }

    pub(super) fn add_dangling_block(&mut self, body: &mut AssetText<'a>, block: &Block) {
        end_paragraph(body.add(self.tree, block));
        self.check_for_reference(block);
        self.report.add(self.mson.tree.loc(block), Problem::TextOutsideSection);
    }

    /// Warns if a block of an asset is no code, or looks like something else that was indented too far.
    pub(super) fn check_asset_block(&mut self, owner: &Block, block: &Block) {
        self.check_for_reference(block);
        if !block.is_code() {
            return self.report_not_code(owner, self.tree.loc(block));
        }
        let Some(keyword) = self.first_content_line(block).strip_prefix(['+', '-', '*']).map(str::trim_ascii) else {
            return;
        };
        if ["headers", "header", "body", "schema"].iter().any(|section| after_keyword(keyword, section) == Some("")) {
            self.report.add(self.mson.tree.loc(block), Problem::SectionReadAsText(keyword));
        }
    }

    fn first_content_line(&self, block: &Block) -> &'a str {
        let first = block.first_line + u32::from(block.kind == BlockKind::FencedCode);
        if first < block.text_end_line { self.tree.content(self.tree.line(first)) } else { "" }
    }

    fn check_for_reference(&mut self, block: &Block) {
        let is_one_line = block.text_end_line <= block.first_line + 1 + u32::from(block.kind == BlockKind::FencedCode);
        if let Some(name) = model_reference(self.first_content_line(block)).filter(|_| is_one_line) {
            self.report.add(self.mson.tree.loc(block), Problem::ReferenceReadAsText(name));
        }
    }
}
