//! Imports, include directives, and the loaders.

use std::cell::Cell;

use apib::{Arena, FileLoader, Input, Loader, Options, Output};
use serde_json::json;

use crate::support::{case, elements};

const PING: &str = "# GET /ping\n+ Response 204\n";

#[test]
fn imports_are_relative_and_share_their_types() {
    let blueprint = case("# A\n# Import parts/a.apib\n")
        .file(
            "parts/a.apib",
            "# Import ../types.apib\n# GET /a\n+ Response 200 (application/json)\n    + Attributes (T)\n",
        )
        .file("types.apib", "# Data Structures\n## T\n+ a: b\n");
    for blueprint in [blueprint.clone(), blueprint.crafter()] {
        assert_eq!((blueprint.body(), blueprint.rules()), (json!({"a": "b"}), vec![]));
        let result = blueprint.json(Output::json().source_maps(true));
        assert!(elements(&result, "sourceMap").iter().any(|map| map["file"] == "types.apib"));
    }
}

#[test]
fn a_cycle_shows_its_chain() {
    let blueprint = case("# A\n# Import b.apib\n").file("b.apib", "# Group B\n# Import api.apib\n");
    assert_eq!(blueprint.rules(), ["import-cycle@b.apib:2"]);
    assert!(blueprint.messages().contains("api.apib -> b.apib -> api.apib"));
    assert_eq!(case("<!-- include(b.md) -->\n").file("b.md", ":[](b.md)\n").rules(), ["import-cycle@b.md:1"]);
}

#[test]
fn an_include_keeps_its_indentation() {
    for directive in ["<!-- include(body.json) -->", ":[Body](body.json)"] {
        let blueprint =
            case(format!("# GET /a\n+ Response 200\n\n        {directive}\n")).file("body.json", "{\n  \"a\": 1\n}\n");
        assert_eq!(blueprint.body_text().unwrap(), "{\n  \"a\": 1\n}\n");
    }
    let inline = case("# GET /a\n+ Response 200\n\n        [<!-- include(one) -->, 2]\n").file("one", "1\n");
    assert_eq!(inline.body(), json!([1, 2]));
}

#[test]
fn a_diagnostic_names_the_included_file_and_its_line() {
    let blueprint = case("# A\n\n<!-- include(part.md) -->\n# GET /b\n").file("part.md", "\n# GET /a\n");
    assert_eq!(blueprint.rules(), ["missing-response@4", "missing-response@part.md:2"]);
}

#[test]
fn a_missing_file_a_url_and_no_loader_are_errors_at_the_directive() {
    for directive in ["# Import gone.apib", "<!-- include(gone.md) -->", ":[](https://example.com/a.md)"] {
        assert_eq!(case(format!("# A\n\n{directive}\n")).rules(), ["import-failed@3"]);
    }
    let arena = Arena::new();
    let document = apib::parse(&arena, "<!-- include(Cargo.toml) -->\n", &Options::default());
    assert!(document.diagnostics().next().unwrap().message().contains("no loader"));
}

#[test]
fn a_file_is_read_once() {
    struct Counting(Cell<usize>);
    impl Loader for Counting {
        fn load(&self, _: &str, _: usize) -> std::io::Result<Vec<u8>> {
            self.0.set(self.0.get() + 1);
            Ok(PING.into())
        }
    }
    let (arena, loader) = (Arena::new(), Counting(Cell::new(0)));
    let input = Input::new("# Import a.apib\n# Import ./a.apib\n# Import b/../a.apib\n").loader(&loader);
    let document = apib::parse_input(&arena, input, &Options::default());
    assert_eq!((document.api().actions().count(), loader.0.get()), (1, 1));
}

#[test]
fn the_file_loader_stays_under_its_root() {
    let top = tempfile::tempdir().unwrap();
    let inner = top.path().join("inner");
    std::fs::create_dir_all(inner.join("folder")).unwrap();
    std::fs::write(top.path().join("outside.apib"), PING).unwrap();
    let refusal = |path: &str| FileLoader::new(&inner).root(&inner).load(path, 1000).unwrap_err().to_string();
    assert!(refusal("../outside.apib").contains("--root"));
    assert!(refusal(top.path().join("outside.apib").to_str().unwrap()).contains("outside the root"));
    assert!(refusal("folder").contains("not a regular file"));
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../outside.apib", inner.join("link.apib")).unwrap();
        assert!(refusal("link.apib").contains("outside the root"));
    }
    assert_eq!(FileLoader::new(&inner).root(top.path()).load("../outside.apib", 1000).unwrap(), PING.as_bytes());
}
