//! Finding without the exact number: suggestions, patterns, words and filters.

mod listing;
mod passages;
mod scope;
mod search;
mod suggest;
pub(crate) mod units;
mod ways;

pub(crate) use listing::Rest;
pub(crate) use passages::Quotation;
pub(crate) use scope::{Position, Purpose, Scope};
pub(crate) use ways::{Search, Thing};

use crate::audit::Action;
use crate::web::Route;

pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get("/search", search::page).audited(Action::LookUp),
        Route::get("/api/v1/search", search::json).audited(Action::LookUp),
        Route::get("/api/v1/suggest", suggest::json),
    ]
}
