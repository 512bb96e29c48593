//! Right, or plainly incomplete, whatever a site does.

mod model;
mod operations;
mod outages;
pub mod relay;
mod seeded;
