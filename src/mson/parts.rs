//! What passes between the table of named types and the parts of a blueprint, which each work on a copy of it.

use super::cycles::{How, Use};
use super::{MsonParser, Origin};
use crate::context::Context;

/// What the parts have added to their copies, and the table itself needs in the end.
#[derive(Default)]
pub(crate) struct Leftovers {
    /// The instances of generic types that sections have named, in order.
    instances: Vec<String>,
    seen: std::collections::HashSet<String>,
    fixed_uses: Vec<Use>,
}

impl<'a> MsonParser<'a> {
    pub fn copied_to<'p>(&self, context: Context<'p>) -> MsonParser<'p>
    where
        'a: 'p,
    {
        let mut copy = MsonParser { types: self.types.copied_to(context.bump), ..MsonParser::new(context) };
        copy.uses.extend_from_slice_copy(&self.uses);
        copy
    }

    /// Whether [`finish`](Self::finish) may change the table.
    pub fn changes_when_finished(&self) -> bool {
        self.types.instances > 0 || self.uses.iter().any(|used| used.how == How::Mixin)
    }

    /// Defines the instances that a part has added to its copy of `original`.
    pub fn finish_part(&mut self, original: &MsonParser<'_>, leftovers: &mut Leftovers) {
        for name in self.named_instances.iter().map(|id| self.types[*id].name) {
            if leftovers.seen.insert(name.to_owned()) {
                leftovers.instances.push(name.to_owned());
            }
        }
        let is_of_declared =
            |used: &&Use| used.how == How::FixedMember && self.types[used.to].origin != Origin::Instance;
        leftovers.fixed_uses.extend(self.uses[original.uses.len()..].iter().filter(is_of_declared));
        if self.types.all.len() > original.types.all.len() {
            let report = self.report;
            report.muted(|| self.finish());
        }
    }

    pub fn take_over(&mut self, leftovers: Leftovers) {
        for name in leftovers.instances {
            self.look_up(self.bump.alloc_str(&name));
        }
        self.uses.extend(leftovers.fixed_uses);
    }
}
