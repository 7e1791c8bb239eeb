//! What the loops of different widths look up with a shuffle, by the low four bits of a byte.

/// A byte equals its entry only if it is one of `members`, which are ASCII and differ in their low four bits.
const fn matching(members: &[u8]) -> [u8; 16] {
    let (mut table, mut index) = ([0; 16], 0);
    table[0] = 1;
    while index < members.len() {
        table[members[index] as usize % 16] = members[index];
        index += 1;
    }
    table
}

#[cfg(target_arch = "x86_64")]
pub(super) const LINE_ENDS: [u8; 16] = matching(b"\n\r");
/// The bytes that need a backslash, and are no control characters.
pub(super) const QUOTED: [u8; 16] = matching(b"\"\\");
/// The bytes that are escaped without a branch.
pub(super) const ESCAPED: [u8; 16] = matching(b"\"\\\n\r\t");
/// The bits in which each of those differs from the letter after its backslash.
pub(super) const TO_LETTER: [u8; 16] = {
    let mut table = [0; 16];
    table[b'\n' as usize] = b'\n' ^ b'n';
    table[b'\r' as usize] = b'\r' ^ b'r';
    table[b'\t' as usize] = b'\t' ^ b't';
    table
};

/// The bit that stands for each value of the high four bits of a byte, in the columns of a `ByteSet`.
pub(super) const ROWS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];

#[repr(align(16))]
pub(super) struct Spread(pub [u8; 16]);

/// For each set of bytes among eight that need a backslash, the shuffle that spreads them out. Index 8 is the
/// backslash.
pub(super) static SPREAD: [Spread; 256] = {
    let mut table = [const { Spread([8; 16]) }; 256];
    let mut set = 0;
    while set < 256 {
        let (mut from, mut to) = (0, 0);
        while from < 8 {
            to += set >> from & 1;
            table[set].0[to] = from as u8;
            (from, to) = (from + 1, to + 1);
        }
        set += 1;
    }
    table
};
