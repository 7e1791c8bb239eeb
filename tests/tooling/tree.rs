use apib::tree::{EditError, Kind, Node, SyntaxTree};
use apib::{Arena, Encoding, Input, Limits, Offsets, Options, Output, Rule};

use crate::{json, utf16, with_document, with_files};

/// The kinds of the nodes that hold others, and the kinds and texts of the leaves that are words.
fn shape(node: Node<'_>) -> String {
    let is_word = |node: &Node<'_>| !node.kind().is_space() && !matches!(node.kind(), Kind::Marker | Kind::Punctuation);
    match node.children().next() {
        None => format!("{}:{}", node.kind().name(), node.text()),
        Some(_) => format!(
            "{}({})",
            node.kind().name(),
            node.children().filter(is_word).map(shape).collect::<Vec<_>>().join(" ")
        ),
    }
}

fn first<'t>(tree: &'t SyntaxTree<'_>, kind: Kind) -> Node<'t> {
    tree.root().descendants().find(|node| node.kind() == kind).unwrap()
}

fn shape_of(text: &str, kind: Kind) -> String {
    with_document(text, |document| shape(first(&document.tree(), kind)))
}

fn printed(tree: &SyntaxTree<'_>) -> Vec<u8> {
    let mut out = Vec::new();
    tree.write_source(&mut out).unwrap();
    out
}

#[test]
fn sections_nest_by_meaning() {
    assert_eq!(
        shape_of("HOST: h\n\n# A\n# Group G\nText\n# R [/r/{id}]\n# GET\n+ Response 204\n", Kind::Document),
        "document(metadata(name:HOST value:h) heading(name:A) group(heading(keyword:Group name:G) description(text:Text) \
         resource(heading(name:R uri(uri_text:/r/ uri_variable:id)) action(heading(method:GET) \
         response(signature(keyword:Response status:204))))))"
    );
}

#[test]
fn members_are_split_into_words() {
    assert_eq!(
        shape_of("# Data Structures\n## A\n+ b: 1, 2 (array[number, [A](#a)], fixed) - Text\n    + 3\n", Kind::Member),
        "member(signature(name:b value:1 value:2 type_definition(type_name:array type_name:number type_name:A text:#a \
         type_attribute:fixed) description(text:Text)) member(signature(value:3)))"
    );
}

#[test]
fn a_keyword_in_a_description_is_prose() {
    assert_eq!(
        shape_of("# A\n+ Response 200 <!-- a\nb -->\n", Kind::Description),
        "description(text:+ Response 200 comment:<!-- a\nb -->)"
    );
}

#[test]
fn values_are_decoded() {
    let text = "# N\\_o [GET /a]\r\n+ Response 200\r\n\r\n\t\t{\r\n\t\t\t1\r\n\t\t}\r\n# Data Structures\r\n## A\r\n+ b: `c-d`\r\n";
    with_document(text, |document| {
        let tree = document.tree();
        let read = |kind| (first(&tree, kind).text(), first(&tree, kind).value().unwrap().into_owned());
        assert_eq!(read(Kind::Name), ("N\\_o", "N_o".into()));
        assert_eq!(read(Kind::Value), ("`c-d`", "c-d".into()));
        assert_eq!(read(Kind::Body).1, "{\n    1\n}\n");
    });
}

#[test]
fn broken_text_carries_its_diagnostic() {
    with_document("# GET /a\n+ Response 200\n    + Attributes (Nope)\n+ Respnse 404\n", |document| {
        let tree = document.tree();
        let rules = |kind| first(&tree, kind).diagnostics().map(|found| found.rule()).collect::<Vec<_>>();
        assert_eq!(rules(Kind::Attributes), [Rule::UndefinedType]);
        assert_eq!(rules(Kind::Error), [Rule::UnrecognizedBlock]);
        assert_eq!(first(&tree, Kind::Error).text(), "+ Respnse 404\n");
    });
    with_document("{\"a\": 1}", |document| {
        assert_eq!(first(&document.tree(), Kind::Error).diagnostics().next().unwrap().rule(), Rule::NotABlueprint);
    });
}

#[test]
fn an_ignored_region_is_one_node() {
    let region = "<!-- parse-ignore-start -->\n# GET /b\n<!-- parse-ignore-end -->";
    assert_eq!(
        shape_of(&format!("# GET /a\n+ Response {region} 200\n"), Kind::Response),
        format!("response(signature(keyword:Response ignored:{region} status:200))")
    );
    with_document("# A\n<!-- parse-ignore-start -->\n# GET /b\n", |document| {
        assert_eq!(first(&document.tree(), Kind::Ignored).diagnostics().next().unwrap().rule(), Rule::UnclosedIgnore);
        assert!(document.symbols().is_empty());
    });
}

#[test]
fn an_include_stands_where_its_file_is_read() {
    with_files(
        "# GET /a\n+ Response 200\n    + Body\n\n            :[](b.json)\n",
        &[("b.json", "{}\n")],
        |document| {
            let tree = document.tree();
            let include = first(&tree, Kind::Include);
            assert_eq!((include.parent().unwrap().kind(), include.value().unwrap()), (Kind::Body, "b.json".into()));
        },
    );
}

#[test]
fn ranges_count_the_bytes_of_the_file() {
    with_document(utf16("\u{feff}# 🔥\n# GET /a\n"), |document| {
        let tree = document.tree();
        let method = tree.node_at(17).unwrap();
        assert_eq!((method.kind(), method.bytes()), (Kind::Method, 16..22));
        assert_eq!((method.start().offset(Offsets::Chars), method.start().line(), method.start().column()), (7, 2, 3));
        assert!(tree.node_at(30).is_none());
    });
}

