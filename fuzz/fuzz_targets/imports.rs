//! Imports and includes. Form feeds divide the input into the entry file and the files that it may ask for.

#![no_main]

#[expect(dead_code, reason = "other targets use the rest")]
#[path = "../../tests/core/invariants.rs"]
mod invariants;

const PATHS: [&str; 4] = ["a.apib", "b.apib", "parts/c.apib", "body.json"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.split(|byte| *byte == b'\x0c');
    let entry = parts.next().unwrap_or_default();
    let files = PATHS.iter().zip(parts).fold(apib::MemoryLoader::new(), |files, (path, part)| files.file(path, part));
    invariants::check_parse(entry, &files);
});
