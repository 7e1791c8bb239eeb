//! The type definition: what stands in the parentheses of a signature.

use smallvec::SmallVec;

use super::MsonParser;
use super::constraint::split_constraint;
use super::generic::{bind, split_instance};
use crate::arena::ArenaVec;
use crate::diagnostic::{Problem, Slip};
use crate::json::Json;
use crate::model::{Attribute, Attrs, BaseType, TypeId, Value};
use crate::record::Kind;
use crate::scan::inline::{strip_code_span, strip_emphasis, strip_link};
use crate::simd::ByteSet;
use crate::source::Loc;
use crate::syntax::Block;
use crate::syntax::signature::{Signature, split_list};
use crate::syntax::slips::{Correction, Vocabulary, correct_attribute, correct_type, foreign_type, is_integer_type};

static BRACKETS: ByteSet = ByteSet::of(b"[])");

/// The names in a type are marked down to this many levels of arguments.
const MARKED_DEPTH: usize = 16;

/// A type with more brackets than this is not taken apart, which bounds the recursion.
const MAX_BRACKETS: usize = 16;

/// Where a value stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Property,
    Item,
    /// A named type, or Attributes.
    Root,
}

pub(super) struct Definition<'a> {
    /// The item or the heading that it stands in.
    pub block: &'a Block,
    /// Unknown until a type, the values or the nested members decide.
    pub base: Option<BaseType>,
    /// Empty if the author gave no type.
    pub type_name: &'a str,
    /// Whether the type is `*`.
    pub is_any: bool,
    pub is_integer: bool,
    /// Whether the type could not be read in full. That is reported, and what then does not fit under it is not.
    pub is_faulty: bool,
    pub named: Option<TypeId>,
    pub item_types: &'a [Value<'a>],
    pub attrs: Attrs,
    pub attributes: &'a [Attribute<'a>],
    /// The type that the list around gives to a member that has none.
    pub implied: BaseType,
    /// The type that it gives to its own items.
    pub implied_item: BaseType,
    /// The words that describe the value, where the dialect maps those.
    pub words: Loc,
    /// Where problems with the value are reported.
    pub loc: Loc,
}

impl<'a> Definition<'a> {
    /// A value of the type, with no content yet.
    #[inline]
    pub fn value(&self) -> Value<'a> {
        let base = self.base.unwrap_or(self.implied);
        let is_typed = !self.type_name.is_empty();
        Value {
            attrs: self.attrs,
            is_typed,
            is_any: self.is_any,
            is_integer: self.is_integer,
            named: self.named,
            type_name: if is_typed { self.type_name } else { base.name() },
            ..Value::of(base)
        }
    }
}

/// The attribute that names the type.
pub(super) fn type_text(attributes: &str) -> &str {
    split_list(attributes)
        .find(|text| Attrs::from_name(text).is_none() && split_constraint(text).is_none())
        .unwrap_or_default()
}

/// Splits `name[item, item]`. The name keeps its backticks.
#[inline]
pub(super) fn split_type(text: &str) -> (&str, &str) {
    if !BRACKETS.is_in(text) {
        return (text, "");
    }
    let text = strip_link(text);
    match text.split_once('[') {
        Some((name, items)) if !name.contains('(') => (name.trim_ascii_end(), items.strip_suffix(']').unwrap_or(items)),
        _ => (text.trim_ascii_end(), ""),
    }
}

