//! The invariants, on seeded random input.

use apib::MemoryLoader;
use quickcheck::{Gen, QuickCheck};

use crate::support::single_files;
use crate::{generator, invariants};

fn seeded(size: usize, tests: u64) -> QuickCheck {
    QuickCheck::new().rng(Gen::from_size_and_seed(size, 2)).tests(tests).max_tests(tests)
}

#[test]
fn any_input_parses() {
    fn property(bytes: Vec<u8>, text: String) {
        invariants::check_parse(&bytes, &MemoryLoader::new());
        invariants::check_parse(text.as_bytes(), &MemoryLoader::new());
        invariants::check_quickly(text.as_bytes());
        invariants::check_scanner(&text);
    }
    seeded(200, 200).quickcheck(property as fn(Vec<u8>, String));
}

#[test]
fn lines_of_marks_scan_as_they_read() {
    fn property(picks: Vec<u8>) {
        let pieces = ["\n", "\n", "\r", "\r\n", " ", "    ", "\t", "+", "-", "*", "#", "1.", "```", "=", "word", "é"];
        invariants::check_scanner(
            &picks.iter().map(|pick| pieces[usize::from(*pick) % pieces.len()]).collect::<String>(),
        );
    }
    seeded(2000, 100).quickcheck(property as fn(Vec<u8>));
}

#[test]
fn shuffled_lines_of_the_corpus_parse() {
    fn property(runs: Vec<(u16, u8)>) {
        static CORPUS: std::sync::LazyLock<String> = std::sync::LazyLock::new(|| single_files().concat());
        let lines: Vec<_> = CORPUS.split_inclusive('\n').collect();
        let run = |(start, length): &(u16, u8)| {
            lines[usize::from(*start) % lines.len()..].iter().take(usize::from(length % 8))
        };
        invariants::check_parse(
            runs.iter().flat_map(run).copied().collect::<String>().as_bytes(),
            &MemoryLoader::new(),
        );
    }
    seeded(30, 300).quickcheck(property as fn(Vec<(u16, u8)>));
}

#[test]
fn generated_schemas_accept_generated_bodies() {
    seeded(300, 3000).quickcheck((|choices: Vec<u8>| generator::check(&choices)) as fn(Vec<u8>));
}
