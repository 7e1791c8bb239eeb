//! The items of an array, and the members of an enum.

use super::Written;
use crate::arena::ArenaVec;
use crate::diagnostic::{Problem, Word};
use crate::json::Json;
use crate::model::{Attribute, Attrs, BaseType, Entry, More, Prose, Value};
use crate::mson::definition::{Definition, type_text};
use crate::mson::nested::Nested;
use crate::mson::sample_text::convert;
use crate::mson::{MsonParser, placeholder};
use crate::record::{Kind, Subject};
use crate::scan::inline::strip_link;
use crate::syntax::signature::{Grammar, Signature, split_list};
use crate::syntax::{Block, BlockKind};

/// Only so many types in brackets count, since every use of a named type looks through them.
const BRACKET_TYPES: usize = 8;

fn can_be_member(base: BaseType) -> bool {
    matches!(base, BaseType::String | BaseType::Number | BaseType::Boolean)
}

/// An item has a value or a type, and its parentheses close and hold at most one type.
fn is_item(signature: &Signature<'_>) -> bool {
    let mut types = signature.attribute_list().filter(|word| Attrs::from_name(word).is_none() && !word.contains('='));
    let has_value = signature.value.is_some_and(|value| !value.is_empty());
    (has_value || !type_text(signature.attributes()).is_empty()) && !signature.is_unclosed && types.nth(1).is_none()
}

impl<'a> MsonParser<'a> {
    /// The types in the brackets of a value, and then in those of its furthest ancestor.
    pub(super) fn bracket_types(&mut self, definition: &Definition<'a>) -> impl Iterator<Item = Value<'a>> {
        let names = definition.named.map_or("", |id| self.split_type(self.types[id].root_specification).1);
        let inherited =
            split_list(names).map(|name| self.type_named(strip_link(name)).unwrap_or(Value::of(BaseType::Object)));
        definition.item_types.iter().copied().chain(inherited).take(BRACKET_TYPES)
    }

    /// The type of an enum's members, unless its brackets name one that no member can have.
    pub(super) fn member_type(&mut self, definition: &Definition<'a>) -> Option<BaseType> {
        let first = self.bracket_types(definition).next().unwrap_or(Value::of(BaseType::String));
        (first.named.is_none() && can_be_member(first.base)).then_some(first.base)
    }

    /// The nested entries. In an array, an item for each type in its own brackets comes first.
    pub(super) fn entries_of(&mut self, written: &Written<'a, '_>, base: BaseType) -> &'a [Entry<'a>] {
        let Written { definition, nested, .. } = *written;
        if base == BaseType::Enum && nested.has_list && self.member_type(definition).is_none() {
            let first = nested.entries.first().filter(|_| definition.block.is_heading());
            self.report.add(first.map_or(definition.loc, |entry| entry.loc()), Problem::StructuredEnumMembers);
        }
        if base != BaseType::Array || definition.item_types.is_empty() {
            return nested.entries;
        }
        let implied = definition.item_types.iter().map(|item| {
            let more = self.handed_down(item).store(self.bump);
            Entry::Item(self.bump.alloc(Value { more, ..*item }))
        });
        ArenaVec::from_iter_in(implied.chain(nested.entries.iter().copied()), self.bump).into_bump_slice()
    }

    /// Reads a line of an array or an enum.
    pub(in crate::mson) fn sampled_item(&mut self, list: &Definition<'a>, block: &'a Block, nested: &mut Nested<'a>) {
        let signature = Signature::read(self.tree.signature(block), Grammar::ITEM, false);
        if !is_item(&signature) {
            return self.unrecognized_member(list, block, nested);
        }
        let item = if list.base == Some(BaseType::Array) && nested.members_section.is_none() {
            Some(self.array_item(list, block, nested))
        } else {
            self.enum_member(list, block, &signature, nested)
        };
        self.entries.extend(item.map(Entry::Item));
    }

    /// An item with no type and no list takes the first type in the array's own brackets, if that is a primitive.
    fn array_item(&mut self, list: &Definition<'a>, block: &'a Block, nested: &Nested<'a>) -> &'a Value<'a> {
        let item = self.item(block, BaseType::String);
        let Value { base, named, type_name, .. } = *list.item_types.first().unwrap_or(&Value::of(BaseType::String));
        if item.is_typed || item.has_list || named.is_some() || !base.is_primitive() {
            return item;
        }
        let text = item.literal.and_then(Json::scalar_text).unwrap_or_default();
        let literal = convert(self.bump, base, text).or_else(|| {
            self.report.add(nested.list_loc(list), Problem::WrongItem(text, Word(type_name)));
            Some(placeholder(base))
        });
        self.bump.alloc(Value { base, type_name, is_typed: true, literal, ..*item })
    }

    /// A member is a fixed primitive. Its other attributes, and whatever is nested in it, count for nothing.
    fn enum_member(
        &mut self,
        list: &Definition<'a>,
        block: &Block,
        signature: &Signature<'a>,
        nested: &mut Nested<'a>,
    ) -> Option<&'a Value<'a>> {
        let (text, type_name, loc) = (signature.plain_value(), type_text(signature.attributes()), self.tree.loc(block));
        let own_type = BaseType::from_name(type_name).filter(|base| can_be_member(*base));
        if text.is_empty() || (own_type.is_none() && !type_name.is_empty()) {
            self.report.add(loc, Problem::EnumMemberWithoutValue);
            nested.unrecognized.push(loc);
            return None;
        }
        let is_in_members_item = nested.members_section == Some(BlockKind::Item);
        let list_type = self.member_type(list).filter(|_| !is_in_members_item).unwrap_or(BaseType::String);
        let base = own_type.unwrap_or(list_type);
        let literal = convert(self.bump, base, text).or_else(|| {
            if own_type.is_none() && list_type == BaseType::Number {
                self.report.add(nested.list_loc(list), Problem::WrongEnumMember(text));
            }
            Some(placeholder(list_type))
        });
        let text = if signature.description.is_empty() { signature.stray } else { signature.description };
        let more =
            More { description: Prose { text, loc }, attributes: &[Attribute::Flag(Attrs::FIXED)], ..More::NONE };
        let more = more.store(self.bump);
        let member = &*self.bump.alloc(Value { attrs: Attrs::FIXED, literal, more, loc, ..Value::of(base) });
        self.record.signature(Kind::Name, block, signature);
        self.record.word(Kind::Value, block, signature.value.unwrap_or_default());
        self.record.word(Kind::TypeName, block, type_name);
        self.record.item(Kind::Member, block, Subject::Item(member));
        Some(member)
    }
}
