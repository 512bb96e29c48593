//! Right, or plainly incomplete, whatever a site does.

mod model;
mod outages;
mod relay;
mod seeded;
