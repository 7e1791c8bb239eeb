//! The schema of an object. Its members are first read, and then written as keywords.

use super::{Draft7, Place};
use crate::arena::{ArenaString, ArenaVec, pop_slice};
use crate::generate::workspace::Declared;
use crate::json::{Field, Json, keep_last_of_each};
use crate::model::{Attrs, BaseType, Entry, OneOf, Property, Value};
use crate::resolve::{Limited, Walk, has_only_samples, is_required};

/// The pattern that any name matches.
pub(super) const ANY_NAME: &str = "(?:)";

/// The choices of each One Of in an object, or in a choice.
pub(super) type Groups<'a> = &'a [&'a [Choice<'a>]];

pub(super) struct Choice<'a> {
    pub properties: &'a [Declared<'a>],
    pub groups: Groups<'a>,
}

/// The properties with variable names, by the pattern of the name. Those in choices count as the object's.
type Variables<'a> = ArenaVec<'a, Field<'a>>;

impl<'a> Draft7<'a, '_> {
    pub(super) fn push_object_keywords(&mut self, object: &'a Value<'a>, attrs: Attrs) -> Limited<()> {
        let mark = self.work.properties.len();
        let is_closed = attrs.has(Attrs::CLOSED) && !has_only_samples(object);
        let mut variables = Variables::new_in(self.work.bump);
        let groups = self.read_members(object.entries, attrs, is_closed, &mut variables)?;
        let mut others = is_closed.then_some(Json::Bool(false));
        // A pattern holds for each property that it matches, so it will not do for several schemas or beside choices.
        if let Some((_, first)) = variables.first() {
            let mut all = variables.iter().map(|(_, schema)| schema);
            if !groups.is_empty() || !all.all(|schema| schema == first) {
                let items = self.work.items.len();
                self.work.items.extend(variables.drain(..).map(|(_, schema)| schema));
                others = self.take_alternatives(items);
            }
        }
        let all_of = if groups.is_empty() { None } else { self.all_groups(groups, mark, others.is_some())? };
        self.write_members(mark, &variables, all_of);
        if let Some(others) = others {
            self.work.push_field("additionalProperties", others);
        }
        Ok(())
    }

    /// Pushes the named properties on their stack.
    fn read_members(
        &mut self,
        entries: &'a [Entry<'a>],
        object: Attrs,
        requires_all: bool,
        variables: &mut Variables<'a>,
    ) -> Limited<Groups<'a>> {
        let mut groups = ArenaVec::new_in(self.work.bump);
        let mut members = Walk::new(BaseType::Object, entries);
        while let Some(member) = members.next(&mut self.work.resolver)? {
            let container = object.with(member.attrs);
            match member.entry {
                Entry::Property(Property { name, variable_type: None, value, .. }) => {
                    let schema = self.schema(value, Place::Property(container))?;
                    let is_required = is_required(value.attrs, requires_all);
                    self.work.properties.push(Declared { name, schema, is_required });
                }
                Entry::Property(variable) => {
                    let schema = self.schema(&variable.value, Place::Property(Attrs::NONE))?;
                    variables.push((self.name_pattern(variable), schema));
                }
                Entry::OneOf(one_of) => groups.push(self.read_choices(one_of, container, requires_all, variables)?),
                Entry::Item(_) | Entry::Mixin(_) => {}
            }
        }
        Ok(groups.into_bump_slice())
    }

    /// An empty choice counts only if there is no other kind.
    fn read_choices(
        &mut self,
        one_of: &OneOf<'a>,
        object: Attrs,
        requires_all: bool,
        variables: &mut Variables<'a>,
    ) -> Limited<&'a [Choice<'a>]> {
        self.work.descend()?;
        let mut choices = ArenaVec::with_capacity_in(one_of.choices.len(), self.work.bump);
        let are_all_empty = one_of.choices.iter().all(|choice| choice.entries.is_empty());
        for choice in one_of.choices.iter().filter(|choice| are_all_empty || !choice.entries.is_empty()) {
            let mark = self.work.properties.len();
            let groups = self.read_members(choice.entries, object, requires_all, variables)?;
            choices.push(Choice { properties: pop_slice(self.work.bump, &mut self.work.properties, mark), groups });
        }
        self.work.ascend();
        Ok(choices.into_bump_slice())
    }

    /// A variable name is only a sample, unless the property or the type of its name is `fixed`.
    fn name_pattern(&self, property: &Property<'a>) -> &'a str {
        let types = self.work.types;
        let of_name =
            property.variable_type.and_then(|name| types.find(name)).map_or(Attrs::NONE, |id| types[id].attrs);
        if property.name.is_empty() || !property.value.attrs.with(of_name).has(Attrs::FIXED) {
            return ANY_NAME;
        }
        let mut pattern = ArenaString::new_in(self.work.bump);
        for character in property.name.chars() {
            if r"^$*+?.()|{}[]\".contains(character) {
                pattern.push('\\');
            }
            pattern.push(character);
        }
        pattern.into_bump_str()
    }

    /// Takes the properties from `mark` on off their stack, and pushes the keywords that are not empty.
    pub(super) fn write_members(&mut self, mark: usize, patterns: &[Field<'a>], all_of: Option<Json<'a>>) {
        let work = &mut self.work;
        let count = keep_last_of_each(work.bump, &mut work.properties[mark..], |property| Some(property.name));
        let (fields, required) = (work.fields.len(), work.items.len());
        for property in &work.properties[mark..mark + count] {
            work.fields.push((property.name, property.schema));
            if property.is_required {
                work.items.push(Json::String(property.name));
            }
        }
        work.properties.truncate(mark);
        if count > 0 {
            let properties = work.take_distinct_fields(fields);
            work.push_field("properties", properties);
        }
        if !patterns.is_empty() {
            let fields = work.fields.len();
            work.fields.extend_from_slice_copy(patterns);
            let patterns = work.take_object(fields);
            work.push_field("patternProperties", patterns);
        }
        if let Some(all_of) = all_of {
            work.push_field("allOf", all_of);
        }
        work.push_list("required", required);
    }
}
