//! 16 bytes at a time: with NEON, in WebAssembly, and on an x86-64 processor that has SSSE3 but no AVX2.
//!
//! The loops are written once, from the few steps that [`lane`] has for each of them.

mod escape;
#[cfg_attr(target_arch = "x86_64", path = "sse.rs")]
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
#[cfg_attr(target_arch = "wasm32", path = "wasm.rs")]
mod lane;
mod lines;
mod search;

pub(super) use escape::{copy_if_plain, escape};
pub(super) use lane::is_available;
pub(crate) use lines::{leading_plain, leading_spaces};
pub(super) use lines::{line_ends, tally};
pub(super) use search::{find, find_pair, members};

pub(super) use super::portable::skip_below_del;