#[test]
fn an_edit_keeps_the_encoding_and_the_damage_beside_it() {
    let lone_surrogate =
        |method| [utf16("\u{feff}# a"), vec![0, 0xD8], utf16(&format!("\n# {method} /a")), vec![7]].concat();
    let cases = [
        (lone_surrogate("GET"), lone_surrogate("é")),
        (b"# caf\xE9\r\n# GET /a".to_vec(), b"# caf\xE9\r\n# \xE9 /a".to_vec()),
        (b"\xEF\xBB\xBF# \xE2\x82\n# GET /\xFF".to_vec(), b"\xEF\xBB\xBF# \xE2\x82\n# \xC3\xA9 /\xFF".to_vec()),
    ];
    for (before, after) in cases {
        with_document(before, |document| {
            let mut tree = document.tree();
            tree.set_text(first(&tree, Kind::Method).id(), "é").unwrap();
            assert_eq!(printed(&tree), after);
        });
    }
}

#[test]
fn the_character_after_damage_has_its_own_bytes() {
    with_document([utf16("\u{feff}# a"), vec![0, 0xD8], utf16("\nb")].concat(), |document| {
        assert_eq!(first(&document.tree(), Kind::LineEnd).bytes(), 10..12);
    });
}

#[test]
fn an_outer_edit_replaces_inner_ones_and_refuses_later_ones() {
    with_document(b"# GET /\xE9\n+ Response 200\n", |document| {
        let mut tree = document.tree();
        let (status, response) = (first(&tree, Kind::Status).id(), first(&tree, Kind::Response).id());
        assert_eq!(
            tree.set_text(status, "🔥"),
            Err(EditError::Unencodable('🔥', Encoding::for_label("latin1").unwrap()))
        );
        tree.set_text(status, "201").unwrap();
        tree.set_text(response, "").unwrap();
        assert_eq!(tree.set_text(status, "202"), Err(EditError::InsideEdit));
        assert_eq!(printed(&tree), b"# GET /\xE9\n");
    });
}

#[test]
fn input_over_the_size_limit_prints_back() {
    let (arena, options) = (Arena::new(), Options::default().limits(Limits::default().input_size(2)));
    let document = apib::parse_input(&arena, Input::bytes(b"# Long\n"), &options);
    assert_eq!(printed(&document.tree()), b"# Long\n");
}

#[test]
fn json_has_every_field() {
    let root = with_document("# é", |document| json(|out| document.tree().write_json(out, &Output::json())));
    let range = serde_json::json!({
        "bytes": [2, 4], "chars": [2, 3], "start": {"line": 1, "column": 3}, "end": {"line": 1, "column": 4}
    });
    assert_eq!(
        root["children"][0]["children"][2],
        serde_json::json!({"id": 4, "parent": 1, "kind": "name", "range": range, "text": "é", "value": "é", "value_bytes": [2, 4], "children": []})
    );
}

#[test]
fn children_are_inserted_and_removed_and_one_node_is_printed() {
    with_document(
        "# GET /a\n+ Response 200\n    + Attributes\n        + a\n        + b\n+ Response 404\n",
        |document| {
            let mut tree = document.tree();
            let ids = |kind| -> Vec<_> {
                tree.root().descendants().filter(|it| it.kind() == kind).map(|it| it.id()).collect()
            };
            let (members, attributes, action) = (ids(Kind::Member), ids(Kind::Attributes)[0], ids(Kind::Action)[0]);
            let index_of =
                |id| tree.node(id).unwrap().parent().unwrap().children().position(|it| it.id() == id).unwrap();
            let (first_member, last_response) = (index_of(members[0]), index_of(ids(Kind::Response)[1]));
            tree.insert_child(action, last_response, "+ Response 400\n").unwrap();
            tree.insert_child(attributes, first_member + 2, "        + z\n").unwrap();
            tree.remove(members[0]).unwrap();
            tree.insert_child(attributes, first_member, "        + y\n").unwrap();
            assert_eq!(tree.insert_child(attributes, 99, "x"), Err(EditError::UnknownNode));
            assert_eq!(tree.insert_child(members[0], 0, "x"), Err(EditError::InsideEdit));

            let section = "    + Attributes\n        + y\n        + b\n        + z\n";
            assert_eq!(tree.node(attributes).unwrap().print(), section);
            let mut source = Vec::new();
            tree.write_source(&mut source).unwrap();
            assert_eq!(
                source,
                format!("# GET /a\n+ Response 200\n{section}+ Response 400\n+ Response 404\n").as_bytes()
            );
        },
    );
}

#[test]
fn a_value_has_a_range_of_its_own() {
    let text = "# GET /a\n+ Response 200\n    + Attributes\n        + a: `x y`\n    + Body\n\n        ```\n        {}\n        ```\n";
    with_document(text, |document| {
        let tree = document.tree();
        let value = |kind| tree.root().descendants().find(|node| node.kind() == kind).unwrap().value_bytes();
        let values = [Kind::Value, Kind::Body, Kind::Response].map(|kind| value(kind).map(|range| &text[range]));
        assert_eq!(values, [Some("x y"), Some("{}"), None]);
    });
}

#[test]
fn a_section_has_the_comments_above_it_and_in_its_first_line() {
    let text = "# API\n<!-- far -->\n\nText <!-- aside -->\n<!-- one -->\n<!-- two -->\n# Data Structures\n## A\n+ a - A <!-- own -->\n";
    with_document(text, |document| {
        let tree = document.tree();
        let owners = tree.root().descendants().flat_map(|node| node.comments().map(move |it| (node.kind(), it.text())));
        let structures = Kind::DataStructures;
        assert_eq!(
            owners.collect::<Vec<_>>(),
            [(structures, "<!-- one -->"), (structures, "<!-- two -->"), (Kind::Member, "<!-- own -->")]
        );
    });
}
