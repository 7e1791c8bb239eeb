//! The input steers the writing of an API in many spellings, which must all be read alike.

#![no_main]

#[path = "../../tests/fuzzing/spellings.rs"]
mod spellings;

libfuzzer_sys::fuzz_target!(|choices: &[u8]| spellings::check(choices));
