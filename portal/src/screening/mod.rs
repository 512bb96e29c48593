//! A list of numbers, looked up together.

mod api;
mod columns;
mod export;
mod finding;
mod grid;
mod jobs;
mod list;
mod pages;
mod run;
mod workbook;

use actix_web::http::StatusCode;

pub use export::Format;
pub(crate) use jobs::Jobs;
pub use list::List;
pub use run::Screening;

use crate::Problem;
use crate::audit::Action;
use crate::overview::counted;
use crate::web::Route;

const MOST_ROWS: usize = 10_000;
const MOST_BYTES: usize = 8 << 20;

/// Those with a list's id in their address are audited without it.
pub(crate) fn routes() -> Vec<Route> {
    vec![
        Route::get("/screen", pages::form),
        Route::post("/screen", pages::submit).uploading().audited(Action::LookUp),
        Route::get("/screen/{id}", pages::show),
        Route::post("/screen/{id}", pages::again),
        Route::post("/api/v1/batch", api::batch).uploading().audited(Action::LookUp),
        Route::get("/api/v1/screen/{id}", api::result).heavy(),
    ]
}

fn unreadable(cause: impl Into<String>) -> Problem {
    let kind = (StatusCode::UNPROCESSABLE_ENTITY, "invalid_list", "The list cannot be read");
    Problem::Particular(kind, cause.into())
}

fn too_many_rows() -> Problem {
    let most = counted(MOST_ROWS, "number");
    Problem::TooLarge(format!("the list has more than {most}, so none was screened. Split it"))
}

fn too_many_bytes() -> Problem {
    Problem::TooLarge(format!(
        "the list is larger than {} MB, so none of it was screened. Split it, or leave out columns",
        MOST_BYTES >> 20
    ))
}
