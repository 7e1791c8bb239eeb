//! Runs the real binary in scratch folders.

#![cfg(feature = "cli")]

mod baseline;
mod batch;
mod check;
mod docs;
mod files;
mod fix;
mod include_folders;
mod large;
mod lsp;
mod parse;
mod peers;
mod pipes;
mod projects;
mod safety;
mod sarif;
mod settings;
mod support;
mod tutorial;
mod views;
