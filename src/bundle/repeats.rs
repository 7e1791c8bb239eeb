//! What a blueprint says that an earlier one has said already.

use std::collections::{BTreeMap, HashMap};

use super::error::{BundleError, Cause, place};
use crate::Document;
use crate::compare::Outline;
use crate::model::{Category, Resource, Section};
use crate::source::Loc;

/// The places that are left out of one blueprint. Each start leads to its end, and none lies in another.
#[derive(Default)]
pub(super) struct Repeats(BTreeMap<u32, u32>);

impl Repeats {
    pub fn contains(&self, offset: u32) -> bool {
        self.0.range(..=offset).next_back().is_some_and(|(_, end)| offset < *end)
    }

    fn add(&mut self, loc: Loc) {
        while let Some((&inner, _)) = self.0.range(loc.start..loc.end).next() {
            self.0.remove(&inner);
        }
        self.0.insert(loc.start, loc.end);
    }
}

#[derive(Clone, Copy)]
struct Definition {
    document: usize,
    fingerprint: u64,
    extent: Loc,
}

struct Finder<'d, 'a> {
    documents: &'d [&'d Document<'a>],
    /// The first definition of each kind and name.
    definitions: HashMap<(&'static str, &'a str), Definition>,
    /// The first document that has a resource or the opening of a category, by its fingerprint.
    sections: HashMap<u64, usize>,
    current: usize,
    repeats: Repeats,
}

/// The repeats of each document.
pub(super) fn find(documents: &[&Document<'_>]) -> Result<Vec<Repeats>, BundleError> {
    if documents.len() == 1 {
        return Ok(vec![Repeats::default()]);
    }
    let (definitions, sections) = (HashMap::new(), HashMap::new());
    let mut finder = Finder { documents, definitions, sections, current: 0, repeats: Repeats::default() };
    let mut all = Vec::new();
    for (index, document) in documents.iter().enumerate() {
        finder.current = index;
        for section in document.api.sections {
            finder.visit(*section)?;
        }
        all.push(std::mem::take(&mut finder.repeats));
    }
    Ok(all)
}

impl<'a> Finder<'_, 'a> {
    /// Returns whether all of the section is left out.
    fn visit(&mut self, section: Section<'a>) -> Result<bool, BundleError> {
        let whole = || self.fingerprint(|outline| outline.section(0, section));
        match section {
            // The instances of generic types are not written anywhere.
            Section::Category(category) if category.frame.extent.is_none() => Ok(false),
            Section::Category(category) => self.category(category),
            Section::Resource(resource) => self.resource(resource),
            Section::Structure(named) => self.define("type", named.name, whole(), named.extent),
            Section::SchemaType(named) => self.define("type", named.frame.heading.text, whole(), named.frame.extent),
            Section::Prototype(named) => {
                self.define("prototype", named.frame.heading.name, whole(), named.frame.extent)
            }
            Section::Message(_) => Ok(false),
        }
    }

    /// A category goes if all in it does, unless its heading or description says something new.
    fn category(&mut self, category: &'a Category<'a>) -> Result<bool, BundleError> {
        let opening = self.fingerprint(|outline| _ = outline.heading(0, category.kind as u8, &category.frame, ()));
        let mut is_repeat = self.is_in_earlier_document(opening);
        for section in category.sections {
            is_repeat &= self.visit(*section)?;
        }
        if is_repeat {
            self.repeats.add(category.frame.extent);
        }
        Ok(is_repeat)
    }

    fn resource(&mut self, resource: &'a Resource<'a>) -> Result<bool, BundleError> {
        let mut defines_nothing_new = true;
        if let Some(named) = resource.attributes.filter(|attributes| !attributes.name.is_empty()) {
            let fingerprint = self.fingerprint(|outline| outline.section(0, Section::Structure(named)));
            defines_nothing_new &= self.define("type", named.name, fingerprint, named.extent)?;
        }
        if let Some(model) = resource.model.filter(|model| !model.name.is_empty()) {
            let fingerprint = self.fingerprint(|outline| outline.payload(0, "model", model, 0));
            defines_nothing_new &= self.define("model", model.name, fingerprint, model.extent)?;
        }
        let fingerprint = self.fingerprint(|outline| outline.section(0, Section::Resource(resource)));
        let is_repeat = self.is_in_earlier_document(fingerprint) && defines_nothing_new;
        if is_repeat {
            self.repeats.add(resource.frame.extent);
        }
        Ok(is_repeat)
    }

    /// A hash of the sections that `add` lists.
    fn fingerprint(&self, add: impl FnOnce(&mut Outline<'_, 'a>)) -> u64 {
        let mut outline = Outline::new(self.documents[self.current]);
        add(&mut outline);
        outline.fingerprint()
    }

    fn is_in_earlier_document(&mut self, fingerprint: u64) -> bool {
        *self.sections.entry(fingerprint).or_insert(self.current) < self.current
    }

    /// Returns whether an earlier document has the same definition.
    fn define(
        &mut self,
        kind: &'static str,
        name: &'a str,
        fingerprint: u64,
        extent: Loc,
    ) -> Result<bool, BundleError> {
        let first =
            *self.definitions.entry((kind, name)).or_insert(Definition { document: self.current, fingerprint, extent });
        if first.document == self.current {
            return Ok(false);
        }
        if first.fingerprint != fingerprint {
            let first = place(self.documents[first.document], first.extent);
            let cause = Cause::OtherDefinition { kind, name: name.to_owned(), first };
            return Err(BundleError::at(self.documents[self.current], extent, cause));
        }
        self.repeats.add(extent);
        Ok(true)
    }
}
