//! The type definition: what stands in the parentheses of a signature.

use smallvec::SmallVec;

use super::generic::bind;
use super::{Attribute, Attrs, BaseType, Constraint, MsonParser, TypeId, Value, js_number};
use crate::arena::ArenaString;
use crate::diagnostic::{Problem, Word};
use crate::dialect::InlineValues;
use crate::json::{Json, is_number};
use crate::scan::inline::{strip_code_span, strip_emphasis, strip_link};
use crate::simd::ByteSet;
use crate::source::Loc;
use crate::syntax::signature::{Signature, split_list};

static EQUALS: ByteSet = ByteSet::of(b"=");
static BRACKETS: ByteSet = ByteSet::of(b"[])");

/// Where a value stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Property,
    Item,
    /// A named type, or Attributes.
    Root,
}

pub(super) struct Definition<'a> {
    /// Unknown until a type, the values or the nested members decide.
    pub base: Option<BaseType>,
    /// Empty if the author gave no type.
    pub type_name: &'a str,
    pub named: Option<TypeId>,
    pub item_types: &'a [Value<'a>],
    pub attrs: Attrs,
    pub attributes: &'a [Attribute<'a>],
    /// The type that the list around gives to a member that has none.
    pub implied: BaseType,
    /// The words that describe the value, where the dialect maps those.
    pub words: Loc,
    /// Where problems with the value are reported.
    pub loc: Loc,
}

impl<'a> Definition<'a> {
    #[inline]
    pub fn untyped(implied: BaseType, loc: Loc) -> Self {
        Self {
            base: None,
            type_name: "",
            named: None,
            item_types: &[],
            attrs: Attrs::NONE,
            attributes: &[],
            implied,
            words: Loc::NONE,
            loc,
        }
    }

    /// A value of the type, with no content yet.
    #[inline]
    pub fn value(&self) -> Value<'a> {
        let base = self.base.unwrap_or(self.implied);
        let is_typed = !self.type_name.is_empty();
        Value {
            attrs: self.attrs,
            is_typed,
            named: self.named,
            type_name: if is_typed { self.type_name } else { base.name() },
            ..Value::of(base)
        }
    }

    /// The type of the members that have none: the one primitive type in the brackets, or else `string`.
    pub fn implied_item(&self) -> BaseType {
        match self.item_types {
            [only] if only.named.is_none() && only.base.is_primitive() => only.base,
            _ => BaseType::String,
        }
    }
}

/// Whether an attribute has a value in quotes. The backslashes in that are its own, and escape no Markdown.
#[inline]
pub(super) fn has_quoted_attribute(signature: &Signature<'_>) -> bool {
    signature.attributes.is_some_and(|attributes| EQUALS.is_in(attributes) && attributes.contains("=\""))
}

/// The attribute that names the type.
pub(super) fn type_text<'a>(signature: &Signature<'a>) -> &'a str {
    signature
        .attribute_list()
        .find(|text| Attrs::from_name(text).is_none() && split_constraint(text).is_none())
        .unwrap_or_default()
}

/// Splits `name[item, item]`.
#[inline]
pub(super) fn split_type(text: &str) -> (&str, &str) {
    if !BRACKETS.is_in(text) {
        return (text, "");
    }
    let text = strip_link(text);
    let (name, items) = text.split_once('[').filter(|(name, _)| !name.contains('(')).unwrap_or((text, ""));
    (name.trim_ascii_end(), items.strip_suffix(']').unwrap_or(items))
}

#[inline]
fn split_constraint(text: &str) -> Option<(Constraint, &str)> {
    let (name, value) = Some(EQUALS.split(text)).filter(|(_, value)| !value.is_empty())?;
    Some((Constraint::from_name(name.trim_ascii_end())?, value[1..].trim_ascii_start()))
}

