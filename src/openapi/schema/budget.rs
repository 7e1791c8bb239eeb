//! The limits on writing named types out in place. Past them, a reference has to do.

use super::Schemas;
use crate::model::{BaseType, Entry, TypeId, Value};
use crate::openapi::warnings::Warning;
use crate::resolve::{Expansion, Layers, Limited, Resolver};
use crate::source::Loc;

impl<'a> Schemas<'a> {
    pub(super) fn renew_steps(&mut self) {
        self.steps_left = self.steps_each.min(self.document_steps_left);
    }

    /// Counts work, and returns whether there is any budget left.
    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> bool {
        self.document_steps_left -= steps.min(self.steps_left);
        self.steps_left = self.steps_left.saturating_sub(steps);
        self.steps_left > 0
    }

    /// Lets the resolver write out the type `id`, which is used at `loc`. Warns if the limits forbid that.
    pub(super) fn within_limits<T>(
        &mut self,
        id: TypeId,
        loc: Loc,
        resolve: impl FnOnce(&mut Resolver<'a, 'a>) -> Limited<T>,
    ) -> Option<T> {
        // Half of the depth is kept for the type's own content.
        if self.spend(1) && self.depth <= self.max_depth / 2 {
            let resolved = resolve(&mut self.resolver);
            let steps = self.resolver.take_steps();
            if let (true, Ok(resolved)) = (self.spend(steps), resolved) {
                return Some(resolved);
            }
        }
        let named = &self.types[id];
        self.warnings.add(if loc.is_none() { named.loc } else { loc }, Warning::OnlyReferred(named.name));
        None
    }

    /// The value, after all its ancestors if they are wanted and the limits allow it.
    pub(super) fn layers(&mut self, value: &'a Value<'a>, are_wanted: bool) -> Layers<'a> {
        if let Some(id) = value.named
            && are_wanted
            && let Some(layers) = self.within_limits(id, value.loc, |resolver| resolver.layers(value))
        {
            return layers;
        }
        Layers::from_slice(&[value])
    }

    /// The named type that the first of the `layers` still has to refer to.
    pub(super) fn referred_by(&self, layers: &[&'a Value<'a>]) -> Option<TypeId> {
        // The content of a type in a cycle names a parent that the type does not have.
        layers[0].named.filter(|id| layers.len() == 1 || self.types[*id].value.is_none())
    }

    /// Nothing if there is no mixin among the entries, or the limits forbid writing one out.
    pub(super) fn expansion(&mut self, base: BaseType, entries: &'a [Entry<'a>]) -> Option<Expansion<'a>> {
        let (id, loc) = entries.iter().find_map(|entry| match entry {
            Entry::Mixin(mixin) => Some((self.resolver.included(mixin)?, mixin.loc)),
            _ => None,
        })?;
        self.within_limits(id, loc, |resolver| resolver.expansion(base, entries))
    }

    /// The type under Schema Structures that `id` is or inherits from. It has no members to write out.
    pub(super) fn schema_type_behind(&self, id: TypeId) -> Option<TypeId> {
        let mut ancestors = std::iter::successors(Some(id), |id| self.types[*id].parent).take(self.max_depth);
        ancestors.find(|id| self.types[*id].value.is_none())
    }
}
