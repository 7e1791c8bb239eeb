//! The sections of API Blueprint.

use serde_json::json;

use crate::support::{case, elements};

#[test]
fn metadata_name_and_description() {
    case("FORMAT: 1A\nHOST: https://a.example/v1\n\nShop\n====\nOne.\n\n## Terms\nTwo.\n# Group G\n").read(
        |document| {
            let api = document.api();
            assert_eq!(api.metadata().collect::<Vec<_>>(), [("FORMAT", "1A"), ("HOST", "https://a.example/v1")]);
            assert_eq!((api.name(), api.description()), ("Shop", "One.\n\n## Terms\n\nTwo."));
            assert_eq!(api.groups().map(|group| group.name()).collect::<Vec<_>>(), ["G"]);
        },
    );
}

#[test]
fn every_form_of_heading() {
    let headings = ["# /a", "## GET", "# B [/b]", "## Put [PUT]", "## Own [POST /c]", "## /d [HEAD]", "# DELETE /e ##"];
    let respond =
        |heading: &str| if heading.ends_with(['a', 'b']) || heading.ends_with("b]") { "" } else { "+ Response 204\n" };
    let text: String = headings.iter().map(|heading| format!("{heading}\n{}", respond(heading))).collect();
    assert_eq!(case(text).transactions(), ["GET /a 204", "PUT /b 204", "POST /c 204", "HEAD /b 204", "DELETE /e 204"]);
}

#[test]
fn a_heading_in_code_a_quote_or_html_is_no_section() {
    for hidden in ["```\n# GET /x\n```", "    # GET /x", "> # GET /x", "<div>\n# GET /x\n</div>", "<!--\n# GET /x\n-->"]
    {
        let text = format!("# API\n\n{hidden}\n\n# GET /a\n+ Response 204\n");
        assert_eq!(case(text).transactions(), ["GET /a 204"], "{hidden}");
    }
}

#[test]
fn a_request_after_a_response_starts_a_new_example() {
    let request = |name| format!("+ Request {name} (text/plain)\n");
    let text =
        ["# POST /a\n", &request("A"), &request("B"), "+ Response 200\n+ Response 400\n", &request("C")].concat();
    let expected = ["A 200", "A 400", "B 200", "B 400", "C -"].map(|pair| format!("POST /a {pair}"));
    assert_eq!(case(text).transactions(), expected);
}

#[test]
fn parameters_in_both_syntaxes() {
    let old = "+ n = `5` (optional, number, `7`) ... How many\n        + Values\n            + `5`\n            + `7`";
    let new = "+ n: 7 (enum[number], optional) - How many\n        + Default: 5\n        + Members\n            + 5\n            + 7";
    for written in [old, new] {
        case(format!("# /a{{?n}}\n+ Parameters\n    {written}\n## GET\n+ Response 204\n")).read(|document| {
            let n = document.api().resources().next().unwrap().parameters().next().unwrap();
            assert_eq!((n.name(), n.type_name(), n.is_required()), ("n", Some("number"), false));
            assert_eq!((n.example(), n.default().unwrap().literal()), (Some("7"), Some("5")));
            assert_eq!((n.members().collect::<Vec<_>>(), n.description()), (vec!["5", "7"], "How many"));
            assert_eq!(document.diagnostics().len(), 0);
        });
    }
}

#[test]
fn every_operator_and_modifier_of_uri_templates() {
    let names: String = "abcdefghi".chars().map(|name| format!("    + {name}\n")).collect();
    assert_eq!(
        case(format!(
            "# /{{a}}{{+b}}{{.c}}{{/d*}}{{;e:3}}{{?f,g}}{{&h}}{{#i}}\n+ Parameters\n{names}## GET\n+ Response 204\n"
        ))
        .rules(),
        [""; 0]
    );
    let many: Vec<_> = (0..50).map(|number| format!("v{number}")).collect();
    let text =
        format!("# /a{{?{}}}\n+ Parameters\n    + v7\n    + v49\n    + v50\n## GET\n+ Response 204\n", many.join(","));
    assert_eq!(case(text).rules(), ["parameter-mismatch@5"]);
}

#[test]
fn headers_body_and_schema() {
    let sections = "    + Headers\n\n            ETag: \"x\"\n\n    + Body\n\n        ```\n        {\n          \"a\": \"\\t\"\n        }\n        ```\n\n    + Schema\n\n            {}\n";
    case(format!("# GET /a\n+ Response 200 (application/json)\n\n{sections}")).first_response(|response| {
        assert_eq!(response.headers().collect::<Vec<_>>(), [("Content-Type", "application/json"), ("ETag", "\"x\"")]);
        assert_eq!(response.body().unwrap(), "{\n  \"a\": \"\\t\"\n}\n");
        assert_eq!(response.schema().unwrap(), "{}\n");
    });
}

#[test]
fn the_written_body_is_the_one_that_the_library_gives() {
    let long = "\"x\\y\" ".repeat(40);
    for body in ["a\n\n\n\n          b", "a\tb", "a\n\t\t\tb", "é\u{1}", &long] {
        let blueprint = case(format!("# GET /a\n+ Response 200\n\n        {body}\n"));
        assert_eq!(elements(&blueprint.api(), "asset")[0]["content"], json!(blueprint.body_text().unwrap()));
    }
}

#[test]
fn a_model_may_be_used_before_it_is_defined() {
    let text = "# GET /a\n+ Response 200\n\n    [Note][]\n\n# Note [/n]\n+ Model (text/plain)\n\n        hello\n";
    case(text).first_response(|response| {
        assert_eq!((response.media_type(), response.body().as_deref()), (Some("text/plain"), Some("hello\n")));
    });
}

#[test]
fn attributes_of_an_action_describe_its_requests_and_those_of_a_resource_are_a_type() {
    let text = "# Note [/n]\n+ Attributes\n    + id: 1 (number)\n## POST\n+ Attributes (Note)\n+ Request (application/json)\n+ Response 204\n";
    case(text).read(|document| {
        let request = document.api().actions().next().unwrap().transactions().next().unwrap().request().unwrap();
        assert_eq!(request.body().unwrap(), "{\n  \"id\": 1\n}");
    });
}

#[test]
fn assets_are_generated_only_for_json_and_only_where_asked() {
    let text = |media_type| format!("# GET /a\n+ Response 200 ({media_type})\n    + Attributes\n        + a: b\n");
    let has =
        |blueprint: crate::support::Case| blueprint.first_response(|it| (it.body().is_some(), it.schema().is_some()));
    assert_eq!(has(case(text("application/hal+json; charset=utf-8"))), (true, true));
    assert_eq!(has(case(text("application/xml"))), (false, false));
    assert_eq!(has(case(text("application/json")).options(|options| options.bodies(false))), (false, true));
    assert_eq!(has(case(text("application/json")).options(|options| options.schemas(false))), (true, false));
}
