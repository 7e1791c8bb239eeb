//! The first line of a parameter, which has one of two syntaxes.
//!
//! - It starts with a name of letters, digits and `_ . - % $ @ [ ]`. In backticks, it may hold anything.
//! - A section under it that only one syntax has settles the syntax. Otherwise it has the syntax that accounts for the
//!   rest of the line. A line for which neither does is no parameter.
//! - The parentheses have a place for `required` or `optional`, one for a type, and in the old syntax one for an
//!   example. A word that finds no free place is ignored.

use crate::arena::ArenaVec;
use crate::blueprint::Parser;
use crate::diagnostic::{Problem, Word};
use crate::model::{Attrs, BaseType, Parameter, Prose};
use crate::record::Kind;
use crate::scan::inline::{BACKTICK, strip_code_span};
use crate::simd::ByteSet;
use crate::source::Loc;
use crate::syntax::signature::{Grammar, Signature, split_list};
use crate::syntax::slips::{Vocabulary, correct_attribute, correct_member, correct_type, is_type_attribute};
use crate::syntax::{Block, Role, after_keyword};

static NOT_IN_NAME: ByteSet = ByteSet::alphanumeric_and(b"_.-%").complement();
static BRACKET: ByteSet = ByteSet::of(b"[");

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Syntax {
    /// `+ name: example (type, optional) - description`
    Mson,
    /// ``+ name = default (optional, type, `example`) ... description``
    Old,
}

impl Syntax {
    fn grammar(self) -> Grammar {
        if self == Self::Old { Grammar::OLD_PARAMETER } else { Grammar::PROPERTY }
    }

    /// Whether this syntax accounts for all that follows the name.
    fn fits(self, rest: &str) -> bool {
        let grammar = self.grammar();
        if rest.is_empty() || (rest.len() > 1 && rest.bytes().next() == grammar.value_mark) {
            return true;
        }
        let Signature { name, value, definition, is_unclosed, stray, .. } = Signature::read(rest, grammar, false);
        if !name.is_empty() || value.is_some() || is_unclosed || definition == "()" {
            false
        } else if BRACKET.is_in(definition) && definition.contains("enum[") {
            self == Self::Mson
        } else if BACKTICK.is_in(definition) {
            self == Self::Old
        } else {
            stray.is_empty()
        }
    }

    fn of_section(role: Role) -> Option<Self> {
        match role {
            Role::Sample | Role::Default | Role::Members | Role::Items => Some(Self::Mson),
            Role::Values => Some(Self::Old),
            _ => None,
        }
    }
}

fn after_name(line: &str) -> Option<&str> {
    let mut rest = NOT_IN_NAME.split(line).1;
    if let Some(quoted) = line.strip_prefix('`') {
        rest = quoted.split_once('`').map_or(NOT_IN_NAME.split(quoted).1, |(_, rest)| rest);
    } else if !rest.starts_with([':', ' ']) && !line.starts_with('[') {
        rest = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_.-%$@[]".contains(c));
    }
    (rest.len() < line.len()).then(|| rest.trim_ascii_start())
}

/// The places in the parentheses.
#[derive(Default)]
struct Places<'a> {
    presence: Option<&'a str>,
    type_name: Option<&'a str>,
    example: Option<&'a str>,
    /// The first word that has found none.
    surplus: Option<&'a str>,
}

impl<'a> Places<'a> {
    fn put(&mut self, word: &'a str, syntax: Syntax) {
        let is = |keyword| after_keyword(word, keyword) == Some("");
        let place = if self.presence.is_none() && (is("optional") || is("required")) {
            &mut self.presence
        } else if syntax == Syntax::Old && code_in(word).is_some() {
            &mut self.example
        } else {
            &mut self.type_name
        };
        // A type takes its place from a type attribute that a parameter cannot have, such as `nullable`.
        let left_over = if place.is_none_or(is_type_attribute) { place.replace(word) } else { Some(word) };
        self.surplus = self.surplus.or(left_over);
    }
}

/// What stands between the first two backticks.
pub(super) fn code_in(text: &str) -> Option<&str> {
    let (code, rest) = BACKTICK.split(BACKTICK.split(text).1.get(1..)?);
    (!rest.is_empty()).then_some(code)
}

/// In a strict signature, the attributes that say nothing about a parameter.
fn is_skipped(word: &str) -> bool {
    matches!(word, "sample" | "default") || word.contains('=')
}

impl<'a> Parser<'a> {
    /// The syntax that a block has, if it is a parameter at all.
    pub(super) fn parameter_syntax(&self, block: &Block) -> Option<Syntax> {
        if !block.is_item() {
            return None;
        }
        if !self.rules.old_parameter_syntax {
            return is_strict_parameter(self.tree.unescape(self.tree.signature(block))).then_some(Syntax::Mson);
        }
        if let Some(syntax) = self.tree.children(block).find_map(|nested| Syntax::of_section(nested.role)) {
            return Some(syntax);
        }
        let line = self.tree.unescape(self.tree.signature(block));
        let rest = after_name(line)?;
        [Syntax::Mson, Syntax::Old]
            .into_iter()
            .find(|syntax| syntax.fits(rest))
            .or_else(|| self.syntax_once_corrected(line))
    }