impl<'a> MsonParser<'a> {
    /// The name in a use of a type. Only inline Markdown takes backticks off it.
    #[inline]
    pub(super) fn type_name(&self, text: &'a str) -> &'a str {
        if self.rules.inline_markdown { strip_code_span(text) } else { text }
    }

    pub(super) fn split_type(&self, text: &'a str) -> (&'a str, &'a str) {
        let (name, items) = split_type(text);
        (self.type_name(name), items)
    }

    /// `(type[item, item], attribute, attribute="value")`
    #[inline]
    pub(super) fn definition(
        &mut self,
        block: &'a Block,
        signature: &Signature<'a>,
        place: Place,
        implied: BaseType,
        loc: Loc,
    ) -> Definition<'a> {
        let mut definition = Definition {
            block,
            base: None,
            type_name: "",
            is_any: false,
            is_integer: false,
            is_faulty: false,
            named: None,
            item_types: &[],
            attrs: Attrs::NONE,
            attributes: &[],
            implied,
            implied_item: BaseType::String,
            words: Loc::NONE,
            loc,
        };
        if !signature.definition.is_empty() {
            self.read_attributes(self.finished_attributes(signature, place, loc), place, &mut definition);
        }
        definition
    }

    /// The attributes of a signature. Of a strict one that is never closed, only those before its last comma count.
    #[inline]
    fn finished_attributes(&self, signature: &Signature<'a>, place: Place, loc: Loc) -> &'a str {
        let text = signature.attributes();
        if !self.rules.strict_signatures {
            return text;
        }
        if signature.is_unclosed || (place == Place::Root && !signature.stray.is_empty()) {
            self.report.add_unless_tolerant(loc, Problem::UnclosedDefinition);
        }
        if signature.is_unclosed { text.rsplit_once(',').map_or("", |(finished, _)| finished) } else { text }
    }

    fn read_attributes(&mut self, attributes: &'a str, place: Place, definition: &mut Definition<'a>) {
        let (loc, strict) = (definition.loc, self.rules.strict_signatures);
        let keeps_order = self.rules.shape.attributes_as_written;
        let mut listed = ArenaVec::new_in(self.bump);
        let mut has_type = false;
        let mut words = split_list(attributes);
        // The words that a slip was spelt out as, in reverse.
        let mut corrected = SmallVec::<[&'a str; 2]>::new();
        loop {
            let is_as_written = corrected.is_empty();
            let Some(text) = corrected.pop().or_else(|| words.next()) else { break };
            let mut is_mapped = true;
            let base = BaseType::from_name(text);
            if let Some(flag) = Attrs::from_name(text) {
                self.record.word(Kind::TypeAttribute, definition.block, text);
                if strict && definition.attrs.without(Attrs::VALUE_ROLE).has(flag) && flag != Attrs::FIXED_TYPE {
                    self.report.add(loc, Problem::RepeatedAttribute(text));
                }
                definition.attrs = definition.attrs.with(flag);
                let is_listed = !flag.has(Attrs::VALUE_ROLE);
                if keeps_order && is_listed {
                    listed.push(Attribute::Flag(flag));
                }
                is_mapped = is_listed && !(place == Place::Property && flag.has(Attrs::PRESENCE));
            } else if let Some(base) = base
                && base != BaseType::File
                && !has_type
            {
                has_type = true;
                self.record.word(Kind::TypeName, definition.block, text);
                definition.base = Some(base);
                definition.type_name = base.name();
            } else if let Some((constraint, value)) = split_constraint(text) {
                self.record.word(Kind::TypeAttribute, definition.block, text);
                if let Some(value) = self.constraint_value(constraint, value, &listed, loc) {
                    listed.push(Attribute::Constraint(constraint, value));
                }
            } else if is_as_written && let Some(correction) = self.correct_attribute(text) {
                corrected.extend(split_list(self.correct(&correction, loc)));
                corrected.reverse();
            } else if !(has_type || (strict && text.contains('='))) {
                has_type = true;
                let text = self.correct_type(text).map_or(text, |correction| self.correct(&correction, loc));
                self.read_type(text, place, definition);
                if definition.base.is_some_and(BaseType::has_items) {
                    definition.implied_item = self.implied_item(definition);
                }
            } else if strict {
                self.report.add_unless_tolerant(loc, Problem::SecondType(text));
                is_mapped = false;
            } else {
                self.report.add(loc, Problem::SecondTypeIgnored(text));
                definition.is_faulty |= BaseType::from_name(split_type(text).0).is_some();
            }
            if keeps_order && is_mapped {
                definition.words = definition.words.join(self.tree.sources.loc_of(text));
            }
        }
        definition.attributes = listed.into_bump_slice();
    }

    #[inline]
    pub(super) fn correct_attribute(&self, text: &'a str) -> Option<Correction<'a>> {
        let is_defined = |name: &str| self.types.find(name).is_some();
        self.rules.reads_slips.then(|| correct_attribute(text, Vocabulary::Mson(&is_defined)))?
    }

    #[inline]
    pub(super) fn correct_type(&self, text: &'a str) -> Option<Correction<'a>> {
        let is_defined = |name: &str| self.types.find(name).is_some();
        self.rules.reads_slips.then(|| correct_type(text, Vocabulary::Mson(&is_defined)))?
    }

    /// Warns of the `name` of a base type in another spelling. An integer has no fix, since `number` says less.
    #[inline]
    fn check_type_spelling(&self, name: &'a str, found: &Value<'a>, loc: Loc) {
        if found.named.is_some() || name == found.type_name {
            return;
        }
        if found.is_integer {
            self.report.add(loc, Slip::IntegerType(name));
        } else if name.eq_ignore_ascii_case(found.type_name) || foreign_type(name).is_some() {
            self.correct(&Correction::of_word(name, found.type_name), loc);
        }
    }

    /// `Name` or `array[Item, Item]`
    fn read_type(&mut self, text: &'a str, place: Place, definition: &mut Definition<'a>) {
        let loc = definition.loc;
        let (written_name, written_items) = split_type(text);
        self.record_type_name(definition.block, written_name);
        let (name, bound_items) = self.split_type_if_bound(self.type_name(written_name));
        let mut items = if written_items.is_empty() { bound_items } else { written_items };
        let own = self.type_named(name);
        if let Some(own) = own {
            self.check_type_spelling(name, &own, loc);
            definition.base = Some(own.base);
            definition.type_name = own.type_name;
            definition.named = own.named;
            definition.is_integer = own.is_integer;
        } else if name == "*" {
            definition.is_any = self.rules.wildcard_type;
        } else if !name.is_empty() {
            self.report_undefined(loc, Problem::UnknownType(name), name);
            definition.base = Some(if items.is_empty() { BaseType::Object } else { BaseType::Array });
            definition.type_name = name;
            definition.is_faulty = true;
        }
        if items.is_empty() {
            let is_array_of_anything = text.ends_with("[]") && definition.base == Some(BaseType::Array);
            if !is_array_of_anything || !self.rules.wildcard_type {
                return;
            }
            items = "*";
        }
        if own.is_some() && strip_emphasis(name).is_some() {
            definition.base = Some(BaseType::Array);
        }
        if definition.base.is_some_and(BaseType::has_items) {
            definition.item_types = self.item_types(items, place, definition);
            definition.is_integer = matches!(definition.item_types, [only] if only.is_integer);
        } else if self.rules.strict_item_types {
            self.report.add_unless_tolerant(loc, Problem::ItemTypesRefused(name));
        } else {
            self.report.add(loc, Problem::ItemTypesIgnored(text));
            definition.is_faulty = true;
        }
    }

    fn item_types(&mut self, items: &'a str, place: Place, definition: &Definition<'a>) -> &'a [Value<'a>] {
        let mut item_types = ArenaVec::with_capacity_in(1, self.bump);
        for item in split_list(items) {
            item_types
                .extend(self.nested_list(item, place, definition).or_else(|| self.item_type(item, place, definition)));
        }
        item_types.into_bump_slice()
    }

    /// The inner list of `array[enum[string]]`.
    #[inline]
    fn nested_list(&mut self, text: &'a str, place: Place, definition: &Definition<'a>) -> Option<Value<'a>> {
        if !text.ends_with(']') || !self.rules.deep_item_types || text.matches('[').count() > MAX_BRACKETS {
            return None;
        }
        let (name, items) = split_type(text);
        self.base_type(name).filter(|base| base.has_items() && !items.is_empty())?;
        let list = self.item_type(name, place, definition)?;
        let item_types = self.item_types(items, place, definition);
        Some(self.list_of(list, item_types))
    }

    /// One of the types in brackets.
    fn item_type(&mut self, text: &'a str, place: Place, definition: &Definition<'a>) -> Option<Value<'a>> {
        let strict = self.rules.strict_item_types;
        let written = strip_link(text);
        self.record_type_name(definition.block, written);
        let name = bind(self.type_name(written), self.bindings);
        let found = self.type_named(name).inspect(|found| self.check_type_spelling(name, found, definition.loc));
        let mut value = match found {
            Some(found) if found.named.is_none() && found.base == BaseType::Object && found.type_name != "object" => {
                Value { type_name: "generic", literal: Some(Json::String(found.type_name)), ..found }
            }
            Some(found) => found,
            None if name == "*" => Value { is_any: self.rules.wildcard_type, ..Value::of(BaseType::Object) },
            None => {
                if !strict && place == Place::Root {
                    self.report_undefined(definition.loc, Problem::UnknownItemType(name), name);
                } else if !(strict && definition.base == Some(BaseType::Enum)) {
                    self.report_undefined(definition.loc, Problem::UnknownType(name), name);
                }
                if !strict {
                    return None;
                }
                Value { type_name: name, ..Value::of(BaseType::Object) }
            }
        };
        if self.rules.shape.maps_words {
            value.loc = self.tree.sources.loc_of(name);
        }
        Some(value)
    }

    /// An empty value of the type that has this name.
    pub(super) fn type_named(&mut self, name: &'a str) -> Option<Value<'a>> {
        match self.base_type(name) {
            // Drafter's shape has no element for files, so there a file is a string by another name.
            Some(BaseType::File) if !self.rules.file_type => {
                return Some(Value { type_name: "file", ..Value::of(BaseType::String) });
            }
            Some(base) => return Some(Value { is_integer: is_integer_type(name), ..Value::of(base) }),
            None => {}
        }
        if let Some(id) = self.look_up(name) {
            let named = &self.types[id];
            // A source map is made from where the text lies, so the name is that of the use.
            let type_name = if named.name.len() == name.len() && named.bindings.is_empty() { name } else { named.name };
            return Some(Value { named: Some(id), type_name, ..Value::of(named.base) });
        }
        if !self.rules.generic_types {
            return None;
        }
        let variable = strip_emphasis(name)?;
        Some(Value { type_name: variable, ..Value::of(BaseType::Object) })
    }

    /// Marks the names in `array[Item]` or `Generic(Argument)`, each with the type that it means.
    pub fn record_type(&mut self, block: &Block, text: &'a str) {
        if self.record.is_on() {
            self.mark_type(block, text, MARKED_DEPTH);
        }
    }

    #[inline]
    pub(super) fn record_type_name(&mut self, block: &Block, written: &'a str) {
        if self.record.is_on() {
            self.mark_type_name(block, written, MARKED_DEPTH);
        }
    }

    fn mark_type(&mut self, block: &Block, text: &'a str, depth_left: usize) {
        let (name, items) = split_type(text);
        self.mark_type_name(block, name, depth_left);
        for item in split_list(items) {
            self.mark_type_name(block, strip_link(item), depth_left);
        }
    }

    #[cold]
    fn mark_type_name(&mut self, block: &Block, written: &'a str, depth_left: usize) {
        let name = self.type_name(written);
        match (self.declared_type(name), split_instance(name)) {
            (Some(id), _) => self.record.reference(Kind::TypeName, block, written, self.types[id].name),
            (None, Some((generic, arguments))) if depth_left > 0 && self.rules.generic_types => {
                self.mark_type_name(block, generic, 0);
                for argument in split_list(arguments) {
                    self.mark_type(block, argument, depth_left - 1);
                }
            }
            (None, _) => self.record.word(Kind::TypeName, block, written),
        }
    }
}
