//! Objects: properties, inheritance and mixins.

use super::members::{Member, has_mixin};
use super::{Keywords, Schemas};
use crate::json::{Field, Json, keep_last_of_each};
use crate::model::{Attrs, Value};
use crate::openapi::groups::{Groups, distinct_values};
use crate::resolve::is_required;

/// How often each name is declared in an object, in choices or outside them.
pub(super) type Counts<'a> = Groups<&'a str, ()>;

impl<'a> Schemas<'a> {
    pub(super) fn add_object(
        &mut self,
        keywords: &mut Keywords<'a>,
        value: &'a Value<'a>,
        flags: Attrs,
        of_type: Attrs,
    ) {
        let is_closed_anew = flags.only(Attrs::CLOSED) != of_type.only(Attrs::CLOSED) && !of_type.has(Attrs::FIXED);
        match value.named {
            Some(id) if (value.entries.is_empty() && !is_closed_anew) || self.is_recursive_use(value) => {
                return keywords.extend_from_slice(self.reference(id).fields());
            }
            // An undefined type, or the variable of a generic one, could be anything.
            None if value.type_name != "object" && value.entries.iter().all(|entry| entry.as_item().is_some()) => {
                return;
            }
            _ => {}
        }
        let (is_fixed, is_closed) = (flags.has(Attrs::FIXED), flags.has(Attrs::CLOSED));
        let has_parts = value.named.is_some() || has_mixin(value.entries);
        let mut members = if has_parts && !is_closed && self.can_compose(value) {
            self.declared(value.named, value.entries, false)
        } else {
            self.flattened(value, is_fixed)
        };
        let is_complete = !members.iter().any(|member| matches!(member, Member::Reference(_)));
        if let [Member::Reference(id)] = members[..] {
            return keywords.extend_from_slice(self.reference(id).fields());
        }

        let mut counts = Counts::new();
        if members.iter().any(|member| matches!(member, Member::OneOf(..))) {
            self.add_names(&members, &mut counts, ());
        }
        keywords.push(("type", Json::String("object")));
        self.open.extend(value.named);
        // An object that is described only by its sample has no list of properties to keep to.
        let has_sample = |own: &Value<'a>| !own.more.samples.is_empty() || own.more.default.is_some();
        let has_list = !members.is_empty() || !self.resolver.lineage(value.named).chain([value]).any(has_sample);
        let others = self.variable_properties(&members).or((is_closed && has_list).then_some(Json::Bool(false)));
        // What only a choice declares would count as an additional property.
        let offered = if others.is_some() {
            counts.iter().map(|(name, _)| (name, Json::EMPTY_OBJECT)).collect()
        } else {
            Vec::new()
        };
        self.add_members_of(keywords, &mut members, is_closed, &counts, offered);
        if let Some(others) = others {
            keywords.push((if is_complete { "additionalProperties" } else { "unevaluatedProperties" }, others));
        }
        self.open.truncate(self.open.len() - usize::from(value.named.is_some()));
    }

    /// The schema of the properties whose names are only samples, if there are any.
    fn variable_properties(&mut self, members: &[Member<'a>]) -> Option<Json<'a>> {
        let (mut variable, mut schemas) = (Vec::new(), Vec::new());
        self.for_each_property(members, &mut |property, _| {
            if property.variable_type.is_some() {
                variable.push(property);
            }
        });
        for property in variable {
            let mut keywords = Keywords::from_slice(
                self.value(&property.value, false, self.descriptions.of_item(property.description)).fields(),
            );
            if !property.name.is_empty() {
                keywords.push(("x-additionalPropertiesName", Json::String(property.name)));
            }
            schemas.push(self.object(&keywords));
        }
        if schemas.is_empty() { None } else { Some(self.any_of(schemas)) }
    }

    /// Adds `properties`, `required` and the keywords that combine schemas. Of the `defaults`, those that no member
    /// declares join the properties.
    pub(super) fn add_members_of(
        &mut self,
        keywords: &mut Keywords<'a>,
        members: &mut [Member<'a>],
        are_required: bool,
        counts: &Counts<'a>,
        defaults: Vec<Field<'a>>,
    ) {
        let name = |member: &Member<'a>| match member {
            Member::Property(property, _) => property.variable_type.is_none().then_some(property.name),
            _ => None,
        };
        let count = keep_last_of_each(self.bump, members, name);
        let has_defaults = !defaults.is_empty();
        let (mut properties, mut required, mut parts, mut groups) = (defaults, Vec::new(), Vec::new(), Vec::new());
        properties.reserve(count);
        for member in &members[..count] {
            match *member {
                Member::Property(property, is_fixed) if property.variable_type.is_none() => {
                    properties.push((
                        property.name,
                        self.value(&property.value, is_fixed, self.descriptions.of_item(property.description)),
                    ));
                    if is_required(property.value.attrs, are_required) {
                        required.push(Json::String(property.name));
                    }
                }
                Member::OneOf(one_of, is_fixed) => groups.extend(self.one_of(one_of, is_fixed, are_required, counts)),
                Member::Reference(id) => parts.push(self.reference(id)),
                Member::Property(..) => {}
            }
        }
        if has_defaults {
            let count = keep_last_of_each(self.bump, &mut properties, |field| Some(field.0));
            properties.truncate(count);
        }
        let mut own = Keywords::new();
        if !properties.is_empty() {
            own.push(("properties", self.object(&properties)));
        }
        if !required.is_empty() {
            own.push(("required", self.array(&required)));
        }
        // Code generators look for the own properties of a derived type inside its `allOf`.
        if !parts.is_empty() && !own.is_empty() {
            own.insert(0, ("type", Json::String("object")));
            parts.push(self.object(&std::mem::take(&mut own)));
        }
        match groups[..] {
            [only] if parts.is_empty() => own.push(only),
            _ => parts.extend(groups.iter().map(|group| self.object(&[*group]))),
        }
        keywords.extend(own);
        if !parts.is_empty() {
            keywords.push(("allOf", self.array(&distinct_values(parts))));
        }
    }
}
