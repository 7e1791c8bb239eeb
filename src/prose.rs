//! Warns of sections and members that end up in a description, where they would be lost in silence.

use crate::context::Context;
use crate::diagnostic::{Slip, Word, nearest};
use crate::model::BaseType;
use crate::scan::LineKind;
use crate::source::Loc;
use crate::syntax::signature::{Grammar, Signature};
use crate::syntax::slips::{is_status, is_type_attribute, is_type_word};
use crate::syntax::{Block, BlockKind, Cursor, Role, is_plainly_payload};
use crate::vocabulary::{Content, KEYWORDS, Keyword};

/// The one of `keywords` that a word is nearly.
fn near_keyword(word: &str, keywords: impl Iterator<Item = &'static Keyword> + Clone) -> Option<&'static str> {
    let is_meant = |keyword: &&Keyword| {
        keyword.mistakes.iter().chain([&keyword.name()]).any(|mistake| mistake.eq_ignore_ascii_case(word))
    };
    keywords.clone().find(is_meant).map(Keyword::name).or_else(|| nearest(word, keywords.map(Keyword::name)))
}

impl<'a> Context<'a> {
    /// Looks through the description of a section or a payload.
    #[inline]
    pub fn check_prose(&self, blocks: Cursor<'a>) {
        if !self.rules.reads_slips {
            return;
        }
        for block in blocks {
            match block.kind {
                BlockKind::Item => self.check_item_in_prose(block),
                BlockKind::Quote | BlockKind::Html => self.check_swallowed_lines(block),
                _ => {}
            }
        }
    }

    /// In the description of an action, a Body or a Schema with code has lost its request or response.
    pub fn check_assets_in_prose(&self, blocks: Cursor<'a>) {
        let tree = self.tree;
        for item in blocks.filter(|block| self.rules.reads_slips && matches!(block.role, Role::Body | Role::Schema)) {
            if tree.children(item).next().is_some_and(Block::is_code) {
                self.report.add(tree.signature_loc(item), Slip::AssetAsProse(tree.signature(item)));
            }
        }
    }

    fn check_item_in_prose(&self, item: &'a Block) {
        let tree = self.tree;
        for nested in &tree.blocks[tree.id_of(item) as usize..item.next as usize] {
            if nested.role != Role::None && nested.is_item() && self.is_plainly_section(nested) {
                return self.report.add(tree.signature_loc(nested), Slip::SectionAsProse(tree.signature(nested)));
            }
        }
        self.check_near_keyword(item);
    }

    /// Warns of an item that is nearly a section.
    pub fn check_near_keyword(&self, item: &'a Block) {
        let tree = self.tree;
        if item.role == Role::None
            && let Some(keyword) = self.misspelt_keyword(item)
        {
            let line = tree.signature(item);
            let is_unclosed = line.contains('(') && !line.contains(')');
            let slip = if is_unclosed { Slip::UnclosedSection(line) } else { Slip::NearKeyword(line, Word(keyword)) };
            self.report.add(tree.signature_loc(item), slip);
        }
    }

    fn is_plainly_section(&self, item: &'a Block) -> bool {
        match item.role {
            Role::Parameters | Role::Attributes => item.margin == 0 && self.has_members(item),
            role => is_plainly_payload(role, self.tree.signature(item)),
        }
    }

    /// Whether a list item has items under it that are written as members are.
    fn has_members(&self, item: &'a Block) -> bool {
        self.tree.children(item).any(|block| block.is_item() && self.is_written_as_member(block))
    }

    fn is_written_as_member(&self, item: &Block) -> bool {
        let signature = Signature::read(self.tree.signature(item), Grammar::PROPERTY, true);
        let is_one_word = !signature.name.contains(' ');
        is_one_word && signature.stray.is_empty() && signature.attribute_list().any(is_type_word)
    }

    /// The keyword that an item nearly has, if it has the content of that section too.
    fn misspelt_keyword(&self, item: &'a Block) -> Option<&'static str> {
        let tree = self.tree;
        let first_block = tree.children(item).next();
        let line = tree.signature(item);
        if first_block.is_none() && !line.contains('(') && !line.ends_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let signature = Signature::read(line, Grammar::LABEL, false);
        let mut words = signature.name.split([' ', ':']).filter(|word| !word.is_empty());
        let (first, second) = (words.next()?, words.next());
        if words.next().is_some() {
            return None;
        }
        let has_media_type = signature.attributes().contains('/');
        let is_named = |block: &Block| {
            let name = Signature::read(tree.signature(block), Grammar::PROPERTY, true).name;
            !name.is_empty() && !name.contains(' ')
        };
        let has_members = tree.children(item).any(|block| block.is_item() && is_named(block));
        let has_sections = tree.children(item).any(|block| block.role.is_payload_section());
        let has_content = |keyword: &&Keyword| match keyword.role {
            Role::Response => second.is_some_and(is_status),
            Role::Request => has_media_type || has_sections,
            Role::Parameters => has_members,
            Role::Attributes => has_members || (second.is_none() && line.contains('(')),
            _ => keyword.content == Content::Code && second.is_none() && first_block.is_some_and(Block::is_code),
        };
        let fitting = KEYWORDS.iter().filter(has_content);
        // `Query Parameters` has its keyword second.
        let as_second = second
            .filter(|_| has_members)
            .and_then(|second| near_keyword(second, Role::Parameters.keyword().into_iter()));
        as_second.or_else(|| near_keyword(first, fitting))
    }

    /// A quote or a block of HTML runs on over the lines straight under it, whatever they are.
    #[cold]
    fn check_swallowed_lines(&self, block: &Block) {
        let tree = self.tree;
        if tree.content(tree.line(block.first_line)).starts_with("<!--") {
            return;
        }
        for line in (block.first_line + 1..block.end_line).map(|at| tree.line(at)) {
            if line.kind == LineKind::Bullet && line.indent == 0 {
                let text = tree.content(line)[1..].trim_ascii();
                if [Role::Request, Role::Response].into_iter().any(|role| is_plainly_payload(role, text)) {
                    self.report.add(Loc { start: line.text, end: line.next(), margin: 0 }, Slip::SectionAsProse(text));
                }
            }
        }
    }

    /// Looks through the description of a value of this `base` type. After it, members need a keyword.
    pub fn check_prose_of_value(&self, mut blocks: Cursor<'a>, base: Option<BaseType>, is_named_type: bool) {
        if !self.rules.reads_slips {
            return;
        }
        let is_member =
            |block: &&Block| block.is_item() && (block.role == Role::Include || self.is_written_as_member(block));
        if let Some(item) = blocks.find(is_member)
            && let Some(group) = Keyword::member_group_of(base.unwrap_or(BaseType::Object))
        {
            let marks = if is_named_type { "###" } else { "+" };
            let slip = Slip::MemberAsProse(self.tree.signature(item), Word(marks), Word(group.name()));
            self.report.add(self.tree.signature_loc(item), slip);
        }
    }

    /// Warns of JSON that stands in the place of the members of an `owner`, which is Attributes or a type's heading.
    #[inline]
    pub fn check_json_as_members(&self, owner: &Block, blocks: Cursor<'a>) {
        if self.rules.reads_slips && (blocks.peek().is_some_and(|first| !first.is_item()) || owner.has_more_lines()) {
            self.find_json_as_members(owner, blocks);
        }
    }

    #[cold]
    fn find_json_as_members(&self, owner: &Block, blocks: Cursor<'a>) {
        let tree = self.tree;
        let own = blocks.take_while(|block| !block.is_heading() || block.role.is_type_section());
        if own.clone().any(|block| block.is_item() || block.is_heading()) {
            return;
        }
        let under_item = (owner.is_item() && owner.has_more_lines()).then_some(owner.first_line + 1);
        let unannounced = own.filter(|block| !tree.follows_colon(block));
        let with_text = unannounced.filter(|block| tree.first_text_line(block) < block.text_end_line);
        let opens_json = |at: &u32| match tree.content(tree.line(*at)).split_at_checked(1) {
            Some(("{" | "[", rest)) => rest.trim().is_empty() || rest.trim().starts_with(['"', '{']),
            _ => false,
        };
        let mut starts = under_item.into_iter().chain(with_text.map(|block| tree.first_text_line(block)));
        if let Some(at) = starts.find(opens_json) {
            self.report.add(tree.line_loc(at), Slip::JsonAsProse);
        }
    }

    /// In `name: one - two (string, required)`, the description has swallowed what was meant as the definition.
    #[cold]
    pub fn check_swallowed_definition(&self, description: &'a str, loc: Loc) {
        let Some(open) = description.rfind('(') else { return };
        let tail = Signature::read(&description[open..], Grammar::LABEL, false);
        // A lone `(optional)` or `(default)` may as well be prose.
        let is_more_than_a_word = || tail.attribute_list().nth(1).is_some() || !is_type_attribute(tail.attributes());
        if !tail.attributes().is_empty() && tail.attribute_list().all(is_type_word) && is_more_than_a_word() {
            self.report.add(loc, Slip::DefinitionAsProse(tail.definition));
        }
    }
}