impl<'a> MsonParser<'a, '_> {
    /// The name in a use of a type. Only inline Markdown takes backticks off it.
    #[inline]
    pub(super) fn type_name(&self, text: &'a str) -> &'a str {
        if self.rules.inline_markdown { strip_code_span(text) } else { text }
    }

    #[inline]
    pub(super) fn split_type(&self, text: &'a str) -> (&'a str, &'a str) {
        let (name, items) = split_type(text);
        (self.type_name(name), items)
    }

    /// `(type[item, item], attribute, attribute="value")`
    #[inline]
    pub(super) fn definition(
        &mut self,
        signature: &Signature<'a>,
        place: Place,
        implied: BaseType,
        loc: Loc,
    ) -> Definition<'a> {
        let mut definition = Definition::untyped(implied, loc);
        if signature.attributes.is_some() {
            self.read_attributes(signature, place, &mut definition);
        }
        definition
    }

    fn read_attributes(&mut self, signature: &Signature<'a>, place: Place, definition: &mut Definition<'a>) {
        let (loc, strict) = (definition.loc, self.rules.strict_signatures);
        let keeps_order = self.rules.inline_values == InlineValues::Samples;
        if strict && (signature.is_unclosed || (place == Place::Root && !signature.stray.is_empty())) {
            self.report.add_unless_tolerant(loc, Problem::UnclosedDefinition);
        }
        if strict && signature.is_unclosed {
            // Only the attributes before the last comma are finished.
            let finished = signature.attributes.and_then(|text| text.rsplit_once(',')).map_or("", |(before, _)| before);
            let finished = Signature { attributes: Some(finished), is_unclosed: false, ..*signature };
            return self.read_attributes(&finished, place, definition);
        }
        let mut listed = SmallVec::<[Attribute<'a>; 4]>::new();
        let mut has_type = false;
        for text in signature.attribute_list() {
            let mut is_mapped = true;
            if let Some(flag) = Attrs::from_name(text) {
                if strict && definition.attrs.without(Attrs::VALUE_ROLE).has(flag) && flag != Attrs::FIXED_TYPE {
                    self.report.add(loc, Problem::RepeatedAttribute(text));
                }
                definition.attrs = definition.attrs.with(flag);
                let is_listed = !flag.has(Attrs::VALUE_ROLE);
                listed.extend((keeps_order && is_listed).then_some(Attribute::Flag(flag)));
                is_mapped = is_listed && !(place == Place::Property && flag.has(Attrs::PRESENCE));
            } else if let Some((constraint, value)) = split_constraint(text) {
                let value = self.constraint_value(constraint, value, &listed, loc);
                listed.extend(value.map(|value| Attribute::Constraint(constraint, value)));
            } else if !(has_type || (strict && text.contains('='))) {
                has_type = true;
                self.read_type(text, place, definition);
            } else if strict {
                self.report.add_unless_tolerant(loc, Problem::SecondType(text));
                is_mapped = false;
            } else {
                self.report.add(loc, Problem::SecondTypeIgnored(text));
            }
            if keeps_order && is_mapped {
                definition.words = definition.words.join(self.tree.sources.loc_of(text));
            }
        }
        if !listed.is_empty() {
            definition.attributes = self.bump.alloc_slice_copy(&listed);
        }
    }

    fn read_type(&mut self, text: &'a str, place: Place, definition: &mut Definition<'a>) {
        let loc = definition.loc;
        let (name, mut items) = self.split_type(text);
        let (name, bound_items) = match self.bindings() {
            [] => (name, ""),
            bindings => self.split_type(bind(name, bindings)),
        };
        if items.is_empty() {
            items = bound_items;
        }
        let own = self.type_named(name);
        match own {
            Some(own) => {
                (definition.base, definition.type_name, definition.named) = (Some(own.base), own.type_name, own.named)
            }
            None if name.is_empty() || name == "*" => {}
            None => {
                self.report_undefined(loc, Problem::UnknownType(name), name);
                definition.base = Some(if items.is_empty() { BaseType::Object } else { BaseType::Array });
                definition.type_name = name;
            }
        }
        if items.is_empty()
            && text.ends_with("[]")
            && definition.base == Some(BaseType::Array)
            && !self.rules.strict_types
        {
            items = "*";
        }
        if items.is_empty() {
            return;
        }
        if own.is_some() && strip_emphasis(name).is_some() {
            definition.base = Some(BaseType::Array);
        }
        if !definition.base.is_some_and(BaseType::has_items) {
            if self.rules.strict_types {
                self.report.add_unless_tolerant(loc, Problem::ItemTypesRefused(name));
            } else {
                self.report.add(loc, Problem::ItemTypesIgnored(text));
            }
            return;
        }
        let mut item_types = SmallVec::<[Value<'a>; 2]>::new();
        for item in split_list(items) {
            let name = bind(self.type_name(strip_link(item)), self.bindings());
            let loc_of_name = if self.rules.strict_signatures { self.tree.sources.loc_of(name) } else { Loc::NONE };
            let unknown = Value { type_name: if name == "*" { "object" } else { name }, ..Value::of(BaseType::Object) };
            let found = self.type_named(name).or((name == "*").then_some(unknown));
            if found.is_none() && !(self.rules.strict_types && definition.base == Some(BaseType::Enum)) {
                let is_error = self.rules.strict_types || place != Place::Root;
                self.report_undefined(
                    loc,
                    if is_error { Problem::UnknownType(name) } else { Problem::UnknownItemType(name) },
                    name,
                );
            }
            let is_variable = |found: &Value<'a>| found.named.is_none() && found.type_name != found.base.name();
            let found = found.map(|found| match is_variable(&found) {
                true => Value { type_name: "generic", literal: Some(Json::String(found.type_name)), ..found },
                false => found,
            });
            let kept = found.or(self.rules.strict_types.then_some(unknown));
            item_types.extend(kept.map(|value| Value { loc: loc_of_name, ..value }));
        }
        definition.item_types = self.bump.alloc_slice_copy(&item_types);
    }

    /// An empty value of the type that has this name.
    #[inline]
    pub(super) fn type_named(&mut self, name: &'a str) -> Option<Value<'a>> {
        if let Some(base) = self.base_type(name) {
            // Drafter's shape has no element for files.
            return Some(Value::of(if base == BaseType::File && !self.rules.strict_types {
                BaseType::String
            } else {
                base
            }));
        }
        if let Some(id) = self.look_up(name) {
            let named = &self.types[id];
            let type_name = if named.name == name { name } else { named.name };
            return Some(Value { named: Some(id), type_name, ..Value::of(named.base) });
        }
        let variable = strip_emphasis(name).filter(|_| self.rules.inline_markdown)?;
        Some(Value { type_name: variable, ..Value::of(BaseType::Object) })
    }

    #[cold]
    fn constraint_value(
        &mut self,
        constraint: Constraint,
        text: &'a str,
        earlier: &[Attribute<'a>],
        loc: Loc,
    ) -> Option<Json<'a>> {
        let text =
            text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(text, |inside| self.unquote(inside));
        let earlier = |wanted| {
            earlier.iter().rev().take(16).find_map(|attribute| match attribute {
                Attribute::Constraint(other, value) if *other == wanted => value.scalar_text(),
                _ => None,
            })
        };
        let is_length = matches!(constraint, Constraint::MinLength | Constraint::MaxLength);
        if !is_length && earlier(constraint).is_some() {
            self.report.add(loc, Problem::RepeatedAttribute(constraint.element_name()));
        }
        if matches!(constraint, Constraint::Pattern | Constraint::Format) {
            return Some(Json::String(text));
        }
        if !self.rules.strict_signatures {
            if is_number(text) && (!is_length || text.bytes().all(|byte| byte.is_ascii_digit())) {
                return Some(Json::Number(text));
            }
            self.report.add(loc, Problem::ConstraintIgnored(text, Word(constraint.element_name())));
            return None;
        }
        let number = js_number(self.bump, text);
        let length = |which| {
            if which == constraint { Some(text) } else { earlier(which) }?.parse::<f64>().ok().filter(|n| *n != 0.0)
        };
        let lengths = length(Constraint::MinLength).zip(length(Constraint::MaxLength));
        if number.is_none() || (is_length && lengths.is_some_and(|(least, most)| least < 0.0 || most < least)) {
            self.report.add_unless_tolerant(loc, Problem::ConstraintRefused(text, Word(constraint.element_name())));
        }
        number.or(Some(Json::String(text)))
    }

    /// In quotes, a backslash is written twice. A lone one is dropped in a strict signature, and else stays.
    fn unquote(&self, text: &'a str) -> &'a str {
        if !text.contains('\\') {
            return text;
        }
        let mut plain = ArenaString::with_capacity_in(text.len(), self.bump);
        let mut is_escaping = false;
        let mut chars = text.chars().peekable();
        while let Some(next) = chars.next() {
            if next != '\\' {
                plain.push(next);
            } else if !self.rules.strict_signatures {
                plain.push(chars.next_if(|escaped| matches!(escaped, '\\' | '"')).unwrap_or(next));
            } else {
                plain.extend(is_escaping.then_some(next));
                is_escaping = !is_escaping;
            }
        }
        plain.into_bump_str()
    }
}
