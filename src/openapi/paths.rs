//! Sorts resources and actions into path items.

use super::Writer;
use super::groups::Groups;
use super::schema::any_of;
use super::template::Template;
use super::warnings::Warning;
use crate::model::{Action, Parameter, Resource, Section};
use crate::source::Loc;

/// The methods that a path item has a key for, with those keys.
const METHODS: [(&str, &str); 8] = [
    ("GET", "get"),
    ("PUT", "put"),
    ("POST", "post"),
    ("DELETE", "delete"),
    ("OPTIONS", "options"),
    ("HEAD", "head"),
    ("PATCH", "patch"),
    ("TRACE", "trace"),
];

const OTHER_METHODS: &str = "x-apib-operations";

/// A resource or one of its actions, at the URI that it has.
#[derive(Clone, Copy)]
pub(super) struct Route<'a> {
    pub group: &'a str,
    pub resource: &'a Resource<'a>,
    pub action: Option<&'a Action<'a>>,
    pub template: &'a Template<'a>,
    /// The parameters of the resource, sorted by name. An action with another URI has only the lent ones.
    inherited: &'a [&'a Parameter<'a>],
    /// The parameters of the resource that are there for its own URI.
    pub kept: &'a [&'a Parameter<'a>],
}

impl<'a> Route<'a> {
    /// The last declaration of a name in the resource.
    pub fn inherited(&self, name: &str) -> Option<&'a Parameter<'a>> {
        let end = self.inherited.partition_point(|own| own.name <= name);
        self.inherited[..end].last().copied().filter(|own| own.name == name)
    }

    /// Whether the URI is that of the resource.
    pub fn has_resource_uri(&self) -> bool {
        self.template.text == self.resource.frame.heading.uri
    }

    pub fn uri_loc(&self) -> Loc {
        match self.action {
            Some(action) if !self.has_resource_uri() => action.frame.heading_loc,
            _ => self.resource.frame.heading_loc,
        }
    }
}

/// The parameters that a resource keeps, if none of its actions has its URI.
fn uninherited_parameters<'a>(route: &Route<'a>) -> &'a [&'a Parameter<'a>] {
    let mut uris = route.resource.actions.iter().map(|action| action.frame.heading.uri);
    if uris.any(|uri| uri.is_empty() || uri == route.resource.frame.heading.uri) { &[] } else { route.kept }
}

/// The names under which the variables of a template may be declared.
fn variable_names<'a>(template: &Template<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    template.in_path.iter().chain(template.in_query).flat_map(|variable| [variable.declared_as, variable.name])
}

fn key_of(method: &str, is_3_2: bool) -> Option<&'static str> {
    if is_3_2 && method == "QUERY" {
        return Some("query");
    }
    METHODS.iter().find(|(name, _)| *name == method).map(|(_, key)| *key)
}

