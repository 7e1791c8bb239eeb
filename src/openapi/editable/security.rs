//! API keys as security schemes, and the usual requirement stated once.

use bumpalo::Bump;
use foldhash::HashMap;

use super::credentials::is_api_key;
use super::node::Node;
use super::walk::operations;
use super::words::{Namer, camel_case};
use super::{Routes, routes_of};
use crate::openapi::groups::{Groups, distinct};
use crate::openapi::paths::Route;
use crate::openapi::security::{Scheme, is_authorization, succeeds};

/// The names of the schemes that one request uses together, sorted.
type Requirement<'a> = Vec<&'a str>;

struct Keys<'a> {
    namer: Namer<'a>,
    /// The name of the scheme for a place and a name in lower case.
    names: HashMap<(&'a str, String), &'a str>,
    schemes: Vec<(&'a str, Node<'a>)>,
}

impl<'a> Keys<'a> {
    fn scheme(&mut self, place: &'a str, name: &'a str, description: &'a str) -> &'a str {
        let key = if place == "header" { name.to_ascii_lowercase() } else { name.to_owned() };
        self.names.entry((place, key)).or_insert_with(|| {
            let short = camel_case(name.strip_prefix("X-").or(name.strip_prefix("x-")).unwrap_or(name));
            let chosen = self.namer.choose(&[short.clone(), camel_case(&format!("{short} {place}"))]);
            let mut scheme = Node::Object(vec![("type", "apiKey".into()), ("in", place.into()), ("name", name.into())]);
            if !description.is_empty() {
                scheme.set("description", description);
            }
            self.schemes.push((chosen, scheme));
            chosen
        })
    }

    /// What the requests send in their headers. One that is refused counts only if no other shows a credential.
    fn of_headers(&mut self, routes: &[Route<'a>]) -> Vec<Requirement<'a>> {
        let (mut accepted, mut refused) = (Vec::new(), Vec::new());
        for example in routes.iter().filter_map(|route| route.action).flat_map(|action| action.examples) {
            let is_success = succeeds(example);
            for request in example.requests {
                let mut names = Requirement::new();
                for header in request.headers {
                    if is_authorization(header) {
                        names.push(Scheme::of(header.value).name());
                    } else if is_api_key("header", header.name) {
                        names.push(self.scheme("header", header.name, ""));
                    }
                }
                names.sort_unstable();
                names.dedup();
                if is_success {
                    accepted.push(names);
                } else if !names.is_empty() {
                    refused.push(names);
                }
            }
        }
        if accepted.iter().all(Vec::is_empty) {
            accepted.extend(refused);
        }
        if accepted.is_empty() { vec![Requirement::new()] } else { accepted }
    }
}

pub(super) fn state_schemes<'a>(bump: &'a Bump, root: &mut Node<'a>, routes: &Routes<'a>) {
    let taken = root["components"]["securitySchemes"].fields().iter().map(|field| field.0);
    let mut keys = Keys { namer: Namer::new(bump, taken), names: HashMap::default(), schemes: Vec::new() };
    for operation in operations(root).into_iter().map(|own| own.node) {
        let mut choices = keys.of_headers(routes_of(routes, operation));
        let moved = operation.retain_at("parameters", |own| !is_api_key(own["in"].text(), own["name"].text()));
        let mut optional = Vec::new();
        for parameter in moved.iter().filter(|own| own["in"].text() == "query") {
            let name = keys.scheme("query", parameter["name"].text(), parameter["description"].text());
            if parameter["required"].is_true() {
                choices.iter_mut().for_each(|choice| choice.push(name));
            } else {
                optional.push(name);
            }
        }
        if !optional.is_empty() {
            choices.push([&choices[0][..], &optional].concat());
        }
        // Tools take the first choice, which should not be the one without credentials.
        choices.sort_by(|one, other| (one.is_empty(), one).cmp(&(other.is_empty(), other)));
        choices.dedup();
        if !choices[0].is_empty() {
            let object = |names: Requirement<'a>| {
                Node::Object(distinct(names).into_iter().map(|name| (name, Node::Array(Vec::new()))).collect())
            };
            operation.set_list("security", choices.into_iter().map(object).collect());
        }
    }
    root.add_components("securitySchemes", keys.schemes);
    state_once(root);
}

/// Moves the requirement that most operations have to the top.
fn state_once(root: &mut Node<'_>) {
    let mut all = operations(root);
    let secured = all.iter().filter_map(|own| own.node.get("security"));
    let alike: Groups<_, _> = secured.map(|security| (security.fingerprint(), security)).collect();
    let Some(usual) = alike.iter().find(|(_, own)| 2 * own.len() > all.len()).map(|(_, own)| own[0].clone()) else {
        return;
    };
    drop(alike);
    for operation in &mut all {
        if operation.node.has("security") {
            operation.node.remove_if("security", |own| *own == usual);
        } else {
            operation.node.set("security", Node::Array(Vec::new()));
        }
    }
    root.set("security", usual);
}
