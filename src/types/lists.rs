//! The items of an array and the members of an enum.

use smallvec::SmallVec;

use super::inherit::Listed;
use super::shape::{has_only_samples, is_wildcard, says_less_than_a_sample};
use super::{Limit, Limited, Resolver, Type, Use, is_bare, states_value};
use crate::arena::{ArenaVec, new_set};
use crate::json::Json;
use crate::model::{Attrs, BaseType, Entry, TypeId, Value};

/// Each item is looked for among the types in brackets, so only among this many.
const MAX_COPIED_TYPES: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub used: Use<'a>,
    pub role: Role,
    /// The innermost included type that brings it.
    pub mixin: Option<TypeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Listed,
    /// It is one of the types in brackets.
    Declared,
    /// It says what the items may be, and no body shows it.
    Implied,
    /// It allows nothing by itself: `string` beside the members of an `enum[string]`, or a sample where there are none.
    Hint,
    /// An included array whose sample a body shows. It allows nothing by itself either.
    Sample,
}

impl Item<'_> {
    pub fn allows_values(&self) -> bool {
        matches!(self.role, Role::Listed | Role::Declared | Role::Implied)
    }

    /// Whether it is a primitive type in brackets.
    fn is_declared_primitive(&self) -> bool {
        let value = self.used.value;
        self.role == Role::Declared && value.named.is_none() && value.base.is_primitive()
    }
}

pub(crate) struct Array<'a> {
    pub items: &'a [Item<'a>],
    /// How many of the `items` each have a place of their own. Any number of the others may follow, in any order.
    pub places: usize,
    /// Whether any item is allowed, whatever the `items` are.
    pub is_open: bool,
    /// Whether the author said `fixed` or `fixed-type`.
    pub is_closed: bool,
    /// Whether a body shows an item that is only a primitive type.
    pub shows_types: bool,
}

impl<'a> Array<'a> {
    /// What may follow the items that have a place.
    pub fn rest(&self) -> impl Iterator<Item = &'a Item<'a>> + Clone + use<'a> {
        self.items[self.places..].iter().filter(|item| item.allows_values())
    }
}

type Items<'a> = ArenaVec<'a, Item<'a>>;

fn declared_types<'a>(flat: &Value<'a>, role: Role) -> impl Iterator<Item = Item<'a>> {
    flat.more.item_types.iter().map(move |value| Item { used: Use::of(value), role, mixin: None })
}

/// Whether an item is only a sample, as `*green*` is.
fn is_variable(item: &Item<'_>) -> bool {
    let value = item.used.value;
    value.base.is_primitive()
        && value.literal.is_none()
        && !value.more.samples.is_empty()
        && !value.attrs.has(Attrs::FIXED)
}

