//! The items of arrays and the members of enums, and the types in brackets that they take.

use super::Written;
use crate::arena::pop_slice;
use crate::diagnostic::{Problem, Word};
use crate::json::Json;
use crate::model::{Attribute, Attrs, BaseType, Entry, More, Prose, Value};
use crate::mson::MsonParser;
use crate::mson::definition::{Definition, split_type, type_text};
use crate::mson::nested::Nested;
use crate::mson::sample_text::{convert, placeholder};
use crate::record::{Kind, Subject};
use crate::syntax::signature::{Grammar, Signature, split_list};
use crate::syntax::{Block, BlockKind};

/// Each member asks for the types in brackets, so only this many are looked at.
const SEARCHED_ITEM_TYPES: usize = 8;

fn can_be_member(base: BaseType) -> bool {
    matches!(base, BaseType::Boolean | BaseType::Number | BaseType::String)
}

/// An item has a value, a type or both, and its parentheses are closed.
fn is_item(signature: &Signature<'_>) -> bool {
    let is_type = |text: &&str| Attrs::from_name(text).is_none() && !text.contains('=');
    let says_anything =
        !signature.value.unwrap_or_default().is_empty() || !type_text(signature.attributes()).is_empty();
    says_anything && !signature.is_unclosed && signature.attribute_list().filter(is_type).count() <= 1
}

impl<'a> MsonParser<'a> {
    /// An array starts with one item of each type in its brackets, which has the samples of that type.
    pub(super) fn entries_of(&mut self, written: &Written<'a, '_>, base: BaseType) -> &'a [Entry<'a>] {
        let Written { definition, nested, .. } = *written;
        if base == BaseType::Enum && nested.has_list && self.member_type(definition).is_none() {
            let loc = match nested.entries.first() {
                Some(first) if definition.block.is_heading() => first.loc(),
                _ => definition.loc,
            };
            self.report.add(loc, Problem::StructuredEnumMembers);
        }
        if base != BaseType::Array || definition.item_types.is_empty() {
            return nested.entries;
        }
        let mark = self.entries.len();
        for item_type in definition.item_types {
            let item = Value { more: self.handed_down(item_type).store(self.bump), ..*item_type };
            self.entries.push(Entry::Item(self.bump.alloc(item)));
        }
        self.entries.extend_from_slice(nested.entries);
        pop_slice(self.bump, &mut self.entries, mark)
    }

    /// The first `wanted` type in the value's brackets, or else in those of its furthest ancestor.
    pub(super) fn find_item_type(
        &mut self,
        definition: &Definition<'a>,
        wanted: impl Fn(&Value<'a>) -> bool,
    ) -> Option<Value<'a>> {
        let names = definition.named.map_or("", |id| split_type(self.types[id].root_specification).1);
        let inherited = split_list(names).map(|name| self.type_named(name).unwrap_or(Value::of(BaseType::Object)));
        definition.item_types.iter().copied().chain(inherited).take(SEARCHED_ITEM_TYPES).find(wanted)
    }

    /// The type of an enum's members, unless the author gave one that they cannot have.
    pub(super) fn member_type(&mut self, definition: &Definition<'a>) -> Option<BaseType> {
        let Some(first) = self.find_item_type(definition, |_| true) else { return Some(BaseType::String) };
        (first.named.is_none() && can_be_member(first.base)).then_some(first.base)
    }

    /// One line in the list of an array or an enum.
    pub(in crate::mson) fn sampled_item(&mut self, list: &Definition<'a>, block: &'a Block, nested: &mut Nested<'a>) {
        let signature = Signature::read(self.tree.signature(block), Grammar::ITEM, false);
        if !is_item(&signature) {
            return self.unrecognized_member(list, block, nested);
        }
        let item = if list.base == Some(BaseType::Enum) || nested.members_section.is_some() {
            self.enum_member(list, block, &signature, nested)
        } else {
            Some(self.array_item(list, block, nested))
        };
        match item {
            Some(item) => self.entries.push(Entry::Item(item)),
            None => nested.unrecognized.push(self.tree.loc(block)),
        }
    }

    /// An item that is only text has the first type in its array's brackets, if that is a primitive one.
    fn array_item(&mut self, array: &Definition<'a>, block: &'a Block, nested: &Nested<'a>) -> &'a Value<'a> {
        let item = self.item(block, BaseType::String);
        let base = match array.item_types.first() {
            _ if item.is_typed || item.has_list => return item,
            Some(first) if first.named.is_some() || !first.base.is_primitive() => return item,
            Some(first) => first.base,
            None => BaseType::String,
        };
        let text = item.literal.and_then(Json::scalar_text).unwrap_or_default();
        let literal = convert(self.bump, base, text);
        if literal.is_none() {
            self.report.add(nested.list_loc(array), Problem::WrongItem(text, Word(base.name())));
        }
        let literal = Some(literal.unwrap_or(placeholder(base)));
        self.bump.alloc(Value { base, type_name: base.name(), is_typed: true, literal, ..*item })
    }

    /// A member is a fixed literal of its own type, or else of the enum's. Text that is not one gives a placeholder.
    fn enum_member(
        &mut self,
        list: &Definition<'a>,
        block: &'a Block,
        signature: &Signature<'a>,
        nested: &Nested<'a>,
    ) -> Option<&'a Value<'a>> {
        let (text, type_name, loc) = (signature.plain_value(), type_text(signature.attributes()), self.tree.loc(block));
        let own = BaseType::from_name(type_name);
        if text.is_empty() || !(type_name.is_empty() || own.is_some_and(can_be_member)) {
            self.report.add(loc, Problem::EnumMemberWithoutValue);
            return None;
        }
        // The type in brackets does not reach into a Members item.
        let of_enum = match nested.members_section {
            Some(BlockKind::Item) => BaseType::String,
            _ => self.member_type(list).unwrap_or(BaseType::String),
        };
        let base = own.unwrap_or(of_enum);
        let literal = convert(self.bump, base, text);
        if literal.is_none() && own.is_none() && base == BaseType::Number {
            self.report.add(nested.list_loc(list), Problem::WrongEnumMember(text));
        }
        let text = if signature.description.is_empty() { signature.stray } else { signature.description };
        let more =
            More { description: Prose { text, loc }, attributes: &[Attribute::Flag(Attrs::FIXED)], ..More::NONE };
        let member = &*self.bump.alloc(Value {
            attrs: Attrs::FIXED,
            literal: Some(literal.unwrap_or(placeholder(of_enum))),
            more: more.store(self.bump),
            loc,
            ..Value::of(base)
        });
        self.record.signature(Kind::Name, block, signature);
        self.record.word(Kind::Value, block, signature.value.unwrap_or_default());
        self.record.word(Kind::TypeName, block, type_name);
        self.record.item(Kind::Member, block, Subject::Item(member));
        Some(member)
    }
}
