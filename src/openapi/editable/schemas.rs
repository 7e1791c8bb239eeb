//! Makes a named component of the object schema of each body, and of each nested one that repeats.

use bumpalo::Bump;
use foldhash::HashMap;

use super::node::{Fingerprint, Node};
use super::operation_ids::{Kind, Subject};
use super::walk::{Operation, Step, component_schemas, each_media_type, operations, payloads, subschemas};
use super::words::{Namer, pascal_case, singular};
use crate::openapi::responses::reason;

/// What to call a schema, best first, and what to call its items.
#[derive(Clone)]
struct Wishes {
    own: Vec<String>,
    items: Vec<String>,
}

impl Wishes {
    fn new(own: Vec<String>) -> Self {
        let item = |name: &String| singular(name).unwrap_or_else(|| format!("{name}Item"));
        Self { items: own.iter().map(item).collect(), own }
    }

    fn of_property(owner: &str, name: &str) -> Self {
        let name = Some(pascal_case(name)).filter(|name| !name.is_empty()).unwrap_or_else(|| "Member".to_owned());
        let qualified = format!("{owner}{}", if owner.ends_with(&name) { "Details" } else { &name });
        let mut wishes = Self::new(vec![name, qualified]);
        // These say nothing alone, or are taken in the languages that clients are generated in.
        const VAGUE: &str = "All Attributes Data DataItem Date Error File Item Items List Map Object Properties Record \
            Request Response Result Results Self Set String Type Value";
        for names in [&mut wishes.own, &mut wishes.items] {
            if VAGUE.split(' ').any(|vague| vague == names[0]) {
                names.remove(0);
            }
        }
        wishes
    }

    fn of_body(subject: &Subject, method: &str, id: &str, status: &str) -> Self {
        if status.is_empty() {
            return Self::new(vec![format!("{id}Request")]);
        }
        if !status.starts_with(['1', '2', '3']) {
            let of_status = format!("{}Error", pascal_case(reason(status)).trim_end_matches("Error"));
            return Self::new(vec!["ErrorResponse".to_owned(), of_status.clone(), format!("{id}{of_status}")]);
        }
        let mut wishes = Self::new(vec![format!("{id}Response")]);
        let is_of_subject = subject.kind != Kind::Command && matches!(method, "get" | "post" | "put" | "patch");
        if let Some((last, before)) = subject.nouns.split_last().filter(|_| is_of_subject && status.starts_with('2')) {
            let one = singular(last).filter(|_| subject.kind == Kind::Collection).unwrap_or_else(|| last.clone());
            let nouns = Self::of_property(&before.concat(), &one).own;
            let suffix = if subject.kind == Kind::Collection && method != "post" { "List" } else { "" };
            wishes.own.splice(..0, nouns.iter().map(|noun| format!("{noun}{suffix}")));
            wishes.items.splice(..0, nouns);
        }
        wishes
    }
}

struct Components<'a> {
    bump: &'a Bump,
    namer: Namer<'a>,
    /// In how many places each object schema stands. A body counts as two, since it always gets a name.
    uses: HashMap<Fingerprint, usize>,
    names: HashMap<Fingerprint, &'a str>,
    made: Vec<(&'a str, Node<'a>)>,
}

fn is_object(schema: &Node<'_>) -> bool {
    !schema["properties"].is_empty() || schema["allOf"].items().iter().any(is_object)
}

pub(super) fn name<'a>(bump: &'a Bump, root: &mut Node<'a>) {
    let namer = Namer::new(bump, component_schemas(root).iter().map(|own| own.0));
    let mut all = Components { bump, namer, uses: HashMap::default(), names: HashMap::default(), made: Vec::new() };
    for (name, schema) in component_schemas(root) {
        all.names.entry(schema.fingerprint()).or_insert(name);
        all.count(schema, true);
    }
    each_media_type(root, |media| media.get_mut("schema").into_iter().for_each(|schema| all.count(schema, true)));

    for (name, schema) in component_schemas(root) {
        all.replace_within(schema, &Wishes::new(vec![pascal_case(name)]));
    }
    // What a GET gives for one thing has the best claim to the name of that thing.
    let mut ranked: Vec<_> = operations(root).into_iter().map(|own| (Subject::of(own.path), own)).collect();
    ranked.sort_by_key(|(subject, own)| (own.method != "get", subject.kind != Kind::Single));
    for (subject, Operation { method, node, .. }) in ranked {
        let id = pascal_case(node["operationId"].text());
        for (status, payload) in payloads(node) {
            all.replace_bodies(payload, &Wishes::of_body(&subject, method, &id, status));
        }
    }
    for (name, response) in root.get_mut("components").into_iter().flat_map(payloads) {
        all.replace_bodies(response, &Wishes::new(vec![format!("{}Response", pascal_case(name))]));
    }
    all.made.sort_by_key(|own| own.0);
    root.add_components("schemas", all.made);
}

impl<'a> Components<'a> {
    fn count(&mut self, schema: &mut Node<'a>, is_body: bool) {
        let is_object = is_object(schema);
        if is_object {
            let uses = self.uses.entry(schema.fingerprint()).or_default();
            let is_known = *uses > 0;
            *uses += 1 + usize::from(is_body);
            // It will be written once, and so will all that is in it.
            if is_known {
                return;
            }
        }
        self.count_within(schema, is_body && !is_object);
    }

    fn count_within(&mut self, schema: &mut Node<'a>, is_body: bool) {
        for (step, own) in subschemas(schema) {
            match step {
                Step::Part => self.count_within(own, false),
                _ => self.count(own, is_body),
            }
        }
    }

    fn replace_bodies(&mut self, payload: &mut Node<'a>, wishes: &Wishes) {
        for schema in payload.fields_at("content").iter_mut().filter_map(|(_, media)| media.get_mut("schema")) {
            self.replace(schema, wishes);
        }
    }

    fn replace(&mut self, schema: &mut Node<'a>, wishes: &Wishes) {
        let fingerprint = is_object(schema).then(|| schema.fingerprint());
        let Some(fingerprint) = fingerprint.filter(|own| self.uses.get(own).is_some_and(|uses| *uses > 1)) else {
            return self.replace_within(schema, wishes);
        };
        let name = self.names.get(&fingerprint).copied().unwrap_or_else(|| self.add(schema, wishes));
        self.names.insert(fingerprint, name);
        *schema = Node::reference(self.bump, "schemas", name);
    }

    fn add(&mut self, schema: &mut Node<'a>, wishes: &Wishes) -> &'a str {
        let title = Some(pascal_case(schema["title"].text())).filter(|title| title.len() <= 40);
        let name = self.namer.choose(&[title.as_slice(), &wishes.own].concat());
        self.replace_within(schema, &Wishes::new(vec![name.to_owned()]));
        // It may now equal one that had references from the start.
        let first = *self.names.entry(schema.fingerprint()).or_insert(name);
        if first == name {
            self.made.push((name, std::mem::replace(schema, Node::Array(Vec::new()))));
        }
        first
    }

    fn replace_within(&mut self, schema: &mut Node<'a>, wishes: &Wishes) {
        for (step, own) in subschemas(schema) {
            match step {
                Step::Property(name) => self.replace(own, &Wishes::of_property(&wishes.own[0], name)),
                Step::Item => self.replace(own, &Wishes::new(wishes.items.clone())),
                Step::Choice => self.replace(own, wishes),
                Step::Part => self.replace_within(own, wishes),
            }
        }
    }
}
