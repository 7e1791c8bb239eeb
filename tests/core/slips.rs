//! Slips are read as the author meant them, or warned of, and prose stays prose.

use serde_json::json;

use crate::support::{Case, attributes, case};

/// A blueprint with `text` under an action, which stands in line 3.
fn action(text: &str) -> Case {
    case(format!("# API\n## Kilns [/kilns/{{id}}]\n### Read [GET]\n{text}\n"))
}

fn members(text: &str) -> Case {
    attributes(&format!("(object)\n{text}"), "## Door\n+ state: shut")
}

fn parameter(line: &str) -> Case {
    action(&format!("+ Parameters\n    + {line}\n+ Response 204"))
}

/// A slip is read as its `regular` spelling, has one warning, and is fixed to a text without any.
#[track_caller]
fn assert_read_as(make: fn(&str) -> Case, slip: &str, regular: &str, rule: &str) {
    let (written, meant) = (make(slip), make(regular));
    assert_eq!(meant.rules(), [""; 0], "{regular}");
    assert_eq!(written.api(), meant.api(), "{slip}");
    let rules = written.rules();
    assert!(!rules.is_empty() && rules.iter().all(|found| found.starts_with(rule)), "{slip}: {rules:?}");
    let fixed = case(written.read(|document| document.fix().bytes().to_vec()));
    assert_eq!((fixed.api(), fixed.rules()), (meant.api(), vec![]), "{slip}");
}

#[test]
fn a_hyphen_in_a_word_or_a_number_is_part_of_it() {
    for (slip, regular) in [
        ("+ day: 2031-05-02 (string, required) - The day", "+ day: `2031-05-02` (string, required) - The day"),
        ("+ fuel-type: en-GB", "+ `fuel-type`: `en-GB`"),
        ("+ low: -0.5 (number)", "+ low: `-0.5` (number)"),
        ("+ zone: UTC -5", "+ zone: `UTC -5`"),
        ("+ grade: A- (string)", "+ grade: `A-` (string)"),
        ("+ tags: a-b, c, -1", "+ tags: `a-b`, c, `-1`"),
        ("+ note: a-b, c (string)", "+ note: `a-b, c` (string)"),
        ("+ kind (enum)\n    + semi-matt - Dull", "+ kind (enum)\n    + `semi-matt` - Dull"),
        ("+ tax_id: 1 (number) - Like no_tax", "+ `tax_id`: 1 (number) - Like no_tax"),
    ] {
        assert_read_as(members, slip, regular, "needs-backticks");
    }
    assert_read_as(parameter, "id: 1-2,3 (string, optional)", "id: `1-2,3` (string, optional)", "needs-backticks");
}

#[test]
fn a_hyphen_after_a_space_or_a_closed_part_starts_the_description() {
    for line in ["+ a: b -Text", "+ a: b- Text", "+ a: `b`-Text", "+ a: b (string)-Text"] {
        let written = members(line);
        assert_eq!((written.body(), written.rules()), (json!({"a": "b"}), vec![]), "{line}");
    }
}

#[test]
fn slips_in_a_member_are_spelt_out() {
    for (slip, regular) in [
        ("+ a: b – Text", "+ a: b - Text"),
        ("+ a: 1 (number) — Text", "+ a: 1 (number) - Text"),
        ("+ a: 1 (number) Text", "+ a: 1 (number) - Text"),
        ("+ a: 1 (number, required - Text", "+ a: 1 (number, required) - Text"),
        ("+ a (array[number, required)", "+ a (array[number], required)"),
        ("+ a: 1 number, required)", "+ a: 1 (number, required)"),
        ("+ a\n-b: 2\n*c (number)", "+ a\n- b: 2\n* c (number)"),
        ("+ a: 1 (number) (required)", "+ a: 1 (number, required)"),
        ("+ a: 1 (number required)", "+ a: 1 (number, required)"),
        ("+ a (Door Required)", "+ a (Door, required)"),
        ("+ a: 1 (NUMBER, Nullable)", "+ a: 1 (number, nullable)"),
        ("+ a: 1, 2 (Array[Number])", "+ a: 1, 2 (array[number])"),
        ("+ a: True (boolean)", "+ a: true (boolean)"),
        ("+ a: FALSE, true (array[boolean])", "+ a: false, true (array[boolean])"),
        ("+ a\n+b: 2", "+ a\n+ b: 2"),
        ("+\u{a0}a: 2", "+ a: 2"),
        ("+ ONE OF\n    + a\n    + b", "+ One Of\n    + a\n    + b"),
        ("+ INCLUDE Door", "+ Include Door"),
        ("+ a (enum)\n    + Members:\n        + x", "+ a (enum)\n    + Members\n        + x"),
        ("+ a (number)\n    + DEFAULT: 2", "+ a (number)\n    + Default: 2"),
    ] {
        assert_read_as(members, slip, regular, "irregular-spelling");
    }
}

