//! The pages and the API for signing in and for accounts.

mod body;
mod set_password;
mod sign_in;

use super::links;
use crate::web::{Role, Route};

/// Whether the page serves one whose session has ended.
pub(super) fn is_entrance(path: &str) -> bool {
    path.starts_with("/sign-in") || path == "/sign-out" || path == links::PATH
}

/// None is `audited`, which would put its query in the trail. Each change writes its own entry.
pub(crate) fn routes() -> Vec<Route> {
    let entrances = [
        Route::get("/sign-in", sign_in::form),
        Route::post("/sign-in", sign_in::by_password),
        Route::post("/sign-out", sign_in::sign_out),
        Route::get(links::PATH, set_password::form),
        Route::post(links::PATH, set_password::set),
    ];
    let with = |role| move |route: Route| route.role(role);
    entrances.into_iter().map(with(Role::Visitor)).collect()
}
