//! The variables of URI templates and the headers of requests, as parameters.

use smallvec::SmallVec;

use super::Writer;
use super::content::{Sample, headers};
use super::cookies::{cookies, is_cookie_list};
use super::groups::{ByAddress, Groups, distinct, distinct_values};
use super::paths::Route;
use super::security::is_authorization;
use super::template::{Template, Variable, decoded};
use super::warnings::Warning;
use crate::diagnostic::Word;
use crate::json::Json;
use crate::model::{Pair, Parameter, Parameters};
use crate::source::Loc;

/// A variable that one template has more often than this is plain text from there on. Otherwise the size of its
/// declaration would multiply that of the template.
const MAX_DESCRIBED_USES: usize = 8;

/// What a resource, an action or a request says of a parameter.
#[derive(Clone, Copy)]
struct Mention<'a> {
    variable: Variable<'a>,
    declaration: Option<&'a Parameter<'a>>,
    /// For how many actions this is the declaration that counts.
    actions: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Path,
    Query,
}

type Mentions<'a> = Groups<(Place, &'a str), Mention<'a>>;

/// OpenAPI ignores a parameter of this name. The media types of the responses say what can be asked for.
fn is_accept(header: &Pair<'_>) -> bool {
    header.name.eq_ignore_ascii_case("Accept")
}

fn listed<'a>(parameters: Option<&'a Parameters<'a>>) -> &'a [&'a Parameter<'a>] {
    parameters.map_or(&[], |parameters| parameters.list)
}

/// Adds what routes with one template, and so of one resource, say of its variables. Declarations that are for none
/// of those are `assumed` to be of the query, or else `loose`.
fn add_mentions<'a>(
    bump: &'a bumpalo::Bump,
    path: &Template<'a>,
    routes: &[Route<'a>],
    mentions: &mut Mentions<'a>,
    [assumed, loose]: &mut [Vec<&'a Parameter<'a>>; 2],
) {
    let (first, actions) = (&routes[0], || routes.iter().filter_map(|route| route.action));
    let requests = actions().flat_map(|action| action.examples).flat_map(|example| example.requests);
    // Requests that refer to one model share its list.
    let of_requests = distinct(requests.map(|request| ByAddress(listed(request.parameters))));
    let of_actions = actions().flat_map(|action| listed(action.parameters)).map(|own| (own, 1));
    let declarations = of_actions.chain(of_requests.iter().flat_map(|list| list.0).map(|own| (own, 0)));
    let by_name: Groups<_, _> = declarations.map(|declared| (declared.0.name, declared)).collect();

    // A path that differs from the first only in the names of its variables takes that one's names.
    let in_path = first.template.in_path.iter().zip(path.in_path).map(|(own, first)| ((Place::Path, first.name), own));
    let in_query = first.template.in_query.iter().map(|own| ((Place::Query, own.name), own));
    let (mut used, mut keys) = (Groups::new(), Groups::new());
    let mut mention = |key, variable, name, is_described: bool, weight: usize| {
        let own = if is_described { by_name.get(name) } else { &[] };
        let inherited = if is_described { first.inherited(name) } else { None };
        let inheriting = routes.len().saturating_sub(own.iter().map(|(_, actions)| actions).sum());
        if inheriting > 0 {
            mentions.add(key, Mention { variable, declaration: inherited, actions: inheriting * weight });
        }
        for &(declaration, actions) in own {
            mentions.add(key, Mention { variable, declaration: Some(declaration), actions: actions * weight });
        }
    };
    for (key, &variable) in in_path.chain(in_query) {
        let is_declared = |name| !by_name.get(name).is_empty() || first.inherited(name).is_some();
        // `{?page%5Bsize%5D}` may be declared as `page[size]`.
        let is_decoded = variable.declared_as.contains('%') && !is_declared(variable.declared_as);
        let name = if is_decoded { variable.name } else { variable.declared_as };
        used.add(name, ());
        mention(key, variable, name, used.get(name).len() <= MAX_DESCRIBED_USES, usize::from(keys.add(key, ())));
    }
    // What a resource declares for its own URI is not missing from an action's other URI.
    let inherited = if first.has_resource_uri() { first.kept } else { &[] };
    let own = by_name.iter().flat_map(|(_, all)| all).map(|(declaration, _)| *declaration);
    let missing = inherited.iter().chain(own).filter(|declared| used.get(declared.name).is_empty());
    let missing: Groups<_, _> = missing.map(|declared| (declared.name, *declared)).collect();
    if missing.is_empty() {
        return;
    }
    let elsewhere = names_outside_query(first.template.text);
    for (name, declarations) in missing.iter() {
        let variable = Variable { name: decoded(bump, name), declared_as: name, ..Variable::default() };
        let key = (Place::Query, variable.name);
        if name.is_empty() || elsewhere.contains(name) || !keys.add(key, ()) {
            loose.extend(declarations);
        } else {
            mention(key, variable, name, true, 1);
            assumed.extend(declarations);
        }
    }
}

