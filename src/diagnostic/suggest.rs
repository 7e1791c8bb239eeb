//! Finds the name that a misspelt one was meant to be.

/// Longer names are not compared, since the cost is the product of two lengths.
const MAX_LENGTH: usize = 64;

/// The known name that is the fewest edits from `name`, if it is near enough to be a slip.
pub(crate) fn nearest<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (allowed, own_letters) = ((name.len() / 3).clamp(1, 3), letters(name));
    known
        .filter(|other| *other != name && other.len().max(name.len()) <= MAX_LENGTH)
        .filter(|other| other.len().abs_diff(name.len()) <= allowed)
        .filter(|other| (letters(other) ^ own_letters).count_ones() as usize <= 2 * allowed)
        .map(|other| (edits(name.as_bytes(), other.as_bytes()), other))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, other)| other)
}

/// Roughly the set of letters in a name. One edit changes at most two of its bits, which rules most names out.
fn letters(name: &str) -> u32 {
    name.bytes().take(MAX_LENGTH).fold(0, |bits, byte| bits | 1 << (byte % 32))
}

/// Insertions, deletions, changes and swaps of neighbours. Letter case is free.
fn edits(from: &[u8], to: &[u8]) -> usize {
    let mut previous: [u8; MAX_LENGTH + 1] = std::array::from_fn(|column| column as u8);
    let mut before_previous = previous;
    for (row, letter) in from.iter().enumerate() {
        let mut current = [row as u8 + 1; MAX_LENGTH + 1];
        for (column, other) in to.iter().enumerate() {
            let change = previous[column] + u8::from(!letter.eq_ignore_ascii_case(other));
            let mut best = change.min(previous[column + 1] + 1).min(current[column] + 1);
            if row > 0 && column > 0 && *letter == to[column - 1] && from[row - 1] == *other {
                best = best.min(before_previous[column - 1] + 1);
            }
            current[column + 1] = best;
        }
        (before_previous, previous) = (previous, current);
    }
    usize::from(previous[to.len()])
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_slips_and_nothing_else() {
        let known = || ["User", "Order", "string"].into_iter();
        assert_eq!(nearest("Usre", known()), Some("User"));
        assert_eq!(nearest("String", known()), Some("string"));
        assert_eq!(nearest("Invoice", known()), None);
    }
}
