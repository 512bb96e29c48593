//! What is in a unit on a day, what has happened to it, and where a lot has gone.
//!
//! A `survey` asks the sites level by level, and their records make one `fleet`. A `dossier` is one
//! unit of it, with its `tree`, its `history` and its `contradictions`. A `trace` climbs from a
//! `suspect` lot or part to the end items. The `differences` hold a dossier against the design.

mod api;
mod asked;
mod bearers;
mod blocks;
mod contradictions;
mod differences;
mod dossier;
mod fleet;
mod goods;
mod history;
mod links;
mod pages;
mod reports;
mod retrofits;
mod rows;
mod sought;
mod span;
pub(crate) mod spellings;
mod survey;
mod suspect;
mod trace;
mod tree;
mod write;

pub use asked::Asked;
pub(crate) use links::{Lot, page_of, tasks, traces};
pub(crate) use retrofits::Retrofits;
pub(crate) use sought::with_serial_labelled;

use crate::web::Route;

const UNIT: &str = "/unit";
const DIFFERENCES: &str = "/unit/differences";
const TRACE: &str = "/trace";

pub(crate) fn routes() -> Vec<Route> {
    api::routes().into_iter().chain(pages::routes()).collect()
}