    #[cold]
    fn syntax_once_corrected(&self, line: &'a str) -> Option<Syntax> {
        // In a description that lacks its mark, `=` and `...` are only text.
        let old = Signature::read(line, Grammar::OLD_PARAMETER, true);
        let has_default = old.value.is_some() && !old.name.contains(':');
        let is_old = has_default || (line.contains(" ... ") && (old.stray.is_empty() || old.stray.starts_with('(')));
        let syntax = if is_old { Syntax::Old } else { Syntax::Mson };
        let read = correct_member(line, syntax.grammar(), &|_| Some(BaseType::String))?.apply(self.bump).read;
        syntax.fits(after_name(read)?).then_some(syntax)
    }

    /// Fills in what the first line of a parameter says, and returns the description on it.
    pub(super) fn parameter_signature(
        &mut self,
        item: &Block,
        syntax: Syntax,
        parameter: &mut Parameter<'a>,
    ) -> &'a str {
        let loc = parameter.loc;
        let signature = match syntax {
            Syntax::Mson => self.member_signature(item, Grammar::PROPERTY, loc, |_| Some(BaseType::String)),
            Syntax::Old => {
                let is_mixed = self.lacks_ellipsis(item);
                let read = || self.member_signature(item, Grammar::OLD_PARAMETER, loc, |_| Some(BaseType::String));
                let signature = self.report.muted_if(is_mixed, read);
                if is_mixed {
                    self.report_mixed_syntax(item, &signature);
                }
                signature
            }
        };
        self.record.signature(Kind::Name, item, &signature);
        self.record.word(Kind::Value, item, signature.value.unwrap_or_default());
        parameter.name = strip_code_span(signature.name);
        let value = Prose { text: signature.plain_value(), loc };
        match syntax {
            Syntax::Mson => parameter.example = value,
            Syntax::Old => parameter.default = self.text_value(value),
        }
        if self.rules.typed_parameter_signatures {
            self.strict_attributes(item, &signature, parameter);
        } else {
            self.take_places(item, &self.places(&signature, syntax, loc), syntax, parameter);
        }
        signature.description
    }

    fn places(&self, signature: &Signature<'a>, syntax: Syntax, loc: Loc) -> Places<'a> {
        let mut places = Places::default();
        for word in signature.attribute_list() {
            let is_defined = |name: &str| self.mson.types.find(name).is_some();
            let vocabulary = Vocabulary::Parameter(&is_defined);
            match correct_attribute(word, vocabulary).or_else(|| correct_type(word, vocabulary)) {
                Some(correction) => {
                    split_list(self.correct(&correction, loc)).for_each(|word| places.put(word, syntax))
                }
                None => places.put(word, syntax),
            }
        }
        if let Some(word) = places.surplus {
            let form = if syntax == Syntax::Old { "(optional, type, `example`)" } else { "(type, optional)" };
            self.report.add(loc, Problem::TooManyParameterAttributes(word, Word(form)));
        }
        places
    }

    fn take_places(&mut self, item: &Block, places: &Places<'a>, syntax: Syntax, parameter: &mut Parameter<'a>) {
        if let Some(presence) = places.presence {
            self.record.word(Kind::TypeAttribute, item, presence);
            parameter.is_optional = presence.starts_with(['o', 'O']);
        }
        if let Some(example) = places.example {
            self.record.word(Kind::Value, item, example);
            parameter.example = Prose { text: code_in(example).unwrap_or_default(), loc: parameter.loc };
        }
        if let Some(type_name) = places.type_name {
            self.mson.record_type(item, type_name);
            parameter.type_name = type_name;
            parameter.is_enum = type_name.split('[').take(2).any(|name| name.eq_ignore_ascii_case("enum"));
            if syntax == Syntax::Mson
                && let Some(members) = type_name.strip_prefix("enum[").and_then(|rest| rest.strip_suffix(']'))
                && !members.trim_ascii().is_empty()
            {
                parameter.type_name = members.trim_ascii();
            }
        }
    }

    /// A strict signature keeps every type attribute as it is written.
    fn strict_attributes(&mut self, item: &Block, signature: &Signature<'a>, parameter: &mut Parameter<'a>) {
        let mut flags = ArenaVec::new_in(self.bump);
        for word in signature.attribute_list() {
            if is_skipped(word) {
                self.record.word(Kind::TypeAttribute, item, word);
            } else if Attrs::from_name(word).is_some() {
                self.record.word(Kind::TypeAttribute, item, word);
                flags.push(word);
            } else {
                self.mson.record_type(item, word);
                parameter.type_name = word;
            }
        }
        parameter.is_optional = flags.contains(&"optional");
        parameter.flags = flags.into_bump_slice();
    }
}

/// Any line is a strict parameter whose parentheses close, and hold at most one type and two type attributes.
fn is_strict_parameter(line: &str) -> bool {
    let signature = Signature::read(line, Grammar::PROPERTY, false);
    let (mut attributes, mut types) = (0, 0);
    for word in signature.attribute_list() {
        if word.contains('=') || Attrs::from_name(word).is_some_and(|flag| !flag.has(Attrs::VALUE_ROLE)) {
            attributes += 1;
        } else if !is_skipped(word) {
            types += 1;
        }
    }
    !signature.is_unclosed && attributes <= 2 && types <= 1
}
