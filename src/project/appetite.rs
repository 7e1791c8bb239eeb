//! Refuses a large input at once if the memory that a command may need for it cannot be had.
//!
//! The parser keeps to a limit of its own. What some commands add to that grows with the signs in the text, so it can be
//! told beforehand. The weights are the most that was measured on blueprints that each repeat one construct, with room
//! for the address space that growing buffers reserve.

use super::Failure;

/// No smaller input can need memory that matters.
const SMALL_INPUT: usize = 256 << 10;

/// The bytes that a command may need beside the parsed document, for each of these in the text.
#[derive(Clone, Copy)]
pub struct Appetite {
    /// Punctuation in a heading, or in a list item before its description.
    structure_sign: usize,
    other_sign: usize,
    line: usize,
    byte: usize,
}

impl Appetite {
    pub const TOKENS: Self = Self { structure_sign: 1100, other_sign: 200, line: 120, byte: 24 };
    pub const TREE: Self = Self { structure_sign: 1100, other_sign: 20, line: 120, byte: 8 };
    pub const INDEX: Self = Self { structure_sign: 1100, other_sign: 0, line: 40, byte: 2 };
    pub const FIX: Self = Self { structure_sign: 900, other_sign: 0, line: 60, byte: 8 };
    pub const OPENAPI: Self = Self { structure_sign: 400, other_sign: 20, line: 20, byte: 4 };

    pub fn for_text(self, text: &[u8]) -> usize {
        if text.len() < SMALL_INPUT {
            return 0;
        }
        let mut need = self.byte * text.len();
        for line in text.split(|byte| matches!(byte, b'\n' | b'\r')) {
            let first = line.iter().find(|byte| **byte > b' ');
            let description = match first {
                Some(b'#') => line.len(),
                Some(b'+' | b'-' | b'*') => memchr::memmem::find(line, b") - ").map_or(line.len(), |at| at + 1),
                _ => 0,
            };
            let (structure, other) = line.split_at(description);
            need += self.line + self.structure_sign * signs(structure) + self.other_sign * signs(other);
        }
        need
    }
}

fn signs(text: &[u8]) -> usize {
    text.iter().filter(|byte| byte.is_ascii_punctuation()).count()
}

/// Asks for `need` bytes without touching them, which a cap on the process refuses.
pub fn ensure_memory(name: &str, need: usize) -> Result<(), Failure> {
    // Less than this always fits, and asking would cost time.
    const LITTLE: usize = 64 << 20;
    let is_within_group = || control_group_limit().is_none_or(|limit| need < limit);
    if need < LITTLE || (is_within_group() && can_reserve(need)) {
        return Ok(());
    }
    let mebibytes = need >> 20;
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
