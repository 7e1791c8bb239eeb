//! Inheritance and mixins: a value laid over its type, that over its parent, and included members in their places.
//!
//! Entries, constraints, `fixed`, `fixed-type` and `nullable` add up. Of the literal, the samples, the default and the
//! description, the nearest layer that has any counts. A layer that adds members ends the samples and the default before it.

use smallvec::SmallVec;

use super::{Layers, Limit, Limited, Resolver, is_bare};
use crate::arena::{ArenaVec, map_for};
use crate::json::keep_last_of_each;
use crate::model::{Attrs, BaseType, Entry, Mixin, More, TypeId, Value};

/// How many inherited One Of groups, the nearest ones, a property can replace. This keeps a long chain linear.
const REPLACEABLE_GROUPS: usize = 256;

/// An entry of a list, or of a type that the list includes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Listed<'a> {
    pub entry: Entry<'a>,
    /// The innermost included type that brings it.
    pub mixin: Option<TypeId>,
    /// Which of `fixed` and `fixed-type` the included types that bring it have.
    pub attrs: Attrs,
}

pub(crate) type Expansion<'a> = ArenaVec<'a, Listed<'a>>;

impl<'a> Resolver<'a, '_> {
    /// The properties and One Of groups of an object, the items of an array or the members of an enum, as they were
    /// written: inherited, included and own. A repeated property has the place of the first and is the last (MSON 5.4).
    pub fn members(&mut self, value: &'a Value<'a>) -> Limited<Expansion<'a>> {
        let flat = self.flatten(value)?;
        let mut members = self.expand(flat.base, flat.entries)?;
        members.retain(|member| match member.entry {
            Entry::Mixin(mixin) => mixin.named.is_some_and(|id| self.types[id].base != flat.base),
            _ => true,
        });
        let count = keep_last_of_each(self.bump, &mut members, |member| match member.entry {
            Entry::Property(property) if property.variable_type.is_none() => Some(property.name),
            _ => None,
        });
        members.truncate(count);
        Ok(members)
    }

    /// The `entries` of a value of type `base`, in which each mixin of that base type is followed by its members. A
    /// mixin that includes nothing is left out. Repeated names all stay.
    pub fn expand(&mut self, base: BaseType, entries: &'a [Entry<'a>]) -> Limited<Expansion<'a>> {
        let mut all = Expansion::with_capacity_in(entries.len(), self.bump);
        self.push_expanded(base, entries, (None, Attrs::NONE), 0, &mut all)?;
        Ok(all)
    }

    fn push_expanded(
        &mut self,
        base: BaseType,
        entries: &'a [Entry<'a>],
        (mixin, attrs): (Option<TypeId>, Attrs),
        depth: usize,
        all: &mut Expansion<'a>,
    ) -> Limited<()> {
        // What is written in the list itself costs no more than reading it did.
        if mixin.is_some() {
            self.spend(1 + entries.len())?;
        }
        for &entry in entries {
            let Entry::Mixin(included) = entry else {
                all.push(Listed { entry, mixin, attrs });
                continue;
            };
            let Some(id) = self.included(included) else { continue };
            all.push(Listed { entry, mixin, attrs });
            if self.types[id].base == base {
                if depth >= self.max_depth {
                    return Err(Limit::Depth);
                }
                let flat = self.flatten_type(id)?;
                let origin = (Some(id), attrs.with(flat.attrs.only(Attrs::CLOSED)));
                self.push_expanded(base, flat.entries, origin, depth + 1, all)?;
            }
        }
        Ok(())
    }

    /// The type that a mixin includes. One that is undefined or includes itself adds nothing.
    pub fn included(&self, mixin: &Mixin<'a>) -> Option<TypeId> {
        mixin.named.filter(|id| !self.types[*id].is_circular)
    }

    /// A value with all that it inherits. Mixins stay as they are. It is the same node each time, and may lack the
    /// attributes that are written on the value itself.
    #[inline]
    pub(super) fn flatten(&mut self, value: &'a Value<'a>) -> Limited<&'a Value<'a>> {
        value.named.map_or(Ok(value), |id| self.flatten_named(id, value))
    }

    #[inline]
    fn flatten_named(&mut self, id: TypeId, value: &'a Value<'a>) -> Limited<&'a Value<'a>> {
        let of_type = self.flatten_type(id)?;
        if is_bare(value) { Ok(of_type) } else { self.extend(of_type, value) }
    }

    #[inline(never)]
    fn extend(&mut self, of_type: &Value<'a>, value: &'a Value<'a>) -> Limited<&'a Value<'a>> {
        let key = std::ptr::from_ref(value).addr();
        if let Some(known) = self.extended.get(&key) {
            return Ok(known);
        }
        let flat = self.merge(of_type, &[value])?;
        self.extended.insert(key, flat);
        Ok(flat)
    }

    /// The content of a named type with all that it inherits. It is the same node each time.
    #[inline]
    pub(super) fn flatten_type(&mut self, id: TypeId) -> Limited<&'a Value<'a>> {
        let named = &self.types[id];
        if let (None, Some(content)) = (named.parent, named.value) {
            return Ok(content);
        }
        match self.flattened.get(&id) {
            Some(known) => Ok(known),
            None => self.flatten_chain(id),
        }
    }

    /// Only the type that is asked for is flattened. Doing so for each link of a long chain would be quadratic.
    #[inline(never)]
    fn flatten_chain(&mut self, id: TypeId) -> Limited<&'a Value<'a>> {
        let mut layers = Layers::new();
        let mut link = id;
        let root = loop {
            if let Some(known) = self.flattened.get(&link) {
                break *known;
            }
            let named = &self.types[link];
            let content = named.value.unwrap_or_else(|| self.bump.alloc(Value::of(named.base)));
            let Some(parent) = named.parent else { break content };
            self.spend(1)?;
            layers.push(content);
            link = parent;
        };
        layers.reverse();
        let flat = self.merge(root, &layers)?;
        self.flattened.insert(id, flat);
        Ok(flat)
    }

    /// Lays each of the `layers` over `root` and those before it.
    fn merge(&mut self, root: &Value<'a>, layers: &[&Value<'a>]) -> Limited<&'a Value<'a>> {
        let count = root.entries.len() + layers.iter().map(|layer| layer.entries.len()).sum::<usize>();
        self.spend(1 + count)?;
        let mut flat = Value { named: None, ..*root };
        let mut entries = ArenaVec::with_capacity_in(count, self.bump);
        entries.extend_from_slice_copy(root.entries);
        let mut groups = SmallVec::<[usize; 4]>::new();
        let mut searched = 0;
        for layer in layers {
            flat.attrs = flat.attrs.with(layer.attrs);
            flat.literal = layer.literal.or(flat.literal);
            if flat.base == BaseType::Object && !self.has_inline_samples && !layer.entries.is_empty() {
                groups.extend((searched..entries.len()).filter(|index| matches!(entries[*index], Entry::OneOf(_))));
                searched = entries.len();
                let nearest = groups.len().saturating_sub(REPLACEABLE_GROUPS);
                self.replace_groups(&mut entries, &groups[nearest..], layer.entries)?;
            }
            entries.extend_from_slice_copy(layer.entries);
        }
        if !root.more.is_empty() || layers.iter().any(|layer| !layer.more.is_empty()) {
            flat.more = self.merge_more(root.more, layers);
        }
        // A shape has each name once anyway. Only a mixin or a sample makes it matter when the repeats go.
        let has_sample = !flat.more.samples.is_empty() || flat.more.default.is_some();
        let is_urgent = || has_sample || entries.iter().any(|entry| matches!(entry, Entry::Mixin(_)));
        if flat.base == BaseType::Object && !self.has_inline_samples && is_urgent() {
            let count = keep_last_of_each(self.bump, &mut entries, |entry| entry.property_name());
            entries.truncate(count);
        }
        flat.entries = entries.into_bump_slice();
        Ok(self.bump.alloc(flat))
    }

    /// Each of the `later` properties takes the place of the One Of `groups` that offer its name.
    fn replace_groups(&mut self, entries: &mut [Entry<'a>], groups: &[usize], later: &[Entry<'a>]) -> Limited<()> {
        if groups.is_empty() {
            return Ok(());
        }
        let mut by_name = map_for(later.len(), self.bump);
        by_name.extend(later.iter().filter_map(|entry| Some((entry.property_name()?, *entry))));
        for index in groups {
            let Entry::OneOf(one_of) = entries[*index] else { continue };
            self.spend(one_of.choices.iter().map(|choice| choice.entries.len().max(1)).sum())?;
            let mut offered = one_of.choices.iter().flat_map(|choice| choice.entries);
            if let Some(property) = offered.find_map(|entry| by_name.get(entry.property_name()?)) {
                entries[*index] = *property;
            }
        }
        Ok(())
    }

    fn merge_more(&self, root: &More<'a>, layers: &[&Value<'a>]) -> &'a More<'a> {
        let mut more = *root;
        let mut attributes = SmallVec::<[_; 4]>::from_slice(root.attributes);
        for layer in layers {
            let own = layer.more;
            // The samples of a parent lack the members that its child adds.
            if !self.has_inline_samples && layer.base != BaseType::Enum && !has_only_base_types(layer) {
                more = More { samples: &[], section_samples: 0, default: None, ..more };
            }
            if !own.samples.is_empty() {
                more.samples = own.samples;
                more.section_samples = own.section_samples;
            }
            if !own.description.is_empty() {
                more.description = own.description;
            }
            if !own.item_types.is_empty() {
                more.item_types = own.item_types;
            }
            more.default = own.default.or(more.default);
            more.selected = own.selected.or(more.selected);
            attributes.extend_from_slice(own.attributes);
        }
        more.attributes = self.bump.alloc_slice_copy(&attributes);
        more.store(self.bump)
    }
}

fn has_only_base_types(array: &Value<'_>) -> bool {
    array.entries.iter().all(|entry| entry.as_item().is_some_and(|item| item.named.is_none() && is_bare(item)))
}
