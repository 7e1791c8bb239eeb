//! `+ Parameters`, in MSON's syntax and in the one before it.

use smallvec::SmallVec;

use super::uri::Variables;
use super::{Parameter, ParameterMember, Parameters, Parser};
use crate::arena::{ArenaVec, new_map, pop_slice};
use crate::diagnostic::{Quoted, report};
use crate::dialect::InlineValues;
use crate::json::{Json, may_repeat};
use crate::mson::{Attrs, BaseType, Prose, Value, report_unless_tolerant};
use crate::scan::inline::{strip_code_span, strip_emphasis};
use crate::simd::ByteSet;
use crate::source::Loc;
use crate::syntax::signature::{Grammar, Signature, split_values};
use crate::syntax::{Block, PlainSignature, Role, after_keyword};

/// Up to this many parameters, searching them for a repeated name is faster than hashing.
const FEW: usize = 32;

static NOT_IN_NAME: ByteSet = ByteSet::alphanumeric_and(b"_.-%").complement();
static SYNTAX_MARKS: ByteSet = ByteSet::of(b"[`");

#[derive(Clone, Copy, PartialEq, Eq)]
enum Syntax {
    /// `+ name: example (type, optional) - description`
    Mson,
    /// ``+ name = default (optional, type, `example`) ... description``
    Old,
}

/// The syntax that a signature has, if it is a parameter's at all.
fn syntax_of(line: &str) -> Option<Syntax> {
    let name = line.strip_prefix('`').unwrap_or(line);
    let rest = NOT_IN_NAME.split(name).1;
    let mut rest =
        Some(rest.strip_prefix('`').unwrap_or(rest)).filter(|rest| rest.len() < line.len())?.trim_ascii_start();
    if rest.starts_with('(') {
        let signature = Signature::read(rest, Grammar::TYPE, false);
        match signature.attributes.filter(|attributes| !attributes.is_empty() && !signature.is_unclosed)? {
            attributes if SYNTAX_MARKS.is_in(attributes) && attributes.contains("enum[") => return Some(Syntax::Mson),
            attributes if SYNTAX_MARKS.is_in(attributes) && attributes.contains('`') => return Some(Syntax::Old),
            _ if signature.stray.starts_with([':', '=']) => return None,
            _ => rest = signature.stray,
        }
    }
    match rest.as_bytes() {
        [] | [b':', _, ..] | [b'-', ..] => Some(Syntax::Mson),
        [b'=', _, ..] | [b'.', b'.', b'.', ..] => Some(Syntax::Old),
        _ => None,
    }
}

