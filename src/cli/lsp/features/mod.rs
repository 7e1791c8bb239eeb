//! The answers to requests.

pub mod actions;
pub mod colours;
pub mod completion;
pub mod convert;
mod edits;
pub mod hover;
pub mod navigation;
pub mod outline;
pub mod rename;