#[test]
fn a_name_that_looks_like_a_slip_is_a_name() {
    let written =
        members("+ ITEMS\n    + a: 1\n+ DEFAULT: 2\n+ include: Door\n+ INCLUDE ALL\n+ body:  x\n+ span: 1 – 2");
    let body = json!({"ITEMS": {"a": "1"}, "DEFAULT": "2", "include": "Door", "INCLUDE ALL": "", "body": "x", "span": "1 – 2"});
    assert_eq!((written.body(), written.rules()), (body, vec![]));
}

#[test]
fn a_type_that_the_blueprint_defines_wins() {
    let written = attributes("\n+ a (String)\n+ b (Fixed)", "## String\n+ x: 1\n## Fixed (String)");
    assert_eq!((written.body(), written.rules()), (json!({"a": {"x": "1"}, "b": {"x": "1"}}), vec![]));
    let written = attributes("(Tags)", "## Tags (Fixed Array)\n+ x");
    assert_eq!(written.body(), json!(["x"]));
    written.assert_schema(&[], &[json!(["y"])]);
}

#[test]
fn types_of_other_languages_are_errors_with_a_suggestion() {
    for (name, meant) in [("int64", "number"), ("Decimal", "number"), ("list", "array"), ("uuid", "string")] {
        let written = members(&format!("+ a ({name})"));
        assert_eq!(written.rules(), ["undefined-type@4"]);
        assert!(written.messages().contains(&format!("did you mean '{meant}'?")), "{}", written.messages());
    }
}

#[test]
fn a_bare_null_in_a_nullable_member_is_null() {
    let written = members(
        "+ a: null (number, nullable)\n+ b: `null` (nullable)\n+ c: null\n+ d (number, nullable)\n    + Default: null",
    );
    assert_eq!(written.body(), json!({"a": null, "b": "null", "c": "null", "d": null}));
    assert_eq!(written.rules(), ["doubtful-value@6"]);
}

#[test]
fn slips_in_a_parameter_are_spelt_out() {
    for (slip, regular) in [
        ("id: 7 (number optional)", "id: 7 (number, optional)"),
        ("id: 7 (number, OPTIONAL)", "id: 7 (number, optional)"),
        ("id (number, optional", "id (number, optional)"),
        ("id (number) Its number", "id (number) - Its number"),
        ("id – Its number", "id - Its number"),
        ("id (number, `7`) - Its number", "id (number, `7`) ... Its number"),
    ] {
        assert_read_as(parameter, slip, regular, "irregular-spelling");
    }
}

#[test]
fn a_parameter_may_have_signs_in_its_name() {
    for name in ["filter[fuel]", "$top", "tags[]", "größe", "`a b`"] {
        parameter(&format!("{name}: 7 (number)")).read(|document| {
            let found = document.api().actions().next().unwrap().parameters().next().unwrap();
            assert_eq!(found.name(), name.trim_matches('`'));
        });
    }
}

#[test]
fn a_parameter_keeps_its_type_beside_an_attribute_that_it_cannot_have() {
    let written = parameter("id (nullable, number, optional)");
    assert_eq!(
        (written.api(), written.rules()),
        (parameter("id (number, optional)").api(), vec!["malformed-section@5".into()])
    );
}

