//! The scanner against a plain reading of the text, and each vector loop against its safe twin.

#![no_main]

#[expect(dead_code, reason = "other targets use the rest")]
#[path = "../../tests/core/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    #[cfg(fuzzing)]
    apib::assert_twins_agree(bytes);
    invariants::check_scanner(&String::from_utf8_lossy(bytes));
});
