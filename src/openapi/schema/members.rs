//! What an object lists. The resolver writes its parent and its mixins out; what is not written out is referred to.

use super::Schemas;
use crate::model::{Attrs, BaseType, Entry, OneOf, Property, TypeId, Value};
use crate::openapi::groups::Groups;

/// Each but the last says whether it is fixed from outside.
#[derive(Clone, Copy)]
pub(super) enum Member<'a> {
    Property(&'a Property<'a>, bool),
    OneOf(&'a OneOf<'a>, bool),
    /// A parent or a mixin that is not written out.
    Reference(TypeId),
}

pub(super) fn has_mixin(entries: &[Entry<'_>]) -> bool {
    entries.iter().any(|entry| matches!(entry, Entry::Mixin(_)))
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
    fn member(&self, entry: Entry<'a>, is_fixed: bool) -> Option<Member<'a>> {
        match entry {
            Entry::Property(property) => Some(Member::Property(property, is_fixed)),
            Entry::OneOf(one_of) => Some(Member::OneOf(one_of, is_fixed)),
            Entry::Mixin(mixin) => {
                let id = self.resolver.included(mixin)?;
                (self.types[id].base == BaseType::Object).then_some(Member::Reference(id))
            }
            Entry::Item(_) => None,
        }
    }

    /// The entries, with a reference for the parent and for each mixin.
    pub(super) fn declared(
        &mut self,
        parent: Option<TypeId>,
        entries: &[Entry<'a>],
        is_fixed: bool,
    ) -> Vec<Member<'a>> {
        self.spend(entries.len());
        let own = entries.iter().filter_map(|entry| self.member(*entry, is_fixed));
        parent.map(Member::Reference).into_iter().chain(own).collect()
    }

    /// The entries, with the members of each mixin in its place as far as the limits allow.
    pub(super) fn expanded(&mut self, entries: &'a [Entry<'a>], is_fixed: bool) -> Vec<Member<'a>> {
        let Some(expansion) = self.expansion(BaseType::Object, entries) else {
            return self.declared(None, entries, is_fixed);
        };
        let schema_types = expansion.included.iter().filter_map(|id| self.schema_type_behind(*id));
        let members = expansion.members.iter();
        let members = members.filter_map(|own| self.member(own.entry, is_fixed || own.attrs.has(Attrs::FIXED)));
        schema_types.map(Member::Reference).chain(members).collect()
    }

    /// All that an object inherits, includes and declares, as far as the limits allow.
    pub(super) fn flattened(&mut self, value: &'a Value<'a>, is_fixed: bool) -> Vec<Member<'a>> {
        let Some(id) = value.named else { return self.expanded(value.entries, is_fixed) };
        let (referred, entries) = match self.within_limits(id, value.loc, |resolver| resolver.flatten(value)) {
            Some(flat) => (self.schema_type_behind(id), flat.entries),
            None => (Some(id), value.entries),
        };
        referred.map(Member::Reference).into_iter().chain(self.expanded(entries, is_fixed)).collect()
    }

    /// Visits each property with the member that has it, which for those in choices is the One Of.
    pub(super) fn for_each_property(
        &mut self,
        members: &[Member<'a>],
        visit: &mut dyn FnMut(&'a Property<'a>, Member<'a>),
    ) {
        for member in members {
            match *member {
                Member::Property(property, _) => visit(property, *member),
                Member::OneOf(one_of, _) => {
                    self.depth += 1;
                    for choice in one_of.choices {
                        let offered = self.expanded(choice.entries, false);
                        self.for_each_property(&offered, &mut |property, _| visit(property, *member));
                    }
                    self.depth -= 1;
                }
                Member::Reference(_) => {}
            }
        }
    }

    /// Adds the name of each property that has a name of its own to `names`.
    pub(super) fn add_names<T: Copy>(&mut self, members: &[Member<'a>], names: &mut Groups<&'a str, T>, value: T) {
        self.for_each_property(members, &mut |property, _| {
            if property.variable_type.is_none() {
                names.add(property.name, value);
            }
        });
    }

    /// Whether `allOf` the parent, the mixins and the own properties means what MSON does. `allOf` cannot override.
    pub(super) fn can_compose(&mut self, value: &'a Value<'a>) -> bool {
        let is_closed_mixin = |entry: &Entry<'a>| match entry {
            Entry::Mixin(mixin) => mixin.named.is_some_and(|id| self.resolver.attrs_of(id).has(Attrs::CLOSED)),
            _ => false,
        };
        if value.entries.iter().any(is_closed_mixin) {
            return false;
        }
        let (mut by_name, mut has_variable) = (Groups::new(), false);
        for layer in self.layers(value, true) {
            let members = self.expanded(layer.entries, false);
            self.for_each_property(&members, &mut |property, member| {
                has_variable |= property.variable_type.is_some();
                by_name.add(property.name, member);
            });
        }
        let mut overrides = by_name.iter().flat_map(|(_, declarations)| declarations.windows(2));
        !has_variable
            && overrides.all(|pair| match *pair {
                [Member::OneOf(one, _), Member::OneOf(other, _)] => std::ptr::eq(one, other),
                _ => narrows(pair[0], pair[1]),
            })
    }
}
