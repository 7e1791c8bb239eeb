use apib::{Arena, Dialect, Options};

use crate::{utf16, with_document, with_files};

const ACTION: &str = "# GET /a\n+ Response 200 (application/json)\n";

#[track_caller]
fn assert_mends(before: &str, after: &str) {
    let fixed = with_document(format!("{ACTION}{before}"), |document| document.fix());
    assert_eq!(str::from_utf8(fixed.bytes()).unwrap(), format!("{ACTION}{after}"));
    with_document(fixed.bytes(), |document| assert!(document.diagnostics().all(|found| found.rule().code() != 10)));
}

#[track_caller]
fn assert_leaves(content: &str) {
    with_document(format!("{ACTION}{content}"), |document| {
        assert!(document.diagnostics().any(|found| found.rule().code() == 10));
        assert_eq!(document.fix().repairs(), 0);
    });
}

#[test]
fn indents_a_block_and_keeps_its_shape() {
    assert_mends("\n    {\n      \"a\": 1\n\n    }\n", "\n        {\n          \"a\": 1\n\n        }\n");
    assert_mends("    + Schema\n\n        {}\n", "    + Schema\n\n            {}\n");
    assert_mends("    + Headers\n\n         A: b\n", "    + Headers\n\n            A: b\n");
}

#[test]
fn adds_the_blank_line() {
    assert_mends("        {}", "\n        {}");
    assert_mends(
        "    + Headers\n            A: b\n    + Body\n        []\n",
        "    + Headers\n\n            A: b\n    + Body\n\n            []\n",
    );
}

#[test]
fn takes_in_a_dangling_body() {
    assert_mends("\n{\n  \"a\": 1\n}\n", "\n        {\n          \"a\": 1\n        }\n");
    assert_mends("\n```json\n{}\n```\n", "\n    ```json\n    {}\n    ```\n");
    assert_mends("    + Body\n\n    {}\n", "    + Body\n\n            {}\n");
    assert_mends("    + Body\n\n{}\n", "    + Body\n\n            {}\n");
    assert_mends(
        "    - Headers\n\n            A: b\n\n{}\n",
        "    - Headers\n\n            A: b\n\n    - Body\n\n            {}\n",
    );
    assert_mends("+ Response 400 (text/plain)\n\nNo.\n", "+ Response 400 (text/plain)\n\n        No.\n");
}

#[test]
fn replaces_no_break_spaces() {
    assert_mends("\n\u{a0}\u{a0}\u{a0}\u{a0}{\n\u{a0}\u{a0}\u{a0}\u{a0}}\n", "\n        {\n        }\n");
}

#[test]
fn leaves_what_has_no_obvious_repair() {
    assert_leaves("\n    Returned when all is well.\n");
    assert_leaves("\n        {}\n\nA remark.\n");
    assert_leaves("+ Response 204\n\nIf there is no such note:\n\n+ Response 404\n");
    assert_leaves("\n[Note][]\n");
}

#[test]
fn keeps_tabs_line_ends_and_encoding() {
    assert_mends("\t+ Body\n\t\t{}\n", "\t+ Body\n\n\t\t\t{}\n");
    let file = |body| format!("\u{feff}# GET /é\r\n+ Response 200\r\n{body}\r\n");
    let fixed = with_document(utf16(&file("    {}")), |document| document.fix());
    assert_eq!((fixed.bytes(), fixed.repairs()), (&utf16(&file("\r\n        {}"))[..], 1));
    let fixed = with_document(b"# GET /a\r+ Response 200\r    \xE9\r", |document| document.fix());
    assert_eq!(fixed.bytes(), b"# GET /a\r+ Response 200\r\r        \xE9\r");
}

#[test]
fn a_repair_that_adds_an_error_is_dropped_and_the_others_are_made() {
    let spaces = "\u{a0}".repeat(8);
    let hidden =
        |name| format!("# GET /{name}\n+ Response 200\n    + Attributes\n        + a (object)\n{spaces}+ b ({name})\n");
    let text = format!("# API\n{}{}", hidden("Missing"), hidden("string"));
    let fixed = apib::parse(&Arena::new(), &text, &Options::default().dialect(Dialect::Crafter)).fix();
    assert_eq!(str::from_utf8(fixed.bytes()).unwrap(), text.replace(&format!("{spaces}+ b (s"), "        + b (s"));
    assert_eq!(fixed.repairs(), 1);
}

#[test]
fn fixes_only_the_entry_file() {
    let files = [("b.apib", "# GET /b\n+ Response 200\n    {}\n# Data Structures\n## B\n")];
    let file = |body| format!("# GET /a\n+ Request\n    + Attributes (B)\n+ Response 200\n{body}\n# Import b.apib\n");
    let fixed = with_files(file("    {}"), &files, |document| document.fix());
    assert_eq!((fixed.bytes(), fixed.repairs()), (file("\n        {}").as_bytes(), 1));
}

#[test]
fn follows_the_dialect() {
    let file = |indent| format!("# A\n# GET /a\n+ Response 200\n  + Body\n\n{indent}{{}}\n");
    let fixed = apib::parse(&Arena::new(), &file("    "), &Options::default().dialect(Dialect::Crafter)).fix();
    assert_eq!(fixed.bytes(), file("        ").as_bytes());
}

#[test]
fn the_text_of_a_sample_keeps_every_space() {
    let sample =
        "    + Attributes\n        + a\n            + Sample\n\n                text\n                +item\n\n";
    let fixed = with_document(format!("{ACTION}{sample}        +b: 1\n"), |document| document.fix());
    assert_eq!(str::from_utf8(fixed.bytes()).unwrap(), format!("{ACTION}{sample}        + b: 1\n"));
}

#[test]
fn a_section_that_would_read_differently_is_left_alone_and_the_others_are_fixed() {
    let sample = "    + Attributes\n        + a\n            + Sample\n\n                +item\n\n";
    let file = |body| format!("{ACTION}{sample}+ Response 400\n{body}\n");
    with_document(file("    {}"), |document| {
        assert_eq!(document.diagnostics().filter(|found| found.fix().is_some()).count(), 2);
        assert_eq!(str::from_utf8(document.fix().bytes()).unwrap(), file("\n        {}"));
    });
}
