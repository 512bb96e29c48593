//! Following an item or assembly, and learning of its changes.
//!
//! A check makes an [`observation`] of the sites as the watch's owner. The watch's [`memory`] says
//! what in it has never been seen, and that becomes [`news`]. Since nothing is forgotten for being
//! absent, what drops out of sight and comes back is no news.

mod api;
mod changes;
mod check;
mod designs;
mod feed;
mod list;
mod mail;
mod memory;
mod news;
mod observation;
mod pages;
mod rounds;
mod sighting;
mod story;

pub(crate) use mail::Smtp;
pub(crate) use rounds::Schedule;

use crate::audit::Action;
use crate::web::tasks::{Shown, Task};
use crate::web::{Role, Route};

pub(crate) fn routes() -> Vec<Route> {
    let own = [
        Route::get("/watch", pages::offer).audited(Action::LookUp),
        Route::get("/watches", pages::list),
        Route::post("/watches", pages::start).heavy().audited(Action::LookUp),
        Route::post("/watches/read", pages::mark_read),
        Route::post("/watches/feed", pages::issue_address),
        Route::post("/watches/feed/revoke", pages::revoke_address),
        Route::post("/watches/{id}/check", pages::check).heavy(),
        Route::post("/watches/{id}/stop", pages::stop),
        Route::get("/api/v1/watches", api::list),
        Route::post("/api/v1/watches", api::start).heavy().audited(Action::LookUp),
        Route::post("/api/v1/watches/read", api::mark_read),
        Route::post("/api/v1/watches/feed", api::issue_address),
        Route::delete("/api/v1/watches/feed", api::revoke_address),
        Route::get("/api/v1/watches/{id}", api::show),
        Route::delete("/api/v1/watches/{id}", api::stop),
        Route::post("/api/v1/watches/{id}/check", api::check).heavy(),
        Route::get("/api/v1/changes", changes::since),
        Route::get(feed::PATH, feed::by_token),
    ];
    // Its handler identifies the reader by the key, and writes the audit entry.
    let secret = Route::get(feed::SECRET_PATH, feed::by_address).role(Role::Nobody);
    own.into_iter().map(|route| route.role(Role::Reader)).chain([secret]).collect()
}

pub(crate) fn tasks(shown: &Shown) -> Vec<Task> {
    // A personal portal releases nothing, and has no accounts.
    let address = shown.lookup.release.and_then(|_| shown.address.clone().without_serial());
    Vec::from_iter(address.map(|it| Task { title: "Watch", href: it.at("/watch", []) }))
}

/// Fit for one line of a mail, and for XML.
fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ")
}
