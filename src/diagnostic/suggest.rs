//! Finds the name that a misspelt one was meant to be.

/// Longer names are not compared, which bounds the cost of each comparison.
const MAX_LENGTH: usize = 64;

/// The known name that is the fewest edits from `name`, if it is near enough to be a slip.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (allowed, own_letters) = ((name.len() / 3).clamp(1, 3), letters(name));
    known
        .filter(|other| *other != name && other.len().max(name.len()) <= MAX_LENGTH)
        .filter(|other| other.len().abs_diff(name.len()) <= allowed)
        .filter(|other| (letters(other) ^ own_letters).count_ones() as usize <= 2 * allowed)
        .filter_map(|other| {
            Some(((0..=allowed).find(|edits| is_within(name.as_bytes(), other.as_bytes(), *edits))?, other))
        })
        .min()
        .map(|(_, other)| other)
}

/// Whether at most so many edits make a name the other.
pub(crate) fn is_within_edits(name: &str, other: &str, edits: usize) -> bool {
    is_within(name.as_bytes(), other.as_bytes(), edits)
}

/// Roughly the set of letters in a name. One edit changes at most two of its bits, which rules most names out.
fn letters(name: &str) -> u32 {
    name.bytes().take(MAX_LENGTH).fold(0, |bits, byte| bits | 1 << (byte % 32))
}

/// Whether so many insertions, deletions, changes and swaps of neighbours make one name the other. Case is free.
fn is_within(from: &[u8], to: &[u8], edits: usize) -> bool {
    let same = from.iter().zip(to).take_while(|(one, other)| one.eq_ignore_ascii_case(other)).count();
    let (from, to) = (&from[same..], &to[same..]);
    if from.len().abs_diff(to.len()) > edits || from.is_empty() || to.is_empty() || edits == 0 {
        return from.len() + to.len() <= edits;
    }
    let after = |one: usize, other: usize| is_within(&from[one..], &to[other..], edits - 1);
    let is_swap = matches!((from, to), ([a, b, ..], [c, d, ..]) if a == d && b == c);
    after(1, 1) || after(1, 0) || after(0, 1) || (is_swap && after(2, 2))
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_slips_and_nothing_else() {
        let known = || ["User", "Order", "string"].into_iter();
        assert_eq!(nearest("Usre", known()), Some("User"));
        assert_eq!(nearest("String", known()), Some("string"));
        assert_eq!(["Ordr", "Orders", "Older"].map(|name| nearest(name, known())), [Some("Order"); 3]);
        assert_eq!(nearest("Invoice", known()), None);
    }
}