#[test]
fn null_stands_for_a_whole_object_too() {
    assert_eq!(
        members("+ a: null (Door, nullable)\n+ b: NULL (enum, nullable)\n    + x").body(),
        json!({"a": null, "b": null})
    );
}

#[test]
fn slips_in_a_section_are_spelt_out() {
    let body = "\n\n        {}";
    for (slip, regular) in [
        ("+ Parameters:\n    + id: 7\n+ Response 204", "+ Parameters\n    + id: 7\n+ Response 204"),
        ("+ RESPONSE 204", "+ Response 204"),
        ("+ Response: 204", "+ Response 204"),
        ("+Response 204", "+ Response 204"),
        (&format!("+ Response 200 text/plain{body}"), &format!("+ Response 200 (text/plain){body}")),
        (&format!("+ Response 200 (text/plain{body}"), &format!("+ Response 200 (text/plain){body}")),
        ("+ Response 200\n    + BODY:\n\n            x", "+ Response 200\n    + Body\n\n            x"),
        (
            "+ Response 200\n    + Headers\n\n            content-type: a/b",
            "+ Response 200\n    + Headers\n\n            Content-Type: a/b",
        ),
    ] {
        assert_read_as(action, slip, regular, "irregular-spelling");
    }
}

#[test]
fn uneven_indentation_is_evened_out() {
    for (slip, regular) in [
        ("+ a: x\n   + b: y\n+ c: z", "+ a: x\n+ b: y\n+ c: z"),
        ("+ a: x\n + b: y\n+ c: z", "+ a: x\n+ b: y\n+ c: z"),
        ("+ a (object)\n         + b: y\n+ c", "+ a (object)\n    + b: y\n+ c"),
    ] {
        assert_read_as(members, slip, regular, "irregular-indentation");
    }
    let regular = "+ Response 200\n\n    Text.\n\n    + Attributes\n        + a\n            + b\n+ Response 404";
    for slip in [
        "+ Response 200\n\nText.\n\n    + Attributes\n        + a\n            + b\n+ Response 404",
        "+ Response 200\n\n    Text.\n\n    + Attributes\n        + a\n            + b\n    + Response 404",
        "+ Response 200\n\n  Text.\n\n  + Attributes\n    + a\n      + b\n+ Response 404",
        "\n    + Response 200\n\n        Text.\n\n        + Attributes\n            + a\n                + b\n    + Response 404",
    ] {
        assert_read_as(action, slip, regular, "irregular-indentation");
    }
    let deep = "+ Response 200\n\n        + Body\n\n                x";
    assert_read_as(action, deep, "+ Response 200\n\n    + Body\n\n            x", "over-indented-section");
}

#[test]
fn slips_in_a_heading_are_spelt_out() {
    let blueprint: fn(&str) -> Case = |heading| case(format!("# API\n## Kilns [/kilns]\n{heading}\n+ Response 204\n"));
    for (slip, regular) in [
        ("### Read [get]", "### Read [GET]"),
        ("### Fire [Post /kilns/fire]", "### Fire [POST /kilns/fire]"),
        ("### Fire [ POST /fire ]", "### Fire [POST /fire]"),
        ("### Fire [POST kilns/fire]", "### Fire [POST /kilns/fire]"),
        ("### post /fire", "### POST /fire"),
        ("## Doors [doors/{id}]\n### Read [GET]", "## Doors [/doors/{id}]\n### Read [GET]"),
        ("# Group Doors\n## Doors [doors]\n### Read [get]", "# Group Doors\n## Doors [/doors]\n### Read [GET]"),
        ("# GROUP Doors\n## GET /doors", "# Group Doors\n## GET /doors"),
    ] {
        assert_read_as(blueprint, slip, regular, "irregular-spelling");
    }
    assert_read_as(blueprint, "### Fire [POST\u{a0}/fire]", "### Fire [POST /fire]", "no-break-space");
}

