//! The invariants on the corpus and on seeded random input, and that generated examples fit their schemas.

use apib::{Arena, Dialect, Options};
use quickcheck::{Arbitrary, Gen};

use crate::convert_in;
use crate::invariants::check;

/// Raise it in the environment for a longer search.
fn rounds() -> u64 {
    std::env::var("QUICKCHECK_TESTS").map_or(300, |count| count.parse().unwrap())
}

fn pick<'a>(random: &mut Gen, choices: &[&'a str]) -> &'a str {
    random.choose(choices).unwrap()
}

fn below(random: &mut Gen, limit: usize) -> usize {
    u32::arbitrary(random) as usize % limit
}

#[test]
fn the_corpus_keeps_the_invariants() {
    let corpus = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let files = [corpus.join("extensions"), corpus].into_iter().flat_map(|folder| folder.read_dir().unwrap());
    let blueprints =
        files.map(|file| file.unwrap().path()).filter(|path| path.extension().is_some_and(|it| it == "apib"));
    assert!(blueprints.map(|path| check(&std::fs::read(path).unwrap())).count() > 10);
}

#[rustfmt::skip]
const URI_PIECES: &[&str] = &[
    "/a", "/", "/{id}", "/{key}", "{?q,id}", "{&q*}", "?q=1", "&r={id}", "{+id}", "{/id*}", "{;é}", "{#f}", "{", "}", "{}",
    "{*}", "{?}", "%5B", "{?%71}", "=", "#", "{id:2}",
];

#[rustfmt::skip]
const SCHEMA_PIECES: &[&str] = &[
    r##""$ref": "#""##, r##""$ref": "#/definitions/A""##, r##""$ref": "#/items/0""##, r#""$ref": 1"#, r#""id": "x""#,
    r#""$ref": "x""#, r#""definitions": {"A": @, "é": true, "B": 1}"#, r#""items": [@]"#, r#""items": @"#,
    r#""allOf": [@]"#, r#""extends": @"#, r#""type": ["null", @]"#, r#""properties": {"$ref": @, "value": @}"#,
    r#""required": true"#, r#""required": ["a"]"#, r#""default": {"$ref": "data"}"#, r#""nullable": true"#, r#""enum": [1]"#,
    r#""const": 1"#, r#""x-apib-ref": 1"#, r#""ref": 1"#, r#""example": 1"#, r#""title": "A""#, r#""dependencies": {"a": @}"#,
];

#[rustfmt::skip]
const SECTIONS: &[&str] = &[
    "# Group G", "# GET URI", "# Name [URI]", "## Name [POST URI]", "## PUT", "## LINK", "# Data Structures", "## A (B)",
    "## B (array[A])", "## A", "# Resource Prototypes\n## P", "# Group H (P)", "## SubGroup S\n### Message M",
    "# Schema Structures\n## B\n+ Body\n\n        1\n\n+ Schema\n\n        SCHEMA", "+ Include A", "+ a (A, fixed)",
    "+ Parameters\n    + id: 1 (number)\n    + q (A, optional)\n        + Default: x", "+ Attributes (A)", "+ Response 200",
    "+ Response 20 (a)", "+ Request R (application/json)", "+ Response 200 (application/json)", "    + Attributes (B)",
    "    + Schema\n\n            SCHEMA", "    + Body\n\n            SCHEMA", "    + Parameters\n        + id: 2",
    "    + Headers\n\n            Authorization: Basic\n            A: \"\n            a: 2", "Some \"text\".",
];

fn schema(random: &mut Gen, depth: usize) -> String {
    let count = if depth == 0 { 0 } else { below(random, 4) };
    let keywords = (0..count).map(|_| pick(random, SCHEMA_PIECES).replace('@', &schema(random, depth - 1)));
    format!("{{{}}}", keywords.collect::<Vec<_>>().join(", "))
}

#[test]
fn random_blueprints_keep_the_invariants() {
    for seed in 0..rounds() {
        let random = &mut Gen::from_size_and_seed(8, seed);
        let section = |_| {
            let uri: String = (0..below(random, 5)).map(|_| pick(random, URI_PIECES)).collect();
            pick(random, SECTIONS).replace("URI", &format!("/{uri}")).replace("SCHEMA", &schema(random, 3)) + "\n\n"
        };
        let text: String = (0..30).map(section).collect();
        assert!(std::panic::catch_unwind(|| check(text.as_bytes())).is_ok(), "seed {seed}:\n{text}");
    }
}

