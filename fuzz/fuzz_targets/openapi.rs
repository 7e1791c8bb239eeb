//! The OpenAPI converter.

#![no_main]

#[path = "../../tests/openapi/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| invariants::check(bytes));
