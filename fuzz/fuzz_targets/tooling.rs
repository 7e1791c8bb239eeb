//! The tree's round trip, the token table's links, the symbol index, and that repairs settle.

#![no_main]

#[path = "../../tests/tooling/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| invariants::check(bytes));