#[test]
fn a_host_is_left_out_of_a_uri_unless_the_api_has_a_base_path() {
    let text = "# API\n## Fire [POST https://example.com/v1/fire]\n+ Response 204\n";
    assert_eq!(
        (case(text).transactions(), case(text).rules()),
        (vec!["POST /v1/fire 204".into()], vec!["irregular-spelling@2".into()])
    );
    let with_base = case(format!("HOST: https://example.com/v1\n\n{text}"));
    assert_eq!(with_base.rules(), ["read-as-prose@4", "read-as-prose@5"]);
}

#[test]
fn every_registered_method_is_a_method() {
    let text = "# API\n## Kilns [/kilns]\n### Echo [TRACE]\n+ Response 204\n### VERSION-CONTROL /a\n+ Response 204\n## SEARCH\nText.\n";
    let written = case(text.replace("## SEARCH\nText.\n", ""));
    assert_eq!(
        (written.transactions(), written.rules()),
        (vec!["TRACE /kilns 204".into(), "VERSION-CONTROL /a 204".into()], vec![])
    );
    assert_eq!(case("# API\n## Kilns [/kilns]\n### SEARCH\nText.\n").read(|it| it.api().actions().count()), 0);
}

#[test]
fn a_status_is_kept_beside_a_reason_or_as_a_range() {
    for (status, read, rule) in [
        ("404 Not Found", "404", "unread-text@4"),
        ("4XX", "4XX", "irregular-spelling@4"),
        ("default", "default", "irregular-spelling@4"),
    ] {
        let written = action(&format!("+ Response {status} (application/json)\n\n        {{}}"));
        assert_eq!(
            (written.transactions(), written.rules()),
            (vec![format!("GET /kilns/{{id}} {read}")], vec![rule.into()])
        );
    }
}

#[test]
fn a_fence_that_is_never_closed_ends_before_the_next_section() {
    let more = "\n\n+ Response 200\n\n### Fire [POST]\n\n+ Response 204";
    assert_read_as(action, &format!("```\nx{more}"), &format!("```\nx\n```{more}"), "unclosed-fence@4");
    let body = "+ Response 200\n\n    ```\n    x\n";
    assert_read_as(
        action,
        &format!("{body}+ Response 204"),
        &format!("{body}    ```\n+ Response 204"),
        "unclosed-fence@6",
    );
    assert_eq!(action("+ Response 204\n# Group Notes\n```\nText.").rules(), ["unclosed-fence@6"]);
}

#[test]
fn metadata_is_found_under_front_matter_a_comment_or_the_title() {
    let blueprint: fn(&str) -> Case = |top| case(format!("{top}\n\nText.\n# GET /z\n+ Response 204\n"));
    let regular = "FORMAT: 1A\nHOST: https://example.com\n\n# API";
    for slip in ["# API\nFORMAT: 1A\nHOST: https://example.com", "FORMAT: 1A\n\n# API\n\nHOST: https://example.com"] {
        assert_read_as(blueprint, slip, regular, "irregular-spelling");
    }
    let with_title = format!("title: Kilns\n\n{regular}");
    assert_read_as(blueprint, &format!("---\ntitle: Kilns\n---\n\n{regular}"), &with_title, "irregular-spelling");
    let commented = blueprint(&format!("<!-- draft -->\n\n{regular}"));
    assert_eq!((commented.api(), commented.rules()), (blueprint(regular).api(), vec!["irregular-spelling@1".into()]));
}

#[test]
fn two_rules_around_sections_are_no_front_matter() {
    for sections in ["## GET /kiln\n- Response 204", "GET /kiln\n===\n- Response 204", "## get /kiln\n+ Response 204"] {
        let written = case(format!("---\ntitle: Kilns\n\n{sections}\n\n---\n"));
        assert_eq!(written.first_response(|response| response.status().map(str::to_owned)), Some("204".into()));
    }
    let commented = case("---\ntitle: Kilns\n\n# A comment\ntags:\n- clay\n---\n\n# API\n# GET /z\n+ Response 204\n");
    assert_eq!(commented.rules(), ["irregular-spelling@1"]);
}

