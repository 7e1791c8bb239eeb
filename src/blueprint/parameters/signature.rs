//! The first line of a parameter.

use smallvec::SmallVec;

use crate::blueprint::{Parameter, Parser};
use crate::diagnostic::{Problem, Word};
use crate::mson::{Attrs, Prose};
use crate::scan::inline::strip_code_span;
use crate::simd::ByteSet;
use crate::syntax::signature::{Grammar, Signature};
use crate::syntax::{Block, PlainSignature, Role, after_keyword};

static NOT_IN_NAME: ByteSet = ByteSet::alphanumeric_and(b"_.-%").complement();
static SYNTAX_MARKS: ByteSet = ByteSet::of(b"[`");

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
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
    #[inline(never)]
    pub(super) fn parameter_syntax(&self, block: &Block) -> Option<Syntax> {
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

    /// A shortcut for [`Self::any_parameter`], where the signature is plain.
    #[inline]
    pub(super) fn plain_parameter(&self, item: &Block) -> Option<(&'a mut Parameter<'a>, &'a str)> {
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
    pub(super) fn any_parameter(&mut self, item: &Block, syntax: Syntax) -> (&'a mut Parameter<'a>, &'a str) {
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
            self.report.add(parameter.loc, Problem::TooManyParameterAttributes(Word(form)));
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
}
