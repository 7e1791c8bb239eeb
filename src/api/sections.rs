//! Views of the API and of the sections that hold others.

use super::view::{section, view};
use super::{Action, Field, NamedType, Payload, Resource};
use crate::Document;

use crate::model::{self, CategoryKind, Section};

impl Document<'_> {
    /// The API that the blueprint describes.
    pub fn api(&self) -> Api<'_> {
        Api { document: self, node: &self.api }
    }
}

view! {
    /// The whole API, with all that it imports.
    Api { node: &'a model::Api<'a> }
    shows name, description;
    lists metadata, resources, messages, prototypes, types;
}
section!(Api);

impl<'a> Api<'a> {
    /// The keys and values at the top, such as `FORMAT` and `HOST`.
    pub fn metadata(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.metadata_fields().map(|field| (field.name().trim_ascii(), field.value().trim_ascii()))
    }

    /// The same with their places. The Crafter dialect keeps the spaces around them here.
    pub fn metadata_fields(self) -> impl Iterator<Item = Field<'a>> {
        self.node.metadata.iter().map(move |node| Field { document: self.document, node })
    }

    /// The `# Group` sections.
    pub fn groups(self) -> impl Iterator<Item = Group<'a>> {
        self.node.sections.iter().filter_map(move |section| match section {
            Section::Category(node) if node.kind == CategoryKind::Group => {
                Some(Group { document: self.document, node })
            }
            _ => None,
        })
    }

    /// Every resource, in a group or not.
    pub fn resources(self) -> impl Iterator<Item = Resource<'a>> {
        self.node.resources().map(move |node| Resource { document: self.document, node })
    }

    /// The actions of every resource.
    pub fn actions(self) -> impl Iterator<Item = Action<'a>> {
        self.resources().flat_map(Resource::actions)
    }

    /// Every message, in a subgroup or not.
    pub fn messages(self) -> impl Iterator<Item = Message<'a>> {
        self.node.all_sections().filter_map(move |section| match section {
            Section::Message(node) => Some(Message { document: self.document, node }),
            _ => None,
        })
    }

    /// The definitions under `# Resource Prototypes`.
    pub fn prototypes(self) -> impl Iterator<Item = Prototype<'a>> {
        self.node.all_sections().filter_map(move |section| match section {
            Section::Prototype(node) => Some(Prototype { document: self.document, node }),
            _ => None,
        })
    }

    /// The named types, and after them the instances of generic types.
    pub fn types(self) -> impl Iterator<Item = NamedType<'a>> {
        (0..self.document.types.all.len()).map(move |id| NamedType::new(self.document, id as u32))
    }

    /// The type that has this name.
    pub fn named_type(self, name: &str) -> Option<NamedType<'a>> {
        self.document.types.find(name).map(|id| NamedType::new(self.document, id))
    }
}

view! {
    /// `# Group Name`
    Group { node: &'a model::Category<'a> }
    shows name, description;
    lists resources, subgroups, messages;
}
section!(Group);

impl<'a> Group<'a> {
    /// The resources in the group.
    pub fn resources(self) -> impl Iterator<Item = Resource<'a>> {
        self.node.sections.iter().filter_map(move |section| match section {
            Section::Resource(node) => Some(Resource { document: self.document, node }),
            _ => None,
        })
    }

    /// Its subgroups.
    pub fn subgroups(self) -> impl Iterator<Item = SubGroup<'a>> {
        self.node.sections.iter().filter_map(move |section| match section {
            Section::Category(node) => Some(SubGroup { document: self.document, node }),
            _ => None,
        })
    }

    /// The messages that are in none of its subgroups.
    pub fn messages(self) -> impl Iterator<Item = Message<'a>> {
        self.node.sections.iter().filter_map(move |section| match section {
            Section::Message(node) => Some(Message { document: self.document, node }),
            _ => None,
        })
    }
}

view! {
    /// `## SubGroup Name`
    SubGroup { node: &'a model::Category<'a> }
    shows name, description;
    lists messages;
}
section!(SubGroup);

impl<'a> SubGroup<'a> {
    /// Its messages.
    pub fn messages(self) -> impl Iterator<Item = Message<'a>> {
        Group { document: self.document, node: self.node }.messages()
    }
}

view! {
    /// `### Message Name`
    Message { node: &'a model::Message<'a> }
    shows name, description, payload;
}
section!(Message);

impl<'a> Message<'a> {
    /// Its attributes, body and schema.
    pub fn payload(self) -> Payload<'a> {
        Payload { document: self.document, node: &self.node.payload }
    }
}

view! {
    /// A named set of responses that groups, resources and actions take on.
    Prototype { node: &'a model::Prototype<'a> }
    shows name;
    lists prototype_names, responses;
}
section!(Prototype);

impl<'a> Prototype<'a> {
    /// Its own responses, without those of the prototypes that it names.
    pub fn responses(self) -> impl Iterator<Item = Payload<'a>> {
        self.node.responses.iter().map(move |node| Payload { document: self.document, node })
    }
}
