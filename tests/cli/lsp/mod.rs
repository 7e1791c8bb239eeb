//! `apib lsp`, through the protocol. `editors/tests` has the tests with clients from elsewhere.

mod diagnostics;
mod editor;
mod features;
mod navigation;
mod protocol;
mod random_edits;
