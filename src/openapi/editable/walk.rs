//! Where operations, payloads, schemas and examples stand in a document.

use super::node::Node;

pub(super) struct Operation<'n, 'a> {
    pub path: &'a str,
    pub method: &'a str,
    pub node: &'n mut Node<'a>,
}

/// In the order of the document, with those whose method has no key of its own.
pub(super) fn operations<'n, 'a>(root: &'n mut Node<'a>) -> Vec<Operation<'n, 'a>> {
    root.fields_at("paths").iter_mut().flat_map(|(path, item)| operations_of(path, item)).collect()
}

pub(super) fn operations_of<'n, 'a>(path: &'a str, item: &'n mut Node<'a>) -> Vec<Operation<'n, 'a>> {
    let mut all = Vec::new();
    for (method, node) in item.fields_mut() {
        if matches!(*method, "x-apib-operations" | "additionalOperations") {
            all.extend(node.fields_mut().iter_mut().map(|(method, node)| Operation { path, method, node }));
        } else if node.has("operationId") {
            all.push(Operation { path, method, node });
        }
    }
    all
}

/// The request body, whose status is empty, and the responses of an operation or of the components.
pub(super) fn payloads<'n, 'a>(owner: &'n mut Node<'a>) -> Vec<(&'a str, &'n mut Node<'a>)> {
    let mut all = Vec::new();
    for (key, node) in owner.fields_mut() {
        match *key {
            "requestBody" => all.push(("", node)),
            "responses" | "x-apib-responses" => {
                all.extend(node.fields_mut().iter_mut().map(|(status, response)| (*status, response)))
            }
            _ => {}
        }
    }
    all
}

pub(super) fn each_payload<'a>(root: &mut Node<'a>, mut visit: impl FnMut(&mut Node<'a>)) {
    operations(root).into_iter().flat_map(|own| payloads(own.node)).for_each(|(_, payload)| visit(payload));
    root.get_mut("components").into_iter().flat_map(payloads).for_each(|(_, payload)| visit(payload));
}

pub(super) fn each_media_type<'a>(root: &mut Node<'a>, mut visit: impl FnMut(&mut Node<'a>)) {
    each_payload(root, |payload| payload.fields_at("content").iter_mut().for_each(|(_, media)| visit(media)));
}

pub(super) fn component_schemas<'n, 'a>(root: &'n mut Node<'a>) -> &'n mut [(&'a str, Node<'a>)] {
    root.get_mut("components").map_or(&mut [], |components| components.fields_at("schemas"))
}

/// How a schema stands in another.
#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Property(&'a str),
    Item,
    /// One of `anyOf` or `oneOf`.
    Choice,
    /// One of `allOf`.
    Part,
}

pub(super) fn subschemas<'n, 'a>(schema: &'n mut Node<'a>) -> Vec<(Step<'a>, &'n mut Node<'a>)> {
    let mut all = Vec::new();
    for (keyword, value) in schema.fields_mut() {
        match (*keyword, value) {
            ("properties", Node::Object(properties)) => {
                all.extend(properties.iter_mut().map(|(name, own)| (Step::Property(name), own)))
            }
            ("items" | "additionalProperties", own) => all.push((Step::Item, own)),
            ("prefixItems", Node::Array(items)) => all.extend(items.iter_mut().map(|own| (Step::Item, own))),
            ("anyOf" | "oneOf", Node::Array(items)) => all.extend(items.iter_mut().map(|own| (Step::Choice, own))),
            ("allOf", Node::Array(items)) => all.extend(items.iter_mut().map(|own| (Step::Part, own))),
            _ => {}
        }
    }
    all
}

/// The example values of a media type or a parameter.
pub(super) fn examples<'n, 'a>(owner: &'n Node<'a>) -> impl Iterator<Item = &'n Node<'a>> {
    owner.get("example").into_iter().chain(owner["examples"].fields().iter().filter_map(|(_, own)| own.get("value")))
}
