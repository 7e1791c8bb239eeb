//! The typed views, and the owned document.

use apib::api::{self, Member};
use apib::{MemoryLoader, Offsets, Options, Output, OwnedDocument};
use serde_json::{Value, json};

use crate::support::{case, elements, single_files, written};

fn text(element: &Value) -> String {
    match &element["content"] {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

fn list(element: &Value) -> &[Value] {
    element["content"].as_array().map_or(&[], Vec::as_slice)
}

fn children<'a>(element: &'a Value, name: &str) -> Vec<&'a Value> {
    list(element).iter().filter(|child| child["element"] == name).collect()
}

fn with_class<'a>(all: Vec<&'a Value>, class: &str) -> Vec<&'a Value> {
    all.into_iter().filter(|own| own["meta"]["classes"]["content"][0]["content"] == class).collect()
}

/// Checks that there are as many views as elements, and then each pair.
#[track_caller]
fn pairs<'a, T>(
    views: impl IntoIterator<Item = T>,
    all: impl IntoIterator<Item = &'a Value>,
    check: impl Fn(T, &Value),
) {
    let (views, all): (Vec<_>, Vec<_>) = (views.into_iter().collect(), all.into_iter().collect());
    assert_eq!(views.len(), all.len(), "{all:?}");
    views.into_iter().zip(all).for_each(|(view, element)| check(view, element));
}

fn present(element: &Value) -> Option<&Value> {
    Some(element).filter(|own| !own.is_null())
}

#[track_caller]
fn same_place(location: apib::Location<'_>, element: &Value) {
    let start = &element["attributes"]["sourceMap"]["content"][0]["content"][0]["content"][0]["content"];
    let (start, own) = (start.as_u64().unwrap() as usize, location.bytes().start);
    assert_eq!(location.file_text()[own.min(start)..own.max(start)].trim(), "", "{location} {element}");
}

fn same_heading(name: &str, description: &str, element: &Value) {
    assert_eq!(name, text(&element["meta"]["title"]));
    assert_eq!(description, children(element, "copy").first().map(|copy| text(copy)).unwrap_or_default());
}

fn same_field(field: api::Field<'_>, member: &Value) {
    assert_eq!([field.name(), field.value()], [text(&member["content"]["key"]), text(&member["content"]["value"])]);
    same_place(field.location(), member);
}

fn same_parameters<'a>(parameters: impl Iterator<Item = api::Parameter<'a>>, element: &Value) {
    pairs(parameters, list(&element["attributes"]["hrefVariables"]), |parameter, member| {
        let value = &member["content"]["value"];
        assert_eq!(parameter.name(), text(&member["content"]["key"]));
        assert_eq!(parameter.type_name().unwrap_or_default(), text(&member["meta"]["title"]));
        assert_eq!(parameter.description(), text(&member["meta"]["description"]));
        assert_eq!(parameter.default().is_some(), !value["attributes"]["default"].is_null());
        pairs(parameter.described_members(), list(&value["attributes"]["enumerations"]), |own, element| {
            assert_eq!(own.value(), text(element));
            same_place(own.location(), element);
        });
    });
}

/// The type attributes of a property stand on its member element, the `holder`.
fn same_value(value: api::Value<'_>, element: &Value, holder: &Value) {
    assert_eq!(value.type_name(), element["element"]);
    assert_eq!(value.description(), text(&element["meta"]["description"]));
    let attributes = &element["attributes"];
    let flags = [
        ("required", value.is_required()),
        ("optional", value.is_optional()),
        ("fixed", value.is_fixed()),
        ("fixedType", value.is_fixed_type()),
        ("nullable", value.is_nullable()),
    ];
    for (name, is_set) in flags {
        assert_eq!(is_set, list(&holder["attributes"]["typeAttributes"]).iter().any(|own| own["content"] == name));
    }
    pairs(value.constraints(), children(&attributes["typeAttributes"], "member"), |own, member| {
        assert_eq!([own.name(), own.value()], [text(&member["content"]["key"]), text(&member["content"]["value"])]);
    });
    pairs(value.samples(), list(&attributes["samples"]), |own, sample| same_value(own, sample, sample));
    pairs(value.default(), present(&attributes["default"]), |own, default| same_value(own, default, default));
    match &element["content"] {
        Value::Number(number) => assert_eq!(value.literal().unwrap().parse().ok(), number.as_f64()),
        Value::String(_) | Value::Bool(_) => assert_eq!(value.literal().unwrap(), text(element)),
        selected @ Value::Object(_) => same_value(value.selected().unwrap(), selected, selected),
        _ => {}
    }
    let holder = if value.base_type() == api::BaseType::Enum { &attributes["enumerations"] } else { element };
    pairs(value.members(), list(holder), same_member);
    pairs(value.mixins(), children(holder, "ref"), |mixin, own| assert_eq!(mixin.name(), text(own)));
}

