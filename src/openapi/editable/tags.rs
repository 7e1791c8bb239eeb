//! Resources as tags, under their groups. Documentation tools show a tag's description, and not a path's.

use foldhash::{HashMap, HashSet};

use super::node::Node;
use super::walk::{operations, operations_of};
use super::{Routes, routes_of};
use crate::model::{CategoryKind, Resource, Section};
use crate::openapi::descriptions::Descriptions;
use crate::openapi::groups::{Groups, distinct};
use crate::{Document, OpenApiVersion};

struct Tags<'a> {
    bump: &'a bumpalo::Bump,
    descriptions: Descriptions<'a>,
    /// The descriptions of each tag.
    texts: Groups<&'a str, &'a str>,
    /// The group of each tag, which may be empty.
    groups: HashMap<&'a str, &'a str>,
    of_resource: HashMap<*const Resource<'a>, &'a str>,
}

pub(super) fn tag_resources<'a>(document: &Document<'a>, root: &mut Node<'a>, routes: &Routes<'a>) {
    let of_groups = || root["tags"].items().iter().map(|tag| (tag["name"].text(), tag["description"].text()));
    let mut tags = Tags {
        bump: document.arena.bump(),
        descriptions: Descriptions::new(document.tree),
        texts: Groups::new(),
        groups: of_groups().map(|(name, _)| (name, name)).collect(),
        of_resource: HashMap::default(),
    };
    tags.add_sections(document.api.sections, "");

    let mut used = HashSet::default();
    for subgroup in root["tags"].items().iter().filter(|tag| tag.has("parent")) {
        let name = subgroup["name"].text();
        tags.texts.add(name, subgroup["description"].text());
        tags.groups.insert(name, subgroup["parent"].text());
        used.insert(name);
    }
    for operation in operations(root).into_iter().map(|own| own.node) {
        let resources = routes_of(routes, operation).iter().map(|route| std::ptr::from_ref(route.resource));
        let names = distinct(resources.filter_map(|resource| tags.of_resource.get(&resource).copied()));
        used.extend(names.iter().copied());
        operation.set_list("tags", names.into_iter().map(Node::from).collect());
    }
    let (mut list, mut by_group) = (Vec::new(), Groups::new());
    for (name, texts) in tags.texts.iter() {
        let text = distinct(texts.iter().copied().filter(|text| !text.is_empty())).join("\n\n");
        let mut tag = Node::Object(vec![("name", name.into())]);
        if !text.is_empty() {
            tag.set("description", &*tags.bump.alloc_str(&text));
        } else if !used.contains(name) {
            continue;
        }
        list.push(tag);
        by_group.add(tags.groups.get(name).copied().unwrap_or_default(), name);
    }
    root.set_list("tags", list);
    state_groups(root, &by_group);
    drop_bare_paths(root);
}

/// Says which tags each group has. Those outside any group are under the empty name.
fn state_groups<'a>(root: &mut Node<'a>, by_group: &Groups<&'a str, &'a str>) {
    if root["openapi"].text() == OpenApiVersion::V3_2.number() {
        return state_parents(root, by_group);
    }
    if by_group.iter().all(|(group, tags)| group.is_empty() || tags == [group]) {
        return;
    }
    // Redoc hides a tag that is in no group.
    let title = root["info"]["title"].text();
    let groups = by_group.iter().map(|(group, tags)| {
        let tags = Node::Array(tags.iter().copied().map(Node::from).collect());
        Node::Object(vec![("name", if group.is_empty() { title } else { group }.into()), ("tags", tags)])
    });
    root.set_list("x-tagGroups", groups.collect());
}

fn state_parents<'a>(root: &mut Node<'a>, by_group: &Groups<&'a str, &'a str>) {
    let mut tags: HashMap<_, _> = root["tags"].items().iter().map(|tag| (tag["name"].text(), tag.clone())).collect();
    let mut list = Vec::new();
    for (group, names) in by_group.iter() {
        if !group.is_empty() {
            list.push(tags.remove(group).unwrap_or_else(|| Node::Object(vec![("name", group.into())])));
        }
        for mut tag in names.iter().filter_map(|name| tags.remove(name)) {
            if !group.is_empty() {
                tag.set("parent", group);
            }
            list.push(tag);
        }
    }
    root.set_list("tags", list);
}

/// The tags now have the names and descriptions of the resources.
fn drop_bare_paths(root: &mut Node<'_>) {
    let Some(Node::Object(paths)) = root.get_mut("paths") else { return };
    for (_, item) in paths.iter_mut() {
        item.remove("summary");
        item.remove("description");
    }
    let mut bare: Vec<_> = paths.extract_if(.., |(path, item)| operations_of(path, item).is_empty()).collect();
    bare.retain(|(_, item)| !item.is_empty());
    if !bare.is_empty() {
        root.set("x-apib-paths", Node::Object(bare));
    }
}

impl<'a> Tags<'a> {
    fn add_sections(&mut self, sections: &'a [Section<'a>], group: &'a str) {
        for section in sections {
            match *section {
                Section::Category(category) if category.kind == CategoryKind::Group => {
                    let name = category.frame.heading.name;
                    if !name.is_empty() {
                        self.texts.add(name, self.descriptions.of_section(&category.frame));
                    }
                    self.add_sections(category.sections, name);
                }
                Section::Category(category) => self.add_sections(category.sections, group),
                Section::Resource(resource) => self.add_resource(resource, group),
                _ => {}
            }
        }
    }

    fn add_resource(&mut self, resource: &'a Resource<'a>, group: &'a str) {
        let (heading, text) = (&resource.frame.heading, self.descriptions.of_section(&resource.frame));
        let is_one_action = matches!(resource.actions, [only] if only.frame.heading.name == heading.name);
        let mut name = match heading.name {
            own if (own.is_empty() || is_one_action) && text.is_empty() && !group.is_empty() => group,
            "" => heading.uri.split(['?', '#']).next().unwrap_or_default().trim_end_matches('{'),
            own => own,
        };
        if name.is_empty() {
            name = "/";
        }
        if *self.groups.entry(name).or_insert(group) != group {
            let place = if group.is_empty() { heading.uri } else { group };
            name = bumpalo::format!(in self.bump, "{} ({})", name, place).into_bump_str();
            self.groups.insert(name, group);
        }
        self.texts.add(name, text);
        if resource.actions.is_empty() {
            // No path will show it.
            self.texts.add(name, bumpalo::format!(in self.bump, "`{}`", heading.uri).into_bump_str());
        }
        self.of_resource.insert(resource, name);
    }
}
