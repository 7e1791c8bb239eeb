//! The vector loops and their tests alone, which are quick to build for another processor.

#![allow(dead_code, unused_imports, reason = "the callers of the loops are not here")]

#[path = "../../src/simd/mod.rs"]
mod simd;
