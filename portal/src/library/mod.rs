//! The sites' parts libraries as one catalogue: browsing it, and selecting parts from it.
//!
//! `pdml_library` does the selecting. Here the sites are asked (`holdings`), and the answer is
//! drawn (`pages`) or written (`write`).

mod api;
mod asked;
mod holdings;
mod like;
mod pages;
mod write;

use actix_web::http::StatusCode;
use pdml_library::selection::Refusal;

pub(crate) use holdings::Libraries;
pub use write::{Request, Wish, Written};

use crate::Problem;
use crate::audit::Action;
use crate::web::Route;
use crate::web::tasks::{Shown, Task};

pub(crate) const VIEW: &str = "parts-library";

const TREE_PAGE: &str = "/library";
const FAMILY_PAGE: &str = "/library/family";
const PART_PAGE: &str = "/library/part";
const COMPARISON_PAGE: &str = "/library/compare";
const LIKENESS_PAGE: &str = "/library/like";
const FAMILIES_API: &str = "/api/v1/library/families";
const PARTS_API: &str = "/api/v1/library/parts";
const EXPORT_API: &str = "/api/v1/library/export.p21";

pub(crate) fn routes() -> Vec<Route> {
    let pages = [
        Route::get(TREE_PAGE, pages::tree::show),
        Route::get(FAMILY_PAGE, pages::family::show),
        Route::get(PART_PAGE, pages::part::show),
        Route::get(COMPARISON_PAGE, pages::comparison::show),
        Route::get(LIKENESS_PAGE, pages::like::show),
        Route::get("/api/v1/library/family", api::family),
        Route::get("/api/v1/library/like", api::like),
    ];
    let downloads = [
        Route::get(FAMILIES_API, api::families),
        Route::get(PARTS_API, api::parts),
        Route::get(EXPORT_API, api::export),
    ];
    let pages = pages.into_iter().map(|route| route.audited(Action::LookUp));
    pages
        .chain(downloads.into_iter().map(|it| it.audited(Action::Download)))
        .map(Route::heavy)
        .collect()
}

pub(crate) fn tasks(shown: &Shown) -> Vec<Task> {
    let integration = &shown.lookup.integration;
    let is_described = || {
        integration.entries().next().is_some() || integration.characteristics(shown.focus).len() > 1
    };
    let task =
        shown.item.filter(|_| is_described()).map(|_| shown.task("Parts like this", LIKENESS_PAGE));
    Vec::from_iter(task)
}

impl From<Refusal> for Problem {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::NoSuchFamily(words) => Self::not_there(words),
            Refusal::AmbiguousFamily(words) => {
                Self::Particular((StatusCode::CONFLICT, "ambiguous_family", "Which family?"), words)
            }
            Refusal::Query(words) => Self::InvalidRequest(words),
        }
    }
}
