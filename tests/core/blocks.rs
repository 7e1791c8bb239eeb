//! What stands between and around sections hides none of them, and a body is neither more nor less than was meant.

use serde_json::json;

use crate::support::{Case, case};

/// A blueprint with `text` under an action. The text starts in line 3.
fn action(text: &str) -> String {
    format!("# API\n## GET /kilns\n{text}\n")
}

/// The same with `text` under the heading of a type, from line 7 on.
fn kiln(text: &str) -> String {
    action(&format!("+ Response 200 (application/json)\n    + Attributes (Kiln)\n# Data Structures\n## Kiln\n{text}"))
}

/// The text as it is, with CRLF, and with tabs.
fn spellings(text: &str) -> [Case; 3] {
    [case(text), case(text.replace('\n', "\r\n")), case(text.replace("    ", "\t"))]
}

#[track_caller]
fn assert_reads(text: &str, regular: &str, rules: &[&str]) {
    for written in spellings(text) {
        assert_eq!(written.api(), case(regular).api(), "{text}");
        assert_eq!(written.rules(), rules, "{text}");
    }
}

#[track_caller]
fn assert_fixed(text: &str, regular: &str, rules: &[&str]) {
    assert_reads(text, regular, rules);
    for written in spellings(text) {
        let fixed = case(written.read(|document| document.fix().bytes().to_vec()));
        assert_eq!((fixed.api(), fixed.rules()), (case(regular).api(), vec![]), "{text}");
    }
}

#[track_caller]
fn assert_rules(text: &str, rules: &[&str]) {
    assert_reads(text, text, rules);
}

const BODY: &str = "+ Response 200 (application/json)\n    + Body\n\n            {}";

#[test]
fn a_comment_may_stand_above_any_section_or_member() {
    let text = "FORMAT: 1A\n\n@# API\n## Kiln [/kilns/{id}]\n+ Parameters\n@    + id (enum[string])\n@        + Members\n\
        @            + a\n@            + b\n@### Fire [POST]\n+ Request (application/json)\n\n        {}\n\n\
        @+ Response 200 (application/json)\n@    + Headers\n\n            A: b\n\n@    + Attributes\n@        + a: 1\n\
        @        + b (Kiln)\n@    + Body\n\n            {}\n\n@# Data Structures\n@## Kiln\n@+ c\n@    + d\n@+ e\n@## Door\n+ f\n@";
    let regular = text.replace('@', "");
    for (at, _) in text.match_indices('@') {
        let indent = &text[at + 1..text.len() - text[at + 1..].trim_start_matches(' ').len()];
        for comment in ["<!-- a -->\n", "\n<!-- a -->\n\n", "<!-- a -->\n<!-- b -->\n", "<!--\n+ Response 404\n\n-->\n"]
        {
            let is_nested = !indent.is_empty();
            for indent in if is_nested { vec!["", indent] } else { vec![""] } {
                let comment: String = comment.lines().map(|line| format!("{indent}{line}\n")).collect();
                assert_reads(&[&text[..at], &comment, &text[at..]].concat().replace('@', ""), &regular, &[]);
            }
        }
    }
}

#[test]
fn a_comment_in_a_body_or_a_description_is_part_of_it() {
    let page = case(action("+ Response 200 (text/html)\n\n<!-- a -->\n\n        <!-- b -->\n        <p>"));
    assert_eq!((page.body_text().as_deref(), page.rules()), (Some("<!-- b -->\n<p>\n"), vec![]));
    assert!(case(action("Text\n\n<!-- kept -->\n\n+ Response 204")).api().to_string().contains("<!-- kept -->"));
}

#[test]
fn a_rule_under_a_section_makes_no_heading() {
    for text in
        ["+ Response 204@\n\n+ Response 404", "+ Response 200\n    + Attributes\n        + a@", &format!("{BODY}@")]
    {
        for rule in ["\n---", "\n----------", "\n***"] {
            assert_reads(&action(&text.replace('@', rule)), &action(&text.replace('@', "")), &[]);
        }
    }
    assert_reads(&kiln("+ a\n---\n## Door"), &kiln("+ a\n## Door"), &[]);
    let yaml = case(action("+ Response 200 (text/yaml)\n\n        ---\n        a: 1\n        ---"));
    assert_eq!(yaml.body_text().as_deref(), Some("---\na: 1\n---\n"));
}

