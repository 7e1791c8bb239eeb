//! Objects.

use super::Keywords;
use super::keywords::{add_description, any_of};
use super::value::Printer;
use crate::arena::new_map;
use crate::json::{Field, Json, keep_last_of_each};
use crate::model::{Entry, Value};
use crate::openapi::groups::distinct_values;
use crate::types::{Counts, Member, Object, OneOf, Use, count_names, for_each_property};

pub(super) fn has_mixin(value: &Value<'_>) -> bool {
    value.entries.iter().any(|entry| matches!(entry, Entry::Mixin(_)))
}

impl<'s> Printer<'_, 's, '_> {
    pub(super) fn add_object(&mut self, keywords: &mut Keywords<'s>, object: &Object<'s>) {
        if let [Member::Included(id)] = object.members {
            return keywords.extend_from_slice(self.reference(*id).fields());
        }
        keywords.push(("type", Json::String("object")));
        let (mut all, mut variables) = (Vec::new(), Vec::new());
        if !object.is_plain {
            for_each_property(object.members, &mut |property| all.push(*property));
        }
        for variable in all.iter().filter(|property| property.name().is_none()) {
            let schema = self.value(variable.used(), self.description(variable.written.description));
            let mut own = Keywords::from_slice(schema.fields());
            if !variable.written.name.is_empty() {
                own.push(("x-additionalPropertiesName", Json::String(variable.written.name)));
            }
            variables.push(Json::object(self.bump, &own));
        }
        let others = if variables.is_empty() {
            object.is_closed.then_some(Json::Bool(false))
        } else {
            Some(any_of(self.bump, variables))
        };
        // What only a choice declares would count as an additional property.
        let offered = all.iter().filter(|_| others.is_some()).filter_map(|own| Some((own.name()?, Json::EMPTY_OBJECT)));
        let counts = if object.is_plain { new_map(self.bump) } else { count_names(self.bump, object.members) };
        self.add_members(keywords, object.members, &counts, offered.collect());
        let is_complete = !object.members.iter().any(|member| matches!(member, Member::Included(_)));
        keywords.extend(
            others.map(|own| (if is_complete { "additionalProperties" } else { "unevaluatedProperties" }, own)),
        );
    }

    /// Adds `properties`, `required` and the keywords that combine schemas. A member replaces the one of the
    /// `properties` that has its name.
    fn add_members(
        &mut self,
        keywords: &mut Keywords<'s>,
        members: &[Member<'s>],
        counts: &Counts<'s>,
        mut properties: Vec<Field<'s>>,
    ) {
        let bump = self.bump;
        let (mut required, mut parts, mut groups) = (Vec::new(), Vec::new(), Vec::new());
        for member in members {
            match *member {
                Member::Property(property) => {
                    let Some(name) = property.name() else { continue };
                    properties
                        .push((name, self.value(property.used(), self.description(property.written.description))));
                    required.extend(property.is_required.then_some(Json::String(name)));
                }
                Member::OneOf(group) => groups.extend(self.one_of(group, counts)),
                Member::Included(id) => parts.push(self.reference(id)),
            }
        }
        let count = keep_last_of_each(bump, &mut properties, |field| Some(field.0));
        let mut own = Keywords::new();
        if count > 0 {
            own.push(("properties", Json::object(bump, &properties[..count])));
        }
        if !required.is_empty() {
            own.push(("required", Json::array(bump, &required)));
        }
        // Code generators look for the own properties of a derived type inside its `allOf`.
        if !parts.is_empty() && !own.is_empty() {
            own.insert(0, ("type", Json::String("object")));
            parts.push(Json::object(bump, &std::mem::take(&mut own)));
        }
        match groups[..] {
            [only] if parts.is_empty() => own.push(only),
            _ => parts.extend(groups.iter().map(|group| Json::object(bump, &[*group]))),
        }
        keywords.extend(own);
        if !parts.is_empty() {
            keywords.push(("allOf", Json::array(bump, &distinct_values(parts))));
        }
    }

    /// `oneOf` where a required property tells each choice apart. Otherwise an object could fit several, so this is
    /// `anyOf` choices that forbid each other's properties.
    fn one_of(&mut self, group: OneOf<'s>, counts: &Counts<'s>) -> Option<Field<'s>> {
        let tells_apart = |member: &Member<'s>| matches!(member, Member::Property(own) if own.is_required && counts.get(own.written.name) == Some(&1));
        let is_exclusive = group.choices.iter().all(|choice| choice.members.iter().any(tells_apart));
        let exclusive = if is_exclusive { &[][..] } else { group.exclusive_names(counts).into_bump_slice() };
        let mut schemas = Vec::with_capacity(group.choices.len());
        self.schemas.depth += 1;
        for choice in group.choices.iter().filter(|choice| !choice.written.entries.is_empty()) {
            let (mut members, mut forbidden) = (choice.members, Vec::new());
            if self.schemas.spend(exclusive.len()) {
                let own = count_names(self.bump, members);
                forbidden.extend(
                    exclusive.iter().filter(|name| !own.contains_key(*name)).map(|name| (*name, Json::Bool(false))),
                );
            }
            let alone = Use::of(self.bump.alloc(choice.as_value()));
            if !choice.is_rigid && has_mixin(alone.value) {
                members = self
                    .within_limits(alone.value, |printer| printer.intersection(alone))
                    .flatten()
                    .map_or(members, |own| own.members);
            }
            let mut keywords = Keywords::from_slice(&[("type", Json::String("object"))]);
            add_description(&mut keywords, [choice.written.description, ""], self.bump);
            self.add_members(&mut keywords, members, counts, forbidden);
            schemas.push(match keywords[..] {
                [_, ("allOf", parts)] if parts.items().len() == 1 => parts.items()[0],
                _ => Json::object(self.bump, &keywords),
            });
        }
        self.schemas.depth -= 1;
        (!schemas.is_empty()).then(|| (if is_exclusive { "oneOf" } else { "anyOf" }, Json::array(self.bump, &schemas)))
    }
}
