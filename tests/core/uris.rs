//! Headings with a URI and their parameters are read as they were meant, or warned of at their line.

use crate::support::{Case, case};

const QUIET: [&str; 0] = [];

/// A blueprint with `text` from line 2 on.
fn api(text: &str) -> Case {
    case(format!("# API\n{text}\n"))
}

/// An action whose parameter starts in line 4.
fn parameter(text: &str) -> String {
    let text = text.replace('\n', "\n    ");
    format!(
        "## GET /kilns{{?id}}\n+ Parameters\n    + {text}\n+ Response 204\n# Data Structures\n## Cone (enum[number])\n+ 4\n+ 6"
    )
}

fn fixed(text: &str) -> String {
    String::from_utf8(case(text).read(|document| document.fix().bytes().to_vec())).unwrap()
}

/// A slip is read as its `regular` spelling and fixed to just that, also with tabs and CRLF.
#[track_caller]
fn assert_fixed_to(slip: &str, regular: &str) {
    let styles: [fn(&str) -> String; 3] =
        [str::to_owned, |text| text.replace('\n', "\r\n"), |text| text.replace("    ", "\t")];
    for style in styles {
        let [slip, regular] = [slip, regular].map(|text| style(&format!("# API\n{text}\n")));
        assert_eq!(case(&regular).rules(), QUIET, "{regular}");
        assert_eq!(case(&slip).api(), case(&regular).api(), "{slip}");
        let rules = case(&slip).rules();
        assert!(matches!(&rules[..], [only] if only.starts_with("irregular-spelling")), "{slip}: {rules:?}");
        assert_eq!(fixed(&slip), regular);
    }
}

#[test]
fn the_heading_of_a_resource_is_read_through_its_slips() {
    let resource = |heading: &str| format!("## {heading}\n### Read [GET]\n+ Parameters\n    + id: 7\n+ Response 204");
    for (slip, regular) in [
        ("[/kilns/{id}]", "/kilns/{id}"),
        ("[ /kilns/{id} ]", "/kilns/{id}"),
        ("Kilns [/kilns/{ id } {? fuel ,cone}]", "Kilns [/kilns/{id}{?fuel,cone}]"),
        ("Kilns [/kilns/:id]", "Kilns [/kilns/{id}]"),
        ("/shops/:shop/kilns/:id.json{?fuel}", "/shops/{shop}/kilns/{id}.json{?fuel}"),
    ] {
        assert_fixed_to(&resource(slip), &resource(regular));
    }
}

#[test]
fn the_heading_of_an_action_is_read_through_its_slips() {
    let action =
        |heading: &str| format!("## Kilns [/kilns/{{id}}]\n+ Parameters\n    + id\n### {heading}\n+ Response 204");
    for (slip, regular) in [
        ("Read [GET] [/a/{id}]", "Read [GET /a/{id}]"),
        ("Read[get][/a]", "Read [GET /a]"),
        ("Read [/a] [GET]", "Read [GET /a]"),
        ("Read (old) [GET] [/a]", "Read (old) [GET /a]"),
        ("[GET]", "GET"),
        ("[GET /a]", "GET [GET /a]"),
        ("[GET] [/a]", "GET /a"),
        ("Read [GET /a{?b, c}]", "Read [GET /a{?b,c}]"),
        ("Read [GET /a/:id/b]", "Read [GET /a/{id}/b]"),
    ] {
        assert_fixed_to(&action(slip), &action(regular));
    }
}

#[test]
fn a_name_with_parentheses_still_names_a_resource() {
    for heading in ["Kilns (gas) [/a]\n### List [GET]", "Kilns [beta] [/a]\n### GET", "List (all) [GET /a]"] {
        let case = api(&format!("## {heading}\n+ Response 204"));
        assert_eq!(case.transactions(), ["GET /a 204"]);
        assert_eq!(case.rules(), ["irregular-spelling@2"]);
    }
}

#[test]
fn prose_headings_and_other_colons_stay_quiet() {
    for heading in ["[Unreleased]", "[GET]", "Notes [a] [b]", "See [this][/label]", "Notes (old) [draft]"] {
        let case = api(&format!("## {heading}\nText"));
        assert_eq!(
            (case.rules(), case.read(|document| document.api().resources().count())),
            (vec!["nothing-found@1".into()], 0),
            "{heading}"
        );
    }
    for uri in ["/kilns:fire", "/a/{id:3}", "/at/12:30", "/a?to=/:b", "/a/:1"] {
        assert_eq!(api(&format!("## GET {uri}\n+ Response 204")).rules(), QUIET, "{uri}");
    }
}

#[test]
fn a_colon_segment_without_a_parameter_is_only_warned_of() {
    let case = api("## GET /a/:id\n+ Response 204\n## GET /b/{id}\n+ Parameters\n    + id\n+ Response 204");
    assert_eq!(case.rules(), ["read-as-prose@2"]);
    assert_eq!(case.transactions()[0], "GET /a/:id 204");
    assert_eq!(case.crafter().transactions()[0], "GET /a/:id 204");
}

#[test]
fn a_space_that_may_be_part_of_a_name_is_only_warned_of() {
    for uri in ["/my kilns", "/a{?b c}"] {
        assert_eq!(api(&format!("## A [/a]\n### Read [GET {uri}]\n+ Response 204")).rules(), ["invalid-uri@3"]);
    }
}

#[test]
fn endpoints_repeat_only_with_the_same_method() {
    let both =
        |first: &str, second: &str| api(&format!("## {first}\n+ Response 204\n## {second}\n+ Response 204")).rules();
    assert_eq!(both("A [GET /x]", "B [PUT /x]"), QUIET);
    assert_eq!(both("A [/x]\n### GET", "PUT /x"), QUIET);
    assert_eq!(both("A [GET /x]", "B [GET /x]"), ["duplicate-definition@4"]);
    assert_eq!(both("A [/x]\n### GET", "GET /x"), ["duplicate-definition@5"]);
    assert_eq!(both("A [/x]\n### GET", "B [/x]\n### GET"), ["duplicate-definition@5"]);
}

