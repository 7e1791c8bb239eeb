//! What a repair must not lose.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

use super::meaning::hash_of_meaning;
use crate::model::{Payload, Section};
use crate::syntax::Text;
use crate::{Document, Rule, Severity};

/// The code of the warnings about indentation.
const INDENTATION: u32 = 10;
/// The codes from here on are ours, and those with a fix are slips.
const FIRST_OWN_CODE: u32 = 100;

#[derive(Default)]
pub(super) struct Inventory {
    /// How many there are of each part of the API, by a hash of the part and of what it is in.
    parts: HashMap<u64, usize>,
    errors: HashMap<Rule, usize>,
    /// The warnings about no-break spaces, and all those of a kind that can have a fix.
    warnings: (usize, usize),
    /// A hash of the API but the white space in its texts, in the dialect that reads a slip as its fix spells it.
    meaning: Option<u64>,
    /// How each file is decoded, unless it is all ASCII. A guess can turn on a single no-break space.
    encodings: Vec<Option<&'static str>>,
}

struct Counter<'a> {
    document: &'a Document<'a>,
    inventory: Inventory,
    /// The hash of each asset by its place, since many payloads can share one through a model or a prototype.
    assets: HashMap<(u32, u32), u64>,
}

impl Inventory {
    pub fn of(document: &Document<'_>) -> Self {
        let mut counter = Counter { document, inventory: Self::default(), assets: HashMap::new() };
        document.api.all_sections().for_each(|section| counter.section(section));
        let mut inventory = counter.inventory;
        for rule in document.diagnostics.iter().map(|diagnostic| diagnostic.rule) {
            if rule.severity() == Severity::Error {
                *inventory.errors.entry(rule).or_default() += 1;
            } else {
                inventory.warnings.0 += usize::from(rule == Rule::NoBreakSpace);
                inventory.warnings.1 += usize::from(rule.code() == INDENTATION || rule.code() >= FIRST_OWN_CODE);
            }
        }
        let files = document.tree.sources.files.iter();
        inventory.encodings = files.map(|file| (!file.text.is_ascii()).then(|| file.encoding.name())).collect();
        inventory.meaning = document.tree.rules.reads_slips.then(|| hash_of_meaning(document));
        inventory
    }

    /// Whether a blueprint has fewer warnings than before, and none is worse off.
    pub fn all_improve(after: &[Self], before: &[Self]) -> bool {
        after.len() == before.len()
            && after.iter().zip(before).all(|(after, before)| after.is_as_good_as(before))
            && after.iter().zip(before).any(|(after, before)| after.warnings < before.warnings)
    }

    /// Whether nothing is lost, and there is no new error.
    fn is_as_good_as(&self, before: &Self) -> bool {
        self.warnings <= before.warnings
            && self.meaning == before.meaning
            && self.encodings.iter().zip(&before.encodings).all(|(now, before)| now.is_none() || now == before)
            && covers(&self.parts, &before.parts)
            && covers(&before.errors, &self.errors)
    }
}

fn covers<K: Hash + Eq>(more: &HashMap<K, usize>, fewer: &HashMap<K, usize>) -> bool {
    fewer.iter().all(|(key, count)| more.get(key).is_some_and(|other| other >= count))
}

impl<'a> Counter<'a> {
    fn add(&mut self, part: impl Hash) -> u64 {
        let hash = FixedState::default().hash_one(part);
        *self.inventory.parts.entry(hash).or_default() += 1;
        hash
    }

    fn section(&mut self, section: Section<'a>) {
        match section {
            Section::Category(category) => drop(self.add(("category", category.frame.heading.text))),
            Section::Structure(structure) => drop(self.add(("type", structure.name))),
            Section::Message(message) | Section::SchemaType(message) => {
                let owner = self.add(("message", message.frame.heading.text));
                self.payload(owner, "content", &message.payload);
            }
            Section::Prototype(prototype) => {
                let owner = self.add(("prototype", prototype.frame.heading.text));
                prototype.responses.iter().for_each(|response| self.payload(owner, "response", response));
            }
            Section::Resource(resource) => {
                let resource_key = self.add(("resource", resource.frame.heading.text));
                for action in resource.actions {
                    let owner = self.add((resource_key, action.frame.heading.text));
                    for example in action.examples {
                        example.requests.iter().for_each(|request| self.payload(owner, "request", request));
                        example.responses.iter().for_each(|response| self.payload(owner, "response", response));
                    }
                }
            }
        }
    }

    fn payload(&mut self, owner: u64, side: &str, payload: &Payload<'a>) {
        let key = self.add((owner, side, payload.name));
        for header in payload.headers {
            self.add((key, "header", header.name, header.value.trim()));
        }
        if payload.attributes().is_some() {
            self.add((key, "attributes"));
        }
        // A dialect that prints schemas anew has `{}` for one that it could not read.
        let unread_schema = if self.document.tree.rules.reformats_schemas { "{}" } else { "" };
        for (what, asset, unread) in [("body", payload.body(), ""), ("schema", payload.schema(), unread_schema)] {
            let Some(asset) = asset.filter(|asset| !matches!(asset.text, Text::Plain(text) if text == unread)) else {
                continue;
            };
            let hash = *self.assets.entry((asset.loc.start, asset.loc.end)).or_insert_with(|| {
                let text = self.document.tree.resolve(asset.text);
                FixedState::default().hash_one(text.split_whitespace().collect::<String>())
            });
            self.add((key, what, hash));
        }
    }
}
