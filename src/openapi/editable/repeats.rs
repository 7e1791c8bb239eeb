//! States once each parameter, header and error response that repeats.

use bumpalo::Bump;
use foldhash::HashMap;

use super::node::Node;
use super::operation_ids::{Subject, is_command};
use super::walk::{operations, operations_of, payloads};
use super::words::{Namer, pascal_case};
use crate::openapi::responses::reason;

/// A place that could hold a reference, and the names for its component. Equal values need the same first name.
type Place<'n, 'a> = ([String; 2], &'n mut Node<'a>);

pub(super) fn share<'a>(bump: &'a Bump, root: &mut Node<'a>) {
    root.fields_at("paths").iter_mut().for_each(|(path, item)| lift_path_parameters(path, item));
    share_kind(bump, root, "parameters", parameters);
    share_kind(bump, root, "headers", headers);
    share_kind(bump, root, "responses", errors);
}

/// Moves the variables of a path that all its operations describe alike to the path item.
fn lift_path_parameters<'a>(path: &'a str, item: &mut Node<'a>) {
    let mut all = operations_of(path, item);
    let [first, _, ..] = &all[..] else { return };
    let in_path = first.node["parameters"].items().iter().filter(|own| own["in"].text() == "path");
    let is_shared = |own: &&Node<'a>| all.iter().all(|other| other.node["parameters"].items().contains(own));
    let shared: Vec<_> = in_path.filter(is_shared).cloned().collect();
    for operation in &mut all {
        operation.node.retain_at("parameters", |own| !shared.contains(own));
    }
    item.set_list("parameters", shared);
    item.put_first(&["parameters"]);
}

fn names(path: &str, name: &str) -> [String; 2] {
    let name = pascal_case(name);
    let noun = Subject::of(path)
        .nouns
        .into_iter()
        .rfind(|noun| !name.starts_with(noun) && !is_command(noun))
        .unwrap_or_default();
    [name.clone(), noun + &name]
}

fn parameters<'n, 'a>(root: &'n mut Node<'a>) -> Vec<Place<'n, 'a>> {
    let mut places = Vec::new();
    for (path, item) in root.fields_at("paths") {
        for (key, value) in item.fields_mut() {
            let list = match (*key, value) {
                ("parameters", Node::Array(list)) => list,
                (_, operation) => operation.items_at("parameters"),
            };
            places.extend(list.iter_mut().map(|own| (names(path, own["name"].text()), own)));
        }
    }
    places
}

fn headers<'n, 'a>(root: &'n mut Node<'a>) -> Vec<Place<'n, 'a>> {
    let mut places = Vec::new();
    for operation in operations(root) {
        let all = payloads(operation.node).into_iter().flat_map(|(_, response)| response.fields_at("headers"));
        places.extend(all.map(|(name, header)| (names(operation.path, name), header)));
    }
    places
}

fn errors<'n, 'a>(root: &'n mut Node<'a>) -> Vec<Place<'n, 'a>> {
    let mut places = Vec::new();
    for operation in operations(root) {
        let all = operation.node.fields_at("responses").iter_mut().filter(|own| !own.0.starts_with(['1', '2', '3']));
        places.extend(all.map(|(status, response)| (names(operation.path, reason(status)), response)));
    }
    places
}

fn share_kind<'a>(
    bump: &'a Bump,
    root: &mut Node<'a>,
    kind: &'a str,
    find: for<'n> fn(&'n mut Node<'a>) -> Vec<Place<'n, 'a>>,
) {
    let mut namer = Namer::new(bump, root["components"][kind].fields().iter().map(|own| own.0));
    let (mut alike, mut indexes) = (Vec::<Vec<Place<'_, 'a>>>::new(), HashMap::default());
    for place in find(root) {
        let mut compared = place.1.clone();
        // A recorded header, such as a date or a length, has another value each time.
        if kind == "headers" || compared["in"].text() == "header" {
            compared.remove("example");
            compared.remove("examples");
        }
        let index = *indexes.entry((place.0[0].clone(), compared.fingerprint())).or_insert(alike.len());
        if index == alike.len() {
            alike.push(Vec::new());
        }
        alike[index].push(place);
    }
    // The most used gets the shortest name.
    alike.sort_by_key(|places| std::cmp::Reverse(places.len()));
    let mut made = Vec::new();
    for places in alike.into_iter().filter(|places| places.len() > 1) {
        let (wishes, value) = &places[0];
        let is_of_one_subject = places.iter().all(|place| place.0 == *wishes);
        let name = namer.choose(match is_of_one_subject {
            true if wishes[0] == "Id" => &wishes[1..],
            true => wishes,
            false => &wishes[..1],
        });
        made.push((name, (*value).clone()));
        places.into_iter().for_each(|(_, place)| *place = Node::reference(bump, kind, name));
    }
    made.sort_by_key(|own| own.0);
    root.add_components(kind, made);
}
