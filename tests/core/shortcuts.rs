//! Common forms take shortcuts, which must give what the general way does.

use apib::Output;
use serde_json::{Value, json};

use crate::support::{attributes, case, elements, single_files};

/// Each start of a member with each type definition. A space after the parenthesis keeps it off the shortcut.
fn signatures() -> impl Iterator<Item = [String; 2]> {
    let starts = ["a", "a.b%20", "`a-b`", "a: 1", "a :true", "a: `x (y)`", "a: x, y", "a: *x*", "a: é \"", "`1`"];
    let types = ["string", "number", "boolean", "`Own`", "Lost", "file", "enum", "array", "fixed", "Optional"];
    let lists =
        types.into_iter().flat_map(|name| [name.into(), format!("{name}, optional"), format!("nullable,{name}")]);
    lists.chain(["required".into(), "required, optional".into()]).flat_map(move |list| {
        starts
            .into_iter()
            .zip(["", " - Text", "-\\* a"].into_iter().cycle())
            .map(move |(start, end)| ["", " "].map(|space| format!("{start} ({space}{list}){end}")))
    })
}

#[test]
fn plain_members_read_as_others_do() {
    for lines in signatures() {
        let [plain, general] = lines.each_ref().map(|line| {
            let mson = format!("\n+ {line}\n+ o\n    + {line}\n        + b\n+ l (array[number])\n    + {line}");
            let blueprint = attributes(&mson, "## Own (number)");
            (blueprint.api(), blueprint.rules())
        });
        assert_eq!(plain, general, "{}", lines[0]);
    }
}

#[test]
fn plain_parameters_read_as_others_do() {
    for lines in signatures() {
        let [plain, general] = lines.each_ref().map(|line| {
            let section = format!("+ Parameters\n    + {line}\n");
            let blueprint = case(format!("# /{{a}}\n{section}## GET\n{section}        + Default: 1\n+ Response 204\n"));
            [blueprint.clone(), blueprint.crafter()].map(|blueprint| (blueprint.api(), blueprint.rules()))
        });
        assert_eq!(plain, general, "{}", lines[0]);
    }
}

/// A keyword in lower case keeps a payload off the shortcut.
#[test]
fn plain_payloads_read_as_others_do() {
    for label in ["Request", "Response 200", "Response 099"] {
        for media_type in ["", " (application/json)"] {
            let [plain, general] = [label.into(), label.to_lowercase()].map(|label| {
                let blueprint = case(format!("# GET /a\n+ {label}{media_type}\n+ Response 204\n"));
                [blueprint.clone(), blueprint.crafter()].map(|it| it.json(Output::json().source_maps(true)))
            });
            assert_eq!(plain, general, "{label}{media_type}");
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
        |[line, _]: [String; 2]| format!("# /{{a}}\n+ Parameters\n    + {line}\n+ Attributes\n    + {line}\n");
    for text in single_files().into_iter().chain([signatures().map(in_both).collect()]) {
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
        [("\n\n\n", "\n"), ("          \n", "\n"), ("\t\t\ty \n", "    y \n"), ("        y\r\n", "y\n")]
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
