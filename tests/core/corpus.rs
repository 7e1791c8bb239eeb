//! The whole result for each blueprint of `corpus/`. Review a change with `cargo insta review`.

use apib::{Arena, Dialect, FileLoader, Input, Options, Output};

use crate::support::{corpus_folder, written};

fn check(path: &str, dialect: Dialect) {
    let file = corpus_folder().join(format!("{path}.apib"));
    let (bytes, loader) = (std::fs::read(&file).unwrap(), FileLoader::new(file.parent().unwrap()));
    let (arena, options) = (Arena::new(), Options::default().dialect(dialect));
    let document = apib::parse_input(&arena, Input::bytes(&bytes).loader(&loader), &options);
    assert_eq!(document.diagnostics().len() > 0, path == "untidy");
    // The tuples are the shortest form. A line for each element that holds others keeps a difference readable.
    let mut result = written(&document, Output::compact());
    for name in ["category", "resource", "transition", "httpRequest", "httpResponse", "asset", "member", "annotation"] {
        result = result.replace(&format!("[\"{name}\","), &format!("\n[\"{name}\","));
    }
    insta::assert_snapshot!(format!("{}-{dialect:?}", path.replace('/', "-")).to_lowercase(), result);
}

#[test]
fn results_match_their_snapshots() {
    for path in ["library", "weather", "parcels", "payments", "greenhouse", "phrasebook", "untidy", "generics"] {
        check(path, Dialect::Standard);
    }
    check("includes/museum", Dialect::Standard);
}

#[test]
fn extensions_match_their_snapshots_in_both_dialects() {
    for name in ["validation", "prototypes", "messages", "schema-structures", "query-arrays", "imports/ferries"] {
        check(&format!("extensions/{name}"), Dialect::Standard);
        check(&format!("extensions/{name}"), Dialect::Crafter);
    }
}
