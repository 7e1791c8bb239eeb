//! What stands under the first line of a parameter: its description, default, sample and members.

use super::signature::{Syntax, code_in};
use crate::arena::ArenaVec;
use crate::blueprint::Parser;
use crate::diagnostic::Problem;
use crate::json::Json;
use crate::model::{BaseType, Parameter, ParameterMember, Prose, Value};
use crate::record::{Kind, Subject};
use crate::scan::inline::{strip_code_span, strip_emphasis};
use crate::source::Loc;
use crate::syntax::signature::{Grammar, split_values};
use crate::syntax::{Block, Cursor, Role};

impl<'a> Parser<'a> {
    #[inline(never)]
    pub(super) fn parameter_content(
        &mut self,
        item: &'a Block,
        syntax: Syntax,
        description: &'a str,
        parameter: &mut Parameter<'a>,
    ) {
        let (tree, mark, loc) = (self.tree, self.unrecognized.len(), parameter.loc);
        let is_content = !self.rules.typed_parameter_values;
        let is_section = |block: &Block| match (syntax, is_content) {
            (Syntax::Old, _) => block.role == Role::Values,
            (Syntax::Mson, true) => block.role.is_type_section(),
            (Syntax::Mson, false) => matches!(block.role, Role::Default | Role::Members),
        };
        let mut blocks = tree.children(item);
        let mut text = blocks.take_run(|block| !is_section(block));
        let mut choices = None;
        if self.rules.reads_slips {
            let lacks_choices = parameter.is_enum && !tree.children(item).any(|block| block.role == Role::Members);
            if lacks_choices && syntax == Syntax::Mson {
                choices = self.loose_choices(item);
            }
            if let Some(first) = choices.and_then(|all| all.peek()) {
                text = text.take_run(|block| block.first_line < first.first_line);
            }
            self.check_prose_of_parameter(parameter, text, lacks_choices && choices.is_none());
        }
        if !is_content
            && parameter.type_name.starts_with("enum")
            && !item.has_more_lines()
            && text.peek().is_some_and(Block::is_item)
        {
            self.report.add(loc, Problem::EnumItemsReadAsText);
        }
        parameter.description = self.parameter_description(item, description, syntax, text, loc);
        if let Some(choices) = choices {
            self.report_loose_choices(choices);
            let members = choices.filter_map(|choice| self.parameter_member(choice));
            parameter.members = Some(ArenaVec::from_iter_in(members, self.bump).into_bump_slice());
        }
        for block in blocks {
            if choices.is_some() && self.is_choice(block) {
                continue;
            }
            if !is_section(block) || block.role == Role::Properties {
                self.skip_unrecognized(block);
                continue;
            }
            let content = tree.children(block);
            self.check_keyword(block);
            self.mson.record_type_section(block, content);
            match block.role {
                Role::Default if !is_content => self.typed_default(block, parameter),
                Role::Default => {
                    parameter.default = self.text_value(self.mson.section_text(block, content)).or(parameter.default);
                }
                Role::Sample => {
                    let sample = self.mson.section_text(block, content);
                    if !sample.is_empty() {
                        parameter.example = sample;
                    }
                }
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
        item: &'a Block,
        inline: &'a str,
        syntax: Syntax,
        blocks: Cursor<'a>,
        loc: Loc,
    ) -> Prose<'a> {
        let tree = self.tree;
        if !item.has_more_lines() {
            return self.describe(inline, "\n\n", self.description("", blocks), loc);
        }
        self.record.lines(Kind::Description, item.first_line + 1..item.text_end_line);
        if self.rules.trims_descriptions {
            let below = self.description(tree.trimmed_more_lines(item), blocks);
            return self.describe(
                inline,
                "\n\n",
                Prose { loc: tree.more_lines_loc(item).join(below.loc), ..below },
                loc,
            );
        }
        let opening = self.concat(&[inline, "\n", tree.unescape(tree.more_lines(item)), "\n"]);
        let all = self.description(if syntax == Syntax::Old { opening.trim_ascii() } else { opening }, blocks);
        Prose { loc: loc.join(all.loc), ..all }
    }

    /// `+ Members`, or `+ Values` in the old syntax.
    fn parameter_members(&self, section: &'a Block, parameter: &mut Parameter<'a>) {
        let is_old = section.role == Role::Values;
        if is_old && parameter.members.is_some() {
            self.report.add(self.tree.loc(section), Problem::RepeatedValues);
        }
        let mut members = ArenaVec::new_in(self.bump);
        for block in self.tree.children(section) {
            if block.is_item() {
                members.extend(if is_old { self.old_member(block) } else { self.parameter_member(block) });
            } else {
                self.ignore_block(block);
            }
        }
        if is_old && members.is_empty() {
            self.report.add(self.tree.loc(section), Problem::NoValues);
        }
        parameter.members = (self.rules.keeps_empty_nodes || !members.is_empty()).then(|| members.into_bump_slice());
    }

    /// `+ value - description`
    fn parameter_member(&self, item: &'a Block) -> Option<ParameterMember<'a>> {
        let (strict, loc) = (self.rules.typed_parameter_values, self.member_loc(item));
        let signature = self.member_signature(item, Grammar { has_attributes: !strict, ..Grammar::ITEM }, loc, |_| {
            Some(BaseType::Enum)
        });
        let mut text = signature.value.unwrap_or_default();
        self.record.item(Kind::Member, item, Subject::None);
        self.record.signature(Kind::Name, item, &signature);
        self.record.word(Kind::Value, item, text);
        if !strict {
            if signature.definition.is_empty() && signature.has_comma && split_values(text).nth(1).is_some() {
                return None;
            }
            text = strip_emphasis(text).unwrap_or(text);
        }
        let value = strip_code_span(text);
        (!value.is_empty()).then_some(ParameterMember { value, description: signature.description, loc })
    }

    /// ``+ `value` ``
    fn old_member(&self, item: &'a Block) -> Option<ParameterMember<'a>> {
        let line = self.tree.signature(item);
        let Some(value) = code_in(line) else {
            self.ignore(item, Problem::ValueWithoutBackticks(line));
            return None;
        };
        self.record.item(Kind::Member, item, Subject::None);
        self.record.word(Kind::Value, item, value);
        Some(ParameterMember { value, description: "", loc: self.tree.loc(item) })
    }

    /// A default that has the type of its parameter.
    fn typed_default(&mut self, section: &'a Block, parameter: &mut Parameter<'a>) {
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
        let values =
            self.mson.section_samples(&Value::of(like), section, tree.children(section), own == BaseType::Array);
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
