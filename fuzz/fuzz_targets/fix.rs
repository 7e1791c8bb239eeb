//! The promises of `--fix`.

#![no_main]

#[path = "../../tests/fuzzing/promises.rs"]
mod promises;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| promises::check(bytes));
