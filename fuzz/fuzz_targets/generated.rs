//! The input steers the writing of a valid blueprint, whose schemas must be valid and accept their bodies.

#![no_main]

#[path = "../../tests/core/generator.rs"]
mod generator;

libfuzzer_sys::fuzz_target!(|choices: &[u8]| generator::check(choices));
