//! Linked geometry: a model at one site, with the entities that it takes from others.
//!
//! `pdml_geometry` says what a design wants and judges it. Here a link is given its site (`place`),
//! the sites are asked (`follow`), and what has changed is told: since the design was pinned
//! (`pins`), and since this portal first read it (`recall`).

mod api;
mod follow;
mod followed;
mod page;
mod pins;
mod place;
mod preview;
mod recall;

pub use follow::{Follower, Root};
pub use followed::{Followed, Noticed};
use pdml_toolkit::Focus;
pub(crate) use pdml_toolkit::access::models::ModelRef;
pub use place::{Locator, Place};
pub(crate) use preview::{Preview, tasks};
pub(crate) use recall::Recall;

use crate::Lookup;
use crate::audit::Action;
use crate::web::Route;

pub(crate) const PAGE: &str = "/geometry";
const PICTURE: &str = "/geometry.svg";

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(PAGE, page::show).heavy().audited(Action::LookUp),
        Route::get(PICTURE, preview::picture).heavy().audited(Action::LookUp),
        Route::get("/api/v1/geometry.pml", api::pml).heavy().audited(Action::Download),
        Route::get("/api/v1/geometry/check", api::check).heavy().audited(Action::LookUp),
    ]
}

pub(crate) fn models_of(lookup: &Lookup, focus: &Focus) -> Vec<ModelRef> {
    lookup.integration.models_of(focus.subjects.iter().copied())
}
