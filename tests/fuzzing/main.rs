//! The checks of the fuzz targets, on seeded random input and on the inputs in `regressions/`.

#[path = "../openapi/invariants.rs"]
mod openapi;
#[path = "../core/invariants.rs"]
mod parsing;
mod promises;
mod spellings;
#[path = "../tooling/invariants.rs"]
mod tooling;

use std::path::Path;

use quickcheck::{Arbitrary, Gen};

/// Runs of random bytes. Each check prints the blueprint that fails it.
fn seeded(count: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut random = Gen::from_size_and_seed(400, 7);
    (0..count).map(move |_| Vec::arbitrary(&mut random))
}

#[test]
fn an_api_is_the_same_in_any_spelling() {
    for choices in seeded(1000) {
        spellings::check(&choices);
    }
}

#[test]
fn a_fix_keeps_its_promises_beside_a_huge_number() {
    promises::check(b"# Data Structures\n## T\n+ a: 1e999 (Number)\n+ b: one two\n");
}

#[test]
fn a_fix_keeps_its_promises_in_any_spelling() {
    for choices in seeded(300) {
        let [meaning, spelling] = spellings::split(&choices);
        promises::check(spellings::blueprint(&meaning, &spelling).0.as_bytes());
    }
}

#[test]
fn the_regression_corpus_passes_every_check() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fuzzing/regressions");
    let paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        println!("{}", path.display());
        let bytes = std::fs::read(path).unwrap();
        parsing::check_scanner(&String::from_utf8_lossy(&bytes));
        parsing::check_quickly(&bytes);
        parsing::check_parse(&bytes, &apib::MemoryLoader::new());
        openapi::check(&bytes);
        tooling::check(&bytes);
        promises::check(&bytes);
    }
}
