//! The members of an object.

use bumpalo::Bump;

use super::inherit::Listed;
use super::shape::has_only_samples;
use super::{Limit, Limited, Resolver, Type, Use};
use crate::arena::{ArenaMap, ArenaVec, new_map};
use crate::json::keep_last_of_each;
use crate::model::{self, Attrs, BaseType, Entry, TypeId, Value};

pub(crate) struct Object<'a> {
    /// No two properties have one name, unless it is variable.
    pub members: &'a [Member<'a>],
    /// Whether it allows only the properties that it or its choices declare, and those with variable names.
    pub is_closed: bool,
    /// Whether all its members are properties with names of their own.
    pub is_plain: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Member<'a> {
    Property(Property<'a>),
    OneOf(OneOf<'a>),
    /// A parent or a mixin that has no members to give: a type under Schema Structures, or one with only a sample.
    /// In an [intersection](Resolver::intersection), any parent or mixin.
    Included(TypeId),
}

#[derive(Clone, Copy)]
pub(crate) struct Property<'a> {
    pub written: &'a model::Property<'a>,
    /// The innermost included type that brings it.
    pub mixin: Option<TypeId>,
    pub is_required: bool,
    container: Attrs,
}

/// An object fits one of the choices, and has no property that only the others have.
#[derive(Clone, Copy)]
pub(crate) struct OneOf<'a> {
    pub choices: &'a [Choice<'a>],
}

pub(crate) struct Choice<'a> {
    pub written: &'a model::Choice<'a>,
    pub members: &'a [Member<'a>],
    /// Whether `fixed` or `fixed-type` reaches it.
    pub is_rigid: bool,
}

/// A property must be there if it says so or its object is closed, unless it is `optional`.
pub(crate) fn is_required(property: Attrs, is_in_closed: bool) -> bool {
    (is_in_closed || property.has(Attrs::REQUIRED)) && !property.has(Attrs::OPTIONAL)
}

impl<'a> Property<'a> {
    /// Nothing if its name is only a sample. It then stands for any property that is not declared.
    #[inline]
    pub fn name(&self) -> Option<&'a str> {
        self.written.variable_type.is_none().then_some(self.written.name)
    }

    #[inline]
    pub fn used(&self) -> Use<'a> {
        Use::property(&self.written.value, self.container)
    }

    /// Whether whatever fits `self` also fits an `earlier` property of its name.
    fn narrows(&self, earlier: &Self) -> bool {
        let (earlier, later) = (&earlier.written.value, &self.written.value);
        earlier.base.is_primitive()
            && (earlier.base, earlier.named, later.named) == (later.base, None, None)
            && earlier.constraints().next().is_none()
            && !earlier.attrs.has(Attrs::FIXED)
            && (earlier.attrs.has(Attrs::NULLABLE) || !later.attrs.has(Attrs::NULLABLE))
            && (later.attrs.has(Attrs::REQUIRED) || !earlier.attrs.has(Attrs::REQUIRED))
    }
}

/// Visits the properties among the members, and those in their choices.
pub(crate) fn for_each_property<'a>(members: &[Member<'a>], visit: &mut dyn FnMut(&Property<'a>)) {
    for member in members {
        match member {
            Member::Property(property) => visit(property),
            Member::OneOf(group) => group.choices.iter().for_each(|choice| for_each_property(choice.members, visit)),
            Member::Included(_) => {}
        }
    }
}

/// How often each name is declared, in choices or outside them.
pub(crate) type Counts<'a> = ArenaMap<'a, &'a str, usize>;

