//! The little that the converter needs of regular expressions: to test a short text, and to make one that matches.

mod read;

pub(super) use read::is_well_formed;
use read::{Node, Set, read};

/// A pattern that needs a longer sample gets none.
const MAX_SAMPLE_BYTES: usize = 4096;

/// What is tried for a class, after the first character that it names.
const COMMON: &str = "a0A-_ .";

/// For each place in a text, a bit for each place where a match that starts there can end. Nothing is ever tried
/// twice, so no pattern takes long.
type Reach = Vec<u64>;

/// Nothing if the text has too many places for a [`Reach`], or the pattern cannot be read.
pub(super) fn matches(pattern: &str, text: &str) -> Option<bool> {
    let text: Vec<char> = text.chars().take(u64::BITS as usize).collect();
    (text.len() < u64::BITS as usize).then_some(())?;
    Some(reach(&read(pattern)?, &text).iter().any(|ends| *ends != 0))
}

fn admits(sets: &[Set], is_negated: bool, c: char) -> bool {
    sets.iter().any(|set| set.has(c)) != is_negated
}

fn reach(node: &Node, text: &[char]) -> Reach {
    let each = |ends: &dyn Fn(usize) -> u64| (0..=text.len()).map(ends).collect::<Reach>();
    let stay = || each(&|at| 1 << at);
    match node {
        Node::Start => each(&|at| u64::from(at == 0)),
        Node::End => each(&|at| u64::from(at == text.len()) << at),
        Node::Class(sets, is_negated) => {
            each(&|at| text.get(at).map_or(0, |c| u64::from(admits(sets, *is_negated, *c)) << (at + 1)))
        }
        Node::Alternatives(alternatives) => alternatives.iter().fold(each(&|_| 0), |any, sequence| {
            let own = sequence.iter().fold(stay(), |before, node| then(&before, &reach(node, text)));
            each(&|at| any[at] | own[at])
        }),
        Node::Repeat(node, least, most) => {
            let once = reach(node, text);
            let at_most_once = each(&|at| once[at] | 1 << at);
            // More repeats than there are places change nothing.
            let [needed, optional] = [*least, most.saturating_sub(*least)].map(|count| count.min(text.len() + 1));
            repeated(repeated(stay(), once, needed), at_most_once, optional)
        }
    }
}

fn then(first: &Reach, second: &Reach) -> Reach {
    let after = |ends: &u64| second.iter().enumerate().fold(0, |all, (at, own)| all | (own * (ends >> at & 1)));
    first.iter().map(after).collect()
}

fn repeated(mut whole: Reach, mut step: Reach, mut count: usize) -> Reach {
    while count > 0 {
        if count % 2 == 1 {
            whole = then(&whole, &step);
        }
        (step, count) = (then(&step, &step), count / 2);
    }
    whole
}

/// A short text that the pattern matches, grown towards `length` characters where the pattern repeats.
pub(super) fn sample(pattern: &str, length: usize) -> Option<String> {
    let node = read(pattern)?;
    let shortest = sample_of(&node, &mut 0)?;
    sample_of(&node, &mut length.saturating_sub(shortest.chars().count()))
}

/// `spare` is how many characters are still wanted beyond the fewest possible.
fn sample_of(node: &Node, spare: &mut usize) -> Option<String> {
    match node {
        Node::Start | Node::End => Some(String::new()),
        Node::Class(sets, is_negated) => {
            let named = sets.iter().find_map(|set| if let Set::Range(first, _) = set { Some(*first) } else { None });
            named.into_iter().chain(COMMON.chars()).find(|c| admits(sets, *is_negated, *c)).map(String::from)
        }
        Node::Alternatives(alternatives) => alternatives.first()?.iter().try_fold(String::new(), |text, node| {
            Some(text + &sample_of(node, spare)?).filter(|text| text.len() <= MAX_SAMPLE_BYTES)
        }),
        Node::Repeat(node, least, most) => {
            let once = sample_of(node, &mut 0)?;
            let width = once.chars().count().max(1);
            let added = spare.div_ceil(width).min(most.saturating_sub(*least));
            *spare = spare.saturating_sub(added * width);
            let count = least.saturating_add(added);
            (once.len().saturating_mul(count) <= MAX_SAMPLE_BYTES).then(|| once.repeat(count))
        }
    }
}