#[test]
fn a_body_keeps_its_blank_lines() {
    for body in ["\n        a\n\n\n\n        b", "    ```\n    a\n\n  \n\n    b\n    ```"] {
        for written in spellings(&action(&format!("+ Response 200\n{body}"))) {
            assert_eq!(written.body_text().as_deref(), Some("a\n\n\n\nb\n"));
            assert!(written.api().to_string().contains(r"a\n\n\n\nb\n"));
        }
    }
}

#[test]
fn a_fence_around_a_body_is_no_part_of_it() {
    let bare = "+ Response 200 (application/json)";
    for gap in ["\n", "\n\n"] {
        let text = format!("{bare}{gap}        ```json\n        {{}}\n        ```");
        let rule = format!("irregular-indentation@{}", 3 + gap.len());
        assert_fixed(&action(&text), &action(BODY), &[&rule]);
    }
    let text = format!("{bare}\n    + Body\n\n                ~~~\n                {{}}\n                ~~~");
    assert_fixed(&action(&text), &action(BODY), &["irregular-indentation@6"]);
    let markdown = case(action("+ Response 200 (text/markdown)\n\n        ```\n        a\n        ```"));
    assert_eq!((markdown.body_text().as_deref(), markdown.rules()), (Some("```\na\n```\n"), vec![]));
}

#[test]
fn an_unindented_body_belongs_to_the_payload_that_has_none() {
    for code in ["        {}", "            {}"] {
        let text = format!("+ Response 200 (application/json)\n\n+ Body\n\n{code}");
        assert_fixed(&action(&text), &action(BODY), &["irregular-indentation@5"]);
    }
    assert_fixed(
        &action("+ Response 200\n+ Headers\n\n        A: b\n\n+ Body\n\n        c"),
        &action("+ Response 200\n    + Headers\n\n            A: b\n\n    + Body\n\n            c"),
        &["irregular-indentation@4", "irregular-indentation@8"],
    );
    assert_rules(&action("+ Response 200\n\n        a\n\n+ Body\n\n        b"), &["unrecognized-block@7"]);
}

#[test]
fn words_after_a_keyword_do_not_hide_its_code() {
    for line in ["Body (application/json)", "Body example", "BODY: a kiln", "Body - JSON"] {
        assert_reads(&action(&BODY.replace("Body", line)), &action(BODY), &["unread-text@4"]);
    }
    let member = case(action("+ Response 200 (application/json)\n    + Attributes\n        + Body (string)"));
    assert_eq!((member.body(), member.rules()), (json!({"Body": ""}), vec![]));
}

#[test]
fn a_list_under_headers_is_the_headers() {
    let response =
        |headers: &str| action(&format!("+ Response 200\n    + Headers\n{headers}\n    + Body\n\n            a"));
    let regular = response("\n            X-A: b: c\n            X-D: e\n");
    assert_fixed(&response("        + X-A: b: c\n        + X-D: e"), &regular, &["irregular-spelling@5"]);
    assert_fixed(&response("\n        - `X-A`: `b: c`\n        - `X-D: e`\n"), &regular, &["irregular-spelling@6"]);
    assert_fixed(&response("\n            * X-A: b: c\n            * X-D: e\n"), &regular, &["irregular-spelling@6"]);
}

#[test]
fn a_status_in_parentheses_is_the_status() {
    for (slip, regular) in [
        (" (404)", " 404"),
        ("( 404 )", " 404"),
        (" (404) (text/plain)", " 404 (text/plain)"),
        (" (404, text/plain)", " 404 (text/plain)"),
    ] {
        let response = |rest| action(&format!("+ Response{rest}"));
        assert_fixed(&response(slip), &response(regular), &["irregular-spelling@3"]);
    }
    assert_reads(&action("+ Response (404 Not Found)"), &action("+ Response 404"), &["unread-text@3"]);
    assert_rules(&action("+ Response (text/plain)"), &["missing-status@3"]);
}