fn same_member(member: Member<'_>, element: &Value) {
    match member {
        Member::Property(property) => {
            assert_eq!(property.name(), text(&element["content"]["key"]));
            assert_eq!(property.description(), text(&element["meta"]["description"]));
            assert_eq!(property.has_variable_name(), !element["attributes"]["variable"].is_null());
            same_place(property.location(), &element["content"]["key"]);
            same_value(property.value(), &element["content"]["value"], element);
        }
        Member::Item(item) => same_value(item, element, element),
        Member::Mixin(name) => assert_eq!(name, text(element)),
        Member::OneOf(one_of) => {
            pairs(one_of.choices(), list(element), |choice, option| pairs(choice.members(), list(option), same_member))
        }
        _ => unreachable!(),
    }
}

fn same_attributes(value: Option<api::Value<'_>>, holders: Vec<&Value>) {
    pairs(value, holders, |own, holder| same_value(own, &holder["content"], &holder["content"]));
}

fn same_payload(payload: api::Payload<'_>, element: &Value) {
    assert_eq!(payload.status().unwrap_or_default(), text(&element["attributes"]["statusCode"]));
    pairs(payload.header_fields(), list(&element["attributes"]["headers"]), same_field);
    same_parameters(payload.parameters(), element);
    same_attributes(payload.attributes(), children(element, "dataStructure"));
    for (class, own, location) in [
        ("messageBody", payload.body(), payload.body_location()),
        ("messageBodySchema", payload.schema(), payload.schema_location()),
    ] {
        pairs(own, with_class(children(element, "asset"), class), |own, asset| {
            assert_eq!(own, text(asset));
            assert_eq!(location.is_some(), !asset["attributes"]["sourceMap"].is_null());
        });
    }
}

fn same_resource(resource: api::Resource<'_>, element: &Value) {
    same_heading(resource.name(), resource.description(), element);
    assert_eq!(resource.uri(), text(&element["attributes"]["href"]));
    same_place(resource.location(), &element["attributes"]["href"]);
    pairs(resource.prototype_names(), list(&element["attributes"]["prototypes"]), |name, own| {
        assert_eq!(name, text(own))
    });
    same_parameters(resource.parameters(), element);
    same_attributes(resource.attributes(), children(element, "dataStructure"));
    pairs(resource.actions(), children(element, "transition"), |action, element| {
        same_heading(action.name(), action.description(), element);
        assert_eq!(action.own_uri().unwrap_or_default(), text(&element["attributes"]["href"]));
        assert_eq!(action.relation().unwrap_or_default(), text(&element["attributes"]["relation"]));
        same_parameters(action.parameters(), element);
        same_attributes(action.attributes(), present(&element["attributes"]["data"]).into_iter().collect());
        pairs(action.transactions(), children(element, "httpTransaction"), |transaction, element| {
            for (payload, side) in [transaction.request(), transaction.response()].into_iter().zip(list(element)) {
                let Some(payload) = payload else { continue };
                same_heading(payload.name(), payload.description(), side);
                same_place(payload.location(), side);
                same_payload(payload, side);
            }
        });
    });
}