pub(crate) fn count_names<'a>(bump: &'a Bump, members: &[Member<'a>]) -> Counts<'a> {
    let mut counts = new_map(bump);
    for_each_property(members, &mut |own| {
        own.name().into_iter().for_each(|name| *counts.entry(name).or_default() += 1)
    });
    counts
}

impl<'a> OneOf<'a> {
    /// The names that its choices declare, and nothing else in the object does. Only those can a choice forbid.
    pub fn exclusive_names(self, in_object: &Counts<'a>) -> ArenaVec<'a, &'a str> {
        let bump = *in_object.allocator();
        let (mut in_group, mut names) = (count_names(bump, &[Member::OneOf(self)]), ArenaVec::new_in(bump));
        for_each_property(&[Member::OneOf(self)], &mut |property| {
            names.extend(property.name().filter(|name| in_group.remove(name) == in_object.get(name).copied()));
        });
        names
    }
}

/// How a list of members is read.
#[derive(Clone, Copy)]
struct Scope {
    attrs: Attrs,
    is_closed: bool,
    mixin: Option<TypeId>,
    /// Whether its mixins stay whole, as do those in its choices that are past a limit.
    refers: bool,
    depth: usize,
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn object(&mut self, of: Type<'a>) -> Limited<&'a Object<'a>> {
        let is_closed = of.attrs.has(Attrs::CLOSED) && !has_only_samples(of.flat);
        let scope = Scope { attrs: of.attrs, is_closed, mixin: None, refers: false, depth: 0 };
        let members =
            self.object_members(of.named.and_then(|id| self.authored_ancestor(id)), of.flat.entries, scope)?;
        Ok(self.new_object(members, is_closed))
    }

    fn new_object(&self, members: &'a [Member<'a>], is_closed: bool) -> &'a Object<'a> {
        let is_plain = members.iter().all(|member| matches!(member, Member::Property(own) if own.name().is_some()));
        self.bump.alloc(Object { members, is_closed, is_plain })
    }

    /// An object as its parent, its mixins and its own members, all of which a value must fit. That is always within the
    /// limits, but means the same as the object only if that [is an intersection](Self::is_intersection).
    pub fn intersection(&mut self, used: Use<'a>) -> &'a Object<'a> {
        let attrs = used.value.attrs;
        let scope = Scope { attrs, is_closed: attrs.has(Attrs::CLOSED), mixin: None, refers: true, depth: 0 };
        let members = self.object_members(used.value.named, used.value.entries, scope).unwrap_or_default();
        self.new_object(members, scope.is_closed)
    }

    /// Whether an object is open, has no variable names, and overrides a property only to narrow it.
    pub fn is_intersection(&mut self, used: Use<'a>) -> Limited<bool> {
        if !used.adds_no_rigour() {
            return Ok(false);
        }
        // The latest declaration of each name, and the One Of that has it.
        let (mut latest, mut is_sound) = (foldhash::HashMap::default(), true);
        for layer in self.layers(used.value)? {
            self.spend(layer.entries.len())?;
            for listed in self.expand(BaseType::Object, layer.entries)? {
                is_sound &= !layer.attrs.with(listed.attrs).has(Attrs::CLOSED);
                let scope = Scope { attrs: Attrs::NONE, is_closed: false, mixin: None, refers: false, depth: 0 };
                let Some(member) = self.member(listed, scope)? else { continue };
                let group = if let Member::OneOf(own) = member { Some(own.choices.as_ptr()) } else { None };
                for_each_property(&[member], &mut |property| {
                    is_sound &= property.name().is_some();
                    if let Some((earlier, its_group)) = latest.insert(property.written.name, (*property, group)) {
                        is_sound &= group == its_group && (group.is_some() || property.narrows(&earlier));
                    }
                });
            }
        }
        Ok(is_sound)
    }

    fn object_members(
        &mut self,
        parent: Option<TypeId>,
        entries: &'a [Entry<'a>],
        scope: Scope,
    ) -> Limited<&'a [Member<'a>]> {
        let mut members = ArenaVec::with_capacity_in(entries.len(), self.bump);
        members.extend(parent.map(Member::Included));
        for entry in entries {
            let own = Listed { entry: *entry, mixin: None, attrs: Attrs::NONE };
            let Entry::Mixin(mixin) = entry else {
                if let Some(member) = self.member(own, scope)? {
                    members.push(member);
                }
                continue;
            };
            let is_whole = scope.refers && scope.depth == 0;
            match (!is_whole).then(|| self.expand(BaseType::Object, std::slice::from_ref(entry))) {
                Some(Ok(all)) => {
                    for listed in all {
                        members.extend(self.member(listed, scope)?);
                    }
                }
                Some(Err(limit)) if !scope.refers => return Err(limit),
                _ => members.extend(
                    self.included(mixin).filter(|id| self.types[*id].base == BaseType::Object).map(Member::Included),
                ),
            }
        }
        let name = |member: &Member<'a>| if let Member::Property(own) = member { own.name() } else { None };
        let count = keep_last_of_each(self.bump, &mut members, name);
        members.truncate(count);
        Ok(members.into_bump_slice())
    }

    #[inline(always)]
    fn member(&mut self, listed: Listed<'a>, scope: Scope) -> Limited<Option<Member<'a>>> {
        let (attrs, mixin) = (scope.attrs.with(listed.attrs), listed.mixin.or(scope.mixin));
        Ok(match listed.entry {
            Entry::Property(written) => {
                let is_named = written.variable_type.is_none();
                let is_required = is_named && is_required(written.value.attrs, scope.is_closed);
                let container = if is_named { attrs } else { Attrs::NONE };
                Some(Member::Property(Property { written, mixin, is_required, container }))
            }
            Entry::OneOf(group) => self.one_of(group, Scope { attrs, mixin, depth: scope.depth + 1, ..scope })?,
            Entry::Mixin(mixin) => match mixin.named.filter(|id| self.types[*id].base == BaseType::Object) {
                Some(id) if has_only_samples(self.flatten_type(id)?) && !scope.is_closed => Some(Member::Included(id)),
                other => other.and_then(|id| self.authored_ancestor(id)).map(Member::Included),
            },
            // The inline values of an undefined type are items, which an object cannot hold.
            Entry::Item(_) => None,
        })
    }

    /// An empty choice counts only if there is no other kind.
    #[inline(never)]
    fn one_of(&mut self, group: &'a model::OneOf<'a>, scope: Scope) -> Limited<Option<Member<'a>>> {
        if scope.depth > self.max_depth {
            return Err(Limit::Depth);
        }
        let are_all_empty = group.choices.iter().all(|choice| choice.entries.is_empty());
        let mut choices = ArenaVec::with_capacity_in(group.choices.len(), self.bump);
        for written in group.choices.iter().filter(|choice| are_all_empty || !choice.entries.is_empty()) {
            if scope.mixin.is_some() {
                self.spend(1 + written.entries.len())?;
            }
            let members = self.object_members(None, written.entries, scope)?;
            choices.push(Choice { written, members, is_rigid: scope.is_closed || scope.attrs.has(Attrs::FIXED) });
        }
        Ok((!choices.is_empty()).then(|| Member::OneOf(OneOf { choices: choices.into_bump_slice() })))
    }

    /// The type under Schema Structures that `id` is or inherits from.
    fn authored_ancestor(&self, id: TypeId) -> Option<TypeId> {
        let mut ancestors = std::iter::successors(Some(id), |id| self.types[*id].parent).take(self.max_depth);
        ancestors.find(|id| self.types[*id].json.is_some())
    }

    /// A variable name is only a sample, unless the property or the type of its name is `fixed`.
    pub fn has_fixed_name(&self, variable: &Property<'a>) -> bool {
        let written = variable.written;
        let of_name = written.variable_type.and_then(|name| self.types.find(name));
        let attrs = of_name.map_or(Attrs::NONE, |id| self.types[id].attrs);
        !written.name.is_empty() && written.value.attrs.with(attrs).has(Attrs::FIXED)
    }
}

impl<'a> Choice<'a> {
    /// The choice as an object of its own.
    pub fn as_value(&self) -> Value<'a> {
        Value { entries: self.written.entries, ..Value::of(BaseType::Object) }
    }
}
