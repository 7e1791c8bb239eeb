//! The schema of an object: the properties of all its layers, and one `oneOf` for all their choices.

use super::schema::{Scope, Shape, TypeUse};
use super::{Draft4, has_members};
use crate::arena::new_map;
use crate::generate::workspace::{Declared, type_only};
use crate::json::Json;
use crate::model::{Attrs, BaseType, Choice, Entry};
use crate::types::{Limited, is_required};

/// What a list turned out to have. Its properties and the schemas of its choices are on the stacks.
#[derive(Default)]
struct Found {
    has_one_of: bool,
    /// Whether it allows no other properties. A closed mixin closes the list that includes it.
    is_closed: bool,
}

impl<'a> Draft4<'a, '_> {
    /// Leaves the properties on their stack, since their keywords come last.
    pub(super) fn push_object_keywords(&mut self, shape: &Shape<'a, '_>) -> Limited<()> {
        let (choices, height) = (self.work.items.len(), self.path.len());
        let types = if shape.scope.types == TypeUse::InPlace { TypeUse::InPlace } else { TypeUse::Referred };
        // A layer's members are inside the types that lead to it, and inside its parent.
        for id in shape.layers.iter().rev().filter_map(|layer| layer.named) {
            self.enter(id)?;
        }
        let mut found = Found::default();
        for (index, layer) in shape.layers.iter().enumerate() {
            // A nullable layer makes null one of the choices that it inherits.
            if found.has_one_of && layer.attrs.has(Attrs::NULLABLE) && types == TypeUse::InPlace {
                self.work.items.insert(choices, type_only!("null"));
            }
            self.read_members(layer.entries, shape.attrs_in(index), types, &mut found)?;
            self.path.truncate(height + shape.layers.len() - index - 1);
        }

        // A type under Schema Structures brings the keywords that its author wrote.
        let parent = shape.layers[0].named.and_then(|id| self.work.types[id].json);
        let written = parent.map_or(Json::EMPTY_OBJECT, |(_, schema)| schema);
        self.work.resolver.spend(written.fields().len())?;
        self.work.fields.extend_from_slice_copy(written.fields());
        let has_list = shape.layers.iter().any(|layer| has_members(layer));
        let name = match written.get("type") {
            Some(name) if !has_list => name,
            _ => Json::String("object"),
        };
        self.push_type(name, shape.is_nullable);
        found.is_closed |= has_list && shape.attrs_in(0).has(Attrs::CLOSED);
        self.push_found(&found, choices);
        Ok(())
    }

    /// `attrs` says whether the list is `fixed` or `fixed-type`. Only the first reaches into its properties.
    fn read_members(
        &mut self,
        entries: &'a [Entry<'a>],
        attrs: Attrs,
        types: TypeUse,
        found: &mut Found,
    ) -> Limited<()> {
        for member in self.work.resolver.expand(BaseType::Object, entries)? {
            let attrs = attrs.with(member.attrs);
            let is_mixin = matches!(member.entry, Entry::Mixin(_));
            found.is_closed |= member.mixin.is_some() && !is_mixin && attrs.has(Attrs::CLOSED);
            match member.entry {
                Entry::Property(property) => {
                    let scope = Scope { attrs: attrs.only(Attrs::FIXED), types };
                    let schema = self.schema(&property.value, scope, property.description.text)?;
                    let is_required = is_required(property.value.attrs, attrs.has(Attrs::CLOSED));
                    self.work.properties.push(Declared { name: property.name, schema, is_required });
                }
                Entry::OneOf(one_of) => {
                    found.has_one_of = true;
                    for choice in one_of.choices {
                        let schema = self.choice_schema(choice, attrs, types)?;
                        self.work.items.push(schema);
                    }
                }
                Entry::Item(_) | Entry::Mixin(_) => {}
            }
        }
        Ok(())
    }

    fn choice_schema(&mut self, choice: &Choice<'a>, attrs: Attrs, types: TypeUse) -> Limited<Json<'a>> {
        self.work.descend()?;
        let (keywords, choices, properties) =
            (self.work.fields.len(), self.work.items.len(), self.work.properties.len());
        let mut found = Found::default();
        self.read_members(choice.entries, attrs, types, &mut found)?;
        if choice.entries.iter().any(|entry| matches!(entry, Entry::Property(_) | Entry::Mixin(_))) {
            self.push_type(Json::String("object"), false);
        }
        self.push_found(&found, choices);
        self.push_properties(properties);
        self.work.ascend();
        Ok(self.work.take_object(keywords))
    }

    /// The schemas of the choices are the items from `choices` on.
    fn push_found(&mut self, found: &Found, choices: usize) {
        if found.has_one_of {
            let choices = self.work.take_array(choices);
            self.work.push_field("oneOf", choices);
        }
        if found.is_closed {
            self.work.push_field("additionalProperties", Json::Bool(false));
        }
    }

    /// Takes the properties from `mark` on off their stack, and pushes `properties` and `required`.
    pub(super) fn push_properties(&mut self, mark: usize) {
        let work = &mut self.work;
        let (count, fields, required) = (work.properties.len() - mark, work.fields.len(), work.items.len());
        if count == 0 {
            return;
        }
        work.fields.extend(work.properties[mark..].iter().map(|property| (property.name, property.schema)));
        let properties = work.take_object(fields);
        work.push_field("properties", properties);

        // A repeated name is listed where it is first required, if its last declaration requires it.
        let has_repeats = properties.fields().len() < count;
        let mut by_last = new_map(work.bump);
        if has_repeats {
            by_last.extend(work.properties[mark..].iter().map(|property| (property.name, property.is_required)));
        }
        for property in work.properties.drain(mark..).filter(|property| property.is_required) {
            if !has_repeats || by_last.remove(property.name) == Some(true) {
                work.items.push(Json::String(property.name));
            }
        }
        work.push_list("required", required);
    }
}
