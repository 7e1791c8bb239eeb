//! What the parser made of each block, read back from the model and the diagnostics.

use std::collections::HashMap;

use crate::blueprint::{
    Action, Category, Frame, Message, Parameter, Parameters, Part, Payload, Prototype, Resource, Section, Structure,
};
use crate::mson::{Entry, Property, Prose, Value};
use crate::source::Loc;
use crate::syntax::{BlockId, Tree};
use crate::{Document, Rule};

/// The node of the model that a heading or an item became.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Title,
    Metadata,
    Category(&'a Category<'a>),
    Resource(&'a Resource<'a>),
    Action(&'a Action<'a>),
    Message(&'a Message<'a>),
    SchemaType(&'a Message<'a>),
    Prototype(&'a Prototype<'a>),
    Structure(&'a Structure<'a>),
    Payload(&'a Payload<'a>),
    Parameter(&'a Parameter<'a>),
    Property(&'a Property<'a>),
    Item(&'a Value<'a>),
}

/// How a block that opens nothing was read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    /// By what it is and where it stands.
    Usual,
    Description,
    /// As part of the body before it.
    Dangling,
    Unrecognized,
}

pub(crate) struct Facts<'a> {
    tree: &'a Tree<'a>,
    subjects: HashMap<BlockId, Subject<'a>, foldhash::fast::RandomState>,
    readings: Vec<Reading>,
}

/// The last block that starts on or before the line of `offset`.
pub(crate) fn block_at(tree: &Tree<'_>, offset: u32) -> Option<BlockId> {
    let after = tree.blocks.partition_point(|block| tree.line(block.first_line).start <= offset);
    (after as BlockId).checked_sub(1)
}

impl<'a> Facts<'a> {
    pub fn gather(document: &'a Document<'a>) -> Self {
        let (tree, api) = (document.tree, &document.api);
        let mut facts = Self { tree, subjects: HashMap::default(), readings: vec![Reading::Usual; tree.blocks.len()] };
        for pair in api.metadata {
            facts.add(pair.loc, Subject::Metadata);
        }
        facts.frame(&api.frame, Subject::Title);
        api.all_sections().for_each(|section| facts.section(section));
        for diagnostic in document.diagnostics {
            let reading = match diagnostic.rule {
                Rule::DanglingAsset => Reading::Dangling,
                Rule::UnrecognizedBlock => Reading::Unrecognized,
                _ => continue,
            };
            // Some of these are reported at the signature of the block around the one that they are about.
            let is_whole = |id: &BlockId| diagnostic.loc.start <= tree.line(tree.blocks[*id as usize].first_line).text;
            if let Some(id) =
                block_at(tree, diagnostic.loc.start).filter(|id| is_whole(id) && facts.subject(*id).is_none())
            {
                facts.readings[id as usize] = reading;
            }
        }
        facts
    }

    pub fn subject(&self, block: BlockId) -> Option<Subject<'a>> {
        self.subjects.get(&block).copied()
    }

    pub fn reading(&self, block: BlockId) -> Reading {
        self.readings[block as usize]
    }

    /// Returns whether the block at `loc` is new. Prototypes, models and generic types share what they hold.
    fn add(&mut self, loc: Loc, subject: Subject<'a>) -> bool {
        let Some(block) = block_at(self.tree, loc.start).filter(|_| !loc.is_none()) else { return false };
        let known = self.subjects.len();
        self.subjects.entry(block).or_insert(subject);
        self.subjects.len() > known
    }

    fn prose(&mut self, Prose { loc, .. }: Prose<'a>) {
        let tree = self.tree;
        let before = |offset| tree.blocks.partition_point(|block| tree.line(block.first_line).text < offset);
        let (mut at, end) = if loc.is_none() { (0, 0) } else { (before(loc.start), before(loc.end)) };
        while at < end {
            if !self.subjects.contains_key(&(at as BlockId)) {
                self.readings[at] = Reading::Description;
            }
            at += 1;
        }
    }

    fn frame(&mut self, frame: &Frame<'a>, subject: Subject<'a>) {
        self.add(frame.heading_loc, subject);
        self.prose(frame.description);
    }

    fn section(&mut self, section: Section<'a>) {
        match section {
            Section::Category(category) => self.frame(&category.frame, Subject::Category(category)),
            Section::Resource(resource) => self.resource(resource),
            Section::Structure(structure) => self.structure(structure),
            Section::SchemaType(definition) => self.frame(&definition.frame, Subject::SchemaType(definition)),
            Section::Message(message) => {
                self.frame(&message.frame, Subject::Message(message));
                self.parts(&message.payload);
            }
            Section::Prototype(prototype) => {
                self.frame(&prototype.frame, Subject::Prototype(prototype));
                prototype.responses.iter().for_each(|response| self.payload(response));
            }
        }
    }

    fn resource(&mut self, resource: &'a Resource<'a>) {
        self.frame(&resource.frame, Subject::Resource(resource));
        self.parameters(resource.parameters);
        resource.attributes.into_iter().for_each(|structure| self.structure(structure));
        for action in resource.actions {
            self.frame(&action.frame, Subject::Action(action));
            self.parameters(action.parameters);
            action.attributes.into_iter().for_each(|structure| self.structure(structure));
            for example in action.examples {
                example.requests.iter().chain(example.responses).for_each(|payload| self.payload(payload));
            }
        }
    }

    fn payload(&mut self, payload: &'a Payload<'a>) {
        if self.add(payload.extent, Subject::Payload(payload)) {
            self.prose(payload.description);
            self.parameters(payload.parameters);
            self.parts(payload);
        }
    }

    fn parts(&mut self, payload: &Payload<'a>) {
        for part in payload.parts {
            if let Part::Attributes(structure) = part {
                self.structure(structure);
            }
        }
    }

    fn parameters(&mut self, parameters: Option<&'a Parameters<'a>>) {
        for parameter in parameters.iter().flat_map(|parameters| parameters.list) {
            if self.add(parameter.loc, Subject::Parameter(parameter)) {
                self.prose(parameter.description);
            }
        }
    }

    fn structure(&mut self, structure: &'a Structure<'a>) {
        if self.add(structure.extent, Subject::Structure(structure)) {
            self.value(structure.value);
        }
    }

    fn value(&mut self, value: &'a Value<'a>) {
        self.prose(value.more.description);
        self.entries(value.entries);
    }

    fn entries(&mut self, entries: &'a [Entry<'a>]) {
        for entry in entries {
            match *entry {
                Entry::Property(property) if self.add(property.loc, Subject::Property(property)) => {
                    self.prose(property.description);
                    self.value(&property.value);
                }
                Entry::Item(item) if self.add(item.loc, Subject::Item(item)) => self.value(item),
                Entry::OneOf(one_of) => one_of.choices.iter().for_each(|choice| self.entries(choice.entries)),
                _ => {}
            }
        }
    }
}
