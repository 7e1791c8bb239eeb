//! A lint of one's own: `cargo run --example lint -- api.apib`.

use std::process::ExitCode;

use apib::{Arena, FileLoader, Input, Location, Options};

fn main() -> std::io::Result<ExitCode> {
    let path = std::env::args().nth(1).ok_or_else(|| std::io::Error::other("usage: lint FILE"))?;
    let bytes = std::fs::read(&path)?;
    let loader = FileLoader::new(std::path::Path::new(&path).with_file_name(""));
    let arena = Arena::new();
    let document = apib::parse_input(&arena, Input::bytes(&bytes).name(&path).loader(&loader), &Options::default());

    let mut status = ExitCode::SUCCESS;
    let mut report = |location: Location<'_>, message: &str| {
        println!("{location}: {message}");
        status = ExitCode::FAILURE;
    };
    for action in document.api().actions() {
        if action.description().is_empty() {
            report(action.location(), "describe this action");
        }
        for response in action.transactions().filter_map(|transaction| transaction.response()) {
            let has_location = response.headers().any(|(name, _)| name.eq_ignore_ascii_case("Location"));
            if response.status() == Some("201") && !has_location {
                report(response.location(), "say where the new resource is, in a Location header");
            }
        }
    }
    Ok(status)
}
