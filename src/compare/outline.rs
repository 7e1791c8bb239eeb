//! Lists the sections of a document, each with hashes of what it says.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use super::Entry;
use super::values::{Words, hash};
use crate::model::{Action, CategoryKind, Frame, Part, Payload, Resource, Section, Structure};
use crate::source::Loc;
use crate::syntax::Text;
use crate::{Document, Severity};

pub(crate) struct Outline<'d, 'a> {
    document: &'d Document<'a>,
    /// The groups whose sections count as those of no group.
    is_unwritten_group: &'d dyn Fn(&str) -> bool,
    /// The hash of each asset by its place, since many payloads can share one through a model.
    assets: HashMap<(u32, u32), u64>,
    pub entries: Vec<Entry>,
}

impl<'d, 'a> Outline<'d, 'a> {
    /// One with no entries yet.
    pub fn new(document: &'d Document<'a>) -> Self {
        Self { document, is_unwritten_group: &|_| false, assets: HashMap::new(), entries: Vec::new() }
    }

    /// The header, which is the first entry, and all sections.
    pub fn whole(document: &'d Document<'a>, is_unwritten_group: &'d dyn Fn(&str) -> bool) -> Self {
        let (mut outline, api) = (Self { is_unwritten_group, ..Self::new(document) }, &document.api);
        let header = (api.metadata, api.frame.heading.name, Words(api.frame.description.text));
        outline.add("header", header, api.frame.extent);
        api.sections.iter().for_each(|section| outline.section(0, *section));
        outline
    }

    /// The index of the entry that starts at each offset. What follows belongs to it, up to the next.
    pub fn starts(&self) -> BTreeMap<u32, usize> {
        let sections = self.entries.iter().enumerate().skip(1).map(|(index, entry)| (entry.extent.start, index));
        [(0, 0)].into_iter().chain(sections).collect()
    }

    /// Notes each error of the document in the entry that it lies in.
    pub fn add_errors(&mut self) {
        let starts = self.starts();
        for error in self.document.diagnostics.iter().filter(|found| found.rule.severity() == Severity::Error) {
            let index = starts.range(..=error.loc.start).next_back().map_or(0, |(_, index)| *index);
            self.entries[index].errors.push(error.rule);
        }
    }

    /// One hash of all the entries.
    pub fn fingerprint(&self) -> u64 {
        hash(self.entries.iter().map(|entry| (entry.name, entry.content)).collect::<Vec<_>>())
    }

    fn add(&mut self, name: impl Hash, content: impl Hash, extent: Loc) -> u64 {
        let name = hash(name);
        self.entries.push(Entry { name, content: hash(content), essentials: Vec::new(), errors: Vec::new(), extent });
        name
    }

    /// A section that opens with a heading, and says `more` than its description.
    pub fn heading(&mut self, owner: u64, kind: impl Hash, frame: &Frame<'_>, more: impl Hash) -> u64 {
        let heading = frame.heading;
        let prototypes: Vec<_> = heading.prototype_names().collect();
        let name = (owner, kind, heading.name, heading.method, heading.uri);
        self.add(name, (prototypes, Words(frame.description.text), more), frame.extent)
    }

    pub fn section(&mut self, owner: u64, section: Section<'a>) {
        match section {
            // The instances of generic types are not written anywhere, and follow from what is.
            Section::Category(category) if category.frame.extent.is_none() => {}
            Section::Category(category) => {
                // How the definitions are divided into lists means nothing.
                let is_written = category.kind == CategoryKind::SubGroup
                    || (category.kind == CategoryKind::Group
                        && !(self.is_unwritten_group)(category.frame.heading.name));
                let name = if is_written { self.heading(owner, category.kind as u8, &category.frame, ()) } else { 0 };
                category.sections.iter().for_each(|section| self.section(name, *section));
            }
            Section::Resource(resource) => self.resource(owner, resource),
            Section::Structure(structure) => self.named_type(structure),
            Section::Message(message) | Section::SchemaType(message) => {
                let title = matches!(section, Section::SchemaType(_)).then_some(message.frame.heading.text);
                let name = self.heading(owner, ("message", title), &message.frame, ());
                self.payload(name, "content", &message.payload, 0);
            }
            Section::Prototype(prototype) => {
                let name = self.heading(owner, "prototype", &prototype.frame, ());
                self.responses(name, &prototype.frame, prototype.responses, 0);
            }
        }
    }

    fn named_type(&mut self, structure: &Structure<'a>) {
        if !structure.extent.is_none() {
            self.add(("type", structure.name), structure.value, structure.extent);
        }
    }

    fn resource(&mut self, owner: u64, resource: &Resource<'a>) {
        let name = self.heading(owner, "resource", &resource.frame, resource.parameters);
        resource.attributes.into_iter().for_each(|attributes| self.named_type(attributes));
        resource.model.into_iter().for_each(|model| self.payload(name, "model", model, 0));
        resource.actions.iter().for_each(|action| self.action(name, action));
    }

    fn action(&mut self, owner: u64, action: &Action<'a>) {
        let more = (action.relation.text, action.parameters, action.attributes.map(|attributes| attributes.value));
        let name = self.heading(owner, "action", &action.frame, more);
        for (index, example) in action.examples.iter().enumerate() {
            example.requests.iter().for_each(|request| self.payload(name, "request", request, index));
            self.responses(name, &action.frame, example.responses, index);
        }
    }

    /// Those that are inherited have their entries in their prototypes.
    fn responses(&mut self, owner: u64, frame: &Frame<'_>, responses: &[&Payload<'a>], example: usize) {
        let is_own = |response: &&&Payload<'a>| (frame.extent.start..frame.extent.end).contains(&response.extent.start);
        responses.iter().filter(is_own).for_each(|response| self.payload(owner, "response", response, example));
    }

    pub fn payload(&mut self, owner: u64, kind: &str, payload: &Payload<'a>, example: usize) {
        let mut essentials: Vec<_> = payload.parts.iter().filter_map(|part| self.part(part)).collect();
        essentials.sort_unstable();
        essentials.extend(payload.headers.iter().map(hash));
        let attributes = payload.attributes().map(|attributes| attributes.value);
        let content = hash((example, Words(payload.description.text), payload.parameters, attributes, &essentials));
        let name = hash((owner, kind, payload.name));
        self.entries.push(Entry { name, content, essentials, errors: Vec::new(), extent: payload.extent });
    }

    /// Nothing for an asset that was not read.
    fn part(&mut self, part: &Part<'a>) -> Option<u64> {
        let tree = self.document.tree;
        let (kind, asset, unread) = match part {
            Part::Attributes(_) => return Some(hash("attributes")),
            Part::Body(asset) => ("body", asset, ""),
            // A dialect that prints schemas anew has `{}` for one that it could not read.
            Part::Schema(asset) => ("schema", asset, if tree.rules.reformats_schemas { "{}" } else { "" }),
        };
        let place = self.assets.entry((asset.loc.start, asset.loc.end));
        let is_read = !matches!(asset.text, Text::Plain(text) if text == unread);
        is_read.then(|| hash((kind, *place.or_insert_with(|| hash(Words(&tree.resolve(asset.text)))))))
    }
}
