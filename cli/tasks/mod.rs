//! The commands that ask the sites a question, and the personal portal.

pub mod bom;
pub mod delivery;
pub mod effectivity;
pub mod find;
pub mod fleet;
pub mod geometry;
pub mod library;
pub mod package;
pub mod portal;
pub mod screen;
pub mod units;
