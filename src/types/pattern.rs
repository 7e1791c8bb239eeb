//! Regular expressions: to test a text, and to make one that matches.

use regex_lite::{Regex, RegexBuilder};

/// With the length of the text, this bounds the time that a test takes.
const MAX_COMPILED_BYTES: usize = 128 * 1024;
const MAX_TESTED_CHARS: usize = 63;
const MAX_NESTING: u32 = 50;
/// A pattern that needs a longer sample gets none.
const MAX_SAMPLE_BYTES: usize = 4096;
/// What is tried for a class, after the characters that it names.
const COMMON: &str = "a0A-_ .";

/// Nothing for a pattern that is too large, or has lookaround, backreferences or Unicode classes.
pub(super) fn compile(pattern: &str) -> Option<Regex> {
    RegexBuilder::new(&super::ecma::translate(pattern)?)
        .size_limit(MAX_COMPILED_BYTES)
        .nest_limit(MAX_NESTING)
        .build()
        .ok()
}

/// Nothing if that cannot be told.
pub(crate) fn matches(pattern: &str, text: &str) -> Option<bool> {
    if text.chars().nth(MAX_TESTED_CHARS).is_some() {
        return None;
    }
    Some(compile(pattern)?.is_match(text))
}

/// The escapes, the classes and the other characters of a pattern.
fn atoms(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (mut chars, is_class) = (rest.chars(), rest.starts_with('['));
        loop {
            match chars.next() {
                Some('\\') => _ = chars.next(),
                Some(']') | None => break,
                Some(_) => {}
            }
            if !is_class {
                break;
            }
        }
        let atom = &rest[..rest.len() - chars.as_str().len()];
        rest = chars.as_str();
        if atom.is_empty() { None } else { Some(atom) }
    })
}

/// Whether a pattern closes its groups and classes, and has something before each `*`, `+` and `?`. JSON Schema's
/// patterns are JavaScript's, which can say more than [`compile`] takes.
pub(crate) fn is_well_formed(pattern: &str) -> bool {
    // This joins the last atom if that is left open.
    let (closed, mut depth, mut previous) = (format!("{pattern}$"), 0usize, "|");
    for atom in atoms(&closed) {
        match atom {
            "(" => depth += 1,
            ")" if depth == 0 => return false,
            ")" => depth -= 1,
            "*" | "+" if matches!(previous, "|" | "(" | "^" | "*" | "+" | "?") => return false,
            "?" if matches!(previous, "|" | "^") => return false,
            _ => {}
        }
        previous = atom;
    }
    depth == 0 && previous == "$"
}

/// A short text that the pattern matches, grown towards `length` characters where the pattern repeats.
pub(crate) fn sample(pattern: &str, length: usize) -> Option<String> {
    // This also bounds the nesting.
    compile(pattern)?;
    let atoms: Vec<_> = atoms(pattern).collect();
    let shortest = first_alternative(&mut &atoms[..], &mut 0)?;
    first_alternative(&mut &atoms[..], &mut length.saturating_sub(shortest.chars().count()))
}

/// Takes the atoms up to the end of the group. `spare` is how many characters are wanted beyond the fewest possible.
fn first_alternative(rest: &mut &[&str], spare: &mut usize) -> Option<String> {
    let (mut text, mut is_first) = (String::new(), true);
    while let Some(&atom) = rest.split_off_first() {
        let once = match atom {
            ")" => break,
            "|" => {
                is_first = false;
                continue;
            }
            "^" | "$" => continue,
            "(" => {
                *rest = rest.strip_prefix(&["?", ":"]).unwrap_or(rest);
                // Only a group that does not repeat grows on the inside.
                let mut after = *rest;
                let shortest = first_alternative(&mut after, &mut 0)?;
                if *spare > 0 && is_first && quantifier(&mut { after })? == (1, 1) {
                    first_alternative(rest, spare)?
                } else {
                    *rest = after;
                    shortest
                }
            }
            _ => character(atom)?.to_string(),
        };
        let (least, most) = quantifier(rest)?;
        if is_first {
            let width = once.chars().count().max(1);
            let added = spare.div_ceil(width).min(most.saturating_sub(least));
            *spare = spare.saturating_sub(added * width);
            let count = least.saturating_add(added);
            if once.len().saturating_mul(count) > MAX_SAMPLE_BYTES - text.len() {
                return None;
            }
            text.push_str(&once.repeat(count));
        }
    }
    Some(text)
}

/// A character that an atom matches.
fn character(atom: &str) -> Option<char> {
    let regex = compile(&format!("^{atom}$"))?;
    let inside = atom.strip_prefix('[').unwrap_or(atom);
    let named = atoms(inside).filter(|own| !matches!(*own, "]" | r"\d" | r"\D" | r"\w" | r"\W" | r"\s" | r"\S"));
    let first =
        if atom == "." || atom.starts_with("[^") { None } else { named.filter_map(|own| own.chars().last()).next() };
    first.into_iter().chain(COMMON.chars()).chain(['\n', '\r', '\t']).find(|c| regex.is_match(&c.to_string()))
}

/// Takes a quantifier, if there is one, and returns how often the last atom may stand, at least and at most.
fn quantifier(rest: &mut &[&str]) -> Option<(usize, usize)> {
    let (bounds, length) = match rest.first().copied() {
        Some("?") => ((0, 1), 1),
        Some("*") => ((0, usize::MAX), 1),
        Some("+") => ((1, usize::MAX), 1),
        Some("{") => {
            let end = rest.iter().position(|atom| *atom == "}")?;
            let inside = rest[1..end].concat();
            let (least, most) = inside.split_once(',').unwrap_or((&inside, &inside));
            ((least.parse().ok()?, if most.is_empty() { usize::MAX } else { most.parse().ok()? }), end + 1)
        }
        _ => return Some((1, 1)),
    };
    *rest = rest[length..].strip_prefix(&["?"]).unwrap_or(&rest[length..]);
    Some(bounds)
}
