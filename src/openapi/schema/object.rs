//! Objects: properties, inheritance and mixins.

use super::{Keywords, Schemas};
use crate::dialect::InlineValues;
use crate::json::{Field, Json, keep_last_of_each};
use crate::mson::{Attrs, BaseType, Entry, OneOf, Property, TypeId, Value};
use crate::openapi::groups::{Groups, distinct_values};

/// Each but the last says whether it is fixed from outside.
#[derive(Clone, Copy)]
pub(super) enum Member<'a> {
    Property(&'a Property<'a>, bool),
    OneOf(&'a OneOf<'a>, bool),
    /// A parent or a mixin that is not written out.
    Reference(TypeId),
}

/// How often each name is declared in an object, in choices or outside them.
pub(super) type Counts<'a> = Groups<&'a str, ()>;

pub(super) fn is_mixin(entry: &Entry<'_>) -> bool {
    matches!(entry, Entry::Mixin(_))
}

/// Whether whatever fits the `later` of two properties of one name also fits the `earlier`.
fn narrows(earlier: Member<'_>, later: Member<'_>) -> bool {
    let (Member::Property(earlier, false), Member::Property(later, _)) = (earlier, later) else { return false };
    let (earlier, later) = (&earlier.value, &later.value);
    let has_same_type = earlier.base.is_primitive() && (earlier.base, earlier.named) == (later.base, later.named);
    has_same_type
        && earlier.named.is_none()
        && earlier.constraints().next().is_none()
        && !earlier.attrs.has(Attrs::FIXED)
        && (earlier.attrs.has(Attrs::NULLABLE) || !later.attrs.has(Attrs::NULLABLE))
        && (later.attrs.has(Attrs::REQUIRED) || !earlier.attrs.has(Attrs::REQUIRED))
}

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
        let mut members = Vec::with_capacity(value.entries.len());
        let layers = self.layers(value, true);
        let has_parts = value.named.is_some() || value.entries.iter().any(is_mixin);
        if has_parts && !is_closed && self.can_compose(&layers) {
            members.extend(value.named.map(Member::Reference));
            self.gather(value.entries, false, false, &mut members);
        } else {
            self.gather_layers(&layers, is_fixed, &mut members);
        }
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
        let has_list =
            !members.is_empty() || layers.iter().all(|own| own.more.samples.is_empty() && own.more.default.is_none());
        let others = self.variable_properties(&members).or((is_closed && has_list).then_some(Json::Bool(false)));
        // What only a choice declares would count as an additional property.
        let offered = counts.iter().map(|(name, _)| (name, Json::EMPTY_OBJECT)).filter(|_| others.is_some());
        self.add_members_of(keywords, &mut members, is_closed, &counts, offered.collect());
        let keyword = if is_complete { "additionalProperties" } else { "unevaluatedProperties" };
        keywords.extend(others.map(|others| (keyword, others)));
        self.open.truncate(self.open.len() - usize::from(value.named.is_some()));
    }

    fn gather_layers(&mut self, layers: &[&'a Value<'a>], is_fixed: bool, members: &mut Vec<Member<'a>>) {
        members.extend(layers[0].named.map(Member::Reference));
        if layers.len() == 1 || self.inline_values == InlineValues::Samples {
            return layers.iter().for_each(|layer| self.gather(layer.entries, is_fixed, true, members));
        }
        // As in the generated body, a property takes the place of an inherited one, or of a One Of that offers its
        // name, before any mixin is laid over them.
        let (mut entries, mut later) = (Vec::new(), foldhash::HashSet::default());
        for layer in layers.iter().rev() {
            let is_overridden = |entry: &&Entry<'a>| {
                let Entry::OneOf(one_of) = entry else { return false };
                let offered = one_of.choices.iter().flat_map(|choice| choice.entries);
                offered.filter_map(|own| own.property_name()).any(|name| later.contains(name))
            };
            entries.extend(layer.entries.iter().rev().filter(|entry| !is_overridden(entry)));
            later.extend(layer.entries.iter().filter_map(|entry| entry.property_name()));
        }
        entries.reverse();
        let count = keep_last_of_each(self.bump, &mut entries, |entry: &Entry<'a>| entry.property_name());
        self.gather(&entries[..count], is_fixed, true, members);
    }

    pub(super) fn gather(
        &mut self,
        entries: &[Entry<'a>],
        is_fixed: bool,
        expands: bool,
        members: &mut Vec<Member<'a>>,
    ) {
        self.spend(entries.len());
        for entry in entries {
            match *entry {
                Entry::Property(property) => members.push(Member::Property(property, is_fixed)),
                Entry::OneOf(one_of) => members.push(Member::OneOf(one_of, is_fixed)),
                Entry::Mixin(mixin) => {
                    let is_usable =
                        |id: &TypeId| !self.types[*id].is_circular && self.types[*id].base == BaseType::Object;
                    let Some(id) = mixin.named.filter(is_usable) else { continue };
                    let used =
                        self.bump.alloc(Value { named: Some(id), loc: mixin.loc, ..Value::of(BaseType::Object) });
                    let layers = self.layers(used, expands);
                    self.depth += 1;
                    self.gather_layers(&layers, is_fixed || self.attrs_of(id).has(Attrs::FIXED), members);
                    self.depth -= 1;
                }
                Entry::Item(_) => {}
            }
        }
    }

    /// Visits each property with the member that has it, which for those in choices is the One Of.
    fn for_each_property(&mut self, members: &[Member<'a>], visit: &mut dyn FnMut(&'a Property<'a>, Member<'a>)) {
        for member in members {
            match *member {
                Member::Property(property, _) => visit(property, *member),
                Member::OneOf(one_of, _) => {
                    let mut offered = Vec::new();
                    self.depth += 1;
                    one_of.choices.iter().for_each(|choice| self.gather(choice.entries, false, true, &mut offered));
                    self.for_each_property(&offered, &mut |property, _| visit(property, *member));
                    self.depth -= 1;
                }
                Member::Reference(_) => {}
            }
        }
    }

    /// Adds the name of each property that has a name of its own to `names`.
    pub(super) fn add_names<T: Copy>(&mut self, members: &[Member<'a>], names: &mut Groups<&'a str, T>, value: T) {
        self.for_each_property(members, &mut |own, _| _ = own.variable_type.is_none() && names.add(own.name, value));
    }

    /// Whether `allOf` the parent, the mixins and the own properties means what MSON does. `allOf` cannot override.
    pub(super) fn can_compose(&mut self, layers: &[&'a Value<'a>]) -> bool {
        let (own, mut members) = (layers[layers.len() - 1], Vec::new());
        layers.iter().for_each(|layer| self.gather(layer.entries, false, true, &mut members));
        let is_closed_mixin = |entry: &Entry<'a>| match entry {
            Entry::Mixin(mixin) => mixin.named.is_some_and(|id| self.attrs_of(id).has(Attrs::CLOSED)),
            _ => false,
        };
        let has_closed_mixin = own.entries.iter().any(is_closed_mixin);
        let (mut by_name, mut has_variable) = (Groups::new(), false);
        self.for_each_property(&members, &mut |property, member| {
            has_variable |= property.variable_type.is_some();
            by_name.add(property.name, member);
        });
        if has_variable || has_closed_mixin {
            return false;
        }
        by_name.iter().flat_map(|(_, declarations)| declarations.windows(2)).all(|pair| match *pair {
            [Member::OneOf(one, _), Member::OneOf(other, _)] => std::ptr::eq(one, other),
            _ => narrows(pair[0], pair[1]),
        })
    }

    /// The schema of the properties whose names are only samples, if there are any.
    fn variable_properties(&mut self, members: &[Member<'a>]) -> Option<Json<'a>> {
        let (mut variable, mut schemas) = (Vec::<&Property<'a>>::new(), Vec::new());
        self.for_each_property(members, &mut |property, _| variable.extend(property.variable_type.map(|_| property)));
        for property in variable {
            let schema = self.value(&property.value, false, property.description.text);
            let name =
                (!property.name.is_empty()).then_some(("x-additionalPropertiesName", Json::String(property.name)));
            schemas.push(self.object(&schema.fields().iter().copied().chain(name).collect::<Keywords<'a>>()));
        }
        (!schemas.is_empty()).then(|| self.any_of(schemas))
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
                    properties.push((property.name, self.value(&property.value, is_fixed, property.description.text)));
                    if is_required(property, are_required) {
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
        own.extend((!properties.is_empty()).then(|| ("properties", self.object(&properties))));
        own.extend((!required.is_empty()).then(|| ("required", self.array(&required))));
        // Code generators look for the own properties of a derived type inside its `allOf`.
        if !parts.is_empty() && !own.is_empty() {
            own.insert(0, ("type", Json::String("object")));
            parts.push(self.object(&std::mem::take(&mut own)));
        }
        match groups[..] {
            [only] if parts.is_empty() => own.push(only),
            _ => parts.extend(groups.iter().map(|group| self.object(&[*group]))),
        }
        own.extend((!parts.is_empty()).then(|| ("allOf", self.array(&distinct_values(parts)))));
        keywords.extend(own);
    }
}

pub(super) fn is_required(property: &Property<'_>, are_required: bool) -> bool {
    let attrs = property.value.attrs;
    (are_required || attrs.has(Attrs::REQUIRED)) && !attrs.has(Attrs::OPTIONAL)
}
