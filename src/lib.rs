//! A parser for [API Blueprint](https://apiblueprint.org) and MSON.
//!
//! ```
//! let text = "# Notes API\n\n## Note [/notes/{id}]\n\n### Read a note [GET]\n\n+ Response 204\n";
//! let arena = apib::Arena::new();
//! let document = apib::parse(&arena, text, &apib::Options::default());
//! assert!(!document.has_errors());
//!
//! let action = document.api().actions().next().unwrap();
//! assert_eq!((action.method(), action.uri()), ("GET", "/notes/{id}"));
//!
//! let mut json = Vec::new();
//! document.write_elements(&mut json, &apib::Output::json())?;
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! Parsing never fails: it gives a [`Document`], whose [`diagnostics`](Document::diagnostics) say what is wrong. The
//! document borrows from the text and lives in an [`Arena`]. No file is read unless [`parse_input`] gets a [`Loader`].

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub mod api;
mod arena;
mod blueprint;
mod bundle;
#[cfg(feature = "check")]
mod check;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod cli;
mod compare;
pub mod completion;
mod context;
mod diagnostic;
mod dialect;
mod document;
mod elements;
mod fix;
mod generate;
pub mod index;
mod json;
mod memory;
mod model;
mod mson;
mod openapi;
mod options;
mod output;
mod owned;
mod position;
#[cfg(feature = "project")]
pub mod project;
mod prose;
mod record;
pub mod scan;
mod simd;
mod source;
mod stream;
mod syntax;
pub mod tokens;
pub mod tree;
mod types;
mod vocabulary;

pub use arena::Arena;
pub use bundle::{BundleError, bundle};
#[cfg(feature = "check")]
pub use check::{CheckOptions, RuleError, SettingsError};
pub use diagnostic::{Rule, Severity};
pub use dialect::Dialect;
pub use document::{Diagnostic, Document, Edit, Input, Location, parse, parse_input};
pub use fix::Fixed;
pub use openapi::{OpenApiOptions, OpenApiVersion};
pub use options::{Limits, Options};
pub use output::Output;
pub use owned::OwnedDocument;
pub use position::{Offsets, Position};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use simd::agreement::assert_simd_matches_scalar;
pub use source::{Encoding, FileLoader, Loader, MemoryLoader};
pub use stream::Stream;
