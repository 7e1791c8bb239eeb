//! With a warm arena and buffer, a document costs next to no heap allocation.

use apib::{Arena, Options, Output};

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
