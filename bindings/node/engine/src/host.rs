//! What JavaScript does for the module. None of these functions throws, since that would skip Rust's frames.

use std::io;
use std::time::Duration;

use apib::Loader;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// Gives nothing if the file cannot be read. [`load_error`] then says why.
    fn load(path: &str, max_size: usize) -> Option<Vec<u8>>;
    #[wasm_bindgen(js_name = loadError)]
    fn load_error() -> String;
    /// Milliseconds. WebAssembly has no clock.
    fn now() -> f64;
    /// A trap follows, which carries no message.
    pub fn panicked(message: &str);
}

/// The time since some moment before the call.
pub fn time() -> Duration {
    Duration::try_from_secs_f64(now() / 1000.0).unwrap_or_default()
}

pub struct Files;

impl Loader for Files {
    fn load(&self, path: &str, max_size: usize) -> io::Result<Vec<u8>> {
        load(path, max_size).ok_or_else(|| io::Error::other(load_error()))
    }
}
