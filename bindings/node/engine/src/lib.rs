//! The WebAssembly module behind the npm package. `lib/engine.js` is its only caller.
//!
//! Large values do not pass through the generated glue: JavaScript writes the input into this module's memory, and
//! reads the output from it.

mod ascii;
mod ast;
mod commands;
mod diagnostics;
mod host;
mod project;
mod request;
mod system;

use std::ffi::OsString;

use apib::project::Failure;
use apib::{Arena, Input};
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use request::Request;

/// The memory that one call after another works in.
#[wasm_bindgen]
#[derive(Default)]
pub struct Engine {
    arena: Arena,
    input: Vec<u8>,
    output: Vec<u8>,
    spare: Vec<u8>,
}

#[wasm_bindgen]
impl Engine {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        std::panic::set_hook(Box::new(|panic| host::panicked(&panic.to_string())));
        Self::default()
    }

    /// Makes room for the input, and gives its address.
    pub fn reserve(&mut self, length: usize) -> *mut u8 {
        if self.input.len() < length {
            self.input.reserve_exact(length - self.input.len());
            self.input.resize(length, 0);
        }
        self.input.as_mut_ptr()
    }

    /// Answers a request about the first `length` bytes of the input. Both the request and the report are JSON.
    pub fn run(&mut self, request: &str, length: usize) -> String {
        self.arena.reset();
        self.output.clear();
        match self.answer(request, length) {
            Ok(report) => report,
            Err(failure) if failure.is::<Failure>() => json!({"failure": failure.to_string()}).to_string(),
            Err(refusal) => json!({"refusal": refusal.to_string()}).to_string(),
        }
    }

    /// Runs a command line, whose first word is the program. Gives the exit status.
    pub fn command(&self, words: Vec<String>) -> u8 {
        apib::cli::run(words.into_iter().map(OsString::from).collect(), &system::Node)
    }

    pub fn output_address(&self) -> *const u8 {
        self.output.as_ptr()
    }

    pub fn output_length(&self) -> usize {
        self.output.len()
    }
}

impl Engine {
    fn answer(&mut self, request: &str, length: usize) -> Result<String, Box<dyn std::error::Error>> {
        let request = Request::read(request)?;
        let bytes = &self.input[..length];
        if request.flag("isProject") {
            project::run(&request, bytes, &mut self.output)?;
            return Ok(json!({}).to_string());
        }
        let mut input = Input::new(simdutf8::basic::from_utf8(bytes)?);
        if let Some(name) = request.text("name") {
            input = input.name(name);
        }
        if request.flag("hasLoader") {
            input = input.loader(&host::Files);
        }
        let report = commands::run(&request, &self.arena, input, &mut self.output)?;
        if request.flag("wantsAscii") {
            ascii::escape(&mut self.output, &mut self.spare)?;
        }
        Ok(report.to_string())
    }
}
