//! What the items of a list are, where that is said further in than its own brackets: in nested ones, or in a named type.

use super::MsonParser;
use super::definition::{Definition, split_type, type_text};
use crate::model::{BaseType, Entry, More, TypeId, Value};
use crate::syntax::Role;
use crate::syntax::signature::{Grammar, Signature};

/// A member of a named enum is looked for in this many blocks, so that each use costs little.
const MAX_BLOCKS_OF_ENUM: usize = 256;

impl<'a> MsonParser<'a> {
    /// The type of the items that have none. It is the one primitive type that the brackets come to, or else `string`.
    #[inline]
    pub(super) fn implied_item(&self, definition: &Definition<'a>) -> BaseType {
        let found = match definition.item_types {
            [only] if only.named.is_none() && only.base.is_primitive() => Some(only.base),
            _ if !self.rules.deep_item_types => None,
            [] => definition.named.and_then(|id| self.item_of_named(id)),
            [only] if only.base == BaseType::Enum => match only.more.item_types {
                [inner] => Some(inner.base),
                _ => only.named.and_then(|id| self.item_of_named(id)),
            },
            [only] => Some(only.base),
            _ => None,
        };
        found.filter(|base| base.is_primitive()).unwrap_or(BaseType::String)
    }

    fn item_of_named(&self, id: TypeId) -> Option<BaseType> {
        self.base_of(self.type_name(split_type(self.types[id].root_specification).1.trim_ascii()))
    }

    /// The base type of the type that has this name.
    pub(super) fn base_of(&self, name: &str) -> Option<BaseType> {
        self.base_type(name).or_else(|| Some(self.types[self.types.find(name)?].base))
    }

    /// The type that a named enum gives to its member `text`. It is read from the text, as the enum may be defined later.
    pub(super) fn type_of_member(&self, definition: &Definition<'a>, text: &str) -> Option<BaseType> {
        let id = definition.named.or_else(|| definition.item_types.first()?.named)?;
        if self.types[id].base != BaseType::Enum || !(crate::json::is_number(text) || matches!(text, "true" | "false"))
        {
            return None;
        }
        let below = self.tree.blocks.get(self.types[id].block as usize + 1..)?.iter().take(MAX_BLOCKS_OF_ENUM);
        let own = below.take_while(|block| !block.is_heading() || block.role == Role::Members);
        let mut members = own
            .filter(|block| block.is_item())
            .map(|item| Signature::read(self.tree.signature(item), Grammar::ITEM, false));
        let member = members.find(|member| member.plain_value() == text)?;
        self.base_type(type_text(member.attributes())).filter(|base| base.is_primitive())
    }

    /// The `list` with its `item_types`, as if it were written by itself.
    pub(super) fn list_of(&self, list: Value<'a>, item_types: &'a [Value<'a>]) -> Value<'a> {
        Value {
            entries: self.bump.alloc_slice_fill_iter(item_types.iter().map(Entry::Item)),
            more: More { item_types, ..More::NONE }.store(self.bump),
            is_integer: matches!(item_types, [only] if only.is_integer),
            ..list
        }
    }

    /// What is `nested` in an `array[enum]` are the choices for its items. Returns that enum.
    pub(super) fn enum_of_choices(&self, array: &Definition<'a>, nested: &[Entry<'a>]) -> Option<&'a Value<'a>> {
        let [declared @ Value { base: BaseType::Enum, named: None, .. }] = array.item_types else { return None };
        let is_choice = |entry: &Entry<'_>| entry.as_item().is_some_and(|item| item.literal.is_some());
        if array.base != Some(BaseType::Array) || nested.is_empty() || !nested.iter().all(is_choice) {
            return None;
        }
        // An array may well have an item twice.
        let entries = self.report.muted(|| self.enum_members(&[], nested, [&[], &[]], &[], array.loc));
        Some(self.bump.alloc(Value { entries, ..*declared }))
    }
}
