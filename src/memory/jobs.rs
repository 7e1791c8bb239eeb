//! Refuses a job at once if the memory that it may need beside the document cannot be had.
//!
//! The weights are the most that was measured on blueprints that each repeat one construct, with room for the address
//! space that growing buffers reserve.

use crate::Document;
use crate::project::Failure;

/// No smaller input can need memory that matters.
const SMALL_INPUT: usize = 256 << 10;

#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "command"), allow(dead_code))]
pub(crate) enum Job {
    Tokens,
    Tree,
    Index,
    Fix,
    OpenApi,
}

impl Job {
    fn need(self, document: &Document<'_>) -> usize {
        // Bytes for each punctuation mark in a signature, for each other one, for each line, and for each byte.
        let [in_signature, elsewhere, per_line, per_byte] = match self {
            Self::Tokens => [1100, 200, 120, 24],
            Self::Tree => [1100, 20, 120, 8],
            Self::Index => [1100, 0, 40, 2],
            Self::Fix => [900, 0, 60, 8],
            Self::OpenApi => return super::in_use(document.arena.bump()),
        };
        let punctuation = |text: &str| text.bytes().filter(u8::is_ascii_punctuation).count();
        let mut need = per_byte * document.tree.size;
        for line in document.tree.lines.iter().map(|line| document.tree.content(line)) {
            let (signature, rest) = line.split_at(match line.as_bytes().first() {
                Some(b'#') => line.len(),
                Some(b'+' | b'-' | b'*') => line.find(") - ").map_or(line.len(), |at| at + 1),
                _ => 0,
            });
            need += per_line + in_signature * punctuation(signature) + elsewhere * punctuation(rest);
        }
        need
    }
}

/// Asks for the memory without touching it, which a cap on the process refuses.
pub(crate) fn ensure_memory(job: Job, document: &Document<'_>) -> Result<(), Failure> {
    let need = if document.tree.size < SMALL_INPUT { 0 } else { job.need(document) };
    // Less than this always fits, and asking would cost time.
    const LITTLE: usize = 64 << 20;
    let is_within_group = || control_group_limit().is_none_or(|limit| need < limit);
    if need < LITTLE || (is_within_group() && can_reserve(need)) {
        return Ok(());
    }
    let (name, mebibytes) = (document.tree.sources.files[0].display_name, need >> 20);
    Err(Failure::new(format!(
        "{name} is too large for this command: it may need {mebibytes} MiB more memory, which cannot be had"
    )))
}

fn can_reserve(bytes: usize) -> bool {
    let mut room = Vec::<u8>::new();
    let is_reserved = room.try_reserve_exact(bytes).is_ok();
    // An allocation that nothing uses may be left out by the compiler.
    std::hint::black_box(&room);
    is_reserved
}

/// What a container allows. It ends a process that takes more, and refuses no request.
fn control_group_limit() -> Option<usize> {
    std::fs::read_to_string("/sys/fs/cgroup/memory.max").ok()?.trim().parse().ok()
}