impl<'a> Writer<'a, '_> {
    pub(super) fn paths(&mut self) {
        let mut by_shape = Groups::new();
        self.add_routes(self.document.api.sections, "", &mut by_shape);
        self.object("paths", |writer| {
            for (_, routes) in by_shape.iter() {
                let routes = &routes.iter().map(|route| **route).collect::<smallvec::SmallVec<[_; 4]>>();
                // The first action names the variables of the path.
                let path = routes.iter().find(|route| route.action.is_some()).unwrap_or(&routes[0]).template;
                if !writer.sink.has_failed() {
                    writer.named_object(path.path, |writer| writer.path_item(path, routes));
                }
            }
        });
    }

    fn add_routes(&self, sections: &'a [Section<'a>], group: &'a str, by_shape: &mut Groups<&'a str, &'a Route<'a>>) {
        let read = |uri| &*self.bump.alloc(Template::read(self.bump, uri));
        for section in sections {
            match *section {
                Section::Category(category) => {
                    self.add_routes(category.sections, category.frame.heading.name, by_shape)
                }
                Section::Resource(resource) => {
                    let shared = read(resource.frame.heading.uri);
                    let inherited = self.bump.alloc_slice_copy(resource.parameters.map_or(&[][..], |all| all.list));
                    let (lent, kept) = self.split_lent(resource, shared);
                    inherited.sort_by_key(|own| own.name);
                    let route = Route { group, resource, action: None, template: shared, inherited, kept };
                    by_shape.add(shared.shape, self.bump.alloc(route));
                    for action in resource.actions {
                        let uri = action.frame.heading.uri;
                        let mut own = Route { action: Some(action), ..route };
                        if !uri.is_empty() && uri != shared.text {
                            own.template = read(uri);
                            own.inherited = lent;
                        }
                        by_shape.add(own.template.shape, self.bump.alloc(own));
                    }
                }
                _ => {}
            }
        }
    }

    /// A parameter that the resource's own URI lacks is lent to the actions whose URIs have it. Gives those, sorted by
    /// name, and the others.
    fn split_lent(
        &self,
        resource: &Resource<'a>,
        own: &Template<'a>,
    ) -> (&'a [&'a Parameter<'a>], &'a [&'a Parameter<'a>]) {
        let all = resource.parameters.map_or(&[][..], |all| all.list);
        let uris = || resource.actions.iter().map(|action| action.frame.heading.uri).filter(|uri| !uri.is_empty());
        if all.is_empty() || uris().next().is_none() || !self.document.tree.rules.reads_slips {
            return (&[], all);
        }
        let mut names: foldhash::HashSet<_> =
            uris().flat_map(|uri| variable_names(&Template::read(self.bump, uri))).collect();
        variable_names(own).for_each(|name| _ = names.remove(name));
        let (mut lent, kept): (Vec<&Parameter<'a>>, Vec<_>) =
            all.iter().copied().partition(|declared| names.contains(declared.name));
        lent.sort_by_key(|declared| declared.name);
        (self.bump.alloc_slice_copy(&lent), self.bump.alloc_slice_copy(&kept))
    }

    fn path_item(&mut self, path: &'a Template<'a>, routes: &[Route<'a>]) {
        let resources = || routes.iter().filter(|route| route.action.is_none());
        let frames = || resources().map(|route| &route.resource.frame);
        let summary = frames().map(|frame| frame.heading.name).find(|name| !name.is_empty()).unwrap_or_default();
        self.text("summary", summary);
        let descriptions = self.schemas.descriptions;
        self.titled_description(frames().map(|frame| {
            (
                Some(frame.heading.name).filter(|name| *name != summary).unwrap_or_default(),
                descriptions.of_section(frame),
            )
        }));
        self.unnamed_attributes(resources().map(|route| route.resource));

        let by_method: Groups<_, _> =
            routes.iter().filter_map(|route| Some((route.action?.frame.heading.method, *route))).collect();
        if by_method.is_empty() {
            self.parameters(path, routes, &[]);
        } else {
            let unused = resources().flat_map(|route| uninherited_parameters(route));
            self.loose_parameters(unused.copied(), Warning::UninheritedParameter);
        }

        let is_3_2 = self.is_3_2();
        for (key, routes) in by_method.iter().filter_map(|(method, routes)| Some((key_of(method, is_3_2)?, routes))) {
            self.object(key, |writer| writer.operation(path, key, routes));
        }
        let others = by_method.iter().filter(|(method, _)| key_of(method, is_3_2).is_none());
        if is_3_2 {
            return self
                .map("additionalOperations", others, |writer, method, routes| writer.operation(path, method, routes));
        }
        self.map(OTHER_METHODS, others, |writer, method, routes| {
            for action in routes.iter().filter_map(|route| route.action) {
                writer.schemas.warnings.moved(action.frame.heading_loc, Warning::Method(method), OTHER_METHODS);
            }
            writer.operation(path, method, routes);
        });
    }

    /// The Attributes of a named resource are a named type. Those of any other belong to nothing.
    fn unnamed_attributes(&mut self, resources: impl Iterator<Item = &'a Resource<'a>>) {
        const KEY: &str = "x-apib-attributes";
        let scratch = bumpalo::Bump::new();
        let (mut schemas, mut loc) = (Vec::new(), Loc::NONE);
        for attributes in resources.filter_map(|resource| resource.attributes).filter(|own| own.id.is_none()) {
            self.schemas.warnings.moved(attributes.extent, Warning::UnnamedAttributes, KEY);
            loc = attributes.extent;
            schemas.push(self.schemas.of_attributes(&scratch, attributes.value));
        }
        if !schemas.is_empty() {
            self.schema_field(KEY, any_of(&scratch, schemas), loc);
        }
    }
}