/// Members of an object, which use only the types after `T{owner}`. `level` is their depth.
fn members(random: &mut Gen, owner: usize, level: usize, text: &mut String) {
    for _ in 0..=below(random, 3) {
        let (indent, name) = ("    ".repeat(level), pick(random, &["a", "b", "c", "d", "e"]));
        let attribute =
            pick(random, &["", "", "", ", required", ", optional", ", nullable", ", fixed", ", fixed-type"]);
        let other = format!("T{}", owner + 1 + below(random, 4 - owner));
        let (line, has_members) = match below(random, if level < 2 { 13 } else { 10 }) {
            0 => (format!("{name}: x (string{attribute})"), false),
            1 => (format!("{name}: 2 (number{attribute})"), false),
            2 => (format!("h (boolean{attribute})"), false),
            3 => (format!("{name}: 1, 2 (array[number]{attribute})"), false),
            4 => (format!("{name} (array[{other}, string]{attribute})"), false),
            5 => (format!("{name} ({}{attribute})", pick(random, &["Colour", "List", "Id"])), false),
            6 => (format!("{name}: red ({}{attribute})", pick(random, &["Colour", "Id"])), false),
            7 => (format!("{name} ({other}{attribute})"), false),
            8 => (format!("Include {other}"), false),
            9 => (format!("One Of\n{indent}    + f{owner}: x\n{indent}    + g{owner}: 1 (number{attribute})"), false),
            10 => (format!("{name} (object{attribute})"), true),
            11 => (format!("{name} ({other}{attribute})"), true),
            _ => (format!("{name} (array{attribute})\n{indent}    + y\n{indent}    + ({other})"), false),
        };
        text.push_str(&format!("{indent}+ {line}\n"));
        if has_members {
            members(random, owner, level + 1, text);
        }
    }
}

#[test]
fn generated_examples_fit_their_schemas() {
    let (mut checked, mut failures) = (0, Vec::new());
    for seed in 0..rounds() {
        let random = &mut Gen::from_size_and_seed(8, seed);
        let mut text = "# GET /\n+ Response 200 (application/json)\n    + Attributes (T0)\n\n# Data Structures\n\n\
                        ## Colour (enum)\n+ red\n+ blue\n\n## List (array)\n+ z\n\n## Id (string)\n\n## T4\n+ a: z\n"
            .to_owned();
        for owner in 0..4 {
            let parent = if bool::arbitrary(random) { "object".to_owned() } else { format!("T{}", owner + 1) };
            text += &format!("\n## T{owner} ({parent}{})\n", pick(random, &["", "", "", ", fixed", ", fixed-type"]));
            members(random, owner, 0, &mut text);
        }
        for dialect in [Dialect::Standard, Dialect::Crafter] {
            // As in Crafter, a body loses an inherited One Of that has the same place in its list as a later one.
            let may_lose_choice = dialect == Dialect::Crafter && text.matches("One Of").count() > 1;
            if may_lose_choice || apib::parse(&Arena::new(), &text, &Options::default().dialect(dialect)).has_errors() {
                continue;
            }
            let converted = convert_in(dialect, &text);
            let example = &converted.media()["examples"]["example"]["value"];
            if !converted.accepts(&converted.media()["schema"], example) {
                failures.push(format!("seed {seed}, {dialect:?}:\n{text}\n{example}"));
            }
            checked += 1;
        }
    }
    let shortest = failures.iter().min_by_key(|failure| failure.len());
    assert!(shortest.is_none(), "{} failures, such as {}", failures.len(), shortest.unwrap());
    assert!(checked > rounds());
}

#[test]
fn a_body_is_json_just_where_serde_json_says_so() {
    const PIECES: &[&str] = &[
        "{",
        "}",
        "[",
        "]",
        ",",
        ":",
        " ",
        "\n        ",
        "\n                                                  ",
        "1",
        "-0.5e1",
        "null",
        "\"",
        "\"a\"",
        "\"\"",
        "\"a\":",
        "\\",
        "\\\"",
        "\\u00e9",
        "é",
        "\u{1}",
        "a text of more than thirty-two bytes",
    ];
    let mut json_count = 0;
    for seed in 0..rounds() * 10 {
        let random = &mut Gen::from_size_and_seed(8, seed);
        let inside: String = (0..below(random, 5)).map(|_| pick(random, PIECES)).collect();
        let body = pick(random, &["[@]", "[\"@\", \"ééééééééééééééééé\"]", "{\"a\": 1, @ 2}", "{\"b\": [@]}"])
            .replace('@', &inside);
        let converted = crate::convert(&format!("# GET /\n+ Response 200 (application/json)\n\n        {body}\n"));
        let example = &converted.media()["examples"]["example"]["value"];
        match serde_json::from_str::<serde_json::Value>(&body) {
            Ok(value) => {
                assert_eq!(*example, value, "{body}");
                json_count += 1;
            }
            Err(error) => {
                assert!(example.is_string() || error.to_string().contains("out of range"), "{body} became {example}")
            }
        }
    }
    assert!(json_count > rounds());
}
