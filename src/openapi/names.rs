//! Legal and unique names for components, operations and examples.

use bumpalo::Bump;

use crate::arena::{ArenaMap, ArenaString, new_map};

/// The names in use in one place, each with the last number that was put after it.
pub(super) struct Names<'a> {
    bump: &'a Bump,
    /// Most places have one name, which then needs no table.
    first: Option<&'a str>,
    taken: ArenaMap<'a, &'a str, usize>,
}

impl<'a> Names<'a> {
    pub fn new(bump: &'a Bump) -> Self {
        Self { bump, first: None, taken: new_map(bump) }
    }

    /// Takes `name`, if it is free.
    pub fn claim(&mut self, name: &'a str) -> bool {
        let Some(first) = self.first else { return self.first.replace(name).is_none() };
        name != first && self.taken.try_insert(name, 1).is_ok()
    }

    /// Takes `name`, or else the first free one of `name_2`, `name_3` and so on.
    pub fn unique(&mut self, name: &'a str) -> &'a str {
        let mut candidate = name;
        while !self.claim(candidate) {
            let number = self.taken.entry(name).or_insert(1);
            *number += 1;
            candidate = bumpalo::format!(in self.bump, "{}_{}", name, number).into_bump_str();
        }
        candidate
    }
}

pub(super) fn is_component_name(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-' | b'_'))
}

/// `name` if a component may have it, and otherwise its words run together: `PageUser` for `Page(user)`.
pub(super) fn component_name<'a>(bump: &'a Bump, name: &'a str) -> &'a str {
    if is_component_name(name) {
        return name;
    }
    Some(run_together(bump, &[name], true)).filter(|joined| !joined.is_empty()).unwrap_or("Type")
}

/// `listAllNotes` for `List all notes`. Empty if there is no ASCII letter or digit.
pub(super) fn camel_case<'a>(bump: &'a Bump, texts: &[&str]) -> &'a str {
    run_together(bump, texts, false)
}

fn run_together<'a>(bump: &'a Bump, texts: &[&str], starts_upper: bool) -> &'a str {
    let mut name = ArenaString::with_capacity_in(texts.iter().map(|text| text.len()).sum(), bump);
    let is_apostrophe = |c| matches!(c, '\'' | '’');
    let words = texts.iter().flat_map(|text| text.split(|c: char| !c.is_ascii_alphanumeric() && !is_apostrophe(c)));
    for word in words.filter(|word| !word.chars().all(is_apostrophe)) {
        let start = name.len();
        word.split(is_apostrophe).for_each(|part| name.push_str(part));
        if start > 0 || starts_upper {
            name[start..=start].make_ascii_uppercase();
        } else if word.bytes().any(|byte| byte.is_ascii_lowercase()) {
            name[..1].make_ascii_lowercase();
        } else {
            name.make_ascii_lowercase();
        }
    }
    name.into_bump_str()
}