#[test]
fn a_model_is_joined_with_the_sections_beside_it() {
    let text = "# API\n## Kiln [/kiln]\n+ Model (a/b)\n\n        x\n\n### Read [GET]\n+ Response 200\n\n    [Kiln][]\n\n    + Headers\n\n            A: b\n";
    let written = case(text);
    assert_eq!((written.body_text().unwrap(), written.rules()), ("x\n".into(), vec!["irregular-spelling@10".into()]));
    assert_eq!(written.first_response(|response| response.headers().count()), 2);
}

#[test]
fn what_may_be_lost_is_warned_of() {
    for (written, rule) in [
        (action("+ Params\n    + id: 7 (number)\n+ Response 204"), "read-as-prose@4"),
        (action("+ Param\n    + id\n+ Response 204"), "read-as-prose@4"),
        (action("+ Response 200\n\n    ```\n    x\n\n+ Response 204"), "unclosed-fence@6"),
        (
            action("~~~\n+ Response 200\n\n    ```\n    x\n    ```\n\n### B [PUT]\n```\nx\n```\n+ Response 204"),
            "unclosed-fence@4",
        ),
        (case("+++\ntitle = 1\n+++\n# API\n# GET /z\n+ Response 204\n"), "irregular-spelling@1"),
        (action("+ Respnse 200\n+ Response 204"), "read-as-prose@4"),
        (action("> Note\n+ Response 200\n\n+ Response 204"), "read-as-prose@5"),
        (case("# API\n## Kilns [/kilns]\n+ Response 200\n"), "read-as-prose@3"),
        (members("+ a (object)\n\n    Text.\n\n    + b (string)"), "read-as-prose@8"),
        (members("+ a: one - two (string, required)"), "read-as-prose@4"),
        (members("+ a (array)\n    + b: c"), "property-in-array@5"),
        (members("+ a: 1, x (array[number])"), "unread-text@4"),
        (attributes("(T)", "## T (object) (Text)\n+ a"), "unread-text@7"),
    ] {
        assert_eq!(written.rules(), [rule]);
    }
}

#[test]
fn prose_stays_prose() {
    let prose = "## Notes [draft]\n\n## Get started\n\n## I/O\n\n## Link [see docs/a]\n\n+ Response times vary\n\
        + Response 404 means that it is gone\n+ Headers:\n    + are optional\n+ a list\n + uneven\n\n-5 is cold\n\n\
        For example:\n\n    + Response 200\n\n```\n## Kilns [/kilns]\n+ Response 200\n```\n";
    let written = case(format!("# API\n\n{prose}\n# Group Kilns\n\n{prose}"));
    assert_eq!((written.transactions(), written.rules()), (vec![], vec!["nothing-found@1".into()]));
}

#[test]
fn the_crafter_dialect_reads_no_slip() {
    assert_eq!(members("+ day: 2031-05-02").crafter().body(), json!({"day": "2031"}));
    assert_eq!(case("# API\n## Read [get /a]\n+ Response 204\n").crafter().transactions(), [""; 0]);
}

#[test]
fn what_a_later_member_or_an_inline_value_replaces_is_warned_of() {
    assert_eq!(members("+ a: 1 - First\n+ b\n+ a: 2 - Second\n+ a: 3").rules(), ["unread-text@4", "unread-text@6"]);
    assert_eq!(members("+ doors: front, back (array[Door])").rules(), ["unread-text@4"]);
    assert_eq!(members("+ Include Door\n+ state: open\n+ doors (array[Door])").rules(), [""; 0]);
}

#[test]
fn a_body_or_unclosed_attributes_in_a_description_are_warned_of() {
    assert_eq!(action("+ Body\n\n        {}\n\n+ Response 204").rules(), ["read-as-prose@4"]);
    assert_eq!(action("+ Body\n+ Soul\n\n+ Response 204").rules(), [""; 0]);
    let unclosed = "+ Response 200\n    + Attributes (Kiln\n    + Headers\n\n            A: b";
    assert_eq!(action(unclosed).rules(), ["read-as-prose@5"]);
}
