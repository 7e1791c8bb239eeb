//! The views for tools: the lossless tree, its repairs, the symbol index and the token table.

mod completion;
mod files;
mod fix;
mod index;
mod invariants;
mod properties;
mod tokens;
mod tree;

use apib::{Arena, Document, Input, MemoryLoader, Options};

/// Parses `bytes` as `api.apib`, beside `files`.
fn with_files<T>(bytes: impl AsRef<[u8]>, files: &[(&str, &str)], read: impl FnOnce(&Document<'_>) -> T) -> T {
    let loader = files.iter().fold(MemoryLoader::new(), |loader, (path, text)| loader.file(path, *text));
    let input = Input::bytes(bytes.as_ref()).name("api.apib").loader(&loader);
    read(&apib::parse_input(&Arena::new(), input, &Options::default()))
}

fn with_document<T>(bytes: impl AsRef<[u8]>, read: impl FnOnce(&Document<'_>) -> T) -> T {
    with_files(bytes, &[], read)
}

fn json(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> serde_json::Value {
    let mut out = Vec::new();
    write(&mut out).unwrap();
    serde_json::from_slice(&out).unwrap()
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}
