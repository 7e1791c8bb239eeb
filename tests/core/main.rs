//! The parser, the generator and the API Elements writer, through the library's public API.

mod allocations;
mod api;
mod blueprint;
mod bundle;
mod contracts;
mod corpus;
mod crafter;
mod diagnostics;
mod extensions;
mod formats;
mod generation_rules;
mod generator;
mod imports;
mod invariants;
mod limits;
mod mson;
mod mson_specification;
mod properties;
mod reading_rules;
mod rename;
mod saved_files;
mod schemas;
mod shortcuts;
mod slips;
mod streaming;
mod support;
