//! One Of: an object has the properties of one choice at most.

use super::members::{Member, has_mixin};
use super::object::Counts;
use super::value::add_description;
use super::{Keywords, Schemas};
use crate::json::{Field, Json};
use crate::model::{BaseType, OneOf, Value};
use crate::openapi::groups::Groups;
use crate::resolve::is_required;

impl<'a> Schemas<'a> {
    /// `oneOf` where a required property tells each choice apart. Otherwise an object could fit several, so this is
    /// `anyOf` choices that forbid each other's properties.
    pub(super) fn one_of(
        &mut self,
        one_of: &'a OneOf<'a>,
        is_fixed: bool,
        are_required: bool,
        counts: &Counts<'a>,
    ) -> Option<Field<'a>> {
        self.depth += 1;
        let (mut choices, mut offered) = (Vec::new(), Groups::new());
        for choice in one_of.choices.iter().filter(|choice| !choice.entries.is_empty()) {
            let members = self.expanded(choice.entries, is_fixed);
            self.add_names(&members, &mut offered, choices.len());
            choices.push((choice, members));
        }
        let tells_apart = |member: &Member<'a>| {
            let Member::Property(property, _) = member else { return false };
            is_required(property.value.attrs, are_required) && counts.get(property.name).len() == 1
        };
        let is_exclusive = choices.iter().all(|(_, members)| members.iter().any(tells_apart));
        // A name that the object also has outside this One Of cannot be forbidden.
        let exclusive: Vec<_> = offered.iter().filter(|(name, own)| own.len() == counts.get(name).len()).collect();
        let mut schemas = Vec::with_capacity(choices.len());
        for (index, (choice, members)) in choices.iter_mut().enumerate() {
            let mut forbidden = Vec::new();
            if !is_exclusive && self.spend(exclusive.len()) {
                let others = exclusive.iter().filter(|(_, choices)| choices.binary_search(&index).is_err());
                forbidden.extend(others.map(|(name, _)| (*name, Json::Bool(false))));
            }
            let mut keywords = Keywords::from_slice(&[("type", Json::String("object"))]);
            add_description(&mut keywords, [choice.description, ""], self.bump);
            if !is_fixed
                && !are_required
                && has_mixin(choice.entries)
                && self.can_compose(self.bump.alloc(Value { entries: choice.entries, ..Value::of(BaseType::Object) }))
            {
                *members = self.declared(None, choice.entries, false);
            }
            self.add_members_of(&mut keywords, members, are_required, counts, forbidden);
            schemas.push(match keywords[..] {
                [_, ("allOf", parts)] if parts.items().len() == 1 => parts.items()[0],
                _ => self.object(&keywords),
            });
        }
        self.depth -= 1;
        let keyword = if is_exclusive { "oneOf" } else { "anyOf" };
        if schemas.is_empty() { None } else { Some((keyword, self.array(&schemas))) }
    }
}
