//! What stands under the first line of a parameter: its description, default, sample and members.

use super::Syntax;
use crate::arena::ArenaVec;
use crate::blueprint::{Parameter, ParameterMember, Parser};
use crate::diagnostic::Problem;
use crate::dialect::InlineValues;
use crate::json::Json;
use crate::mson::{BaseType, Prose, Value};
use crate::scan::inline::{strip_code_span, strip_emphasis};
use crate::source::Loc;
use crate::syntax::signature::{Grammar, split_values};
use crate::syntax::{Block, Cursor, Role};

impl<'a> Parser<'a, '_> {
    #[inline(never)]
    pub(super) fn parameter_content(
        &mut self,
        item: &Block,
        syntax: Syntax,
        description: &'a str,
        parameter: &mut Parameter<'a>,
    ) {
        let (tree, mark, loc) = (self.tree, self.unrecognized.len(), parameter.loc);
        let is_content = self.rules.inline_values == InlineValues::Content;
        let is_section = |block: &Block| match (syntax, is_content) {
            (Syntax::Old, _) => block.role == Role::Values,
            (Syntax::Mson, true) => block.role.is_type_section(),
            (Syntax::Mson, false) => matches!(block.role, Role::Default | Role::Members),
        };
        let mut blocks = tree.children(item);
        let text = blocks.take_run(|block| !is_section(block));
        if !is_content
            && parameter.type_name.starts_with("enum")
            && !item.has_more_lines()
            && text.peek().is_some_and(Block::is_item)
        {
            self.report.add(loc, Problem::EnumItemsReadAsText);
        }
        parameter.description = self.parameter_description(item, description, syntax, text, loc);
        for block in blocks {
            match block.role {
                _ if !is_section(block) => self.skip_unrecognized(block),
                Role::Default if !is_content => self.typed_default(block, parameter),
                Role::Default => {
                    let text = self.section_text(block, tree.children(block));
                    parameter.default = self.text_value(text).or(parameter.default);
                }
                Role::Sample => {
                    parameter.example = Some(self.section_text(block, tree.children(block)))
                        .filter(|text| !text.is_empty())
                        .unwrap_or(parameter.example)
                }
                Role::Properties => self.skip_unrecognized(block),
                _ => self.parameter_members(block, parameter),
            }
        }
        parameter.unrecognized = self.take_unrecognized(mark);
    }

    pub(super) fn text_value(&self, text: Prose<'a>) -> Option<&'a Value<'a>> {
        (!text.is_empty()).then(|| {
            &*self.bump.alloc(Value {
                literal: Some(Json::String(text.text)),
                loc: text.loc,
                ..Value::of(BaseType::String)
            })
        })
    }

    fn parameter_description(
        &self,
        item: &Block,
        inline: &'a str,
        syntax: Syntax,
        blocks: Cursor<'_>,
        loc: Loc,
    ) -> Prose<'a> {
        let tree = self.tree;
        if !item.has_more_lines() {
            let (text, blocks_loc) = tree.description("", blocks);
            return self.describe(inline, "\n\n", Prose { text, loc: blocks_loc }, loc);
        }
        if self.rules.trims_descriptions {
            let (text, blocks_loc) = tree.description(tree.trimmed_more_lines(item), blocks);
            return self.describe(inline, "\n\n", Prose { text, loc: tree.more_lines_loc(item).join(blocks_loc) }, loc);
        }
        let opening =
            bumpalo::format!(in tree.bump, "{}\n{}\n", inline, tree.unescape(tree.more_lines(item))).into_bump_str();
        let (text, blocks_loc) =
            tree.description(if syntax == Syntax::Old { opening.trim_ascii() } else { opening }, blocks);
        Prose { text, loc: loc.join(blocks_loc) }
    }

    /// `+ Members`, or `+ Values` in the old syntax.
    fn parameter_members(&mut self, section: &Block, parameter: &mut Parameter<'a>) {
        let (tree, strict) = (self.tree, self.rules.strict_signatures);
        let is_old = section.role == Role::Values;
        if is_old && parameter.members.is_some() {
            self.report.add(tree.loc(section), Problem::RepeatedValues);
        }
        let mut members = ArenaVec::new_in(tree.bump);
        for block in tree.children(section) {
            if !block.is_item() {
                self.ignore_block(block);
            } else if !is_old {
                let (signature, loc) =
                    self.member_signature(block, Grammar { has_attributes: !strict, ..Grammar::ITEM });
                let text = signature.value.unwrap_or_default();
                let is_list = !strict && signature.attributes.is_none() && split_values(text).nth(1).is_some();
                let value = strip_code_span(strip_emphasis(text).filter(|_| !strict).unwrap_or(text));
                members.extend((!value.is_empty() && !is_list).then_some(ParameterMember {
                    value,
                    description: signature.description,
                    loc,
                }));
            } else if let Some((value, _)) =
                tree.signature(block).split_once('`').and_then(|(_, rest)| rest.split_once('`'))
            {
                members.push(ParameterMember { value, description: "", loc: tree.loc(block) });
            } else {
                self.report.add(tree.loc(block), Problem::ValueWithoutBackticks(tree.signature(block)));
            }
        }
        if is_old && members.is_empty() {
            self.report.add(tree.loc(section), Problem::NoValues);
        }
        parameter.members = (strict || !members.is_empty()).then(|| members.into_bump_slice());
    }

    /// A default that has the type of its parameter.
    fn typed_default(&mut self, section: &Block, parameter: &mut Parameter<'a>) {
        let tree = self.tree;
        let (name, item_type) =
            parameter.type_name.trim_end_matches(']').split_once('[').unwrap_or((parameter.type_name, ""));
        let base =
            |name: &str| if name.is_empty() { Some(BaseType::String) } else { BaseType::from_name(name.trim_ascii()) };
        let Some(own) = base(name).filter(|own| *own != BaseType::Object) else { return };
        let like = if own.is_primitive() {
            own
        } else {
            item_type.split(',').next().and_then(base).unwrap_or(BaseType::String)
        };
        let values = self.section_samples(&Value::of(like), section, tree.children(section), own == BaseType::Array);
        if parameter.default.is_some() || values.len() > 1 {
            self.report.add(parameter.loc, Problem::SeveralDefaults);
        }
        match parameter.default {
            Some(_) => self.unrecognized.push(tree.loc(section)),
            None => self.unrecognized.extend(values.iter().skip(1).map(|value| value.loc)),
        }
        parameter.default = parameter.default.or(values.first().copied());
    }
}
