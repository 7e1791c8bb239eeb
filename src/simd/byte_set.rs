//! Searching short text for any of several bytes.

/// Bytes to search for: any of ASCII before DEL, and all or none of the others.
#[repr(C, align(64))]
pub(crate) struct ByteSet {
    /// 0xFF for a member, else 0. The last entry stands for all bytes from DEL on.
    pub(super) table: [u8; 128],
    /// The same by the low four bits of a byte, with one bit for each value of its high four.
    pub(super) columns: [u8; 16],
}

impl ByteSet {
    pub const fn of(members: &[u8]) -> Self {
        Self { table: [0; 128], columns: [0; 16] }.and(members)
    }

    pub const fn alphanumeric_and(members: &[u8]) -> Self {
        Self::of(b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz").and(members)
    }

    const fn and(mut self, mut members: &[u8]) -> Self {
        while let [first, rest @ ..] = members {
            assert!(*first < 127, "a member must come before DEL");
            self.set(*first as usize, true);
            members = rest;
        }
        self
    }

    pub const fn complement(mut self) -> Self {
        let mut byte = 0;
        while byte < 128 {
            self.set(byte, self.table[byte] == 0);
            byte += 1;
        }
        self
    }

    const fn set(&mut self, byte: usize, is_member: bool) {
        let bit = 1 << (byte / 16);
        self.table[byte] = if is_member { 0xFF } else { 0 };
        self.columns[byte % 16] = self.columns[byte % 16] & !bit | self.table[byte] & bit;
    }

    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.table[usize::from(byte.min(127))] != 0
    }

    /// The index of the first member in `text`, or the length of `text`.
    #[inline]
    pub fn find(&self, text: &[u8]) -> usize {
        super::loops::find(self, text)
    }

    /// One bit for each of the first 64 bytes of `text` that is a member.
    #[inline]
    pub fn members(&self, text: &[u8]) -> u64 {
        super::loops::members(self, &text[..text.len().min(64)])
    }

    /// The text before the first member, and the rest.
    #[inline]
    pub fn split<'a>(&self, text: &'a str) -> (&'a str, &'a str) {
        text.split_at(self.find(text.as_bytes()))
    }

    #[inline]
    pub fn is_in(&self, text: &str) -> bool {
        self.find(text.as_bytes()) < text.len()
    }
}
