//! A blueprint means the same with LF and with CRLF.

use apib::{Dialect, Output};
use quickcheck::{Arbitrary, Gen};

use crate::support::{case, single_files, written};

/// The elements, the OpenAPI document, the diagnostics and the fixed text, with LF in the last.
fn results(text: &str, dialect: Dialect) -> [String; 4] {
    let case = case(text).options(|options| options.dialect(dialect));
    case.read(|document| {
        let elements: serde_json::Value = serde_json::from_str(&written(document, Output::json())).unwrap();
        let mut openapi = Vec::new();
        document.write_openapi(&mut openapi, &Output::json()).unwrap();
        [
            elements["content"][0].to_string(),
            String::from_utf8(openapi).unwrap(),
            case.messages(),
            String::from_utf8_lossy(document.fix().bytes()).replace("\r\n", "\n"),
        ]
    })
}

/// A part of a blueprint, with stray white space and lines of prose.
fn roughened(text: &str, random: &mut Gen) -> String {
    let mut rough = String::from("# API\n");
    let lines: Vec<_> = text.lines().collect();
    for line in lines.iter().skip(usize::arbitrary(random) % lines.len()).take(40) {
        let margin = &line[..line.len() - line.trim_start().len()];
        rough += line;
        match u8::arbitrary(random) % 24 {
            0 => rough += "  ",
            1 => rough += "\n   ",
            2 => rough += &format!("\n{margin}    more\n{margin}      text"),
            3 => rough += &format!("\n\n{margin}    One\n{margin}     \n{margin}    \ttwo\n"),
            4 => rough += "\nOne\n \t\n\ttwo",
            _ => {}
        }
        rough += "\n";
    }
    rough
}

#[test]
fn every_result_is_the_same_with_crlf() {
    let texts = single_files();
    for seed in 0..200 {
        let text = roughened(&texts[seed % texts.len()], &mut Gen::from_size_and_seed(1000, seed as u64));
        for dialect in [Dialect::Standard, Dialect::Crafter] {
            let with_crlf = results(&text.replace('\n', "\r\n"), dialect);
            for (lf, crlf) in results(&text, dialect).iter().zip(&with_crlf) {
                assert_eq!(lf, crlf, "seed {seed}, {dialect:?}:\n{text}");
            }
        }
    }
}