#[test]
fn the_views_have_what_the_json_has() {
    for blueprint in single_files() {
        let root = case(&blueprint).json(Output::json().source_maps(true))["content"][0].take();
        case(&blueprint).read(|document| {
            let api = document.api();
            same_heading(api.name(), api.description(), &root);
            pairs(api.metadata_fields(), list(&root["attributes"]["metadata"]), same_field);
            pairs(api.resources(), elements(&root, "resource"), same_resource);
            pairs(api.groups(), with_class(children(&root, "category"), "resourceGroup"), |group, element| {
                same_heading(group.name(), group.description(), element);
                pairs(group.subgroups(), children(element, "category"), |subgroup, element| {
                    same_heading(subgroup.name(), subgroup.description(), element);
                    assert_eq!(subgroup.messages().count(), children(element, "message").len());
                });
            });
            pairs(api.messages(), elements(&root, "message"), |message, element| {
                same_heading(message.name(), message.description(), element);
                same_payload(message.payload(), element);
            });
            pairs(api.prototypes(), elements(&root, "resourcePrototype"), |prototype, element| {
                assert_eq!(prototype.name(), text(&element["meta"]["id"]));
                pairs(prototype.responses(), list(element), same_payload);
            });
            let structures = elements(&root, "dataStructure").into_iter().map(|holder| &holder["content"]);
            for element in structures.chain(elements(&root, "schemaStructure")) {
                let Some(id) = present(&element["meta"]["id"]) else { continue };
                let named = api.named_type(&text(id)).unwrap();
                assert_eq!(named.description(), text(&element["meta"]["description"]));
                if api.resources().all(|resource| resource.name() != named.name()) {
                    same_place(named.location(), id);
                }
                match named.value() {
                    Some(value) => same_value(value, element, element),
                    None => {
                        let body: Value = serde_json::from_str(&text(&element["content"][0])).unwrap();
                        assert_eq!(serde_json::from_str::<Value>(&named.body().unwrap()).unwrap(), body);
                    }
                }
            }
        });
    }
}

const TYPES: &str = "# Data Structures\n## Base\n+ id: 1 (number, required)\n+ name: old\n## Stamp\n+ at: now\n\
                     ## Pet (Base)\n+ Include Stamp\n+ name: Rex\n+ tags (array[string, Stamp])\n## A (B)\n## B (A)\n";

#[test]
fn a_type_has_its_inherited_members_a_body_and_a_schema() {
    case(TYPES).options(|options| options.bodies(false).schemas(false)).read(|document| {
        let pet = document.api().named_type("Pet").unwrap();
        let properties = pet.resolved_members().unwrap().into_iter().map(|member| match member {
            Member::Property(own) => (own.name(), own.location().start().line(), own.value().item_types().count()),
            other => panic!("{other:?}"),
        });
        assert_eq!(properties.collect::<Vec<_>>(), [("id", 3, 0), ("name", 9, 0), ("at", 6, 0), ("tags", 10, 2)]);
        let mixin = pet.value().unwrap().mixins().next().unwrap();
        assert_eq!((mixin.named_type().unwrap().name(), mixin.location().start().line()), ("Stamp", 8));
        let [body, schema] =
            [pet.body(), pet.schema()].map(|own| serde_json::from_str::<Value>(&own.unwrap()).unwrap());
        assert_eq!([&body["id"], &body["name"], &schema["required"]], [&json!(1), &json!("Rex"), &json!(["id"])]);
        assert!(document.api().named_type("A").unwrap().resolved_members().unwrap().is_empty());
    });
}

#[test]
fn models_and_instances_can_be_reached() {
    let text = "# Note [/n]\n+ Model (text/plain)\n\n        hi\n\n# Data Structures\n## Box(*T*)\n+ a (*T*)\n## U (Box(number))\n";
    case(text).read(|document| {
        let model = document.api().resources().next().unwrap().model().unwrap();
        assert_eq!((model.name(), &*model.body().unwrap(), model.location().start().line()), ("Note", "hi\n", 2));
        let instances: Vec<_> = document.api().types().filter(|own| own.is_instance()).map(|own| own.name()).collect();
        assert_eq!(instances, ["Box(number)"]);
    });
}

