//! The `apib` command line.

use std::io::Write;
use std::path::PathBuf;

use clap::Parser;

#[derive(Parser)]
enum Command {
    Parse {
        input: PathBuf,
        #[arg(long, default_value = "json")]
        format: String,
        #[arg(long, default_value = "standard")]
        dialect: String,
        #[arg(long)]
        sourcemap: bool,
        #[arg(long)]
        tolerant: bool,
    },
}

fn main() -> std::io::Result<std::process::ExitCode> {
    let Command::Parse { input, format, dialect, sourcemap, tolerant } = Command::parse();
    let (bytes, name) = (std::fs::read(&input)?, input.to_string_lossy());
    let dialect = if dialect == "crafter" { apib::Dialect::Crafter } else { apib::Dialect::Standard };
    let loader = apib::FileLoader::new(input.parent().unwrap_or(&input));
    let (arena, options) = (apib::Arena::new(), apib::Options::default().dialect(dialect).tolerant(tolerant));
    let document = apib::parse_input(&arena, apib::Input::bytes(&bytes).name(&name).loader(&loader), &options);
    let output = match format.as_str() {
        "yaml" => apib::Output::yaml(),
        "compact" => apib::Output::compact(),
        _ => apib::Output::json(),
    };
    let mut out = std::io::stdout().lock();
    document.write_elements(&mut out, &output.source_maps(sourcemap))?;
    writeln!(out)?;
    Ok(u8::from(document.has_errors()).into())
}
