//! What the section parsers and the MSON parser share: the blocks, the dialect, the report and the recorder.

use bumpalo::Bump;

use crate::Options;
use crate::arena::ArenaString;
use crate::diagnostic::{Problem, Report};
use crate::dialect::Rules;
use crate::model::{BaseType, Prose};
use crate::record::{Kind, Recorder};
use crate::source::Loc;
use crate::syntax::signature::{DescriptionMark, Grammar, Signature};
use crate::syntax::slips::{
    Correction, RARE_BYTES, correct_bare_colon, correct_keyword, correct_member, may_have_slip, may_have_stray_marks,
    stray_marks,
};
use crate::syntax::{Block, Cursor, Tree};

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub bump: &'a Bump,
    pub tree: &'a Tree<'a>,
    pub rules: &'static Rules,
    pub options: &'a Options,
    pub report: &'a Report<'a>,
    pub record: &'a Recorder<'a>,
}

impl<'a> Context<'a> {
    pub fn new(tree: &'a Tree<'a>, options: &Options, report: &'a Report<'a>, is_recorded: bool) -> Self {
        let bump = tree.bump;
        let record = bump.alloc(Recorder::new(tree, report, is_recorded));
        Self { bump, tree, rules: tree.rules, options: bump.alloc(options.clone()), report, record }
    }

    /// Removes backslash escapes, in the dialect that has them.
    #[inline]
    pub fn unescape(&self, written: &'a str) -> &'a str {
        let read = self.tree.unescape(written);
        if read.len() != written.len() {
            self.record.unescaped(written, read);
        }
        read
    }

    /// Splits a line that is `written` so, and is `read` once its escapes are removed.
    #[inline(always)]
    pub fn lex(&self, written: &'a str, read: &'a str, grammar: Grammar) -> Signature<'a> {
        let mut signature = Signature::read_inline(read, grammar, self.rules.inline_markdown);
        // The backslashes in an attribute's quoted value are its own, and escape no Markdown.
        if read.len() != written.len() && signature.definition.contains("=\"") {
            let as_written = Signature::read(written, grammar, self.rules.inline_markdown);
            signature.definition = as_written.definition;
            signature.is_unclosed = as_written.is_unclosed;
        }
        signature
    }

    /// Where the problems of a member or a parameter are reported.
    #[inline]
    pub fn member_loc(&self, item: &Block) -> Loc {
        if self.rules.places_whole_members { self.tree.loc(item) } else { self.tree.signature_loc(item) }
    }

