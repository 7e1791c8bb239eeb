//! Views of resources, actions and parameters.

use super::view::{section, view};
use super::{Payload, Value};
use crate::model;
use crate::source::Loc;
use crate::{Document, Location};

pub(super) fn parameters<'a>(
    document: &'a Document<'a>,
    all: Option<&'a model::Parameters<'a>>,
) -> impl Iterator<Item = Parameter<'a>> {
    all.into_iter().flat_map(|all| all.list).map(move |node| Parameter { document, node })
}

pub(super) fn attributes<'a>(
    document: &'a Document<'a>,
    structure: Option<&'a model::Structure<'a>>,
) -> Option<Value<'a>> {
    structure.map(|structure| Value { document, node: structure.value })
}

view! {
    /// `## Name [/uri]`
    Resource { node: &'a model::Resource<'a> }
    shows name, uri, description, attributes, model;
    lists parameters, actions;
}
section!(Resource);

impl<'a> Resource<'a> {
    /// The URI template.
    pub fn uri(self) -> &'a str {
        self.node.frame.heading.uri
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
}

view! {
    /// `### Name [GET]`
    Action { resource: &'a model::Resource<'a>, node: &'a model::Action<'a> }
    shows name, method, uri, description, relation, attributes;
    lists parameters, transactions;
}
section!(Action);

impl<'a> Action<'a> {
    /// The HTTP method.
    pub fn method(self) -> &'a str {
        self.node.frame.heading.method
    }

    /// Its own URI template, or else that of its resource.
    pub fn uri(self) -> &'a str {
        self.own_uri().unwrap_or(self.resource.frame.heading.uri)
    }

    /// The URI template in its own heading.
    pub fn own_uri(self) -> Option<&'a str> {
        Some(self.node.frame.heading.uri).filter(|own| !own.is_empty())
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
        self.examples().flat_map(TransactionExample::transactions)
    }

    /// Its requests and responses as they are grouped: a request that follows a response starts the next example.
    pub fn examples(self) -> impl Iterator<Item = TransactionExample<'a>> {
        self.node.examples.iter().map(move |node| TransactionExample { document: self.document, node })
    }
}

view! {
    /// Requests, and the responses that each of them can get.
    TransactionExample { node: &'a model::Example<'a> }
    lists requests, responses;
}

impl<'a> TransactionExample<'a> {
    /// Its requests.
    pub fn requests(self) -> impl Iterator<Item = Payload<'a>> {
        self.node.requests.iter().map(move |node| Payload { document: self.document, node })
    }

    /// Its responses, those of prototypes included.
    pub fn responses(self) -> impl Iterator<Item = Payload<'a>> {
        self.node.responses.iter().map(move |node| Payload { document: self.document, node })
    }

    /// Each request with each response.
    pub fn transactions(self) -> impl Iterator<Item = Transaction<'a>> {
        let pairs = self.node.transactions();
        pairs.map(move |(request, response)| Transaction { document: self.document, request, response })
    }

    /// Where its first request is, or else its first response.
    pub fn location(self) -> Location<'a> {
        let first = self.node.requests.first().or(self.node.responses.first());
        self.document.place(first.map_or(Loc::NONE, |payload| payload.signature_loc))
    }
}

view! {
    /// A request and a response to it.
    Transaction { request: Option<&'a model::Payload<'a>>, response: Option<&'a model::Payload<'a>> }
    shows request, response;
}

impl<'a> Transaction<'a> {
    /// The request, if the author wrote one.
    pub fn request(self) -> Option<Payload<'a>> {
        self.request.map(|node| Payload { document: self.document, node })
    }

    /// From the start of the request to the end of the response, as far as they are in one file.
    pub fn location(self) -> Location<'a> {
        let side = |payload: Option<&model::Payload<'_>>| payload.map_or(Loc::NONE, |own| own.extent);
        self.document.place(side(self.request).join(side(self.response)))
    }

    /// The response, if the author wrote one.
    pub fn response(self) -> Option<Payload<'a>> {
        self.response.map(|node| Payload { document: self.document, node })
    }
}

view! {
    /// `+ name: example (type, optional) - description`
    Parameter { node: &'a model::Parameter<'a> }
    shows name, type_name, is_required, example, default, description;
    lists members;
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

    /// `required`, `optional` and its other type attributes, as they were written.
    pub fn type_attributes(self) -> impl Iterator<Item = &'a str> {
        self.node.flags.iter().copied()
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
        self.described_members().map(ParameterMember::value)
    }

    /// The same, with their descriptions and places.
    pub fn described_members(self) -> impl Iterator<Item = ParameterMember<'a>> {
        self.node.members.unwrap_or_default().iter().map(move |node| ParameterMember { document: self.document, node })
    }

    /// Its description.
    pub fn description(self) -> &'a str {
        self.node.description.text
    }

    /// Where the description is.
    pub fn description_location(self) -> Option<Location<'a>> {
        self.document.place_of(self.node.description.loc)
    }

    /// Where it is defined.
    pub fn location(self) -> Location<'a> {
        self.document.place(self.node.loc)
    }
}

view! {
    /// One of the values that a parameter may have.
    ParameterMember { node: &'a model::ParameterMember<'a> }
    shows value, description;
}

impl<'a> ParameterMember<'a> {
    /// The value.
    pub fn value(self) -> &'a str {
        self.node.value
    }

    /// Its description.
    pub fn description(self) -> &'a str {
        self.node.description
    }

    /// Where it is listed.
    pub fn location(self) -> Location<'a> {
        self.document.place(self.node.loc)
    }
}
