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
    let guessed = case(b"\n# Caf\xE9 \xB3\n# GET /z\n+ Response 204\n");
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

#[test]
fn a_stray_byte_in_utf8_spoils_only_itself() {
    let name = |bytes: &[u8]| case(bytes).read(|document| document.api().name().to_owned());
    assert_eq!(name(b"# Caf\xC3\xA9 \x93x\x94\n"), "Café \u{fffd}x\u{fffd}");
    assert_eq!(case(b"# \xEF\xBF\xBD\nit\x92s\n# GET /z\n+ Response 204\n").rules(), ["assumed-encoding@2"]);
    // Each has two bytes that happen to be a character of UTF-8.
    assert_eq!(name(b"# \x84Gru\xDF\x93\n"), "„Gruß“");
    assert_eq!(name(b"# \xAB CAF\xC9\xA0\xBB\n"), "« CAFÉ\u{a0}»");
}

#[test]
fn the_tree_and_fixes_keep_stray_bytes() {
    let start = b"# \xC3\xA9\xE6\xB8\xA9 \xE6\xB8 \x92\xFF\n# GET /1\n+ Response 200\n";
    let written = [start, &b"    \xC3\xA9\x92\n"[..]].concat();
    let (printed, fixed) = case(&written).read(|document| {
        let mut printed = Vec::new();
        document.tree().write_source(&mut printed).unwrap();
        (printed, document.fix().bytes().to_vec())
    });
    assert_eq!(printed, written);
    assert_eq!(fixed, [start, &b"\n        \xC3\xA9\x92\n"[..]].concat());
}

#[test]
fn windows_code_pages_are_encodings() {
    let labels = ["cp932", "CP936", "windows-949", "ms950", "cp1250", "cp874", "cp65001", "cp28592"];
    let names = ["Shift_JIS", "GBK", "EUC-KR", "Big5", "windows-1250", "windows-874", "UTF-8", "ISO-8859-2"];
    assert_eq!(labels.map(|label| Encoding::for_label(label).unwrap().name()), names);
    assert_eq!(["cp437", "cp", "932"].map(Encoding::for_label), [None; 3]);
}
