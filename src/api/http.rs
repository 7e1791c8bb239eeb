//! Views of resources, actions and their payloads.

use std::borrow::Cow;

use super::{Value, view};
use crate::blueprint::{self, Asset, Generated};
use crate::json::Json;
use crate::syntax::Role;
use crate::{Document, Location};

fn parameters<'a>(
    document: &'a Document<'a>,
    all: Option<&'a blueprint::Parameters<'a>>,
) -> impl Iterator<Item = Parameter<'a>> {
    all.into_iter().flat_map(|all| all.list).map(move |node| Parameter { document, node })
}

fn attributes<'a>(document: &'a Document<'a>, structure: Option<&'a blueprint::Structure<'a>>) -> Option<Value<'a>> {
    structure.map(|structure| Value { document, node: structure.value })
}

view! {
    /// `## Name [/uri]`
    Resource { node: &'a blueprint::Resource<'a> }
}

impl<'a> Resource<'a> {
    /// The name before the brackets.
    pub fn name(self) -> &'a str {
        self.node.frame.heading.name
    }

    /// The URI template.
    pub fn uri(self) -> &'a str {
        self.node.frame.heading.uri
    }

    /// The Markdown under the heading.
    pub fn description(self) -> &'a str {
        self.node.frame.description.text
    }

    /// The parameters that all its actions share.
    pub fn parameters(self) -> impl Iterator<Item = Parameter<'a>> {
        parameters(self.document, self.node.parameters)
    }

    /// Its Attributes section.
    pub fn attributes(self) -> Option<Value<'a>> {
        attributes(self.document, self.node.attributes)
    }

    /// Its Model section.
    pub fn model(self) -> Option<Payload<'a>> {
        self.node.model.map(|node| Payload { document: self.document, node })
    }

    /// Its actions.
    pub fn actions(self) -> impl Iterator<Item = Action<'a>> {
        self.node.actions.iter().map(move |node| Action { document: self.document, resource: self.node, node })
    }

    /// Where the heading is.
    pub fn location(self) -> Location<'a> {
        Location::new(&self.document.tree.sources, self.node.frame.heading_loc)
    }
}

view! {
    /// `### Name [GET]`
    Action { resource: &'a blueprint::Resource<'a>, node: &'a blueprint::Action<'a> }
}

impl<'a> Action<'a> {
    /// The name before the brackets.
    pub fn name(self) -> &'a str {
        self.node.frame.heading.name
    }

    /// The HTTP method.
    pub fn method(self) -> &'a str {
        self.node.frame.heading.method
    }

    /// Its own URI template, or else that of its resource.
    pub fn uri(self) -> &'a str {
        Some(self.node.frame.heading.uri).filter(|own| !own.is_empty()).unwrap_or(self.resource.frame.heading.uri)
    }

    /// The Markdown under the heading.
    pub fn description(self) -> &'a str {
        self.node.frame.description.text
    }

    /// The name in `+ Relation: name`.
    pub fn relation(self) -> Option<&'a str> {
        Some(self.node.relation.text).filter(|name| !name.is_empty())
    }

    /// Its own parameters, without those of its resource.
    pub fn parameters(self) -> impl Iterator<Item = Parameter<'a>> {
        parameters(self.document, self.node.parameters)
    }

    /// Its Attributes section, which describes the requests that have none.
    pub fn attributes(self) -> Option<Value<'a>> {
        attributes(self.document, self.node.attributes)
    }

    /// Each request with each response that it can get, those of prototypes included.
    pub fn transactions(self) -> impl Iterator<Item = Transaction<'a>> {
        let pairs = self.node.examples.iter().flat_map(blueprint::Example::transactions);
        pairs.map(move |(request, response)| Transaction { document: self.document, request, response })
    }

    /// Where the heading is.
    pub fn location(self) -> Location<'a> {
        Location::new(&self.document.tree.sources, self.node.frame.heading_loc)
    }
}

view! {
    /// A request and a response to it.
    Transaction { request: Option<&'a blueprint::Payload<'a>>, response: Option<&'a blueprint::Payload<'a>> }
}

impl<'a> Transaction<'a> {
    /// The request, if the author wrote one.
    pub fn request(self) -> Option<Payload<'a>> {
        self.request.map(|node| Payload { document: self.document, node })
    }

    /// The response, if the author wrote one.
    pub fn response(self) -> Option<Payload<'a>> {
        self.response.map(|node| Payload { document: self.document, node })
    }
}

view! {
    /// `+ Request` or `+ Response`
    Payload { node: &'a blueprint::Payload<'a> }
}

impl<'a> Payload<'a> {
    fn is_response(self) -> bool {
        self.document.tree.blocks[self.node.block as usize].role == Role::Response
    }

    /// The name of a request.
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

    /// Its `Content-Type`.
    pub fn media_type(self) -> Option<&'a str> {
        self.node.header("Content-Type")
    }

    /// The names and values of its headers.
    pub fn headers(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.node.headers.iter().map(|header| (header.name, header.value))
    }

    /// The parameters of a request.
    pub fn parameters(self) -> impl Iterator<Item = Parameter<'a>> {
        parameters(self.document, self.node.parameters)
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

    fn asset(
        self,
        written: Option<Asset<'a>>,
        generated: fn(&Generated<'a>) -> Option<Json<'a>>,
    ) -> Option<Cow<'a, str>> {
        let written = written.map(|asset| self.document.tree.resolve(asset.text));
        written.or_else(|| Some(Cow::Owned(generated(self.document.generated(self.node))?.to_indented())))
    }

    /// Where the signature is.
    pub fn location(self) -> Location<'a> {
        Location::new(&self.document.tree.sources, self.node.signature_loc)
    }
}

view! {
    /// `+ name: example (type, optional) - description`
    Parameter { node: &'a blueprint::Parameter<'a> }
}

impl<'a> Parameter<'a> {
    /// The name of its variable in the URI template.
    pub fn name(self) -> &'a str {
        self.node.name
    }

    /// Its type, if the author gave one.
    pub fn type_name(self) -> Option<&'a str> {
        Some(self.node.type_name).filter(|name| !name.is_empty())
    }

    /// Whether it is not marked `optional`.
    pub fn is_required(self) -> bool {
        !self.node.is_optional
    }

    /// Its example value.
    pub fn example(self) -> Option<&'a str> {
        Some(self.node.example.text).filter(|text| !text.is_empty())
    }

    /// Its default value.
    pub fn default(self) -> Option<Value<'a>> {
        self.node.default.map(|node| Value { document: self.document, node })
    }

    /// The values that it may have, if the author listed them.
    pub fn members(self) -> impl Iterator<Item = &'a str> {
        self.node.members.unwrap_or_default().iter().map(|member| member.value)
    }

    /// Its description.
    pub fn description(self) -> &'a str {
        self.node.description.text
    }

    /// Where it is defined.
    pub fn location(self) -> Location<'a> {
        Location::new(&self.document.tree.sources, self.node.loc)
    }
}
