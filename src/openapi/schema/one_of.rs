//! One Of: an object has the properties of one choice at most.

use super::object::{Counts, Member, is_mixin, is_required};
use super::value::add_description;
use super::{Keywords, Schemas};
use crate::json::{Field, Json};
use crate::mson::{BaseType, OneOf, Value};
use crate::openapi::groups::Groups;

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
            let mut members = Vec::new();
            self.gather(choice.entries, is_fixed, true, &mut members);
            self.add_names(&members, &mut offered, choices.len());
            choices.push((choice, members));
        }
        let tells_apart = |member: &Member<'a>| matches!(member, Member::Property(own, _) if is_required(own, are_required) && counts.get(own.name).len() == 1);
        let is_exclusive = choices.iter().all(|(_, members)| members.iter().any(tells_apart));
        // A name that the object also has outside this One Of cannot be forbidden.
        let exclusive: Vec<_> = offered.iter().filter(|(name, own)| own.len() == counts.get(name).len()).collect();
        let mut schemas = Vec::with_capacity(choices.len());
        for (index, (choice, members)) in choices.iter_mut().enumerate() {
            let forbids = !is_exclusive && self.spend(exclusive.len());
            let others = exclusive.iter().take_while(|_| forbids).filter(|(_, own)| own.binary_search(&index).is_err());
            let forbidden = others.map(|(name, _)| (*name, Json::Bool(false))).collect();
            let mut keywords = Keywords::from_slice(&[("type", Json::String("object"))]);
            add_description(&mut keywords, [choice.description, ""], self.bump);

            let own = || &*self.bump.alloc(Value { entries: choice.entries, ..Value::of(BaseType::Object) });
            let with_mixins = (!is_fixed && !are_required && choice.entries.iter().any(is_mixin)).then(own);
            if with_mixins.is_some_and(|own| self.can_compose(&[own])) {
                members.clear();
                self.gather(choice.entries, false, false, members);
            }
            self.add_members_of(&mut keywords, members, are_required, counts, forbidden);
            schemas.push(match keywords[..] {
                [_, ("allOf", parts)] if parts.items().len() == 1 => parts.items()[0],
                _ => self.object(&keywords),
            });
        }
        self.depth -= 1;
        (!schemas.is_empty()).then(|| (if is_exclusive { "oneOf" } else { "anyOf" }, self.array(&schemas)))
    }
}
