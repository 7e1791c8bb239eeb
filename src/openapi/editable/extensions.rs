//! Takes out what only repeats the document.

use super::node::Node;
use super::walk::{each_media_type, operations};
use super::{Routes, routes_of};
use crate::openapi::paths::Route;

pub(super) fn drop_redundant<'a>(root: &mut Node<'a>, routes: &Routes<'a>) {
    root.get_mut("info").into_iter().for_each(place_metadata);
    each_media_type(root, tidy_media_type);
    root.items_at("x-apib-messages").iter_mut().for_each(tidy_message);
    for operation in operations(root).into_iter().map(|own| own.node) {
        let responses = operation["responses"].fields().iter();
        let offered: foldhash::HashSet<_> =
            responses.flat_map(|(_, own)| own["content"].fields()).map(|(name, _)| essence(name)).collect();
        operation.retain_at("x-apib-accept", |own| own.text() != "*/*" && !offered.contains(essence(own.text())));
        // The media type of a request without a body says nothing, and the examples of its responses have its name.
        let media = operation["responses"].fields().iter().flat_map(|(_, own)| own["content"].fields());
        let shown: foldhash::HashSet<_> = media.flat_map(|own| own.1["examples"].fields()).map(|own| own.0).collect();
        operation.retain_at("x-apib-requests", |own| own.has("name") && !shown.contains(own["name"].text()));
        if routes_of(routes, operation).iter().all(is_said_by_parameters) {
            operation.remove("x-apib-uri-templates");
        }
    }
}

/// Metadata gives the title and the description of a blueprint that has none.
fn place_metadata(info: &mut Node<'_>) {
    for (key, absent) in [("title", "API"), ("description", "")] {
        let mut pairs = info["x-apib-metadata"].items().iter();
        let Some(pair) = pairs.find(|pair| pair["name"].text().eq_ignore_ascii_case(key)).cloned() else { continue };
        let text = pair["value"].text();
        if !text.is_empty() && [absent, text].contains(&info[key].text()) {
            info.set(key, text);
            info.retain_at("x-apib-metadata", |other| *other != pair);
        }
    }
    info.put_first(&["title", "version", "description"]);
}

/// A media type without its parameters.
fn essence(media_type: &str) -> &str {
    media_type.split(';').next().unwrap_or_default().trim_ascii()
}

/// Whether the path and the parameters of the operation say all that the template does.
fn is_said_by_parameters(route: &Route<'_>) -> bool {
    let own = route.action.and_then(|action| action.parameters).map_or(&[][..], |all| all.list);
    let is_optional = |name| {
        let declared = own.iter().copied().rfind(|declared| declared.name == name).or_else(|| route.inherited(name));
        declared.is_some_and(|declared| declared.is_optional)
    };
    route.template.losses.is_empty() && !route.template.in_path.iter().any(|variable| is_optional(variable.declared_as))
}

fn tidy_message(node: &mut Node<'_>) {
    if node.has("schema") {
        return tidy_media_type(node);
    }
    match node {
        Node::Array(items) => items.iter_mut().for_each(tidy_message),
        _ => node.fields_mut().iter_mut().filter(|own| own.0 != "examples").for_each(|own| tidy_message(&mut own.1)),
    }
}

fn tidy_media_type(media: &mut Node<'_>) {
    if let Some(schema) = media.get_mut("schema") {
        schema.remove("x-apib-inferred");
    }
    let is_form = |example: &Node<'_>| !example["x-apib-text"].text().trim_ascii_start().starts_with(['{', '[']);
    for (_, example) in media.fields_at("examples") {
        example.remove("x-apib-generated");
        if is_form(example) {
            example.remove("x-apib-text");
        }
    }
    // One example without a name needs no map.
    if let [("example", only)] = media.fields_at("examples")
        && only.fields().len() == 1
        && let Some(value) = only.remove("value")
    {
        media.remove("examples");
        media.set("example", value);
    }
}
