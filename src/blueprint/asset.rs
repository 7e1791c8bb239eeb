//! The text of bodies and schemas.
//!
//! An asset should be one code block in its section. Where the dialect has implicit bodies, whatever the author wrote
//! in its place is read too, with a warning. The text is then made of three parts, in this order:
//!
//! 1. The lines straight under the keyword's line.
//! 2. The blocks in the section, up to the first that opens with a keyword. Code gives its content, and any other
//!    block its source.
//! 3. For a body, the paragraphs and the code that dangle after the section, each with a blank line after it.

use smallvec::SmallVec;

use super::Parser;
use super::reference::model_name;
use crate::arena::ArenaString;
use crate::diagnostic::{Fix, Problem, Word};
use crate::json::{self, Json};
use crate::model::Asset;
use crate::record::{Kind, Subject};
use crate::source::Loc;
use crate::syntax::{Block, BlockKind, Cursor, Role, Text, after_keyword, end_paragraph};

/// The most that a byte of JSON takes as nodes, on their stack and in their containers.
const JSON_BYTES_PER_BYTE: usize = 64;

/// The blocks in which an asset, or a list of headers, is written.
pub(super) struct Layout<'a> {
    pub owner: &'a Block,
    pub nested: Cursor<'a>,
    /// The rest of the owner's blocks, which are no part of the asset.
    pub surplus: Cursor<'a>,
    pub dangling: SmallVec<[&'a Block; 2]>,
    /// The change that would make one code block of it all, if it is not that and a change is safe.
    pub fix: Option<&'a Fix<'a>>,
}

impl<'a> Layout<'a> {
    /// The one code block that most assets are.
    fn only_code(&self) -> Option<&'a Block> {
        let mut blocks = self.nested;
        let first = blocks.next()?;
        (first.is_code() && blocks.peek().is_none() && !self.owner.has_more_lines()).then_some(first)
    }

    pub fn is_empty(&self) -> bool {
        !self.owner.has_more_lines() && self.nested.peek().is_none()
    }
}

fn is_text(block: &Block) -> bool {
    block.is_paragraph() || block.is_code()
}

