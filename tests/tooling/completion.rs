//! What is offered where `|` stands.

use apib::tree::Kind;
use apib::{Arena, Dialect, Options};

use crate::{with_document, with_files};

const TYPES: &str = "\n\n# Data Structures\n## Tag (string)\n## Note\n+ id\n## List (array)\n";
const ACTION: &str = "# Note [/notes/{id}{?page,size}]\n## Read [GET]\n";

/// The texts that are offered, with commas between them.
fn offered(marked: &str) -> String {
    with_document(marked.replace('|', ""), |document| {
        let all = document.completions("api.apib", marked.find('|').unwrap());
        all.iter().map(|own| own.text()).collect::<Vec<_>>().join(",")
    })
}

fn accepted(marked: &str, label: &str) -> String {
    let mut text = marked.replace('|', "");
    with_document(text.clone(), |document| {
        let all = document.completions("api.apib", marked.find('|').unwrap());
        let chosen = all.iter().find(|own| own.label() == label).unwrap_or_else(|| panic!("{marked}: {all:?}"));
        text.replace_range(chosen.range(), chosen.text());
    });
    text
}

#[test]
fn sections_depend_on_the_parent_and_the_indentation() {
    let in_action = "Response ,Request,Parameters,Attributes,Relation: ";
    assert_eq!(offered(&format!("{ACTION}+ |")), in_action);
    assert_eq!(offered(&format!("{ACTION}+ Response 200\n    + Body\n\n            x\n\n- Re|")), in_action);
    assert_eq!(offered(&format!("{ACTION}+ Response 200\r\n\t+ |\r\n")), "Attributes,Headers,Body,Schema");
    assert_eq!(offered(&format!("{ACTION}+ Response 200\n    |")), "+ Attributes,+ Headers,+ Body,+ Schema");
    assert_eq!(offered("# Note [/notes]\n+ |"), "Parameters,Attributes,Model");
    assert_eq!(offered("# Data Structures\n## A\n+ a (enum)\n    + |"), "Include ,Members,Sample,Default");
    assert_eq!(offered("# Data Structures\n## A\n+ One |"), "One Of");
    assert_eq!(offered("# API\n# Data S|"), "Data Structures");
    assert!(offered("|").starts_with("# Group ,# Data Structures,"));
}

#[test]
fn prose_and_code_get_nothing() {
    for end in [
        "Some te|",
        "Some (te|",
        "+ a list (te|",
        "+ Response 200\n\n        + |",
        "+ Response 200\n\n        [|",
        "```\n+ |\n```\n",
        "+ Response 200\n    + Attributes\n        + id - see (|",
        "+ Response 200\n    + Attributes\n        + id (pattern=\"a,|",
        "+ Response 200\n    + Attributes\n        + id (string) |",
        "<!-- parse-ignore-start -->\n+ |\n<!-- parse-ignore-end -->\n",
    ] {
        assert_eq!(offered(&format!("{ACTION}{end}")), "", "{end}");
    }
}

#[test]
fn a_definition_takes_one_type_and_each_attribute_once() {
    let member = |line: &str| offered(&format!("{ACTION}+ Attributes\n    + {line}{TYPES}"));
    assert!(member("a-b: -1 (|").starts_with("string,number,boolean,object,array,enum,Tag,Note,List,required,"));
    assert_eq!(member("a (array[Tag, N|])"), "string,number,boolean,object,array,enum,Tag,Note,List");
    assert!(member("a (Tag, required, |)").starts_with("fixed,fixed-type,nullable,"));
    assert_eq!(member("Include |"), "Note");
    assert!(offered(&format!("{ACTION}+ Attributes (N|{TYPES}")).contains("Note"));
    assert!(offered(&format!("{TYPES}## Own (|)\n")).contains("List,required"));
    let parameter = offered(&format!("{ACTION}+ Parameters\n    + id (|{TYPES}"));
    assert_eq!(parameter, "string,number,boolean,enum,Tag,required,optional");
}

#[test]
fn the_whole_word_is_replaced() {
    let ends = |marked: &str, label, end: &str| {
        let text = accepted(marked, label);
        assert!(text.ends_with(end), "{text}");
    };
    ends(&format!("{ACTION}+ Response 4|00 (text/plain)"), "404", "+ Response 404 (text/plain)");
    ends(&format!("{ACTION}+ Req|uest 200"), "Response", "+ Response 200");
    ends(&format!("{ACTION}+ Response 200 (application/j|)"), "application/json", " (application/json)");
    ends(&format!("{ACTION}+ Request (a/b)\n+ Response 200 (|"), "a/b", " 200 (a/b");
    ends(&format!("{ACTION}+ Response 200\n    + Headers\n\n            Accept: |"), "text/csv", "Accept: text/csv");
    ends("# My Note [/n]\n+ Model\n\n        x\n\n## GET\n+ Response 200\n\n    [My N|]", "My Note", " [My Note][]");
    ends("# Resource Prototypes\n## Known\n+ Response 401\n\n# Group A (K|", "Known", "A (Known");
    ends("# Data Structures\n## `a,b` (string)\n## B\n+ é🔥 (|)", "a,b", "(`a,b`)");
}

