//! The schema of an object.
//!
//! JSON Schema's `oneOf` will not do for One Of: a choice whose members are optional matches any object, so valid data
//! would match several. Instead any choice may match, and each forbids the properties that only the others have.

use super::Draft7;
use crate::arena::{ArenaVec, set_for};
use crate::json::{Field, Json};
use crate::types::{Counts, Limited, Member, Object, OneOf, Property, count_names, for_each_property};

/// The pattern that any name matches.
const ANY_NAME: &str = "(?:)";

impl<'a> Draft7<'a, '_> {
    pub(super) fn push_object_keywords(&mut self, object: &Object<'a>) -> Limited<()> {
        let mut others = object.is_closed.then_some(Json::Bool(false));
        if object.is_plain {
            self.push_member_keywords(object.members, &[], &[], None)?;
        } else {
            let (mut all, mut patterns) = (ArenaVec::new_in(self.work.bump), ArenaVec::new_in(self.work.bump));
            for_each_property(object.members, &mut |property| all.push(*property));
            for variable in all.iter().filter(|property| property.name().is_none()) {
                patterns.push((self.name_pattern(variable), self.schema(variable.used())?));
            }
            // A pattern holds for each property that it matches, so it will not do for several schemas or beside choices.
            let has_choices = object.members.iter().any(|member| matches!(member, Member::OneOf(_)));
            if !patterns.is_empty() && (has_choices || patterns.iter().any(|(_, schema)| *schema != patterns[0].1)) {
                let mark = self.work.items.len();
                self.work.items.extend(patterns.drain(..).map(|(_, schema)| schema));
                others = self.take_alternatives(mark);
            }
            // An object that limits its other properties must list the names that its choices offer.
            let offered = all.iter().filter(|_| others.is_some()).filter_map(Property::name);
            let offered = ArenaVec::from_iter_in(offered.map(|name| (name, Json::EMPTY_OBJECT)), self.work.bump);
            self.push_member_keywords(
                object.members,
                &offered,
                &patterns,
                Some(&count_names(self.work.bump, object.members)),
            )?;
        }
        if let Some(others) = others {
            self.work.push_field("additionalProperties", others);
        }
        Ok(())
    }

    fn name_pattern(&self, variable: &Property<'a>) -> &'a str {
        if !self.work.resolver.has_fixed_name(variable) {
            return ANY_NAME;
        }
        let escaped = variable
            .written
            .name
            .chars()
            .flat_map(|c| r"^$*+?.()|{}[]\".contains(c).then_some('\\').into_iter().chain([c]));
        self.work.bump.alloc_str(&escaped.collect::<String>())
    }

    /// Of the `added` properties, those that no member declares follow the others. `counts` are needed for a One Of.
    fn push_member_keywords(
        &mut self,
        members: &[Member<'a>],
        added: &[Field<'a>],
        patterns: &[Field<'a>],
        counts: Option<&Counts<'a>>,
    ) -> Limited<()> {
        self.work.resolver.spend(members.len() + added.len())?;
        let (fields, required) = (self.work.fields.len(), self.work.items.len());
        for member in members {
            if let Member::Property(property) = member
                && let Some(name) = property.name()
            {
                let schema = self.schema(property.used())?;
                self.work.push_field(name, schema);
                if property.is_required {
                    self.work.items.push(Json::String(name));
                }
            }
        }
        if !added.is_empty() {
            let mut names = set_for(added.len(), self.work.bump);
            names.extend(self.work.fields[fields..].iter().map(|field| field.0));
            self.work.fields.extend(added.iter().filter(|field| names.insert(field.0)));
        }
        if self.work.fields.len() > fields {
            let properties = self.work.take_distinct_fields(fields);
            self.work.push_field("properties", properties);
        }
        if !patterns.is_empty() {
            let mark = self.work.fields.len();
            self.work.fields.extend_from_slice_copy(patterns);
            let patterns = self.work.take_object(mark);
            self.work.push_field("patternProperties", patterns);
        }
        if let Some(counts) = counts {
            let mark = self.work.items.len();
            for member in members {
                if let Member::OneOf(group) = member {
                    let schema = self.any_choice(*group, counts)?;
                    self.work.items.push(schema);
                }
            }
            self.work.push_list("allOf", mark);
        }
        self.work.push_list("required", required);
        Ok(())
    }

    fn any_choice(&mut self, group: OneOf<'a>, counts: &Counts<'a>) -> Limited<Json<'a>> {
        self.work.descend()?;
        let (exclusive, mut alternatives) = (group.exclusive_names(counts), ArenaVec::new_in(self.work.bump));
        for choice in group.choices {
            let (own, mark) = (count_names(self.work.bump, choice.members), self.work.fields.len());
            let forbidden =
                exclusive.iter().filter(|name| !own.contains_key(*name)).map(|name| (*name, Json::Bool(false)));
            self.push_member_keywords(
                choice.members,
                &ArenaVec::from_iter_in(forbidden, self.work.bump),
                &[],
                Some(counts),
            )?;
            alternatives.push(self.work.take_distinct_fields(mark));
        }
        self.work.ascend();
        Ok(self.work.list_schema("anyOf", &alternatives))
    }
}