/// How many items of a `fixed` array have a place. Samples that follow all the values stand for any number of items of
/// their types (MSON 4.3), and so does a lone type in brackets. Samples in other places each stand for one.
fn places(items: &[Item<'_>]) -> usize {
    match items.iter().position(is_variable) {
        _ if matches!(items, [only] if only.role == Role::Declared) => 0,
        Some(first) if first > 0 && items[first..].iter().all(is_variable) => first,
        _ => items.len(),
    }
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn array(&mut self, of: Type<'a>) -> Limited<&'a Array<'a>> {
        let (flat, mut items) = (of.flat, Items::with_capacity_in(of.flat.entries.len(), self.bump));
        self.push_items(of, of.attrs, 0, &mut items)?;
        let has_sample = !flat.more.samples.is_empty() || flat.more.default.is_some();
        let only_shows_sample = if self.has_inline_samples { has_sample } else { has_only_samples(flat) };
        let is_closed = of.attrs.has(Attrs::CLOSED) && !only_shows_sample;
        let is_ordered = is_closed && !of.attrs.has(Attrs::FIXED_TYPE);
        if is_closed {
            items.retain(|item| item.role != Role::Sample);
        }
        // Beside values, a primitive type in brackets only says what they are.
        if is_ordered && !self.has_inline_samples && items.iter().any(|item| item.role == Role::Listed) {
            items.retain(|item| !item.is_declared_primitive());
        }
        if !is_closed {
            // As in Drafter, a body shows none of the base types that are added to an array that lists nothing.
            let is_base_type = |item: &Item<'_>| item.used.value.named.is_none() && is_bare(item.used.value);
            if self.lineage(of.named).last().is_some_and(|root| root.entries.is_empty())
                && items.iter().all(is_base_type)
            {
                items.iter_mut().for_each(|item| item.role = Role::Implied);
            }
            // Beside inline values, a type in brackets is no entry.
            if items.iter().all(|item| item.role == Role::Listed) {
                items.extend(declared_types(flat, Role::Implied));
            }
        }
        // With a length, a closed array that lists nothing is not meant to be empty.
        let is_empty = is_closed && flat.constraints().next().is_none() && (is_ordered || !self.has_inline_samples);
        let is_open =
            flat.more.item_types.iter().any(is_wildcard) || !(is_empty || items.iter().any(Item::allows_values));
        let places = if is_ordered && !is_open { places(&items) } else { 0 };
        let items = items.into_bump_slice();
        Ok(self.bump.alloc(Array { items, places, is_open, is_closed, shows_types: is_ordered }))
    }

    /// Where inline values are samples, an array starts with a copy of each type in its brackets.
    fn has_in_brackets(&self, list: &Value<'a>, item: &Value<'a>) -> bool {
        let types = list.more.item_types;
        let copies =
            if self.has_inline_samples && list.base == BaseType::Array { types.len().min(MAX_COPIED_TYPES) } else { 0 };
        types.as_ptr_range().contains(&std::ptr::from_ref(item))
            || list.entries.iter().take(copies).any(|own| own.as_item().is_some_and(|own| std::ptr::eq(own, item)))
    }

    /// An included array or enum gives its members, and any other included type is one.
    fn push_items(&mut self, of: Type<'a>, attrs: Attrs, depth: usize, items: &mut Items<'a>) -> Limited<()> {
        let flat = of.flat;
        if depth > self.max_depth {
            return Err(Limit::Depth);
        }
        let has_mixin = flat.entries.iter().any(|entry| matches!(entry, Entry::Mixin(_)));
        let expanded = if has_mixin { self.expand(flat.base, flat.entries)?.into_bump_slice() } else { &[] };
        let own =
            flat.entries.iter().filter(|_| !has_mixin).map(|&entry| Listed { entry, mixin: None, attrs: Attrs::NONE });
        for Listed { entry, mixin, attrs: of_mixin } in own.chain(expanded.iter().copied()) {
            let attrs = attrs.with(of_mixin);
            match entry {
                Entry::Item(value) => {
                    let declares = |own| self.has_in_brackets(own, value);
                    let is_declared =
                        value.literal.is_none() && (declares(flat) || self.lineage(mixin.or(of.named)).any(declares));
                    let role = if is_declared { Role::Declared } else { Role::Listed };
                    items.push(Item { used: Use::item(value, attrs), role, mixin });
                }
                Entry::Mixin(included) => {
                    let Some(id) = included.named else { continue };
                    let content = self.flatten_type(id)?;
                    let has_sample = !content.more.samples.is_empty() || content.more.default.is_some();
                    match (flat.base, content.base) {
                        (BaseType::Array, BaseType::Array) if has_sample && says_less_than_a_sample(content) => {
                            items.push(Item { used: Use::of(self.use_of(id)), role: Role::Sample, mixin });
                        }
                        (own, other) if own == other => {}
                        (BaseType::Enum, BaseType::Array) => {
                            self.spend(1 + content.entries.len())?;
                            let list = self.named(id)?;
                            self.push_items(list, attrs, depth + 1, items)?;
                        }
                        _ => items.push(Item { used: Use::item(self.use_of(id), attrs), role: Role::Listed, mixin }),
                    }
                }
                Entry::Property(_) | Entry::OneOf(_) => {}
            }
        }
        Ok(())
    }

    /// The members of an enum. One that is an enum of enums gives its own members, once, so that none leads back.
    pub(super) fn alternatives(&mut self, of: Type<'a>) -> Limited<&'a [Item<'a>]> {
        let mut pending = self.enum_members(of)?;
        if pending.iter().all(|member| member.used.value.base != BaseType::Enum) {
            return Ok(pending.into_bump_slice());
        }
        let (mut members, mut entered) = (Items::new_in(self.bump), new_set(self.bump));
        entered.insert(of.key().0);
        pending.reverse();
        while let Some(member) = pending.pop() {
            if member.used.value.base != BaseType::Enum {
                members.push(member);
                continue;
            }
            let inner = self.resolve(member.used)?;
            let nested = self.enum_members(inner)?;
            self.spend(1 + nested.len())?;
            if nested.iter().all(|own| own.used.value.base != BaseType::Enum) {
                members.push(member);
                continue;
            }
            if inner.is_nullable() {
                let null = self.bump.alloc(Value { literal: Some(Json::Null), ..Value::of(BaseType::String) });
                members.push(Item { used: Use::under(null, Attrs::FIXED), ..member });
            }
            if entered.insert(inner.key().0) {
                pending.extend(nested.into_iter().rev());
            }
        }
        Ok(members.into_bump_slice())
    }

    fn enum_members(&mut self, of: Type<'a>) -> Limited<Items<'a>> {
        let mut members = Items::with_capacity_in(of.flat.entries.len(), self.bump);
        self.push_items(of, Attrs::NONE, 0, &mut members)?;
        if members.is_empty() {
            members.extend(declared_types(of.flat, Role::Declared));
        }
        let is_from_sample = |member: &Item<'_>| member.used.value.is_from_sample;
        let has_only_hints = members.iter().all(|own| is_from_sample(own) || own.is_declared_primitive());
        // Members that only samples name rule out no value of their types (MSON 4.4).
        let is_open = of.flat.more.default.is_none() && members.iter().all(is_from_sample);
        let has_types = members.iter().any(Item::is_declared_primitive);
        let mut kinds = SmallVec::<[BaseType; 8]>::new();
        for value in members.iter().map(|member| member.used.value).filter(|value| value.literal.is_some()) {
            if !kinds.contains(&value.base) {
                kinds.push(value.base);
            }
        }
        for member in &mut members {
            let value = member.used.value;
            let is_hint = match has_only_hints {
                true => has_types && value.is_from_sample && kinds.contains(&value.base),
                false => member.is_declared_primitive() && !states_value(value) && kinds.contains(&value.base),
            };
            if is_hint {
                member.role = Role::Hint;
            }
            member.used = if is_open {
                let is_any = value.base == BaseType::Enum;
                Use::of(
                    self.bump.alloc(Value { is_any, ..Value::of(if is_any { BaseType::String } else { value.base }) }),
                )
            } else if value.literal.is_some() && value.base.is_primitive() {
                Use::under(value, Attrs::FIXED)
            } else {
                Use::under(value, of.attrs.only(Attrs::FIXED))
            };
        }
        Ok(members)
    }
}
