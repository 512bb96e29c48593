//! The pages and the API for signing in and for accounts.

mod admin;
mod api;
mod body;
mod own;
mod provider;
mod set_password;
mod sign_in;

use super::{Actor, links};
use crate::store::Connection;
use crate::web::{Role, Route};
use crate::{Problem, Visit};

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
        Route::get(provider::START, provider::start),
        Route::get(provider::RETURN, provider::finish),
    ];
    let own = [
        Route::get("/account", own::show),
        Route::post("/account/email", own::set_email),
        Route::post("/account/password", own::change_password),
        Route::post("/account/tokens", own::create_token),
        Route::post("/account/tokens/revoke", own::revoke_token),
        Route::get("/api/v1/account", api::own),
        Route::post("/api/v1/account", api::change_own),
        Route::post("/api/v1/account/tokens", api::create_token),
        Route::delete("/api/v1/account/tokens/{id}", api::revoke_own_token),
    ];
    let others = [
        Route::get("/admin/accounts", admin::list),
        Route::post("/admin/accounts", admin::add),
        Route::get("/admin/accounts/{name}", admin::show),
        Route::post("/admin/accounts/{name}", admin::act),
        Route::post("/admin/accounts/{name}/tokens/revoke", admin::revoke_token),
        Route::get("/api/v1/accounts", api::list),
        Route::post("/api/v1/accounts", api::add),
        Route::get("/api/v1/accounts/{name}", api::show),
        Route::post("/api/v1/accounts/{name}", api::change),
        Route::delete("/api/v1/accounts/{name}", api::remove),
        Route::post("/api/v1/accounts/{name}/link", api::link),
        Route::delete("/api/v1/accounts/{name}/tokens", api::revoke_tokens),
        Route::delete("/api/v1/accounts/{name}/tokens/{id}", api::revoke_token),
    ];
    let with = |role| move |route: Route| route.role(role);
    (entrances.into_iter().map(with(Role::Visitor)))
        .chain(own.into_iter().map(with(Role::Reader)))
        .chain(others.into_iter().map(with(Role::Operator)))
        .collect()
}

/// A change in the visitor's name, in one transaction with its audit entry.
async fn act<T: Send + 'static>(
    visit: &Visit,
    work: impl FnOnce(&Connection, &Actor) -> Result<T, Problem> + Send + 'static,
) -> Result<T, Problem> {
    let actor = Actor::of(visit);
    visit.shared()?.store.write(move |store| work(store, &actor)).await
}

/// Passes a problem that a form's user can mend, and so is shown beside the form.
fn mendable(problem: Problem) -> Result<Problem, Problem> {
    match problem {
        Problem::InvalidRequest(_) | Problem::Conflict(_) => Ok(problem),
        _ => Err(problem),
    }
}

/// What `done=` says, after the redirect that follows a form.
fn confirmation(done: Option<&str>) -> Option<&'static str> {
    Some(match done? {
        "password" => "Your password is set. Any other sessions of yours have ended.",
        "saved" => "Saved.",
        "revoked" => "The token is revoked.",
        "removed" => "The account is removed.",
        _ => return None,
    })
}
