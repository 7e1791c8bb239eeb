//! Views of requests, responses, models and the content of messages.

use std::borrow::Cow;

use super::http::{attributes, parameters};
use super::view::view;
use super::{Parameter, Value};
use crate::Location;

use crate::json::Json;
use crate::model::{self, Asset, Generated};
use crate::syntax::Role;

view! {
    /// `+ Request`, `+ Response`, `+ Model`, or the content of a message.
    Payload { node: &'a model::Payload<'a> }
    shows name, status, description, model_reference, attributes, body;
    lists headers, parameters;
}

impl<'a> Payload<'a> {
    fn is_response(self) -> bool {
        self.document.tree.blocks[self.node.block as usize].role == Role::Response
    }

    /// The name of a request or a model.
    pub fn name(self) -> &'a str {
        if self.is_response() { "" } else { self.node.name }
    }

    /// The status code of a response, as it was written.
    pub fn status(self) -> Option<&'a str> {
        self.is_response().then(|| self.node.status())
    }

    /// The Markdown before its sections.
    pub fn description(self) -> &'a str {
        self.node.description.text
    }

    /// Where the description is.
    pub fn description_location(self) -> Option<Location<'a>> {
        self.document.place_of(self.node.description.loc)
    }

    /// Its `Content-Type`.
    pub fn media_type(self) -> Option<&'a str> {
        self.node.header("Content-Type")
    }

    /// The names and values of its headers.
    pub fn headers(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.node.headers.iter().map(|header| (header.name, header.value))
    }

    /// The same with their places.
    pub fn header_fields(self) -> impl Iterator<Item = Field<'a>> {
        self.node.headers.iter().map(move |node| Field { document: self.document, node })
    }

    /// The parameters of a request.
    pub fn parameters(self) -> impl Iterator<Item = Parameter<'a>> {
        parameters(self.document, self.node.parameters)
    }

    /// The `[Name][]` by which it takes its content from a model. The other methods give that content as its own.
    pub fn model_reference(self) -> Option<ModelReference<'a>> {
        self.node.reference.map(|node| ModelReference { document: self.document, node })
    }

    /// Its Attributes section.
    pub fn attributes(self) -> Option<Value<'a>> {
        attributes(self.document, self.node.attributes())
    }

    /// The body that the author wrote, or else the generated one.
    pub fn body(self) -> Option<Cow<'a, str>> {
        self.asset(self.node.body(), |generated| generated.body)
    }

    /// The schema that the author wrote, or else the generated one.
    pub fn schema(self) -> Option<Cow<'a, str>> {
        self.asset(self.node.schema(), |generated| generated.schema)
    }

    /// In the Crafter dialect, the generated body with every choice of each One Of, if it has any.
    pub fn body_template(self) -> Option<Cow<'a, str>> {
        self.asset(None, |generated| generated.template)
    }

    /// Where the body is, if the author wrote one.
    pub fn body_location(self) -> Option<Location<'a>> {
        self.document.place_of(self.node.body()?.loc)
    }

    /// Where the schema is, if the author wrote one.
    pub fn schema_location(self) -> Option<Location<'a>> {
        self.document.place_of(self.node.schema()?.loc)
    }

    fn asset(
        self,
        written: Option<Asset<'a>>,
        generated: fn(&Generated<'a>) -> Option<Json<'a>>,
    ) -> Option<Cow<'a, str>> {
        let written = written.map(|asset| self.document.tree.resolve(asset.text));
        written.or_else(|| Some(Cow::Owned(generated(self.document.generated(self.node))?.to_indented())))
    }

    /// The signature and all under it.
    pub fn extent(self) -> Location<'a> {
        self.document.place(self.node.extent)
    }

    /// Where the signature is.
    pub fn location(self) -> Location<'a> {
        self.document.place(self.node.signature_loc)
    }
}

view! {
    /// `[Name][]` in a request or a response.
    ModelReference { node: &'a model::ModelReference<'a> }
    shows name;
}

impl<'a> ModelReference<'a> {
    /// The name in the brackets.
    pub fn name(self) -> &'a str {
        self.node.name
    }

    /// The model, unless none has that name.
    pub fn model(self) -> Option<Payload<'a>> {
        self.node.model.map(|node| Payload { document: self.document, node })
    }

    /// Where it is written.
    pub fn location(self) -> Location<'a> {
        self.document.place(self.node.loc)
    }
}

view! {
    /// A header, or a line of metadata.
    Field { node: &'a model::Pair<'a> }
    shows name, value;
}

impl<'a> Field<'a> {
    /// What stands before the colon.
    pub fn name(self) -> &'a str {
        self.node.name
    }

    /// What stands after it.
    pub fn value(self) -> &'a str {
        self.node.value
    }

    /// Where it is written.
    pub fn location(self) -> Location<'a> {
        self.document.place(self.node.loc)
    }
}
