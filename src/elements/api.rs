//! The API, and the sections that open with a heading.

use super::Writer;
use super::syntax::Element;
use crate::model::{Action, Api, Category, CategoryKind, Frame, Message, Prose, Prototype, Resource, Section};
use crate::source::Loc;

impl<'a, const TUPLES: bool> Writer<'a, '_, '_, TUPLES> {
    pub(super) fn open_result(&mut self) {
        let mut result = self.open("parseResult");
        self.content_list(&mut result);
    }

    /// Starts the result and the API, up to its first section.
    pub(super) fn open_api(&mut self, api: &Api<'a>) {
        self.open_result();
        let frame = &api.frame;
        let mut element = self.open("category");
        self.class(&mut element, "api");
        self.meta(&mut element, "title");
        self.word(frame.heading.name, frame.heading_loc);
        if !api.metadata.is_empty() {
            self.attribute(&mut element, "metadata");
            self.open_array();
            for pair in api.metadata {
                let mut member = self.open("member");
                self.class(&mut member, "user");
                self.text_member(member, pair);
            }
            self.close_array();
        }
        if TUPLES && !self.shape.maps_sections {
            self.map(&mut element, frame.extent);
        }
        self.extent(&mut element, frame.extent, frame.unrecognized);
        self.content_list(&mut element);
        self.copy(frame.description);
    }

    pub(super) fn sections(&mut self, sections: &[Section<'a>]) {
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
    }

    #[inline]
    pub(super) fn copy(&mut self, description: Prose<'a>) {
        if !description.is_empty() {
            let mut element = self.open("copy");
            self.map(&mut element, description.loc);
            self.close_with_text(element, description.text);
        }
    }

    fn category(&mut self, category: &Category<'a>) {
        self.open_category(category);
        self.sections(category.sections);
        self.close(Element::ContentList);
    }

    pub(super) fn open_category(&mut self, category: &Category<'a>) {
        let frame = &category.frame;
        let mut element = self.open("category");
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
        self.content_list(&mut element);
        self.copy(frame.description);
    }

    #[inline]
    fn title(&mut self, element: &mut Element, frame: &Frame<'a>, loc: Loc) {
        if self.shape.empty_titles || !frame.heading.name.is_empty() {
            self.meta(element, "title");
            self.word(frame.heading.name, loc);
        }
    }

    #[inline]
    fn frame_attributes(&mut self, element: &mut Element, frame: &Frame<'a>) {
        if !frame.heading.prototypes.is_empty() && frame.heading.prototype_names().next().is_some() {
            self.attribute(element, "prototypes");
            self.open_array();
            for name in frame.heading.prototype_names() {
                self.word(name, frame.heading_loc);
            }
            self.close_array();
        }
        self.extent(element, frame.extent, frame.unrecognized);
    }

    fn resource(&mut self, resource: &Resource<'a>) {
        let frame = &resource.frame;
        let mut element = self.open("resource");
        // With a method in the heading, the title is mapped on the action.
        self.title(&mut element, frame, if frame.heading.method.is_empty() { frame.heading_loc } else { Loc::NONE });
        self.attribute(&mut element, "href");
        self.word(self.tree.spaced_uri(frame.heading, frame.heading_loc), frame.heading_loc);
        self.href_variables(&mut element, resource.parameters);
        self.frame_attributes(&mut element, frame);
        self.content_list(&mut element);
        self.copy(frame.description);
        if let Some(attributes) = resource.attributes {
            self.structure(attributes);
        }
        for action in resource.actions {
            self.nodes_ahead.reach(std::ptr::from_ref(*action).addr());
            self.transition(action);
            self.sink.flush_if_full();
        }
        self.close(element);
    }

    fn transition(&mut self, action: &Action<'a>) {
        let frame = &action.frame;
        let mut element = self.open("transition");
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
        let frame = &message.frame;
        let mut element = self.open("message");
        self.title(&mut element, frame, frame.heading_loc);
        self.frame_attributes(&mut element, frame);
        self.content_list(&mut element);
        self.copy(frame.description);
        self.parts(&message.payload);
        self.close(element);
    }

    fn schema_type(&mut self, definition: &Message<'a>) {
        let frame = &definition.frame;
        let mut element = self.open("schemaStructure");
        self.meta(&mut element, "id");
        self.word(frame.heading.text, frame.heading_loc);
        self.description(&mut element, frame.description);
        self.extent(&mut element, frame.extent, frame.unrecognized);
        self.content_list(&mut element);
        self.assets(&definition.payload);
        self.close(element);
    }

    fn prototype(&mut self, prototype: &Prototype<'a>) {
        let frame = &prototype.frame;
        let mut element = self.open("resourcePrototype");
        self.meta(&mut element, "id");
        self.word(frame.heading.name, frame.heading_loc);
        self.frame_attributes(&mut element, frame);
        self.content_list(&mut element);
        for response in prototype.responses {
            self.response(Some(response));
        }
        self.close(element);
    }
}