#[test]
fn a_parameter_that_the_uri_lacks_is_reported_at_its_line() {
    for heading in ["GET /a/{id}", "Read [GET /a/{id}]", "A [/a/{id}]"] {
        let case = api(&format!("## {heading}\n+ Parameters\n    + id\n    + cone"));
        assert!(case.rules().contains(&"parameter-mismatch@5".to_owned()), "{heading}");
    }
}

#[test]
fn the_items_under_an_enum_are_its_choices() {
    for (slip, regular) in [
        (
            "id (enum[string])\n    + gas\n    + `wood` - Dry",
            "id (enum[string])\n    + Members\n        + gas\n        + `wood` - Dry",
        ),
        ("id (Enum)\n    + a\n    + default", "id (Enum)\n    + Members\n        + a\n        + default"),
        ("id (enum)\n\n    Text\n\n    - gas", "id (enum)\n\n    Text\n\n    - Members\n        - gas"),
        (
            "id (enum[number], optional)\n    + Default: 4\n    + 4",
            "id (enum[number], optional)\n    + Default: 4\n    + Members\n        + 4",
        ),
        (
            "id (enum[number], optional)\n    + 4\n    + Default: 4",
            "id (enum[number], optional)\n    + Members\n        + 4\n    + Default: 4",
        ),
    ] {
        assert_fixed_to(&parameter(slip), &parameter(regular));
    }
}

#[test]
fn the_values_of_a_parameter_are_held_against_its_type_and_its_choices() {
    for (text, line) in [
        ("id: hot (number)", 4),
        ("id: 1.5 (integer)", 4),
        ("id: yes (boolean)", 4),
        ("id: `1,x` (array[number])", 4),
        ("id: 5 (Cone)", 4),
        ("id (optional, number, `hot`) ... Text", 4),
        ("id (number, optional)\n    + Default: hot", 5),
        ("id: raku (enum[number])\n    + Members\n        + 6\n        + raku", 7),
        ("id: `a,c` (array[string])\n    + Members\n        + a\n        + b", 4),
        ("id (enum[string])\n    + Ask the potter which one to use.", 4),
    ] {
        assert_eq!(api(&parameter(text)).rules(), [format!("inconsistent-parameter@{line}")], "{text}");
    }
    for text in [
        "id: `-1.5e3` (number)",
        "id: 007 (int)",
        "id: True (bool)",
        "id: `[1, 2]` (array[number])",
        "id: 6 (Cone)",
        "id: hot (uuid)",
        "id: `a, b` (array[string])\n    + Members\n        + a\n        + b",
        "id (string)\n    + gas\n    + Body of the text",
        "id (option)",
        "id: 4,19 (number)",
        "id (int, optional)\n    + Default: `null`",
    ] {
        assert_eq!(api(&parameter(text)).rules(), QUIET, "{text}");
    }
}

#[test]
fn a_misspelt_presence_is_no_type() {
    for (slip, regular) in
        [("optinal", "optional"), ("requierd, number", "required, number"), ("number, Optionnal", "number, optional")]
    {
        let [slip, regular] = [slip, regular].map(|words| api(&parameter(&format!("id: 6 ({words})"))));
        assert_eq!((slip.api(), slip.rules()), (regular.api(), vec!["irregular-spelling@4".to_owned()]));
    }
    assert_eq!(api(&(parameter("id (Optionals)") + "\n## Optionals (string)")).rules(), QUIET);
}

#[test]
fn a_section_under_a_parameter_is_warned_of() {
    for section in
        ["Attributes\n        + cone: 6", "Attributes (Cone)", "Headers\n\n            A: b", "Parameters\n        + a"]
    {
        for first in ["id: gas", "id (enum[string])"] {
            assert_eq!(api(&parameter(&format!("{first}\n    + {section}"))).rules(), ["read-as-prose@5"], "{section}");
        }
    }
}

#[test]
fn a_fix_never_writes_the_old_syntax() {
    for (slip, regular) in [
        ("id (required, number, `7`) - The kiln", "id: `7` (required, number) - The kiln"),
        ("id (number, `7`) The kiln", "id: `7` (number) - The kiln"),
        ("id = 5 (optional, number) - The kiln", "id (optional, number) - The kiln\n    + Default: `5`"),
        ("id (number) One of 1 ... 9", "id (number) - One of 1 ... 9"),
        ("id (number) Where 1 = gas", "id (number) - Where 1 = gas"),
    ] {
        assert_fixed_to(&parameter(slip), &parameter(regular));
    }
    let with_values = parameter("id (string) - The kiln\n    + Values\n        + `a`");
    assert_eq!(fixed(&with_values), with_values);
}

#[test]
fn a_space_after_a_comma_is_in_no_name_and_stays_in_the_href_until_it_is_fixed() {
    let text = "# API\n## Kilns [/kilns{?fuel, id}]\n+ Parameters\n    + id\n### Read [GET]\n+ Response 204\n";
    let arena = apib::Arena::new();
    let document = apib::parse(&arena, text, &apib::Options::default());
    assert_eq!(Vec::from_iter(document.diagnostics().map(|found| found.rule().name())), ["irregular-spelling"]);
    assert_eq!(document.api().actions().next().unwrap().uri(), "/kilns{?fuel,id}");
    assert!(crate::support::written(&document, apib::Output::json()).contains("/kilns{?fuel, id}"));
    assert_eq!(document.fix().bytes(), text.replace(", id", ",id").as_bytes());
}
