//! The scanner against a plain reading of the text, and each vector loop against its scalar version.

#![no_main]

#[expect(dead_code, reason = "other targets use the rest")]
#[path = "../../tests/core/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    #[cfg(fuzzing)]
    apib::assert_simd_matches_scalar(bytes);
    invariants::check_scanner(&String::from_utf8_lossy(bytes));
});