/// The words of a template's fragment, and placeholders in another notation, such as `/:id` and `/<id>`.
fn names_outside_query(template: &str) -> foldhash::HashSet<&str> {
    let is_delimiter = |c: char| !c.is_alphanumeric() && !matches!(c, '_' | '-');
    let (rest, fragment) = template.split_once('#').unwrap_or((template, ""));
    let placeholders = rest.split([':', '<', '[']).skip(1).filter_map(|after| after.split(is_delimiter).next());
    fragment.split(is_delimiter).chain(placeholders).collect()
}

impl<'a> Writer<'a, '_> {
    pub(super) fn parameters(&mut self, path: &'a Template<'a>, routes: &[Route<'a>], requests: &[Sample<'a>]) {
        let (mut mentions, mut missing) = (Mentions::new(), [Vec::new(), Vec::new()]);
        let by_template: Groups<_, _> = routes.iter().map(|own| (std::ptr::from_ref(own.template), *own)).collect();
        for (_, routes) in by_template.iter() {
            add_mentions(self.bump, path, routes, &mut mentions, &mut missing);
        }
        let [assumed, loose] = missing;
        for declared in assumed {
            self.schemas.warnings.add(declared.loc, Warning::AssumedInQuery(declared.name));
        }
        for &(variable, is_always_sent) in &self.host_query {
            let actions = if is_always_sent { routes.len() } else { 0 };
            mentions.add((Place::Query, variable.name), Mention { variable, declaration: None, actions });
        }
        let cookies = cookies(requests);
        let headers = headers(self.bump, requests, |header| {
            !is_authorization(header) && !is_accept(header) && !is_cookie_list(header)
        });
        if !mentions.is_empty() || !headers.is_empty() || !cookies.is_empty() {
            self.array("parameters", |writer| {
                for (key, mentions) in mentions.iter() {
                    writer.item(|writer| writer.parameter(key, mentions, routes.len()));
                }
                let headers = headers.iter().map(|(name, values)| ("header", name.0, values));
                for (place, name, values) in
                    headers.chain(cookies.iter().map(|(name, values)| ("cookie", name, values)))
                {
                    writer.item(|writer| {
                        writer.field("name", Json::String(name));
                        writer.text("in", place);
                        writer.header_value(values);
                    });
                }
            });
        }
        let accepted = super::content::headers(self.bump, requests, is_accept);
        self.texts("x-apib-accept", accepted.iter().flat_map(|(_, values)| values).copied());
        self.loose_parameters(loose, Warning::LooseParameter);
        self.templates(path, routes, &mentions);
    }

    fn parameter(&mut self, (place, name): (Place, &'a str), mentions: &[Mention<'a>], route_count: usize) {
        let is_needed = |mention: &&Mention<'a>| {
            mention.declaration.map_or(mention.variable.literal.is_some(), |declared| !declared.is_optional)
        };
        let needed_by: usize = mentions.iter().filter(is_needed).map(|mention| mention.actions).sum();
        self.text("name", name);
        self.text("in", if place == Place::Path { "path" } else { "query" });
        self.flag("required", place == Place::Path || needed_by >= route_count);
        let declarations: SmallVec<[_; 2]> = mentions.iter().filter_map(|mention| mention.declaration).collect();
        let literals = distinct(mentions.iter().filter_map(|mention| mention.variable.literal));
        let has_parts = self.parameter_value(&declarations, &literals);
        self.flag("allowReserved", mentions.iter().any(|mention| mention.variable.allows_reserved));
        // In a query, OpenAPI explodes unless it is told not to, and a URI template only if it is told to.
        if mentions.iter().any(|mention| mention.variable.is_exploded) {
            self.flag("explode", true);
        } else if has_parts && place == Place::Query {
            self.field("explode", Json::Bool(false));
        }
    }

    /// The description, the schema and the examples. Returns whether the value is an array or an object.
    fn parameter_value(&mut self, declarations: &[&'a Parameter<'a>], literals: &[&'a str]) -> bool {
        let descriptions = self.schemas.descriptions;
        self.description(declarations.iter().map(|declared| descriptions.of_item(declared.description)));
        let (schema, kind) = self.schemas.of_parameter(declarations);
        self.schema_field("schema", schema, declarations.first().map_or(Loc::NONE, |declared| declared.loc));
        let texts = declarations.iter().map(|declared| declared.example.text).chain(literals.iter().copied());
        let bump = self.bump;
        self.value_examples(texts.filter(|text| !text.is_empty()).map(|text| kind.value(bump, text)));
        kind.has_parts()
    }

    pub(super) fn value_examples(&mut self, values: impl Iterator<Item = Json<'a>>) {
        match &distinct_values(values)[..] {
            [] => {}
            [only] => self.field("example", *only),
            all => self.object("examples", |writer| {
                for (index, value) in all.iter().enumerate() {
                    let key = if index == 0 { "example".to_owned() } else { format!("example_{}", index + 1) };
                    writer.named_object(&key, |writer| writer.field("value", *value));
                }
            }),
        }
    }

    /// Declarations of something that the URI does not have. Nothing says where it would be sent.
    pub(super) fn loose_parameters(
        &mut self,
        loose: impl IntoIterator<Item = &'a Parameter<'a>>,
        why: fn(&'a str) -> Warning<'a>,
    ) {
        const KEY: &str = "x-apib-parameters";
        let by_name: Groups<_, _> = loose.into_iter().map(|declared| (declared.name, declared)).collect();
        self.list(KEY, by_name.iter(), |writer, (name, declarations)| {
            for declared in declarations {
                writer.schemas.warnings.moved(declared.loc, why(name), KEY);
            }
            writer.item(|writer| {
                writer.text("name", name);
                writer.field("required", Json::Bool(declarations.iter().all(|declared| !declared.is_optional)));
                writer.parameter_value(declarations, &[]);
            });
        });
    }

    /// The templates as written, where the path and the parameters do not give them back.
    fn templates(&mut self, path: &Template<'a>, routes: &[Route<'a>], mentions: &Mentions<'a>) {
        const KEY: &str = "x-apib-uri-templates";
        for route in routes {
            for loss in route.template.losses {
                self.schemas.warnings.moved(route.uri_loc(), Warning::Template(Word(loss)), KEY);
            }
        }
        let in_path = mentions.iter().filter(|((place, _), _)| *place == Place::Path).flat_map(|(_, all)| all);
        let mut has_optional = false;
        for declared in in_path.filter_map(|mention| mention.declaration).filter(|declared| declared.is_optional) {
            self.schemas.warnings.moved(declared.loc, Warning::OptionalInPath(declared.name), KEY);
            has_optional = true;
        }
        let templates = || routes.iter().map(|route| route.template);
        let is_changed = |own: &Template<'_>| has_optional || !own.losses.is_empty() || own.path != path.path;
        if templates().any(|own| is_changed(own) || own.text != routes[0].template.text) {
            self.texts(KEY, templates().map(|own| own.text));
        }
    }
}
