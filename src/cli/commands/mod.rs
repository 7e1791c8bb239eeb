//! A module for each command.

pub mod bundle;
pub mod check;
#[cfg(feature = "cli")]
pub mod completions;
pub mod crafter;
pub mod drafter;
pub mod index;
pub mod openapi;
pub mod parse;
mod peer;
mod single;
pub mod tokens;
pub mod tree;
