//! The API, and the sections that open with a heading.

use super::Writer;
use super::syntax::Element;
use crate::blueprint::{Action, Api, Category, CategoryKind, Frame, Message, Prototype, Resource, Section};
use crate::dialect::Shape;
use crate::mson::Prose;
use crate::source::Loc;

impl<'a, const COMPACT: bool> Writer<'a, '_, COMPACT> {
    pub(super) fn api(&mut self, api: &Api<'a>) {
        let frame = &api.frame;
        let mut element = self.open("category");
        self.class(&mut element, "api");
        self.meta(&mut element, "title");
        self.word(frame.heading.name, frame.heading_loc);
        if !api.metadata.is_empty() {
            self.attribute(&mut element, "metadata");
            self.plain_array(|writer| {
                for pair in api.metadata {
                    let mut member = writer.open("member");
                    writer.class(&mut member, "user");
                    writer.text_member(member, pair);
                }
            });
        }
        if COMPACT && self.shape == Shape::Drafter {
            self.map(&mut element, frame.extent);
        }
        self.extent(&mut element, frame.extent, frame.unrecognized);
        self.sections(element, frame, api.sections);
    }

    fn sections(&mut self, mut element: Element, frame: &Frame<'a>, sections: &[Section<'a>]) {
        self.content_list(&mut element);
        self.copy(frame.description);
        for section in sections {
            match section {
                Section::Category(category) => self.category(category),
                Section::Resource(resource) => self.resource(resource),
                Section::Message(message) => self.message(message),
                Section::Structure(structure) => self.structure(structure),
                Section::SchemaType(definition) => self.schema_type(definition),
                Section::Prototype(prototype) => self.prototype(prototype),
            }
            self.sink.flush_if_full();
        }
        self.close(element);
    }

    #[inline]
    pub(super) fn copy(&mut self, description: Prose<'a>) {
        if !description.is_empty() {
            self.mapped_text("copy", description.text, description.loc);
        }
    }

    fn category(&mut self, category: &Category<'a>) {
        let (frame, mut element) = (&category.frame, self.open("category"));
        let class = match category.kind {
            CategoryKind::Group => "resourceGroup",
            CategoryKind::SubGroup => "subGroup",
            CategoryKind::DataStructures => "dataStructures",
            CategoryKind::SchemaStructures => "schemaStructures",
            CategoryKind::Prototypes => "resourcePrototypes",
        };
        self.class(&mut element, class);
        if matches!(category.kind, CategoryKind::Group | CategoryKind::SubGroup) {
            self.title(&mut element, frame, frame.heading_loc);
        }
        self.frame_attributes(&mut element, frame);
        self.sections(element, frame, category.sections);
    }

    /// Drafter's shape has a title even where it is empty.
    #[inline]
    fn title(&mut self, element: &mut Element, frame: &Frame<'a>, loc: Loc) {
        if self.shape == Shape::Drafter || !frame.heading.name.is_empty() {
            self.meta(element, "title");
            self.word(frame.heading.name, loc);
        }
    }

    #[inline]
    fn frame_attributes(&mut self, element: &mut Element, frame: &Frame<'a>) {
        if !frame.heading.prototypes.is_empty() && frame.heading.prototype_names().next().is_some() {
            self.attribute(element, "prototypes");
            self.plain_array(|writer| {
                frame.heading.prototype_names().for_each(|name| writer.word(name, frame.heading_loc))
            });
        }
        self.extent(element, frame.extent, frame.unrecognized);
    }

    fn resource(&mut self, resource: &Resource<'a>) {
        let (frame, mut element) = (&resource.frame, self.open("resource"));
        // With a method in the heading, the title is mapped on the action.
        self.title(&mut element, frame, if frame.heading.method.is_empty() { frame.heading_loc } else { Loc::NONE });
        self.attribute(&mut element, "href");
        self.word(frame.heading.uri, frame.heading_loc);
        self.href_variables(&mut element, resource.parameters);
        self.frame_attributes(&mut element, frame);
        self.content_list(&mut element);
        self.copy(frame.description);
        resource.attributes.into_iter().for_each(|attributes| self.structure(attributes));
        for action in resource.actions {
            self.nodes_ahead.reach(std::ptr::from_ref(*action).addr());
            self.transition(action);
            self.sink.flush_if_full();
        }
        self.close(element);
    }

    fn transition(&mut self, action: &Action<'a>) {
        let (frame, mut element) = (&action.frame, self.open("transition"));
        self.title(&mut element, frame, frame.heading_loc);
        if !action.relation.is_empty() {
            self.attribute(&mut element, "relation");
            self.plain_string(action.relation.text, action.relation.loc);
        }
        if !frame.heading.uri.is_empty() {
            self.attribute(&mut element, "href");
            self.word(frame.heading.uri, frame.heading_loc);
        }
        self.href_variables(&mut element, action.parameters);
        if let Some(attributes) = action.attributes {
            self.attribute(&mut element, "data");
            self.structure(attributes);
        }
        self.frame_attributes(&mut element, frame);
        self.content_list(&mut element);
        self.copy(frame.description);
        self.transactions(action);
        self.close(element);
    }

    fn message(&mut self, message: &Message<'a>) {
        let (frame, mut element) = (&message.frame, self.open("message"));
        self.title(&mut element, frame, frame.heading_loc);
        self.frame_attributes(&mut element, frame);
        self.content_list(&mut element);
        self.copy(frame.description);
        self.parts(&message.payload);
        self.close(element);
    }

    fn schema_type(&mut self, definition: &Message<'a>) {
        let (frame, mut element) = (&definition.frame, self.open("schemaStructure"));
        self.meta(&mut element, "id");
        self.word(frame.heading.text, frame.heading_loc);
        self.description(&mut element, frame.description);
        self.extent(&mut element, frame.extent, frame.unrecognized);
        self.content_list(&mut element);
        self.assets(&definition.payload);
        self.close(element);
    }

    fn prototype(&mut self, prototype: &Prototype<'a>) {
        let (frame, mut element) = (&prototype.frame, self.open("resourcePrototype"));
        self.meta(&mut element, "id");
        self.word(frame.heading.name, frame.heading_loc);
        self.frame_attributes(&mut element, frame);
        self.content_list(&mut element);
        prototype.responses.iter().for_each(|response| self.response(Some(response)));
        self.close(element);
    }
}