    /// Warns of a slip at `loc`, and returns the text as it should be.
    #[cold]
    pub fn correct(&self, correction: &Correction<'a>, loc: Loc) -> &'a str {
        correction.report(self.bump, self.tree.sources, self.report, loc);
        let corrected = correction.apply(self.bump);
        self.record.corrected(corrected);
        corrected.read
    }

    /// Warns of the keyword of a section, if it is a slip.
    #[inline]
    pub fn check_keyword(&self, section: &Block) {
        if section.is_slip
            && let Some(correction) = correct_keyword(self.tree.signature(section))
        {
            self.correct(&correction, self.tree.signature_loc(section));
        }
    }

    /// The first line of a member or a parameter, whose problems are reported at `loc`.
    ///
    /// `base_type` tells the type that a signature names.
    #[inline(always)]
    pub fn member_signature(
        &self,
        item: &Block,
        grammar: Grammar,
        loc: Loc,
        base_type: impl Fn(&Signature<'a>) -> Option<BaseType>,
    ) -> Signature<'a> {
        let line = self.tree.signature(item);
        if !self.report.has_room_for_signature(line, loc) {
            return Signature::default();
        }
        let reads_slips = self.rules.reads_slips && grammar.description_mark != DescriptionMark::None;
        let has_rare_bytes = self.rules.inline_markdown && RARE_BYTES.is_in(line);
        let mut read = if has_rare_bytes { self.unescape(line) } else { line };
        let mut signature = self.lex(line, read, grammar);
        if reads_slips
            && may_have_slip(read, &signature, has_rare_bytes)
            && let Some(correction) = correct_member(read, grammar, &base_type)
        {
            read = self.correct(&correction, loc);
            signature = Signature::read(read, grammar, true);
        }
        if reads_slips && (may_have_stray_marks(signature.name) || signature.value.is_some_and(may_have_stray_marks)) {
            self.check_marks(&signature, line, base_type(&signature), loc);
        }
        if reads_slips && signature.definition.is_empty() && signature.description.ends_with(')') {
            self.check_swallowed_definition(signature.description, loc);
        }
        let strict = self.rules.strict_signatures;
        if strict && signature.description.is_empty() {
            signature.description = signature.stray;
        }
        if grammar.has_name && signature.name.is_empty() && (strict || !line.is_empty()) {
            self.report.add(loc, Problem::MemberWithoutName);
        }
        if signature.value == Some("") && (grammar.has_name || !strict) {
            match correct_bare_colon(&signature, read).filter(|_| reads_slips) {
                Some(correction) => correction.report(self.bump, self.tree.sources, self.report, loc),
                None => self.report.add(loc, Problem::NoValueAfterColon),
            }
        }
        signature
    }

    /// Warns of quotes or a lone backtick in the name or the value of a member that is `written` so.
    #[cold]
    fn check_marks(&self, signature: &Signature<'a>, written: &str, base: Option<BaseType>, loc: Loc) {
        // Of a value that does not fit its type, that is said.
        let is_text = base.is_none_or(|base| base == BaseType::String || base.has_items());
        let texts = [Some(signature.name), signature.value.filter(|_| is_text)].into_iter().flatten();
        if let Some(slip) = texts.filter(|text| may_have_stray_marks(text)).find_map(stray_marks)
            && !written.contains("\\`")
        {
            self.report.add(loc, slip);
        }
    }

    /// The description that is made of `opening` and then `blocks`.
    #[inline]
    pub fn description(&self, opening: &'a str, blocks: Cursor<'a>) -> Prose<'a> {
        self.record.description(blocks);
        let (text, loc) = self.tree.description(opening, blocks);
        Prose { text, loc }
    }

    /// The description in an item. `opening` is what the dialect makes of the lines straight under the signature.
    #[inline]
    pub fn item_description(&self, item: &Block, opening: &'a str, blocks: Cursor<'a>) -> Prose<'a> {
        let mut description = self.description(opening, blocks);
        if !opening.is_empty() {
            self.record.lines(Kind::Description, item.first_line + 1..item.text_end_line);
            description.loc = self.tree.more_lines_loc(item).join(description.loc);
        }
        description
    }

    /// Joins the description in a `signature` to the one `below` it.
    #[inline]
    pub fn describe(&self, inline: &'a str, separator: &str, below: Prose<'a>, signature: Loc) -> Prose<'a> {
        if inline.is_empty() {
            return below;
        }
        let loc = if self.rules.shape.maps_words { self.tree.sources.loc_of(inline) } else { signature };
        if below.is_empty() {
            return Prose { text: inline, loc };
        }
        Prose { text: self.concat(&[inline, separator, below.text]), loc: loc.join(below.loc) }
    }

    pub fn concat(&self, pieces: &[&str]) -> &'a str {
        let mut text = ArenaString::with_capacity_in(pieces.iter().map(|piece| piece.len()).sum(), self.bump);
        text.extend(pieces.iter().copied());
        text.into_bump_str()
    }

    /// Reports why a block is not read.
    #[cold]
    pub fn ignore(&self, block: &Block, problem: Problem<'_>) {
        self.report.add(self.tree.loc(block), problem);
        self.record.lines(Kind::Error, block.first_line..block.end_line);
    }

    /// Warns of a block that has no meaning where it stands, unless it is a comment.
    #[cold]
    pub fn ignore_block(&self, block: &Block) {
        if self.rules.reads_slips && self.tree.is_comment(block) {
            return;
        }
        let text = self.tree.content(self.tree.line(block.first_line));
        self.ignore(block, if block.is_heading() { Problem::StrayHeading(text) } else { Problem::StrayBlock(text) });
    }

    #[inline]
    pub fn ignore_blocks(&self, blocks: Cursor<'a>) {
        for block in blocks {
            self.ignore_block(block);
        }
    }
}
