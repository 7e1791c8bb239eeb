use apib::Output;
use apib::tokens::{Layout, Lexer};
use serde_json::{Value, json};

use crate::with_document;

fn table(text: &str, layout: Layout) -> Value {
    with_document(text, |document| crate::json(|out| document.write_tokens(out, layout, &Output::json())))
}

fn read_by(lexer: Lexer, text: &str) -> String {
    with_document(text, |document| {
        let tokens = document.tokens().into_iter().filter(|token| token.lexer() == lexer && !token.text().is_empty());
        tokens.map(|token| token.text()).collect::<Vec<_>>().join(" ")
    })
}

#[test]
fn has_the_seven_columns() {
    assert_eq!(
        table("# A\r\n\r\n# /a{b}\r\n", Layout::Arrays),
        json!({
            "begin": [-1, -1, -1, 2, 2, 4, 4, 2],
            "ender": [-1, -1, 7, 7, 6, 6, 6, 7],
            "lexer": ["markdown", "apib", "markdown", "uri", "uri", "uri", "uri", "apib"],
            "lines": [0, 1, 3, 1, 0, 0, 0, 0],
            "stack": ["global", "global", "global", "resource", "resource", "expression", "expression", "resource"],
            "token": ["#", "A", "#", "/a", "{", "b", "}", ""],
            "types": ["marker", "name", "start", "uri_text", "start", "uri_variable", "end", "end"],
        })
    );
}

#[test]
fn objects_are_the_arrays_turned_round() {
    let text = include_str!("../../corpus/untidy.apib");
    let (arrays, objects) = (table(text, Layout::Arrays), table(text, Layout::Objects));
    for (key, column) in arrays.as_object().unwrap() {
        assert_eq!(*column, objects.as_array().unwrap().iter().map(|row| row[key].clone()).collect::<Value>());
    }
}

#[test]
fn each_language_has_its_lexer() {
    let text = "# POST /a\n+ Request (text/plain)\n\n        [1]\n\n+ Response 200 (application/json)\n    + Attributes\n        \
                + b (number) - Text\n    + Body\n\n            {\"b\": [1, \"}\\\"\"]}\n";
    assert_eq!(read_by(Lexer::Json, text), r#"{ "b" : [ 1 , "}\"" ] }"#);
    assert_eq!(read_by(Lexer::Mson, text), "b ( number ) -");
    assert_eq!(read_by(Lexer::Markdown, text), "# + [1] + + + Text +");
}

#[test]
fn an_open_bracket_ends_with_its_body() {
    with_document("# GET /a\n+ Response 200\n\n        {[\n\n+ Response 404\n", |document| {
        let tokens = document.tokens();
        assert_eq!(tokens.iter().find(|token| token.text() == "404").map(|token| token.stack()), Some("response"));
        assert_eq!(tokens.iter().rfind(|token| token.text() == "+").map(|token| token.stack()), Some("action"));
    });
}

#[test]
fn blueprint_text_stays_text_in_the_page() {
    let mut page = Vec::new();
    let text = "# A\n</pre><script>alert(1)</script> &lt;\n";
    with_document(text, |document| document.write_tokens(&mut page, Layout::Html, &Output::json())).unwrap();
    let page = String::from_utf8(page).unwrap();
    assert_eq!(page.matches("&lt;/pre&gt;&lt;script&gt;alert(1)&lt;/script&gt; &amp;lt;").count(), 2);
    assert_eq!(page.matches("<script").count(), 1);
}
