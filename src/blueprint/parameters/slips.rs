//! The slips of a parameter that reach beyond its first line.

use crate::blueprint::Parser;
use crate::diagnostic::{Fix, Problem, Slip};
use crate::model::{BaseType, Parameter};
use crate::source::Span;
use crate::syntax::signature::{Grammar, Signature, split_list};
use crate::syntax::slips::correct_member;
use crate::syntax::{Block, Cursor, Role, is_plainly_payload};
use crate::vocabulary::Content;

/// The columns of a list level.
const LEVEL: usize = 4;
/// An item with more words before its description is a sentence.
const MAX_WORDS_IN_CHOICE: usize = 4;

impl<'a> Parser<'a> {
    /// The list under an enum, if it has values only. Nothing but sections may follow it.
    pub(super) fn loose_choices(&self, parameter: &Block) -> Option<Cursor<'a>> {
        let mut blocks = self.tree.children(parameter);
        blocks.take_run(|block| !block.is_item() || (block.role.is_type_section() && !self.is_choice(block)));
        let choices = blocks.take_run(|block| self.is_choice(block));
        (choices.peek().is_some() && blocks.all(|block| block.role.is_type_section())).then_some(choices)
    }

    /// Whether an item under an enum is written as a value is, and not as prose or a section.
    pub(super) fn is_choice(&self, block: &Block) -> bool {
        // A keyword with nothing after it or under it, such as `default`, is a value.
        let is_section = block.role.is_type_section()
            && (self.tree.signature(block).contains(':')
                || block.has_more_lines()
                || self.tree.children(block).peek().is_some());
        if !block.is_item() || is_section || self.tree.children(block).any(|own| !own.is_paragraph()) {
            return false;
        }
        let signature = Signature::read(self.tree.signature(block), Grammar::ITEM, false);
        let value = signature.value.unwrap_or_default();
        let is_code = value.starts_with('`') && value.ends_with('`') && value.matches('`').count() == 2;
        let is_phrase = value.split(' ').nth(MAX_WORDS_IN_CHOICE).is_none()
            && !value.ends_with(['.', ':'])
            && !value.contains(['`', ','])
            && !value.contains(": ");
        (is_code || is_phrase)
            && block.role != Role::Attributes
            && !is_plainly_payload(block.role, self.tree.signature(block))
    }

    /// Warns of the choices of an enum that have no `+ Members` above them. The fix puts them under one.
    #[cold]
    pub(super) fn report_loose_choices(&self, choices: Cursor<'a>) {
        let tree = self.tree;
        let Some((first, last)) = choices.peek().zip(choices.last()) else { return };
        let lines = &tree.lines[first.first_line as usize..last.end_line as usize];
        let (top, above) = (&lines[0], tree.line(first.first_line - 1));
        let bottom = lines.iter().rfind(|line| !line.is_blank()).unwrap_or(top);
        let (bullet, line_end) =
            (tree.sources.slice(top.start, first.detail), tree.sources.slice(above.end, above.next()));
        let fix = Fix::Indent {
            lines: Span { start: top.start, end: bottom.end },
            columns: LEVEL,
            with_tabs: !top.has_plain_indent(),
            above: self.concat(&[bullet, "Members", line_end]),
        };
        self.report.add_with_fix(tree.signature_loc(first), Slip::ChoicesWithoutMembers, Some(self.bump.alloc(fix)));
    }

    /// Warns of what was not meant as prose in the description of a parameter.
    pub(super) fn check_prose_of_parameter(
        &self,
        parameter: &Parameter<'a>,
        mut blocks: Cursor<'a>,
        lacks_choices: bool,
    ) {
        let tree = self.tree;
        let is_section = |block: &&Block| {
            let (line, mut content) = (tree.signature(block), tree.children(block));
            match block.role {
                Role::Attributes | Role::Parameters => content.any(Block::is_item) || line.ends_with(')'),
                role if role.holds(Content::Code) => content.any(Block::is_code),
                role => {
                    is_plainly_payload(role, line)
                        || (role.is_payload() && content.any(|own| own.is_code() || own.role.is_payload_section()))
                }
            }
        };
        let mut has_section = false;
        for section in blocks.filter(|block| block.is_item()).filter(is_section) {
            let slip = Slip::SectionUnderParameter(tree.signature(section), parameter.name);
            self.report.add(tree.signature_loc(section), slip);
            has_section = true;
        }
        if lacks_choices && !has_section && blocks.any(Block::is_item) {
            self.report.add(parameter.loc, Problem::EnumItemsReadAsText);
        }
    }

    /// Whether a parameter in the old syntax has a description without the `...` before it.
    pub(super) fn lacks_ellipsis(&self, item: &Block) -> bool {
        let line = self.tree.unescape(self.tree.signature(item));
        self.rules.reads_slips
            && !Signature::read(line, Grammar::OLD_PARAMETER, true).stray.is_empty()
            && correct_member(line, Grammar::OLD_PARAMETER, &|_| Some(BaseType::String))
                .is_some_and(|own| own.adds(" ... "))
    }

    /// Warns of such a parameter. The fix writes it in today's syntax.
    #[cold]
    pub(super) fn report_mixed_syntax(&self, item: &Block, signature: &Signature<'a>) {
        self.report.add_with_fix(self.tree.signature_loc(item), Slip::MixedParameter, self.in_mson(item, signature));
    }

    fn in_mson(&self, item: &Block, signature: &Signature<'a>) -> Option<&'a Fix<'a>> {
        let tree = self.tree;
        let (written, line) = (tree.signature(item), tree.line(item.first_line));
        let has_content = item.has_more_lines() || tree.children(item).peek().is_some();
        let has_values = tree.children(item).any(|block| block.role == Role::Values);
        if has_values || (has_content && signature.value.is_some()) || !written.ends_with(signature.description) {
            return None;
        }
        let quoted = |text: &'a str| if text.starts_with('`') { text } else { self.concat(&["`", text, "`"]) };
        let (examples, attributes): (Vec<_>, Vec<_>) =
            split_list(signature.attributes()).partition(|word| word.starts_with('`'));
        let mut text = String::from(if signature.name.contains('-') { quoted(signature.name) } else { signature.name });
        match examples[..] {
            [] => {}
            [example] => text.extend([": ", example]),
            _ => return None,
        }
        if !attributes.is_empty() {
            text.extend([" (", &attributes.join(", "), ")"]);
        }
        text.extend([" - ", signature.description]);
        if let Some(default) = signature.value {
            let above = tree.line(item.first_line - 1);
            let line_end = tree.sources.slice(above.end, above.next());
            let level = if line.has_plain_indent() { "    " } else { "\t" };
            text.extend([line_end, level, tree.sources.slice(line.start, item.detail), "Default: ", quoted(default)]);
        }
        let place = Some(tree.sources.loc_of(written)).filter(|place| !place.is_none())?;
        let change = (Span { start: place.start, end: place.end }, &*self.bump.alloc_str(&text));
        Some(self.bump.alloc(Fix::Replace(self.bump.alloc([change]))))
    }
}
