//! Parsing and writing with only the checks that cost next to nothing, so that it tries the most inputs.

#![no_main]

#[expect(dead_code, reason = "other targets use the rest")]
#[path = "../../tests/core/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| invariants::check_quickly(bytes));