#[test]
fn debug_output_shows_content() {
    let shown =
        case(format!("# GET /pets\n+ Response 204\n\n{TYPES}")).read(|document| format!("{:?}", document.api()));
    for part in [r#"method: "GET", uri: "/pets""#, r#"status: Some("204")"#, r#"literal: Some("Rex")"#] {
        assert!(shown.contains(part), "{shown}");
    }
}

#[test]
fn columns_count_in_any_unit() {
    case("\u{feff}# é🔥").read(|document| {
        let end = document.api().location().end();
        assert_eq!([Offsets::Bytes, Offsets::Chars, Offsets::Utf16].map(|unit| end.column_in(unit)), [9, 5, 6]);
    });
}

#[test]
fn an_example_ends_where_a_request_follows_a_response() {
    let text = "# POST /a\n+ Response 100\n+ Request A\n+ Request B\n+ Response 200\n+ Response 400\n+ Request C\n";
    case(text).read(|document| {
        let describe = |example: api::TransactionExample<'_>| {
            let names = example.requests().map(|it| it.name()).chain(example.responses().filter_map(|it| it.status()));
            let names = names.collect::<Vec<_>>().join(" ");
            format!("{names}: {} at {}", example.transactions().count(), example.location())
        };
        let found: Vec<_> = document.api().actions().flat_map(|action| action.examples()).map(describe).collect();
        assert_eq!(found, ["100: 1 at api.apib:2:3", "A B 200 400: 4 at api.apib:3:3", "C: 1 at api.apib:7:3"]);
    });
}

#[test]
fn a_payload_tells_which_model_it_refers_to() {
    for (content, expected) in [
        ("\n    [M][]\n", Some(("M", "api.apib:9:5", Some("m\n")))),
        ("    [M][]\n    + Body\n\n            own\n", Some(("M", "api.apib:8:5", Some("m\n")))),
        ("\n    [Lost][]\n", Some(("Lost", "api.apib:9:5", None))),
        ("\n        [M][]\n", None),
    ] {
        let text = format!("# M [/m]\n+ Model\n\n        m\n\n## GET\n+ Response 200\n{content}");
        case(text).first_response(|response| {
            let reference = response.model_reference();
            let (place, body) =
                (reference.map(|it| it.location().to_string()), reference.and_then(|it| it.model()?.body()));
            assert_eq!(
                reference.map(|it| (it.name(), place.as_deref().unwrap(), body.as_deref())),
                expected,
                "{content}"
            );
        });
    }
}

#[test]
fn an_owned_document_is_the_same_on_any_thread_without_its_loader() {
    let (entry, other) = ("# API\n# Import a.apib\n# Import missing.apib\n", "# GET /a\n+ Response 204\n");
    let loader = MemoryLoader::new().file("a.apib", other);
    let owned = OwnedDocument::load("api.apib", entry, &loader, &Options::default());
    drop(loader);
    let result = |owned: &OwnedDocument| owned.read(|document| written(document, Output::json()));
    let expected = case(entry).file("a.apib", other).text(Output::json());
    assert_eq!(result(&owned), expected);
    assert_eq!(std::thread::spawn(move || result(&owned)).join().unwrap(), expected);
}

#[test]
fn owned_documents_can_be_read_inside_one_another_however_many() {
    let all: Vec<_> = (0..20).map(|number| OwnedDocument::new(format!("# {number}"), &Options::default())).collect();
    all[0].read(|first| {
        for (number, owned) in all.iter().enumerate().rev() {
            assert_eq!(owned.clone().read(|document| document.api().name().to_owned()), number.to_string());
        }
        assert_eq!(first.api().name(), "0");
    });
}

#[test]
fn an_owned_document_keeps_what_was_found_in_an_include_folder() {
    let folder = crate::support::corpus_folder();
    let loader = apib::FileLoader::new(folder.join("includes")).include_folder(&folder);
    let owned = OwnedDocument::load("api.apib", "<!-- include(library.apib) -->\n", &loader, &Options::default());
    assert!(owned.read(|document| !document.has_errors() && document.api().actions().count() > 0));
}
