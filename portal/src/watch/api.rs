//! The routes under `/api/v1/watches`.

use std::collections::BTreeMap;

use actix_web::HttpResponse;
use actix_web::http::StatusCode;
use actix_web::http::header::LOCATION;
use actix_web::web::Path;
use serde::Serialize;
use serde_json::json;

use super::list::{self, Options, Watch};
use super::news::Reading;
use super::{feed, news};
use crate::federation::Release;
use crate::store::rfc3339;
use crate::web::Submission;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

type Reply = Result<HttpResponse, Problem>;

#[derive(Serialize)]
struct Listed<'a> {
    id: &'a str,
    /// These three are null for an item that is not found, or may no longer be seen.
    number: Option<&'a str>,
    name: Option<&'a str>,
    url: Option<String>,
    below: bool,
    mail: bool,
    created: String,
    checked: Option<String>,
    complete: bool,
    lacks: &'a [String],
    unread: u32,
}

#[derive(Serialize)]
struct Released<T> {
    #[serde(flatten)]
    answer: T,
    #[serde(flatten)]
    release: Option<Release>,
}

impl<'a> Listed<'a> {
    fn of(watch: &'a Watch, unread: &BTreeMap<String, u32>) -> Self {
        let title = watch.title.as_ref();
        Self {
            id: &watch.id,
            number: title.map(|it| it.number.as_str()),
            name: title.and_then(|it| it.name.as_deref()),
            url: title.map(|_| watch.url()),
            below: watch.below,
            mail: watch.mail,
            created: rfc3339(watch.created),
            checked: watch.checked.map(rfc3339),
            complete: watch.checked.is_some() && watch.lacks.is_empty(),
            lacks: &watch.lacks,
            unread: unread.get(&watch.id).copied().unwrap_or(0),
        }
    }
}

pub(super) async fn list(visit: Visit) -> Reply {
    let (watches, unread) = (list::all(&visit).await?, news::unread(&visit).await?);
    list::note_served(&visit, &watches);
    let listed: Vec<Listed> = watches.iter().map(|it| Listed::of(it, &unread)).collect();
    let answer = json!({ "watches": listed, "unread": unread.values().sum::<u32>() });
    Ok(HttpResponse::Ok().json(Released { answer, release: visit.federation().release() }))
}

pub(super) async fn show(visit: Visit, id: Path<String>) -> Reply {
    one(&visit, &id, StatusCode::OK).await
}

pub(super) async fn start(
    visit: Visit,
    parameters: Parameters,
    Submission(options): Submission<Options>,
) -> Reply {
    let (id, is_new) = list::start(&visit, &parameters, options).await?;
    one(&visit, &id, if is_new { StatusCode::CREATED } else { StatusCode::OK }).await
}

pub(super) async fn check(visit: Visit, id: Path<String>) -> Reply {
    list::check_now(&visit, &id).await?;
    one(&visit, &id, StatusCode::OK).await
}

pub(super) async fn stop(visit: Visit, id: Path<String>) -> Reply {
    list::stop(&visit, id.into_inner()).await?;
    Ok(HttpResponse::NoContent().finish())
}

pub(super) async fn mark_read(visit: Visit, Submission(reading): Submission<Reading>) -> Reply {
    news::mark_read(&visit, reading).await?;
    Ok(HttpResponse::NoContent().finish())
}

pub(super) async fn issue_address(visit: Visit) -> Reply {
    Ok(HttpResponse::Created().json(json!({ "url": feed::issue(&visit).await? })))
}

pub(super) async fn revoke_address(visit: Visit) -> Reply {
    feed::revoke(&visit).await?;
    Ok(HttpResponse::NoContent().finish())
}

async fn one(visit: &Visit, id: &str, status: StatusCode) -> Reply {
    let (watch, unread) = (list::one(visit, id).await?, news::unread(visit).await?);
    list::note_served(visit, std::slice::from_ref(&watch));
    let mut response = HttpResponse::build(status);
    if status == StatusCode::CREATED {
        response.insert_header((LOCATION, format!("/api/v1/watches/{id}")));
    }
    let (answer, release) = (Listed::of(&watch, &unread), visit.federation().release());
    Ok(response.json(Released { answer, release }))
}
