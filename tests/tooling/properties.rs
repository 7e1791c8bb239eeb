//! The invariants, on the corpus and on seeded random input.

use quickcheck::{Arbitrary, Gen, QuickCheck};

use crate::invariants::check;

#[rustfmt::skip]
const LINES: &[&str] = &[
    "", "", "", "FORMAT: 1A", "# API", "Title\n===", "# Group A (Base)", "## Note [/notes/{id}{?a,b*}]", "### Read [GET]",
    "# POST /x ##", "## N\\_o [PUT /y]", "# Data Structures", "## Note (object)", "## Tags (array[Note, `a b`])", "### Sample",
    "### Members", "# Resource Prototypes", "## Base", "# SubGroup S", "# Message M", "# Import part.apib",
    "+ Response 200 (application/json)", "+ Response 200", "+ Request A (text/plain)", "+ Model", "[Note][]", "+ Body",
    "+ Schema", "+ Headers", "Accept: */*", "+ Attributes (Note)", "+ Attributes (array[", "+ Parameters", "+ Relation: self",
    "+ id: 1, 2 (number, required) - é", "+ id = `1` (optional, `2`) ... old", "+ Include Note", "+ One Of", "+ Default: 1",
    "+ Values", "+", "1. one", "{", "}", "]", "{\"a\": [1, \"\\é\", null]", "Some prose.", "```", "~~~ json", "> quote", "---",
    "<!-- note -->", "<!--", "<!-- parse-ignore-start -->", "<!-- parse-ignore-end -->", "<!-- include(body.json) -->",
    ":[](part.apib)", "\u{a0}\u{a0}+ Body", "\u{feff}", "\u{c}",
];
const INDENTS: &[&str] = &["", "", "", "", "  ", "    ", "    ", "        ", "            ", "\t", " \t"];
const LINE_ENDS: &[&str] = &["\n", "\n", "\n", "\n", "\n\n", "\n\n", "\r\n", "\r", " ", ""];

/// Lines that blueprints have, in any order and at any depth.
#[derive(Clone, Debug)]
struct Jumble(Vec<String>);

impl Arbitrary for Jumble {
    fn arbitrary(random: &mut Gen) -> Self {
        let count = usize::arbitrary(random) % random.size();
        let line = |_| [INDENTS, LINES, LINE_ENDS].map(|parts| *random.choose(parts).unwrap()).concat();
        Self((0..count).map(line).collect())
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let lines = self.0.clone();
        Box::new((0..lines.len()).map(move |left_out| Self([&lines[..left_out], &lines[left_out + 1..]].concat())))
    }
}

fn seeded(tests: u64) -> QuickCheck {
    QuickCheck::new().rng(Gen::from_size_and_seed(24, 6)).tests(tests).max_tests(tests)
}

#[test]
fn hold_for_jumbled_lines() {
    fn property(Jumble(lines): Jumble) {
        for opening in ["", "# GET /a\n+ Response 200\n", "# Data Structures\n## Note\n"] {
            check((opening.to_owned() + &lines.concat()).as_bytes());
        }
    }
    seeded(400).quickcheck(property as fn(Jumble));
}

#[test]
fn hold_for_any_bytes_after_any_byte_order_mark() {
    fn property(bytes: Vec<u8>) {
        for mark in [&b""[..], b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"] {
            check(&[mark, &bytes].concat());
        }
    }
    seeded(300).quickcheck(property as fn(Vec<u8>));
}

#[test]
fn hold_for_damaged_utf16() {
    fn property(Jumble(lines): Jumble, place: usize, damage: u8) {
        let mut bytes = crate::utf16(&format!("\u{feff}# GET /a\n+ Response 200\n{}", lines.concat()));
        let place = 2 + place % (bytes.len() - 2);
        bytes[place] = 0xD8 | (damage & 7);
        check(&bytes[..bytes.len() - usize::from(damage >> 7)]);
    }
    seeded(200).quickcheck(property as fn(Jumble, usize, u8));
}

#[test]
fn hold_for_the_corpus() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let entries = [root.join("extensions"), root].into_iter().flat_map(|folder| folder.read_dir().unwrap());
    let files: Vec<_> = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file()).collect();
    assert!(files.len() > 10);
    files.iter().for_each(|path| check(&std::fs::read(path).unwrap()));
}

#[test]
fn hold_past_the_nesting_limit_on_a_small_stack() {
    let members: String = (0..200).map(|depth| format!("{}+ a\n", "    ".repeat(depth))).collect();
    let text =
        format!("# GET /a\n+ Response 200\n\n        {}\n# Data Structures\n## A\n{members}", "[".repeat(20_000));
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(move || check(text.as_bytes())).unwrap().join().unwrap();
}
