//! Lists each named type with the members that it inherits and includes: `cargo run --example resolved_types -- api.apib`.

use apib::api::Member;
use apib::{FileLoader, Options, OwnedDocument};

fn main() -> std::io::Result<()> {
    let path = std::env::args().nth(1).ok_or_else(|| std::io::Error::other("usage: resolved_types FILE"))?;
    let loader = FileLoader::new(std::path::Path::new(&path).with_file_name(""));
    OwnedDocument::load(&path, std::fs::read(&path)?, &loader, &Options::default()).read(|document| {
        for named in document.api().types() {
            println!("{} ({})", named.name(), named.base_type().name());
            print_members(named.resolved_members(), "  ");
        }
    });
    Ok(())
}

fn print_members(members: Option<Vec<Member<'_>>>, indent: &str) {
    let Some(members) = members else { return println!("{indent}too large to list") };
    for member in members {
        match member {
            Member::Property(own) => {
                println!("{indent}{}: {} at {}", own.name(), own.value().type_name(), own.location())
            }
            Member::Item(item) => println!("{indent}{}", item.literal().unwrap_or(item.type_name())),
            Member::OneOf(one_of) => {
                for choice in one_of.choices() {
                    println!("{indent}one choice:");
                    print_members(choice.resolved_members(), &format!("{indent}  "));
                }
            }
            _ => {}
        }
    }
}
