//! What a blueprint describes. Both dialects fill the same model, and every writer reads it.

mod api;
mod data;

pub(crate) use api::*;
pub use data::BaseType;
pub(crate) use data::*;