#[test]
fn only_variables_without_a_parameter_are_offered() {
    let resource = "# Note [/notes/{id}{?page,size*}]\n+ Parameters\n    + id\n";
    assert_eq!(offered(&format!("{resource}    + |")), "page,size");
    assert_eq!(offered(&format!("{resource}## GET\n+ Parameters\n    + page|\n    + size\n")), "page");
    assert_eq!(offered(&format!("{resource}## A [GET /a/{{id}}/{{b}}]\n+ Parameters\n    |")), "+ b");
    assert_eq!(offered("# GET /{a}\n+ Parameters\n    + |"), "a");
}

#[test]
fn a_part_is_completed_where_it_is_included() {
    let entry = format!("{ACTION}+ Parameters\n    <!-- include(part.md) -->\n# Import other.apib\n");
    let at_end = |file: &str, part: &str, other: &str| {
        with_files(&entry, &[("part.md", part), ("other.apib", other), ("id.md", "+ id\n")], |document| {
            let all = document.completions(file, if file == "part.md" { part.len() } else { other.len() });
            all.iter().map(|own| own.label()).collect::<Vec<_>>().join(",")
        })
    };
    assert_eq!(at_end("part.md", "", ""), "id,page,size");
    assert_eq!(at_end("part.md", "+ id\n+ ", ""), "page,size");
    assert_eq!(at_end("part.md", "<!-- include(id.md) -->\n", ""), "page,size");
    assert_eq!(at_end("other.apib", "", "+ "), "");
    assert!(at_end("other.apib", "", "").starts_with("Group,"));
}

/// What makes a section whole.
fn ending(kind: Kind, indent: &str) -> String {
    match kind {
        Kind::Response => "200".into(),
        Kind::Mixin => "Mixed".into(),
        Kind::Import => "other.apib".into(),
        Kind::Relation | Kind::Group | Kind::Message => "a".into(),
        Kind::SubGroup => "a\n### Message b".into(),
        Kind::Prototypes => "\n## P\n+ Response 401".into(),
        Kind::SchemaStructures => "\n## S\n+ Body\n\n        1".into(),
        Kind::Body | Kind::Schema | Kind::Headers => format!("\n\n{indent}        a: b"),
        _ => format!("\n{indent}    + a"),
    }
}

#[test]
fn the_parser_reads_each_section_and_attribute_where_it_is_offered() {
    let attributes = format!("{ACTION}+ Response 200\n    + Attributes\n        ");
    let places = [
        "# API\n".to_owned(),
        "# Group G\n## SubGroup S\n### Message M\n".into(),
        "# Note [/notes]\n".into(),
        ACTION.into(),
        format!("{ACTION}+ Request\n    "),
        format!("{ACTION}+ Response 200\n    "),
        format!("{ACTION}+ Parameters\n    + id (enum)\n        "),
        format!("{attributes}+ a (array)\n            "),
        format!("{attributes}+ a (enum)\n            "),
        format!("{attributes}+ One Of\n            "),
        format!("{attributes}+ a (string, "),
        attributes,
        "# Data Structures\n## A\n".into(),
        "# Schema Structures\n## A\n+ Body\n\n        1\n\n".into(),
        "# Resource Prototypes\n## A\n+ Response 400\n".into(),
    ];
    let loader = apib::MemoryLoader::new().file("other.apib", "");
    for (dialect, start) in
        [Dialect::Standard, Dialect::Crafter].map(|own| places.iter().map(move |at| (own, at))).into_iter().flatten()
    {
        let (arena, options) = (Arena::new(), Options::default().dialect(dialect));
        let document = apib::parse(&arena, start, &options);
        let all = document.completions("<input>", start.len());
        assert!(!all.is_empty(), "{dialect:?} {start}");
        for own in all {
            let indent = start.rsplit('\n').next().unwrap();
            let end = match own.kind() {
                Kind::TypeAttribute => if own.text().ends_with('=') { "\"1\")" } else { ")" }.into(),
                Kind::Default if own.text().ends_with(' ') => "a".into(),
                kind => ending(kind, indent),
            };
            let mixed = if start.contains("(array)") {
                "array"
            } else if start.contains("(enum)") {
                "enum"
            } else {
                "object"
            };
            let text = format!("{start}{}{end}\n\n# Data Structures\n## Mixed ({mixed})\n+ b\n", own.text());
            let written = apib::parse_input(&arena, apib::Input::new(&text).loader(&loader), &options);
            let tree = written.tree();
            let leaf = tree.node_at(start.len()).unwrap();
            let line = leaf.start().line();
            let is_read =
                leaf.ancestors().chain([leaf]).any(|node| node.kind() == own.kind() && node.start().line() == line);
            assert!(is_read, "{dialect:?} {own:?}\n{text}");
        }
    }
}

#[test]
fn every_place_in_a_blueprint_gives_ranges_around_it() {
    let text = format!("\u{feff}{ACTION}+ Parameters\r\n\t+ é (enum[🔥\r+ Response 2 (\n\n    [x\n```\n{TYPES}#");
    with_document(&text, |document| {
        let mut count = 0;
        for byte in 0..text.len() + 2 {
            for own in document.completions("api.apib", byte) {
                assert!(own.range().start <= byte && byte <= own.range().end);
                assert!(!text[own.range()].contains(['\r', '\n']));
                count += 1;
            }
        }
        assert!(count > 100);
    });
}
