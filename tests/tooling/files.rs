//! The views of imported and included files.

use apib::tree::Kind;

use crate::{with_document, with_files};

const ENTRY: &str = "# GET /a\n+ Response 200\n    + Attributes\n        <!-- include(parts/members.md) -->\n\n\
    # GET /b\n+ Response 200\n    + Attributes\n        <!-- include(parts/members.md) -->\n\n\
    # Import parts/types.apib\n# Import missing.apib\n";
const FILES: [(&str, &str); 3] = [
    ("parts/members.md", "+ tag (Tag)\r\n<!-- include(more.md) -->\r\n+ id: 1 (number)\r\n"),
    ("parts/more.md", "+ more\n"),
    ("parts/types.apib", "# Data Structures\n## Tag (String)\n"),
];

#[test]
fn each_file_has_a_lossless_tree() {
    with_files(ENTRY, &FILES, |document| {
        let files: Vec<_> = document.files().map(|file| (file.file(), &file.file_text()[file.bytes()])).collect();
        assert_eq!(files, [("api.apib", ENTRY), FILES[0], FILES[1], FILES[2]]);
        for (name, text) in files {
            let tree = document.tree_of(name).unwrap();
            let leaves = tree.root().descendants().filter(|node| node.children().next().is_none());
            assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), text);
            assert!(tree.root().descendants().all(|node| node.kind() != Kind::Error), "{name}");
        }
        assert!(document.tree_of("missing.apib").is_none() && document.tokens_of("missing.apib").is_none());
    });
}

#[test]
fn a_part_is_read_as_what_it_is_in_the_blueprint() {
    with_files(ENTRY, &FILES, |document| {
        let tree = document.tree_of("parts/members.md").unwrap();
        let number = tree.node_at(FILES[0].1.find("number").unwrap()).unwrap();
        assert_eq!((number.kind(), number.start().line(), number.start().column()), (Kind::TypeName, 3, 10));
        assert!(number.ancestors().any(|node| node.kind() == Kind::Attributes));
        let tokens = document.tokens_of("parts/more.md").unwrap();
        assert!(tokens.iter().any(|token| (token.text(), token.stack(), token.range()) == ("more", "member", 2..6)));
    });
}

#[test]
fn directives_lead_to_their_files() {
    with_files(ENTRY, &FILES, |document| {
        let targets = |file| -> Vec<_> {
            let tree = document.tree_of(file).unwrap();
            tree.root().descendants().filter_map(|node| node.target().map(str::to_owned)).collect()
        };
        assert_eq!(targets("api.apib"), ["parts/members.md", "parts/members.md", "parts/types.apib"]);
        assert_eq!(targets("parts/members.md"), ["parts/more.md"]);
    });
}

#[cfg(feature = "check")]
#[test]
fn a_part_is_fixed_alone() {
    with_files(ENTRY, &FILES, |document| {
        let fixed = |file| document.fix_file(file, &apib::CheckOptions::default()).unwrap();
        assert_eq!(fixed("parts/types.apib").bytes(), b"# Data Structures\n## Tag (string)\n");
        assert_eq!((fixed("parts/more.md").bytes(), fixed("parts/more.md").repairs()), (&b"+ more\n"[..], 0));
    });
}

#[test]
fn any_attributes_have_a_body() {
    let text = "# A [/a]\n+ Attributes (B)\n    + own: 1 (number)\n\n# Loop [/b]\n+ Attributes (Loop)\n    + a: x\n\n\
        # Data Structures\n## B\n+ inherited: x\n";
    with_document(text, |document| {
        let bodies: Vec<_> = document.api().resources().map(|own| own.attributes().unwrap().body()).collect();
        assert_eq!(bodies[0].as_deref(), Some("{\n  \"inherited\": \"x\",\n  \"own\": 1\n}"));
        assert_eq!(bodies[1].as_deref(), Some("{\n  \"a\": \"x\"\n}"));
    });
}
