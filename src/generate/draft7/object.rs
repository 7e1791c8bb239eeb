//! The schema of an object. Its members are first read into a [`Layout`], which is then written as keywords.

use super::{Draft7, Place};
use crate::arena::{ArenaString, ArenaVec, pop_slice};
use crate::generate::workspace::Declared;
use crate::json::{Field, Json, keep_last_of_each};
use crate::mson::{Attrs, BaseType, Entry, OneOf, Property, Value};
use crate::resolve::{Limited, Walk, is_required};

/// The pattern that any name matches.
const ANY_NAME: &str = "(?:)";

/// What an object, or a choice in it, has besides its named properties. Those are on the stack.
pub(super) struct Layout<'a> {
    /// The properties with variable names, by the pattern of the name.
    pub patterns: ArenaVec<'a, Field<'a>>,
    /// The choices of each One Of.
    pub groups: ArenaVec<'a, &'a [Choice<'a>]>,
}

pub(super) struct Choice<'a> {
    pub properties: &'a [Declared<'a>],
    pub layout: Layout<'a>,
}

impl<'a> Draft7<'a, '_> {
    pub(super) fn push_object_keywords(&mut self, object: &'a Value<'a>, attrs: Attrs) -> Limited<()> {
        let mark = self.work.properties.len();
        let is_closed = attrs.has(Attrs::CLOSED);
        let mut layout = self.read_layout(object.entries, attrs, is_closed)?;
        let all_of = if layout.groups.is_empty() { None } else { self.all_groups(&mut layout, mark, is_closed)? };
        self.write_layout(mark, &layout.patterns, all_of);
        if is_closed {
            self.work.push_field("additionalProperties", Json::Bool(false));
        }
        Ok(())
    }

    /// `requires_all` holds for the list's own properties, and not for those that it includes.
    fn read_layout(&mut self, entries: &'a [Entry<'a>], object: Attrs, requires_all: bool) -> Limited<Layout<'a>> {
        let bump = self.work.bump;
        let mut layout = Layout { patterns: ArenaVec::new_in(bump), groups: ArenaVec::new_in(bump) };
        let mut members = Walk::new(BaseType::Object, entries);
        while let Some(member) = members.next(&mut self.work.resolver)? {
            let container = object.with(member.attrs);
            let requires_all = requires_all && member.mixin.is_none();
            match member.entry {
                Entry::Property(Property { name, variable_type: None, value, .. }) => {
                    let schema = self.schema(value, Place::Property(container))?;
                    let is_required = is_required(value.attrs, requires_all);
                    self.work.properties.push(Declared { name, schema, is_required });
                }
                Entry::Property(variable) => {
                    let schema = self.schema(&variable.value, Place::Property(Attrs::NONE))?;
                    layout.patterns.push((self.name_pattern(variable), schema));
                }
                Entry::OneOf(one_of) => layout.groups.push(self.read_choices(one_of, container, requires_all)?),
                Entry::Item(_) | Entry::Mixin(_) => {}
            }
        }
        Ok(layout)
    }

    /// An empty choice counts only if there is no other kind.
    fn read_choices(&mut self, one_of: &OneOf<'a>, object: Attrs, requires_all: bool) -> Limited<&'a [Choice<'a>]> {
        self.work.descend()?;
        let mut choices = ArenaVec::with_capacity_in(one_of.choices.len(), self.work.bump);
        let are_all_empty = one_of.choices.iter().all(|choice| choice.entries.is_empty());
        for choice in one_of.choices.iter().filter(|choice| are_all_empty || !choice.entries.is_empty()) {
            let mark = self.work.properties.len();
            let layout = self.read_layout(choice.entries, object, requires_all)?;
            choices.push(Choice { properties: pop_slice(self.work.bump, &mut self.work.properties, mark), layout });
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
    pub(super) fn write_layout(&mut self, mark: usize, patterns: &[Field<'a>], all_of: Option<Json<'a>>) {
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
