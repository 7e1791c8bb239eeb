//! The lexer and the writers take shortcuts for common forms. Forms on both sides of each must give the right result.

use apib::Output;
use apib::api::Member;
use serde_json::{Value, json};

use crate::support::{attributes, case, elements, single_files};

/// The first line of a member or a parameter, and the name, value, type, optionality and description in it.
fn signatures() -> Vec<(String, Value)> {
    let long = "n".repeat(70);
    let starts = [
        ("a", "a", None),
        ("a.b%20", "a.b%20", None),
        ("`a-b`", "a-b", None),
        ("a :true", "a", Some("true")),
        ("a: `x (y)`", "a", Some("x (y)")),
        ("a: é \"", "a", Some("é \"")),
        (&format!("{long}: x"), &long, Some("x")),
    ];
    let lists =
        [("string", false), (" string ,optional ", true), ("required, string", false), ("Optional,string", true)];
    let mut all = Vec::new();
    for (start, name, value) in starts {
        for (list, is_optional) in lists {
            for (end, description) in [("", ""), (" - Text (more)", "Text (more)"), ("-\\* a", "* a")] {
                all.push((format!("{start} ({list}){end}"), json!([name, value, "string", is_optional, description])));
            }
        }
    }
    all
}

#[test]
fn a_member_has_the_parts_of_its_line() {
    for (line, expected) in signatures() {
        let found = attributes(&format!("\n+ {line}"), "").first_response(|response| {
            let Some(Member::Property(it)) = response.attributes().unwrap().members().next() else { panic!("{line}") };
            let is_optional = it.value().is_optional();
            json!([it.name(), it.value().literal(), it.value().type_name(), is_optional, it.description()])
        });
        assert_eq!(found, expected, "{line}");
    }
}

#[test]
fn a_parameter_has_the_parts_of_its_line() {
    for (line, expected) in signatures() {
        let found = case(format!("# /{{a}}\n+ Parameters\n    + {line}\n")).read(|document| {
            let it = document.api().resources().flat_map(|resource| resource.parameters()).next().expect(&line);
            json!([it.name(), it.example(), it.type_name(), !it.is_required(), it.description()])
        });
        assert_eq!(found, expected, "{line}");
    }
}

/// A backtick, a bracket or a quote keeps a line off the shortcut.
#[test]
fn a_request_has_the_name_and_the_media_type_in_its_line() {
    for name in ["", "Plain", "`Code`"] {
        for media_type in [None, Some("a/b"), Some("a/b; c=\"d\""), Some("a/b; c=[d]")] {
            let line = format!("{name} {}", media_type.map_or(String::new(), |it| format!("({it})")));
            case(format!("# GET /a\n+ Request {line}\n+ Response 204\n")).read(|document| {
                let request = document.api().actions().flat_map(|it| it.transactions()).find_map(|it| it.request());
                assert_eq!(request.map(|it| (it.name(), it.media_type())), Some((name, media_type)), "{line}");
            });
        }
    }
}

fn drop_source_maps(value: &mut Value) {
    if let Some(attributes) = value.get_mut("attributes").and_then(Value::as_object_mut) {
        attributes.remove("sourceMap");
        if attributes.is_empty() {
            value.as_object_mut().unwrap().remove("attributes");
        }
    }
    match value {
        Value::Array(items) => items.iter_mut().for_each(drop_source_maps),
        Value::Object(fields) => fields.values_mut().for_each(drop_source_maps),
        _ => {}
    }
}

/// Without a source map, a string element is written as one phrase.
#[test]
fn source_maps_change_nothing_else() {
    let in_both =
        |(line, _): (String, Value)| format!("# /{{a}}\n+ Parameters\n    + {line}\n+ Attributes\n    + {line}\n");
    for text in single_files().into_iter().chain([signatures().into_iter().map(in_both).collect()]) {
        let blueprint = case(text);
        let mut mapped = blueprint.json(Output::json().source_maps(true))["content"][0].take();
        drop_source_maps(&mut mapped);
        assert!(mapped == blueprint.api());
    }
}

/// A body is written some hundred lines at a time, each part in the fastest way that suits it.
#[test]
fn a_long_body_is_the_same_wherever_its_parts_end() {
    for (written, read) in
        [("\n\n\n", "\n\n\n"), ("          \n", "\n"), ("\t\t\ty \n", "    y \n"), ("        y\r\n", "y\n")]
    {
        for lines in 253..259 {
            let run = "        \"x\"\n".repeat(lines);
            let blueprint = case(format!("# GET /a\n+ Response 200\n\n{run}{written}{run}"));
            let body = format!("{0}{read}{0}", "\"x\"\n".repeat(lines));
            assert_eq!(elements(&blueprint.api(), "asset")[0]["content"], json!(body));
            assert_eq!(blueprint.body_text(), Some(body));
        }
    }
}
