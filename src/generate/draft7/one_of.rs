//! One Of in a schema.
//!
//! JSON Schema's `oneOf` will not do: a choice whose members are optional matches any object, so valid data would
//! match several. Instead any choice may match, and each forbids the properties that only the others have.

use super::Draft7;
use super::object::{Choice, Groups};
use crate::arena::{ArenaMap, ArenaVec, new_map, new_set};
use crate::generate::workspace::Declared;
use crate::json::Json;
use crate::resolve::Limited;

/// How often each name is declared.
type Counts<'a> = ArenaMap<'a, &'a str, usize>;

/// Counts one more declaration, and returns how many there are now.
fn count<'a>(counts: &mut Counts<'a>, name: &'a str) -> usize {
    let count = counts.entry(name).or_insert(0);
    *count += 1;
    *count
}

impl<'a> Choice<'a> {
    /// Visits this choice and those nested in it.
    fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        for nested in self.groups.iter().copied().flatten() {
            nested.walk(visit);
        }
    }

    fn for_each_name(&self, mut visit: impl FnMut(&'a str)) {
        self.walk(&mut |choice| choice.properties.iter().for_each(|property| visit(property.name)));
    }
}

impl<'a> Draft7<'a, '_> {
    /// The `allOf` for the One Of groups of the object whose properties are on the stack from `mark`.
    ///
    /// An object that limits its other properties must also list the names that its choices offer, or it would refuse them.
    pub(super) fn all_groups(
        &mut self,
        groups: Groups<'a>,
        mark: usize,
        limits_others: bool,
    ) -> Limited<Option<Json<'a>>> {
        let mut declared = new_map(self.work.bump);
        for property in &self.work.properties[mark..] {
            count(&mut declared, property.name);
        }
        for choice in groups.iter().copied().flatten() {
            choice.for_each_name(|name| {
                if count(&mut declared, name) == 1 && limits_others {
                    self.work.properties.push(Declared { name, schema: Json::EMPTY_OBJECT, is_required: false });
                }
            });
        }
        self.all_of(groups, &declared)
    }

    fn all_of(&mut self, groups: Groups<'a>, declared: &Counts<'a>) -> Limited<Option<Json<'a>>> {
        let mark = self.work.items.len();
        for choices in groups.iter().filter(|choices| !choices.is_empty()) {
            let schema = self.any_choice(choices, declared)?;
            self.work.items.push(schema);
        }
        Ok(if self.work.items.len() > mark { Some(self.work.take_array(mark)) } else { None })
    }

    fn any_choice(&mut self, choices: &[Choice<'a>], declared: &Counts<'a>) -> Limited<Json<'a>> {
        let bump = self.work.bump;
        // A group can forbid only the names that are declared nowhere outside it.
        let (mut in_group, mut exclusive) = (new_map(bump), ArenaVec::new_in(bump));
        for choice in choices {
            choice.for_each_name(|name| {
                if count(&mut in_group, name) == declared[name] {
                    exclusive.push(name);
                }
            });
        }
        let alternatives = self.work.items.len();
        for choice in choices {
            let mut own = new_set(bump);
            choice.for_each_name(|name| own.extend([name]));
            self.work.resolver.spend(exclusive.len() + own.len())?;
            let nested = self.all_of(choice.groups, declared)?;
            let (properties, keywords) = (self.work.properties.len(), self.work.fields.len());
            self.work.properties.extend_from_slice_copy(choice.properties);
            for name in exclusive.iter().filter(|name| !own.contains(*name)) {
                self.work.properties.push(Declared { name, schema: Json::Bool(false), is_required: false });
            }
            self.write_members(properties, &[], nested);
            let schema = self.work.take_distinct_fields(keywords);
            self.work.items.push(schema);
        }
        let alternatives = self.work.take_array(alternatives);
        Ok(Json::object(bump, &[("anyOf", alternatives)]))
    }
}
