//! With a warm arena and buffer, a document costs next to no heap allocation, and its views cost memory only once.

use apib::{Arena, Dialect, Document, Options, Output, OwnedDocument};

use crate::support::corpus_folder;

#[test]
fn heap_allocations_are_pinned() {
    let (mut arena, mut out) = (Arena::new(), Vec::new());
    for (name, expected) in [("library", 0), ("weather", 0), ("parcels", 0), ("payments", 0), ("greenhouse", 1)] {
        let text = std::fs::read_to_string(corpus_folder().join(format!("{name}.apib"))).unwrap();
        for output in [Output::json(), Output::json().source_maps(true)] {
            let mut count = || {
                let measured = allocation_counter::measure(|| {
                    out.clear();
                    arena.reset();
                    apib::parse(&arena, &text, &Options::default()).write_elements(&mut out, &output).unwrap();
                });
                measured.count_total
            };
            // The arena keeps only its largest block, so it needs a second round to settle.
            assert_eq!([count(), count(), count()][2], expected, "{name}");
        }
    }
}

/// With escapes, a slip, prose of several lines and a body that must be copied together.
const VIEWED: &str = "# My \\_API\n## N\\_ote [/n/{id}]\n+ Parameters\n    + id: 1 (Number)\n\n### GET\n\
    + Response 200 (application/json)\n    a\n    b\n\n+ Response 201\n    + Attributes (T)\n        + c\\_d (T)\n\
    \n# Data Structures\n## T\n+ a\\_b: 1, 2 (array[number]) - One\n  two\n";

fn use_views(document: &Document<'_>) {
    let at = |text| document.completions("<input>", VIEWED.find(text).unwrap()).len();
    assert!(at("T)") > 0 && at("T)\n\n") + at("_ote") + at("array") > 0);
    assert!(document.tree().root().children().count() > 0);
    assert!(!document.symbols().is_empty() && !document.tokens().is_empty());
}

#[test]
fn a_thousand_views_keep_the_memory_of_one() {
    for dialect in [Dialect::Standard, Dialect::Crafter] {
        let owned = OwnedDocument::new(VIEWED, &Options::default().dialect(dialect));
        owned.read(use_views);
        let measured = allocation_counter::measure(|| (0..1000).for_each(|_| owned.read(use_views)));
        assert_eq!(measured.bytes_current, 0, "{dialect:?}");
    }
}

#[test]
fn an_owned_document_is_parsed_once_for_readers_that_take_turns() {
    let all: Vec<_> = (0..20).map(|_| OwnedDocument::new(VIEWED, &Options::default())).collect();
    let read_all = || allocation_counter::measure(|| all.iter().for_each(|owned| owned.read(|_| {}))).count_total;
    assert!(read_all() > 0);
    assert_eq!(std::thread::scope(|scope| scope.spawn(read_all).join().unwrap()), 0);
}
