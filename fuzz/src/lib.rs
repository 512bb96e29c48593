//! The laws that each parser keeps on any input. `scripts/fuzz` searches for inputs that break
//! them, and `tests/seeded.rs` tries a fixed few thousand.

#![allow(
    clippy::expect_used,
    clippy::missing_panics_doc,
    clippy::panic,
    reason = "a broken law is reported by a panic"
)]

mod mutation;
mod reader;
mod samples;
mod targets;

pub use mutation::{Dice, mutate};
pub use targets::{TARGETS, Target};
