//! Writes whole numbers.

/// Appends the decimal digits of `number`.
pub(super) fn push_digits(out: &mut Vec<u8>, number: usize) {
    if number >= 100_000_000 {
        return out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
    }
    let (digits, count) = eight_digits(number as u32);
    let end = out.len() + count;
    out.extend_from_slice(&digits);
    out.truncate(end);
}

/// The digits of a number below 10^8, and how many they are. Source maps are mostly numbers, so this has no branch:
/// each step halves every group of digits at once.
fn eight_digits(number: u32) -> ([u8; 8], usize) {
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let pairs = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    let digits = tens | (pairs - tens * 10) << 8;
    let zeros = (digits | 1 << 56).trailing_zeros() / 8;
    (((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes(), 8 - zeros as usize)
}

#[cfg(test)]
mod tests {
    #[test]
    fn digits_are_those_of_the_number() {
        for number in (0..10_000).flat_map(|group| [group, group * 10_000, group * 10_001]) {
            let (digits, count) = super::eight_digits(number);
            assert_eq!(&digits[..count], number.to_string().as_bytes());
        }
    }
}
