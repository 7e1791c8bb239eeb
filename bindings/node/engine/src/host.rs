//! What JavaScript does for the module. None of these functions throws, since that would skip Rust's frames.

use std::io;

use apib::Loader;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// Gives nothing if the file cannot be read. [`load_error`] then says why.
    fn load(path: &str, max_size: usize) -> Option<Vec<u8>>;
    #[wasm_bindgen(js_name = loadError)]
    fn load_error() -> String;
    #[wasm_bindgen(js_name = findElsewhere)]
    fn find_elsewhere(path: &str, target: &str) -> Option<String>;
    /// Milliseconds. WebAssembly has no clock.
    pub fn now() -> f64;
    /// A trap follows, which carries no message.
    pub fn panicked(message: &str);
}

pub struct Files;

impl Loader for Files {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        load(path, max_size).ok_or_else(|| io::Error::other(load_error()))
    }

    fn find_elsewhere(&self, path: &str, target: &str) -> Option<String> {
        find_elsewhere(path, target)
    }
}
