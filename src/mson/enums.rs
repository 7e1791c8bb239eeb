//! The members of an enum, where inline values are content.
//!
//! - A value is a member wherever it is named: in the signature, nested, or as a sample or a default. The types in
//!   brackets come last.
//! - A literal stands for just itself, so it is fixed.
//! - Each member is listed once. One that is both in the signature and nested has the place and the description of the
//!   nested one. A sample or a default mostly names a member again. Any other repeat is a slip.
//! - An enum that names just one value, in its signature or else under it, holds that value.

use super::MsonParser;
use crate::arena::{ArenaSet, ArenaVec, set_for};
use crate::diagnostic::Problem;
use crate::json::Json;
use crate::model::{Attrs, BaseType, Entry, More, Value};
use crate::source::Loc;

/// What makes two members the same: their type, literal, attributes and first sample.
type Identity<'a> = (&'a str, Option<Json<'a>>, Attrs, Option<Json<'a>>);

/// A mixin, or a member with nested content, is never the same as another.
fn identity<'a>(entry: Entry<'a>) -> Option<Identity<'a>> {
    let member = entry.as_item().filter(|member| member.entries.is_empty())?;
    let sample = member.more.samples.first().copied().or(member.more.default);
    Some((member.type_name, member.literal, member_attrs(member), sample.and_then(|sample| sample.literal)))
}

fn member_attrs(item: &Value<'_>) -> Attrs {
    if item.literal.is_some() { item.attrs.with(Attrs::FIXED) } else { item.attrs }
}

struct MemberList<'a> {
    entries: ArenaVec<'a, Entry<'a>>,
    seen: ArenaSet<'a, Identity<'a>>,
    first_repeat: Option<&'a Value<'a>>,
}

impl<'a> MemberList<'a> {
    fn add_if_new(&mut self, entry: Entry<'a>) -> bool {
        let is_new = identity(entry).is_none_or(|identity| self.seen.insert(identity));
        if is_new {
            self.entries.push(entry);
        }
        is_new
    }

    fn add(&mut self, entry: Entry<'a>) {
        if !self.add_if_new(entry) && self.first_repeat.is_none() {
            self.first_repeat = entry.as_item();
        }
    }
}

impl<'a> MsonParser<'a> {
    /// `holders` are the enum's samples and its defaults.
    pub(super) fn enum_members(
        &self,
        inline: &[Entry<'a>],
        nested: &[Entry<'a>],
        holders: [&[&'a Value<'a>]; 2],
        item_types: &'a [Value<'a>],
        loc: Loc,
    ) -> &'a [Entry<'a>] {
        let count = inline.len() + nested.len() + item_types.len();
        let entries = ArenaVec::with_capacity_in(count, self.bump);
        let mut list = MemberList { entries, seen: set_for(count, self.bump), first_repeat: None };
        if !inline.is_empty() {
            let mut below = set_for(nested.len(), self.bump);
            below.extend(nested.iter().copied().filter_map(identity));
            for entry in inline {
                if !identity(*entry).is_some_and(|identity| below.contains(&identity)) {
                    list.add(*entry);
                }
            }
        }
        for entry in nested {
            list.add(*entry);
        }
        for held in holders.into_iter().flatten().filter_map(|holder| holder.more.selected) {
            list.add_if_new(Entry::Item(self.bump.alloc(Value { is_from_sample: true, ..*held })));
        }
        for item_type in item_types {
            list.add(Entry::Item(item_type));
        }
        if let Some(repeat) = list.first_repeat {
            let text = repeat.literal.and_then(Json::scalar_text).unwrap_or(repeat.type_name);
            self.report.add(if repeat.loc.is_none() { loc } else { repeat.loc }, Problem::RepeatedEnumMember(text));
        }
        for entry in &mut list.entries {
            if let Entry::Item(item) = entry {
                *item = self.as_member(item);
            }
        }
        list.entries.into_bump_slice()
    }

    pub(super) fn held_member(&self, inline: &[Entry<'a>], nested: &[Entry<'a>]) -> Option<&'a Value<'a>> {
        [inline, nested].into_iter().find_map(|entries| match entries {
            [Entry::Item(only)] if only.has_content() => Some(self.as_member(only)),
            _ => None,
        })
    }

    /// For each item, an enum that holds it. The samples and defaults of an enum are such values.
    pub(super) fn enums_holding(&self, items: &[Entry<'a>]) -> &'a [&'a Value<'a>] {
        let holders = items.iter().filter_map(|entry| entry.as_item()).map(|item| {
            let more = More { selected: Some(self.as_member(item)), ..More::NONE }.store(self.bump);
            &*self.bump.alloc(Value { more, ..Value::of(BaseType::Enum) })
        });
        ArenaVec::from_iter_in(holders, self.bump).into_bump_slice()
    }

    fn as_member(&self, item: &'a Value<'a>) -> &'a Value<'a> {
        let attrs = member_attrs(item);
        if attrs == item.attrs { item } else { self.bump.alloc(Value { attrs, ..*item }) }
    }
}
