//! Checks the cycles among named types, in time that is linear in their uses.

use bumpalo::Bump;

use super::definition::Place;
use super::{MsonParser, NamedType};
use crate::arena::ArenaVec;
use crate::diagnostic::Problem;
use crate::model::{Attrs, BaseType, Entry, TypeId, Value};
use crate::source::Loc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum How {
    Parent,
    Mixin,
    /// As the type of a member, or of its items.
    Member,
    /// As the type of a member that has members of its own.
    ExtendedMember,
    /// As the type of a member that is fixed, in a named type or not.
    FixedMember,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Use {
    from: TypeId,
    pub to: TypeId,
    pub how: How,
    loc: Loc,
}

impl How {
    /// Whether the one type takes on the members of the other.
    fn is_inheritance(self) -> bool {
        matches!(self, Self::Parent | Self::Mixin)
    }

    fn is_membership(self) -> bool {
        matches!(self, Self::Member | Self::ExtendedMember)
    }
}

impl<'a> MsonParser<'a> {
    /// Notes that the type being read uses another.
    pub(super) fn add_use(&mut self, to: TypeId, how: How, loc: Loc) {
        let from = match self.owner {
            Some(owner) => owner,
            None if how == How::FixedMember => to,
            None => return,
        };
        self.uses.push(Use { from, to, how, loc });
    }

    /// Notes the types that a value and its fixed properties have.
    pub(super) fn add_member_uses(&mut self, value: &Value<'a>, place: Place, loc: Loc) {
        if let Some(named) = value.named
            && place == Place::Property
        {
            let is_extended = value.has_list && value.base == BaseType::Object;
            self.add_use(named, if is_extended { How::ExtendedMember } else { How::Member }, loc);
        }
        for named in value.more.item_types.iter().filter_map(|item| item.named) {
            self.add_use(named, How::Member, loc);
        }
        let closes_properties = place != Place::Item && self.is_closed(value);
        for entry in value.entries {
            let Entry::Property(property) = entry else { continue };
            let held = match property.value.more.item_types {
                [first, ..] if property.value.base == BaseType::Array => first,
                _ => &property.value,
            };
            if let Some(named) = held.named
                && (closes_properties || self.is_closed(&property.value))
            {
                self.add_use(named, How::FixedMember, property.loc);
            }
        }
    }

    fn is_closed(&self, value: &Value<'a>) -> bool {
        value.attrs.has(Attrs::CLOSED) || value.named.is_some_and(|id| self.types[id].attrs.has(Attrs::CLOSED))
    }

    pub(super) fn check_cycles(&mut self) {
        if self.uses.iter().any(|used| used.how == How::Mixin) {
            self.check_mixins();
        }
        if self.rules.checks_recursion && !self.options.tolerant {
            self.check_recursive_members();
        }
    }

    fn check_mixins(&mut self) {
        for used in self.uses_in_cycles(How::is_inheritance) {
            let NamedType { name, loc, is_circular, .. } = self.types[used.to];
            self.types[used.to].is_circular = true;
            if self.rules.checks_recursion && used.from != used.to && !is_circular {
                self.report.add_unless_tolerant(loc, Problem::MixinCycle(name));
            }
            if used.how == How::Mixin {
                self.report.add_unless_tolerant(used.loc, Problem::IncludesItself(name));
            }
        }
    }

    fn check_recursive_members(&self) {
        let is_recursive = self.bump.alloc_slice_fill_copy(self.types.all.len(), false);
        for used in self.uses_in_cycles(How::is_membership) {
            is_recursive[used.to as usize] = true;
            if used.how == How::ExtendedMember {
                let NamedType { name, loc, .. } = self.types[used.to];
                self.report.add(loc, Problem::ExtendedRecursiveMember(name));
            }
        }
        for used in &self.uses {
            if used.how == How::FixedMember && is_recursive[used.to as usize] {
                self.report.add(used.loc, Problem::FixedRecursiveMember(self.types[used.to].name));
            }
        }
    }

    fn uses_in_cycles(&self, is_wanted: fn(How) -> bool) -> ArenaVec<'a, Use> {
        let mut uses = ArenaVec::from_iter_in(self.uses.iter().copied().filter(|used| is_wanted(used.how)), self.bump);
        let groups = components(self.bump, self.types.all.len(), &uses);
        uses.retain(|used| groups[used.from as usize] == groups[used.to as usize]);
        uses
    }
}

/// Numbers the types so that two have the same number only if each leads to the other.
///
/// This is Tarjan's search for strongly connected components, with a stack of its own in place of recursion.
fn components<'a>(bump: &'a Bump, count: usize, uses: &[Use]) -> &'a [u32] {
    const UNSEEN: u32 = u32::MAX;
    let mut edges = ArenaVec::from_iter_in(uses.iter().map(|used| (used.from, used.to)), bump);
    edges.sort_unstable();
    let [order, lowest, groups] = [(); 3].map(|()| bump.alloc_slice_fill_copy(count, UNSEEN));
    let (mut path, mut open, mut visited) = (ArenaVec::new_in(bump), ArenaVec::new_in(bump), 0);
    for root in 0..count {
        let mut entering = (order[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                (order[node], lowest[node]) = (visited, visited);
                visited += 1;
                open.push(node);
                path.push((node, edges.partition_point(|(from, _)| (*from as usize) < node)));
            }
            let Some((node, edge)) = path.pop() else { break };
            if let Some(to) = edges.get(edge).filter(|(from, _)| *from as usize == node).map(|(_, to)| *to as usize) {
                path.push((node, edge + 1));
                if order[to] == UNSEEN {
                    entering = Some(to);
                } else if groups[to] == UNSEEN {
                    lowest[node] = lowest[node].min(order[to]);
                }
            } else if lowest[node] == order[node] {
                while let Some(member) = open.pop() {
                    groups[member] = order[node];
                    if member == node {
                        break;
                    }
                }
            } else if let Some((parent, _)) = path.last() {
                lowest[*parent] = lowest[*parent].min(lowest[node]);
            }
        }
    }
    groups
}
