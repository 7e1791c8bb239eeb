//! The members of an enum, where inline values are content.
//!
//! - A value is a member wherever it is named: in the signature, nested, or as a sample or a default. The types in
//!   brackets come last.
//! - A literal stands for just itself, so it is fixed.
//! - Each member is listed once. One that is both in the signature and nested has the place and the description of the
//!   nested one. A sample or a default mostly names a member again. Any other repeat is a slip.
//! - An enum that names just one value, in its signature or else under it, holds that value.

use super::MsonParser;
use crate::arena::{ArenaVec, set_for};
use crate::diagnostic::Problem;
use crate::json::Json;
use crate::model::{Attrs, BaseType, Entry, More, Value};
use crate::source::Loc;

fn member_attrs(item: &Value<'_>) -> Attrs {
    if item.literal.is_some() { item.attrs.with(Attrs::FIXED) } else { item.attrs }
}

/// What two members have in common if they are the same. One with entries is like no other.
fn identity<'a>(item: &Value<'a>) -> Option<(&'a str, Option<Json<'a>>, Attrs, Option<Json<'a>>)> {
    let example = item.more.samples.first().copied().or(item.more.default).and_then(|value| value.literal);
    item.entries.is_empty().then_some((item.type_name, item.literal, member_attrs(item), example))
}

impl<'a> MsonParser<'a> {
    /// `holders` are the enum's samples and its defaults, and `loc` is its place.
    pub(super) fn enum_members(
        &self,
        inline: &[Entry<'a>],
        nested: &[Entry<'a>],
        holders: [&[&'a Value<'a>]; 2],
        item_types: &'a [Value<'a>],
        loc: Loc,
    ) -> &'a [Entry<'a>] {
        let identity_of = |entry: &Entry<'a>| entry.as_item().and_then(identity);
        let mut in_nested = set_for(0, self.bump);
        if !inline.is_empty() {
            in_nested.extend(nested.iter().filter_map(identity_of));
        }
        let only_inline = inline.iter().filter(|entry| identity_of(entry).is_none_or(|it| !in_nested.contains(&it)));
        let held = holders.into_iter().flatten().filter_map(|holder| holder.more.selected);
        let candidates = (only_inline.chain(nested).map(|entry| (*entry, false)))
            .chain(held.map(|item| (Entry::Item(item), true)))
            .chain(item_types.iter().map(|item| (Entry::Item(item), false)));

        let count = inline.len() + nested.len() + item_types.len();
        let (mut members, mut listed) = (ArenaVec::with_capacity_in(count, self.bump), set_for(count, self.bump));
        let mut repeat = None;
        for (entry, is_from_sample) in candidates {
            match entry {
                Entry::Item(item) if identity(item).is_some_and(|it| !listed.insert(it)) => {
                    repeat = repeat.or((!is_from_sample).then_some(item));
                }
                Entry::Item(item) if is_from_sample => {
                    members.push(Entry::Item(self.bump.alloc(Value { is_from_sample, ..*item })));
                }
                Entry::Item(item) => members.push(Entry::Item(self.as_member(item))),
                other => members.push(other),
            }
        }
        if let Some(item) = repeat {
            let text = item.literal.and_then(Json::scalar_text).unwrap_or(item.type_name);
            self.report.add(if item.loc.is_none() { loc } else { item.loc }, Problem::RepeatedEnumMember(text));
        }
        members.into_bump_slice()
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
