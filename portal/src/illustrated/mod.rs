//! Illustrated parts: a manual's figure beside its list, and pick lists made from it.

mod api;
mod figure;
mod lines;
mod manual;
mod models;
mod page;
mod picks;
mod places;
mod sheets;

pub(crate) use places::Spot;
pub(crate) use sheets::distinct_sheets;

use crate::audit::Action;
use crate::web::Route;
use crate::web::tasks::{Shown, Task};

const PAGE: &str = "/illustrated";
const PICK_LIST: &str = "/pick-list";
const PICK_LIST_FILE: &str = "/api/v1/pick-list";

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(PAGE, page::show).audited(Action::LookUp),
        Route::get("/api/v1/illustrated", api::send).audited(Action::LookUp),
        Route::get(PICK_LIST, picks::show).audited(Action::LookUp),
        Route::get(PICK_LIST_FILE, picks::send).audited(Action::Download),
    ]
}

pub(crate) fn tasks(shown: &Shown) -> Vec<Task> {
    let has_figures = match shown.item {
        Some(item) => !places::of_items(shown.lookup, [item]).is_empty(),
        None => manual::matched(shown.lookup).is_some_and(|manual| {
            let contents = shown.lookup.integration.contents_of(manual.id);
            !(contents.lines.is_empty() && contents.illustrations.is_empty())
        }),
    };
    Vec::from_iter(has_figures.then(|| shown.task("Illustrated parts", PAGE)))
}
