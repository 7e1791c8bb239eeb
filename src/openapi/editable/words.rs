//! The English words in a name, and new names made of them.

use bumpalo::Bump;

use crate::openapi::names::Names;

/// In lower case: `x`, `api`, `key` for `X-API-Key` and for `xApiKey`. Only ASCII letters and digits count.
pub(super) fn words(name: &str) -> Vec<String> {
    let mut all = Vec::new();
    for run in name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|run| !run.is_empty()) {
        let (bytes, mut start) = (run.as_bytes(), 0);
        for at in 1..bytes.len() {
            if bytes[at].is_ascii_uppercase() && !bytes[at - 1].is_ascii_uppercase() {
                all.push(run[start..at].to_ascii_lowercase());
                start = at;
            }
        }
        all.push(run[start..].to_ascii_lowercase());
    }
    all
}

pub(super) fn pascal_case(name: &str) -> String {
    words(name).iter().map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect()
}

pub(super) fn camel_case(name: &str) -> String {
    let mut name = pascal_case(name);
    if let Some(first) = name.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    name
}

/// The name with its last word in the singular, if that is a regular plural.
pub(super) fn singular(name: &str) -> Option<String> {
    let last = words(name).pop()?;
    let ends_in = |endings: &[&str]| endings.iter().any(|ending| last.ends_with(ending));
    let is_no_plural = ["news", "series", "species", "alias", "canvas", "sms", "dns", "gps", "ios"].contains(&&*last);
    if last.len() < 3 || !name.ends_with('s') || is_no_plural || ends_in(&["ss", "us", "sis"]) {
        return None;
    }
    let (cut, ending) = match () {
        () if ends_in(&["movies", "cookies", "caches"]) => (1, ""),
        () if ends_in(&["ies"]) && last.len() > 4 => (3, "y"),
        () if ends_in(&["sses", "xes", "ches", "shes", "tuses", "aliases"]) => (2, ""),
        () => (1, ""),
    };
    Some(format!("{}{ending}", &name[..name.len() - cut]))
}

/// Names that differ in more than case, since generators make files of them.
pub(super) struct Namer<'a> {
    bump: &'a Bump,
    taken: Names<'a>,
    /// The last number that was put after a name.
    numbers: foldhash::HashMap<String, usize>,
}

impl<'a> Namer<'a> {
    pub fn new(bump: &'a Bump, taken: impl IntoIterator<Item = &'a str>) -> Self {
        let mut namer = Self { bump, taken: Names::new(bump), numbers: foldhash::HashMap::default() };
        taken.into_iter().for_each(|name| _ = namer.claim(name));
        namer
    }

    fn claim(&mut self, name: &str) -> bool {
        name.starts_with(|first: char| first.is_ascii_alphabetic())
            && self.taken.claim(self.bump.alloc_str(&name.to_ascii_lowercase()))
    }

    /// The first free one of the `wishes`, or else the last with a number.
    pub fn choose(&mut self, wishes: &[String]) -> &'a str {
        if let Some(free) = wishes.iter().find(|wish| self.claim(wish)) {
            return self.bump.alloc_str(free);
        }
        let stem = wishes.last().filter(|last| last.starts_with(|first: char| first.is_ascii_alphabetic()));
        let stem = stem.map_or("Item", String::as_str);
        loop {
            let number = self.numbers.entry(stem.to_owned()).or_insert(1);
            *number += 1;
            let name = format!("{stem}{number}");
            if self.claim(&name) {
                return self.bump.alloc_str(&name);
            }
        }
    }
}
