//! A drawing's revisions and sheets, and those of any other document that has them.

mod api;
mod current;
mod document;
mod languages;
mod page;
mod status;
mod versions;

pub(crate) use current::{Current, Doubt, current};
pub(crate) use document::{Document, Image};
pub(crate) use languages::{Languages, VARIES};
pub(crate) use status::Status;

use crate::audit::Action;
use crate::web::Route;
use crate::web::tasks::{Shown, Task};

const PAGE: &str = "/drawing";

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get(PAGE, page::show).audited(Action::LookUp),
        Route::get("/api/v1/drawing", api::send).audited(Action::LookUp),
    ]
}

pub(crate) fn tasks(shown: &Shown) -> Vec<Task> {
    let mut documents = Document::in_focus(shown.lookup, shown.focus);
    documents.retain(|document| !document.is_printed_manual());
    let title = if shown.item.is_some() { "Drawings" } else { "Revisions and sheets" };
    Vec::from_iter((!documents.is_empty()).then(|| shown.task(title, PAGE)))
}
