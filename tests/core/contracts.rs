//! `Document::check`: bodies against their contracts, and the control of warnings.

#![cfg(feature = "check")]

use apib::{CheckOptions, Diagnostic, Rule, Severity};

use crate::support::{Case, case, single_files};

const JSON: &str = "# POST /a\n+ Response 200 (application/json)\n";

fn describe(blueprint: &Case, options: &CheckOptions, one: fn(&Diagnostic<'_>) -> String) -> Vec<String> {
    blueprint.read(|document| document.check(options).iter().map(one).collect())
}

/// `rule@line:column` for each diagnostic, with the file if it is not the entry file.
fn found(blueprint: &Case) -> Vec<String> {
    let one = |found: &Diagnostic<'_>| format!("{}@{}", found.rule().name(), found.location()).replace("api.apib:", "");
    describe(blueprint, &CheckOptions::default(), one)
}

fn messages(blueprint: &Case) -> Vec<String> {
    describe(blueprint, &CheckOptions::default(), |found| found.message().to_owned())
}

/// The text starts two lines down, in column 13.
fn section(name: &str, text: &str) -> String {
    format!("    + {name}\n\n            {}\n\n", text.replace('\n', "\n            "))
}

/// The body starts at 5:13.
fn with_schema(body: &str, schema: &str) -> Case {
    case(format!("{JSON}{}{}", section("Body", body), section("Schema", schema)))
}

#[test]
fn a_fault_in_json_is_found_at_its_character() {
    for (body, place) in [
        ("{\n  \"é\": 1\n  \"b\": 2\n}", "7:15"),
        ("[\"é\", ]", "5:17"),
        ("[\n1,\n\n\n\n1,\n1\n1,\n2]", "12:13"),
        ("{\"a\": [1", "5:20"),
        ("[\"open\n]", "5:18"),
    ] {
        let text = format!("{JSON}{}", section("Body", body));
        for saved in [text.clone(), text.replace('\n', "\r\n")] {
            assert_eq!(found(&case(saved)), [format!("invalid-json@{place}")], "{body}");
        }
        assert!(case(text).rules().is_empty());
    }
    assert_eq!(found(&case(format!("{JSON}\n    ```json\n    [1,\n\t\tx]\n    ```\n"))), ["invalid-json@6:3"]);
    let included = case(format!("{JSON}\n        <!-- include(b.json) -->\n")).file("b.json", "[\n 1 2]\n");
    assert_eq!(found(&included), ["invalid-json@b.json:2:4"]);
    assert_eq!(found(&with_schema("1", "{type: 1}")), ["invalid-json@9:14"]);
}

#[test]
fn what_is_not_meant_as_one_json_value_is_left_alone() {
    for text in [
        format!("{JSON}{}", section("Body", "{\"a\": 1}\n{\"a\": 2}")),
        format!("{JSON}\n    ```\n    ```\n"),
        format!(
            "# GET /a\n+ Response 200 (text/xml)\n{}{}",
            section("Body", "<a/>"),
            section("Schema", "<xs:schema/>")
        ),
        "# POST /a\n+ Attributes\n    + a (required)\n\n+ Response 200 (application/json)\n\n        {}\n".into(),
    ] {
        assert_eq!(found(&case(&text)), [""; 0], "{text}");
    }
}

#[test]
fn one_mistake_gives_one_diagnostic() {
    assert_eq!(found(&case(format!("{JSON}\n        {{}}\n\nSome prose.\n"))), ["dangling-asset@6:1"]);
    let found = found(&case(format!("{JSON}{}    + Attributes (Gone)\n", section("Body", "[]"))));
    assert!(found.len() == 1 && found[0].starts_with("undefined-type"), "{found:?}");
}

#[test]
fn a_refused_value_is_found_where_it_stands() {
    let attributes = "    + Attributes\n        + id (number, required)\n        + note (string, nullable)\n\n";
    let blueprint = case(format!("{JSON}{}{attributes}", section("Body", "{\"note\": null,\n \"id\": \"7\"}")));
    for blueprint in
        [blueprint.clone(), blueprint.clone().crafter(), blueprint.options(|options| options.schemas(false))]
    {
        assert_eq!(found(&blueprint), ["body-mismatch@6:20"]);
        assert_eq!(messages(&blueprint), ["the body does not fit its Attributes: 'id' must be a number, not a string"]);
    }
    let schema = r##"{"items": {"$ref": "#/parts/a~1b"}, "parts": {"a/b": {"anyOf": [{"type": "null"}, {"required": ["x"]}]}}}"##;
    let blueprint = with_schema("[null,\n{}, {}, {\"x\": 1},\n{}, {}]", schema);
    assert_eq!(found(&blueprint), ["body-mismatch@6:13", "body-mismatch@6:17", "body-mismatch@7:13"]);
    assert!(messages(&blueprint)[0].ends_with("Schema: '1' lacks the required 'x'"));
    let request =
        "# POST /a\n+ Attributes\n    + a (required)\n\n+ Request (application/json)\n\n        {}\n\n+ Response 204\n";
    assert_eq!(found(&case(request)), ["body-mismatch@7:9"]);
}

#[test]
fn attributes_are_read_strictly() {
    let types =
        "# Schema Structures\n## Even\n+ Body\n\n        [2]\n\n+ Schema\n\n        {\"items\": {\"maximum\": 2}}\n";
    for (members, body, cause) in [
        ("+ a (array[number])", r#"{"a": [null]}"#, "'a.0' must be a number, not null"),
        ("+ a (enum[string])\n    + x\n    + y", r#"{"a": "z"}"#, "'a' must be one of 'x', 'y'"),
        ("+ a: 1 (array[number], fixed)", r#"{"a": [1.0, 1]}"#, "'a' has more items than are declared"),
        (
            "+ a (object, fixed-type)\n    + b (optional)",
            r#"{"a": {"c": 1}}"#,
            "'a.c' is not among the declared properties",
        ),
        ("+ One Of\n    + a\n    + b", r#"{"a": "", "b": ""}"#, "it fits none of the alternatives"),
        ("+ One Of\n    + a\n    + b", r#"{"b": 1}"#, "'b' must be a string, not a number"),
        ("+ a\n+ *key* (number)", r#"{"a": "", "b": ""}"#, "'b' must be a number, not a string"),
        (r#"+ a (string, pattern="^x")"#, r#"{"a": "y"}"#, "'a' must match '^x'"),
        ("+ a (Even)", r#"{"a": [3]}"#, "'a.0' must be at most 2"),
    ] {
        let members = members.replace('\n', "\n        ");
        let blueprint = case(format!("{JSON}{}    + Attributes\n        {members}\n\n{types}", section("Body", body)));
        assert_eq!(messages(&blueprint), [format!("the body does not fit its Attributes: {cause}")], "{members}");
    }
}

#[test]
fn each_draft_is_read_as_its_author_meant() {
    for (schema, fitting, refused) in [
        (r#"{"properties": {"a": {"type": "any", "required": true}}}"#, r#"{"a": 1}"#, "{}"),
        (r#"{"id": "/", "minimum": 1, "exclusiveMinimum": true, "required": []}"#, "2", "1"),
        (r#"{"$schema": "https://json-schema.org/draft/2020-12/schema", "prefixItems": [{"const": 1}]}"#, "[1]", "[2]"),
        (r#"{"type": "number", "multipleOf": 0.01}"#, "19.99", "null"),
        (r#"{"pattern": "^\\d+$", "format": "email"}"#, "\"1\"", "\"a\""),
        (r#"{"pattern": "(?=b)", "maxLength": 1}"#, "\"a\"", "\"ab\""),
        (r#"{"type": "array", "items": {"$ref": "other.json"}}"#, "[1]", "1"),
        (r##"{"type": "array", "items": {"$ref": "#"}}"##, "[[[]]]", "[[1]]"),
    ] {
        assert_eq!(found(&with_schema(fitting, schema)), [""; 0], "{schema}");
        assert!(found(&with_schema(refused, schema))[0].starts_with("body-mismatch"), "{schema}");
    }
    assert_eq!(found(&with_schema("1", r#"{"not": {"$ref": "other.json"}}"#)), [""; 0]);
    assert_eq!(found(&with_schema("1", r#"{"properties": {"a": {"type": "text"}}}"#)), ["invalid-schema@9:43"]);
}

/// Each row has a schema, a body that fits it and one that does not.
#[track_caller]
fn assert_verdicts<T: AsRef<str>>(rows: impl IntoIterator<Item = [T; 3]>) {
    for row in rows {
        let [schema, fitting, refused] = row.each_ref().map(AsRef::as_ref);
        assert_eq!(messages(&with_schema(fitting, schema)), [""; 0], "{schema} with {fitting}");
        let found = found(&with_schema(refused, schema));
        assert!(found.first().is_some_and(|it| it.starts_with("body-mismatch")), "{schema} with {refused}: {found:?}");
    }
}

#[test]
fn a_pattern_means_what_it_does_in_ecma_262() {
    let rows = [
        (r"^\s+$", "\u{3000}\u{2028}\u{1680}", "\u{85}"),
        (r"^[\S]$", "\u{85}", "\u{3000}"),
        (r"^[^\W_]\D$", "a٣", "_a"),
        (r"a\b", "aé", "ab"),
        (r"^é\B", "é", "éa"),
        (r"^.$", "😀", "\r"),
        (r"^\<a\>\/$", "<a>/", "a/"),
        (r"^[a&&b~~]+$", "a&b~", "c"),
        (r"^[+--]$", ",", "a"),
        (r"^[[a]]$", "[]", "a"),
        (r"^[\w-.]+$", "a-.", ","),
        (r"^[^]a[]?$", "\na", "a"),
        (r"^[\b]\cJ\0\x41$", "\x08\n\0A", "b"),
        (r"^\u00e9\uD83D\uDE00\u{1F600}$", "é😀😀", "é"),
        (r"^{id}(?<n>a){2}$", "{id}aa", "{id}a"),
    ];
    let json = |text| serde_json::to_string(text).unwrap();
    assert_verdicts(rows.map(|(pattern, fitting, refused)| {
        [format!(r#"{{"pattern": {}}}"#, json(pattern)), json(fitting), json(refused)]
    }));
    for foreign in [r"\Aa\z", "(?s)a.", "[[:digit:]]", "a++", "a{1, 2}", r"(a)\1", "(?<=a)b", r"\p{Lu}"] {
        assert_verdicts([[&*format!(r#"{{"pattern": {}, "maxLength": 1}}"#, json(foreign)), r#""b""#, r#""bb""#]]);
    }
    let keys =
        r#"{"patternProperties": {"^\\d": {"minimum": 1}, "^[0-9]": {"maximum": 1}}, "additionalProperties": false}"#;
    assert_verdicts([r#"{"1": 0}"#, r#"{"1": 2}"#, r#"{"a": 1}"#].map(|refused| [keys, r#"{"1": 1}"#, refused]));
    assert!(messages(&with_schema(r#""a""#, r#"{"pattern": "^\\d.$"}"#))[0].ends_with(r"must match '^\d.$'"));
    assert_eq!(found(&with_schema("1", r#"{"patternProperties": {".": {"type": "text"}}}"#)), ["invalid-schema@9:50"]);
}

#[test]
fn a_pointer_starts_at_the_nearest_id() {
    let (number, string) = (r#""d": {"type": "number"}"#, r#""d": {"type": "string"}"#);
    let list = r##""items": {"$ref": "#/d"}"##;
    let rows = [
        (format!(r#"{{{number}, "allOf": [{{"$id": "in.json", {string}, {list}}}]}}"#), r#"["a"]"#, "[1]"),
        (format!(r#"{{{number}, "allOf": [{{"id": "in.json", {string}, {list}}}]}}"#), r#"["a"]"#, "[1]"),
        (
            format!(r##"{{{number}, "$ref": "#/a/b", "a": {{"$id": "in.json", {string}, "b": {{{list}}}}}}}"##),
            r#"["a"]"#,
            "[1]",
        ),
        (format!(r##"{{{number}, "allOf": [{{"$id": "#anchor", {string}, {list}}}]}}"##), "[1]", r#"["a"]"#),
        (format!(r#"{{{number}, "allOf": [{{"id": "in.json", {list}}}]}}"#), "[1]", r#"["a"]"#),
        (
            r##"{"required": ["a"], "properties": {"a": {"$id": "a", "maxItems": 1, "items": {"$ref": "#"}}}}"##.into(),
            r#"{"a": [{}]}"#,
            r#"{"a": [[1, 2]]}"#,
        ),
    ];
    assert_verdicts(rows.iter().map(|(schema, fitting, refused)| [schema.as_str(), fitting, refused]));
}

#[test]
fn a_large_integer_is_not_refused_for_being_rounded() {
    assert_verdicts([
        [r#"{"exclusiveMinimum": 9007199254740992}"#, "9007199254740993", "1"],
        [r#"{"minimum": -9007199254740993, "exclusiveMinimum": true, "maximum": 0}"#, "-9007199254740992", "1e30"],
        [r#"{"multipleOf": 1000003}"#, "9007226276338757223", "7"],
        [r#"{"not": {"multipleOf": 2}}"#, "9007199254740993", "2"],
        [r#"{"not": {"maximum": 9007199254740992}}"#, "9007199254740993", "2"],
        [r#"{"not": {"const": 100000000000000000000}, "minimum": 0}"#, "100000000000000000001", "-1e30"],
        [r#"{"uniqueItems": true}"#, "[100000000000000000000, 100000000000000000001]", "[1, 1]"],
    ]);
}

#[test]
fn nullable_allows_null() {
    assert_verdicts([
        [r#"{"type": "string", "nullable": true}"#, "null", "1"],
        [r#"{"enum": ["a"], "x-nullable": true}"#, "null", r#""b""#],
        [r##"{"items": {"$ref": "#/d", "nullable": true}, "d": {"type": "object"}}"##, "[null]", "[1]"],
        [r#"{"oneOf": [{"type": "string", "nullable": true}, {"type": "number", "nullable": true}]}"#, "null", "[]"],
        [r#"{"type": "string", "nullable": false}"#, r#""a""#, "null"],
    ]);
    let message = &messages(&with_schema("[1]", r#"{"items": {"type": "string", "nullable": true}}"#))[0];
    assert!(message.ends_with("'0' must be a string, not a number"), "{message}");
}

#[test]
fn what_cannot_be_checked_loosens_only_the_keywords_that_depend_on_it() {
    let new_draft = r#""$schema": "https://json-schema.org/draft/2020-12/schema""#;
    assert_verdicts([
        [r#"{"format": "own", "oneOf": [{"minimum": 1}, {"maximum": 1}]}"#, "2", "1"],
        [r#"{"oneOf": [{"type": "string", "format": "date"}, {"type": "string", "format": "uri"}]}"#, r#""a:""#, "1"],
        [r#"{"anyOf": [{"minimum": 1}], "oneOf": [{"format": "a"}, {"format": "b"}]}"#, "1", "0"],
        [r##"{"not": {"$ref": "#/a"}, "a": {"$ref": "#/b"}, "b": {"format": "date"}, "minimum": 1}"##, "1", "0"],
        [r##"{"not": {"$ref": "#/a"}, "a": {"const": 0}, "format": "own"}"##, "1", "0"],
        [r#"{"if": {"format": "date"}, "then": false, "minimum": 1}"#, "1", "0"],
        [&format!(r#"{{{new_draft}, "contains": {{"format": "date"}}, "maxContains": 1}}"#), "[1, 2]", "[]"],
        [&format!(r#"{{{new_draft}, "$ref": "a.json", "unevaluatedItems": false, "minItems": 1}}"#), "[1]", "[]"],
    ]);
}

#[test]
fn a_shared_body_is_reported_once() {
    let uses = "+ Response 200\n\n    [A][]\n\n";
    for body in ["[1 2]", "[1]"] {
        let model = format!("{}{}", section("Body", body), section("Schema", r#"{"type": "object"}"#));
        let text = format!("# A [/a]\n+ Model (application/json)\n{model}## GET\n{uses}## PUT\n{uses}");
        assert_eq!(found(&case(text)).len(), 1);
    }
}

#[test]
fn a_hostile_schema_costs_little() {
    let doubling =
        (0..60).map(|at| format!(r##""{at}": {{"anyOf": [{{"$ref": "#/{0}"}}, {{"$ref": "#/{0}"}}]}}"##, at + 1));
    let chain = (0..900).map(|at| format!(r##""{at}": {{"$ref": "#/{}"}}"##, at + 1));
    for parts in [doubling.collect::<Vec<_>>(), chain.collect(), vec![r##""0": {"allOf": [{"$ref": "#"}]}"##.into()]] {
        let schema = format!(r##"{{"$ref": "#/0", {}}}"##, parts.join(","));
        assert_eq!(found(&with_schema("1", &schema)), ["unchecked-body@5:9"]);
    }
    let pattern = r#"{"pattern": "((a{999}){999}){999}"}"#;
    assert_eq!(found(&with_schema("\"a\"", pattern)), [""; 0]);
    // The deepest that are still validated must fit the stack.
    let deep = format!("{}false{}", r#"{"items": "#.repeat(48), "}".repeat(48));
    let nested = |depth| format!("{}1{}", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(found(&with_schema(&nested(48), &deep)), ["body-mismatch@5:61"]);
    let recursive = r##"{"type": "array", "items": {"$ref": "#"}}"##;
    assert_eq!(found(&with_schema(&nested(60), recursive)), ["body-mismatch@5:73"]);
}

#[test]
fn a_large_or_deep_type_is_still_checked() {
    let described = |body: String, types: &str| {
        case(format!("{JSON}{}    + Attributes (T)\n\n# Data Structures\n{types}", section("Body", &body)))
    };
    let members: String = (0..2000).map(|number| format!("+ m{number}\n")).collect();
    let body = format!("[{}1]", "\"m1999\",".repeat(500));
    assert_eq!(found(&described(body, &format!("## T (array[E])\n## E (enum)\n{members}"))), ["body-mismatch@5:4014"]);
    let nested = format!("{}true{}", "[".repeat(120), "]".repeat(120));
    assert_eq!(found(&described(nested, "## T (enum)\n+ (number)\n+ (array[T])\n")), ["body-mismatch@5:133"]);
}

#[test]
fn warnings_are_allowed_or_denied_and_errors_stay() {
    let blueprint = case("# GET /a\n# GET /b\n+ Response 200\n    + Attributes (Gone)\n");
    let severities = |options| describe(&blueprint, &options, |found| found.severity().to_string());
    let denied = CheckOptions::default().allow(Rule::MissingResponse).deny(Rule::MissingResponse);
    assert_eq!(severities(CheckOptions::default()), ["warning", "error"]);
    assert_eq!(severities(denied.clone()), ["error", "error"]);
    assert_eq!(severities(denied.allow(Rule::MissingResponse).allow(Rule::UndefinedType)), ["error"]);
    assert_eq!(Rule::MissingResponse.severity(), Severity::Warning);
}

#[test]
fn a_comment_silences_its_rules_for_the_next_line() {
    let allow = "<!-- apib-allow missing-response -->\n";
    let text = format!("\u{feff}{allow}<!-- apib-allow invalid-uri, missing-name -->\n\n# GET /a\n# GET /b\n");
    assert_eq!(found(&case(text)), ["missing-response@5:1"]);
    assert_eq!(found(&case("<!-- apib-allow invalid-uri -->\n# GET /a\n")), ["missing-response@2:1"]);
    assert_eq!(found(&with_schema("[1,\n<!-- apib-allow invalid-json -->\n...]", "{}")), [""; 0]);
    let included = case("# A\n<!-- include(b.md) -->\n# GET /b\n").file("b.md", format!("{allow}# GET /a\n{allow}"));
    assert_eq!(found(&included), ["missing-response@3:1"]);
    for (names, cause) in
        [("missing-respons", "'missing-response'?"), ("undefined-type", "is an error"), ("", "no rule")]
    {
        let blueprint = case(format!("# A\n<!-- apib-allow {names} -->\n# GET /z\n+ Response 204\n"));
        assert_eq!(found(&blueprint), ["invalid-allow@2:1"]);
        assert!(messages(&blueprint)[0].contains(cause));
    }
}

#[test]
fn a_comment_above_any_line_changes_no_result() {
    for text in single_files().iter().filter(|text| !text.starts_with('\u{feff}')) {
        for (indent, step) in [("", 1), ("      ", 3)] {
            let mut commented = String::new();
            for (number, line) in text.split_inclusive('\n').enumerate() {
                if number % step == 0 {
                    commented += &format!("{indent}<!-- apib-allow missing-name -->\n");
                }
                commented += line;
            }
            assert!(case(&commented).api() == case(text).api(), "{commented}");
            assert!(case(&commented).crafter().api() == case(text).crafter().api(), "{commented}");
        }
    }
}

#[test]
fn a_fault_in_the_settings_has_its_place_and_cause() {
    let both = CheckOptions::default().allow(Rule::MissingName).deny(Rule::InvalidJson);
    assert_eq!(
        CheckOptions::from_toml("\u{feff}# ours\r\nallow = ['missing-name']\ndeny = [\"invalid-json\",]"),
        Ok(both)
    );
    assert_eq!(CheckOptions::from_toml(""), Ok(CheckOptions::default()));
    for (text, start) in [
        ("\nallow = [oops", "2:"),
        ("\n\nalow = []", "3:1: there is no setting 'alow'"),
        ("allow = 'missing-name'", "1:9: 'allow' must be a list"),
        ("deny = [\n  1]", "2:3: 'deny' must be a list"),
        ("deny = ['missing-nam']", "1:9: there is no rule 'missing-nam'; did you mean 'missing-name'?"),
        ("allow = ['undefined-type']", "1:10: 'undefined-type' is an error"),
        ("allow = ['missing-name']\ndeny = ['missing-name']", "2:9: 'missing-name' is both"),
    ] {
        let message = CheckOptions::from_toml(text).unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
}
