//! Completes a value with what it inherits from its named type.

use smallvec::SmallVec;

use crate::arena::{ArenaVec, new_set};
use crate::generate::{Built, Generator, is_bare};
use crate::json::keep_last_of_each;
use crate::mson::{Attrs, BaseType, Entry, Mixin, More, TypeId, Value};

impl<'a> Generator<'a, '_> {
    /// The value with the content of its type and its type's ancestors.
    ///
    /// The attributes of an item replace those of its type. Those of a property do not, and are left to the caller.
    #[inline]
    pub(super) fn complete(&mut self, value: &'a Value<'a>, is_property: bool) -> Built<&'a Value<'a>> {
        let Some(id) = value.named else { return Ok(value) };
        let named = self.complete_type(id)?;
        let attrs = if is_property { Attrs::NONE } else { value.attrs.without(Attrs::VALUE_ROLE) };
        if is_bare(value)
            && attrs.without(Attrs::PRESENCE) == Attrs::NONE
            && (attrs == Attrs::NONE || named.attrs == Attrs::NONE)
        {
            return Ok(named);
        }
        self.merge(&[named, &Value { attrs, ..*value }])
    }

    fn complete_type(&mut self, id: TypeId) -> Built<&'a Value<'a>> {
        if let Some(known) = self.draft7.complete[id as usize] {
            return Ok(known);
        }
        // Only the type that is asked for is completed. Doing so for each link of a long chain would be quadratic.
        let mut chain = SmallVec::<[&'a Value<'a>; 8]>::new();
        let mut next = Some(id);
        while let Some(link) = next {
            let (known, named) = (self.draft7.complete[link as usize], &self.types[link]);
            chain.push(known.or(named.value).unwrap_or_else(|| self.bump.alloc(Value::of(named.base))));
            next = named.parent.filter(|_| known.is_none());
        }
        chain.reverse();
        let complete = if let [only] = chain[..] { only } else { self.merge(&chain)? };
        self.draft7.complete[id as usize] = Some(complete);
        Ok(complete)
    }

    /// Lays each value over those before it.
    fn merge(&mut self, layers: &[&Value<'a>]) -> Built<&'a Value<'a>> {
        let merged = self.bump.alloc_with(|| Value { named: None, ..*layers[0] });
        let count = layers.iter().map(|layer| layer.entries.len()).sum();
        self.step(count + layers.len())?;
        let mut entries = ArenaVec::with_capacity_in(count, self.bump);
        for layer in layers {
            if layer.attrs.without(Attrs::VALUE_ROLE) != Attrs::NONE {
                merged.attrs = layer.attrs;
            }
            if layer.literal.is_some() {
                merged.literal = layer.literal;
            }
            if merged.base == BaseType::Object && !layer.entries.is_empty() {
                self.drop_overridden_choices(&mut entries, layer.entries);
            }
            // Bare base types add nothing to an open array that was defined with no items.
            let is_hint = |entry: &Entry<'a>| entry.as_item().is_some_and(|item| item.named.is_none() && is_bare(item));
            let is_empty_parent =
                merged.base == BaseType::Array && entries.is_empty() && !std::ptr::eq(*layer, layers[0]);
            if !(is_empty_parent
                && !layers.iter().any(|layer| layer.attrs.has(Attrs::CLOSED))
                && layer.entries.iter().all(is_hint))
            {
                entries.extend_from_slice_copy(layer.entries);
            }
        }
        if merged.base == BaseType::Object {
            let count = keep_last_of_each(self.bump, &mut entries, |entry| entry.property_name());
            entries.truncate(count);
        }
        merged.entries = entries.into_bump_slice();
        if layers[1..].iter().any(|layer| !layer.more.is_empty()) {
            merged.more = self.merge_more(layers);
        }
        Ok(merged)
    }

    fn merge_more(&self, layers: &[&Value<'a>]) -> &'a More<'a> {
        let (mut more, mut attributes) = (*layers[0].more, SmallVec::<[_; 4]>::new());
        for own in layers.iter().map(|layer| layer.more) {
            more = More {
                samples: if own.samples.is_empty() { more.samples } else { own.samples },
                default: own.default.or(more.default),
                selected: own.selected.or(more.selected),
                ..more
            };
            attributes.extend_from_slice(own.attributes);
        }
        More { attributes: self.bump.alloc_slice_copy(&attributes), ..more }.store(self.bump)
    }

    /// A property takes the place of an inherited One Of that offers its name.
    fn drop_overridden_choices(&self, earlier: &mut [Entry<'a>], later: &[Entry<'a>]) {
        // Only the nearest entries are looked at, which keeps a long chain linear.
        const WINDOW: usize = 256;
        let mut by_name = None;
        for entry in earlier.iter_mut().rev().take(WINDOW) {
            let Entry::OneOf(one_of) = *entry else { continue };
            let names = by_name.get_or_insert_with(|| {
                let mut names = new_set(self.bump);
                names.extend(later.iter().filter_map(|entry| entry.property_name()));
                names
            });
            let mut offered =
                one_of.choices.iter().flat_map(|choice| choice.entries).filter_map(|entry| entry.property_name());
            if let Some(name) = offered.find(|name| names.contains(name)) {
                *entry = later.iter().copied().find(|entry| entry.property_name() == Some(name)).unwrap_or(*entry);
            }
        }
    }

    /// The complete type that a mixin names, unless it includes itself.
    pub(super) fn mixed_in(&mut self, mixin: &Mixin<'a>) -> Built<Option<&'a Value<'a>>> {
        mixin.named.filter(|id| !self.types[*id].is_circular).map(|id| self.complete_type(id)).transpose()
    }

    /// Visits the items of an array or the members of an enum, with those of its mixins in their place.
    pub(super) fn for_each_item(
        &mut self,
        entries: &'a [Entry<'a>],
        visit: &mut dyn FnMut(&mut Self, &'a Value<'a>) -> Built<()>,
    ) -> Built<()> {
        for entry in entries {
            match entry {
                Entry::Item(item) => visit(self, item)?,
                Entry::Mixin(mixin) => {
                    if let Some(included) = self.mixed_in(mixin)? {
                        self.descend(|generator| generator.for_each_item(included.entries, visit))?;
                    }
                }
                Entry::Property(_) | Entry::OneOf(_) => {}
            }
        }
        Ok(())
    }
}
