//! Renames a named type in a blueprint and in the files that it reads, and prints what would change.
//!
//! `cargo run --example rename -- corpus/library.apib Loan Lending`

use std::error::Error;
use std::path::Path;

use apib::index::SymbolKind;
use apib::{Arena, FileLoader, Input, Options};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [path, old_name, new_name] = arguments.as_slice() else { return Err("usage: rename FILE OLD NEW".into()) };

    let bytes = std::fs::read(path)?;
    let loader = FileLoader::new(Path::new(path).parent().unwrap_or(Path::new(".")));
    let arena = Arena::new();
    let document = apib::parse_input(&arena, Input::bytes(&bytes).name(path).loader(&loader), &Options::default());

    let symbols = document.symbols();
    let named_type = symbols
        .iter()
        .find(|symbol| symbol.kind() == SymbolKind::NamedType && symbol.spelling() == old_name)
        .ok_or_else(|| format!("{path} defines no type {old_name}"))?;
    for edit in document.rename(named_type, new_name)? {
        let location = edit.location();
        println!("{location}: {} -> {}", &location.file_text()[location.bytes()], edit.text());
    }
    Ok(())
}