impl<'a> Parser<'a> {
    /// Finds the blocks of the asset in `owner`. Those of a body may dangle among the blocks that are `following`.
    #[inline]
    pub(super) fn layout(&self, owner: &'a Block, following: Option<&mut Cursor<'a>>, media_type: &str) -> Layout<'a> {
        let mut surplus = self.tree.children(owner);
        let nested = surplus.take_run(|block| block.role == Role::None);
        let mut layout = Layout { owner, nested, surplus, dangling: SmallVec::new(), fix: None };
        if let Some(following) = following {
            self.take_dangling(following, &mut layout.dangling);
        }
        if owner.has_more_lines() || !layout.dangling.is_empty() || nested.into_iter().any(|block| !block.is_code()) {
            layout.fix = self.fix_for_asset(&layout, media_type);
        }
        layout
    }

    /// Moves past the text that follows a section. One stray block, such as a heading, does not end that text.
    #[inline]
    pub(super) fn take_dangling(&self, following: &mut Cursor<'a>, dangling: &mut SmallVec<[&'a Block; 2]>) {
        loop {
            let mut ahead = *following;
            let stray = ahead.next_if(|block| !is_text(block) && block.role == Role::None);
            let Some(text) = ahead.next_if(is_text) else { return };
            let is_next_definition = self.is_in_definitions && stray.is_some_and(Block::is_heading);
            if is_next_definition || !self.report.has_room(size_of_val(&dangling[..]), self.tree.loc(text)) {
                return;
            }
            if let Some(stray) = stray {
                self.ignore_block(stray);
            }
            dangling.push(text);
            *following = ahead;
        }
    }

    /// `+ Body` or `+ Schema`, in a payload of this media type.
    pub(super) fn asset_section(
        &self,
        item: &'a Block,
        following: &mut Cursor<'a>,
        media_type: &str,
    ) -> Option<Asset<'a>> {
        let kind = if item.role == Role::Body { Kind::Body } else { Kind::Schema };
        self.record.word(Kind::Keyword, item, self.tree.signature(item));
        if !self.rules.implicit_bodies {
            self.record.item(kind, item, Subject::None);
            return Some(self.strict_asset(item));
        }
        let layout = self.layout(item, (kind == Kind::Body).then_some(following), media_type);
        self.record.section(kind, item, layout.dangling.last().unwrap_or(&item).end_line, Subject::None);
        self.ignore_blocks(layout.surplus);
        self.with_dangling(self.nested_asset(&layout), &layout.dangling, layout.fix)
    }

    /// The first two parts of an asset. One code block stays in the input until it is written.
    #[inline]
    pub(super) fn nested_asset(&self, layout: &Layout<'a>) -> Option<Asset<'a>> {
        self.check_layout(layout);
        for block in layout.nested {
            self.record.code(block);
        }
        let asset = match layout.only_code() {
            Some(code) => Asset { text: self.tree.code(code), loc: self.tree.loc(code) },
            None if layout.is_empty() => return None,
            None => self.joined_asset(layout),
        };
        (!matches!(asset.text, Text::Plain(""))).then_some(asset)
    }

    fn joined_asset(&self, layout: &Layout<'a>) -> Asset<'a> {
        let (tree, owner) = (self.tree, layout.owner);
        let mut text = ArenaString::new_in(self.bump);
        let mut loc = Loc::NONE;
        if owner.has_more_lines() {
            self.record.lines(Kind::Code, owner.first_line + 1..owner.text_end_line);
            text.extend([tree.more_lines(owner), if owner.role.is_payload() { "\n\n" } else { "\n" }]);
            loc = tree.signature_loc(owner);
        }
        for block in layout.nested {
            self.append_block(&mut text, block);
            loc = loc.join(tree.loc(block));
        }
        Asset { text: Text::Plain(text.into_bump_str()), loc }
    }

    /// A `body` with its third part.
    pub(super) fn with_dangling(
        &self,
        body: Option<Asset<'a>>,
        dangling: &[&'a Block],
        fix: Option<&'a Fix<'a>>,
    ) -> Option<Asset<'a>> {
        if dangling.is_empty() {
            return body;
        }
        let tree = self.tree;
        let mut text = ArenaString::from_str_in(body.map_or("", |body| tree.resolve_in_arena(body.text)), self.bump);
        let mut loc = body.map_or(Loc::NONE, |body| body.loc);
        for block in dangling {
            self.append_block(&mut text, block);
            end_paragraph(&mut text);
            loc = loc.join(tree.loc(block));
            self.record.code(block);
            self.check_for_reference(block);
            let fix = fix.filter(|fix| fix.reaches(tree.loc(block)));
            self.report.add_with_fix(tree.loc(block), Problem::TextOutsideSection, fix);
        }
        Some(Asset { text: Text::Plain(text.into_bump_str()), loc })
    }

    fn append_block(&self, text: &mut ArenaString<'a>, block: &Block) {
        if !block.is_code() {
            self.tree.push_source(block, text);
        } else if self.tree.may_append(text, block) {
            self.tree.push_code(block, |piece| text.push_str(piece));
        }
    }

    /// The first block in a section, where nothing else counts, if it is code.
    pub(super) fn strict_code(&self, item: &'a Block) -> Option<&'a Block> {
        let first = self.tree.children(item).next()?;
        if !first.is_code() {
            self.report_not_code(&self.layout(item, None, ""), self.tree.loc(item));
            return None;
        }
        Some(first)
    }

    fn strict_asset(&self, item: &'a Block) -> Asset<'a> {
        let code = self.strict_code(item);
        let mut asset = Asset { text: Text::Plain(""), loc: self.tree.loc(item) };
        if let Some(code) = code {
            self.record.code(code);
            asset.text = self.tree.code(code);
        }
        if item.role == Role::Schema && self.rules.reformats_schemas {
            let schema = self.read_json(asset);
            if schema.is_none() && code.is_some() {
                self.report.add(asset.loc, Problem::SchemaReadAsEmpty);
            }
            asset.text = Text::Plain(self.bump.alloc_str(&schema.unwrap_or(Json::EMPTY_OBJECT).to_indented()));
        }
        asset
    }

    /// The JSON in an asset, if it is valid and there is room for its nodes and for its text with indentation.
    pub(super) fn read_json(&self, asset: Asset<'a>) -> Option<Json<'a>> {
        let text = self.tree.resolve_in_arena(asset.text);
        if !self.report.has_room(text.len().saturating_mul(JSON_BYTES_PER_BYTE), asset.loc) {
            return None;
        }
        let json = json::read(self.bump, text, self.options.limits.nesting)?;
        self.report.has_room((json.size().bytes as usize).saturating_mul(4), asset.loc).then_some(json)
    }

    /// Warns of each part that is no code, and of code that looks like something else that was indented too far.
    #[inline]
    pub(super) fn check_layout(&self, layout: &Layout<'a>) {
        if layout.owner.has_more_lines() {
            self.report_not_code(layout, self.tree.signature_loc(layout.owner));
        }
        for block in layout.nested {
            self.check_for_reference(block);
            if block.is_code() {
                self.check_for_keyword(block);
            } else {
                self.report_not_code(layout, self.tree.loc(block));
                if block.is_item() && layout.owner.role.is_payload() {
                    self.check_near_keyword(block);
                }
            }
        }
    }

    #[cold]
    fn report_not_code(&self, layout: &Layout<'a>, loc: Loc) {
        let what = match layout.owner.role {
            Role::Headers => "headers",
            Role::Schema => "schema",
            _ => "body",
        };
        let problem = Problem::AssetIsNoCode(Word(what), usize::from(layout.owner.inner_margin) + 4);
        self.report.add_with_fix(Loc { margin: 0, ..loc }, problem, layout.fix);
    }

    fn check_for_keyword(&self, code: &Block) {
        let Some(item) = self.content_lines(code).0.strip_prefix(['+', '-', '*']) else { return };
        let keyword = item.trim_ascii();
        if ["headers", "header", "body", "schema"].iter().any(|section| after_keyword(keyword, section) == Some("")) {
            self.report.add(self.tree.loc(code), Problem::SectionReadAsText(keyword));
        }
    }

    fn check_for_reference(&self, block: &Block) {
        if let (line, 1) = self.content_lines(block)
            && let Some(name) = model_name(line)
        {
            self.report.add(self.tree.loc(block), Problem::ReferenceReadAsText(name));
        }
    }

    /// The first line of a block's content, and how many lines that has.
    #[inline]
    fn content_lines(&self, block: &Block) -> (&'a str, u32) {
        let first = block.first_line + u32::from(block.kind == BlockKind::FencedCode);
        match block.text_end_line.saturating_sub(first) {
            0 => ("", 0),
            count => (self.tree.content(self.tree.line(first)), count),
        }
    }
}
