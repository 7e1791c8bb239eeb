//! Parsing and writing in both dialects, with the output read back by `serde_json`.

#![no_main]

#[expect(dead_code, reason = "other targets use the rest")]
#[path = "../../tests/core/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| invariants::check_parse(bytes, &apib::MemoryLoader::new()));
