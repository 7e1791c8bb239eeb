//! Files as people save them.

use apib::Encoding;

use crate::support::{case, single_files};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_api() {
    for text in single_files().iter().filter(|text| case(text).rules().is_empty()) {
        let marked = format!("\u{feff}{text}");
        let mixed = text.lines().zip(["\r\n", "\n", "\r\n", "\r"].iter().cycle()).flat_map(|(line, end)| [line, end]);
        let with_tabs = |line: &str| match line.trim_start().starts_with(['+', '-']) {
            true => line.replacen("    ", "\t", (line.len() - line.trim_start().len()) / 4) + "\n",
            false => format!("{line}\n"),
        };
        let ways = [
            ("CRLF", text.replace('\n', "\r\n").into_bytes()),
            ("CR", text.replace('\n', "\r").into_bytes()),
            ("mixed", mixed.collect::<String>().into_bytes()),
            ("tabs", text.lines().map(with_tabs).collect::<String>().into_bytes()),
            ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
            ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
            ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
            ("byte order mark", marked.into_bytes()),
            ("no final newline", text.trim_end().into()),
            ("blank lines first", format!("\n \n{text}").into_bytes()),
        ];
        let clean = case(text).api();
        for (way, bytes) in ways {
            assert!(case(bytes).api() == clean, "{way} changes {}", clean["meta"]["title"]);
        }
    }
}

#[test]
fn trailing_spaces_and_lower_case_keywords() {
    let clean = "# Group G\n## A [/a]\n### GET\n+ Response 200 (application/json)\n    + Attributes (T)\n# Data Structures\n## T\n+ One Of\n    + a: 1\n";
    let keywords = ["Group", "Response", "Attributes", "Data Structures", "One Of"];
    let lower = keywords.iter().fold(clean.to_owned(), |text, word| text.replace(word, &word.to_lowercase()));
    assert_eq!(case(lower).api(), case(clean).api());
    assert_eq!(case(clean.replace('\n', " \t \n")).api(), case(clean).api());
}

#[test]
fn other_bytes_are_windows_1252_unless_the_encoding_is_named() {
    let guessed = case(b"\n# Caf\xE9 \xB3\n");
    assert_eq!(guessed.read(|document| document.api().name().to_owned()), "Café ³");
    assert_eq!(guessed.rules(), ["assumed-encoding@2"]);
    assert!(guessed.messages().contains("--encoding"));
    let named = guessed.options(|options| options.encoding(Encoding::for_label("latin2").unwrap()));
    assert_eq!((named.read(|document| document.api().name().to_owned()), named.rules()), ("Café ł".into(), vec![]));
}

#[test]
fn a_mistake_is_named() {
    let padding = "\n".repeat(40);
    for (text, cause) in [
        ("# GET /a\n+ Response 200\n\u{a0}\u{a0}+ Body\n", "no-break space"),
        (&format!("# GET /a\n+ Response 200\n\u{a0}\u{a0}+ Body\n{padding}"), "no-break space"),
        ("# A\n## Read [GET\u{a0}/a]\n", "no-break space"),
        ("PK\u{3}\u{4}\0\0\0", "a binary file"),
        ("{\"name\": 1}", "a JSON file"),
        ("{\n \"swagger\": \"2.0\"}", "an OpenAPI document"),
        ("# Shop\nopenapi: 3.0.0\ninfo:\n  title: A\n", "an OpenAPI document"),
    ] {
        assert!(case(text).messages().contains(cause), "{text}");
    }
}
