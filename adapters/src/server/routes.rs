//! The routes of one site.

use std::sync::Arc;
use std::time::Duration;

use actix_web::http::Method;
use actix_web::http::header::{CONTENT_TYPE, HeaderName, HeaderValue};
use actix_web::rt::time::timeout;
use actix_web::{HttpResponse, web};
use pdml_toolkit::protocol::{
    Answer, FILTER_HEADER, FILTER_PATH, LARGEST_PAGE, MOST_KEYS, RECORDS_PATH, RecordsRequest,
    SEARCH_PATH, SITE_PATH, SearchRequest, ViewChoice,
};
use serde::de::DeserializeOwned;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::cursor::Cursors;
use super::problem::Problem;
use crate::Site;
use crate::index::Selection;
use crate::site::Data;

pub const LARGEST_BODY: usize = 1 << 20;
pub const BODY_SECONDS: u64 = 30;
/// For records and searches, at one site. A portal makes far fewer at once.
pub const MOST_REQUESTS: usize = 256;
const USUAL_SEARCH_LIMIT: usize = 100;

pub(super) type Turns = web::Data<Semaphore>;
pub(super) type Outcome = Result<HttpResponse, Problem>;

pub fn add(config: &mut web::ServiceConfig) {
    let resource = |path: &str, allowed: &'static str| {
        web::resource(format!("/{path}")).default_service(web::to(move || async move {
            Outcome::Err(Problem::WrongMethod(allowed))
        }))
    };
    config
        .service(resource(RECORDS_PATH, "POST").post(records))
        .service(resource("health", "GET").get(health).route(web::method(Method::HEAD).to(health)))
        .service(resource(SITE_PATH, "GET").get(describe))
        .service(resource(FILTER_PATH, "GET").get(filter))
        .service(resource(SEARCH_PATH, "POST").post(search));
}

pub async fn not_found() -> Outcome {
    Err(Problem::NotFound)
}

async fn health() -> HttpResponse {
    HttpResponse::Ok().json(serde_json::json!({ "status": "ok" }))
}

async fn describe(site: web::Data<Site>) -> HttpResponse {
    HttpResponse::Ok().json(site.describe())
}

async fn filter(site: web::Data<Site>) -> Outcome {
    let bytes = site.data_at_hand()?.filter_bytes().ok_or(Problem::NoFilter)?;
    Ok(HttpResponse::Ok().content_type("application/octet-stream").body(bytes))
}

async fn records(site: web::Data<Site>, turns: Turns, body: web::Payload) -> Outcome {
    let turn = take_turn(&turns)?;
    let RecordsRequest { keys, all, file, cursor, limit, views, view_edition } = read(body).await?;
    let choice = ViewChoice { edition: view_edition, names: views };
    let limit = checked(limit.unwrap_or(LARGEST_PAGE))?;
    let selection = match (all, file, keys.len()) {
        (true, None, 0) => Selection::All,
        (false, Some(name), 0) => Selection::File(name),
        (false, None, count) if count > MOST_KEYS => return Err(Problem::TooManyKeys(count)),
        (false, None, _) => Selection::Keys(keys.into_iter().collect()),
        _ => return Err(Problem::BadRequest("give one of `keys`, `all` and `file`".to_owned())),
    };
    let at_hand = site.data_at_hand()?;
    let (xml, data) =
        if cursor.is_none() && (at_hand.lacks(&selection) || at_hand.lacks_views(&choice)) {
            (Answer::write(0, None, None, []), at_hand)
        } else if at_hand.is_quick(&selection) {
            (page(&at_hand, &selection, &choice, cursor, limit)?, at_hand)
        } else {
            let work = move || {
                let data = site.data_for(&selection, cursor.is_none())?;
                Ok((page(&data, &selection, &choice, cursor, limit)?, data))
            };
            off_thread(turn, work).await?
        };
    let mut response = HttpResponse::Ok();
    if let Some(filter) = data.filter() {
        response.insert_header((const { HeaderName::from_static(FILTER_HEADER) }, &*filter.tag));
    }
    let media_type = const { HeaderValue::from_static("application/xml; charset=utf-8") };
    Ok(response.insert_header((CONTENT_TYPE, media_type)).body(xml))
}

fn page(
    data: &Data,
    selection: &Selection,
    choice: &ViewChoice,
    cursor: Option<String>,
    limit: usize,
) -> Result<String, Problem> {
    let cursors = || Cursors::of(data.index(), selection, choice);
    let start = cursor.map_or(Ok(0), |cursor| cursors().read(&cursor))?;
    let page = data.index().page(selection, choice, start, limit)?;
    if start > page.total {
        return Err(Problem::BadCursor);
    }
    let next = (page.end < page.total).then(|| cursors().write(page.end));
    // From a site that lacks data, no records must not read as "not found".
    let documents = (page.documents.iter().map(|(root, records)| (*root, records.as_str())))
        .filter(|(_, records)| !records.is_empty() || data.incomplete().is_some());
    Ok(Answer::write(page.total, next.as_deref(), data.incomplete(), documents))
}

async fn search(site: web::Data<Site>, turns: Turns, body: web::Payload) -> Outcome {
    let turn = take_turn(&turns)?;
    let request: SearchRequest = read(body).await?;
    let limit = checked(request.limit.unwrap_or(USUAL_SEARCH_LIMIT))?;
    let request = super::search::sound(request)?;
    let answer =
        off_thread(turn, move || Ok(site.data_to_search()?.index().search(&request, limit)?));
    Ok(HttpResponse::Ok().json(answer.await?))
}

pub(super) async fn read<T: DeserializeOwned>(body: web::Payload) -> Result<T, Problem> {
    let bytes = timeout(Duration::from_secs(BODY_SECONDS), body.to_bytes_limited(LARGEST_BODY))
        .await
        .map_err(|_| Problem::SlowBody)?
        .map_err(|_| Problem::LargeBody)?
        .map_err(|error| Problem::BadRequest(format!("the body could not be read: {error}")))?;
    // serde would also fill a struct from an array.
    if !bytes.trim_ascii_start().starts_with(b"{") {
        return Err(Problem::BadRequest("the body must be a JSON object".to_owned()));
    }
    serde_json::from_slice(&bytes).map_err(|error| {
        Problem::BadRequest(format!("the body is not a request of this route: {error}"))
    })
}

fn checked(limit: usize) -> Result<usize, Problem> {
    match limit {
        0 => Err(Problem::BadRequest("`limit` must be at least 1".to_owned())),
        limit => Ok(limit.min(LARGEST_PAGE)),
    }
}

pub(super) fn take_turn(turns: &Turns) -> Result<OwnedSemaphorePermit, Problem> {
    Arc::clone(turns).try_acquire_owned().map_err(|_| Problem::Busy)
}

/// The work keeps the turn, since it goes on when its client has left.
pub(super) async fn off_thread<T: Send + 'static>(
    turn: OwnedSemaphorePermit,
    work: impl FnOnce() -> Result<T, Problem> + Send + 'static,
) -> Result<T, Problem> {
    let work = move || {
        let _turn = turn;
        work()
    };
    web::block(work).await.map_err(|error| Problem::Internal(error.to_string()))?
}
