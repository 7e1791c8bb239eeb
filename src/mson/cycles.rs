//! Checks the circles among named types, in time that is linear in their uses.

use bumpalo::Bump;

use super::{MsonParser, NamedType, TypeId};
use crate::arena::ArenaVec;
use crate::diagnostic::Problem;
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
    to: TypeId,
    how: How,
    loc: Loc,
}

impl MsonParser<'_, '_> {
    /// Notes that the type being read uses another.
    pub(super) fn record_use(&mut self, to: TypeId, how: How, loc: Loc) {
        let is_checked = self.rules.strict_types || matches!(how, How::Parent | How::Mixin);
        if let Some(from) = self.owner.or((how == How::FixedMember).then_some(to)).filter(|_| is_checked) {
            self.uses.push(Use { from, to, how, loc });
        }
    }

    pub(super) fn check_cycles(&mut self) {
        let (count, tolerant) = (self.types.all.len(), self.options.tolerant);
        if self.uses.iter().any(|used| used.how == How::Mixin) {
            let groups = circles(self.bump, count, &self.uses, |how| matches!(how, How::Parent | How::Mixin));
            for used in self.uses.iter().filter(|used| groups[used.from as usize] == groups[used.to as usize]) {
                let NamedType { name, loc, is_circular, .. } = self.types[used.to];
                if !matches!(used.how, How::Parent | How::Mixin) {
                    continue;
                }
                self.types[used.to].is_circular = true;
                if self.rules.strict_types && used.from != used.to && !is_circular && !tolerant {
                    self.report.add(loc, Problem::MixinCycle(name));
                }
                if used.how == How::Mixin && !tolerant {
                    self.report.add(used.loc, Problem::IncludesItself(name));
                }
            }
        }
        if self.rules.strict_types && !tolerant {
            self.check_recursive_members();
        }
    }

    fn check_recursive_members(&mut self) {
        let is_member = |how| matches!(how, How::Member | How::ExtendedMember);
        let groups = circles(self.bump, self.types.all.len(), &self.uses, is_member);
        let is_in_circle = |used: &&Use| is_member(used.how) && groups[used.from as usize] == groups[used.to as usize];
        let is_recursive = self.bump.alloc_slice_fill_copy(self.types.all.len(), false);
        for used in self.uses.iter().filter(is_in_circle) {
            is_recursive[used.to as usize] = true;
            if used.how == How::ExtendedMember {
                let NamedType { name, loc, .. } = self.types[used.to];
                self.report.add(loc, Problem::ExtendedRecursiveMember(name));
            }
        }
        for used in self.uses.iter().filter(|used| used.how == How::FixedMember && is_recursive[used.to as usize]) {
            let name = self.types[used.to].name;
            self.report.add(used.loc, Problem::FixedRecursiveMember(name));
        }
    }
}

/// Numbers the types so that two have the same number only if each leads to the other by the `wanted` uses.
///
/// This is Tarjan's search for strongly connected components, with a stack of its own in place of recursion.
fn circles<'a>(bump: &'a Bump, count: usize, uses: &[Use], wanted: impl Fn(How) -> bool) -> &'a [u32] {
    const UNSEEN: u32 = u32::MAX;
    let mut edges =
        ArenaVec::from_iter_in(uses.iter().filter(|used| wanted(used.how)).map(|used| (used.from, used.to)), bump);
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
