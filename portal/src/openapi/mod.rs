//! The API's description, as an OpenAPI document and as a reference page.
//!
//! Both are made from `common.toml` and the files in `subjects/`. The tests hold those against the
//! table of routes and against real answers.

mod description;
mod document;
mod notation;
mod page;

use std::sync::OnceLock;

use actix_web::HttpResponse;
use actix_web::web::Bytes;

use crate::portal::Rendering;
use crate::web::{Page, Route};
use crate::{Problem, Visit};
use description::Description;

pub(crate) fn routes() -> Vec<Route> {
    vec![Route::get("/api/v1/openapi.json", json), Route::get("/api-reference", reference)]
}

async fn json(visit: Visit) -> Result<HttpResponse, Problem> {
    let (document, _) = made(&visit).await?;
    Ok(HttpResponse::Ok().content_type("application/json").body(document))
}

async fn reference(visit: Visit) -> Result<Page, Problem> {
    Ok(Page::from(made(&visit).await?.1))
}

async fn made(visit: &Visit) -> Result<(Bytes, Rendering), Problem> {
    /// For a personal portal, and for a shared one.
    static MADE: [OnceLock<Result<(Bytes, Rendering), Problem>>; 2] =
        [const { OnceLock::new() }; 2];
    let is_shared = visit.shared.is_some();
    let make = move || -> Result<_, Problem> {
        let description = Description::read(is_shared).map_err(Problem::Internal)?;
        let document = format!("{:#}\n", document::of(&description));
        Ok((Bytes::from(document), page::of(&description)?))
    };
    visit.work(move || MADE[usize::from(is_shared)].get_or_init(make).clone()).await
}
