//! The actions that have one method and one path, as one operation.

use super::Writer;
use super::content::{Sample, content_types};
use super::groups::distinct;
use super::names::camel_case;
use super::paths::Route;
use super::security::succeeds;
use super::template::Template;
use super::warnings::Warning;
use crate::model::{Action, Example, Payload};

type Samples<'a> = smallvec::SmallVec<[Sample<'a>; 4]>;

/// Stands for the request of an action that has Attributes and shows no request.
fn implied_request<'a>(bump: &'a bumpalo::Bump, action: &Action<'a>) -> Option<&'a Payload<'a>> {
    if action.examples.iter().any(|example| !example.requests.is_empty()) {
        return None;
    }
    Some(bump.alloc(Payload { signature_loc: action.attributes?.extent, ..Payload::default() }))
}

/// Whether an action shows no way of calling it without a body, apart from requests that have no data.
fn always_sends_body(action: &Action<'_>) -> bool {
    let has_request = |example: &Example<'_>| !example.requests.is_empty();
    if action.attributes.is_none() {
        return action.examples.iter().any(has_request)
            && action.examples.iter().all(|own| has_request(own) || !succeeds(own));
    }
    // All requests inherit the Attributes. But beside one that announces a body, one that does not has none.
    let requests = || action.examples.iter().flat_map(|example| example.requests);
    let announces = |request: &Payload<'_>| !request.parts.is_empty() || content_types(request).next().is_some();
    requests().all(|own| announces(own)) || !requests().any(|own| announces(own))
}

impl<'a> Writer<'a, '_> {
    pub(super) fn operation(&mut self, path: &'a Template<'a>, method: &str, routes: &[Route<'a>]) {
        let actions = || routes.iter().filter_map(|route| route.action);
        let summary = actions().map(|action| action.frame.heading.name).find(|name| !name.is_empty());
        let (summary, mut requests, mut responses) = (summary.unwrap_or_default(), Samples::new(), Samples::new());
        let id = self.operation_id(summary, method, path.path);
        if self.options.editable {
            self.routes.insert(id, routes.to_vec());
        }
        for action in actions() {
            let attributes = action.attributes.map(|attributes| attributes.value);
            let fallback = if routes.len() > 1 { action.frame.heading.name } else { "" };
            let name_of = |request: &Payload<'a>| if request.name.is_empty() { fallback } else { request.name };
            requests.extend(implied_request(self.bump, action).map(|request| Sample::new(request, "", attributes)));
            for example in action.examples {
                requests.extend(example.requests.iter().map(|own| Sample::new(own, name_of(own), attributes)));
                // A response has the name of its request, which is how tools pair examples.
                let name = example.requests.first().map_or(fallback, |request| name_of(request));
                responses.extend(example.responses.iter().map(|response| Sample::new(response, name, None)));
            }
        }
        // A media type alone announces a body only where the method calls for one.
        let expects_body = matches!(method, "post" | "put" | "patch" | "query");
        let has_body = |sample: &Sample<'a>| {
            sample.has_content() || (expects_body && content_types(sample.payload).next().is_some())
        };
        let (bodies, others): (Samples<'a>, Samples<'a>) = requests.iter().copied().partition(has_body);

        self.texts("tags", routes.iter().map(|route| route.group));
        self.text("summary", summary);
        let descriptions = self.schemas.descriptions;
        let of_actions = actions().map(|action| (action.frame.heading.name, descriptions.of_section(&action.frame)));
        let of_actions = of_actions.map(|(name, text)| (if name == summary { "" } else { name }, text));
        let of_requests =
            others.iter().map(|request| (request.payload.name, descriptions.of_item(request.payload.description)));
        self.titled_description(of_actions.chain(of_requests.filter(|(_, text)| !text.is_empty())));
        self.text("operationId", id);
        self.texts("x-apib-relations", actions().map(|action| action.relation.text));
        self.parameters(path, routes, &requests);
        self.security(actions());
        if !bodies.is_empty() {
            // HTTP gives the body of these no meaning, and many clients cannot send one.
            let is_safe = matches!(method, "get" | "head" | "options" | "trace");
            if self.is_3_0() && (is_safe || method == "delete") {
                let warning = Warning::IgnoredBody(&method.to_ascii_uppercase());
                self.schemas.warnings.add(bodies[0].payload.signature_loc, warning);
            }
            let is_required = !is_safe
                && others.is_empty()
                && bodies.iter().all(|request| request.has_data(self.document.tree))
                && actions().all(always_sends_body);
            self.object("requestBody", |writer| {
                writer.shared_description(&bodies);
                writer.flag("required", is_required);
                writer.content(&bodies, id, true);
            });
        }
        self.request_labels(&requests, has_body);
        self.responses(&responses, id);
    }

    /// The name of the action, or its method and path where the name is missing or taken.
    fn operation_id(&mut self, name: &str, method: &str, path: &str) -> &'a str {
        let own = camel_case(self.bump, &[name]);
        // What is left of a name in another script says nothing.
        let is_usable = own.starts_with(|first: char| first.is_ascii_alphabetic())
            && (name.is_ascii() || name.chars().filter(|c| c.is_alphanumeric()).count() < 2 * own.len());
        if is_usable && self.operation_ids.claim(own) {
            return own;
        }
        self.operation_ids.unique(camel_case(self.bump, &[method, path]))
    }

    /// The names and media types of requests that no example or `content` shows.
    fn request_labels(&mut self, requests: &[Sample<'a>], has_body: impl Fn(&Sample<'a>) -> bool) {
        let labels = requests.iter().map(|request| {
            let name = if self.has_example(request) { "" } else { request.payload.name };
            let media_type = if has_body(request) { None } else { content_types(request.payload).next() };
            (name, media_type.unwrap_or_default())
        });
        let labels = distinct(labels.filter(|label| *label != ("", "")));
        self.list("x-apib-requests", labels, |writer, (name, media_type)| {
            writer.item(|writer| {
                writer.text("name", name);
                writer.text("mediaType", media_type);
            })
        });
    }
}
