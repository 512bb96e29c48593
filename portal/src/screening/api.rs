//! `POST /api/v1/batch`, and the downloads of a list that was screened on its page.

use std::sync::Arc;

use actix_web::HttpResponse;
use actix_web::web::{Bytes, Path, Payload};
use futures_util::{Stream, TryStreamExt};

use super::export::Format;
use super::finding::Mark;
use super::jobs::{Job, Place, State};
use super::list::List;
use super::run::Screening;
use super::{MOST_BYTES, too_many_bytes, workbook};
use crate::audit::Action;
use crate::web::request::Parameters;
use crate::web::response::attachment;
use crate::{Problem, Visit};

/// Past this, a body is not even read to its end.
const MOST_DRAINED: usize = 256 << 20;

/// What of a result is wanted, and how.
#[derive(Clone, Copy)]
struct Wish {
    format: Format,
    partial: bool,
    only: Option<Mark>,
}

pub(super) async fn batch(
    visit: Visit,
    parameters: Parameters,
    body: Payload,
) -> Result<HttpResponse, Problem> {
    let (wish, place) = (Wish::of(&parameters)?, Place::take(&visit)?);
    let column = parameters.get("column").map(str::to_owned);
    let is_table = parameters.flag("table")? || column.is_some();
    let bytes = receive(body, &mut 0).await?;
    let list = visit.work(move || match bytes.len() {
        size if size > MOST_BYTES => Err(too_many_bytes()),
        _ if is_table || workbook::is_workbook(&bytes) => List::read(&bytes, column.as_deref()),
        _ => List::of_lines(&bytes),
    });
    let screening = place.screen(Arc::new(list.await?), |_, _| {}).await?;
    wish.grant(&visit, Arc::new(screening)).await
}

pub(super) async fn result(
    visit: Visit,
    id: Path<String>,
    parameters: Parameters,
) -> Result<HttpResponse, Problem> {
    let (wish, job) = (Wish::of(&parameters)?, Job::find(&visit, &id).await?);
    let (done, of) = match job.state(&visit) {
        State::Done(screening) => return wish.grant(&visit, screening).await,
        State::Failed(problem) => return Err(problem),
        State::Waiting => (0, job.list.lines.len()),
        State::Running { done, of } => (done, of),
    };
    Ok(HttpResponse::Accepted().json(serde_json::json!({ "done": done, "of": of })))
}

/// Keeps one chunk more than the limit allows, which `received` counts towards. What is past that
/// is still read: a browser shows no answer until it has sent all.
pub(super) async fn receive<E: std::fmt::Display>(
    mut body: impl Stream<Item = Result<Bytes, E>> + Unpin,
    received: &mut usize,
) -> Result<Vec<u8>, Problem> {
    let broken = |error: E| Problem::InvalidRequest(format!("the list did not arrive: {error}"));
    let mut bytes = Vec::new();
    while let Some(chunk) = body.try_next().await.map_err(broken)? {
        if *received <= MOST_BYTES {
            bytes.extend_from_slice(&chunk);
        }
        *received += chunk.len();
        if *received > MOST_DRAINED {
            return Err(too_many_bytes());
        }
    }
    Ok(bytes)
}

/// The mark that `status=` names.
pub(super) fn mark(parameters: &Parameters) -> Result<Option<Mark>, Problem> {
    let Some(code) = parameters.get("status").filter(|it| !it.is_empty()) else { return Ok(None) };
    Mark::ALL.into_iter().find(|mark| mark.code() == code).map(Some).ok_or_else(|| {
        let codes = Mark::ALL.map(Mark::code).join(", ");
        Problem::InvalidRequest(format!("status= takes one of {codes}"))
    })
}

impl Wish {
    fn of(parameters: &Parameters) -> Result<Self, Problem> {
        let format = parameters.get("format").map_or(Ok(Format::Json), str::parse)?;
        Ok(Self { format, partial: parameters.flag("partial")?, only: mark(parameters)? })
    }

    async fn grant(
        self,
        visit: &Visit,
        screening: Arc<Screening>,
    ) -> Result<HttpResponse, Problem> {
        let subject = screening.list.subject();
        let bytes = visit.work(move || screening.write_some(self.format, self.partial, self.only));
        let (bytes, mut response) = (bytes.await?, HttpResponse::Ok());
        if self.format != Format::Json {
            // The route cannot be audited as a download, since its address is a secret.
            visit.record(visit.entry(Action::Download, subject)).await?;
            let stem = format!("screened {}", self.only.map_or("list", Mark::code));
            response.insert_header(attachment(&stem, self.format.name()));
        }
        Ok(response.content_type(self.format.media_type()).body(bytes))
    }
}
