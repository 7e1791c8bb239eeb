//! Inheritance: a value laid over its type, and that over its parent.
//!
//! Entries and constraints add up. Of the attributes, the literal, the samples, the default and the description, the
//! nearest layer that has any counts. A layer that adds members ends the samples and the default before it.

use smallvec::SmallVec;

use super::{Layers, Limited, Resolver, is_bare};
use crate::arena::{ArenaVec, map_for};
use crate::json::keep_last_of_each;
use crate::model::{Attrs, BaseType, Entry, More, TypeId, Value};

/// How many inherited One Of groups, the nearest ones, a property can replace. This keeps a long chain linear.
const REPLACEABLE_GROUPS: usize = 256;

impl<'a> Resolver<'a, '_> {
    /// An item, or the value of Attributes, with all that it inherits. Its attributes, if it has any, replace those of
    /// its type. Mixins stay as they are. It is the same node each time.
    #[inline]
    pub fn flatten(&mut self, value: &'a Value<'a>) -> Limited<&'a Value<'a>> {
        self.flatten_with(value, value.attrs.without(Attrs::VALUE_ROLE))
    }

    /// The same for the value of a property, whose attributes belong to the property: the result has those of the type.
    #[inline]
    pub fn flatten_property(&mut self, value: &'a Value<'a>) -> Limited<&'a Value<'a>> {
        self.flatten_with(value, Attrs::NONE)
    }

    #[inline]
    fn flatten_with(&mut self, value: &'a Value<'a>, attrs: Attrs) -> Limited<&'a Value<'a>> {
        let Some(id) = value.named else { return Ok(value) };
        let of_type = self.flatten_type(id)?;
        let keeps_attrs =
            attrs == Attrs::NONE || (of_type.attrs == Attrs::NONE && attrs.without(Attrs::PRESENCE) == Attrs::NONE);
        if keeps_attrs && is_bare(value) {
            return Ok(of_type);
        }
        self.extend(of_type, value, attrs)
    }

    fn extend(&mut self, of_type: &Value<'a>, value: &'a Value<'a>, attrs: Attrs) -> Limited<&'a Value<'a>> {
        let key = (std::ptr::from_ref(value).addr(), attrs);
        if let Some(known) = self.extended.get(&key) {
            return Ok(known);
        }
        let flat = self.merge(of_type, &[&Value { attrs, ..*value }])?;
        self.extended.insert(key, flat);
        Ok(flat)
    }

    /// The content of a named type with all that it inherits. It is the same node each time.
    #[inline]
    pub fn flatten_type(&mut self, id: TypeId) -> Limited<&'a Value<'a>> {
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
        self.spend(1 + layers.len() + count)?;
        let mut flat = Value { named: None, ..*root };
        let mut entries = ArenaVec::with_capacity_in(count, self.bump);
        entries.extend_from_slice_copy(root.entries);
        let mut groups = SmallVec::<[usize; 4]>::new();
        let mut searched = 0;
        for layer in layers {
            let is_closed = flat.attrs.with(layer.attrs).has(Attrs::CLOSED);
            if layer.attrs.without(Attrs::VALUE_ROLE) != Attrs::NONE {
                flat.attrs = layer.attrs;
            }
            flat.literal = layer.literal.or(flat.literal);
            if flat.base == BaseType::Array && entries.is_empty() && !is_closed && has_only_base_types(layer) {
                continue;
            }
            if flat.base == BaseType::Object && self.overrides_before_mixins && !layer.entries.is_empty() {
                groups.extend((searched..entries.len()).filter(|index| matches!(entries[*index], Entry::OneOf(_))));
                searched = entries.len();
                let nearest = groups.len().saturating_sub(REPLACEABLE_GROUPS);
                self.replace_groups(&mut entries, &groups[nearest..], layer.entries)?;
            }
            entries.extend_from_slice_copy(layer.entries);
        }
        if flat.base == BaseType::Object && self.overrides_before_mixins {
            let count = keep_last_of_each(self.bump, &mut entries, |entry| entry.property_name());
            entries.truncate(count);
        }
        flat.entries = entries.into_bump_slice();
        if !root.more.is_empty() || layers.iter().any(|layer| !layer.more.is_empty()) {
            flat.more = self.merge_more(root.more, layers);
        }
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
            if self.overrides_before_mixins && layer.base != BaseType::Enum && !has_only_base_types(layer) {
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

/// Such items add nothing to an open array that was defined with none.
fn has_only_base_types(array: &Value<'_>) -> bool {
    array.entries.iter().all(|entry| entry.as_item().is_some_and(|item| item.named.is_none() && is_bare(item)))
}
