//! JSON, YAML, tuples and source maps.

use apib::{Offsets, Output};
use serde_json::{Value, json};
use yaml_rust2::{Yaml, YamlLoader};

use crate::support::{attributes, case, elements, single_files};

fn to_json(yaml: &Yaml) -> Value {
    match yaml {
        Yaml::Hash(fields) => fields.iter().map(|(key, value)| (key.as_str().unwrap(), to_json(value))).collect(),
        Yaml::Array(items) => items.iter().map(to_json).collect(),
        Yaml::String(text) => json!(text),
        Yaml::Real(digits) => digits.parse().unwrap(),
        Yaml::Integer(number) => json!(number),
        Yaml::Boolean(value) => json!(value),
        Yaml::Null => Value::Null,
        other => panic!("{other:?}"),
    }
}

#[test]
fn yaml_and_indented_json_read_back_equal() {
    let awkward = attributes("\n+ no: 1.0\n+ `#`: `a: \u{7f}\u{85}\u{2028}\u{1}`\n+ n: 1e3 (number)\n+ e (array)", "");
    // Large enough to be written in several parts.
    let large = case(single_files().concat().repeat(2));
    for blueprint in [awkward.clone(), awkward.crafter(), large] {
        let plain = blueprint.json(Output::json().source_maps(true));
        let yaml = YamlLoader::load_from_str(&blueprint.text(Output::yaml().source_maps(true))).unwrap();
        assert!(to_json(&yaml[0]) == plain);
        assert!(blueprint.json(Output::json().source_maps(true).pretty(true)) == plain);
    }
}

#[test]
fn a_very_long_string_leaves_in_pieces() {
    struct Pieces(Vec<Vec<u8>>);
    impl std::io::Write for Pieces {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            self.0.push(bytes.to_vec());
            Ok(bytes.len())
        }
        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }
    let (long, mut out) = ("é\"\u{1}".repeat(300_000), Pieces(Vec::new()));
    let blueprint = case(format!("# A\n{long}\n# GET /a\n+ Response 200\n\n        {long}\n"));
    blueprint.read(|document| document.write_elements(&mut out, &Output::json().pretty(true))).unwrap();
    assert!(out.0.iter().all(|piece| piece.len() < 2 << 20));
    let result: Value = serde_json::from_slice(&out.0.concat()).unwrap();
    assert!(elements(&result, "copy")[0]["content"] == long && elements(&result, "asset")[0]["content"] == long + "\n");
}

#[test]
fn json_has_one_line_unless_it_is_indented() {
    assert_eq!(case("# A\n\nB\nC\n").text(Output::json()).lines().count(), 1);
    assert!(case("# A\n").text(Output::json().pretty(true)).starts_with("{\n  \"element\": \"parseResult\",\n"));
}

#[test]
fn source_maps_count_in_the_chosen_unit() {
    let blueprint = case("# é🔥\n\nText é\n");
    let copy = |output: Output| blueprint.json(output.source_maps(true))[3][0][3][0][2]["sourceMap"].take();
    assert_eq!(copy(Output::compact()), json!([[6, 7]]));
    assert_eq!(copy(Output::compact().offsets(Offsets::Bytes)), json!([[10, 8]]));
    assert_eq!(copy(Output::compact().offsets(Offsets::Utf16)), json!([[7, 7]]));
}

#[test]
fn an_error_of_the_writer_is_returned() {
    let result =
        case(single_files().concat()).read(|document| document.write_elements(&mut &mut [0; 100][..], &Output::json()));
    assert_eq!(result.unwrap_err().kind(), std::io::ErrorKind::WriteZero);
}
