//! The text of a body or a schema. It should be one code block, but other text in its place is read too, with a warning.

use smallvec::SmallVec;

use super::Parser;
use super::asset_fix::{may_be_prose, starts_as_data};
use super::reference::model_name;
use crate::arena::ArenaString;
use crate::diagnostic::{Fix, Problem, Word};
use crate::json::{self, Json};
use crate::model::Asset;
use crate::record::{Kind, Subject};
use crate::scan::LineKind;
use crate::source::Loc;
use crate::syntax::{Block, Cursor, Role, Text, after_keyword, end_paragraph};

/// The blocks that hold the text of an `owner`: a Body, a Schema, Headers, or a payload without sections.
pub(super) struct Layout<'a> {
    pub owner: &'a Block,
    /// Its children before the first that has a keyword.
    pub nested: Cursor<'a>,
    /// The other children.
    pub surplus: Cursor<'a>,
    /// The text after a body that is not indented far enough to be in it.
    pub dangling: SmallVec<[&'a Block; 2]>,
    pub fix: Option<&'a Fix<'a>>,
}

impl Layout<'_> {
    pub fn is_empty(&self) -> bool {
        !self.owner.has_more_lines() && self.nested.peek().is_none()
    }
}

fn is_text(block: &Block) -> bool {
    block.role == Role::None && (block.is_paragraph() || block.is_code())
}

/// The keyword of a line such as `+ Body`.
fn section_keyword(line: &str) -> Option<&str> {
    let word = line.strip_prefix(['+', '-', '*'])?.trim_ascii();
    ["headers", "header", "body", "schema"].iter().any(|it| after_keyword(word, it) == Some("")).then_some(word)
}

