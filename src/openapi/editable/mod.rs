//! Rewrites the finished document into one that people can maintain.
//!
//! What repeats is known only when all has been written, so the document is read back into a tree and changed there,
//! one pass after another. What the document does not say of an operation comes from its [`Routes`].

mod credentials;
mod draft;
mod extensions;
mod formats;
mod node;
mod operation_ids;
mod repeats;
mod schemas;
mod security;
mod tags;
mod walk;
mod words;

use std::io::{self, Write};

use super::paths::Route;
use crate::Document;
use crate::json;
use crate::output::{Output, Sink};
pub(super) use draft::Draft;
use node::Node;

/// What each operation was made of, by its `operationId`.
pub(super) type Routes<'a> = foldhash::HashMap<&'a str, Vec<Route<'a>>>;

pub(super) fn write<'a>(
    document: &Document<'a>,
    draft: Draft<'_>,
    routes: &Routes<'a>,
    out: &mut dyn Write,
    output: &Output,
) -> io::Result<()> {
    let bump = document.arena.bump();
    let text = bump.alloc_str(&String::from_utf8(draft.json).map_err(io::Error::other)?);
    let read = json::parse(bump, text, usize::MAX).map_err(|fault| io::Error::other(fault.cause.to_string()))?;
    let root = &mut Node::from(read);

    extensions::drop_redundant(root, routes);
    tags::tag_resources(document, root, routes);
    let secrets = credentials::secrets(root, routes);
    security::state_schemes(bump, root, routes);
    credentials::leave_out(bump, root, &secrets);
    // `routes` has the old ids, and the names of schemas come from the new ones.
    operation_ids::rename(bump, root);
    formats::narrow(root);
    schemas::name(bump, root);
    repeats::share(bump, root);
    put_in_order(root);

    Sink::write(document.arena, out, output, |sink| {
        let mut sink = sink.readable();
        root.write(&mut sink);
        sink
    })
}

fn put_in_order(root: &mut Node<'_>) {
    for operation in walk::operations(root) {
        operation.node.put_first(&["tags", "summary", "operationId", "description", "security"]);
        operation.node.fields_at("responses").sort_by_key(|response| response.0);
    }
    if let Some(components) = root.get_mut("components") {
        components.put_first(&["schemas", "parameters", "headers", "responses"]);
    }
    root.remove_if("components", Node::is_empty);
    root.put_first(&["openapi", "info", "servers", "security", "tags", "x-tagGroups", "paths"]);
}

fn routes_of<'r, 'a>(routes: &'r Routes<'a>, operation: &Node<'a>) -> &'r [Route<'a>] {
    routes.get(operation["operationId"].text()).map_or(&[], Vec::as_slice)
}
