//! Searching short text for any of several bytes.

/// Bytes to search for: any of ASCII, and all or none of the others.
#[repr(C, align(64))]
pub(crate) struct ByteSet {
    /// 0xFF for a member, else 0.
    pub(super) ascii: [u8; 128],
    pub(super) others: u8,
}

impl ByteSet {
    pub const fn of(members: &[u8]) -> Self {
        Self { ascii: [0; 128], others: 0 }.and(members)
    }

    pub const fn alphanumeric_and(members: &[u8]) -> Self {
        Self::of(b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz").and(members)
    }

    const fn and(mut self, mut members: &[u8]) -> Self {
        while let [first, rest @ ..] = members {
            (self.ascii[*first as usize], members) = (0xFF, rest);
        }
        self
    }

    pub const fn complement(mut self) -> Self {
        let mut byte = 0;
        while byte < 128 {
            (self.ascii[byte], byte) = (!self.ascii[byte], byte + 1);
        }
        Self { others: !self.others, ..self }
    }

    #[inline(always)]
    pub fn has(&self, byte: u8) -> bool {
        *self.ascii.get(usize::from(byte)).unwrap_or(&self.others) != 0
    }

    /// The index of the first member in `text`, or the length of `text`.
    #[inline(always)]
    pub fn find(&self, text: &[u8]) -> usize {
        super::find(self, text)
    }

    /// The text before the first member, and the rest.
    #[inline(always)]
    pub fn split<'a>(&self, text: &'a str) -> (&'a str, &'a str) {
        text.split_at(self.find(text.as_bytes()))
    }

    #[inline(always)]
    pub fn is_in(&self, text: &str) -> bool {
        self.find(text.as_bytes()) < text.len()
    }
}