#[test]
fn members_may_be_indented_under_their_heading() {
    let regular = kiln("+ a\n    + b: 1 (number)\n+ c");
    assert_fixed(&kiln("    + a\n        + b: 1 (number)\n    + c"), &regular, &["irregular-indentation@7"]);
    assert_fixed(
        &kiln("\n        - a\n            - b: 1 (number)\n        - c"),
        &regular,
        &["irregular-indentation@8"],
    );
    assert_fixed(&kiln("    + a\n<!-- c -->\n    + b"), &kiln("+ a\n+ b"), &["irregular-indentation@7"]);
    assert_rules(&kiln("\n    - name: a\n      age: 3"), &[]);
}

#[test]
fn a_remark_is_no_part_of_a_body() {
    assert_reads(&action(&format!("{BODY}\n\nIt may change.")), &action(BODY), &["dangling-asset@8"]);
    let empty = "+ Response 201 (application/json)";
    assert_reads(&action(&format!("{empty}\n\nIt is lit.")), &action(empty), &["dangling-asset@5"]);
    let text = "+ Response 200 (application/json)\n\nIf it is cold:\n\n    {}";
    assert_eq!(case(action(text)).body(), json!({}));
    assert_eq!(
        case(action("+ Response 200 (text/plain)\n\nIt is hot.")).body_text().as_deref(),
        Some("It is hot.\n\n")
    );
}

#[test]
fn data_that_is_read_as_a_description_is_warned_of() {
    let headers = "\n\n    + Headers\n\n            A: b";
    assert_rules(&action(&format!("+ Response 200\n\n        hot{headers}")), &["read-as-prose@5"]);
    assert_rules(&action(&format!("+ Response 200\n    {{}}{headers}")), &["read-as-prose@4"]);
    assert_rules(&action(&format!("+ Response 200\n\n    Such as:\n\n        {{}}{headers}")), &[]);
    assert_rules(&action("+ Response 200\n    + Attributes\n\n            {\"a\": 1}"), &["read-as-prose@6"]);
    assert_rules(&action("+ Response 200\n    + Attributes (array)\n        [\n        ]"), &["read-as-prose@5"]);
    assert_rules(&kiln("```json\n{\n}\n```"), &["read-as-prose@8"]);
    assert_rules(&kiln("```json\n{\n}\n```\n### Properties\n+ a"), &[]);
    assert_rules(&kiln("[Kilns](https://example.com) are hot."), &[]);
}

#[test]
fn a_media_type_that_is_nearly_a_common_one_is_warned_of() {
    let response = |media_type: &str| action(&format!("+ Response 200 ({media_type})"));
    for slip in
        ["aplication/json", "application/josn; charset=utf-8", "application-json", "text/plian", "aplicaton/xml"]
    {
        assert_rules(&response(slip), &["irregular-spelling@3"]);
    }
    for rare in
        ["application/bson", "application/jsonl", "application/kml", "text/json", "Text/HTML", "application/ld+json"]
    {
        assert_rules(&response(rare), &[]);
    }
    let header = "+ Response 200\n    + Headers\n\n            Content-Type: applicaton/json";
    assert_rules(&action(header), &["irregular-spelling@6"]);
}

#[test]
fn a_malformed_include_is_warned_of() {
    for line in ["<!-- include(a.apib) --", "<!-- include(a.apib -->", "<!--include (a.apib)-->"] {
        assert_rules(&action(&format!("{line}\n\n+ Response 204")), &["read-as-prose@3"]);
    }
    for line in ["<!-- include more -->", "Write `<!-- include(` first."] {
        assert_rules(&action(&format!("{line}\n\n+ Response 204")), &[]);
    }
}

#[test]
fn a_blueprint_with_no_action_and_no_type_says_so() {
    assert_rules("FORMAT: 1A\n\n# API\n\nGET /kilns\n", &["nothing-found@3"]);
    assert_rules("HOST: https://example.com\n\n--- API ---\n\nGET /kilns\n< 200\n", &["nothing-found@3"]);
    assert_rules("# Data Structures\n## Kiln\n", &[]);
    assert_eq!(case("# API\n").crafter().rules(), [""; 0]);
    assert_eq!(case("# API\n# Import a.apib\n").file("a.apib", "# GET /a\n+ Response 204\n").rules(), [""; 0]);
    assert_eq!(case("# API\n# Import a.apib\n").rules(), ["import-failed@2"]);
}
