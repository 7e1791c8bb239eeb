//! Asks for memory before it is needed. Waiting for one node can take as long as writing several.

const CACHE_LINE: usize = 64;
/// How far below a node the memory should already be on its way, and how much more is asked for at once.
const LEAD: usize = 8 * 1024;
const STEP: usize = 2 * 1024;

/// Follows a walk through nodes in about the order in which they were made. The arena fills downwards.
pub(crate) struct ReadAhead {
    lowest_asked: usize,
}

impl ReadAhead {
    pub fn new() -> Self {
        Self { lowest_asked: usize::MAX }
    }

    /// The walk has come to the node at `address`.
    #[inline]
    pub fn reach(&mut self, address: usize) {
        if address.saturating_sub(LEAD) < self.lowest_asked {
            let end = self.lowest_asked.min(address);
            self.lowest_asked = address.saturating_sub(LEAD + STEP);
            (self.lowest_asked..end).rev().step_by(CACHE_LINE).for_each(prefetch);
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[inline]
pub(super) fn prefetch(address: usize) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
    // SAFETY: every x86-64 processor has SSE, and a prefetch is only a hint, which may name any address.
    unsafe { _mm_prefetch::<_MM_HINT_T1>(std::ptr::without_provenance(address)) };
}

#[cfg(not(target_arch = "x86_64"))]
fn prefetch(_: usize) {}