impl<'a> Parser<'a, '_> {
    /// Reads a section. In a dialect where sections add up, its parameters join the `earlier` ones.
    pub(super) fn parameters(&mut self, item: &Block, earlier: Option<&Parameters<'a>>) -> &'a Parameters<'a> {
        let (tree, revision_9) = (self.tree, self.rules.revision_9_sections);
        let (mark, unrecognized) = (self.parameters.len(), self.unrecognized.len());
        self.parameters.extend_from_slice(earlier.filter(|_| revision_9).map_or(&[], |earlier| earlier.list));
        if item.has_more_lines() {
            report!(
                self.report,
                IgnoredContent,
                tree.signature_loc(item),
                "the text under 'Parameters' is ignored; write each parameter as a nested list item"
            );
        }
        let mut blocks = tree.children(item);
        while let Some(block) = self.next_inside(&mut blocks, |_| false) {
            match self.parameter(block) {
                Some(parameter) => self.parameters.push(parameter),
                None => self.skip_unrecognized(block),
            }
        }
        if revision_9 {
            self.drop_replaced_parameters(mark);
            if self.parameters.len() == mark {
                report!(
                    self.report,
                    MalformedSection,
                    tree.loc(item),
                    "this section has no parameters; nest them under it, as in '+ id: 7 (number)'"
                );
            }
        }
        let list = pop_slice(tree.bump, &mut self.parameters, mark);
        tree.bump.alloc(Parameters { list, extent: tree.loc(item), unrecognized: self.take_unrecognized(unrecognized) })
    }

    pub(super) fn join_parameters(
        &self,
        earlier: Option<&Parameters<'a>>,
        added: &'a Parameters<'a>,
    ) -> Option<&'a Parameters<'a>> {
        let Some(earlier) = earlier.filter(|_| self.rules.revision_9_sections) else { return Some(added) };
        let list = ArenaVec::from_iter_in(earlier.list.iter().chain(added.list).copied(), self.bump).into_bump_slice();
        Some(self.bump.alloc(Parameters { list, extent: earlier.extent.join(added.extent), ..*added }))
    }

    /// Of the parameters from `mark` on that have one name, keeps the last.
    fn drop_replaced_parameters(&mut self, mark: usize) {
        let list = &self.parameters[mark..];
        if !may_repeat(list, |parameter| Some(parameter.name)) {
            return;
        }
        let mut next_of_name = (list.len() > FEW).then(|| new_map(self.mson.bump));
        let mut replaced = SmallVec::<[usize; 8]>::new();
        for (index, parameter) in list.iter().enumerate().rev() {
            let later = match &mut next_of_name {
                Some(next_of_name) => next_of_name.insert(parameter.name, parameter.loc),
                None => list[index + 1..].iter().find(|later| later.name == parameter.name).map(|later| later.loc),
            };
            if let Some(loc) = later {
                report!(
                    self.mson.report,
                    Redefinition,
                    loc,
                    "this replaces an earlier parameter {}; keep one",
                    Quoted(parameter.name)
                );
                replaced.push(mark + index);
            }
        }
        if !replaced.is_empty() {
            let mut indices = 0..;
            self.parameters.retain(|_| replaced.last().copied() != indices.next() || replaced.pop().is_none());
        }
    }

    pub(super) fn check_parameters(&mut self, parameters: &Parameters<'a>, variables: &mut Variables<'a>, loc: Loc) {
        for parameter in parameters.list.iter().filter(|_| !self.mson.rules.variables_need_parameters) {
            if !variables.has(parameter.name) {
                report!(
                    self.mson.report,
                    ParameterMismatch,
                    loc,
                    "parameter {} is no variable of {}; add it to the URI template",
                    Quoted(parameter.name),
                    Quoted(variables.uri)
                );
            }
        }
    }

    #[inline(never)]
    fn parameter_syntax(&self, block: &Block) -> Option<Syntax> {
        let line = block.is_item().then(|| self.tree.unescape(self.tree.signature(block)))?;
        if !self.rules.revision_9_sections {
            let signature = Signature::read(line, Grammar::PROPERTY, false);
            let words = signature.attribute_list().filter(|word| !matches!(*word, "sample" | "default"));
            let (flags, types) = words.fold((0, 0), |(flags, types), word| {
                match Attrs::from_name(word).is_some() || word.contains('=') {
                    true => (flags + 1, types),
                    false => (flags, types + 1),
                }
            });
            return (!signature.is_unclosed && flags <= 2 && types <= 1).then_some(Syntax::Mson);
        }
        let by_sections = self.tree.children(block).find_map(|nested| match nested.role {
            Role::Sample | Role::Default | Role::Members | Role::Items => Some(Syntax::Mson),
            role => (role == Role::Values).then_some(Syntax::Old),
        });
        by_sections.or_else(|| syntax_of(line))
    }

    /// The parameter that a block is, if any.
    fn parameter(&mut self, item: &Block) -> Option<&'a Parameter<'a>> {
        let (syntax, (parameter, description)) = match self.plain_parameter(item) {
            Some(plain) => (Syntax::Mson, plain),
            None => self.parameter_syntax(item).map(|syntax| (syntax, self.any_parameter(item, syntax)))?,
        };
        if self.tree.is_one_line(item) {
            parameter.description = self.describe(description, "", Prose::NONE, parameter.loc);
        } else {
            self.parameter_content(item, syntax, description, parameter);
        }
        if self.rules.strict_signatures || parameter.default.is_some() || parameter.members.is_some() {
            self.check_parameter(parameter, item);
        }
        Some(parameter)
    }

    /// A shortcut for [`Self::any_parameter`], where the signature is plain.
    #[inline]
    fn plain_parameter(&self, item: &Block) -> Option<(&'a mut Parameter<'a>, &'a str)> {
        let (tree, strict) = (self.tree, self.rules.strict_signatures);
        let signature = PlainSignature::read(item.is_item().then(|| tree.signature(item))?, true)?;
        let may_be_flag = |word| Attrs::from_name(word).is_some() || matches!(word, "Required" | "Optional");
        if signature.flag.starts_with('n')
            || signature.type_text.starts_with('`')
            || may_be_flag(signature.type_text)
            || tree.children(item).any(|nested| nested.role == Role::Values)
        {
            return None;
        }
        let loc = if strict { tree.loc(item) } else { tree.signature_loc(item) };
        let flags = if strict && !signature.flag.is_empty() { &self.bump.alloc([signature.flag])[..] } else { &[] };
        let parameter = self.bump.alloc_with(|| Parameter {
            name: signature.name,
            type_name: signature.type_text,
            flags,
            is_optional: signature.flag.starts_with('o'),
            example: Prose { text: signature.value, loc },
            loc,
            ..Parameter::default()
        });
        Some((parameter, signature.description))
    }

    /// What the first line of a parameter says, and the description on it.
    #[inline(never)]
    fn any_parameter(&mut self, item: &Block, syntax: Syntax) -> (&'a mut Parameter<'a>, &'a str) {
        let (signature, loc) =
            self.member_signature(item, if syntax == Syntax::Old { Grammar::OLD_PARAMETER } else { Grammar::PROPERTY });
        let parameter =
            self.bump.alloc_with(|| Parameter { name: strip_code_span(signature.name), loc, ..Parameter::default() });
        let value = Prose { text: signature.plain_value(), loc };
        match syntax {
            Syntax::Mson => parameter.example = value,
            Syntax::Old => parameter.default = self.text_value(value),
        }
        self.parameter_attributes(&signature, syntax, parameter);
        (parameter, signature.description)
    }

    /// What stands under the first line of a parameter.
    #[inline(never)]
    fn parameter_content(&mut self, item: &Block, syntax: Syntax, description: &'a str, parameter: &mut Parameter<'a>) {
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
            report!(
                self.report,
                InconsistentParameter,
                loc,
                "these items are read as a description; nest the values of an enum under '+ Members'"
            );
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

    fn text_value(&self, text: Prose<'a>) -> Option<&'a Value<'a>> {
        (!text.is_empty()).then(|| {
            &*self.bump.alloc(Value {
                literal: Some(Json::String(text.text)),
                loc: text.loc,
                ..Value::of(BaseType::String)
            })
        })
    }

    fn parameter_attributes(&mut self, signature: &Signature<'a>, syntax: Syntax, parameter: &mut Parameter<'a>) {
        let mut flags = SmallVec::<[&str; 2]>::new();
        let (strict, mut is_malformed) = (self.rules.strict_signatures, false);
        for (index, word) in signature.attribute_list().enumerate() {
            let is = |keyword| after_keyword(word, keyword) == Some("");
            is_malformed |= index >= if syntax == Syntax::Old { 3 } else { 2 };
            if strict && (matches!(word, "sample" | "default") || word.contains('=')) {
                continue;
            }
            if if strict {
                Attrs::from_name(word).is_some()
            } else {
                flags.is_empty() && (is("optional") || is("required"))
            } {
                parameter.is_optional |= is("optional");
                flags.push(word);
            } else if let Some(example) =
                word.split('`').nth(1).filter(|_| syntax == Syntax::Old && word.matches('`').nth(1).is_some())
            {
                parameter.example = Prose { text: example, loc: parameter.loc };
            } else {
                is_malformed |= !std::mem::replace(&mut parameter.type_name, word).is_empty();
            }
        }
        if is_malformed && !strict {
            let form = if syntax == Syntax::Old { "(optional, type, `example`)" } else { "(type, optional)" };
            report!(
                self.report,
                MalformedSection,
                parameter.loc,
                "the parentheses are ignored: they hold more than '{form}'"
            );
            (parameter.type_name, parameter.is_optional) = ("", false);
            if syntax == Syntax::Old {
                parameter.example = Prose::NONE;
            }
            return;
        }
        let members_type =
            parameter.type_name.strip_prefix("enum[").and_then(|rest| rest.strip_suffix(']')).map(str::trim_ascii);
        if let Some(members_type) = members_type.filter(|name| !strict && syntax == Syntax::Mson && !name.is_empty()) {
            parameter.type_name = members_type;
        }
        parameter.flags = if strict { self.bump.alloc_slice_copy(&flags) } else { &[] };
    }

    fn parameter_description(
        &self,
        item: &Block,
        inline: &'a str,
        syntax: Syntax,
        blocks: crate::syntax::Cursor<'_>,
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
            report!(
                self.report,
                Redefinition,
                tree.loc(section),
                "these Values replace the earlier ones; keep one list"
            );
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
                report!(
                    self.report,
                    IgnoredContent,
                    tree.loc(block),
                    "{} is ignored; put a value in backticks",
                    Quoted(tree.signature(block))
                );
            }
        }
        if is_old && members.is_empty() {
            report!(
                self.report,
                EmptyDefinition,
                tree.loc(section),
                "there are no Values; nest each under the keyword, in backticks"
            );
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
            report!(self.report, Redefinition, parameter.loc, "there is more than one default; the first one counts");
        }
        match parameter.default {
            Some(_) => self.unrecognized.push(tree.loc(section)),
            None => self.unrecognized.extend(values.iter().skip(1).map(|value| value.loc)),
        }
        parameter.default = parameter.default.or(values.first().copied());
    }

    fn check_parameter(&mut self, parameter: &Parameter<'a>, item: &Block) {
        let (name, loc, strict) = (Quoted(parameter.name), self.tree.loc(item), self.rules.strict_signatures);
        let is_required = if strict { parameter.flags.contains(&"required") } else { !parameter.is_optional };
        if is_required && parameter.is_optional {
            report_unless_tolerant!(
                self,
                ContradictoryParameter,
                loc,
                "parameter {name} is both required and optional; keep one"
            );
        }
        if is_required && parameter.default.is_some() {
            report!(
                self.report,
                InconsistentParameter,
                loc,
                "parameter {name} is required, so its default is never used; mark it 'optional'"
            );
        }
        if strict && matches!(parameter.type_name.split('[').next().map(str::trim_ascii), Some("array" | "object")) {
            report!(
                self.report,
                InconsistentParameter,
                loc,
                "parameter {name} has a type that is not primitive, which other tools may not accept"
            );
        }
        if let Some(members) = parameter.members.filter(|_| !strict) {
            let default = parameter.default.and_then(|default| default.literal?.scalar_text()).unwrap_or_default();
            let is_unlisted = |value: &&str| !value.is_empty() && !members.iter().any(|member| member.value == *value);
            if let Some(value) = [parameter.example.text, default].into_iter().find(is_unlisted) {
                report!(
                    self.report,
                    InconsistentParameter,
                    loc,
                    "{} is not among the values of parameter {name}; add it to them",
                    Quoted(value)
                );
            }
        }
    }
}