impl<'a> Parser<'a> {
    /// `+ Body` or `+ Schema`
    pub(super) fn asset_section(
        &self,
        item: &'a Block,
        following: &mut Cursor<'a>,
        media_type: &str,
    ) -> Option<Asset<'a>> {
        let is_body = item.role == Role::Body;
        let (asset, last) = if self.rules.implicit_bodies {
            let layout = self.layout(item, is_body.then_some(following), media_type);
            let asset = self.nested_asset(&layout);
            self.ignore_blocks(layout.surplus);
            (
                self.with_dangling(asset, &layout.dangling, layout.fix, may_be_prose(media_type)),
                layout.dangling.last().copied(),
            )
        } else {
            (Some(self.strict_asset(item)), None)
        };
        if self.record.is_on() {
            let kind = if is_body { Kind::Body } else { Kind::Schema };
            self.record.word(Kind::Keyword, item, self.tree.signature(item));
            self.record.section(kind, item, last.unwrap_or(item).end_line, Subject::None);
        }
        asset
    }

    /// Takes dangling text only if the blocks `following` the owner are given.
    #[inline]
    pub(super) fn layout(&self, owner: &'a Block, following: Option<&mut Cursor<'a>>, media_type: &str) -> Layout<'a> {
        let mut surplus = self.tree.children(owner);
        let mut nested = surplus.take_run(|block| block.role == Role::None);
        let mut layout = Layout { owner, nested, surplus, dangling: SmallVec::new(), fix: None };
        if let Some(following) = following {
            self.take_dangling(following, &mut layout.dangling);
        }
        if owner.has_more_lines() || !layout.dangling.is_empty() || !nested.all(Block::is_code) {
            layout.fix = self.fix_for_asset(&layout, media_type);
        }
        layout
    }

    /// Takes the paragraphs and code that come next. One other block without a keyword before any of them is ignored.
    #[inline]
    pub(super) fn take_dangling(&self, following: &mut Cursor<'a>, dangling: &mut SmallVec<[&'a Block; 2]>) {
        let is_stray =
            |it: &Block| it.role == Role::None && !is_text(it) && !(it.is_heading() && self.is_in_definitions);
        loop {
            let mut ahead = *following;
            let stray = ahead.next_if(is_stray);
            let Some(text) = ahead.next_if(is_text) else { return };
            if let Some(stray) = stray {
                self.ignore_block(stray);
            }
            dangling.push(text);
            *following = ahead;
        }
    }

    /// Warns of the text in the owner that is no code, and of code that was meant as something else.
    pub(super) fn check_layout(&self, layout: &Layout<'a>) {
        if layout.owner.has_more_lines() {
            self.warn_of_no_code(layout, self.tree.signature_loc(layout.owner));
        }
        for block in layout.nested {
            let first_line = self.checked_first_line(block);
            if !block.is_code() {
                self.warn_of_no_code(layout, self.tree.loc(block));
                if block.is_item() && layout.owner.role.is_payload() {
                    self.check_near_keyword(block);
                }
            } else if let Some(keyword) = section_keyword(first_line) {
                self.report.add(self.tree.loc(block), Problem::SectionReadAsText(keyword));
            }
        }
    }

    /// The first line of a block's text, with a warning if that is all of it and looks like a reference.
    #[inline]
    fn checked_first_line(&self, block: &Block) -> &'a str {
        let first = self.tree.first_text_line(block);
        let line = if first < block.text_end_line { self.tree.content(self.tree.line(first)) } else { "" };
        if first + 1 == block.text_end_line
            && let Some(name) = model_name(line)
        {
            self.report.add(self.tree.loc(block), Problem::ReferenceReadAsText(name));
        }
        line
    }

    #[cold]
    fn warn_of_no_code(&self, layout: &Layout<'a>, loc: Loc) {
        let what = match layout.owner.role {
            Role::Headers => "headers",
            Role::Schema => "schema",
            _ => "body",
        };
        let problem = Problem::AssetIsNoCode(Word(what), usize::from(layout.owner.inner_margin) + 4);
        self.report.add_with_fix(Loc { margin: 0, ..loc }, problem, layout.fix);
    }

    /// The text in the owner, unless it is empty. A single code block is not copied.
    pub(super) fn nested_asset(&self, layout: &Layout<'a>) -> Option<Asset<'a>> {
        self.check_layout(layout);
        let mut rest = layout.nested;
        let asset = match rest.next_if(Block::is_code) {
            Some(code) if rest.peek().is_none() && !layout.owner.has_more_lines() => {
                self.record.code(code);
                Asset { text: self.tree.code(code), loc: self.tree.loc(code) }
            }
            _ => self.joined_asset(layout),
        };
        (!matches!(asset.text, Text::Plain(""))).then_some(asset)
    }

    fn joined_asset(&self, layout: &Layout<'a>) -> Asset<'a> {
        let (owner, mut text, mut loc) = (layout.owner, ArenaString::new_in(self.bump), Loc::NONE);
        if owner.has_more_lines() {
            self.record.lines(Kind::Code, owner.first_line + 1..owner.text_end_line);
            text.extend([self.tree.more_lines(owner), if owner.role.is_payload() { "\n\n" } else { "\n" }]);
            loc = self.tree.signature_loc(owner);
        }
        for block in layout.nested {
            self.append_block(block, &mut text);
            loc = loc.join(self.tree.loc(block));
        }
        Asset { text: Text::Plain(text.into_bump_str()), loc }
    }

    /// Adds each `dangling` block to a body, as a paragraph, unless it is a remark.
    pub(super) fn with_dangling(
        &self,
        body: Option<Asset<'a>>,
        dangling: &[&'a Block],
        fix: Option<&'a Fix<'a>>,
        may_be_words: bool,
    ) -> Option<Asset<'a>> {
        if dangling.is_empty() {
            return body;
        }
        let dangling = self.without_remarks(body, dangling, may_be_words);
        if dangling.is_empty() {
            return body;
        }
        let Asset { text, mut loc } = body.unwrap_or(Asset { text: Text::Plain(""), loc: Loc::NONE });
        let mut text = ArenaString::from_str_in(self.tree.resolve_in_arena(text), self.bump);
        for block in dangling {
            let place = self.tree.loc(block);
            self.checked_first_line(block);
            self.report.add_with_fix(place, Problem::TextOutsideSection, fix.filter(|fix| fix.reaches(place)));
            self.append_block(block, &mut text);
            end_paragraph(&mut text);
            loc = loc.join(place);
        }
        Some(Asset { text: Text::Plain(text.into_bump_str()), loc })
    }

    /// The `dangling` blocks that are no remarks, which are warned of. Words are a remark where the body must be data, and
    /// after a body that is a code block. So is all that follows such a remark or a heading after that body.
    #[cold]
    fn without_remarks(
        &self,
        body: Option<Asset<'a>>,
        dangling: &[&'a Block],
        may_be_words: bool,
    ) -> SmallVec<[&'a Block; 2]> {
        let (mut has_code, mut has_ended) = (body.is_some_and(|body| matches!(body.text, Text::Code(_))), false);
        let mut kept = SmallVec::new();
        for &block in dangling {
            let line = self.tree.content(self.tree.line(block.first_line));
            let is_words = block.is_paragraph() && !starts_as_data(line) && model_name(line).is_none();
            let is_under_heading =
                self.tree.line_above(block).is_some_and(|above| above.kind == LineKind::Heading && above.indent == 0);
            has_ended |= has_code && (is_words || is_under_heading);
            if has_ended || (is_words && !may_be_words && line.contains(' ')) {
                self.ignore(block, Problem::TextAfterBody);
            } else {
                has_code |= block.is_code();
                kept.push(block);
            }
        }
        kept
    }

    fn append_block(&self, block: &Block, text: &mut ArenaString<'a>) {
        self.record.code(block);
        if !block.is_code() {
            self.tree.push_source(block, text);
        } else if self.tree.may_append(text, block) {
            self.tree.push_code(block, |piece| text.push_str(piece));
        }
    }

    /// Without implicit bodies, only the first block in a section counts, and only if it is code.
    pub(super) fn strict_code(&self, item: &'a Block) -> Option<&'a Block> {
        let first = self.tree.children(item).peek()?;
        if !first.is_code() {
            self.warn_of_no_code(&self.layout(item, None, ""), self.tree.loc(item));
        }
        first.is_code().then_some(first)
    }

    fn strict_asset(&self, item: &'a Block) -> Asset<'a> {
        let code = self.strict_code(item).inspect(|code| self.record.code(code));
        let asset = Asset { text: code.map_or(Text::Plain(""), |code| self.tree.code(code)), loc: self.tree.loc(item) };
        if item.role != Role::Schema || !self.rules.reformats_schemas {
            return asset;
        }
        let json = self.read_json(asset);
        if json.is_none() && code.is_some() {
            self.report.add(asset.loc, Problem::SchemaReadAsEmpty);
        }
        Asset { text: Text::Plain(json.map_or("{}", |json| self.bump.alloc_str(&json.to_indented()))), ..asset }
    }

    /// The JSON in an asset. Its nodes, and its text once indented, can each take far more memory than the asset.
    pub(super) fn read_json(&self, asset: Asset<'a>) -> Option<Json<'a>> {
        let text = self.tree.resolve_in_arena(asset.text);
        if !self.report.has_room(text.len().saturating_mul(64), asset.loc) {
            return None;
        }
        let json = json::read(self.bump, text, self.options.limits.nesting)?;
        self.report.has_room((json.size().bytes as usize).saturating_mul(4), asset.loc).then_some(json)
    }
}
