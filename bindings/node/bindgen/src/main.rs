//! `apib-bindgen MODULE FOLDER`. It builds in a fraction of the time of the `wasm-bindgen` command.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else { return Err("usage: apib-bindgen MODULE FOLDER".into()) };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("engine").no_modules(true)?.typescript(true);
    bindgen.remove_name_section(true).generate(folder)?;
    Ok(())
}
